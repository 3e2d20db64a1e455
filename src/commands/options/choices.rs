//! The command-line names and help texts for enums that are defined outside `commands`.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::format::{Format, TableFormat};
use crate::io::audio::SampleFormat;
use crate::modem::Tone;
use crate::station::digi::Identify;
use crate::station::speak::{self, AckStyle};
use crate::telemetry;

/// Implements `ValueEnum`. Each value has its name, then any aliases after `|`, and then any help after `:`.
macro_rules! choices {
    ($type:ty { $($variant:ident = $name:literal $(| $alias:literal)* $(: $help:literal)?,)* }) => {
        impl ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($name)$(.alias($alias))*$(.help($help))?,)*
                })
            }
        }
    };
}

choices!(Format {
    Text = "text": "TNC2 monitor lines: SRC>DST,DIGI*:info",
    Json = "json": "One object a line",
    Hex = "hex": "The frame's bytes without FCS, one frame a line",
    Kiss = "kiss": "KISS data frames",
});

choices!(crate::logs::InputFormat {
    Text = "text": "TNC2 monitor lines: SRC>DST,DIGI*:info",
    Json = "json": "One object a line",
    Hex = "hex": "The frame's bytes without FCS, one frame a line",
    Kiss = "kiss": "KISS data frames",
    Raw = "raw": "Each file is the bytes of one frame",
});

choices!(crate::logs::DateOrder {
    Dmy = "dmy": "Day, month, year",
    Mdy = "mdy": "Month, day, year",
    Ymd = "ymd": "Year, month, day, for a year of two digits",
});

choices!(TableFormat {
    Table = "table",
    Csv = "csv",
    Json = "json",
});

choices!(SampleFormat {
    U8 = "u8" | "cu8",
    S8 = "s8" | "cs8",
    U16le = "u16le" | "cu16",
    U16be = "u16be",
    S16le = "s16le" | "s16" | "cs16",
    S16be = "s16be",
    S24le = "s24le" | "s24",
    S24be = "s24be",
    S32le = "s32le" | "s32" | "cs32",
    S32be = "s32be",
    F32le = "f32le" | "f32" | "cf32",
    F32be = "f32be",
    F64le = "f64le" | "f64",
    F64be = "f64be",
    Mulaw = "mulaw" | "ulaw",
    Alaw = "alaw",
});

choices!(Tone {
    Mark = "mark",
    Space = "space",
    Alternate = "alternate",
});

choices!(Identify {
    Id = "id": "Always",
    Noid = "noid": "Never",
    First = "first": "Only as the first digipeater",
});

choices!(speak::SpeechStyle {
    Ande = "ande": "For ANDE's speech module: W!B4APR says text",
    Plain = "plain": "For any synthesiser: W B 4 A P R says text",
    Text = "text": "For reading: WB4APR to N0CALL via RS0ISS: text",
    Msgs = "msgs": "The frame's monitor line",
});

choices!(AckStyle {
    Standard = "standard": "ack123, which radios expect",
    Ande = "ande": "ack{123, as ANDE's specification has it",
});

choices!(telemetry::ReportStyle {
    Aprs = "aprs": "T# with five values from 0 to 255 and eight bits",
    Hires = "hires": "The same with values from 0 to 999",
    Mim = "mim": "T# with four values from 0 to 255 and five bits",
    Base91 = "base91": "Up to five values from 0 to 8280, in the comment of a position",
});

choices!(crate::views::telemetry::SampleOutput {
    Long = "csv": "A row for each channel of each sample",
    Wide = "wide": "CSV with a row for each sample and a column for each channel, for one station or one layout",
    Json = "json": "An object for each sample",
    Page = "table": "A telemetry page for people to read",
    Influx = "influx": "InfluxDB's line protocol",
});

choices!(crate::views::aprs::AprsOutput {
    Text = "text": "A line for each frame, for people to read",
    Json = "json": "An object for each frame",
    Csv = "csv": "A row for each position",
    Gpx = "gpx": "A track for each station, for GPS programs",
    Kml = "kml": "The same for Google Earth",
    GeoJson = "geojson": "The same for web maps",
});

/// The format's name for `--sample-format`. For I/Q it is the complex name, such as cu8.
pub fn format_name(format: SampleFormat, is_iq: bool) -> String {
    let value = format.to_possible_value().unwrap_or_default();
    let complex = value
        .get_name_and_aliases()
        .find(|name| is_iq && name.starts_with('c'));
    complex.unwrap_or(value.get_name()).to_owned()
}
