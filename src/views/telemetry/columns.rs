//! Which column of a table each reading belongs in.

use std::collections::HashMap;

use itertools::Itertools;

use crate::kaitai::Value;
use crate::telemetry::{Label, Row};

/// The columns of a table of readings.
pub struct Columns {
    pub labels: Vec<Label<'static>>,
    /// The columns of each channel.
    by_channel: HashMap<String, Vec<usize>>,
}

impl Columns {
    /// Creates a column for each label.
    pub fn new(labels: Vec<Label<'static>>) -> Self {
        let by_channel =
            (0..labels.len()).into_group_map_by(|&place| labels[place].channel.to_string());
        Self { labels, by_channel }
    }

    /// Returns the headings. Where several columns share a name, the channel is added to each.
    pub fn headings(&self) -> Vec<String> {
        let counts = self.labels.iter().map(Label::heading).counts();
        let heading = |label: &Label| match counts[label.heading()] {
            1 => label.heading().to_owned(),
            _ => format!("{} {}", label.heading(), label.channel),
        };
        self.labels.iter().map(heading).collect()
    }

    /// Finds the column for a label. The match may be inexact: since the headings were printed, new definitions may
    /// have moved a quantity to another channel, or given it a name or a unit.
    fn find(&self, label: &Label) -> Option<usize> {
        let own = self
            .by_channel
            .get(&*label.channel)
            .map_or(&[][..], Vec::as_slice);
        let find_own = |fits: &dyn Fn(&Label) -> bool| {
            own.iter().copied().find(|&place| fits(&self.labels[place]))
        };
        let is_same_thing = |column: &Label| {
            column.name == label.name && (column.unit == label.unit || column.unit.is_empty())
        };
        find_own(&|column| column == label)
            .or_else(|| find_own(&is_same_thing))
            .or_else(|| {
                self.labels
                    .iter()
                    .position(|column| !column.name.is_empty() && is_same_thing(column))
            })
            .or_else(|| find_own(&|column| column.name.is_empty()))
    }

    /// The value for each column, and the first reading that has no column.
    pub fn place<'a>(&self, row: &'a Row) -> (Vec<Option<&'a Value>>, Option<&'a Label<'a>>) {
        let mut values = vec![None; self.labels.len()];
        let mut unplaced = None;
        let readings = row.readings.iter();
        for reading in readings.filter(|reading| *reading.value() != Value::Null) {
            let column = self.find(&reading.label);
            match column.filter(|&place| values[place].is_none()) {
                Some(place) => values[place] = Some(reading.value()),
                None => unplaced = unplaced.or(Some(&reading.label)),
            }
        }
        (values, unplaced)
    }
}
