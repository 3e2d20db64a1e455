//! All the values of one channel: a number, an array of numbers, or a state that has a name.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::series::{Point, Series};
use crate::kaitai::Value;
use crate::telemetry::Label;
use crate::views::plot::Scale;

/// The most elements of an array that are drawn, and the most states of an enum.
pub const MAX_LINES: usize = 10;
pub const MAX_STATES: usize = 64;

/// What one panel shows.
pub struct ChannelValues {
    pub label: Label<'static>,
    /// A line for each element, with a series for each scale.
    lines: Vec<BTreeMap<Scale, Series>>,
    pub is_array: bool,
    /// The names of its states, if it is an enum or a flag. A point's value is an index into this.
    states: Option<Vec<String>>,
    pub has_more_lines: bool,
    pub has_more_states: bool,
}

impl ChannelValues {
    /// Makes an empty channel. `first` is its first value.
    pub fn new(label: Label<'static>, first: &Value, is_enum: bool) -> Self {
        let states = match elements(first) {
            [Value::Bool(_), ..] => Some(vec!["false".to_owned(), "true".to_owned()]),
            _ => is_enum.then(Vec::new),
        };
        Self {
            label,
            lines: Vec::new(),
            is_array: false,
            states,
            has_more_lines: false,
            has_more_states: false,
        }
    }

    /// Whether any part of a value can be drawn.
    pub fn can_draw(value: &Value, is_enum: bool) -> bool {
        let is_drawn = |value: &Value| match value {
            Value::Text(_) => is_enum,
            _ => value.to_f64().is_some_and(f64::is_finite),
        };
        elements(value).iter().any(is_drawn)
    }

    /// Adds a sample's value, at its place on each scale.
    pub fn add(&mut self, value: &Value, places: &[(Scale, Point)]) {
        self.is_array |= matches!(value, Value::List(_));
        let elements = elements(value);
        self.has_more_lines |= elements.len() > MAX_LINES;
        for (index, element) in elements.iter().take(MAX_LINES).enumerate() {
            let Some(value) = self.height_of(element) else {
                continue;
            };
            if self.lines.len() <= index {
                self.lines.resize_with(index + 1, BTreeMap::new);
            }
            for &(scale, point) in places {
                self.lines[index]
                    .entry(scale)
                    .or_default()
                    .add(Point { value, ..point });
            }
        }
    }

    fn height_of(&mut self, value: &Value) -> Option<f64> {
        let Some(states) = self.states.as_mut().filter(|_| *value != Value::Null) else {
            return value.to_f64().filter(|value| value.is_finite());
        };
        let name = value.to_string();
        let known = states.iter().position(|state| *state == name);
        if known.is_none() && states.len() >= MAX_STATES {
            self.has_more_states = true;
            return None;
        }
        let place = known.unwrap_or_else(|| {
            states.push(name);
            states.len() - 1
        });
        Some(place as f64)
    }

    /// Each line on this scale, with the index of its element.
    pub fn lines(&self, scale: Scale) -> impl Iterator<Item = (usize, &Series)> + Clone {
        let lines = self.lines.iter().enumerate();
        lines.filter_map(move |(index, line)| Some((index, line.get(&scale)?)))
    }

    /// The names of its states from the bottom up, if it has states. The order does not depend on that of the samples.
    pub fn state_names(&self) -> Option<Vec<&str>> {
        let names = self.states.as_ref()?.iter().map(String::as_str);
        Some(
            names
                .sorted_by_key(|name| (name.parse::<i128>().ok(), *name))
                .collect(),
        )
    }

    /// For each stored value of a state, its place in `state_names`.
    pub fn state_heights(&self) -> Option<Vec<f64>> {
        let names = self.state_names()?;
        let height =
            |state: &String| names.iter().position(|name| name == state).unwrap_or(0) as f64;
        Some(self.states.as_ref()?.iter().map(height).collect())
    }
}

fn elements(value: &Value) -> &[Value] {
    match value {
        Value::List(items) => items,
        single => std::slice::from_ref(single),
    }
}
