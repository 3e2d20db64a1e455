//! Bursts and stations as CSV and JSON, for programs.

use serde::Serialize;

use super::check::Check;
use super::figures::FIELDS;
use super::stations::{StationSummary, transmitter};
use super::{BurstEntry, modem_name};
use crate::ax25::Call;
use crate::format::csv::CsvRow;
use crate::format::json::Time;
use crate::format::json_line::{self, Number, Pairs};
use crate::modem::measure::{Figures, SignalType};
use crate::util::hex;
use crate::util::number::rounded;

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
        SignalType::Data(mode) => mode.as_lora().is_none().then_some(mode.baud),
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

/// Appends the row of a burst. The last cell holds its first frame.
pub fn csv_row(entry: &BurstEntry, out: &mut Vec<u8>) {
    let burst = entry.burst;
    let mut row = CsvRow::new(out);
    row.plain(Some(entry.number));
    row.time(Some(entry.time));
    row.plain(Some(format!("{:.3}", entry.length())));
    row.text(entry.file.unwrap_or_default());
    row.plain(Some(burst.channel));
    row.plain(transmitter(burst));
    row.text(modem_name(burst.kind));
    row.plain(nominal_baud(burst.kind));
    row.plain(framing(burst.kind, !burst.frames.is_empty()));
    row.plain(Some(burst.frames.len()));
    for field in &FIELDS {
        row.plain(field.text(&burst.figures));
    }
    row.text(entry.frames().first().map_or("", String::as_str));
    row.end();
}

/// The keys that a burst and a station's summary share.
#[derive(Serialize)]
struct SignalFields {
    station: Option<String>,
    modem: &'static str,
    nominal_baud: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spreading_factor: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bandwidth: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coding_rate: Option<String>,
    framing: Option<&'static str>,
    #[serde(flatten)]
    figures: Pairs<Option<Number>>,
}

impl SignalFields {
    fn new(call: Option<Call>, kind: SignalType, has_frames: bool, figures: &Figures) -> Self {
        Self {
            station: call.map(|call| call.to_string()),
            modem: modem_name(kind),
            nominal_baud: nominal_baud(kind),
            spreading_factor: kind.as_lora().map(|lora| lora.spreading_factor),
            bandwidth: kind.as_lora().map(|lora| lora.bandwidth),
            coding_rate: kind.as_lora().map(|lora| lora.coding_rate()),
            framing: framing(kind, has_frames),
            figures: Pairs(
                FIELDS
                    .iter()
                    .map(|field| (field.key, field.value(figures).map(Number)))
                    .collect(),
            ),
        }
    }
}

#[derive(Serialize)]
#[serde(tag = "type", rename = "burst")]
struct BurstObject<'a> {
    burst: u64,
    time: Time,
    length: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    channel: usize,
    #[serde(flatten)]
    signal: SignalFields,
    frames: Vec<String>,
    hex: Vec<String>,
    command: Option<&'a str>,
}

#[derive(Serialize)]
struct StationObject {
    #[serde(flatten)]
    signal: SignalFields,
    bursts: u64,
    frames: u64,
    damaged: u64,
    advice: Vec<String>,
}

/// Appends a line with the burst's object.
pub fn json_burst(entry: &BurstEntry, out: &mut Vec<u8>) {
    let burst = entry.burst;
    let object = BurstObject {
        burst: entry.number,
        time: entry.time.into(),
        length: Number(rounded(entry.length(), 3)),
        file: entry.file,
        channel: burst.channel,
        signal: SignalFields::new(
            transmitter(burst),
            burst.kind,
            !burst.frames.is_empty(),
            &burst.figures,
        ),
        frames: entry.frames(),
        command: entry.command.as_deref(),
        hex: burst
            .frames
            .iter()
            .map(|frame| hex::to_string(frame.bytes()))
            .collect(),
    };
    json_line::write(&object, out);
}

/// Appends the last line, which has all stations.
pub fn json_summary(stations: &[StationSummary], check: Option<&Check>, out: &mut Vec<u8>) {
    let object = |station: &StationSummary| StationObject {
        signal: SignalFields::new(
            station.call,
            station.kind,
            station.frames > 0,
            &station.figures(),
        ),
        bursts: station.bursts,
        frames: station.frames,
        damaged: station.damaged,
        advice: station.advice(),
    };
    let stations: Vec<StationObject> = stations.iter().map(object).collect();
    let mut summary = serde_json::json!({"type": "summary", "stations": stations});
    if let Some(check) = check {
        summary["check"] = check.to_json();
    }
    json_line::write(&summary, out);
}
