use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::options::stage::live_driver;
use super::options::{ChainArgs, OutputArgs, ReadingArgs, usage, values};
use crate::ax25::Call;
use crate::format::Format;
use crate::io::marker::OwnCall;
use crate::io::streams::StreamSource;
use crate::io::{net, stdin};
use crate::station::igate::{GateSettings, Igate};

const PASSCODE_VARIABLE: &str = "SATTNC_PASSCODE";
const NO_PASSCODE: &str = "gating needs --passcode or SATTNC_PASSCODE";

/// Pass heard frames on to APRS-IS, or follow its feed
///
/// It only receives: nothing from the internet is ever marked for transmission. Frames are not gated if they are more
/// than 30 s old, or come from a recording or a log.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rtl_fm -f 145.825M -s 48k | sattnc demod --rate 48000 --to json \\
    | sattnc igate --call N0CALL-6 --server localhost:14580
  sattnc igate --call N0CALL --server localhost:14580 --filter 'b/PSAT*' | sattnc tlm-decode")]
pub struct Args {
    /// Files of frames; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Our call sign, with an SSID that none of your other programs uses on APRS-IS
    #[arg(long)]
    call: Call,
    /// The APRS-IS passcode, or -1 to only read the feed [default: $SATTNC_PASSCODE]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    passcode: Option<String>,
    /// The APRS-IS server
    #[arg(long, value_name = "HOST:PORT")]
    server: String,
    /// Print what the server sends for this filter, as heard frames
    #[arg(long)]
    filter: Option<String>,
    /// Reconnect if the server says nothing for this long
    #[arg(long, value_name = "DURATION", default_value = "2m", value_parser = values::period)]
    timeout: Duration,
    /// Run for this long, even if the input ends sooner
    #[arg(long = "for", value_name = "DURATION", value_parser = values::duration)]
    length: Option<Duration>,
    #[command(flatten)]
    chain: ChainArgs,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    fn passcode(&self) -> Result<Option<u16>> {
        let from_environment = std::env::var(PASSCODE_VARIABLE).ok();
        let given = self.passcode.as_deref().or(from_environment.as_deref());
        match given.map(str::trim) {
            None | Some("-1") if self.filter.is_some() => Ok(None),
            None | Some("-1") => Err(usage(NO_PASSCODE)),
            Some(text) => text
                .parse()
                .map(Some)
                .map_err(|_| usage("a passcode is a number of up to five digits")),
        }
    }

    fn check(&self) -> Result<()> {
        if !net::is_address(&self.server) {
            return Err(usage(format!("{} is not HOST:PORT", self.server)));
        }
        let Some(filter) = &self.filter else {
            return Ok(());
        };
        if filter.chars().any(char::is_control) {
            return Err(usage("a filter is one line of text"));
        }
        if matches!(self.output.to, Format::Hex | Format::Kiss) {
            return Err(usage(
                "hex and KISS cannot mark the feed as heard, so it could be transmitted: use text or json",
            ));
        }
        Ok(())
    }

    pub fn run(self) -> Result<()> {
        self.check()?;
        let passcode = self.passcode()?;
        let has_use_for_input = passcode.is_some() || self.chain.chain;
        if !has_use_for_input && !self.files.is_empty() {
            return Err(usage(NO_PASSCODE));
        }
        let files = has_use_for_input.then_some(&self.files[..]);
        let mut driver = live_driver(
            files,
            OwnCall::Unknown,
            &self.reading,
            &self.chain,
            &self.output,
        )?;
        driver.streams.push(StreamSource::Server(self.server));
        driver.length = self.length;
        driver.effects.sends_frames = false;
        driver.run(&mut Igate::new(GateSettings {
            call: self.call,
            passcode,
            filter: self.filter,
            timeout: self.timeout,
            is_pipe: stdin::is_pipe(&self.files),
        }))
    }
}
