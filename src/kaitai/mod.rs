//! Kaitai Struct layouts: loaded and compiled once, then run on each frame. Nothing here is specific to radio.
//!
//! Where Kaitai's runtimes differ, this follows the Python runtime 0.11.

mod arithmetic;
mod catalogue;
mod cell;
mod compile;
mod declare;
mod draft;
mod evaluate;
mod explain;
mod fields;
mod formula;
mod methods;
mod model;
mod parser;
mod process;
mod read;
mod run;
mod sizes;
mod stream;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod trace;
mod trace_hooks;
mod type_name;
mod typing;
mod value;
mod value_type;
mod yaml_values;

use std::sync::Arc;

pub use catalogue::{FieldInfo, FieldType};
pub use draft::{Draft, LengthField, list_items};
use fields::Fields;
pub use fields::NamedValue;
pub use formula::Formula;
pub use model::Constant;
use model::Model;
use run::Interpreter;
pub use value::Value;

/// Why a layout cannot be used.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{file}:{line}: {cause}")]
pub struct LayoutError {
    file: String,
    line: usize,
    cause: String,
}

/// Why a frame does not fit a layout.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("the frame does not fit the layout: {field} at byte {offset}: {cause}")]
pub struct DecodeError {
    field: String,
    offset: usize,
    cause: String,
}

/// A named value out of a frame.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    /// The name in its `:field` line, or its dotted path.
    pub name: Arc<str>,
    /// What the frame holds there.
    pub value: Value,
}

/// A Kaitai Struct description of a satellite's frames, ready to run.
///
/// ```
/// use sattnc::{Layout, Value};
///
/// let layout = Layout::new(
///     "{meta: {id: beacon, endian: be}, seq: [{id: resets, type: u1}, {id: millivolts, type: u2}]}",
/// )?;
/// let fields = layout.decode(&[7, 0x1f, 0x40])?;
/// assert_eq!((&*fields[1].name, &fields[1].value), ("millivolts", &Value::Integer(8000)));
/// assert!(layout.decode(&[7]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Layout {
    /// Its `meta/id`, or else its file's name.
    pub(crate) id: String,
    model: Model,
    fields: Fields,
}

impl Layout {
    /// Compiles the text of a `.ksy` file that imports no other.
    pub fn new(text: &str) -> Result<Self, LayoutError> {
        Self::with_imports("layout", text, &mut |_| {
            Err("no other file can be read".to_owned())
        })
    }

    /// Compiles a layout with imports. `read` loads each one by a path with the same base directory as `name`.
    pub(crate) fn with_imports(
        name: &str,
        text: &str,
        read: declare::ReadImport,
    ) -> Result<Self, LayoutError> {
        let declared = declare::declare(name, text, read)?;
        let model = compile::compile(&declared)?;
        let fields = Fields::new(declared.doc(), &model);
        let id = declared.types[0].name.clone();
        Ok(Self { id, model, fields })
    }

    /// Decodes the fields that the layout's `:field` lines name, or every leaf value if it has no such lines.
    pub fn decode(&self, frame: &[u8]) -> Result<Vec<Field>, DecodeError> {
        let mut reader = self.reader();
        reader.read(frame)?;
        let field = |field: NamedValue| Field {
            name: field.name.into(),
            value: field.value,
        };
        Ok(reader.fields.into_iter().map(field).collect())
    }

    /// Makes a reader, which is quicker than `decode` for many frames and tells more about each.
    pub(crate) fn reader(&self) -> LayoutReader<'_> {
        LayoutReader {
            layout: self,
            run: Interpreter::new(&self.model),
            fields: Vec::new(),
        }
    }

    /// The fields that its frames can have.
    pub(crate) fn catalogue(&self) -> Vec<FieldInfo<'_>> {
        catalogue::catalogue(&self.model, &self.fields)
    }

    /// The strings and byte arrays that it compares its fields with.
    pub(crate) fn constants(&self) -> &[Constant] {
        &self.model.constants
    }

    /// Formats the frame as a tree with offsets, as far as it fits. Also returns the error that stopped it, if any.
    pub(crate) fn explain(&self, frame: &[u8]) -> (String, Option<DecodeError>) {
        explain::explain(&self.model, frame)
    }

    /// The names of all the fields that a frame can have, if those are known beforehand.
    pub(crate) fn fixed_names(&self) -> Option<Vec<&str>> {
        self.fields.fixed_names()
    }

    /// The `:field` lines that can never give a value.
    pub(crate) fn dead_lines(&self) -> &[String] {
        &self.fields.dead_lines
    }
}

/// Reads one frame after another with a layout.
pub struct LayoutReader<'a> {
    layout: &'a Layout,
    run: Interpreter<'a>,
    /// The fields of the last frame.
    pub fields: Vec<NamedValue<'a>>,
}

impl LayoutReader<'_> {
    /// Decodes a frame into `fields`.
    pub fn read(&mut self, frame: &[u8]) -> Result<(), DecodeError> {
        self.fields.clear();
        self.run.begin(frame);
        let root = self.run.read_root();
        root.and_then(|root| {
            self.layout
                .fields
                .collect(&mut self.run, root, &mut self.fields)
        })
        .map_err(|fault| fault.into_error())
    }

    /// The strings and byte arrays of the last frame that passed a test for equality, even if it then did not fit.
    pub fn matches(&self) -> impl Iterator<Item = &[u8]> {
        self.run.matches.iter().map(|&item| self.run.bytes_of(item))
    }

    /// How many bytes at the end of the last frame were in no field of the sequence.
    pub fn bytes_left(&self) -> usize {
        self.run.streams.first().map_or(0, run::Stream::left)
    }

    /// If a switch between types had no case for the last frame, the member that it would have read and the value.
    pub fn missing_case(&mut self) -> Option<(&str, Value)> {
        let missing = self.run.missing_case.take()?;
        Some((missing.member?, self.run.value(missing.on).ok()?))
    }
}
