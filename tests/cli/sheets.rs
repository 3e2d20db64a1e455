//! Sending a sensor sheet that has no definitions, and definitions that a person has typed.

use crate::tlm_decode::column;
use crate::workdir::{Run, Workdir, json};

const SHEET: &str = "time,Battery (V),Temp (C),Pressure (hPa)\n0,9.1,15.2,845.6\n60,9.05,-3.1,815.0\n120,8.8,-55.9,190.2\n";
const VALUES: [f64; 9] = [9.1, 15.2, 845.6, 9.05, -3.1, 815.0, 8.8, -55.9, 190.2];
const WITH_GPS: &str =
    "Latitude,Longitude,Altitude (ft),Temp (°C)\n40.1667,104.9167 W,1000,15.2\n0,0,0,-3\n";

fn encode(options: &str, sheet: &str) -> Run {
    let work = Workdir::new();
    work.write("sheet.csv", sheet);
    work.run(&format!("sattnc tlm-encode --call N0CALL {options}"))
}

/// Checks that the decoded values are within half of the printed resolutions.
fn assert_comes_back(run: Run) {
    let number_after = |line: &str| {
        line.split_once("resolution of ")?
            .1
            .split(' ')
            .next()?
            .parse()
            .ok()
    };
    let steps: Vec<f64> = run.err.lines().filter_map(number_after).collect();
    assert_eq!(steps.len(), 3, "{}", run.err);
    assert!(steps[1] < 0.5 && steps[2] < 5.0, "{steps:?}");
    let values = column(&run.text(), "value");
    assert_eq!(values.len(), VALUES.len());
    for ((value, wanted), step) in values.iter().zip(VALUES).zip(steps.iter().cycle()) {
        assert!(
            (value.parse::<f64>().unwrap() - wanted).abs() <= step / 2.0 + 1e-9,
            "{value} {wanted}"
        );
    }
}

#[test]
fn equations_come_from_the_ranges_in_a_file() {
    for options in [
        "sheet.csv",
        "< sheet.csv",
        "--clamp --style hires sheet.csv",
        "--style base91 sheet.csv",
    ] {
        let run = encode(
            &format!("--send-defs {options} | sattnc -q tlm-decode"),
            SHEET,
        );
        assert!(!run.err.contains("clamp"), "{}", run.err);
        assert_comes_back(run);
    }
}

#[test]
fn values_that_fit_are_still_sent_as_they_are() {
    let lines = encode("--send-defs sheet.csv", "a,b\n9.15,200\n").lines();
    assert!(
        lines[2].ends_with("EQNS.0,1,0,0,1,0,0,1,0,0,1,0,0,1,0") && lines[4].ends_with("9.15,200"),
        "{lines:?}"
    );
}

#[test]
fn live_input_needs_its_ranges() {
    encode("--send-defs <(cat sheet.csv)", SHEET).says(1, "--range");
    let ranges = "--range 'Battery=6..10,temp=-60..40,A3=0..1100'";
    assert_comes_back(encode(
        &format!("--send-defs {ranges} <(cat sheet.csv) | sattnc -q tlm-decode"),
        SHEET,
    ));
    encode("--range Wind=0..9 sheet.csv", SHEET).says(2, "\"Wind\" is not");
    encode("--range A1=9..0 sheet.csv", SHEET).says(2, "lower end");
}

#[test]
fn clamping_is_counted() {
    encode("--clamp sheet.csv", SHEET)
        .says(0, "--clamp changed 9 values: 3 in A1, 3 in A2, 3 in A3");
}

#[test]
fn each_row_sends_its_position() {
    for style in ["aprs", "base91"] {
        let command = format!("--style {style} --send-defs sheet.csv");
        let decoded = encode(&format!("{command} | sattnc aprs --to json"), WITH_GPS).lines();
        let with_altitude: Vec<_> = decoded
            .iter()
            .map(|line| json(line))
            .filter(|packet| packet["altitude"].is_number())
            .collect();
        assert_eq!(with_altitude.len(), 1, "{decoded:?}");
        for (key, wanted) in [
            ("latitude", 40.1667),
            ("longitude", -104.9167),
            ("altitude", 304.8),
        ] {
            assert!(
                (with_altitude[0][key].as_f64().unwrap() - wanted).abs() < 1e-5,
                "{decoded:?}"
            );
        }
        let table = encode(&format!("{command} | sattnc tlm-decode"), WITH_GPS).text();
        assert_eq!(column(&table, "value"), ["15.2", "-3"]);
    }
    encode("sheet.csv", "lat,lon,x\n4010.00,104.55,1\n").says(1, "decimal degrees");
}

#[test]
fn columns_beyond_five_are_named() {
    let sheet = "a1,a2,a3,a4,a5,Sats,Wind\n1,2,3,4,5,0,10\n1,2,3,4,5,7,11\n";
    encode("--send-defs sheet.csv", sheet).says(0, "skipped: Sats, Wind");
    let live = encode("<(cat sheet.csv)", sheet)
        .says(0, "skipped: Wind")
        .says(0, "Sats has numbers other than 0 and 1");
    assert_eq!(live.lines().len(), 2);
    encode("--columns A1,A2 sheet.csv", "x,y,z\n1,2,3").says(0, "skipped: z");
}

