//! Draws the page.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::{Mark, Outcome, Shown, SignalPlot, image};
use crate::format::Stamp;
use crate::modem::Activity;
use crate::modem::measure::PlotData;
use crate::views::inspection::check::{COLUMNS, Check};
use crate::views::plot::{Axis, Drawn, PlotError, Scale, padded, short};

const WIDTH: u32 = 1000;
/// The heights of the waterfall with its marks, of the SNR, and of the eye and the spectrum.
const HEIGHTS: [u32; 3] = [330, 180, 290];
/// A whole band's waterfall is so much taller, and each box on it is this many pixels clear of its signal.
const BAND_HEIGHT: u32 = 400;
const BOX_MARGIN: i32 = 3;
const TIME_TICKS: usize = 8;
/// Up to this many marks have their numbers beside them.
const MAX_NUMBERED: usize = 40;
/// The marks take this share of the waterfall's height, above it.
const MARK_ROOM: f64 = 0.13;
/// The spectrum shows this many decibels below its peak.
const SPECTRUM_RANGE: f64 = 70.0;
/// A row of the table of verdicts is this high, and its columns begin here.
const ROW_HEIGHT: u32 = 20;
const COLUMN_STARTS: [i32; 5] = [70, 270, 390, 620, 850];
const FONT: (&str, i32) = ("sans-serif", 14);
const CAPTION: (&str, i32) = ("sans-serif", 18);
const INK: RGBColor = RGBColor(31, 100, 170);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

impl Outcome {
    /// These can be told apart without seeing red and green.
    fn colour(self) -> RGBColor {
        match self {
            Self::Decoded => RGBColor(0, 114, 178),
            Self::NoFrame => RGBColor(213, 94, 0),
            Self::Steady => RGBColor(120, 120, 120),
        }
    }

    /// The same colours, light enough to show on a waterfall.
    fn box_colour(self) -> RGBColor {
        match self {
            Self::Decoded => RGBColor(86, 190, 255),
            Self::NoFrame | Self::Steady => RGBColor(255, 130, 30),
        }
    }

    fn of_activity(activity: &Activity) -> Self {
        if activity.frames > 0 {
            Self::Decoded
        } else {
            Self::NoFrame
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Decoded => "decoded",
            Self::NoFrame => "no frame",
            Self::Steady => "tone or carrier",
        }
    }
}

impl SignalPlot {
    /// The whole page, with the verdicts of a check at its foot.
    pub fn to_svg(&self, check: Option<&Check>) -> Result<String, PlotError> {
        let wanted = self.band.as_ref().filter(|_| self.boxes.is_empty());
        let band = overlap(wanted, &self.waterfall.band);
        let mut svg = String::new();
        let [x, y] = self
            .draw(&mut svg, &band, check)
            .map_err(PlotError::from_cause)?;
        let boxes = self.box_elements(&band, &x, &y);
        let image = image::element(&self.waterfall, &band, x, y).map_err(PlotError::from_cause)?;
        Ok(svg.replace("</svg>", &format!("{image}\n{boxes}</svg>")))
    }

    /// The boxes around a band's signals, on a waterfall that fills these pixels.
    fn box_elements(&self, band: &Range<f32>, x: &Range<i32>, y: &Range<i32>) -> String {
        let across = |seconds: f64| {
            x.start + ((seconds / self.waterfall.seconds).min(1.0) * x.len() as f64) as i32
        };
        let up = |hertz: f32| {
            y.end - ((hertz - band.start) / (band.end - band.start) * y.len() as f32) as i32
        };
        let element = |found: &Activity| {
            let (left, right) = (across(found.time.start), across(found.time.end));
            let (top, bottom) = (
                up(found.band.end) - BOX_MARGIN,
                up(found.band.start) + BOX_MARGIN,
            );
            let RGBColor(red, green, blue) = Outcome::of_activity(found).box_colour();
            format!(
                "<rect x=\"{left}\" y=\"{top}\" width=\"{}\" height=\"{}\" fill=\"none\" \
                 stroke=\"#{red:02x}{green:02x}{blue:02x}\"/>\n",
                (right - left).max(2),
                bottom - top
            )
        };
        self.boxes
            .iter()
            .sorted_by_key(|found| found.frames > 0)
            .map(element)
            .collect()
    }

