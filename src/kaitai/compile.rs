//! Compiles each declared member: what it reads, from where, how often, and what it must be.

use std::collections::HashMap;

use itertools::Itertools;

use super::LayoutError;
use super::declare::{Declared, DeclaredMember, Role, check_keys, integer, parse};
use super::model::{
    Check, Data, Expr, Extent, Member, MemberSource, Model, Number, ReadRule, Repeat, Size,
    Terminator, Type, TypeId, ValueType,
};
use super::process::Process;
use super::syntax::{self, Operator};
use super::text::Encoding;
use super::typing::{Scope, TypeChecker, primitive, type_names};
use crate::format::hex;
use crate::util::yaml::{Error, Node};

const PARAMETER_KEYS: &str = "id doc doc-ref type enum";
const VALUE_KEYS: &str = "doc doc-ref value if enum";
const READ_KEYS: &str = "id doc doc-ref type enum if size size-eos terminator include consume eos-error pad-right \
    process encoding contents valid repeat repeat-expr repeat-until parent";

/// Compiles every type of a layout, and stops at the first error.
pub fn compile(declared: &Declared) -> Result<Model, LayoutError> {
    let checker = TypeChecker::new(declared);
    let types = (0..declared.types.len())
        .map(|id| compile_type(&checker, id))
        .try_collect()?;
    let names = |values: &Vec<(String, i64)>| -> HashMap<i64, String> {
        values
            .iter()
            .map(|(name, value)| (*value, name.clone()))
            .collect()
    };
    Ok(Model {
        types,
        enums: declared.enums.iter().map(names).collect(),
        symbols: checker.symbols,
    })
}

