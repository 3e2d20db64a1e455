//! Where a command's data goes: stdout, or the file that the user named.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use anyhow::{Context, Result};

use super::{Usage, early_end, folder_of, is_same_file, report};
use crate::format::{Format, TableFormat, escape};
use crate::util::text::is_listed;
use crate::util::text::to_text;

static PATH: OnceLock<PathBuf> = OnceLock::new();
/// The output file. It is created at the first write, so that a run that fails earlier keeps an old file intact.
static FILE: Mutex<Option<File>> = Mutex::new(None);

/// A second file that the run writes, such as a plot.
static SECOND_PATH: OnceLock<PathBuf> = OnceLock::new();

/// The format of the output, used to warn when a file's extension suggests another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    Hex,
    Json,
    Csv,
    Svg,
    Kiss,
    Wav,
    RawAudio,
    Gpx,
    Kml,
    Ssdv,
}

/// File extensions of formats that we never write.
const FOREIGN_ENDINGS: &str = "mp3 ogg oga opus flac m4a aac aif aiff au caf png jpg jpeg gif bmp webp pdf eps html \
    xls xlsx ods parquet gz xz bz2 zst zip";

impl Content {
    const ALL: [Self; 11] = [
        Self::Text,
        Self::Hex,
        Self::Json,
        Self::Csv,
        Self::Svg,
        Self::Kiss,
        Self::Wav,
        Self::RawAudio,
        Self::Gpx,
        Self::Kml,
        Self::Ssdv,
    ];

    /// Returns the format's name and its file extensions.
    fn name_and_endings(self) -> (&'static str, &'static str) {
        match self {
            Self::Text => ("plain text", "txt log"),
            Self::Hex => ("hex", "hex"),
            Self::Json => ("JSON", "json jsonl ndjson geojson"),
            Self::Csv => ("CSV", "csv"),
            Self::Svg => ("SVG", "svg"),
            Self::Kiss => ("KISS", "kss kiss"),
            Self::Wav => ("WAV audio", "wav"),
            Self::RawAudio => ("raw audio", "raw pcm s16 cs8 cu8 cs16 cf32"),
            Self::Gpx => ("GPX", "gpx"),
            Self::Kml => ("KML", "kml"),
            Self::Ssdv => ("SSDV packets", "ssdv"),
        }
    }

    /// Warns if the file's extension suggests another format.
    pub fn check_name(self, path: &Path) {
        let ending = path.extension().unwrap_or_default();
        let ending = ending.to_string_lossy().to_lowercase();
        let is_among = |endings: &str| is_listed(&ending, endings);
        let promised = Self::ALL
            .into_iter()
            .find(|content| is_among(content.name_and_endings().1));
        let is_misleading = match promised {
            Some(Self::Text) => !matches!(self, Self::Text | Self::Hex | Self::Json | Self::Csv),
            Some(promised) => promised != self,
            None => is_among(FOREIGN_ENDINGS),
        };
        if is_misleading {
            let (written, _) = self.name_and_endings();
            report::warning(format_args!(
                "{} will hold {written}, although its name suggests another format",
                path.display()
            ));
        }
    }
}

impl From<Format> for Content {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Json => Self::Json,
            Format::Hex => Self::Hex,
            Format::Kiss => Self::Kiss,
        }
    }
}

impl From<TableFormat> for Content {
    fn from(format: TableFormat) -> Self {
        match format {
            TableFormat::Table => Self::Text,
            TableFormat::Csv => Self::Csv,
            TableFormat::Json => Self::Json,
        }
    }
}

/// Sends all data to this file from now on. Fails at once if it could never be written.
pub fn redirect(path: &Path) -> Result<()> {
    if path == Path::new("-") {
        return Ok(());
    }
    check_writable(path)?;
    PATH.get_or_init(|| path.to_owned());
    Ok(())
}

/// Prepares for a second file, such as a plot. This must come before any input is opened, because an input that is
/// the same file is then refused.
pub fn reserve(second: Option<&Path>, content: Content) -> Result<()> {
    let Some(second) = second else {
        return Ok(());
    };
    let is_output =
        |path: &Path| std::path::absolute(path).ok() == std::path::absolute(second).ok();
    let is_stdout = stdout_file().is_some_and(|file| is_same_file(second, &file));
    if second == Path::new("-") || path().is_some_and(is_output) || is_stdout {
        let cause = format!(
            "{} already has the command's output, so name another file",
            second.display()
        );
        return Err(Usage(cause).into());
    }
    check_writable(second)?;
    content.check_name(second);
    SECOND_PATH.get_or_init(|| second.to_owned());
    Ok(())
}

