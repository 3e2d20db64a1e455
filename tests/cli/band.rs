//! A whole band of I/Q: `--offset all`, and lists of offsets.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde_json::Value;

use crate::workdir::{Workdir, floats, json, samples, sattnc};

const RATE: usize = 384_000;
const AUDIO_RATE: usize = 192_000;
const RAW: &str = "--iq --rate 384k --sample-format cf32";

/// I/Q with noise of unit power in each hertz.
struct Band(Vec<Complex64>);

/// One satellite's burst. It is FM if it has a deviation, and otherwise BPSK.
struct Burst {
    options: &'static str,
    deviation: Option<f64>,
    start: f64,
    offset: f64,
    /// In hertz a second.
    drift: f64,
    /// Its power over the noise in one hertz.
    decibels: f64,
}

const AFSK: Burst = Burst {
    options: "--baud 1200",
    deviation: Some(3000.0),
    start: 0.3,
    offset: 0.0,
    drift: 0.0,
    decibels: 45.0,
};
const FSK: Burst = Burst {
    options: "--baud 9600",
    deviation: Some(4500.0),
    decibels: 53.0,
    ..AFSK
};
const BPSK: Burst = Burst {
    options: "--modem fsk --baud 1200",
    deviation: None,
    decibels: 44.0,
    ..AFSK
};

impl Band {
    fn noise(seconds: f64) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let sample = |_| {
            Complex64::from_polar(
                (-(RATE as f64) * (1.0 - random.f64()).ln()).sqrt(),
                TAU * random.f64(),
            )
        };
        Self((0..(seconds * RATE as f64) as usize).map(sample).collect())
    }

    fn with(mut self, burst: Burst, text: &str) -> Self {
        let mut command = format!(
            "mod {} --rate {AUDIO_RATE} --raw --level 1 --gap 0s",
            burst.options
        );
        if !command.contains("--txdelay") {
            command += " --txdelay 100ms";
        }
        let audio = samples(&sattnc(&command, text).ok().bytes);
        let size = 10f64.powf(burst.decibels / 20.0);
        let mut phase = 0.0;
        let span = self.0[(burst.start * RATE as f64) as usize..]
            .iter_mut()
            .take(audio.len() * RATE / AUDIO_RATE);
        for (place, sample) in span.enumerate() {
            let level = f64::from(audio[place * AUDIO_RATE / RATE]);
            let carrier = burst.offset + burst.drift * place as f64 / RATE as f64;
            phase += TAU * (carrier + burst.deviation.unwrap_or(0.0) * level) / RATE as f64;
            *sample +=
                Complex64::from_polar(size * burst.deviation.map_or(1.5 * level, |_| 1.0), phase);
        }
        self
    }

    /// Adds a spike at 0 Hz, a birdie, and the image of every signal.
    fn through_an_sdr(mut self) -> Self {
        for (place, sample) in self.0.iter_mut().enumerate() {
            *sample += Complex64::from_polar(900.0, TAU * 151_234.0 * place as f64 / RATE as f64);
            *sample += sample.conj() * Complex64::new(0.02, 0.015) + 2000.0;
        }
        self
    }

    /// Adds 60 short pulses a second.
    fn with_radar(mut self) -> Self {
        for sample in self.0.iter_mut().step_by(RATE / 60) {
            *sample += 150_000.0;
        }
        self
    }

    fn bytes(&self) -> Vec<u8> {
        floats(
            self.0
                .iter()
                .flat_map(|sample| [sample.re, sample.im])
                .map(|part| (part / 200_000.0) as f32),
        )
    }

    /// Each frame's text, with its offset to the nearest 5 kHz.
    fn heard(&self, options: &str) -> Vec<(String, i64)> {
        let lines = sattnc(&format!("demod {RAW} --to json {options}"), self.bytes()).lines();
        let brief = |frame: Value| {
            let offset = (frame["offset"].as_f64().unwrap() / 5000.0).round() as i64 * 5;
            (frame["info"].as_str().unwrap().to_owned(), offset)
        };
        lines.iter().map(|line| brief(json(line))).collect()
    }
}

fn expected<const N: usize>(frames: [(&str, i64); N]) -> Vec<(String, i64)> {
    frames
        .map(|(text, offset)| (text.to_owned(), offset))
        .to_vec()
}

/// Three satellites at once. The weak one lies under the image of the strong one.
fn busy_band() -> Band {
    Band::noise(1.6)
        .with(
            Burst {
                offset: 100e3,
                decibels: 85.0,
                ..AFSK
            },
            "STRONG>CQ:afsk that takes long to send\n",
        )
        .with(
            Burst {
                offset: -100e3,
                start: 0.4,
                ..FSK
            },
            "WEAK>CQ:fsk\n",
        )
        .with(
            Burst {
                offset: -35e3,
                start: 0.8,
                ..BPSK
            },
            "THIRD>CQ:bpsk\n",
        )
        .through_an_sdr()
}

