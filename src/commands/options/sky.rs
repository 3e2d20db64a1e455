//! Loading lists of satellites, and orbits.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::io::files;
use crate::io::report::{self, Place, Problems};
use crate::sky::{BadEntry, Catalogue, ListError, MAX_AGE_DAYS, Orbit, Orbits};
use crate::util::text::to_text;

/// The size limit of one file. The orbits of all objects in space take a third of this.
const MAX_LIST: u64 = 128 << 20;
/// The endings of compressed files, which are also taken from a folder.
const PACKED: [&str; 4] = ["gz", "bz2", "xz", "zst"];

/// Gives the text of each file to `read`, which returns the bad entries.
fn read_all(
    paths: &[PathBuf],
    endings: &[&str],
    problems: &Problems,
    mut read: impl FnMut(&str) -> Result<Vec<BadEntry>, ListError>,
) -> Result<()> {
    for path in files::in_folders(paths, &[endings, &PACKED].concat())? {
        let bytes = files::read_text_up_to(&path, MAX_LIST)?;
        let refusal = || format!("cannot use {}", path.display());
        if bytes.trim_ascii().is_empty() {
            problems.bad_record(&Place::new(path.to_string_lossy(), 1), "it is empty");
            continue;
        }
        for BadEntry { line, cause } in read(&to_text(&bytes)).with_context(refusal)? {
            problems.bad_record(&Place::new(path.to_string_lossy(), line), cause);
        }
    }
    Ok(())
}

/// Loads the files of `--satellites`. Fails if some were named and they hold no satellite.
pub fn load_catalogue(paths: &[PathBuf], problems: &Problems) -> Result<Catalogue> {
    let mut catalogue = Catalogue::default();
    read_all(paths, &["yml", "yaml", "json"], problems, |text| {
        catalogue.read(text)
    })?;
    ensure!(
        paths.is_empty() || catalogue.listings().next().is_some(),
        "--satellites gave no satellite. It takes SatYAML, and the JSON of SatNOGS DB's transmitters and satellites"
    );
    Ok(catalogue)
}

/// Loads the files of `--orbits`. Fails if some were named and they hold no orbit.
pub fn load_orbits(paths: &[PathBuf], problems: &Problems) -> Result<Orbits> {
    let mut orbits = Orbits::default();
    read_all(paths, &["tle", "txt", "json", "csv"], problems, |text| {
        orbits.read(text)
    })?;
    ensure!(
        paths.is_empty() || orbits.count() > 0,
        "--orbits gave no orbit. It takes TLEs, and OMM as JSON or CSV"
    );
    Ok(orbits)
}

/// Warns if any of these orbits is too old for either end of this time.
pub fn warn_of_old<'a>(orbits: impl Iterator<Item = &'a Orbit>, time: Range<f64>) {
    let old: Vec<f64> = orbits
        .map(|orbit| orbit.age(time.start).max(orbit.age(time.end)))
        .filter(|&age| age > MAX_AGE_DAYS)
        .collect();
    if let Some(oldest) = old.iter().copied().reduce(f64::max) {
        report::warning(format_args!(
            "{} of the orbits are too old to be trusted: they are up to {oldest:.0} days from the time for which they \
             are used. Get newer ones",
            old.len()
        ));
    }
}
