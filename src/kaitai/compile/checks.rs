//! Compiles what a member's value must be: `contents` and `valid`.

use super::{Compiler, compared};
use crate::kaitai::model::{Check, Expr, ValueType};
use crate::kaitai::syntax::{Operator, Syntax};
use crate::kaitai::yaml_values::check_keys;
use crate::util::yaml::{Error, Node};
use itertools::Itertools;

impl Compiler<'_> {
    pub(super) fn checks(&self) -> Result<Vec<Check>, Error> {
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
