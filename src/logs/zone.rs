//! Time zones, as people and logs name them.

use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};

use crate::format::{ParseError, Stamp};
use crate::util::text::is_listed;

/// Zone abbreviations, with their minutes east of Greenwich. CST, PST and the like are taken to be North American.
#[rustfmt::skip]
const ABBREVIATIONS: [(&str, i32); 36] = [
    ("Z", 0), ("UT", 0), ("UTC", 0), ("GMT", 0), ("WET", 0), ("WEST", 60), ("BST", 60), ("CET", 60), ("CEST", 120),
    ("EET", 120), ("EEST", 180), ("MSK", 180), ("SAST", 120), ("WIB", 420), ("HKT", 480), ("AWST", 480), ("JST", 540),
    ("KST", 540), ("ACST", 570), ("ACDT", 630), ("AEST", 600), ("AEDT", 660), ("NZST", 720), ("NZDT", 780),
    ("HST", -600), ("AKST", -540), ("AKDT", -480), ("PST", -480), ("PDT", -420), ("MST", -420), ("MDT", -360),
    ("CST", -360), ("CDT", -300), ("EST", -300), ("EDT", -240), ("ADT", -180),
];

/// Parses an abbreviation, or an offset such as `+02`, `-0530` or `UTC+01:00`.
fn fixed_offset(name: &str) -> Option<Offset> {
    let listed = ABBREVIATIONS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name));
    let minutes = match listed {
        Some(&(_, minutes)) => minutes,
        None => offset_minutes(name.trim_start_matches("UTC").trim_start_matches("GMT"))?,
    };
    Offset::from_seconds(minutes * 60).ok()
}

/// Converts a sign followed by hours, or by hours and minutes, to minutes.
fn offset_minutes(signed: &str) -> Option<i32> {
    let digits = signed.strip_prefix(['+', '-'])?.replace(':', "");
    let number = i32::from(digits.parse::<u16>().ok()?);
    let minutes = if digits.len() <= 2 {
        number * 60
    } else {
        number / 100 * 60 + number % 100
    };
    Some(if signed.starts_with('-') {
        -minutes
    } else {
        minutes
    })
}

/// Abbreviations that are ambiguous or that we have no offset for. They must not be mistaken for ordinary words.
const OTHER_ABBREVIATIONS: &str = "IST IDT AST NST NDT GST SST WAT CAT EAT BRT BRST ART CLT CLST COT PET UYT VET \
    SGT MYT PHT ICT NPT WIT WITA TRT IRST MET MEST MEZ MESZ";

/// Whether a word after a time names a zone, even one that we cannot resolve.
pub fn is_zone(name: &str) -> bool {
    fixed_offset(name).is_some() || is_listed(name, OTHER_ABBREVIATIONS)
}

/// Looks up a tz database name (`Europe/London`), an abbreviation or an offset.
pub fn zone_named(name: &str) -> Option<TimeZone> {
    fixed_offset(name)
        .map(TimeZone::fixed)
        .or_else(|| TimeZone::get(name).ok())
}

/// Converts a log's time to UTC. The user's zone is used if the zone name is missing or unknown, or if it is that
/// zone's own abbreviation, as CST is for Asia/Shanghai.
pub fn resolve(
    time: DateTime,
    named: Option<&str>,
    user_zone: Option<&TimeZone>,
) -> Result<Stamp, ParseError> {
    let named_offset = named.and_then(fixed_offset);
    if let Some(zone) = user_zone
        && let Ok(local) = zone.to_zoned_datetime(time)
    {
        let instant = local.timestamp();
        let is_own_name = named == Some(zone.to_offset_info(instant).abbreviation());
        if named_offset.is_none() || is_own_name {
            return Ok(Stamp::Utc(instant));
        }
    }
    let offset = match (named, named_offset) {
        (_, Some(offset)) => offset,
        (Some(name), None) => return Err(ParseError::Zone(name.to_owned())),
        (None, None) => Offset::UTC,
    };
    offset
        .to_timestamp(time)
        .map(Stamp::Utc)
        .map_err(|_| ParseError::Time(time.to_string()))
}
