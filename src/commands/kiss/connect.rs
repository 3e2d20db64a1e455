use std::ffi::OsString;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::{Linger, Port, check_tnc};
use crate::commands::options::values::duration_up_to;
use crate::commands::options::{OutputArgs, ReadingArgs};
use crate::format::{Event, Item, Parameter, escape, kiss};
use crate::io::driver::{Driver, Effects};
use crate::io::report::Problems;
use crate::io::streams::StreamSource;
use crate::io::{FrameReader, Source, output, stdin};
use crate::station::kiss::{Host, HostSettings, TncSettings};

/// How long the exit status of a filter is waited for.
const EXIT_TIME: Duration = Duration::from_millis(250);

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

/// A line for a TNC's command interpreter.
fn command_line(text: &str) -> Vec<u8> {
    [escape::read(text.as_bytes()), vec![b'\r']].concat()
}

impl Args {
    fn tnc(&self) -> Result<TncSettings> {
        check_tnc(&self.tnc)?;
        let ticks = |time: Option<Duration>| {
            time.map(|time| time.div_duration_f32(Parameter::TICK).round() as u8)
        };
        let mut settings = Vec::new();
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
        Ok(TncSettings {
            address: self.tnc.clone(),
            port: self.port.port,
            commands: self.enter.iter().map(|text| command_line(text)).collect(),
            settings,
        })
    }

    fn on_exit(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        match &self.leave {
            Some(Some(command)) => bytes = command_line(command),
            Some(None) => kiss::write(kiss::RETURN, &[], &mut bytes),
            None => {}
        }
        bytes
    }

    pub fn run(self) -> Result<()> {
        let settings = HostSettings {
            format: self.output.to,
            stamps: self.time,
            linger: self.linger.linger,
            has_filter: !self.filter.is_empty(),
            on_exit: self.on_exit(),
        };
        let mut host = Host::new(settings, self.tnc()?);
        let problems = Problems::new(self.reading.strict);
        let input = FrameReader::new(&[], self.reading.dialect_for_sending(), problems.stricter())?;
        let mut driver = Driver::new(Effects::new(None, None, problems));
        driver.effects.sends_frames = false;
        driver.streams.push(StreamSource::Tnc {
            address: self.tnc.clone(),
            speed: self.speed,
            farewell: self.on_exit(),
        });
        let [program, arguments @ ..] = &self.filter[..] else {
            output::announce(self.output.to.into())?;
            driver.streams.insert(0, StreamSource::Standard);
            driver.input = (!stdin::has_no_input(&[])).then_some(input);
            return driver.run(&mut host);
        };

        // The run lasts until the filter closes its output.
        let name = program.to_string_lossy();
        let filter = Command::new(program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let mut filter = filter.with_context(|| format!("cannot run {name}"))?;
        let pipes = filter.stdin.take().zip(filter.stdout.take());
        let (to_filter, from_filter) = pipes.context("the filter has no pipes")?;
        driver.streams.insert(0, StreamSource::Filter(to_filter));
        driver.input = Some(input.with_source(Source::of_stream(&name, from_filter.into())?));
        let outcome = driver.run(&mut host);
        // A filter closes its output a moment before it exits.
        let deadline = Instant::now() + EXIT_TIME;
        while filter.try_wait()?.is_none() && Instant::now() < deadline {
            std::thread::sleep(EXIT_TIME / 50);
        }
        if let Some(status) = filter.try_wait()? {
            ensure!(status.success(), "{name} failed: {status}");
        }
        outcome
    }
}
