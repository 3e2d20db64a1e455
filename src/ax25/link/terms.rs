//! A link's parameters, and the events that it reports to its owner.

use std::time::Duration;

/// A link's timers and limits.
#[derive(Debug, Clone, Copy)]
pub struct Parameters {
    /// How long to wait for an answer on a direct path. Each digipeater adds twice this time.
    pub t1: Duration,
    /// How long a link may be idle before the peer is polled.
    pub t3: Duration,
    /// How many times a frame is sent before the link is given up.
    pub n2: u32,
    /// The channel's speed, used to estimate how long frames take on the air.
    pub baud: u32,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            t1: Duration::from_secs(4),
            t3: Duration::from_secs(180),
            n2: 10,
            baud: 1200,
        }
    }
}

/// What has happened on a link.
#[derive(Debug, Clone, PartialEq)]
pub enum LinkEvent {
    Connected,
    Received(Vec<u8>),
    /// All that was sent has been acknowledged.
    Acknowledged,
    Closed(Ending),
}

/// Why a link closed.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum Ending {
    #[error("we disconnected")]
    Released,
    #[error("it disconnected")]
    ByPeer,
    #[error("it refused the connection")]
    Refused,
    #[error("it did not answer")]
    Unanswered,
    #[error("it stopped answering")]
    Lost,
    #[error("it reset or forgot the connection")]
    Reset,
    #[error("one end rejected a frame that broke the protocol")]
    FrameRejected,
}
