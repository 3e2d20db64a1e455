//! Audio in the formats that people have. The files in tests/data/audio hold one frame each, which names their format.

use crate::iq;
use crate::workdir::{Workdir, json, sattnc};

const FILES: [&str; 16] = [
    "mulaw.wav",
    "alaw.wav",
    "ima.wav",
    "ms.wav",
    "float.wav",
    "a.au",
    "a.aiff",
    "a.caf",
    "alac.caf",
    "a.sox",
    "a.flac",
    "a.ogg",
    "a.mp3",
    "bare.mp3",
    "aac.m4a",
    "alac.m4a",
];

fn heard(script: &str) -> Vec<String> {
    let lines = Workdir::new()
        .run(&format!("cd $ROOT/tests/data/audio; {script}"))
        .lines();
    lines.iter().map(|line| line.replace("A>B:", "")).collect()
}

#[test]
fn every_format_from_a_file_and_from_a_pipe_whatever_rate_is_given() {
    for name in FILES {
        assert_eq!(heard(&format!("sattnc demod --strict {name}")), [name]);
        assert_eq!(
            heard(&format!("cat {name} | sattnc demod --rate 44100")),
            [name]
        );
    }
}

#[test]
fn joined_files_are_all_read() {
    // Nothing marks where an MP3 with no tag begins, except after another MP3.
    let mut all = FILES.to_vec();
    all.retain(|name| *name != "bare.mp3");
    let doubled: Vec<&str> = all.iter().flat_map(|&name| [name, name]).collect();
    for names in [
        &all[..],
        &doubled,
        &["bare.mp3", "bare.mp3", "a.mp3", "bare.mp3"],
    ] {
        assert_eq!(
            heard(&format!("cat {} | sattnc demod", names.join(" "))),
            names
        );
    }
}

#[test]
fn times_run_on_through_joined_files() {
    let script = "(echo '+1 A>B:x' | sattnc mod --timed --gap 1s; echo '+1 A>B:y' | sattnc mod --timed \
         -r 8000) | sattnc demod --time";
    let lines = Workdir::new().run(script).lines();
    assert!(lines[1].starts_with("+3.0"), "{lines:?}");
}

#[test]
fn several_files_are_named_and_timed() {
    let work = Workdir::new();
    let names = [
        "satnogs_1_2026-03-04T10-00-00.wav",
        "audio_145825000Hz_12-00-00_04-03-2026.wav",
    ];
    let script = format!(
        "echo '+1 A>B:x' | sattnc mod --timed -o {0}; cp {0} {1}; sattnc demod {0} {1}",
        names[0], names[1]
    );
    let lines = work
        .run(&format!(
            "{script} --to json --start name --timezone +01:00"
        ))
        .lines();
    for ((line, name), hour) in lines.iter().zip(names).zip(["10", "11"]) {
        assert_eq!(json(line)["file"], name);
        assert!(
            json(line)["time"]
                .as_str()
                .unwrap()
                .starts_with(&format!("2026-03-04T{hour}:00:0"))
        );
    }
    assert_eq!(lines.len(), 2);
    work.run(&format!("{script} --start 2026-03-04"))
        .says(0, "every file is taken to begin at");
    work.run(&format!("sattnc demod --start name < {}", names[0]))
        .says(1, "gives no date");
}

#[test]
fn iq_is_known_by_its_name_or_its_metadata() {
    let wav = iq::wav("A>B:x\n");
    let floats = crate::workdir::floats(crate::workdir::samples(&wav[44..]));
    let meta = r#"{"global": {"core:datatype": "ci16_le", "core:sample_rate": 48000.0},
        "captures": [{"core:datetime": "2026-03-04T10:00:00Z"}]}"#;
    let work = Workdir::new();
    work.write("a.sigmf-meta", meta)
        .write("a.sigmf-data", &wav[44..])
        .write("a.cs16", &wav[44..])
        .write("g001_437.2M_48k.cf32", &floats)
        .write("gqrx_20260304_100000_437200000_48000_fc.raw", &floats);
    work.write("odd/a.sigmf-meta", meta.replace("ci16", "ci12"))
        .write("odd/a.sigmf-data", &wav[44..]);
    work.run("sattnc demod odd/a.sigmf-meta").says(1, "ci12_le");
    for files in [
        "a.sigmf-meta",
        "a.sigmf-*",
        "a.cs16 -r 48k",
        "g001*",
        "gqrx*",
    ] {
        assert_eq!(
            work.run(&format!("sattnc demod -B 9k6 {files}")).text(),
            "A>B:x\n",
            "{files}"
        );
    }
    assert!(
        work.run("sattnc demod -B 9k6 --start name a.sigmf-data")
            .text()
            .starts_with("2026-03-04T10:00:00.")
    );
    work.run("sattnc demod a.cs16").says(1, "give --rate");
    let mut fast = wav;
    fast[24..28].copy_from_slice(&250_000u32.to_le_bytes());
    sattnc("demod", fast).says(1, "add --iq");
}

#[test]
#[ignore = "needs sox"]
fn sox_pipes_with_no_length() {
    for format in [
        "-p",
        "-t au -",
        "-t aiff -",
        "-t wav -e u-law -",
        "-t wav -e ima-adpcm -",
        "-t wav -e ms-adpcm -",
    ] {
        let script =
            format!("mod --raw | sox -V1 -r 48000 -c 1 -t s16 - {format} | cat | sattnc demod");
        assert_eq!(sattnc(&script, "A>B:x").text(), "A>B:x\n", "{format}");
    }
}
