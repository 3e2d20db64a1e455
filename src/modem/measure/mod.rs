//! Measures transmitters. The receiver says where there are frames and signals. When such a burst is over, it
//! is run again along the route that heard it, so that its estimates cover the whole burst.
//! See docs/internals/receiver.md.

mod afsk;
mod band;
mod burst;
mod bursts;
mod certainty;
mod diagnosis;
mod edges;
mod history;
mod hum;
mod identify;
mod meter;
mod plot_data;
mod preamble;
mod sinusoid;
mod steady;
mod symbols;
mod trace;
mod tuning;
mod waterfall;
mod wrong_clock;

use super::demod::iq::Tuner;
use super::dsp::{Analyser, Complex, Spectrum};
use super::receiver::{InputKind, Piece, Progress};
use super::{Mode, Receiver, Report};
pub use band::{BandFinding, BandInspector};
pub use burst::{Burst, Figure, Figures, PlotData, SignalType};
use bursts::Bursts;
pub use diagnosis::Diagnosis;
use history::InputHistory;
use steady::{Follower, Steady, SteadyLine};
pub use waterfall::Waterfall;

/// Finds the bursts in a stream and measures each. What it finds does not depend on how the stream is cut up.
pub struct Inspector {
    receiver: Receiver,
    analysis: Analysis,
    /// The input's samples so far, of all channels.
    samples: u64,
}

impl Inspector {
    /// With `keeps_plot_data`, it keeps what a plot needs as well.
    pub fn new(mut receiver: Receiver, keeps_plot_data: bool) -> Self {
        receiver.keep_detections();
        let pieces = receiver.pieces.clone();
        let (input, channels) = pieces.signal.channels();
        let fm = (input == InputKind::Iq).then(|| FmMonitor::new(pieces.rate, pieces.seconds));
        let analysis = Analysis {
            analyser: Analyser::new((pieces.seconds * f64::from(pieces.rate)) as usize),
            followers: channels.iter().copied().map(Follower::new).collect(),
            fm,
            waterfall: keeps_plot_data.then(Waterfall::default),
            bursts: Bursts::new(
                InputHistory::new(pieces),
                receiver.modes.clone(),
                keeps_plot_data,
            ),
            has_input_ended: false,
        };
        Self {
            receiver,
            analysis,
            samples: 0,
        }
    }

    /// Takes more of the input, and returns the bursts that are now known to be over.
    pub fn push(&mut self, samples: &[f32]) -> Vec<Burst> {
        self.samples += samples.len() as u64;
        self.analysis.bursts.history.meter(samples);
        self.receiver
            .run(samples, &mut |progress| self.analysis.observe(progress));
        std::mem::take(&mut self.analysis.bursts.found)
    }

    /// Returns the last bursts, and the waterfall if plot data was asked for.
    pub fn finish(mut self) -> (Vec<Burst>, Option<Waterfall>) {
        let pieces = &self.receiver.pieces;
        let length = self.samples as f64 / pieces.samples as f64 * pieces.seconds;
        self.analysis.bursts.end_input(length);
        self.analysis.has_input_ended = true;
        self.receiver
            .run_out(&mut |progress| self.analysis.observe(progress));
        self.analysis.bursts.finish();
        (self.analysis.bursts.found, self.analysis.waterfall)
    }
}

/// All that is done with each piece that the receiver has been through.
struct Analysis {
    bursts: Bursts,
    analyser: Analyser,
    followers: Vec<Follower>,
    fm: Option<FmMonitor>,
    waterfall: Option<Waterfall>,
    has_input_ended: bool,
}

impl Analysis {
    fn observe(&mut self, progress: Progress) {
        let start = self.bursts.history.end();
        self.bursts.history.record(&progress.piece);
        let steadies = self.follow_lines(&progress.piece, start);
        let frames = progress
            .reports
            .into_iter()
            .filter_map(Report::into_frame)
            .collect();
        self.bursts.observe(frames, progress.detections, steadies);
    }

    /// Adds the piece to the waterfall, and returns the tones and carriers that it ends.
    fn follow_lines(&mut self, piece: &Piece, start: f64) -> Vec<Steady> {
        let history = &self.bursts.history;
        let mut steadies = Vec::new();
        let mut all_channels = Spectrum::default();
        for follower in &mut self.followers {
            let (line, spectrum) = if let Some(fm) = &mut self.fm {
                let centre = history.iq_offset().unwrap_or(0.0);
                let spectrum = self.analyser.of_iq(&piece.iq, history.rate(), centre);
                (
                    fm.tone(&piece.iq)
                        .or_else(|| SteadyLine::carrier(&spectrum)),
                    spectrum,
                )
            } else {
                let spectrum = self
                    .analyser
                    .of_audio(&piece.audio[follower.channel], history.rate());
                (SteadyLine::tone(&spectrum), spectrum)
            };
            steadies.extend(follower.observe(line, start..history.end()));
            all_channels.add(&spectrum);
        }
        if !self.has_input_ended
            && let Some(waterfall) = &mut self.waterfall
        {
            waterfall.add(&all_channels, history.pieces.seconds);
        }
        steadies
    }
}

/// An FM receiver that is always on, to hear tones in I/Q.
struct FmMonitor {
    tuner: Tuner,
    analyser: Analyser,
    /// The latest piece's worth of audio, in hertz.
    audio: Vec<f32>,
}

impl FmMonitor {
    fn new(rate: u32, piece_seconds: f64) -> Self {
        let tuner = Tuner::new(rate, tuning::WIDE_FM, Mode::usual(1200).baud);
        let length = (piece_seconds * f64::from(tuner.rate())) as usize;
        Self {
            tuner,
            analyser: Analyser::new(length),
            audio: vec![0.0; length],
        }
    }

    fn tone(&mut self, samples: &[Complex]) -> Option<SteadyLine> {
        let fresh = self.tuner.push(samples).audio;
        let to_hertz = self.tuner.rate() as f32 / std::f32::consts::TAU;
        self.audio
            .extend(fresh.iter().map(|radians| radians * to_hertz));
        self.audio.drain(..fresh.len());
        SteadyLine::fm_tone(&self.analyser.of_audio(&self.audio, self.tuner.rate()))
    }
}
