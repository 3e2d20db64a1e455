//! Encodes sensor values as telemetry reports.

use super::count::InverseScale;
use super::{LeftOut, Meaning, ReportStyle, SensorRow};
use crate::aprs::base91;
use crate::aprs::telemetry::{ANALOG, Base91Mark, Bits, Channel, Sample, reads_as_text};

/// A `!DAO!` that adds no precision. After a block that would read as a word, it shows that this is telemetry.
const EMPTY_DAO: &str = "!W00!";

/// Why none of a row's values can be sent.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum EncodeError {
    #[error("{0}: this style has no such channel")]
    Surplus(&'static str),
    #[error(
        "{}: {}. Most values are far outside their ranges, so none is sent: check that the ranges or definitions were \
         made for these columns and this --style",
        .0.name, .0.cause
    )]
    Misfit(LeftOut),
}

/// What became of a row's values.
#[derive(Default)]
pub struct Report {
    /// The info field, unless no value is left to send.
    pub info: Option<String>,
    /// Whether that is a position report too.
    pub has_position: bool,
    /// Whether it is a `T#` report because base91 cannot leave out a value.
    pub has_changed_style: bool,
    pub left_out: Vec<LeftOut>,
    /// The values that were sent as the nearest in range.
    pub clamped: Vec<LeftOut>,
}

/// Makes a report of each row of sensor values, and numbers them.
pub struct Encoder<'a> {
    pub style: ReportStyle,
    pub meaning: Meaning<'a>,
    /// Whether a value out of range is sent as the nearest in range.
    pub clamp: bool,
    /// The next sequence number.
    pub sequence: u32,
    /// The default bits, for rows that have none.
    pub bits: Option<Bits>,
    pub comment: String,
    pub last_block: Option<Base91Mark>,
    /// Whether a row has shown that the equations belong to these columns and this style.
    pub has_fitted: bool,
}

impl Encoder<'_> {
    /// Encodes a row's values. `position` is the position report to which base91 can be appended, if there is one.
    pub fn encode(
        &mut self,
        row: &SensorRow,
        position: Option<&str>,
    ) -> Result<Report, EncodeError> {
        let sequence = row.sequence.unwrap_or(self.sequence) % self.style.sequences();
        let bits = row.bits.or(self.bits.filter(|_| !row.has_bit_cells));
        let analog = self.style.analog_channels();
        let mut sample = Sample {
            sequence: Some(sequence),
            bits: Bits {
                count: self.style.digital_channels(),
                ..bits.unwrap_or_default()
            },
            comment: self.comment.clone(),
            ..Sample::default()
        };
        if row.analog[analog..].iter().any(Option::is_some) {
            return Err(EncodeError::Surplus("A5"));
        }
        if u32::from(sample.bits.value) >> sample.bits.count != 0 {
            return Err(EncodeError::Surplus("B6 to B8"));
        }
        if row.lacks_bits && bits.is_none() {
            sample.bits = Bits::default();
        }
        let mut report = self.fill_in_counts(row, &mut sample)?;
        let last = sample.analog.iter().rposition(Option::is_some);
        // Bits can only follow a full list of values.
        let count = match last {
            None if bits.is_none() => return Ok(report),
            Some(last) if bits.is_none() && self.style != ReportStyle::Mim => last + 1,
            _ => analog,
        };
        self.sequence = sequence + 1;
        // Base91 cannot leave out a value. A T# report can, and holds the same counts.
        let is_whole = sample.analog[..count].iter().all(Option::is_some);
        let position = position.filter(|_| self.style == ReportStyle::Base91 && is_whole);
        report.has_position = position.is_some();
        report.has_changed_style = self.style == ReportStyle::Base91 && !is_whole;
        report.info = Some(match position {
            Some(position) => self.base91_report(position, sequence, &sample, bits),
            None => self.decimal_report(sequence, &sample, count),
        });
        Ok(report)
    }

    /// Puts the count of each value that has one into the sample. The report names the others.
    fn fill_in_counts(
        &mut self,
        row: &SensorRow,
        sample: &mut Sample,
    ) -> Result<Report, EncodeError> {
        let scale = InverseScale {
            style: self.style,
            meaning: self.meaning,
            keeps_decimals: self.style.allows_decimals() && !self.clamp,
        };
        let mut report = Report::default();
        let mut scaled_count = 0;
        let mut far_out = Vec::new();
        for channel in Channel::all().take(ANALOG) {
            let Some(value) = row.analog[channel.0] else {
                continue;
            };
            let count = match scale.count(channel, value, sample) {
                Ok(count) => count,
                Err(left_out) => {
                    report.left_out.push(left_out);
                    continue;
                }
            };
            if self.meaning.is_scaled(channel) {
                scaled_count += 1;
                far_out.extend(count.fault.clone().filter(|_| count.is_far_out));
            }
            if count.fault.is_none() || self.clamp {
                sample.analog[channel.0] = Some(count.raw);
                report.clamped.extend(count.fault);
            } else {
                report.left_out.extend(count.fault);
            }
        }
        if !self.has_fitted && scaled_count > 1 && 2 * far_out.len() > scaled_count {
            return Err(EncodeError::Misfit(far_out.remove(0)));
        }
        self.has_fitted |= scaled_count > 0;
        Ok(report)
    }

    /// Builds a position report with the sample between `|` characters in its comment.
    fn base91_report(
        &mut self,
        position: &str,
        sequence: u32,
        sample: &Sample,
        bits: Option<Bits>,
    ) -> String {
        let mut block = base91::write(sequence, 2);
        for &raw in sample.analog.iter().flatten() {
            block += &base91::write(raw as u32, 2);
        }
        if let Some(bits) = bits {
            block += &base91::write(bits.value.into(), 2);
        }
        let mark = Base91Mark::of(sample);
        let continues = self.last_block.is_some_and(|last| mark.continues(last));
        self.last_block = Some(mark);
        let dao = if reads_as_text(block.as_bytes()) && !continues {
            EMPTY_DAO
        } else {
            ""
        };
        format!("{position}{}|{block}|{dao}", self.comment)
    }

    /// A `T#` report with the first `count` values.
    fn decimal_report(&self, sequence: u32, sample: &Sample, count: usize) -> String {
        let mut report = format!("T#{sequence:03}");
        for raw in &sample.analog[..count] {
            report.push(',');
            if let Some(raw) = raw {
                report += &format!("{raw:03}");
            }
        }
        let has_bits = count == self.style.analog_channels() && sample.bits.count > 0;
        if has_bits {
            report += &format!(",{}", sample.bits);
        }
        let is_separated = has_bits && self.comment.starts_with([',', ' ']);
        if !self.comment.is_empty() && !is_separated {
            report.push(' ');
        }
        report + &self.comment
    }
}
