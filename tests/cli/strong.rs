//! A strong frame is never lost, and has its right frequency.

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
    for place in ["0", "all"] {
        let listening = format!("--framing reaktor --offset {place}");
        let heard = offsets_heard("--framing reaktor", "--noise 15", "48k", &listening);
        assert_eq!(heard.len(), COUNT, "{place}");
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

/// Twenty frames in hex, each with its number and then these bytes.
fn frames_with(before: &str, after: &str) -> String {
    (0..COUNT)
        .map(|number| format!("{before}{number:02x}{after}\n"))
        .collect()
}

#[test]
fn long_runs_of_one_level_need_no_whitening() {
    let frames = [
        frames_with("", &"ff".repeat(254)),
        frames_with("c35a", &("00".repeat(120) + &"ff".repeat(120))),
    ]
    .concat();
    for (sending, listening) in [
        ("--raw -r 48000", "-r 48010"),
        ("--iq --offset 10k", "--iq --offset 8k"),
        ("--iq --offset 10k", "--iq --offset all"),
    ] {
        let script = format!(
            "sattnc mod --framing binar2 {sending} --noise 25 --seed 1 |
            sattnc demod --framing binar2 {listening} --to json"
        );
        let lines = Workdir::new().pipe(&script, &frames).lines();
        assert_eq!(lines.len(), 2 * COUNT, "{listening}");
        for frame in lines.iter().map(|line| json(line)) {
            let offset = frame["offset"].as_f64().unwrap_or(OFFSET);
            assert!((offset - OFFSET).abs() < 300.0, "{frame}");
            assert!(frame["snr"].as_f64().unwrap() > 10.0, "{frame}");
        }
    }
}

#[test]
fn a_run_may_come_before_the_length() {
    let frames = frames_with(&("00".repeat(16) + "3200"), &"00".repeat(45));
    let script = "sattnc mod --framing spino | sattnc demod --framing spino --to hex";
    assert_eq!(Workdir::new().pipe(script, &frames).lines().len(), COUNT);
}

#[test]
fn afsk_at_2400_baud_keeps_time_through_repeated_bytes() {
    let frames = frames_with("86a240404040e09c60868298986103f03c", &"ff".repeat(200));
    let script = "sattnc mod --baud 2400 | sattnc demod --baud 2400 --to hex";
    assert_eq!(Workdir::new().pipe(script, &frames).lines().len(), COUNT);
}

/// Sends frames with so many bytes of text, and returns those that are heard.
fn heard(count: usize, bytes: usize, sending: &str, listening: &str) -> Vec<serde_json::Value> {
    let frames: String = (1..=count)
        .map(|number| format!("N0CALL>CQ:{number:0bytes$}\n"))
        .collect();
    let script = format!("sattnc mod {sending} --seed 1 | sattnc demod {listening} --to json");
    let lines = Workdir::new().pipe(&script, &frames).lines();
    lines.iter().map(|line| json(line)).collect()
}

#[test]
fn a_band_gives_long_frames_in_a_rare_mode() {
    let sending = "--baud 300 --iq --offset 5k --noise 25";
    assert_eq!(
        heard(3, 200, sending, "--iq --modem auto --offset all").len(),
        3
    );
}

#[test]
fn a_long_frame_may_drift_out_of_its_channel() {
    let sending = "--iq --offset 5k --drift=-150 --noise 25";
    assert_eq!(heard(4, 2000, sending, "--iq --offset all").len(), 4);
}

#[test]
fn a_channel_at_the_edge_of_the_band_gives_no_copy() {
    for mode in ["", "--modem bpsk", "--framing il2p"] {
        let sending = format!("{mode} --iq --offset 13k");
        assert_eq!(
            heard(5, 50, &sending, "--iq --modem auto --offset all").len(),
            5,
            "{mode}"
        );
    }
}

#[test]
fn bpsk_that_the_afsk_receiver_can_read_is_called_bpsk() {
    let sending = "--framing il2p --modem bpsk --baud 1200 --noise 30";
    let frames = heard(COUNT, 20, sending, "--modem auto");
    assert_eq!(frames.len(), COUNT);
    assert!(frames.iter().all(|frame| frame["modem"] == "bpsk"));
}
