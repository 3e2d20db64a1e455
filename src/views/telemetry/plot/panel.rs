//! Draws one channel.

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::channel::ChannelValues;
use crate::format::escape::harmless;
use crate::telemetry::Station;
use crate::views::plot::{Axis, Drawn, INKS, Scale, padded};

/// Up to this many points all get a marker. With more, only the ends of lines too narrow to see get one.
const MAX_MARKED: usize = 200;
const NARROW: i32 = 3;
/// The most ticks on the vertical axis, and the most characters of a state's name.
const MAX_TICKS: usize = 6;
const MAX_STATE_TICKS: usize = 8;
const MAX_NAME: usize = 20;
/// In pixels: the width of a label's character, and of an element's entry in the key.
const LETTER_WIDTH: u32 = 8;
const KEY_WIDTH: i32 = 26;
const RIGHT_MARGIN: i32 = 40;

/// One channel of one station, on the scale that the station's samples use.
pub struct Panel<'a> {
    pub station: Station,
    pub name: &'a str,
    pub channel: &'a ChannelValues,
    pub scale: Scale,
}

impl Panel<'_> {
    /// Whether none of its lines ever changes.
    pub fn is_constant(&self) -> bool {
        let mut lines = self.channel.lines(self.scale);
        lines.all(|(_, series)| series.points().map(|point| point.value).all_equal())
    }

    fn caption(&self) -> String {
        let label = &self.channel.label;
        let mut caption = format!("{}  {}", self.name, label.channel);
        if label.name != label.channel {
            caption += &format!("  {}", label.name);
        }
        if !label.unit.is_empty() {
            caption += &format!(" ({})", label.unit);
        }
        harmless(caption.trim()).into_owned()
    }

    fn vertical_axis(&self) -> Axis {
        let bit_names = self.channel.label.is_bit().then(|| vec!["0", "1"]);
        let Some(names) = self.channel.state_names().or(bit_names) else {
            let points = self
                .channel
                .lines(self.scale)
                .flat_map(|(_, series)| series.points());
            return Axis::of_values(padded(points.map(|point| point.value), 0.08), MAX_TICKS);
        };
        let top = names.len().saturating_sub(1) as f64;
        let margin = (0.1 * top).max(0.2);
        let shown = names
            .iter()
            .enumerate()
            .step_by(names.len().div_ceil(MAX_STATE_TICKS).max(1));
        let ticks =
            shown.map(|(place, name)| (place as f64, format!("{:.MAX_NAME$}", harmless(name))));
        Axis::with_ticks(-margin..top + margin, ticks.collect())
    }

    /// How many pixels the labels of its vertical axis need.
    pub fn label_width(&self) -> u32 {
        LETTER_WIDTH * (self.vertical_axis().label_length() as u32 + 1)
    }

    /// Draws it. All panels get the same `label_width`, so that their times line up.
    pub fn draw(
        &self,
        area: &DrawingArea<SVGBackend, Shift>,
        axis: &Axis,
        label_width: u32,
    ) -> Drawn {
        let values = self.vertical_axis();
        let mut chart = ChartBuilder::on(area)
            .caption(self.caption(), ("sans-serif", 18))
            .margin(8)
            .margin_right(RIGHT_MARGIN)
            .x_label_area_size(38)
            .y_label_area_size(label_width)
            .build_cartesian_2d(axis.clone(), values.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style(("sans-serif", 14))
            .x_desc(&axis.name)
            .x_labels(20)
            .y_labels(20)
            .x_label_formatter(&|&place| axis.label(place))
            .y_label_formatter(&|&value| values.label(value))
            .draw()?;
        let heights = self.channel.state_heights();
        let is_stepped = heights.is_some() || self.channel.label.is_bit();
        let height = |value: f64| {
            heights
                .as_ref()
                .map_or(value, |heights| heights[value as usize])
        };
        for (index, series) in self.channel.lines(self.scale) {
            let ink = INKS[index];
            let is_sparse = series.points().count() <= MAX_MARKED;
            let mut marked = Vec::new();
            for line in series.lines() {
                let points: Vec<(f64, f64)> = line
                    .iter()
                    .map(|point| (point.x, height(point.value)))
                    .collect();
                let [first, last] = [points[0], points[points.len() - 1]];
                if is_sparse {
                    marked.extend(&points);
                } else if chart.backend_coord(&last).0 - chart.backend_coord(&first).0 < NARROW {
                    marked.extend([first, last]);
                }
                if points.len() > 1 {
                    let corners = if is_stepped { stepped(&points) } else { points };
                    chart.draw_series(LineSeries::new(corners, ink))?;
                }
            }
            marked.dedup_by_key(|point| chart.backend_coord(point));
            let radius = if is_sparse { 2 } else { 1 };
            let marker = |point| Circle::new(point, radius, ink.filled());
            chart.draw_series(marked.into_iter().map(marker))?;
        }
        self.draw_key(area)
    }

    /// Writes the index of each element of an array in its colour, at the top right.
    fn draw_key(&self, area: &DrawingArea<SVGBackend, Shift>) -> Drawn {
        let lines = self
            .channel
            .lines(self.scale)
            .filter(|_| self.channel.is_array);
        let (width, _) = area.dim_in_pixel();
        let left = width as i32 - RIGHT_MARGIN - KEY_WIDTH * lines.clone().count() as i32;
        for (place, (index, _)) in lines.enumerate() {
            let style = ("sans-serif", 16).into_font().color(&INKS[index]);
            let style = style.pos(Pos::new(HPos::Left, VPos::Top));
            area.draw_text(
                &format!("[{index}]"),
                &style,
                (left + KEY_WIDTH * place as i32, 16),
            )?;
        }
        Ok(())
    }
}

/// Turns the points into steps, because a state keeps its value until the next sample.
fn stepped(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let steps = points
        .iter()
        .tuple_windows()
        .flat_map(|(&before, after)| [before, (after.0, before.1)]);
    steps.chain(points.last().copied()).collect()
}
