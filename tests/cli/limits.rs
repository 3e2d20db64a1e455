//! Input that is far too large, and output that cannot be written, under a cap on memory.

use crate::workdir::{Run, Workdir, frames};

/// Kilobytes of data, which is less than the inputs here.
const CAP: u32 = 150_000;
const ENDLESS: &str = r"head -c 200000000 /dev/zero | tr '\0' a";

fn capped(script: &str) -> Run {
    Workdir::new()
        .write("frames", frames(5000))
        .run(&format!("ulimit -d {CAP}; {script}"))
}

#[test]
fn an_endless_line_or_kiss_frame_loses_only_itself() {
    let line = capped(&format!("({ENDLESS}; echo; echo 'A>B:x') | sattnc convert"));
    assert_eq!(line.says(0, "longer than the limit").out(), "A>B:x\n");
    let kiss = capped(&format!(
        r"(printf '\300\0'; {ENDLESS}; echo 'A>B:x' | sattnc kiss encode) | sattnc kiss decode"
    ));
    assert_eq!(kiss.says(0, "longer than the limit").out(), "A>B:x\n");
}

#[test]
fn a_million_stations_fit() {
    let crowd = r#"awk 'BEGIN { for (n = 0; n < 1000000; n++) printf "K%05X>APRS,WIDE1-1:T#001,1,2,3,4,5\n", n }'"#;
    let run = capped(&format!(
        "{crowd} | sattnc digi --call N0CALL | sattnc tlm-decode --unique --to json > /dev/null"
    ));
    run.says(0, "1000000 samples");
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    for command in [
        "convert frames",
        "mod frames",
        "digi --call W1AW frames",
        "beacon --call W1AW --every 1s --replay --for 9d x",
    ] {
        assert_eq!(
            capped(&format!("sattnc {command} | head -c 1"))
                .ok()
                .err
                .matches("pipe")
                .count(),
            0,
            "{command}"
        );
        capped(&format!("sattnc {command} > /dev/full")).says(1, "No space left");
    }
}
