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

#[test]
fn orbits() {
    let omm = r#"{"OBJECT_NAME":"SAMPLE-1","EPOCH":"2026-06-01T10:00:00","MEAN_MOTION":15.126,"ECCENTRICITY":0.001,
        "INCLINATION":97.5,"RA_OF_ASC_NODE":335,"ARG_OF_PERICENTER":0,"MEAN_ANOMALY":31,"NORAD_CAT_ID":90001,"BSTAR":0}"#;
    let files = [
        lines(&example("data/sky.tle")),
        lines(&format!("[{omm}]")),
        lines(crate::passes::OMM_CSV),
    ];
    let targets = [
        (
            "passes --orbits in --position 39,-76 --start 2026-06-01",
            "SAMPLE-1",
        ),
        (
            "identify --orbits in --satellites $ROOT/examples/data/sky --position 39,-76.5 $ROOT/examples/data/day.jsonl",
            "[sat 90001]",
        ),
    ];
    fuzz(&targets, |mutator| mutator.one_of(&files));
}

#[test]
fn lists_of_satellites() {
    let files = [
        lines(crate::identify::TRANSMITTERS),
        lines(&example("data/sky/SAMPLE-1.yml")),
    ];
    let targets = [(
        "identify --satellites in $ROOT/examples/data/day.jsonl",
        "[sat 90001]",
    )];
    fuzz(&targets, |mutator| mutator.one_of(&files));
}

#[test]
fn limits() {
    let files = [lines(&example("data/limits.toml"))];
    fuzz(
        &[(
            "beacon --call A --count 4 x | sattnc mod -r 8k -o a.wav; sattnc inspect --limits in a.wav",
            "at least 250 ms",
        )],
        |mutator| mutator.one_of(&files),
    );
}

#[test]
fn layouts_that_make_frames() {
    let files = ["command", "mysat"].map(|name| lines(&example(&format!("data/{name}.ksy"))));
    let options = "--set opcode=say --set text=hi --fill length=length-3 --fill crc=x25 --to hex";
    fuzz(
        &[(&format!("tlm-encode --ksy in {options}"), "1acf02026869")],
        |mutator| mutator.one_of(&files),
    );
}

#[test]
fn nmea() {
    let corpus = lines(&example("data/flight.nmea"));
    let targets = [
        ("tlm-encode --call A --gps in", ":!/"),
        ("tlm-encode --call A --gps in --every 1m --replay", ":!/"),
    ];
    fuzz(&targets, |mutator| mutator.stream(&corpus, 60, 0.4, b"\n"));
}
