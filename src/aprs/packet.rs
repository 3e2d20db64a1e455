//! Decodes any APRS packet. The first byte of the info field gives its type.

use std::borrow::Cow;

use super::AprsError;
use super::locator::Locator;
use super::telemetry::{Form, Sample};
use super::{Fix, Message, Original, Weather, comment, mic_e, nmea};
use crate::ax25::{Call, Frame};
use crate::util::text::to_text;

/// An X1J digipeater puts up to this many bytes of its own text before a position.
const MAX_PREAMBLE: usize = 40;

/// The kinds of APRS packet.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PacketType {
    Position,
    Object,
    Item,
    Weather,
    Message,
    Ack,
    Reject,
    Bulletin,
    Status,
    /// A beacon of only a Maidenhead locator.
    Locator,
    Telemetry,
    /// PARM, UNIT, EQNS or BITS.
    Definition,
    Query,
    Capabilities,
    UserDefined,
}

/// What an APRS frame says.
///
/// ```
/// use sattnc::{Aprs, Frame};
///
/// let frame: Frame = "N0CALL-11>APRS:!4903.50N/07201.75WO/A=010000 Balloon".parse()?;
/// let packet = Aprs::parse(&frame)?;
/// let fix = packet.fix().ok_or("no position")?;
/// assert_eq!((packet.kind(), &*packet.text()), ("position", "Balloon"));
/// assert!((fix.latitude - 49.0583).abs() < 1e-4 && fix.altitude == Some(3048.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Aprs<'a> {
    pub(crate) source: Call,
    pub(crate) kind: PacketType,
    pub(crate) fix: Option<Fix>,
    pub(crate) locator: Option<Locator>,
    /// How the position was written.
    pub(crate) format: &'static str,
    /// The name of an object or an item, and whether it is alive.
    pub(crate) name: Option<(&'a [u8], bool)>,
    /// The timestamp as it was sent. It has no year, and often no day.
    pub(crate) timestamp: Option<&'a [u8]>,
    pub(crate) mic_e_status: Option<&'static str>,
    pub(crate) weather: Option<Weather>,
    pub(crate) message: Option<Message<'a>>,
    pub(crate) telemetry: Option<Sample>,
    text: Cow<'a, [u8]>,
}

impl<'a> Aprs<'a> {
    /// Decodes a frame's info. A third-party frame gives the packet inside it.
    pub fn parse(frame: &'a Frame) -> Result<Self, AprsError> {
        if frame.control.kind() != Some(crate::ax25::FrameType::Ui) {
            return Err(AprsError("it is not a UI frame"));
        }
        let Original {
            source,
            destination,
            info,
        } = Original::of(frame);
        let mut packet = Self {
            source,
            kind: PacketType::Position,
            fix: None,
            locator: None,
            format: "",
            name: None,
            timestamp: None,
            mic_e_status: None,
            weather: None,
            message: None,
            telemetry: None,
            text: Cow::Borrowed(&[]),
        };
        // Drop the line end that TNCs add. Keep spaces, because they may be part of a position.
        let end = info
            .iter()
            .rposition(|byte| !b"\r\n\0".contains(byte))
            .map_or(0, |last| last + 1);
        packet.read(destination, &info[..end])?;
        Ok(packet)
    }

    /// The original sender of the packet.
    pub fn source(&self) -> Call {
        self.source
    }

