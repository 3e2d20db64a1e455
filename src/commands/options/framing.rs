//! The value of `--framing`: a name, or a file that describes a radio's packets.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Result, anyhow};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;

use crate::io::files;
use crate::modem::{FAMILIES, Framing};
use crate::util::text::to_text;

/// A framing, and the word by which the user chose it.
#[derive(Clone)]
pub struct GivenFraming {
    pub framing: Framing,
    pub word: String,
}

/// Takes the framings that work without a satellite's description, and files.
#[derive(Clone)]
pub struct FramingParser;

fn names() -> impl Iterator<Item = PossibleValue> {
    let kinds = FAMILIES.iter().filter(|kind| !kind.common().is_empty());
    kinds.map(|kind| PossibleValue::new(kind.name).help(kind.title))
}

fn load(path: &Path) -> Result<Framing> {
    Framing::described(&to_text(&files::read_text(path)?))
        .map_err(|error| anyhow!("{}:{}: {}", path.display(), error.line, error.cause))
}

impl TypedValueParser for FramingParser {
    type Value = GivenFraming;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<GivenFraming, clap::Error> {
        let word = value.to_string_lossy().into_owned();
        let is_file = Framing::named(&word).is_none()
            && (word.contains(['.', '/']) || Path::new(value).is_file());
        let framing = if is_file {
            load(Path::new(value)).map_err(|error| {
                clap::Error::raw(ErrorKind::ValueValidation, format!("{error:#}\n"))
            })?
        } else {
            Framing::named(&PossibleValuesParser::new(names()).parse_ref(command, arg, value)?)
                .unwrap_or_default()
        };
        Ok(GivenFraming { framing, word })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(names()))
    }
}
