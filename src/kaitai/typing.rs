//! Resolves the names in expressions, and infers the type of each member and expression.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use itertools::Itertools;
use num_bigint::BigInt;

use super::declare::{Declared, Role};
use super::model::{Constant, Dot, Expr, Method, Number, Symbol, TypeId, ValueType};
use super::sizes::Sizes;
use super::syntax::{COMPARISON, OPERATORS, Operator, Prefix, Syntax};
use super::type_name::{primitive_of_any_endian, type_names};
use super::yaml_values::parse;

/// Beyond this depth of nested expressions, an instance's type is left unknown until run time.
const MAX_DEPTH: usize = 200;
const SIZE_OF: &str = "_sizeof";

/// The type and the member that an expression belongs to.
#[derive(Clone, Copy)]
pub struct Scope {
    pub id: TypeId,
    /// The slot of the member that `_` refers to.
    pub item: Option<usize>,
}

type Typed = Result<(Expr, ValueType), String>;

/// Infers types on demand, and caches the types of members.
pub struct TypeChecker<'a> {
    pub declared: &'a Declared,
    pub symbols: HashMap<String, Symbol>,
    /// The type of each type's `_parent`, if it can be inferred from where the type is used.
    parents: Vec<Option<ValueType>>,
    kinds: RefCell<HashMap<(TypeId, usize), ValueType>>,
    sizes: Sizes<'a>,
    pub constants: RefCell<Vec<Constant>>,
    depth: Cell<usize>,
}

