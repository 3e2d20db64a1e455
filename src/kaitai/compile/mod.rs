//! Compiles each declared member: what it reads, from where, how often, and what it must be.

mod checks;
mod read_rule;

use std::collections::HashMap;

use itertools::Itertools;

use super::LayoutError;
use super::declare::{Declared, DeclaredMember, Role};
use super::model::{Expr, Member, MemberSource, Model, Repeat, Type, TypeId, ValueType};
use super::parser;
use super::syntax::Operator;
use super::typing::{Scope, TypeChecker};
use super::yaml_values::{byte, check_keys, parse};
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
            parser::call(node.text("a name")?).map_err(|cause| node.error(cause))?;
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
}

fn compared(operator: Operator, with: Expr) -> Expr {
    Expr::Binary(operator, Box::new([Expr::Item, with]))
}
