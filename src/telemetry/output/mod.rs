//! Decoded samples as CSV, JSON, a page or a plot.

mod page;
mod plot;

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::{Value, json};

pub use plot::Plot;

use super::Station;
use super::meaning::{Meaning, Quantity, Reading};
use super::sample::{Channel, Sample};
use crate::format::json::Time;
use crate::format::{Stamp, csv};

/// A sample with all that is known of it.
pub struct Row<'a> {
    pub time: Option<Stamp>,
    pub station: Station,
    pub sample: Sample,
    pub meaning: Meaning<'a>,
    pub readings: Vec<Reading<'a>>,
}

impl Row<'_> {
    fn source(&self) -> &str {
        self.station.as_ref().map_or("", |call| call.as_str())
    }

    fn sequence(&self) -> String {
        self.sample
            .sequence
            .map_or_else(|| "MIC".to_owned(), |number| number.to_string())
    }

    fn leading_cells(&self) -> [String; 3] {
        [
            self.time.map(Stamp::to_cell).unwrap_or_default(),
            self.source().to_owned(),
            self.sequence(),
        ]
    }

    /// A column for each quantity of these channels.
    fn columns(&self, channels: impl Iterator<Item = Channel>) -> Vec<Quantity<'static>> {
        channels
            .flat_map(|channel| self.meaning.quantities(channel))
            .map(|quantity| quantity.to_owned())
            .collect()
    }

    /// The column that a reading belongs in. Definitions may have moved its quantity to another channel since the
    /// headings were printed, or have only now given it a name or a unit.
    fn column_of(&self, reading: &Reading, columns: &[Quantity]) -> Option<usize> {
        let quantity = &reading.quantity;
        let is_same_channel = |column: &Quantity| column.channel == quantity.channel;
        let is_same_thing = |column: &Quantity| {
            column.name == quantity.name && (column.unit == quantity.unit || column.unit.is_empty())
        };
        let find = |fits: &dyn Fn(&Quantity) -> bool| columns.iter().position(fits);
        find(&|column| column == quantity)
            .or_else(|| find(&|column| is_same_channel(column) && is_same_thing(column)))
            .or_else(|| find(&|column| !column.name.is_empty() && is_same_thing(column)))
            .or_else(|| find(&|column| is_same_channel(column) && column.name.is_empty()))
    }

    /// The value for each column, and the first reading that has no column.
    fn values(&self, columns: &[Quantity]) -> (Vec<Option<f64>>, Option<&Reading<'_>>) {
        let mut values = vec![None; columns.len()];
        let mut homeless = None;
        for reading in self
            .readings
            .iter()
            .filter(|reading| reading.value.is_some())
        {
            match self
                .column_of(reading, columns)
                .filter(|&place| values[place].is_none())
            {
                Some(place) => values[place] = reading.value,
                None => homeless = homeless.or(Some(reading)),
            }
        }
        (values, homeless)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Default, clap::ValueEnum)]
pub enum Layout {
    /// A row for each channel of each sample
    #[default]
    Csv,
    /// CSV with a row for each sample and a column for each channel, for one station
    Wide,
    /// An object for each sample
    Json,
    /// The telemetry page, to read
    Table,
}

/// Other stations remembered, to name in the complaint of the wide layout.
const MAX_OTHERS: usize = 8;

#[derive(Default)]
pub struct Printer {
    layout: Layout,
    csv: csv::Writer,
    text: String,
    /// Whose columns were last headed, and which they are.
    heading: Option<(Station, Vec<Quantity<'static>>)>,
    others: BTreeSet<String>,
    /// A quantity that the wide layout has no column for, since it was defined after the headings.
    pub homeless: Option<String>,
}

impl Printer {
    pub fn new(layout: Layout) -> Self {
        let mut printer = Self {
            layout,
            ..Self::default()
        };
        if layout == Layout::Csv {
            printer.csv.row([
                "time", "source", "seq", "channel", "name", "raw", "value", "unit",
            ]);
        }
        printer
    }

    pub fn add(&mut self, row: &Row) {
        match self.layout {
            Layout::Csv => self.add_long(row),
            Layout::Wide => self.add_wide(row),
            Layout::Json => self.text += &format!("{}\n", to_json(row)),
            Layout::Table => {
                let heading = (
                    row.station,
                    row.columns(row.readings.iter().map(|reading| reading.quantity.channel)),
                );
                if self.heading.as_ref() != Some(&heading) {
                    self.text += if self.heading.is_some() { "\n" } else { "" };
                    self.text += &page::heading(row, &heading.1);
                }
                self.text += &page::line(row, &self.heading.insert(heading).1);
            }
        }
    }

    /// What has been printed since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        [self.csv.take(), std::mem::take(&mut self.text).into_bytes()].concat()
    }

    /// Some of the stations that the wide layout had to leave out.
    pub fn left_out(&self) -> Option<String> {
        (!self.others.is_empty()).then(|| self.others.iter().join(", "))
    }

    fn add_long(&mut self, row: &Row) {
        let [time, source, sequence] = row.leading_cells();
        for Reading {
            quantity,
            raw,
            value,
        } in &row.readings
        {
            let (name, unit) = (csv::text(&quantity.name), csv::text(&quantity.unit));
            self.csv.row([
                &time,
                &source,
                &sequence,
                quantity.channel.name(),
                &name,
                &raw.to_string(),
                &cell(*value),
                &unit,
            ]);
        }
    }

    fn add_wide(&mut self, row: &Row) {
        let (station, columns) = self.heading.get_or_insert_with(|| {
            let columns = row.columns(Channel::all());
            let name = |column: &Quantity| match columns
                .iter()
                .filter(|other| other.heading() == column.heading())
                .count()
            {
                1 => csv::text(column.heading()).into_owned(),
                _ => format!("{} {}", csv::text(column.heading()), column.channel.name()),
            };
            self.csv.row(
                ["time", "source", "seq"]
                    .map(String::from)
                    .into_iter()
                    .chain(columns.iter().map(name)),
            );
            (row.station, columns)
        });
        if *station == row.station {
            let (values, homeless) = row.values(columns);
            self.csv.row(
                row.leading_cells()
                    .into_iter()
                    .chain(values.into_iter().map(cell)),
            );
            if let Some(reading) = homeless {
                self.homeless
                    .get_or_insert_with(|| reading.quantity.heading().to_owned());
            }
        } else if self.others.len() < MAX_OTHERS {
            self.others.insert(row.source().to_owned());
        }
    }
}

fn cell(value: Option<f64>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn to_json(row: &Row) -> Value {
    let number = |value: f64| {
        if value.fract() == 0.0 && value.abs() < 1e15 {
            json!(value as i64)
        } else {
            json!(value)
        }
    };
    let channel = |Reading {
                       quantity,
                       raw,
                       value,
                   }: &Reading| json!({"channel": quantity.channel.name(), "name": quantity.name, "raw": number(*raw), "value": value.map(number), "unit": quantity.unit});
    json!({
        "time": row.time.map(Time::from),
        "source": row.station.as_ref().map(|call| call.as_str()),
        "seq": row.sample.sequence,
        "title": row.meaning.title(),
        "channels": row.readings.iter().map(channel).collect::<Value>(),
        "comment": row.sample.comment.trim_start_matches([',', ' ']),
    })
}
