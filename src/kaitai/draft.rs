//! A frame whose fields can be changed by their names. It is read again after each change.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use super::cell::Cell;
use super::fields::indexed;
use super::run::{Interpreter, Item};
use super::trace::{Holder, Need, Trace};
use super::{Layout, NamedValue, Value};
use crate::format::MAX_RAW;

/// To learn which field has which cell, each value that was read is replaced by this plus the cell's number.
const FIRST_TAG: i64 = i64::MIN;
/// A frame is mended at most this many times. A blank one needs about one for each of its fields.
const MAX_ROUNDS: usize = 4096;

/// A field that holds the number of bytes after it, plus `extra`.
#[derive(Clone)]
pub struct LengthField {
    pub name: String,
    pub extra: i64,
}

/// A frame, with where its fields are.
#[derive(Clone)]
pub struct Draft<'a> {
    layout: &'a Layout,
    length: Option<&'a LengthField>,
    /// For a frame that began blank: how many bytes at its start were given.
    given: Option<usize>,
    pub frame: Vec<u8>,
    pub fields: Vec<NamedValue<'a>>,
    reading: Rc<Parsed>,
}

/// What one reading of the frame has shown.
#[derive(Default)]
struct Parsed {
    /// The frame, followed by what processes have made of it.
    memory: Vec<u8>,
    trace: Trace,
    /// The cells of each field that is not calculated. A list has one for each item.
    cells: HashMap<String, Vec<Cell>>,
    error: Option<String>,
    /// How many bytes at the frame's end the top-level sequence has not read.
    bytes_left: usize,
}

/// The items of a list as `Value` shows them, or with commas.
pub fn list_items(text: &str) -> Vec<&str> {
    text.split(['[', ']', ',', ' '])
        .filter(|item| !item.is_empty())
        .collect()
}

impl<'a> Draft<'a> {
    /// Begins with a frame. If `is_blank`, that is only a start, and the rest is zeros and the layout's fixed contents.
    pub fn new(
        layout: &'a Layout,
        frame: &[u8],
        is_blank: bool,
        length: Option<&'a LengthField>,
    ) -> Result<Self, String> {
        let mut draft = Self {
            layout,
            length,
            given: is_blank.then_some(frame.len()),
            frame: frame.to_vec(),
            fields: Vec::new(),
            reading: Rc::default(),
        };
        draft.read();
        draft.make_it_fit().map(|()| draft)
    }

    /// For a frame that began as zeros: how many bytes came before those.
    pub fn given(&self) -> Option<usize> {
        self.given
    }

    /// A field's value. `NAME_2` is an item of the list `NAME`.
    pub fn value(&self, name: &str) -> Option<&Value> {
        let whole = self
            .fields
            .iter()
            .find(|field| field.name == name)
            .map(|field| &field.value);
        whole.or_else(|| {
            self.fields.iter().find_map(|field| match &field.value {
                Value::List(items) => (0..items.len())
                    .find(|&index| indexed(&field.name, index) == name)
                    .map(|index| &items[index]),
                _ => None,
            })
        })
    }

    /// The bytes of the frame that a field is read from. `None` if it is calculated, or is not in this frame.
    pub fn place_of(&self, name: &str) -> Option<Range<usize>> {
        let mut bytes = self.reading.cells.get(name)?.first()?.bytes.clone();
        while bytes.end > self.frame.len() {
            bytes = self
                .reading
                .trace
                .processed
                .iter()
                .find(|step| contains(&step.output, &bytes))?
                .input
                .clone();
        }
        Some(bytes)
    }

    /// Whether a frame that began blank ends with bytes that belong to no field.
    pub fn has_stray_bytes(&self) -> bool {
        let is_last = |cell: &Cell| cell.bytes.end == self.frame.len();
        self.given.is_some()
            && self.reading.bytes_left > 0
            && !self
                .reading
                .trace
                .values
                .iter()
                .any(|value| is_last(&value.cell))
    }

    /// The numbers that a field can hold, if it is a whole number or a list of them.
    pub fn range_of(&self, name: &str) -> Option<RangeInclusive<i128>> {
        self.reading.cells.get(name)?.first()?.range()
    }

