//! The keys of a description in TOML, with their defaults and limits.

use itertools::Itertools;

use super::checksum::{Checksum, NAMED};
use super::table::{self, Result, Table, number_in};
use super::{Description, Length, LengthField, ModemKind, Order};
use crate::modem::fec::Whitening;
use crate::modem::framing::sync::SyncWord;
use crate::modem::modulation::BAUDS;
use crate::util::number::big_endian;

const VERSION: u64 = 1;
/// The most bytes after the sync word, and the most in a Reed-Solomon block.
const MAX_SIZE: usize = 2048;
const MAX_CODED_SIZE: usize = 255;
/// The length field must lie within this many bytes of the sync word.
const MAX_HEADER: usize = 32;
/// With fewer parity bytes, noise would pass the code too often for it to count as a check.
const LEAST_CHECKING_PARITY: usize = 16;
/// The greatest chance of a false frame at each bit. It is one in an hour of another station's signal at 9600 baud.
const MAX_CHANCE: f64 = 1.0 / (9600.0 * 3600.0);

const ORDERS: [(&str, Order); 2] = [
    ("high-first", Order::HighFirst),
    ("low-first", Order::LowFirst),
];
const MODEMS: [(&str, ModemKind); 3] = [
    ("fsk", ModemKind::Fsk),
    ("afsk", ModemKind::Afsk),
    ("bpsk", ModemKind::Bpsk),
];
const WHITENINGS: [(&str, Whitening); 6] = [
    ("none", Whitening::None),
    ("ti", Whitening::TI),
    (
        "semtech",
        Whitening::Pn9 {
            start: 0x1ff,
            is_msb_first: true,
        },
    ),
    (
        "semtech-100",
        Whitening::Pn9 {
            start: 0x100,
            is_msb_first: true,
        },
    ),
    (
        "si446x",
        Whitening::Pn9 {
            start: 0x1e1,
            is_msb_first: true,
        },
    ),
    ("ccsds", Whitening::Ccsds),
];
const KEYS: &str = "version name title baud modem preamble sync sync_errors bit_order whitening whitening_seed \
    unwhitened drop fill unchecked length crc reed_solomon";
const LENGTH_KEYS: &str = "size offset bytes order add most has_crc";
const CRC_KEYS: &str = "name width polynomial start reflected final_xor order skip";

/// The description in a text.
pub fn read(text: &str) -> Result<Description> {
    let entries = table::parse(text)?;
    let root = Table::root(text, &entries);
    // The version is read first, since a later one may have keys that this one refuses.
    let version = root.value("version", "the number 1, with no quotes", |value| {
        number_in(value, &(0..=usize::MAX))
    })?;
    let version = root.needed("version", "version = 1", version)?;
    if version as u64 != VERSION {
        return Err(root.error(
            "version",
            format!("this sattnc reads version {VERSION}, and the file is version {version}"),
        ));
    }
    root.check_keys(KEYS)?;

    let sync = root.needed("sync", "sync = \"d391d391\"", root.hex("sync", 1..=8)?)?;
    let bits = 8 * sync.len();
    let bauds = root.numbers("baud", *BAUDS.start() as usize..=*BAUDS.end() as usize)?;
    let name = root.word("name")?.unwrap_or("custom".to_owned());
    let drop = root.number("drop", 0..=MAX_HEADER)?.unwrap_or(0);
    let crc = root
        .table("crc", CRC_KEYS)?
        .map(|table| read_crc(&table))
        .transpose()?;
    let parity = match root.table("reed_solomon", "parity")? {
        Some(table) => table.needed("parity", "parity = 32", table.number("parity", 2..=64)?)?,
        None => 0,
    };
    let length = root.table("length", LENGTH_KEYS)?;
    let length = root.needed(
        "length",
        "[length], with `size`, or with `offset` and `add`",
        length,
    )?;
    let description = Description {
        title: root.word("title")?.unwrap_or(name.clone()),
        name,
        bauds: root
            .needed("baud", "baud = 9600", bauds)?
            .into_iter()
            .map(|baud| baud as u32)
            .collect(),
        modem: root.choice("modem", &MODEMS)?.unwrap_or(ModemKind::Fsk),
        preamble: root.hex("preamble", 1..=1)?.map_or(0xaa, |bytes| bytes[0]),
        sync: SyncWord::new(big_endian(&sync), bits),
        sync_errors: root
            .number("sync_errors", 0..=bits / 4)?
            .unwrap_or(bits.saturating_sub(8) / 8) as u32,
        bit_order: root
            .choice("bit_order", &ORDERS)?
            .unwrap_or(Order::HighFirst),
        whitening: read_whitening(&root)?,
        unwhitened: root.number("unwhitened", 0..=MAX_HEADER)?.unwrap_or(0),
        length: read_length(
            &length,
            drop,
            crc.as_ref().map_or(0, Checksum::bytes),
            parity,
        )?,
        crc,
        parity,
        drop,
        fill: root.hex("fill", 0..=drop)?.unwrap_or_default(),
    };
    if root.flag("unchecked")? != Some(true)
        && let Some(cause) = weakness(&description)
    {
        return Err(root.error(
            "unchecked",
            format!("{cause}. If that is what you want, add unchecked = true"),
        ));
    }
    Ok(description)
}

