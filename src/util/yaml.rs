//! Parses YAML into a tree with line numbers. Limits on size and depth stop alias bombs.

use std::collections::HashMap;
use std::rc::Rc;

use saphyr_parser::{Event, Parser, ScalarStyle};

/// The most nodes in a document, counted with all aliases expanded.
pub const MAX_NODES: usize = 500_000;
pub const MAX_DEPTH: usize = 100;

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

/// Parses the first document in the text.
pub fn load(text: &str) -> Result<Node, Error> {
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
                    let anchor = ended.anchor;
                    (ended.close(), anchor)
                }
                None => continue,
            },
            _ => continue,
        };
        if nodes > MAX_NODES {
            return Err(fault(format!(
                "with its aliases expanded it is past the limit of {MAX_NODES} nodes"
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
