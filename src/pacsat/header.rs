//! The PACSAT file header: AA 55, then items of id, length and data, ended by an item with id 0.

use std::fmt::Write;
use std::ops::Range;

use jiff::Timestamp;

use super::FileId;
use super::wire::{Reader, numbers};
use crate::ax25::Call;
use crate::format::escape;
use crate::util::text::to_text;

const MAGIC: &[u8] = b"\xaa\x55";

const NUMBER: u16 = 0x01;
const NAME: u16 = 0x02;
const EXTENSION: u16 = 0x03;
const SIZE: u16 = 0x04;
const CREATED: u16 = 0x05;
const TYPE: u16 = 0x08;
const BODY_CHECKSUM: u16 = 0x09;
const HEADER_CHECKSUM: u16 = 0x0a;
const BODY_OFFSET: u16 = 0x0b;
const SOURCE: u16 = 0x10;
const UPLOADER: u16 = 0x11;
const UPLOAD_TIME: u16 = 0x12;
const DESTINATION: u16 = 0x14;
const COMPRESSION: u16 = 0x19;
const TITLE: u16 = 0x22;
const USER_FILE_NAME: u16 = 0x26;
/// The values of the compression item.
const PKARC: u32 = 1;
const PKZIP: u32 = 2;

#[derive(Clone, Copy)]
enum Shown {
    Text,
    Number,
    Hex,
    Time,
}

#[rustfmt::skip]
const ITEMS: [(u16, &str, Shown); 28] = [
    (NUMBER, "number", Shown::Hex), (NAME, "name", Shown::Text), (EXTENSION, "extension", Shown::Text),
    (SIZE, "size", Shown::Number), (CREATED, "created", Shown::Time), (0x06, "modified", Shown::Time),
    (0x07, "SEU flag", Shown::Number), (TYPE, "type", Shown::Number), (BODY_CHECKSUM, "body checksum", Shown::Hex),
    (HEADER_CHECKSUM, "header checksum", Shown::Hex), (BODY_OFFSET, "body offset", Shown::Number),
    (SOURCE, "source", Shown::Text), (UPLOADER, "uploader", Shown::Text), (UPLOAD_TIME, "upload time", Shown::Time),
    (0x13, "downloads", Shown::Number), (DESTINATION, "destination", Shown::Text), (0x15, "downloader", Shown::Text),
    (0x16, "download time", Shown::Time), (0x17, "expiry", Shown::Time), (0x18, "priority", Shown::Number),
    (COMPRESSION, "compression", Shown::Number), (0x20, "message type", Shown::Text),
    (0x21, "bulletin id", Shown::Text),
    (TITLE, "title", Shown::Text), (0x23, "keywords", Shown::Text), (0x24, "description", Shown::Text),
    (0x25, "compression description", Shown::Text), (USER_FILE_NAME, "user file name", Shown::Text),
];

/// Why a file cannot be trusted.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum HeaderError {
    #[error("it does not begin with a whole PACSAT header")]
    Missing,
    #[error("its header checksum is wrong")]
    HeaderChecksum,
    #[error("its length is not what its header says")]
    Size,
    #[error("its body checksum is wrong")]
    BodyChecksum,
}

/// A header's bytes, and where its items are in them.
#[derive(Debug, Clone)]
pub struct Header {
    pub bytes: Vec<u8>,
    items: Vec<Item>,
}

/// One header item: its id, and the range of its data in the header.
#[derive(Debug, Clone)]
struct Item {
    id: u16,
    data: Range<usize>,
}

/// An ordinary file that is to be broadcast.
pub struct Upload {
    pub name: String,
    pub time: u32,
    pub body: Vec<u8>,
}

/// The details for a new header, besides the file's name and time.
pub struct Envelope<'a> {
    /// The file's number. `None` if the satellite has not assigned one yet.
    pub id: Option<FileId>,
    pub source: &'a str,
    pub destination: &'a str,
    pub title: &'a str,
    pub is_zipped: bool,
}

