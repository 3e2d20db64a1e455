//! Reads the small values of a layout from their YAML nodes: keys, expressions, numbers and bytes.

use super::parser;
use super::syntax::{Prefix, Syntax};
use crate::util::text::is_listed;
use crate::util::yaml::{self, Node};

/// Rejects keys that are not listed in `known`. Keys that begin with `-` are for other tools, and are allowed.
pub fn check_keys(node: &Node, what: &str, known: &str) -> Result<(), yaml::Error> {
    for (key, _) in node.entries(what)? {
        let name = key.text("a key")?;
        if !name.starts_with('-') && !is_listed(name, known) {
            return Err(key.error(format!("the key `{name}` is not supported in {what}")));
        }
    }
    Ok(())
}

/// Parses a YAML value as an expression, allowing for YAML's octal numbers and spellings of true and false.
pub fn parse(node: &Node) -> Result<Syntax, yaml::Error> {
    if let Some(items) = node.list() {
        return items
            .iter()
            .map(parse)
            .collect::<Result<_, _>>()
            .map(Syntax::List);
    }
    let written = node.text("an expression")?;
    let text = match node.plain().map(|plain| (plain, plain.as_bytes())) {
        Some((plain, [b'0', digits @ ..]))
            if !digits.is_empty() && digits.iter().all(|digit| (b'0'..=b'7').contains(digit)) =>
        {
            format!("0o{plain}")
        }
        Some((plain @ ("True" | "TRUE" | "False" | "FALSE"), _)) => plain.to_lowercase(),
        _ => written.to_owned(),
    };
    parser::expression(&text)
        .map_err(|cause| node.error(format!("in `{:.60}`, {cause}", written.trim())))
}

/// Parses a scalar as a whole number, in any of Kaitai's notations.
pub fn integer(node: &Node) -> Result<i128, yaml::Error> {
    let value = match parse(node)? {
        Syntax::Integer(value) => u64::try_from(value).ok().map(i128::from),
        Syntax::Prefix(Prefix::Negate, inner) => match *inner {
            Syntax::Integer(value) => i64::try_from(-value).ok().map(i128::from),
            _ => None,
        },
        _ => None,
    };
    value.ok_or_else(|| node.error("this should be a whole number that fits 64 bits"))
}

/// Parses a number from 0 to 255.
pub fn byte(node: &Node) -> Result<u8, yaml::Error> {
    u8::try_from(integer(node)?).map_err(|_| node.error("this should be a byte, from 0 to 255"))
}

/// Converts `contents` to bytes. It is a string, or a list of bytes and strings.
pub fn contents(node: &Node) -> Result<Vec<u8>, yaml::Error> {
    let mut bytes = Vec::new();
    for item in node.list().unwrap_or(std::slice::from_ref(node)) {
        // Kaitai takes a decimal or hex number in a list as a byte, even if it is in quotes.
        let is_number = item.plain().is_some() && integer(item).is_ok()
            || item.scalar().is_some_and(spells_a_number);
        if node.list().is_some() && is_number {
            bytes.push(byte(item)?);
        } else {
            bytes.extend(item.text("`contents`")?.bytes());
        }
    }
    Ok(bytes)
}

fn spells_a_number(text: &str) -> bool {
    let (digits, radix) = text
        .strip_prefix("0x")
        .map_or((text, 10), |digits| (digits, 16));
    !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))
}

/// Parses `be` or `le`.
pub fn is_big_endian(node: &Node) -> Result<bool, yaml::Error> {
    match node.scalar() {
        Some("be") => Ok(true),
        Some("le") => Ok(false),
        Some(other) => Err(node.error(format!("an endianness is `be` or `le`, not `{other}`"))),
        None => Err(node.error("this endianness should be `be` or `le`")),
    }
}
