//! Keeps a command that has one satellite's settings to that satellite's frames, and says what it leaves out.

use anyhow::{Result, anyhow, bail};

use super::report::{self, Problems};
use crate::logs::senders::{Census, OneSender, Origin};

/// The choice of one sender. For files it is made beforehand, and for a pipe when the first frames come.
#[derive(Clone)]
pub struct OneSatellite {
    /// The option with which the user can choose senders.
    option: &'static str,
    is_pipe: bool,
    chosen: Option<OneSender>,
}

impl OneSatellite {
    /// `files` counts the senders of the whole input, if that is files. Fails if none of them is clearly meant.
    pub fn new(files: Option<Census>, option: &'static str) -> Result<Self> {
        let one = Self {
            option,
            is_pipe: files.is_none(),
            chosen: files.as_ref().map(Census::choose),
        };
        if let Some(census) = files.filter(|census| !census.is_clear()) {
            bail!(
                "the settings are for one satellite, and the frames come from several senders: {}. {}",
                census.list(),
                one.advice()
            );
        }
        Ok(one)
    }

    fn advice(&self) -> String {
        let option = self.option;
        format!(
            "Choose one with {option} CALL or --satellite, or give {option} '*' if they are all meant"
        )
    }

    /// Whether a frame is the satellite's. `others` are the frames that came with it, which help with the first choice.
    pub fn admits(&mut self, origin: Origin, others: impl Iterator<Item = Origin>) -> bool {
        let chosen = self.chosen.get_or_insert_with(|| {
            let mut census = Census::default();
            census.add(origin);
            others.for_each(|origin| census.add(origin));
            census.choose()
        });
        let had_strays = chosen.has_strays();
        let is_admitted = chosen.admits(origin);
        if self.is_pipe && !is_admitted && !had_strays {
            let (_, stray) = chosen.strays();
            report::error(format_args!(
                "the settings are for one satellite, so they are not used for frames from other senders, \
                 such as {stray}"
            ));
        }
        is_admitted
    }

    /// The same choice for another pass over the same frames, which reports nothing.
    pub fn repeated(&self) -> Self {
        Self {
            is_pipe: false,
            ..self.clone()
        }
    }

    /// How many frames were from other senders, and the words for them in a summary.
    pub fn remark(&self) -> (u64, String) {
        let (count, senders) = self
            .chosen
            .as_ref()
            .map(OneSender::strays)
            .unwrap_or_default();
        (count, format!("stray, from other senders: {senders}"))
    }

    /// Fails the run if a pipe had other senders, because its first frames may have misled us.
    pub fn finish(&self, problems: &Problems) {
        if let Some(chosen) = self
            .chosen
            .as_ref()
            .filter(|chosen| self.is_pipe && chosen.has_strays())
        {
            problems.failure(&anyhow!(
                "the settings were used only for the frames from {}. {}",
                chosen.admitted(),
                self.advice()
            ));
        }
    }
}
