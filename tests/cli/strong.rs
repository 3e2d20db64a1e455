//! A strong frame in I/Q is never lost, and has its right frequency.

use crate::workdir::{Workdir, json};

const COUNT: usize = 20;
const OFFSET: f64 = 10_000.0;

/// Sends frames in a mode, and returns the offset of each that is heard.
fn offsets_heard(mode: &str, sending: &str, rate: &str, listening: &str) -> Vec<f64> {
    let text = "frame {count} of the test, with some more text to make it longer";
    let script = format!(
        "sattnc beacon --call N0CALL --count {COUNT} '{text}' |
            sattnc mod {mode} {sending} --seed 1 -o air_{rate}sps.cs16
        sattnc demod --strict {listening} --to json air_{rate}sps.cs16"
    );
    let lines = Workdir::new().run(&script).lines();
    let offset = |line: &String| json(line)["offset"].as_f64().unwrap();
    lines.iter().map(offset).collect()
}

fn assert_all_heard(mode: &str, sending: &str, rate: &str, tolerance: f64) {
    for place in ["8k", "all"] {
        let sending = format!("{sending} --offset {OFFSET}");
        let offsets = offsets_heard(mode, &sending, rate, &format!("{mode} --offset {place}"));
        let case = format!("{mode} {sending} at {place}: {offsets:?}");
        assert_eq!(offsets.len(), COUNT, "{case}");
        let is_right = |offset: &f64| (offset - OFFSET).abs() < tolerance;
        assert!(offsets.iter().all(is_right), "{case}");
    }
}

#[test]
fn a_long_preamble_of_alternating_bits_is_no_row_of_carriers() {
    for framing in ["reaktor", "usp"] {
        assert_all_heard(&format!("--framing {framing}"), "--noise 25", "250k", 200.0);
    }
}

#[test]
fn a_short_preamble_is_enough_at_a_low_speed() {
    let sending = "--txdelay 50ms --gap 300ms --noise 14";
    assert_all_heard("--modem fsk --baud 1200", sending, "100k", 100.0);
}

#[test]
fn a_short_preamble_is_enough_after_the_filter_has_jumped() {
    let sending = "--txdelay 13ms --gap 300ms --noise 14";
    assert_all_heard("--framing reaktor --baud 2400", sending, "100k", 100.0);
}

#[test]
fn a_very_strong_slow_signal_is_no_carrier() {
    let sending = "--noise 40";
    assert_all_heard("--framing ax100-asm --baud 1200", sending, "250k", 100.0);
}

#[test]
fn a_filter_on_one_side_of_a_wide_signal_does_not_give_its_frequency() {
    let sending = "--deviation 4.8k --noise 35";
    assert_all_heard("--framing ax100-asm --baud 4800", sending, "250k", 1000.0);
}

#[test]
fn a_preamble_at_exactly_0_hz_is_no_spike() {
    for (place, least) in [("0", COUNT), ("all", COUNT - 1)] {
        let listening = format!("--framing reaktor --offset {place}");
        let heard = offsets_heard("--framing reaktor", "--noise 15", "48k", &listening);
        assert!(heard.len() >= least, "{place}: {heard:?}");
    }
}

#[test]
fn hades_is_sent_with_its_own_shift() {
    let packet = "ab1bcccea696762e6116c6e9c9bf35";
    let script = "sattnc mod --framing hades --iq --offset 3k --noise 30 --seed 1 |
        sattnc demod --framing hades --iq --offset all --to hex";
    assert_eq!(Workdir::new().pipe(script, packet).lines(), [packet]);
}

#[test]
fn lora_packets_may_follow_with_no_pause_or_fill_the_band() {
    for (sending, rate, listening) in [
        ("250k --gap 0 --noise 15", "1M", "--modem lora"),
        ("125k --noise 15", "125k", "--modem lora --offset all"),
        ("500k --noise 20", "1M", "--modem auto --offset all"),
    ] {
        let mode = "--spreading-factor 7 --bandwidth";
        let heard = offsets_heard(mode, sending, rate, listening);
        assert_eq!(heard.len(), COUNT, "{sending}");
    }
}
