use crate::tlm_decode::{DEFINITIONS, column};
use crate::workdir::{Run, Workdir, sattnc};

fn infos(options: &str, csv: &str) -> Vec<String> {
    let run = Workdir::new().write("defs", DEFINITIONS).pipe(
        &format!("sattnc tlm-encode --call n0call-11 {options}"),
        csv,
    );
    run.lines()
        .iter()
        .map(|line| line.split_once("APRS:").unwrap().1.to_owned())
        .collect()
}

#[test]
fn each_style() {
    assert_eq!(
        infos("199 0 255 73 123 01101001", ""),
        ["T#001,199,000,255,073,123,01101001"]
    );
    assert_eq!(
        infos("--style hires 999 1 2 3 4", ""),
        ["T#001,999,001,002,003,004,00000000"]
    );
    assert_eq!(
        infos("--style mim 1 2 3 4 10110", ""),
        ["T#001,001,002,003,004,10110"]
    );
    assert_eq!(
        infos(
            "--style base91 --seq 7544 --position 49.05833,-72.02917 1472 1564 1656 1748 1840 10000000",
            ""
        ),
        ["!4903.50N/07201.75W-|ss1122334455!\"|"]
    );
    assert_eq!(
        sattnc("tlm-encode --call A --dest B --path C,D 1", "").text(),
        "A>B,C,D:T#001,001\n"
    );
}

#[test]
fn csv_as_spreadsheets_save_it() {
    for csv in [
        "12.8,18\n13,-2\n",
        "\u{feff}Temp,Battery\r\n18,12.8\r\n\r\n-2,13\r\n",
        "Flight log\nBattery (V);Temp (°C)\n12,8;18\n;\n13;-2\n",
        "volts\tdegrees\n12,8\t18\n13\t-2",
        "\"12,8\",\"18\"\n\"13\",\"-2\"",
    ] {
        assert_eq!(
            infos("--defs defs --seq 999", csv),
            ["T#999,128,100", "T#000,130,060"],
            "{csv}"
        );
    }
}

#[test]
fn the_wide_layout_encodes_back_to_its_frames() {
    let frame = "2026-01-01T00:00:00.000Z N0CALL-11>APRS:T#042,128,100,003,004,005,01100001\n";
    let script =
        "sattnc tlm-decode --defs defs --to wide | sattnc tlm-encode --call N0CALL-11 --defs defs";
    assert_eq!(
        Workdir::new()
            .write("defs", DEFINITIONS)
            .pipe(script, frame)
            .text(),
        frame
    );
}

#[test]
fn tables_and_multiplexed_calibrations_are_inverted() {
    assert_eq!(
        infos("--style hires --cal satt4 7.2 135 10 30 24", ""),
        ["T#001,072,135,842,700,140,00000000"]
    );
    assert_eq!(
        infos(
            "--cal pcsat-b --comment ,0010,1 1.456 -0.25 -0.047 60.473 212",
            ""
        ),
        ["T#001,062,057,071,089,212,00000000,0010,1"]
    );
}

#[test]
fn a_value_out_of_range_names_row_and_channel() {
    let work = Workdir::new();
    let run = work.write("defs", DEFINITIONS).pipe(
        "sattnc tlm-encode --call N0CALL-11 --defs defs",
        "1,1\n1,999\n2,x\n2,2\n",
    );
    let run = run
        .says(1, "stdin:2: A2 Temp: 999 is outside the range -32 to 95.5")
        .says(1, "stdin:3: A2: \"x\" is not a number");
    let reports = run.out().replace("N0CALL-11>APRS:", "");
    assert_eq!(
        reports,
        "T#001,010,066\nT#002,010\nT#003,020\nT#004,020,068\n"
    );
    assert_eq!(infos("--clamp 300 -1", ""), ["T#001,255,000"]);
}

#[test]
fn doubtful_cells_are_refused_not_guessed() {
    sattnc("tlm-encode --call A", "1.5,\"1,012\"").says(
        1,
        "\"1,012\" may have a decimal mark or a thousands separator",
    );
    sattnc("tlm-encode --call A", "1,5;1.012").says(1, "\"1.012\" may have");
    sattnc("tlm-encode --call A", "#DIV/0!,2").says(1, "A1: \"#DIV/0!\" is not a number");
}

#[test]
fn sent_definitions_let_a_stranger_decode_and_long_ones_are_flagged() {
    let run = sattnc(
        "tlm-encode --call A --style hires --cal psat --send-defs 8.54 75 | sattnc -q tlm-decode",
        "",
    );
    let run = run
        .says(
            0,
            "A3's name \"Temperature +Z\" has 14 characters, and APRS allows 6",
        )
        .says(0, "EQNS cannot express the calibration of A3");
    assert_eq!(column(&run.out(), "value"), ["8.54", "75"]);
}

#[test]
fn a_row_leaves_while_the_input_is_open() {
    let mut live = Workdir::new().start("sattnc tlm-encode --call A");
    live.send("1,2\n");
    assert_eq!(live.line(), "A>APRS:T#001,001,002");
}

