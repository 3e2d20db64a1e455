//! The built-in methods of numbers, strings, lists, streams and objects.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::model::{Method, ValueType};
use super::run::{Fallible, Interpreter, Item, fault};
use super::text::Encoding;

impl Method {
    /// Looks up a method by its name and its number of arguments.
    pub fn named(name: &str, arguments: usize) -> Option<Self> {
        Some(match (name, arguments) {
            ("to_i", 0 | 1) => Self::ToInteger,
            ("to_s", 0 | 1) => Self::ToText,
            ("length" | "size", 0) => Self::Length,
            ("reverse", 0) => Self::Reverse,
            ("substring", 2) => Self::Substring,
            ("first", 0) => Self::First,
            ("last", 0) => Self::Last,
            ("min", 0) => Self::Min,
            ("max", 0) => Self::Max,
            ("pos", 0) => Self::Position,
            ("eof", 0) => Self::IsAtEnd,
            ("_io", 0) => Self::Io,
            ("_parent", 0) => Self::Parent,
            ("_root", 0) => Self::Root,
            _ => return None,
        })
    }

    /// The method's result type, or `None` if the type `of` has no such method.
    pub fn kind(self, of: &ValueType) -> Option<ValueType> {
        use ValueType::{Any, Bool, Bytes, Enum, Float, Integer, List, Stream, Text};
        match (self, of) {
            (Self::ToInteger, Integer | Float | Bool | Text | Enum | Any)
            | (Self::Length, Text | Bytes | List(_) | Stream | Any)
            | (Self::Position, Stream | Any) => Some(Integer),
            (Self::ToText, Integer | Bytes | Any)
            | (Self::Reverse | Self::Substring, Text | Any) => Some(Text),
            (Self::First | Self::Last | Self::Min | Self::Max, _) => of.element(),
            (Self::IsAtEnd, Stream | Any) => Some(Bool),
            (Self::Io, Any) => Some(Stream),
            (Self::Parent | Self::Root, Any) => Some(Any),
            _ => None,
        }
    }
}

impl Interpreter<'_> {
    /// Calls a method on `of`. Returns `None` if that value has no such method.
    pub fn call(&mut self, method: Method, of: Item, arguments: &[Item]) -> Fallible<Option<Item>> {
        if let Item::Text(part) = of {
            self.spend_on_bytes(part.range().len())?;
        }
        let count = |count: usize| Item::Integer(count as i64);
        Ok(Some(match (method, of, arguments) {
            (Method::Io, Item::Object(object), _) => Item::Stream(self.objects[object].stream),
            (Method::Parent, Item::Object(object), _) => self.objects[object].parent,
            (Method::Root, Item::Object(object), _) => Item::Object(self.objects[object].root),
            (Method::Position, Item::Stream(stream), _) => count(self.streams[stream].position),
            (Method::IsAtEnd, Item::Stream(stream), _) => {
                Item::Bool(self.streams[stream].is_at_end())
            }
            (Method::Length, Item::Stream(stream), _) => count(self.streams[stream].data.len()),
            (Method::Length, Item::Text(part), _) => count(self.text[part.range()].chars().count()),
            (Method::Length, Item::Bytes(part), _) => count(part.range().len()),
            (Method::Length, Item::List(list), _) => count(self.lists[list].len()),
            (Method::ToInteger, Item::Integer(value) | Item::Enum(_, value), _) => {
                Item::Integer(value)
            }
            (Method::ToInteger, Item::WideEnum(_, value), _) => self.keep_integer(value.into())?,
            (Method::ToInteger, Item::Huge(_), _) => of,
            (Method::ToInteger, Item::Bool(value), _) => Item::Integer(value.into()),
            (Method::ToInteger, Item::Float(value), _) => {
                self.parse_integer(&format!("{:.0}", value.trunc()), 10)?
            }
            (Method::ToInteger, Item::Text(part), [] | [Item::Integer(2..=36)]) => {
                let radix = if let [Item::Integer(radix)] = arguments {
                    *radix as u32
                } else {
                    10
                };
                let text = self.text[part.range()].to_owned();
                self.parse_integer(&text, radix)?
            }
            (Method::ToText, Item::Integer(_) | Item::Huge(_), _) => {
                let digits = self.value(of)?.to_string();
                self.keep_text(&digits)?
            }
            (Method::ToText, Item::Bytes(part), [Item::Text(name)]) => {
                let encoding = Encoding::named(&self.text[name.range()]).map_err(fault)?;
                self.decode_text(part, encoding)?
            }
            (Method::Reverse, Item::Text(part), _) => {
                let reversed: String = self.text[part.range()].chars().rev().collect();
                self.keep_text(&reversed)?
            }
            (Method::Substring, Item::Text(part), &[Item::Integer(from), Item::Integer(to)]) => {
                let piece = substring(&self.text[part.range()], from, to);
                self.keep_text(&piece)?
            }
            (Method::First, Item::List(_) | Item::Bytes(_), _) => self.element(of, 0)?,
            (Method::Last, Item::List(_) | Item::Bytes(_), _) => self.element(of, -1)?,
            (Method::Min, Item::List(_) | Item::Bytes(_), _) => self.extreme(of, Ordering::Less)?,
            (Method::Max, Item::List(_) | Item::Bytes(_), _) => {
                self.extreme(of, Ordering::Greater)?
            }
            (Method::ToInteger | Method::Length | Method::Substring, Item::Null, _) => {
                return Err(fault("it uses an instance whose condition is false"));
            }
            _ => return Ok(None),
        }))
    }

    /// Parses an integer as Python does: spaces around it, a sign, a radix prefix and `_` between digits are allowed.
    fn parse_integer(&mut self, text: &str, radix: u32) -> Fallible<Item> {
        if let Ok(value) = i64::from_str_radix(text, radix) {
            return Ok(Item::Integer(value));
        }
        self.spend(text.len())?;
        let trimmed = text.trim().to_ascii_lowercase();
        let mut digits = trimmed.strip_prefix(['+', '-']).unwrap_or(&trimmed);
        for (prefix, own_radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
            if radix == own_radix {
                digits = digits.strip_prefix(prefix).unwrap_or(digits);
            }
        }
        let is_group =
            |group: &str| !group.is_empty() && group.chars().all(|digit| digit.is_digit(radix));
        let value = digits
            .split('_')
            .all(is_group)
            .then(|| BigInt::parse_bytes(digits.as_bytes(), radix));
        let value = value
            .flatten()
            .ok_or_else(|| fault(format!("{:?} is not a whole number", format!("{text:.40}"))))?;
        self.keep_integer(if trimmed.starts_with('-') {
            -value
        } else {
            value
        })
    }

    fn extreme(&mut self, list: Item, wanted: Ordering) -> Fallible<Item> {
        let mut best = self
            .element(list, 0)
            .map_err(|_| fault("an empty list has no minimum or maximum"))?;
        let mut index = 1;
        while let Ok(item) = self.element(list, index) {
            self.spend(1)?;
            if self.compare(item, best)? == Some(wanted) {
                best = item;
            }
            index += 1;
        }
        Ok(best)
    }
}

/// Slices text by characters. A negative index counts from the end, and one out of range is clamped.
fn substring(text: &str, from: i64, to: i64) -> String {
    let length = text.chars().count() as i64;
    let [from, to] = [from, to]
        .map(|place| if place < 0 { place + length } else { place }.clamp(0, length) as usize);
    text.chars().take(to).skip(from).collect()
}
