//! The `demod` command that decodes a burst.

use std::borrow::Cow;
use std::path::Path;

use itertools::Itertools;

use crate::commands::recordings::options::Recordings;
use crate::modem::Mode;

/// `file` is the name of the burst's recording, if that is one of several.
pub fn demod_command(
    input: &Recordings,
    mode: Mode,
    offset: Option<f32>,
    file: Option<&str>,
) -> String {
    let mut words = [input.words(offset), input.mode.words_for(mode)].concat();
    // A member of an archive has a name that no command can open.
    let paths = match file.map(Path::new).filter(|path| path.is_file()) {
        Some(path) => vec![path],
        None => input.files.iter().map(|path| path.as_path()).collect(),
    };
    for path in paths {
        let name = path.to_string_lossy();
        let prefix = if name.starts_with('-') && name != "-" {
            "./"
        } else {
            ""
        };
        words.push(format!("{prefix}{name}"));
    }
    format!(
        "sattnc demod {}",
        words.iter().map(|word| quoted(word)).join(" ")
    )
}

/// The word as a shell must be given it.
fn quoted(word: &str) -> Cow<'_, str> {
    if word
        .chars()
        .all(|letter| letter.is_alphanumeric() || "+,-./:=@_".contains(letter))
    {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''")).into()
    }
}
