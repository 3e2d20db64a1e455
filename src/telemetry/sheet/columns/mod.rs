//! Which column is which channel.

mod guess;

use std::fmt;
use std::ops::Range;

use itertools::Itertools;

use super::cells::{boolean, is_bits, is_time, width};
use super::heading::{Heading, HeadingMatch};
use super::position::Coordinate;
use super::unit::Unit;
use super::{Remark, SheetError};
use crate::aprs::telemetry::{ANALOG, Channel, DIGITAL, MIM_ANALOG, MIM_DIGITAL};
use crate::telemetry::Meaning;
use crate::telemetry::reading::Quantity;
use crate::util::text::is_listed;

const TIME_WORDS: &str = "time timestamp date datetime utc epoch unix elapsed uptime millis";
/// Columns that we write ourselves, and that hold no reading.
const OWN: [&str; 3] = ["source", "call", "comment"];

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Column {
    /// A time. The date and the time of day may be in two such columns.
    Time,
    Sequence,
    Channel(Channel),
    Bits,
    Position(Coordinate),
    Skipped,
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "time",
            Self::Sequence => "seq",
            Self::Channel(channel) => channel.name(),
            Self::Bits => "bits",
            Self::Position(coordinate) => coordinate.name(),
            Self::Skipped => "-",
        })
    }
}

/// Matches columns to channels, by the user's choices and the channels' names.
pub struct Matcher<'a> {
    pub meaning: Meaning<'a>,
    /// How many analog columns come before the bits when the columns have no names.
    pub analog: usize,
    /// The entries of `--columns`: a target for each column in order, or `HEADING=TARGET` for any column.
    pub given: Vec<String>,
    /// Whether latitude and longitude columns are of use.
    pub reads_positions: bool,
}

/// The assignment of columns while it is being decided.
struct Plan<'a> {
    headings: &'a [Heading],
    columns: Vec<Option<Column>>,
    is_guessed: bool,
}

impl Plan<'_> {
    fn has_position(&self) -> bool {
        self.columns
            .contains(&Some(Column::Position(Coordinate::Latitude)))
    }

    fn is_free(&self, channel: Channel) -> bool {
        !self.columns.contains(&Some(Column::Channel(channel)))
    }

    fn place_of(&self, name: &str) -> Result<usize, SheetError> {
        let place = self
            .headings
            .iter()
            .position(|heading| heading.is_called(name));
        place.ok_or_else(|| SheetError::NoHeading(name.to_owned()))
    }

    /// The indices of the columns that are not assigned yet.
    fn open_places(&self) -> Vec<usize> {
        (0..self.headings.len())
            .filter(|&place| self.columns[place].is_none())
            .collect()
    }
}

