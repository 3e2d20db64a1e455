//! Positions from the NMEA sentences of a GPS receiver.

use jiff::SignedDuration;
use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;
use nmea::sentences::rmc::RmcStatusOfFix;
use nmea::sentences::{FixType, GgaData, RmcData};
use nmea::{Error, ParseResult};

use super::RowPosition;
use crate::aprs::{Motion, Position};
use crate::format::Stamp;

/// With fewer satellites, a receiver only repeats its last altitude.
const SATELLITES_FOR_ALTITUDE: u32 = 4;
const DAY: SignedDuration = SignedDuration::from_hours(24);

/// What the receiver has said of one moment so far.
#[derive(Debug, Clone, Copy)]
pub struct GpsReport {
    pub time: Stamp,
    /// `None` if it has no fix.
    pub position: Option<RowPosition>,
}

/// What one sentence says. It has a position only if the fix is a measured one.
#[derive(Default)]
struct Sentence {
    date: Option<Date>,
    clock: Option<Time>,
    position: Option<Position>,
    metres: Option<f64>,
    motion: Option<Motion>,
}

fn position(latitude: Option<f64>, longitude: Option<f64>) -> Option<Position> {
    let (latitude, longitude) = latitude.zip(longitude)?;
    let is_real =
        latitude.abs() <= 90.0 && longitude.abs() <= 180.0 && (latitude, longitude) != (0.0, 0.0);
    is_real.then_some(Position {
        latitude,
        longitude,
    })
}

impl Sentence {
    /// Reads the sentence in a line, if that is RMC or GGA. Binary messages may come before it.
    fn read(line: &[u8]) -> Result<Option<Self>, &'static str> {
        let start = memchr::memrchr(b'$', line).unwrap_or(0);
        let text = String::from_utf8_lossy(line[start..].trim_ascii_end());
        if !text.starts_with('$') || !matches!(text.get(3..7), Some("RMC," | "GGA,")) {
            return Ok(None);
        }
        match nmea::parse_str(&text) {
            Ok(ParseResult::RMC(data)) => Ok(Some(Self::of_rmc(&data))),
            Ok(ParseResult::GGA(data)) => Ok(Some(Self::of_gga(&data))),
            Err(Error::ChecksumMismatch { .. }) => {
                Err("the checksum of this NMEA sentence is wrong")
            }
            _ => Err("this NMEA sentence is cut or malformed, or has no checksum"),
        }
    }

    fn of_rmc(data: &RmcData) -> Self {
        let has_fix = data.status_of_fix != RmcStatusOfFix::Invalid
            && data
                .faa_mode
                .is_none_or(|mode| FixType::from(mode).is_valid());
        let motion = data.true_course.zip(data.speed_over_ground);
        let motion =
            motion.filter(|&(course, knots)| (0.0..=360.0).contains(&course) && knots >= 0.0);
        Self {
            date: data.fix_date.and_then(|date| date.to_string().parse().ok()),
            clock: data.fix_time.and_then(|time| time.to_string().parse().ok()),
            position: position(data.lat, data.lon).filter(|_| has_fix),
            motion: motion.map(|(course, knots)| Motion {
                course: course.into(),
                knots: knots.into(),
            }),
            ..Self::default()
        }
    }

    fn of_gga(data: &GgaData) -> Self {
        let has_altitude = data
            .fix_satellites
            .is_none_or(|count| count == 0 || count >= SATELLITES_FOR_ALTITUDE);
        Self {
            clock: data.fix_time.and_then(|time| time.to_string().parse().ok()),
            position: position(data.latitude, data.longitude)
                .filter(|_| data.fix_type.is_some_and(FixType::is_valid)),
            metres: data
                .altitude
                .map(f64::from)
                .filter(|metres| has_altitude && RowPosition::ALTITUDES.contains(metres)),
            ..Self::default()
        }
    }

    /// Its time of day with the whole time, if it has a fix. With no fix, a receiver's date may be anything.
    fn dated(&self) -> Option<(Time, Stamp)> {
        let clock = self.position.and(self.clock)?;
        Some((
            clock,
            Stamp::Utc(
                TimeZone::UTC
                    .to_timestamp(self.date?.to_datetime(clock))
                    .ok()?,
            ),
        ))
    }
}

/// Joins the sentences of each moment. RMC has the date, course and speed, and GGA has the altitude.
#[derive(Default)]
pub struct Sentences {
    /// A recent time of day, with the whole time that it stands for.
    anchor: Option<(Time, Stamp)>,
    last: Option<(Time, GpsReport)>,
    /// Whether a good RMC or GGA sentence has come.
    pub has_any: bool,
}

impl Sentences {
    /// Takes the date from the start of a file, for the sentences that come before the first one that has it.
    pub fn look_ahead(&mut self, text: &[u8]) {
        let mut lines = text.split(|byte| b"\r\n".contains(byte));
        self.anchor = lines.find_map(|line| Sentence::read(line).ok()??.dated());
    }

    /// Takes a line, and returns what is now known of its moment. There is no report before the first fix.
    pub fn take(&mut self, line: &[u8]) -> Result<Option<GpsReport>, &'static str> {
        let Some(sentence) = Sentence::read(line)? else {
            return Ok(None);
        };
        self.has_any = true;
        let (Some(position), Some(clock)) = (sentence.position, sentence.clock) else {
            let Some((clock, report)) = &mut self.last else {
                return Ok(None);
            };
            let time = sentence
                .clock
                .map_or(report.time, |now| moved(report.time, *clock, now));
            *report = GpsReport {
                time,
                position: None,
            };
            *clock = sentence.clock.unwrap_or(*clock);
            return Ok(Some(*report));
        };
        let (then, known) = sentence
            .dated()
            .or(self.anchor)
            .unwrap_or((clock, Stamp::ZERO));
        let time = moved(known, then, clock);
        self.anchor = Some((clock, time));
        let own = RowPosition {
            position,
            metres: sentence.metres,
            motion: sentence.motion,
        };
        let report = match self.last {
            Some((last, earlier)) if last == clock => GpsReport {
                position: earlier.position.map(|earlier| RowPosition {
                    metres: own.metres.or(earlier.metres),
                    motion: own.motion.or(earlier.motion),
                    ..earlier
                }),
                ..earlier
            },
            _ => GpsReport {
                time,
                position: Some(own),
            },
        };
        self.last = Some((clock, report));
        Ok(Some(report))
    }
}

/// Moves a time whose time of day is `then` on to `now`, past midnight if need be. It is never moved back.
fn moved(known: Stamp, then: Time, now: Time) -> Stamp {
    let change = then.duration_until(now);
    let change = if change < -DAY / 2 {
        change + DAY
    } else {
        change
    };
    known.plus(change.try_into().unwrap_or_default())
}
