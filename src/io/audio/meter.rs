//! Why audio may have given no frame.

/// A swing below this is a muted input: a step or two of 16-bit dither.
const SILENT: f32 = 2e-4;
const CLIPPED: f32 = 0.99;

/// Counts what could explain a run with no frames: silence, clipping and samples that are not numbers.
pub struct Meter {
    pub samples: u64,
    clipped: u64,
    not_numbers: u64,
    lowest: f32,
    highest: f32,
}

impl Default for Meter {
    fn default() -> Self {
        Self {
            samples: 0,
            clipped: 0,
            not_numbers: 0,
            lowest: f32::MAX,
            highest: f32::MIN,
        }
    }
}

impl Meter {
    /// Takes more samples, of any channel.
    pub fn add(&mut self, samples: &[f32]) {
        self.samples += samples.len() as u64;
        // Samples are counted only if a quick scan finds one that is clipped or not a number.
        let count = |is_counted: fn(f32) -> bool| {
            u64::from(
                samples
                    .iter()
                    .map(|&sample| u32::from(is_counted(sample)))
                    .sum::<u32>(),
            )
        };
        if samples.iter().fold(false, |any, sample| {
            any | !(-CLIPPED..CLIPPED).contains(sample)
        }) {
            self.clipped += count(|sample| sample.abs() >= CLIPPED);
            self.not_numbers += count(|sample| !sample.is_finite());
        }
        if self.highest - self.lowest < SILENT {
            self.lowest = samples.iter().copied().fold(self.lowest, f32::min);
            self.highest = samples.iter().copied().fold(self.highest, f32::max);
        }
    }

    /// What is plainly wrong with the samples. `wrong_format` is the advice to give if their format seems wrong.
    pub fn fault(&self, wrong_format: Option<&str>) -> Option<String> {
        let percent = |count: u64| 100 * count / self.samples.max(1);
        if percent(self.not_numbers) > 0 {
            Some(format!(
                "{} % of the samples are not numbers; {}",
                percent(self.not_numbers),
                wrong_format.unwrap_or("check the sample format")
            ))
        } else if let Some(advice) = wrong_format {
            Some(advice.to_owned())
        } else if self.highest - self.lowest < SILENT {
            Some(
                "the audio is silent: check the input device, the squelch and the volume"
                    .to_owned(),
            )
        } else if percent(self.clipped) > 1 {
            Some(format!(
                "{} % of the samples are clipped: {TURN_DOWN}",
                percent(self.clipped)
            ))
        } else {
            None
        }
    }
}

/// The advice for clipped samples.
pub const TURN_DOWN: &str = "turn the level down";
