//! A log's telemetry to a table and a plot.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use itertools::Itertools;

use super::Entries;
use super::settings::load_saved_definitions;
use crate::io::files;
use crate::io::output::{self, Content, print};
use crate::io::report::{self, Problems};
use crate::telemetry::output::{Layout, Plot, Printer};
use crate::telemetry::{Archive, Calibration, Library, Selection};

/// Stations that a message names before it says "and others".
const MAX_NAMED: usize = 5;

pub struct Decoding {
    /// The definitions that the user has given.
    pub library: Library,
    pub calibration: Calibration,
    pub selection: Selection,
    pub layout: Layout,
    pub backfill: bool,
    pub plot: Option<PathBuf>,
    pub save_definitions: Option<PathBuf>,
    pub problems: Problems,
}

impl Decoding {
    pub fn run(&self, mut entries: Entries) -> Result<()> {
        output::announce(match self.layout {
            Layout::Csv | Layout::Wide => Content::Csv,
            Layout::Json => Content::Json,
            Layout::Table => Content::Text,
        })?;
        self.plot
            .iter()
            .for_each(|path| Content::Svg.check_name(path));
        let saved = self
            .save_definitions
            .as_deref()
            .map(load_saved_definitions)
            .transpose()?;
        if self.backfill || self.plot.is_some() {
            entries.keep_copy()?;
        }
        let mut archive = if self.backfill {
            while entries.next(|| Ok(()))?.is_some() {}
            self.print(self.backfilled(&entries), &mut entries.again()?)?
        } else {
            self.print(self.library.clone(), &mut entries)?
        };
        report::note(archive.summary(entries.malformed));
        if !archive.found_any() {
            let looks = entries.reader.looks_like();
            self.problems.failure(&anyhow!(
                "no telemetry in the input, which looks like {looks}"
            ));
            return self.problems.finish();
        }
        self.say_if_definitions_are_unused(&archive);
        if let Some((path, saved)) = self.save_definitions.as_ref().zip(saved) {
            archive.library.fill_from(&saved);
            files::replace(path, archive.library.to_saved().as_bytes())?;
        }
        if let Some(path) = &self.plot {
            self.draw(path, &mut entries)?;
        }
        self.problems.finish()
    }

    fn backfilled(&self, entries: &Entries) -> Library {
        let mut library = self.library.clone();
        library.fill_from(&entries.first_definitions);
        library
    }

    fn print(&self, library: Library, entries: &mut Entries) -> Result<Archive<'_>> {
        let mut archive = Archive::new(library, &self.calibration, self.selection.clone());
        let mut printer = Printer::new(self.layout);
        while let Some(entry) = entries.next(|| print(&printer.take()))? {
            if let Some(row) = archive.take(entry) {
                printer.add(&row);
            }
        }
        if let Some(others) = printer.left_out() {
            self.problems.failure(&anyhow!(
                "--to wide is for one station, and left out others ({others}): choose one with --call"
            ));
        }
        if let Some(name) = &printer.homeless {
            self.problems.failure(&anyhow!(
                "--to wide has no column for {name}, which was defined anew after the headings: use --to csv"
            ));
        }
        Ok(archive)
    }

    /// A plot always backfills and drops copies, or it would draw one quantity twice.
    fn draw(&self, path: &Path, entries: &mut Entries) -> Result<()> {
        let selection = Selection {
            unique: true,
            ..self.selection.clone()
        };
        let mut archive = Archive::new(self.backfilled(entries), &self.calibration, selection);
        let mut plot = Plot::default();
        let mut entries = entries.again()?;
        while let Some(entry) = entries.next(|| Ok(()))? {
            if let Some(row) = archive.take(entry) {
                plot.add(&row);
            }
        }
        if plot.is_empty() {
            report::error(format_args!(
                "there is nothing to plot, so {} is not written",
                path.display()
            ));
            return Ok(());
        }
        if plot.overflowed {
            report::note("the plot has no room for every station: choose some with --call");
        }
        if plot.untimed() > 0 {
            report::note(format_args!(
                "the plot leaves out samples that lack the others' kind of time: {}",
                plot.untimed()
            ));
        }
        files::replace(path, plot.to_svg()?.as_bytes())
    }

    /// A wrong SSID would otherwise give raw counts, and no reason.
    fn say_if_definitions_are_unused(&self, archive: &Archive) {
        let heard: Vec<_> = archive.stations().sorted().collect();
        if self.library.is_empty()
            || heard.is_empty()
            || heard
                .iter()
                .any(|&station| self.library.of(station).is_some())
        {
            return;
        }
        let list = |names: Vec<String>| {
            let more = if names.len() > MAX_NAMED {
                " and others"
            } else {
                ""
            };
            names.iter().take(MAX_NAMED).join(", ") + more
        };
        let heard = heard
            .iter()
            .map(|station| station.map_or("no station".to_owned(), |call| call.to_string()));
        report::note(format_args!(
            "--defs has definitions only for {}, never heard here: the samples are from {}",
            list(self.library.calls().map(|call| call.to_string()).collect()),
            list(heard.collect())
        ));
    }
}
