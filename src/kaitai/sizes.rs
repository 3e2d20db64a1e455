//! The fixed sizes of types and members, in bits, for `sizeof` and `_sizeof`.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use itertools::Itertools;

use super::declare::{Declared, Role};
use super::model::{Number, TypeId};
use super::type_name::{primitive_of_any_endian, type_names};
use super::yaml_values::{contents, integer};

/// A type that nests deeper than this is taken to hold itself.
const MAX_DEPTH: usize = 100;

/// A size in bits, or the reason that it depends on the frame.
type Size = Result<u64, String>;

/// Works out sizes on demand.
pub struct Sizes<'a> {
    declared: &'a Declared,
    known: RefCell<HashMap<TypeId, u64>>,
    depth: Cell<usize>,
}

impl<'a> Sizes<'a> {
    /// Begins with no size known.
    pub fn new(declared: &'a Declared) -> Self {
        Self {
            declared,
            known: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    /// The size of the type with this name, as it is seen from the type `from`.
    pub fn of_name(&self, from: TypeId, name: &str) -> Size {
        match primitive_of_any_endian(name).transpose()? {
            Some(Number::Bits { count, .. }) => Ok(count as u64),
            Some(Number::Integer { bytes, .. } | Number::Float { bytes, .. }) => {
                Ok(8 * bytes as u64)
            }
            None => match self.declared.type_named(from, name) {
                Some(id) => self.of_type(id),
                None => Err(format!("`{name}` has no fixed size")),
            },
        }
    }

    /// The size of a type's sequence.
    pub fn of_type(&self, id: TypeId) -> Size {
        if let Some(&bits) = self.known.borrow().get(&id) {
            return Ok(bits);
        }
        let own = &self.declared.types[id];
        if self.depth.get() > MAX_DEPTH {
            return Err(format!(
                "`{}` holds itself, so it has no fixed size",
                own.name
            ));
        }
        self.depth.set(self.depth.get() + 1);
        let mut sequence = own
            .members
            .iter()
            .positions(|member| member.role == Role::Sequence);
        let bits = sequence.try_fold(0u64, |sum, slot| -> Size {
            Ok(sum.saturating_add(self.of_member(id, slot)?))
        });
        self.depth.set(self.depth.get() - 1);
        self.known.borrow_mut().insert(id, bits.clone()?);
        bits
    }

    /// The size of a member, with all its repetitions.
    pub fn of_member(&self, id: TypeId, slot: usize) -> Size {
        let member = &self.declared.types[id].members[slot];
        let node = &member.node;
        let varies = || format!("`{}` has no fixed size", member.name);
        let constant = |key: &str| {
            let value = node.get(key).and_then(|value| integer(value).ok());
            value
                .and_then(|value| u64::try_from(value).ok())
                .ok_or_else(varies)
        };
        if ["if", "value", "size-eos"]
            .iter()
            .any(|key| node.get(key).is_some())
        {
            return Err(varies());
        }
        let each = if let Some(written) = node.get("contents") {
            8 * contents(written).map_err(|error| error.cause)?.len() as u64
        } else if node.get("size").is_some() {
            constant("size")?.saturating_mul(8)
        } else if node.get("terminator").is_some() {
            return Err(varies());
        } else {
            let names = node.get("type").map(type_names).unwrap_or_default();
            let sizes: Vec<u64> = names
                .iter()
                .map(|name| self.of_name(id, name))
                .try_collect()?;
            sizes.into_iter().all_equal_value().map_err(|_| varies())?
        };
        match node.get("repeat") {
            Some(_) => Ok(each.saturating_mul(constant("repeat-expr")?)),
            None => Ok(each),
        }
    }
}