fn sum(bytes: &[u8]) -> u32 {
    bytes
        .iter()
        .fold(0u16, |sum, &byte| sum.wrapping_add(byte.into()))
        .into()
}

impl Header {
    /// The limit on a header's length, because the body's offset has 16 bits.
    pub const MAX_LENGTH: u32 = 1 << 16;

    /// Parses the header at the start of `file`, without verifying checksums.
    pub fn read(file: &[u8]) -> Result<Self, HeaderError> {
        let mut fields = Reader(file.strip_prefix(MAGIC).ok_or(HeaderError::Missing)?);
        let mut items = Vec::new();
        loop {
            let id = fields.number(2).ok_or(HeaderError::Missing)? as u16;
            let length = fields.number(1).ok_or(HeaderError::Missing)? as usize;
            fields.bytes(length).ok_or(HeaderError::Missing)?;
            let end = file.len() - fields.0.len();
            if id == 0 {
                return Ok(Self {
                    bytes: file[..end].to_vec(),
                    items,
                });
            }
            items.push(Item {
                id,
                data: end - length..end,
            });
        }
    }

    /// Parses the header of a complete file, and verifies the size and both checksums.
    pub fn of_whole(file: &[u8]) -> Result<Self, HeaderError> {
        let header = Self::read(file)?.checked()?;
        let body = file.get(header.body_offset()..);
        match body.filter(|_| header.size() == Some(file.len() as u32)) {
            None => Err(HeaderError::Size),
            Some(body) if Some(sum(body)) != header.number(BODY_CHECKSUM) => {
                Err(HeaderError::BodyChecksum)
            }
            Some(_) => Ok(header),
        }
    }

    /// Verifies the header's checksum, which counts its own two bytes as zero.
    pub fn checked(self) -> Result<Self, HeaderError> {
        let expected = sum(&self.bytes).wrapping_sub(sum(self.item(HEADER_CHECKSUM))) & 0xffff;
        if self.number(HEADER_CHECKSUM) == Some(expected) {
            Ok(self)
        } else {
            Err(HeaderError::HeaderChecksum)
        }
    }

    /// Builds the file as it is sent: a new header, followed by the body.
    pub fn wrap(envelope: &Envelope, upload: &Upload) -> Vec<u8> {
        let padded = |text: &str, width: usize| -> Vec<u8> {
            format!("{text:width$}").bytes().take(width).collect()
        };
        let text = |text: &str| -> Vec<u8> { text.bytes().take(255).collect() };
        let long = |number: u32| number.to_le_bytes().to_vec();
        let id = envelope.id;
        let name = id.map(|id| id.to_string()).unwrap_or_default();
        let uploader = envelope.source.split('-').next().unwrap_or_default();
        let mut items = vec![
            (NUMBER, long(id.map_or(0, |id| id.0))),
            (NAME, padded(&name, 8)),
            (EXTENSION, padded("", 3)),
            (SIZE, long(0)),
            (CREATED, long(upload.time)),
            (0x06, long(upload.time)),
            (0x07, vec![0]),
            (TYPE, vec![0]),
            (BODY_CHECKSUM, numbers(&[(sum(&upload.body), 2)])),
            (HEADER_CHECKSUM, vec![0; 2]),
            (BODY_OFFSET, vec![0; 2]),
            (SOURCE, text(envelope.source)),
            (UPLOADER, padded(uploader, 6)),
            (UPLOAD_TIME, long(id.map_or(0, |_| upload.time))),
            (0x13, vec![0]),
            (DESTINATION, text(envelope.destination)),
            (0x15, padded("", 6)),
            (0x16, long(0)),
            (0x17, long(0)),
            (0x18, vec![0]),
        ];
        if envelope.is_zipped {
            items.push((COMPRESSION, vec![PKZIP as u8]));
        }
        items.extend([
            (TITLE, text(envelope.title)),
            (USER_FILE_NAME, text(&upload.name)),
            (0, Vec::new()),
        ]);
        let mut header = Self {
            bytes: MAGIC.to_vec(),
            items: Vec::new(),
        };
        for (id, data) in items {
            header
                .bytes
                .extend(numbers(&[(id.into(), 2), (data.len() as u32, 1)]));
            let start = header.bytes.len();
            header.items.push(Item {
                id,
                data: start..start + data.len(),
            });
            header.bytes.extend(data);
        }
        let length = header.bytes.len() as u32;
        header.set(BODY_OFFSET, &length.to_le_bytes());
        header.set(SIZE, &(length + upload.body.len() as u32).to_le_bytes());
        header.seal();
        [&header.bytes[..], &upload.body].concat()
    }

