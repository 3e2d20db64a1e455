//! Whole files: small ones to read, and ones that must never be left half written.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;

use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;

use super::Source;
use crate::format::encoding::Transcoder;

/// The largest file of settings.
const MAX_SETTINGS: u64 = 1 << 20;

/// A file that people edit, with UTF-16 turned to UTF-8, no byte-order mark, and LF for every line end.
pub fn read_text(path: &Path) -> Result<Vec<u8>> {
    read_text_up_to(path, MAX_SETTINGS)
}

/// The same with another limit, in bytes.
pub fn read_text_up_to(path: &Path, limit: u64) -> Result<Vec<u8>> {
    text_of(Source::open(path)?, limit)
}

/// The same for a file that is open already.
pub fn text_of(source: Source, limit: u64) -> Result<Vec<u8>> {
    let name = source.name.clone();
    let mut bytes = Vec::new();
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .with_context(|| format!("cannot read {name}"))?;
    if bytes.len() as u64 > limit {
        bail!("{name} is larger than the limit of {limit} bytes");
    }
    let mut transcoder = Transcoder::default();
    let mut plain = Vec::new();
    // An empty part ends the input.
    for part in [&bytes[..], &[]] {
        transcoder.push(part, &mut |text| plain.extend_from_slice(text));
    }
    let text = plain.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&plain);
    let lines: Vec<Vec<u8>> = text
        .split(|&byte| byte == b'\n')
        .map(without_carriage_returns)
        .collect();
    Ok(lines.join(&b'\n'))
}

/// Drops the CRs and DOS's Ctrl-Z at a line's end. A CR inside it ends a line too, as on old Macs.
fn without_carriage_returns(mut line: &[u8]) -> Vec<u8> {
    while let [rest @ .., b'\r' | 0x1a] = line {
        line = rest;
    }
    line.iter()
        .map(|&byte| if byte == b'\r' { b'\n' } else { byte })
        .collect()
}

/// Replaces a file atomically, so that a kill or a full disk leaves the old one.
pub fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    // Renaming would put a file in the place of a device or a link.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.exists() && !path.is_file() {
        return fs::write(path, contents)
            .with_context(|| format!("cannot write {}", path.display()));
    }
    replace_by_way_of(path.parent().unwrap_or(Path::new(".")), path, contents)
}

/// `replace`, with its hidden scratch file in `folder`, which must be on the same disk.
pub fn replace_by_way_of(folder: &Path, path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        scratch_with(contents, folder, path)?.persist(path)?;
        sync_folder_of(path)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Makes a file's new name survive a power cut.
pub fn sync_folder_of(path: &Path) -> std::io::Result<()> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let synced = File::open(folder.unwrap_or(Path::new("."))).and_then(|folder| folder.sync_all());
    match synced {
        // Some file systems cannot sync a folder, and one may be writable without being readable.
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied
            ) =>
        {
            Ok(())
        }
        synced => synced,
    }
}

/// A scratch file whose contents are on the disk.
fn scratch_with(contents: &[u8], folder: &Path, model: &Path) -> std::io::Result<NamedTempFile> {
    let mut scratch = scratch_like(folder, model)?;
    scratch.as_file_mut().write_all(contents)?;
    scratch.as_file().sync_all()?;
    Ok(scratch)
}

/// An empty file that has the owner and the mode of `model`, if that exists.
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
        .prefix(".sattnc-")
        .make_in(folder, create)?;
    if let Ok(model) = model {
        // Only root may give a file away, and only a member may give it to a group.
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

/// Writes a file where there is none, nor a link, making its folder if need be. A failure leaves no part of it.
pub fn create_new(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        make_folder_of(path)?;
        let folder = path.parent().unwrap_or(Path::new("."));
        scratch_with(contents, folder, path)?.persist_noclobber(path)?;
        sync_folder_of(path)
    };
    write().with_context(|| format!("cannot create {}", path.display()))
}

/// Makes a symbolic link, and its folder if need be. Only the same link may be there already.
pub fn link(target: &Path, path: &Path) -> Result<()> {
    if fs::read_link(path).is_ok_and(|existing| existing == target) {
        return Ok(());
    }
    let made = make_folder_of(path).and_then(|()| std::os::unix::fs::symlink(target, path));
    made.with_context(|| format!("cannot make the link {}", path.display()))
}

/// Keeps other processes out for as long as the returned file is open, however this one ends.
pub fn lock(path: &Path) -> Result<File> {
    let file = File::options()
        .create(true)
        .append(true)
        .open(path)
        .with_context(|| format!("cannot open {}", path.display()))?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => {
            bail!("another sattnc is using it, and holds {}", path.display())
        }
        locked => locked
            .map(|()| file)
            .with_context(|| format!("cannot lock {}", path.display())),
    }
}
