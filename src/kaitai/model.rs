//! A compiled layout: types whose names are resolved and whose expressions are checked.

use std::collections::HashMap;
use std::sync::Arc;

use num_bigint::BigInt;

use super::process::Process;
use super::syntax::{Operator, Prefix};
use super::text::Encoding;
pub use super::value_type::{TypeId, ValueType};

/// A member's name as a number, the same in every type.
pub type Symbol = u32;

/// All of a layout's types and enums.
pub struct Model {
    pub types: Vec<Type>,
    /// The names of each enum's values.
    pub enums: Vec<HashMap<i128, String>>,
    pub symbols: HashMap<String, Symbol>,
    pub constants: Vec<Constant>,
}

/// A string or a byte array that the layout compares a field with.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Constant {
    /// The field's name, or its dotted path if the expression gives one.
    pub field: String,
    pub bytes: Vec<u8>,
}

/// A type that a layout declares.
pub struct Type {
    /// Whether it is a file's top-level type, and so the `_root` of everything in it.
    pub is_root: bool,
    /// Its parameters, then its sequence, then its instances. An object has a slot for each.
    pub members: Vec<Member>,
    pub sequence: std::ops::Range<usize>,
    /// Each member's symbol and slot, in the order of the symbols.
    pub slots: Vec<(Symbol, usize)>,
    pub endian: Option<EndianSwitch>,
}

/// A byte order that depends on the frame. Each case says whether it is big-endian.
pub struct EndianSwitch {
    pub on: Expr,
    pub cases: Vec<(Expr, bool)>,
    pub default: Option<bool>,
}

/// The byte order of a number.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Endian {
    Big,
    Little,
    /// Chosen by the `EndianSwitch` of its object, or of an object that holds it.
    Calculated,
}

impl Type {
    /// The slot of the member with this name.
    pub fn slot(&self, symbol: Symbol) -> Option<usize> {
        let place = self
            .slots
            .binary_search_by_key(&symbol, |&(symbol, _)| symbol)
            .ok()?;
        let (_, slot) = self.slots[place];
        Some(slot)
    }
}

/// A parameter, an attribute of the sequence or an instance.
pub struct Member {
    pub name: Arc<str>,
    pub doc: String,
    pub kind: ValueType,
    pub condition: Option<Expr>,
    pub source: MemberSource,
    /// Set if it is one plain integer that is always read, as most members are.
    pub plain: Option<PlainInteger>,
}

/// An integer that always fits an `i64`, with a fixed byte order.
#[derive(Clone, Copy)]
pub struct PlainInteger {
    pub bytes: usize,
    is_signed: bool,
    is_big_endian: bool,
}

impl PlainInteger {
    /// The value of its bytes.
    #[inline]
    pub fn value(self, bytes: &[u8]) -> i64 {
        let little = match *bytes {
            [a] => u32::from(a),
            [a, b] => u32::from(u16::from_le_bytes([a, b])),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
            _ => 0,
        };
        let unused = 32 - 8 * self.bytes;
        let at_top = if self.is_big_endian {
            little.swap_bytes()
        } else {
            little << unused
        };
        if self.is_signed {
            i64::from(at_top as i32 >> unused)
        } else {
            i64::from(at_top >> unused)
        }
    }
}

/// Where a member's value comes from.
pub enum MemberSource {
    Parameter,
    Value(Expr),
    Read(Box<ReadRule>),
}

/// How a member is read from a stream.
pub struct ReadRule {
    /// An instance's `io` and `pos`.
    pub stream: Option<Expr>,
    pub position: Option<Expr>,
    pub repeat: Repeat,
    pub data: Data,
    pub extent: Option<Extent>,
    pub checks: Vec<Check>,
}

/// A condition that each item must meet, from `valid` or `contents`.
pub struct Check {
    /// The condition, in which `_` is the item.
    pub condition: Expr,
    /// What the item should be, in words.
    pub wanted: String,
}

/// How often a member is read.
pub enum Repeat {
    Once,
    Times(Expr),
    Until(Expr),
    ToEnd,
}

/// Which bytes hold an item that is not read straight from the stream.
pub struct Extent {
    pub size: Size,
    pub terminator: Option<Terminator>,
    pub padding: Option<u8>,
    pub process: Option<(Process, Vec<Expr>)>,
}

/// How many bytes an item takes.
pub enum Size {
    Given(Expr),
    ToEnd,
    ToTerminator,
}

/// The byte that ends an item, with Kaitai's `include`, `consume` and `eos-error`.
#[derive(Clone, Copy)]
pub struct Terminator {
    pub byte: u8,
    /// How many such bytes there are. UTF-16 ends with two.
    pub width: usize,
    pub is_included: bool,
    pub is_consumed: bool,
    pub is_needed: bool,
}

/// What an item is read as.
pub enum Data {
    /// A number, and the enum that names its values.
    Number(Number, Option<usize>),
    Bytes,
    Text(Encoding),
    Object {
        id: TypeId,
        arguments: Vec<Expr>,
        parent: Option<Expr>,
    },
    Switch {
        on: Expr,
        cases: Vec<(Expr, Self)>,
        default: Option<Box<Self>>,
    },
}

/// How a number is stored.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    Integer {
        bytes: usize,
        is_signed: bool,
        endian: Endian,
    },
    Float {
        bytes: usize,
        endian: Endian,
    },
    Bits {
        count: usize,
        is_big_endian: bool,
    },
}

impl ReadRule {
    /// The type of its items, if they are only integers, with no enum and no check. Those can be read much faster.
    pub fn plain_items(&self) -> Option<PlainInteger> {
        match self.data {
            Data::Number(
                Number::Integer {
                    bytes: bytes @ ..=4,
                    is_signed,
                    endian,
                },
                None,
            ) if self.checks.is_empty() && endian != Endian::Calculated => Some(PlainInteger {
                bytes,
                is_signed,
                is_big_endian: endian == Endian::Big,
            }),
            _ => None,
        }
    }
}

impl Data {
    /// Whether it is a bit field, or a switch whose cases are all bit fields.
    pub fn is_bits(&self) -> bool {
        match self {
            Self::Number(Number::Bits { .. }, _) => true,
            Self::Switch { cases, .. } => {
                !cases.is_empty() && cases.iter().all(|(_, data)| data.is_bits())
            }
            _ => false,
        }
    }
}

/// An expression whose names are resolved.
pub enum Expr {
    Integer(i64),
    Huge(BigInt),
    Float(f64),
    Bool(bool),
    Text(String),
    Bytes(Vec<u8>),
    List(Vec<Self>),
    /// A number as a value of this enum.
    Enum(usize, Box<Self>),
    /// Whether `_` is a value that its enum has a name for.
    IsInEnum,
    /// The object that the expression belongs to.
    This,
    /// A member of that object, by its slot.
    Own(usize),
    /// `_` and `_index`.
    Item,
    Index,
    /// A member if the value is an object, and otherwise a method.
    Dot(Box<Dot>),
    Element(Box<[Self; 2]>),
    Prefix(Prefix, Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    Ternary(Box<[Self; 3]>),
}

/// `of.name(arguments)`, with the member and the method that the name could be.
pub struct Dot {
    pub of: Expr,
    pub name: String,
    pub symbol: Option<Symbol>,
    pub method: Option<Method>,
    pub arguments: Vec<Expr>,
}

/// A built-in method or property.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    ToInteger,
    ToText,
    Length,
    Reverse,
    Substring,
    First,
    Last,
    Min,
    Max,
    Position,
    IsAtEnd,
    Io,
    Parent,
    Root,
}
