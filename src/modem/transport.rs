//! Puts together the KISS streams that some satellites send across their frames.

use std::collections::BTreeMap;

use super::Heard;

const FEND: u8 = 0xc0;
const FESC: u8 = 0xdb;
const TFEND: u8 = 0xdc;
const TFESC: u8 = 0xdd;
/// A longer packet is taken to have lost its end.
const MAX_PACKET: usize = 8192;
/// A pause of this share of a frame's time is long enough for a lost frame.
const LOST_FRAME: f64 = 0.8;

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

#[derive(Default)]
struct Stream {
    /// The packet so far. It is `None` while the start of the packet is not known.
    packet: Option<Vec<u8>>,
    is_escaped: bool,
    /// The channel's count in the last frame, and the time at which that frame ended.
    count: Option<u8>,
    end: f64,
}

/// The streams of one transmitter.
pub struct Reassembler {
    transport: Transport,
    streams: BTreeMap<u8, Stream>,
    /// Packets that were left out because a frame may have been lost in them.
    pub broken: u64,
}

impl Reassembler {
    pub fn new(transport: Transport) -> Self {
        Self {
            transport,
            streams: BTreeMap::new(),
            broken: 0,
        }
    }

    /// Takes the next frame, and returns the packets that it completes, each with the frame's time and measurements.
    pub fn push(&mut self, frame: &Heard) -> Vec<Heard> {
        let Some((header, payload)) = frame.bytes.split_at_checked(self.transport.header) else {
            return Vec::new();
        };
        let (channel, count) = match &self.transport.virtual_channels {
            Some(channels) if channels.contains(&(header[1] >> 1 & 7)) => {
                (header[1] >> 1 & 7, Some(header[3]))
            }
            Some(_) => return Vec::new(),
            None => (0, None),
        };
        let stream = self.streams.entry(channel).or_default();
        let follows = match count {
            Some(count) => stream.count == Some(count.wrapping_sub(1)),
            None => (frame.start - stream.end).abs() < LOST_FRAME * (frame.end - frame.start),
        };
        if !follows {
            self.broken += u64::from(
                stream
                    .packet
                    .take()
                    .is_some_and(|packet| !packet.is_empty()),
            );
        }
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
            (true, TFEND) => packet.push(FEND),
            (true, TFESC) => packet.push(FESC),
            (true, _) => self.packet = None,
        }
        None
    }
}
