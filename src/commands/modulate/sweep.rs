//! The levels of `--noise`, and the log of what was sent at each.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::commands::options::values::number_in;
use crate::format::{Format, Packet, Record, Stamp};
use crate::io::output;
use crate::util::number::rounded;

/// Values of Eb/N0 in decibels, from the lowest up. It is a type alias so that clap treats the list as one value.
pub type Levels = Vec<f32>;

/// Parses `8`, `4..14` or `4..14:0.5`.
pub fn levels(text: &str) -> Result<Levels, String> {
    let decibels = number_in(-60.0..=100.0);
    let Some((lowest, rest)) = text.split_once("..") else {
        return Ok(vec![decibels(text)?]);
    };
    let (highest, step) = rest.split_once(':').unwrap_or((rest, "1"));
    let (lowest, highest) = (decibels(lowest)?, decibels(highest)?);
    let step = number_in(0.1..=100.0)(step).map_err(|cause| format!("the step: {cause}"))?;
    if highest < lowest {
        return Err("give the lower level first, as 4..14".to_owned());
    }
    let steps = rounded(((highest - lowest) / step).into(), 2) as u16;
    Ok((0..=steps)
        .map(|count| rounded((lowest + step * f32::from(count)).into(), 2) as f32)
        .collect())
}

/// The file of `--log`. It is created with the first frame, so that a run that fails earlier keeps an old one.
pub struct SentLog {
    path: PathBuf,
    file: Option<File>,
    /// The Eb/N0 of the frames that are being sent.
    pub noise: Option<f32>,
}

impl SentLog {
    pub fn new(path: &Path, noise: Option<f32>) -> Self {
        Self {
            path: path.to_owned(),
            file: None,
            noise,
        }
    }

    /// Creates the file, unless that has been done.
    pub fn begin(&mut self) -> Result<&mut File> {
        let file = self
            .file
            .take()
            .map_or_else(|| output::create(&self.path), Ok)?;
        Ok(self.file.insert(file))
    }

    /// Adds a frame that ends at this time.
    pub fn add(&mut self, packet: &Packet, end: Duration) -> Result<()> {
        let record = Record {
            time: Some(Stamp::Offset(end)),
            noise: self.noise,
            ..Record::new(packet.clone())
        };
        let mut line = Vec::new();
        Format::Json.write(&record, &mut line)?;
        self.begin()?
            .write_all(&line)
            .context("cannot write the log")
    }
}
