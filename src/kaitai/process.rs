//! The `process` routines: Kaitai's own, and those of satnogs-decoders.

use std::io::Read;

use crate::util::hex;

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// A change that is made to an item's bytes before they are read.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Process {
    Xor,
    RotateLeft,
    RotateRight,
    Zlib,
    ToBase64,
    FromBase64,
    ToAscii85,
    FromAscii85,
    ToHex,
    FromHex,
    /// Takes out the escapes of ELFIN's radio.
    Elfin,
    /// An additive scrambler. Its arguments are the polynomial, the seed and the position of the highest bit.
    Scrambler,
}

/// Each process by its name, with how many arguments it takes.
const NAMES: [(&str, Process, usize); 12] = [
    ("xor", Process::Xor, 1),
    ("rol", Process::RotateLeft, 1),
    ("ror", Process::RotateRight, 1),
    ("zlib", Process::Zlib, 0),
    ("b64encode", Process::ToBase64, 0),
    ("b64decode", Process::FromBase64, 0),
    ("b85encode", Process::ToAscii85, 0),
    ("b85decode", Process::FromAscii85, 0),
    ("hexl", Process::ToHex, 0),
    ("unhexl", Process::FromHex, 0),
    ("elfin_pp", Process::Elfin, 0),
    ("scrambler", Process::Scrambler, 3),
];

impl Process {
    /// Looks up a process by name, and checks the number of arguments.
    pub fn named(name: &str, arguments: usize) -> Result<Self, String> {
        let bare = name
            .strip_prefix("satnogsdecoders.process.")
            .unwrap_or(name);
        match NAMES.iter().find(|&&(known, ..)| known == bare) {
            Some(&(_, process, wanted)) if wanted == arguments => Ok(process),
            Some((.., wanted)) => Err(format!("the process `{name}` takes {wanted} arguments")),
            None => Err(format!("the process `{name}` is not supported")),
        }
    }

    /// The bytes from which the process makes these.
    pub fn undo(self, bytes: &[u8], arguments: &[i64]) -> Result<Vec<u8>, &'static str> {
        let inverse = match self {
            Self::Xor | Self::Scrambler => self,
            Self::RotateLeft => Self::RotateRight,
            Self::RotateRight => Self::RotateLeft,
            Self::ToBase64 => Self::FromBase64,
            Self::FromBase64 => Self::ToBase64,
            Self::ToAscii85 => Self::FromAscii85,
            Self::FromAscii85 => Self::ToAscii85,
            Self::ToHex => Self::FromHex,
            Self::FromHex => Self::ToHex,
            Self::Zlib | Self::Elfin => {
                return Err("it is inside a process that cannot be reversed");
            }
        };
        inverse.apply(bytes, arguments, 0)
    }

    /// Runs the process. A multi-byte key is one argument per byte. Decompression stops one byte past `limit`.
    pub fn apply(
        self,
        bytes: &[u8],
        arguments: &[i64],
        limit: usize,
    ) -> Result<Vec<u8>, &'static str> {
        let each = |change: &dyn Fn(u8) -> u8| bytes.iter().map(|&byte| change(byte)).collect();
        Ok(match (self, arguments) {
            (Self::Xor, [_, ..]) => bytes
                .iter()
                .zip(arguments.iter().cycle())
                .map(|(byte, &key)| byte ^ key as u8)
                .collect(),
            (Self::RotateLeft, &[count]) => each(&|byte| byte.rotate_left(count as u32)),
            (Self::RotateRight, &[count]) => each(&|byte| byte.rotate_right(count as u32)),
            (Self::Zlib, _) => {
                let mut unpacked = Vec::new();
                let read = flate2::read::ZlibDecoder::new(bytes)
                    .take(limit as u64 + 1)
                    .read_to_end(&mut unpacked);
                read.map_err(|_| "it is not valid zlib data")?;
                unpacked
            }
            (Self::ToBase64, _) => to_base64(bytes),
            (Self::FromBase64, _) => from_base64(bytes).ok_or("it is not base64")?,
            (Self::ToAscii85, _) => to_ascii85(bytes),
            (Self::FromAscii85, _) => from_ascii85(bytes).ok_or("it is not Ascii85")?,
            (Self::ToHex, _) => hex::to_string(bytes).into_bytes(),
            (Self::FromHex, _) => hex::read(bytes)
                .filter(|read| 2 * read.len() == bytes.len())
                .ok_or("it is not hex")?,
            (Self::Elfin, _) => without_escapes(bytes),
            (Self::Scrambler, &[polynomial, seed, top @ 0..63]) => {
                descrambled(bytes, polynomial, seed, top)
            }
            _ => return Err("the process cannot take these arguments"),
        })
    }
}

