//! I/Q from an SDR.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::workdir::{Workdir, floats, frames, json, samples, sattnc};

const AUDIO_RATE: usize = 192_000;

/// A signal at `offset` hertz in white noise. It is FM if it has a deviation, and otherwise double sideband.
struct Signal {
    modem: &'static str,
    baud: u32,
    deviation: Option<f64>,
    offset: f64,
    /// In hertz a second.
    drift: f64,
    decibels: f64,
}

const G3RUH: Signal = Signal {
    modem: "fsk",
    baud: 9600,
    deviation: Some(3600.0),
    offset: 0.0,
    drift: 0.0,
    decibels: 16.0,
};

impl Signal {
    fn options(&self) -> String {
        format!("--modem {} --baud {}", self.modem, self.baud)
    }

    /// Interleaved I and Q, within ±1.
    fn render(&self, text: &str, rate: usize) -> Vec<f32> {
        // BPSK is made with FSK's pulses, which are the same levels with no carrier.
        let modem = if self.deviation.is_some() {
            self.modem
        } else {
            "fsk"
        };
        let command = format!(
            "mod --modem {modem} --baud {} --rate {AUDIO_RATE} --raw --level 1 --gap 50ms",
            self.baud
        );
        let audio = samples(&sattnc(&command, text).ok().bytes);
        let power = rate as f64 / f64::from(self.baud) / 10f64.powf(self.decibels / 10.0);
        let mut random = fastrand::Rng::with_seed(1);
        let mut phase = 0.0;
        let sample = |place: usize| {
            let level = f64::from(audio[place * AUDIO_RATE / rate]);
            let carrier = self.offset + self.drift * place as f64 / rate as f64;
            phase += TAU * (carrier + self.deviation.unwrap_or(0.0) * level) / rate as f64;
            let noise = Complex64::from_polar(
                (-power * (1.0 - random.f64()).ln()).sqrt(),
                TAU * random.f64(),
            );
            let sum = Complex64::cis(phase) * self.deviation.map_or(1.5 * level, |_| 1.0) + noise;
            [sum.re, sum.im].map(|part| (part / (2.0 + 3.0 * power.sqrt())) as f32)
        };
        (0..audio.len() * rate / AUDIO_RATE)
            .flat_map(sample)
            .collect()
    }

    fn heard(&self, text: &str, options: &str) -> String {
        sattnc(
            &format!("demod --iq --rate 96000 --sample-format cf32 {options}"),
            floats(self.render(text, 96_000)),
        )
        .text()
    }
}

/// A stereo WAV file of interleaved I and Q.
fn to_wav(signal: &[f32], rate: u32) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for part in signal {
        writer.write_sample((part * 32_000.0) as i16).unwrap();
    }
    writer.finalize().unwrap();
    file.into_inner()
}

/// These frames at 9600 baud, as an SDR program would save them.
pub fn wav(text: &str) -> Vec<u8> {
    to_wav(&G3RUH.render(text, 48_000), 48_000)
}

/// These frames at 1200 baud, as `rtl_sdr -s 240k` would give them.
pub fn from_a_stick(text: &str) -> Vec<u8> {
    let afsk = Signal {
        modem: "afsk",
        baud: 1200,
        ..G3RUH
    };
    let parts = afsk.render(text, 240_000).into_iter();
    parts.map(|part| (127.5 * part + 128.0) as u8).collect()
}

