//! `mod --iq`, and sweeps of noise.

use num_complex::Complex32;

use crate::peers::atest;
use crate::workdir::{Workdir, frames, json, samples, sattnc};

fn iq(options: &str, input: &str) -> Vec<Complex32> {
    let bytes = sattnc(&format!("mod --iq --sample-format cf32 {options}"), input)
        .ok()
        .bytes;
    let parts: Vec<f32> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&part| f32::from_le_bytes(part))
        .collect();
    parts
        .chunks(2)
        .map(|pair| Complex32::new(pair[0], pair[1]))
        .collect()
}

#[test]
fn every_kind_of_file_and_of_mode_is_heard_again() {
    let text = frames(2);
    for (name, mode, for_both) in [
        ("a_240k.cs8", "", "--offset 50k"),
        ("a_250k.cu8", "--baud 9600", "--offset=-30k"),
        (
            "a_1024k.cs16",
            "--baud 4800 --framing ax100-asm",
            "--offset 200k",
        ),
        ("a_96k.cf32", "--modem bpsk --baud 9600", ""),
        ("a.wav", "--baud 300", "--iq"),
        ("a.sigmf-data", "--modem gmsk --baud 57600", ""),
        ("a.sigmf-meta", "--modem bpsk --baud 1200", ""),
    ] {
        let script = format!(
            "sattnc mod {mode} {for_both} -o {name}; sattnc demod {mode} {for_both} {name}"
        );
        assert_eq!(Workdir::new().pipe(&script, &text).text(), text, "{name}");
    }
}

#[test]
fn the_deviation_the_offset_and_the_drift_are_as_given() {
    let hertz =
        |pair: &[Complex32]| (pair[1] * pair[0].conj()).arg() * 96_000.0 / std::f32::consts::TAU;
    let tone = iq(
        "--rate 96k --baud 9600 --tone mark --for 2s --deviation 4k --offset=-20k --drift 100",
        "",
    );
    assert_eq!(tone.len(), 192_000);
    for (sample, expected) in [(48_000, -15_950.0), (144_000, -15_850.0)] {
        let mean = tone[sample..][..961].windows(2).map(hertz).sum::<f32>() / 960.0;
        assert!((mean - expected).abs() < 20.0, "{mean}");
        assert!((tone[sample].norm() - 0.5).abs() < 1e-3);
    }
}

#[test]
fn the_images_of_the_interpolation_are_60_db_down() {
    const LENGTH: usize = 1 << 18;
    for mode in ["--baud 57600", "--baud 1200", "--modem bpsk --baud 38400"] {
        let signal = iq(
            &format!("--rate 8M --gap 0s --txdelay 40ms {mode}"),
            "A>B:x\n",
        );
        let window = |n: usize| {
            (std::f32::consts::PI * n as f32 / LENGTH as f32)
                .sin()
                .powi(4)
        };
        let mut bins: Vec<Complex32> = (0..LENGTH).map(|n| signal[n] * window(n)).collect();
        rustfft::FftPlanner::new()
            .plan_fft_forward(LENGTH)
            .process(&mut bins);
        let power = |bins: &[Complex32]| bins.iter().map(Complex32::norm_sqr).sum::<f32>();
        // All that is more than 500 kHz from the carrier.
        let far = power(&bins[LENGTH / 16..LENGTH * 15 / 16]) / power(&bins);
        assert!(far < 1e-6, "{mode}: {far:e}");
    }
}

#[test]
fn options_that_cannot_be_kept_are_refused() {
    for (options, cause) in [
        ("--offset 10k", "need --iq"),
        (
            "--iq --rate 48k --offset 22k",
            "needs 54400 samples a second",
        ),
        ("--iq --rate 21M", "20000000"),
        ("--iq --modem bpsk --deviation 3k", "no deviation"),
        ("--iq --sample-format s24", "cs8, cu8, cs16 or cf32"),
        ("--sample-format cu8 -o a.cs8", "does not agree"),
        ("--rate 2M -o a_250k.cs8", "does not agree"),
        ("--noise 14..4", "lower level first"),
    ] {
        sattnc(&format!("mod {options}"), "A>B:x\n").says(2, cause);
    }
    sattnc("mod --iq --rate 48k --drift 50k", "A>B:x\n").says(1, "out of the band");
}

#[test]
fn the_noise_in_iq_has_its_eb_n0() {
    let tone = iq(
        "--rate 96k --baud 9600 --tone mark --deviation 0.001 --noise 10 --seed 1",
        "",
    );
    let mean = tone.iter().sum::<Complex32>() / tone.len() as f32;
    let noise = tone
        .iter()
        .map(|sample| (sample - mean).norm_sqr())
        .sum::<f32>()
        / tone.len() as f32;
    let decibels = 10.0 * (mean.norm_sqr() / noise * 10.0).log10();
    assert!((decibels - 10.0).abs() < 0.1, "{decibels}");
}

#[test]
fn a_sweep_keeps_the_level_of_the_signal_and_stays_under_the_peak() {
    let work = Workdir::new();
    let script = "sattnc mod --noise 14..20:3 --level 25% --seed 1 --log sent.jsonl --raw -o a.raw
        sattnc demod --rate 48k --to json a.raw";
    let heard = work.pipe(script, frames(2)).objects();
    let log = String::from_utf8(work.read("sent.jsonl")).unwrap();
    assert_eq!(heard.len(), 6);
    for ((heard, sent), noise) in heard
        .iter()
        .zip(log.lines().map(json))
        .zip([14.0, 14.0, 17.0, 17.0, 20.0, 20.0])
    {
        let apart = |a: &serde_json::Value, b: f64| (a.as_f64().unwrap() - b).abs();
        assert_eq!(
            (&sent["hex"], &sent["noise"]),
            (&heard["hex"], &noise.into())
        );
        assert!(apart(&heard["time"], sent["time"].as_f64().unwrap()) < 0.01);
        assert!(apart(&heard["level"], -23.7) < 0.6, "{heard}");
    }
    let peak = samples(&work.read("a.raw")).into_iter().fold(0.0, f32::max);
    assert!((0.2..0.26).contains(&peak), "{peak}");
}

#[test]
#[ignore = "needs rtl-sdr, direwolf, sox and a C compiler"]
fn dire_wolf_hears_the_iq_behind_the_real_rtl_fm() {
    let text = frames(5);
    for baud in [1200, 9600] {
        let work = crate::sdr::with_a_stick("");
        // rtl_fm samples 21 times as fast as it writes, and tunes a quarter of that rate above the signal.
        let script = format!(
            "sattnc mod --baud {baud} --rate 1008k --offset=-252k --drift 50 --gap 0.5s -o stick.cu8
            DONGLE=stick.cu8 LD_PRELOAD=./dongle.so rtl_fm -f 145.825M -s 48k > audio || true
            sox -t raw -r 48k -e signed -b 16 audio a.wav"
        );
        work.pipe(&script, &text).ok();
        assert_eq!(
            atest(&work, &format!("-B {baud} a.wav")),
            Vec::from_iter(text.lines()),
            "{baud}"
        );
    }
}

#[test]
fn what_the_output_cannot_hold_is_refused() {
    let work = Workdir::new();
    work.pipe("sattnc mod --iq -o a.wav", "[57600bd] A>B:hello\n")
        .says(1, "raise --rate");
    work.pipe("sattnc mod --raw -o a.cs8", "A>B:hello\n")
        .says(2, "--raw does not agree");
}
