//! Which of a frame's values are its fields: those that the `:field NAME: PATH` lines name, or else every leaf.

use std::borrow::Cow;
use std::collections::HashMap;

use itertools::Itertools;

use super::Value;
use super::model::{Model, Symbol, ValueType};
use super::run::{Fallible, Interpreter, Item};

/// A wildcard. In a path it matches every index of a list, and in a name it is replaced by that index.
const EACH: &str = "___";
/// The most steps that a path may have.
const MAX_PATH: usize = 100;

/// A step of a path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Member(Symbol),
    Index(i64),
    Each,
}

/// The paths as a tree, so that common prefixes are walked only once.
#[derive(Default)]
struct Branch {
    /// The lines whose paths end here.
    lines: Vec<usize>,
    /// The subtrees, sorted by step.
    children: Vec<(Step, Self)>,
}

impl Branch {
    /// Adds the path of a line.
    fn insert(&mut self, path: &[Step], line: usize) {
        let Some((&step, rest)) = path.split_first() else {
            return self.lines.push(line);
        };
        let place = self.children.partition_point(|&(other, _)| other < step);
        if self
            .children
            .get(place)
            .is_none_or(|&(other, _)| other != step)
        {
            self.children.insert(place, (step, Self::default()));
        }
        let (_, child) = &mut self.children[place];
        child.insert(rest, line);
    }
}

/// A field of one frame. Its name belongs to the layout, unless it holds an index or a path.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedValue<'a> {
    pub name: Cow<'a, str>,
    pub value: Value,
    /// The index of its `:field` line.
    line: usize,
}

/// A `:field` line.
pub struct Line {
    pub name: String,
    pub path: Vec<Step>,
    /// The index of the first line with this name, which sets the field's position in the output.
    first: usize,
}

/// The fields that a layout names.
pub struct Fields {
    pub lines: Vec<Line>,
    tree: Branch,
    /// Whether a frame can have fields whose names are not those of lines.
    is_open: bool,
    /// Lines whose paths name nothing in the layout.
    pub dead_lines: Vec<String>,
}

/// Parses a path such as `a.b[0].c` or `a.b.0.c`.
fn steps(path: &str, model: &Model) -> Option<Vec<Step>> {
    let step = |word: &str| match word.parse() {
        _ if word == EACH => Some(Step::Each),
        Ok(index) => Some(Step::Index(index)),
        Err(_) => model.symbols.get(word).copied().map(Step::Member),
    };
    let words = path
        .split(['.', '[', ']'])
        .map(str::trim)
        .filter(|word| !word.is_empty());
    words
        .map(step)
        .collect::<Option<Vec<Step>>>()
        .filter(|steps| (1..=MAX_PATH).contains(&steps.len()))
}

/// The types that the path can lead to. Empty if it names something that the layout does not have.
fn ends(steps: &[Step], model: &Model) -> Vec<ValueType> {
    let mut kinds = vec![ValueType::Object(vec![0])];
    for &step in steps {
        let mut next = Vec::new();
        for kind in &kinds {
            let found = match (kind, step) {
                (ValueType::Object(ids), Step::Member(symbol)) => {
                    let types = ids.iter().map(|&id| &model.types[id]);
                    types
                        .filter_map(|own| Some(own.members[own.slot(symbol)?].kind.clone()))
                        .collect()
                }
                (ValueType::Any, _) | (_, Step::Index(_) | Step::Each) => {
                    Vec::from_iter(kind.element())
                }
                _ => Vec::new(),
            };
            for kind in found {
                if !next.contains(&kind) {
                    next.push(kind);
                }
            }
        }
        kinds = next;
    }
    kinds
}

