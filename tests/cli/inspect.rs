//! `inspect`. tests/yardstick/inspect measures its accuracy on more bursts and channels.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::workdir::{Workdir, field, floats, frames, json, samples, sattnc};

const FRAME: &str =
    "N0CALL>APRS:>a frame that is long enough to have runs of both tones 0123456789\n";

/// The bursts and the summary's stations.
struct Inspected {
    bursts: Vec<Value>,
    stations: Vec<Value>,
}

fn parse(lines: Vec<String>) -> Inspected {
    let mut bursts: Vec<Value> = lines.iter().map(|line| json(line)).collect();
    let summary = bursts.pop().unwrap();
    assert_eq!(summary["type"], "summary");
    Inspected {
        bursts,
        stations: summary["stations"].as_array().unwrap().clone(),
    }
}

fn inspect(options: &str, input: impl AsRef<[u8]>) -> Inspected {
    parse(sattnc(&format!("inspect --to json {options}"), input).lines())
}

fn inspect_floats(options: &str, audio: impl IntoIterator<Item = f32>) -> Inspected {
    inspect(
        &format!("--rate 48k --sample-format f32le {options}"),
        floats(audio),
    )
}

fn audio(options: &str, text: &str) -> Vec<f32> {
    samples(
        &sattnc(&format!("mod --raw --seed 1 {options}"), text)
            .ok()
            .bytes,
    )
}

#[track_caller]
fn assert_near(object: &Value, key: &str, expected: f64, tolerance: f64) {
    let is_near = object[key]
        .as_f64()
        .is_some_and(|value| (value - expected).abs() <= tolerance);
    assert!(is_near, "{key} is not {expected} in {object}");
}

#[track_caller]
fn assert_advice(station: &Value, expected: &[&str]) {
    let advice = station["advice"].as_array().unwrap();
    let is_same = |(said, expected): (&Value, &&str)| said.as_str().unwrap().contains(expected);
    assert!(
        advice.len() == expected.len() && advice.iter().zip(expected).all(is_same),
        "{advice:?}"
    );
}

/// An FM transmitter whose full deviation is audio of 0.5.
fn by_fm(audio: &[f32], deviation: f64, offset: f64) -> Vec<f32> {
    let mut turns = 0.0;
    let sample = |&level: &f32| {
        turns += (offset + 2.0 * deviation * f64::from(level)) / 48_000.0;
        [(TAU * turns).cos(), (TAU * turns).sin()].map(|part| 0.5 * part as f32)
    };
    audio.iter().flat_map(sample).collect()
}

#[test]
fn measures_a_transmitter_that_is_off_in_every_way() {
    let options =
        "--baud 1175 --mark 1230 --space 2140 --twist -7 --txdelay 600ms --txtail 200ms --noise 20";
    let found = inspect_floats("", audio(options, &FRAME.repeat(3)));
    assert_eq!(found.bursts.len(), 3);
    for burst in &found.bursts {
        assert_eq!(burst["frames"][0], FRAME.trim_end());
        assert_eq!(
            [&burst["station"], &burst["modem"], &burst["framing"]],
            ["N0CALL", "afsk", "ax25"]
        );
        assert_near(burst, "baud", 1175.0, 1.1);
        assert_near(burst, "mark", 1230.0, 5.0);
        assert_near(burst, "space", 2140.0, 5.0);
        assert_near(burst, "twist", -7.0, 0.5);
        assert_near(burst, "txdelay", 600.0, 20.0);
        assert_near(burst, "txtail", 200.0, 20.0);
    }
    assert_advice(
        &found.stations[0],
        &[
            "2.1 % slow",
            "mark tone is at 12",
            "ms of preamble wastes air time",
            "space tone is 7 dB low: de-emphasis",
            "tail wastes",
        ],
    );
}

