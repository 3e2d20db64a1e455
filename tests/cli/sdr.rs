//! Guards the thresholds from an SDR, as I/Q and as rtl_fm's audio. Each level is about a decibel above the point at
//! which half of the frames are heard. tests/yardstick/sdr has the full measurement.

use std::collections::HashSet;
use std::f32::consts::{PI, TAU};

use num_complex::Complex32;

use crate::workdir::{Workdir, floats, frames, samples, sattnc};

const RATE: f32 = 48_000.0;
const COUNT: usize = 20;

/// An FM transmitter that sends `COUNT` bursts, each on a frequency of its own.
#[derive(Clone, Copy)]
struct Sender {
    baud: u32,
    /// More options for `mod`.
    options: &'static str,
    /// At the audio's peaks, in hertz.
    deviation: f32,
    /// What the transmitter does to a sample of the audio, at a time.
    distortion: fn(f32, f32) -> f32,
}

const FLAT: Sender = Sender {
    baud: 1200,
    options: "",
    deviation: 3200.0,
    distortion: |sample, _| sample,
};
const MICROPHONE: Sender = Sender {
    options: "--twist 5",
    ..FLAT
};
/// It limits the audio and adds a CTCSS tone, as real transmitters do.
const ROUGH: Sender = Sender {
    distortion: |sample, time| (1.4 * sample).clamp(-1.0, 1.0) + 0.15 * (TAU * 103.5 * time).sin(),
    ..MICROPHONE
};
const G3RUH: Sender = Sender {
    baud: 9600,
    deviation: 4200.0,
    ..FLAT
};
const WIDE_G3RUH: Sender = Sender {
    deviation: 9000.0,
    ..G3RUH
};

impl Sender {
    /// The carrier with a power of 1, and gaps between the bursts.
    fn carrier(&self) -> Vec<Complex32> {
        let Self { baud, options, .. } = self;
        let txdelay = 150_000 / baud + 20;
        let command =
            format!("mod --raw --level 1 --baud {baud} --txdelay {txdelay}ms --gap 0s {options}");
        let mut random = fastrand::Rng::with_seed(2);
        let mut carrier = vec![Complex32::ZERO; 24_000];
        for frame in frames(COUNT).lines() {
            let offset = 6000.0 * (random.f32() - 0.5);
            let mut phase = 0.0;
            for (index, sample) in samples(&sattnc(&command, frame).ok().bytes)
                .into_iter()
                .enumerate()
            {
                let hertz =
                    offset + self.deviation * (self.distortion)(sample, index as f32 / RATE);
                phase = (phase + TAU * hertz / RATE) % TAU;
                carrier.push(Complex32::cis(phase));
            }
            carrier.resize(carrier.len() + 7200, Complex32::ZERO);
        }
        carrier
    }

    /// The carrier in white noise, at this Eb/N0.
    fn iq(&self, decibels: f32) -> Vec<Complex32> {
        let power = RATE / self.baud as f32 / 10f32.powf(decibels / 10.0);
        let mut random = fastrand::Rng::with_seed(1);
        let noisy = |sample: Complex32| {
            sample
                + Complex32::from_polar(
                    (-power * (1.0 - random.f32()).ln()).sqrt(),
                    TAU * random.f32(),
                )
        };
        self.carrier().into_iter().map(noisy).collect()
    }

    /// How many frames are heard. None may be wrong.
    fn count(&self, options: &str, input: Vec<u8>) -> usize {
        let command = format!("demod --baud {} --sample-format f32le {options}", self.baud);
        let heard = sattnc(&command, input).lines();
        let text = frames(COUNT);
        let sent: HashSet<&str> = text.lines().collect();
        assert!(
            heard.iter().all(|line| sent.contains(line.as_str())),
            "{heard:?}"
        );
        heard.len()
    }

    fn heard_as_iq(&self, iq: &[Complex32]) -> usize {
        self.count(
            "--iq --rate 48k",
            floats(
                iq.iter()
                    .flat_map(|sample| [sample.re / 32.0, sample.im / 32.0]),
            ),
        )
    }

