//! Tells the user what a run has left out or changed.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::io::report::{self, Place, Problems};
use crate::telemetry::LeftOut;
use crate::util::text::counted;

/// A sensor that has failed is reported this many times, so that it does not hide the next one that fails.
const SHOWN_FOR_EACH: u64 = 3;

/// The counts of a run, by the name of the value.
#[derive(Default)]
pub struct Omissions {
    left_out: BTreeMap<String, u64>,
    clamped: BTreeMap<String, u64>,
    /// Rows that had nothing to send.
    pub empty_rows: u64,
    has_changed_style: bool,
}

impl Omissions {
    /// Reports a value that is not sent, which fails the run. `hint` says what would send it.
    pub fn leave_out(&mut self, place: &Place, value: &LeftOut, hint: &str, problems: &Problems) {
        let count = self.left_out.entry(value.name.clone()).or_default();
        *count += 1;
        if *count <= SHOWN_FOR_EACH {
            problems.refusal(place, format_args!("{value}{hint}"));
        }
    }

    /// Counts a value that `--clamp` has changed. The first is reported at once, because a live run may never end.
    pub fn clamp(&mut self, place: &Place, value: &LeftOut, problems: &Problems) {
        let count = self.clamped.entry(value.name.clone()).or_default();
        *count += 1;
        if *count == 1 {
            let LeftOut { name, cause } = value;
            problems.warn(
                place,
                format_args!("{name}: {cause}, so --clamp changes it"),
            );
        }
    }

    /// Says once that a row was not sent in base91.
    pub fn change_style(&mut self) {
        if !self.has_changed_style {
            report::note(
                "base91 cannot leave out a value, so a row that lacks one is sent as a T# report. Bits come after the \
                 fifth value, so they need all five",
            );
        }
        self.has_changed_style = true;
    }

    /// Prints the counts.
    pub fn summarise(&self) {
        if self.left_out.values().any(|&count| count > SHOWN_FOR_EACH) {
            report::error(format_args!("left out {}", listed(&self.left_out)));
        }
        if !self.clamped.is_empty() {
            report::warning(format_args!("--clamp changed {}", listed(&self.clamped)));
        }
        if self.empty_rows > 0 {
            report::note(format_args!(
                "{} had nothing to send",
                counted(self.empty_rows, "row")
            ));
        }
    }
}

fn listed(counts: &BTreeMap<String, u64>) -> String {
    let mut each = counts
        .iter()
        .map(|(name, count)| format!("{count} in {name}"));
    format!(
        "{}: {}",
        counted(counts.values().sum(), "value"),
        each.join(", ")
    )
}