#[test]
fn finds_each_mode_and_has_no_advice_for_a_good_transmitter() {
    for (options, modem, baud, framing) in [
        ("", "afsk", 1200.0, "ax25"),
        ("--baud 300", "afsk", 300.0, "ax25"),
        ("--baud 9600", "fsk", 9600.0, "ax25"),
        ("--modem bpsk --carrier 1700", "bpsk", 1200.0, "ax25"),
        ("--fx25 16", "afsk", 1200.0, "ax25"),
        ("--framing il2p --baud 1200", "afsk", 1200.0, "il2p"),
        ("--framing ax100-asm", "fsk", 9600.0, "ax100-asm"),
    ] {
        let found = inspect_floats(
            "",
            audio(&format!("{options} --txdelay 400ms --noise 20"), FRAME),
        );
        let [burst] = &found.bursts[..] else {
            panic!("{options}: {:?}", found.bursts)
        };
        assert_eq!([&burst["modem"], &burst["framing"]], [modem, framing]);
        assert_near(burst, "baud", baud, baud / 1000.0);
        assert_near(burst, "txdelay", 400.0, 20.0);
        // FSK's receive filter leaves some of each symbol in the next, which counts as noise.
        assert_near(burst, "snr", if modem == "fsk" { 14.0 } else { 19.0 }, 2.0);
        assert_advice(&found.stations[0], &[]);
    }
}

#[test]
fn follows_a_carrier_that_drifts() {
    // FSK's pulses on a carrier are BPSK.
    let levels = audio("--modem fsk --baud 1200", FRAME);
    let mixed = levels.iter().enumerate().map(|(index, level)| {
        let time = index as f64 / 48_000.0;
        level * (TAU * (2000.0 * time - 40.0 * time * time)).cos() as f32
    });
    let burst = &inspect_floats("--modem bpsk", mixed).bursts[0];
    assert_near(burst, "drift", -80.0, 3.0);
    assert_near(
        burst,
        "carrier",
        2000.0 - 40.0 * burst["length"].as_f64().unwrap(),
        3.0,
    );
}

#[test]
fn deviation_and_offset_come_from_iq() {
    // FSK's peaks overshoot its levels by half.
    for (options, deviation) in [
        ("", 3300.0),
        ("--baud 9600", 2200.0),
        ("--tone mark --for 1s", 3300.0),
    ] {
        let found = inspect_floats("--iq", by_fm(&audio(options, FRAME), 3300.0, -4100.0));
        assert_near(&found.bursts[0], "deviation", deviation, deviation / 20.0);
        assert_near(&found.bursts[0], "offset", -4100.0, 30.0);
        assert_near(&found.bursts[0], "level", -6.0, 0.3);
    }
    let found = inspect_floats("--iq", by_fm(&vec![0.0; 48_000], 0.0, 2500.0));
    assert_eq!(found.bursts[0]["modem"], "carrier");
    assert_near(&found.bursts[0], "offset", 2500.0, 2.0);
    let mut random = fastrand::Rng::with_seed(1);
    for offset in [2013.0, -11_987.0] {
        let carrier = by_fm(&vec![0.0; 96_000], 0.0, offset);
        let noisy = carrier
            .iter()
            .map(|part| part + 0.2 * (random.f32() - random.f32()));
        assert_near(
            &inspect_floats("--iq", noisy).bursts[0],
            "offset",
            offset,
            2.0,
        );
    }

    let levels = audio("--modem fsk --baud 1200", FRAME);
    let carrier = by_fm(&vec![0.0; levels.len()], 0.0, 5000.0);
    let bpsk = carrier
        .iter()
        .enumerate()
        .map(|(index, part)| part * levels[index / 2]);
    assert_near(
        &inspect_floats("--iq --modem bpsk", bpsk).bursts[0],
        "offset",
        5000.0,
        3.0,
    );
}

#[test]
fn measures_the_tones_for_setting_levels() {
    let tones = ["mark", "space", "alternate"].map(|tone| {
        audio(
            &format!("--tone {tone} --for 2s --twist -5 --level -10dB"),
            "",
        )
    });
    let found = inspect_floats("", tones.concat());
    let [mark, space, alternate] = &found.bursts[..] else {
        panic!("{:?}", found.bursts)
    };
    assert_near(mark, "mark", 1200.0, 0.1);
    assert_near(mark, "level", -10.0, 0.1);
    assert_near(mark, "length", 2.0, 0.06);
    assert_near(space, "tone", 2200.0, 0.1);
    assert_near(space, "level", -15.0, 0.1);
    assert_near(alternate, "baud", 1200.0, 1.0);
    assert_near(alternate, "space", 2200.0, 10.0);
    assert_near(alternate, "twist", -5.0, 0.5);
    assert_advice(&found.stations[0], &["space tone is 5 dB low"]);
}

