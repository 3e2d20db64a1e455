//! Opens the inputs of a command line one by one: files, the contents of folders and archives, or stdin.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use walkdir::{DirEntry, WalkDir};

use super::archive::{self, Members};
use super::{Source, compression};
use crate::io::{
    Reported, Usage, both_input_and_output, early_end, is_same_file, output, refuse_to_overwrite,
    report, stdin,
};
use crate::logs::satnogs;

/// The greatest depth of nested archives.
const MAX_NESTING: usize = 4;
/// When each file is one raw frame, only these extensions identify an archive.
const ARCHIVE_ENDINGS: [&str; 7] = [
    ".zip", ".tar", ".tgz", ".tar.gz", ".tar.xz", ".tar.bz2", ".tar.zst",
];

/// An iterator over the sources that a command line names.
#[derive(Default)]
pub struct Inputs {
    paths: std::vec::IntoIter<PathBuf>,
    /// The archives that are being read, each inside the one before it.
    archives: Vec<Members>,
    are_bare_frames: bool,
    are_several: bool,
}

impl Inputs {
    /// Lists the inputs. Fails if none can be read, so that a command finds out before it touches its output.
    pub fn new(named: &[PathBuf]) -> Result<Self> {
        let mut listing = Listing::default();
        if named.is_empty() {
            listing.paths.push("-".into());
        }
        for path in named.iter() {
            listing.add(path);
        }
        if let Some(first) = listing.passed_over.first() {
            report::note(format_args!(
                "hidden files and links to folders are skipped, such as {} ({} in all)",
                first.display(),
                listing.passed_over.len()
            ));
        }
        refuse_to_overwrite(output::second_path(), named)?;
        let second = output::second_path()
            .filter(|path| path.is_file())
            .and_then(|path| rustix::fs::stat(path).ok());
        let paths = without_own_output(listing.paths, named, output::stdout_file())?;
        let paths = without_own_output(paths, named, second)?;
        if paths.is_empty() {
            bail!("{} holds no file", named[0].display());
        }
        if paths.iter().all(|path| check(path).is_err()) {
            for error in paths.iter().filter_map(|path| check(path).err()) {
                report::error(format_args!("{error:#}"));
            }
            return Err(Reported.into());
        }
        refuse_to_overwrite(output::path(), &paths)?;
        let size =
            |path: &PathBuf| Some(path.metadata().ok().filter(|about| about.is_file())?.len());
        if let Some(total @ 1..) = paths.iter().map(size).sum() {
            report::expect_bytes(total);
        }
        Ok(Self {
            are_several: paths.len() > 1 || named.iter().any(|path| path.is_dir()),
            paths: paths.into_iter(),
            ..Self::default()
        })
    }

    /// Sets whether each file is one raw frame, whose first bytes must not be mistaken for a magic number.
    pub fn of_bare_frames(self, are_bare_frames: bool) -> Self {
        Self {
            are_bare_frames,
            ..self
        }
    }

    /// The same inputs once more, unless one of them is a pipe or a device.
    pub fn again(&self) -> Option<Self> {
        let is_stream = |path: &PathBuf| match path == "-" {
            true => stdin::is_pipe(&[]),
            false => path.metadata().is_ok_and(|about| !about.is_file()),
        };
        let paths = self.paths();
        (!paths.is_empty() && !paths.iter().any(is_stream)).then(|| Self {
            paths: self.paths.clone(),
            archives: Vec::new(),
            ..*self
        })
    }

    /// The files that have not been opened yet.
    pub fn paths(&self) -> &[PathBuf] {
        self.paths.as_slice()
    }

    /// The next member of the innermost archive, or else the next file.
    fn next_verbatim(&mut self) -> Option<Result<Source>> {
        while let Some(members) = self.archives.last() {
            match members.recv() {
                Ok(member) => return Some(member),
                Err(_) => self.archives.pop(),
            };
        }
        Some(Source::open_verbatim(&self.paths.next()?))
    }

    fn is_bare_frame(&self, source: &Source) -> bool {
        let name = source.file_name();
        let has_ending = |ending: &&str| name.to_lowercase().ends_with(ending);
        let is_archive = || ARCHIVE_ENDINGS.iter().any(has_ending);
        satnogs::is_frame_file(name) || self.are_bare_frames && !is_archive()
    }

    /// Whether the last source is one of several, or from a folder or archive, so that messages must name it.
    pub fn are_several(&self) -> bool {
        self.are_several
    }
}

impl Iterator for Inputs {
    type Item = Result<Source>;

    fn next(&mut self) -> Option<Result<Source>> {
        while !early_end::has_happened() {
            let source = match self.next_verbatim()? {
                Ok(source) if !self.is_bare_frame(&source) => compression::unpack(source),
                other => return Some(other),
            };
            let name = source.name.clone();
            match archive::members(source) {
                Ok(_) if self.archives.len() == MAX_NESTING => {
                    return Some(Err(anyhow!(
                        "cannot unpack {name}: the limit is {MAX_NESTING} archives inside each other"
                    )));
                }
                Ok(members) => self.archives.push(members),
                Err(source) => return Some(Ok(source)),
            }
            self.are_several = true;
        }
        None
    }
}

/// Refuses an input that is also stdout, which would fill the disk. One that was found in a folder is only skipped.
fn without_own_output(
    paths: Vec<PathBuf>,
    named: &[PathBuf],
    output: Option<rustix::fs::Stat>,
) -> Result<Vec<PathBuf>> {
    let Some(output) = output else {
        return Ok(paths);
    };
    let (own, others): (Vec<_>, _) = paths
        .into_iter()
        .partition(|path| is_same_file(path, &output));
    for path in own {
        if path == Path::new("-") {
            return Err(Usage("stdin and stdout are the same file".to_owned()).into());
        }
        if named.contains(&path) {
            return Err(both_input_and_output(&path));
        }
        report::note(format_args!(
            "{} is the output, so it is not read",
            path.display()
        ));
    }
    Ok(others)
}

/// Checks that the path is readable. It is not opened, because opening a pipe would wait for its writer.
fn check(path: &Path) -> Result<()> {
    if path == Path::new("-") {
        return Ok(());
    }
    rustix::fs::access(path, rustix::fs::Access::READ_OK)
        .map_err(io::Error::from)
        .with_context(|| format!("cannot open {}", path.display()))
}

#[derive(Default)]
struct Listing {
    paths: Vec<PathBuf>,
    passed_over: Vec<PathBuf>,
}

impl Listing {
    /// Adds the path or, for a folder, all the files under it, sorted by name.
    fn add(&mut self, path: &Path) {
        if !path.is_dir() {
            self.paths.push(path.to_owned());
            return;
        }
        let is_wanted = |entry: &DirEntry| {
            let is_wanted = is_input(entry);
            if !is_wanted {
                self.passed_over.push(entry.path().to_owned());
            }
            is_wanted
        };
        let walk = WalkDir::new(path).min_depth(1).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => self.paths.push(entry.into_path()),
                // Keep the path, so that opening it later reports the error.
                Err(error) => self.paths.extend(error.path().map(Path::to_owned)),
            }
        }
    }
}

/// Whether to read an entry: not if it is hidden, a link to a folder, a pipe or a device. A broken link is kept, so
/// that it is reported.
fn is_input(entry: &DirEntry) -> bool {
    let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
    !is_hidden && (entry.file_type().is_dir() || entry.path().is_file() || !entry.path().exists())
}
