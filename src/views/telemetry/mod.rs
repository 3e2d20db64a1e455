//! Samples as CSV, JSON, InfluxDB's lines, a page or a plot.

mod columns;
mod influx;
mod page;
mod plot;
mod values;

use std::borrow::Cow;
use std::collections::BTreeSet;

use itertools::Itertools;
use serde::Serialize;

pub use plot::TelemetryPlot;

use crate::aprs::telemetry::Channel;
use crate::format::csv::{self, CsvRow};
use crate::format::json::Time;
use crate::format::json_line;
use crate::kaitai::Value;
use crate::telemetry::{Label, Row, Station, array_name};
use crate::util::patterns::Patterns;
use columns::Columns;
use influx::InfluxWriter;
use values::JsonValue;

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

/// Appends a sample in a format that does not depend on the other samples.
pub type RowWriter = fn(&Row, &mut Vec<u8>);

impl SampleOutput {
    /// The writer of this format, if its samples can be written in any order.
    pub fn row_writer(self) -> Option<RowWriter> {
        match self {
            Self::Long => Some(write_long),
            Self::Json => Some(write_json),
            Self::Wide | Self::Page | Self::Influx => None,
        }
    }
}

/// The columns that the wide format has before those of the quantities.
pub const WIDE_LEADING: [&str; 3] = ["time", "source", "seq"];
/// The most skipped stations that are remembered for the wide format's error message.
const MAX_OTHERS: usize = 8;

/// The columns of the last heading that was printed, and their station.
struct Heading {
    station: Station,
    columns: Columns,
}

/// Prints samples to a buffer.
#[derive(Default)]
pub struct SamplePrinter {
    format: SampleOutput,
    channels: Patterns,
    /// The wide format's extra columns, after the APRS channels.
    more_columns: Vec<Label<'static>>,
    out: Vec<u8>,
    heading: Option<Heading>,
    /// Stations that the wide format has left out.
    others: BTreeSet<String>,
    /// A quantity that has no column in the wide format, because it was defined after the headings were printed.
    pub unplaced: Option<String>,
    pub influx: InfluxWriter,
}

impl SamplePrinter {
    /// Creates a printer for the matching channels. In the wide format, `more_columns` follow the APRS channels.
    pub fn new(
        format: SampleOutput,
        channels: Patterns,
        more_columns: Vec<Label<'static>>,
    ) -> Self {
        let mut printer = Self {
            format,
            channels,
            more_columns,
            ..Self::default()
        };
        if format == SampleOutput::Long {
            printer
                .out
                .extend(b"time,source,seq,channel,name,raw,value,unit\n");
        }
        printer
    }

    /// Prints a sample.
    pub fn add(&mut self, row: &Row) {
        match self.format {
            SampleOutput::Long => write_long(row, &mut self.out),
            SampleOutput::Wide => self.add_wide(row),
            SampleOutput::Json => write_json(row, &mut self.out),
            SampleOutput::Page => self.add_to_page(row),
            SampleOutput::Influx => self.influx.write(row, &mut self.out),
        }
    }

