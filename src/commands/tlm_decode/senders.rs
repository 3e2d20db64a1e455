//! Finds the entries for which `--ksy FILE` or `--cal` would be applied to whoever sent them.

use std::collections::HashMap;

use crate::format::Record;
use crate::logs::selection::{Selection, Selector};
use crate::logs::senders::Origin;
use crate::telemetry::{Body, DecodeSettings, Entry, FrameDecoder, Grounds, Station};
use crate::util::patterns::Patterns;

/// The layout looks for its call sign in this many frames of each station, and of no more stations than this.
const TRIES: u32 = 50;
const MAX_STATIONS: usize = 100_000;

/// Gives the origin of each entry that must be from the one satellite.
pub struct Origins<'a> {
    decoder: Option<FrameDecoder<'a>>,
    is_calibrated: bool,
    /// The usual call signs of the calibration's satellite.
    calls: Patterns,
    /// `None` if only the decoded frame can show whether its time is wanted.
    selector: Option<Selector>,
    tries: HashMap<Station, u32>,
}

impl<'a> Origins<'a> {
    /// Returns `None` if the user has chosen the senders, or if no setting could be applied to a wrong one.
    pub fn new(settings: &'a DecodeSettings, selection: &Selection) -> Option<Self> {
        let frames = settings.frames.as_ref();
        let is_needed = match frames {
            Some(frames) => frames.layouts.has_default() || frames.is_calibrated,
            None => !settings.calibration.rules.is_empty() && settings.calibration_calls.is_empty(),
        };
        let has_own_times = frames.is_some_and(|frames| frames.time_field.is_some());
        (is_needed && !selection.names_senders()).then(|| Self {
            decoder: frames.map(|frames| FrameDecoder::new(frames, &settings.channels)),
            is_calibrated: frames.is_some_and(|frames| frames.is_calibrated),
            calls: Patterns::of_calls(&settings.calibration.calls),
            selector: (!has_own_times).then(|| Selector::new(selection.clone())),
            tries: HashMap::new(),
        })
    }

    /// The same for another pass, if it is for APRS samples.
    pub fn of_samples(&self) -> Option<Self> {
        self.decoder.is_none().then(|| Self {
            decoder: None,
            is_calibrated: false,
            calls: self.calls.clone(),
            selector: None,
            tries: HashMap::new(),
        })
    }

    /// Who sent an entry, if that matters. `record` is the frame that it was read from.
    pub fn of(&mut self, entry: &Entry, record: Option<&Record>) -> Option<Origin> {
        if self
            .selector
            .as_mut()
            .is_some_and(|selector| !selector.wants(entry.time, &[""]))
        {
            return None;
        }
        let mut origin = Origin::new(entry.station, record);
        match (&entry.body, &mut self.decoder) {
            (Body::Sample(_), _) => {
                origin.is_named =
                    !self.calls.is_empty() && self.calls.matches(entry.station?.as_str());
            }
            (Body::Frame(frame), Some(decoder)) => {
                origin.is_checked = true;
                if self.tries.len() >= MAX_STATIONS {
                    self.tries.clear();
                }
                let tries = self.tries.entry(entry.station).or_default();
                *tries = tries.saturating_add(1);
                match decoder.grounds(frame, entry.sender(), *tries <= TRIES) {
                    Grounds::Default { has_its_call, fits } => {
                        origin.is_named = has_its_call;
                        origin.fits = fits;
                    }
                    Grounds::OwnCheck if self.is_calibrated => {}
                    Grounds::OwnCheck | Grounds::User | Grounds::NoLayout => return None,
                }
            }
            _ => return None,
        }
        Some(origin)
    }
}
