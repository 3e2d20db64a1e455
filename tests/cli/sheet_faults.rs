//! Sheets with bad cells, cut rows and positions in other forms. No wrong value may be sent, and no good one lost.

use itertools::Itertools;

use crate::workdir::{Run, Workdir, json};

const WITH_DEFS: &str = "sattnc tlm-encode --call N0CALL-11 --defs defs.txt";
const OWN_DEFS: &str = "sattnc tlm-encode --call N0CALL-11 --send-defs";

fn case(script: &str) -> Run {
    crate::workdir::case("sheets", script)
}

fn encode(options: &str, sheet: &str) -> Run {
    let script = format!("sattnc tlm-encode --call N0CALL-11 {options} sheet.csv");
    Workdir::new().write("sheet.csv", sheet).run(&script)
}

/// The info fields of the reports that were sent.
fn reports(run: &Run) -> Vec<String> {
    let out = run.out();
    let infos = out.lines().filter_map(|line| line.split_once("APRS:T#"));
    infos.map(|(_, report)| report.to_owned()).collect()
}

/// The positions that were sent, each with its altitude if it has one.
fn positions(run: &Run) -> Vec<String> {
    let decoded = Workdir::new()
        .pipe("sattnc aprs --to json", &run.bytes)
        .lines();
    let position = |line: &String| {
        let packet = json(line);
        let [latitude, longitude] = ["latitude", "longitude"].map(|key| packet[key].as_f64());
        let altitude = packet["altitude"]
            .as_f64()
            .map(|metres| format!(" {metres:.0}"));
        Some(format!(
            "{:.4} {:.4}{}",
            latitude?,
            longitude?,
            altitude.unwrap_or_default()
        ))
    };
    decoded.iter().filter_map(position).collect()
}

/// What a receiver makes of the frames: the columns of `--to wide` that have a value in the first row.
fn received(run: &Run) -> Vec<String> {
    let table = Workdir::new()
        .pipe("sattnc tlm-decode --to wide", &run.bytes)
        .lines();
    let values = table.iter().map(|row| row.splitn(4, ',').last().unwrap());
    let used = |row: &str| {
        let cells = row.split(',').zip(table[1].split(',').skip(3));
        let filled = cells.filter(|(_, first_value)| !first_value.is_empty());
        filled.map(|(cell, _)| cell).join(",")
    };
    values.map(used).collect()
}

#[test]
fn the_last_cell_of_a_short_row_is_not_used() {
    let run = case(&format!("{WITH_DEFS} half-rows.csv"))
        .says(
            1,
            "half-rows.csv:3: the position: the row has only 3 of 6 cells",
        )
        .says(1, "half-rows.csv:4: the altitude:");
    let wanted = [
        "40.1667 -104.9167 120",
        "40.2100 -104.8133",
        "40.2100 -104.8133 3400",
    ];
    assert_eq!(positions(&run), wanted);
    assert_eq!(reports(&run), ["001,225,208", "002,212,148"]);
    assert_eq!(
        reports(&encode("", "1,2,3\n4,5\n6,7,\n8,9,10\n"))[1..3],
        ["002,004", "003,006,007"]
    );
}

#[test]
fn a_line_of_live_input_is_used_only_when_it_has_ended() {
    // The logger's pause begins when the first frame shows that its rows have been read.
    let work = Workdir::new();
    let logger = "cat half-rows.csv; until [ -s $sent ]; do sleep 0.05; done; sleep 0.5";
    let script = format!(
        "sent=$PWD/sent; cd $ROOT/tests/data/cases/sheets; ({logger}) | {WITH_DEFS} | tee $sent"
    );
    let run = work
        .run(&script)
        .says(1, "stdin:5: the input stopped before");
    assert_eq!(reports(&run), ["001,225,208"]);

    let live = work
        .write("csv", "1,2\n10,2")
        .start("sattnc run mim --set 'PERIOD 1' --sensors csv");
    assert!(live.wait_for_output("T#").starts_with("001,001,002,"));
    work.run("echo 0 >> csv").ok();
    live.wait_for_output(",010,020,");
}

