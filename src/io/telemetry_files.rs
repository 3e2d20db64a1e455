//! Loads telemetry calibrations, definitions and layouts from files.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::report::{self, Problems};
use super::{FrameReader, Source, files};
use crate::kaitai::Layout;
use crate::logs::{Dialect, Notice};
use crate::telemetry::{
    BUILT_IN, Body, Calibration, Entry, FieldCalibration, Library, SAVED_HEADER,
};
use crate::util::text::{counted, to_text};

/// The size limit for a layout. The largest one in SatNOGS is one megabyte.
const MAX_LAYOUT: u64 = 16 << 20;

/// Whether this is the word for the calibration that a layout's own `doc` lines give.
pub fn is_layouts_own(calibration: &Path) -> bool {
    calibration.as_os_str().eq_ignore_ascii_case("layout")
}

/// Loads the definitions and the calibration of APRS channels. Later files override earlier ones.
pub fn load_meanings(
    definitions: &[PathBuf],
    calibration: Option<&Path>,
) -> Result<(Library, Calibration)> {
    let mut library = Library::default();
    for path in definitions.iter().rev() {
        library.fill_from(&load_definitions(path)?);
    }
    let calibration = calibration.map(load_calibration).transpose()?;
    Ok((library, calibration.unwrap_or_default()))
}

/// Loads the built-in calibration with this name, or else the file at this path.
fn load_calibration(name: &Path) -> Result<Calibration> {
    let built_in = BUILT_IN
        .iter()
        .find(|entry| name.as_os_str().eq_ignore_ascii_case(entry.0));
    let text = match built_in {
        Some((_, text)) => (*text).to_owned(),
        None if name.exists() => read_toml(name)?,
        None => bail!(
            "{} is neither a file nor one of {}",
            name.display(),
            BUILT_IN.map(|entry| entry.0).join(", ")
        ),
    };
    text.parse()
        .with_context(|| format!("cannot use the calibration {}", name.display()))
}

fn read_toml(path: &Path) -> Result<String> {
    let text = String::from_utf8(files::read_text(path)?).ok();
    text.with_context(|| format!("{} is not in UTF-8, as TOML must be", path.display()))
}

/// Loads the calibration of a layout's fields.
pub fn load_scaling(path: &Path) -> Result<FieldCalibration> {
    read_toml(path)?
        .parse()
        .with_context(|| format!("cannot use the calibration {}", path.display()))
}

/// The name by which a layout is shown: that of its file, without the folder and `.ksy`.
pub fn layout_name(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn read_layout(path: &Path) -> Result<Layout> {
    let read = |path: &Path| {
        Ok::<_, anyhow::Error>(to_text(&files::read_text_up_to(path, MAX_LAYOUT)?).into_owned())
    };
    let mut import = |path: &Path| read(path).map_err(|error| error.root_cause().to_string());
    Ok(Layout::with_imports(
        &path.to_string_lossy(),
        &read(path)?,
        &mut import,
    )?)
}

/// Loads each `.ksy` file in a folder, with its name. One that cannot be used gets a warning.
pub fn load_layout_folder(folder: &Path) -> Result<Vec<(String, Layout)>> {
    let mut layouts = Vec::new();
    for path in files::with_extensions(folder, &["ksy"])? {
        match read_layout(&path) {
            Ok(layout) => layouts.push((layout_name(&path), layout)),
            Err(error) => report::warning(format_args!("a layout is skipped: {error:#}")),
        }
    }
    ensure!(
        !layouts.is_empty(),
        "{} holds no .ksy file that can be used",
        folder.display()
    );
    Ok(layouts)
}

/// Loads a Kaitai Struct file and the files that it imports.
pub fn load_layout(path: &Path) -> Result<Layout> {
    let layout = read_layout(path)?;
    if let dead @ [first, ..] = layout.dead_lines() {
        report::note(format_args!(
            "{}: {} can never have a value, because the layout has no such path; the first is {first:?}",
            path.display(),
            counted(dead.len() as u64, ":field line")
        ));
    }
    Ok(layout)
}

/// The version of a file of saved definitions, or `None` for any other file.
fn saved_version(path: &Path) -> Result<Option<u32>> {
    let mut start = Vec::new();
    if path.is_file() {
        Source::open(path)?.take(64).read_to_end(&mut start)?;
    }
    let start = String::from_utf8_lossy(&start);
    let version = start
        .trim_start_matches('\u{feff}')
        .strip_prefix(SAVED_HEADER);
    Ok(version.and_then(|rest| rest.split_whitespace().next()?.parse().ok()))
}

/// Loads the definitions from a file of saved definitions, or from any log.
fn load_definitions(path: &Path) -> Result<Library> {
    let version = saved_version(path)?;
    if let Some(version @ 2..) = version {
        bail!(
            "{} has version {version}, and this sattnc reads version 1",
            path.display()
        );
    }
    let mut library = Library::default();
    let problems = Problems::default();
    let mut reader = FrameReader::new(&[path.to_owned()], Dialect::default(), problems.clone())?;
    let mut is_log = false;
    let mut first_fault = None;
    while let Some(line) = reader.next_line(|| Ok(()))? {
        // We wrote a file that has a version, so nothing in it is a comment.
        let entry = if version.is_some() {
            Entry::read(&line)
        } else {
            Entry::read_typed(&line)
        };
        match entry {
            Some(Ok(Entry {
                station,
                body: Body::Definition(definition),
                ..
            })) => {
                library.learn(station, definition);
                reader.accept();
            }
            Some(Ok(Entry {
                station,
                body: Body::Sample(sample),
                ..
            })) => {
                library.note_counts(station, &sample);
                is_log = true;
            }
            Some(Err(malformed)) => {
                first_fault.get_or_insert(reader.place().clone());
                reader.reject(malformed);
            }
            None if line.is_err() => reader.notice(&Notice::NoFrame),
            _ => is_log = true,
        }
    }
    problems.finish()?;
    // A log holds other people's mistakes, but without one of the user's own lines the values would be wrong.
    if let Some(place) = first_fault.filter(|_| !is_log) {
        bail!("cannot use the definitions: correct or delete the line at {place}");
    }
    if library.is_empty() && version.is_none() {
        bail!(
            "{} holds no PARM, UNIT, EQNS or BITS message",
            path.display()
        );
    }
    Ok(library)
}

/// Loads the definitions in a file that is about to be overwritten. Fails if it is another kind of file.
pub fn load_saved_definitions(path: &Path) -> Result<Library> {
    if path.metadata().map_or(true, |about| about.len() == 0) {
        return Ok(Library::default());
    }
    ensure!(
        saved_version(path)?.is_some(),
        "{} is not a file of saved definitions, so it is not changed",
        path.display()
    );
    load_definitions(path)
}
