//! What a recording's name, or the SigMF metadata beside it, says of its samples and its time.

use std::path::Path;

use anyhow::{Context, Result, bail};
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::SampleFormat;
use crate::format::Stamp;
use crate::io::files;
use crate::logs::Calendar;

/// The endings of SigMF's samples, and of the file that describes them.
pub const SIGMF_DATA: &str = ".sigmf-data";
pub const SIGMF_META: &str = ".sigmf-meta";

/// What is known of raw samples without being told.
#[derive(Debug, Default, PartialEq)]
pub struct Described {
    pub is_iq: bool,
    pub format: Option<SampleFormat>,
    pub rate: Option<u32>,
    /// Only from SigMF: see `start_time`.
    pub start: Option<Stamp>,
}

/// Reads a file's name, and any SigMF metadata beside it.
pub fn describe(path: &str) -> Result<Described> {
    let unpacked = [".gz", ".xz", ".bz2", ".zst"]
        .iter()
        .find_map(|ending| path.strip_suffix(ending));
    let path = unpacked.unwrap_or(path);
    if let Some(stem) = path.strip_suffix(SIGMF_DATA) {
        let meta = format!("{stem}{SIGMF_META}");
        return read_sigmf(&files::read_text(Path::new(&meta))?)
            .with_context(|| format!("cannot use {meta}"));
    }
    let name = path.rsplit('/').next().unwrap_or(path).to_lowercase();
    let Some((stem, ending)) = name.rsplit_once('.') else {
        return Ok(Described::default());
    };
    let mut words = stem.rsplit(['_', '-']);
    let (format, rate) = match ending {
        // gqrx_20260304_100000_145825000_1800000_fc.raw
        "raw" if stem.starts_with("gqrx_") && stem.ends_with("_fc") => (
            SampleFormat::F32le,
            words.nth(1).and_then(|rate| rate.parse().ok()),
        ),
        "cu8" => (SampleFormat::U8, words.find_map(rate_in)),
        "cs8" => (SampleFormat::S8, words.find_map(rate_in)),
        "cs16" => (SampleFormat::S16le, words.find_map(rate_in)),
        "cf32" | "cfile" => (SampleFormat::F32le, words.find_map(rate_in)),
        _ => return Ok(Described::default()),
    };
    Ok(Described {
        is_iq: true,
        format: Some(format),
        rate,
        start: None,
    })
}

/// `250k` as rtl_433 writes it, `2.4msps` or `48000sps`. A bare `m` is a frequency.
fn rate_in(word: &str) -> Option<u32> {
    let units = [("msps", 1e6), ("ksps", 1e3), ("sps", 1.0), ("k", 1e3)];
    let (number, scale) = units
        .iter()
        .find_map(|&(unit, scale)| Some((word.strip_suffix(unit)?, scale)))?;
    Some((number.parse::<f64>().ok()? * scale).round() as u32)
}

fn read_sigmf(text: &[u8]) -> Result<Described> {
    let meta: serde_json::Value = serde_json::from_slice(text)?;
    let global = &meta["global"];
    let datatype = global["core:datatype"]
        .as_str()
        .context("it has no core:datatype")?;
    let (kind, order) = datatype.split_once('_').unwrap_or((datatype, "le"));
    let width = |bits: &str| bits.parse::<u32>().map_or(0, |bits| bits / 8);
    let format = match kind.split_at_checked(2) {
        Some(("cu" | "ru", "8")) => Some(SampleFormat::U8),
        Some(("ci" | "ri", bits)) => SampleFormat::signed(width(bits), order == "le"),
        Some(("cf" | "rf", bits)) => SampleFormat::float(width(bits), order == "le"),
        _ => None,
    };
    if format.is_none()
        || global["core:num_channels"]
            .as_u64()
            .is_some_and(|count| count != 1)
    {
        bail!("only one channel of u8, signed or float samples is read, and this is {datatype:?}");
    }
    let start = meta["captures"][0]["core:datetime"].as_str();
    Ok(Described {
        is_iq: kind.starts_with('c'),
        format,
        rate: global["core:sample_rate"]
            .as_f64()
            .map(|rate| rate.round() as u32),
        start: start.and_then(|time| time.parse().ok()),
    })
}

/// A time in a name, and whether it had to be taken in the user's zone.
pub struct NamedTime {
    pub time: Stamp,
    pub is_local: bool,
}

/// When a recording began, by the name that SatNOGS, GQRX, SDR#, SDR++ and the like gave it.
pub fn start_time(name: &str, zone: &TimeZone) -> Option<NamedTime> {
    // SDR++ puts the time of day first: baseband_145825000Hz_10-00-00_04-03-2026.wav
    let stem = name.split('.').next().unwrap_or(name);
    let last_words = stem.get(stem.len().saturating_sub("10-00-00_04-03-2026".len())..)?;
    if let Ok(time) = DateTime::strptime("%H-%M-%S_%d-%m-%Y", last_words) {
        return Some(NamedTime {
            time: Stamp::Utc(zone.to_timestamp(time).ok()?),
            is_local: true,
        });
    }
    let read = |zone: TimeZone| {
        let dated = Calendar::new(Some(zone), None, None)
            .read(name.as_bytes())
            .ok()?;
        dated.time.filter(|_| dated.notice.is_none())
    };
    let in_utc = read(TimeZone::UTC)?;
    // A name that gives its zone reads the same in any.
    let is_utc = name.starts_with("gqrx_") || name.starts_with("satnogs_");
    let is_local = !is_utc && read(TimeZone::fixed(jiff::tz::offset(1))) != Some(in_utc);
    Some(NamedTime {
        time: if is_local {
            read(zone.clone())?
        } else {
            in_utc
        },
        is_local,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_times_in_the_names_of_recorders() {
        let zone = TimeZone::get("Europe/Berlin").unwrap();
        for name in [
            "satnogs_1234567_2026-03-04T10-00-00.ogg",
            "gqrx_20260304_100000_1296000000.wav",
            "SDRSharp_20260304_100000Z_145825000Hz_AF.wav",
            "audio_145825000Hz_11-00-00_04-03-2026.wav",
            "pass 2026-03-04 11.00.00.m4a",
        ] {
            let named = start_time(name, &zone).unwrap();
            assert_eq!(named.time.to_string(), "2026-03-04T10:00:00.000Z", "{name}");
        }
        assert!(start_time("pass_2026-03-04.wav", &zone).is_none());
    }
}
