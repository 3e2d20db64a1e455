//! Packets with long runs of one level, as radios send them that do not whiten their data.
//!
//! Their mean is not midway between the two levels. So the levels are learnt from the sync word, and the threshold then
//! follows whichever of them is sent: `threshold += (x − threshold ∓ swing) / MEMORY`.

use crate::modem::demod::{OVERSAMPLE, Span};
use crate::modem::dsp::{mean, quantile};

/// So many symbols before a block are its sync word and preamble, which have both levels about equally often.
const BALANCED: usize = 32;
/// This share of their samples is nearer to the threshold than a long run is.
const BELOW_SWING: f32 = 0.75;
/// The threshold follows Doppler shift and a coupling capacitor within this many symbols.
const MEMORY: f32 = 32.0;
/// A block is lopsided if so many of its symbols in a row have this share of one level. Whitened data never has.
const STRETCH: usize = 96;
const LOPSIDED: f32 = 0.8;

/// The eye signal of a block less its threshold, if the block is lopsided.
pub fn centred_if_lopsided(eye: &[f32], span: &Span) -> Option<Vec<f32>> {
    let core = span.core_samples(OVERSAMPLE);
    let balanced = &eye[core.start.checked_sub(BALANCED * OVERSAMPLE)?..core.start];
    let mut threshold = mean(balanced);
    let distances: Vec<f32> = balanced
        .iter()
        .map(|sample| (sample - threshold).abs())
        .collect();
    let swing = quantile(&distances, BELOW_SWING);
    let mut centred: Vec<f32> = eye.iter().map(|sample| sample - threshold).collect();
    for at in core.start..eye.len() {
        let value = eye[at] - threshold;
        threshold += (value - swing.copysign(value)) / (MEMORY * OVERSAMPLE as f32);
        centred[at] = value;
    }
    let is_lopsided = |stretch: &[f32]| {
        let highs = stretch.iter().filter(|&&value| value > 0.0).count();
        highs.max(stretch.len() - highs) as f32 > LOPSIDED * stretch.len() as f32
    };
    let mut stretches = centred[core].chunks_exact(STRETCH * OVERSAMPLE);
    stretches.any(is_lopsided).then_some(centred)
}
