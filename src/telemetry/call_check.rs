//! A layout's own check of the call sign, which is the only evidence that a frame belongs to it.

use memchr::memmem::Finder;

use crate::ax25::Call;
use crate::kaitai::{Constant, Layout, LayoutReader, Value};

/// Addresses that many stations use, and that so say nothing about the sender.
const COMMON_ADDRESSES: &str = "CQ QST ALL ID APRS APRSAT ARISS BEACON NOCALL N0CALL N0CAL MYCALL UNPROTO TLM \
    TELEM TEST SPACE EARTH GROUND GND GS SAT RELAY WIDE WIDE1 WIDE2";
const MIN_LETTERS: usize = 3;
const MAX_CALL_LETTERS: usize = 6;

/// A constant in a layout that may be a call sign.
struct CallConstant {
    /// The constant as the layout compares it, and as it would be in a frame: plain, or shifted as in AX.25.
    constant: Vec<u8>,
    finders: [Finder<'static>; 2],
    /// Its words that are not common addresses, in capitals.
    words: Vec<String>,
    /// Whether its field's name or its own shape shows that it is a call sign.
    is_call: bool,
}

impl CallConstant {
    fn of(constant: &Constant) -> Option<Self> {
        let plain = &constant.bytes;
        let is_shifted = plain.iter().any(|byte| !byte.is_ascii());
        let letters: Vec<u8> = plain
            .iter()
            .map(|byte| byte >> u8::from(is_shifted))
            .collect();
        let text = String::from_utf8_lossy(&letters);
        let words: Vec<&str> = text
            .split(|letter: char| !letter.is_ascii_alphanumeric())
            .filter(|word| word.len() >= MIN_LETTERS && !is_common(word))
            .collect();
        let field = constant.field.to_lowercase();
        let is_in_call_field = ["call", "calsgn"].iter().any(|word| field.contains(word));
        let shifted: Vec<u8> = plain.iter().map(|byte| byte.rotate_left(1)).collect();
        (!words.is_empty()).then(|| Self {
            constant: plain.clone(),
            finders: [plain, &shifted].map(|bytes| Finder::new(bytes).into_owned()),
            is_call: is_in_call_field || words.iter().any(|word| is_shaped_like_a_call(word)),
            words: words.iter().map(|word| word.to_uppercase()).collect(),
        })
    }

    fn names(&self, source: Option<Call>) -> bool {
        source.is_some_and(|call| self.words.iter().any(|word| word == call.base()))
    }
}

fn is_common(word: &str) -> bool {
    COMMON_ADDRESSES
        .split_whitespace()
        .any(|common| common.eq_ignore_ascii_case(word))
}

/// Whether a word has the form that the ITU gives amateur call signs: a prefix, a digit and then letters.
fn is_shaped_like_a_call(word: &str) -> bool {
    let Some(digit) = word.rfind(|letter: char| letter.is_ascii_digit()) else {
        return false;
    };
    let (prefix, suffix) = (&word[..digit], &word[digit + 1..]);
    (4..=MAX_CALL_LETTERS).contains(&word.len())
        && (1..=3).contains(&prefix.len())
        && prefix.contains(|letter: char| letter.is_ascii_uppercase())
        && !suffix.is_empty()
        && suffix.chars().all(|letter| letter.is_ascii_uppercase())
}

/// Whether a layout fits a frame, and reads a call sign from its data that is the sender's or the layout's own name.
pub fn reads_call_from_data(
    reader: &mut LayoutReader,
    layout: &str,
    frame: &[u8],
    sender: Call,
) -> bool {
    // One field with the sender's call sign is only the source address.
    count_call_fields(reader, frame, sender.base()) >= 2
        || count_call_fields(reader, frame, &layout.to_uppercase()) >= 1
}

/// How many of a frame's fields for call signs hold this name.
fn count_call_fields(reader: &mut LayoutReader, frame: &[u8], name: &str) -> usize {
    if memchr::memmem::find(frame, name.as_bytes()).is_none() || reader.read(frame).is_err() {
        return 0;
    }
    let is_name = |value: &Value| matches!(value, Value::Text(text) if text.trim_matches([' ', '\0']) == name);
    let calls = reader
        .fields
        .iter()
        .filter(|field| field.name.contains("call"));
    calls.filter(|field| is_name(&field.value)).count()
}

/// How strongly a layout claims a frame. The fields are in the order of their weight.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Claim {
    /// Whether it checked the frame's source address.
    pub names_source: bool,
    /// How many different call signs it found.
    calls: usize,
}

/// The call signs that one layout checks for.
pub struct CallCheck {
    signs: Vec<CallConstant>,
}

impl CallCheck {
    /// Finds the constants of a layout that may be call signs.
    pub fn of(layout: &Layout) -> Self {
        Self {
            signs: layout
                .constants()
                .iter()
                .filter_map(CallConstant::of)
                .collect(),
        }
    }

    /// A quick test of whether the frame holds any of them, so that the layout is worth running.
    pub fn may_claim(&self, frame: &[u8], source: Option<Call>) -> bool {
        let calls = self
            .signs
            .iter()
            .filter(|sign| sign.is_call || sign.names(source));
        let mut finders = calls.flat_map(|sign| &sign.finders);
        finders.any(|finder| finder.find(frame).is_some())
    }

    /// The layout's claim to a frame in which it has found `matches`, if a call sign is among them.
    pub fn claim<'a>(
        &self,
        matches: impl Iterator<Item = &'a [u8]>,
        source: Option<Call>,
    ) -> Option<Claim> {
        let mut matches: Vec<&[u8]> = matches.collect();
        matches.sort_unstable();
        matches.dedup();
        let mut claim = Claim {
            names_source: false,
            calls: 0,
        };
        for found in matches {
            let signs = self.signs.iter().filter(|sign| sign.constant == found);
            let names_source = signs.clone().any(|sign| sign.names(source));
            if names_source || signs.clone().any(|sign| sign.is_call) {
                claim.names_source |= names_source;
                claim.calls += 1;
            }
        }
        (claim.calls > 0).then_some(claim)
    }
}
