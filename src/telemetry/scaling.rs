//! A calibration file for a layout, whose inputs are the names of its fields.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use itertools::Itertools;
use serde::Deserialize;

use super::calibration::{CalibrationError, check_ranges, read_curve, read_toml};
use super::curve::Curve;
use super::reading::{Label, Reading};
use crate::format::escape;
use crate::kaitai::{FieldInfo, FieldType, Formula, Layout, NamedValue, Value};
use crate::util::parallel::raise;

/// The names, units and curves of a layout's fields.
#[derive(Default)]
pub struct FieldCalibration {
    pub title: String,
    rules: HashMap<String, Vec<Rule>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    #[serde(default)]
    title: String,
    #[serde(default)]
    channel: Vec<Rule>,
}

#[derive(Deserialize)]
#[serde(try_from = "WrittenRule")]
struct Rule {
    written: WrittenRule,
    curve: Option<Curve>,
    is_used: AtomicBool,
    /// One for each field that its conditions name.
    condition_fields: Vec<Lookup>,
}

/// Whether a field has ever been looked for, and ever been found.
#[derive(Default)]
struct Lookup {
    is_tried: AtomicBool,
    is_found: AtomicBool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenRule {
    input: String,
    name: Option<String>,
    #[serde(default)]
    unit: String,
    polynomial: Option<Vec<f64>>,
    table: Option<Vec<[f64; 2]>>,
    #[serde(default)]
    when: Conditions,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Conditions {
    /// The lowest and highest raw value allowed for each named field.
    range: BTreeMap<String, [f64; 2]>,
}

impl TryFrom<WrittenRule> for Rule {
    type Error = &'static str;

    fn try_from(mut written: WrittenRule) -> Result<Self, Self::Error> {
        check_ranges(written.when.range.values())?;
        let curve = read_curve(written.polynomial.take(), written.table.take())?;
        Ok(Self {
            condition_fields: written
                .when
                .range
                .keys()
                .map(|_| Lookup::default())
                .collect(),
            written,
            curve,
            is_used: AtomicBool::new(false),
        })
    }
}

impl Rule {
    fn label(&self) -> Label<'_> {
        let WrittenRule {
            input, name, unit, ..
        } = &self.written;
        Label {
            name: name.as_ref().unwrap_or(input).into(),
            unit: unit.into(),
            ..Label::of_field(input)
        }
    }

    fn applies_to(&self, fields: &[NamedValue]) -> bool {
        let mut conditions = self.written.when.range.iter().zip(&self.condition_fields);
        conditions.all(|((name, &[low, high]), lookup)| {
            let value = fields
                .iter()
                .find(|field| field.name == **name)
                .and_then(|field| field.value.to_f64());
            raise(&lookup.is_tried);
            if value.is_some() {
                raise(&lookup.is_found);
            }
            value.is_some_and(|value| (low..=high).contains(&value))
        })
    }
}

/// Applies a curve to a number, or to each number of a list. Text is not changed.
fn scaled(value: &Value, curve: &Curve) -> Value {
    match (value, value.to_f64().map(|raw| curve.at(raw))) {
        (Value::List(items), _) => {
            Value::List(items.iter().map(|item| scaled(item, curve)).collect())
        }
        (_, Some(number)) if number.is_finite() => Value::Float(number),
        (_, Some(_)) => Value::Null,
        (_, None) => value.clone(),
    }
}

impl FromStr for FieldCalibration {
    type Err = CalibrationError;

    fn from_str(text: &str) -> Result<Self, CalibrationError> {
        let file: File = read_toml(text)?;
        if file.channel.is_empty() {
            return Err(CalibrationError::Empty);
        }
        let rules = file
            .channel
            .into_iter()
            .into_group_map_by(|rule| rule.written.input.clone());
        Ok(Self {
            title: file.title,
            rules,
        })
    }
}

impl FieldCalibration {
    /// The formulas that a layout's `doc` lines give.
    pub fn of_layout(layout: &Layout) -> Self {
        let rule = |(input, formula): (String, Formula)| {
            let written = WrittenRule {
                input: input.clone(),
                name: None,
                polynomial: (!formula.is_identity())
                    .then(|| vec![formula.slope, formula.intercept]),
                unit: formula.unit,
                table: None,
                when: Conditions::default(),
            };
            Some((input, vec![written.try_into().ok()?]))
        };
        Self {
            title: String::new(),
            rules: formulas(&numbers_of(layout))
                .into_iter()
                .filter_map(rule)
                .collect(),
        }
    }

