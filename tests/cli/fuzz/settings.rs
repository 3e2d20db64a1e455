use super::{example, fuzz, lines};

#[test]
fn sensor_tables() {
    let corpus = lines(&example("data/sensors.csv"));
    let targets = [
        (
            "tlm-encode --call N0CALL-11 --defs $ROOT/examples/data/balloon.defs < in",
            "T#001,182",
        ),
        (
            "tlm-encode --call N0CALL-11 --style hires --cal satt4 --columns A1,A2,A3,A4,-,B1,B2 --clamp < in",
            "T#001,091",
        ),
        ("run satt4 --sensors in --replay --for 10m", "T#001,009"),
    ];
    fuzz(&targets, |mutator| mutator.stream(&corpus, 60, 0.4, b"\n"));
}

#[test]
fn the_tops_of_sheets() {
    let names = [
        "date-and-time",
        "logger-preamble",
        "other-spellings",
        "spreadsheet-days",
        "one-column",
        "true-false",
    ];
    let files = names.map(|name| lines(&example(&format!("../tests/data/sheets/{name}.csv"))));
    let targets = [
        (
            "tlm-encode --call N0CALL-11 --defs $ROOT/examples/data/balloon.defs in",
            "T#001,182",
        ),
        ("tlm-encode --call N0CALL-11 --send-defs in", "PARM.Battery"),
    ];
    fuzz(&targets, |mutator| mutator.one_of(&files));
}

#[test]
fn calibrations() {
    let files =
        ["psat", "ande", "satt4"].map(|name| lines(&example(&format!("calibrations/{name}.toml"))));
    let targets = [
        (
            "tlm-decode --call N0CALL-11 --cal in $ROOT/examples/data/frames.txt",
            "Temperature +Z",
        ),
        (
            "tlm-encode --call N0CALL --cal in --style hires 1 2 3 4 5",
            "T#001,100,002",
        ),
    ];
    fuzz(&targets, |mutator| mutator.one_of(&files));
}

#[test]
fn listings() {
    let files = ["ande-a", "satt4", "sarex2", "mim", "cansat"]
        .map(|name| lines(&example(&format!("profiles/{name}.txt"))));
    let targets = [
        ("run in --show", "MYCALL ANDE-1"),
        (
            "run in --replay --for 20m --power $ROOT/examples/data/frames.txt",
            "BLN1ANDE",
        ),
    ];
    fuzz(&targets, |mutator| mutator.one_of(&files));
}
