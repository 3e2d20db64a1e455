use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow};

use super::options::stage::StageArgs;
use super::options::{InputArgs, usage, values};
use crate::ax25::Call;
use crate::format::{Item, Packet, escape};
use crate::io::output::{self, Content, print};
use crate::io::report;
use crate::io::state::keep_logbook_in;
use crate::station::robot::{
    MAX_LISTED, MAX_MESSAGE, Reconciliation, Robot, RobotSettings, USUAL_MESSAGE,
};

/// Answer callers automatically, as the SAREX robot did
///
/// Up to nine stations may connect at once. Each gets a serial number and the message, up to ten times. When it
/// acknowledges them, it is logged as worked and disconnected. The robot also sends lists of the last calls that it has
/// worked and heard.
#[derive(clap::Args)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    after_help = "Examples:
  echo '+1 W1AW>WA4SIR <SABM cmd P>:' | sattnc robot --call WA4SIR --replay --for 4m
  sattnc kiss connect localhost:8001 -- sattnc robot --call WA4SIR --state robot.json"
)]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    /// Files of frames; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Our call sign
    #[arg(long, required = true)]
    call: Option<Call>,
    /// The text that follows each serial number
    #[arg(long, value_name = "TEXT", default_value = USUAL_MESSAGE)]
    message: String,
    /// Keep the serial numbers and the lists in this file, so that they survive a restart
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// How often the lists are sent
    #[arg(long, value_name = "DURATION", default_value = "3m", value_parser = values::period)]
    every: Duration,
    /// How many calls each list holds
    #[arg(
        long,
        value_name = "N",
        default_value_t = 17,
        value_parser = clap::value_parser!(u8).range(1..=MAX_LISTED as i64)
    )]
    list_length: u8,
    /// The speed of the channel, used to estimate how long to wait for an answer
    #[arg(short = 'B', long, default_value_t = 1200, value_parser = values::baud_in(values::LINK_BAUDS))]
    baud: u32,
    #[command(flatten)]
    lists: Lists,
    #[command(flatten)]
    stage: StageArgs,
}

#[derive(clap::Args)]
struct Lists {
    /// The destination of the list of calls worked
    #[arg(long, value_name = "CALL", default_value = "WORKED")]
    worked_to: Call,
    /// The destination of the list of calls heard
    #[arg(long, value_name = "CALL", default_value = "HEARD")]
    heard_to: Call,
}

commands! {
    Reconcile(Reconcile),
}

/// Merge the robot's lists from many stations' logs into one CSV
///
/// The columns are list, call, serial, first_seen and copies. Gaps in the numbers are reported on stderr.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc robot --call WA4SIR --replay --for 10m frames.txt | sattnc robot reconcile > contacts.csv")]
struct Reconcile {
    #[command(flatten)]
    input: InputArgs,
    /// Only the lists of this robot
    #[arg(long)]
    call: Option<Call>,
    #[command(flatten)]
    lists: Lists,
}

impl Args {
    pub fn run(self) -> Result<()> {
        if let Some(command) = self.command {
            return command.run();
        }
        let call = self.call.ok_or_else(|| usage("the robot needs --call"))?;
        let message = escape::read(self.message.as_bytes());
        if message.len() > MAX_MESSAGE {
            return Err(usage(format!(
                "--message has {} bytes, and the limit is {MAX_MESSAGE}",
                message.len()
            )));
        }
        let settings = RobotSettings {
            call,
            message,
            period: self.every,
            worked_to: self.lists.worked_to,
            heard_to: self.lists.heard_to,
            listed: self.list_length.into(),
            baud: self.baud,
        };
        let mut driver = self.stage.driver(Some(&self.files), Some(call))?;
        let logbook = keep_logbook_in(self.state.as_deref(), &mut driver.effects)?;
        driver.run(&mut Robot::new(settings, logbook))
    }
}

impl Reconcile {
    fn run(self) -> Result<()> {
        output::announce(Content::Csv)?;
        let mut reader = self.input.reader()?;
        let mut merged = Reconciliation::new(self.lists.worked_to, self.lists.heard_to);
        // Other stations' logs have many lines that are not frames, so those are skipped silently.
        while let Some(line) = reader.next_line(|| Ok(()))? {
            if let Ok(Item::Frame(record)) = line
                && let Packet::Frame(frame) = &record.packet
                && self
                    .call
                    .is_none_or(|call| call == frame.source().to_uppercase())
                && let Err(cause) = merged.add(record.time, frame)
            {
                reader.reject(cause);
            }
        }
        print(&merged.to_csv())?;
        for gap in merged.gaps() {
            report::log(gap);
        }
        if merged.lists == 0 {
            reader.problems().failure(&anyhow!(
                "no robot's list in the input, which looks like {}",
                reader.looks_like()
            ));
        }
        reader.problems().finish()
    }
}
