//! Guards the receiver's thresholds with no peer. Each level is about half a decibel above the point at which half of
//! the frames are heard, so a loss of that much fails. tests/yardstick has the full measurement.

use std::collections::HashSet;
use std::f32::consts::TAU;

use num_complex::Complex32;

use crate::workdir::{floats, frames, json, samples, sattnc};

const COUNT: usize = 60;
pub const RATE: f32 = 48_000.0;

fn assert_half_heard(channel: &str, heard: Vec<String>) {
    let text = frames(COUNT);
    let sent: HashSet<&str> = text.lines().collect();
    assert!(
        heard.iter().all(|line| sent.contains(line.as_str())),
        "{channel}: a wrong frame"
    );
    assert!(
        heard.len() >= COUNT / 2,
        "{channel}: {} of {COUNT}",
        heard.len()
    );
}

/// An FM transmitter, noise, an IF filter and a discriminator. `hertz` is the carrier's frequency at each sample.
pub fn fm_link(
    hertz: impl Iterator<Item = f32>,
    baud: f32,
    decibels: f32,
    bandwidth: f32,
) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    let power = RATE / baud / 10f32.powf(decibels / 10.0);
    let mut phase = 0.0;
    let noisy = |hertz: f32| {
        phase = (phase + TAU * hertz / RATE) % TAU;
        Complex32::cis(phase)
            + Complex32::from_polar(
                (-power * (1.0 - random.f32()).ln()).sqrt(),
                TAU * random.f32(),
            )
    };
    let carrier: Vec<Complex32> = hertz.map(noisy).collect();
    let times = (0..32).map(|tap| tap as f32 - 15.5);
    let taps: Vec<f32> = times
        .map(|t| (TAU * bandwidth / 2.0 / RATE * t).sin() / t * (TAU * t / 66.0).cos().powi(2))
        .collect();
    let filtered: Vec<Complex32> = carrier
        .windows(32)
        .map(|window| window.iter().zip(&taps).map(|(z, tap)| z * tap).sum())
        .collect();
    filtered
        .windows(2)
        .map(|pair| (pair[1] * pair[0].conj()).arg())
        .collect()
}

pub fn one_pole_low_pass(audio: &[f32], corner: f32) -> Vec<f32> {
    let mut state = 0.0;
    audio
        .iter()
        .map(|sample| {
            state += (sample - state) * TAU * corner / RATE;
            state
        })
        .collect()
}

fn sent(baud: u32) -> Vec<f32> {
    samples(
        &sattnc(
            &format!(
                "mod --raw --level 1 --baud {baud} --txdelay {}ms --gap 0s",
                150_000 / baud + 20
            ),
            frames(COUNT),
        )
        .ok()
        .bytes,
    )
}

fn heard(baud: u32, audio: impl IntoIterator<Item = f32>) -> Vec<String> {
    sattnc(
        &format!("demod --baud {baud} --rate 48000 --sample-format f32le"),
        floats(audio),
    )
    .lines()
}

#[test]
fn white_noise() {
    for (baud, decibels) in [(300, 5.5), (1200, 6.4)] {
        let script = format!(
            "mod --baud {baud} --rate 12000 --noise {decibels} --seed 1 | sattnc demod --baud {baud}"
        );
        assert_half_heard(&script, sattnc(&script, frames(COUNT)).lines());
    }
}

#[test]
fn afsk_over_fm() {
    let flat = fm_link(
        sent(1200).iter().map(|sample| 3000.0 * sample),
        1200.0,
        14.6,
        13_000.0,
    );
    assert_half_heard(
        "de-emphasised",
        heard(1200, one_pole_low_pass(&flat, 300.0)),
    );
    assert_half_heard("flat", heard(1200, flat));
}

#[test]
fn g3ruh_over_mistuned_fm() {
    let flat = fm_link(
        sent(9600).iter().map(|sample| 4500.0 * sample + 1500.0),
        9600.0,
        7.5,
        16_000.0,
    );
    assert_half_heard(
        "coupled",
        heard(
            9600,
            flat.iter()
                .zip(one_pole_low_pass(&flat, 30.0))
                .map(|(all, low)| all - low),
        ),
    );
    assert_half_heard("flat", heard(9600, flat));
}

#[test]
fn repairs_are_marked_and_can_be_turned_off() {
    let wav = sattnc("mod --rate 12000 --noise 6 --seed 1", frames(COUNT))
        .ok()
        .bytes;
    let (repaired, plain): (Vec<_>, Vec<_>) = sattnc("demod --to json", &wav)
        .lines()
        .into_iter()
        .partition(|line| json(line)["repaired"] == true);
    assert!(repaired.len() >= 5, "{}", repaired.len());
    assert_eq!(sattnc("demod --to json --no-repair", &wav).lines(), plain);
}

#[test]
fn noise_gives_no_frame() {
    let hiss = fm_link(
        std::iter::repeat_n(0.0, 60 * 48_000),
        9600.0,
        -60.0,
        16_000.0,
    );
    for baud in [300, 1200, 9600] {
        assert_eq!(heard(baud, hiss.iter().copied()), [""; 0]);
    }
}