#[test]
fn every_good_part_of_a_row_is_sent() {
    let run = case(&format!("{WITH_DEFS} --clamp no-fix.csv"))
        .says(1, "no-fix.csv:2: the altitude: \"ERR\"")
        .says(1, "no-fix.csv:3: the position: \"*****\"");
    assert_eq!(positions(&run), ["40.1667 -104.9167"]);
    assert_eq!(reports(&run), ["001,225,208", "002,225,208", "003,225,208"]);

    let run = case(&format!("{WITH_DEFS} out-of-range.csv")).says(1, "A2 Temp: -127 is outside");
    assert_eq!(positions(&run), ["40.1000 -104.9000 120"]);
    assert_eq!(reports(&run), ["001,196"]);

    for style in ["aprs", "hires", "mim", "base91"] {
        let run = encode(
            &format!("--style {style}"),
            "lat,lon,a,b\n48.2,11.6,ERR,19\n",
        );
        let run = run.says(1, "A1 a: \"ERR\" is not a number, so it is left out");
        assert_eq!(positions(&run), ["48.2000 11.6000"]);
        assert!(
            received(&run)[0].starts_with("A2") && received(&run)[1].starts_with("19"),
            "{style}"
        );
    }
}

#[test]
fn a_bad_bit_is_not_sent_as_a_zero() {
    let run = encode(
        "",
        "A1,A2,A3,A4,A5,B1,B2\n1,2,3,4,5,1,1\n1,2,3,4,5,x,1\n1,2,3,4,5,,1\n",
    );
    let wanted = [
        "001,001,002,003,004,005,11000000",
        "002,001,002,003,004,005",
        "003,001,002,003,004,005",
    ];
    assert_eq!(reports(&run.says(1, "B1: \"x\" is not 0 or 1")), wanted);
}

#[test]
fn a_sensor_that_fails_does_not_hide_the_next_one() {
    let run = encode("", &format!("a,b\n{}1,ERR\n", "ERR,2\n".repeat(30)));
    run.says(1, "sheet.csv:32: A2 b:")
        .says(1, "left out 31 values: 30 in A1 a, 1 in A2 b");
}

#[test]
fn a_bad_first_value_does_not_lose_its_column() {
    for first in ["NaN", "null", "ERR", "9.1E+00", "*****"] {
        let sheet = format!("Battery,Temp,Press\n{first},21,101\n9.05,18.5,54\n");
        let from_a_pipe = Workdir::new().pipe(OWN_DEFS, &sheet);
        for run in [encode("--send-defs", &sheet), from_a_pipe] {
            assert!(
                run.out().contains("PARM.Battery,Temp,Press\n"),
                "{first}: {}",
                run.out()
            );
            assert_eq!(reports(&run)[1], "002,9.05,18.5,054");
        }
    }
    assert_eq!(
        reports(&encode("", "a,b,c\nwarming,1,1\n2,3,4\n")),
        ["001,,001,001", "002,002,003,004"]
    );
}

#[test]
fn positions_are_read_as_loggers_write_them() {
    assert_eq!(
        positions(&case(&format!("{WITH_DEFS} hemispheres.csv")).ok()),
        ["40.1200 -104.5500 100"]
    );
    let run = case(&format!("{OWN_DEFS} nmea-degrees.csv")).ok();
    assert_eq!(
        positions(&run),
        ["40.1667 -104.9167 270", "40.1687 -104.9147 420"]
    );
    assert_eq!(reports(&run).len(), 3);
    for sheet in [
        "lat,lon\n40.25S,104.5W",
        "lat,lon\nS 40.25,W 104.5",
        "lat,lon\n40°15.0'S,104°30'00\"W",
        "lat,lon\n-40 15.000,-104 30.000",
        "lat,dir,lon,dir\n4015.000,S,10430.000,W",
        "lat,lon,N/S,E/W\n40.25,104.5,South,West",
        "lat,lat_dir,lon,lon_dir\n-40.25,S,-104.5,W",
        "Latitude (°S),Longitude (°W)\n40.25,104.5",
        "lat,lon\n4015.000S,10430.000W",
        "lat;lon\n-4015,000;-10430,000",
    ] {
        assert_eq!(
            positions(&encode("", sheet).ok()),
            ["-40.2500 -104.5000"],
            "{sheet}"
        );
    }
    for (options, sheet) in [
        ("", "lat,lon\n5130.000,-00007.500"),
        ("", "lat (ddmm.mm),lon\n5130.0,-7.5"),
        ("--columns lat=lat-nmea", "lat,lon\n5130.0,-7.5"),
        ("--columns lat,ns,lon,ew", "51.5,N,0.125,W"),
    ] {
        assert_eq!(
            positions(&encode(options, sheet).ok()),
            ["51.5000 -0.1250"],
            "{sheet}"
        );
    }
    assert_eq!(
        positions(&encode("", "lat,lon,wind\n48.5,11.5,W").ok()),
        ["48.5000 11.5000"]
    );
}

