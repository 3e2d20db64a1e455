//! Sequence detection of continuous-phase FSK, under eight hypotheses at once.
//!
//! A tone's phase carries on where the last one ended, so each symbol also says something of its neighbours. Using
//! that is worth about 4 dB over deciding symbols alone. AFSK tones and an FM carrier are both such signals.

mod fit;
mod model;
mod trellis;

pub use fit::Fit;
pub use model::Model;
pub use trellis::Detector;