    /// Writes the satellite's file number into the header of a file that is being uploaded. pi_pacsat uses the
    /// number in the header, and not the one that it assigned.
    pub fn renumber(file: &mut [u8], id: FileId) {
        if let Ok(mut header) = Self::read(file) {
            header.set(NUMBER, &id.0.to_le_bytes());
            header.seal();
            file[..header.bytes.len()].copy_from_slice(&header.bytes);
        }
    }

    /// Fills in the items that the satellite sets in an uploaded file. The header's length stays the same.
    pub fn stamp(&mut self, id: FileId, uploader: &str, time: u32) {
        self.set(NUMBER, &id.0.to_le_bytes());
        self.set(NAME, format!("{:8}", id.to_string()).as_bytes());
        self.set(UPLOADER, format!("{uploader:6}").as_bytes());
        self.set(UPLOAD_TIME, &time.to_le_bytes());
        if self.number(CREATED) == Some(0) {
            self.set(CREATED, &time.to_le_bytes());
        }
        self.seal();
    }

    /// Writes as much of the data as the item has room for.
    fn set(&mut self, id: u16, data: &[u8]) {
        if let Some(item) = self.items.iter().find(|item| item.id == id) {
            for (byte, &new) in self.bytes[item.data.clone()].iter_mut().zip(data) {
                *byte = new;
            }
        }
    }

    fn seal(&mut self) {
        self.set(HEADER_CHECKSUM, &[0; 2]);
        self.set(HEADER_CHECKSUM, &sum(&self.bytes).to_le_bytes());
    }

    /// The uploader's call sign as the satellite recorded it, or an empty string.
    pub fn uploader(&self) -> String {
        self.text(UPLOADER)
    }

    /// Whether both headers have the same source, body length and body checksum. A satellite changes other items.
    pub fn is_same_letter(&self, other: &Self) -> bool {
        let body_length =
            |header: &Self| (header.size()? as usize).checked_sub(header.body_offset());
        self.item(BODY_CHECKSUM) == other.item(BODY_CHECKSUM)
            && body_length(self) == body_length(other)
            && self.text(SOURCE) == other.text(SOURCE)
    }

    /// Whether any of its destinations names this call, with any SSID.
    pub fn is_for(&self, call: Call) -> bool {
        let destinations = self.items.iter().filter(|item| item.id == DESTINATION);
        let mut words = destinations.flat_map(|item| {
            self.bytes[item.data.clone()].split(|byte| !byte.is_ascii_alphanumeric())
        });
        words.any(|word| word.eq_ignore_ascii_case(call.base().as_bytes()))
    }

    fn item(&self, id: u16) -> &[u8] {
        self.items
            .iter()
            .find(|item| item.id == id)
            .map_or(&[], |item| &self.bytes[item.data.clone()])
    }

    fn number(&self, id: u16) -> Option<u32> {
        let data = self.item(id);
        Reader(data)
            .number(data.len())
            .filter(|_| (1..=4).contains(&data.len()))
    }

    fn text(&self, id: u16) -> String {
        to_text(self.item(id)).trim_matches([' ', '\0']).to_owned()
    }

