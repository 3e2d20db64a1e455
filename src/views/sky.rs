//! Tables of passes and of ranked objects, and the plot of those objects' curves.

use itertools::Itertools;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::plot::{Across, Chart, Scale, Series};
use super::table::render_rows;
use crate::format::TableFormat;
use crate::sky::{Downlink, Listing, Match, Measurement, Observer, Orbit, Pass};
use crate::util::number::rounded;

/// The plot has the curves of this many objects.
const MAX_CURVES: usize = 8;

/// A pass, with what the lists say of its satellite.
pub struct ListedPass<'a> {
    pub orbit: &'a Orbit,
    pub listing: Option<&'a Listing>,
    pub downlinks: Vec<&'a Downlink>,
    pub pass: Pass,
}

impl ListedPass<'_> {
    fn cells(&self) -> [Value; 5] {
        let time = |time: Option<f64>| {
            Some(
                Timestamp::from_second(time?.round() as i64)
                    .ok()?
                    .to_string(),
            )
        };
        let satellite = self.listing.map(|listing| &listing.satellite);
        [
            json!(satellite.map_or(self.orbit.norad, |satellite| satellite.norad)),
            json!(satellite.map_or(&self.orbit.name, |satellite| &satellite.name)),
            json!(time(self.pass.rise)),
            json!(time(self.pass.set)),
            json!(rounded(self.pass.max_elevation, 1)),
        ]
    }

    fn cells_with_frequencies(&self, format: TableFormat) -> [Value; 7] {
        let frequencies = self
            .downlinks
            .iter()
            .map(|downlink| downlink.frequency as i64);
        let frequencies = frequencies.sorted().dedup().collect_vec();
        let frequencies = match format {
            TableFormat::Json => json!(frequencies),
            TableFormat::Csv => frequencies.iter().join(" ").into(),
            TableFormat::Table => frequencies
                .iter()
                .map(|&hertz| format!("{}M", hertz as f64 / 1e6))
                .join(" ")
                .into(),
        };
        let [norad, name, rise, set, elevation] = self.cells();
        let is_decodable = json!(self.downlinks.iter().any(|downlink| downlink.is_decodable));
        [norad, name, rise, set, elevation, is_decodable, frequencies]
    }
}

/// The table of passes. If `has_lists`, it has their frequencies too.
pub fn passes_table(passes: &[ListedPass], has_lists: bool, format: TableFormat) -> Vec<u8> {
    if has_lists {
        let columns = [
            "norad",
            "name",
            "rise",
            "set",
            "max_elevation",
            "decodable",
            "frequencies",
        ];
        render_rows(
            columns,
            passes
                .iter()
                .map(|pass| pass.cells_with_frequencies(format)),
            format,
        )
    } else {
        let columns = ["norad", "name", "rise", "set", "max_elevation"];
        render_rows(columns, passes.iter().map(ListedPass::cells), format)
    }
}

/// The table of ranked objects.
pub fn ranking_table(matches: &[Match], format: TableFormat) -> Vec<u8> {
    let cells = |found: &Match| {
        let Orbit { norad, name, .. } = found.orbit;
        [
            json!(norad),
            json!(name),
            json!(rounded(found.rms, 1)),
            json!(found.frequency.round() as i64),
        ]
    };
    render_rows(
        ["norad", "name", "rms", "frequency"],
        matches.iter().map(cells),
        format,
    )
}

/// The measurements over the curves of the best objects.
pub fn ranking_chart(matches: &[Match], measured: &[Measurement], observer: Observer) -> Chart {
    let place = |point: &Measurement| [point.time, point.frequency / 1e6];
    let (first, last) = measured
        .iter()
        .map(|point| point.time)
        .minmax()
        .into_option()
        .unwrap_or_default();
    let curve = |found: &Match| {
        let points = found.curve(observer, first, last);
        Series {
            name: format!("{}: {:.0} Hz rms", found.orbit.norad, found.rms),
            lines: points
                .split(Option::is_none)
                .map(|line| line.iter().flatten().map(place).collect())
                .collect(),
            ..Series::default()
        }
    };
    let frames = Series {
        name: "frames".to_owned(),
        dots: measured.iter().map(place).collect(),
        ..Series::default()
    };
    Chart {
        title: "Doppler curves".to_owned(),
        across: Across::Time(Scale::Utc),
        y_name: "frequency, MHz",
        series: matches
            .iter()
            .take(MAX_CURVES)
            .map(curve)
            .chain([frames])
            .collect(),
    }
}
