//! Takes out the figures that a weak signal makes too uncertain, so that no advice is based on them.
//!
//! Below the FM threshold, clicks pull tones, levels and edges aside. Each limit is a little above the highest SNR at
//! which a perfect simulated transmitter was measured wrongly. `route_tests.rs` checks them.

use super::Figure::{
    Baud, Deviation, Distortion, Mark, Offset, Snr, Space, Twist, TxDelay, TxTail,
};
use super::{Figure, Figures};
use crate::modem::dsp::amplitude_ratio;
use crate::modem::receiver::Route;

/// The clock of AFSK slips below this SNR, in decibels.
const MIN_FOR_CLOCK: f32 = 3.0;
/// The edges of a burst, its tones and its deviation need this SNR.
const MIN_FOR_SHAPE: f32 = 9.0;
/// Behind our own discriminator, all the noise is clicks at such an SNR, and the tones need this much.
const MIN_FOR_FM_TONES: f32 = 12.0;
/// Clicks depend on the noise in the FM filter and not in a symbol, so slower AFSK than this needs more in proportion.
const USUAL_BAUD: f32 = 1200.0;
/// Below this SNR, noise can look like a harmonic that is no stronger than the noise.
const MIN_FOR_DISTORTION: f32 = 18.0;

/// Leaves only what can be trusted at the SNR among the figures.
pub fn keep_certain(figures: &mut Figures, route: Route) {
    let snr = figures.get(Snr).unwrap_or(f32::MIN);
    let mut require = |least: f32, these: &[Figure]| {
        if snr < least {
            these.iter().for_each(|&figure| figures.remove(figure));
        }
    };
    require(
        MIN_FOR_SHAPE,
        &[TxDelay, TxTail, Mark, Space, Twist, Deviation],
    );
    if route.tones().is_none() {
        return;
    }
    require(MIN_FOR_CLOCK, &[Baud]);
    if route.front_end.fm_width().is_some() {
        let slowness = 10.0 * (USUAL_BAUD / route.baud as f32).log10().max(0.0);
        require(MIN_FOR_FM_TONES, &[Mark, Space]);
        require(MIN_FOR_CLOCK + slowness, &[Offset]);
        require(MIN_FOR_SHAPE + slowness, &[Deviation]);
    }
    let noise_percent = 100.0 * amplitude_ratio(-snr);
    if snr < MIN_FOR_DISTORTION && figures.get(Distortion) < Some(noise_percent) {
        figures.remove(Distortion);
    }
}
