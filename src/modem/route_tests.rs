//! A property of every route: whatever the receiver decodes, carrier sense reports, and the inspector measures truly
//! or leaves empty.

use std::collections::HashSet;
use std::f32::consts::TAU;
use std::mem::discriminant;
use std::time::Duration;

use itertools::{Itertools, iproduct};

use super::dsp::{Complex, interleave, low_pass, power_ratio};
use super::measure::{Burst, Figure, Inspector};
use super::receiver::{Route, routes};
use super::{Framing, Heard, Mode, Modulation, Receiver, Report, Signal, Transmitter};

const RATE: u32 = 48_000;
/// The signal is this far off tune by FM and in I/Q, in hertz.
const OFFSET: f32 = 1500.0;
const PREAMBLE_SYMBOLS: f32 = 160.0;
/// Each case goes from below its threshold to a strong signal, in decibels of Eb/N0.
const LEVELS: [f32; 6] = [6.0, 8.0, 11.0, 14.0, 18.0, STRONG];
const STRONG: f32 = 30.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Channel {
    /// The transmitter's audio in white noise.
    Audio,
    /// The unfiltered output of a discriminator.
    RtlFm,
    /// The output of a discriminator behind a filter, as an SDR program gives it.
    SdrProgram,
    Iq,
}

/// A perfect transmitter.
#[derive(Debug, Clone, Copy)]
struct Case {
    mode: Mode,
    channel: Channel,
}

fn cases() -> Vec<Case> {
    let framed = |mode: Mode, name| mode.with_framing(Framing::named(name).unwrap());
    let by_fm = [
        Mode::usual(1200),
        Mode::fsk(9600),
        framed(Mode::fsk(4800), "usp"),
    ];
    let by_ssb = [
        Mode::usual(300),
        Mode::bpsk(1200),
        framed(Mode::afsk(200, 2125.0, 1000.0), "hades"),
    ];
    let cases = iproduct!(
        by_fm,
        [
            Channel::Audio,
            Channel::RtlFm,
            Channel::SdrProgram,
            Channel::Iq
        ]
    )
    .chain(iproduct!(by_ssb, [Channel::Audio, Channel::Iq]))
    // With the usual tones, the carrier that is rebuilt from the audio gives its frame before rtl_fm's discriminator.
    .chain([(Mode::afsk(1200, 1300.0, 2100.0), Channel::RtlFm)]);
    cases
        .map(|(mode, channel)| Case { mode, channel })
        .collect()
}

impl Case {
    fn signal(&self) -> Signal {
        match self.channel {
            Channel::Audio | Channel::RtlFm | Channel::SdrProgram => Signal::mono(),
            Channel::Iq => Signal::Iq { offset: 0.0 },
        }
    }

    fn receiver(&self) -> Receiver {
        Receiver::of(&[self.mode], RATE, &self.signal()).unwrap()
    }

    /// The peak deviation on the air, in hertz.
    fn deviation(&self) -> f32 {
        match self.mode.modulation {
            Modulation::Afsk { .. } => self.mode.wide_shift().map_or(3000.0, |shift| shift / 2.0),
            Modulation::Fsk => self.mode.baud as f32 / 4.0,
            Modulation::Bpsk { .. } | Modulation::Lora(_) => 0.0,
        }
    }

    /// One burst with a peak of 1.
    fn audio(&self, mode: Mode, random: &mut fastrand::Rng) -> Vec<f32> {
        let delay = Duration::from_secs_f32(PREAMBLE_SYMBOLS / mode.baud as f32);
        let transmitter = Transmitter::new(mode, RATE).unwrap().with_txdelay(delay);
        let mut frame =
            b"\x86\xa2\x40\x40\x40\x40\xe0\x9c\x60\x86\x82\x98\x98\x61\x03\xf0".to_vec();
        frame.extend((0..50).map(|_| random.alphanumeric() as u8));
        if transmitter.check(&frame).is_err() {
            // The first digit is the type of a HADES packet, which has this length.
            frame = [&[0x3d], &frame[20..46]].concat();
        }
        transmitter
            .burst(&[frame])
            .map(|sample| 2.0 * sample)
            .collect()
    }

    fn on_the_air(&self, random: &mut fastrand::Rng) -> Vec<Complex> {
        if self.channel == Channel::Audio {
            return self
                .audio(self.mode, random)
                .into_iter()
                .map(Complex::from)
                .collect();
        }
        // BPSK and a wide shift carry the same levels as FSK.
        let mut mode = self.mode;
        if mode.is_bpsk() || mode.wide_shift().is_some() {
            mode.modulation = Modulation::Fsk;
        }
        let mut audio = self.audio(mode, random);
        // A wide shift is keyed hard. Other FSK has pulses that overshoot its levels by half.
        if self.mode.wide_shift().is_some() {
            audio
                .iter_mut()
                .for_each(|sample| *sample = sample.signum());
        } else if mode.modulation == Modulation::Fsk {
            audio.iter_mut().for_each(|sample| *sample *= 1.5);
        }
        let mut phase = 0.0;
        let modulated = |sample: f32| {
            phase = (phase + TAU * (OFFSET + self.deviation() * sample) / RATE as f32) % TAU;
            Complex::from_polar(if self.mode.is_bpsk() { sample } else { 1.0 }, phase)
        };
        audio.into_iter().map(modulated).collect()
    }

