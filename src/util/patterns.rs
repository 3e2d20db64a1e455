//! Matches names against the user's wildcard patterns.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use wildmatch::WildMatch;

use super::parallel::raise;

struct Pattern {
    text: String,
    matcher: WildMatch,
    has_matched: AtomicBool,
}

/// Patterns with a shell's `*` and `?`, in any letter case. Where there are none, everything matches.
#[derive(Clone, Default)]
pub struct Patterns(Arc<[Pattern]>);

impl Patterns {
    /// Compiles the patterns as the user typed them.
    pub fn new<T: AsRef<str>>(patterns: impl IntoIterator<Item = T>) -> Self {
        let compile = |text: T| Pattern {
            text: text.as_ref().to_owned(),
            matcher: WildMatch::new_case_insensitive(text.as_ref()),
            has_matched: AtomicBool::new(false),
        };
        Self(patterns.into_iter().map(compile).collect())
    }

    /// Compiles patterns for call signs. A final `-0` is removed, because it means the same as no SSID.
    pub fn of_calls(patterns: &[String]) -> Self {
        Self::new(patterns.iter().map(|call| call.trim_end_matches("-0")))
    }

    /// Whether there are no patterns, so that everything matches.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any of them holds a letter.
    pub fn have_letters(&self) -> bool {
        self.0
            .iter()
            .any(|pattern| pattern.text.contains(char::is_alphabetic))
    }

    /// Whether any of them matches the whole name.
    pub fn matches(&self, name: &str) -> bool {
        let mut is_match = self.is_empty();
        for pattern in self
            .0
            .iter()
            .filter(|pattern| pattern.matcher.matches(name))
        {
            raise(&pattern.has_matched);
            is_match = true;
        }
        is_match
    }

    /// The patterns that have matched no name so far, here or in a clone. They may be misspelt.
    pub fn unused(&self) -> Vec<&str> {
        let unused = self
            .0
            .iter()
            .filter(|pattern| !pattern.has_matched.load(Relaxed));
        unused.map(|pattern| pattern.text.as_str()).collect()
    }
}
