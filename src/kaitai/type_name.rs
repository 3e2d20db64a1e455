//! The names in a `type` key, and the built-in number types.

use super::model::{Endian, Number};
use crate::util::yaml::Node;

/// The widest bit field: a whole frame.
const MAX_BITS: usize = 8 * crate::ax25::MAX_FRAME;

/// The settings that a type inherits from its enclosing types unless it overrides them.
#[derive(Clone, Default)]
pub struct Defaults {
    pub endian: Option<Endian>,
    pub are_bits_little_endian: bool,
    pub encoding: Option<String>,
}

/// Parses the name of a built-in number type, such as `u2`, `f4le` or `b12`. Returns `None` for other names.
pub fn primitive(name: &str, defaults: &Defaults) -> Option<Result<Number, String>> {
    let (stem, given) = match (name.strip_suffix("be"), name.strip_suffix("le")) {
        (Some(stem), _) => (stem, Some(true)),
        (_, Some(stem)) => (stem, Some(false)),
        _ => (name, None),
    };
    let (letter, digits) = stem.split_at_checked(1)?;
    let size: usize = digits.parse().ok()?;
    let endian = match given {
        _ if size == 1 => Some(Endian::Big),
        Some(true) => Some(Endian::Big),
        Some(false) => Some(Endian::Little),
        None => defaults.endian,
    };
    let endian = endian.ok_or_else(|| {
        format!(
            "`{name}` needs an endianness: put `endian` in `meta`, or write {name}le or {name}be"
        )
    });
    Some(match (letter, size) {
        ("b", 1..=MAX_BITS) => Ok(Number::Bits {
            count: size,
            is_big_endian: given.unwrap_or(!defaults.are_bits_little_endian),
        }),
        ("b", _) => Err(format!("a bit field has 1 to {MAX_BITS} bits")),
        ("u" | "s", 1 | 2 | 4 | 8) => endian.map(|endian| Number::Integer {
            bytes: size,
            is_signed: letter == "s",
            endian,
        }),
        ("f", 4 | 8) => endian.map(|endian| Number::Float {
            bytes: size,
            endian,
        }),
        _ => return None,
    })
}

/// The type names in a `type` key, without arguments: a single name, or one for each case of a switch.
pub fn type_names(node: &Node) -> Vec<&str> {
    let cases = node.get("cases").and_then(Node::map).unwrap_or_default();
    let written = cases
        .iter()
        .filter_map(|(_, name)| name.scalar())
        .chain(node.scalar());
    written
        .filter_map(|call| call.split('(').next())
        .map(str::trim)
        .collect()
}

/// Like `primitive`, for when only the kind and the size of the number matter.
pub fn primitive_of_any_endian(name: &str) -> Option<Result<Number, String>> {
    primitive(
        name,
        &Defaults {
            endian: Some(Endian::Big),
            ..Defaults::default()
        },
    )
}
