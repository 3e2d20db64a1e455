//! Matches names against the user's wildcard patterns.

use wildmatch::WildMatch;

/// Patterns with a shell's `*` and `?`, in any letter case. Where there are none, everything matches.
#[derive(Clone, Default)]
pub struct Patterns(Vec<WildMatch>);

impl Patterns {
    /// Compiles the patterns as the user typed them.
    pub fn new<T: AsRef<str>>(patterns: impl IntoIterator<Item = T>) -> Self {
        let compile = |pattern: T| WildMatch::new_case_insensitive(pattern.as_ref());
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

    /// Whether any of them matches the whole name.
    pub fn matches(&self, name: &str) -> bool {
        self.is_empty() || self.0.iter().any(|pattern| pattern.matches(name))
    }
}
