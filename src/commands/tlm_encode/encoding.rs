//! Turns rows of sensor values into telemetry frames.

use anyhow::{Context, Result, ensure};

use super::omissions::Omissions;
use crate::aprs::{Form, Message, Position};
use crate::ax25::Frame;
use crate::commands::options::usage;
use crate::format::{Direction, Record, Stamp};
use crate::io::report::{self, Place, Problems};
use crate::io::state::stored_sequence;
use crate::station::Edit;
use crate::telemetry::{
    Announcement, Definitions, Encoder, NamedRange, Outline, Quantity, Ranges, RowPosition,
    SensorRow, SheetRow,
};

/// The APRS symbols of a fixed position that only carries telemetry, and of the positions in a sheet.
const HOUSE: [char; 2] = ['/', '-'];
const BALLOON: [char; 2] = ['/', 'O'];

/// What is needed to make definitions when the user has given none.
pub struct DefinitionsToMake {
    /// The ranges of the values, as far as they are known before the first row is sent.
    pub ranges: Ranges,
    pub given_ranges: Vec<NamedRange>,
}

/// When the definitions are sent.
pub struct DefinitionsSchedule {
    /// They are repeated after this many reports, or never if it is 0.
    pub every: u32,
    /// The reports since they were last sent, or `None` before the first time.
    pub reports_since: Option<u32>,
}

/// The state of a run.
pub struct Encoding {
    pub encoder: Encoder<'static>,
    pub envelope: Frame,
    /// `None` if no definitions are to be sent.
    pub schedule: Option<DefinitionsSchedule>,
    /// Set until the definitions have been made, if the user gave none.
    pub to_make: Option<DefinitionsToMake>,
    /// The columns that those definitions were made from.
    pub made_from: Vec<Quantity<'static>>,
    /// What to add to the message about a value that is out of range.
    pub range_hint: &'static str,
    /// The position that carries base91 when the rows have none, and the symbol of any position.
    pub position: Option<Position>,
    pub symbol: Option<[char; 2]>,
    pub direction: Option<Direction>,
    pub has_gps: bool,
    /// Whether the present sheet has columns for a position.
    pub has_positions: bool,
    /// The frames that have not been taken yet.
    pub frames: Vec<Record>,
    pub problems: Problems,
    pub omissions: Omissions,
}

impl Encoding {
    /// Prepares for a row, and names its bad values. Fails if it begins a sheet that cannot be sent.
    pub fn admit(&mut self, row: &SheetRow) -> Result<()> {
        if let Some(outline) = &row.outline {
            self.begin(outline)
                .with_context(|| row.place.file.to_string())?;
        }
        for value in &row.values.left_out {
            self.omissions
                .leave_out(&row.place, value, "", &self.problems);
        }
        Ok(())
    }

    /// The frames that have been made, and the state that must be stored before they are sent.
    pub fn take_output(&mut self) -> (Option<Edit>, Vec<Record>) {
        let state = || Edit::Replace(String::new(), stored_sequence(self.encoder.sequence));
        (
            (!self.frames.is_empty()).then(state),
            std::mem::take(&mut self.frames),
        )
    }

    /// Sends the definitions if they are still due.
    pub fn finish(&mut self) -> Result<()> {
        if let Some(to_make) = &self.to_make
            && !self.problems.has_failed()
        {
            // Empty definitions would replace those that receivers already have.
            ensure!(
                !to_make.given_ranges.is_empty(),
                "--send-defs has nothing to send: give a CSV file with values, or --defs, --cal or --range"
            );
            self.make_definitions(&Outline::default())?;
        }
        let is_unsent = |schedule: &DefinitionsSchedule| schedule.reports_since.is_none();
        if self.to_make.is_none()
            && self.schedule.as_ref().is_some_and(is_unsent)
            && !self.problems.has_failed()
        {
            self.send_definitions()?;
        }
        Ok(())
    }

    /// Makes the definitions if that is still to be done, and checks that the options suit this sheet.
    fn begin(&mut self, sheet: &Outline) -> Result<()> {
        self.has_positions = sheet.has_positions;
        if sheet.has_positions && (self.position.is_some() || self.has_gps) {
            let flag = if self.has_gps { "--gps" } else { "--position" };
            return Err(usage(format!(
                "the rows have their own positions, so leave out {flag}"
            )));
        }
        if !sheet.has_positions && !self.has_gps && self.position.is_none() && self.symbol.is_some()
        {
            return Err(usage(
                "--symbol needs a position, from --position or from columns",
            ));
        }
        self.make_definitions(sheet)?;
        self.check_columns(sheet)
    }

