//! Names that the user gives with wildcards.

use wildmatch::WildMatch;

/// Patterns with a shell's `*` and `?`, in any letter case. Where there are none, everything matches.
#[derive(Clone, Default)]
pub struct Patterns(Vec<WildMatch>);

impl Patterns {
    /// Of patterns as the user typed them.
    pub fn new<T: AsRef<str>>(patterns: impl IntoIterator<Item = T>) -> Self {
        Self(
            patterns
                .into_iter()
                .map(|pattern| WildMatch::new_case_insensitive(pattern.as_ref()))
                .collect(),
        )
    }

    /// `-0` is the same station as no SSID.
    pub fn of_calls(patterns: &[String]) -> Self {
        Self::new(
            patterns
                .iter()
                .map(|pattern| pattern.trim_end_matches("-0")),
        )
    }

    /// Whether there are none, so that everything matches.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any of them matches the whole name.
    pub fn matches(&self, name: &str) -> bool {
        self.is_empty() || self.0.iter().any(|pattern| pattern.matches(name))
    }
}
