//! Reads small files whole, and writes files so that they are never left half written.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;

use super::{Source, folder_of};
use crate::format::encoding::Transcoder;

/// The size limit for a settings file, in bytes.
const MAX_SETTINGS: u64 = 1 << 20;
const SCRATCH_PREFIX: &str = ".sattnc-";

/// Reads a whole file unchanged.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Like `read`, for a file that must be no larger than a settings file.
pub fn read_small(path: &Path) -> Result<Vec<u8>> {
    bytes_of(Source::open_verbatim(path)?, MAX_SETTINGS)
}

/// Reads a text file. UTF-16 becomes UTF-8, a byte-order mark is removed, and every line end becomes LF.
pub fn read_text(path: &Path) -> Result<Vec<u8>> {
    read_text_up_to(path, MAX_SETTINGS)
}

/// Like `read_text`, with another size limit in bytes.
pub fn read_text_up_to(path: &Path, limit: u64) -> Result<Vec<u8>> {
    text_of(Source::open(path)?, limit)
}

fn bytes_of(source: Source, limit: u64) -> Result<Vec<u8>> {
    let name = source.name.clone();
    let mut bytes = Vec::new();
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .with_context(|| format!("cannot read {name}"))?;
    if bytes.len() as u64 > limit {
        bail!("{name} is larger than the limit of {limit} bytes");
    }
    Ok(bytes)
}

/// Like `read_text_up_to`, for a source that is already open.
pub fn text_of(source: Source, limit: u64) -> Result<Vec<u8>> {
    let bytes = bytes_of(source, limit)?;
    let mut transcoder = Transcoder::default();
    let mut plain = Vec::new();
    // An empty slice tells the transcoder that the input has ended.
    for part in [&bytes[..], &[]] {
        transcoder.push(part, &mut |text| plain.extend_from_slice(text));
    }
    drop(bytes);
    let text = plain.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&plain);
    let mut lines = Vec::with_capacity(text.len() + 1);
    for line in text.split(|&byte| byte == b'\n') {
        lines.extend(without_carriage_returns(line));
        lines.push(b'\n');
    }
    lines.pop();
    Ok(lines)
}

/// Removes CRs and DOS's Ctrl-Z from the end of a line. A CR inside the line becomes LF, for old Mac files.
fn without_carriage_returns(mut line: &[u8]) -> impl Iterator<Item = u8> {
    while let [rest @ .., b'\r' | 0x1a] = line {
        line = rest;
    }
    line.iter()
        .map(|&byte| if byte == b'\r' { b'\n' } else { byte })
}

/// Replaces a file atomically, so that a kill or a full disk leaves the old one.
pub fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    // Follow links and write devices directly, because a rename would replace them with a regular file.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.exists() && !path.is_file() {
        return fs::write(path, contents)
            .with_context(|| format!("cannot write {}", path.display()));
    }
    replace_by_way_of(path.parent().unwrap_or(Path::new(".")), path, contents)
}

/// Like `replace`, with the hidden temporary file in `folder`, which must be on the same file system.
pub fn replace_by_way_of(folder: &Path, path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        scratch_with(contents, folder, path)?.persist(path)?;
        sync_folder_of(path)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Whether a file has the name of one of our temporary files.
pub fn is_scratch(path: &Path) -> bool {
    path.file_name().is_some_and(|name| {
        name.as_encoded_bytes()
            .starts_with(SCRATCH_PREFIX.as_bytes())
    })
}

/// Syncs the folder that holds `path`, so that the file's new name survives a power cut.
pub fn sync_folder_of(path: &Path) -> std::io::Result<()> {
    let synced = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
    match synced.as_ref().map_err(std::io::Error::kind) {
        // Some file systems cannot sync a folder, and one may be writable without being readable.
        Err(ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied) => {
            Ok(())
        }
        _ => synced,
    }
}

/// Creates a temporary file with these contents, and syncs it to the disk.
fn scratch_with(contents: &[u8], folder: &Path, model: &Path) -> std::io::Result<NamedTempFile> {
    let mut scratch = scratch_like(folder, model)?;
    scratch.as_file_mut().write_all(contents)?;
    scratch.as_file().sync_all()?;
    Ok(scratch)
}

/// Creates an empty temporary file with the owner and mode of `model`, if that exists.
fn scratch_like(folder: &Path, model: &Path) -> std::io::Result<NamedTempFile> {
    let model = model.metadata();
    // Nobody else may open it before it has the model's mode. With no model, the umask decides.
    let mode = if model.is_ok() { 0o600 } else { 0o666 };
    let create = |path: &Path| {
        File::options()
            .write(true)
            .create_new(true)
            .mode(mode)
            .open(path)
    };
    let scratch = tempfile::Builder::new()
        .prefix(SCRATCH_PREFIX)
        .make_in(folder, create)?;
    if let Ok(model) = model {
        // Errors are ignored: only root may change the owner, and only a group's member may choose that group.
        let _ = fchown(scratch.as_file(), Some(model.uid()), None);
        let _ = fchown(scratch.as_file(), None, Some(model.gid()));
        // Some file systems have no modes.
        let _ = scratch.as_file().set_permissions(model.permissions());
    }
    Ok(scratch)
}

fn make_folder_of(path: &Path) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

/// Creates a file atomically, and its folder if needed. Fails if a file or a link already has that name.
pub fn create_new(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        make_folder_of(path)?;
        let folder = path.parent().unwrap_or(Path::new("."));
        scratch_with(contents, folder, path)?.persist_noclobber(path)?;
        sync_folder_of(path)
    };
    write().with_context(|| format!("cannot create {}", path.display()))
}

/// Creates a symbolic link, and its folder if needed. Fails if anything but the same link is already there.
pub fn link(target: &Path, path: &Path) -> Result<()> {
    if fs::read_link(path).is_ok_and(|existing| existing == target) {
        return Ok(());
    }
    let made = make_folder_of(path).and_then(|()| std::os::unix::fs::symlink(target, path));
    made.with_context(|| format!("cannot make the link {}", path.display()))
}

/// Locks a file against other processes until the returned file is closed or this process ends in any way.
pub fn lock(path: &Path) -> Result<File> {
    let opened = File::options().create(true).append(true).open(path);
    let file = opened.with_context(|| format!("cannot open {}", path.display()))?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => {
            bail!("another sattnc is using it, and holds {}", path.display())
        }
        locked => locked
            .map(|()| file)
            .with_context(|| format!("cannot lock {}", path.display())),
    }
}

/// The paths, with each folder replaced by its files that have one of these extensions. It must have some.
pub fn in_folders(paths: &[PathBuf], extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let found = if path.is_dir() {
            with_extensions(path, extensions)?
        } else {
            vec![path.clone()]
        };
        if found.is_empty() {
            bail!(
                "{} holds no file that ends in .{}",
                path.display(),
                extensions.join(" or .")
            );
        }
        files.extend(found);
    }
    Ok(files)
}

/// The files in a folder that have one of these extensions in any letter case, in order of name.
pub fn with_extensions(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let listed = folder
        .read_dir()
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        listed.with_context(|| format!("cannot read {}", folder.display()))?;
    paths.retain(|path| {
        let ending = path.extension().unwrap_or_default();
        // macOS puts a hidden `._NAME` beside each file that it copies.
        let is_hidden = path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !is_hidden
            && extensions
                .iter()
                .any(|wanted| ending.eq_ignore_ascii_case(wanted))
    });
    paths.sort();
    Ok(paths)
}
