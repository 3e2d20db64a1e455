//! An SVG with a panel for each quantity.

mod channel;
mod panel;
mod series;

use std::collections::{BTreeMap, BTreeSet};

use plotters::prelude::*;

use crate::format::Stamp;
use crate::kaitai::{FieldType, Value};
use crate::telemetry::{FieldTypes, Row, Sequence, Station};
use crate::util::text::some_of;
use crate::views::plot::{Axis, Drawn, PlotError, Scale};
use channel::{ChannelValues, MAX_LINES, MAX_STATES};
use panel::Panel;
use series::{Counter, Point};

const MAX_PANELS: usize = 64;
/// The most channels stored. It exceeds `MAX_PANELS` because many fields of a layout are constant and not drawn.
const MAX_CHANNELS: usize = 256;
/// More panels than this are set in two columns.
const MAX_IN_ONE_COLUMN: usize = 6;
/// In pixels: a panel's height, and its width in one column and in two.
const HEIGHT: u32 = 190;
const WIDTHS: [u32; 2] = [1000, 750];
/// Pixels of width for each tick.
const TICK_ROOM: u32 = 115;
/// The least width of the labels on the vertical axes.
const MIN_LABEL_WIDTH: u32 = 70;
/// The most fields that a note names, and the most that are remembered for it.
const MAX_NAMED: usize = 30;
const MAX_SKIPPED: usize = 2000;

/// All that one station has sent.
#[derive(Default)]
struct Source {
    name: String,
    counter: Counter,
    /// How many samples can be placed on each scale. The sequence scale counts all of them.
    samples: BTreeMap<Scale, u64>,
    /// The channels, sorted by rank.
    channels: Vec<ChannelValues>,
    /// Whether any of its samples has had a sequence number.
    is_numbered: bool,
}

impl Source {
    fn count(&self, scale: Scale) -> u64 {
        self.samples.get(&scale).copied().unwrap_or(0)
    }

    /// Chooses the horizontal scale: UTC or offset if at least half of the samples have it, or else sequence.
    fn scale(&self) -> Scale {
        let mut times = [Scale::Utc, Scale::Offset].into_iter();
        let usable = times.find(|&scale| 2 * self.count(scale) >= self.count(Scale::Sequence));
        usable.unwrap_or(Scale::Sequence)
    }

    /// Where a sample goes on each scale that it can be placed on.
    fn places(&mut self, row: &Row) -> Vec<(Scale, Point)> {
        self.is_numbered |= row.sequence != Sequence::None;
        let x = match row.sequence {
            // A position report between numbered samples is placed at the latest sequence number.
            Sequence::None if self.is_numbered => self.counter.last_place(),
            sequence => self.counter.place(sequence.number()),
        };
        let by_sequence = Point {
            x,
            value: 0.0,
            sequence: None,
            run: self.counter.restarts,
        };
        let mut places = vec![(Scale::Sequence, by_sequence)];
        if let Some(time) = row.time {
            let scale = if let Stamp::Utc(_) = time {
                Scale::Utc
            } else {
                Scale::Offset
            };
            let by_time = Point {
                x: time.elapsed().as_secs_f64(),
                value: 0.0,
                sequence: row.sequence.number(),
                run: 0,
            };
            places.push((scale, by_time));
        }
        places
    }

    fn axis(&self, width: u32) -> Axis {
        let scale = self.scale();
        let places = self
            .channels
            .iter()
            .flat_map(|channel| channel.lines(scale))
            .flat_map(|(_, series)| series.points())
            .map(|point| point.x);
        let mut axis = Axis::new(self.scale(), places, (width / TICK_ROOM) as usize);
        if self.scale() == Scale::Sequence && self.counter.has_carried() {
            axis.name += ", carried on where it restarts";
        }
        axis
    }
}

/// Gathers samples, and draws a panel for each quantity.
#[derive(Default)]
pub struct TelemetryPlot {
    sources: BTreeMap<Station, Source>,
    channels: usize,
    /// Whether a channel was dropped because of `MAX_CHANNELS`.
    is_full: bool,
    /// Whether the user has chosen the channels, so that even a constant one is drawn.
    pub draws_constants: bool,
    pub field_types: FieldTypes,
    /// The fields that had a value which could not be stored.
    texts: BTreeSet<String>,
    without_numbers: BTreeSet<String>,
    without_room: BTreeSet<String>,
}

impl TelemetryPlot {
    /// Adds a sample's numbers to their panels.
    pub fn add(&mut self, row: &Row) {
        if self.channels >= MAX_CHANNELS && !self.sources.contains_key(&row.sender()) {
            self.is_full = true;
            return;
        }
        let source = self.sources.entry(row.sender()).or_default();
        if source.samples.is_empty() {
            source.name = row.source().into_owned();
        }
        let places = source.places(row);
        for (scale, _) in &places {
            *source.samples.entry(*scale).or_default() += 1;
        }
        for reading in &row.readings {
            let (label, value) = (&reading.label, reading.value());
            let channels = &mut source.channels;
            if let Some(channel) = channels.iter_mut().find(|channel| channel.label == *label) {
                channel.add(value, &places);
                continue;
            }
            let is_enum =
                label.is_field() && self.field_types.of(&label.channel) == FieldType::Enum;
            let skipped = match value {
                _ if ChannelValues::can_draw(value, is_enum) && self.channels < MAX_CHANNELS => {
                    let mut channel = ChannelValues::new(label.to_owned(), value, is_enum);
                    channel.add(value, &places);
                    channels.insert(
                        channels.partition_point(|other| other.label.rank <= label.rank),
                        channel,
                    );
                    self.channels += 1;
                    continue;
                }
                _ if ChannelValues::can_draw(value, is_enum) => {
                    self.is_full = true;
                    &mut self.without_room
                }
                Value::Text(_) | Value::Huge(_) => &mut self.texts,
                Value::List(items) if matches!(items[..], [Value::Text(_), ..]) => &mut self.texts,
                _ => &mut self.without_numbers,
            };
            if label.is_field() && skipped.len() < MAX_SKIPPED && !skipped.contains(label.heading())
            {
                skipped.insert(label.heading().to_owned());
            }
        }
    }