    fn samples(&self, decibels: f32, seed: u64) -> Vec<f32> {
        let mut random = fastrand::Rng::with_seed(seed);
        let burst = self.on_the_air(&mut random);
        let power = burst.iter().map(Complex::norm_sqr).sum::<f32>() / burst.len() as f32;
        let noise_power = power * (RATE / self.mode.baud) as f32 / power_ratio(decibels);
        let silence = vec![Complex::default(); RATE as usize / 2];
        let mut iq = [&silence[..], &burst, &silence].concat();
        for sample in &mut iq {
            let size = (-noise_power * (1.0 - random.f32()).ln()).sqrt();
            *sample = (*sample + Complex::from_polar(size, TAU * random.f32())) / 50.0;
        }
        let step = |(last, next): (&Complex, &Complex)| (next * last.conj()).arg() / TAU;
        match self.channel {
            Channel::Audio => iq.iter().map(|sample| sample.re).collect(),
            Channel::RtlFm => iq.iter().tuple_windows().map(step).collect(),
            Channel::SdrProgram => {
                let taps = low_pass(63, 7500.0 / RATE as f32);
                let filter = |samples: &[Complex]| {
                    samples
                        .iter()
                        .zip(&taps)
                        .map(|(sample, tap)| sample * tap)
                        .sum()
                };
                let filtered: Vec<Complex> = iq.windows(taps.len()).map(filter).collect();
                filtered.iter().tuple_windows().map(step).collect()
            }
            Channel::Iq => interleave(&iq),
        }
    }

    /// The true value of each figure that applies, and how far off it may be. Advice begins further out.
    fn truths(&self) -> Vec<(Figure, f32, f32)> {
        let baud = self.mode.baud as f32;
        let preamble = 1000.0 * PREAMBLE_SYMBOLS / baud;
        let mut truths = vec![
            (Figure::Baud, baud, 0.003 * baud),
            (Figure::TxDelay, preamble, 0.3 * preamble),
        ];
        let is_iq = self.channel == Channel::Iq;
        if let Modulation::Afsk { mark, space } = self.mode.modulation
            && !(is_iq && self.mode.wide_shift().is_some())
        {
            truths.extend([
                (Figure::Mark, mark, 0.012 * mark),
                (Figure::Space, space, 0.012 * space),
            ]);
            truths.extend([(Figure::Twist, 0.0, 2.0), (Figure::Distortion, 0.0, 7.0)]);
        }
        if is_iq {
            truths.push((Figure::Offset, OFFSET, 0.06 * baud + 50.0));
            if !self.mode.is_bpsk() {
                truths.push((Figure::Deviation, self.deviation(), 0.15 * self.deviation()));
            }
        }
        truths
    }

    /// What the inspector says wrongly of a burst, or fails to say of a strong one.
    fn faults(&self, burst: &Burst, is_strong: bool) -> Vec<String> {
        let mut faults = Vec::new();
        for (figure, truth, tolerance) in self.truths() {
            let value = burst.figures.get(figure);
            if value.map_or(is_strong, |value| (value - truth).abs() > tolerance) {
                faults.push(format!("{figure:?} is {value:?}, not {truth}"));
            }
        }
        faults.extend(
            burst
                .figures
                .get(Figure::Hum)
                .map(|hertz| format!("hum at {hertz} Hz")),
        );
        faults
    }
}

/// The frames, each with whether the channel was reported busy during it.
fn frames_of(reports: Vec<Report>) -> Vec<(Heard, bool)> {
    let mut frames = Vec::new();
    let mut changes = Vec::new();
    for report in reports {
        match report {
            Report::Frame(frame) => frames.push(*frame),
            Report::Carrier(time, _) => changes.push(time.as_secs_f64()),
        }
    }
    // A front end that looks ahead reports this many seconds late.
    let was_busy = |frame: &Heard| {
        let mut stretches = changes.iter().tuples();
        stretches.any(|(&busy, &clear)| busy < frame.end + 0.15 && clear > frame.start)
    };
    frames
        .into_iter()
        .map(|frame| (frame.clone(), was_busy(&frame)))
        .collect()
}

#[test]
fn what_any_route_decodes_is_sensed_and_is_measured_truly_or_not_at_all() {
    let kind = |route: &Route| {
        (
            discriminant(&route.front_end),
            discriminant(&route.demodulation),
        )
    };
    let mut unused = HashSet::new();
    for case in cases() {
        unused.extend(
            routes(case.mode, case.signal().channels().0, RATE)
                .iter()
                .map(kind),
        );
    }
    let mut faults = Vec::new();
    for (seed, (case, decibels)) in iproduct!(cases(), LEVELS).enumerate() {
        let samples = case.samples(decibels, seed as u64);
        let mut receiver = case.receiver();
        let mut reports = receiver.report(&samples);
        reports.extend(receiver.report_end());
        let mut inspector = Inspector::new(case.receiver(), false);
        let bursts = [inspector.push(&samples), inspector.finish().0].concat();

        let frames = frames_of(reports);
        let mut found = Vec::new();
        if frames.is_empty() && decibels == STRONG {
            found.push("no frame".to_owned());
        }
        for (frame, was_busy) in frames {
            unused.remove(&kind(&frame.route.unwrap()));
            if !was_busy {
                found.push("the channel was not busy".to_owned());
            }
            match bursts.iter().find(|burst| burst.frames.contains(&frame)) {
                Some(burst) => found.extend(case.faults(burst, decibels == STRONG)),
                None => found.push("the frame is in no burst".to_owned()),
            }
        }
        let name = format!("{}, {:?}, {decibels} dB", case.mode, case.channel);
        faults.extend(found.iter().map(|fault| format!("{name}: {fault}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(unused.is_empty(), "no frame came by {unused:?}");
}
