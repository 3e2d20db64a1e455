//! What the user asks of a decoding run, and the files that must be loaded for it.

use std::path::PathBuf;

use anyhow::Result;

use super::decoding::{Decoding, explain};
use super::entries::Entries;
use crate::io::refuse_to_overwrite;
use crate::io::report::Problems;
use crate::io::telemetry_files::{load_layout, load_meanings, load_scaling};
use crate::logs::Dialect;
use crate::logs::selection::Selection;
use crate::telemetry::{Library, SampleDecoder, Wanted};
use crate::util::patterns::Patterns;
use crate::views::telemetry::SampleOutput;

/// How to turn frames and logs into telemetry.
pub struct DecodeOptions {
    pub selection: Selection,
    /// Files of PARM, UNIT, EQNS and BITS messages.
    pub definitions: Vec<PathBuf>,
    /// The name or the file of a calibration.
    pub calibration: Option<PathBuf>,
    /// A Kaitai Struct file, for binary frames.
    pub layout: Option<PathBuf>,
    /// The number of a frame to print as a tree, in place of any table.
    pub explained_frame: Option<u64>,
    pub takes_positions: bool,
    pub channels: Patterns,
    pub shape: SampleOutput,
    pub backfill: bool,
    pub plot: Option<PathBuf>,
    pub save_definitions: Option<PathBuf>,
}

impl DecodeOptions {
    /// Decodes the files, or stdin if there are none.
    pub fn run(self, files: &[PathBuf], mut dialect: Dialect, problems: Problems) -> Result<()> {
        refuse_to_overwrite(self.plot.as_deref(), files)?;
        let (library, decoder) = self.load()?;
        let wanted = self.wanted();
        dialect.takes_short_hex = wanted == Wanted::Frames;
        let entries = Entries::new(files, dialect, wanted, problems.clone())?;
        if let (Some(layout), Some(number)) = (&decoder.layout, self.explained_frame) {
            return explain(layout, number, entries);
        }
        let decoding = Decoding {
            library,
            decoder,
            selection: self.selection,
            shape: self.shape,
            backfill: self.backfill,
            plot: self.plot,
            save_definitions: self.save_definitions,
            problems,
        };
        decoding.run(entries)
    }

    fn wanted(&self) -> Wanted {
        if self.layout.is_some() {
            Wanted::Frames
        } else if self.takes_positions {
            Wanted::AprsAndPositions
        } else {
            Wanted::Aprs
        }
    }

    /// The definitions that were given, and a decoder with the layout or the calibration.
    fn load(&self) -> Result<(Library, SampleDecoder)> {
        let mut decoder = SampleDecoder {
            channels: self.channels.clone(),
            ..SampleDecoder::default()
        };
        if let Some(path) = &self.layout {
            decoder.layout = Some(load_layout(path)?);
            if let Some(path) = &self.calibration {
                decoder.scaling = load_scaling(path)?;
            }
            return Ok((Library::default(), decoder));
        }
        // On the first run with one file to load and to save, there is nothing to load yet.
        let mut definitions = self.definitions.clone();
        definitions.retain(|path| path.exists() || Some(path) != self.save_definitions.as_ref());
        let (library, calibration) = load_meanings(&definitions, self.calibration.as_deref())?;
        decoder.calibration = calibration;
        Ok((library, decoder))
    }
}
