//! Reads numbers, marks and names from the front of a text.

use std::ops::RangeInclusive;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a [u8],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    /// Runs `read`, and advances the cursor only if it succeeds.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let value = read(&mut ahead)?;
        *self = ahead;
        Some(value)
    }

    /// Consumes bytes while `belongs` is true for them.
    pub fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.at;
        while self.peek().is_some_and(&belongs) {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// Takes the next byte if it is one of these.
    pub fn take_one_of(&mut self, marks: &[u8]) -> Option<u8> {
        let mark = self.peek().filter(|byte| marks.contains(byte))?;
        self.at += 1;
        Some(mark)
    }

    /// Skips the separators between the words of a date.
    pub fn skip_separators(&mut self) {
        self.take_while(|byte| b" ,-/.".contains(&byte));
    }

    /// Reads a whole run of digits if its length is in `lengths`, which must not exceed 18.
    pub fn number(&mut self, lengths: RangeInclusive<usize>) -> Option<i64> {
        self.attempt(|cursor| {
            let digits = cursor.take_while(|byte| byte.is_ascii_digit());
            lengths.contains(&digits.len()).then(|| value_of(digits))
        })
    }

    pub fn small_number(&mut self) -> Option<i8> {
        self.number(1..=2).map(|number| number as i8)
    }

    /// Reads one of `names` or an abbreviation of it, and returns its position, counted from 1.
    pub fn name_among(&mut self, names: &[&str]) -> Option<i8> {
        self.attempt(|cursor| {
            let word = cursor.take_while(|byte| byte.is_ascii_alphabetic());
            let is_short_for = |name: &&str| {
                let start = name.as_bytes().get(..word.len());
                word.len() >= 3 && start.is_some_and(|start| start.eq_ignore_ascii_case(word))
            };
            Some(names.iter().position(is_short_for)? as i8 + 1)
        })
    }
}

/// The number that these ASCII digits spell.
pub fn value_of(digits: &[u8]) -> i64 {
    digits
        .iter()
        .fold(0, |value, digit| 10 * value + i64::from(digit - b'0'))
}
