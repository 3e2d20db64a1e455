//! An SVG with a panel for each quantity.

use std::collections::BTreeMap;

use itertools::Itertools;
use jiff::Timestamp;
use plotters::prelude::*;

use super::Row;
use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::telemetry::Station;
use crate::telemetry::meaning::Quantity;

const MAX_PANELS: usize = 64;
/// A longer series is thinned to half of this, keeping its peaks.
const MAX_POINTS: usize = 4000;
const PANEL: (u32, u32) = (1000, 190);
const INK: RGBColor = RGBColor(31, 100, 170);

#[derive(Clone, Copy)]
struct Point {
    time: Option<Stamp>,
    /// The sequence number, carried on where it wraps or restarts.
    sequence: f64,
    value: f64,
}

#[derive(Default)]
struct Series {
    points: Vec<Point>,
    /// Each pair of points stands for 2^thinned pairs, and `group` gathers the next.
    thinned: u32,
    group: Vec<Point>,
    grouped: usize,
    last_sequence: Option<u32>,
    carried: f64,
}

/// The lowest and the highest point, in their order.
fn peaks(points: &[Point]) -> Vec<Point> {
    let places = points
        .iter()
        .position_minmax_by(|a, b| a.value.total_cmp(&b.value))
        .into_option();
    places
        .into_iter()
        .flat_map(|(low, high)| [low.min(high), low.max(high)])
        .map(|place| points[place])
        .collect()
}

impl Series {
    fn add(&mut self, time: Option<Stamp>, sequence: Option<u32>, value: f64) {
        let sequence =
            sequence.unwrap_or_else(|| self.last_sequence.map_or(0, |last| last.saturating_add(1)));
        // A small step back is a late copy, and a large one a new count.
        if let Some(last) = self
            .last_sequence
            .replace(sequence)
            .filter(|&last| last.saturating_sub(sequence) > 50)
        {
            self.carried += f64::from(last) + 1.0;
        }
        self.group.push(Point {
            time,
            sequence: self.carried + f64::from(sequence),
            value,
        });
        self.grouped += 1;
        if self.group.len() > 2 {
            self.group = peaks(&self.group);
        }
        if self.grouped == 2 << self.thinned {
            self.points.append(&mut self.group);
            self.grouped = 0;
            if self.points.len() >= MAX_POINTS {
                self.points = self.points.chunks(4).flat_map(peaks).collect();
                self.thinned += 1;
            }
        }
    }

    fn all(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().chain(&self.group)
    }
}

#[derive(Default)]
pub struct Plot {
    series: BTreeMap<(Station, Quantity<'static>), Series>,
    /// There were more quantities than panels.
    pub overflowed: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot draw the plot: {0}")]
pub struct PlotError(String);

impl Plot {
    pub fn add(&mut self, row: &Row) {
        for reading in &row.readings {
            let key = (row.station, reading.quantity.to_owned());
            if self.series.len() >= MAX_PANELS && !self.series.contains_key(&key) {
                self.overflowed = true;
            } else if let Some(value) = reading.value {
                self.series
                    .entry(key)
                    .or_default()
                    .add(row.time, row.sample.sequence, value);
            }
        }
    }

    /// Bits that have no name and never change get no panel.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        let is_dull = |quantity: &Quantity, series: &Series| {
            quantity.channel.bit().is_some()
                && quantity.name.is_empty()
                && series.all().map(|point| point.value).all_equal()
        };
        let shown: Vec<_> = self
            .series
            .iter()
            .filter(|((_, quantity), series)| !is_dull(quantity, series))
            .collect();
        let mut svg = String::new();
        let picture =
            SVGBackend::with_string(&mut svg, (PANEL.0, PANEL.1 * shown.len().max(1) as u32))
                .into_drawing_area();
        let drawn = picture.fill(&WHITE).and_then(|()| {
            let panels = picture.split_evenly((shown.len().max(1), 1));
            panels
                .iter()
                .zip(shown)
                .try_for_each(|(panel, ((station, quantity), series))| {
                    let siblings = self
                        .series
                        .iter()
                        .filter(|((other, _), _)| other == station)
                        .flat_map(|(_, series)| series.all());
                    draw(
                        panel,
                        *station,
                        quantity,
                        series,
                        &Axis::of(siblings.collect()),
                    )
                })
        });
        drawn
            .and_then(|()| picture.present())
            .map_err(|error| PlotError(error.to_string()))?;
        drop(picture);
        Ok(svg)
    }
}

/// What a station's panels are drawn against: time if all its samples have one kind of it, or else sequence.
struct Axis {
    kind: Option<Stamp>,
    /// Seconds in one unit of the axis, chosen so that its ticks fall on round times.
    unit: f64,
    range: std::ops::Range<f64>,
}

