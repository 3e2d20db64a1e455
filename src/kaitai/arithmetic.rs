//! The operators, with Python's semantics: whole numbers never overflow, and division rounds down.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::run::{Fallible, Interpreter, Item, fault};
use super::syntax::Operator;

/// No shift may be wider than a frame.
const MAX_SHIFT: usize = 8 * crate::ax25::MAX_FRAME;
const BY_ZERO: &str = "it divides by zero";

impl Interpreter<'_> {
    /// Applies a binary operator other than `and` and `or`.
    pub fn calculate(&mut self, operator: Operator, left: Item, right: Item) -> Fallible<Item> {
        use Operator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let is_wanted: fn(Ordering) -> bool = match operator {
            Equal => return self.are_equal(left, right).map(Item::Bool),
            NotEqual => return self.are_equal(left, right).map(|equal| Item::Bool(!equal)),
            Less => Ordering::is_lt,
            LessOrEqual => Ordering::is_le,
            Greater => Ordering::is_gt,
            GreaterOrEqual => Ordering::is_ge,
            _ => return self.combine(operator, left, right),
        };
        if matches!(left, Item::Null) || matches!(right, Item::Null) {
            return Err(fault("it compares an instance whose condition is false"));
        }
        Ok(Item::Bool(
            self.compare(left, right)?.is_some_and(is_wanted),
        ))
    }

    /// Whether two values are equal. Values that cannot be compared are unequal.
    pub fn are_equal(&mut self, left: Item, right: Item) -> Fallible<bool> {
        let are_equal = self.compare(left, right)? == Some(Ordering::Equal);
        if are_equal && matches!(left, Item::Text(_) | Item::Bytes(_)) {
            self.matches.push(left);
        }
        Ok(are_equal)
    }

    /// Compares two values. Returns `None` if they cannot be compared.
    pub fn compare(&mut self, left: Item, right: Item) -> Fallible<Option<Ordering>> {
        if let Item::Text(part) | Item::Bytes(part) = left {
            self.spend_on_bytes(part.range().len())?;
        }
        Ok(match (left, right) {
            (Item::Integer(a) | Item::Enum(_, a), Item::Integer(b) | Item::Enum(_, b)) => {
                Some(a.cmp(&b))
            }
            (Item::Bool(a), Item::Bool(b)) => Some(a.cmp(&b)),
            (Item::Text(a), Item::Text(b)) => Some(self.text[a.range()].cmp(&self.text[b.range()])),
            (Item::Bytes(a), Item::Bytes(b)) => {
                Some(self.bytes[a.range()].cmp(&self.bytes[b.range()]))
            }
            (Item::List(_) | Item::Bytes(_), Item::List(_) | Item::Bytes(_)) => {
                self.nested(|run| run.compare_lists(left, right))?
            }
            (Item::Float(_), _) | (_, Item::Float(_)) => self
                .float(left)
                .zip(self.float(right))
                .and_then(|(a, b)| a.partial_cmp(&b)),
            _ => self
                .whole(left)
                .zip(self.whole(right))
                .map(|(a, b)| a.cmp(&b)),
        })
    }

    fn compare_lists(&mut self, left: Item, right: Item) -> Fallible<Option<Ordering>> {
        for index in 0.. {
            self.spend(1)?;
            let order = match (self.element(left, index), self.element(right, index)) {
                (Ok(a), Ok(b)) => self.compare(a, b)?,
                // The list that ends first is the lesser.
                (Ok(_), Err(_)) => return Ok(Some(Ordering::Greater)),
                (Err(_), Ok(_)) => return Ok(Some(Ordering::Less)),
                (Err(_), Err(_)) => return Ok(Some(Ordering::Equal)),
            };
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
        }
        Ok(None)
    }

    fn float(&self, item: Item) -> Option<f64> {
        match item {
            Item::Float(value) => Some(value),
            Item::Integer(value) => Some(value as f64),
            Item::Huge(at) => i128::try_from(&self.huge[at])
                .ok()
                .map(|value| value as f64),
            _ => None,
        }
    }

    fn whole(&self, item: Item) -> Option<BigInt> {
        match item {
            Item::Integer(value) => Some(value.into()),
            Item::WideEnum(_, value) => Some(value.into()),
            Item::Huge(at) => Some(self.huge[at].clone()),
            _ => None,
        }
    }

    fn combine(&mut self, operator: Operator, left: Item, right: Item) -> Fallible<Item> {
        if let (Item::Integer(a), Item::Integer(b)) = (left, right)
            && let Some(result) = combine_small(operator, a, b)
        {
            return Ok(Item::Integer(result));
        }
        if let (Operator::Add, Item::Text(a), Item::Text(b)) = (operator, left, right) {
            let joined = [&self.text[a.range()], &self.text[b.range()]].concat();
            return self.keep_text(&joined);
        }
        let is_float = operator == Operator::FloatDivide
            || matches!(left, Item::Float(_))
            || matches!(right, Item::Float(_));
        let unfit = || fault("it calculates with something that is not a number");
        if is_float {
            let (a, b) = self.float(left).zip(self.float(right)).ok_or_else(unfit)?;
            return combine_floats(operator, a, b)
                .map(Item::Float)
                .map_err(fault);
        }
        let (a, b) = self.whole(left).zip(self.whole(right)).ok_or_else(unfit)?;
        self.keep_integer(combine_huge(operator, a, b).map_err(fault)?)
    }
}

/// The fast path for 64-bit integers. Returns `None` if the general path is needed, as on overflow.
fn combine_small(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide if b > 0 => Some(a.div_euclid(b)),
        Operator::Remainder if b > 0 => Some(a.rem_euclid(b)),
        Operator::BitOr => Some(a | b),
        Operator::BitXor => Some(a ^ b),
        Operator::BitAnd => Some(a & b),
        Operator::ShiftLeft if (0..63).contains(&b) => a.checked_mul(1 << b),
        Operator::ShiftRight if b >= 0 => Some(a >> b.min(63)),
        _ => None,
    }
}

fn combine_huge(operator: Operator, a: BigInt, b: BigInt) -> Result<BigInt, &'static str> {
    let shift = || {
        usize::try_from(&b)
            .ok()
            .filter(|&shift| shift <= MAX_SHIFT)
            .ok_or("it shifts by a negative count, or too far")
    };
    Ok(match operator {
        Operator::Divide | Operator::Remainder if b == BigInt::ZERO => return Err(BY_ZERO),
        Operator::Divide => a.div_floor(&b),
        Operator::Remainder => a.mod_floor(&b),
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::BitOr => a | b,
        Operator::BitXor => a ^ b,
        Operator::ShiftLeft => a << shift()?,
        Operator::ShiftRight => a >> shift()?,
        _ => a & b,
    })
}

fn combine_floats(operator: Operator, a: f64, b: f64) -> Result<f64, &'static str> {
    Ok(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide | Operator::FloatDivide | Operator::Remainder if b == 0.0 => {
            return Err(BY_ZERO);
        }
        Operator::Divide | Operator::FloatDivide => a / b,
        Operator::Remainder => a - b * (a / b).floor(),
        _ => return Err("a bitwise operator cannot be applied to a float"),
    })
}