#[test]
fn a_position_that_could_be_read_in_two_ways_is_not_sent() {
    for (sheet, message) in [
        (
            "lat,lon,a\n5130.0,-7.5,1",
            "could be decimal degrees or NMEA's",
        ),
        (
            "lat,lon,a\n40.1667,-1049.167,1",
            "could be decimal degrees or NMEA's",
        ),
        (
            "lat,lon,a\n4017,-10430,1",
            "could be decimal degrees or NMEA's",
        ),
        (
            "lat,lon,a\n104.9,40.1,1",
            "is not a latitude and a longitude",
        ),
        (
            "lat,lon,a\n4075.0,10430.0,1",
            "is not a latitude and a longitude",
        ),
        ("lat,lon,a\n-40.1N,104.9,1", "both hemispheres"),
        (
            "lat,NS,lon,EW,a\n40.1,N,104.9,,1",
            "hemisphere of \"104.9\" is missing",
        ),
        ("lat,lon,x,a\n40.1,104.9,W,1", "--columns HEADING=ew"),
    ] {
        let run = encode("", sheet).says(1, message);
        assert_eq!(run.out(), "N0CALL-11>APRS:T#001,001\n", "{sheet}");
    }
    let no_fix_first = "lat,lon\n1000.000000,1000.000000\n40.5,-104.5\n4030.0,-10430.0\n";
    assert_eq!(positions(&encode("", no_fix_first)), ["40.5000 -104.5000"]);
    let run = encode("--style base91", "lat,lon,a\n,,1\n").ok();
    assert_eq!(run.out(), "N0CALL-11>APRS:T#001,001\n");
}

#[test]
fn quoted_cells_may_hold_commas_and_line_ends() {
    let sent = case(&format!("{OWN_DEFS} two-line-heading.csv")).text();
    assert!(
        sent.contains("PARM.Battery,temp\n") && sent.contains("UNIT.V\n"),
        "{sent}"
    );
    let run = case(&format!("{OWN_DEFS} quoted-comma.csv")).ok();
    assert_eq!(received(&run), ["n,volts,temp", "1,3,21", "2,4,22"]);
    let run = encode(
        "",
        "a,note,b\n1,\"two,\nlines\",2\n3,\"stray,4\n5,x,6\n7,y,8\n",
    );
    let run = run.says(1, "sheet.csv:4: a quote is not closed");
    assert_eq!(reports(&run), ["001,001,002", "002,005,006", "003,007,008"]);
}

#[test]
fn rows_with_nothing_to_send_are_counted_and_extra_columns_are_named() {
    let run = case(&format!("{OWN_DEFS} empty-rows.csv")).says(0, "2 rows had nothing to send");
    assert_eq!(reports(&run).len(), 2);
    let run = case(&format!("{OWN_DEFS} no-header-wide.csv")).says(0, "--columns");
    assert!(
        received(&run)[1].starts_with("12.3,54.1,98629,7,3,"),
        "{:?}",
        received(&run)
    );
}

