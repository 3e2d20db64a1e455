//! Makes SSDV packets of a baseline JPEG.

use std::collections::BTreeMap;

use super::packet::{self, MAX_CALL};
use super::{Format, SAMPLINGS, SIZE_UNIT};
use crate::pictures::jpeg::{self, BitWriter, Block, Header, Layout, Scan};

/// MCUs and packets are counted in 16 bits, and the highest number means that there is none.
const MAX_COUNT: usize = u16::MAX as usize;
const MAX_SIZE: u16 = u8::MAX as u16 * SIZE_UNIT;

/// How a picture is sent.
pub struct Settings<'a> {
    pub call: &'a str,
    /// If it is `None`, the number comes from the file's bytes, so that two photos seldom share one.
    pub picture: Option<u8>,
    /// From 0 to 7.
    pub quality: u8,
    pub has_parity: bool,
    /// From 64 to 256 bytes.
    pub packet_size: usize,
}

/// Why a picture cannot be sent.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum EncodeError {
    #[error("an SSDV call sign has 1 to {MAX_CALL} letters and digits, and no SSID")]
    Call,
    #[error("this is not a JPEG file")]
    NotJpeg,
    #[error("the JPEG file is damaged or cut short")]
    Damaged,
    #[error(
        "SSDV needs a baseline JPEG, and {0}. Save it again, as with \
        `convert IN -interlace none -colorspace sRGB OUT.jpg`"
    )]
    NotBaseline(&'static str),
    #[error(
        "the picture has {0} by {1} pixels, and SSDV needs multiples of 16 up to {MAX_SIZE}. Resize or crop it, \
         as to {width} by {height}", width = usable(*.0), height = usable(*.1)
    )]
    Size(u16, u16),
    #[error(
        "SSDV cannot carry this picture's sampling of colour. Save it again as 4:2:0, 4:2:2 or 4:4:4"
    )]
    Sampling,
    #[error(
        "the picture needs more than {MAX_COUNT} {0}. Make it smaller, or use a lower --quality"
    )]
    TooLarge(&'static str),
}

fn usable(pixels: u16) -> u16 {
    (pixels / SIZE_UNIT * SIZE_UNIT).clamp(SIZE_UNIT, MAX_SIZE)
}

fn format_of(layout: &Layout, quality: u8) -> Result<Format, EncodeError> {
    let Layout {
        width,
        height,
        components,
    } = layout;
    if (usable(*width), usable(*height)) != (*width, *height) {
        return Err(EncodeError::Size(*width, *height));
    }
    let has_one_block = |part: &jpeg::Component| (part.across, part.down) == (1, 1);
    let sampling = SAMPLINGS
        .iter()
        .position(|&blocks| blocks == [components[0].across, components[0].down]);
    Ok(Format {
        width: (width / SIZE_UNIT) as u8,
        height: (height / SIZE_UNIT) as u8,
        quality,
        sampling: sampling
            .filter(|_| components[1..].iter().all(has_one_block))
            .ok_or(EncodeError::Sampling)? as u8,
    })
}

/// The block with other quantisers.
fn requantised(block: &Block, from: &[u16; 64], to: &[u16; 64]) -> Block {
    std::array::from_fn(|place| {
        (f32::from(block[place]) * f32::from(from[place]) / f32::from(to[place])).round() as i16
    })
}

/// The scan as SSDV sends it.
#[derive(Default)]
struct Stream {
    bits: BitWriter,
    dcs: [i16; 3],
    mcus: u16,
    /// For each packet in which an MCU begins: that byte of its payload, and the MCU's number.
    restarts: BTreeMap<usize, (u8, u16)>,
}

impl Stream {
    /// The first MCU in each packet begins on a byte, with its DC values at zero.
    fn begin_mcu(&mut self, payload_size: usize) {
        if !self
            .restarts
            .contains_key(&(self.bits.bytes.len() / payload_size))
        {
            self.bits.align();
            let place = self.bits.bytes.len();
            self.restarts.insert(
                place / payload_size,
                ((place % payload_size) as u8, self.mcus),
            );
            self.dcs = [0; 3];
        }
        self.mcus += 1;
    }
}

/// The packets of the picture in a JPEG file.
pub fn encode(file: &[u8], settings: &Settings) -> Result<Vec<Vec<u8>>, EncodeError> {
    let call = packet::encode_call(settings.call).ok_or(EncodeError::Call)?;
    let header = Header::read(file).ok_or(if file.starts_with(&jpeg::START) {
        EncodeError::Damaged
    } else {
        EncodeError::NotJpeg
    })?;
    let scan = Scan::of(file, &header).map_err(EncodeError::NotBaseline)?;
    let format = format_of(&header.layout, settings.quality)?;
    let layout = format.layout();
    if layout.mcus() > MAX_COUNT {
        return Err(EncodeError::TooLarge("groups of blocks"));
    }

    let payload_size = packet::payload_size(settings.packet_size, settings.has_parity);
    let components = layout.mcu();
    let mut stream = Stream::default();
    let (count, _) = scan.read(|blocks| {
        stream.begin_mcu(payload_size);
        for (place, &part) in components.iter().enumerate() {
            // A grey picture has no blocks of colour.
            let block = blocks.get(place).map_or([0; 64], |block| {
                requantised(
                    block,
                    &header.layout.components[part].quantisers,
                    &layout.components[part].quantisers,
                )
            });
            stream.bits.block(&block, part, &mut stream.dcs[part]);
        }
    });
    if count < layout.mcus() {
        return Err(EncodeError::Damaged);
    }
    stream.bits.align();
    let mut bytes = stream.bits.bytes;
    let packets = bytes.len().div_ceil(payload_size);
    if packets > MAX_COUNT {
        return Err(EncodeError::TooLarge("packets"));
    }
    // Filling that is not all alike keeps a receiver's clock locked.
    let mut random = fastrand::Rng::with_seed(0);
    bytes.resize_with(packets * payload_size, || random.u8(..));

    let picture = settings.picture.unwrap_or(packet::CRC.checksum(file) as u8);
    let packet = |(number, payload): (usize, &[u8])| {
        let (offset, mcu) = stream
            .restarts
            .get(&number)
            .copied()
            .unwrap_or((u8::MAX, u16::MAX));
        let mut body = vec![picture];
        body.extend((number as u16).to_be_bytes());
        body.extend(format.bytes(number + 1 == packets));
        body.extend([offset].iter().chain(&mcu.to_be_bytes()).chain(payload));
        packet::make(call, settings.has_parity, &body)
    };
    Ok(bytes.chunks(payload_size).enumerate().map(packet).collect())
}
