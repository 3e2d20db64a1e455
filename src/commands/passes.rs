use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::options::sky::{load_catalogue, load_orbits, warn_of_old};
use super::options::{usage, values};
use crate::aprs::Position;
use crate::format::{Satellite, Stamp, TableFormat};
use crate::io::report::{self, Problems};
use crate::io::{output, print};
use crate::logs::selection::is_chosen;
use crate::sky::{Listing, Observer, Orbit, passes};
use crate::util::patterns::Patterns;
use crate::views::sky::{ListedPass, passes_table};

/// The table is sorted in memory, so it is limited to this many days times objects.
const MAX_OBJECT_DAYS: f64 = 100_000.0;

/// List the next passes of satellites over a station
///
/// A pass lasts from the rise above the horizon to the set. One that is in progress at the start is listed too. Times
/// are in UTC, and the elevation is in degrees.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc passes --orbits sky.tle --position 38.98,-76.48 --start 2026-06-01 --for 12h
  sattnc passes --orbits sky.tle --satellites sky --position 38.98,-76.48 --start 2026-06-01")]
pub struct Args {
    /// Orbits, as TLEs or as OMM in JSON or CSV; it can be repeated
    #[arg(long, value_name = "FILE", required = true)]
    orbits: Vec<PathBuf>,
    /// Where we are, in degrees north and east
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    position: Position,
    /// Add the frequencies from SatYAML files, a folder of them, or SatNOGS DB's lists; it can be repeated
    #[arg(long, value_name = "FILE|FOLDER")]
    satellites: Vec<PathBuf>,
    /// Only these satellites; * and ? match as in a shell
    #[arg(long, value_name = "NAME|NUMBER", value_delimiter = ',')]
    satellite: Vec<String>,
    /// Only satellites that transmit between these frequencies, as in 435.3M..437.7M
    #[arg(long, value_name = "LOW..HIGH", requires = "satellites", value_parser = band)]
    band: Option<RangeInclusive<f64>>,
    /// From this time on, in UTC unless it has a zone
    #[arg(long, value_name = "TIME", default_value = "now", value_parser = values::time)]
    start: Stamp,
    /// For how long
    #[arg(long = "for", value_name = "DURATION", default_value = "24h", value_parser = values::duration_up_to("1year"))]
    length: Duration,
    /// Only passes that reach this many degrees
    #[arg(long, value_name = "DEGREES", default_value = "0", value_parser = values::number_in(0.0..=90.0))]
    min_elevation: f32,
    /// The output format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: TableFormat,
    /// Exit 1 if any entry of a file was bad
    #[arg(long)]
    strict: bool,
}

fn band(text: &str) -> Result<RangeInclusive<f64>, &'static str> {
    const EXPECTED: &str = "expected a lower and a higher frequency, as 435.3M..437.7M";
    let (low, high) = text.split_once("..").ok_or(EXPECTED)?;
    let band = values::frequency(low)?..=values::frequency(high)?;
    if band.is_empty() {
        Err(EXPECTED)
    } else {
        Ok(band)
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let start = self
            .start
            .utc_seconds()
            .ok_or_else(|| usage("--start needs a date"))?;
        let problems = Problems::new(self.strict);
        let orbits = load_orbits(&self.orbits, &problems)?;
        let mut catalogue = load_catalogue(&self.satellites, &problems)?;
        catalogue.take_names(&orbits);
        let followers = catalogue
            .listings()
            .filter(|listing| listing.follows.is_some());
        let followers = followers.into_group_map_by(|listing| listing.follows);
        let patterns = Patterns::new(&self.satellite);
        let mut objects: Vec<(&Orbit, Option<&Listing>)> = Vec::new();
        for orbit in orbits.all(start) {
            let follower = || followers.get(&Some(orbit.norad)).map(|all| all[0]);
            let listing = catalogue.get(orbit.norad).or_else(follower);
            let own = Satellite {
                name: orbit.name.clone(),
                ..Satellite::numbered(orbit.norad)
            };
            if is_chosen(&patterns, Some(&own))
                || is_chosen(&patterns, listing.map(|listing| &*listing.satellite))
            {
                objects.push((orbit, listing));
            }
        }
        ensure!(
            !objects.is_empty(),
            "--satellite matches none of the orbits"
        );
        for unused in patterns.unused() {
            report::warning(format_args!(
                "--satellite {unused} matches none of the orbits"
            ));
        }
        let during = start..start + self.length.as_secs_f64();
        if objects.len() as f64 * self.length.as_secs_f64() / 86_400.0 > MAX_OBJECT_DAYS {
            return Err(usage(format!(
                "the number of objects times the number of days can be at most {MAX_OBJECT_DAYS}: shorten --for, or \
                 choose some with --satellite"
            )));
        }
        warn_of_old(objects.iter().map(|&(orbit, _)| orbit), during.clone());

        let mut listed = Vec::new();
        let band = self.band.clone().unwrap_or(0.0..=f64::INFINITY);
        for (orbit, listing) in objects {
            let downlinks = listing.map_or(Vec::new(), |listing| listing.active_in(&band));
            if self.band.is_some() && downlinks.is_empty() {
                continue;
            }
            let all = passes(orbit, Observer(self.position), during.clone()).into_iter();
            let high = all.filter(|pass| pass.max_elevation >= self.min_elevation.into());
            listed.extend(high.map(|pass| ListedPass {
                orbit,
                listing,
                downlinks: downlinks.clone(),
                pass,
            }));
        }
        listed.sort_by_key(|listed| listed.pass.rise.map(|time| time.round() as i64));
        output::announce(self.to.into())?;
        print(&passes_table(&listed, !self.satellites.is_empty(), self.to))?;
        problems.finish()
    }
}