impl<'a> TypeChecker<'a> {
    /// Numbers the members' names, and finds which types use which.
    pub fn new(declared: &'a Declared) -> Self {
        let mut symbols = HashMap::new();
        let mut users: Vec<Vec<TypeId>> = vec![Vec::new(); declared.types.len()];
        let mut has_given_parent = vec![false; declared.types.len()];
        for (id, own) in declared.types.iter().enumerate() {
            for member in &own.members {
                let next = symbols.len() as Symbol;
                symbols.entry(member.name.clone()).or_insert(next);
                let names = member.node.get("type").map(type_names).unwrap_or_default();
                for used in names
                    .iter()
                    .filter_map(|name| declared.type_named(id, name))
                {
                    has_given_parent[used] |= member.node.get("parent").is_some();
                    if users[used].last() != Some(&id) {
                        users[used].push(id);
                    }
                }
            }
        }
        let parent = |(users, has_given_parent): (Vec<TypeId>, bool)| {
            (!users.is_empty() && !has_given_parent).then_some(ValueType::Object(users))
        };
        Self {
            declared,
            symbols,
            parents: users
                .into_iter()
                .zip(has_given_parent)
                .map(parent)
                .collect(),
            kinds: RefCell::default(),
            sizes: Sizes::new(declared),
            constants: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    /// Records that a field is compared with `value`, if that is a literal string or byte array.
    pub fn note_comparison(&self, field: String, value: &Syntax) {
        if let Some(bytes) = value.literal_bytes() {
            self.constants.borrow_mut().push(Constant { field, bytes });
        }
    }

    /// Infers the type of a member.
    pub fn member_kind(&self, id: TypeId, slot: usize) -> ValueType {
        if let Some(kind) = self.kinds.borrow().get(&(id, slot)) {
            return kind.clone();
        }
        if self.depth.get() > MAX_DEPTH {
            return ValueType::Any;
        }
        // An instance that refers to itself finds this entry, which ends the recursion.
        self.kinds.borrow_mut().insert((id, slot), ValueType::Any);
        let member = &self.declared.types[id].members[slot];
        let node = &member.node;
        let mut kind = match (node.get("value"), node.get("type")) {
            _ if node.get("enum").is_some() => ValueType::Enum,
            (Some(value), _) => {
                let typed = parse(value)
                    .ok()
                    .and_then(|value| self.expression(&value, Scope { id, item: None }).ok());
                typed.map_or(ValueType::Any, |(_, kind)| kind)
            }
            (_, Some(names)) => {
                let kinds = type_names(names)
                    .into_iter()
                    .map(|name| self.named_kind(id, name).unwrap_or(ValueType::Any));
                kinds.reduce(ValueType::or).unwrap_or(ValueType::Any)
            }
            _ if member.role == Role::Parameter => ValueType::Any,
            _ => ValueType::Bytes,
        };
        if node.get("repeat").is_some() {
            kind = ValueType::List(Box::new(kind));
        }
        self.kinds.borrow_mut().insert((id, slot), kind.clone());
        kind
    }

    /// Resolves the type name that a member, a parameter or a cast gives.
    fn named_kind(&self, from: TypeId, name: &str) -> Option<ValueType> {
        if let Some(element) = name
            .strip_suffix("[]")
            .filter(|element| !element.ends_with("[]"))
        {
            return Some(ValueType::List(Box::new(self.named_kind(from, element)?)));
        }
        Some(match (name, primitive_of_any_endian(name)) {
            ("bool", _) | (_, Some(Ok(Number::Bits { count: 1, .. }))) => ValueType::Bool,
            (_, Some(Ok(Number::Float { .. }))) => ValueType::Float,
            (_, Some(_)) => ValueType::Integer,
            ("str" | "strz", _) => ValueType::Text,
            ("bytes", _) => ValueType::Bytes,
            ("io", _) => ValueType::Stream,
            ("any" | "struct", _) => ValueType::Any,
            _ => ValueType::Object(vec![self.declared.type_named(from, name)?]),
        })
    }

    /// Resolves an expression's names, and checks its operands.
    pub fn expression(&self, syntax: &Syntax, scope: Scope) -> Typed {
        self.depth.set(self.depth.get() + 1);
        let typed = self.check(syntax, scope);
        self.depth.set(self.depth.get() - 1);
        typed
    }

    fn check(&self, syntax: &Syntax, scope: Scope) -> Typed {
        let inner = |syntax: &Syntax| self.expression(syntax, scope);
        Ok(match syntax {
            Syntax::Integer(value) => whole_number(value.clone()),
            Syntax::Float(value) => (Expr::Float(*value), ValueType::Float),
            Syntax::Text(text) => (Expr::Text(text.clone()), ValueType::Text),
            Syntax::List(items) => match syntax.literal_bytes() {
                Some(bytes) => (Expr::Bytes(bytes), ValueType::Bytes),
                None => return self.list(items, scope),
            },
            Syntax::Format(pieces) => return self.format(pieces, scope),
            Syntax::BitSize(name) => whole_number(self.sizes.of_name(scope.id, name)?),
            Syntax::Size(name) => whole_number(self.sizes.of_name(scope.id, name)?.div_ceil(8)),
            Syntax::Name(path) if path == &[SIZE_OF] => {
                whole_number(self.sizes.of_type(scope.id)?.div_ceil(8))
            }
            Syntax::Dot(of, name, _) if name == SIZE_OF => {
                whole_number(self.bit_size(of, scope)?.div_ceil(8))
            }
            Syntax::Name(path) => return self.name(path, scope),
            Syntax::Dot(of, name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| Ok::<_, String>(inner(argument)?.0))
                    .try_collect()?;
                return self.dot(inner(of)?, name, arguments);
            }
            Syntax::Cast(value, target) => {
                let kind = self
                    .named_kind(scope.id, target)
                    .ok_or_else(|| format!("there is no type `{target}`"))?;
                (inner(value)?.0, kind)
            }
            Syntax::Index(parts) => {
                let (list, kind) = inner(&parts[0])?;
                let element = kind
                    .element()
                    .ok_or_else(|| format!("{kind} cannot be indexed"))?;
                (
                    Expr::Element(Box::new([list, inner(&parts[1])?.0])),
                    element,
                )
            }
            Syntax::Prefix(prefix, operand) => {
                let (operand, kind) = inner(operand)?;
                let kind = match (prefix, kind) {
                    (Prefix::Not, ValueType::Bool | ValueType::Any) => ValueType::Bool,
                    (
                        Prefix::Negate | Prefix::Invert,
                        kind @ (ValueType::Integer | ValueType::Any),
                    )
                    | (Prefix::Negate, kind @ ValueType::Float) => kind,
                    (_, kind) => {
                        return Err(format!("this unary operator cannot be applied to {kind}"));
                    }
                };
                (Expr::Prefix(*prefix, Box::new(operand)), kind)
            }
            Syntax::Binary(operator, sides) => {
                if let Operator::Equal | Operator::NotEqual = operator {
                    self.note_comparison(sides[0].path(), &sides[1]);
                    self.note_comparison(sides[1].path(), &sides[0]);
                }
                return binary(*operator, inner(&sides[0])?, inner(&sides[1])?);
            }
            Syntax::Ternary(parts) => {
                let (if_true, true_kind) = inner(&parts[1])?;
                let (if_false, false_kind) = inner(&parts[2])?;
                (
                    Expr::Ternary(Box::new([inner(&parts[0])?.0, if_true, if_false])),
                    true_kind.or(false_kind),
                )
            }
        })
    }

    /// The size in bits of the member or the object that an expression names.
    fn bit_size(&self, of: &Syntax, scope: Scope) -> Result<u64, String> {
        let only_type = |syntax| match self.expression(syntax, scope)? {
            (_, ValueType::Object(ids)) if ids.len() == 1 => Ok(ids[0]),
            _ => Err(format!("`{SIZE_OF}` needs a field of one known type")),
        };
        let member = match of {
            Syntax::Name(path) if path.len() == 1 => Some((scope.id, &path[0])),
            Syntax::Dot(owner, name, _) => Some((only_type(owner)?, name)),
            _ => None,
        };
        let slot_of =
            |(id, name): (TypeId, &String)| Some((id, *self.declared.types[id].slots.get(name)?));
        match member.and_then(slot_of) {
            Some((id, slot)) => self.sizes.of_member(id, slot),
            None => self.sizes.of_type(only_type(of)?),
        }
    }

    /// Compiles an f-string as a sum of strings.
    fn format(&self, pieces: &[Syntax], scope: Scope) -> Typed {
        let mut texts = Vec::new();
        for piece in pieces {
            let (text, _) = match self.expression(piece, scope)? {
                text @ (_, ValueType::Text) => text,
                number @ (_, ValueType::Integer) => self.dot(number, "to_s", Vec::new())?,
                (_, kind) => return Err(format!("an f-string cannot hold {kind}")),
            };
            texts.push(text);
        }
        let joined = texts
            .into_iter()
            .tree_reduce(|a, b| Expr::Binary(Operator::Add, Box::new([a, b])));
        Ok((joined.unwrap_or(Expr::Text(String::new())), ValueType::Text))
    }

    /// Checks a list literal that is not a byte array.
    fn list(&self, items: &[Syntax], scope: Scope) -> Typed {
        let typed: Vec<(Expr, ValueType)> = items
            .iter()
            .map(|item| self.expression(item, scope))
            .try_collect()?;
        let (items, kinds): (Vec<Expr>, Vec<ValueType>) = typed.into_iter().unzip();
        let element = kinds
            .into_iter()
            .reduce(ValueType::or)
            .unwrap_or(ValueType::Any);
        Ok((Expr::List(items), ValueType::List(Box::new(element))))
    }

    fn name(&self, path: &[String], scope: Scope) -> Typed {
        let (name, scopes) = path.split_last().ok_or("a name is missing")?;
        if !scopes.is_empty() {
            let written = scopes.join("::");
            let id = self
                .declared
                .find_enum(scope.id, scopes)
                .ok_or_else(|| format!("there is no enum `{written}`"))?;
            let value = self.declared.enums[id]
                .iter()
                .find(|(label, _)| label == name);
            let &(_, value) =
                value.ok_or_else(|| format!("the enum `{written}` has no `{name}`"))?;
            let (number, _) = whole_number(value);
            return Ok((Expr::Enum(id, Box::new(number)), ValueType::Enum));
        }
        if let Some(&slot) = self.declared.types[scope.id].slots.get(name) {
            return Ok((Expr::Own(slot), self.member_kind(scope.id, slot)));
        }
        match name.as_str() {
            "true" | "false" => Ok((Expr::Bool(name == "true"), ValueType::Bool)),
            "_index" => Ok((Expr::Index, ValueType::Integer)),
            "_" => match scope.item.map(|slot| self.member_kind(scope.id, slot)) {
                Some(ValueType::List(element)) => Ok((Expr::Item, *element)),
                kind => Ok((Expr::Item, kind.unwrap_or(ValueType::Any))),
            },
            _ => self.dot(
                (Expr::This, ValueType::Object(vec![scope.id])),
                name,
                Vec::new(),
            ),
        }
    }

    fn dot(&self, (of, of_kind): (Expr, ValueType), name: &str, arguments: Vec<Expr>) -> Typed {
        let symbol = self.symbols.get(name).copied();
        let method = Method::named(name, arguments.len());
        let kind = match &of_kind {
            ValueType::Object(ids) => {
                let of_one = |&id: &TypeId| match method {
                    Some(Method::Io) => Some(ValueType::Stream),
                    Some(Method::Root) => {
                        Some(ValueType::Object(vec![self.declared.types[id].root]))
                    }
                    Some(Method::Parent) => {
                        Some(self.parents[id].clone().unwrap_or(ValueType::Any))
                    }
                    _ => Some(self.member_kind(id, *self.declared.types[id].slots.get(name)?)),
                };
                let names = || {
                    ids.iter()
                        .take(3)
                        .map(|&id| &self.declared.types[id].name)
                        .join("` or `")
                };
                ids.iter()
                    .filter_map(of_one)
                    .reduce(ValueType::or)
                    .ok_or_else(|| format!("there is no `{name}` in `{}`", names()))?
            }
            ValueType::Any if symbol.is_some() => ValueType::Any,
            _ => {
                let kind = method.and_then(|method| method.kind(&of_kind));
                kind.ok_or_else(|| {
                    format!(
                        "`{name}` with {} arguments is not supported on {of_kind}",
                        arguments.len()
                    )
                })?
            }
        };
        match (method, &of_kind, &arguments[..]) {
            (Some(Method::ToText), _, [Expr::Text(encoding)]) => {
                super::text::Encoding::named(encoding)?;
            }
            (Some(Method::ToText), ValueType::Bytes, _) => {
                return Err("`to_s` on bytes needs an encoding, as in to_s(\"ASCII\")".to_owned());
            }
            _ => {}
        }
        Ok((
            Expr::Dot(Box::new(Dot {
                of,
                name: name.to_owned(),
                symbol,
                method,
                arguments,
            })),
            kind,
        ))
    }
}

fn whole_number(value: impl Into<BigInt>) -> (Expr, ValueType) {
    let value = value.into();
    let number = i64::try_from(&value).map_or(Expr::Huge(value), Expr::Integer);
    (number, ValueType::Integer)
}

fn binary(
    mut operator: Operator,
    (left, left_kind): (Expr, ValueType),
    (right, right_kind): (Expr, ValueType),
) -> Typed {
    use Operator::{Add, And, Divide, Multiply, Or, Remainder, Subtract};
    let (spelling, precedence) = OPERATORS
        .iter()
        .find(|&&(_, known, _)| known == operator)
        .map_or(("", 0), |&(spelling, _, precedence)| (spelling, precedence));
    let is_unknown = left_kind == ValueType::Any || right_kind == ValueType::Any;
    let kind = match (operator, left_kind.clone().or(right_kind.clone())) {
        (Or | And, ValueType::Bool) => ValueType::Bool,
        (Or | And, _) if is_unknown => ValueType::Bool,
        (_, both) if precedence == COMPARISON && (is_unknown || both != ValueType::Any) => {
            ValueType::Bool
        }
        _ if is_unknown => ValueType::Any,
        (Add, ValueType::Text) => ValueType::Text,
        (Add | Subtract | Multiply | Divide | Remainder, ValueType::Float) => ValueType::Float,
        (_, ValueType::Integer) if !matches!(operator, Or | And) => ValueType::Integer,
        _ => {
            return Err(format!(
                "`{spelling}` cannot join {left_kind} and {right_kind}"
            ));
        }
    };
    if operator == Divide && kind == ValueType::Float {
        operator = Operator::FloatDivide;
    }
    Ok((Expr::Binary(operator, Box::new([left, right])), kind))
}