#[test]
fn the_files_of_other_sdr_programs_need_no_options() {
    let parts = G3RUH.render("A>B:hello\n", 48_000);
    let coded = |code: fn(f32) -> Vec<u8>| {
        parts
            .iter()
            .flat_map(|&part| code(part))
            .collect::<Vec<u8>>()
    };
    let s8 = coded(|part| vec![(127.0 * part) as i8 as u8]);
    let s16 = coded(|part| ((32e3 * part) as i16).to_le_bytes().into());
    let u16 = coded(|part| ((32e3 * part + 32_768.0) as u16).to_le_bytes().into());
    let s32 = coded(|part| ((2e9 * part) as i32).to_le_bytes().into());
    let ziq = |is_compressed: u8, samples: &[u8]| {
        let sizes = [48_000_u64.to_le_bytes(), 2_u64.to_le_bytes()].concat();
        [&b"ZIQ_"[..], &[is_compressed, 16], &sizes, b"{}", samples].concat()
    };
    // SatDump never ends its Zstandard frame. This one has one raw block, which is not marked as the last.
    let block = (s16.len() as u32) << 3;
    let unfinished = [
        &b"\x28\xb5\x2f\xfd\x00\x58"[..],
        &block.to_le_bytes()[..3],
        &s16,
    ]
    .concat();
    let chunk =
        |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let header = &to_wav(&[], 48_000)[..36];
    let pieces = s16
        .chunks(2048)
        .flat_map(|piece| [chunk(b"kiwi", &[0; 10]), chunk(b"data", piece)].concat());
    let kiwi = [header, &pieces.collect::<Vec<u8>>()].concat();
    let meta = r#"{"global": {"core:datatype": "cu16_le", "core:sample_rate": 48000}}"#;

    let work = Workdir::new();
    work.write("a.sigmf-meta", meta);
    for (name, bytes) in [
        ("2026-03-04_10-00-00_48000SPS_437000000Hz.s8", s8),
        ("2026-03-04_10-00-00_48000SPS_437000000Hz.s16", s16.clone()),
        (
            "2026-03-04_10-00-00_48000SPS_437000000Hz.f32",
            floats(parts.clone()),
        ),
        ("2026-03-04_10-00-00_48000SPS_437000000Hz.cs32", s32),
        ("plain.ziq", ziq(0, &s16)),
        ("packed.ziq", ziq(1, &unfinished)),
        ("kiwi.wav", kiwi),
        ("a.sigmf-data", u16),
    ] {
        work.write(name, bytes);
        let heard = work.run(&format!("sattnc demod -B 9600 {name}")).text();
        assert_eq!(heard, "A>B:hello\n", "{name}");
    }

    let time = [2026_u16, 3, 3, 4, 10, 20, 30, 0]
        .map(u16::to_le_bytes)
        .concat();
    let auxi = [&time[..], &time, &437_000_000_u32.to_le_bytes(), &[0; 32]].concat();
    work.write(
        "sdr.wav",
        [header, &chunk(b"auxi", &auxi), &chunk(b"data", &s16)].concat(),
    );
    let frame = json(
        &work
            .run("sattnc demod --iq -B 9600 --start name --to json sdr.wav")
            .text(),
    );
    assert!(
        frame["time"]
            .as_str()
            .unwrap()
            .starts_with("2026-03-04T10:20:30."),
        "{frame}"
    );
    assert!(
        (frame["frequency"].as_f64().unwrap() - 437e6).abs() < 1000.0,
        "{frame}"
    );

    work.write("a.sigmf-meta", meta.replace("cu16_le", "cf16_le"));
    work.run("sattnc demod --iq --rate 48k a.sigmf-data")
        .says(1, "cf16_le");
}

#[test]
fn a_hint_names_no_option_that_was_given_and_says_what_the_rate_leaves_out() {
    let noise = floats(
        G3RUH
            .render("A>B:x\n", 48_000)
            .iter()
            .step_by(7)
            .map(|part| part.signum()),
    );
    for options in [
        "--modem auto",
        "--modem auto --baud 1200",
        "--modem auto --offset all --iq",
    ] {
        let run = sattnc(
            &format!("demod --rate 12k --sample-format f32 {options}"),
            &noise,
        );
        assert!(
            !run.says(0, "no frame").err.contains("--modem auto"),
            "{options}"
        );
    }
    sattnc("demod --rate 12k --sample-format f32 --modem auto", noise)
        .says(0, "12000 Hz is too low for");
}

