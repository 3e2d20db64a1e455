//! KISS for the library's users, who have frames as bytes.

use super::DATA;
use super::checked::Checker;
use super::framing::{Deframer, write};
use crate::format::ParseError;

/// A KISS data frame.
///
/// ```
/// use sattnc::{Frame, KissDecoder, KissFrame};
///
/// let frame: Frame = "N0CALL>APRS:>hello".parse()?;
/// let stream = KissFrame::new(1, frame.to_bytes()?).to_kiss();
///
/// // The stream may be cut anywhere.
/// let mut decoder = KissDecoder::default();
/// assert!(decoder.push(&stream[..9]).is_empty());
/// let received = decoder.push(&stream[9..]).remove(0)?;
/// assert_eq!((received.port(), Frame::from_bytes(received.bytes())), (1, Some(frame)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KissFrame {
    port: u8,
    bytes: Vec<u8>,
}

impl KissFrame {
    /// Wraps a frame (without its FCS) for a TNC's radio port. Only the low four bits of `port` are kept.
    pub fn new(port: u8, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            port: port & 15,
            bytes: bytes.into(),
        }
    }

    /// The radio port, from 0 to 15.
    pub fn port(&self) -> u8 {
        self.port
    }

    /// The frame without its FCS.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Encodes the frame as KISS bytes for a serial line or a socket.
    pub fn to_kiss(&self) -> Vec<u8> {
        let mut stream = Vec::new();
        write(self.port << 4 | DATA, &self.bytes, &mut stream);
        stream
    }
}

/// Finds the data frames in a KISS stream, including SMACK and FlexNet ones. Commands such as TXDELAY are skipped.
#[derive(Default)]
pub struct KissDecoder {
    deframer: Deframer,
    checker: Checker,
}

impl KissDecoder {
    /// Takes more of the stream. Returns the frames that it completes, and an error for each that
    /// is damaged or too long.
    pub fn push(&mut self, stream: &[u8]) -> Vec<Result<KissFrame, ParseError>> {
        let mut frames = Vec::new();
        self.deframer.push(stream, |frame| {
            match frame.and_then(|frame| self.checker.strip(frame)) {
                Ok((kind, bytes)) if kind & 15 == DATA => {
                    frames.push(Ok(KissFrame::new(kind >> 4, bytes)))
                }
                Ok(_) => {}
                Err(error) => frames.push(Err(error)),
            }
        });
        frames
    }
}
