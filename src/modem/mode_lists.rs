//! The lists of modes to listen for, when the user has not named just one.

use super::framing::{FAMILIES, Framing, FramingFamily};
use super::lora::Lora;
use super::mode::Mode;

/// `--modem auto` listens only at these speeds, since each needs demodulators of its own.
const AUTO_BAUDS: [u32; 7] = [300, 1200, 1250, 2400, 4800, 9600, 19_200];
/// The speeds of the modes that the common modes' demodulators cannot notice.
const RARE_BAUDS: [u32; 3] = [200, 500, 12_500];

impl Mode {
    /// The modes in which a family of framings is commonly sent, the commonest first.
    pub(crate) fn common_for(kind: &'static FramingFamily) -> Vec<Self> {
        let framed = |modem| Self::of(modem, Framing::of(kind));
        kind.common().into_iter().map(framed).collect()
    }

    /// The modes that satellites commonly use, with the likeliest first.
    pub(crate) fn common() -> Vec<Self> {
        let mut modes = Vec::new();
        for kind in FAMILIES.iter().filter(|kind| kind.is_in_auto) {
            let mut usual = Self::common_for(kind);
            usual.retain(|mode| AUTO_BAUDS.contains(&mode.baud));
            modes.extend(&usual);
            if kind.has_optional_randomiser() {
                modes.extend(usual.into_iter().map(Self::without_scrambler));
            }
        }
        modes
    }

    /// LoRa with every spreading factor and bandwidth.
    pub(crate) fn all_of_lora() -> impl Iterator<Item = Self> {
        Lora::all().map(Self::lora)
    }

    /// The modes that are too slow or too brief for the demodulators of the common ones to notice.
    pub(crate) fn at_rare_speeds() -> Vec<Self> {
        let all = FAMILIES.iter().flat_map(|kind| Self::common_for(kind));
        all.filter(|mode| RARE_BAUDS.contains(&mode.baud)).collect()
    }

    /// Every modem at this speed with AX.25, and each other framing on its usual modems and on FSK.
    pub(crate) fn all_at(baud: u32) -> Vec<Self> {
        let fsk = Self::fsk(baud);
        let bpsk = Self::bpsk(baud);
        let mut modes = vec![
            fsk,
            bpsk,
            fsk.unscrambled(),
            bpsk.unscrambled(),
            Self::usual_afsk(baud),
        ];
        let families = FAMILIES.iter().filter(|kind| kind.is_in_auto);
        let others = families
            .flat_map(|kind| Self::common_for(kind))
            .chain(Self::common());
        for common in others.filter(|mode| !mode.framing.is_ax25()) {
            let usual = if common.is_bpsk() {
                bpsk
            } else {
                common.at_speed(baud)
            };
            for mode in [usual, fsk].map(|mode| mode.with_framing(common.framing)) {
                if !modes.contains(&mode) {
                    modes.push(mode);
                }
            }
        }
        modes
    }

    /// This mode, and the same signal as an SSB receiver gives it if its framing is often heard so.
    pub(crate) fn with_ssb_form(self) -> Vec<Self> {
        let is_ssb_form = |other: &Self| {
            other.baud == self.baud && other.wide_shift().is_some() && *other != self
        };
        let others = Self::common_for(self.framing.kind)
            .into_iter()
            .filter(is_ssb_form);
        [self].into_iter().chain(others).collect()
    }
}
