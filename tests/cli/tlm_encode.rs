use crate::tlm_decode::{DEFINITIONS, column};
use crate::workdir::{Workdir, sattnc};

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
    assert_eq!(run.out().lines().count(), 2);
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
        .says(0, "EQNS cannot say the calibration of A3");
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
            "sattnc tlm-encode --call N0CALL-11 --defs defs --send-defs --style {style} 12.8 18 3 4 38 10000000 | decode_aprs"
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