#[test]
fn every_modulation_is_heard_off_tune() {
    let text = frames(3);
    for signal in [
        Signal {
            offset: -9000.0,
            ..G3RUH
        },
        Signal {
            baud: 19_200,
            deviation: Some(7200.0),
            offset: 2000.0,
            ..G3RUH
        },
        Signal {
            baud: 1200,
            deviation: Some(450.0),
            offset: 3000.0,
            ..G3RUH
        },
        Signal {
            modem: "afsk",
            baud: 1200,
            deviation: Some(3000.0),
            offset: 4000.0,
            decibels: 22.0,
            ..G3RUH
        },
        Signal {
            modem: "bpsk",
            baud: 1200,
            deviation: None,
            offset: -5000.0,
            ..G3RUH
        },
        Signal {
            modem: "bpsk",
            deviation: None,
            ..G3RUH
        },
    ] {
        assert_eq!(
            signal.heard(&text, &signal.options()),
            text,
            "{}",
            signal.options()
        );
        assert_eq!(
            signal.heard(&text, "--modem auto"),
            text,
            "auto for {}",
            signal.options()
        );
    }
}

/// A discriminator and a slicer need about 12 dB for half of them.
#[test]
fn fsk_is_detected_on_the_carrier() {
    let signal = Signal {
        decibels: 9.0,
        offset: 1000.0,
        ..G3RUH
    };
    let heard = signal.heard(&frames(30), &signal.options()).lines().count();
    assert!(heard >= 24, "{heard}");
}

#[test]
fn the_filter_moves_in_the_middle_of_a_frame_without_harm() {
    let signal = Signal {
        offset: -12_000.0,
        drift: 1500.0,
        decibels: 12.0,
        ..G3RUH
    };
    let text = frames(30);
    assert_eq!(signal.heard(&text, &signal.options()), text);
}

#[test]
fn rtl_sdr_bytes_at_full_rate_with_an_offset() {
    let text = frames(2);
    let signal = Signal {
        offset: -250_000.0,
        ..G3RUH
    }
    .render(&text, 2_400_000);
    let bytes: Vec<u8> = signal
        .iter()
        .map(|part| (part * 127.0 + 128.0) as u8)
        .collect();
    let command = "demod --baud 9600 --iq --rate 2400000 --sample-format cu8";
    assert_eq!(
        sattnc(&format!("{command} --offset -250000"), &bytes).text(),
        text
    );
    assert_eq!(
        sattnc(command, &bytes)
            .says(0, "signals at --offset -250k")
            .out(),
        ""
    );
    sattnc(&format!("{command} --offset 1300000"), &bytes).says(1, "is outside this I/Q");
}

#[test]
fn stereo_wav_and_cs16() {
    let work = Workdir::new();
    let text = frames(2);
    let signal = Signal {
        offset: 60_000.0,
        ..G3RUH
    }
    .render(&text, 250_000);
    work.write("a.wav", to_wav(&signal, 250_000));
    let demod = "sattnc demod --baud 9600 --iq --offset 60000";
    assert_eq!(work.run(&format!("{demod} a.wav")).text(), text);
    assert_eq!(
        work.run(&format!(
            "tail -c +45 a.wav | {demod} --rate 250000 --sample-format cs16"
        ))
        .text(),
        text
    );
}

#[test]
fn mono_is_not_iq() {
    let run = sattnc("mod | sattnc demod --iq", frames(1));
    assert!(run.code != 0 && run.err.contains("channel"), "{}", run.err);
}

#[test]
fn hints_lead_from_the_usual_mistakes_with_rtl_sdr_to_the_right_options() {
    let mut random = fastrand::Rng::with_seed(1);
    let sample = |n: u32| {
        let carrier = Complex64::cis(TAU * 53.0 / 240.0 * f64::from(n));
        [carrier.re, carrier.im].map(|part| (124.0 + 90.0 * part + 8.0 * random.f64()) as u8)
    };
    let bytes: Vec<u8> = (0..240_000).flat_map(sample).collect();
    let demod = |options: &str| sattnc(&format!("demod --rate 240k {options}"), &bytes);
    demod("--sample-format cu8").says(2, "add --iq");
    demod("--sample-format cu8 --modem auto").says(1, "add --iq");
    demod("--iq --offset 50k").says(0, "cu8");
    demod("--iq --sample-format cu8 --offset -50k").says(0, "signals at --offset 53k");
    demod("--iq --sample-format cu8 --offset 145.825M").says(1, "the distance from the centre");
    let right = demod("--iq --sample-format cu8 --offset 50k --modem auto")
        .says(0, "rate is really 240000");
    assert!(
        !right.err.contains("--offset") && !right.err.contains("--iq"),
        "{}",
        right.err
    );
}
