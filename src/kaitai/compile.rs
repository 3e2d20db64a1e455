//! Compiles each declared member: what it reads, from where, how often, and what it must be.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::LayoutError;
use super::declare::{
    Declared, DeclaredMember, Role, byte, check_keys, contents, is_big_endian, parse,
};
use super::model::{
    Check, Constant, Data, EndianSwitch, Expr, Extent, Member, MemberSource, Model, Number,
    ReadRule, Repeat, Size, Terminator, Type, TypeId, ValueType,
};
use super::process::Process;
use super::syntax::{self, Operator, Syntax};
use super::text::Encoding;
use super::type_name::{primitive, type_names};
use super::typing::{Scope, TypeChecker};
use crate::util::hex;
use crate::util::yaml::{Error, Node};

/// The arguments of a type or a process, each with its own type.
type Arguments = Vec<(Expr, ValueType)>;

const PARAMETER_KEYS: &str = "id doc doc-ref type enum";
const VALUE_KEYS: &str = "doc doc-ref value if enum";
const READ_KEYS: &str = "id doc doc-ref type enum if size size-eos terminator include consume eos-error pad-right \
    process encoding contents valid repeat repeat-expr repeat-until parent";

const ENUM_NEEDS_INTEGER: &str = "only a whole number can have an `enum`";

/// Compiles every type of a layout, and stops at the first error.
pub fn compile(declared: &Declared) -> Result<Model, LayoutError> {
    let checker = TypeChecker::new(declared);
    let types = (0..declared.types.len())
        .map(|id| compile_type(&checker, id))
        .try_collect()?;
    let names = |values: &Vec<(String, i128)>| -> HashMap<i128, String> {
        values
            .iter()
            .map(|(name, value)| (*value, name.clone()))
            .collect()
    };
    Ok(Model {
        types,
        enums: declared.enums.iter().map(names).collect(),
        constants: checker.constants.take().into_iter().unique().collect(),
        symbols: checker.symbols,
    })
}

fn compile_type(checker: &TypeChecker, id: TypeId) -> Result<Type, LayoutError> {
    let declared = checker.declared;
    let own = &declared.types[id];
    let mut members = Vec::new();
    for (slot, member) in own.members.iter().enumerate() {
        let compiler = Compiler {
            checker,
            id,
            slot: Some(slot),
            node: &member.node,
        };
        let compiled = compiler.member(member, slot).map_err(|mut error| {
            error.cause = format!("{}.{}: {}", own.name, member.name, error.cause);
            declared.locate(own.file, error)
        })?;
        members.push(compiled);
    }
    let count = |role: Role| {
        own.members
            .iter()
            .filter(|member| member.role == role)
            .count()
    };
    let parameters = count(Role::Parameter);
    if id == 0 && parameters > 0 {
        let cause = own.members[0]
            .node
            .error("the layout's own type has `params`, which nothing can give it");
        return Err(declared.locate(0, cause));
    }
    let endian = own.endian_switch.as_ref().map(|node| {
        let compiler = Compiler {
            checker,
            id,
            slot: None,
            node,
        };
        compiler.endian_switch()
    });
    Ok(Type {
        endian: endian
            .transpose()
            .map_err(|error| declared.locate(own.file, error))?,
        is_root: own.outer.is_none(),
        members,
        sequence: parameters..parameters + count(Role::Sequence),
        slots: own
            .slots
            .iter()
            .map(|(name, &slot)| (checker.symbols[name], slot))
            .sorted()
            .collect(),
    })
}

/// The parts of a `switch-on`.
struct Switch<T> {
    on: Expr,
    cases: Vec<(Expr, T)>,
    default: Option<T>,
}

/// Compiles one member of one type, or the type's `endian`.
struct Compiler<'a> {
    checker: &'a TypeChecker<'a>,
    id: TypeId,
    slot: Option<usize>,
    node: &'a Node,
}

