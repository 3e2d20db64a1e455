//! What is known of one sender.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::ax25::Call;
use crate::format::json::Time;
use crate::format::{Reception, Record, Satellite, Stamp, TableFormat};
use crate::modem::Framing;
use crate::modem::lora::Lora;
use crate::util::number::rounded;
use crate::util::text::some_of;

/// A row keeps this many stations and digipeaters, and names this many.
const MAX_STATIONS: usize = 100;
pub const NAMED_STATIONS: usize = 5;

/// Where a frame was heard, in hertz.
#[derive(Clone, Copy, PartialEq)]
pub enum Tuning {
    Frequency(i64),
    /// In I/Q whose centre is not known.
    Offset(i64),
}

impl Tuning {
    pub fn of(reception: &Reception) -> Option<Self> {
        reception
            .frequency
            .map(Self::Frequency)
            .or(reception.offset.map(Self::Offset))
    }

    pub fn hertz(self) -> i64 {
        let (Self::Frequency(hertz) | Self::Offset(hertz)) = self;
        hertz
    }
}

/// One sender, or one frequency.
#[derive(Default)]
pub struct Row {
    pub satellite: Option<Arc<Satellite>>,
    pub stations: BTreeSet<Call>,
    digipeaters: BTreeSet<Call>,
    /// The mode and the tuning of its last frame.
    pub mode: Option<String>,
    pub tuning: Option<Tuning>,
    /// The sum of the tunings of its frames, and how many had one.
    hertz_sum: f64,
    tuned: u64,
    pub first: Option<Stamp>,
    last: Option<Stamp>,
    pub frames: u64,
    snr: Option<f32>,
}

impl Row {
    pub fn add(&mut self, record: &Record) {
        self.frames += 1;
        if self
            .satellite
            .as_ref()
            .is_none_or(|known| known.name.is_none())
        {
            self.satellite.clone_from(&record.satellite);
        }
        let source = record.packet.source().map(Call::to_uppercase);
        for (calls, call) in [
            (&mut self.stations, source),
            (&mut self.digipeaters, record.digipeater()),
        ] {
            calls.extend(call.filter(|_| calls.len() < MAX_STATIONS));
        }
        self.first = self.first.into_iter().chain(record.time).min();
        self.last = self.last.max(record.time);
        let Some(reception) = &record.reception else {
            return;
        };
        self.snr = self.snr.into_iter().chain(reception.snr).reduce(f32::max);
        self.mode = mode_in_words(reception);
        if let Some(tuning) = Tuning::of(reception) {
            self.tuning = Some(tuning);
            self.hertz_sum += tuning.hertz() as f64;
            self.tuned += 1;
        }
    }

    pub fn mean_hertz(&self) -> f64 {
        self.hertz_sum / self.tuned as f64
    }

    pub fn tuning_in_words(&self) -> String {
        match self.tuning {
            Some(Tuning::Frequency(_)) => format!("{:.3} MHz", self.mean_hertz() / 1e6),
            Some(Tuning::Offset(_)) => format!("{:+} kHz", rounded(self.mean_hertz() / 1000.0, 0)),
            None => String::new(),
        }
    }

    pub fn cells(&self, format: TableFormat) -> [Value; 10] {
        let calls = |calls: &BTreeSet<Call>| match format {
            _ if calls.is_empty() => Value::Null,
            TableFormat::Table => some_of(calls, NAMED_STATIONS).into(),
            TableFormat::Csv | TableFormat::Json => calls.iter().join(" ").into(),
        };
        let frequency = match self.tuning {
            _ if format == TableFormat::Table => self.tuning_in_words().into(),
            Some(Tuning::Frequency(_)) => json!(self.mean_hertz().round() as i64),
            Some(Tuning::Offset(_)) | None => Value::Null,
        };
        [
            json!(self.satellite.as_ref().map(|satellite| satellite.norad)),
            json!(
                self.satellite
                    .as_ref()
                    .and_then(|satellite| satellite.name.as_ref())
            ),
            calls(&self.stations),
            frequency,
            json!(self.mode),
            json!(self.first.map(Time::from)),
            json!(self.last.map(Time::from)),
            json!(self.frames),
            json!(self.snr.map(|snr| rounded(snr.into(), 1))),
            calls(&self.digipeaters),
        ]
    }
}

/// As `Mode` shows itself.
pub fn mode_in_words(reception: &Reception) -> Option<String> {
    if let (Some(factor @ ..=12), Some(bandwidth)) =
        (reception.spreading_factor, reception.bandwidth)
    {
        return Some(Lora::new(factor, bandwidth).to_string());
    }
    let is_ax25 = matches!(reception.framing.as_str(), "" | "ax25");
    let lacks_scrambler =
        is_ax25 && reception.scrambled == Some(false) && reception.modem != "afsk";
    let scrambler = if lacks_scrambler { "unscrambled " } else { "" };
    let mut words = format!(
        "{} baud {scrambler}{}",
        reception.baud?,
        reception.modem.to_uppercase()
    );
    if !is_ax25 {
        let title = Framing::named(&reception.framing).map(|framing| framing.kind.title);
        words += &format!(" with {} framing", title.unwrap_or(&reception.framing));
    }
    Some(words)
}
