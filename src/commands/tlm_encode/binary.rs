//! Binary frames from a layout and named values.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use itertools::{Itertools, izip};

use crate::ax25::Frame;
use crate::commands::options::usage;
use crate::format::{Direction, Format, Item, Packet, Record, Stamp, csv, text};
use crate::io::report::{self, Problems};
use crate::io::sheet_reader::{SheetReader, report_remarks};
use crate::io::telemetry_files::{is_layouts_own, load_layout, load_scaling};
use crate::io::{FrameReader, FrameWriter, Inputs};
use crate::kaitai::{Draft, Layout, LengthField};
use crate::logs::Dialect;
use crate::telemetry::{Builder, FieldCalibration, Fill, Setting, Sheet};
use crate::util::text::some_of;
use crate::views::telemetry::{WIDE_LEADING, wide_heading};

/// This many frames of a template's log are looked at.
const MAX_TEMPLATES: usize = 100_000;
/// A warning names this many of the fields that were not set.
const LISTED_FIELDS: usize = 10;

#[derive(clap::Args)]
#[command(next_help_heading = "Binary frames")]
pub struct BinaryArgs {
    /// Make binary frames by a Kaitai Struct layout, from --set or from a CSV file whose headings are its fields
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with_all = [
            "style", "defs", "columns", "send_defs", "range", "clamp", "seq", "bits", "comment", "position", "symbol",
            "gps", "every", "state", "replay", "length"
        ]
    )]
    pub ksy: Option<PathBuf>,
    /// Start from the first frame in this log that has the fields [default: zeros and the layout's fixed contents]
    #[arg(long, value_name = "LOG", requires = "ksy", conflicts_with_all = ["call", "dest", "path"])]
    template: Option<PathBuf>,
    /// Give a field a value, by the name that tlm-decode prints; it can be repeated, and wins over a column
    #[arg(long, value_name = "NAME=VALUE", requires = "ksy")]
    set: Vec<Setting>,
    /// Fill a field in. NAME=length counts the bytes after it, with +N or -N if you need that. NAME=crc32c is that CRC
    /// of the bytes before it, and NAME=crc32c:16 begins at byte 16
    #[arg(long, value_name = "NAME=WHAT", requires = "ksy")]
    fill: Vec<Fill>,
    /// Give the layout only the info field, without the AX.25 header
    #[arg(long, requires = "ksy")]
    info_only: bool,
}

/// What the other options of the command say.
pub struct SharedOptions<'a> {
    pub files: Vec<PathBuf>,
    pub calibration: Option<&'a Path>,
    pub envelope: Option<Frame>,
    pub sheet: &'a dyn Fn() -> Sheet<'static>,
    pub direction: Option<Direction>,
    pub format: Format,
}

/// The state of a run.
struct BinaryRun<'a> {
    args: &'a BinaryArgs,
    shared: &'a SharedOptions<'a>,
    layout: &'a Layout,
    length: Option<&'a LengthField>,
    builder: Builder<'a>,
    writer: FrameWriter,
    problems: Problems,
    has_made_one: bool,
}

/// What each frame is made from: the bytes that the layout does not see, and those that it does.
struct Start<'a> {
    header: Vec<u8>,
    draft: Draft<'a>,
}

impl BinaryArgs {
    pub fn run(&self, layout: &Path, shared: &SharedOptions) -> Result<()> {
        if self.info_only && self.template.is_none() && shared.envelope.is_none() {
            return Err(usage(
                "--info-only needs addresses, from --call or --template",
            ));
        }
        let lengths = self.fill.iter().filter_map(|fill| match fill {
            Fill::Length(length) => Some(length),
            Fill::Crc { .. } => None,
        });
        let length = lengths
            .at_most_one()
            .map_err(|_| usage("--fill takes one length. Give the others to --set"))?;
        let layout = load_layout(layout)?;
        let scaling = match shared.calibration {
            Some(name) if is_layouts_own(name) => FieldCalibration::of_layout(&layout),
            Some(path) => load_scaling(path)?,
            None => FieldCalibration::default(),
        };
        let mut run = BinaryRun {
            args: self,
            shared,
            layout: &layout,
            length,
            builder: Builder {
                scaling: &scaling,
                fills: &self.fill,
            },
            writer: FrameWriter::new(shared.format)?,
            problems: Problems::new(true),
            has_made_one: false,
        };
        let outcome = if shared.files.is_empty() {
            let names = self
                .set
                .iter()
                .map(|setting| setting.name.as_str())
                .collect_vec();
            run.start(&names)
                .and_then(|start| run.make(&start, &self.set, None))
        } else {
            Inputs::new(&shared.files)?.try_for_each(|source| {
                let source = source?;
                let is_live = source.is_piped;
                run.make_rows(SheetReader::new(source, (shared.sheet)(), is_live))
            })
        };
        run.writer.flush()?;
        outcome?;
        run.problems.finish()
    }

