//! The value of a field.

use std::fmt;

use itertools::Itertools;

/// The value of a field. Raw bytes are text, in hex, and an enum is its name if it has one.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub enum Value {
    /// An instance whose condition is false.
    #[default]
    Null,
    /// A single bit, or a comparison.
    Bool(bool),
    /// A whole number.
    Integer(i128),
    /// The decimal digits of a whole number that is too large for `Integer`.
    Huge(String),
    /// A number with a fraction.
    Float(f64),
    /// A string.
    Text(String),
    /// A repeated field.
    List(Vec<Value>),
}

impl Value {
    /// A number's value, or a boolean's as 0 or 1.
    pub fn to_f64(&self) -> Option<f64> {
        match *self {
            Self::Bool(value) => Some(value.into()),
            Self::Integer(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Huge(text) | Self::Text(text) => f.write_str(text),
            Self::List(items) => write!(f, "[{}]", items.iter().format(" ")),
        }
    }
}
