//! Reads the sample format, sample rate, frequency and start time from a recording's file name.

use std::time::Duration;

use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::SampleFormat;
use crate::format::Stamp;
use crate::logs::Calendar;
use crate::util::number::scaled_hertz;

const MIN_NAMED_FREQUENCY: f64 = 3.3e6;

/// What a file name or metadata says about raw samples.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Described {
    pub is_iq: bool,
    pub format: Option<SampleFormat>,
    pub rate: Option<u32>,
}

/// Returns the name without its compression extension, such as `.gz`.
pub fn unpacked(path: &str) -> &str {
    [".gz", ".xz", ".bz2", ".zst"]
        .iter()
        .find_map(|ending| path.strip_suffix(ending))
        .unwrap_or(path)
}

/// Works out the format and rate of IQ samples from a file's name.
pub fn describe(path: &str) -> Described {
    let path = unpacked(path);
    let name = path.rsplit('/').next().unwrap_or(path).to_lowercase();
    let Some((stem, ending)) = name.rsplit_once('.') else {
        return Described::default();
    };
    let mut words = stem.rsplit(['_', '-']);
    let (format, rate) = match ending {
        // gqrx_20260304_100000_145825000_1800000_fc.raw
        "raw" if stem.starts_with("gqrx_") && stem.ends_with("_fc") => (
            SampleFormat::F32le,
            words.nth(1).and_then(|rate| rate.parse().ok()),
        ),
        // These endings mean audio to sox, so the rest of the name must be SatDump's.
        "s8" if stem.contains("sps_") => (SampleFormat::S8, words.find_map(rate_in)),
        "s16" if stem.contains("sps_") => (SampleFormat::S16le, words.find_map(rate_in)),
        "f32" if stem.contains("sps_") => (SampleFormat::F32le, words.find_map(rate_in)),
        "cs32" => (SampleFormat::S32le, words.find_map(rate_in)),
        "cu8" => (SampleFormat::U8, words.find_map(rate_in)),
        "cs8" => (SampleFormat::S8, words.find_map(rate_in)),
        "cs16" => (SampleFormat::S16le, words.find_map(rate_in)),
        "cf32" | "cfile" => (SampleFormat::F32le, words.find_map(rate_in)),
        _ => return Described::default(),
    };
    Described {
        is_iq: true,
        format: Some(format),
        rate,
    }
}

/// Parses a sample rate: `250k` as rtl_433 writes it, `2.4msps` or `48000sps`. A bare `m` marks a frequency.
fn rate_in(word: &str) -> Option<u32> {
    let units = [("msps", 1e6), ("ksps", 1e3), ("sps", 1.0), ("k", 1e3)];
    let (number, scale) = units
        .iter()
        .find_map(|&(unit, scale)| Some((word.strip_suffix(unit)?, scale)))?;
    Some((number.parse::<f64>().ok()? * scale).round() as u32)
}

/// The frequency that the SDR was tuned to, in hertz, as GQRX, SDR#, SDR++, SatDump and rtl_433 put it in a name.
pub fn frequency(path: &str) -> Option<f64> {
    let path = unpacked(path);
    let name = path.rsplit('/').next().unwrap_or(path).to_lowercase();
    let stem = name.rsplit_once('.').map_or(&name[..], |(stem, _)| stem);
    let mut words = stem.split(['_', '-', ' ']);
    if stem.starts_with("gqrx_") {
        return words.nth(3)?.parse().ok();
    }
    // KiwiSDR: 20260304T100000Z_145825000_iq.wav
    if let [time, hertz, .., "iq"] = stem.split('_').collect::<Vec<_>>()[..]
        && time.ends_with('z')
        && let Ok(hertz) = hertz.parse::<u64>()
    {
        return Some(hertz as f64);
    }
    // A lower one may be the sample rate.
    let is_radio = |hertz: &f64| (MIN_NAMED_FREQUENCY..1e12).contains(hertz);
    words
        .filter(|word| word.ends_with("hz") || word.ends_with('m'))
        .filter_map(scaled_hertz)
        .find(is_radio)
}

/// A time from a file name, and whether it was assumed to be in the user's time zone.
pub struct NamedTime {
    pub time: Stamp,
    pub is_local: bool,
}

/// Parses a SatDump name: UTC, with optional milliseconds, as in `2026-03-04_10-00-00-500_8000SPS_145825000Hz.wav`.
fn satdump_time(name: &str) -> Option<Stamp> {
    let [date, clock, rate, frequency] = name.splitn(4, '_').collect::<Vec<_>>()[..] else {
        return None;
    };
    if !rate.ends_with("SPS") || !frequency.contains("Hz") {
        return None;
    }
    let (clock, fraction) = clock.split_at_checked("10-00-00".len())?;
    let milliseconds = match fraction {
        "" => 0,
        _ => fraction.strip_prefix('-')?.parse().ok()?,
    };
    let time = DateTime::strptime("%Y-%m-%d %H-%M-%S", format!("{date} {clock}")).ok()?;
    let second = Stamp::Utc(TimeZone::UTC.to_timestamp(time).ok()?);
    Some(second.plus(Duration::from_millis(milliseconds)))
}

/// When a recording began, by the name that SatNOGS, SatDump, GQRX, SDR#, SDR++ and the like gave it.
pub fn start_time(name: &str, zone: &TimeZone) -> Option<NamedTime> {
    if let Some(time) = satdump_time(name) {
        return Some(NamedTime {
            time,
            is_local: false,
        });
    }
    // SDR++ puts the time of day first: baseband_145825000Hz_10-00-00_04-03-2026.wav
    let stem = name.split('.').next().unwrap_or(name);
    let last_words = stem.get(stem.len().saturating_sub("10-00-00_04-03-2026".len())..);
    if let Some(Ok(time)) = last_words.map(|words| DateTime::strptime("%H-%M-%S_%d-%m-%Y", words)) {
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
    // A name that states its time zone gives the same time whichever zone is assumed.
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
            "2026-03-04_10-00-00_8000SPS_145825000Hz.cs16",
            "SDRSharp_20260304_100000Z_145825000Hz_AF.wav",
            "20260304T100000Z_145825000_iq.wav",
            "audio_145825000Hz_11-00-00_04-03-2026.wav",
            "pass 2026-03-04 11.00.00.m4a",
            "2026-03-04_11-00-00_пролёт_спутника.wav",
            "2026-03-04_11-00-00_пролёт_спутника1.wav",
        ] {
            let named = start_time(name, &zone).unwrap();
            assert_eq!(named.time.to_string(), "2026-03-04T10:00:00.000Z", "{name}");
        }
        assert!(start_time("pass_2026-03-04.wav", &zone).is_none());
    }

    #[test]
    fn the_frequencies_in_the_names_of_recorders() {
        for name in [
            "gqrx_20260304_100000_436500000_1800000_fc.raw",
            "2026-03-04_10-00-00_2400000SPS_436500000Hz.cs16.gz",
            "SDRSharp_20260304_100000Z_436500kHz_IQ.wav",
            "baseband_436500000Hz_11-00-00_04-03-2026.wav",
            "20260304T100000Z_436500000_iq.wav",
            "folder_145M/g001_2.4M_436.5M.cu8",
        ] {
            assert_eq!(frequency(name), Some(436.5e6), "{name}");
        }
        assert_eq!(frequency("pass_48000Hz_2m.wav"), None);
    }
}
