//! Takes bytes, strings and numbers from a stream.

use std::ops::Range;

use num_bigint::BigInt;

use super::evaluate::Context;
use super::model::{Endian, Expr, Extent, Number, Size, Terminator};
use super::process::Process;
use super::run::{Fallible, Interpreter, Item, MAX_BYTES, Span, fault};
use super::text::Encoding;
use super::trace::Processed;
use crate::util::number::{big_endian, little_endian};

impl Interpreter<'_> {
    /// Makes a string of some bytes.
    pub fn decode_text(&mut self, part: Span, encoding: Encoding) -> Fallible<Item> {
        self.make_room(part.range().len())?;
        let start = self.text.len();
        self.text += &encoding.decode(&self.bytes[part.range()]).map_err(fault)?;
        Ok(Item::Text(Span::new(start..self.text.len())))
    }

    /// Consumes `count` bytes, and returns their range in `Interpreter::bytes`. Bits that are left over are dropped.
    #[inline]
    fn take(&mut self, stream: usize, count: usize) -> Fallible<Range<usize>> {
        let left = self.streams[stream].left();
        if count > left {
            self.trace_missing(0, count - left);
            return Err(fault(format!(
                "it has a size of {count}, with only {left} left"
            )));
        }
        Ok(self.streams[stream].advance(count))
    }

    /// Takes an item's bytes, without their padding and terminator, and processes them.
    pub fn read_extent(
        &mut self,
        extent: &Extent,
        stream: usize,
        context: Context,
    ) -> Fallible<Span> {
        let mut range = match (&extent.size, extent.terminator) {
            (Size::ToTerminator, Some(terminator)) => self.take_terminated(stream, terminator)?,
            (Size::Given(size), _) => {
                let size = self.count(size, context)?;
                self.take(stream, size)?
            }
            _ => self.take(stream, self.streams[stream].left())?,
        };
        self.spend_on_bytes(range.len())?;
        let taken = range.clone();
        let bytes = &self.bytes[range.clone()];
        let found = extent
            .terminator
            .and_then(|terminator| Some((terminator, find(terminator, bytes)?)));
        match (found, extent.padding) {
            (Some((terminator, at)), _) => {
                let included = if terminator.is_included {
                    terminator.width
                } else {
                    0
                };
                range.end = range.start + at + included;
            }
            (None, Some(padding)) => {
                range.end -= bytes
                    .iter()
                    .rev()
                    .take_while(|&&byte| byte == padding)
                    .count();
            }
            (None, None) => {}
        }
        let content = match &extent.process {
            Some((process, arguments)) => self.process(*process, arguments, range, context)?,
            None => Span::new(range),
        };
        if self.trace.is_some() {
            self.trace_extent(extent, stream, taken, content.range());
        }
        Ok(content)
    }

    fn process(
        &mut self,
        process: Process,
        arguments: &[Expr],
        range: Range<usize>,
        context: Context,
    ) -> Fallible<Span> {
        // Nearly every layout shifts its call signs back, so that needs no copies.
        if let (Process::RotateRight, &[Expr::Integer(count)]) = (process, arguments)
            && self.trace.is_none()
        {
            self.make_room(range.len())?;
            let start = self.bytes.len();
            self.bytes.extend_from_within(range);
            for byte in &mut self.bytes[start..] {
                *byte = byte.rotate_right(count as u32);
            }
            return Ok(Span::new(start..self.bytes.len()));
        }
        let mut numbers = Vec::new();
        for argument in arguments {
            match self.evaluate(argument, context)? {
                Item::Integer(number) => numbers.push(number),
                Item::Bytes(key) => numbers.extend(
                    self.bytes[key.range()]
                        .iter()
                        .take(range.len().max(1))
                        .map(|&byte| i64::from(byte)),
                ),
                _ => return Err(fault("its process needs numbers")),
            }
        }
        let processed = process
            .apply(&self.bytes[range.clone()], &numbers, MAX_BYTES)
            .map_err(fault)?;
        let output = self.keep_bytes(&processed)?;
        if let Some(trace) = &mut self.trace {
            trace.processed.push(Processed {
                process,
                arguments: numbers,
                input: range,
                output: output.range(),
            });
        }
        Ok(output)
    }

    /// Returns the bytes up to and including the terminator. The caller removes the terminator.
    fn take_terminated(&mut self, stream: usize, terminator: Terminator) -> Fallible<Range<usize>> {
        let rest = self.take(stream, self.streams[stream].left())?;
        match find(terminator, &self.bytes[rest.clone()]) {
            Some(at) => {
                let end = at + terminator.width;
                let consumed = if terminator.is_consumed { end } else { at };
                self.streams[stream].position -= rest.len() - consumed;
                Ok(rest.start..rest.start + end)
            }
            None if terminator.is_needed => {
                self.trace_missing(terminator.byte, terminator.width);
                Err(fault(format!(
                    "its terminator {:#04x} is missing",
                    terminator.byte
                )))
            }
            None => Ok(rest),
        }
    }

    #[inline]
    fn read_unsigned(&mut self, stream: usize, count: usize, is_big_endian: bool) -> Fallible<u64> {
        let range = self.take(stream, count)?;
        let bytes = &self.bytes[range];
        Ok(if is_big_endian {
            big_endian(bytes)
        } else {
            little_endian(bytes)
        })
    }

    #[inline]
    pub fn is_big_endian(&self, endian: Endian, object: usize) -> Fallible<bool> {
        match endian {
            Endian::Big => Ok(true),
            Endian::Little => Ok(false),
            Endian::Calculated => self.objects[object]
                .is_big_endian
                .ok_or_else(|| fault("its endianness has not been chosen")),
        }
    }

    /// Reads an integer, a float or a bit field. A single bit is a boolean.
    #[inline]
    pub fn read_number(&mut self, number: Number, stream: usize, object: usize) -> Fallible<Item> {
        match number {
            Number::Integer {
                bytes,
                is_signed,
                endian,
            } => {
                let is_big_endian = self.is_big_endian(endian, object)?;
                let value = self.read_unsigned(stream, bytes, is_big_endian)?;
                let unused = 64 - 8 * bytes;
                match i64::try_from(value) {
                    _ if is_signed => Ok(Item::Integer((value << unused) as i64 >> unused)),
                    Ok(value) => Ok(Item::Integer(value)),
                    Err(_) => self.keep_integer(value.into()),
                }
            }
            Number::Float { bytes, endian } => {
                let is_big_endian = self.is_big_endian(endian, object)?;
                let bits = self.read_unsigned(stream, bytes, is_big_endian)?;
                Ok(Item::Float(if bytes == 4 {
                    f32::from_bits(bits as u32).into()
                } else {
                    f64::from_bits(bits)
                }))
            }
            Number::Bits {
                count: 1,
                is_big_endian,
            } => Ok(Item::Bool(self.read_bits(stream, 1, is_big_endian)? == 1)),
            Number::Bits {
                count: count @ ..=56,
                is_big_endian,
            } => Ok(Item::Integer(
                self.read_bits(stream, count, is_big_endian)? as i64
            )),
            Number::Bits {
                count,
                is_big_endian,
            } => {
                let mut value = BigInt::ZERO;
                for done in (0..count).step_by(32) {
                    let more = (count - done).min(32);
                    let part = BigInt::from(self.read_bits(stream, more, is_big_endian)?);
                    value = if is_big_endian {
                        value << more | part
                    } else {
                        value | part << done
                    };
                }
                self.keep_integer(value)
            }
        }
    }

    /// Reads up to 56 bits, starting with those left over from the last bit field.
    fn read_bits(&mut self, stream: usize, count: usize, is_big_endian: bool) -> Fallible<u64> {
        let held_count = self.streams[stream].bit_count;
        let low = |value: u64, count: usize| value & ((1 << count) - 1);
        let held = low(self.streams[stream].bits.into(), held_count);
        let bytes = count.saturating_sub(held_count).div_ceil(8);
        let fresh = self.read_unsigned(stream, bytes, is_big_endian)?;
        let stream = &mut self.streams[stream];
        stream.bit_count = held_count + 8 * bytes - count;
        if is_big_endian {
            let all = held << (8 * bytes) | fresh;
            stream.bits = all as u8;
            Ok(all >> stream.bit_count)
        } else {
            let all = fresh << held_count | held;
            stream.bits = (all >> count) as u8;
            Ok(low(all, count))
        }
    }
}

/// Where the terminator begins. One of two bytes counts only at an even offset.
fn find(terminator: Terminator, bytes: &[u8]) -> Option<usize> {
    if terminator.width == 1 {
        return memchr::memchr(terminator.byte, bytes);
    }
    let is_terminator = |unit: &[u8]| unit.iter().all(|&byte| byte == terminator.byte);
    let place = bytes
        .chunks_exact(terminator.width)
        .position(is_terminator)?;
    Some(place * terminator.width)
}
