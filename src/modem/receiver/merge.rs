//! Several chains may hear one frame. This keeps one copy.

use std::collections::VecDeque;

use super::Heard;
use crate::modem::Mode;

/// Frames remembered, to know another chain's copy of one.
const REMEMBERED: usize = 64;
/// A frame whose mode is in doubt, or that has bad blocks, waits for this many pieces.
const WAIT_PIECES: u32 = 4;

struct Waiting {
    frame: Heard,
    pieces_left: u32,
}

/// Merges the frames of all branches, piece by piece.
#[derive(Default)]
pub struct Merger {
    /// A narrow filter on one sideband of AFSK can decode it as unscrambled FSK or BPSK. So frames in these modes
    /// wait for a copy from the AFSK receiver, which then has the right mode.
    doubtful_modes: Vec<Mode>,
    waiting: Vec<Waiting>,
    recent: VecDeque<Heard>,
}

impl Merger {
    /// For a receiver of these modes.
    pub fn new(modes: &[Mode]) -> Self {
        let is_afsk = |mode: &Mode| mode.is_afsk();
        let has_afsk_twin = |mode: &Mode| {
            let is_twin = |other: &Mode| {
                is_afsk(other) && (other.baud, other.framing) == (mode.baud, mode.framing)
            };
            !is_afsk(mode) && !mode.scrambled && modes.iter().any(is_twin)
        };
        Self {
            doubtful_modes: modes.iter().copied().filter(has_afsk_twin).collect(),
            ..Self::default()
        }
    }

    /// Takes the frames of one piece, and returns those that are new and due, in order of time.
    pub fn merge(&mut self, mut frames: Vec<Heard>) -> Vec<Heard> {
        for frame in frames.extract_if(.., |frame| {
            frame.is_partial() || self.doubtful_modes.contains(&frame.mode)
        }) {
            let pieces_left = WAIT_PIECES;
            self.waiting.push(Waiting { frame, pieces_left });
        }
        frames.sort_by(|a, b| a.end.total_cmp(&b.end));
        let due = self
            .waiting
            .extract_if(.., |waiting| waiting.pieces_left == 0);
        frames.extend(due.map(|waiting| waiting.frame));
        for waiting in &mut self.waiting {
            waiting.pieces_left -= 1;
        }
        frames.retain(|frame| self.is_new(frame));
        frames.sort_by(|a, b| a.end.total_cmp(&b.end));
        frames
    }

    fn is_new(&mut self, frame: &Heard) -> bool {
        if self.recent.iter().any(|other| frame.is_copy_of(other)) {
            return false;
        }
        self.recent.truncate(REMEMBERED - 1);
        self.recent.push_front(frame.clone());
        true
    }
}