    /// A panel for each channel that has a point to show.
    fn all_panels(&self) -> Vec<Panel<'_>> {
        let mut panels = Vec::new();
        for (&station, source) in &self.sources {
            let scale = source.scale();
            let drawn = source
                .channels
                .iter()
                .filter(|channel| channel.lines(scale).next().is_some());
            panels.extend(drawn.map(|channel| Panel {
                station,
                name: &source.name,
                channel,
                scale,
            }));
        }
        panels
    }

    /// Notes on the fields of a layout that are not drawn, or not whole, with the reasons.
    pub fn omissions(&self) -> Vec<String> {
        let names = |panels: &[Panel<'_>],
                     is_meant: &dyn Fn(&ChannelValues) -> bool|
         -> BTreeSet<String> {
            let channels = panels.iter().map(|panel| panel.channel);
            let fields = channels.filter(|channel| channel.label.is_field() && is_meant(channel));
            fields
                .map(|channel| channel.label.heading().to_owned())
                .collect()
        };
        let panels = self.panels();
        let (drawn, surplus) = panels.split_at(panels.len().min(MAX_PANELS));
        let stored = names(&self.all_panels(), &|_| true);
        let reasons = [
            ("fields that are text".to_owned(), &self.texts - &stored),
            (
                "fields that never have a number".to_owned(),
                &self.without_numbers - &stored,
            ),
            (
                "fields that never change or have only one sample (--field draws them)".to_owned(),
                &stored - &names(&panels, &|_| true),
            ),
            (
                "fields that it has no room for".to_owned(),
                &self.without_room | &names(surplus, &|_| true),
            ),
            (
                format!("the elements after the first {MAX_LINES} (--split-arrays draws them) of"),
                names(drawn, &|channel| channel.has_more_lines),
            ),
            (
                format!("the values after the first {MAX_STATES} of"),
                names(drawn, &|channel| channel.has_more_states),
            ),
        ];
        let given = reasons.into_iter().filter(|(_, names)| !names.is_empty());
        given
            .map(|(reason, names)| {
                format!(
                    "the plot leaves out {reason}: {}",
                    some_of(names, MAX_NAMED)
                )
            })
            .collect()
    }

    /// A panel for each quantity. A nameless bit or a layout's field that never changes gets none,
    /// unless there is nothing else.
    fn panels(&self) -> Vec<Panel<'_>> {
        let mut panels = self.all_panels();
        if !self.draws_constants {
            panels.retain(|panel| {
                !(panel.channel.label.is_bit()
                    && panel.channel.label.name.is_empty()
                    && panel.is_constant())
            });
            if panels.iter().any(|panel| !panel.is_constant()) {
                panels.retain(|panel| !(panel.channel.label.is_field() && panel.is_constant()));
            }
        }
        panels
    }

    /// Whether there is nothing to draw.
    pub fn is_empty(&self) -> bool {
        self.panels().is_empty()
    }

    /// Whether there were more quantities than panels.
    pub fn has_overflowed(&self) -> bool {
        self.is_full || self.panels().len() > MAX_PANELS
    }

    /// How many samples are not drawn because they lack the kind of time that their axis shows.
    pub fn untimed(&self) -> u64 {
        let sources = self.sources.values();
        sources
            .map(|source| source.count(Scale::Sequence) - source.count(source.scale()))
            .sum()
    }

    /// Draws the page.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        let mut svg = String::new();
        self.draw(&mut svg).map_err(PlotError::from_cause)?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Drawn {
        let mut panels = self.panels();
        panels.truncate(MAX_PANELS);
        let count = panels.len();
        let columns = if count > MAX_IN_ONE_COLUMN { 2 } else { 1 };
        let rows = count.div_ceil(columns).max(1);
        let width = WIDTHS[columns - 1];
        let size = (width * columns as u32, HEIGHT * rows as u32);
        let picture = SVGBackend::with_string(svg, size).into_drawing_area();
        picture.fill(&WHITE)?;
        let areas = picture.split_evenly((rows, columns));
        let label_width = panels
            .iter()
            .map(Panel::label_width)
            .fold(MIN_LABEL_WIDTH, u32::max);
        // Fill the first column and then the second, so that a station's panels line up.
        let mut areas = (0..count).map(|place| &areas[place % rows * columns + place / rows]);
        for panels in panels.chunk_by(|a, b| a.station == b.station) {
            let axis = self.sources[&panels[0].station].axis(width);
            for (panel, area) in panels.iter().zip(&mut areas) {
                panel.draw(area, &axis, label_width)?;
            }
        }
        picture.present()
    }
}