impl Compiler<'_> {
    fn member(&self, member: &DeclaredMember, slot: usize) -> Result<Member, Error> {
        let source = match (member.role, self.node.get("value")) {
            (Role::Parameter, _) => {
                check_keys(self.node, "a parameter", PARAMETER_KEYS)?;
                MemberSource::Parameter
            }
            (Role::Instance, Some(value)) => {
                check_keys(self.node, "a value instance", VALUE_KEYS)?;
                let (expression, kind) = self.typed(value)?;
                MemberSource::Value(match self.enumeration()? {
                    None => expression,
                    Some(id)
                        if matches!(
                            kind,
                            ValueType::Integer | ValueType::Enum | ValueType::Any
                        ) =>
                    {
                        Expr::Enum(id, Box::new(expression))
                    }
                    Some(_) => return Err(value.error(ENUM_NEEDS_INTEGER)),
                })
            }
            (role, _) => {
                let more = if role == Role::Instance { "pos io" } else { "" };
                check_keys(self.node, "an attribute", &format!("{READ_KEYS} {more}"))?;
                MemberSource::Read(Box::new(self.reading()?))
            }
        };
        let condition = self.optional("if", &ValueType::Bool)?;
        let plain = match &source {
            MemberSource::Read(reading)
                if condition.is_none() && matches!(reading.repeat, Repeat::Once) =>
            {
                reading.plain_items()
            }
            _ => None,
        };
        Ok(Member {
            plain,
            name: member.name.as_str().into(),
            doc: self
                .node
                .get("doc")
                .and_then(Node::scalar)
                .unwrap_or_default()
                .trim()
                .to_owned(),
            kind: self.checker.member_kind(self.id, slot),
            condition,
            source,
        })
    }

    /// The member's name, after that of its type.
    fn field(&self) -> String {
        let own = &self.checker.declared.types[self.id];
        let name = self.slot.map_or("", |slot| &own.members[slot].name);
        format!("{}.{name}", own.name)
    }

    fn scope(&self) -> Scope {
        Scope {
            id: self.id,
            item: self.slot,
        }
    }

    fn typed(&self, node: &Node) -> Result<(Expr, ValueType), Error> {
        self.checker
            .expression(&parse(node)?, self.scope())
            .map_err(|cause| node.error(cause))
    }

    /// Compiles a value that `field`, of this type, is compared with.
    fn comparable(&self, node: &Node, field: String, kind: &ValueType) -> Result<Expr, Error> {
        let (expression, own_kind) = self.typed(node)?;
        if !own_kind.compares_with(kind) {
            return Err(node.error(format!("{kind} cannot be compared with {own_kind}")));
        }
        self.checker.note_comparison(field, &parse(node)?);
        Ok(expression)
    }

    fn expression(&self, node: &Node, wanted: &ValueType) -> Result<Expr, Error> {
        let (expression, kind) = self.typed(node)?;
        if *wanted != ValueType::Any && kind != ValueType::Any && kind != *wanted {
            return Err(node.error(format!("this should be {wanted}, and is {kind}")));
        }
        Ok(expression)
    }

    fn optional(&self, key: &str, wanted: &ValueType) -> Result<Option<Expr>, Error> {
        self.node
            .get(key)
            .map(|node| self.expression(node, wanted))
            .transpose()
    }

    fn needed(&self, key: &str, wanted: &ValueType) -> Result<Expr, Error> {
        self.optional(key, wanted)?
            .ok_or_else(|| self.node.error(format!("`{key}` is missing")))
    }

    fn flag(&self, key: &str, default: bool) -> Result<bool, Error> {
        let Some(node) = self.node.get(key) else {
            return Ok(default);
        };
        match node.text(key)?.to_lowercase().as_str() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err(node.error(format!("`{key}` should be true or false"))),
        }
    }

    fn byte(&self, key: &str) -> Result<Option<u8>, Error> {
        self.node.get(key).map(byte).transpose()
    }

    /// Compiles `name(arguments)`, the form in which a type or a process is given.
    fn call<'n>(&self, node: &'n Node) -> Result<(&'n str, Arguments), Error> {
        let (name, arguments) =
            syntax::call(node.text("a name")?).map_err(|cause| node.error(cause))?;
        let compile = |argument| self.checker.expression(argument, self.scope());
        let arguments = arguments.iter().map(compile).collect::<Result<_, _>>();
        Ok((name, arguments.map_err(|cause| node.error(cause))?))
    }

    fn enumeration(&self) -> Result<Option<usize>, Error> {
        let find = |node: &Node| {
            let name = node.text("`enum`")?;
            let found = self
                .checker
                .declared
                .find_enum(self.id, &name.split("::").collect_vec());
            found.ok_or_else(|| node.error(format!("there is no enum `{name}`")))
        };
        self.node.get("enum").map(find).transpose()
    }

    fn repeat(&self) -> Result<Repeat, Error> {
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

    fn reading(&self) -> Result<ReadRule, Error> {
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

    fn endian_switch(&self) -> Result<EndianSwitch, Error> {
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
        let found = declared.find_type(self.id, &name.split("::").collect_vec());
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

    fn checks(&self) -> Result<Vec<Check>, Error> {
        let Some(valid) = self.node.get("valid") else {
            return Ok(Vec::new());
        };
        let Some(entries) = valid.map() else {
            return Ok(vec![self.comparison(Operator::Equal, "", valid)?]);
        };
        check_keys(valid, "`valid`", "eq min max any-of expr in-enum")?;
        let check = |(key, node): &(Node, Node)| match key.text("a key")? {
            "min" => self.comparison(Operator::GreaterOrEqual, "at least ", node),
            "max" => self.comparison(Operator::LessOrEqual, "at most ", node),
            "expr" => Ok(Check {
                condition: self.expression(node, &ValueType::Bool)?,
                wanted: format!("such that {}", node.text("`expr`")?),
            }),
            "any-of" => self.any_of(node),
            "in-enum" if self.node.get("enum").is_none() => {
                Err(key.error("`in-enum` needs an `enum`"))
            }
            "in-enum" if node.scalar() != Some("true") => {
                Err(key.error("`in-enum` can only be true"))
            }
            "in-enum" => Ok(Check {
                condition: Expr::IsInEnum,
                wanted: "a value of its enum".to_owned(),
            }),
            _ => self.comparison(Operator::Equal, "", node),
        };
        entries.iter().map(check).collect()
    }

    /// Builds a check that compares the item with a value. `words` describes the operator in error messages.
    fn comparison(&self, operator: Operator, words: &str, value: &Node) -> Result<Check, Error> {
        let item = Syntax::Name(vec!["_".to_owned()]);
        let (_, kind) = self
            .checker
            .expression(&item, self.scope())
            .map_err(|cause| value.error(cause))?;
        Ok(Check {
            condition: compared(operator, self.comparable(value, self.field(), &kind)?),
            wanted: format!("{words}{}", value.scalar().unwrap_or("as given")),
        })
    }

    fn any_of(&self, node: &Node) -> Result<Check, Error> {
        let choices = node
            .list()
            .ok_or_else(|| node.error("`any-of` should be a list"))?;
        let each: Vec<Check> = choices
            .iter()
            .map(|choice| self.comparison(Operator::Equal, "", choice))
            .try_collect()?;
        let wanted = each.iter().map(|check| &check.wanted).join(" or ");
        // A balanced tree keeps a long list within the limit on nesting.
        let either = |a, b| Expr::Binary(Operator::Or, Box::new([a, b]));
        let condition = each
            .into_iter()
            .map(|check| check.condition)
            .tree_reduce(either);
        Ok(Check {
            condition: condition.unwrap_or(Expr::Bool(false)),
            wanted,
        })
    }
}

fn compared(operator: Operator, with: Expr) -> Expr {
    Expr::Binary(operator, Box::new([Expr::Item, with]))
}
