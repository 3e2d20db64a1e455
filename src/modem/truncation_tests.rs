//! A property of every framing in `FAMILIES`: a transmission that is cut off gives its own frame, or no frame.
//!
//! A code's weak spot is input that is not random. For example, all zeros is a codeword of every linear code.

use std::f32::consts::TAU;
use std::time::Duration;

use itertools::{Itertools, iproduct};

use super::bits::Bits;
use super::demod::SoftSymbols;
use super::fec::Convolutional;
use super::framing::{FAMILIES, Finding, Framing, FramingOptions};
use super::{Mode, Modulation, Receiver, Transmitter};

const RATE: u32 = 48_000;
/// The start of each test frame, so that the framings that expect AX.25 take it.
const ADDRESSES: &[u8] = b"\x86\xa2\x40\x40\x40\x40\xe0\x9c\x60\x86\x82\x98\x98\x61\x03\xf0";
/// A framing is tested with each of these lengths that it can carry.
const LENGTHS: [usize; 8] = [16, 17, 40, 64, 128, 223, 446, 600];
/// If that is none, it is tested with one of these.
const ODD_LENGTHS: [usize; 5] = [24, 29, 35, 46, 126];

/// What follows the cut.
#[derive(Debug, Clone, Copy)]
enum Tail {
    EndOfInput,
    Silence,
    High,
    Low,
    /// An unmodulated transmitter: a tone, or a preamble's alternating symbols.
    Idle,
    Noise,
}

impl Tail {
    const ALL: [Self; 6] = [
        Self::EndOfInput,
        Self::Silence,
        Self::High,
        Self::Low,
        Self::Idle,
        Self::Noise,
    ];

    /// `idle_cycles` is the frequency of the idle signal, in cycles for each value.
    fn values(self, count: usize, idle_cycles: f32, random: &mut fastrand::Rng) -> Vec<f32> {
        let value = |index: usize| match self {
            Self::EndOfInput => None,
            Self::Silence => Some(0.0),
            Self::High => Some(1.0),
            Self::Low => Some(-1.0),
            Self::Idle => Some((TAU * (idle_cycles * index as f32).fract()).cos()),
            Self::Noise => Some((0..3).map(|_| 2.0 * random.f32() - 1.0).sum()),
        };
        (0..count).map_while(value).collect()
    }
}

/// The options that change what some framing sends. A framing ignores those that are not its own.
fn variants() -> Vec<FramingOptions> {
    let usual = FramingOptions::default();
    let mut variants = vec![usual];
    variants.push(FramingOptions {
        has_crc: Some(false),
        ..usual
    });
    variants.push(FramingOptions {
        fx25: Some(16),
        ..usual
    });
    let inner_codes = [None, Some(Convolutional::CCSDS)];
    for (is_unrandomised, is_precoded, convolutional, depth) in
        iproduct!([false, true], [false, true], inner_codes, [1, 2])
    {
        variants.push(FramingOptions {
            is_unrandomised,
            is_precoded,
            convolutional,
            interleave: Some(depth),
            frame_size: (depth > 1).then_some(223 * depth),
            ..usual
        });
    }
    variants
}

/// Each framing in each of its variants, with frames of several lengths. No two cases send the same symbols.
fn cases() -> Vec<(Mode, Vec<u8>)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut longest = ADDRESSES.to_vec();
    longest.resize_with(LENGTHS[LENGTHS.len() - 1], || random.u8(..));

    let mut cases = Vec::new();
    for kind in FAMILIES.iter().copied() {
        let mut seen = Vec::new();
        for (options, length) in iproduct!(variants(), [&LENGTHS[..], &ODD_LENGTHS].concat()) {
            // Only CCSDS is told the size of its frames.
            if options.frame_size.is_some() && kind.name != "ccsds"
                || !seen.is_empty() && ODD_LENGTHS.contains(&length)
            {
                continue;
            }
            let mode = Mode::of(kind.usual(9600), Framing { kind, options });
            let frame = mode.codecs()[0].fitted(&longest[..length]);
            if let Some(levels) = levels_of(&mode, &frame)
                && !seen.contains(&levels)
            {
                seen.push(levels);
                cases.push((mode, frame));
            }
        }
        assert!(!seen.is_empty(), "add a length that {kind:?} can carry");
    }
    cases
}