/// Reads the bytes as one big-endian number, after padding them with zeros to `width` bytes.
fn group_value(group: &[u8], width: usize) -> u32 {
    (0..width).fold(0, |value, place| {
        value << 8 | u32::from(group.get(place).copied().unwrap_or(0))
    })
}

fn to_base64(bytes: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for group in bytes.chunks(3) {
        let value = group_value(group, 3);
        let digit = |place: usize| {
            if place <= group.len() {
                BASE64[(value >> (18 - 6 * place)) as usize % 64]
            } else {
                b'='
            }
        };
        text.extend((0..4).map(digit));
    }
    text
}

/// Decodes base64. Characters outside its alphabet are skipped, and padding ends the data.
fn from_base64(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut value = 0u32;
    let mut in_group = 0;
    let mut padding = 0;
    for letter in text {
        if let Some(digit) = BASE64.iter().position(|known| known == letter) {
            value = value << 6 | digit as u32;
            if in_group > 0 {
                bytes.push((value >> (6 - 2 * in_group)) as u8);
            }
            in_group = (in_group + 1) % 4;
            padding = 0;
        } else if *letter == b'=' && in_group >= 2 {
            padding += 1;
            if in_group + padding == 4 {
                return Some(bytes);
            }
        }
    }
    (in_group == 0).then_some(bytes)
}

fn to_ascii85(bytes: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for group in bytes.chunks(4) {
        let value = group_value(group, 4);
        if group == [0; 4] {
            text.push(b'z');
        } else {
            text.extend(
                (0..=group.len() as u32)
                    .map(|place| b'!' + (value / 85u32.pow(4 - place) % 85) as u8),
            );
        }
    }
    text
}

fn from_ascii85(text: &[u8]) -> Option<Vec<u8>> {
    let mut digits = Vec::new();
    for &letter in text {
        match letter {
            b'!'..=b'u' => digits.push(letter - b'!'),
            b'z' if digits.len().is_multiple_of(5) => digits.extend([0; 5]),
            b' ' | b'\t'..=b'\x0b' | b'\r' => {}
            _ => return None,
        }
    }
    let mut bytes = Vec::new();
    for group in digits.chunks(5) {
        let value = (0..5).fold(0u64, |value, place| {
            value * 85 + u64::from(group.get(place).copied().unwrap_or(84))
        });
        bytes.extend(&u32::try_from(value).ok()?.to_be_bytes()[..group.len() - 1]);
    }
    Some(bytes)
}

/// Removes ELFIN's escapes. It puts 0x27 before its start and end bytes, and before 0x27 itself.
fn without_escapes(mut bytes: &[u8]) -> Vec<u8> {
    let mut plain = Vec::new();
    while let [0x27, byte @ (0x27 | 0x5e | 0x93), rest @ ..] | [byte, rest @ ..] = bytes {
        plain.push(*byte);
        bytes = rest;
    }
    plain
}

fn descrambled(bytes: &[u8], polynomial: i64, mut register: i64, top: i64) -> Vec<u8> {
    let mut next_bit = || {
        let bit = register as u8 & 1;
        let feedback = i64::from((register & polynomial).count_ones() % 2);
        register = register >> 1 | feedback << top;
        bit
    };
    bytes
        .iter()
        .map(|byte| byte ^ (0..8).fold(0, |noise, _| noise << 1 | next_bit()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_gives_what_python_does() {
        let apply = |name: &str, arguments: &[i64], bytes: &[u8]| {
            Process::named(name, arguments.len())
                .unwrap()
                .apply(bytes, arguments, 99)
        };
        for (name, plain, coded) in [
            ("b64", &b"any c"[..], &b"YW55IGM="[..]),
            ("b85", b"\0\0\0\0Man s", b"z9jqo^Er"),
        ] {
            assert_eq!(apply(&format!("{name}encode"), &[], plain).unwrap(), coded);
            assert_eq!(apply(&format!("{name}decode"), &[], coded).unwrap(), plain);
        }
        assert!(apply("b64decode", &[], b"YW55IGM").is_err());
        assert_eq!(
            apply("elfin_pp", &[], b"\x27\x27\x27\x5e\x27a").unwrap(),
            b"\x27\x5e\x27a"
        );
        assert_eq!(
            apply("scrambler", &[0xa9, 0xff, 7], &[0; 3]).unwrap(),
            [0xff, 0x48, 0x0e]
        );
        assert_eq!(apply("ror", &[1], b"\x9c\x61").unwrap(), b"N\xb0");
    }
}
