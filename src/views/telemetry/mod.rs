//! Samples as CSV, JSON, InfluxDB's lines, a page or a plot.

mod columns;
mod influx;
mod page;
mod plot;
mod values;

use std::collections::BTreeSet;

use itertools::Itertools;
pub use plot::TelemetryPlot;

use crate::aprs::telemetry::Channel;
use crate::format::object::{self, Object};
use crate::format::{Stamp, csv};
use crate::telemetry::{Label, Row, Station};
use crate::util::patterns::Patterns;
use columns::Columns;

/// The formats in which samples are printed.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum SampleOutput {
    /// A row for each channel of each sample.
    #[default]
    Long,
    /// A row for each sample, and a column for each channel.
    Wide,
    Json,
    Page,
    Influx,
}

/// Other stations remembered, to name in the complaint of the wide shape.
const MAX_OTHERS: usize = 8;

/// The columns that were last headed, and whose they are.
struct Heading {
    station: Station,
    columns: Columns,
}

/// Prints samples to a buffer.
#[derive(Default)]
pub struct SamplePrinter {
    shape: SampleOutput,
    channels: Patterns,
    /// The wide shape's columns beside those of APRS.
    more_columns: Vec<Label<'static>>,
    out: Vec<u8>,
    heading: Option<Heading>,
    /// Stations that the wide shape has left out.
    others: BTreeSet<String>,
    /// A quantity that the wide shape has no column for, since it was defined after the headings.
    pub unplaced: Option<String>,
    /// Whether InfluxDB was given a sample with no time of day.
    pub has_untimed: bool,
}

impl SamplePrinter {
    /// A printer for the channels that match. `more_columns` are the wide shape's beside those of APRS.
    pub fn new(shape: SampleOutput, channels: Patterns, more_columns: Vec<Label<'static>>) -> Self {
        let mut printer = Self {
            shape,
            channels,
            more_columns,
            ..Self::default()
        };
        if shape == SampleOutput::Long {
            printer
                .out
                .extend(b"time,source,seq,channel,name,raw,value,unit\n");
        }
        printer
    }

    /// Prints a sample.
    pub fn add(&mut self, row: &Row) {
        match self.shape {
            SampleOutput::Long => write_long(row, &mut self.out),
            SampleOutput::Wide => self.add_wide(row),
            SampleOutput::Json => write_json(row, &mut self.out),
            SampleOutput::Page => self.add_to_page(row),
            SampleOutput::Influx => {
                self.has_untimed |= !matches!(row.time, Some(Stamp::Utc(_)));
                influx::write(row, &mut self.out);
            }
        }
    }

