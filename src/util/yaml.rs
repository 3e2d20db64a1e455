//! Parses YAML into a tree with line numbers. Limits on size and depth stop alias bombs.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use saphyr_parser::{Event, Parser, ScalarStyle};

/// The most nodes in a document, counted with all aliases expanded.
pub const MAX_NODES: usize = 500_000;
pub const MAX_DEPTH: usize = 100;
/// The parser's message for a quoted text whose later lines are indented too little, and how many are repaired.
const SHALLOW_QUOTE: &str = "invalid indentation in quoted scalar";
const MAX_REPAIRS: usize = 20;

/// An error at a line of a YAML file.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{line}: {cause}")]
pub struct Error {
    pub line: usize,
    pub cause: String,
}

#[derive(Debug)]
enum Content {
    /// The text, and whether it was unquoted and so may be a number, a boolean or null.
    Scalar(String, bool),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

/// A scalar, a list or a mapping. A copy shares its content.
#[derive(Debug, Clone)]
pub struct Node {
    pub line: usize,
    content: Rc<Content>,
    /// The number of nodes in this subtree, with aliases expanded. `depth` is how deeply they are nested.
    weight: usize,
    depth: usize,
}

impl Node {
    /// An error at this node's line.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error {
            line: self.line,
            cause: cause.into(),
        }
    }

    /// Its text, if it is a scalar.
    pub fn scalar(&self) -> Option<&str> {
        match &*self.content {
            Content::Scalar(text, _) => Some(text),
            _ => None,
        }
    }

    /// Its text, if it is an unquoted scalar.
    pub fn plain(&self) -> Option<&str> {
        match &*self.content {
            Content::Scalar(text, true) => Some(text),
            _ => None,
        }
    }

    /// Whether it is empty or one of YAML's spellings of null.
    pub fn is_null(&self) -> bool {
        matches!(self.plain(), Some("" | "~" | "null" | "Null" | "NULL"))
    }

    /// Its items, if it is a list.
    pub fn list(&self) -> Option<&[Self]> {
        match &*self.content {
            Content::List(items) => Some(items),
            _ => None,
        }
    }

    /// Its keys and values, if it is a mapping.
    pub fn map(&self) -> Option<&[(Self, Self)]> {
        match &*self.content {
            Content::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// Looks up a key in a mapping. A null value gives `None`, and the last of duplicate keys wins.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let mut entries = self.map()?.iter();
        let (_, value) = entries.rfind(|(name, _)| name.scalar() == Some(key))?;
        (!value.is_null()).then_some(value)
    }

    /// The text of a scalar, or an error that says what `name` should have been.
    pub fn text(&self, name: &str) -> Result<&str, Error> {
        self.scalar()
            .ok_or_else(|| self.error(format!("{name} should be a single value")))
    }

    /// The keys and values of a mapping, or an error that says what `name` should have been.
    pub fn entries(&self, name: &str) -> Result<&[(Self, Self)], Error> {
        self.map()
            .ok_or_else(|| self.error(format!("{name} should be a mapping of names to values")))
    }
}

/// A list or mapping that is still being parsed.
struct Open {
    line: usize,
    anchor: usize,
    is_map: bool,
    children: Vec<Node>,
}

impl Open {
    /// Fails if this is a mapping that has a key twice. A second `doc` is harmless below the top level.
    fn check_keys_differ(&self, is_top_level: bool) -> Result<(), Error> {
        let mut lines = HashMap::new();
        let keys = self.children.iter().step_by(2).filter(|_| self.is_map);
        for (key, name) in keys.filter_map(|key| Some((key, key.scalar()?))) {
            let is_harmless = name == "<<" || name.starts_with("doc") && !is_top_level;
            if let Some(first) = lines.insert(name, key.line).filter(|_| !is_harmless) {
                return Err(key.error(format!(
                    "the key `{name}` is a duplicate of the one on line {first}; \
                     if a new item begins here, it needs a `-`"
                )));
            }
        }
        Ok(())
    }

    fn close(self) -> Node {
        let children = self.children.iter();
        let weight: usize = children.clone().map(|child| child.weight).sum();
        let depth = children.map(|child| child.depth).max().unwrap_or(0);
        let content = if self.is_map {
            Content::Map(entries(&self.children))
        } else {
            Content::List(self.children)
        };
        Node {
            line: self.line,
            content: Rc::new(content),
            weight: weight + 1,
            depth: depth + 1,
        }
    }
}

/// Pairs keys with values. Entries merged by `<<` come first, so that the mapping's own keys override them.
fn entries(children: &[Node]) -> Vec<(Node, Node)> {
    let mut merged = Vec::new();
    let mut own = Vec::new();
    for [key, value] in children.as_chunks().0 {
        if key.plain() == Some("<<") {
            let sources = value.list().unwrap_or(std::slice::from_ref(value));
            for source in sources.iter().rev().filter_map(Node::map) {
                merged.extend_from_slice(source);
            }
        } else {
            own.push((key.clone(), value.clone()));
        }
    }
    merged.append(&mut own);
    merged
}

/// What happens when a mapping has the same key twice.
#[derive(Clone, Copy, PartialEq)]
pub enum DuplicateKeys {
    LastWins,
    Refused,
}

/// Parses the first document in the text.
pub fn load(text: &str, duplicates: DuplicateKeys) -> Result<Node, Error> {
    let mut text = Cow::Borrowed(text);
    for _ in 0..MAX_REPAIRS {
        match parse(&text, duplicates) {
            Err(error) if error.cause.ends_with(SHALLOW_QUOTE) => {
                text = with_quote_indented(&text).ok_or(error)?.into();
            }
            parsed => return parsed,
        }
    }
    parse(&text, duplicates)
}

