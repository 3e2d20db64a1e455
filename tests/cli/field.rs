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
