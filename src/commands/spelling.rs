//! The flags that messages from below the command line point to.

use crate::setting::Setting;

/// What the user types for a setting.
pub fn flag(setting: Setting) -> &'static str {
    match setting {
        Setting::SampleRate => "--rate",
        Setting::SampleFormat => "--sample-format",
        Setting::Iq => "--iq",
        Setting::Offset => "--offset",
        Setting::AllModes => "--modem auto",
        Setting::Framing => "--framing",
        Setting::Satellite => "--satyaml",
        Setting::Transmitter => "--transmitter",
        Setting::StampFrames => "demod --time",
        Setting::StartTime => "demod --start",
        Setting::StartFromName => "--start name",
        Setting::Raw => "--raw",
        Setting::PttLimit => "--ptt-limit",
        Setting::TimeZone => "--timezone",
        Setting::DateOrder => "--date-order dmy, mdy or ymd",
        Setting::Year => "--year",
        Setting::HexInput => "--from hex",
        Setting::Stations => "--call",
        Setting::Fields => "--field",
        Setting::Definitions => "--defs",
        Setting::Calibration => "--cal",
        Setting::Layout => "--ksy",
        Setting::Explain => "--explain",
        Setting::Positions => "--with-position",
        Setting::Backfill => "--backfill",
        Setting::WideOutput => "--to wide",
        Setting::LongOutput => "--to csv",
        Setting::Columns => "--columns",
        Setting::Clamp => "--clamp",
        Setting::SpeechAudio => "--wav",
        Setting::Spool => "--spool",
        Setting::Pacsat => "--sat",
        Setting::UnzipLimit => "--max-size",
    }
}
