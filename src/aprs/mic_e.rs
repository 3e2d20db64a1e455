//! Mic-E: a position packed into the destination address and eight bytes of info.

use super::fix::{KMH_PER_KNOT, angle};
use super::{AprsError, Fix, base91};

/// The status names, indexed by the three message bits.
const STATUSES: [&str; 8] = [
    "Emergency",
    "Priority",
    "Special",
    "Committed",
    "Returning",
    "In Service",
    "En Route",
    "Off Duty",
];
const CUSTOM_STATUSES: [&str; 8] = [
    "", "Custom-6", "Custom-5", "Custom-4", "Custom-3", "Custom-2", "Custom-1", "Custom-0",
];
/// Mic-E adds this to each number before it is sent.
const BIAS: u8 = 28;
/// A Mic-E altitude is measured from this many metres below sea level.
const DEPTH: f64 = 10_000.0;

/// What a Mic-E report says.
pub struct MicE {
    pub fix: Fix,
    pub status: &'static str,
    pub comment: Vec<u8>,
}

/// Decodes a Mic-E report. `info` is what follows the type's byte.
pub fn read(destination: &[u8], info: &[u8]) -> Result<MicE, AprsError> {
    const NOT_MIC_E: AprsError = AprsError("its destination is not a Mic-E latitude");
    let call = destination
        .split(|&byte| byte == b'-')
        .next()
        .unwrap_or_default();
    let letters: &[u8; 6] = call.try_into().map_err(|_| NOT_MIC_E)?;
    let (fields, comment) = info
        .split_first_chunk::<8>()
        .ok_or(AprsError("it is too short for Mic-E"))?;
    let digit = |letter: u8| match letter {
        b'A'..=b'J' => letter - b'A' + b'0',
        b'P'..=b'Y' => letter - b'P' + b'0',
        b'K' | b'L' | b'Z' => b' ',
        _ => letter,
    };
    let north = letters.map(digit);
    let ambiguity = north
        .iter()
        .rev()
        .take_while(|&&digit| digit == b' ')
        .count() as u8;
    let latitude = angle(&north, ambiguity).ok_or(NOT_MIC_E)?;
    let [is_north, adds_100, is_west] = [3, 4, 5].map(|at| letters[at] >= b'P');

    let number = |at: usize| {
        fields[at]
            .checked_sub(BIAS)
            .filter(|&number| number < 100)
            .map(u32::from)
    };
    // Degrees are sent as 10 to 99, and minutes as 10 to 69. Other values are not a longitude.
    let degrees = number(0).filter(|&degrees| degrees >= 10);
    let minutes = number(1).filter(|minutes| (10..70).contains(minutes));
    let longitude = longitude([degrees, minutes, number(2)], adds_100, ambiguity);
    let mut fix = Fix::at(
        Some(if is_north { latitude } else { -latitude }),
        longitude.map(|degrees| if is_west { -degrees } else { degrees }),
    )?;
    fix.ambiguity = ambiguity;
    fix.symbol = Some([fields[7], fields[6]]);
    if let [Some(tens), Some(shared), Some(units)] = [number(3), number(4), number(5)] {
        fix.speed = Some(f64::from((10 * tens + shared / 10) % 800) * KMH_PER_KNOT);
        fix.course = Some(f64::from((100 * (shared % 10) + units) % 400))
            .filter(|degrees| (1.0..=360.0).contains(degrees));
    }

    let mut comment = comment.to_vec();
    // The altitude comes first, or after the byte that names the radio.
    let metres = |at: usize| match comment.get(at..at + 4)? {
        [digits @ .., b'}'] => Some((at, f64::from(base91::read(digits)?) - DEPTH)),
        _ => None,
    };
    if let Some((at, metres)) = metres(1).or_else(|| metres(0)) {
        fix.altitude = Some(metres);
        comment.drain(at..at + 4);
    }
    Ok(MicE {
        fix,
        status: status(&letters[..3]),
        comment,
    })
}

fn longitude(
    [degrees, minutes, hundredths]: [Option<u32>; 3],
    adds_100: bool,
    ambiguity: u8,
) -> Option<f64> {
    let offset = if adds_100 { 100 } else { 0 };
    let degrees = match degrees? + offset {
        degrees @ 180..190 => degrees - 80,
        degrees @ 190.. => degrees - 190,
        degrees => degrees,
    };
    let number = 10_000 * degrees + 100 * (minutes? % 60) + hundredths?;
    let written: [u8; 7] =
        std::array::from_fn(|place| b'0' + (number / 10u32.pow(6 - place as u32) % 10) as u8);
    angle(&written, ambiguity)
}

fn status(letters: &[u8]) -> &'static str {
    let bits = |is_set: fn(&u8) -> bool| {
        letters
            .iter()
            .fold(0, |bits, letter| 2 * bits + usize::from(is_set(letter)))
    };
    let standard = bits(|letter| (b'P'..=b'Z').contains(letter));
    let custom = bits(|letter| (b'A'..=b'K').contains(letter));
    match (standard, custom) {
        (_, 0) => STATUSES[standard],
        (0, _) => CUSTOM_STATUSES[custom],
        _ => "Unknown",
    }
}
