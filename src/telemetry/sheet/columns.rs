//! Which column is which channel.

use std::cmp::Reverse;
use std::fmt;

use itertools::Itertools;

use super::cells::{boolean, is_text};
use super::heading::{Heading, HeadingMatch, Unit};
use super::position::Coordinate;
use super::{Remark, SheetError};
use crate::aprs::telemetry::{ANALOG, Bits, Channel, DIGITAL, MIM_ANALOG, MIM_DIGITAL};
use crate::telemetry::Meaning;
use crate::telemetry::reading::Quantity;

const TIME_WORDS: &str = "time timestamp date datetime utc epoch unix elapsed uptime millis";
/// Columns that we write ourselves, and that hold no reading.
const OWN: [&str; 3] = ["source", "call", "comment"];
/// Headings of numeric columns that are not readings, unless a channel has that name.
const NO_READINGS: &str = "index idx row id no unnamed0 lat latitude lon lng long longitude";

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
    /// The headings of columns that are known to hold other numbers than 0 and 1.
    pub not_bits: Vec<String>,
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
            .position(|heading| is_called(heading, name));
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
        let is_given = |entry: &String| {
            entry
                .split_once('=')
                .is_some_and(|(name, _)| is_called(heading, name))
        };
        special(heading).is_some()
            || self.fits(heading).next().is_some()
            || self.given.iter().any(is_given)
    }

    /// Whether only its place among the columns gave a heading its channel.
    pub fn is_guess(&self, heading: &Heading) -> bool {
        !self.knows(heading) && self.given.iter().all(|entry| entry.contains('='))
    }

    /// The quantities that a heading may mean.
    fn fits(&self, heading: &Heading) -> impl Iterator<Item = (HeadingMatch, Quantity<'_>)> {
        let quantities = Channel::all().flat_map(|channel| self.meaning.quantities(channel));
        quantities.filter_map(|quantity| {
            let own_name = quantity.channel.name();
            // Our own wide CSV adds the channel to a name that several have.
            let is_own = is_called(heading, own_name)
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

    /// Assigns columns when there is no header: the analog values in order, then the bits in one cell or one each.
    pub fn in_order(&self, first: &[String]) -> Result<Vec<Column>, SheetError> {
        let mut plan = Plan {
            headings: &[],
            columns: vec![None; first.len().max(self.given.len()) + ANALOG + DIGITAL],
            is_guessed: false,
        };
        if !self.given.is_empty() {
            self.take_given(&mut plan)?;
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

    /// Whether a cell with so many digits has one for each bit. A spreadsheet drops leading zeros, so fewer digits
    /// cannot be trusted.
    pub fn are_all_bits(&self, digits: usize) -> bool {
        digits == DIGITAL || (self.analog, digits) == (MIM_ANALOG, MIM_DIGITAL)
    }

    /// The channels that an unnamed column may be given to.
    fn fillable(&self) -> impl Iterator<Item = Channel> {
        Channel::all().filter(|channel| channel.0 < self.analog || channel.bit().is_some())
    }

    /// Assigns columns by their headings. `first` is the first row of values, which shows what each column holds.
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
            self.take_position(&mut plan);
            self.take_by_unit(&mut plan);
            self.fill(&mut plan, first, is_any_named);
            if plan.has_position() {
                for place in plan.open_places() {
                    let altitude = Coordinate::named(&headings[place])
                        .filter(|&named| named == Coordinate::Altitude);
                    plan.columns[place] = altitude.map(Column::Position);
                }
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
            if matches!(column, Column::Channel(channel) if !plan.is_free(channel)) {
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
            .or(special(&heading))
            .or(matches!(name, "" | "-").then_some(Column::Skipped))
    }

    /// Assigns the columns whose headings match a name, best match first. Returns whether any named a channel.
    fn take_named(&self, plan: &mut Plan, first: &[String]) -> bool {
        let mut candidates = Vec::new();
        for place in plan.open_places() {
            let heading = &plan.headings[place];
            let holds_text = first.get(place).is_some_and(|cell| is_text(cell));
            for (fit, quantity) in self.fits(heading) {
                let has_unit = heading
                    .known_unit()
                    .is_some_and(|unit| Some(unit) == Unit::named(&quantity.unit));
                if fit == HeadingMatch::Exact || !holds_text && special(heading).is_none() {
                    candidates.push((Reverse((fit, has_unit)), place, quantity.channel));
                }
            }
        }
        candidates.sort();
        for &(rank @ Reverse((fit, _)), place, channel) in &candidates {
            // A few shared words are no reason to prefer one column or channel to another that has them too.
            let is_rival = |&(other_rank, other_place, other_channel): &(_, usize, Channel)| {
                other_rank == rank
                    && (other_place == place) != (other_channel == channel)
                    && plan.columns[other_place].is_none()
                    && plan.is_free(other_channel)
            };
            if fit < HeadingMatch::SameWords && candidates.iter().any(is_rival) {
                continue;
            }
            // Each quantity of a multiplexed channel has a column of its own.
            let is_multiplexed =
                fit == HeadingMatch::Exact && self.meaning.quantities(channel).len() > 1;
            if plan.columns[place].is_none() && (plan.is_free(channel) || is_multiplexed) {
                plan.columns[place] = Some(Column::Channel(channel));
                let heading = &plan.headings[place];
                plan.is_guessed |= fit != HeadingMatch::Exact
                    || !heading.unit.is_empty() && !heading.text.ends_with([')', ']']);
            }
        }
        for place in plan.open_places() {
            plan.columns[place] = special(&plan.headings[place]);
        }
        !candidates.is_empty()
    }

    /// Assigns the latitude and the longitude, if the sheet has both, and then the altitude.
    fn take_position(&self, plan: &mut Plan) {
        let find = |plan: &Plan, coordinate| {
            let mut open = plan.open_places().into_iter();
            let place =
                open.find(|&place| Coordinate::named(&plan.headings[place]) == Some(coordinate));
            place.or_else(|| {
                plan.columns
                    .iter()
                    .position(|column| *column == Some(Column::Position(coordinate)))
            })
        };
        let mut coordinates = vec![Coordinate::Latitude, Coordinate::Longitude];
        if !self.reads_positions
            || coordinates
                .iter()
                .any(|&coordinate| find(plan, coordinate).is_none())
        {
            return;
        }
        // Definitions may count on the altitude to fill a channel, and it is then sent in both ways.
        if self.meaning.is_raw() {
            coordinates.push(Coordinate::Altitude);
        }
        for coordinate in coordinates {
            if let Some(place) = find(plan, coordinate) {
                plan.columns[place] = Some(Column::Position(coordinate));
            }
        }
    }

    /// Assigns a remaining column by its unit, if exactly one remaining column and one free channel have that unit.
    fn take_by_unit(&self, plan: &mut Plan) {
        for place in plan.open_places() {
            let Some(unit) = plan.headings[place].known_unit() else {
                continue;
            };
            let has_unit = |&channel: &Channel| {
                let quantities = self.meaning.quantities(channel);
                plan.is_free(channel) && Unit::named(&quantities[0].unit) == Some(unit)
            };
            let rivals = plan
                .open_places()
                .into_iter()
                .filter(|&other| plan.headings[other].known_unit() == Some(unit));
            if rivals.count() == 1
                && let Ok(channel) = self.fillable().filter(has_unit).exactly_one()
            {
                plan.columns[place] = Some(Column::Channel(channel));
                plan.is_guessed = true;
            }
        }
    }

    /// Assigns the remaining columns to the free channels in order. If any heading named a channel, the remaining
    /// columns are taken to measure something else, and get only channels that have no name.
    fn fill(&self, plan: &mut Plan, first: &[String], is_any_named: bool) {
        let has_names = plan
            .headings
            .iter()
            .filter(|heading| !heading.text.is_empty())
            .count()
            > 1;
        for place in plan.open_places() {
            let heading = &plan.headings[place];
            let cell = first.get(place).map_or("", String::as_str);
            let is_index = place == 0 && heading.words().is_empty() && has_names;
            // An altitude that is sent with the position needs no channel, unless the definitions have one for it.
            let is_in_position =
                plan.has_position() && Coordinate::named(heading) == Some(Coordinate::Altitude);
            let is_fit = |&channel: &Channel| {
                let Quantity { name, unit, .. } = &self.meaning.quantities(channel)[0];
                let is_named = !name.is_empty();
                let suits = if channel.bit().is_some() {
                    boolean(cell).is_some()
                        && heading.known_unit().is_none()
                        && !self.not_bits.contains(&heading.text)
                } else {
                    !is_text(cell) && !cell.contains(char::is_alphabetic)
                };
                plan.is_free(channel)
                    && suits
                    && !(is_named && is_any_named)
                    && !heading.contradicts(name, unit)
                    && (!is_in_position || is_named || self.meaning.is_scaled(channel))
            };
            let channel = self.fillable().find(is_fit);
            plan.columns[place] = if is_time(cell) && !plan.columns.contains(&Some(Column::Time)) {
                Some(Column::Time)
            } else if is_index {
                Some(Column::Skipped)
            } else if is_time(cell) || is_among(&heading.words().concat(), NO_READINGS) {
                None
            } else if is_bits(cell, channel.unwrap_or(Channel(ANALOG)))
                && self.are_all_bits(cell.len())
            {
                Some(Column::Bits)
            } else {
                channel.map(Column::Channel)
            };
            plan.is_guessed |= plan.columns[place].is_some();
        }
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

/// Whether this is the heading's name, with or without its unit.
pub fn is_called(heading: &Heading, name: &str) -> bool {
    [&heading.text, &heading.name]
        .iter()
        .any(|own| own.eq_ignore_ascii_case(name.trim()))
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Recognises the headings of columns that are not channels, such as the time or the sequence number.
fn special(heading: &Heading) -> Option<Column> {
    let words = heading.words();
    let is_time_word = |word: &String| is_among(word, TIME_WORDS);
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

/// Whether a cell is a time of day or a date, rather than a number.
fn is_time(cell: &str) -> bool {
    let has_digit = cell.contains(|letter: char| letter.is_ascii_digit());
    has_digit
        && (cell.contains(':')
            || ['-', '/', '.'].iter().any(|&mark| {
                cell.matches(mark).count() == 2 && cell.len() >= 8 && !cell.starts_with('-')
            }))
}

/// Whether the cell in this channel's position holds all the bits. A number would not begin with a zero.
fn is_bits(cell: &str, channel: Channel) -> bool {
    let are_bits = cell.len() > 1 && cell.parse::<Bits>().is_ok();
    are_bits && (channel.bit().is_some() || cell.len() == DIGITAL && cell.starts_with('0'))
}
