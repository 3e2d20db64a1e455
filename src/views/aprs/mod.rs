//! Decoded APRS frames as lines, JSON and CSV, and as a track for each station.

mod json;
mod line;
mod maps;

use crate::aprs::{Aprs, AprsError, Fix, Original};
use crate::ax25::{Call, Frame};
use crate::format::csv::CsvRow;
use crate::format::json_line::{self, Number};
use crate::format::{Packet, Record, Stamp};
use crate::logs::selection::{COPY_WITHIN, Selection, Selector};
use crate::util::text::{counted, remarks, to_text};
pub use maps::MAX_POINTS;
use maps::Tracks;

/// The formats in which APRS is printed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum AprsOutput {
    Text,
    Json,
    Csv,
    Gpx,
    Kml,
    GeoJson,
}

/// A frame and the result of decoding it as APRS.
struct Decoded<'a> {
    time: Option<Stamp>,
    frame: &'a Frame,
    packet: Result<Aprs<'a>, AprsError>,
}

/// Decodes the frames that are wanted, and prints them to a buffer.
pub struct AprsPrinter {
    output: AprsOutput,
    selector: Selector,
    tracks: Tracks,
    out: Vec<u8>,
    frames: u64,
    positions: u64,
    undecoded: u64,
}

impl AprsPrinter {
    /// A printer, with the CSV header already in its buffer.
    pub fn new(output: AprsOutput, selection: Selection) -> Self {
        let mut out = Vec::new();
        if output == AprsOutput::Csv {
            out.extend(
                b"time,source,type,name,latitude,longitude,altitude,speed,course,symbol,comment\n",
            );
        }
        Self {
            output,
            selector: Selector::new(selection),
            tracks: Tracks::default(),
            out,
            frames: 0,
            positions: 0,
            undecoded: 0,
        }
    }

    /// Prints a frame, unless it is not selected or is a duplicate.
    pub fn add(&mut self, record: &Record) {
        if !self.selector.wants_satellite(record.satellite.as_deref()) {
            return;
        }
        let frame = match &record.packet {
            Packet::Frame(frame) => frame,
            Packet::Raw(bytes) => return self.add_raw(record.time, record.packet.source(), bytes),
        };
        let original = Original::of(frame);
        let source = original.source.to_uppercase();
        let packet = Aprs::parse(frame);
        let object = packet.as_ref().ok().and_then(|packet| packet.name);
        let name = object.map(|(name, _)| to_text(name));
        let name = name.as_deref().unwrap_or(source.as_str());
        let content = (original.destination, original.info.trim_ascii_end());
        if !self.selector.wants(record.time, &[source.as_str(), name])
            || self
                .selector
                .is_copy(record.time, Some(source), content, COPY_WITHIN)
        {
            return;
        }
        self.frames += 1;
        let fix = packet.as_ref().ok().and_then(Aprs::place).map(Fix::rounded);
        if fix.is_some() {
            self.positions += 1;
        }
        if packet.is_err() {
            self.undecoded += 1;
        }
        let decoded = Decoded {
            time: record.time,
            frame,
            packet,
        };
        match (self.output, &decoded.packet, fix) {
            (AprsOutput::Text, ..) => line::write(&decoded, &mut self.out),
            (AprsOutput::Json, ..) => json::write(&decoded, &mut self.out),
            (AprsOutput::Csv, Ok(packet), Some(fix)) => {
                write_row(record.time, packet, fix, &mut self.out)
            }
            (
                _,
                Ok(Aprs {
                    locator: Some(_), ..
                }),
                Some(fix),
            ) => {
                self.tracks
                    .add(&format!("{name} (approximate)"), record.time, fix);
            }
            (_, _, Some(fix)) => self.tracks.add(name, record.time, fix),
            _ => {}
        }
    }

    fn add_raw(&mut self, time: Option<Stamp>, source: Option<Call>, bytes: &[u8]) {
        let name = source.as_ref().map_or("", Call::as_str);
        if !self.selector.wants(time, &[name])
            || self.selector.is_copy(time, None, bytes, COPY_WITHIN)
        {
            return;
        }
        self.frames += 1;
        self.undecoded += 1;
        match self.output {
            AprsOutput::Text => line::write_raw(time, bytes, &mut self.out),
            AprsOutput::Json => json::write_raw(time, bytes, &mut self.out),
            _ => {}
        }
    }

    /// Returns what has been printed since the last call, and empties the buffer.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.out)
    }

    /// Returns the remaining output. For a map format, that is the whole document.
    pub fn finish(&mut self) -> Vec<u8> {
        match self.output {
            AprsOutput::Gpx => self.tracks.render_gpx().into_bytes(),
            AprsOutput::Kml => self.tracks.render_kml().into_bytes(),
            AprsOutput::GeoJson => self.tracks.render_geojson(),
            _ => self.take(),
        }
    }

    /// How many positions came after the tracks were full.
    pub fn lost(&self) -> u64 {
        self.tracks.lost
    }

    /// The counts, as a line for the end of a run.
    pub fn summary(&self) -> String {
        let without_fix = (self.tracks.without_fix, "at 0°, 0° left out of the tracks");
        format!(
            "{}, {}, {} not decoded{}",
            counted(self.frames, "frame"),
            counted(self.positions, "position"),
            self.undecoded,
            remarks(self.selector.dropped()) + &remarks([without_fix])
        )
    }
}

fn write_row(time: Option<Stamp>, packet: &Aprs, fix: Fix, out: &mut Vec<u8>) {
    let mut row = CsvRow::new(out);
    row.time(time);
    row.text(packet.source.as_str());
    row.text(packet.locator.as_ref().map_or(packet.kind(), |_| "locator"));
    row.text(&to_text(packet.name.unwrap_or_default().0));
    for value in [
        Some(fix.latitude),
        Some(fix.longitude),
        fix.altitude,
        fix.speed,
        fix.course,
    ] {
        let cell = row.cell();
        if let Some(value) = value {
            json_line::append(&Number(value), cell);
        }
    }
    row.text(&to_text(fix.symbol.as_ref().map_or(&[], |symbol| symbol)));
    row.text(&packet.text());
    row.end();
}