#[test]
#[ignore = "needs direwolf"]
fn dire_wolf_reads_the_same_values() {
    for style in ["aprs", "hires", "base91 --position 49,-72"] {
        let script = format!(
            "sattnc tlm-encode --call N0CALL-11 --defs defs --send-defs --style {style} 12.8 \
             18 3 4 38 10000000 | decode_aprs"
        );
        let text = Workdir::new()
            .write("defs", DEFINITIONS)
            .run(&script)
            .text();
        assert!(
            ["Battery=12.8 V", "Temp=18.0", "Height=38 m"]
                .iter()
                .all(|value| text.contains(value)),
            "{text}"
        );
    }
}

fn sheet(options: &str, name: &str) -> Run {
    let script = format!(
        "cd $ROOT/tests/data/sheets; sattnc tlm-encode --call N0CALL-11 --defs balloon.defs {options} {name}.csv"
    );
    Workdir::new().run(&script)
}

#[test]
fn sheets_as_people_have_them() {
    const AT_TEN: &str = "2026-03-04T10:00:00.000Z T#001,182,170";
    for (name, first, rows, said) in [
        (
            "other-spellings",
            "T#001,182,150,170,253,000,00000000",
            1,
            "air_c is A3 Air, battery_v is A1",
        ),
        ("index-column", "T#001,182,170", 2, "column 1 is skipped"),
        ("one-column", "T#001,182", 2, ""),
        (
            "logger-preamble",
            "T#001,182,150,170,253,000,00000000",
            1,
            "not a header are skipped",
        ),
        (
            "title-with-number",
            "T#001,182,170,190,253,000,00000000",
            1,
            "Flight 7 log",
        ),
        ("text-column", "T#001,182,170", 2, "skipped: Note"),
        ("not-available", "T#001,182,,166", 3, "missing values"),
        ("true-false", "T#001,182,170,190,253,000,10000000", 1, ""),
        ("date-and-time", AT_TEN, 1, ""),
        ("unix-milliseconds", AT_TEN, 1, "Unix milliseconds"),
        ("spreadsheet-days", AT_TEN, 2, "days since"),
        ("milliseconds", "+1.000 T#001,182,170", 2, ""),
        ("day-or-month", "T#001,182,170", 1, "--date-order"),
    ] {
        let run = sheet("", name).says(0, said);
        assert_eq!(run.err.is_empty(), said.is_empty(), "{name}: {}", run.err);
        let lines = run.lines();
        assert_eq!(
            (
                lines[0].replace("N0CALL-11>APRS:", "").as_str(),
                lines.len()
            ),
            (first, rows),
            "{name}"
        );
    }
    assert_eq!(sheet("", "other-units").says(1, "F is not deg.C").out(), "");
    assert!(
        sheet("--date-order dmy", "day-or-month")
            .text()
            .starts_with(&AT_TEN[..24])
    );
    sheet("--strict", "text-column").says(1, "Note");
    let with_position = sheet("--strict", "extra-columns").lines();
    assert!(with_position[0].contains("APRS:!/"), "{with_position:?}");
    assert!(with_position[1].ends_with("T#001,182,170,190,253,000,00000000"));
}

#[test]
fn headers_in_other_words_and_places() {
    for csv in [
        "Lat,Temperature,Battery voltage\n38,18,12.8",
        "# temp,vbat\n18,12.8",
        "Temp;Battery\n°C;V\n18;12,8",
        "site,tempC,batt\nroof,18,12.8",
        "Temp (C)  Battery (V)\n18  12.8",
    ] {
        assert_eq!(infos("--defs defs", csv), ["T#001,128,100"], "{csv}");
    }
}

#[test]
fn the_user_can_say_what_the_columns_are() {
    for columns in ["-,Temp,A1", "y=temp,z=Battery,x=-"] {
        let script = format!("sattnc tlm-encode --call N0CALL-11 --defs defs --columns {columns}");
        let run = Workdir::new()
            .write("defs", DEFINITIONS)
            .pipe(&script, "x,y,z\n5,18,12.8")
            .ok();
        assert_eq!(
            (run.out().as_str(), run.err.as_str()),
            ("N0CALL-11>APRS:T#001,128,100\n", "")
        );
    }
    sattnc("tlm-encode --call A --columns w=A1", "x,y\n1,2").says(1, "no column \"w\"");
}

#[test]
fn with_no_definitions_the_header_gives_names_and_units() {
    let sent = infos("--send-defs", "time,Volts (V),temp_c\n0,9,21");
    assert_eq!(
        sent[..2],
        [":N0CALL-11:PARM.Volts,temp", ":N0CALL-11:UNIT.V,c"]
    );
}

#[test]
fn all_base91_decodes_even_where_it_spells_a_word() {
    let encode = "tlm-encode --call N0CALL --style base91";
    sattnc(
        &format!("{encode} | sattnc tlm-decode"),
        "7544\n".repeat(8281),
    )
    .says(0, "8281 samples");
    sattnc(&format!("{encode} --seq 7544 7544 | sattnc tlm-decode"), "").says(0, "1 sample");
    let log = "A>B:!4903.50N/07201.75W-|!!!!|\nA>B:!4903.50N/07201.75W-|test|\n";
    sattnc("tlm-decode", log).says(0, "1 sample from 1 station, 0 malformed; 1 skipped");
}

#[test]
fn a_row_with_no_values_is_counted() {
    let run = sattnc("tlm-encode --call N0CALL", "A1,A2\n-,-\n1,2\n");
    assert_eq!(
        run.says(0, "1 row had nothing to send").out(),
        "N0CALL>APRS:T#001,001,002\n"
    );
}