impl Fields {
    /// Reads the `:field` lines in a layout's `doc`.
    pub fn new(doc: &str, model: &Model) -> Self {
        let mut fields = Self {
            lines: Vec::new(),
            tree: Branch::default(),
            is_open: false,
            dead_lines: Vec::new(),
        };
        let mut firsts = HashMap::new();
        for line in doc
            .split(":field ")
            .skip(1)
            .filter_map(|rest| rest.lines().next())
        {
            let (name, path) = line.split_once(':').unwrap_or((line, ""));
            let steps = steps(path, model).unwrap_or_default();
            let ends = if steps.is_empty() {
                Vec::new()
            } else {
                ends(&steps, model)
            };
            if ends.is_empty() {
                fields.dead_lines.push(line.trim().to_owned());
                continue;
            }
            let may_have_objects = |kind: &ValueType| {
                matches!(
                    kind.element().as_ref().unwrap_or(kind),
                    ValueType::Object(_) | ValueType::Any
                )
            };
            fields.is_open |= steps.contains(&Step::Each) || ends.iter().any(may_have_objects);
            let number = fields.lines.len();
            fields.tree.insert(&steps, number);
            fields.lines.push(Line {
                name: name.trim().into(),
                path: steps,
                first: *firsts.entry(name.trim()).or_insert(number),
            });
        }
        fields
    }

    /// Whether the layout has no `:field` lines, so that every leaf is a field.
    pub fn are_leaves(&self) -> bool {
        self.lines.is_empty() && self.dead_lines.is_empty()
    }

    /// The name of the member that a field's path ends with.
    pub fn member_of<'a>(&self, name: &'a str, model: &'a Model) -> &'a str {
        let last = self
            .lines
            .iter()
            .find(|line| line.name == name)
            .and_then(|line| line.path.last());
        let member = model
            .symbols
            .iter()
            .find(|&(_, &symbol)| last == Some(&Step::Member(symbol)));
        member.map_or(name.rsplit('.').next().unwrap_or(name), |(member, _)| {
            member
        })
    }

    /// The names of all fields, if they are known before any frame is read.
    pub fn fixed_names(&self) -> Option<Vec<&str>> {
        let names = self.lines.iter().map(|line| line.name.as_str()).unique();
        (!self.is_open && !self.are_leaves()).then(|| names.collect())
    }

    /// Puts in `found` the fields of a frame that has been read as the object `root`.
    pub fn collect<'a>(
        &'a self,
        run: &mut Interpreter,
        root: usize,
        found: &mut Vec<NamedValue<'a>>,
    ) -> Fallible<()> {
        let mut walk = Walk {
            lines: &self.lines,
            run,
            found,
            indices: Vec::new(),
            visited: Vec::new(),
        };
        if self.are_leaves() {
            return walk.leaves(Item::Object(root), &mut String::new(), 0);
        }
        walk.follow(&self.tree, Item::Object(root))?;
        self.merge(found);
        Ok(())
    }

    /// Puts fields in the order of their lines. Of lines with one name, the last that gives a value wins.
    fn merge(&self, found: &mut Vec<NamedValue>) {
        let rank = |field: &NamedValue| (self.lines[field.line].first, field.line);
        if !found.is_sorted_by_key(rank) {
            found.sort_by_key(rank);
        }
        let is_same_name =
            |a: &NamedValue, b: &NamedValue| self.lines[a.line].first == self.lines[b.line].first;
        if !found
            .windows(2)
            .any(|pair| pair[0].line != pair[1].line && is_same_name(&pair[0], &pair[1]))
        {
            return;
        }
        // The range of fields that came from earlier lines with the current name.
        let mut group = 0..0;
        let mut last_line = usize::MAX;
        for field in std::mem::take(found) {
            if self
                .lines
                .get(last_line)
                .is_none_or(|last| last.first != self.lines[field.line].first)
            {
                group = found.len()..found.len();
            } else if field.line != last_line {
                group.end = found.len();
            }
            last_line = field.line;
            match found[group.clone()]
                .iter_mut()
                .find(|earlier| earlier.name == field.name)
            {
                Some(earlier) => *earlier = field,
                None => found.push(field),
            }
        }
    }
}

/// A field's name for one item of a list.
pub fn indexed(name: &str, index: usize) -> String {
    if name.contains(EACH) {
        name.replacen(EACH, &format!("_{index}_"), 1)
    } else {
        format!("{name}_{index}")
    }
}

struct Walk<'a, 'w, 'm> {
    lines: &'a [Line],
    run: &'w mut Interpreter<'m>,
    found: &'w mut Vec<NamedValue<'a>>,
    /// The index that each `___` of the path so far stands for.
    indices: Vec<usize>,
    /// The objects whose leaves are being listed. An instance may lead back to one.
    visited: Vec<usize>,
}

