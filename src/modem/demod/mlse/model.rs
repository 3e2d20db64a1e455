//! The signal that each lane expects.
//!
//! A *step* runs from the middle of one symbol to the middle of the next, so that it holds one whole transition.
//! It has four possible shapes, numbered `2 · previous + current` by the two symbols' levels. With `a(t)`
//! the level, a shape is `(1 + twist · a(t)) · e^(j(centre · t + deviation · ∫a))`.

use crate::modem::dsp::{Lanes, Phasors};

/// A hypothesis about the transmitter in each lane.
#[derive(Debug, Clone, Copy)]
pub struct Model {
    /// Midway between the two frequencies, in radians a symbol.
    pub centre: Lanes,
    /// From the centre to either frequency, in radians a symbol: π times the modulation index.
    pub deviation: Lanes,
    /// The high level's amplitude is `1 + twist` times the mean, and the low level's `1 − twist`.
    pub twist: Lanes,
    /// The mean amplitude in the samples.
    pub amplitude: Lanes,
    /// How much of its phase reference a path keeps at each step: 0.9 for a clean transmitter, 0 for none.
    pub memory: Lanes,
    /// How long the frequency takes to change, in symbols, at most 1.
    pub transition: f32,
}

/// Each shape's two levels.
const LEVELS: [[f32; 2]; 4] = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]];
/// The mean of a step's two levels, as ±1.
pub const MEAN_LEVEL: [f32; 4] = [-1.0, 0.0, 0.0, 1.0];

impl Model {
    /// Equal tones, on frequency, with no memory yet.
    pub fn new(deviation: Lanes, transition: f32) -> Self {
        Self {
            centre: Lanes::ZERO,
            deviation,
            twist: Lanes::ZERO,
            amplitude: Lanes::ONE,
            memory: Lanes::ZERO,
            transition,
        }
    }

    /// The level at `time` (0 to 1) into a step, and its integral up to then.
    fn level(&self, shape: usize, time: f32) -> (f32, f32) {
        let [from, to] = LEVELS[shape];
        let start = 0.5 - self.transition / 2.0;
        let progress = ((time - start) / self.transition).clamp(0.0, 1.0);
        let changed =
            progress * progress * self.transition / 2.0 + (time - start - self.transition).max(0.0);
        (
            from + (to - from) * progress,
            from * time + (to - from) * changed,
        )
    }

    /// For each of a step's `count` samples, what to multiply it by to correlate it with each shape.
    pub(super) fn templates(&self, count: usize) -> Vec<[Phasors; 4]> {
        let template = |sample: usize, shape| {
            let time = (sample as f32 + 0.5) / count as f32;
            let (level, integral) = self.level(shape, time);
            let gain = (self.twist * level + 1.0) / count as f32;
            Phasors::from_angle(self.centre * time + self.deviation * integral).conj() * gain
        };
        (0..count)
            .map(|sample| std::array::from_fn(|shape| template(sample, shape)))
            .collect()
    }

    /// How far each shape turns the phase.
    pub(super) fn turns(&self) -> [Phasors; 4] {
        MEAN_LEVEL.map(|level| Phasors::from_exact_angle(self.centre + self.deviation * level))
    }

    /// Half of each shape's energy, which a fair comparison takes off its correlation.
    pub(super) fn biases(&self) -> [Lanes; 4] {
        MEAN_LEVEL.map(|level| self.amplitude * self.twist * level)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_steady_level_turns_the_phase_and_a_transition_brings_it_back() {
        let model = Model::new(Lanes::splat(1.5), 0.5);
        let turns = model.turns().map(|turn| turn.angle().0[0]);
        assert_eq!(turns, [-1.5, 0.0, 0.0, 1.5]);
        assert_eq!(model.level(1, 0.5), (0.0, -0.375));
        assert_eq!(model.level(1, 1.0), (1.0, 0.0));
    }
}
