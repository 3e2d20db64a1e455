//! Every modulation, BPSK's carrier search, and finding the mode.

use std::f64::consts::TAU;

use crate::workdir::{Workdir, floats, frames, json, samples, sattnc};

#[test]
fn every_modem_hears_itself_at_any_speed() {
    let text = frames(3);
    let modems = [
        "afsk",
        "fsk",
        "fsk --no-scramble",
        "bpsk",
        "bpsk --no-scramble",
    ];
    for (modem, baud) in
        itertools::iproduct!(modems, [300, 600, 1200, 2400, 3125, 4800, 9600, 19_200])
    {
        let mode = format!("--modem {modem} --baud {baud}");
        assert_eq!(
            sattnc(&format!("mod {mode} | sattnc demod {mode}"), &text).text(),
            text,
            "{mode}"
        );
    }
}

#[test]
fn auto_names_the_mode_of_each_frame() {
    let work = Workdir::new();
    let text = frames(1);
    let modes = [
        ("afsk", 1200),
        ("fsk", 9600),
        ("bpsk", 1200),
        ("afsk", 300),
        ("fsk", 4800),
        ("bpsk", 9600),
    ];
    for (modem, baud) in modes {
        work.pipe(
            &format!("sattnc mod --modem {modem} --baud {baud} --raw >> all"),
            &text,
        )
        .ok();
    }
    let heard = work
        .run("sattnc demod --modem auto --rate 48000 --to json all")
        .says(0, "hearing 1200 baud BPSK")
        .lines();
    let heard: Vec<_> = heard
        .iter()
        .map(|line| json(line))
        .map(|frame| (frame["modem"].clone(), frame["baud"].clone()))
        .collect();
    assert_eq!(
        heard,
        modes.map(|(modem, baud)| (modem.into(), baud.into()))
    );
}

#[test]
fn auto_is_narrowed_by_what_the_user_knows() {
    let heard = |options: &str| {
        sattnc(
            &format!("mod --baud 3125 | sattnc demod --modem auto {options}"),
            frames(1),
        )
    };
    assert_eq!(heard("--baud 3125").text(), frames(1));
    assert_eq!(heard("--baud 3125 --no-scramble").text(), "");
    heard("--mark 1000").says(2, "--modem afsk");
}

#[test]
fn a_run_that_finds_nothing_suggests_auto() {
    sattnc("mod --modem bpsk | sattnc demod", frames(1)).says(0, "--modem auto");
}

#[test]
fn noise_is_no_frame_in_any_mode() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise = floats((0..20 * 48_000).map(|_| random.f32() - random.f32()));
    assert_eq!(
        sattnc(
            "demod --modem auto --rate 48000 --sample-format f32le",
            noise
        )
        .text(),
        ""
    );
}

#[test]
fn bpsk_is_found_anywhere_from_the_start_of_a_burst_whatever_the_hint() {
    let work = Workdir::new();
    let text = frames(2);
    for carrier in [900, 11_000, 1700, 2300, 20_000] {
        let options = format!("--carrier {carrier} --txdelay 0s --noise 13 --seed {carrier}");
        work.pipe(
            &format!("sattnc mod --modem bpsk {options} --raw >> all"),
            &text,
        )
        .ok();
    }
    for hint in ["", "--carrier 5000"] {
        assert_eq!(
            work.run(&format!(
                "sattnc demod --modem bpsk {hint} --rate 48000 all"
            ))
            .text(),
            text.repeat(5)
        );
    }
}

/// Mixing leaves two signals as strong as each other, and the search must not hop between them.
#[test]
fn bpsk_follows_doppler() {
    let text = frames(10);
    let audio = samples(
        &sattnc(
            "mod --modem bpsk --carrier 12000 --raw --noise 15 --seed 1",
            &text,
        )
        .ok()
        .bytes,
    );
    let mixed = audio.iter().zip(0..).map(|(sample, place)| {
        let time = f64::from(place) / 48_000.0;
        sample * (TAU * (10_500.0 - 50.0 * time) * time).cos() as f32
    });
    assert_eq!(
        sattnc(
            "demod --modem bpsk --rate 48000 --sample-format f32le",
            floats(mixed)
        )
        .text(),
        text
    );
}

/// NRZI makes zeros alternate, so their spectrum is two lines, either of which looks like a carrier.
#[test]
fn unscrambled_bpsk_survives_runs_of_one_byte() {
    let text = ["<0x00>", "<0xff>", "U"]
        .map(|byte| format!("N0CALL>CQ:{}\n", byte.repeat(100)))
        .concat();
    let mode = "--modem bpsk --no-scramble";
    assert_eq!(
        sattnc(
            &format!("mod {mode} --noise 13 --seed 1 | sattnc demod {mode}"),
            &text
        )
        .text(),
        text
    );
}
