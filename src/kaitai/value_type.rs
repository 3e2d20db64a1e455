//! The types that a value can have, as far as they are known before a frame is read.

use std::fmt;

use itertools::Itertools;

/// The index of a type among all those of a layout.
pub type TypeId = usize;

/// The type of an expression or a member, as far as it is known before a frame is read.
#[derive(Debug, Clone, PartialEq)]
pub enum ValueType {
    Integer,
    Float,
    Bool,
    Text,
    Bytes,
    Enum,
    Stream,
    /// An object of one of these types.
    Object(Vec<TypeId>),
    List(Box<Self>),
    Any,
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Integer => "a whole number",
            Self::Float => "a float",
            Self::Bool => "true or false",
            Self::Text => "a string",
            Self::Bytes => "bytes",
            Self::Enum => "an enum",
            Self::Stream => "a stream",
            Self::Object(_) => "an object",
            Self::List(_) => "a list",
            Self::Any => "anything",
        })
    }
}

impl ValueType {
    /// The common type of a value that may have either of two types.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Integer, Self::Float) | (Self::Float, Self::Integer) => Self::Float,
            (Self::Object(a), Self::Object(b)) => {
                Self::Object(a.into_iter().chain(b).sorted().dedup().collect())
            }
            (Self::List(a), Self::List(b)) => Self::List(Box::new(a.or(*b))),
            (a, b) if a == b => a,
            _ => Self::Any,
        }
    }

    /// Whether a value of this type can ever be equal to one of the other.
    pub fn compares_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, _) | (_, Self::Any) => true,
            (
                Self::Integer | Self::Float | Self::Enum,
                Self::Integer | Self::Float | Self::Enum,
            )
            | (Self::Bytes | Self::List(_), Self::Bytes | Self::List(_))
            | (Self::Object(_), Self::Object(_)) => true,
            _ => self == other,
        }
    }

    /// The type of the elements, if this type can be indexed.
    pub fn element(&self) -> Option<Self> {
        match self {
            Self::List(element) => Some((**element).clone()),
            Self::Bytes => Some(Self::Integer),
            Self::Any => Some(Self::Any),
            _ => None,
        }
    }
}
