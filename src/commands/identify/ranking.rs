//! `--rank`: which object's orbit fits one transmitter's frames.

use std::path::Path;

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::naming::observation;
use crate::commands::options::sky::warn_of_old;
use crate::format::{Format, TableFormat};
use crate::io::early_end::{self, Reads};
use crate::io::output;
use crate::io::{FrameReader, files, print, report};
use crate::sky::{Measurement, Observer, Orbits, are_too_close, rank};
use crate::util::text::{counted, some_of};
use crate::views::sky::{ranking_chart, ranking_table};

/// Fewer frames fit any orbit. More are thinned out evenly.
const MIN_FRAMES: usize = 3;
const MAX_FRAMES: usize = 4000;
/// One transmitter's frames lie within this share of its frequency, with the Doppler shift and its drift.
const MAX_SPAN: f64 = 80e-6;
/// The best object is not the sender if it leaves a difference of more than this share of the frequency.
const MAX_RMS: f64 = 1.2e-6;

pub fn run(
    mut reader: FrameReader,
    orbits: &Orbits,
    observer: Observer,
    to: Format,
    plot: Option<&Path>,
) -> Result<()> {
    early_end::on_interruption(Reads::Frames)?;
    let measured = measurements(&mut reader)?;
    let matches = rank(orbits, observer, &measured);
    warn_of_old(
        matches.iter().map(|found| found.orbit),
        measured[0].time..measured[0].time,
    );
    ensure!(
        !matches.is_empty(),
        "none of the objects was above the horizon. Check --position, and the dates of the frames and of the orbits"
    );
    if let Some(path) = plot {
        files::replace(
            path,
            ranking_chart(&matches, &measured, observer)
                .to_svg()?
                .as_bytes(),
        )?;
    }
    let format = if to == Format::Json {
        TableFormat::Json
    } else {
        TableFormat::Table
    };
    output::announce(format.into())?;
    print(&ranking_table(&matches, format))?;

    let hidden = (orbits.all(measured[0].time).count() - matches.len()) as u64;
    if hidden > 0 {
        report::note(format_args!(
            "{} stayed below the horizon",
            counted(hidden, "other object")
        ));
    }
    let best = &matches[0];
    let close = matches
        .iter()
        .take_while(|other| are_too_close(best, other))
        .map(|found| found.orbit.norad);
    if best.rms > MAX_RMS * best.frequency {
        report::warning("even the best object fits badly, so the sender may be none of these");
    } else if close.clone().count() > 1 {
        report::warning(format_args!(
            "{} are too close to tell apart. Measure again when they have drifted further apart",
            some_of(close, 10)
        ));
    }
    reader.finish()
}

fn measurements(reader: &mut FrameReader) -> Result<Vec<Measurement>> {
    let mut measured = Vec::new();
    let mut usable: u64 = 0;
    let mut step = 1;
    while let Some(record) = reader.next(|| Ok(()))? {
        let observation = observation(&record);
        let Some((time, frequency)) = observation.time.zip(observation.frequency) else {
            reader.reject("the frame needs a time of day and a frequency, as `demod --iq --start … --to json` gives");
            continue;
        };
        if usable.is_multiple_of(step) {
            measured.push(Measurement { time, frequency });
        }
        usable += 1;
        if measured.len() > MAX_FRAMES {
            measured = measured.into_iter().step_by(2).collect();
            step *= 2;
        }
    }
    ensure!(
        measured.len() >= MIN_FRAMES,
        "--rank needs at least {MIN_FRAMES} frames that have a time of day and a frequency"
    );
    let (lowest, highest) = measured
        .iter()
        .map(|point| point.frequency)
        .minmax()
        .into_option()
        .unwrap_or_default();
    ensure!(
        highest - lowest < MAX_SPAN * highest,
        "the frames are from {:.3} to {:.3} MHz, so they are not all from one transmitter. Choose some with `sattnc \
         convert`",
        lowest / 1e6,
        highest / 1e6
    );
    Ok(measured)
}