#[test]
fn a_long_tone_is_reported_as_it_goes_on() {
    let found = inspect(
        "--baud 1200",
        sattnc("mod --tone mark --for 25s --rate 8000", "")
            .ok()
            .bytes,
    );
    assert_eq!(found.bursts.len(), 3);
    assert_near(&found.bursts[2], "time", 20.0, 0.1);
}

#[test]
fn says_why_a_signal_gave_no_frame() {
    let whole = audio("--noise 20 --gap 0s", FRAME);
    let cut_short = [&whole[..whole.len() * 3 / 4], &[0.0; 24_000]].concat();
    let keyed_late = [&[0.0; 24_000], &whole[16_000..], &[0.0; 24_000]].concat();
    for (audio, modem, advice) in [
        (cut_short, "afsk", "though the signal is clean"),
        (keyed_late, "afsk", "raise TXDELAY"),
        (
            audio("--baud 1000 --noise 20", FRAME),
            "afsk",
            "runs at 1000 baud",
        ),
        (
            audio("--baud 7000 --noise 20", FRAME),
            "fsk",
            "runs at 7000 baud",
        ),
        (audio("--baud 9600 --noise 4", FRAME), "fsk", "too weak"),
    ] {
        let found = inspect_floats("", audio);
        let [burst] = &found.bursts[..] else {
            panic!("{advice}: {:?}", found.bursts)
        };
        assert_eq!(burst["modem"], modem);
        assert!(burst["frames"].as_array().unwrap().is_empty() && burst["framing"].is_null());
        assert_advice(&found.stations[0], &[advice]);
        if modem == "afsk" {
            assert_near(burst, "snr", 20.0, 2.0);
        }
    }
}

#[test]
fn names_clipping_hum_and_dc() {
    let hum =
        |index: usize, hertz: f64| 0.08 * (TAU * hertz * index as f64 / 48_000.0).sin() as f32;
    type Fault<'a> = &'a dyn Fn(usize, f32) -> f32;
    let faults: [(&str, Fault, &str); 5] = [
        (
            "",
            &|_, sample| (3.0 * sample).clamp(-1.0, 1.0),
            "clipped: ",
        ),
        (
            "",
            &|_, sample| sample.clamp(-0.2, 0.2),
            "clipped before it was recorded",
        ),
        (
            "",
            &|index, sample| sample + hum(index, 50.0),
            "hum at 50 Hz, 16 dB below",
        ),
        (
            "--baud 9600",
            &|index, sample| sample + hum(index, 60.0),
            "hum at 60 Hz",
        ),
        ("--baud 9600", &|_, sample| sample - 0.25, "DC of -25 %"),
    ];
    for (options, fault, advice) in faults {
        let faulty = audio(options, FRAME)
            .into_iter()
            .enumerate()
            .map(|(index, sample)| fault(index, sample));
        assert_advice(&inspect_floats("", faulty).stations[0], &[advice]);
    }
}

