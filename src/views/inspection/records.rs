//! Bursts and stations as CSV and JSON, for programs.

use super::figures::FIELDS;
use super::stations::{StationSummary, transmitter};
use super::{BurstEntry, modem_name};
use crate::ax25::Call;
use crate::format::object::{self, Object};
use crate::format::{csv, hex};
use crate::modem::measure::{Figures, SignalType};

/// The framing that gave the frames. With no frame, it is not known.
fn framing(kind: SignalType, has_frames: bool) -> Option<&'static str> {
    match kind {
        SignalType::Data(mode) if has_frames => Some(mode.framing.name()),
        _ => None,
    }
}

/// The speed that the demodulator was set to.
fn nominal_baud(kind: SignalType) -> Option<u32> {
    match kind {
        SignalType::Data(mode) => Some(mode.baud),
        SignalType::Tone | SignalType::Carrier => None,
    }
}

/// The names of the columns.
pub fn csv_heading() -> Vec<&'static str> {
    let mut names = vec![
        "burst",
        "time",
        "length",
        "file",
        "channel",
        "station",
        "modem",
        "nominal_baud",
        "framing",
        "frames",
    ];
    names.extend(FIELDS.iter().map(|field| field.key));
    names.push("frame");
    names
}

/// The cells of a burst. The last holds its first frame.
pub fn csv_row(entry: &BurstEntry) -> Vec<String> {
    let burst = entry.burst;
    let mut cells = vec![
        entry.number.to_string(),
        entry.time.to_cell(),
        format!("{:.3}", entry.length()),
        csv::text(entry.file.unwrap_or_default()).into_owned(),
        burst.channel.to_string(),
        transmitter(burst)
            .map(|call| call.to_string())
            .unwrap_or_default(),
        modem_name(burst.kind).to_owned(),
        nominal_baud(burst.kind)
            .map(|baud| baud.to_string())
            .unwrap_or_default(),
        framing(burst.kind, !burst.frames.is_empty())
            .unwrap_or_default()
            .to_owned(),
        burst.frames.len().to_string(),
    ];
    cells.extend(
        FIELDS
            .iter()
            .map(|field| field.text(&burst.figures).unwrap_or_default()),
    );
    cells.push(csv::text(entry.frames().first().map_or("", String::as_str)).into_owned());
    cells
}

fn add_signal(
    object: &mut Object,
    call: Option<Call>,
    kind: SignalType,
    has_frames: bool,
    figures: &Figures,
) {
    object.text_or_null("station", call.as_ref().map(Call::as_str));
    object.text("modem", modem_name(kind));
    object.number("nominal_baud", nominal_baud(kind).map(f64::from));
    object.text_or_null("framing", framing(kind, has_frames));
    for field in &FIELDS {
        object.number(field.key, field.value(figures));
    }
}

/// Appends a line with the burst's object.
pub fn json_burst(entry: &BurstEntry, out: &mut Vec<u8>) {
    let burst = entry.burst;
    let mut object = Object::new(out);
    object.text("type", "burst");
    object.number("burst", entry.number as f64);
    object.time(Some(entry.time));
    object.number("length", (entry.length() * 1000.0).round() / 1000.0);
    if let Some(file) = entry.file {
        object.text("file", file);
    }
    object.number("channel", burst.channel as f64);
    add_signal(
        &mut object,
        transmitter(burst),
        burst.kind,
        !burst.frames.is_empty(),
        &burst.figures,
    );
    object::list(entry.frames(), object.key("frames"), |frame, out| {
        object::text(&frame, out)
    });
    object::list(&burst.frames, object.key("hex"), |frame, out| {
        out.push(b'"');
        hex::write(frame.bytes(), out);
        out.push(b'"');
    });
    object.end();
    out.push(b'\n');
}

/// Appends the last line, which has all stations.
pub fn json_summary(stations: &[StationSummary], out: &mut Vec<u8>) {
    let mut summary = Object::new(out);
    summary.text("type", "summary");
    object::list(stations, summary.key("stations"), |station, out| {
        let mut object = Object::new(out);
        add_signal(
            &mut object,
            station.call,
            station.kind,
            station.frames > 0,
            &station.figures(),
        );
        object.number("bursts", station.bursts as f64);
        object.number("frames", station.frames as f64);
        object::list(station.advice(), object.key("advice"), |sentence, out| {
            object::text(&sentence, out)
        });
        object.end();
    });
    summary.end();
    out.push(b'\n');
}
