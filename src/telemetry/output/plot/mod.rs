//! An SVG with a panel for each quantity.

mod axis;
mod series;

use std::collections::BTreeMap;

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::Row;
use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::telemetry::Station;
use crate::telemetry::meaning::Quantity;
use axis::{Axis, Scale, padded, short};
use series::{Counter, Point, Series};

const MAX_PANELS: usize = 64;
/// More panels than this are set in two columns.
const MAX_IN_ONE_COLUMN: usize = 6;
/// In pixels: a panel's height, and its width in one column and in two.
const HEIGHT: u32 = 190;
const WIDTHS: [u32; 2] = [1000, 750];
/// Pixels of width for each tick.
const TICK_ROOM: u32 = 115;
/// Up to so many points are each marked. Of more, those of a line that is too narrow to see.
const MAX_MARKED: usize = 200;
const NARROW: i32 = 3;
const INK: RGBColor = RGBColor(31, 100, 170);

/// All that one station has sent.
#[derive(Default)]
struct Source {
    counter: Counter,
    /// How many samples can be placed on each scale. All can on that of sequence.
    samples: BTreeMap<Scale, u64>,
    quantities: BTreeMap<Quantity<'static>, BTreeMap<Scale, Series>>,
}

impl Source {
    fn count(&self, scale: Scale) -> u64 {
        self.samples.get(&scale).copied().unwrap_or(0)
    }

    /// Time, if at least half of the samples have one kind of it.
    fn scale(&self) -> Scale {
        let mut times = [Scale::Utc, Scale::Offset].into_iter();
        let usable = times.find(|&scale| 2 * self.count(scale) >= self.count(Scale::Sequence));
        usable.unwrap_or(Scale::Sequence)
    }

    /// Bits that have no name and never change get no panel.
    fn shown(&self) -> impl Iterator<Item = (&Quantity<'static>, &Series)> + Clone {
        let scale = self.scale();
        let all = self
            .quantities
            .iter()
            .filter_map(move |(quantity, by_scale)| Some((quantity, by_scale.get(&scale)?)));
        all.filter(|(quantity, series)| {
            let is_nameless_bit = quantity.channel.bit().is_some() && quantity.name.is_empty();
            !(is_nameless_bit && series.points().map(|point| point.value).all_equal())
        })
    }

    fn axis(&self, width: u32) -> Axis {
        let places = self
            .shown()
            .flat_map(|(_, series)| series.points())
            .map(|point| point.x);
        let mut axis = Axis::new(self.scale(), places, (width / TICK_ROOM) as usize);
        if self.scale() == Scale::Sequence && self.counter.has_carried() {
            axis.name += ", carried on where it restarts";
        }
        axis
    }
}

#[derive(Default)]
pub struct Plot {
    sources: BTreeMap<Station, Source>,
    panels: usize,
    /// There were more quantities than panels.
    pub overflowed: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot draw the plot: {0}")]
pub struct PlotError(String);

impl Plot {
    pub fn add(&mut self, row: &Row) {
        if self.panels >= MAX_PANELS && !self.sources.contains_key(&row.station) {
            self.overflowed = true;
            return;
        }
        let source = self.sources.entry(row.station).or_default();
        let by_sequence = Point {
            x: source.counter.place(row.sample.sequence),
            value: 0.0,
            sequence: None,
            run: source.counter.restarts,
        };
        let by_time = row.time.map(|time| {
            let point = Point {
                x: time.elapsed().as_secs_f64(),
                value: 0.0,
                sequence: row.sample.sequence,
                run: 0,
            };
            (
                if let Stamp::Utc(_) = time {
                    Scale::Utc
                } else {
                    Scale::Offset
                },
                point,
            )
        });
        let places = [Some((Scale::Sequence, by_sequence)), by_time];
        for (scale, _) in places.iter().flatten() {
            *source.samples.entry(*scale).or_default() += 1;
        }
        for reading in &row.readings {
            let Some(value) = reading.value else { continue };
            let quantity = reading.quantity.to_owned();
            if !source.quantities.contains_key(&quantity) {
                if self.panels >= MAX_PANELS {
                    self.overflowed = true;
                    continue;
                }
                self.panels += 1;
            }
            let by_scale = source.quantities.entry(quantity).or_default();
            for &(scale, point) in places.iter().flatten() {
                by_scale
                    .entry(scale)
                    .or_default()
                    .add(Point { value, ..point });
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.sources
            .values()
            .all(|source| source.shown().next().is_none())
    }

    /// How many samples are not drawn, for lack of the time that the others have.
    pub fn untimed(&self) -> u64 {
        let sources = self.sources.values();
        sources
            .map(|source| source.count(Scale::Sequence) - source.count(source.scale()))
            .sum()
    }

    pub fn to_svg(&self) -> Result<String, PlotError> {
        let mut svg = String::new();
        self.draw(&mut svg)
            .map_err(|error| PlotError(error.to_string()))?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Drawn {
        let count: usize = self
            .sources
            .values()
            .map(|source| source.shown().count())
            .sum();
        let columns = if count > MAX_IN_ONE_COLUMN { 2 } else { 1 };
        let rows = count.div_ceil(columns).max(1);
        let width = WIDTHS[columns - 1];
        let size = (width * columns as u32, HEIGHT * rows as u32);
        let picture = SVGBackend::with_string(svg, size).into_drawing_area();
        picture.fill(&WHITE)?;
        let areas = picture.split_evenly((rows, columns));
        // Down the first column and then the second, so that a station's panels line up.
        let mut areas = (0..count).map(|place| &areas[place % rows * columns + place / rows]);
        for (station, source) in &self.sources {
            let axis = source.axis(width);
            for ((quantity, series), area) in source.shown().zip(&mut areas) {
                draw_panel(area, &caption(*station, quantity), quantity, series, &axis)?;
            }
        }
        picture.present()
    }
}

fn caption(station: Station, quantity: &Quantity) -> String {
    let source = station.as_ref().map_or("", |call| call.as_str());
    let mut caption = format!("{source}  {}  {}", quantity.channel.name(), quantity.name);
    if !quantity.unit.is_empty() {
        caption += &format!(" ({})", quantity.unit);
    }
    harmless(caption.trim()).into_owned()
}

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn draw_panel(
    area: &DrawingArea<SVGBackend, Shift>,
    caption: &str,
    quantity: &Quantity,
    series: &Series,
    axis: &Axis,
) -> Drawn {
    let is_bit = quantity.channel.bit().is_some();
    let values = if is_bit {
        -0.2..1.2
    } else {
        padded(series.points().map(|point| point.value), 0.08)
    };
    let mut chart = ChartBuilder::on(area)
        .caption(caption, ("sans-serif", 18))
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
            chart.draw_series(LineSeries::new(
                if is_bit { stepped(&points) } else { points },
                INK,
            ))?;
        }
    }
    marked.dedup_by_key(|point| chart.backend_coord(point));
    let radius = if is_sparse { 2 } else { 1 };
    chart.draw_series(
        marked
            .into_iter()
            .map(|point| Circle::new(point, radius, INK.filled())),
    )?;
    Ok(())
}

/// A bit keeps its value until the next sample.
fn stepped(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let steps = points
        .iter()
        .tuple_windows()
        .flat_map(|(&before, after)| [before, (after.0, before.1)]);
    steps.chain(points.last().copied()).collect()
}