    /// Whether the options give a frame with no CSV.
    pub fn has_settings(&self) -> bool {
        !self.set.is_empty()
    }
}

impl<'a> BinaryRun<'a> {
    fn split(&self, packet: &Packet) -> Result<(Vec<u8>, Vec<u8>)> {
        let mut bytes = packet.to_bytes()?.into_owned();
        let seen = match packet {
            Packet::Frame(frame) if self.args.info_only => {
                bytes.split_off(bytes.len() - frame.info().len())
            }
            Packet::Frame(_) | Packet::Raw(_) => std::mem::take(&mut bytes),
        };
        Ok((bytes, seen))
    }

    /// The template that has most of these fields, or else a blank frame.
    fn start(&self, names: &[&str]) -> Result<Start<'a>> {
        let Some(path) = &self.args.template else {
            let given = self
                .shared
                .envelope
                .clone()
                .map(|frame| self.split(&Packet::Frame(frame)));
            let (header, seen) = given.transpose()?.unwrap_or_default();
            let draft = Draft::new(self.layout, &seen, true, self.length).map_err(|cause| {
                anyhow!(
                    "no frame can be made from zeros: {cause}. --template starts from a real frame"
                )
            })?;
            return Ok(Start { header, draft });
        };
        let dialect = Dialect {
            takes_short_hex: true,
            ..Dialect::default()
        };
        let mut reader =
            FrameReader::new(std::slice::from_ref(path), dialect, Problems::default())?;
        let mut best: Option<(usize, Start)> = None;
        let mut misfit = String::from("it has no frame");
        for _ in 0..MAX_TEMPLATES {
            let Some(record) = reader.next(|| Ok(()))? else {
                break;
            };
            let Ok((header, seen)) = self.split(&record.packet) else {
                continue;
            };
            let fits = self.layout.decode(&seen).map_err(|error| error.to_string());
            match fits.and_then(|_| Draft::new(self.layout, &seen, false, self.length)) {
                Err(cause) => misfit = cause,
                Ok(draft) => {
                    let count = names
                        .iter()
                        .filter(|name| draft.value(self.builder.input(name, &draft)).is_some())
                        .count();
                    if best.as_ref().is_none_or(|(most, _)| count > *most) {
                        best = Some((count, Start { header, draft }));
                    }
                    if count == names.len() {
                        break;
                    }
                }
            }
        }
        best.map(|(_, start)| start)
            .with_context(|| format!("{} gives no template: {misfit}", path.display()))
    }

    /// The field that each column sets. The leading columns of `tlm-decode --to wide` set none.
    fn fields_of<'h>(&self, headings: &'h [String]) -> Vec<Option<&'h str>> {
        let catalogue = self.layout.catalogue();
        let mut fields = headings
            .iter()
            .map(|name| Some(name.as_str()))
            .collect_vec();
        for leading in WIDE_LEADING {
            let is_in_layout = catalogue.iter().any(|field| field.name == leading);
            let place_of = |name: &str| headings.iter().position(|heading| heading == name);
            let renamed = place_of(&wide_heading(leading.into())).filter(|_| is_in_layout);
            if let Some(place) = renamed {
                fields[place] = Some(leading);
            }
            if let Some(place) = place_of(leading)
                && (renamed.is_some() || !is_in_layout)
            {
                fields[place] = None;
            }
        }
        fields
    }

    fn make_rows(&mut self, mut rows: SheetReader) -> Result<()> {
        let Some((_, headings)) = rows.next_cells(|| Ok(()))? else {
            bail!(
                "{} is empty. Give a CSV file whose headings are fields, or --set",
                rows.name
            );
        };
        let headings = headings?;
        let fields = self.fields_of(&headings);
        let given = self.args.set.iter().map(|setting| setting.name.as_str());
        let names = fields.iter().flatten().copied().chain(given);
        let start = self.start(&names.collect_vec())?;
        while let Some((place, cells)) = rows.next_cells(|| self.writer.flush())? {
            let has_decimal_comma = rows.delimiter() != ',';
            let made = cells.and_then(|cells| {
                ensure!(
                    cells.len() == headings.len(),
                    "it has {} cells under {} headings",
                    cells.len(),
                    headings.len()
                );
                let mut settings = self.args.set.clone();
                let mut time = None;
                for (heading, field, cell) in izip!(&headings, &fields, cells) {
                    if cell.is_empty() {
                        continue;
                    }
                    let Some(name) = *field else {
                        if heading == "time" {
                            time = rows.sheet.read_time(&cell);
                        }
                        continue;
                    };
                    if self.args.set.iter().all(|given| given.name != name) {
                        let number = Some(cell.replace(',', "."))
                            .filter(|number| has_decimal_comma && number.parse::<f64>().is_ok());
                        settings.push(Setting {
                            name: name.to_owned(),
                            value: number.unwrap_or_else(|| csv::unguarded(&cell).to_owned()),
                        });
                    }
                }
                report_remarks(&mut rows.sheet, &self.problems);
                self.make(&start, &settings, time)
            });
            if let Err(cause) = made {
                self.problems.refusal(&place, cause);
            }
        }
        Ok(())
    }

    fn make(&mut self, start: &Start, settings: &[Setting], time: Option<Stamp>) -> Result<()> {
        let mut draft = start.draft.clone();
        self.builder.build(&mut draft, settings)?;
        if !std::mem::replace(&mut self.has_made_one, true) {
            self.say_what_is_not_set(start, &draft, settings);
        }
        let record = Record {
            time,
            direction: self.shared.direction,
            ..Record::new(Packet::from_bytes(
                &[&start.header[..], &draft.frame].concat(),
            )?)
        };
        if let Some(envelope) = &self.shared.envelope {
            let addresses = |frame: &Frame| (frame.source(), frame.destination(), frame.control);
            ensure!(
                matches!(&record.packet, Packet::Frame(frame) if addresses(frame) == addresses(envelope)),
                "the values would change the header that --call gives. If the layout has no AX.25 header, add \
                 --info-only"
            );
        }
        if self.shared.format == Format::Text {
            self.check_as_text(&record, &draft, settings)?;
        }
        Ok(self.writer.write(&record)?)
    }

    /// A field that was forgotten still makes a valid command, and a template's checksum no longer fits.
    fn say_what_is_not_set(&self, start: &Start, draft: &Draft, settings: &[Setting]) {
        let unset = self.builder.unset(draft, settings).into_iter();
        if let Some(header) = start.draft.given() {
            let with_value = |name: &str| {
                let is_own = draft.place_of(name)?.start >= header;
                let value = draft.value(name)?.to_string();
                is_own.then(|| format!("{name} = {value:.20}"))
            };
            let listed = some_of(unset.filter_map(with_value), LISTED_FIELDS);
            if !listed.is_empty() {
                report::warning(format_args!(
                    "these fields were not set, and are sent as: {listed}"
                ));
            }
        } else if draft.frame != start.draft.frame {
            for name in unset.filter(|name| name.contains("crc") || name.contains("checksum")) {
                report::warning(format_args!(
                    "{name} still has the template's value. If it checks this frame, give it to --fill"
                ));
            }
        }
    }

    /// Text leaves out some bits of the addresses, and those may be fields or be covered by a CRC.
    fn check_as_text(&self, record: &Record, draft: &Draft, settings: &[Setting]) -> Result<()> {
        let mut line = Vec::new();
        text::write_record(record, &mut line);
        let Ok(Item::Frame(read)) = text::read_line(&line) else {
            return Ok(());
        };
        let (_, seen) = self.split(&read.packet)?;
        let keeps_values = |mut again: Draft| {
            self.builder.build(&mut again, settings).is_ok() && again.frame == seen
        };
        ensure!(
            seen == draft.frame
                || Draft::new(self.layout, &seen, false, self.length).is_ok_and(keeps_values),
            "text cannot hold every bit of this frame's addresses, so give --to hex or --to json"
        );
        Ok(())
    }
}