/// The file that was given to `reserve`.
pub fn second_path() -> Option<&'static Path> {
    SECOND_PATH.get().map(PathBuf::as_path)
}

/// Fails if a file could not be written, so that this is found before a long run and not after it.
fn check_writable(path: &Path) -> Result<()> {
    let nearest = if path.exists() { path } else { folder_of(path) };
    rustix::fs::access(nearest, rustix::fs::Access::WRITE_OK)
        .map_err(io::Error::from)
        .with_context(|| format!("cannot create {}", path.display()))
}

/// Returns the path of the output file, or `None` for stdout.
pub fn path() -> Option<&'static Path> {
    PATH.get().map(PathBuf::as_path)
}

/// Returns the status of stdout, if the shell redirected it to a regular file and our data goes there.
pub fn stdout_file() -> Option<rustix::fs::Stat> {
    let about = rustix::fs::fstat(io::stdout()).ok()?;
    let is_file = rustix::fs::FileType::from_raw_mode(about.st_mode).is_file();
    (is_file && path().is_none()).then_some(about)
}

/// Whether the data goes to a terminal.
pub fn is_terminal() -> bool {
    path().is_none() && io::stdout().is_terminal()
}

/// Checks that the output suits this format: warns about a wrong extension, and refuses binary data on a terminal.
pub fn announce(content: Content) -> Result<()> {
    if let Some(path) = path() {
        content.check_name(path);
    }
    match content {
        Content::Kiss => refuse_terminal("KISS"),
        Content::Ssdv => refuse_terminal("SSDV"),
        Content::Wav | Content::RawAudio => refuse_terminal("audio"),
        _ => Ok(()),
    }
}

fn refuse_terminal(what: &str) -> Result<()> {
    if is_terminal() {
        let cause =
            format!("{what} is binary and stdout is a terminal: pipe it or redirect it to a file");
        return Err(Usage(cause).into());
    }
    Ok(())
}

/// Writes data to the output and flushes it.
pub fn print(bytes: &[u8]) -> Result<()> {
    if bytes.is_empty() {
        return Ok(());
    }
    let Some(path) = path() else {
        let mut stdout = io::stdout().lock();
        let written =
            report::without_progress(|| stdout.write_all(bytes).and_then(|()| stdout.flush()));
        return match written {
            Err(error)
                if error.kind() == io::ErrorKind::BrokenPipe
                    && early_end::survives_closed_stdout() =>
            {
                Ok(())
            }
            written => written.context("cannot write to stdout"),
        };
    };
    let mut file = locked_file();
    let file = match &mut *file {
        Some(file) => file,
        None => file.insert(create(path)?),
    };
    file.write_all(bytes)
        .with_context(|| format!("cannot write to {}", path.display()))
}

fn locked_file() -> MutexGuard<'static, Option<File>> {
    FILE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Creates a file, or empties it.
pub fn create(path: &Path) -> Result<File> {
    File::create(path).with_context(|| format!("cannot create {}", path.display()))
}

/// Opens the named file without emptying it, for a writer that takes it over and must seek in it.
pub fn open_untouched(path: &Path) -> Result<File> {
    let opened = File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(path);
    let file = opened.with_context(|| format!("cannot create {}", path.display()))?;
    if self::path() == Some(path) {
        *locked_file() = Some(file.try_clone()?);
    }
    Ok(file)
}

/// Leaves an empty output file if a successful run wrote nothing.
pub fn finish() -> Result<()> {
    match path() {
        Some(path) if locked_file().is_none() => create(path).map(drop),
        _ => Ok(()),
    }
}

/// Writes received bytes unchanged, except to a terminal, where text is escaped and binary data is refused.
pub fn print_from_air(bytes: &[u8]) -> Result<()> {
    if !is_terminal() {
        return print(bytes);
    }
    if bytes.contains(&0) {
        refuse_terminal("the file")?;
    }
    let text = to_text(bytes).replace("\r\n", "\n").replace('\t', "    ");
    let lines = text.split_terminator(['\n', '\r']);
    let harmless: String = lines.map(|line| escape::harmless(line) + "\n").collect();
    print(harmless.as_bytes())
}
