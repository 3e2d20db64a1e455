//! Notes where each value was read from while a frame is read, so that it can be changed there.

use std::ops::Range;

use super::cell::{Cell, Form};
use super::evaluate::Context;
use super::model::{Expr, Extent, Method, Number, Size};
use super::run::{Interpreter, Item, MAX_BYTES};
use super::syntax::Operator;
use super::text::Encoding;
use super::trace::{Holder, Need, Traced};

/// The first value that a check allows, as far as that is plain to see.
fn allowed(condition: &Expr) -> Option<&Expr> {
    match condition {
        Expr::Binary(Operator::Or, sides) => allowed(&sides[0]),
        Expr::Binary(Operator::Equal | Operator::GreaterOrEqual, sides)
            if matches!(sides[0], Expr::Item) =>
        {
            Some(&sides[1])
        }
        _ => None,
    }
}

impl Interpreter<'_> {
    /// Notes the number that has just been read from a stream.
    #[cold]
    pub fn trace_number(
        &mut self,
        number: Number,
        enumeration: Option<usize>,
        stream: usize,
        object: usize,
    ) {
        let order = |endian| self.is_big_endian(endian, object).unwrap_or_default();
        let (bits, is_big_endian, is_signed) = match number {
            Number::Integer {
                bytes,
                is_signed,
                endian,
            } => (8 * bytes, order(endian), is_signed),
            Number::Float { bytes, endian } => (8 * bytes, order(endian), true),
            Number::Bits {
                count,
                is_big_endian,
            } => (count, is_big_endian, false),
        };
        let stream = &self.streams[stream];
        let end = stream.data.start + stream.position;
        let reach = bits + stream.bit_count;
        let cell = Cell {
            bytes: end.saturating_sub(reach.div_ceil(8))..end,
            form: Form::Number {
                bits,
                skipped: reach.next_multiple_of(8) - reach,
                is_big_endian,
                is_signed,
                is_float: matches!(number, Number::Float { .. }),
                enumeration,
            },
        };
        if let Some(trace) = &mut self.trace {
            trace.last = Some(cell);
        }
    }

    /// Notes an item's bytes: all those that were `taken` from a stream, and the `content` that was made of them.
    #[cold]
    pub fn trace_extent(
        &mut self,
        extent: &Extent,
        stream: usize,
        taken: Range<usize>,
        content: Range<usize>,
    ) {
        let ends_frame = self.streams[stream].data.end == self.streams[0].data.end;
        let Some(trace) = &mut self.trace else { return };
        let is_padded = extent.process.is_none() && !matches!(extent.size, Size::ToTerminator);
        let filler = extent
            .padding
            .or(extent.terminator.map(|terminator| terminator.byte));
        trace.last = Some(Cell {
            bytes: if is_padded { taken } else { content },
            form: Form::Bytes {
                encoding: None,
                is_hex_number: None,
                filler: filler.filter(|_| is_padded),
                is_resizable: match extent.size {
                    Size::Given(Expr::Integer(_)) => false,
                    Size::Given(_) => trace.has_length,
                    Size::ToEnd | Size::ToTerminator => trace.has_length || ends_frame,
                },
            },
        });
    }

    /// Notes that the bytes which have just been read are text.
    pub fn trace_text(&mut self, found: Encoding) {
        if let Some(Cell {
            form: Form::Bytes { encoding, .. },
            ..
        }) = self.trace.as_mut().and_then(|trace| trace.last.as_mut())
        {
            *encoding = Some(found);
        }
    }

    /// Notes where the item that has just been read is kept. `place` is its member's slot.
    #[cold]
    pub fn trace_holder(&mut self, holder: Holder, item: Item, object: usize, place: usize) {
        let object = self.objects[object];
        let member = self.model.types[object.id].members[place - object.slots]
            .name
            .clone();
        if let Some(trace) = &mut self.trace
            && let Some(cell) = trace
                .last
                .take()
                .filter(|_| !matches!(item, Item::Object(_)))
        {
            trace.values.push(Traced {
                holder,
                member,
                cell,
            });
        }
    }

    /// If an instance only reads a text as a number, as `digits.to_i` does, it gets the cell of that text.
    #[cold]
    pub fn trace_instance(&mut self, value: &Expr, object: usize, place: usize) -> Option<()> {
        let Expr::Dot(dot) = value else { return None };
        let (&Expr::Own(slot), Some(Method::ToInteger)) = (&dot.of, dot.method) else {
            return None;
        };
        let is_hex = match dot.arguments[..] {
            [] | [Expr::Integer(10)] => false,
            [Expr::Integer(16)] => true,
            _ => return None,
        };
        let text = Holder::Slot(self.objects[object].slots + slot);
        let trace = self.trace.as_mut()?;
        let mut cell = trace
            .values
            .iter()
            .rfind(|value| value.holder == text)?
            .cell
            .clone();
        let Form::Bytes { is_hex_number, .. } = &mut cell.form else {
            return None;
        };
        *is_hex_number = Some(is_hex);
        trace.last = Some(cell);
        self.trace_holder(Holder::Slot(place), self.slots[place].item, object, place);
        Some(())
    }

    /// Notes that the frame lacks this many bytes of this value.
    pub fn trace_missing(&mut self, byte: u8, count: usize) {
        if let Some(trace) = &mut self.trace {
            trace.need = Some(Need::More(vec![byte; count.min(MAX_BYTES)]));
        }
    }

    /// Notes that the item which has just been read has failed this check.
    pub fn trace_failure(&mut self, condition: &Expr, context: Context) {
        let Some(cell) = self.trace.as_mut().and_then(|trace| trace.last.take()) else {
            return;
        };
        let item = allowed(condition).and_then(|value| self.evaluate(value, context).ok());
        let value = item.and_then(|item| self.value(item).ok());
        if let Some(trace) = &mut self.trace {
            trace.need = value.map(|value| Need::Value(cell, value));
        }
    }
}
