//! What a command line names as input, opened one by one: files, all that is in folders and archives, or stdin.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use walkdir::{DirEntry, WalkDir};

use super::archive::{self, Members};
use super::{Source, compression};
use crate::io::{Reported, output, refuse_to_overwrite, report};
use crate::logs::satnogs;

/// An iterator over the sources that a command line names.
#[derive(Default)]
pub struct Inputs {
    paths: std::vec::IntoIter<PathBuf>,
    members: Option<Members>,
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
        let paths = listing.paths;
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
            members: None,
        })
    }

    /// Whether the last source was not named alone, so that what is said of it must name it.
    pub fn are_several(&self) -> bool {
        self.are_several
    }
}

impl Iterator for Inputs {
    type Item = Result<Source>;

    fn next(&mut self) -> Option<Result<Source>> {
        loop {
            if let Some(member) = self
                .members
                .as_ref()
                .and_then(|members| members.recv().ok())
            {
                return Some(member.map(unpack));
            }
            let source = match Source::open_verbatim(&self.paths.next()?) {
                Ok(source) => unpack(source),
                Err(error) => return Some(Err(error)),
            };
            if satnogs::is_frame_file(source.file_name()) {
                return Some(Ok(source));
            }
            match archive::members(source) {
                Ok(members) => self.members = Some(members),
                Err(source) => return Some(Ok(source)),
            }
            self.are_several = true;
        }
    }
}

/// A file that is one bare frame may begin with any bytes, and is never compressed.
fn unpack(source: Source) -> Source {
    if satnogs::is_frame_file(source.file_name()) {
        source
    } else {
        compression::unpack(source)
    }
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