    /// Draws all but the waterfall itself, and returns the pixels that are left for it.
    fn draw(
        &self,
        svg: &mut String,
        band: &Range<f32>,
        check: Option<&Check>,
    ) -> Drawn<[Range<i32>; 2]> {
        let extra = if self.boxes.is_empty() {
            0
        } else {
            BAND_HEIGHT
        };
        let height = HEIGHTS.iter().sum::<u32>() + extra;
        let foot = check.map_or(0, |check| ROW_HEIGHT * (check.cells().count() as u32 + 2));
        let page = SVGBackend::with_string(svg, (WIDTH, height + foot)).into_drawing_area();
        page.fill(&WHITE)?;
        let (panels, foot) = page.split_vertically(height);
        if let Some(check) = check {
            draw_check(&foot, check)?;
        }
        let (top, rest) = panels.split_vertically(HEIGHTS[0] + extra);
        let (middle, bottom) = rest.split_vertically(HEIGHTS[1]);
        let (left, right) = bottom.split_horizontally(WIDTH * 2 / 5);
        let pixels = self.draw_marks(&top, band)?;
        self.draw_snr(&middle)?;
        match &self.shown {
            Some(shown) => {
                draw_eye(&left, shown)?;
                draw_spectrum(&right, shown)?;
            }
            None if self.boxes.is_empty() => drop(bottom.titled("No burst was found", CAPTION)?),
            None => drop(bottom.titled(
                "No burst was measured; --offset all measures every signal",
                CAPTION,
            )?),
        }
        page.present()?;
        Ok(pixels)
    }

    /// Where the time axis begins.
    fn time_zero(&self) -> f64 {
        self.origin
            .map_or(0.0, |start| start.elapsed().as_secs_f64())
    }

    fn time_axis(&self) -> Axis {
        let scale = if let Some(Stamp::Utc(_)) = self.origin {
            Scale::Utc
        } else {
            Scale::Offset
        };
        let zero = self.time_zero();
        Axis::over(
            scale,
            zero..zero + self.waterfall.seconds.max(0.001),
            TIME_TICKS,
        )
    }

    /// A chart of the time axis. All have the same margins, so that they line up.
    fn time_chart<'a, 'b>(
        &self,
        area: &'a Area<'b>,
        caption: &str,
        unit: &str,
        values: Range<f64>,
        labelled_up_to: f64,
    ) -> Drawn<ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, RangedCoordf64>>> {
        let axis = self.time_axis();
        let mut chart = frame(area, caption).build_cartesian_2d(axis.clone(), values)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style(FONT)
            .x_desc(&axis.name)
            .y_desc(unit)
            .x_labels(20)
            .y_labels(6)
            .x_label_formatter(&|&place| axis.label(place))
            .y_label_formatter(&|&value| {
                if value <= labelled_up_to {
                    short(value)
                } else {
                    String::new()
                }
            })
            .draw()?;
        Ok(chart)
    }

    fn draw_marks(&self, area: &Area, band: &Range<f32>) -> Drawn<[Range<i32>; 2]> {
        let [low, high] = [band.start, band.end].map(|hertz| f64::from(hertz) / 1000.0);
        let room = (high - low) * MARK_ROOM / if self.boxes.is_empty() { 1.0 } else { 2.5 };
        let mut chart = self.time_chart(area, "Waterfall", "kHz", low..high + room, high)?;
        let zero = self.time_zero();
        for mark in &self.marks {
            let (left, top) = chart.backend_coord(&(zero + mark.time.start, high + room * 0.45));
            let (right, bottom) = chart.backend_coord(&(zero + mark.time.end, high + room * 0.1));
            let colour = mark.outcome.colour();
            area.draw(&Rectangle::new(
                [(left, top), (right.max(left + 2), bottom)],
                colour.filled(),
            ))?;
            if self.marks.len() <= MAX_NUMBERED {
                let place = (zero + mark.time.start, high + room * 0.9);
                chart.draw_series([Text::new(
                    mark.number.to_string(),
                    place,
                    FONT.into_font().color(&colour),
                )])?;
            }
        }
        let outcomes = self.marks.iter().map(|mark| mark.outcome);
        let outcomes = outcomes
            .chain(self.boxes.iter().map(Outcome::of_activity))
            .sorted()
            .dedup();
        for (outcome, slot) in outcomes.zip(1..) {
            let x = WIDTH as i32 - 30 - 130 * slot;
            area.draw(&Rectangle::new(
                [(x, 14), (x + 16, 26)],
                outcome.colour().filled(),
            ))?;
            area.draw(&Text::new(outcome.name(), (x + 22, 14), FONT))?;
        }
        let (left, top) = chart.backend_coord(&(zero, high));
        let (right, bottom) = chart.backend_coord(&(zero + self.waterfall.seconds, low));
        Ok([left..right, top..bottom])
    }