impl Matcher<'_> {
    /// Whether a heading names something that we know.
    pub fn knows(&self, heading: &Heading) -> bool {
        non_channel_column(heading).is_some()
            || self.fits(heading).next().is_some()
            || self.is_given(heading)
            || self.reads_positions && Coordinate::named(heading) == Some(Coordinate::Latitude)
    }

    /// Whether `--columns` has an entry for this heading.
    pub fn is_given(&self, heading: &Heading) -> bool {
        let mut entries = self.given.iter().filter_map(|entry| entry.rsplit_once('='));
        entries.any(|(name, _)| heading.is_called(name))
    }

    /// How many columns `--columns` lists in order.
    pub fn listed_columns(&self) -> usize {
        self.given
            .iter()
            .filter(|entry| !entry.contains('='))
            .count()
    }

    /// Whether only its place among the columns gave a heading its channel.
    pub fn is_guess(&self, heading: &Heading) -> bool {
        !self.knows(heading) && self.listed_columns() == 0
    }

    /// The quantities that a heading may mean.
    fn fits(&self, heading: &Heading) -> impl Iterator<Item = (HeadingMatch, Quantity<'_>)> {
        let quantities = Channel::all().flat_map(|channel| self.meaning.quantities(channel));
        quantities.filter_map(|quantity| {
            let own_name = quantity.channel.name();
            // Our own wide CSV adds the channel to a name that several have.
            let is_own = heading.is_called(own_name)
                || heading.text == format!("{} {own_name}", quantity.name);
            let fit = if is_own {
                HeadingMatch::Exact
            } else {
                heading.fit(&quantity.name)?
            };
            let units = heading.known_unit().zip(Unit::named(&quantity.unit));
            let is_other_measure =
                units.is_some_and(|(a, b)| !a.measures_as(b) && !a.agrees_with(b));
            let is_doubtful = is_other_measure
                || heading.contradicts(&quantity.name, &quantity.unit)
                || fit == HeadingMatch::Words
                    && !heading.agrees_with(&quantity.name, &quantity.unit);
            (fit >= HeadingMatch::SameWords || !is_doubtful).then_some((fit, quantity))
        })
    }

    /// Assigns the columns of a sheet that has no header. Values for which there is no channel are skipped.
    pub fn without_headings(
        &self,
        typical: &[String],
        remarks: &mut Vec<Remark>,
    ) -> Result<Vec<Column>, SheetError> {
        let mut columns = self.in_order(typical, remarks)?;
        if !self.given.is_empty() {
            return Ok(columns);
        }
        let width = width(typical);
        let fits = |(column, cell): (&Column, &String)| match column {
            Column::Channel(channel) if channel.bit().is_some() => {
                cell.is_empty() || boolean(cell).is_some()
            }
            Column::Bits => cell.chars().all(|digit| "01".contains(digit)),
            _ => true,
        };
        let usable = columns
            .iter()
            .zip(typical)
            .take_while(|&pair| fits(pair))
            .count();
        let is_analog = |column: &&Column| matches!(column, Column::Channel(channel) if channel.bit().is_none());
        let analog = columns.iter().take(width).filter(is_analog).count();
        self.check_count(analog + width.saturating_sub(usable))?;
        if usable < width {
            columns.truncate(usable);
            columns.resize(typical.len(), Column::Skipped);
            remarks.push(left_over_columns(usable..width));
        }
        Ok(columns)
    }

    /// Refuses more unnamed columns of values than the definitions have channels. Some of them are then something else,
    /// such as a position, and their order does not say which.
    fn check_count(&self, columns: usize) -> Result<(), SheetError> {
        let is_defined = |channel: Channel| {
            self.meaning.is_scaled(channel) || !self.meaning.quantities(channel)[0].name.is_empty()
        };
        let last = (0..self.analog).rfind(|&place| is_defined(Channel(place)));
        match last.map(|last| last + 1) {
            Some(channels) if columns > channels => Err(SheetError::Misfit { columns, channels }),
            _ => Ok(()),
        }
    }

    /// Assigns values in order: the analog ones, then the bits in one cell or one each.
    pub fn in_order(
        &self,
        first: &[String],
        remarks: &mut Vec<Remark>,
    ) -> Result<Vec<Column>, SheetError> {
        let mut plan = Plan {
            headings: &[],
            columns: vec![None; first.len().max(self.given.len()) + ANALOG + DIGITAL],
            is_guessed: false,
        };
        if !self.given.is_empty() {
            self.take_given(&mut plan)?;
            if self.given.len() < width(first) {
                remarks.push(left_over_columns(self.given.len()..width(first)));
            }
            return Ok(plan
                .columns
                .into_iter()
                .map(|column| column.unwrap_or(Column::Skipped))
                .collect());
        }
        let mut columns: Vec<Column> = first
            .iter()
            .take(2)
            .take_while(|cell| is_time(cell))
            .map(|_| Column::Time)
            .collect();
        for channel in self.fillable() {
            let cell = first.get(columns.len()).map_or("", String::as_str);
            let is_rest_of_bits = channel.bit() == Some(0) && boolean(cell).is_none();
            if is_rest_of_bits || is_bits(cell, channel) {
                columns.push(Column::Bits);
                break;
            }
            columns.push(Column::Channel(channel));
        }
        Ok(columns)
    }

    /// Whether a cell with this many digits has one for each bit. A spreadsheet drops leading zeros, so fewer digits
    /// cannot be trusted.
    pub fn are_all_bits(&self, digits: usize) -> bool {
        digits == DIGITAL || (self.analog, digits) == (MIM_ANALOG, MIM_DIGITAL)
    }

    /// The channels that an unnamed column may be given to.
    fn fillable(&self) -> impl Iterator<Item = Channel> {
        Channel::all().filter(|channel| channel.0 < self.analog || channel.bit().is_some())
    }

    /// Assigns columns by their headings. `first` has a typical cell of each column.
    pub fn by_headings(
        &self,
        headings: &[Heading],
        first: &[String],
        remarks: &mut Vec<Remark>,
    ) -> Result<Vec<Column>, SheetError> {
        let mut plan = Plan {
            headings,
            columns: vec![None; headings.len().max(self.given.len())],
            is_guessed: false,
        };
        let is_settled = self.take_given(&mut plan)?;
        let given = plan.columns.clone();
        if !is_settled {
            let is_any_named = self.take_named(&mut plan, first);
            self.take_position(&mut plan, first);
            self.take_by_unit(&mut plan);
            if !is_any_named {
                self.check_count(plan.columns_to_fill(first))?;
            }
            self.fill(&mut plan, first, is_any_named);
            for place in plan.open_places() {
                plan.columns[place] = plan.addition_at(place).map(Column::Position);
            }
        }
        let columns: Vec<Column> = plan
            .columns
            .iter()
            .map(|column| column.unwrap_or(Column::Skipped))
            .collect();
        for (place, heading) in headings.iter().enumerate() {
            if given[place].is_none() {
                self.check_unit(heading, columns[place])?;
            }
        }
        let shown = |place: usize| match headings[place].text.as_str() {
            "" => format!("column {}", place + 1),
            text => text.to_owned(),
        };
        if plan.is_guessed {
            let pairs = (0..headings.len())
                .map(|place| format!("{} is {}", shown(place), self.describe(columns[place])));
            remarks.push(Remark::Guessed(
                pairs.collect_vec().join(", "),
                columns.iter().join(","),
            ));
        }
        let left_over = plan.open_places();
        if !left_over.is_empty() {
            remarks.push(Remark::LeftOver(
                left_over.into_iter().map(shown).join(", "),
            ));
        }
        Ok(columns)
    }

    fn describe(&self, column: Column) -> String {
        match column {
            Column::Skipped => "skipped".to_owned(),
            Column::Channel(channel) => {
                format!("{column} {}", self.meaning.quantities(channel)[0].name)
                    .trim_end()
                    .to_owned()
            }
            _ => column.to_string(),
        }
    }

    /// Applies the user's choices. Returns whether they list the columns in order, which leaves nothing to guess.
    fn take_given(&self, plan: &mut Plan) -> Result<bool, SheetError> {
        for (place, entry) in self.given.iter().enumerate() {
            let (place, target) = match entry.rsplit_once('=') {
                Some((name, target)) => (plan.place_of(name)?, target),
                None => (place, entry.as_str()),
            };
            let column = self
                .target(target.trim())
                .ok_or_else(|| SheetError::NoTarget(target.to_owned()))?;
            let may_repeat = matches!(column, Column::Time | Column::Skipped);
            if !may_repeat && plan.columns.contains(&Some(column)) {
                return Err(SheetError::Twice(target.to_owned()));
            }
            plan.columns[place] = Some(column);
        }
        Ok(self.given.iter().any(|entry| !entry.contains('=')))
    }

    fn target(&self, name: &str) -> Option<Column> {
        let heading = Heading::read(name);
        let exact = self
            .fits(&heading)
            .find(|(fit, _)| *fit == HeadingMatch::Exact);
        let channel = exact.map(|(_, quantity)| Column::Channel(quantity.channel));
        let coordinate = Coordinate::named(&heading).filter(|_| self.reads_positions);
        channel
            .or(coordinate.map(Column::Position))
            .or(non_channel_column(&heading))
            .or(matches!(name, "" | "-").then_some(Column::Skipped))
    }

    /// Refuses a column whose unit is not its channel's.
    fn check_unit(&self, heading: &Heading, column: Column) -> Result<(), SheetError> {
        let (Column::Channel(channel), Some(unit)) = (column, heading.known_unit()) else {
            return Ok(());
        };
        let quantities = self.meaning.quantities(channel);
        let differs = |quantity: &Quantity| {
            !heading.is_just(&quantity.name)
                && Unit::named(&quantity.unit).is_some_and(|own| !own.agrees_with(unit))
        };
        if !quantities.iter().all(differs) {
            return Ok(());
        }
        Err(SheetError::Unit {
            heading: heading.text.clone(),
            unit: if heading.unit.is_empty() {
                &heading.name
            } else {
                &heading.unit
            }
            .clone(),
            channel: self.describe(column),
            wanted: quantities[0].unit.to_string(),
        })
    }
}

fn left_over_columns(places: Range<usize>) -> Remark {
    Remark::LeftOver(
        places
            .map(|place| format!("column {}", place + 1))
            .join(", "),
    )
}

/// Recognises the headings of columns that are not channels, such as the time or the sequence number.
fn non_channel_column(heading: &Heading) -> Option<Column> {
    let words = heading.words();
    let is_time_word = |word: &String| is_listed(word, TIME_WORDS);
    let is_time_unit =
        |word: &String| word == "stamp" || Unit::named(word).and_then(Unit::seconds).is_some();
    let is_elapsed = heading.known_unit().and_then(Unit::seconds).is_some()
        && (words == ["t"] || heading.unit.is_empty());
    match words.concat().as_str() {
        "seq" | "sequence" => Some(Column::Sequence),
        "bits" => Some(Column::Bits),
        name if OWN.contains(&name) => Some(Column::Skipped),
        _ if is_elapsed => Some(Column::Time),
        _ if words.iter().any(is_time_word)
            && words
                .iter()
                .all(|word| is_time_word(word) || is_time_unit(word)) =>
        {
            Some(Column::Time)
        }
        _ => None,
    }
}
