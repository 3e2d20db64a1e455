//! A recursive-descent parser for Kaitai's expression language.

use num_bigint::BigInt;

use super::syntax::{NOT, OPERATORS, Prefix, Syntax};

/// How deep an expression may nest. A chain of operators nests one deeper for each.
const MAX_DEPTH: usize = 200;
/// The most digits that a number may have.
const MAX_DIGITS: usize = 1000;

type Parsed<T> = Result<T, String>;

/// Parses a whole text as one expression.
pub fn expression(text: &str) -> Parsed<Syntax> {
    let mut parser = Parser {
        rest: text,
        depth: 0,
    };
    let parsed = parser.ternary()?;
    parser.end()?;
    Ok(parsed)
}

/// Parses `name` or `name(arguments)`, the forms in which a type or a process is given.
pub fn call(text: &str) -> Parsed<(&str, Vec<Syntax>)> {
    let Some((name, rest)) = text.split_once('(') else {
        return Ok((text.trim(), Vec::new()));
    };
    let mut parser = Parser { rest, depth: 0 };
    let arguments = parser.items(")")?;
    parser.end()?;
    Ok((name.trim(), arguments))
}

fn is_name_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn unexpected(&self, wanted: &str) -> String {
        match self.rest.trim_start().chars().take(20).collect::<String>() {
            found if found.is_empty() => format!("{wanted} is missing at its end"),
            found => format!("{wanted} is expected at {found:?}"),
        }
    }

    fn end(&self) -> Parsed<()> {
        if self.rest.trim().is_empty() {
            Ok(())
        } else {
            Err(self.unexpected("an operator"))
        }
    }

    fn is_next(&mut self, token: &str) -> bool {
        self.rest = self
            .rest
            .trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\\');
        let is_word = token.ends_with(is_name_letter);
        self.rest
            .strip_prefix(token)
            .is_some_and(|after| !(is_word && after.starts_with(is_name_letter)))
    }

    fn take(&mut self, token: &str) -> bool {
        let is_next = self.is_next(token);
        if is_next {
            self.rest = &self.rest[token.len()..];
        }
        is_next
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.take(token) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{token}`")))
        }
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self
            .rest
            .find(|letter| !is_wanted(letter))
            .unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(format!("it nests deeper than the limit of {MAX_DEPTH}"));
        }
        Ok(())
    }

    fn ternary(&mut self) -> Parsed<Syntax> {
        self.deepen()?;
        let mut parsed = self.binary(0)?;
        if self.take("?") {
            let if_true = self.ternary()?;
            self.expect(":")?;
            parsed = Syntax::Ternary(Box::new([parsed, if_true, self.ternary()?]));
        }
        self.depth -= 1;
        Ok(parsed)
    }

    /// Parses an expression whose binary operators have a precedence higher than `above`.
    fn binary(&mut self, above: u8) -> Parsed<Syntax> {
        let depth = self.depth;
        let mut left = if self.take("not") {
            self.deepen()?;
            Syntax::Prefix(Prefix::Not, Box::new(self.binary(NOT)?))
        } else {
            self.prefixed()?
        };
        while let Some(&(token, operator, precedence)) =
            OPERATORS.iter().find(|(token, ..)| self.is_next(token))
            && precedence > above
        {
            self.take(token);
            self.deepen()?;
            left = Syntax::Binary(operator, Box::new([left, self.binary(precedence)?]));
        }
        self.depth = depth;
        Ok(left)
    }

    fn prefixed(&mut self) -> Parsed<Syntax> {
        while self.take("+") {}
        let depth = self.depth;
        let prefixes = [("-", Prefix::Negate), ("~", Prefix::Invert)];
        let parsed = match prefixes.into_iter().find(|(token, _)| self.take(token)) {
            Some((_, prefix)) => {
                self.deepen()?;
                Syntax::Prefix(prefix, Box::new(self.prefixed()?))
            }
            None => self.suffixed()?,
        };
        self.depth = depth;
        Ok(parsed)
    }

    fn suffixed(&mut self) -> Parsed<Syntax> {
        let mut parsed = self.atom()?;
        loop {
            if self.take("[") {
                parsed = Syntax::Index(Box::new([parsed, self.ternary()?]));
                self.expect("]")?;
            } else if self.take(".") {
                let name = self.name()?;
                if name == "as" && self.take("<") {
                    parsed = Syntax::Cast(Box::new(parsed), self.type_argument()?);
                } else {
                    let arguments = if self.take("(") {
                        self.items(")")?
                    } else {
                        Vec::new()
                    };
                    parsed = Syntax::Dot(Box::new(parsed), name, arguments);
                }
            } else {
                return Ok(parsed);
            }
            self.deepen()?;
        }
    }

    /// Parses the rest of `<type>`.
    fn type_argument(&mut self) -> Parsed<String> {
        let name = self.take_while(|letter| letter != '>').replace(' ', "");
        self.expect(">")?;
        Ok(name)
    }

    fn items(&mut self, close: &str) -> Parsed<Vec<Syntax>> {
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(self.ternary()?);
            if !self.is_next(close) {
                self.expect(",")?;
            }
        }
        Ok(items)
    }

    fn name(&mut self) -> Parsed<String> {
        self.rest = self.rest.trim_start();
        match self.take_while(is_name_letter) {
            "" => Err(self.unexpected("a name or a value")),
            name => Ok(name.to_owned()),
        }
    }

    fn atom(&mut self) -> Parsed<Syntax> {
        if self.take("(") {
            let inner = self.ternary()?;
            self.expect(")")?;
            return Ok(inner);
        }
        if self.take("[") {
            return self.items("]").map(Syntax::List);
        }
        if self.rest.starts_with(['"', '\'']) {
            return self.text();
        }
        if self
            .rest
            .trim_start_matches('.')
            .starts_with(|digit: char| digit.is_ascii_digit())
        {
            return self.number();
        }
        if let Some(rest) = self.rest.strip_prefix("f\"") {
            self.rest = rest;
            return self.format();
        }
        if self.take("sizeof<") {
            return self.type_argument().map(Syntax::Size);
        }
        if self.take("bitsizeof<") {
            return self.type_argument().map(Syntax::BitSize);
        }
        self.take("::");
        let mut names = vec![self.name()?];
        while self.take("::") {
            names.push(self.name()?);
        }
        Ok(Syntax::Name(names))
    }

    fn number(&mut self) -> Parsed<Syntax> {
        let start = self.rest;
        let is_digit = |letter: char| letter.is_ascii_digit() || letter == '_';
        let radix = match start.get(..2) {
            Some("0x" | "0X") => 16,
            Some("0o" | "0O") => 8,
            Some("0b" | "0B") => 2,
            _ => 10,
        };
        let digits = if radix == 10 {
            self.take_while(is_digit)
        } else {
            &self.take_while(is_name_letter)[2..]
        };
        // A dot before a name begins a method call, not a fraction.
        if let Some(fraction) = self.rest.strip_prefix('.')
            && radix == 10
            && !fraction.starts_with(|letter: char| letter.is_ascii_alphabetic() && letter != 'e')
        {
            self.rest = fraction;
            self.take_while(is_digit);
        }
        if let Some(exponent) = self.rest.strip_prefix(['e', 'E']) {
            self.rest = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            self.take_while(is_digit);
        }
        let written = &start[..start.len() - self.rest.len()];
        let parsed = if written.len() > MAX_DIGITS {
            None
        } else if radix == 10 && written != digits {
            written.replace('_', "").parse().ok().map(Syntax::Float)
        } else {
            BigInt::parse_bytes(digits.replace('_', "").as_bytes(), radix).map(Syntax::Integer)
        };
        parsed.ok_or_else(|| format!("{written:.20} is not a number"))
    }

    /// Parses a string literal. Adjacent strings are joined, and only double-quoted ones have escapes.
    fn text(&mut self) -> Parsed<Syntax> {
        let mut text = String::new();
        loop {
            if self.take("'") {
                text += self.take_while(|letter| letter != '\'');
                self.expect("'")?;
            } else if self.take("\"") {
                text += &self.escaped_text(&['"'])?;
                self.expect("\"")?;
            } else {
                return Ok(Syntax::Text(text));
            }
        }
    }

    /// Parses the rest of an f-string, after its opening quote.
    fn format(&mut self) -> Parsed<Syntax> {
        let mut pieces = Vec::new();
        loop {
            pieces.push(Syntax::Text(self.escaped_text(&['"', '{'])?));
            if !self.take("{") {
                self.expect("\"")?;
                return Ok(Syntax::Format(pieces));
            }
            pieces.push(self.ternary()?);
            self.expect("}")?;
        }
    }

    /// Parses text with escapes, up to one of the letters in `ends`.
    fn escaped_text(&mut self, ends: &[char]) -> Parsed<String> {
        let mut text = String::new();
        loop {
            text += self.take_while(|letter| letter != '\\' && !ends.contains(&letter));
            let Some(escaped) = self.rest.strip_prefix('\\') else {
                return Ok(text);
            };
            self.rest = escaped;
            text.push(self.escape().ok_or_else(|| self.unexpected("an escape"))?);
        }
    }

    fn escape(&mut self) -> Option<char> {
        let octal = self.take_while(|digit| digit.is_digit(8));
        if !octal.is_empty() {
            return char::from_u32(u32::from_str_radix(octal, 8).ok()?);
        }
        let (letter, rest) = self.rest.split_at_checked(1)?;
        self.rest = rest;
        if letter == "u" {
            let (digits, rest) = rest.split_at_checked(4)?;
            self.rest = rest;
            return char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        }
        let place = "abtnvfre'\"\\".find(letter)?;
        Some(b"\x07\x08\t\n\x0b\x0c\r\x1b'\"\\"[place].into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn precedence_is_pythons() {
        for (bare, bracketed) in [
            (
                "a & 1 == 0 or not b < 2 and c",
                "((a & 1) == 0) or ((not (b < 2)) and c)",
            ),
            (
                "1 + 2 * -x.y[0] << 3 | 4",
                "((1 + (2 * (-((x.y)[0])))) << 3) | 4",
            ),
            (
                "a ? 1 : b ? 2 - 3 - 4 : order",
                "a ? 1 : (b ? ((2 - 3) - 4) : (order))",
            ),
            ("0x1_0 + 1.5e3 + 2.to_s", "16 + 1500.0 + (2).to_s"),
        ] {
            assert_eq!(expression(bare).unwrap(), expression(bracketed).unwrap());
        }
    }

    #[test]
    fn mistakes_say_where_they_are() {
        assert_eq!(
            expression("(a + 1").unwrap_err(),
            "`)` is missing at its end"
        );
        assert_eq!(
            expression("a b").unwrap_err(),
            "an operator is expected at \"b\""
        );
        assert!(expression(&"(".repeat(9999)).unwrap_err().contains("limit"));
        assert!(
            expression(&"1+".repeat(9999))
                .unwrap_err()
                .contains("limit")
        );
    }
}