    fn draw_snr(&self, area: &Area) -> Drawn {
        let snrs = self.marks.iter().filter_map(|mark| mark.snr).map(f64::from);
        let values = padded(snrs.chain([0.0, 10.0]), 0.12);
        let mut chart = self.time_chart(area, "SNR of each burst", "dB", values, f64::MAX)?;
        let radius = if self.marks.len() <= MAX_NUMBERED {
            4
        } else {
            2
        };
        let dot = |mark: &Mark| {
            let place = (
                self.time_zero() + mark.time.start.midpoint(mark.time.end),
                f64::from(mark.snr?),
            );
            Some(Circle::new(place, radius, mark.outcome.colour().filled()))
        };
        chart.draw_series(self.marks.iter().filter_map(dot))?;
        Ok(())
    }
}

/// The part of `whole` that is wanted, or all of it.
fn overlap(wanted: Option<&Range<f32>>, whole: &Range<f32>) -> Range<f32> {
    let part = wanted.map(|wanted| wanted.start.max(whole.start)..wanted.end.min(whole.end));
    let choices = [part.unwrap_or_default(), whole.clone()];
    choices
        .into_iter()
        .find(|band| !band.is_empty())
        .unwrap_or(0.0..4000.0)
}

fn frame<'a, 'b>(area: &'a Area<'b>, caption: &str) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder
        .caption(caption, CAPTION)
        .margin(8)
        .margin_right(30)
        .x_label_area_size(40)
        .y_label_area_size(56);
    builder
}

/// A chart of one burst. `units` are those of its two axes.
fn burst_chart<'a, 'b>(
    area: &'a Area<'b>,
    caption: &str,
    units: [&str; 2],
    x: Range<f64>,
    y: Range<f64>,
) -> Drawn<ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>> {
    let mut chart = frame(area, caption).build_cartesian_2d(x, y)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(FONT)
        .x_desc(units[0])
        .y_desc(units[1])
        .x_labels(8)
        .y_labels(8)
        .x_label_formatter(&|&value| short(value))
        .y_label_formatter(&|&value| short(value))
        .draw()?;
    Ok(chart)
}

fn draw_eye(area: &Area, shown: &Shown) -> Drawn {
    if shown.plot_data.eye.is_empty() {
        return area
            .titled("A steady signal has no eye diagram", CAPTION)
            .map(drop);
    }
    let mut chart = burst_chart(
        area,
        &format!("Eye of {}", shown.title),
        ["symbols", "level"],
        -1.0..1.0,
        -2.0..2.0,
    )?;
    for sweep in &shown.plot_data.eye {
        let step = 2.0 / (sweep.len() - 1) as f64;
        let point = |(index, &level): (usize, &f32)| {
            (index as f64 * step - 1.0, f64::from(level.clamp(-2.0, 2.0)))
        };
        chart.draw_series(LineSeries::new(
            sweep.iter().enumerate().map(point),
            INK.mix(0.22),
        ))?;
    }
    Ok(())
}

fn draw_spectrum(area: &Area, shown: &Shown) -> Drawn {
    let PlotData {
        band: whole,
        spectrum,
        ..
    } = &shown.plot_data;
    let band = overlap(Some(&shown.band), whole);
    let step = (whole.end - whole.start) / spectrum.len() as f32;
    let bins = spectrum
        .iter()
        .enumerate()
        .map(|(bin, &level)| (whole.start + bin as f32 * step, level));
    let points: Vec<(f64, f64)> = bins
        .filter(|(hertz, _)| band.contains(hertz))
        .map(|(hertz, level)| (f64::from(hertz) / 1000.0, f64::from(level)))
        .collect();
    let top = points
        .iter()
        .map(|&(_, level)| level)
        .fold(-200.0, f64::max)
        + 5.0;
    let kilohertz = f64::from(band.start) / 1000.0..f64::from(band.end) / 1000.0;
    let caption = format!("Spectrum of {}", shown.title);
    let mut chart = burst_chart(
        area,
        &caption,
        ["kHz", "dBFS"],
        kilohertz,
        top - SPECTRUM_RANGE..top,
    )?;
    let clamped = points
        .into_iter()
        .map(|(place, level)| (place, level.max(top - SPECTRUM_RANGE)));
    chart.draw_series(LineSeries::new(clamped, INK))?;
    Ok(())
}

fn draw_check(area: &Area, check: &Check) -> Drawn {
    for (row, cells) in (0..).zip([COLUMNS.map(String::from)].into_iter().chain(check.cells())) {
        let weight = if row == 0 {
            FontStyle::Bold
        } else {
            FontStyle::Normal
        };
        let ink = if cells[4] == "FAIL" {
            Outcome::NoFrame.colour()
        } else {
            BLACK
        };
        let style = CAPTION.into_font().style(weight).color(&ink);
        for (cell, left) in cells.iter().zip(COLUMN_STARTS) {
            area.draw_text(
                cell,
                &style,
                (left, (row * ROW_HEIGHT + ROW_HEIGHT / 2) as i32),
            )?;
        }
    }
    Ok(())
}