    /// Passes the buffer to `write`, and empties it.
    pub fn flush<E>(&mut self, write: impl FnOnce(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let written = write(&self.out);
        self.out.clear();
        written
    }

    /// How many bytes wait for `flush`.
    pub fn waiting(&self) -> usize {
        self.out.len()
    }

    /// Lists some of the stations that the wide format had to leave out.
    pub fn left_out(&self) -> Option<String> {
        (!self.others.is_empty()).then(|| self.others.iter().join(", "))
    }

    /// Makes a column for each quantity that these APRS channels can carry, followed by `others`.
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
        let is_wanted = |label: &Label| {
            // An element of an array is also chosen by the array's name.
            let array = array_name(&label.channel);
            label.is_among(&self.channels)
                || array.is_some_and(|array| self.channels.matches(array))
        };
        Columns::new(labels.filter(is_wanted).collect())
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
            .is_none_or(|old| old.station != row.sender() || old.columns.labels != columns.labels);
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
            station: row.sender(),
            columns,
        });
    }

    fn add_wide(&mut self, row: &Row) {
        let Heading { station, columns } = match self.heading.take() {
            Some(heading) => heading,
            None => self.write_wide_heading(row),
        };
        // A layout's columns mean the same for every station.
        if station == row.sender() || row.meaning.is_none() {
            let (cells, unplaced) = columns.place(row);
            let mut line = begin_row(row, &mut self.out);
            for cell in cells {
                values::add_cell(cell.unwrap_or(&Value::Null), &mut line);
            }
            line.end();
            if let (Some(label), None) = (unplaced, &self.unplaced) {
                self.unplaced = Some(label.heading().to_owned());
            }
        } else if self.others.len() < MAX_OTHERS {
            self.others.insert(row.source().into_owned());
        }
        self.heading = Some(Heading { station, columns });
    }

    /// Writes the wide format's headings. The first row decides the columns.
    fn write_wide_heading(&mut self, row: &Row) -> Heading {
        let columns = self.columns(row, Channel::all(), self.more_columns.iter().cloned());
        let own = columns.headings().into_iter().map(wide_heading);
        let leading = WIDE_LEADING.map(String::from);
        csv::write_texts(leading.into_iter().chain(own), &mut self.out);
        Heading {
            station: row.sender(),
            columns,
        }
    }
}

/// A quantity's heading in the wide format. With two equal headings, a program would read the wrong column.
pub fn wide_heading(name: String) -> String {
    if WIDE_LEADING.contains(&name.as_str()) {
        name + "_"
    } else {
        name
    }
}

/// Starts a row with the time, source and sequence cells, which both CSV formats begin with.
fn begin_row<'a>(row: &Row, out: &'a mut Vec<u8>) -> CsvRow<'a> {
    let mut line = CsvRow::new(out);
    line.time(row.time);
    line.text(&row.source());
    line.cell().extend(row.sequence.to_cell().bytes());
    line
}

fn write_long(row: &Row, out: &mut Vec<u8>) {
    // The first cells are the same for every channel, so they are formatted once.
    let mut leading = Vec::with_capacity(64);
    begin_row(row, &mut leading);
    for reading in &row.readings {
        let mut line = CsvRow::new(out);
        line.cell().extend_from_slice(&leading);
        line.text(&reading.label.channel);
        if std::ptr::eq(&*reading.label.name, &*reading.label.channel) {
            line.repeat_cell();
        } else {
            line.text(&reading.label.name);
        }
        values::add_cell(&reading.raw, &mut line);
        match &reading.scaled {
            Some(value) => values::add_cell(value, &mut line),
            None if matches!(*reading.raw, Value::Integer(_)) => {
                values::add_cell(&reading.raw, &mut line)
            }
            None => line.repeat_cell(),
        }
        line.text(&reading.label.unit);
        line.end();
    }
}

#[derive(Serialize)]
struct SampleObject<'a> {
    time: Option<Time>,
    source: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    norad: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    satellite: Option<Cow<'a, str>>,
    seq: Option<u32>,
    title: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    layout: Option<&'a str>,
    channels: Vec<ChannelObject<'a>>,
    comment: &'a str,
}

#[derive(Serialize)]
struct ChannelObject<'a> {
    channel: &'a str,
    name: &'a str,
    raw: JsonValue<'a>,
    value: JsonValue<'a>,
    unit: &'a str,
}

fn write_json(row: &Row, out: &mut Vec<u8>) {
    let channels = row.readings.iter().map(|reading| ChannelObject {
        channel: &reading.label.channel,
        name: &reading.label.name,
        raw: JsonValue(&reading.raw),
        value: JsonValue(reading.value()),
        unit: &reading.label.unit,
    });
    let object = SampleObject {
        time: row.time.map(Time::from),
        source: row.station.as_ref().map(|call| call.as_str()),
        norad: row.satellite.as_ref().map(|satellite| satellite.norad),
        satellite: row.satellite.as_ref().map(|satellite| satellite.label()),
        seq: row.sequence.number(),
        title: row.title,
        layout: row.layout,
        channels: channels.collect(),
        comment: row.comment.trim_start_matches([',', ' ']),
    };
    json_line::write(&object, out);
}