    /// rtl_fm lowers the rate by adding samples, and gives each step in phase with half a turn at half scale.
    fn heard_by_rtl_fm(&self, iq: &[Complex32], decimation: usize) -> usize {
        let sums: Vec<Complex32> = iq
            .chunks(decimation)
            .map(|samples| samples.iter().sum())
            .collect();
        let steps = sums
            .windows(2)
            .map(|pair| (pair[1] * pair[0].conj()).arg() / PI / 2.0);
        self.count(
            &format!("--rate {}", RATE as usize / decimation),
            floats(steps),
        )
    }
}

#[test]
fn weak_signals_are_heard_as_iq() {
    for (name, sender, decibels) in [
        ("flat", FLAT, 7.3),
        ("microphone", MICROPHONE, 7.5),
        ("rough", ROUGH, 8.5),
        ("9600", G3RUH, 6.8),
        ("9600 wide", WIDE_G3RUH, 8.0),
    ] {
        let heard = sender.heard_as_iq(&sender.iq(decibels));
        assert!(heard >= COUNT / 2, "{name}: {heard} of {COUNT}");
    }
}

#[test]
fn weak_signals_are_heard_through_rtl_fm() {
    for (name, sender, decimation, decibels) in [
        ("flat", FLAT, 1, 8.3),
        ("microphone", MICROPHONE, 2, 9.0),
        ("rough", ROUGH, 1, 9.5),
        ("9600", G3RUH, 1, 7.7),
    ] {
        let heard = sender.heard_by_rtl_fm(&sender.iq(decibels), decimation);
        assert!(heard >= COUNT / 2, "{name}: {heard} of {COUNT}");
    }
}

#[test]
fn weak_signals_are_heard_in_the_filtered_audio_of_an_sdr_program() {
    // A windowed sinc, 13 kHz wide.
    let tap = |place: i32| {
        let x = PI * (place as f32 + 0.5);
        (x * 13_000.0 / RATE).sin() / x * (x / 64.0).cos().powi(2)
    };
    let taps: Vec<f32> = (-32..32).map(tap).collect();
    let filter = |samples: &[Complex32]| samples.iter().zip(&taps).map(|(z, tap)| z * tap).sum();
    let iq: Vec<Complex32> = FLAT.iq(11.0).windows(taps.len()).map(filter).collect();
    let steps = iq
        .windows(2)
        .map(|pair| (pair[1] * pair[0].conj()).arg() / 5.3);
    let heard = FLAT.count("--rate 48k", floats(steps));
    assert!(heard >= COUNT / 2, "{heard} of {COUNT}");
}

/// A folder with a library that stands in for an RTL-SDR stick. `edit` is a script for sed that changes its source.
pub fn with_a_stick(edit: &str) -> Workdir {
    let work = Workdir::new();
    work.run(&format!(
        "sed '{edit}' $ROOT/tests/yardstick/dongle.c | cc -shared -fPIC -o dongle.so -xc -"
    ))
    .ok();
    work
}

#[test]
#[ignore = "needs rtl-sdr and a C compiler"]
fn a_weak_signal_is_heard_behind_the_real_rtl_fm_at_a_low_gain() {
    // rtl_fm samples 21 times as fast as it writes, and tunes a quarter of that rate above the signal.
    const FACTOR: usize = 21;
    const NOISE_STEPS: f32 = 4.0;
    let size = NOISE_STEPS * (2.0 * 1200.0 / (RATE * FACTOR as f32) * 10_f32.powf(1.05)).sqrt();
    let mut random = fastrand::Rng::with_seed(1);
    let mut turn = Complex32::ONE;
    let mut bytes = Vec::new();
    for sample in FLAT.carrier() {
        for _ in 0..FACTOR {
            let noise = NOISE_STEPS * (-2.0 * (1.0 - random.f32()).ln()).sqrt();
            let sum = sample * turn * size + Complex32::from_polar(noise, TAU * random.f32());
            bytes.extend([sum.re, sum.im].map(|part| (part + 127.4).round() as u8));
            turn *= -Complex32::I;
        }
    }
    let work = with_a_stick("");
    work.write("stick.cu8", bytes);
    let script = "DONGLE=stick.cu8 LD_PRELOAD=./dongle.so rtl_fm -f 145.825M -s 48k > audio || true
        sattnc demod --rate 48k audio";
    let heard = work.run(script).lines().len();
    assert!(heard >= COUNT * 3 / 4, "{heard} of {COUNT}");
}

