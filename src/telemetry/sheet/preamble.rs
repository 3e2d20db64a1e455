//! The lines before the first values: titles, a logger's settings, the header and a row of units.

use super::Remark;
use super::angle::is_angle;
use super::cells::{self, NO_DELIMITER, decimal, is_fault, is_text};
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

fn line_of(cells: &[String], delimiter: char) -> String {
    cells[..cells::width(cells)].join(&delimiter.to_string())
}

fn skipped(cells: &[String], delimiter: char) -> Remark {
    Remark::Preamble(excerpt(line_of(cells, delimiter).as_bytes()))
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
    fn new(cells: &[String], delimiter: char, matcher: &Matcher) -> Self {
        let headings: Vec<Heading> = cells[..cells::width(cells)]
            .iter()
            .map(|cell| Heading::read(cell))
            .collect();
        Self {
            line: line_of(cells, delimiter),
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
    /// Examines a record, and returns whether it is the first row of values.
    pub fn take(
        &mut self,
        cells: &[String],
        delimiter: char,
        matcher: &Matcher,
        remarks: &mut Vec<Remark>,
    ) -> bool {
        let width = cells::width(cells);
        if width == 0 {
            return false;
        }
        if is_comment(cells) {
            // NumPy and many loggers write the header as a comment.
            let mut cells = cells.to_vec();
            cells[0] = cells[0].trim_start_matches([' ', '#']).to_owned();
            let candidate = Candidate::new(&cells, delimiter, matcher);
            if candidate.is_known && !candidate.is_a_phrase() {
                self.replace(candidate, remarks);
            }
            return false;
        }
        let has_numbers = cells.iter().any(|cell| decimal(cell).is_some())
            || cells.iter().filter(|cell| is_angle(cell)).count() >= 2;
        // With no header above it, a row of stars is a title's frame.
        let is_word = |cell: &String| is_text(cell) || is_fault(cell) && self.header.is_none();
        if !has_numbers && cells.iter().any(is_word) {
            self.take_text(Candidate::new(cells, delimiter, matcher), cells, remarks);
            return false;
        }
        // `Serial,123` is a logger's setting, unless it fits the header above it as a row.
        let has_place = |header: &Candidate| {
            let is_wide_enough = header.headings.len() >= width && !header.is_a_phrase();
            is_wide_enough && (header.is_known || width > 2)
        };
        let is_setting = is_text(&cells[0])
            && cells[0].starts_with(char::is_alphabetic)
            && matcher.given.len() != width
            && !self.header.as_ref().is_some_and(has_place);
        let is_frame = !has_numbers && width == 1 && cells[0].starts_with('*');
        if is_setting || is_frame {
            remarks.push(skipped(cells, delimiter));
        }
        !is_setting && !is_frame
    }

    fn take_text(&mut self, candidate: Candidate, cells: &[String], remarks: &mut Vec<Remark>) {
        if let Some(header) = &mut self.header
            && header.take_units(cells)
        {
            return;
        }
        let header = self.header.as_ref();
        if header.is_none_or(|header| candidate.rank() >= header.rank()) {
            self.replace(candidate, remarks);
        } else {
            remarks.push(skipped(cells, candidate.delimiter));
        }
    }

    fn replace(&mut self, header: Candidate, remarks: &mut Vec<Remark>) {
        if let Some(old) = self.header.replace(header) {
            remarks.push(Remark::Preamble(excerpt(old.line.as_bytes())));
        }
    }

    /// Chooses a line's delimiter. The header's wins if it shows more numbers than the line's own. Under a single known
    /// heading, a comma is a decimal mark.
    pub fn delimiter_for(&self, line: &str) -> char {
        let own = cells::delimiter_in(line);
        let text_cells = |delimiter| cells::text_cells_with(line, delimiter);
        let beats_own = |delimiter| {
            own.is_none_or(|own| {
                line.contains(delimiter) && text_cells(delimiter) < text_cells(own)
            })
        };
        match &self.header {
            Some(header) if !header.is_a_phrase() && beats_own(header.delimiter) => {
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
    pub fn headings(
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
            vec![Heading::read(&header.line)]
        } else if !header.is_a_phrase() && header.headings.len() == width {
            header.headings
        } else {
            remarks.push(Remark::Preamble(excerpt(header.line.as_bytes())));
            Vec::new()
        }
    }
}