#[test]
fn every_signal_is_heard_once_in_order_with_its_offset() {
    let frames = expected([
        ("fsk", -100),
        ("afsk that takes long to send", 100),
        ("bpsk", -35),
    ]);
    let band = busy_band();
    assert_eq!(band.heard("--offset all --modem auto"), frames);
    assert_eq!(band.heard("--offset -42k,104k,-100k --modem auto"), frames);
    assert_eq!(band.heard("--offset all --baud 9600"), frames[..1]);
    assert_eq!(band.heard("--offset 93k"), frames[1..2]);
}

#[test]
fn the_summary_and_json_give_frequencies_from_a_flag_a_name_or_sigmf() {
    let work = Workdir::new();
    let bytes = Band::noise(0.8)
        .with(
            Burst {
                offset: -100e3,
                ..FSK
            },
            "WEAK>CQ:one\nWEAK>CQ:two\n",
        )
        .bytes();
    let meta = r#"{"global": {"core:datatype": "cf32_le", "core:sample_rate": 384000},
        "captures": [{"core:sample_start": 0, "core:frequency": 2.4e9}]}"#;
    work.write("pass_436.5M_384k.cf32", &bytes)
        .write("a.sigmf-data", &bytes)
        .write("a.sigmf-meta", meta);
    for (input, hertz) in [
        ("pass_*.cf32", 436.4e6),
        ("--frequency 145.9M pass_*.cf32", 145.8e6),
        ("a.sigmf-meta", 2399.9e6),
    ] {
        let summary = format!("{:.3} MHz: 9600 baud FSK, 2 frames from WEAK", hertz / 1e6);
        let run = work.run(&format!(
            "sattnc demod --offset all --modem auto --to json {input}"
        ));
        let frame = json(&run.says(0, &summary).lines()[0]);
        assert!(
            (frame["frequency"].as_f64().unwrap() - hertz).abs() < 500.0,
            "{frame}"
        );
    }
}

#[test]
fn a_signal_is_followed_through_its_doppler() {
    let text: String = (0..40)
        .map(|number| format!("A>B:frame {number} of a long pass, which drifts\n"))
        .collect();
    let band = Band::noise(7.0).with(
        Burst {
            offset: 60e3,
            drift: -1500.0,
            ..FSK
        },
        &text,
    );
    let heard = band.heard("--offset all --baud 9600");
    assert_eq!((heard.len(), heard[0].1, heard[39].1), (40, 60, 50));
}

#[test]
fn a_mode_that_its_width_does_not_suggest_is_found_too() {
    let wide = Burst {
        options: "--modem fsk --baud 1200",
        deviation: Some(7000.0),
        offset: 50e3,
        decibels: 52.0,
        ..AFSK
    };
    let band = Band::noise(1.4).with(wide, "A>B:a wide shift\n").with(
        Burst {
            offset: -50e3,
            start: 0.7,
            ..FSK
        },
        "A>B:later\n",
    );
    assert_eq!(
        band.heard("--offset all --modem auto"),
        expected([("a wide shift", 50), ("later", -50)])
    );
}

#[test]
fn a_strong_signal_that_idles_or_changes_its_kind_keeps_its_modem() {
    let idling = Burst {
        options: "--baud 9600 --txdelay 2500ms",
        offset: 50e3,
        decibels: 70.0,
        ..FSK
    };
    // No modem takes this speed, and it ends just as a frame begins.
    let other = Burst {
        options: "--modem fsk --baud 7000 --txdelay 2400ms",
        deviation: Some(2000.0),
        offset: -50e3,
        ..idling
    };
    let after = Burst {
        start: 2.8,
        offset: -50e3,
        decibels: 70.0,
        ..AFSK
    };
    let band = Band::noise(3.6)
        .with(idling, "A>B:at last\n")
        .with(other, "A>B:unknown\n")
        .with(after, "A>B:after it\n");
    assert_eq!(
        band.heard("--offset all --modem auto"),
        expected([("at last", 50), ("after it", -50)])
    );
}

#[test]
fn the_fastest_sdrs_are_heard_and_faster_ones_are_refused() {
    let work = Workdir::new();
    let send = "sattnc mod --baud 9600 --txdelay 100ms --gap 10ms --offset -7M --noise 30 --seed 1 -o air_20msps.cs8";
    work.pipe(send, "A>B:wide\n").ok();
    for offset in ["all", "-7M"] {
        assert_eq!(
            work.run(&format!("sattnc demod --baud 9600 --offset {offset} air*"))
                .lines(),
            ["A>B:wide"]
        );
    }
    work.run("sattnc demod --rate 21M air*").says(1, "20000000");
}

