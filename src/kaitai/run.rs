//! The state while one frame is read: its objects, streams and values, and the limits on them.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;

use super::model::{Model, TypeId};
use super::trace::Trace;
use super::{DecodeError, Value};
use crate::util::hex;

/// Limits for one frame. Real layouts take a few thousand steps, and nest a few dozen deep.
const MAX_STEPS: usize = 200_000;
const MAX_DEPTH: usize = 300;
pub const MAX_BYTES: usize = 1 << 20;
/// Creating or scanning this many bytes counts as one step.
const BYTES_PER_STEP: usize = 32;
const MAX_SPARE_LISTS: usize = 32;

/// A part of `Interpreter::bytes` or `Interpreter::text`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The span of a range, which `MAX_BYTES` keeps within 32 bits.
    pub fn new(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// Converts the span to a range for indexing.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A value while a frame is read. Anything larger than a number is an index into the `Interpreter`'s storage.
#[derive(Debug, Clone, Copy, Default)]
pub enum Item {
    /// A member that its condition or its switch has left out, or an instance that has not been asked for.
    #[default]
    Absent,
    Null,
    Bool(bool),
    Integer(i64),
    Huge(usize),
    Float(f64),
    Enum(u32, i64),
    /// A value of an enum that is too large for `Enum`.
    WideEnum(u32, u64),
    Text(Span),
    Bytes(Span),
    List(usize),
    Object(usize),
    Stream(usize),
}

/// A value of one of the layout's types.
#[derive(Clone, Copy)]
pub struct Object {
    pub id: TypeId,
    /// The index of its first slot in `Interpreter::slots`.
    pub slots: usize,
    pub stream: usize,
    pub parent: Item,
    pub root: usize,
    /// Its calculated byte order, if it has one.
    pub is_big_endian: Option<bool>,
}

/// One member of one object.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    pub item: Item,
    /// Where in the frame it begins, if it was read.
    pub offset: Option<u32>,
}

/// Some bytes, and how far they have been read.
#[derive(Clone, Default)]
pub struct Stream {
    /// The stream's range in `Interpreter::bytes`.
    pub data: Range<usize>,
    pub position: usize,
    /// Where in the frame it began, before any process.
    pub origin: usize,
    /// The unread bits of the byte in which the last bit field ended.
    pub bits: u8,
    pub bit_count: usize,
}

impl Stream {
    /// How many whole bytes are unread.
    pub fn left(&self) -> usize {
        self.data.len().saturating_sub(self.position)
    }

    /// Consumes `count` bytes that are known to be there, and returns their range in `Interpreter::bytes`.
    /// Bits that are left over are dropped.
    #[inline]
    pub fn advance(&mut self, count: usize) -> Range<usize> {
        let start = self.data.start + self.position.min(self.data.len());
        self.seek(self.position + count);
        start..start + count
    }

    /// Goes to a byte. Bits that are left over are dropped.
    pub fn seek(&mut self, position: usize) {
        self.position = position;
        self.bit_count = 0;
    }

    /// Whether every bit has been read.
    pub fn is_at_end(&self) -> bool {
        self.left() == 0 && self.bit_count == 0
    }

    /// The offset in the frame of the next whole byte.
    pub fn byte_offset(&self) -> usize {
        self.origin + self.position
    }

    /// The offset in the frame of the byte that holds the next bit.
    pub fn offset(&self) -> usize {
        self.byte_offset()
            .saturating_sub(self.bit_count.div_ceil(8))
    }
}

/// Why a frame cannot be read further.
pub struct Fault {
    pub cause: String,
    /// Whether the cause is a value that this frame does not have. Then only the field is omitted, not the frame.
    pub is_absence: bool,
    /// The members that were being read, innermost first, and the offset at which the innermost began.
    pub path: Vec<Arc<str>>,
    pub offset: Option<usize>,
    /// The object that was only partly read when the fault occurred.
    pub unfinished: Option<Item>,
}

/// The result of a step of the reading. The fault is boxed to keep the usual result small.
pub type Fallible<T> = Result<T, Box<Fault>>;

/// Makes a fault that rejects the whole frame.
pub fn fault(cause: impl Into<String>) -> Box<Fault> {
    Box::new(Fault {
        cause: cause.into(),
        is_absence: false,
        path: Vec::new(),
        offset: None,
        unfinished: None,
    })
}

