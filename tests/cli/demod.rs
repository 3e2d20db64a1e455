use sattnc::{Frame, Mode, Receiver, Transmitter};

use crate::workdir::{Workdir, floats, frames, json, samples, sattnc};

const FLOATS: &str = "demod --rate 48000 --sample-format f32le";

fn audio(text: &str, options: &str) -> Vec<f32> {
    samples(&sattnc(&format!("mod --raw {options}"), text).ok().bytes)
}

#[test]
fn every_speed_at_every_rate_that_carries_it() {
    let text = frames(3);
    for (baud, lowest) in [
        (300, 8000),
        (1200, 8000),
        (4800, 8000),
        (9600, 16_000),
        (19_200, 32_000),
    ] {
        for rate in [
            8000, 11_025, 16_000, 22_050, 32_000, 44_100, 48_000, 192_000,
        ]
        .into_iter()
        .filter(|&rate| rate >= lowest)
        {
            let run = sattnc(
                &format!("mod --baud {baud} --rate {rate} | sattnc demod --baud {baud}"),
                &text,
            );
            assert_eq!(run.text(), text, "{baud} baud at {rate} Hz");
        }
    }
}

#[test]
fn other_tones() {
    let text = frames(2);
    for mode in [
        "--baud 300 --mark 2110 --space 2310",
        "--mark 2100 --space 1300",
        "--baud 300 --mark 1200 --space 2200",
    ] {
        assert_eq!(
            sattnc(
                &format!("mod {mode} --noise 12 --seed 1 | sattnc demod {mode}"),
                &text
            )
            .text(),
            text,
            "{mode}"
        );
    }
}

#[test]
fn a_mistuned_ssb_receiver() {
    let text = frames(4);
    assert_eq!(
        sattnc(
            "mod --baud 300 --mark 1650 --space 1850 --noise 11 --seed 1 | sattnc demod --baud 300",
            &text
        )
        .text(),
        text
    );
}

#[test]
fn any_level_offset_or_polarity() {
    let text = frames(2);
    for baud in ["--baud 1200", "--baud 9600"] {
        for (gain, offset) in [(-1.0, 0.0), (1e-5, 0.0), (0.02, 0.7), (60_000.0, 0.0)] {
            let changed = floats(
                audio(&text, baud)
                    .iter()
                    .map(|sample| sample * gain + offset),
            );
            assert_eq!(
                sattnc(&format!("{FLOATS} {baud}"), changed).text(),
                text,
                "{baud} {gain} {offset}"
            );
        }
    }
}

#[test]
fn a_faint_frame_right_after_a_loud_one() {
    for baud in ["--baud 300", "--baud 1200", "--baud 9600"] {
        let [loud, faint] = ["A>B:loud", "A>B:faint"]
            .map(|text| audio(text, &format!("{baud} --gap 0s --txdelay 200ms")));
        let both = loud
            .into_iter()
            .chain(faint.iter().map(|sample| sample / 300.0));
        assert_eq!(
            sattnc(&format!("{FLOATS} {baud}"), floats(both)).lines(),
            ["A>B:loud", "A>B:faint"],
            "{baud}"
        );
    }
}

#[test]
fn wav_of_every_width() {
    let text = frames(1);
    let work = Workdir::new();
    for (bits, float) in [
        (8, false),
        (16, false),
        (24, false),
        (32, false),
        (32, true),
    ] {
        let sample_format = if float {
            hound::SampleFormat::Float
        } else {
            hound::SampleFormat::Int
        };
        let spec = hound::WavSpec {
            channels: 1,
            sample_rate: 48_000,
            bits_per_sample: bits,
            sample_format,
        };
        let mut wav = hound::WavWriter::create(work.path("a.wav"), spec).unwrap();
        for sample in audio(&text, "") {
            if float {
                wav.write_sample(sample)
            } else {
                wav.write_sample((sample * 2f32.powi(i32::from(bits) - 1)) as i32)
            }
            .unwrap();
        }
        wav.finalize().unwrap();
        assert_eq!(work.run("sattnc demod a.wav").text(), text, "{bits} bits");
    }
}

#[test]
fn wrong_lengths_and_a_cut_file() {
    let text = frames(2);
    let mut wav = sattnc("mod", &text).ok().bytes;
    for length in [0u32, 1000, u32::MAX] {
        wav[40..44].copy_from_slice(&length.to_le_bytes());
        assert_eq!(sattnc("demod", &wav).text(), text);
    }
    assert_eq!(
        sattnc("demod", &wav[..wav.len() * 2 / 3 + 1]).lines(),
        [text.lines().next().unwrap()]
    );
}

#[test]
fn stereo_is_searched_on_both_channels_and_a_shared_frame_printed_once() {
    let left = audio("A>B:both\nA>B:left\n", "");
    let right = audio("A>B:both\nA>B:right, longer\n", "");
    let stereo = floats(
        right
            .iter()
            .enumerate()
            .flat_map(|(n, &right)| [left.get(n).copied().unwrap_or(0.0), right]),
    );
    let heard = |options: &str| sattnc(&format!("{FLOATS} --channels 2 {options}"), &stereo);
    assert_eq!(
        heard("").lines(),
        ["A>B:both", "A>B:left", "A>B:right, longer"]
    );
    assert_eq!(
        heard("--channel right").lines(),
        ["A>B:both", "A>B:right, longer"]
    );
    heard("--channel 2").says(1, "there is no channel 2");
}

