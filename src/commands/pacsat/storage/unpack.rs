//! Extracts the sender's original files from the body of a PACSAT file.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};

use crate::pacsat::Header;

const MAX_MEMBERS: usize = 1000;

/// One of the sender's original files.
pub struct UnpackedFile {
    /// The name as received, which is not safe to use as a path: see `safe_name`.
    pub name: String,
    pub contents: Vec<u8>,
}

impl UnpackedFile {
    /// The body itself, or the members of its PKZIP archive, up to `limit` bytes in all.
    pub fn unpack(file: &[u8], unzip: bool, limit: u64) -> Result<Vec<Self>> {
        let header = Header::of_whole(file)?;
        let body = &file[header.body_offset()..];
        if !(unzip && header.is_zipped()) {
            return Ok(vec![Self {
                name: header.file_name(),
                contents: body.to_vec(),
            }]);
        }
        let unreadable = || "cannot unzip it (--raw writes it as it is)".to_owned();
        let mut archive = zip::ZipArchive::new(Cursor::new(body)).with_context(unreadable)?;
        ensure!(
            archive.len() <= MAX_MEMBERS,
            "it holds more than {MAX_MEMBERS} files"
        );
        let mut members = Vec::new();
        let mut room = limit;
        for index in 0..archive.len() {
            let mut member = archive.by_index(index).with_context(unreadable)?;
            let too_big =
                || format!("unzipped, it is larger than the limit of {limit} bytes (--max-size)");
            // The stated size may be false, but the oldest ZIP methods allocate that much before they read.
            ensure!(member.size() <= room, too_big());
            let mut contents = Vec::new();
            member
                .by_ref()
                .take(room.saturating_add(1))
                .read_to_end(&mut contents)
                .with_context(unreadable)?;
            room = room
                .checked_sub(contents.len() as u64)
                .with_context(too_big)?;
            if !member.is_dir() {
                let name = String::from_utf8_lossy(member.name_raw()).into_owned();
                members.push(Self { name, contents });
            }
        }
        Ok(members)
    }
}

/// Makes a received name safe as a file name: no folder, no leading `.` or `-`, and no shell metacharacters.
pub fn safe_name(name: &str) -> Option<String> {
    let last = name.rsplit(['/', '\\', ':']).next()?;
    let last = last.trim_start_matches(['.', '-', ' ']);
    let plain = |letter: char| {
        if letter.is_ascii_alphanumeric() || "._-".contains(letter) {
            letter
        } else {
            '_'
        }
    };
    Some(last.chars().take(100).map(plain).collect()).filter(|name: &String| !name.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leaves_its_folder() {
        for (name, safe) in [
            ("../../etc/passwd", Some("passwd")),
            ("C:\\A\\B C.TXT", Some("B_C.TXT")),
            (".bashrc", Some("bashrc")),
            ("..", None),
            ("a/", None),
        ] {
            assert_eq!(safe_name(name).as_deref(), safe);
        }
    }
}
