//! Compiles how a member is read: how often, how many bytes, and as which type.

use super::{Compiler, ENUM_NEEDS_INTEGER, compared};
use crate::kaitai::declare::Role;
use crate::kaitai::model::{
    Check, Constant, Data, EndianSwitch, Expr, Extent, Number, ReadRule, Repeat, Size, Terminator,
    ValueType,
};
use crate::kaitai::process::Process;
use crate::kaitai::syntax::Operator;
use crate::kaitai::text::Encoding;
use crate::kaitai::type_name::{primitive, type_names};
use crate::kaitai::yaml_values::{check_keys, contents, is_big_endian, parse};
use crate::util::hex;
use crate::util::yaml::{Error, Node};
use std::collections::HashSet;

/// The parts of a `switch-on`.
struct Switch<T> {
    on: Expr,
    cases: Vec<(Expr, T)>,
    default: Option<T>,
}

impl Compiler<'_> {
    pub(super) fn repeat(&self) -> Result<Repeat, Error> {
        let repeat = self.node.get("repeat");
        for (kind, key) in [("expr", "repeat-expr"), ("until", "repeat-until")] {
            if let Some(stray) = self.node.get(key)
                && repeat.and_then(Node::scalar) != Some(kind)
            {
                return Err(stray.error(format!("`{key}` needs `repeat: {kind}`")));
            }
        }
        let Some(node) = repeat else {
            return Ok(Repeat::Once);
        };
        match node.text("`repeat`")? {
            "expr" => Ok(Repeat::Times(
                self.needed("repeat-expr", &ValueType::Integer)?,
            )),
            "until" => Ok(Repeat::Until(
                self.needed("repeat-until", &ValueType::Bool)?,
            )),
            "eos" => Ok(Repeat::ToEnd),
            other => Err(node.error(format!("`repeat` is expr, until or eos, not `{other}`"))),
        }
    }

    pub(super) fn reading(&self) -> Result<ReadRule, Error> {
        let mut reading = ReadRule {
            repeat: self.repeat()?,
            stream: self.optional("io", &ValueType::Stream)?,
            position: self.optional("pos", &ValueType::Integer)?,
            data: self
                .node
                .get("type")
                .map_or(Ok(Data::Bytes), |node| self.data(node))?,
            // Kaitai's compiler ignores `size` when `contents` is given.
            extent: if self.node.get("contents").is_some() {
                None
            } else {
                self.extent()?
            },
            checks: self.checks()?,
        };
        if let Some(node) = self.node.get("contents") {
            let contents = contents(node)?;
            let size = Size::Given(Expr::Integer(contents.len() as i64));
            reading.extent = Some(Extent {
                size,
                terminator: None,
                padding: None,
                process: None,
            });
            self.checker.constants.borrow_mut().push(Constant {
                field: self.field(),
                bytes: contents.clone(),
            });
            reading.checks.push(Check {
                wanted: hex::to_string(&contents),
                condition: compared(Operator::Equal, Expr::Bytes(contents)),
            });
        }
        match (&reading.data, &reading.extent) {
            (Data::Bytes | Data::Text(_), None) => Err(self
                .node
                .error("it needs `size`, `size-eos` or `terminator`")),
            (Data::Number(..), Some(_)) => Err(self.node.error("a number has its own size")),
            (Data::Number(_, Some(_)) | Data::Switch { .. }, _) => Ok(reading),
            _ => match self.node.get("enum") {
                Some(node) => Err(node.error(ENUM_NEEDS_INTEGER)),
                None => Ok(reading),
            },
        }
    }

    fn extent(&self) -> Result<Option<Extent>, Error> {
        let is_strz = self
            .node
            .get("type")
            .is_some_and(|node| type_names(node).contains(&"strz"));
        let given = self.byte("terminator")?;
        let terminator = match given.or(is_strz.then_some(0)) {
            None => None,
            Some(byte) => Some(Terminator {
                byte,
                width: match given {
                    Some(_) => 1,
                    None => self.encoding()?.unit_size(),
                },
                is_included: self.flag("include", false)?,
                is_consumed: self.flag("consume", true)?,
                is_needed: self.flag("eos-error", true)?,
            }),
        };
        let size = match self.optional("size", &ValueType::Integer)? {
            Some(size) => Size::Given(size),
            None if self.flag("size-eos", false)? => Size::ToEnd,
            None if terminator.is_some() => Size::ToTerminator,
            None if self.node.get("process").is_some() => {
                return Err(self.node.error("`process` needs a size"));
            }
            None => return Ok(None),
        };
        let process = |node: &Node| {
            let (name, arguments) = self.call(node)?;
            let process =
                Process::named(name, arguments.len()).map_err(|cause| node.error(cause))?;
            Ok((
                process,
                arguments
                    .into_iter()
                    .map(|(argument, _)| argument)
                    .collect(),
            ))
        };
        Ok(Some(Extent {
            size,
            terminator,
            padding: self.byte("pad-right")?,
            process: self.node.get("process").map(process).transpose()?,
        }))
    }

    fn switch<T>(
        &self,
        node: &Node,
        outcome: impl Fn(&Node) -> Result<T, Error>,
    ) -> Result<Switch<T>, Error> {
        check_keys(node, "a switch", "switch-on cases")?;
        let part = |key: &str| {
            node.get(key)
                .ok_or_else(|| node.error(format!("`{key}` is missing")))
        };
        let (on, kind) = self.typed(part("switch-on")?)?;
        let field = parse(part("switch-on")?)?.path();
        let mut switch = Switch {
            on,
            cases: Vec::new(),
            default: None,
        };
        let mut numbers = HashSet::new();
        for (case, chosen) in part("cases")?.entries("`cases`")? {
            if case.scalar() == Some("_") {
                switch.default = Some(outcome(chosen)?);
                continue;
            }
            let value = self.comparable(case, field.clone(), &kind)?;
            if let Expr::Integer(number) = value
                && !numbers.insert(number)
            {
                return Err(case.error(format!("the case {number} is a duplicate")));
            }
            switch.cases.push((value, outcome(chosen)?));
        }
        Ok(switch)
    }

    pub(super) fn endian_switch(&self) -> Result<EndianSwitch, Error> {
        let Switch { on, cases, default } = self.switch(self.node, is_big_endian)?;
        Ok(EndianSwitch { on, cases, default })
    }

    fn data(&self, node: &Node) -> Result<Data, Error> {
        if node.map().is_none() {
            return self.named_data(node);
        }
        let Switch { on, cases, default } = self.switch(node, |name| self.named_data(name))?;
        Ok(Data::Switch {
            on,
            cases,
            default: default.map(Box::new),
        })
    }

    fn encoding(&self) -> Result<Encoding, Error> {
        let own = self.node.get("encoding").and_then(Node::scalar);
        let inherited = self.checker.declared.types[self.id]
            .defaults
            .encoding
            .as_deref();
        let name = own
            .or(inherited)
            .ok_or("a string needs an `encoding`".to_owned());
        name.and_then(Encoding::named)
            .map_err(|cause| self.node.error(cause))
    }

    fn named_data(&self, node: &Node) -> Result<Data, Error> {
        let declared = self.checker.declared;
        let defaults = &declared.types[self.id].defaults;
        let (name, arguments) = self.call(node)?;
        if let "str" | "strz" = name {
            return self.encoding().map(Data::Text);
        }
        if let Some(number) = primitive(name, defaults) {
            let number = number.map_err(|cause| node.error(cause))?;
            let is_whole = !matches!(number, Number::Float { .. });
            return Ok(Data::Number(
                number,
                self.enumeration()?.filter(|_| is_whole),
            ));
        }
        let found = declared.type_named(self.id, name);
        let id = found.ok_or_else(|| node.error(format!("there is no type `{name}`")))?;
        let wanted = declared.types[id]
            .members
            .iter()
            .filter(|member| member.role == Role::Parameter)
            .count();
        if arguments.len() != wanted {
            return Err(node.error(format!(
                "`{name}` has {wanted} parameters, and is given {}",
                arguments.len()
            )));
        }
        for (slot, (_, given)) in arguments.iter().enumerate() {
            let wanted = self.checker.member_kind(id, slot);
            if !given.compares_with(&wanted) {
                let parameter = &declared.types[id].members[slot].name;
                return Err(node.error(format!(
                    "`{parameter}` should be {wanted}, and is given {given}"
                )));
            }
        }
        Ok(Data::Object {
            id,
            arguments: arguments
                .into_iter()
                .map(|(argument, _)| argument)
                .collect(),
            parent: self.optional("parent", &ValueType::Any)?,
        })
    }
}
