//! The lines before the first values: titles, a logger's settings, the header and a row of units.

use super::Remark;
use super::cells::{self, NO_DELIMITER, decimal, is_text};
use super::columns::Matcher;
use super::heading::Heading;
use super::unit::Unit;
use crate::format::excerpt;

/// Whether a row is a `#` comment. Spreadsheet errors such as #N/A or #DIV/0! are not comments.
pub fn is_comment(cells: &[String]) -> bool {
    cells.first().is_some_and(|first| {
        let is_alone = cells::width(cells) == 1 && !cells::is_missing(first);
        first.starts_with('#') && (first == "#" || *first != first.to_uppercase() || is_alone)
    })
}

/// A line of text that may be the header.
struct Candidate {
    line: String,
    delimiter: char,
    headings: Vec<Heading>,
    /// Whether any of its headings names something that we know.
    is_known: bool,
}

impl Candidate {
    fn new(line: &str, matcher: &Matcher) -> Self {
        let delimiter = cells::delimiter_in(line).unwrap_or(NO_DELIMITER);
        let cells = cells::split(line, delimiter);
        let headings: Vec<Heading> = cells[..cells::width(&cells)]
            .iter()
            .map(|cell| Heading::read(cell))
            .collect();
        Self {
            line: line.to_owned(),
            delimiter,
            is_known: headings.iter().any(|heading| matcher.knows(heading)),
            headings,
        }
    }

    /// Whether only spaces separate its words, as in a title or the heading of a single column.
    fn is_a_phrase(&self) -> bool {
        [' ', NO_DELIMITER].contains(&self.delimiter) || self.headings.len() == 1
    }

    /// How likely the line is to be the header. If two lines rank the same, the later one wins.
    fn rank(&self) -> u8 {
        if self.is_a_phrase() {
            0
        } else if self.is_known {
            2
        } else {
            1
        }
    }

    /// Applies a row of units to the headings. Returns false if the cells are not units.
    fn take_units(&mut self, cells: &[String]) -> bool {
        let bare = |cell: &String| cell.trim_matches(['(', ')', '[', ']']).to_owned();
        let known = cells
            .iter()
            .filter(|cell| Unit::named(&bare(cell)).is_some())
            .count();
        let are_units = 2 * known >= cells::width(cells)
            && cells::width(cells) <= self.headings.len()
            && !self.is_a_phrase();
        if are_units {
            for (heading, unit) in self.headings.iter_mut().zip(cells.iter().map(bare)) {
                heading.name.clone_from(&heading.text);
                heading.unit = unit;
            }
        }
        are_units
    }
}

/// Looks for the header among the lines before the first values.
#[derive(Default)]
pub struct Preamble {
    header: Option<Candidate>,
}

impl Preamble {
    /// Examines a line. At the first row of values, returns the delimiter and the headings, which may be empty.
    pub fn take(
        &mut self,
        line: &str,
        matcher: &Matcher,
        remarks: &mut Vec<Remark>,
    ) -> Option<(char, Vec<Heading>)> {
        let delimiter = self.delimiter_for(line);
        let cells = cells::split(line, delimiter);
        if cells::width(&cells) == 0 {
            return None;
        }
        if is_comment(&cells) {
            // NumPy and many loggers write the header as a comment.
            let candidate = Candidate::new(line.trim_start_matches([' ', '#']), matcher);
            if candidate.is_known && !candidate.is_a_phrase() {
                self.replace(candidate, remarks);
            }
            return None;
        }
        if !cells.iter().any(|cell| decimal(cell).is_some())
            && cells.iter().any(|cell| is_text(cell))
        {
            self.take_text(line, &cells, matcher, remarks);
            return None;
        }
        // `Serial,123` is a logger's setting, unless it fits the header above it as a row.
        let has_place = |header: &Candidate| {
            let is_wide_enough =
                header.headings.len() >= cells::width(&cells) && !header.is_a_phrase();
            is_wide_enough && (header.is_known || cells::width(&cells) > 2)
        };
        let is_setting = is_text(&cells[0])
            && cells[0].starts_with(char::is_alphabetic)
            && matcher.given.len() != cells::width(&cells)
            && !self.header.as_ref().is_some_and(has_place);
        if is_setting {
            remarks.push(Remark::Preamble(excerpt(line.as_bytes())));
            return None;
        }
        let headings = self.headings(delimiter, cells::width(&cells), remarks);
        Some((delimiter, headings))
    }

    fn take_text(
        &mut self,
        line: &str,
        cells: &[String],
        matcher: &Matcher,
        remarks: &mut Vec<Remark>,
    ) {
        if let Some(header) = &mut self.header
            && header.take_units(cells)
        {
            return;
        }
        let candidate = Candidate::new(line, matcher);
        let header = self.header.as_ref();
        if header.is_none_or(|header| candidate.rank() >= header.rank()) {
            self.replace(candidate, remarks);
        } else {
            remarks.push(Remark::Preamble(excerpt(line.as_bytes())));
        }
    }

    fn replace(&mut self, header: Candidate, remarks: &mut Vec<Remark>) {
        if let Some(old) = self.header.replace(header) {
            remarks.push(Remark::Preamble(excerpt(old.line.as_bytes())));
        }
    }

    /// Chooses a line's delimiter, preferring the header's. Under a single known heading, a comma is a decimal mark.
    fn delimiter_for(&self, line: &str) -> char {
        let own = cells::delimiter_in(line);
        match &self.header {
            Some(header)
                if !header.is_a_phrase() && (own.is_none() || line.contains(header.delimiter)) =>
            {
                header.delimiter
            }
            Some(header)
                if header.is_a_phrase() && header.is_known && decimal(line.trim()).is_some() =>
            {
                NO_DELIMITER
            }
            _ => own.unwrap_or(','),
        }
    }

    /// The headings for values with this delimiter and width. There are none if the last line of
    /// text does not fit them.
    fn headings(
        &mut self,
        delimiter: char,
        width: usize,
        remarks: &mut Vec<Remark>,
    ) -> Vec<Heading> {
        let Some(header) = self.header.take() else {
            return Vec::new();
        };
        if header.delimiter == delimiter
            && (!header.is_a_phrase() || header.headings.len() == width)
        {
            header.headings
        } else if header.is_a_phrase() && width == 1 {
            vec![Heading::read(header.line.trim().trim_matches('"'))]
        } else if !header.is_a_phrase() && header.headings.len() == width {
            header.headings
        } else {
            remarks.push(Remark::Preamble(excerpt(header.line.as_bytes())));
            Vec::new()
        }
    }
}