#[test]
#[ignore = "needs rtl-sdr and a C compiler, and takes a minute"]
fn an_unplugged_stick_ends_the_station_and_is_noticed_behind_rtl_fm() {
    // The library's read then fails, and no signal comes.
    let work = with_a_stick("s/kill(getpid(), SIGINT);/return -1;/");
    work.write("stick.cu8", vec![127; 1 << 20]);
    let stick = "export DONGLE=stick.cu8 LD_PRELOAD=$PWD/dongle.so";
    let rtl_fm = work.start(&format!(
        "{stick}; rtl_fm -f 145.825M -s 48k | sattnc demod --rate 48k"
    ));
    rtl_fm.wait_for("Output at");
    let station = work.run(&format!(
        "{stick}; CALL=N0CALL POSITION=1,2 FREQUENCY=145.825M $ROOT/examples/station.sh"
    ));
    assert!(
        station.code != 0 && station.err.contains("Library error"),
        "{}",
        station.err
    );
    // This leaves less than the patience of a test to wait.
    std::thread::sleep(std::time::Duration::from_secs(10));
    rtl_fm.wait_for("delivered nothing for a minute");
}

#[test]
fn no_strong_frame_is_lost_at_any_deviation() {
    for deviation in [3600.0, 6000.0, 10_500.0] {
        let sender = Sender { deviation, ..G3RUH };
        assert_eq!(sender.heard_as_iq(&sender.iq(25.0)), COUNT, "{deviation}");
    }
}

#[test]
fn a_stronger_neighbour_does_not_capture_the_receiver() {
    // A steady carrier, and FM whose modulation comes and goes as speech does.
    for (sender, swing) in [(G3RUH, 0.0), (FLAT, 0.0), (G3RUH, 2.0), (FLAT, 2.0)] {
        let mut iq = sender.iq(18.0);
        for (index, sample) in iq.iter_mut().enumerate() {
            let turns = |hertz: usize| TAU * (index * hertz % 48_000) as f32 / RATE;
            let speech = swing * turns(1).sin().max(0.0) * turns(700).sin();
            *sample += Complex32::from_polar(2.0, turns(14_500) + speech);
        }
        let heard = sender.heard_as_iq(&iq);
        assert!(
            heard >= COUNT - 1,
            "{} baud, swing {swing}: {heard}",
            sender.baud
        );
    }
}

#[test]
fn a_sideband_of_afsk_is_not_taken_for_fsk() {
    let iq = FLAT.carrier();
    let input = floats(
        iq.iter()
            .flat_map(|sample| [sample.re / 2.0, sample.im / 2.0]),
    );
    let heard = sattnc(
        "demod --modem auto --iq --rate 48k --sample-format cf32 --to json",
        input,
    )
    .lines();
    assert_eq!(heard.len(), COUNT);
    assert!(
        heard.iter().all(|line| line.contains(r#""modem":"afsk""#)),
        "{heard:?}"
    );
}

#[test]
fn the_hint_names_the_format_that_raw_input_has() {
    let iq = FLAT.iq(10.0);
    let parts = || {
        iq[..48_000]
            .iter()
            .flat_map(|sample| [sample.re / 16.0, sample.im / 16.0])
    };
    let bytes: Vec<u8> = parts().map(|part| (128.0 * part + 128.0) as u8).collect();
    sattnc("demod --iq --rate 48k", bytes).says(0, "try --sample-format cu8");
    sattnc("demod --iq --rate 48k --sample-format cu8", floats(parts()))
        .says(0, "try --sample-format cf32");
    let right = sattnc(
        "demod --iq --rate 48k --sample-format cf32 --baud 9600",
        floats(parts()),
    );
    assert!(!right.says(0, "no frame").err.contains("--sample-format"));
}
