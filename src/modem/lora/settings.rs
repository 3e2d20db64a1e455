//! The settings of a LoRa radio.

use std::fmt;
use std::ops::RangeInclusive;

/// The spreading factors, and the bandwidths in hertz, that can be received.
const SPREADING_FACTORS: RangeInclusive<u8> = 7..=12;
pub const BANDWIDTHS: [u32; 6] = [31_250, 41_667, 62_500, 125_000, 250_000, 500_000];
/// The most bytes in a packet.
pub const MAX_PAYLOAD: usize = 255;
/// A symbol that lasts longer than this many seconds usually has the low data rate optimisation.
const LONG_SYMBOL: f64 = 0.016;
/// Doppler at 70 cm changes by up to this many hertz a second, and makes a clock wrong by up to this share.
const MAX_DRIFT: f64 = 150.0;
const MAX_CLOCK_ERROR: f64 = 25e-6;

/// The settings of a LoRa radio. A receiver must know the spreading factor and the bandwidth. It finds the rest from
/// the packet, unless the header is implicit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lora {
    pub spreading_factor: u8,
    pub bandwidth: u32,
    /// From 1 to 4, for the coding rates 4/5 to 4/8.
    pub check_bits: u8,
    /// Set if packets have no header, and so this many bytes.
    pub implicit_length: Option<u8>,
    pub has_crc: bool,
    pub is_low_rate: bool,
    pub sync_word: u8,
    pub is_inverted: bool,
}

impl Lora {
    /// With the settings that radios have by default.
    pub fn new(spreading_factor: u8, bandwidth: u32) -> Self {
        let mut lora = Self {
            spreading_factor,
            bandwidth,
            check_bits: 1,
            implicit_length: None,
            has_crc: true,
            is_low_rate: false,
            sync_word: 0x12,
            is_inverted: false,
        };
        lora.is_low_rate = lora.symbol_seconds() > LONG_SYMBOL;
        lora
    }

    /// Every spreading factor with every bandwidth.
    pub fn all() -> impl Iterator<Item = Self> {
        itertools::iproduct!(SPREADING_FACTORS, BANDWIDTHS)
            .map(|(factor, bandwidth)| Self::new(factor, bandwidth))
    }

    /// The chips in a symbol.
    pub fn chips(&self) -> usize {
        1 << self.spreading_factor
    }

    /// As radios name it: 4/5 to 4/8.
    pub fn coding_rate(&self) -> String {
        format!("4/{}", 4 + self.check_bits)
    }

    /// How long a symbol lasts.
    pub fn symbol_seconds(&self) -> f64 {
        self.chips() as f64 / f64::from(self.bandwidth)
    }

    /// By how many bins Doppler can move the carrier in a symbol.
    pub(super) fn max_drift(&self) -> f64 {
        MAX_DRIFT * self.symbol_seconds().powi(2)
    }

    /// By how many chips it can move the timing in a symbol.
    pub(super) fn max_slip(&self) -> f64 {
        MAX_CLOCK_ERROR * self.chips() as f64
    }
}

impl fmt::Display for Lora {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "LoRa SF{} at {} kHz",
            self.spreading_factor,
            f64::from(self.bandwidth / 10) / 100.0
        )
    }
}
