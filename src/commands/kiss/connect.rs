use std::ffi::OsString;
use std::time::Duration;

use anyhow::Result;

use super::host::Host;
use super::{Linger, Port, check_tnc};
use crate::commands::options::values::duration_up_to;
use crate::commands::options::{OutputArgs, ReadingArgs};
use crate::format::{Event, Item, Parameter, escape, kiss};
use crate::io::report::Problems;
use crate::io::tnc::Tnc;
use crate::io::{FrameReader, output, print};

/// Use a KISS TNC over TCP or a serial port
///
/// Frames from stdin go to the TNC, unless marked [rx], and what it hears goes to stdout. A lost connection is made
/// again. A frame that has waited 30 s for the connection is reported as not sent, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc kiss connect localhost:8001 < /dev/null | sattnc tlm-decode
  sattnc kiss connect /dev/ttyUSB0 --enter 'INTFACE KISS' --enter RESET --leave \\
    -- sattnc digi --call N0CALL")]
pub struct Args {
    /// HOST:PORT, or a serial device
    #[arg(value_name = "HOST:PORT|DEVICE")]
    tnc: String,
    /// A command to run, which reads the frames heard and prints the frames to send. Unmarked copies of heard frames
    /// are not sent
    #[arg(last = true, value_name = "COMMAND")]
    filter: Vec<OsString>,
    /// The serial port's speed. There is no flow control
    #[arg(long, value_name = "BPS", default_value_t = 9600)]
    speed: u32,
    /// A command line to put the TNC into KISS mode; may be given several times
    #[arg(long, value_name = "TEXT")]
    enter: Vec<String>,
    /// Take the TNC out of KISS mode at the end, by this command line or else by the KISS return frame
    #[arg(long, value_name = "TEXT", require_equals = true)]
    leave: Option<Option<String>>,
    /// Set how long flags are sent before a frame
    #[arg(long, value_name = "DURATION", value_parser = duration_up_to("2550ms"))]
    txdelay: Option<Duration>,
    /// Set the chance of taking a clear slot to (N + 1) / 256
    #[arg(long, value_name = "N")]
    persist: Option<u8>,
    /// Set the time between slots
    #[arg(long, value_name = "DURATION", value_parser = duration_up_to("2550ms"))]
    slottime: Option<Duration>,
    /// Print the time of day before each frame that is heard
    #[arg(long)]
    time: bool,
    #[command(flatten)]
    port: Port,
    #[command(flatten)]
    linger: Linger,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    fn tnc(&self) -> Result<Tnc> {
        check_tnc(&self.tnc)?;
        let line = |text: &String| [escape::read(text.as_bytes()), vec![b'\r']].concat();
        let ticks = |time: Option<Duration>| {
            time.map(|time| time.div_duration_f32(Parameter::TICK).round() as u8)
        };
        let mut settings = Vec::new();
        let mut on_exit = Vec::new();
        for (parameter, value) in [
            (Parameter::TxDelay, ticks(self.txdelay)),
            (Parameter::Persist, self.persist),
            (Parameter::SlotTime, ticks(self.slottime)),
        ] {
            if let Some(value) = value {
                let setting = Item::Event(None, Event::Set(parameter, value));
                kiss::write_item(&setting, self.port.port.unwrap_or(0), &mut settings)?;
            }
        }
        match &self.leave {
            Some(Some(command)) => on_exit = line(command),
            Some(None) => kiss::write(kiss::RETURN, &[], &mut on_exit),
            None => {}
        }
        let commands = self.enter.iter().map(line).collect();
        Ok(Tnc {
            address: self.tnc.clone(),
            speed: self.speed,
            port: self.port.port,
            commands,
            settings,
            on_exit,
        })
    }

    pub fn run(self) -> Result<()> {
        let problems = Problems::new(self.reading.strict);
        let mut host = Host {
            tnc: self.tnc()?,
            format: self.output.to,
            stamp: self.time,
            linger: self.linger.after(&[]),
            echoes: (!self.filter.is_empty()).then(Default::default),
            problems: problems.clone(),
        };
        let input = FrameReader::new(&[], self.reading.dialect_for_sending(), problems.stricter())?;
        match &self.filter[..] {
            [] => {
                output::announce(self.output.to.into())?;
                host.run(input, print)
            }
            [program, arguments @ ..] => {
                host.linger = Some(self.linger.linger);
                host.run_filter(program, arguments, input)
            }
        }
    }
}