    /// Gives what has been printed to `write`, and forgets it.
    pub fn flush<E>(&mut self, write: impl FnOnce(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let written = write(&self.out);
        self.out.clear();
        written
    }

    /// How many bytes wait for `flush`.
    pub fn waiting(&self) -> usize {
        self.out.len()
    }

    /// Some of the stations that the wide shape had to leave out.
    pub fn left_out(&self) -> Option<String> {
        (!self.others.is_empty()).then(|| self.others.iter().join(", "))
    }

    /// Every quantity that these channels of APRS can be, and then the others.
    fn columns(
        &self,
        row: &Row,
        channels: impl Iterator<Item = Channel>,
        others: impl Iterator<Item = Label<'static>>,
    ) -> Columns {
        let quantities = channels
            .flat_map(|channel| row.meaning.map(|meaning| meaning.quantities(channel)))
            .flatten();
        let labels = quantities
            .map(|quantity| Label::from(quantity).to_owned())
            .chain(others);
        Columns::new(
            labels
                .filter(|label| label.is_among(&self.channels))
                .collect(),
        )
    }

    fn add_to_page(&mut self, row: &Row) {
        let labels = row.readings.iter().map(|reading| &reading.label);
        let channels =
            Channel::all().filter(|channel| labels.clone().any(|label| label.rank == channel.0));
        let others = labels
            .clone()
            .filter(|label| label.rank >= Channel::all().count())
            .map(Label::to_owned);
        let columns = self.columns(row, channels, others);
        let is_list = page::is_too_wide(row);
        let is_new = self
            .heading
            .as_ref()
            .is_none_or(|old| old.station != row.station || old.columns.labels != columns.labels);
        if self.heading.is_some() && (is_new || is_list) {
            self.out.push(b'\n');
        }
        if is_list {
            self.out.extend(page::list(row).bytes());
        } else {
            if is_new {
                self.out.extend(page::heading(row, &columns).bytes());
            }
            self.out.extend(page::line(row, &columns).bytes());
        }
        self.heading = Some(Heading {
            station: row.station,
            columns,
        });
    }

    fn add_wide(&mut self, row: &Row) {
        let Heading { station, columns } = match self.heading.take() {
            Some(heading) => heading,
            None => self.write_wide_heading(row),
        };
        // A layout's columns mean the same for every station.
        if station == row.station || row.meaning.is_none() {
            let (cells, unplaced) = columns.place(row);
            write_leading_cells(row, &mut self.out);
            for cell in cells {
                self.out.push(b',');
                if let Some(value) = cell {
                    values::write_cell(value, &mut self.out);
                }
            }
            self.out.push(b'\n');
            if let (Some(label), None) = (unplaced, &self.unplaced) {
                self.unplaced = Some(label.heading().to_owned());
            }
        } else if self.others.len() < MAX_OTHERS {
            self.others.insert(row.source().to_owned());
        }
        self.heading = Some(Heading { station, columns });
    }

    /// The first row settles the columns.
    fn write_wide_heading(&mut self, row: &Row) -> Heading {
        let columns = self.columns(row, Channel::all(), self.more_columns.iter().cloned());
        self.out.extend(b"time,source,seq");
        for heading in columns.headings() {
            self.out.push(b',');
            csv::push_text(&heading, &mut self.out);
        }
        self.out.push(b'\n');
        Heading {
            station: row.station,
            columns,
        }
    }
}

fn write_leading_cells(row: &Row, out: &mut Vec<u8>) {
    out.extend(row.time.map(Stamp::to_cell).unwrap_or_default().bytes());
    out.push(b',');
    csv::push_text(row.source(), out);
    out.push(b',');
    out.extend(row.sequence.to_cell().bytes());
}

/// What a cell has in common with the one before it is copied, as this is most of the work on a big archive.
fn write_long(row: &Row, out: &mut Vec<u8>) {
    let mut leading = Vec::with_capacity(64);
    write_leading_cells(row, &mut leading);
    for reading in &row.readings {
        let label = &reading.label;
        out.extend_from_slice(&leading);
        let start = out.len();
        out.push(b',');
        csv::push_text(&label.channel, out);
        if label.name == label.channel {
            out.extend_from_within(start..);
        } else {
            out.push(b',');
            csv::push_text(&label.name, out);
        }
        let start = out.len();
        out.push(b',');
        values::write_cell(&reading.raw, out);
        match &reading.scaled {
            None => out.extend_from_within(start..),
            Some(value) => {
                out.push(b',');
                values::write_cell(value, out);
            }
        }
        out.push(b',');
        csv::push_text(&label.unit, out);
        out.push(b'\n');
    }
}

fn write_json(row: &Row, out: &mut Vec<u8>) {
    let mut object = Object::new(out);
    object.time(row.time);
    object.text_or_null("source", row.station.as_ref().map(|call| call.as_str()));
    object.number("seq", row.sequence.number().map(f64::from));
    object.text("title", row.title);
    object::list(&row.readings, object.key("channels"), |reading, out| {
        let mut channel = Object::new(out);
        channel.text("channel", &reading.label.channel);
        channel.text("name", &reading.label.name);
        values::write_json(&reading.raw, channel.key("raw"));
        values::write_json(reading.value(), channel.key("value"));
        channel.text("unit", &reading.label.unit);
        channel.end();
    });
    object.text("comment", row.comment.trim_start_matches([',', ' ']));
    object.end();
    out.push(b'\n');
}