    /// The packet's type: `position`, `object`, `item`, `weather`, `message`, `ack`, `reject`, `bulletin`, `status`,
    /// `locator`, `telemetry`, `telemetry-definition`, `query`, `capabilities` or `user-defined`.
    pub fn kind(&self) -> &'static str {
        match self.kind {
            PacketType::Position => "position",
            PacketType::Object => "object",
            PacketType::Item => "item",
            PacketType::Weather => "weather",
            PacketType::Message => "message",
            PacketType::Ack => "ack",
            PacketType::Reject => "reject",
            PacketType::Bulletin => "bulletin",
            PacketType::Status => "status",
            PacketType::Locator => "locator",
            PacketType::Telemetry => "telemetry",
            PacketType::Definition => "telemetry-definition",
            PacketType::Query => "query",
            PacketType::Capabilities => "capabilities",
            PacketType::UserDefined => "user-defined",
        }
    }

    /// The position, if it gives one.
    pub fn fix(&self) -> Option<Fix> {
        self.fix
    }

    /// The comment, status or message text, without the data that was decoded from it.
    pub fn text(&self) -> Cow<'_, str> {
        to_text(self.text.trim_ascii())
    }

    fn read(&mut self, destination: Call, info: &'a [u8]) -> Result<(), AprsError> {
        match info {
            [] => return Err(AprsError("it is empty")),
            [b'!', b'!', groups @ ..] | [b'$', b'U', b'L', b'T', b'W', groups @ ..] => {
                self.kind = PacketType::Weather;
                self.weather = Some(
                    Weather::read_ultimeter(groups, info[0] == b'$')
                        .ok_or(AprsError("its weather is not in hex"))?,
                );
            }
            [b'!' | b'=', rest @ ..] => self.read_position(rest)?,
            [b'/' | b'@', rest @ ..] => self.read_timed_position(rest)?,
            [b'`' | b'\'' | 0x1c | 0x1d, rest @ ..] => {
                let report = mic_e::read(destination.as_bytes(), rest)?;
                self.format = "mic-e";
                self.mic_e_status = Some(report.status);
                self.read_comment(report.fix, &report.comment);
            }
            [b'$', rest @ ..] => {
                let (fix, comment) = nmea::read(rest)?;
                self.format = "nmea";
                self.read_comment(fix, comment);
            }
            [b';', rest @ ..] => self.read_object(rest)?,
            [b')', rest @ ..] => self.read_item(rest)?,
            [b'_', rest @ ..] => self.read_positionless_weather(rest)?,
            [b':', ..] => self.read_message(info)?,
            [b'>', rest @ ..] => self.read_status(destination, rest),
            [b'[', rest @ ..] => {
                let (text, comment) = rest.split_at(memchr::memchr(b']', rest).unwrap_or(0));
                self.locator =
                    Some(Locator::read(text).ok_or(AprsError("its locator is not valid"))?);
                self.set_text(PacketType::Locator, &comment[1..]);
            }
            [b'T', b'#', ..] => {
                let sample = Sample::read(info)
                    .and_then(Result::ok)
                    .ok_or(AprsError("its telemetry is malformed"))?;
                self.kind = PacketType::Telemetry;
                self.text = Cow::Owned(sample.comment.trim_start_matches(',').into());
                self.telemetry = Some(sample);
            }
            [b'?', rest @ ..] => self.set_text(PacketType::Query, rest),
            [b'<', rest @ ..] => self.set_text(PacketType::Capabilities, rest),
            [b'{', rest @ ..] => self.set_text(PacketType::UserDefined, rest),
            [b'}', ..] => return Err(AprsError("it has no third-party header")),
            _ => {
                const UNKNOWN: AprsError = AprsError("it is not a known type of APRS packet");
                let mark = info
                    .iter()
                    .take(MAX_PREAMBLE)
                    .position(|&byte| byte == b'!')
                    .ok_or(UNKNOWN)?;
                // Almost any 13 letters parse as a compressed position, so only a plain one is accepted here.
                let position = Some(&info[mark + 1..])
                    .filter(|text| text.first().is_some_and(u8::is_ascii_digit));
                self.read_position(position.ok_or(UNKNOWN)?)
                    .map_err(|_| UNKNOWN)?;
            }
        }
        Ok(())
    }

    fn set_text(&mut self, kind: PacketType, text: &'a [u8]) {
        self.kind = kind;
        self.text = Cow::Borrowed(text);
    }

    fn read_status(&mut self, destination: Call, status: &'a [u8]) {
        let mut text = status;
        if let Some((timestamp @ [digits @ .., b'z'], rest)) = status.split_at_checked(7)
            && super::digits(digits).is_some()
        {
            self.timestamp = Some(timestamp);
            text = rest;
        } else if let Some((locator, rest)) = Locator::in_status(status) {
            self.locator = Some(locator);
            text = rest;
        }
        self.locator = self
            .locator
            .take()
            .or_else(|| Locator::in_destination(destination.base().as_bytes()));
        self.set_text(PacketType::Status, text);
    }

    /// The position, or else the middle of the locator's area.
    pub(crate) fn place(&self) -> Option<Fix> {
        self.fix
            .or(self.locator.as_ref().map(|locator| locator.middle))
    }

    fn read_object(&mut self, text: &'a [u8]) -> Result<(), AprsError> {
        let (name, rest) = text
            .split_at_checked(9)
            .ok_or(AprsError("it is too short for an object"))?;
        let [mark @ (b'*' | b'_'), rest @ ..] = rest else {
            return Err(AprsError(
                "an object's name has nine characters, and then * or _",
            ));
        };
        self.read_timed_position(rest)?;
        self.kind = PacketType::Object;
        self.name = Some((name.trim_ascii(), *mark == b'*'));
        Ok(())
    }

    fn read_item(&mut self, text: &'a [u8]) -> Result<(), AprsError> {
        let end = text.iter().take(10).position(|byte| b"!_".contains(byte));
        let end = end.ok_or(AprsError(
            "an item's name has up to nine characters, and then ! or _",
        ))?;
        self.read_position(&text[end + 1..])?;
        self.kind = PacketType::Item;
        self.name = Some((text[..end].trim_ascii(), text[end] == b'!'));
        Ok(())
    }

    fn read_positionless_weather(&mut self, text: &'a [u8]) -> Result<(), AprsError> {
        let (timestamp, rest) = text
            .split_at_checked(8)
            .ok_or(AprsError("it is too short for weather"))?;
        let (weather, comment) = Weather::read(rest, false);
        if comment.len() == rest.len() {
            return Err(AprsError("its weather data is missing"));
        }
        self.timestamp = Some(timestamp);
        self.weather = Some(weather);
        self.set_text(PacketType::Weather, comment);
        Ok(())
    }

    fn read_timed_position(&mut self, text: &'a [u8]) -> Result<(), AprsError> {
        let (timestamp, rest) = text
            .split_at_checked(7)
            .ok_or(AprsError("it is too short for a time and a position"))?;
        if super::digits(&timestamp[..6]).is_none() {
            return Err(AprsError("its time is missing"));
        }
        self.timestamp = Some(timestamp);
        self.read_position(rest)
    }

    fn read_position(&mut self, text: &[u8]) -> Result<(), AprsError> {
        let (mut fix, mut rest) = Fix::read(text)?;
        let is_plain = text[0].is_ascii_digit();
        self.format = if is_plain { "plain" } else { "compressed" };
        if let Some([_, b'_']) = fix.symbol {
            // For a weather station, course and speed describe the wind.
            let (mut weather, comment) = Weather::read(rest, !is_plain);
            weather.wind_direction = weather.wind_direction.or(fix.course.take());
            weather.wind_speed = weather.wind_speed.or(fix.speed.take());
            if weather != Weather::default() {
                self.kind = PacketType::Weather;
                self.weather = Some(weather);
            }
            rest = comment;
        }
        if is_plain && self.weather.is_none() {
            rest = comment::take_extension(&mut fix, rest);
        }
        self.read_comment(fix, rest);
        Ok(())
    }

    fn read_comment(&mut self, mut fix: Fix, text: &[u8]) {
        let mut text = text.to_vec();
        if let Some((sample, place)) = Sample::read_base91(&text)
            && sample.form == Form::Base91
        {
            self.telemetry = Some(sample);
            text.drain(place);
        }
        self.text = Cow::Owned(comment::take_additions(&mut fix, &text));
        self.fix = Some(fix);
    }

    fn read_message(&mut self, info: &'a [u8]) -> Result<(), AprsError> {
        let mut message = Message::read(info).ok_or(AprsError(
            "a message's addressee is a call in nine characters",
        ))?;
        let is_definition = matches!(
            message.text.get(..4),
            Some(b"PARM" | b"UNIT" | b"EQNS" | b"BITS")
        ) && matches!(message.text.get(4), Some(b'.' | b','));
        if message.is_receipt() {
            self.kind = if message.text.starts_with(b"ack") {
                PacketType::Ack
            } else {
                PacketType::Reject
            };
            message.id = message.id.or(message.text.get(3..));
        } else if is_definition {
            self.set_text(PacketType::Definition, message.text);
        } else if ["BLN", "NWS"]
            .iter()
            .any(|start| message.addressee.as_str().starts_with(start))
        {
            self.set_text(PacketType::Bulletin, message.text);
        } else {
            self.set_text(PacketType::Message, message.text);
        }
        self.message = Some(message);
        Ok(())
    }
}
