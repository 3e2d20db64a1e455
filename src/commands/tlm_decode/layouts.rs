//! The options for binary frames, and loading the layouts that they name.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::commands::options::usage;
use crate::io::report;
use crate::io::telemetry_files::{
    is_layouts_own, layout_name, load_layout, load_layout_folder, load_scaling,
};
use crate::telemetry::{FrameSettings, LayoutUsage, Layouts};
use crate::util::patterns::Patterns;

/// How binary frames are read.
#[derive(clap::Args)]
#[command(next_help_heading = "Binary frames")]
pub struct LayoutArgs {
    /// Read binary frames by a Kaitai Struct layout. Repeat it as CALL=FILE for several satellites. From a folder, each
    /// frame gets the layout of its satellite, or else the one that checks for its call sign
    #[arg(
        long,
        value_name = "[CALL=]FILE|FOLDER",
        conflicts_with_all = ["defs", "save_defs", "backfill", "with_position"]
    )]
    pub ksy: Vec<PathBuf>,
    /// SatNOGS DB's list of satellites, which names their layouts. Frames in JSON from `identify` do not need it
    #[arg(long, value_name = "FILE", requires = "ksy")]
    pub satellites: Vec<PathBuf>,
    /// Give the layout only the info field, without the AX.25 header
    #[arg(long, requires = "ksy")]
    pub info_only: bool,
    /// Give each element of an array its own channel: NAME_0, NAME_1 and so on
    #[arg(long, requires = "ksy")]
    split_arrays: bool,
    /// Take each sample's time from this field: a Unix time, a date as text, or seconds since the start
    #[arg(long, value_name = "NAME", requires = "ksy")]
    time_field: Option<String>,
    /// Print the first frame, or the Nth, as a tree with offsets
    #[arg(
        long,
        value_name = "N",
        requires = "ksy",
        conflicts_with = "plot",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "1"
    )]
    pub explain: Option<u64>,
}

impl LayoutArgs {
    /// Loads the layouts, and the calibration of their fields.
    pub fn load(&self, calibration: Option<&Path>) -> Result<FrameSettings> {
        let is_plain_file = |given: &&PathBuf| with_calls(given).is_none() && !given.is_dir();
        let has_one_plain_file = self.ksy.iter().filter(is_plain_file).count() == 1;
        let mut layouts = Layouts::default();
        for given in &self.ksy {
            let (path, usage) = match with_calls(given) {
                Some((calls, path)) if calls.is_empty() || path.as_os_str().is_empty() => {
                    return Err(usage(format!(
                        "--ksy {}: expected CALL=FILE",
                        given.display()
                    )));
                }
                Some((calls, path)) => {
                    let calls: Vec<String> = calls
                        .split(',')
                        .map(|call| call.trim().to_owned())
                        .collect();
                    (path, LayoutUsage::Stations(Patterns::of_calls(&calls)))
                }
                None if given.is_dir() => {
                    for (name, layout) in load_layout_folder(given)? {
                        layouts.add(name, layout, LayoutUsage::OwnCheck);
                    }
                    continue;
                }
                None if has_one_plain_file => (given.as_path(), LayoutUsage::Always),
                None => (given.as_path(), LayoutUsage::OwnCheck),
            };
            layouts.add(layout_name(path), load_layout(path)?, usage);
        }
        if calibration.is_some_and(is_layouts_own) && !layouts.use_formulas() {
            report::note(
                "--cal layout changes nothing, because no `doc` has a line such as `value = x - 128 [degC]`",
            );
        }
        let calibration = calibration.filter(|name| !is_layouts_own(name));
        Ok(FrameSettings {
            layouts,
            scaling: calibration
                .map(load_scaling)
                .transpose()?
                .unwrap_or_default(),
            is_calibrated: calibration.is_some(),
            is_info_only: self.info_only,
            splits_arrays: self.split_arrays,
            time_field: self.time_field.clone(),
        })
    }
}

/// Splits `CALL=FILE`, unless a file has that whole name.
fn with_calls(given: &Path) -> Option<(&str, &Path)> {
    let (calls, path) = given.to_str()?.split_once('=')?;
    (!given.exists() && !calls.contains('/')).then(|| (calls, Path::new(path)))
}

/// What to add to a message about frames that do not fit, if they would with `--info-only` reversed.
pub fn other_way_hint(settings: &FrameSettings, fits_other_way: bool) -> &'static str {
    match (fits_other_way, settings.is_info_only) {
        (true, false) => "the info field alone would fit, so give --info-only",
        (true, true) => "the whole frame would fit, so leave out --info-only",
        (false, false) => "--info-only would not help",
        (false, true) => "leaving out --info-only would not help",
    }
}
