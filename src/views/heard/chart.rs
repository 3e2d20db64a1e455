//! The plot of what was heard.

use itertools::Itertools;

use super::row::Tuning;
use super::{Point, Summary};
use crate::format::Stamp;
use crate::views::plot::{Across, Chart, Scale, Series};

impl Summary {
    /// Frequency against time, with a colour for each satellite. `None` if no frame had both.
    pub fn chart(&self) -> Option<Chart> {
        let kind = |point: &Point| {
            (
                matches!(point.time, Stamp::Utc(_)),
                matches!(point.tuning, Tuning::Frequency(_)),
            )
        };
        let best @ (is_utc, is_frequency) = self.points.iter().map(kind).max()?;
        let unit = if is_frequency { 1e6 } else { 1e3 };
        let shown = self.points.iter().filter(|point| kind(point) == best);
        let groups = shown
            .into_group_map_by(|point| self.rows[point.row].satellite.as_ref().map(|_| point.row));
        let series = |(row, points): (Option<usize>, Vec<&Point>)| {
            let satellite = row.and_then(|row| self.rows[row].satellite.as_ref());
            let tuning = |point: &Point| {
                [
                    point.time.elapsed().as_secs_f64(),
                    point.tuning.hertz() as f64 / unit,
                ]
            };
            Series {
                name: satellite.map_or("no name".into(), |satellite| satellite.label().into()),
                dots: points.into_iter().map(tuning).collect(),
                is_grey: satellite.is_none(),
                ..Series::default()
            }
        };
        Some(Chart {
            title: "Frames heard".to_owned(),
            across: Across::Time(if is_utc { Scale::Utc } else { Scale::Offset }),
            y_name: if is_frequency {
                "frequency, MHz"
            } else {
                "offset, kHz"
            },
            series: groups
                .into_iter()
                .sorted_by_key(|group| group.0)
                .map(series)
                .collect(),
        })
    }
}
