//! One panel of dots and lines, with a key beside it.

use plotters::prelude::*;

use super::{Axis, Drawn, INKS, PlotError, Scale, padded};
use crate::format::escape::harmless;

/// In pixels.
const WIDTH: u32 = 1000;
const MIN_HEIGHT: u32 = 560;
const KEY_WIDTH: u32 = 230;
const KEY_ROW: u32 = 18;
const KEY_TOP: u32 = 45;
/// The key names at most this many series, with this many characters each.
const MAX_KEYED: usize = 200;
const MAX_NAME: usize = 26;
const GREY: RGBColor = RGBColor(170, 170, 170);

/// Things of one colour. Each point is `[x, y]`.
#[derive(Default)]
pub struct Series {
    pub name: String,
    pub dots: Vec<[f64; 2]>,
    pub lines: Vec<Vec<[f64; 2]>>,
    pub is_grey: bool,
}

/// What the horizontal axis shows.
pub enum Across {
    Time(Scale),
    /// Values with this name.
    Values(&'static str),
}

/// A whole plot.
pub struct Chart {
    pub title: String,
    pub across: Across,
    pub y_name: &'static str,
    pub series: Vec<Series>,
}

impl Chart {
    /// Draws it.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        let mut svg = String::new();
        self.draw(&mut svg).map_err(PlotError::from_cause)?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Drawn {
        let height =
            MIN_HEIGHT.max(2 * KEY_TOP + KEY_ROW * self.series.len().min(MAX_KEYED) as u32);
        let picture = SVGBackend::with_string(svg, (WIDTH + KEY_WIDTH, height)).into_drawing_area();
        picture.fill(&WHITE)?;
        let (panel, key) = picture.split_horizontally(WIDTH);
        let points = self
            .series
            .iter()
            .flat_map(|series| series.lines.iter().flatten().chain(&series.dots));
        let places = points.clone().map(|point| point[0]);
        let (across, name) = match self.across {
            Across::Time(scale) => (Axis::new(scale, places, 8), None),
            Across::Values(name) => (Axis::of_values(padded(places, 0.05), 12), Some(name)),
        };
        let up = Axis::of_values(padded(points.map(|point| point[1]), 0.05), 10);
        let mut chart = ChartBuilder::on(&panel)
            .caption(harmless(&self.title), ("sans-serif", 20))
            .margin(10)
            .x_label_area_size(42)
            .y_label_area_size(8 * up.label_length() as u32 + 40)
            .build_cartesian_2d(across.clone(), up.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style(("sans-serif", 14))
            .x_desc(name.unwrap_or(&across.name))
            .y_desc(self.y_name)
            .x_labels(20)
            .y_labels(20)
            .x_label_formatter(&|&place| across.label(place))
            .y_label_formatter(&|&value| up.label(value))
            .draw()?;
        let mut coloured = 0;
        for (place, series) in self.series.iter().enumerate() {
            let ink = if series.is_grey { GREY } else { ink(coloured) };
            coloured += usize::from(!series.is_grey);
            for line in &series.lines {
                chart.draw_series(LineSeries::new(line.iter().map(|&[x, y]| (x, y)), ink))?;
            }
            chart.draw_series(
                series
                    .dots
                    .iter()
                    .map(|&[x, y]| Circle::new((x, y), 2, ink.filled())),
            )?;
            if place < MAX_KEYED {
                let top = (KEY_TOP + KEY_ROW * place as u32) as i32;
                key.draw(&Circle::new((8, top + 6), 5, ink.filled()))?;
                let name = format!("{:.MAX_NAME$}", harmless(&series.name));
                key.draw_text(&name, &("sans-serif", 15).into(), (20, top))?;
            }
        }
        picture.present()
    }
}

/// After the usual colours, each hue is a golden angle from the last, so that neighbours differ.
fn ink(place: usize) -> RGBColor {
    INKS.get(place).copied().unwrap_or_else(|| {
        let (red, green, blue) = HSLColor(
            (place as f64 * 0.382).fract(),
            0.75,
            0.3 + 0.1 * (place % 3) as f64,
        )
        .rgb();
        RGBColor(red, green, blue)
    })
}
