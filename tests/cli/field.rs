//! Real recordings.

use std::collections::BTreeSet;

use crate::workdir::{Workdir, field, sattnc};

#[test]
#[ignore = "needs the field data"]
fn every_recording_gives_all_its_frames_with_its_options_and_with_auto() {
    let index = std::fs::read_to_string(field("audio/index.tsv")).unwrap();
    for row in index.lines().skip(1) {
        let [name, options, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let path = field("audio").join(name);
        let listed = std::fs::read_to_string(path.with_extension("hex")).unwrap();
        for options in [options, "--modem auto"] {
            let heard = Workdir::new()
                .run(&format!(
                    "sattnc demod {options} --to hex '{}'",
                    path.display()
                ))
                .text();
            let heard: BTreeSet<&str> = heard.lines().collect();
            assert!(
                listed.lines().all(|frame| heard.contains(frame)),
                "{name} {options}: {} frames",
                heard.len()
            );
        }
    }
}

#[test]
#[ignore = "needs the field data"]
fn a_recording_that_ends_inside_a_signal_ends() {
    let path = field("hard/weather-sensor_250k.cu8");
    for command in ["demod", "inspect"] {
        let script = format!(
            "ulimit -d 500000; sattnc {command} --offset all --modem auto --to json '{}'",
            path.display()
        );
        let printed = Workdir::new().run(&script).text();
        assert!(!printed.contains(r#""hex":""#), "{printed}");
    }
}

#[test]
#[ignore = "needs the cases beside the field data"]
fn a_piece_of_a_frame_that_passes_the_fcs_is_not_printed() {
    let recording = field("../cases/receiver/wrong-unrepaired.wav");
    let frames = sattnc(&format!("demod -B 9600 '{}'", recording.display()), "").lines();
    assert!(
        !frames.is_empty() && frames.iter().all(|frame| frame.contains(":T#")),
        "{frames:?}"
    );
}

#[test]
#[ignore = "needs the field data, and the cases beside it"]
fn the_hard_recordings_give_their_frames() {
    let cc1101 = "--rate 1M --framing cc1101.toml cc1101_1M.cs16";
    let wide = "--framing cc1101-10k.toml wide-deviation_125k.cu8";
    let short = "--framing cc1101-38k4.toml short-packets_250k.cu8";
    for (folder, input, listed, options) in [
        (
            "hard",
            "jy1sat-low-carrier.wav",
            "jy1sat-low-carrier",
            &["--framing ao40", "--modem auto"][..],
        ),
        (
            "hard",
            cc1101,
            "cc1101",
            &["--offset -12k", "", "--offset all"],
        ),
        (
            "../cases/receiver",
            wide,
            "wide-deviation",
            &["--offset -8k", "", "--offset all"],
        ),
        (
            "../cases/receiver",
            short,
            "short-packets",
            &["--offset all"],
        ),
    ] {
        let folder = field(folder);
        let listed = std::fs::read_to_string(folder.join(listed).with_extension("hex")).unwrap();
        for options in options {
            let script = format!(
                "cd '{}'; sattnc demod --to hex {options} {input}",
                folder.display()
            );
            assert_eq!(Workdir::new().run(&script).text(), listed, "{script}");
        }
    }
    let kiwi = field("../cases/receiver/kiwi-chunks.wav");
    assert_eq!(
        sattnc(&format!("demod --iq '{}'", kiwi.display()), "")
            .lines()
            .len(),
        3
    );
}
