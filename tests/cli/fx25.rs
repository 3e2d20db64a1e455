//! FX.25, whole and damaged.

use crate::peers::atest;
use crate::workdir::{Workdir, frames, json, sattnc};

/// Inverts 12 symbols in the middle of a WAV of one FSK burst, or silences them in AFSK.
fn damage(work: &Workdir, baud: usize) {
    let mut wav = work.read("a.wav");
    let loud = |sample: &[u8; 2]| *sample != [0, 0];
    let samples = wav[44..].as_chunks_mut::<2>().0;
    let middle = samples
        .iter()
        .position(loud)
        .unwrap()
        .midpoint(samples.iter().rposition(loud).unwrap());
    for sample in &mut samples[middle..][..12 * 48_000 / baud] {
        *sample = if baud > 2400 {
            sample.map(|byte| !byte)
        } else {
            [0, 0]
        };
    }
    work.write("a.wav", wav);
}

fn long_frame() -> String {
    format!(
        "N0CALL>CQ:{}\n",
        "forward error correction ".repeat(6).trim()
    )
}

#[test]
fn a_whole_block_gives_its_frame_once() {
    let text = frames(4);
    for (mode, check) in
        itertools::iproduct!(["--baud 1200", "--baud 9600", "--modem bpsk"], [16, 32, 64])
    {
        assert_eq!(
            sattnc(
                &format!("mod {mode} --fx25 {check} | sattnc demod {mode}"),
                &text
            )
            .text(),
            text,
            "{mode}"
        );
    }
}

#[test]
fn a_damaged_block_is_corrected_where_a_plain_frame_is_lost() {
    for baud in [1200, 9600] {
        let heard = |options: &str| {
            let work = Workdir::new();
            work.pipe(
                &format!("sattnc mod --baud {baud} --txdelay 20ms {options} -o a.wav"),
                long_frame(),
            )
            .ok();
            damage(&work, baud);
            work.run(&format!(
                "sattnc demod --baud {baud} --no-repair --to json a.wav"
            ))
            .lines()
        };
        assert_eq!(heard("").len(), 0);
        let [line] = &heard("--fx25 16")[..] else {
            panic!("not one frame at {baud}")
        };
        assert!(json(line)["fx25"].as_u64() > Some(0), "{line}");
    }
}

#[test]
fn the_smallest_block_that_fits_is_sent() {
    let symbols = |info: usize| {
        let line = format!("N0CALL>CQ:{}\n", "a".repeat(info));
        sattnc("mod --fx25 16 --raw", line).ok().bytes.len() / 2 / 40
    };
    assert_eq!(
        [30, 90, 200].map(|info| (symbols(info) - symbols(1)) / 8),
        [64 - 32, 128 - 32, 239 - 32]
    );
}

#[test]
fn a_frame_that_no_block_holds_is_reported_and_loses_no_other() {
    let text = frames(1);
    let run = sattnc(
        "mod --fx25 64 | sattnc demod",
        format!("N0CALL>CQ:{}\n{text}", "a".repeat(200)),
    );
    assert!(
        run.err.contains("FX.25") && run.out().ends_with(&text),
        "{}",
        run.err
    );
}

#[test]
#[ignore = "needs direwolf"]
fn dire_wolf_agrees_both_ways() {
    let work = Workdir::new();
    let text = long_frame();
    for (baud, check, is_damaged) in itertools::iproduct!([1200, 9600], [16, 32, 64], [false, true])
    {
        let send = |script: String| {
            work.write("in", text.trim()).run(&script).ok();
            if is_damaged {
                damage(&work, baud);
            }
        };
        send(format!(
            "sattnc mod --baud {baud} --txdelay 30ms --fx25 {check} -o a.wav in"
        ));
        assert_eq!(
            atest(&work, &format!("-B {baud} a.wav")),
            [text.trim()],
            "{baud} {check} {is_damaged}"
        );
        send(format!(
            "gen_packets -B {baud} -X {check} -r 48000 -o a.wav in"
        ));
        assert_eq!(
            work.run(&format!("sattnc demod --baud {baud} a.wav"))
                .text(),
            text,
            "{baud} {check} {is_damaged}"
        );
    }
}
