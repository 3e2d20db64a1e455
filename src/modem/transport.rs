//! Puts together the KISS streams that some satellites send across their frames.

use super::Heard;
use crate::ax25::kiss::{FEND, FESC, unescaped};

/// A longer packet is taken to have lost its end.
const MAX_PACKET: usize = 8192;
/// A pause of this share of a frame's time is long enough for a lost frame.
const LOST_FRAME: f64 = 0.8;
/// Frames whose offsets are within this many hertz of each other are from one transmitter.
const SAME_SIGNAL: f32 = 5000.0;

/// How a satellite's frames carry packets.
#[derive(Debug, Clone, PartialEq)]
pub struct Transport {
    /// The bytes at the start of each frame that are not part of the stream.
    pub header: usize,
    /// Whether each packet begins with KISS's command byte.
    pub has_command_byte: bool,
    /// If the header is that of a CCSDS TM frame: the virtual channels, each of which is a stream.
    pub virtual_channels: Option<Vec<u8>>,
}

/// Where a stream is heard. Two satellites of one kind may be on the air together.
#[derive(Default, Clone, Copy)]
struct Origin {
    audio_channel: usize,
    /// For I/Q: in hertz above its centre.
    offset: f32,
    virtual_channel: u8,
}

impl Origin {
    fn is_same(self, other: Self) -> bool {
        self.audio_channel == other.audio_channel
            && self.virtual_channel == other.virtual_channel
            && (self.offset - other.offset).abs() < SAME_SIGNAL
    }
}

#[derive(Default)]
struct Stream {
    /// That of its last frame.
    origin: Origin,
    /// The packet so far. It is `None` while the start of the packet is not known.
    packet: Option<Vec<u8>>,
    is_escaped: bool,
    /// The channel's count in the last frame, and the time at which that frame ended.
    count: Option<u8>,
    end: f64,
}

/// The streams of one kind of transmitter.
pub struct Reassembler {
    transport: Transport,
    streams: Vec<Stream>,
    /// Packets that were skipped because a frame may have been lost in them.
    pub broken: u64,
}

impl Reassembler {
    pub fn new(transport: Transport) -> Self {
        Self {
            transport,
            streams: Vec::new(),
            broken: 0,
        }
    }

    /// Takes the next frame, and returns the packets that it completes, each with the frame's time and measurements.
    pub fn push(&mut self, frame: &Heard) -> Vec<Heard> {
        let Some((header, payload)) = frame.bytes.split_at_checked(self.transport.header) else {
            return Vec::new();
        };
        let (virtual_channel, count) = match &self.transport.virtual_channels {
            Some(channels) if channels.contains(&(header[1] >> 1 & 7)) => {
                (header[1] >> 1 & 7, Some(header[3]))
            }
            Some(_) => return Vec::new(),
            None => (0, None),
        };
        let origin = Origin {
            audio_channel: frame.channel,
            offset: frame.offset.unwrap_or(0.0),
            virtual_channel,
        };
        let known = self
            .streams
            .iter()
            .position(|stream| stream.origin.is_same(origin));
        let index = known.unwrap_or_else(|| {
            self.streams.push(Stream::default());
            self.streams.len() - 1
        });
        let stream = &mut self.streams[index];
        let follows = match count {
            Some(count) => stream.count == Some(count.wrapping_sub(1)),
            None => (frame.start - stream.end).abs() < LOST_FRAME * (frame.end - frame.start),
        };
        if !follows {
            let unfinished = stream.packet.take();
            if unfinished.is_some_and(|packet| !packet.is_empty()) {
                self.broken += 1;
            }
        }
        stream.origin = origin;
        stream.count = count;
        stream.end = frame.end;

        let packets = payload.iter().filter_map(|&byte| stream.push(byte));
        let without_command = |packet: Vec<u8>| match packet.split_first() {
            _ if !self.transport.has_command_byte => Some(packet),
            Some((command, data)) if command & 15 == 0 && !data.is_empty() => Some(data.to_vec()),
            _ => None,
        };
        packets
            .filter_map(without_command)
            .map(|bytes| Heard {
                bytes,
                ..frame.clone()
            })
            .collect()
    }
}

impl Stream {
    /// Returns the packet that this byte ends.
    fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        let was_escaped = std::mem::replace(&mut self.is_escaped, byte == FESC);
        if byte == FEND {
            return self
                .packet
                .replace(Vec::new())
                .filter(|packet| !packet.is_empty());
        }
        let packet = self.packet.as_mut()?;
        match (was_escaped, byte) {
            _ if packet.len() == MAX_PACKET => self.packet = None,
            (false, FESC) => {}
            (false, _) => packet.push(byte),
            (true, _) => match unescaped(byte) {
                Some(byte) => packet.push(byte),
                None => self.packet = None,
            },
        }
        None
    }
}