    /// Makes the definitions from the header and the ranges, if that is still to be done.
    fn make_definitions(&mut self, sheet: &Outline) -> Result<()> {
        let Some(mut own) = self.to_make.take() else {
            return Ok(());
        };
        for given in &own.given_ranges {
            let channel = sheet.analog_channel(&given.name).ok_or_else(|| {
                usage(format!(
                    "--range: {:?} is not A1 to A5, or the heading of a column that goes to one of them. \
                    A position and its altitude need no range. The names are: {}",
                    given.name, sheet.analog_names().join(", ")
                ))
            })?;
            own.ranges.set(channel, given);
        }
        let labels = sheet.labels();
        let style = self.encoder.style;
        let equations = own.ranges.equations(
            style,
            style.allows_decimals() && !self.encoder.clamp,
            &labels,
        );
        for resolution in equations.resolutions {
            report::note(resolution);
        }
        self.encoder.meaning.definitions =
            Box::leak(Box::new(Definitions::of_labels(&labels, equations.list)));
        self.made_from = labels;
        Ok(())
    }

    /// Refuses a sheet whose values would be sent under the names of an earlier sheet's columns.
    fn check_columns(&self, sheet: &Outline) -> Result<()> {
        let labels = sheet.labels();
        ensure!(
            self.made_from.is_empty() || labels.iter().all(|label| self.made_from.contains(label)),
            "its columns are not those of the first file, from which the definitions were made. Send each file \
             alone, or give --defs"
        );
        Ok(())
    }

    /// Sends every good part of a row, after any definitions that are due, and names the other parts.
    pub fn send_row(&mut self, place: &Place, row: &SensorRow) {
        if let Err(cause) = self.try_to_send(place, row) {
            self.problems.refusal(place, cause);
        }
    }

    fn try_to_send(&mut self, place: &Place, row: &SensorRow) -> Result<()> {
        let own_position = row
            .position
            .map(|own| self.position_info(own, ""))
            .transpose()?;
        let carrier = match self.position {
            _ if self.has_positions || self.has_gps => own_position.clone(),
            Some(fixed) => Some(fixed.plain(self.symbol.unwrap_or(HOUSE))),
            None => Some(Position::UNKNOWN.to_owned()),
        };
        let report = match self.encoder.encode(row, carrier.as_deref()) {
            Ok(report) => report,
            Err(cause) if row.position.is_none() => return Err(cause.into()),
            Err(cause) => {
                self.problems.refusal(place, cause);
                return self.send_position_alone(row);
            }
        };
        if report.has_changed_style {
            self.omissions.change_style();
        }
        for value in &report.left_out {
            self.omissions
                .leave_out(place, value, self.range_hint, &self.problems);
        }
        for value in &report.clamped {
            self.omissions.clamp(place, value, &self.problems);
        }
        let Some(info) = report.info else {
            return self.send_position_alone(row);
        };
        self.send_definitions()?;
        if let Some(position) = own_position.filter(|_| !report.has_position) {
            self.send(row.time, position)?;
        }
        if let Some(count) = self
            .schedule
            .as_mut()
            .and_then(|own| own.reports_since.as_mut())
        {
            *count = count.saturating_add(1);
        }
        self.send(row.time, info)
    }

    /// Sends the position of a row that has no report. The comment then goes with the position.
    fn send_position_alone(&mut self, row: &SensorRow) -> Result<()> {
        let Some(position) = row.position else {
            self.omissions.empty_rows += 1;
            return Ok(());
        };
        // A receiver that makes a table needs the names before its first row.
        if self.to_make.is_none() {
            self.send_definitions()?;
        }
        let with_comment = self.position_info(position, &self.encoder.comment);
        // A comment that does not fit must not stop the position.
        let info = match &with_comment {
            Ok(info) => info.clone(),
            Err(_) => self.position_info(position, "")?,
        };
        self.send(row.time, info)?;
        with_comment.map(drop)
    }

    fn position_info(&self, place: RowPosition, comment: &str) -> Result<String> {
        let form = Form::Position {
            position: place.position,
            symbol: self.symbol.unwrap_or(BALLOON),
            metres: place.metres.map(|metres| metres as f32),
            compressed: true,
            motion: place.motion,
        };
        Ok(String::from_utf8(form.info(comment.as_bytes())?)?)
    }

    /// Sends the definitions if they are due.
    fn send_definitions(&mut self) -> Result<()> {
        let Some(schedule) = &mut self.schedule else {
            return Ok(());
        };
        let is_first = schedule.reports_since.is_none();
        if !is_first && (schedule.every == 0 || schedule.reports_since < Some(schedule.every)) {
            return Ok(());
        }
        schedule.reports_since = Some(0);
        let Announcement { texts, warnings } =
            Announcement::new(self.encoder.meaning, self.encoder.style);
        if is_first {
            warnings.into_iter().for_each(report::note);
        }
        for text in texts {
            let message = Message {
                addressee: self.envelope.source(),
                text: text.as_bytes(),
                id: None,
            };
            self.send(None, message.to_info())?;
        }
        Ok(())
    }

    fn send(&mut self, time: Option<Stamp>, info: impl Into<Vec<u8>>) -> Result<()> {
        let frame = self.envelope.with_info(info);
        frame.to_bytes()?;
        let mut record = Record::from(frame);
        record.time = time;
        record.direction = self.direction;
        self.frames.push(record);
        Ok(())
    }
}
