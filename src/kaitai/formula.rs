//! Reads lines such as `value = x - 128 [degC]`, with which some layouts document a field.

use super::parser;
use super::syntax::{Operator, Prefix, Syntax};

/// `value = slope × raw + intercept`, in a unit that may be empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Formula {
    pub slope: f64,
    pub intercept: f64,
    pub unit: String,
}

impl Formula {
    /// The formula in a `doc`. It must be a straight line in one name. Authors often copy a line and forget to change
    /// that name, so it need not be the field's own.
    pub fn in_doc(doc: &str) -> Option<Self> {
        let written = doc.lines().find_map(|line| {
            line.trim()
                .strip_prefix("value")?
                .trim_start()
                .strip_prefix('=')
        })?;
        let (expression, unit) = match written.trim_end().strip_suffix(']') {
            Some(rest) => rest.rsplit_once('[')?,
            None => (written, ""),
        };
        let mut names = 0;
        let [slope, intercept] = line_of(&parser::expression(expression.trim()).ok()?, &mut names)?;
        // These stand for a plain count.
        let unit = Some(unit.trim())
            .filter(|unit| !matches!(*unit, "n" | "#"))
            .unwrap_or_default();
        (names == 1 && slope.is_normal() && intercept.is_finite()).then(|| Self {
            slope,
            intercept,
            unit: unit.to_owned(),
        })
    }

    /// Whether it changes no value.
    pub fn is_identity(&self) -> bool {
        (self.slope, self.intercept) == (1.0, 0.0)
    }
}

/// The slope and the intercept of an expression. It also counts the names in it.
fn line_of(syntax: &Syntax, names: &mut u32) -> Option<[f64; 2]> {
    match syntax {
        Syntax::Integer(number) => Some([0.0, i64::try_from(number).ok()? as f64]),
        Syntax::Float(number) => Some([0.0, *number]),
        Syntax::Name(_) => {
            *names += 1;
            Some([1.0, 0.0])
        }
        Syntax::Prefix(Prefix::Negate, inner) => Some(line_of(inner, names)?.map(|term| -term)),
        Syntax::Binary(operator, sides) => match (
            operator,
            line_of(&sides[0], names)?,
            line_of(&sides[1], names)?,
        ) {
            (Operator::Add, left, right) => Some([left[0] + right[0], left[1] + right[1]]),
            (Operator::Subtract, left, right) => Some([left[0] - right[0], left[1] - right[1]]),
            (Operator::Multiply, [0.0, factor], line)
            | (Operator::Multiply, line, [0.0, factor]) => {
                Some(line.map(|term| term * factor + 0.0))
            }
            (Operator::Divide, line, [0.0, divisor]) => Some(line.map(|term| term / divisor + 0.0)),
            _ => None,
        },
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn straight_lines_are_read_and_nothing_else() {
        let read =
            |doc: &str| Formula::in_doc(doc).map(|read| (read.slope, read.intercept, read.unit));
        assert_eq!(
            read("Hot side\nvalue = x - 128 [degC]"),
            Some((1.0, -128.0, "degC".into()))
        );
        assert_eq!(
            read("value = (x * -0.5) + 2 [n]"),
            Some((-0.5, 2.0, String::new()))
        );
        assert_eq!(
            read("value = 5.0E-10 * x / 2"),
            Some((2.5e-10, 0.0, String::new()))
        );
        for doc in [
            "value = x * x",
            "value = 1 / x",
            "value = a + b",
            "value = 3",
            "value = x / 0",
            "x - 128",
        ] {
            assert_eq!(read(doc), None, "{doc}");
        }
    }
}
