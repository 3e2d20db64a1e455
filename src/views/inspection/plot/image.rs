//! A waterfall as a PNG inside an SVG, which is far smaller than a rectangle for each cell.

use std::ops::Range;

use base64::Engine;
use itertools::Itertools;

use crate::modem::measure::Waterfall;

/// Few shades compress well.
const SHADES: u8 = 32;
/// From the weakest to the strongest: dark blue through red to pale yellow.
const COLOURS: [[f32; 3]; 5] = [
    [8.0, 8.0, 40.0],
    [70.0, 20.0, 120.0],
    [190.0, 55.0, 95.0],
    [250.0, 150.0, 40.0],
    [252.0, 250.0, 190.0],
];
/// The shades span the levels between these shares of all cells, but no more than this many decibels.
const DARKEST: f32 = 0.1;
const BRIGHTEST: f32 = 0.999;
const MAX_RANGE_DB: f32 = 55.0;
const MIN_RANGE_DB: f32 = 20.0;

/// An `<image>` element that shows this band of the waterfall in a rectangle of pixels.
pub fn element(
    waterfall: &Waterfall,
    band: &Range<f32>,
    x: Range<i32>,
    y: Range<i32>,
) -> Result<String, png::EncodingError> {
    let columns: Vec<Vec<f32>> = waterfall
        .columns()
        .iter()
        .map(|powers| levels(powers, &waterfall.band, band, y.len().next_power_of_two()))
        .collect();
    let Some(height) = columns.first().map(Vec::len).filter(|&height| height > 0) else {
        return Ok(String::new());
    };
    let range = shown_levels(&columns);
    let shade = |level: f32| {
        (((level - range.start) / (range.end - range.start) * f32::from(SHADES)) as u8)
            .min(SHADES - 1)
    };
    let mut pixels = Vec::new();
    for row in (0..height).rev() {
        pixels.extend(columns.iter().map(|column| shade(column[row])));
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, columns.len() as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette());
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(format!(
        r#"<image x="{}" y="{}" width="{}" height="{}" preserveAspectRatio="none" href="data:image/png;base64,{}"/>"#,
        x.start,
        y.start,
        x.len(),
        y.len(),
        base64::engine::general_purpose::STANDARD.encode(file)
    ))
}

/// The part `shown` of a column that covers `whole`, in decibels, in at most this many rows.
fn levels(powers: &[f32], whole: &Range<f32>, shown: &Range<f32>, height: usize) -> Vec<f32> {
    let row = |hertz: f32| {
        let share = (hertz - whole.start) / (whole.end - whole.start);
        ((share * powers.len() as f32).round() as usize).min(powers.len())
    };
    let rows = &powers[row(shown.start)..row(shown.end)];
    let groups = rows.chunks(rows.len().div_ceil(height).max(1));
    groups
        .map(|group| 10.0 * (group.iter().sum::<f32>() + f32::MIN_POSITIVE).log10())
        .collect()
}

fn shown_levels(columns: &[Vec<f32>]) -> Range<f32> {
    let sorted = columns
        .iter()
        .flatten()
        .copied()
        .sorted_by(f32::total_cmp)
        .collect_vec();
    let at = |share: f32| sorted[(share * (sorted.len() - 1) as f32) as usize];
    let darkest = at(DARKEST).max(at(BRIGHTEST) - MAX_RANGE_DB);
    darkest..at(BRIGHTEST).max(darkest + MIN_RANGE_DB)
}

fn palette() -> Vec<u8> {
    let colour = |shade: u8| {
        let place = f32::from(shade) / f32::from(SHADES) * (COLOURS.len() - 1) as f32;
        let [from, to] = [COLOURS[place as usize], COLOURS[place as usize + 1]];
        [0, 1, 2].map(|part| (from[part] + (to[part] - from[part]) * place.fract()) as u8)
    };
    (0..SHADES).flat_map(colour).collect()
}