/// The preamble and the frame as ±1 on the air. `None` if the framing cannot carry the frame.
fn levels_of(mode: &Mode, frame: &[u8]) -> Option<Vec<f32>> {
    let codec = mode.codecs().swap_remove(0);
    let mut bits = Bits::default();
    bits.push_bytes(&[codec.idle(); 8]);
    bits.append(&codec.encode(frame).ok()?.bits);
    let levels = codec.line_code().encode(&bits);
    Some(levels.to_values())
}

/// All the frames that a mode's codecs find in these levels, repaired ones included.
fn frames_in(mode: &Mode, levels: &[f32]) -> Vec<Vec<u8>> {
    let levels = SoftSymbols::of_values(levels);
    let mut frames = Vec::new();
    for codec in mode.codecs() {
        let symbols = levels.decoded(codec.line_code());
        for finding in codec.decode(&symbols, &|_| false) {
            let decoded = match finding {
                Finding::Frame(decoded) => Some(decoded),
                Finding::Damaged(range) => codec.repair(&symbols, &range),
                _ => None,
            };
            frames.extend(decoded.map(|decoded| decoded.bytes));
        }
    }
    frames
}

#[test]
fn cut_symbols_give_no_other_frame() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut failures = Vec::new();
    for (mode, frame) in cases() {
        let whole = levels_of(&mode, &frame).unwrap();
        // Headers and the last check bytes are cut most densely.
        let cuts = (64..256).step_by(3).chain((0..30).flat_map(|_| {
            let near_end = whole.len() - random.usize(..100);
            [random.usize(64..whole.len()), near_end]
        }));
        let cuts = cuts.filter(|&cut| cut <= whole.len()).collect_vec();
        for (cut, tail) in iproduct!(cuts, Tail::ALL) {
            let mut levels = whole[..cut].to_vec();
            levels.extend(tail.values(whole.len() - cut + 2500, 0.5, &mut random));
            if frames_in(&mode, &levels).iter().any(|got| *got != frame) {
                let options = mode.framing.options;
                let length = frame.len();
                failures.push(format!(
                    "{mode} {options:?}: {length} bytes, {cut}, {tail:?}"
                ));
            }
        }
        let mut levels = whole;
        levels.extend(Tail::Idle.values(8000, 0.5, &mut random));
        if !mode.framing.is_ax25() {
            assert_eq!(frames_in(&mode, &levels), [frame], "{mode}, not cut");
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn cut_audio_gives_no_other_frame() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut failures = Vec::new();
    for (mode, frame) in cases() {
        // Each variant is also sent with the modem that its framing most commonly has.
        let common = Mode::common_for(mode.framing.kind).into_iter().take(1);
        let common = common.map(|common| common.with_framing(mode.framing));
        for (mode, tail) in iproduct!(common.chain([mode]).dedup(), Tail::ALL) {
            let transmitter = Transmitter::new(mode, RATE).unwrap();
            let burst = transmitter
                .with_txdelay(Duration::from_millis(60))
                .burst(&[&frame]);
            let mut audio = burst.collect_vec();
            let preamble = RATE as usize * 60 / 1000;
            // The square puts more of the cuts near the start of the frame, where the header is.
            let cut = preamble + ((audio.len() - preamble) as f32 * random.f32().powi(2)) as usize;
            let idle_hertz = match transmitter.mode.modulation {
                Modulation::Afsk { mark, .. } => mark,
                Modulation::Bpsk { .. } => mode.usual_carrier(),
                Modulation::Fsk | Modulation::Lora(_) => mode.baud as f32 / 2.0,
            };
            let rest = audio.len() - cut + RATE as usize / 10;
            audio.truncate(cut);
            let after = tail.values(rest, idle_hertz / RATE as f32, &mut random);
            audio.extend(after.iter().map(|value| 0.5 * value));

            let mut receiver = Receiver::new(mode, RATE).unwrap();
            let heard = [receiver.push(&audio), receiver.finish()].concat();
            if heard.iter().any(|heard| heard.bytes() != frame) {
                failures.push(format!("{mode}: {} bytes, {cut}, {tail:?}", frame.len()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
