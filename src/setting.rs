//! The settings that a message may point the user to. Only the front end knows how each is spelled.

use std::fmt;
use std::sync::OnceLock;

static SPELLING: OnceLock<fn(Setting) -> &'static str> = OnceLock::new();

/// Something that the user can set. It prints as the front end spells it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// The sample rate of raw input, or of the output.
    SampleRate,
    /// How raw input is coded.
    SampleFormat,
    /// That the input is I/Q.
    Iq,
    /// Where the signal is in I/Q.
    Offset,
    /// Listening for all common modes.
    AllModes,
    /// The framing.
    Framing,
    /// A satellite's description.
    Satellite,
    /// One transmitter of such a description.
    Transmitter,
    /// Stamping frames with their place in the audio.
    StampFrames,
    /// The time of day of a recording's first sample.
    StartTime,
    /// Taking that time from the file's name.
    StartFromName,
    /// Writing data with no header, or without unpacking it.
    Raw,
    /// The longest that a transmitter may be keyed.
    PttLimit,
    /// The zone of times that name none.
    TimeZone,
    /// Whether the day or the month comes first.
    DateOrder,
    /// The year of dates that have none.
    Year,
    /// That the input is hex.
    HexInput,
    /// Choosing stations.
    Stations,
    /// Choosing telemetry channels.
    Fields,
    /// Files of telemetry definitions.
    Definitions,
    /// A calibration.
    Calibration,
    /// A Kaitai Struct layout.
    Layout,
    /// Showing how one frame fits the layout.
    Explain,
    /// Taking positions as telemetry.
    Positions,
    /// Applying definitions to earlier samples.
    Backfill,
    /// A column for each channel.
    WideOutput,
    /// A row for each channel.
    LongOutput,
    /// What a sheet's columns are.
    Columns,
    /// Sending the nearest value that fits.
    Clamp,
    /// Making audio of speech.
    SpeechAudio,
    /// A folder for frames that wait for a server.
    Spool,
    /// A PACSAT's broadcast call.
    Pacsat,
    /// The most to unzip.
    UnzipLimit,
}

impl Setting {
    /// Says how settings are spelled from now on. Only the first call counts.
    pub fn spell_with(spelling: fn(Self) -> &'static str) {
        SPELLING.get_or_init(|| spelling);
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match SPELLING.get() {
            Some(spelling) => f.write_str(spelling(*self)),
            None => write!(f, "the {self:?} setting"),
        }
    }
}