#[test]
fn files_are_printed_in_order() {
    let work = Workdir::new();
    let texts = [frames(30), frames(1), frames(5), frames(2)];
    for (text, number) in texts.iter().zip(0..) {
        drop(work.pipe(&format!("sattnc mod -o {number}.wav"), text).ok());
    }
    assert_eq!(
        work.run("sattnc demod 0.wav 1.wav missing.wav 2.wav 3.wav")
            .says(1, "missing.wav")
            .out(),
        texts.concat()
    );
}

#[test]
fn copies_that_share_a_flag_are_all_heard_and_so_is_a_frame_at_the_very_end() {
    let frame = "A>B:".parse::<Frame>().unwrap().to_bytes().unwrap();
    for baud in [300, 1200, 9600] {
        let mode = Mode::usual(baud);
        let audio: Vec<f32> = Transmitter::new(mode, 48_000)
            .unwrap()
            .burst(&[&frame, &frame, &frame])
            .collect();
        let hear = |audio: &[f32]| {
            let mut receiver = Receiver::new(mode, 48_000).unwrap();
            [receiver.push(audio), receiver.finish()].concat()
        };
        let end = hear(&audio)[2].time().as_secs_f64() + 1.0 / f64::from(baud);
        assert_eq!(hear(&audio[..(end * 48_000.0) as usize]).len(), 3, "{baud}");
    }
}

#[test]
fn the_longest_frame_even_when_weak() {
    let text = format!("A>B,C,D,E,F,G,H,I,J:{}\n", "<0xff>".repeat(2048));
    for baud in [1200, 9600] {
        assert_eq!(
            sattnc(
                &format!("mod --baud {baud} --noise 11.5 --seed 1 | sattnc demod --baud {baud}"),
                &text
            )
            .text(),
            text
        );
    }
}

#[test]
fn a_frame_is_out_within_a_quarter_second_of_audio() {
    for (baud, decibels) in [
        (300, 30),
        (300, 8),
        (1200, 30),
        (1200, 8),
        (9600, 30),
        (9600, 8),
    ] {
        let audio = audio(
            &frames(8),
            &format!("--baud {baud} --noise {decibels} --seed 1"),
        );
        let mut receiver = Receiver::new(Mode::usual(baud), 48_000).unwrap();
        let mut delays = Vec::new();
        for (piece, count) in audio.chunks(48).zip(1..) {
            delays.extend(
                receiver
                    .push(piece)
                    .iter()
                    .map(|heard| f64::from(count) / 1000.0 - heard.time().as_secs_f64()),
            );
        }
        assert!(
            delays.len() >= 7 && delays.iter().all(|&delay| delay < 0.25),
            "{baud} baud at {decibels} dB: {delays:?}"
        );
    }
}

#[test]
fn a_frame_leaves_while_the_pipe_is_open() {
    let mut live = Workdir::new().start("sattnc demod");
    live.send(sattnc("mod", "A>B:live").ok().bytes);
    assert_eq!(live.line(), "A>B:live");
}

#[test]
fn stamps_and_measurements() {
    let wav = sattnc(
        "mod --timed --level 0.25 --twist -4",
        "+3 A>B:hello, this is a frame",
    )
    .ok()
    .bytes;
    let heard = json(&sattnc("demod --to json", &wav).text());
    let near = |name: &str, wanted: f64, within: f64| {
        assert!(
            (heard[name].as_f64().unwrap() - wanted).abs() < within,
            "{name}: {heard}"
        )
    };
    near("time", 3.0, 0.003);
    near("level", -13.5, 1.0);
    near("twist", -4.0, 0.7);
    assert_eq!(heard["repaired"], false);
    assert!(
        sattnc("demod --start 2026-12-20T10:00:00.5Z", &wav)
            .text()
            .starts_with("2026-12-20T10:00:03.")
    );
    for baud in [1200, 9600] {
        let noisy = json(
            &sattnc(
                &format!(
                    "mod --baud {baud} --noise 12 --seed 1 | sattnc demod --baud {baud} --to json"
                ),
                frames(1),
            )
            .text(),
        );
        assert!(
            (noisy["snr"].as_f64().unwrap() - 12.0).abs() < 1.5,
            "{noisy}"
        );
    }
}

#[test]
fn messages_that_help() {
    sattnc("demod", [7; 4000]).says(1, "give --rate");
    sattnc("demod --rate 48000", b"\x1a\x45\xdf\xa3 and more").says(1, "this is Matroska");
    sattnc("demod --rate 48000", [0; 9600]).says(0, "silent");
    sattnc("demod --rate 48000", b"\xff\x7f\0\x80".repeat(999)).says(0, "clipped");
    sattnc(FLOATS, floats([f32::NAN; 9600])).says(0, "not numbers");
    sattnc("mod --baud 9600 | sattnc demod", frames(1)).says(0, "--modem auto");
    sattnc("demod --baud 9600 --rate 8000", "").says(2, "needs a sample rate of at least 14400 Hz");
}
