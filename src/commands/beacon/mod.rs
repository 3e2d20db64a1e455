mod file;

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Error, Result, ensure};
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::options::aprs_form::AprsFormArgs;
use super::options::stage::StageArgs;
use super::options::{RouteArgs, usage, values};
use crate::aprs::Form;
use crate::ax25::Call;
use crate::format::{Stamp, escape};
use crate::io::{files, print, report};
use crate::station::beacon::{Beacon, BeaconContent, META_PERIOD, Text};
use crate::station::contact::{Contact, Question};
use crate::station::preview;
use crate::station::schedule::Schedule;
use crate::util::text::looks_like_text;
use file::BeaconFile;

/// The period for `--count` without `--every`, which sends the beacons all at once.
const BACK_TO_BACK: Duration = Duration::from_nanos(1);
/// With no period, an ack is waited for this long.
const PATIENCE: Duration = Duration::from_secs(30);

/// Make a beacon, once or on a schedule
///
/// In the text, {count} is the beacon's number, {date} and {time} are UTC, {zulu} is APRS's DDHHMMz, and <0xNN> is
/// any byte. A text that is too long for its APRS form is refused, and is never shortened. The APRS forms go to APZSAT
/// unless --dest is given. A message with an id is repeated only until its ack or reject comes on stdin.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc beacon --call N0CALL 'test 1' | sattnc mod -o beacon.wav
  sattnc beacon --call N0CALL-11 --position 38.98,-76.48 --symbol /O --altitude 1200 'Balloon'
  sattnc beacon --call N0CALL --status --every 10m --replay --for 1h 'number {count} at {time}'
  sattnc beacon --call ANDE-1 --bulletin 2 --preview 'ANDE stays  awake for 30 secs'")]
#[command(group = clap::ArgGroup::new("what").args(["text", "file", "meta", "position"]).multiple(true).required(true))]
pub struct Args {
    /// The text
    #[arg(conflicts_with_all = ["file", "meta"])]
    text: Option<String>,
    /// Take the text from this file, which is read again for each beacon
    #[arg(long, value_name = "FILE", conflicts_with = "meta")]
    file: Option<PathBuf>,
    /// Send the file's bytes exactly as they are, which is the default for a file that is not text
    #[arg(long, requires = "file", conflicts_with = "form")]
    binary: bool,
    /// Send this file as the SAREX meta beacon: up to 1,792 bytes in frames to WORLD, by default every 3m
    #[arg(long, value_name = "FILE", conflicts_with_all = ["form", "dest", "preview"])]
    meta: Option<PathBuf>,
    #[command(flatten)]
    route: RouteArgs,
    /// Show the beacon as a Kenwood TH-D7 would, instead of sending it
    #[arg(long)]
    preview: bool,
    #[command(flatten)]
    timing: Timing,
    #[command(flatten)]
    aprs: AprsFormArgs,
    #[command(flatten)]
    stage: StageArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "When")]
struct Timing {
    /// Repeat with this period
    #[arg(long, value_name = "DURATION", value_parser = values::period)]
    every: Option<Duration>,
    /// Send the first beacon after this delay or at this time, instead of at once
    #[arg(long, value_name = "DURATION|TIME", value_parser = start)]
    start: Option<Stamp>,
    /// Send once each time that nothing has been heard for this long
    #[arg(long, value_name = "DURATION", conflicts_with_all = ["every", "start"], value_parser = values::period)]
    after: Option<Duration>,
    /// Stop after this many beacons; with no period, send them all at once
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// End at the ack of the message, and exit 1 if it was rejected or got no ack
    #[arg(long, requires = "id")]
    until_ack: bool,
    /// Delay each repeat by a random time up to this
    #[arg(long, value_name = "DURATION", default_value = "0s", value_parser = values::duration)]
    jitter: Duration,
    /// The seed for the random delays
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

fn start(text: &str) -> Result<Stamp, String> {
    values::duration(text)
        .map(Stamp::Offset)
        .or_else(|error| values::time(text).map_err(|_| error))
}

impl Args {
    fn file(&self, form: &Form) -> Result<Option<BeaconFile>> {
        let Some(path) = self.file.clone().or(self.meta.clone()) else {
            return Ok(None);
        };
        let is_plain = matches!(form, Form::Plain);
        let seems_binary =
            !self.binary && path.is_file() && !looks_like_text(&files::read_small(&path)?);
        if seems_binary {
            ensure!(
                is_plain,
                "{} is not text, so it cannot go into an APRS form",
                path.display()
            );
            report::note(format_args!(
                "{} is not text, so its bytes are sent as they are",
                path.display()
            ));
        }
        Ok(Some(BeaconFile {
            path,
            is_binary: self.binary || seems_binary,
            has_escapes: self.meta.is_none(),
            may_be_empty: self.meta.is_some() || !is_plain,
        }))
    }