    /// Gives a field the value that is written as `text`. Fields must be set in the order of their places.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let before = self.reading.clone();
        let place = self.place_of(name).ok_or("it is not read from the frame")?;
        let after_it = self.frame.len() - place.end;
        let items = self.items_of(name, text);
        let cells = &before.cells[name];
        if items.len() != cells.len() {
            return Err(format!(
                "it has {} items, and {} were given",
                cells.len(),
                items.len()
            ));
        }
        for (index, item) in items.iter().enumerate() {
            let cell = self
                .reading
                .cells
                .get(name)
                .and_then(|cells| cells.get(index))
                .cloned();
            self.write(&cell.ok_or("its items depend on each other")?, item)?;
            self.read();
        }
        let shape = |reading: &Parsed| {
            reading
                .trace
                .values
                .iter()
                .map(|value| value.cell.bytes.clone())
                .collect::<Vec<_>>()
        };
        // The later bytes now mean something else. In a blank frame they must be made again.
        if let Some(given) = self.given.filter(|_| cells.len() == 1)
            && (self.reading.error.is_some() || shape(&before) != shape(&self.reading))
        {
            self.frame.truncate(given.max(self.frame.len() - after_it));
            self.read();
        }
        self.make_it_fit()
    }

    /// Whether a field has the value that is written as `text`.
    pub fn holds(&self, name: &str, text: &str) -> bool {
        let Some(value) = self.value(name) else {
            return false;
        };
        let values = match value {
            Value::List(values) => values,
            single => std::slice::from_ref(single),
        };
        let items = self.items_of(name, text);
        let is_same = |(index, (value, item)): (usize, (&Value, &&str))| match (
            self.reading.cells.get(name),
            value,
            item.trim().parse::<f64>(),
        ) {
            (Some(cells), ..) => cells[index].is_same(value, item, &self.layout.model),
            (None, Value::Float(read), Ok(wanted)) => (read - wanted).abs() <= 1e-12 * wanted.abs(),
            (None, ..) => value.to_string() == *item,
        };
        values.len() == items.len() && values.iter().zip(&items).enumerate().all(is_same)
    }

    fn items_of<'t>(&self, name: &str, text: &'t str) -> Vec<&'t str> {
        match self.value(name) {
            Some(Value::List(_)) => list_items(text),
            _ => vec![text],
        }
    }

    /// Changes the frame so that a cell holds a value. What a process made is put back through its inverse.
    fn write(&mut self, cell: &Cell, text: &str) -> Result<(), String> {
        let Parsed { memory, trace, .. } = &*self.reading;
        let mut place = cell.bytes.clone();
        let mut new = cell.encode(text, &memory[place.clone()], &self.layout.model)?;
        while place.end > self.frame.len() {
            let step = trace
                .processed
                .iter()
                .find(|step| contains(&step.output, &place));
            let step = step.ok_or("it is not read from the frame")?;
            let output = [
                &memory[step.output.start..place.start],
                &new,
                &memory[place.end..step.output.end],
            ]
            .concat();
            new = step.process.undo(&output, &step.arguments)?;
            place = step.input.clone();
        }
        self.frame.splice(place, new);
        Ok(())
    }

    /// Fills in the length, adds the bytes that are missing and writes the fixed contents, until the frame fits.
    fn make_it_fit(&mut self) -> Result<(), String> {
        for _ in 0..MAX_ROUNDS {
            let reading = self.reading.clone();
            let before = self.frame.clone();
            if let Some((cell, length)) = self.length_to_write() {
                self.write(&cell, &length.to_string()).map_err(|cause| {
                    format!(
                        "the length does not fit the layout, so check its number in --fill: {cause}"
                    )
                })?;
            }
            match &reading.trace.need {
                _ if self.frame != before || reading.error.is_none() => {}
                Some(Need::More(bytes)) if self.frame.len() + bytes.len() <= MAX_RAW => {
                    self.frame.extend(bytes)
                }
                Some(Need::Value(cell, value)) => {
                    // If that fails, the frame stays as it is, and the layout's own error is returned below.
                    let _ = self.write(cell, &value.to_string());
                }
                Some(Need::More(_)) | None => {}
            }
            if self.frame == before {
                return reading.error.clone().map_or(Ok(()), Err);
            }
            self.read();
        }
        Err(self.reading.error.clone().unwrap_or_else(|| {
            "the length field changes the frame's length, so it cannot be filled in".to_owned()
        }))
    }

    /// In a frame that does not fit yet, fields have no names. The length is then found by the name of its member.
    fn length_to_write(&self) -> Option<(Cell, i64)> {
        let LengthField { name, extra } = self.length?;
        let cell = if self.reading.error.is_some() {
            let member = self.layout.fields.member_of(name, &self.layout.model);
            &self
                .reading
                .trace
                .values
                .iter()
                .find(|value| *value.member == *member)?
                .cell
        } else {
            self.reading.cells.get(name)?.first()?
        };
        let after = self.frame.len().checked_sub(cell.bytes.end)?;
        Some((cell.clone(), (after as i64 + extra).max(0)))
    }

    fn read(&mut self) {
        let mut run = Interpreter::new(&self.layout.model);
        run.begin(&self.frame);
        run.trace = Some(Box::new(Trace::new(self.length.is_some())));
        self.fields.clear();
        let read = run
            .read_root()
            .and_then(|root| self.layout.fields.collect(&mut run, root, &mut self.fields));
        let mut reading = Parsed {
            memory: run.bytes.clone(),
            trace: *run.trace.take().unwrap_or_default(),
            cells: HashMap::new(),
            bytes_left: run.streams[0].left(),
            error: read.err().map(|fault| fault.into_error().to_string()),
        };
        if reading.error.is_none() {
            reading.cells = self.cells(&mut run, &reading.trace);
        }
        self.reading = reading.into();
    }

    /// Collects the fields again with a tag in place of each value that was read. Calculated ones keep their values.
    fn cells(&self, run: &mut Interpreter, trace: &Trace) -> HashMap<String, Vec<Cell>> {
        for (tag, value) in (FIRST_TAG..).zip(&trace.values) {
            match value.holder {
                Holder::Slot(place) => run.slots[place].item = Item::Integer(tag),
                Holder::Element { list, index } => run.lists[list][index] = Item::Integer(tag),
            }
        }
        let mut tagged = Vec::new();
        // The fields that were collected before a fault are still right.
        let _ = self.layout.fields.collect(run, 0, &mut tagged);
        let cell_of = |value: &Value| match *value {
            Value::Integer(tag) => Some(
                trace
                    .values
                    .get(usize::try_from(tag - i128::from(FIRST_TAG)).ok()?)?
                    .cell
                    .clone(),
            ),
            _ => None,
        };
        let mut cells = HashMap::new();
        for NamedValue { name, value, .. } in tagged {
            let found: Option<Vec<Cell>> = match &value {
                Value::List(items) => items.iter().map(cell_of).collect(),
                single => cell_of(single).map(|cell| vec![cell]),
            };
            let Some(found) = found else { continue };
            if matches!(value, Value::List(_)) {
                for (index, cell) in found.iter().enumerate() {
                    cells
                        .entry(indexed(&name, index))
                        .or_insert_with(|| vec![cell.clone()]);
                }
            }
            cells.insert(name.into_owned(), found);
        }
        cells
    }
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
