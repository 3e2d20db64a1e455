//! SigMF metadata: the format of the samples in the data file, and when each segment was captured.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use super::SampleFormat;
use super::names::Described;
use crate::format::Stamp;
use crate::io::{Source, files};

/// The extensions of SigMF's data file and metadata file.
pub const DATA_ENDING: &str = ".sigmf-data";
pub const META_ENDING: &str = ".sigmf-meta";
/// The size limit for metadata, which annotations can make large.
const MAX_SIZE: u64 = 64 << 20;

#[derive(Deserialize)]
struct Document {
    global: Global,
    #[serde(default)]
    captures: Vec<CaptureFields>,
}

#[derive(Deserialize)]
struct Global {
    #[serde(rename = "core:datatype")]
    datatype: String,
    #[serde(rename = "core:sample_rate")]
    sample_rate: Option<f64>,
    #[serde(rename = "core:num_channels")]
    channels: Option<u64>,
    #[serde(rename = "core:dataset")]
    dataset: Option<String>,
    /// The number of the file's first sample, if a recording was split into several files.
    #[serde(rename = "core:offset", default)]
    offset: u64,
}

#[derive(Deserialize)]
struct CaptureFields {
    #[serde(rename = "core:sample_start", default)]
    sample_start: u64,
    #[serde(rename = "core:datetime")]
    datetime: Option<String>,
    #[serde(rename = "core:frequency")]
    frequency: Option<f64>,
    /// The index of the first sample, also counting the samples that the receiver dropped.
    #[serde(rename = "core:global_index")]
    global_index: Option<u64>,
    #[serde(rename = "core:header_bytes", default)]
    header_bytes: u64,
}

/// A stretch of samples that were captured without a break.
#[derive(Clone, Copy)]
pub struct Capture {
    /// The index of its first sample, counted from the start of the file.
    pub first_sample: u64,
    pub time: Option<Stamp>,
    /// The centre frequency of the I/Q, in hertz.
    pub frequency: Option<f64>,
    /// Bytes before its first sample that are not samples.
    header_bytes: u64,
}

impl Capture {
    /// How far into the recording it begins.
    pub fn place(&self, rate: u32) -> Option<Duration> {
        Duration::try_from_secs_f64(self.first_sample as f64 / f64::from(rate)).ok()
    }
}

/// What a `.sigmf-meta` file says.
#[derive(Clone)]
pub struct Metadata {
    pub described: Described,
    /// The name of the file with the samples, if it is not the usual one.
    pub dataset: Option<String>,
    /// The captures, sorted by their first sample.
    pub captures: Vec<Capture>,
    bytes_per_sample: u64,
}

impl Metadata {
    /// Reads a `.sigmf-meta` file.
    pub fn read(source: Source) -> Result<Self> {
        let name = source.name.clone();
        let text = files::text_of(source, MAX_SIZE)?;
        Self::parse(&text).with_context(|| format!("cannot use {name}"))
    }

    fn parse(text: &[u8]) -> Result<Self> {
        let Document { global, captures } = serde_json::from_slice(text)?;
        let datatype = &global.datatype;
        let (kind, order) = datatype.split_once('_').unwrap_or((datatype, "le"));
        let (coding, bits) = kind.split_at_checked(2).unwrap_or_default();
        let width = match bits.parse::<u32>() {
            Ok(bits) if bits.is_multiple_of(8) => bits / 8,
            _ => 0,
        };
        let format = match coding {
            "cu" | "ru" if width == 1 => Some(SampleFormat::U8),
            "cu" | "ru" if width == 2 && order == "le" => Some(SampleFormat::U16le),
            "cu" | "ru" if width == 2 => Some(SampleFormat::U16be),
            "ci" | "ri" => SampleFormat::signed(width, order == "le"),
            "cf" | "rf" => SampleFormat::float(width, order == "le"),
            _ => None,
        };
        if format.is_none() || global.channels.is_some_and(|count| count != 1) {
            bail!(
                "only one channel of u8, u16, signed or float samples is supported, and this is {datatype:?}"
            );
        }
        if let Some(dataset) = global.dataset.as_ref().filter(|name| name.contains('/')) {
            bail!("core:dataset must name a file in the same folder, and {dataset:?} does not");
        }
        let is_iq = coding.starts_with('c');
        Ok(Self {
            described: Described {
                is_iq,
                format,
                rate: global.sample_rate.map(|rate| rate.round() as u32),
            },
            captures: read_captures(captures, &global)?,
            dataset: global.dataset,
            bytes_per_sample: u64::from(width) * if is_iq { 2 } else { 1 },
        })
    }

    /// Returns a source of only the samples, without the headers that come before some captures.
    pub fn without_headers(&self, source: Source) -> Source {
        let with_header = self
            .captures
            .iter()
            .filter(|capture| capture.header_bytes > 0);
        let headers: VecDeque<Header> = with_header
            .map(|capture| Header {
                place: capture.first_sample.saturating_mul(self.bytes_per_sample),
                length: capture.header_bytes,
            })
            .collect();
        if headers.is_empty() {
            return source;
        }
        source.through(|source| Samples {
            source,
            headers,
            place: 0,
        })
    }
}

fn read_captures(mut captures: Vec<CaptureFields>, global: &Global) -> Result<Vec<Capture>> {
    captures.sort_by_key(|capture| capture.sample_start);
    // Some programs count from the start of the file even when they give an offset.
    let is_absolute = captures
        .iter()
        .all(|capture| capture.sample_start >= global.offset);
    let offset = if is_absolute { global.offset } else { 0 };
    let mut last_indexed: Option<(u64, Stamp)> = None;
    let mut read = Vec::new();
    for capture in captures {
        let mut time = capture
            .datetime
            .map(|text| Stamp::read_in(&text, &jiff::tz::TimeZone::UTC))
            .transpose()?;
        if time.is_none()
            && let (Some(index), Some((last_index, last_time))) =
                (capture.global_index, last_indexed)
            && let Some(rate) = global.sample_rate
            && let Some(passed) =
                Stamp::from_seconds(index.saturating_sub(last_index) as f64 / rate)
        {
            time = Some(last_time.plus(passed.elapsed()));
        }
        last_indexed = capture.global_index.zip(time).or(last_indexed);
        read.push(Capture {
            first_sample: capture.sample_start - offset,
            time,
            frequency: capture.frequency,
            header_bytes: capture.header_bytes,
        });
    }
    Ok(read)
}

struct Header {
    /// How many bytes of samples come before it.
    place: u64,
    length: u64,
}

struct Samples {
    source: Source,
    headers: VecDeque<Header>,
    /// How many bytes of samples have been read.
    place: u64,
}

impl Read for Samples {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(header) = self
            .headers
            .front()
            .filter(|header| header.place <= self.place)
        {
            io::copy(
                &mut self.source.by_ref().take(header.length),
                &mut io::sink(),
            )?;
            self.headers.pop_front();
        }
        let until_header = self
            .headers
            .front()
            .map_or(u64::MAX, |header| header.place - self.place);
        let count = self.source.by_ref().take(until_header).read(buffer)?;
        self.place += count as u64;
        Ok(count)
    }
}
