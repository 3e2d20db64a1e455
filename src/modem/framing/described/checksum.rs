//! A CRC whose parameters are known only at run time.

use super::Order;

/// A CRC by the usual parameters, and how a packet carries it.
#[derive(Debug, Clone, PartialEq)]
pub struct Checksum {
    /// In bits: 8, 16, 24 or 32.
    pub width: u32,
    pub polynomial: u32,
    pub start: u32,
    pub is_reflected: bool,
    pub final_xor: u32,
    pub order: Order,
    /// Bytes after the sync word that it does not cover.
    pub skip: usize,
}

/// The CRCs that have names.
pub const NAMED: [(&str, Checksum); 11] = [
    ("cc11xx", Checksum::of_16(&crc::CRC_16_CMS)),
    ("ccitt-false", Checksum::of_16(&crc::CRC_16_IBM_3740)),
    ("xmodem", Checksum::of_16(&crc::CRC_16_XMODEM)),
    ("x25", Checksum::of_16(&crc::CRC_16_IBM_SDLC)),
    ("kermit", Checksum::of_16(&crc::CRC_16_KERMIT)),
    (
        "semtech",
        Checksum {
            final_xor: 0xffff,
            ..Checksum::of_16(&crc::CRC_16_SPI_FUJITSU)
        },
    ),
    ("arc", Checksum::of_16(&crc::CRC_16_ARC)),
    ("usb", Checksum::of_16(&crc::CRC_16_USB)),
    ("modbus", Checksum::of_16(&crc::CRC_16_MODBUS)),
    ("crc32", Checksum::of_32(&crc::CRC_32_ISO_HDLC)),
    ("crc32c", Checksum::of_32(&crc::CRC_32_ISCSI)),
];

/// The CRC with this name, as a number. The error lists the names.
pub fn named_crc(name: &str, bytes: &[u8]) -> Result<u32, String> {
    match NAMED
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
    {
        Some((_, crc)) => Ok(crc.order.read(&crc.of(bytes))),
        None => Err(NAMED.map(|(name, _)| name).join(", ")),
    }
}

impl Checksum {
    /// The one that others are made from.
    pub const BLANK: Self = Self {
        width: 16,
        polynomial: 0,
        start: 0,
        is_reflected: false,
        final_xor: 0,
        order: Order::HighFirst,
        skip: 0,
    };

    const fn of_16(algorithm: &crc::Algorithm<u16>) -> Self {
        Self {
            polynomial: algorithm.poly as u32,
            start: algorithm.init as u32,
            is_reflected: algorithm.refin,
            final_xor: algorithm.xorout as u32,
            ..Self::BLANK
        }
    }

    const fn of_32(algorithm: &crc::Algorithm<u32>) -> Self {
        Self {
            width: 32,
            polynomial: algorithm.poly,
            start: algorithm.init,
            is_reflected: algorithm.refin,
            final_xor: algorithm.xorout,
            ..Self::BLANK
        }
    }

    /// How many bytes it takes.
    pub fn bytes(&self) -> usize {
        self.width as usize / 8
    }

    /// The CRC of these bytes, as it is sent.
    pub fn of(&self, bytes: &[u8]) -> Vec<u8> {
        // The register is kept at the top of the word, whatever its width.
        let unused = u32::BITS - self.width;
        let mut register = self.start << unused;
        for &byte in bytes {
            register ^= u32::from(if self.is_reflected {
                byte.reverse_bits()
            } else {
                byte
            }) << 24;
            for _ in 0..8 {
                register = (register << 1) ^ ((register >> 31) * (self.polynomial << unused));
            }
        }
        let value = if self.is_reflected {
            register.reverse_bits()
        } else {
            register >> unused
        };
        self.order.write(value ^ self.final_xor, self.bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_named_crc_has_its_published_check_value() {
        let checks = NAMED.map(|(_, crc)| Order::HighFirst.read(&crc.of(b"123456789")));
        let published = [
            0xaee7,
            0x29b1,
            0x31c3,
            0x906e,
            0x2189,
            0x1a33,
            0xbb3d,
            0xb4c8,
            0x4b37,
            0xcbf4_3926,
            0xe306_9283,
        ];
        assert_eq!(checks, published);
    }
}
