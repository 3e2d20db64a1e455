//! What a command line names as input, opened one by one: files, all that is in folders and archives, or stdin.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use walkdir::{DirEntry, WalkDir};

use super::archive::{self, Members};
use super::{Source, compression};
use crate::io::{Reported, Usage, early_end, is_same_file, output, refuse_to_overwrite, report};
use crate::logs::satnogs;

/// The most archives inside each other.
const MAX_NESTING: usize = 4;
/// Where every file is a bare frame, only these endings mark an archive.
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
    /// Fails if none of them can be read, so that a command learns of that before it touches its output.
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
                "hidden files and links to folders are passed over, such as {} ({} in all)",
                first.display(),
                listing.passed_over.len()
            ));
        }
        let paths = without_own_output(listing.paths, named)?;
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

    /// Says whether each file is one frame, whose first bytes must not be taken for those of a format.
    pub fn of_bare_frames(self, are_bare_frames: bool) -> Self {
        Self {
            are_bare_frames,
            ..self
        }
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
        let is_archive = || {
            ARCHIVE_ENDINGS
                .iter()
                .any(|ending| name.to_lowercase().ends_with(ending))
        };
        satnogs::is_frame_file(name) || self.are_bare_frames && !is_archive()
    }

    /// Whether the last source was not named alone, so that what is said of it must name it.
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

/// A command that read its own output would fill the disk. That is refused, or skipped if it is only in a folder.
fn without_own_output(paths: Vec<PathBuf>, named: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let Some(output) = output::stdout_file() else {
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
            return Err(Usage(format!(
                "{} is both an input and the output",
                path.display()
            ))
            .into());
        }
        report::note(format_args!(
            "{} is the output, so it is not read",
            path.display()
        ));
    }
    Ok(others)
}

/// Whether it could be opened. That is not tried, since a pipe would wait for its writer.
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
    /// Adds the path, or what its folder holds in the order of the names.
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
        for entry in WalkDir::new(path)
            .min_depth(1)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_wanted)
        {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => self.paths.push(entry.into_path()),
                // Opening it will say why it cannot be read.
                Err(error) => self.paths.extend(error.path().map(Path::to_owned)),
            }
        }
    }
}

/// Hidden entries, links to folders, pipes and devices are not. A broken link is, so that it is reported.
fn is_input(entry: &DirEntry) -> bool {
    let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
    !is_hidden && (entry.file_type().is_dir() || entry.path().is_file() || !entry.path().exists())
}