/// Why a description would give false frames, if it would.
fn weakness(description: &Description) -> Option<String> {
    if description.crc.is_none() && description.parity < LEAST_CHECKING_PARITY {
        return Some(format!(
            "nothing checks these packets, so noise would be printed as frames. Add [crc], or [reed_solomon] with at \
             least {LEAST_CHECKING_PARITY} parity bytes"
        ));
    }
    let chance = description.chance_of_a_false_frame();
    (chance > MAX_CHANCE).then(|| {
        format!(
            "the sync word and the CRC are so short that other signals would give a false frame in every {:.0} bits. \
             Describe more of the sync word or the preamble in `sync`, or lower `sync_errors`",
            1.0 / chance
        )
    })
}

fn read_whitening(root: &Table) -> Result<Whitening> {
    match (
        root.choice("whitening", &WHITENINGS)?
            .unwrap_or(Whitening::None),
        root.number("whitening_seed", 1..=0x1ff)?,
    ) {
        (Whitening::Pn9 { is_msb_first, .. }, Some(seed)) => Ok(Whitening::Pn9 {
            start: seed as u16,
            is_msb_first,
        }),
        (_, Some(_)) => Err(root.error(
            "whitening_seed",
            "`whitening_seed` needs the whitening \"ti\" or \"semtech\"",
        )),
        (whitening, None) => Ok(whitening),
    }
}

fn read_crc(table: &Table) -> Result<Checksum> {
    let named = table.choice("name", &NAMED)?;
    if named.is_none() && table.get("polynomial").is_none() {
        let names = NAMED.map(|(name, _)| name).join(", ");
        return Err(table.error(
            "name",
            format!("a CRC needs a `polynomial`, or a `name`, which is one of {names}"),
        ));
    }
    let usual = named.unwrap_or(Checksum::BLANK);
    let is_whole = |width: &usize| width.is_multiple_of(8);
    let width = table.value("width", "8, 16, 24 or 32", |value| {
        number_in(value, &(8..=32)).filter(is_whole)
    })?;
    let width = width.map_or(usual.width, |width| width as u32);
    let parameter = |key: &str, usual: u32| {
        let most = u32::MAX >> (u32::BITS - width);
        let given = table.value(key, format!("a number from 0 to {most:#x}"), |value| {
            number_in(value, &(0..=most as usize))
        })?;
        Ok(given.map_or(usual & most, |number| number as u32))
    };
    Ok(Checksum {
        width,
        polynomial: Some(parameter("polynomial", usual.polynomial)?)
            .filter(|polynomial| polynomial % 2 == 1)
            .ok_or_else(|| {
                table.error(
                    "polynomial",
                    "`polynomial` must be odd; write it unreflected, as 0x1021 and not 0x8408",
                )
            })?,
        start: parameter("start", usual.start)?,
        is_reflected: table.flag("reflected")?.unwrap_or(usual.is_reflected),
        final_xor: parameter("final_xor", usual.final_xor)?,
        order: table.choice("order", &ORDERS)?.unwrap_or(Order::HighFirst),
        skip: table.number("skip", 0..=MAX_HEADER)?.unwrap_or(0),
    })
}

fn read_length(table: &Table, drop: usize, crc_bytes: usize, parity: usize) -> Result<Length> {
    let limit = if parity > 0 { MAX_CODED_SIZE } else { MAX_SIZE };
    let checks = crc_bytes + parity;
    if let Some(sizes) = table.numbers("size", drop + checks + 1..=limit)? {
        if table.key_count() > 1 {
            return Err(table.error(
                "size",
                "`size` is for packets with no length field, so it must stand alone",
            ));
        }
        return Ok(Length::Fixed(sizes.into_iter().sorted().dedup().collect()));
    }
    let bytes = table.number("bytes", 1..=2)?.unwrap_or(1);
    let offset = table.number("offset", 0..=MAX_HEADER - bytes)?;
    let add = table.number("add", 0..=128)?;
    let mut field = LengthField {
        offset: table.needed("offset", "offset = 0, or give a fixed `size`", offset)?,
        bytes,
        order: table.choice("order", &ORDERS)?.unwrap_or(Order::HighFirst),
        add: table.needed(
            "add",
            "add = 3 if the field leaves out itself and a CRC of two bytes",
            add,
        )?,
        most: 0,
        has_crc: table.flag("has_crc")?.unwrap_or(false),
    };
    if field.has_crc && crc_bytes == 0 {
        return Err(table.error("has_crc", "`has_crc` needs a [crc] table"));
    }
    let least = (field.crc_place(crc_bytes).end.max(drop + 1) + checks).max(field.add);
    let greatest = limit.min((1 << (8 * bytes)) - 1 + field.add);
    field.most = table.number("most", least..=greatest)?.unwrap_or(greatest);
    Ok(Length::Field(field))
}
