use super::{example, fuzz, lines};
use crate::workdir::{hex, unhex};

#[test]
fn layouts() {
    let files = [lines(&example("data/mysat.ksy"))];
    let targets = [
        (
            "tlm-decode --ksy in --to wide $ROOT/examples/data/mysat.csv",
            "73 from orbit",
        ),
        (
            "tlm-decode --ksy in --explain $ROOT/examples/data/mysat.csv",
            "nominal",
        ),
    ];
    fuzz(&targets, |mutator| mutator.one_of(&files));
}

#[test]
fn frames_for_a_layout() {
    let export = example("data/mysat.csv");
    let frames: Vec<_> = export.lines().map(|line| unhex(&line[20..])).collect();
    let targets = [
        (
            "tlm-decode --ksy $ROOT/examples/data/mysat.ksy --to influx in",
            "battery_mv=",
        ),
        (
            "tlm-decode --ksy $ROOT/examples/data/mysat.ksy --to table --plot p.svg in",
            "nominal",
        ),
    ];
    fuzz(&targets, |mutator| {
        let changed = frames.iter().cycle().take(1000);
        let lines = changed.map(|frame| hex(&mutator.record(frame, &frames, 0.7)) + "\n");
        lines.collect::<String>().into_bytes()
    });
}

#[test]
fn satellite_descriptions() {
    let files = [lines(&example("data/mysat.yml"))];
    let targets = [
        (
            "mod --satyaml in -o out.wav $ROOT/examples/data/frames.txt",
            "",
        ),
        ("demod --satyaml in --rate 48000 /dev/null", ""),
    ];
    fuzz(&targets, |mutator| mutator.one_of(&files));
}
