//! What `inspect` says of the bursts that the modem has measured: a line for each, a summary with advice, and a plot.

mod advice;
mod check;
mod figures;
mod limits;
mod plot;
mod records;
mod stations;
mod table;

use crate::format::{Record, Stamp, TableFormat, csv, text};
use crate::modem::measure::{Burst, SignalType};
use check::Check;
pub use limits::Limits;
pub use plot::SignalPlot;
pub use stations::MAX_STATIONS;
use stations::Stations;

/// A burst, with its place in the input.
pub struct BurstEntry<'a> {
    /// From 1.
    pub number: u64,
    /// When it began.
    pub time: Stamp,
    /// The recording, if it is one of several.
    pub file: Option<&'a str>,
    pub burst: &'a Burst,
    /// The shell command that decodes it, if one is known.
    pub command: Option<String>,
}

impl BurstEntry<'_> {
    fn length(&self) -> f64 {
        self.burst.time.end - self.burst.time.start
    }

    /// Whether it has symbols, and those gave no frame.
    fn has_failed(&self) -> bool {
        matches!(self.burst.kind, SignalType::Data(_)) && self.burst.frames.is_empty()
    }

    fn signal_name(&self) -> String {
        signal_name(self.burst.kind, !self.burst.frames.is_empty())
    }

    /// Its frames, as `demod` prints them.
    fn frames(&self) -> Vec<String> {
        let line = |heard| {
            let mut line = Vec::new();
            text::write_record(&Record::heard(heard, None), &mut line);
            String::from_utf8_lossy(&line).into_owned()
        };
        self.burst.frames.iter().map(line).collect()
    }
}

fn modem_name(kind: SignalType) -> &'static str {
    match kind {
        SignalType::Data(mode) => mode.modem_name(),
        SignalType::Tone => "tone",
        SignalType::Carrier => "carrier",
    }
}

/// As in `1200 afsk ax25`. The framing is known only from frames.
fn signal_name(kind: SignalType, has_frames: bool) -> String {
    if let Some(lora) = kind.as_lora() {
        return format!(
            "lora sf{} {}k",
            lora.spreading_factor,
            f64::from(lora.bandwidth / 10) / 100.0
        );
    }
    match kind {
        SignalType::Data(mode) if has_frames => format!(
            "{} {} {}",
            mode.baud,
            mode.modem_name(),
            mode.framing.name()
        ),
        SignalType::Data(mode) => format!("{} {}", mode.baud, mode.modem_name()),
        SignalType::Tone | SignalType::Carrier => modem_name(kind).to_owned(),
    }
}

/// Writes bursts as they come, and keeps what the summary needs.
pub struct BurstPrinter {
    format: TableFormat,
    stations: Stations,
    /// The verdicts, once `finish` has been given limits.
    pub check: Option<Check>,
}

impl BurstPrinter {
    /// A printer that has seen no burst.
    pub fn new(format: TableFormat) -> Self {
        Self {
            format,
            stations: Stations::default(),
            check: None,
        }
    }

    /// The lines of one burst.
    pub fn add(&mut self, entry: &BurstEntry) -> Vec<u8> {
        self.stations.add(entry.burst);
        let mut out = Vec::new();
        match self.format {
            TableFormat::Table => {
                if entry.number == 1 {
                    out.extend(table::heading(entry).bytes());
                }
                out.extend(table::burst(entry).bytes());
            }
            TableFormat::Csv => {
                if entry.number == 1 {
                    csv::write_texts(records::csv_heading(), &mut out);
                }
                records::csv_row(entry, &mut out);
            }
            TableFormat::Json => records::json_burst(entry, &mut out),
        }
        out
    }

    /// The summary, where the output has a place for it.
    pub fn finish(&mut self, limits: Option<&Limits>) -> Vec<u8> {
        self.stations.claim_damaged();
        self.check = limits.map(|limits| Check::new(&self.stations.all, limits));
        let mut out = Vec::new();
        match self.format {
            TableFormat::Table => {
                for station in &self.stations.all {
                    out.extend(format!("\n{}\n", table::station(station).join("\n")).bytes());
                }
                if let Some(check) = &self.check {
                    out.extend(format!("\n{}", check.table()).bytes());
                }
            }
            TableFormat::Csv if self.stations.all.is_empty() => {
                csv::write_texts(records::csv_heading(), &mut out);
            }
            TableFormat::Csv => {}
            TableFormat::Json => {
                records::json_summary(&self.stations.all, self.check.as_ref(), &mut out)
            }
        }
        out
    }

    /// The summary as notes, where the output has no place for it.
    pub fn notes(&self) -> Vec<String> {
        match self.format {
            TableFormat::Csv => {
                let check = self.check.as_ref().map(Check::table).unwrap_or_default();
                let stations = self.stations.all.iter().flat_map(table::station);
                stations.chain(check.lines().map(String::from)).collect()
            }
            TableFormat::Table | TableFormat::Json => Vec::new(),
        }
    }

    /// How many bursts are in no station's summary, as there were too many stations.
    pub fn left_out(&self) -> u64 {
        self.stations.left_out
    }
}
