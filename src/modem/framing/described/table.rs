//! Reads checked values from a TOML table, and says on which line one is wrong.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::util::hex;
use crate::util::text::is_listed;

const MAX_LIST: usize = 8;

/// Why a description of a framing cannot be used.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct DescriptionError {
    pub(crate) line: usize,
    pub(crate) cause: String,
}

pub type Result<T> = std::result::Result<T, DescriptionError>;

fn error_at(text: &str, place: usize, cause: impl Display) -> DescriptionError {
    DescriptionError {
        line: 1 + text
            .bytes()
            .take(place)
            .filter(|&byte| byte == b'\n')
            .count(),
        cause: cause.to_string(),
    }
}

/// One table of the file.
pub struct Table<'a> {
    text: &'a str,
    entries: &'a DeTable<'a>,
    span: Range<usize>,
}

/// The entries of a text.
pub fn parse(text: &str) -> Result<DeTable<'_>> {
    DeTable::parse(text)
        .map(Spanned::into_inner)
        .map_err(|error| {
            let cause = format!(
                "this is not valid TOML: {}",
                error.message().trim().replace('\n', ": ")
            );
            error_at(text, error.span().map_or(0, |span| span.start), cause)
        })
}

impl<'a> Table<'a> {
    /// The top level of a text, whose entries `parse` has given.
    pub fn root(text: &'a str, entries: &'a DeTable<'a>) -> Self {
        Self {
            text,
            entries,
            span: 0..0,
        }
    }

    pub fn key_count(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, key: &str) -> Option<&'a Spanned<DeValue<'a>>> {
        self.entries.get(key)
    }

    /// An error on the key's line, or on the table's if it has no such key.
    pub fn error(&self, key: &str, cause: impl Display) -> DescriptionError {
        error_at(
            self.text,
            self.get(key)
                .map_or(self.span.start, |value| value.span().start),
            cause,
        )
    }

    pub fn check_keys(&self, known: &str) -> Result<()> {
        let mut keys = self.entries.keys().map(|key| &key.get_ref()[..]);
        match keys.find(|key| !is_listed(key, known)) {
            Some(key) => Err(self.error(
                key,
                format!(
                    "there is no key `{key}` here; the keys are {}",
                    known.replace(' ', ", ")
                ),
            )),
            None => Ok(()),
        }
    }

    /// The key's value if it has one, as `parse` makes it. `allowed` says what that takes.
    pub fn value<T>(
        &self,
        key: &str,
        allowed: impl Display,
        parse: impl Fn(&'a DeValue<'a>) -> Option<T>,
    ) -> Result<Option<T>> {
        let checked = |value: &'a Spanned<DeValue>| {
            parse(value.get_ref())
                .ok_or_else(|| self.error(key, format!("`{key}` must be {allowed}")))
        };
        self.get(key).map(checked).transpose()
    }

    pub fn needed<T>(&self, key: &str, example: &str, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| self.error(key, format!("`{key}` is missing; write it as {example}")))
    }

    pub fn number(&self, key: &str, range: RangeInclusive<usize>) -> Result<Option<usize>> {
        let allowed = format!("a whole number from {} to {}", range.start(), range.end());
        self.value(key, allowed, |value| number_in(value, &range))
    }

    /// One number, or a list of them.
    pub fn numbers(&self, key: &str, range: RangeInclusive<usize>) -> Result<Option<Vec<usize>>> {
        let allowed = format!(
            "a whole number from {} to {}, or a list of up to {MAX_LIST}",
            range.start(),
            range.end()
        );
        self.value(key, allowed, |value| match value.as_array() {
            Some(list) if !(1..=MAX_LIST).contains(&list.len()) => None,
            Some(list) => list
                .iter()
                .map(|item| number_in(item.get_ref(), &range))
                .collect(),
            None => Some(vec![number_in(value, &range)?]),
        })
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>> {
        self.value(key, "true or false", DeValue::as_bool)
    }

    pub fn word(&self, key: &str) -> Result<Option<String>> {
        let is_plain =
            |word: &&str| (1..=64).contains(&word.len()) && !word.contains(char::is_control);
        self.value(key, "a text of 1 to 64 letters", |value| {
            value.as_str().filter(is_plain).map(str::to_owned)
        })
    }

    pub fn choice<T: Clone>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let allowed = choices
            .iter()
            .map(|(name, _)| format!("\"{name}\""))
            .join(", ");
        self.value(key, format!("one of {allowed}"), |value| {
            let chosen = choices.iter().find(|(name, _)| {
                value
                    .as_str()
                    .is_some_and(|word| word.eq_ignore_ascii_case(name))
            });
            chosen.map(|(_, choice)| choice.clone())
        })
    }

    pub fn hex(&self, key: &str, counts: RangeInclusive<usize>) -> Result<Option<Vec<u8>>> {
        let allowed = format!(
            "{} bytes of hex in quotes, as \"aa\"",
            [counts.start(), counts.end()].iter().dedup().join(" to ")
        );
        self.value(key, allowed, |value| {
            let digits = value
                .as_str()?
                .to_lowercase()
                .replace("0x", "")
                .replace([' ', '_', ':', ','], "");
            hex::read(digits.as_bytes()).filter(|bytes| counts.contains(&bytes.len()))
        })
    }

    pub fn table(&self, key: &str, known: &str) -> Result<Option<Self>> {
        let Some(entries) = self.value(
            key,
            format!("a table, which begins with [{key}]"),
            DeValue::as_table,
        )?
        else {
            return Ok(None);
        };
        let span = self.get(key).map_or(0..0, Spanned::span);
        let table = Self {
            text: self.text,
            entries,
            span,
        };
        table.check_keys(known)?;
        Ok(Some(table))
    }
}

/// The value, if it is a whole number in this range.
pub fn number_in(value: &DeValue, range: &RangeInclusive<usize>) -> Option<usize> {
    let integer = value.as_integer()?;
    usize::from_str_radix(integer.as_str(), integer.radix())
        .ok()
        .filter(|number| range.contains(number))
}