#[test]
fn definitions_style_and_columns_must_belong_together() {
    let run = case(&format!("{WITH_DEFS} --clamp < header-missed.csv"));
    assert_eq!(
        run.says(1, "the columns do not fit the definitions").out(),
        ""
    );
    let encode = "sattnc tlm-encode --call N0CALL-11 --clamp balloon.csv --defs";
    assert_eq!(
        case(&format!("{encode} base91-defs.txt"))
            .says(1, "give --style base91")
            .out(),
        ""
    );
    // The definitions alone do not show their style, but the values do.
    let run = case(&format!("{encode} <(head -4 base91-defs.txt)")).says(1, "so none is sent");
    assert_eq!((positions(&run).len(), reports(&run).len()), (3, 0));
    case(&format!("{encode} base91-defs.txt --style base91")).ok();
    assert_eq!(
        reports(&case(&format!("{WITH_DEFS} --clamp out-of-range.csv")).ok()),
        ["001,196,000"]
    );
}

#[test]
fn an_option_is_used_or_refused() {
    assert!(
        encode("--comment hello", "lat,lon\n40.1,-104.9\n")
            .text()
            .ends_with("hello\n")
    );
    encode("--position 1,2", "1,2\n").says(2, "only --style base91");
    encode("--position 1,2 --style base91", "lat,lon\n3,4\n").says(2, "their own positions");
    encode("--symbol /O", "1,2\n").says(2, "--symbol needs a position");
    encode("--defs-every 5", "1,2\n").says(2, "--send-defs");
}

#[test]
fn definitions_are_repeated() {
    let count = |options: &str| {
        let sent = encode(
            &format!("--send-defs {options}"),
            &format!("a\n{}", "1\n".repeat(45)),
        )
        .text();
        let before_each = sent.split("PARM.").map(|part| part.matches("T#").count());
        before_each.collect::<Vec<_>>()
    };
    assert_eq!(count(""), [0, 20, 20, 5]);
    assert_eq!(count("--defs-every 40"), [0, 40, 5]);
    assert_eq!(count("--defs-every 0"), [0, 45]);
}

#[test]
fn definitions_say_only_what_is_true_of_the_counts() {
    for command in [OWN_DEFS.to_owned(), format!("{WITH_DEFS} --send-defs")] {
        assert!(
            case(&format!("{command} balloon.csv"))
                .text()
                .contains(":BITS.11111111,\n")
        );
    }
    let sent = case(
        "sattnc tlm-encode --call N0CALL --style hires --cal satt4 --send-defs 7.2 135 21 -4 18",
    );
    assert!(sent.out().contains(":UNIT.V,mA\n"), "{}", sent.out());
}

#[test]
fn default_bits_never_stand_in_for_a_bad_one() {
    let rows = "A1,B1,B2\n5,1,1\n6,ERR,1\n7,,\n";
    let sent = Workdir::new().pipe("sattnc tlm-encode --call N0CALL --bits 00000001", rows);
    let sent = sent.says(1, "left out").out();
    assert!(
        sent.contains("T#002,006\n") && sent.ends_with(",00000001\n"),
        "{sent}"
    );
}

#[test]
fn rows_may_lack_a_last_column_that_is_not_sent() {
    let work = Workdir::new();
    work.write("a.csv", "Volt,Temp,Note\n1,20\n2,21\n3,22,launch\n");
    let sent = work.run("sattnc tlm-encode --call N0CALL a.csv").ok().out();
    assert!(sent.contains("T#001,001,020\n"), "{sent}");
}

#[test]
fn one_value_is_clamped_in_the_first_row_too() {
    let script = "sattnc tlm-encode --call N0CALL --clamp --range A1=0..9";
    let sent = Workdir::new().pipe(script, "30\n5\n30\n").ok().out();
    assert_eq!(sent.lines().count(), 3, "{sent}");
}

#[test]
fn a_row_that_base91_cannot_hold_is_announced() {
    let script = "sattnc tlm-encode --call N0CALL --style base91";
    Workdir::new()
        .pipe(script, "a,b,c\n1000,,3000\n")
        .says(0, "sent as a T# report");
}
