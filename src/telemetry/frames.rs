//! Turns binary frames into samples. Frames do not depend on each other, so several threads can do this at once.

use std::borrow::Cow;

use itertools::Itertools;
use jiff::Timestamp;

use super::entry::{BinaryFrame, Entry};
use super::layouts::{Choice, Grounds, Layouts, Sender};
use super::reading::Reading;
use super::{FieldCalibration, Row, Sequence};
use crate::format::Stamp;
use crate::kaitai::{DecodeError, LayoutReader, Value};
use crate::util::patterns::Patterns;

/// The most frames that a decoder tries again with `--info-only` toggled, to see whether that would help.
const MAX_OTHER_WAY: u32 = 50;
/// A number from here on is a Unix time, and a smaller one is a time since the start. It is in September 2001.
const UNIX: f64 = 1e9;

/// The user's settings for binary frames.
#[derive(Default)]
pub struct FrameSettings {
    pub layouts: Layouts,
    pub scaling: FieldCalibration,
    pub is_calibrated: bool,
    pub is_info_only: bool,
    pub splits_arrays: bool,
    pub time_field: Option<String>,
}

impl FrameSettings {
    /// The calibration of the layout at this place.
    pub fn scaling_of(&self, place: usize) -> &FieldCalibration {
        self.layouts.all()[place]
            .scaling
            .as_ref()
            .unwrap_or(&self.scaling)
    }
}

/// What became of a frame.
pub enum Verdict {
    Decoded(FrameWarnings),
    Misfit {
        cause: String,
        /// Whether it would fit with `--info-only` if that was not given, or without it if it was.
        fits_other_way: bool,
    },
    /// With its satellite's name, if that is known.
    NoLayout(Option<String>),
    /// The names of the layouts that all claim it.
    Ambiguous(String),
}

/// What may be wrong with a frame that fits.
#[derive(Default)]
pub struct FrameWarnings {
    /// Whether a switch had no case for it. Only the first such frame of each decoder gets a description.
    pub has_missing_case: bool,
    pub first_missing_case: String,
    pub lacks_time_field: bool,
    /// Whether the layout left bytes unread, and would read exactly the info field.
    pub fits_info_exactly: bool,
}

/// Decodes one frame after another.
pub struct FrameDecoder<'a> {
    settings: &'a FrameSettings,
    channels: &'a Patterns,
    readers: Vec<LayoutReader<'a>>,
    tried_other_way: u32,
    has_described_missing_case: bool,
}

impl<'a> FrameDecoder<'a> {
    /// Makes a decoder that gives the matching channels.
    pub fn new(settings: &'a FrameSettings, channels: &'a Patterns) -> Self {
        let layouts = settings.layouts.all().iter();
        Self {
            settings,
            channels,
            readers: layouts.map(|named| named.layout.reader()).collect(),
            tried_other_way: 0,
            has_described_missing_case: false,
        }
    }

    /// Decodes a frame. There is a row if it fits, even if that has none of the wanted channels.
    pub fn decode(&mut self, frame: &BinaryFrame, entry: &Entry) -> (Verdict, Option<Row<'_>>) {
        let settings = self.settings;
        let place = match self.read(frame, entry.sender()) {
            Ok(place) => place,
            Err(verdict) => return (verdict, None),
        };
        let mut doubts = FrameWarnings {
            fits_info_exactly: self.fits_info_exactly(place, frame),
            ..FrameWarnings::default()
        };
        let layout = self.name_to_show(place);
        let scaling = settings.scaling_of(place);
        let reader = &mut self.readers[place];
        if let Some((member, value)) = reader.missing_case() {
            doubts.has_missing_case = true;
            if !std::mem::replace(&mut self.has_described_missing_case, true) {
                doubts.first_missing_case =
                    format!("`{member}` has no case for {:.40}", value.to_string());
            }
        }
        let fields = &reader.fields;
        let mut readings = Vec::with_capacity(fields.len());
        for field in fields {
            readings.push(scaling.read(&field.name, &field.value, fields));
        }
        let own_time = settings
            .time_field
            .as_ref()
            .map(|name| time_in(&readings, name));
        doubts.lacks_time_field = own_time == Some(None);
        if settings.splits_arrays {
            for reading in std::mem::take(&mut readings) {
                let is_wanted = reading.label.is_among(self.channels);
                let rescale = |name: &str, raw: &Value| scaling.read_owned(name, raw, fields);
                let elements = split(reading, &rescale).into_iter();
                // Each element is tried first, so that no pattern seems unused.
                readings.extend(
                    elements.filter(|element| element.label.is_among(self.channels) || is_wanted),
                );
            }
        } else if !self.channels.is_empty() {
            readings.retain(|reading| reading.label.is_among(self.channels));
        }
        let row = Row {
            time: own_time.flatten().or(entry.time),
            station: entry.station,
            satellite: entry.own_satellite(),
            sequence: Sequence::None,
            title: &settings.scaling.title,
            layout,
            comment: String::new(),
            readings,
            meaning: None,
        };
        (Verdict::Decoded(doubts), Some(row))
    }

