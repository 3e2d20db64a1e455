//! The syntax tree of Kaitai's expression language.

use num_bigint::BigInt;

/// The binary operators.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    /// Rounds down, unless either side is a float.
    Divide,
    /// Float division. `Divide` compiles to this if an operand's type is float, even if its value is whole.
    FloatDivide,
    Remainder,
}

/// The precedence of `not`, and that of the comparisons just above it.
pub const NOT: u8 = 3;
pub const COMPARISON: u8 = 4;

/// Each operator's spelling and precedence. A prefix of another spelling comes after it, as `<` after `<=`.
pub const OPERATORS: [(&str, Operator, u8); 18] = [
    ("or", Operator::Or, 1),
    ("and", Operator::And, 2),
    ("<<", Operator::ShiftLeft, 8),
    (">>", Operator::ShiftRight, 8),
    ("==", Operator::Equal, COMPARISON),
    ("!=", Operator::NotEqual, COMPARISON),
    ("<=", Operator::LessOrEqual, COMPARISON),
    (">=", Operator::GreaterOrEqual, COMPARISON),
    ("<", Operator::Less, COMPARISON),
    (">", Operator::Greater, COMPARISON),
    ("|", Operator::BitOr, 5),
    ("^", Operator::BitXor, 6),
    ("&", Operator::BitAnd, 7),
    ("+", Operator::Add, 9),
    ("-", Operator::Subtract, 9),
    ("*", Operator::Multiply, 10),
    ("/", Operator::Divide, 10),
    ("%", Operator::Remainder, 10),
];

/// The unary operators: `-`, `~` and `not`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Prefix {
    Negate,
    Invert,
    Not,
}

/// An expression as it is written, with its names unresolved.
#[derive(Debug, Clone, PartialEq)]
pub enum Syntax {
    Integer(BigInt),
    Float(f64),
    Text(String),
    List(Vec<Self>),
    /// A name, or an enum's value with the scopes before it.
    Name(Vec<String>),
    /// A member access or a method call, with its arguments.
    Dot(Box<Self>, String, Vec<Self>),
    Cast(Box<Self>, String),
    /// An f-string: its pieces of text and its expressions, in order.
    Format(Vec<Self>),
    /// `bitsizeof<type>`.
    BitSize(String),
    /// `sizeof<type>`.
    Size(String),
    Index(Box<[Self; 2]>),
    Prefix(Prefix, Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    Ternary(Box<[Self; 3]>),
}

impl Syntax {
    /// The bytes of a literal string or byte array.
    pub fn literal_bytes(&self) -> Option<Vec<u8>> {
        let byte = |item: &Self| match item {
            Self::Integer(value) => u8::try_from(value).ok(),
            _ => None,
        };
        match self {
            Self::Text(text) => Some(text.as_bytes().to_vec()),
            Self::List(items) => items.iter().map(byte).collect(),
            _ => None,
        }
    }

    /// The names of a chain of members, joined by dots. It is empty for other expressions.
    pub fn path(&self) -> String {
        match self {
            Self::Name(names) => names.join("::"),
            Self::Dot(of, name, _) => format!("{}.{name}", of.path()),
            Self::Cast(of, _) => of.path(),
            _ => String::new(),
        }
    }
}