#[test]
fn a_repeated_frame_counts_for_the_digipeater() {
    let text = "W1AW>APRS,WIDE2-2:>one\nW1AW>APRS,RS0ISS,WIDE2*:>one\nW1AW>APRS:>two\n";
    let stations = inspect_floats("--modem afsk", audio("", text)).stations;
    let counts: Vec<String> = stations
        .iter()
        .map(|station| format!("{} {}", station["station"], station["bursts"]))
        .collect();
    assert_eq!(counts, [r#""W1AW" 2"#, r#""RS0ISS" 1"#]);
}

#[test]
fn noise_and_silence_hold_no_burst() {
    let noise = sattnc("mod --tone mark --for 20s --noise -40 --seed 1", "")
        .ok()
        .bytes;
    assert!(
        sattnc("inspect", noise)
            .says(0, "no signal of any common mode")
            .out()
            .is_empty()
    );
    sattnc("inspect --rate 8000", [0; 32_000]).says(0, "the audio is silent");
    sattnc("inspect", "not audio").says(1, "no header of an audio format");
    sattnc("demod --rate 8000", [0; 32_000]).says(0, "`sattnc inspect`");
}

#[test]
fn a_signal_that_never_ends_is_reported_in_parts_and_loses_no_frame() {
    let work = Workdir::new();
    work.pipe(
        "sattnc mod --rate 8000 --gap 0s --txdelay 0s --txtail 0s -o long.wav",
        FRAME.repeat(90),
    )
    .ok();
    let bursts = parse(
        work.run("sattnc inspect --modem afsk --to json long.wav")
            .lines(),
    )
    .bursts;
    assert!(
        bursts.len() >= 3 && bursts[1]["txdelay"].is_null(),
        "{bursts:?}"
    );
    assert_eq!(
        bursts
            .iter()
            .map(|burst| burst["frames"].as_array().unwrap().len())
            .sum::<usize>(),
        90
    );
}

#[test]
fn the_output_does_not_depend_on_how_the_input_is_cut() {
    let work = Workdir::new();
    work.pipe(
        "sattnc mod --rate 8000 --noise 7 --seed 1 -o weak.wav",
        frames(6),
    )
    .ok();
    let whole = work.run("sattnc inspect < weak.wav").text();
    assert!(whole.contains("N0CALL-6"));
    assert_eq!(
        work.run("dd if=weak.wav bs=333 status=none | sattnc inspect")
            .text(),
        whole
    );
}

#[test]
fn csv_has_a_row_for_each_burst_and_keeps_text_from_the_air_harmless() {
    let work = Workdir::new();
    work.pipe(
        "sattnc mod -o a.wav && cp a.wav =b.wav",
        "N0CALL>APRS:>\"a,b\"<0x1b>",
    )
    .ok();
    let run = work
        .run("sattnc inspect --to csv --start 2026-12-20T10:00Z a.wav =b.wav")
        .says(0, "2 bursts, 2 frames");
    let mut reader = csv::Reader::from_reader(&run.bytes[..]);
    let rows: Vec<std::collections::HashMap<String, String>> =
        reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(
        [&rows[1]["file"], &rows[1]["baud"], &rows[1]["frame"]],
        ["'=b.wav", "1200.0", "N0CALL>APRS:>\"a,b\"<0x1b>"]
    );
    assert!(rows[0]["time"].starts_with("2026-12-20T10:00:00.0"));
}

#[test]
fn a_live_burst_is_printed_as_it_ends_and_ctrl_c_brings_the_summary() {
    let mut live = Workdir::new().start("exec sattnc inspect");
    live.send(sattnc("mod --gap 500ms", FRAME).ok().bytes);
    live.wait_for_output("N0CALL>APRS");
    live.signal(rustix::process::Signal::INT);
    assert_eq!(live.finish(), Some(0));
    live.wait_for_output("1 burst, 1 frame");
}

#[test]
fn the_plot_marks_bursts_and_shows_the_one_asked_for() {
    let work = Workdir::new();
    let weak = audio("--baud 9600 --noise 4", FRAME);
    work.write(
        "in.f32",
        floats([audio("--noise 20", FRAME), weak].concat()),
    );
    let plot = |options: &str| {
        work.run(&format!(
            "sattnc inspect --rate 48k --sample-format f32le in.f32 {options}"
        ))
    };
    plot("--plot best.svg").ok();
    let svg = String::from_utf8(work.read("best.svg")).unwrap();
    for part in [
        "data:image/png;base64,iVBOR",
        "decoded",
        "no frame",
        "SNR of each burst",
        "Eye of burst 1, 1200 afsk",
        "Spectrum of burst 1",
    ] {
        assert!(svg.contains(part), "{part}");
    }
    plot("--plot second.svg --burst 2").ok();
    assert!(
        String::from_utf8(work.read("second.svg"))
            .unwrap()
            .contains("Eye of burst 2, 9600 fsk")
    );
    plot("--plot third.svg --burst 3").says(1, "there is no burst 3");
    plot("--plot missing/plot.svg").says(1, "cannot create");
    plot("--plot in.f32").says(2, "both an input and the output");
}

#[test]
#[ignore = "needs sox"]
fn the_bench_test_finds_each_fault_of_the_radio() {
    let (work, output) = crate::examples::example("bench-test");
    for advice in [
        "2.1 % slow",
        "preamble wastes air time",
        "de-emphasis is applied twice",
        "hum at 50 Hz",
    ] {
        assert!(output.contains(advice), "{output}");
    }
    assert!(work.read("bad-radio.svg").len() < 300_000);
}

#[test]
#[ignore = "needs the field data"]
fn real_transmitters() {
    let of = |name: &str| inspect(&field(name).display().to_string(), "").bursts;
    assert_near(&of("audio/ao27.wav")[0], "baud", 1240.0, 8.0);
    // It sends V.23's tones.
    assert_near(&of("audio/n7pdi_aprs_real.wav")[0], "mark", 1300.0, 5.0);
    for burst in of("audio/ninotnc_bench_afsk300.wav") {
        assert_near(&burst, "space", 1800.0, 2.0);
        assert_near(&burst, "txdelay", 290.0, 10.0);
    }
}

/// Runs the command that `inspect` gives for the first burst.
fn decode_as_told(work: &Workdir, arguments: &str) -> String {
    let found = parse(
        work.run(&format!("sattnc inspect --to json {arguments}"))
            .lines(),
    );
    let burst = &found.bursts[0];
    let command = burst["command"].as_str();
    work.run(command.unwrap_or_else(|| panic!("no command in {burst}")))
        .text()
}

#[test]
fn gives_the_command_that_decodes_a_burst() {
    let work = Workdir::new();
    for options in [
        "",
        "--baud 9600 --no-scramble",
        "--modem bpsk",
        "--framing ax100-asm --baud 4800 --no-scramble",
        // `--modem auto` tries neither of these.
        "--baud 4800 --no-scramble",
        "--baud 7000",
    ] {
        work.pipe(
            &format!("sattnc mod --noise 20 --seed 1 {options} -o \"it's a pass.wav\""),
            FRAME,
        )
        .ok();
        assert_eq!(decode_as_told(&work, "*.wav"), FRAME, "{options}");
    }
    work.write(
        "iq.raw",
        floats(by_fm(&audio("--baud 9600", FRAME), 4000.0, -9000.0)),
    );
    assert_eq!(
        decode_as_told(
            &work,
            "--iq --rate 48k --sample-format cf32 --offset -9k iq.raw"
        ),
        FRAME
    );
    let table = work.run("sattnc inspect *.wav").text();
    assert!(
        table.contains("decode with: sattnc demod --modem fsk --baud 7000 'it'"),
        "{table}"
    );
}

#[test]
fn says_that_a_signal_is_unscrambled() {
    for baud in [9600, 4800] {
        let found = inspect_floats(
            "",
            audio(&format!("--baud {baud} --no-scramble --noise 20"), FRAME),
        );
        assert!(
            found.stations[0]["advice"]
                .to_string()
                .contains("needs --no-scramble"),
            "{baud}"
        );
    }
}

#[test]
#[ignore = "needs the field data"]
fn knows_ccsds_and_unscrambled_satellites() {
    for (file, advice) in [
        ("audio/upmsat_2.wav", "is unscrambled"),
        ("framings/ks_1q.wav", "CCSDS at 20000 baud"),
        ("framings/by701.wav", "CCSDS at 960"),
        ("framings/astrocast_9k6.wav", "--satyaml"),
    ] {
        let found = inspect(&field(file).display().to_string(), "");
        assert!(
            found.stations[0]["advice"].to_string().contains(advice),
            "{:?}",
            found.stations
        );
    }
}

#[test]
#[ignore = "needs the field data"]
fn real_fsk_as_iq_is_not_taken_for_bpsk() {
    for (file, baud) in [
        ("more-framings/lucky_7.wav", 4800.0),
        ("more-framings/reaktor_hello_world.wav", 9600.0),
        ("more-framings/floripasat_1.wav", 1200.0),
        ("framings/astrocast_9k6.wav", 9600.0),
    ] {
        let bursts = inspect(&field(file).display().to_string(), "").bursts;
        let burst = bursts
            .iter()
            .max_by_key(|burst| (burst["length"].as_f64().unwrap() * 1000.0) as u32)
            .unwrap();
        let place = |key: &str| (burst[key].as_f64().unwrap() * 48_000.0) as usize;
        let reader = hound::WavReader::open(field(file)).unwrap();
        let samples = reader
            .into_samples::<i16>()
            .skip(place("time"))
            .take(place("length"));
        let audio: Vec<f32> = samples.map(|sample| f32::from(sample.unwrap())).collect();
        let mean = audio.iter().sum::<f32>() / audio.len() as f32;
        let swing = audio
            .iter()
            .map(|sample| (sample - mean).abs())
            .sum::<f32>()
            / audio.len() as f32;
        // MSK, which is the most like BPSK.
        let audio: Vec<f32> = audio.iter().map(|sample| (sample - mean) / swing).collect();
        let mut random = fastrand::Rng::with_seed(1);
        let iq = by_fm(&audio, 0.125 * baud, 3500.0).into_iter();
        let found = inspect_floats("--iq", iq.map(|part| part + 0.4 * (random.f32() - 0.5)));
        let modems: Vec<&Value> = found.bursts.iter().map(|burst| &burst["modem"]).collect();
        assert!(
            modems.contains(&&"fsk".into()) && !modems.contains(&&"bpsk".into()),
            "{file}: {modems:?}"
        );
    }
}

#[test]
fn a_speed_that_is_far_off_and_a_wrong_format_are_named() {
    let audio = sattnc("mod --raw", frames(1)).ok().bytes;
    let slow = sattnc("inspect --rate 42240", &audio).text();
    assert!(
        slow.contains("For 1200 baud it is 12.0 % slow") && !slow.contains("should be at"),
        "{slow}"
    );
    sattnc("inspect --rate 48000", floats(samples(&audio))).says(0, "try --sample-format f32le");
}

#[test]
fn afsk_at_a_wrong_sample_rate_is_measured_as_it_is() {
    // The flags of a long preamble also fit other speeds.
    let audio = sattnc("mod --raw", "N0CALL>APRS:>test\n").ok().bytes;
    for rate in [24_000, 38_400, 44_100, 55_200, 62_400, 72_000, 96_000] {
        let found = inspect(&format!("--rate {rate}"), &audio);
        let [burst] = &found.bursts[..] else {
            panic!("{rate}: {:?}", found.bursts)
        };
        let factor = f64::from(rate) / 48_000.0;
        for (key, nominal) in [("baud", 1200.0), ("mark", 1200.0), ("space", 2200.0)] {
            assert_near(burst, key, factor * nominal, 2.0);
        }
        assert_advice(&found.stations[0], &["sample rate"]);
    }
}

#[test]
fn too_much_deviation_is_not_called_clipping() {
    let clean = audio("", FRAME);
    let found = inspect_floats("--iq", by_fm(&clean, 7000.0, 2000.0));
    assert_advice(&found.stations[0], &["a deviation of 7.0 kHz is high"]);
    let mut random = fastrand::Rng::with_seed(1);
    let weak = by_fm(&clean, 6500.0, 2000.0)
        .into_iter()
        .map(|part| part + 0.6 * (random.f32() - random.f32()));
    assert_advice(&inspect_floats("--iq", weak).stations[0], &["kHz is high"]);
    let clipped: Vec<f32> = clean.iter().map(|sample| sample.clamp(-0.2, 0.2)).collect();
    let found = inspect_floats("--iq", by_fm(&clipped, 7000.0, 2000.0));
    assert_advice(&found.stations[0], &["clipped before"]);
}

#[test]
#[ignore = "needs the field data"]
fn real_fsk_is_not_taken_for_afsk_at_a_wrong_sample_rate() {
    let audio = std::fs::read(field("more-framings/lucky_7.wav")).unwrap();
    let bursts = inspect("", audio).bursts;
    let modems: Vec<&Value> = bursts.iter().map(|burst| &burst["modem"]).collect();
    assert_eq!(modems, ["fsk"; 3]);
}

#[test]
fn a_tone_does_not_alias_to_hum() {
    for mark in [1080, 1100, 1140, 1250, 1300] {
        let tone = audio(&format!("--tone mark --mark {mark} --for 1s"), "");
        let burst = &inspect_floats("", tone).bursts[0];
        assert_near(burst, "tone", f64::from(mark), 1.0);
        assert!(burst["hum"].is_null(), "{burst}");
    }
}
