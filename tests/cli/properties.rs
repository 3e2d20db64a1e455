//! Any frame survives every format and the modem.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sattnc::{Mode, Receiver, Transmitter};

use crate::workdir::{Workdir, hex, sattnc};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    }
}

fn any_frame() -> impl Strategy<Value = Vec<u8>> {
    let address = ("[A-Z0-9]{1,6}", any::<u8>()).prop_map(|(call, last)| {
        format!("{call:6}")
            .bytes()
            .map(|c| c << 1)
            .chain([last & !1])
            .collect::<Vec<u8>>()
    });
    let control = prop_oneof![Just(vec![3, 0xf0]), vec(any::<u8>(), 1..=2)];
    let awkward = prop::sample::select(vec![
        &b"\0"[..],
        b"\r",
        b"\n",
        b"~~~~",
        b"\xc0\xdb",
        b"\xff\xff",
        b"<0x41>",
        b" ",
        "é".as_bytes(),
        b"\x1b[0m",
    ]);
    let info = vec(
        prop_oneof![awkward.prop_map(<[u8]>::to_vec), vec(any::<u8>(), 0..8)],
        0..20,
    );
    (vec(address, 2..=10), control, info).prop_map(|(mut addresses, control, info)| {
        addresses.last_mut().unwrap()[6] |= 1;
        [addresses.concat(), control, info.concat()].concat()
    })
}

fn hex_lines(frames: &[Vec<u8>]) -> String {
    frames.iter().map(|frame| hex(frame) + "\n").collect()
}

/// The frame with the bits that text drops from a plain UI frame set as text sets them.
fn as_text_keeps_it(mut frame: Vec<u8>) -> Vec<u8> {
    let end = frame.iter().position(|byte| byte & 1 == 1).unwrap();
    if frame[end + 1..].starts_with(&[3, 0xf0]) {
        for at in (6..=end).step_by(7) {
            frame[at] |= 0x60;
        }
        frame[6] |= 0x80;
        frame[13] &= 0x7f;
    }
    frame
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_format_at_any_read_size(frames in vec(any_frame(), 1..40), size in 1..200usize) {
        for format in ["text", "json", "hex", "kiss"] {
            let script = format!(
                "sattnc convert --to {format} | dd bs={size} 2>/dev/null | sattnc convert \
                 --strict --to hex");
            let kept = |frame: &Vec<u8>| if format == "text" { as_text_keeps_it(frame.clone()) } else { frame.clone() };
            let expected = hex_lines(&frames.iter().map(kept).collect::<Vec<_>>());
            prop_assert_eq!(Workdir::new().pipe(&script, hex_lines(&frames)).text(), expected);
        }
    }

    #[test]
    fn mod_then_demod(
        frames in vec(any_frame(), 1..6),
        baud in prop::sample::select(vec![300, 1200, 4800, 9600]),
        size in 99..9999usize,
    ) {
        let script = format!(
            "mod --baud {baud} --rate 22050 | dd bs={size} 2>/dev/null | sattnc demod --baud \
             {baud} --to hex");
        prop_assert_eq!(sattnc(&script, hex_lines(&frames)).text(), hex_lines(&frames));
    }

    #[test]
    fn the_receiver_does_not_notice_how_audio_is_cut(
        frame in any_frame(),
        baud in prop::sample::select(vec![1200, 9600]),
        size in 1..3000usize,
    ) {
        let mut random = fastrand::Rng::with_seed(1);
        let burst = Transmitter::new(Mode::usual(baud), 48_000).unwrap().burst(&[frame]);
        let audio: Vec<f32> = burst.map(|sample| sample + (random.f32() - 0.5) * 24.0 / (baud as f32).sqrt()).collect();
        let hear = |size: usize| {
            let mut receiver = Receiver::new(Mode::usual(baud), 48_000).unwrap();
            let early: Vec<_> = audio.chunks(size).flat_map(|piece| receiver.push(piece)).collect();
            [early, receiver.finish()].concat()
        };
        prop_assert_eq!(hear(size).len(), 1);
        prop_assert_eq!(hear(size), hear(audio.len()));
    }
}