/// Makes a fault that only omits a field.
pub fn absence(cause: impl Into<String>) -> Box<Fault> {
    let mut fault = fault(cause);
    fault.is_absence = true;
    fault
}

impl Fault {
    /// Converts the fault to the error that the user sees.
    pub fn into_error(self) -> DecodeError {
        const SHOWN: usize = 12;
        let innermost = self.path.iter().take(SHOWN).rev().join(".");
        DecodeError {
            field: if self.path.len() > SHOWN {
                format!("…{innermost}")
            } else {
                innermost
            },
            offset: self.offset.unwrap_or(0),
            cause: self.cause,
        }
    }
}

/// A switch between types that had no case for its value.
pub struct MissingCase<'a> {
    pub on: Item,
    /// The member that was left unread.
    pub member: Option<&'a str>,
}

/// Reads frames with a layout. It owns all the data that it creates, and items refer to that data by index.
pub struct Interpreter<'a> {
    pub model: &'a Model,
    /// The frame, followed by the bytes that expressions and processes have created.
    pub bytes: Vec<u8>,
    pub text: String,
    pub huge: Vec<BigInt>,
    pub lists: Vec<Vec<Item>>,
    /// Empty lists whose memory can be used again.
    spare_lists: Vec<Vec<Item>>,
    pub objects: Vec<Object>,
    pub slots: Vec<Slot>,
    pub streams: Vec<Stream>,
    /// The strings and byte arrays that were found to be equal to another.
    pub matches: Vec<Item>,
    /// The first switch between types that had no case, outside any repetition.
    pub missing_case: Option<MissingCase<'a>>,
    /// How many repetitions are being read.
    pub repetitions: usize,
    /// Set if the frame is to be changed.
    pub trace: Option<Box<Trace>>,
    steps: usize,
    depth: usize,
}

