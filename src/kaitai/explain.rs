//! One frame as a tree with offsets, for whoever is writing a layout.

use std::fmt::Write;

use super::model::Model;
use super::run::{Interpreter, Item, Object};
use super::{DecodeError, Value};
use crate::format::escape::harmless;

/// The tree is cut off at this depth, because instances can recurse without end.
const MAX_LEVEL: usize = 64;

/// Formats the tree as far as the frame fits the layout. Also returns the error that stopped it, if any.
pub fn explain(model: &Model, frame: &[u8]) -> (String, Option<DecodeError>) {
    let mut run = Interpreter::new(model);
    run.begin(frame);
    let error = run.read_root().err().map(|fault| fault.into_error());
    let mut tree = Tree {
        run,
        text: "byte  field\n".to_owned(),
        is_whole: error.is_none(),
        open: Vec::new(),
    };
    if !tree.run.objects.is_empty() {
        tree.members(0, 0);
    }
    let left = tree.run.streams[0].left();
    if left > 0 && tree.is_whole {
        let _ = writeln!(
            tree.text,
            "{:4}  ({left} more bytes are in no field of the sequence)",
            frame.len() - left
        );
    }
    (tree.text, error)
}

struct Tree<'a> {
    run: Interpreter<'a>,
    text: String,
    /// Whether the sequence was read to its end. If not, no instance is evaluated.
    is_whole: bool,
    open: Vec<usize>,
}

impl Tree<'_> {
    fn line(&mut self, offset: Option<u32>, level: usize, text: &str) {
        let offset = offset.map(|offset| offset.to_string()).unwrap_or_default();
        let _ = writeln!(
            self.text,
            "{offset:>4}  {}{}",
            "  ".repeat(level),
            harmless(text)
        );
    }

    fn members(&mut self, object: usize, level: usize) {
        self.open.push(object);
        let own = &self.run.model.types[self.run.objects[object].id];
        let count = if self.is_whole {
            own.members.len()
        } else {
            own.sequence.end
        };
        for (slot, member) in own.members[..count].iter().enumerate() {
            match self.run.member(object, slot) {
                Ok(item) => {
                    let offset = self.run.slots[self.run.objects[object].slots + slot].offset;
                    self.item(&member.name, item, offset, level);
                }
                Err(fault) => self.line(
                    None,
                    level,
                    &format!("{} fails: {}", member.name, fault.cause),
                ),
            }
        }
        self.open.pop();
    }

    fn item(&mut self, name: &str, item: Item, offset: Option<u32>, level: usize) {
        match item {
            Item::Absent | Item::Stream(_) => {}
            Item::Object(object) => {
                let Object { id, slots, .. } = self.run.objects[object];
                let first = self.run.slots[slots..][..self.run.model.types[id].sequence.end]
                    .iter()
                    .find_map(|slot| slot.offset);
                self.line(first.or(offset), level, name);
                if !self.open.contains(&object) && level < MAX_LEVEL && self.run.spend(1).is_ok() {
                    self.members(object, level + 1);
                }
            }
            Item::List(list) if self.run.has_objects(item) => {
                self.line(offset, level, name);
                for index in 0..self.run.lists[list].len() {
                    self.item(
                        &format!("[{index}]"),
                        self.run.lists[list][index],
                        None,
                        level + 1,
                    );
                }
            }
            _ => {
                let shown = match (item, self.run.value(item)) {
                    (Item::Text(_), Ok(Value::Text(text))) => format!("\"{text}\""),
                    (Item::Enum(_, number), Ok(Value::Text(name))) => format!("{name} ({number})"),
                    (_, Ok(Value::Null)) => "null".to_owned(),
                    (_, Ok(value)) => value.to_string(),
                    (_, Err(fault)) => fault.cause,
                };
                self.line(offset, level, &format!("{name} = {shown}"));
            }
        }
    }
}
