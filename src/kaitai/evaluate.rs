//! Evaluates expressions.

use super::model::{Dot, Expr};
use super::run::{Fallible, Interpreter, Item, absence, fault};
use super::syntax::{Operator, Prefix};

/// What an expression's names refer to.
#[derive(Clone, Copy)]
pub struct Context {
    pub object: usize,
    /// `_` and `_index`.
    pub item: Item,
    pub index: i64,
}

impl Context {
    /// The context of an object's member, outside any repetition.
    pub fn of(object: usize) -> Self {
        Self {
            object,
            item: Item::Null,
            index: 0,
        }
    }
}

impl Interpreter<'_> {
    /// The value of an expression.
    #[inline]
    pub fn evaluate(&mut self, expression: &Expr, context: Context) -> Fallible<Item> {
        match *expression {
            Expr::Integer(value) => self.spend(1).map(|()| Item::Integer(value)),
            Expr::Float(value) => Ok(Item::Float(value)),
            _ => self.nested(|run| run.evaluate_nested(expression, context)),
        }
    }

    /// The value of each expression.
    #[inline]
    pub fn evaluate_all(&mut self, expressions: &[Expr], context: Context) -> Fallible<Vec<Item>> {
        if expressions.is_empty() {
            return Ok(Vec::new());
        }
        expressions
            .iter()
            .map(|expression| self.evaluate(expression, context))
            .collect()
    }

    /// What the first case that equals `on` stands for.
    pub fn choose<'c, T>(
        &mut self,
        on: Item,
        cases: &'c [(Expr, T)],
        context: Context,
    ) -> Fallible<Option<&'c T>> {
        self.spend(cases.len() / 16)?;
        for (case, outcome) in cases {
            if let (Item::Integer(on), &Expr::Integer(case)) = (on, case) {
                if on == case {
                    return Ok(Some(outcome));
                }
                continue;
            }
            let case = self.evaluate(case, context)?;
            if self.are_equal(on, case)? {
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    }

    /// Whether a condition holds. An instance whose own condition is false counts as false.
    pub fn test(&mut self, condition: &Expr, context: Context) -> Fallible<bool> {
        match self.evaluate(condition, context)? {
            Item::Bool(value) => Ok(value),
            Item::Null => Ok(false),
            _ => Err(fault("a condition is neither true nor false")),
        }
    }

    /// The value of an expression that must be a whole number of 64 bits.
    pub fn integer(&mut self, expression: &Expr, context: Context) -> Fallible<i64> {
        match self.evaluate(expression, context)? {
            Item::Integer(value) => Ok(value),
            Item::Huge(_) => Err(fault("a size, a count or an index is too large")),
            _ => Err(fault("a size, a count or an index is not a whole number")),
        }
    }

    /// Evaluates a size or a position, which must not be negative.
    pub fn count(&mut self, expression: &Expr, context: Context) -> Fallible<usize> {
        let value = self.integer(expression, context)?;
        usize::try_from(value).map_err(|_| fault(format!("its size or position is {value}")))
    }

    fn evaluate_nested(&mut self, expression: &Expr, context: Context) -> Fallible<Item> {
        Ok(match expression {
            &Expr::Integer(value) => Item::Integer(value),
            &Expr::Float(value) => Item::Float(value),
            &Expr::Bool(value) => Item::Bool(value),
            Expr::Huge(value) => self.keep_integer(value.clone())?,
            Expr::Text(text) => self.keep_text(text)?,
            Expr::Bytes(bytes) => Item::Bytes(self.keep_bytes(bytes)?),
            Expr::List(items) => {
                self.spend(items.len())?;
                let items = self.evaluate_all(items, context)?;
                self.keep_list(items)
            }
            Expr::Enum(id, value) => {
                let value = self.evaluate(value, context)?;
                self.in_enum(*id, value)
            }
            Expr::IsInEnum => Item::Bool(self.enum_name(context.item).is_some()),
            Expr::This => Item::Object(context.object),
            &Expr::Own(slot) => self.present_member(context.object, slot)?,
            Expr::Item => context.item,
            Expr::Index => Item::Integer(context.index),
            Expr::Dot(dot) => self.dot(dot, context)?,
            Expr::Element(parts) => {
                let [list, index] = &**parts;
                let list = self.evaluate(list, context)?;
                let index = self.integer(index, context)?;
                self.element(list, index)?
            }
            Expr::Prefix(Prefix::Not, operand) => Item::Bool(!self.test(operand, context)?),
            Expr::Prefix(prefix, operand) => {
                let operand = self.evaluate(operand, context)?;
                // −x is x × −1, and ~x is x ^ −1.
                let operator = if *prefix == Prefix::Negate {
                    Operator::Multiply
                } else {
                    Operator::BitXor
                };
                self.calculate(operator, operand, Item::Integer(-1))?
            }
            Expr::Binary(Operator::Or, sides) => {
                Item::Bool(self.test(&sides[0], context)? || self.test(&sides[1], context)?)
            }
            Expr::Binary(Operator::And, sides) => {
                Item::Bool(self.test(&sides[0], context)? && self.test(&sides[1], context)?)
            }
            Expr::Binary(operator, sides) => {
                let left = self.evaluate(&sides[0], context)?;
                let right = self.evaluate(&sides[1], context)?;
                self.calculate(*operator, left, right)?
            }
            Expr::Ternary(parts) => {
                let [condition, if_true, if_false] = &**parts;
                let chosen = if self.test(condition, context)? {
                    if_true
                } else {
                    if_false
                };
                self.evaluate(chosen, context)?
            }
        })
    }

    fn present_member(&mut self, object: usize, slot: usize) -> Fallible<Item> {
        match self.member(object, slot)? {
            Item::Absent => Err(not_there(
                &self.model.types[self.objects[object].id].members[slot].name,
            )),
            item => Ok(item),
        }
    }

    fn dot(&mut self, dot: &Dot, context: Context) -> Fallible<Item> {
        let of = self.evaluate(&dot.of, context)?;
        if let (Item::Object(object), Some(symbol)) = (of, dot.symbol)
            && let Some(slot) = self.model.types[self.objects[object].id].slot(symbol)
        {
            return self.present_member(object, slot);
        }
        let arguments = self.evaluate_all(&dot.arguments, context)?;
        let called = dot
            .method
            .map(|method| self.call(method, of, &arguments))
            .transpose()?;
        called.flatten().ok_or_else(|| not_there(&dot.name))
    }

    /// Indexes a list or a byte array. A negative index counts from the end.
    pub fn element(&self, of: Item, index: i64) -> Fallible<Item> {
        let place = |length: usize| {
            usize::try_from(if index < 0 {
                index + length as i64
            } else {
                index
            })
            .ok()
        };
        let element = match of {
            Item::List(list) => {
                place(self.lists[list].len()).and_then(|at| self.lists[list].get(at).copied())
            }
            Item::Bytes(part) => {
                let byte =
                    place(part.range().len()).and_then(|at| self.bytes[part.range()].get(at));
                byte.map(|&byte| Item::Integer(byte.into()))
            }
            _ => return Err(fault("what is indexed is not a list")),
        };
        element.ok_or_else(|| absence(format!("there is no item {index}")))
    }
}

fn not_there(name: &str) -> Box<super::run::Fault> {
    absence(format!("it needs `{name}`, which this frame does not have"))
}