#[test]
fn one_shared_word_does_not_choose_a_channel() {
    let defs = "--defs $ROOT/examples/data/balloon.defs sheet.csv";
    let sent = encode(defs, "Battery,Air pressure,Air temp\n9.1,40,15\n").text();
    assert!(sent.ends_with("T#001,182,,190,010\n"), "{sent}");
    encode(defs, "Battery,Air quality\n9.1,40\n").says(0, "skipped: Air quality");
    let run = encode(defs, "Battery,Temp_in\n9.1,11\n9.0,9\n").says(0, "skipped: Temp_in");
    assert_eq!(run.lines().len(), 2);
}

#[test]
fn typed_definitions_are_read_or_refused() {
    let decode = |equations: &str| {
        Workdir::new()
            .write(
                "defs",
                format!("PARM.Battery # the main one\nUNIT.V\n{equations}\n"),
            )
            .pipe("sattnc tlm-decode --defs defs", "N0CALL>APRS:T#001,182\n")
    };
    for good in [
        "eqns.0,0.05,0",
        "EQNS.0,0.05,0 # scale",
        "  Eqns.0, 0.05, 0,,, // scale",
    ] {
        assert!(
            decode(good).text().ends_with("A1,Battery,182,9.1,V\n"),
            "{good}"
        );
    }
    for bad in [
        "EQN.0,0.05,0",
        "EQNS 0,0.05,0",
        "EQNS.0,0,05,0",
        "EQNS.0;0.05;0",
        "EQNS.0,0.05",
    ] {
        assert_eq!(decode(bad).says(1, "defs:3").out(), "", "{bad}");
    }
}

#[test]
fn an_altitude_that_may_have_a_thousands_separator_is_left_out() {
    let sheet = "lat,lon,alt (m),temp\n40.1667,-104.9167,\"1,500\",15\n";
    let run = Workdir::new()
        .pipe("sattnc tlm-encode --call A", sheet)
        .says(1, "\"1,500\" may have");
    assert_eq!(run.out(), "A>APRS:!/:2?23yt@O sT\nA>APRS:T#001,015\n");
}

#[test]
fn a_sheet_gives_the_same_frames_with_its_own_definitions_loaded() {
    let first = "--send-defs sheet.csv";
    let again = format!("{first} > defs; sattnc tlm-encode --call N0CALL --defs defs {first}");
    assert_eq!(
        encode(&again, WITH_GPS).text(),
        encode(first, WITH_GPS).text()
    );
}

#[test]
fn files_with_other_columns_are_not_sent_under_one_set_of_names() {
    let first = "volts,temp\n7.1,20\n";
    encode("--send-defs sheet.csv sheet.csv", first).ok();
    let run = encode(
        "--send-defs sheet.csv <(printf 'temp,volts\\n21,7.2\\n')",
        first,
    );
    assert_eq!(
        run.says(1, "its columns are not those")
            .out()
            .matches("T#")
            .count(),
        1
    );
}

#[test]
fn empty_definitions_are_never_sent() {
    for (sheet, message) in [("", "nothing to send"), ("a,b\n", "no row of numbers")] {
        assert_eq!(
            encode("--send-defs sheet.csv", sheet)
                .says(1, message)
                .out(),
            ""
        );
    }
}

#[test]
fn a_time_that_cannot_be_used_is_named_and_not_made_up() {
    for cell in ["NaN", "inf"] {
        let lines = encode("sheet.csv", &format!("time,a\n1767225600,1\n{cell},2\n")).lines();
        assert!(lines[1].starts_with("N0CALL>"), "{lines:?}");
    }
    encode("--strict sheet.csv", "time,a\n2026-01-02 10:00:00 IST,1\n")
        .says(1, "the time zone IST is not known");
    encode("sheet.csv", "time,a\n2026-01-02 10:00:00 XYZT,1\n").says(0, "\"XYZT\", are skipped");
}

#[test]
fn mistakes_in_the_options_for_columns_are_explained() {
    encode("--strict --columns A1,A2 1 2 3 4", "").says(1, "column 3, column 4");
    encode("--columns lat,lat,lon,A1 sheet.csv", "1,2,3,4\n").says(1, "lat is given twice");
    encode("--range Volts=1..2 sheet.csv", SHEET)
        .says(2, "The names are: Battery, Temp, Pressure, A4, A5");
}

#[test]
fn clamping_is_reported_while_the_input_is_still_open() {
    let work = Workdir::new();
    let mut live = work.start("exec sattnc tlm-encode --call N0CALL --clamp");
    live.send("1,300\n");
    live.wait_for("A2: 300 is outside the range 0 to 255, so --clamp changes it");
    assert_eq!(live.finish(), Some(0));
}

#[test]
fn a_date_and_a_time_of_day_are_joined_under_any_headings() {
    for (sheet, time) in [
        (
            "Fecha;Hora;a\n14/03/2026;10:20:00;5\n",
            "2026-03-14T10:20:00",
        ),
        (
            "Zeit;Datum;a\n10:20:00;14.03.2026;5\n",
            "2026-03-14T10:20:00",
        ),
        (
            "Fecha;Otra;a\n14/03/2026 09:00;10:20:00;5\n",
            "2026-03-14T09:00:00",
        ),
    ] {
        let sent = encode("sheet.csv", sheet).text();
        assert!(sent.starts_with(time), "{sheet}: {sent}");
    }
}
