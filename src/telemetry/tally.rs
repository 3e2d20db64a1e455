//! Counts what became of binary frames, and decides what the user must be told about them.

use std::collections::BTreeSet;

use super::Station;
use super::frames::{FrameWarnings, Verdict};
use crate::util::text::some_of;

/// The most senders that are remembered for a message, and the most that it names.
const MAX_LISTED: usize = 1000;
const SHOWN: usize = 100;

/// Something to say about the frame that was just counted.
pub enum Complaint {
    /// The frame gave no sample, for this reason.
    Rejected(String),
    Warning(String),
}

/// The counts of one pass through some frames.
#[derive(Default)]
pub struct Tally {
    pub decoded: u64,
    pub misfits: u64,
    pub fit_other_way: u64,
    pub without_layout: u64,
    senders_without_layout: BTreeSet<String>,
    ambiguous: u64,
    missing_cases: u64,
    pub without_time_field: u64,
    has_suggested_info_only: bool,
}

impl Tally {
    /// Counts a frame. Each kind of warning is given only once.
    pub fn count(&mut self, station: Station, verdict: Verdict) -> Vec<Complaint> {
        let mut complaints = Vec::new();
        match verdict {
            Verdict::Decoded(doubts) => self.count_decoded(doubts, &mut complaints),
            Verdict::Misfit {
                cause,
                fits_other_way,
            } => {
                self.misfits += 1;
                self.fit_other_way += u64::from(fits_other_way);
                complaints.push(Complaint::Rejected(cause));
            }
            Verdict::NoLayout(satellite) => {
                self.without_layout += 1;
                if self.senders_without_layout.len() < MAX_LISTED {
                    self.senders_without_layout
                        .insert(satellite.unwrap_or_else(|| super::station_name(station)));
                }
            }
            Verdict::Ambiguous(layouts) => {
                self.ambiguous += 1;
                complaints.push(Complaint::Rejected(format!(
                    "the layouts {layouts} check for the same call sign: choose one with --ksy CALL=FILE"
                )));
            }
        }
        complaints
    }

    fn count_decoded(&mut self, doubts: FrameWarnings, complaints: &mut Vec<Complaint>) {
        self.decoded += 1;
        self.without_time_field += u64::from(doubts.lacks_time_field);
        if doubts.has_missing_case {
            let switch = doubts.first_missing_case;
            self.missing_cases += 1;
            if self.missing_cases == 1 {
                complaints.push(Complaint::Warning(format!(
                    "this frame matches no case of the layout's `switch-on` ({switch}), so that part was not \
                     decoded. The layout may lack this type of frame. If it is another satellite's, choose yours with \
                     --call"
                )));
            }
        }
        if doubts.fits_info_exactly && !self.has_suggested_info_only {
            self.has_suggested_info_only = true;
            complaints.push(Complaint::Warning(
                "the layout is exactly as long as the info field, but it was given the AX.25 header too: \
                 you may need --info-only"
                    .to_owned(),
            ));
        }
    }

    /// Whether any frame gave no sample because of the layouts.
    pub fn has_failures(&self) -> bool {
        self.misfits + self.without_layout + self.ambiguous > 0
    }

    /// The counts for the summary, each with its words.
    pub fn remarks(&self) -> Vec<(u64, String)> {
        vec![
            (
                self.without_layout,
                format!(
                    "had no layout, from {}",
                    some_of(&self.senders_without_layout, SHOWN)
                ),
            ),
            (self.ambiguous, "had more than one layout".to_owned()),
            (
                self.missing_cases,
                "matched no case of a `switch-on`".to_owned(),
            ),
            (
                self.without_time_field,
                "had no time in the --time-field, and kept the time of reception".to_owned(),
            ),
        ]
    }
}
