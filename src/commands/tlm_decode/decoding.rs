//! Turns a log's telemetry into a table and a plot.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use itertools::Itertools;

use super::Args;
use super::entries::Entries;
use crate::io::output::{self, Content, print};
use crate::io::report::{self, Problems};
use crate::io::telemetry_files::load_saved_definitions;
use crate::io::{early_end, files};
use crate::kaitai::Layout;
use crate::logs::selection::Selection;
use crate::telemetry::{Archive, Body, Label, Library, SampleDecoder, Wanted};
use crate::views::telemetry::{SampleOutput, SamplePrinter, TelemetryPlot};

/// How many stations a message names before it says "and others".
const MAX_NAMED: usize = 5;
/// The most columns in the wide format, about as many as a spreadsheet allows.
const MAX_COLUMNS: usize = 16_000;
/// The most bytes of output that are buffered while more input is available.
const MAX_WAITING: usize = 1 << 16;

/// A decoding run whose files have been loaded.
pub struct Decoding<'a> {
    pub args: &'a Args,
    /// The definitions that the user has given.
    pub library: Library,
    pub decoder: SampleDecoder,
    pub selection: Selection,
    pub problems: Problems,
}

impl Decoding<'_> {
    /// Prints the table, and then saves the definitions and draws the plot if those were asked for.
    pub fn run(&self, mut entries: Entries) -> Result<()> {
        let args = self.args;
        output::announce(match args.to {
            SampleOutput::Long | SampleOutput::Wide => Content::Csv,
            SampleOutput::Json => Content::Json,
            SampleOutput::Page | SampleOutput::Influx => Content::Text,
        })?;
        if let Some(path) = &args.plot {
            Content::Svg.check_name(path);
        }
        let saved_in = args.save_defs.as_deref();
        let saved = saved_in.map(load_saved_definitions).transpose()?;
        let columns = self.fixed_columns(&entries);
        let looks_ahead = args.backfill || columns.is_none();
        let writes_file_last = args.plot.is_some() || saved_in.is_some();
        if writes_file_last || looks_ahead {
            early_end::on_interruption()?;
        }
        if writes_file_last {
            early_end::outlive_stdout();
        }
        if looks_ahead || args.plot.is_some() {
            entries.keep_copy()?;
        }
        let mut archive = if looks_ahead {
            let seen = self.read_all(&mut entries)?;
            let library = self.backfilled(&entries);
            self.print(library, columns.unwrap_or(seen), &mut entries.again()?)?
        } else {
            let library = self.library.clone();
            self.print(library, columns.unwrap_or_default(), &mut entries)?
        };
        report::note(archive.summary(entries.malformed));
        if !archive.found_any() {
            self.problems.failure(&if archive.has_mismatches() {
                anyhow!("no frame fits the layout: --explain shows how far one does")
            } else {
                anyhow!(
                    "no telemetry in the input, which looks like {}{}",
                    entries.reader.looks_like(),
                    self.hint(&entries)
                )
            });
            return self.problems.finish();
        }
        if let unused @ [_, ..] = &self.decoder.scaling.unused()[..] {
            report::note(format_args!(
                "--cal names fields that no frame had: {}",
                unused.join(", ")
            ));
        }
        self.say_if_definitions_are_unused(&archive);
        if let Some((path, saved)) = saved_in.zip(saved) {
            archive.library.fill_from(&saved);
            files::replace(path, archive.library.to_saved().as_bytes())?;
        }
        if let Some(path) = &args.plot {
            self.draw(path, &mut entries)?;
        }
        self.problems.finish()
    }

    fn backfilled(&self, entries: &Entries) -> Library {
        let mut library = self.library.clone();
        library.fill_from(&entries.first_definitions);
        library
    }

    fn hint(&self, entries: &Entries) -> String {
        if entries.wanted == Wanted::Aprs && entries.reader.has_records() {
            "; --with-position reads position reports, and --ksy binary frames".to_owned()
        } else {
            String::new()
        }
    }

    /// Returns the wide format's columns beyond the APRS channels, or `None` if they depend on the frames.
    fn fixed_columns(&self, entries: &Entries) -> Option<Vec<Label<'static>>> {
        match &self.decoder.layout {
            Some(layout) if self.args.to == SampleOutput::Wide => {
                let names = layout.fixed_names()?;
                let scaling = &self.decoder.scaling;
                Some(names.iter().flat_map(|name| scaling.labels(name)).collect())
            }
            _ if entries.wanted == Wanted::AprsAndPositions => Some(Label::of_position().collect()),
            _ => Some(Vec::new()),
        }
    }

    /// Makes a first pass over the input to collect its definitions. Returns the channels that a layout produced.
    fn read_all(&self, entries: &mut Entries) -> Result<Vec<Label<'static>>> {
        let mut archive = Archive::new(Library::default(), &self.decoder, self.selection.clone());
        let mut known = HashSet::new();
        let mut labels = Vec::new();
        while let Some(entry) = entries.next(|| Ok(()))? {
            if self.decoder.layout.is_none() {
                continue;
            }
            let row = archive
                .take(entry)
                .inspect_err(|error| entries.reject(error));
            for reading in row.ok().flatten().iter().flat_map(|row| &row.readings) {
                let channel = &*reading.label.channel;
                if !known.contains(channel) {
                    known.insert(channel.to_owned());
                    labels.extend(self.decoder.scaling.labels(channel));
                }
            }
            if labels.len() > MAX_COLUMNS && self.args.to == SampleOutput::Wide {
                bail!(
                    "--to wide would have more than {MAX_COLUMNS} columns: choose some with --field"
                );
            }
        }
        Ok(labels)
    }

    fn print(
        &self,
        library: Library,
        columns: Vec<Label<'static>>,
        entries: &mut Entries,
    ) -> Result<Archive<'_>> {
        let mut archive = Archive::new(library, &self.decoder, self.selection.clone());
        let mut printer = SamplePrinter::new(self.args.to, self.decoder.channels.clone(), columns);
        while let Some(entry) = entries.next(|| printer.flush(print))? {
            match archive.take(entry) {
                Ok(Some(row)) => printer.add(&row),
                Ok(None) => {}
                Err(error) => entries.reject(error),
            }
            if printer.waiting() > MAX_WAITING {
                printer.flush(print)?;
            }
        }
        if printer.has_untimed {
            report::note(
                "InfluxDB will give a sample with no time of day the time at which it is \
                 written: demod --start stamps frames",
            );
        }
        if let Some(others) = printer.left_out() {
            self.problems.failure(&anyhow!(
                "--to wide is for one station, and left out others ({others}): choose one with --call"));
        }
        if let Some(name) = &printer.unplaced {
            self.problems.failure(&anyhow!(
                "--to wide has no column for {name}, which was defined anew after the headings: use --to csv"));
        }
        Ok(archive)
    }

    /// Draws the plot. It always backfills definitions and drops duplicates, or it would draw one quantity twice.
    fn draw(&self, path: &Path, entries: &mut Entries) -> Result<()> {
        let selection = Selection {
            unique: true,
            ..self.selection.clone()
        };
        let mut archive = Archive::new(self.backfilled(entries), &self.decoder, selection);
        let mut plot = TelemetryPlot::default();
        plot.draws_constants = !self.decoder.channels.is_empty();
        let mut entries = entries.again()?;
        while let Some(entry) = entries.next(|| Ok(()))? {
            if let Ok(Some(row)) = archive.take(entry) {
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
        if plot.has_overflowed() {
            report::note(
                "the plot has no room for every station and channel: choose some with --call or --field",
            );
        }
        if plot.untimed() > 0 {
            report::note(format_args!(
                "the plot leaves out samples that lack the others' kind of time: {}",
                plot.untimed()
            ));
        }
        files::replace(path, plot.to_svg()?.as_bytes())
    }

    /// Prints a note if `--defs` matches no station that was heard. A wrong SSID would silently give raw counts.
    fn say_if_definitions_are_unused(&self, archive: &Archive) {
        let heard: Vec<_> = archive.stations().sorted().collect();
        let is_defined = |&station: &_| self.library.of(station).is_some();
        if self.library.is_empty() || heard.is_empty() || heard.iter().any(is_defined) {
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

/// Prints the frame with this number, counted from 1, as a tree.
pub fn explain(layout: &Layout, number: u64, mut entries: Entries) -> Result<()> {
    let mut count = 0;
    while let Some(entry) = entries.next(|| Ok(()))? {
        count += 1;
        if let Body::Frame(bytes, _) = entry.body
            && count == number
        {
            let (tree, error) = layout.explain(&bytes);
            print(tree.as_bytes())?;
            return error.map_or(Ok(()), |error| {
                Err(anyhow!("{}: {error}", entries.reader.place()))
            });
        }
    }
    bail!("there is no frame {number}: the input has {count}")
}
