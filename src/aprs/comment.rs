//! The data that a position's comment may contain besides text: course and speed, PHG, range, altitude and DAO.

use super::fix::{KM_PER_MILE, KMH_PER_KNOT, METRES_PER_FOOT, Phg};
use super::{Fix, digits, signed_digits};

/// Parses a direction and speed such as `090/036`, and returns the rest too. Either number may be dots or spaces.
pub fn direction_and_speed(text: &[u8]) -> Option<([Option<f64>; 2], &[u8])> {
    let (field, rest) = text.split_first_chunk::<7>()?;
    let numbers = [&field[..3], &field[4..]];
    let is_number = |number: &&[u8]| {
        number
            .iter()
            .all(|byte| byte.is_ascii_digit() || b". ".contains(byte))
    };
    (field[3] == b'/' && numbers.iter().all(is_number)).then(|| (numbers.map(digits), rest))
}

/// Reads the seven-byte data extension that may begin a comment into `fix`, and returns the rest.
pub fn take_extension<'a>(fix: &mut Fix, text: &'a [u8]) -> &'a [u8] {
    if let Some(([course, knots], rest)) = direction_and_speed(text) {
        fix.course = course.filter(|degrees| (1.0..=360.0).contains(degrees));
        fix.speed = knots.map(|knots| knots * KMH_PER_KNOT);
        return rest;
    }
    match *text {
        [
            b'P',
            b'H',
            b'G',
            power @ b'0'..=b'9',
            height @ b'0'..=b'~',
            gain @ b'0'..=b'9',
            direction @ b'0'..=b'9',
            ref rest @ ..,
        ] => {
            let [power, height, gain, direction] =
                [power, height, gain, direction].map(|code| f64::from(code - b'0'));
            let (rate, rest) = take_beacon_rate(rest);
            fix.phg = Some(Phg {
                rate,
                watts: power * power,
                height: 10.0 * height.exp2() * METRES_PER_FOOT,
                gain,
                direction: (1.0..=8.0).contains(&direction).then_some(45.0 * direction),
            });
            rest
        }
        [b'R', b'N', b'G', a, b, c, d, ref rest @ ..] if digits(&[a, b, c, d]).is_some() => {
            fix.range = digits(&[a, b, c, d]).map(|miles| miles * KM_PER_MILE);
            rest
        }
        _ => text,
    }
}

/// Parses the beacons per hour that may follow PHG: a digit or a capital letter, and then a slash.
fn take_beacon_rate(text: &[u8]) -> (Option<u32>, &[u8]) {
    let [rate @ (b'0'..=b'9' | b'A'..=b'Z'), b'/', rest @ ..] = text else {
        return (None, text);
    };
    // The same slash may begin the altitude.
    let rest = if rest.starts_with(b"A=") {
        &text[1..]
    } else {
        rest
    };
    (char::from(*rate).to_digit(36), rest)
}

/// Reads `/A=001234` and `!DAO!` from anywhere in a comment into `fix`, and returns the comment without them.
pub fn take_additions(fix: &mut Fix, text: &[u8]) -> Vec<u8> {
    let mut text = text.to_vec();
    let altitude = |at: usize| {
        let feet = signed_digits(text[at..].strip_prefix(b"/A=")?.get(..6)?)?;
        Some((at, feet))
    };
    if let Some((at, feet)) = memchr::memchr_iter(b'/', &text).find_map(altitude) {
        fix.altitude = Some(feet * METRES_PER_FOOT);
        text.drain(at..at + "/A=000000".len());
    }
    // Telemetry that was not decoded may remain between two `|` characters, and may look like a DAO.
    let mut bars = memchr::memchr_iter(b'|', &text);
    let between_bars = match (bars.next(), bars.next()) {
        (Some(open), Some(close)) => open..close,
        _ => 0..0,
    };
    let mut marks = memchr::memrchr_iter(b'!', &text).filter(|at| !between_bars.contains(at));
    if let Some((at, [north, east])) = marks.find_map(|at| Some((at, dao(&text[at..])?))) {
        fix.latitude = (fix.latitude + (north / 60.0).copysign(fix.latitude)).clamp(-90.0, 90.0);
        fix.longitude =
            (fix.longitude + (east / 60.0).copysign(fix.longitude)).clamp(-180.0, 180.0);
        text.drain(at..at + "!DAO!".len());
    }
    text
}

/// The minutes that a `!DAO!` adds to each coordinate. The unit is 1/1000, or 1/9100 if its letter is lower case.
fn dao(text: &[u8]) -> Option<[f64; 2]> {
    match *text.first_chunk()? {
        [
            b'!',
            b'A'..=b'Z',
            north @ b'0'..=b'9',
            east @ b'0'..=b'9',
            b'!',
        ] => Some([north, east].map(|digit| f64::from(digit - b'0') / 1000.0)),
        [
            b'!',
            b'a'..=b'z',
            north @ b'!'..=b'{',
            east @ b'!'..=b'{',
            b'!',
        ] => Some([north, east].map(|digit| f64::from(digit - b'!') / 9100.0)),
        _ => None,
    }
}