#[test]
fn a_wide_deviation_and_a_packet_of_5_ms_are_heard() {
    let wide = Burst {
        options: "--framing reaktor --baud 4800",
        deviation: Some(1.5 * 6.0 * 4800.0),
        offset: 20e3,
        decibels: 58.0,
        ..FSK
    };
    let short = Burst {
        options: "--framing reaktor --baud 38400 --txdelay 0s --txtail 0s",
        deviation: Some(1.5 * 19_200.0),
        decibels: 80.0,
        ..wide
    };
    for (burst, offsets) in [(wide, &["all", "20k"][..]), (short, &["all"])] {
        let mode = burst.options.split(" --txdelay").next().unwrap();
        let band = Band::noise(0.8).with(burst, "010203040506070809\n");
        for offset in offsets {
            let heard = sattnc(
                &format!("demod {RAW} {mode} --offset {offset} --to hex"),
                band.bytes(),
            );
            assert_eq!(heard.text(), "010203040506070809\n", "{mode} {offset}");
        }
    }
}

#[test]
fn a_recording_in_a_slow_pipe_gives_the_frames_of_the_file() {
    let work = Workdir::new();
    work.write("band", busy_band().bytes());
    let demod = format!("sattnc demod {RAW} --offset all --modem auto --to json");
    let slowly = "for part in $(seq 0 9); do dd if=band bs=500k skip=$part count=1 status=none; sleep 0.2; done";
    assert_eq!(
        work.run(&format!("{slowly} | {demod}")).text(),
        work.run(&format!("{demod} band")).text()
    );
}

#[test]
fn radar_pulses_are_blanked_in_a_band_and_in_one_channel() {
    let text = format!("A>B:{}\n", "radar ".repeat(30));
    let band = Band::noise(0.8)
        .with(
            Burst {
                offset: 70e3,
                ..FSK
            },
            &text,
        )
        .with_radar();
    for offset in ["all", "70k"] {
        assert_eq!(
            band.heard(&format!("--baud 9600 --offset {offset}")).len(),
            1,
            "{offset}"
        );
    }
}

#[test]
fn threads_and_the_cut_of_the_input_change_nothing() {
    let input = busy_band().bytes();
    let input: Vec<f32> = input
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f32::from_le_bytes(bytes))
        .collect();
    let heard = |threads: usize, cut: usize| {
        let mut receiver = ::sattnc::BandReceiver::new(RATE as u32)
            .unwrap()
            .with_threads(threads);
        let mut heard: Vec<_> = input
            .chunks(cut)
            .flat_map(|part| receiver.push(part))
            .collect();
        heard.extend(receiver.finish());
        heard
    };
    assert_eq!(heard(1, 100_000).len(), 3);
    assert_eq!(heard(1, 100_000), heard(4, 777));
}

#[test]
fn a_frame_comes_out_while_the_input_is_open_and_ctrl_c_gives_the_summary() {
    let mut live =
        Workdir::new().start(&format!("exec sattnc demod {RAW} --offset all --baud 9600"));
    live.send(
        Band::noise(1.2)
            .with(
                Burst {
                    offset: 70e3,
                    ..FSK
                },
                "A>B:prompt\n",
            )
            .bytes(),
    );
    assert_eq!(live.line(), "A>B:prompt");
    live.signal(rustix::process::Signal::INT);
    live.wait_for("+70 kHz: 9600 baud FSK, 1 frame from A");
}

#[test]
fn inspect_measures_every_signal_and_draws_the_whole_band() {
    let work = Workdir::new();
    work.write("band_384k.cf32", busy_band().bytes());
    let table = work
        .run("sattnc inspect --offset all band_384k.cf32")
        .text();
    for command in [
        "--offset -100k --modem fsk --baud 9600",
        "--offset 100k",
        "--offset -35k --modem bpsk",
    ] {
        assert!(table.contains(command), "{command}: {table}");
    }
    work.run("sattnc inspect --plot band.svg band_384k.cf32")
        .ok();
    let plot = String::from_utf8(work.read("band.svg")).unwrap();
    assert!(plot.matches("stroke=\"#56beff\"").count() >= 3 && plot.contains("-100"));
}

#[test]
fn bad_offsets_are_refused() {
    let demod = |options: &str| sattnc(&format!("demod {RAW} {options}"), [0; 80]);
    demod("--offset 10k,some").says(2, "a list, as -25k,310k; or all");
    demod(&format!("--offset 1k{}", ",1k".repeat(64))).says(2, "at most 64 offsets");
    demod("--offset 10k,200k").says(1, "is outside this I/Q");
    demod("--offset all --dcd").says(2, "needs a single --offset");
    demod("--frequency 436.5").says(2, "436.5M");
}

#[test]
fn a_frequency_in_megahertz_is_refused_in_a_description() {
    let work = Workdir::new();
    work.write("a.yml", "transmitters:\n  a:\n    frequency: 435.6\n    modulation: FSK\n    baudrate: 9600\n    framing: USP\n");
    work.run("sattnc demod --satyaml a.yml").says(1, "a.yml:3");
}
