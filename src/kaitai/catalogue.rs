//! The fields that a layout's frames can have, worked out without a frame.

use super::fields::{Fields, Step, indexed};
use super::model::{Data, Expr, Member, MemberSource, Model, Number, Repeat, TypeId, ValueType};

/// The most fields that are listed, and the most steps that are taken to find them.
const MAX_FIELDS: usize = 20_000;
const MAX_STEPS: usize = 50 * MAX_FIELDS;
/// The most items of a list that are listed. Of a list with no fixed length, only the first is.
const MAX_ITEMS: usize = 64;
const MAX_DEPTH: usize = 50;

/// What a field holds, or each of its items if it is a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum FieldType {
    Integer,
    Float,
    Bool,
    Enum,
    /// A string, bytes in hex, or the digits of a bit field of more than 64 bits.
    Text,
    /// It depends on the frame.
    Unknown,
}

/// A field that a frame can have. A name is listed once for each place that can give it.
#[derive(Debug, Clone)]
pub struct FieldInfo<'a> {
    pub name: String,
    pub kind: FieldType,
    pub doc: &'a str,
    /// Whether the layout works it out from other fields.
    pub is_computed: bool,
    /// Whether its name holds the index of a list.
    pub is_indexed: bool,
}

/// Lists the fields, in the order of the `:field` lines or of the layout.
pub fn catalogue<'a>(model: &'a Model, fields: &Fields) -> Vec<FieldInfo<'a>> {
    let mut search = Search {
        model,
        found: Vec::new(),
        open: Vec::new(),
        steps: 0,
    };
    let root = ValueType::Object(vec![0]);
    let start = |name: &str| Place {
        name: name.to_owned(),
        member: None,
        is_indexed: false,
    };
    if fields.are_leaves() {
        search.leaves(&root, &start(""));
    }
    for line in &fields.lines {
        search.follow(&line.path, &root, &start(&line.name));
    }
    search.found
}

/// How far a search has come.
#[derive(Clone)]
struct Place<'a> {
    name: String,
    /// The last member on the way.
    member: Option<&'a Member>,
    is_indexed: bool,
}

impl Place<'_> {
    /// How many items of the member are listed.
    fn items(&self) -> usize {
        match self.member.map(|member| &member.source) {
            Some(MemberSource::Read(reading)) => match reading.repeat {
                Repeat::Times(Expr::Integer(count)) => (count as usize).min(MAX_ITEMS),
                _ => 1,
            },
            _ => 1,
        }
    }

    fn under(&self, name: &str) -> String {
        if self.name.is_empty() {
            name.to_owned()
        } else {
            format!("{}.{name}", self.name)
        }
    }

    fn item(&self, name: String) -> Self {
        Self {
            name,
            member: self.member,
            is_indexed: true,
        }
    }
}

struct Search<'a> {
    model: &'a Model,
    found: Vec<FieldInfo<'a>>,
    /// The types whose leaves are being listed.
    open: Vec<TypeId>,
    steps: usize,
}

impl<'a> Search<'a> {
    fn may_go_on(&mut self) -> bool {
        self.steps += 1;
        self.steps < MAX_STEPS && self.found.len() < MAX_FIELDS && self.open.len() < MAX_DEPTH
    }

    fn follow(&mut self, path: &[Step], kind: &ValueType, place: &Place<'a>) {
        let Some((&step, rest)) = path.split_first() else {
            return self.leaves(kind, place);
        };
        if !self.may_go_on() {
            return;
        }
        match (step, kind, kind.element()) {
            (Step::Member(symbol), ValueType::Object(ids), _) => {
                let model = self.model;
                for own in ids.iter().map(|&id| &model.types[id]) {
                    if let Some(slot) = own.slot(symbol) {
                        let member = &own.members[slot];
                        let inner = Place {
                            member: Some(member),
                            ..place.clone()
                        };
                        self.follow(rest, &member.kind, &inner);
                    }
                }
            }
            (Step::Each, _, Some(element)) => {
                for index in 0..place.items() {
                    self.follow(rest, &element, &place.item(indexed(&place.name, index)));
                }
            }
            (_, _, Some(element)) => self.follow(rest, &element, place),
            _ => {}
        }
    }

    fn leaves(&mut self, kind: &ValueType, place: &Place<'a>) {
        if !self.may_go_on() {
            return;
        }
        let kind = match kind {
            ValueType::Object(ids) => return ids.iter().for_each(|&id| self.members(id, place)),
            ValueType::List(element) if matches!(**element, ValueType::Object(_)) => {
                for index in 0..place.items() {
                    self.leaves(element, &place.item(place.under(&index.to_string())));
                }
                return;
            }
            ValueType::List(element) => return self.leaves(element, place),
            ValueType::Stream => return,
            ValueType::Integer if place.member.is_some_and(is_wide_bit_field) => FieldType::Text,
            ValueType::Integer => FieldType::Integer,
            ValueType::Float => FieldType::Float,
            ValueType::Bool => FieldType::Bool,
            ValueType::Enum => FieldType::Enum,
            ValueType::Text | ValueType::Bytes => FieldType::Text,
            ValueType::Any => FieldType::Unknown,
        };
        self.found.push(FieldInfo {
            name: place.name.clone(),
            kind,
            doc: place.member.map_or("", |member| &member.doc),
            is_computed: place
                .member
                .is_some_and(|member| matches!(member.source, MemberSource::Value(_))),
            is_indexed: place.is_indexed,
        });
    }

    fn members(&mut self, id: TypeId, place: &Place<'a>) {
        if self.open.contains(&id) {
            return;
        }
        self.open.push(id);
        let own = &self.model.types[id];
        for member in &own.members[own.sequence.start..] {
            if !member.name.starts_with("_unnamed") {
                let inner = Place {
                    name: place.under(&member.name),
                    member: Some(member),
                    is_indexed: place.is_indexed,
                };
                self.leaves(&member.kind, &inner);
            }
        }
        self.open.pop();
    }
}

fn is_wide_bit_field(member: &Member) -> bool {
    matches!(&member.source, MemberSource::Read(reading)
        if matches!(reading.data, Data::Number(Number::Bits { count: 65.., .. }, _)))
}