    /// Whether it has no rules.
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// Scales a field by its first rule whose conditions hold. If it has rules and none holds, it has no value.
    #[inline]
    pub fn read<'a>(&'a self, name: &'a str, raw: &'a Value, all: &[NamedValue]) -> Reading<'a> {
        let mut reading = Reading {
            label: Label::of_field(name),
            raw: Cow::Borrowed(raw),
            scaled: None,
        };
        if let Some(rules) = self.rules.get(name) {
            raise(&rules[0].is_used);
            match rules.iter().find(|rule| rule.applies_to(all)) {
                Some(rule) => {
                    reading.label = rule.label();
                    reading.scaled = rule.curve.as_ref().map(|curve| scaled(raw, curve));
                }
                None => reading.scaled = Some(Value::Null),
            }
        }
        reading
    }

    /// Like `read`, but the result borrows nothing. Returns `None` if there is no rule for the name.
    pub fn read_owned(
        &self,
        name: &str,
        raw: &Value,
        all: &[NamedValue],
    ) -> Option<Reading<'static>> {
        let reading = self
            .has_rules_for(name)
            .then(|| self.read(name, raw, all))?;
        Some(Reading {
            label: reading.label.to_owned(),
            raw: Cow::Owned(raw.clone()),
            scaled: reading.scaled,
        })
    }

    /// The field that is shown under this name, with its curve. Of several, it is the one whose conditions hold.
    pub fn input_of(&self, name: &str, all: &[NamedValue]) -> Option<(&str, Option<&Curve>)> {
        let is_named =
            |rule: &&Rule| rule.written.input == name || rule.written.name.as_deref() == Some(name);
        let rules = self.rules.values().flatten().filter(is_named);
        let rank = |rule: &&Rule| {
            let is_there = all.iter().any(|field| field.name == rule.written.input);
            (!rule.applies_to(all), !is_there, rule.written.input.clone())
        };
        rules
            .min_by_key(rank)
            .map(|rule| (rule.written.input.as_str(), rule.curve.as_ref()))
    }

    /// Whether any rule has this field as its input.
    pub fn has_rules_for(&self, name: &str) -> bool {
        self.rules.contains_key(name)
    }

    /// All the labels that a field of this name can have.
    pub fn labels(&self, name: &str) -> Vec<Label<'static>> {
        match self.rules.get(name) {
            Some(rules) => rules
                .iter()
                .map(|rule| rule.label().to_owned())
                .unique()
                .collect(),
            None => vec![Label::of_field(name).to_owned()],
        }
    }

    /// The fields that rules name and that no frame has had so far. They may be misspelt.
    pub fn unused(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for (input, rules) in &self.rules {
            if !rules[0].is_used.load(Relaxed) {
                names.push(input.as_str());
            }
            for rule in rules {
                for (name, lookup) in rule.written.when.range.keys().zip(&rule.condition_fields) {
                    if lookup.is_tried.load(Relaxed) && !lookup.is_found.load(Relaxed) {
                        names.push(name);
                    }
                }
            }
        }
        names.into_iter().sorted().dedup().collect()
    }
}

fn numbers_of(layout: &Layout) -> Vec<FieldInfo<'_>> {
    let mut fields = layout.catalogue();
    fields.retain(|field| {
        matches!(
            field.kind,
            FieldType::Integer | FieldType::Float | FieldType::Unknown
        )
    });
    fields
}

/// The formula of each field, if all the places that can give the field agree on it.
fn formulas(fields: &[FieldInfo]) -> HashMap<String, Formula> {
    // The formula of a computed field may be the one that has been applied already.
    let formula = |field: &&FieldInfo| {
        Formula::in_doc(field.doc).filter(|found| !field.is_computed || found.is_identity())
    };
    let agreed = |(name, places): (&String, Vec<&FieldInfo>)| {
        Some((
            name.clone(),
            places.iter().map(formula).all_equal_value().ok()??,
        ))
    };
    fields
        .iter()
        .into_group_map_by(|field| &field.name)
        .into_iter()
        .filter_map(agreed)
        .collect()
}

/// Writes a calibration that has a rule for each of a layout's numbers, with the formulas that the layout gives.
/// Returns `None` if the layout has no numbers.
pub fn calibration_to_fill_in(title: &str, layout: &Layout) -> Option<String> {
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let fields = numbers_of(layout);
    let formulas = formulas(&fields);
    let mut text = format!(
        "# Give each channel its name and unit, and delete those that you do not need.\n\
         # To scale a value, remove the # before `polynomial`. The highest power comes first,\n\
         # so [0.001, 0] turns millivolts into volts. Use this file with: tlm-decode --cal FILE\n\
         version = 1\ntitle = {}\n",
        quoted(title)
    );
    for field in fields.iter().unique_by(|field| &field.name) {
        text.push('\n');
        for line in field.doc.lines() {
            text += &format!("# {}\n", escape::without_controls(line));
        }
        let name = quoted(&field.name);
        let formula = formulas.get(&field.name);
        let unit = quoted(formula.map_or("", |formula| &formula.unit));
        text += &format!("[[channel]]\ninput = {name}\nname = {name}\nunit = {unit}\n");
        text += &match formula.filter(|formula| !formula.is_identity()) {
            Some(formula) => format!(
                "polynomial = [{:?}, {:?}]\n",
                formula.slope, formula.intercept
            ),
            None => "# polynomial = [1, 0]\n".to_owned(),
        };
    }
    (!fields.is_empty()).then_some(text)
}
