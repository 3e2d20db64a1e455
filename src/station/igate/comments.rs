//! The lines of an APRS-IS server that begin with `#`.

/// The most comments that are printed for one connection.
const MAX_SHOWN: usize = 20;
/// Servers name their software when they greet a client, and in each keep-alive.
const SOFTWARE: [&str; 2] = ["aprsc", "javAPRSSrvr"];

/// What a comment means.
#[derive(Debug, PartialEq)]
pub enum Comment {
    /// `logresp CALL verified, server NAME`, with the word for the verdict.
    Login(String),
    Greeting,
    /// Any other new text, such as the reason for a refusal.
    News,
    /// A keep-alive, or a text that has been shown before.
    Routine,
}

/// The comments that have been shown for one connection.
#[derive(Default)]
pub struct Comments {
    shown: Vec<String>,
}

impl Comments {
    /// Classifies a comment. `text` is what follows the `#`.
    pub fn take(&mut self, text: &str) -> Comment {
        let words: Vec<&str> = text
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .collect();
        if let ["logresp", _, verdict, ..] = words[..] {
            return Comment::Login(verdict.to_owned());
        }
        let is_repeated = self.shown.iter().any(|shown| shown == text);
        if is_keep_alive(&words) || is_repeated || self.shown.len() == MAX_SHOWN {
            return Comment::Routine;
        }
        self.shown.push(text.to_owned());
        if SOFTWARE.contains(&words[0]) {
            Comment::Greeting
        } else {
            Comment::News
        }
    }
}

/// A keep-alive is empty, or gives the software and the time: `aprsc 2.1.10 20 Dec 2026 10:00:00 GMT T2TEST`.
fn is_keep_alive(words: &[&str]) -> bool {
    match words {
        [] => true,
        [_software, _version, day, _month, _year, _time, zone, ..] => {
            ["GMT", "UTC"].contains(zone) && day.parse::<u8>().is_ok()
        }
        [only] => ["keepalive", "keep-alive"].contains(&only.to_lowercase().as_str()),
        _ => false,
    }
}
