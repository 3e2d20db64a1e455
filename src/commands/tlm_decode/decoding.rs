//! Turns a log's telemetry into a table and a plot.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use itertools::Itertools;

use super::Args;
use super::entries::Entries;
use super::layouts::other_way_hint;
use super::parallel;
use crate::io::early_end::{self, Reads};
use crate::io::files;
use crate::io::one_satellite::OneSatellite;
use crate::io::output::{self, Content, print};
use crate::io::report::{self, Problems};
use crate::io::telemetry_files::load_saved_definitions;
use crate::logs::selection::Selection;
use crate::telemetry::{Archive, DecodeSettings, FieldTypes, Label, Library, Wanted, station_name};
use crate::util::text::{remarks, some_of};
use crate::views::telemetry::{SampleOutput, SamplePrinter, TelemetryPlot};

/// How many stations a message names at most.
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
    pub decoder: &'a DecodeSettings,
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
        let saved_in = args.save_defs.as_deref();
        let saved = saved_in.map(load_saved_definitions).transpose()?;
        let columns = self.fixed_columns(&entries);
        let looks_ahead = args.backfill && !entries.is_files || columns.is_none();
        let writes_file_last = args.plot.is_some() || saved_in.is_some();
        if writes_file_last || looks_ahead {
            early_end::on_interruption(Reads::Frames)?;
        } else {
            early_end::finish_pipe_before_dying(&args.input.files)?;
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
            self.print(library, columns.unwrap_or(seen), &mut entries.reread()?)?
        } else {
            let library = self.backfilled(&entries);
            self.print(library, columns.unwrap_or_default(), &mut entries)?
        };
        let strays = remarks(entries.satellite().map(OneSatellite::remark));
        report::note(archive.summary(entries.malformed) + &strays);
        if let Some(satellite) = entries.satellite() {
            satellite.finish(&self.problems);
        }
        if archive.has_only_strays() {
            self.problems.failure(&anyhow!(
                "the calibration is for {}, and no sample is from there. To use it for another station, name that \
                 with --call",
                self.decoder.calibration.calls.join(", ")
            ));
        } else if !archive.found_any() {
            self.problems
                .failure(&anyhow!(self.why_nothing_came(&archive, &entries)));
            return self.problems.finish();
        }
        if args.to == SampleOutput::Wide && archive.early_samples() > 0 {
            report::warning(
                "the definitions came after the first samples, so a column may hold both raw counts and scaled \
                 values. Add --backfill",
            );
        }
        self.say_if_names_are_unused(&archive);
        self.say_if_equations_are_missing(&archive);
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

    fn why_nothing_came(&self, archive: &Archive, entries: &Entries) -> String {
        let tally = &archive.tally;
        match &self.decoder.frames {
            Some(settings) if tally.misfits > 0 => format!(
                "no frame fits the layout: {}; --explain shows where a frame stops fitting",
                other_way_hint(settings, tally.fit_other_way > 0)
            ),
            Some(_) if tally.has_failures() => {
                "no layout matches any frame: name one with --ksy CALL=FILE. \
                From a folder, a layout is used only if it is that of the frame's satellite, or checks its call sign. \
                Frames from `identify` have their satellite's name only in JSON"
                    .to_owned()
            }
            None if entries.has_binary_frames => {
                "the frames are binary, so a layout is needed to read them. Give one with --ksy FILE"
                    .to_owned()
            }
            _ => {
                let hint = if entries.wanted == Wanted::Aprs && entries.reader.has_records() {
                    "; --with-position reads position reports, and binary frames need a layout (--ksy)"
                } else {
                    ""
                };
                format!(
                    "no telemetry in the input, which looks like {}{hint}",
                    entries.reader.looks_like()
                )
            }
        }
    }

    /// Names the fields that the user has asked for and that no frame had, since they may be misspelt.
    fn say_if_names_are_unused(&self, archive: &Archive) {
        if let unused @ [_, ..] = &self.decoder.channels.unused()[..]
            && archive.selected_any()
        {
            report::note(format_args!(
                "--field matches no channel or field: {}",
                unused.join(", ")
            ));
        }
        let Some(settings) = &self.decoder.frames else {
            return;
        };
        if let unused @ [_, ..] = &settings.scaling.unused()[..] {
            report::note(format_args!(
                "--cal names fields that no frame had: {}",
                unused.join(", ")
            ));
        }
        let tally = &archive.tally;
        if let Some(name) = &settings.time_field
            && tally.decoded > 0
            && tally.without_time_field == tally.decoded
        {
            self.problems.failure(&anyhow!(
                "--time-field: no frame had a time in a field named {name:?}"
            ));
        }
    }

    fn say_if_equations_are_missing(&self, archive: &Archive) {
        let stations = archive.stations_without_equations().sorted().collect_vec();
        if !stations.is_empty() && self.decoder.calibration.rules.is_empty() {
            report::note(format_args!(
                "{} sent names or units but no equations (EQNS). If those were lost, the values are raw counts: \
                 give them with --defs",
                some_of(stations.into_iter().map(station_name), MAX_NAMED)
            ));
        }
    }

    fn field_types(&self) -> FieldTypes {
        let settings = self.decoder.frames.as_ref();
        settings
            .map(|settings| settings.layouts.field_types())
            .unwrap_or_default()
    }

    /// Returns the wide format's columns beyond the APRS channels, or `None` if they depend on the frames.
    fn fixed_columns(&self, entries: &Entries) -> Option<Vec<Label<'static>>> {
        match &self.decoder.frames {
            Some(settings) if self.args.to == SampleOutput::Wide => {
                let names = settings
                    .layouts
                    .only()
                    .filter(|_| !settings.splits_arrays)?
                    .fixed_names()?;
                Some(
                    names
                        .iter()
                        .flat_map(|name| settings.scaling_of(0).labels(name))
                        .collect(),
                )
            }
            _ if entries.wanted == Wanted::AprsAndPositions => Some(Label::of_position().collect()),
            _ => Some(Vec::new()),
        }
    }

    /// Makes a first pass over the input to collect its definitions. Returns the channels that a layout produced.
    fn read_all(&self, entries: &mut Entries) -> Result<Vec<Label<'static>>> {
        let mut archive = Archive::new(Library::default(), self.decoder, self.selection.clone());
        let mut known: HashSet<Label<'static>> = HashSet::new();
        let mut labels = Vec::new();
        while let Some(entry) = entries.next(|| Ok(()))? {
            let Some(settings) = &self.decoder.frames else {
                continue;
            };
            let taken = archive.take(entry);
            entries.complain(taken.complaints);
            for label in taken
                .row
                .iter()
                .flat_map(|row| &row.readings)
                .map(|reading| &reading.label)
            {
                let known_here: &HashSet<Label> = &known;
                if known_here.contains(label) {
                    continue;
                }
                let all = if settings.scaling.has_rules_for(&label.channel) {
                    settings.scaling.labels(&label.channel)
                } else {
                    vec![label.to_owned()]
                };
                labels.extend(all.into_iter().filter(|label| known.insert(label.clone())));
                known.insert(label.to_owned());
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
        let mut archive = Archive::new(library, self.decoder, self.selection.clone());
        let channels = &self.decoder.channels;
        let mut printer = SamplePrinter::new(self.args.to, channels.clone(), columns);
        if self.args.to == SampleOutput::Influx {
            printer.influx.field_types = self.field_types();
        }
        // A time inside the frame decides whether it is wanted, so those frames must be taken in turn.
        if let Some(settings) = self
            .decoder
            .frames
            .as_ref()
            .filter(|settings| settings.time_field.is_none())
            && let Some(write) = self.args.to.row_writer()
            && parallel::thread_count() > 1
        {
            printer.flush(print)?;
            parallel::print_frames(entries, &mut archive, settings, channels, write)?;
            return Ok(archive);
        }
        while let Some(entry) = entries.next(|| printer.flush(print))? {
            let taken = archive.take(entry);
            entries.complain(taken.complaints);
            if let Some(row) = taken.row {
                printer.add(&row);
            }
            if printer.waiting() > MAX_WAITING {
                printer.flush(print)?;
            }
        }
        for note in printer.influx.notes() {
            report::note(note);
        }
        if let Some(time) = printer.influx.impossible_time {
            self.problems.failure(&anyhow!(
                "InfluxDB cannot store a time such as {time}, so such samples are left out"
            ));
        }
        if let Some(others) = printer.left_out() {
            self.problems.failure(&anyhow!(
                "--to wide is for one station, and skipped others ({others}): choose one with --call"));
        }
        if let Some(name) = &printer.unplaced {
            self.problems.failure(&anyhow!(
                "--to wide has no column for {name}, which was defined after the headings were printed: use --to csv"));
        }
        Ok(archive)
    }

    /// Draws the plot. It always backfills definitions and drops duplicates, or it would draw one quantity twice.
    fn draw(&self, path: &Path, entries: &mut Entries) -> Result<()> {
        let selection = Selection {
            unique: true,
            ..self.selection.clone()
        };
        let mut archive = Archive::new(self.backfilled(entries), self.decoder, selection);
        let mut plot = TelemetryPlot::default();
        plot.field_types = self.field_types();
        plot.draws_constants = !self.decoder.channels.is_empty();
        let mut entries = entries.reread()?;
        while let Some(entry) = entries.next(|| Ok(()))? {
            if let Some(row) = archive.take(entry).row {
                plot.add(&row);
            }
        }
        for note in plot.omissions() {
            report::note(note);
        }
        if plot.is_empty() {
            self.problems.failure(&anyhow!(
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
                "the plot skips samples that do not have the same kind of time as the others: {}",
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
        report::note(format_args!(
            "--defs has definitions only for {}, which the input does not have: the samples are from {}",
            some_of(self.library.calls(), MAX_NAMED),
            some_of(heard.into_iter().map(station_name), MAX_NAMED)
        ));
    }
}