impl Axis {
    fn of(points: Vec<&Point>) -> Self {
        let is_one_kind = points
            .iter()
            .map(|point| point.time.as_ref().map(std::mem::discriminant))
            .all_equal();
        let axis = Self {
            kind: points
                .first()
                .and_then(|point| point.time)
                .filter(|_| is_one_kind),
            unit: 1.0,
            range: 0.0..0.0,
        };
        let (first, last) = points
            .iter()
            .map(|point| axis.place(point))
            .minmax()
            .into_option()
            .unwrap_or_default();
        let unit = [86_400.0, 3600.0, 60.0]
            .into_iter()
            .find(|unit| matches!(axis.kind, Some(Stamp::Utc(_))) && last - first > 4.0 * unit);
        let axis = Self {
            unit: unit.unwrap_or(1.0),
            ..axis
        };
        Self {
            range: padded(points.iter().map(|point| axis.place(point)), 0.01),
            ..axis
        }
    }

    fn place(&self, point: &Point) -> f64 {
        self.kind.and(point.time).map_or(point.sequence, |time| {
            time.elapsed().as_secs_f64() / self.unit
        })
    }

    fn name(&self) -> String {
        match self.kind {
            Some(Stamp::Utc(first)) => {
                format!("time, UTC (first sample on {})", first.strftime("%Y-%m-%d"))
            }
            Some(Stamp::Offset(_)) => "time, s".to_owned(),
            None => "sequence".to_owned(),
        }
    }

    fn label(&self, place: f64) -> String {
        let layout = match (self.range.end - self.range.start) * self.unit {
            ..21_600.0 => "%H:%M:%S",
            ..1e6 => "%m-%d %H:%M",
            _ => "%Y-%m-%d",
        };
        match (
            self.kind,
            Timestamp::from_second((place * self.unit).round() as i64),
        ) {
            (Some(Stamp::Utc(_)), Ok(time)) => time.strftime(layout).to_string(),
            _ => short(place),
        }
    }
}

fn short(number: f64) -> String {
    if number.abs() < 1e9 {
        ((number * 1e6).round() / 1e6 + 0.0).to_string()
    } else {
        format!("{number:.2e}")
    }
}

/// The range of the values with a margin, which is never empty.
fn padded(values: impl Iterator<Item = f64>, share: f64) -> std::ops::Range<f64> {
    let (low, high) = values
        .map(|value| value.clamp(-1e100, 1e100))
        .minmax()
        .into_option()
        .unwrap_or_default();
    let margin = if high - low > 1e-12 * high.abs().max(1.0) {
        (high - low) * share
    } else {
        (high.abs() * 1e-6).max(1.0)
    };
    low - margin..high + margin
}

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn draw(
    panel: &DrawingArea<SVGBackend, plotters::coord::Shift>,
    station: Station,
    quantity: &Quantity,
    series: &Series,
    axis: &Axis,
) -> Drawn {
    let points: Vec<(f64, f64)> = series
        .all()
        .map(|point| (axis.place(point), point.value))
        .sorted_by(|a, b| a.0.total_cmp(&b.0))
        .collect();
    let source = station.as_ref().map_or("", |call| call.as_str());
    let unit = if quantity.unit.is_empty() {
        String::new()
    } else {
        format!(" ({})", quantity.unit)
    };
    let caption = format!(
        "{source}  {}  {}{unit}",
        quantity.channel.name(),
        quantity.name
    );
    let is_bit = quantity.channel.bit().is_some();
    let values = if is_bit {
        -0.2..1.2
    } else {
        padded(points.iter().map(|point| point.1), 0.08)
    };

    let mut chart = ChartBuilder::on(panel)
        .caption(harmless(caption.trim()), ("sans-serif", 18))
        .margin(8)
        .margin_right(40)
        .x_label_area_size(38)
        .y_label_area_size(70)
        .build_cartesian_2d(axis.range.clone(), values)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 14))
        .x_desc(axis.name())
        .x_labels(9)
        .y_labels(if is_bit { 2 } else { 6 })
        .x_label_formatter(&|&place| axis.label(place))
        .y_label_formatter(&|&value| short(value))
        .draw()?;
    let steps = points
        .iter()
        .tuple_windows()
        .flat_map(|(&before, after)| [before, (after.0, before.1)]);
    let line = if is_bit {
        steps.chain(points.last().copied()).collect()
    } else {
        points.clone()
    };
    chart.draw_series(LineSeries::new(line, INK))?;
    if points.len() <= 200 {
        chart.draw_series(
            points
                .iter()
                .map(|&point| Circle::new(point, 2, INK.filled())),
        )?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_sequence_number_wraps_like_any_other() {
        let mut series = Series::default();
        [u32::MAX, 0]
            .into_iter()
            .for_each(|sequence| series.add(None, Some(sequence), 1.0));
        assert_eq!(
            series.all().last().unwrap().sequence,
            f64::from(u32::MAX) + 1.0
        );
    }

    #[test]
    fn a_long_series_stays_small_and_keeps_its_spike() {
        let mut series = Series::default();
        (0..200_000).for_each(|n| {
            series.add(
                None,
                Some(n % 1000),
                if n == 77_777 { 99.0 } else { f64::from(n % 7) },
            )
        });
        assert!(series.points.len() <= MAX_POINTS);
        assert!(
            series
                .all()
                .any(|point| (point.sequence, point.value) == (77_777.0, 99.0))
        );
    }
}
