//! An SVG with a panel for each quantity.

mod series;

use std::collections::BTreeMap;

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::telemetry::{Label, Row, Sequence, Station};
use crate::views::plot::{Axis, Drawn, PlotError, Scale, padded, short};
use series::{Counter, Point, Series};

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
/// Up to this many points all get a marker. With more, only the ends of lines too narrow to see get one.
const MAX_MARKED: usize = 200;
const NARROW: i32 = 3;
const INK: RGBColor = RGBColor(31, 100, 170);

/// All that one station has sent.
#[derive(Default)]
struct Source {
    counter: Counter,
    /// How many samples can be placed on each scale. The sequence scale counts all of them.
    samples: BTreeMap<Scale, u64>,
    /// The channels, sorted by rank, each with a series for each scale.
    channels: Vec<(Label<'static>, BTreeMap<Scale, Series>)>,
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

    fn series(&self) -> impl Iterator<Item = (&Label<'static>, &Series)> + Clone {
        let scale = self.scale();
        self.channels
            .iter()
            .filter_map(move |(label, by_scale)| Some((label, by_scale.get(&scale)?)))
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
        let places = self
            .series()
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
}

impl TelemetryPlot {
    /// Adds a sample's numbers to their panels.
    pub fn add(&mut self, row: &Row) {
        if self.channels >= MAX_CHANNELS && !self.sources.contains_key(&row.station) {
            self.is_full = true;
            return;
        }
        let source = self.sources.entry(row.station).or_default();
        let places = source.places(row);
        for (scale, _) in &places {
            *source.samples.entry(*scale).or_default() += 1;
        }
        for reading in &row.readings {
            let Some(value) = reading.value().to_f64().filter(|value| value.is_finite()) else {
                continue;
            };
            let channels = &mut source.channels;
            let known = channels
                .iter()
                .position(|(label, _)| *label == reading.label);
            let place = match known {
                Some(place) => place,
                None if self.channels >= MAX_CHANNELS => {
                    self.is_full = true;
                    continue;
                }
                None => {
                    let place =
                        channels.partition_point(|(label, _)| label.rank <= reading.label.rank);
                    channels.insert(place, (reading.label.to_owned(), BTreeMap::new()));
                    self.channels += 1;
                    place
                }
            };
            let (_, by_scale) = &mut channels[place];
            for &(scale, point) in &places {
                let series = by_scale.entry(scale).or_default();
                series.add(Point { value, ..point });
            }
        }
    }

    /// A panel for each quantity. A nameless bit or a layout's field that never changes gets none,
    /// unless there is nothing else.
    fn panels(&self) -> Vec<Panel<'_>> {
        let of_source = |(&station, source)| {
            Source::series(source).map(move |(label, series)| Panel {
                station,
                source,
                label,
                series,
            })
        };
        let mut panels: Vec<Panel> = self.sources.iter().flat_map(of_source).collect();
        if !self.draws_constants {
            panels.retain(|panel| {
                !(panel.label.is_bit() && panel.label.name.is_empty() && panel.is_constant())
            });
            if panels.iter().any(|panel| !panel.is_constant()) {
                panels.retain(|panel| !(panel.label.is_field() && panel.is_constant()));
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
        // Fill the first column and then the second, so that a station's panels line up.
        let mut areas = (0..count).map(|place| &areas[place % rows * columns + place / rows]);
        for panels in panels.chunk_by(|a, b| a.station == b.station) {
            let axis = panels[0].source.axis(width);
            for (panel, area) in panels.iter().zip(&mut areas) {
                draw_panel(area, panel, &axis)?;
            }
        }
        picture.present()
    }
}

struct Panel<'a> {
    station: Station,
    source: &'a Source,
    label: &'a Label<'static>,
    series: &'a Series,
}

impl Panel<'_> {
    fn is_constant(&self) -> bool {
        self.series.points().map(|point| point.value).all_equal()
    }

    fn caption(&self) -> String {
        let label = self.label;
        let station = self.station.as_ref().map_or("", |call| call.as_str());
        let mut caption = format!("{station}  {}", label.channel);
        if label.name != label.channel {
            caption += &format!("  {}", label.name);
        }
        if !label.unit.is_empty() {
            caption += &format!(" ({})", label.unit);
        }
        harmless(caption.trim()).into_owned()
    }
}

fn draw_panel(area: &DrawingArea<SVGBackend, Shift>, panel: &Panel, axis: &Axis) -> Drawn {
    let series = panel.series;
    let is_bit = panel.label.is_bit();
    let values = if is_bit {
        -0.2..1.2
    } else {
        padded(series.points().map(|point| point.value), 0.08)
    };
    let mut chart = ChartBuilder::on(area)
        .caption(panel.caption(), ("sans-serif", 18))
        .margin(8)
        .margin_right(40)
        .x_label_area_size(38)
        .y_label_area_size(70)
        .build_cartesian_2d(axis.clone(), values)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 14))
        .x_desc(&axis.name)
        .x_labels(20)
        .y_labels(if is_bit { 2 } else { 6 })
        .x_label_formatter(&|&place| axis.label(place))
        .y_label_formatter(&|&value| short(value))
        .draw()?;
    let is_sparse = series.points().count() <= MAX_MARKED;
    let mut marked = Vec::new();
    for line in series.lines() {
        let points: Vec<(f64, f64)> = line.iter().map(|point| (point.x, point.value)).collect();
        let [first, last] = [points[0], points[points.len() - 1]];
        if is_sparse {
            marked.extend(&points);
        } else if chart.backend_coord(&last).0 - chart.backend_coord(&first).0 < NARROW {
            marked.extend([first, last]);
        }
        if points.len() > 1 {
            let corners = if is_bit { stepped(&points) } else { points };
            chart.draw_series(LineSeries::new(corners, INK))?;
        }
    }
    marked.dedup_by_key(|point| chart.backend_coord(point));
    let radius = if is_sparse { 2 } else { 1 };
    let marker = |point| Circle::new(point, radius, INK.filled());
    chart.draw_series(marked.into_iter().map(marker))?;
    Ok(())
}

/// Turns the points into steps, because a bit keeps its value until the next sample.
fn stepped(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let steps = points
        .iter()
        .tuple_windows()
        .flat_map(|(&before, after)| [before, (after.0, before.1)]);
    steps.chain(points.last().copied()).collect()
}