    /// The satellite's number for the file.
    pub fn id(&self) -> Option<FileId> {
        self.number(NUMBER).map(FileId)
    }

    /// The size of the file, including the header.
    pub fn size(&self) -> Option<u32> {
        self.number(SIZE)
    }

    /// The file's type, where 0 is plain text.
    pub fn kind(&self) -> u8 {
        self.number(TYPE).unwrap_or(0) as u8
    }

    /// Where the body begins in the file.
    pub fn body_offset(&self) -> usize {
        self.number(BODY_OFFSET)
            .map_or(self.bytes.len(), |offset| offset as usize)
    }

    /// Whether the body is a PKZIP archive.
    pub fn is_zipped(&self) -> bool {
        self.number(COMPRESSION) == Some(PKZIP)
    }

    /// The upload time, or else the creation time, as Unix time.
    pub fn time(&self) -> Option<u32> {
        self.number(UPLOAD_TIME)
            .filter(|&time| time > 0)
            .or(self.number(CREATED))
    }

    /// The source, destination and title. The file name replaces a missing title, as in the satellite's own files.
    pub fn envelope(&self) -> [String; 3] {
        let mut title = self.text(TITLE);
        if title.is_empty() {
            title = self.file_name();
        }
        [self.text(SOURCE), self.text(DESTINATION), title]
    }

    /// The file name that the sender gave. It is not safe to use as a path.
    pub fn file_name(&self) -> String {
        let name = self.text(USER_FILE_NAME);
        if !name.is_empty() {
            return name;
        }
        let short = format!("{}.{}", self.text(NAME), self.text(EXTENSION));
        short.trim_end_matches('.').to_owned()
    }

    /// Describes the header as text, with one line for each item.
    pub fn explain(&self) -> String {
        let mut text = String::new();
        for Item { id, data } in &self.items {
            let known = ITEMS.iter().find(|(known, ..)| known == id);
            let (name, shown) =
                known.map_or(("unknown", Shown::Text), |&(_, name, shown)| (name, shown));
            let value = shown_value(*id, shown, &self.bytes[data.clone()]);
            let _ = writeln!(text, "{id:02x} {name:24}{}", value.trim_end());
        }
        text
    }
}

fn shown_value(id: u16, shown: Shown, data: &[u8]) -> String {
    let number = if data.len() <= 4 {
        Reader(data).number(data.len())
    } else {
        None
    };
    match (shown, number) {
        (Shown::Number, Some(PKARC)) if id == COMPRESSION => format!("{PKARC} (PKARC)"),
        (Shown::Number, Some(PKZIP)) if id == COMPRESSION => format!("{PKZIP} (PKZIP)"),
        (Shown::Number, Some(number)) | (Shown::Time, Some(number @ 0)) => number.to_string(),
        (Shown::Hex, Some(number)) => format!("{number:x}"),
        (Shown::Time, Some(time)) => date(time),
        _ => escape::to_string(data),
    }
}

/// Formats a header's Unix time as UTC.
pub fn date(time: u32) -> String {
    Timestamp::from_second(time.into())
        .unwrap_or_default()
        .to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapped_file_checks_and_any_change_is_caught() {
        let file = Header::wrap(
            &Envelope {
                id: Some(FileId(7)),
                source: "N0CALL",
                destination: "ALL",
                title: "a.txt",
                is_zipped: false,
            },
            &Upload {
                name: "a.txt".into(),
                time: 1,
                body: b"hello".into(),
            },
        );
        assert_eq!(
            &file[Header::of_whole(&file).unwrap().body_offset()..],
            b"hello"
        );
        for at in 0..file.len() {
            let mut changed = file.clone();
            changed[at] ^= 0x10;
            assert!(
                Header::of_whole(&changed).is_err() && Header::of_whole(&file[..at]).is_err(),
                "{at}"
            );
        }
    }
}
