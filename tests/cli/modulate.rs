use crate::workdir::{Workdir, frames, json, samples, sattnc};

#[test]
fn a_file_has_its_true_length_even_through_a_redirection() {
    let work = Workdir::new();
    work.write("in", frames(2))
        .run("sattnc mod --rate 22050 -o a.wav in; sattnc mod --rate 22050 in > b.wav")
        .ok();
    let wav = hound::WavReader::open(work.path("a.wav")).unwrap();
    assert_eq!(
        (wav.spec().sample_rate, wav.len() as usize * 2 + 44),
        (22_050, work.read("a.wav").len())
    );
    assert_eq!(work.read("a.wav"), work.read("b.wav"));
}

#[test]
fn illegal_frames_are_refused_by_line_and_the_rest_is_sent() {
    for (line, cause) in [
        ("A>B no colon", "no colon"),
        ("TOOLONG>B:x", "longer than 6"),
        ("A-16>B:x", "0 to 15"),
        ("A>B,C,D,E,F,G,H,I,J,K:x", "9 hops"),
        (&format!("A>B:{}", "x".repeat(2049)), "2049 bytes"),
    ] {
        let run = sattnc("mod", format!("A>B:one\n{line}\nn0call>b:two\n"))
            .says(1, "stdin:2: ")
            .says(1, cause);
        assert_eq!(
            sattnc("demod", run.bytes).lines(),
            ["A>B:one", "N0CALL>B:two"]
        );
    }
}

#[test]
fn heard_frames_are_not_sent() {
    assert_eq!(
        sattnc("mod | sattnc demod", "[rx] A>B:1\n[tx] A>B:2\nA>B:3").lines(),
        ["A>B:2", "A>B:3"]
    );
}

#[test]
fn delay_tail_and_gap_add_their_time() {
    let length = |options: &str| {
        sattnc(&format!("mod --raw {options}"), "A>B:x")
            .ok()
            .bytes
            .len()
            / 2
    };
    assert_eq!(
        length("--txdelay 1300ms --txtail 1020ms --gap 1250ms") - length(""),
        3 * 48_000
    );
}

#[test]
fn tones_have_their_frequency_length_and_level() {
    for (tone, hertz) in [("mark", 1200), ("space", 2200), ("alternate", 1700)] {
        let audio = samples(
            &sattnc(
                &format!("mod --raw --tone {tone} --for 2s --level -12dB"),
                "",
            )
            .ok()
            .bytes,
        );
        let cycles = audio
            .windows(2)
            .filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0)
            .count();
        assert_eq!(audio.len(), 96_000);
        assert!(cycles.abs_diff(2 * hertz) <= 2, "{tone}: {cycles}");
        assert!((audio.iter().copied().fold(0.0, f32::max) - 0.251).abs() < 0.002);
    }
}

#[test]
fn a_seed_repeats_the_noise() {
    let noisy = |seed: u32| {
        sattnc(&format!("mod --noise 10 --seed {seed}"), "A>B:x")
            .ok()
            .bytes
    };
    assert!(noisy(1) == noisy(1) && noisy(1) != noisy(2));
}

#[test]
fn timed_frames_keep_their_distance() {
    let lines = sattnc(
        "mod --timed | sattnc demod --time",
        "2026-01-01T00:00:00Z A>B:1\n2026-01-01T00:00:05Z A>B:2",
    )
    .lines();
    let times: Vec<f64> = lines
        .iter()
        .map(|line| line.split(' ').next().unwrap().parse().unwrap())
        .collect();
    assert!((times[1] - times[0] - 5.0).abs() < 0.003, "{lines:?}");
    sattnc("mod --timed", "+999999 A>B:x").says(1, "more than a day");
}

#[test]
fn it_will_not_write_over_its_input() {
    let work = Workdir::new();
    work.write("a", "A>B:x")
        .run("sattnc mod a -o ./a")
        .says(2, "both an input and the output");
    assert_eq!(work.read("a"), b"A>B:x");
}

#[test]
fn json_that_is_no_frame_is_refused() {
    for (script, input, cause) in [
        (
            "aprs --to json | sattnc mod --raw",
            "N0CALL>APRS:>hello",
            "what an APRS packet means",
        ),
        (
            "mod --raw",
            r#"{"source":"N0CALL","destination":"APRS","inf":">hello"}"#,
            "no \"info\" key",
        ),
    ] {
        assert_eq!(sattnc(script, input).says(1, cause).bytes.len(), 0);
    }
    let misspelled = r#"{"source":"N0CALL","destination":"APRS","via":["ARISS"],"info":""}"#;
    sattnc("mod --raw", misspelled).says(0, "the key \"via\"");
    // Every key of our own is known.
    let own = sattnc("mod | sattnc demod --to json | sattnc mod --raw", "A>B:x").ok();
    assert_eq!(own.err, "");
}

#[test]
fn an_unknown_key_is_reported_in_any_form_of_json() {
    let object = r#"{"source":"N0CALL","destination":"APRS","pth":["WIDE1-1"],"info":"x"}"#;
    for text in [
        object.to_owned(),
        format!("[{object}]"),
        format!("{:#}", json(object)),
    ] {
        sattnc("mod", text).says(0, "pth");
    }
}