    /// The time from one beacon to the next, if they repeat.
    fn period(&self) -> Option<Duration> {
        if self.timing.every.is_some() || self.timing.after.is_some() {
            self.timing.every
        } else if self.meta.is_some() {
            Some(META_PERIOD)
        } else {
            self.timing.count.map(|_| BACK_TO_BACK)
        }
    }

    pub fn run(self) -> Result<()> {
        let form = self.aprs.clone().form();
        let file = self.file(&form)?;
        let is_binary = file.as_ref().is_some_and(|file| file.is_binary);
        let typed = escape::read(self.text.as_deref().unwrap_or_default().as_bytes());
        let text: Text = match file {
            Some(file) => Box::new(move || file.read().map_err(|error| format!("{error:#}"))),
            None => Box::new(move || Ok(typed.clone())),
        };
        let timing = &self.timing;
        let is_meta = self.meta.is_some();
        let every = self.period();
        let seed = timing.seed.unwrap_or_else(|| fastrand::u64(..));
        let delay = timing.after.unwrap_or_default();
        let schedule = Schedule::new(delay, every).with_jitter(timing.jitter, seed);
        let question = match &form {
            Form::Message {
                addressee,
                id: Some(id),
            } => Some(Question {
                addressee: *addressee,
                id: id.clone(),
                patience: timing.until_ack.then_some(timing.every.unwrap_or(PATIENCE)),
            }),
            _ => None,
        };
        let mut route = self.route;
        if is_meta {
            route.dest.get_or_insert(Call::known("WORLD"));
        } else if !matches!(form, Form::Plain) {
            // Decoders report the destination APRS as obsolete. Destinations that begin with APZ are for new software.
            route.dest.get_or_insert(Call::known("APZSAT"));
        }
        let mut beacon = Beacon::new(route.frame([]), text, schedule);
        beacon.start = timing.start;
        beacon.after_silence = timing.after;
        beacon.limit = timing.count;
        // With a time for --start, the replay waits from 1970 until then.
        if !matches!(timing.start, Some(Stamp::Utc(_))) {
            beacon.midnight = Timestamp::now()
                .to_zoned_datetime(TimeZone::UTC)
                .start_of_day()?
                .timestamp();
        }
        beacon.shape = if is_meta {
            BeaconContent::Meta
        } else if is_binary {
            BeaconContent::Verbatim
        } else {
            BeaconContent::Template(form)
        };

        // Compose the text now, so that a mistake is reported before the first beacon is due.
        let first = beacon
            .compose(Stamp::Utc(Timestamp::now()))
            .map_err(Error::msg)?;
        if self.preview {
            return print(preview::windows(&first.concat()).as_bytes());
        }
        let is_spaced = every.is_some_and(|every| every != BACK_TO_BACK);
        if is_spaced && !self.stage.replay && !self.stage.chain.chain {
            report::note(
                "running in real time; to make a recording without waiting, add --replay here and --timed to `mod`",
            );
        }
        let runs_out = every.is_none() || timing.count.is_some();
        let only_input_ends_it = self.stage.replay && self.stage.length.is_none() && !runs_out;
        let listens = timing.after.is_some() || only_input_ends_it;
        let is_terminal = std::io::stdin().is_terminal();
        if timing.until_ack && is_terminal {
            return Err(usage(
                "--until-ack needs the frames that are heard on stdin, as from `demod`",
            ));
        }
        let awaits_ack = question.is_some() && (is_spaced || timing.until_ack) && !is_terminal;
        let mut driver = self
            .stage
            .driver((listens || awaits_ack).then_some(&[]), Some(route.call))?;
        driver.runs_out = runs_out;
        let mut contact = Contact::new(beacon, question);
        contact.is_alone =
            awaits_ack && !self.stage.replay && !self.stage.chain.chain && !timing.until_ack;
        driver.run(&mut contact)
    }
}
