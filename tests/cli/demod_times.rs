//! Times of day from the clock, from a file's name and from SigMF.

use std::time::Duration;

use jiff::Timestamp;
use serde_json::json;

use crate::workdir::{Workdir, sattnc};

fn audio(frame: &str) -> Vec<u8> {
    sattnc("mod --raw --rate 8000 --gap 0.5s", frame).ok().bytes
}

#[test]
fn live_audio_follows_the_clock_over_a_gap() {
    let mut live = Workdir::new().start("exec sattnc demod --rate 8000 --start now");
    let mut hear = |frame: &str| {
        live.send(audio(frame));
        live.line()
            .split(' ')
            .next()
            .unwrap()
            .parse::<Timestamp>()
            .unwrap()
    };
    let first = hear("A>B:one");
    // The gap is the input here, and no event could stand for it.
    std::thread::sleep(Duration::from_secs(4));
    let sent = Timestamp::now();
    let second = hear("A>B:two");
    // The frame ends half a second before the audio does. Counting samples would put it three seconds before.
    assert!(
        second > first && second > sent - Duration::from_millis(1500),
        "{sent} {second}"
    );
}

#[test]
fn satdumps_names_are_utc_with_milliseconds() {
    let work = Workdir::new();
    let name = "2026-03-04_10-00-00-500_8000SPS_145825000Hz.wav";
    work.pipe(&format!("sattnc mod -o {name}"), "A>B:x").ok();
    let by_name = work
        .run(&format!("sattnc demod --start name --timezone EST {name}"))
        .text();
    assert_eq!(
        by_name,
        work.run(&format!(
            "sattnc demod --start 2026-03-04T10:00:00.5Z {name}"
        ))
        .text()
    );
}

#[test]
fn each_sigmf_capture_has_its_own_time_however_it_is_packed() {
    let [first, second] = ["A>B:one", "A>B:two"].map(audio);
    let mut meta = json!({
        "global": {"core:datatype": "ri16_le", "core:sample_rate": 8000},
        "captures": [
            {"core:sample_start": 0, "core:datetime": "2026-03-04T10:00:00Z"},
            {"core:sample_start": first.len() / 2, "core:datetime": "2026-03-04T11:35:00Z"},
        ],
    });
    let work = Workdir::new();
    work.write("a/a.sigmf-meta", meta.to_string())
        .write("a/a.sigmf-data", [&first[..], &second].concat());
    meta["global"]["core:dataset"] = "b.bin".into();
    meta["captures"][1]["core:header_bytes"] = 3.into();
    work.write("b/pass.sigmf-meta", meta.to_string())
        .write("b/b.bin", [&first[..], b"HDR", &second].concat());
    work.run("tar --sort=name -cf a.sigmf a; gzip -k a.sigmf")
        .ok();
    for input in [
        "a",
        "a/a.sigmf-data",
        "a.sigmf",
        "a.sigmf.gz",
        "< a.sigmf",
        "b",
        "b/pass.sigmf-meta",
        "b/*",
    ] {
        let lines = work
            .run(&format!("sattnc demod --start name {input}"))
            .lines();
        let minutes: Vec<&str> = lines.iter().map(|line| &line[11..19]).collect();
        assert_eq!(minutes, ["10:00:00", "11:35:00"], "{input}");
    }
}
