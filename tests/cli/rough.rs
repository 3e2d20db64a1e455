//! Guards the receiver against the faults of real stations. Each channel is a little above its threshold,
//! where most frames must be heard, and strong, where all must. tests/yardstick/rough has the full measurement.

use std::f32::consts::TAU;

use crate::sensitivity::{RATE, fm_link, one_pole_low_pass};
use crate::workdir::{floats, frames, samples, sattnc};

const COUNT: usize = 16;
const STRONG: f32 = 25.0;

fn sent(options: &str) -> Vec<f32> {
    samples(
        &sattnc(&format!("mod --raw --gap 50ms {options}"), frames(COUNT))
            .ok()
            .bytes,
    )
}

fn assert_heard(baud: u32, weak: f32, channel: impl Fn(f32) -> Vec<f32>) {
    let text = frames(COUNT);
    let heard = |decibels: f32| {
        sattnc(
            &format!("demod --baud {baud} --rate 48000 --sample-format f32le"),
            floats(channel(decibels)),
        )
        .text()
    };
    assert_eq!(heard(STRONG), text);
    let heard = heard(weak);
    assert!(heard.lines().all(|line| text.contains(line)), "{heard}");
    assert!(heard.lines().count() >= COUNT * 2 / 3, "{heard}");
}

fn with_tone(audio: Vec<f32>, hertz: u32, amplitude: f32) -> Vec<f32> {
    let tone = |n: u64| amplitude * (TAU * (n * u64::from(hertz) % 48_000) as f32 / RATE).sin();
    audio
        .iter()
        .zip(0..)
        .map(|(sample, n)| sample + tone(n))
        .collect()
}

fn assert_afsk_over_fm_heard(transmitter: &str, weak: f32) {
    let audio = sent(&format!("--level 1 --txdelay 120ms {transmitter}"));
    assert_heard(1200, weak, |decibels| {
        fm_link(
            audio.iter().map(|sample| 3000.0 * sample),
            1200.0,
            decibels,
            13_000.0,
        )
    });
}

fn g3ruh_over_fm(decibels: f32) -> Vec<f32> {
    let audio = sent("--level 1 --baud 9600 --txdelay 40ms");
    fm_link(
        audio.iter().map(|sample| 4200.0 * sample),
        9600.0,
        decibels,
        16_000.0,
    )
}

#[test]
fn a_whine_12_db_above_the_signal() {
    assert_heard(1200, 7.0, |decibels| {
        with_tone(
            sent(&format!(
                "--level 0.05 --txdelay 120ms --noise {decibels} --seed 1"
            )),
            3100,
            0.2,
        )
    });
}

#[test]
fn a_slow_transmitter_with_wide_tones() {
    assert_afsk_over_fm_heard("--baud 1130 --mark 1245 --space 2375", 17.0);
}

#[test]
fn a_clock_that_is_seven_percent_off() {
    assert_afsk_over_fm_heard("--baud 1116 --mark 1116 --space 2046", 15.0);
    assert_afsk_over_fm_heard("--baud 1284 --mark 1284 --space 2354", 15.0);
}

#[test]
fn a_space_tone_of_2400_hz() {
    assert_afsk_over_fm_heard("--space 2400", 17.0);
}

#[test]
fn ssb_200_hz_off_tune() {
    for tones in ["--mark 1400 --space 1600", "--mark 1690 --space 1890"] {
        assert_heard(300, 6.5, |decibels| {
            sent(&format!("--baud 300 {tones} --noise {decibels} --seed 1"))
        });
    }
}

#[test]
fn de_emphasis_at_9600_baud() {
    assert_heard(9600, 9.0, |decibels| {
        one_pole_low_pass(&g3ruh_over_fm(decibels), 1850.0)
    });
}

#[test]
fn hum_at_9600_baud() {
    assert_heard(9600, 9.0, |decibels| {
        with_tone(g3ruh_over_fm(decibels), 50, 0.3)
    });
}

#[test]
fn fsk_and_bpsk_that_are_up_to_seven_percent_off() {
    for (modem, baud) in itertools::iproduct!(["fsk", "bpsk"], [4464, 4650, 4950, 5136]) {
        // The receive filter is too narrow for FSK that is so fast, as the manual says.
        let noise = if (modem, baud) == ("fsk", 5136) {
            18
        } else {
            14
        };
        let script = format!(
            "mod --modem {modem} --baud {baud} --txdelay 80ms --gap 50ms --noise {noise} --seed 1 \
             | sattnc demod --modem {modem} --baud 4800"
        );
        assert_eq!(sattnc(&script, frames(100)).text(), frames(100), "{script}");
    }
}