/// Indents the later lines of the first quoted text that our parser refuses for too little indentation.
/// Other parsers accept such a text, and the spaces do not change its value.
fn with_quote_indented(text: &str) -> Option<String> {
    let error = Parser::new_from_str(text).find_map(Result::err)?;
    let lines_before = text.split_inclusive('\n').take(error.marker().line() - 1);
    let line_start: usize = lines_before.map(str::len).sum();
    let column = error.marker().col();
    let (offset, quote) = text[line_start..].char_indices().nth(column)?;
    let start = line_start + offset + quote.len_utf8();
    let mut letters = text[start..].char_indices().peekable();
    let length = loop {
        let (at, letter) = letters.next()?;
        let is_doubled = letters.peek().is_some_and(|&(_, next)| next == letter);
        match (quote, letter) {
            ('"', '\\') => _ = letters.next(),
            ('\'', '\'') if is_doubled => _ = letters.next(),
            _ if letter == quote => break at,
            _ => {}
        }
    };
    let (quoted, rest) = text[start..].split_at(length);
    let line_end = format!("\n{}", " ".repeat(column.min(2 * MAX_DEPTH) + 1));
    Some([&text[..start], &quoted.replace('\n', &line_end), rest].concat())
}

fn parse(text: &str, duplicates: DuplicateKeys) -> Result<Node, Error> {
    let mut open: Vec<Open> = Vec::new();
    let mut anchors: HashMap<usize, Node> = HashMap::new();
    let mut nodes = 0;
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| Error {
            line: error.marker().line(),
            cause: format!("this is not valid YAML: {}", error.info()),
        })?;
        let line = span.start.line();
        let fault = |cause: String| Error { line, cause };
        let too_deep = || fault(format!("it is nested deeper than the limit of {MAX_DEPTH}"));
        let (node, anchor) = match event {
            Event::Scalar(text, style, anchor, _) => {
                // A long text counts for more, since every alias of it may be parsed again.
                let weight = 1 + text.len() / 64;
                let is_plain = style == ScalarStyle::Plain;
                let content = Rc::new(Content::Scalar(text.into_owned(), is_plain));
                nodes += weight;
                let node = Node {
                    line,
                    content,
                    weight,
                    depth: 0,
                };
                (node, anchor)
            }
            Event::Alias(anchor) => {
                let node = anchors
                    .get(&anchor)
                    .ok_or_else(|| fault("this alias stands inside its own anchor".to_owned()))?;
                nodes += node.weight;
                (node.clone(), 0)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                let is_map = matches!(event, Event::MappingStart(..));
                open.push(Open {
                    line,
                    anchor,
                    is_map,
                    children: Vec::new(),
                });
                nodes += 1;
                if open.len() > MAX_DEPTH {
                    return Err(too_deep());
                }
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => match open.pop() {
                Some(ended) => {
                    if duplicates == DuplicateKeys::Refused {
                        ended.check_keys_differ(open.is_empty())?;
                    }
                    let anchor = ended.anchor;
                    (ended.close(), anchor)
                }
                None => continue,
            },
            _ => continue,
        };
        if nodes > MAX_NODES {
            return Err(fault(format!(
                "with its aliases expanded it is over the limit of {MAX_NODES} nodes"
            )));
        }
        // An alias can nest a node deeper than its text does.
        if node.depth > MAX_DEPTH {
            return Err(too_deep());
        }
        if anchor > 0 {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None => return Ok(node),
        }
    }
    Err(Error {
        line: 1,
        cause: "it is empty".to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(text: &str) -> Result<Node, Error> {
        super::load(text, DuplicateKeys::Refused)
    }

    #[test]
    fn a_quoted_text_may_go_on_with_too_little_indentation() {
        let root = load("a:\n  b:\n    c: 'it''s\n  é'\n    d: \"x\\\"\n y\"\n").unwrap();
        let value = |key| root.get("a")?.get("b")?.get(key)?.scalar();
        assert_eq!([value("c"), value("d")], [Some("it's é"), Some("x\" y")]);
    }

    #[test]
    fn a_duplicate_key_names_both_lines() {
        let error = load("- id: a\n  type: u1\n  id: b\n").unwrap_err();
        assert_eq!(error.line, 3);
        assert!(error.cause.contains("on line 1"), "{error}");
    }

    #[test]
    fn aliases_of_keys_and_merged_mappings() {
        let root = load("a: &base {&k x: 1, y: 2}\nb:\n  <<: *base\n  y: *k\n").unwrap();
        let value = |key| root.get("b").unwrap().get(key).unwrap().scalar();
        assert_eq!([value("x"), value("y")], [Some("1"), Some("x")]);
        assert_eq!(root.get("b").unwrap().line, 3);
    }

    #[test]
    fn bombs_and_mistakes_are_refused_with_their_lines() {
        let mut bomb = "a0: &a0 [x, x]\n".to_owned();
        for level in 1..40 {
            bomb += &format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1);
        }
        assert!(
            load(&bomb)
                .unwrap_err()
                .to_string()
                .starts_with("17: with its aliases")
        );
        assert!(
            load(&"- ".repeat(5000))
                .unwrap_err()
                .cause
                .contains("deeper")
        );
        assert_eq!(load("a: 1\nb: [\nc: }").unwrap_err().line, 3);
        assert!(load("&a [*a]").is_err());
    }
}