impl Walk<'_, '_, '_> {
    /// Returns a member, or `Absent` if it depends on something that this frame does not have.
    #[inline]
    fn member(&mut self, object: usize, slot: usize) -> Fallible<Item> {
        match self.run.member(object, slot) {
            Err(fault) if fault.is_absence => Ok(Item::Absent),
            other => other,
        }
    }

    fn follow(&mut self, branch: &Branch, item: Item) -> Fallible<()> {
        if matches!(item, Item::Absent) {
            return Ok(());
        }
        for &line in &branch.lines {
            self.give(line, item)?;
        }
        // The steps and the type's members are both in the order of their symbols.
        let mut members = match item {
            Item::Object(object) => &self.run.model.types[self.run.objects[object].id].slots[..],
            _ => &[],
        };
        for (step, child) in &branch.children {
            match (*step, item) {
                (Step::Member(symbol), Item::Object(object)) => {
                    while let [(other, _), rest @ ..] = members
                        && *other < symbol
                    {
                        members = rest;
                    }
                    if let &[(other, slot), ..] = members
                        && other == symbol
                    {
                        match (self.member(object, slot)?, &child.lines[..]) {
                            // This is the usual end of a path, and is worth a short cut.
                            (Item::Integer(value), &[line]) if self.indices.is_empty() => {
                                self.found.push(NamedValue {
                                    name: Cow::Borrowed(&self.lines[line].name),
                                    value: Value::Integer(value.into()),
                                    line,
                                })
                            }
                            (member, _) => self.follow(child, member)?,
                        }
                    }
                }
                (Step::Index(index), _) => {
                    self.follow(child, self.run.element(item, index).unwrap_or_default())?
                }
                (Step::Each, Item::List(list)) => {
                    for index in 0..self.run.lists[list].len() {
                        self.run.spend(1)?;
                        self.indices.push(index);
                        self.follow(child, self.run.lists[list][index])?;
                        self.indices.pop();
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn give(&mut self, line: usize, item: Item) -> Fallible<()> {
        let mut name = Cow::Borrowed(self.lines[line].name.as_str());
        for &index in &self.indices {
            name = indexed(&name, index).into();
        }
        if self.run.has_objects(item) {
            return self.leaves(item, &mut name.to_string(), line);
        }
        let value = self.run.value(item)?;
        self.found.push(NamedValue { name, value, line });
        Ok(())
    }

    fn leaves(&mut self, item: Item, path: &mut String, line: usize) -> Fallible<()> {
        self.run.spend(1)?;
        match item {
            Item::Absent | Item::Stream(_) => {}
            Item::Object(object) if self.visited.contains(&object) => {}
            Item::Object(_) if self.visited.len() >= MAX_PATH => {
                return Err(super::run::fault(format!(
                    "{path:.60}… nests deeper than the limit of {MAX_PATH}"
                )));
            }
            Item::Object(object) => {
                self.visited.push(object);
                let own = &self.run.model.types[self.run.objects[object].id];
                for (slot, member) in own.members.iter().enumerate().skip(own.sequence.start) {
                    if !member.name.starts_with("_unnamed") {
                        let item = self.member(object, slot)?;
                        self.leaves_under(&member.name, item, path, line)?;
                    }
                }
                self.visited.pop();
            }
            Item::List(list) if self.run.has_objects(item) => {
                for index in 0..self.run.lists[list].len() {
                    self.leaves_under(&index.to_string(), self.run.lists[list][index], path, line)?;
                }
            }
            _ => {
                self.run.spend_on_bytes(path.len())?;
                let value: Value = self.run.value(item)?;
                let name = path.clone().into();
                self.found.push(NamedValue { name, value, line });
            }
        }
        Ok(())
    }

    fn leaves_under(
        &mut self,
        name: &str,
        item: Item,
        path: &mut String,
        line: usize,
    ) -> Fallible<()> {
        let length = path.len();
        if length > 0 {
            path.push('.');
        }
        path.push_str(name);
        self.leaves(item, path, line)?;
        path.truncate(length);
        Ok(())
    }
}