fn compile_type(checker: &TypeChecker, id: TypeId) -> Result<Type, LayoutError> {
    let declared = checker.declared;
    let own = &declared.types[id];
    let mut members = Vec::new();
    let mut follows_bits = false;
    for (slot, member) in own.members.iter().enumerate() {
        let compiler = Compiler {
            checker,
            id,
            slot,
            node: &member.node,
        };
        let mut compiled = compiler.member(member).map_err(|mut error| {
            error.cause = format!("{}.{}: {}", own.name, member.name, error.cause);
            declared.locate(own.file, error)
        })?;
        if member.role == Role::Sequence
            && let MemberSource::Read(reading) = &mut compiled.source
        {
            reading.aligns = follows_bits && !reading.data.is_bits();
            follows_bits = reading.data.is_bits();
        }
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
    Ok(Type {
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

/// Compiles one member of one type.
struct Compiler<'a> {
    checker: &'a TypeChecker<'a>,
    id: TypeId,
    slot: usize,
    node: &'a Node,
}

impl Compiler<'_> {
    fn member(&self, member: &DeclaredMember) -> Result<Member, Error> {
        let source = match (member.role, self.node.get("value")) {
            (Role::Parameter, _) => {
                check_keys(self.node, "a parameter", PARAMETER_KEYS)?;
                MemberSource::Parameter
            }
            (Role::Instance, Some(value)) => {
                check_keys(self.node, "a value instance", VALUE_KEYS)?;
                let value = self.expression(value, &ValueType::Any)?;
                MemberSource::Value(match self.enumeration()? {
                    Some(id) => Expr::Enum(id, Box::new(value)),
                    None => value,
                })
            }
            (role, _) => {
                let more = if role == Role::Instance { "pos io" } else { "" };
                check_keys(self.node, "an attribute", &format!("{READ_KEYS} {more}"))?;
                MemberSource::Read(Box::new(self.reading()?))
            }
        };
        Ok(Member {
            name: member.name.as_str().into(),
            kind: self.checker.member_kind(self.id, self.slot),
            condition: self.optional("if", &ValueType::Bool)?,
            source,
        })
    }

    fn scope(&self) -> Scope {
        Scope {
            id: self.id,
            item: Some(self.slot),
        }
    }

    fn expression(&self, node: &Node, wanted: &ValueType) -> Result<Expr, Error> {
        let (expression, kind) = self
            .checker
            .expression(&parse(node)?, self.scope())
            .map_err(|cause| node.error(cause))?;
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
    fn call<'n>(&self, node: &'n Node) -> Result<(&'n str, Vec<Expr>), Error> {
        let (name, arguments) =
            syntax::call(node.text("a name")?).map_err(|cause| node.error(cause))?;
        let compile = |argument| {
            self.checker
                .expression(argument, self.scope())
                .map(|(expression, _)| expression)
        };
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
        let Some(node) = self.node.get("repeat") else {
            return match self
                .node
                .get("repeat-expr")
                .or(self.node.get("repeat-until"))
            {
                Some(stray) => Err(stray.error("`repeat` is missing")),
                None => Ok(Repeat::Once),
            };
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
            aligns: false,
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
            _ => Ok(reading),
        }
    }

    fn extent(&self) -> Result<Option<Extent>, Error> {
        let is_strz = self
            .node
            .get("type")
            .is_some_and(|node| type_names(node).contains(&"strz"));
        let terminator = match self.byte("terminator")?.or(is_strz.then_some(0)) {
            None => None,
            Some(byte) => Some(Terminator {
                byte,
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
            Ok((process, arguments))
        };
        Ok(Some(Extent {
            size,
            terminator,
            padding: self.byte("pad-right")?,
            process: self.node.get("process").map(process).transpose()?,
        }))
    }

    fn data(&self, node: &Node) -> Result<Data, Error> {
        if node.map().is_none() {
            return self.named_data(node);
        }
        check_keys(node, "a switch", "switch-on cases")?;
        let part = |key: &str| {
            node.get(key)
                .ok_or_else(|| node.error(format!("`{key}` is missing")))
        };
        let mut cases = Vec::new();
        let mut default = None;
        for (case, name) in part("cases")?.entries("`cases`")? {
            let data = self.named_data(name)?;
            if case.scalar() == Some("_") {
                default = Some(Box::new(data));
            } else {
                cases.push((self.expression(case, &ValueType::Any)?, data));
            }
        }
        // As in any YAML mapping, the last of two equal keys wins.
        cases.reverse();
        Ok(Data::Switch {
            on: self.expression(part("switch-on")?, &ValueType::Any)?,
            cases,
            default,
        })
    }

    fn named_data(&self, node: &Node) -> Result<Data, Error> {
        let declared = self.checker.declared;
        let defaults = &declared.types[self.id].defaults;
        let (name, arguments) = self.call(node)?;
        if let "str" | "strz" = name {
            let given = self
                .node
                .get("encoding")
                .and_then(Node::scalar)
                .or(defaults.encoding.as_deref());
            let encoding = given.ok_or_else(|| node.error("a string needs an `encoding`"))?;
            let has_terminator = name == "strz" || self.node.get("terminator").is_some();
            if has_terminator
                && encoding
                    .to_lowercase()
                    .replace(['-', '_'], "")
                    .starts_with("utf16")
            {
                return Err(node.error("a terminator in UTF-16 is not supported"));
            }
            return Encoding::named(encoding)
                .map(Data::Text)
                .map_err(|cause| node.error(cause));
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
        Ok(Data::Object {
            id,
            arguments,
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
        check_keys(valid, "`valid`", "eq min max any-of expr")?;
        let check = |(key, node): &(Node, Node)| match key.text("a key")? {
            "min" => self.comparison(Operator::GreaterOrEqual, "at least ", node),
            "max" => self.comparison(Operator::LessOrEqual, "at most ", node),
            "expr" => Ok(Check {
                condition: self.expression(node, &ValueType::Bool)?,
                wanted: format!("such that {}", node.text("`expr`")?),
            }),
            "any-of" => self.any_of(node),
            _ => self.comparison(Operator::Equal, "", node),
        };
        entries.iter().map(check).collect()
    }

    /// Builds a check that compares the item with a value. `words` describes the operator in error messages.
    fn comparison(&self, operator: Operator, words: &str, value: &Node) -> Result<Check, Error> {
        Ok(Check {
            condition: compared(operator, self.expression(value, &ValueType::Any)?),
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

fn byte(node: &Node) -> Result<u8, Error> {
    u8::try_from(integer(node)?).map_err(|_| node.error("this should be a byte, from 0 to 255"))
}

/// Converts `contents` to bytes. It is a string, or a list of bytes and strings.
fn contents(node: &Node) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    for item in node.list().unwrap_or(std::slice::from_ref(node)) {
        if item.plain().is_some() && node.list().is_some() && integer(item).is_ok() {
            bytes.push(byte(item)?);
        } else {
            bytes.extend(item.text("`contents`")?.bytes());
        }
    }
    Ok(bytes)
}
