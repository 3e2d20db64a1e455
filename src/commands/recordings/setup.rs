//! What is known of a stretch of samples when its receiver is made.

use anyhow::{Result, bail};

use super::ReceiveOptions;
use super::options::too_fast_for_audio;
use crate::io::audio::AudioSpec;
use crate::modem::{
    BandReceiver, Mode, ModeError, Offsets, Placed, RATES, Receiver, Signal, is_inside_iq,
};

/// All that a receiver needs to be told.
pub struct Setup<'a> {
    pub modes: &'a [Mode],
    /// Where the modes are used, and the frequency at the centre of the I/Q if that is known and does not change.
    pub placed: &'a [Placed],
    pub centre: Option<f64>,
    pub rate: u32,
    pub signal: Signal,
    /// As the user gave them.
    pub offsets: Option<&'a Offsets>,
    pub threads: usize,
    pub repair: bool,
}

impl Setup<'_> {
    /// The offsets, if they ask for more than one channel.
    pub fn band(&self) -> Option<&Offsets> {
        self.offsets.filter(|offsets| offsets.single().is_none())
    }

    /// A receiver of audio, or of one channel of I/Q.
    pub fn receiver(&self) -> Result<Receiver, ModeError> {
        let receiver =
            Receiver::of(self.modes, self.rate, &self.signal)?.with_threads(self.threads);
        Ok(if self.repair {
            receiver
        } else {
            receiver.without_repair()
        })
    }

    /// A receiver of these offsets in I/Q.
    pub fn band_receiver(&self, offsets: &Offsets) -> Result<BandReceiver, ModeError> {
        let mut receiver =
            BandReceiver::of(self.modes, self.rate, offsets)?.with_threads(self.threads);
        if let Some(centre) = self.centre {
            receiver.keep_modes_in_place(self.placed, centre);
        }
        Ok(if self.repair {
            receiver
        } else {
            receiver.without_repair()
        })
    }
}

/// What to listen to in samples of this shape. It is an error if the options do not fit them.
pub fn signal_of(options: &ReceiveOptions, spec: AudioSpec, is_iq: bool) -> Result<Signal> {
    if is_iq {
        iq_signal(options.offsets.as_ref(), spec)
    } else {
        audio_signal(options, spec)
    }
}

fn iq_signal(offsets: Option<&Offsets>, spec: AudioSpec) -> Result<Signal> {
    let AudioSpec { rate, channels } = spec;
    if let Some(Offsets::Listed(listed)) = offsets
        && let Some(offset) = listed.iter().find(|&&offset| !is_inside_iq(rate, offset))
    {
        bail!(
            "--offset {offset} is outside this I/Q, which reaches {} Hz to each side. An offset is the distance \
             from the centre, and not a frequency",
            rate / 2
        );
    }
    if channels != 2 {
        bail!("I/Q has two channels, and this has {channels}");
    }
    let offset = offsets.and_then(Offsets::single).unwrap_or(0.0);
    Ok(Signal::Iq { offset })
}

fn audio_signal(options: &ReceiveOptions, spec: AudioSpec) -> Result<Signal> {
    let AudioSpec { rate, channels } = spec;
    if rate > *RATES.end() && channels == 2 {
        bail!(
            "this is stereo at {rate} Hz, which is too fast for audio and looks like I/Q: add --iq"
        );
    }
    if rate > *RATES.end() && options.rate.is_some() {
        bail!(too_fast_for_audio(rate));
    }
    let wanted = match options.channel {
        Some(channel) if channel >= channels => {
            bail!("there is no channel {channel}: the audio has {channels}, numbered from 0")
        }
        Some(channel) => vec![channel],
        None => (0..channels).collect(),
    };
    Ok(Signal::Audio { channels, wanted })
}
