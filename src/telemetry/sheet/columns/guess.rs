//! Guesses the channels of the columns that the user did not name.

use std::cmp::Reverse;

use itertools::Itertools;

use super::{Column, Matcher, Plan, non_channel_column};
use crate::aprs::telemetry::{ANALOG, Channel};
use crate::telemetry::reading::Quantity;
use crate::telemetry::sheet::angle::Axis;
use crate::telemetry::sheet::cells::{
    are_date_and_clock, boolean, decimal, is_bits, is_text, is_time,
};
use crate::telemetry::sheet::heading::{Heading, HeadingMatch};
use crate::telemetry::sheet::position::Coordinate;
use crate::telemetry::sheet::unit::Unit;
use crate::util::text::is_listed;

/// Headings of numeric columns that are not readings, unless a channel has that name.
const NO_READINGS: &str = "index idx row id no unnamed0 lat latitude lon lng long longitude";

impl Matcher<'_> {
    /// Assigns the columns whose headings match a name, best match first. Returns whether any named a channel.
    pub(super) fn take_named(&self, plan: &mut Plan, first: &[String]) -> bool {
        let mut candidates = Vec::new();
        for place in plan.open_places() {
            let heading = &plan.headings[place];
            let holds_text = first.get(place).is_some_and(|cell| is_text(cell));
            for (fit, quantity) in self.fits(heading) {
                let has_unit = heading
                    .known_unit()
                    .is_some_and(|unit| Some(unit) == Unit::named(&quantity.unit));
                if fit == HeadingMatch::Exact
                    || !holds_text && non_channel_column(heading).is_none()
                {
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
            plan.columns[place] = non_channel_column(&plan.headings[place]);
        }
        !candidates.is_empty()
    }

    /// Assigns the latitude and the longitude, if the sheet has both, and then their hemispheres and the altitude.
    pub(super) fn take_position(&self, plan: &mut Plan, first: &[String]) {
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
        // With definitions, the altitude may belong to a channel. It is then sent there and in the position.
        if self.meaning.is_raw() {
            coordinates.push(Coordinate::Altitude);
            if plan.has_motion() {
                coordinates.extend([Coordinate::Course, Coordinate::Speed]);
            }
        }
        coordinates.extend([Coordinate::NorthSouth, Coordinate::EastWest]);
        for coordinate in coordinates {
            if let Some(place) = find(plan, coordinate) {
                plan.columns[place] = Some(Column::Position(coordinate));
            }
        }
        // Under any headings, letters that follow both numbers are their hemispheres.
        let letter_after = |coordinate, axis: Axis| {
            let place = find(plan, coordinate)? + 1;
            axis.sign_of(first.get(place)?)?;
            plan.columns[place].is_none().then_some(place)
        };
        if let Some(north_south) = letter_after(Coordinate::Latitude, Axis::LATITUDE)
            && let Some(east_west) = letter_after(Coordinate::Longitude, Axis::LONGITUDE)
        {
            plan.columns[north_south] = Some(Column::Position(Coordinate::NorthSouth));
            plan.columns[east_west] = Some(Column::Position(Coordinate::EastWest));
        }
    }

    /// Assigns a remaining column by its unit, if exactly one remaining column and one free channel have that unit.
    pub(super) fn take_by_unit(&self, plan: &mut Plan) {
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
    pub(super) fn fill(&self, plan: &mut Plan, first: &[String], is_any_named: bool) {
        for place in plan.open_places() {
            let heading = &plan.headings[place];
            let cell = first.get(place).map_or("", String::as_str);
            // An altitude that is sent with the position needs no channel, unless the definitions have one for it.
            let is_in_position = plan.addition_at(place).is_some();
            let is_fit = |&channel: &Channel| {
                let Quantity { name, unit, .. } = &self.meaning.quantities(channel)[0];
                let is_named = !name.is_empty();
                let suits = if channel.bit().is_some() {
                    boolean(cell).is_some() && heading.known_unit().is_none()
                } else {
                    may_be_analog(heading, cell)
                };
                plan.is_free(channel)
                    && suits
                    && !(is_named && is_any_named)
                    && !heading.contradicts(name, unit)
                    && (!is_in_position || is_named || self.meaning.is_scaled(channel))
            };
            let channel = self.fillable().find(is_fit);
            plan.columns[place] = if is_time(cell) && plan.lacks_time(cell, first) {
                Some(Column::Time)
            } else if plan.is_index(place) {
                Some(Column::Skipped)
            } else if is_time(cell) || is_listed(&heading.words().concat(), NO_READINGS) {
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
}

/// Whether a column with this typical cell can hold analog values. A heading that names a quantity settles it.
fn may_be_analog(heading: &Heading, cell: &str) -> bool {
    cell.is_empty() || decimal(cell).is_some() || is_text(cell) && heading.names_quantity()
}

impl Plan<'_> {
    /// Whether it is a first column with no heading, in which a program numbers the rows.
    fn is_index(&self, place: usize) -> bool {
        let named = self
            .headings
            .iter()
            .filter(|heading| !heading.text.is_empty());
        place == 0 && self.headings[place].words().is_empty() && named.count() > 1
    }

    /// Whether the headings name a course, and a speed with its unit.
    fn has_motion(&self) -> bool {
        let named = |coordinate| {
            self.headings
                .iter()
                .find(|heading| Coordinate::named(heading) == Some(coordinate))
        };
        named(Coordinate::Course).is_some()
            && named(Coordinate::Speed)
                .and_then(|speed| speed.known_unit()?.knots())
                .is_some()
    }

    /// What a column adds to the position, if there is one.
    pub(super) fn addition_at(&self, place: usize) -> Option<Coordinate> {
        Coordinate::named(&self.headings[place]).filter(|&named| {
            let is_motion =
                matches!(named, Coordinate::Course | Coordinate::Speed) && self.has_motion();
            self.has_position() && (named == Coordinate::Altitude || is_motion)
        })
    }

    /// How many columns of analog values there are, if any of them is still to get its channel by its order.
    pub(super) fn columns_to_fill(&self, first: &[String]) -> usize {
        let has_values = |&place: &usize| {
            let cell = &first[place];
            decimal(cell).is_some()
                && boolean(cell).is_none()
                && !is_bits(cell, Channel(ANALOG))
                && !self.is_index(place)
                && self.addition_at(place).is_none()
                && !is_listed(&self.headings[place].words().concat(), NO_READINGS)
        };
        let taken = (0..ANALOG).filter(|&place| !self.is_free(Channel(place)));
        match self.open_places().into_iter().filter(has_values).count() {
            0 => 0,
            open => open + taken.count(),
        }
    }

    /// Whether the time in this cell of the first row is needed: there is none so far, or only its other half.
    fn lacks_time(&self, cell: &str, first: &[String]) -> bool {
        let is_time_column = |column: &Option<Column>| *column == Some(Column::Time);
        match self.columns.iter().positions(is_time_column).at_most_one() {
            Ok(None) => true,
            Ok(Some(place)) => first
                .get(place)
                .is_some_and(|other| are_date_and_clock([other, cell])),
            Err(_) => false,
        }
    }
}
