use std::time::Duration;

use anyhow::Result;

use super::kiss::check_tnc;
use super::options::link::LinkArgs;
use super::options::values;
use crate::ax25::{Call, Control, FrameType, PID_TEXT, Peer};
use crate::format::{Item, kiss};
use crate::io::driver::{Driver, Effects};
use crate::io::output;
use crate::io::report::Problems;
use crate::io::streams::StreamSource;
use crate::station::connection::{Connection, ConnectionSettings, Translation};
use crate::station::kiss::{Attached, TncSettings};

/// Make an AX.25 connection to a station, like netcat
///
/// Stdin goes over an AX.25 connection, and what comes back goes to stdout. The exit status is 0 only if the station
/// answered and acknowledged all that was sent.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc connect --tnc localhost:8001 --call N0CALL W1AW-1
  sattnc connect --tnc /dev/ttyUSB0 --call N0CALL --binary W1AW-1 < dump.bin")]
pub struct Args {
    /// The station to call
    #[arg(value_name = "STATION")]
    peer: Call,
    /// The KISS TNC
    #[arg(long, value_name = "HOST:PORT|DEVICE")]
    tnc: String,
    /// The serial port's speed
    #[arg(long, value_name = "BPS", default_value_t = 9600)]
    speed: u32,
    /// Our call sign
    #[arg(long)]
    call: Call,
    /// Digipeaters, as WIDE1-1,WIDE2-1
    #[arg(long, value_name = "CALLS", value_parser = values::path)]
    path: Option<values::Path>,
    /// Pass all bytes unchanged. Without this, lines end in CR on the air, and control characters are escaped on a
    /// terminal
    #[arg(long)]
    binary: bool,
    /// After the input has ended, disconnect once the station has been silent for this long
    #[arg(long, value_name = "DURATION", default_value = "10s", value_parser = values::duration)]
    linger: Duration,
    #[command(flatten)]
    link: LinkArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        check_tnc(&self.tnc)?;
        let settings = ConnectionSettings {
            call: self.call,
            peer: self.peer,
            path: self.path.unwrap_or_default(),
            parameters: self.link.parameters(),
            linger: self.linger,
            translation: match (self.binary, output::is_terminal()) {
                (true, _) => Translation::None,
                (false, false) => Translation::LineEnds,
                (false, true) => Translation::Terminal,
            },
        };
        let tnc = TncSettings {
            address: self.tnc.clone(),
            port: Some(0),
            ..TncSettings::default()
        };
        let source = StreamSource::Tnc {
            address: self.tnc,
            speed: self.speed,
            farewell: disconnection(&settings)?,
        };
        let driver = Driver {
            streams: vec![StreamSource::Standard, source],
            ..Driver::new(Effects::new(None, None, Problems::default()))
        };
        driver.run(&mut Attached::new(Connection::new(settings), tnc))
    }
}

/// Builds the KISS-encoded DISC that is sent on Ctrl-C, so that the station is not left waiting.
fn disconnection(settings: &ConnectionSettings) -> Result<Vec<u8>> {
    let peer = Peer::new(settings.call, settings.peer, &settings.path, PID_TEXT);
    let frame = peer.command(Control::new(FrameType::Disc).with_poll_final(true), &[]);
    let mut bytes = Vec::new();
    kiss::write_item(&Item::Frame(frame.into()), 0, &mut bytes)?;
    Ok(bytes)
}