impl<'a> Interpreter<'a> {
    /// An interpreter that has no frame yet.
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            bytes: Vec::new(),
            text: String::new(),
            huge: Vec::new(),
            lists: Vec::new(),
            spare_lists: Vec::new(),
            objects: Vec::new(),
            slots: Vec::new(),
            streams: Vec::new(),
            matches: Vec::new(),
            missing_case: None,
            repetitions: 0,
            trace: None,
            steps: 0,
            depth: 0,
        }
    }

    /// Forgets the last frame and begins this one. The memory is used again.
    pub fn begin(&mut self, frame: &[u8]) {
        self.bytes.clear();
        self.bytes
            .extend_from_slice(&frame[..frame.len().min(MAX_BYTES)]);
        self.text.clear();
        self.huge.clear();
        self.lists
            .truncate(MAX_SPARE_LISTS - self.spare_lists.len());
        while let Some(mut list) = self.lists.pop() {
            list.clear();
            self.spare_lists.push(list);
        }
        self.objects.clear();
        self.slots.clear();
        self.streams.clear();
        self.streams.push(Stream {
            data: 0..self.bytes.len(),
            ..Stream::default()
        });
        self.matches.clear();
        self.missing_case = None;
        self.repetitions = 0;
        self.steps = 0;
        self.depth = 0;
    }

    /// The bytes of a string or a byte array.
    pub fn bytes_of(&self, item: Item) -> &[u8] {
        match item {
            Item::Text(part) => &self.text.as_bytes()[part.range()],
            Item::Bytes(part) => &self.bytes[part.range()],
            _ => &[],
        }
    }

    /// Makes a whole number a value of an enum.
    pub fn in_enum(&self, id: usize, item: Item) -> Item {
        let id = id as u32;
        match item {
            Item::Integer(value) => Item::Enum(id, value),
            Item::Bool(value) => Item::Enum(id, value.into()),
            Item::Huge(at) => {
                u64::try_from(&self.huge[at]).map_or(item, |value| Item::WideEnum(id, value))
            }
            _ => item,
        }
    }

    /// The name that an enum has for this value.
    pub fn enum_name(&self, item: Item) -> Option<&'a String> {
        match item {
            Item::Enum(id, value) => self.model.enums[id as usize].get(&value.into()),
            Item::WideEnum(id, value) => self.model.enums[id as usize].get(&value.into()),
            _ => None,
        }
    }

    /// Counts steps against the frame's limit.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Fallible<()> {
        self.steps += steps;
        if self.steps > MAX_STEPS {
            return Err(fault(format!(
                "it takes more than the limit of {MAX_STEPS} steps"
            )));
        }
        Ok(())
    }

    /// Counts the steps for processing `count` bytes.
    pub fn spend_on_bytes(&mut self, count: usize) -> Fallible<()> {
        self.spend(count / BYTES_PER_STEP)
    }

    /// Runs a step one level deeper, and enforces the limit on nesting.
    #[inline]
    pub fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        self.spend(1)?;
        if self.depth >= MAX_DEPTH {
            return Err(fault(format!(
                "it nests deeper than the limit of {MAX_DEPTH}, as a type or instance that holds itself does"
            )));
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// Stores bytes that an expression or a process has made.
    pub fn keep_bytes(&mut self, bytes: &[u8]) -> Fallible<Span> {
        self.make_room(bytes.len())?;
        self.bytes.extend_from_slice(bytes);
        Ok(Span::new(self.bytes.len() - bytes.len()..self.bytes.len()))
    }

    /// Stores a string.
    pub fn keep_text(&mut self, text: &str) -> Fallible<Item> {
        self.make_room(text.len())?;
        self.text += text;
        Ok(Item::Text(Span::new(
            self.text.len() - text.len()..self.text.len(),
        )))
    }

    /// Checks that `count` more bytes fit within the limit.
    pub fn make_room(&mut self, count: usize) -> Fallible<()> {
        if self.bytes.len() + self.text.len() + count > MAX_BYTES {
            return Err(fault(format!(
                "it makes more than the limit of {MAX_BYTES} bytes"
            )));
        }
        self.spend_on_bytes(count)
    }

    /// Stores a whole number of any size.
    pub fn keep_integer(&mut self, value: BigInt) -> Fallible<Item> {
        if let Ok(small) = i64::try_from(&value) {
            return Ok(Item::Integer(small));
        }
        self.spend(value.bits() as usize / 8)?;
        self.huge.push(value);
        Ok(Item::Huge(self.huge.len() - 1))
    }

    /// Stores an empty list.
    pub fn new_list(&mut self) -> Item {
        let items = self.spare_lists.pop().unwrap_or_default();
        self.keep_list(items)
    }

    /// Stores a list.
    pub fn keep_list(&mut self, items: Vec<Item>) -> Item {
        self.lists.push(items);
        Item::List(self.lists.len() - 1)
    }

    /// Whether the item is an object, or a list that contains an object.
    pub fn has_objects(&self, item: Item) -> bool {
        match item {
            Item::Object(_) => true,
            Item::List(list) => self.lists[list]
                .iter()
                .any(|item| matches!(item, Item::Object(_))),
            _ => false,
        }
    }

    /// Converts an item to a `Value` for output. Objects and streams become null.
    pub fn value(&mut self, item: Item) -> Fallible<Value> {
        Ok(match item {
            Item::Absent | Item::Null | Item::Object(_) | Item::Stream(_) => Value::Null,
            Item::Bool(value) => Value::Bool(value),
            Item::Integer(value) => Value::Integer(value.into()),
            Item::Float(value) => Value::Float(value),
            Item::Huge(at) => i128::try_from(&self.huge[at])
                .map_or_else(|_| Value::Huge(self.huge[at].to_string()), Value::Integer),
            Item::Enum(_, value) => self
                .enum_name(item)
                .cloned()
                .map_or(Value::Integer(value.into()), Value::Text),
            Item::WideEnum(_, value) => self
                .enum_name(item)
                .cloned()
                .map_or(Value::Integer(value.into()), Value::Text),
            Item::Text(part) => {
                self.spend_on_bytes(part.range().len())?;
                Value::Text(self.text[part.range()].to_owned())
            }
            Item::Bytes(part) => {
                self.spend_on_bytes(part.range().len())?;
                Value::Text(hex::to_string(&self.bytes[part.range()]))
            }
            Item::List(list) => {
                let count = self.lists[list].len();
                let element = |at: usize| self.nested(|run| run.value(run.lists[list][at]));
                Value::List((0..count).map(element).try_collect()?)
            }
        })
    }
}