    /// As `Layouts::grounds`.
    pub fn grounds(
        &mut self,
        frame: &BinaryFrame,
        sender: Sender,
        checks_default: bool,
    ) -> Grounds {
        let bytes = frame.part(self.settings.is_info_only);
        self.settings
            .layouts
            .grounds(&mut self.readers, bytes, sender, checks_default)
    }

    /// Formats a frame as a tree. Also returns what is wrong with it, if anything.
    pub fn explain(&mut self, frame: &BinaryFrame, sender: Sender) -> (String, Option<Verdict>) {
        let bytes = frame.part(self.settings.is_info_only);
        let layouts = &self.settings.layouts;
        let Choice::Read(place, _) = layouts.read(&mut self.readers, bytes, sender) else {
            return (String::new(), self.read(frame, sender).err());
        };
        let (tree, error) = layouts.all()[place].layout.explain(bytes);
        let heading = self
            .name_to_show(place)
            .map(|name| format!("layout: {name}\n"));
        let misfit = error.map(|error| self.misfit(place, &error, frame));
        (heading.unwrap_or_default() + &tree, misfit)
    }

    /// A layout's name, unless it is the only one.
    fn name_to_show(&self, place: usize) -> Option<&'a str> {
        let layouts = &self.settings.layouts;
        layouts
            .only()
            .is_none()
            .then(|| layouts.all()[place].name.as_str())
    }

    /// Reads the frame with its layout, and returns that layout's index.
    fn read(&mut self, frame: &BinaryFrame, sender: Sender) -> Result<usize, Verdict> {
        let layouts = &self.settings.layouts;
        match layouts.read(
            &mut self.readers,
            frame.part(self.settings.is_info_only),
            sender,
        ) {
            Choice::Read(place, Ok(())) => Ok(place),
            Choice::Read(place, Err(error)) => Err(self.misfit(place, &error, frame)),
            Choice::NoLayout => Err(Verdict::NoLayout(
                sender
                    .satellite
                    .and_then(|satellite| satellite.name.clone()),
            )),
            Choice::Ambiguous(places) => {
                let mut names = places.into_iter().map(|place| &layouts.all()[place].name);
                Err(Verdict::Ambiguous(names.join(" and ")))
            }
        }
    }

    fn misfit(&mut self, place: usize, error: &DecodeError, frame: &BinaryFrame) -> Verdict {
        Verdict::Misfit {
            cause: match self.name_to_show(place) {
                Some(name) => format!("{name}: {error}"),
                None => error.to_string(),
            },
            fits_other_way: self.bytes_left_other_way(place, frame).is_some(),
        }
    }

    fn fits_info_exactly(&mut self, place: usize, frame: &BinaryFrame) -> bool {
        !self.settings.is_info_only
            && self.readers[place].bytes_left() == frame.header
            && self.bytes_left_other_way(place, frame) == Some(0)
    }

    /// If the frame fits when `--info-only` is reversed, how many of its bytes are then left unread.
    fn bytes_left_other_way(&mut self, place: usize, frame: &BinaryFrame) -> Option<usize> {
        if frame.header == 0 || self.tried_other_way >= MAX_OTHER_WAY {
            return None;
        }
        self.tried_other_way += 1;
        let mut reader = self.settings.layouts.all()[place].layout.reader();
        reader.read(frame.part(!self.settings.is_info_only)).ok()?;
        Some(reader.bytes_left())
    }
}

/// Makes a reading of each element of an array. `rescale` gives it if the calibration has rules for that element.
fn split<'a>(
    reading: Reading<'a>,
    rescale: &impl Fn(&str, &Value) -> Option<Reading<'a>>,
) -> Vec<Reading<'a>> {
    let Value::List(items) = &*reading.raw else {
        return vec![reading];
    };
    let mut elements = Vec::new();
    for (index, raw) in items.iter().enumerate() {
        let label = reading.label.of_element(index);
        let element = rescale(&label.channel, raw).unwrap_or_else(|| Reading {
            label,
            raw: Cow::Owned(raw.clone()),
            scaled: reading.scaled.as_ref().map(|scaled| match scaled {
                Value::List(scaled) => scaled[index].clone(),
                other => other.clone(),
            }),
        });
        elements.extend(split(element, rescale));
    }
    elements
}

/// The time in the field of this name: a date as text, a Unix time, or the seconds since the start.
fn time_in(readings: &[Reading], name: &str) -> Option<Stamp> {
    let is_named = |reading: &&Reading| reading.label.channel == name || reading.label.name == name;
    let seconds = match readings.iter().find(is_named)?.value() {
        Value::Text(text) => return Stamp::read_in(text.trim(), &jiff::tz::TimeZone::UTC).ok(),
        Value::Bool(_) => return None,
        number => number.to_f64().filter(|number| number.is_finite())?,
    };
    if seconds < UNIX {
        return Stamp::from_seconds(seconds);
    }
    // A count of milliseconds or finer is a thousand times too large for each step.
    let per_second = [1.0, 1e3, 1e6, 1e9]
        .into_iter()
        .find(|step| seconds / step < 10.0 * UNIX)?;
    let milliseconds = (seconds / per_second * 1e3).round();
    let time = Timestamp::from_millisecond(milliseconds as i64).ok();
    time.filter(|_| seconds / per_second >= UNIX)
        .map(Stamp::Utc)
}
