//! `inspect --check` and `--limits`.

use crate::workdir::{Workdir, frames};

fn checked(sending: &str, receiving: &str) -> crate::workdir::Run {
    Workdir::new().pipe(
        &format!("sattnc mod --seed 1 {sending} > a; sattnc inspect {receiving} a"),
        frames(6),
    )
}

#[test]
fn a_good_transmitter_passes_in_each_mode() {
    for (sending, receiving) in [
        ("--noise 16", ""),
        ("--baud 9600 --noise 16", ""),
        ("--baud 4800 --framing ax100-asm", ""),
        ("--modem bpsk --noise 16", ""),
        ("--iq --offset 5k --noise 30", "--iq"),
        ("--iq --offset 5k --baud 9600 --noise 25", "--iq"),
    ] {
        let run = checked(sending, &format!("--check {receiving}"));
        assert!(
            run.code == 0 && run.out().contains("pass"),
            "{sending}: {}",
            run.out()
        );
    }
}

#[test]
fn each_fault_fails_by_its_name() {
    for (sending, receiving, figure) in [
        ("--twist 6", "", "twist"),
        ("--txdelay 800ms", "", "txdelay"),
        ("--iq --offset 5k --deviation 1k", "--iq", "deviation"),
        ("--tone mark --for 1s", "", "frames"),
    ] {
        checked(sending, &format!("--check {receiving}"))
            .says(1, &format!("the check has failed: {figure}\n"));
    }
}

#[test]
fn too_much_deviation_at_9600_baud_is_measured_truly_and_fails() {
    for rate in ["48k", "240k"] {
        let run = checked(
            &format!("--iq --rate {rate} --baud 9600 --deviation 9k --noise 30"),
            "--iq --check --to json",
        );
        let summary = crate::workdir::json(run.says(1, "deviation").out().lines().last().unwrap());
        let deviation = summary["stations"][0]["deviation"].as_f64().unwrap();
        assert!((deviation - 9000.0).abs() < 300.0, "{rate}: {deviation}");
    }
}

#[test]
fn damaged_bursts_count_against_their_station() {
    let work = Workdir::new();
    let mut audio = Vec::new();
    for number in 0..8 {
        let mut burst = work
            .pipe(
                "sattnc mod --raw --gap 1s",
                format!("N0CALL>CQ:{number:060}\n"),
            )
            .ok()
            .bytes;
        if number % 4 != 1 {
            // Some symbols in the middle of the frame are sent twice.
            burst.copy_within(40_000..44_000, 52_000);
        }
        audio.extend(burst);
    }
    let out = work
        .pipe("sattnc inspect --rate 48k --check", audio)
        .says(1, "damaged")
        .out();
    assert!(
        out.contains("N0CALL, 1200 afsk ax25: 8 bursts, 2 frames"),
        "{out}"
    );
    assert!(
        out.contains("6 of 8 bursts gave no frame") && !out.contains("usual range"),
        "{out}"
    );
}

#[test]
fn a_teams_limits_replace_the_usual_ones_and_are_in_the_plot() {
    let work = Workdir::new();
    work.pipe("sattnc mod --twist 5 -o a.wav", frames(1)).ok();
    let with = |limits: &str| {
        work.write("l.toml", limits)
            .run("sattnc inspect --limits l.toml --plot r.svg a.wav")
    };
    let out = with("frames = 1\n[twist]\nmax = 6").text();
    let row: Vec<&str> = out
        .lines()
        .find(|line| line.contains("at most 6"))
        .unwrap()
        .split_whitespace()
        .collect();
    assert_eq!(row.join(" "), "N0CALL-1 twist at most 6 dB 5 dB pass");
    assert!(String::from_utf8_lossy(&work.read("r.svg")).contains("at most 6 dB"));

    let run = with("frames = 2\ntwist = [4, 6]\ndeviation = [2500, 3500]")
        .says(1, "failed: frames, deviation");
    assert!(run.out().contains("not measured"));
    with("frames = 1\ntwsit = [4, 6]").says(1, "line 2: \"twsit\" is not one of");
    with("").says(1, "it has no limit");
    with("twist = [6, 4]").says(1, "line 1: write `twist` as [LOW, HIGH]");
}

#[test]
fn the_summary_names_a_fault_of_one_burst() {
    let script = "sattnc mod --raw --txdelay 300ms < three > a; head -1 three | sattnc mod --raw --txdelay 900ms >> a
        sattnc inspect --rate 48000 a";
    let report = Workdir::new()
        .write("three", "N0CALL>CQ:x\n".repeat(3))
        .run(script)
        .text();
    assert!(
        report.contains("some bursts are outside the usual range in: txdelay"),
        "{report}"
    );
}

#[test]
fn stereo_that_gives_no_frame_may_be_iq() {
    checked("--iq --rate 96k --offset 20k --noise 20", "").says(0, "If it is I/Q, add --iq");
}
