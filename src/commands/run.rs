use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, bail};
use itertools::Itertools;

use super::options::stage::StageArgs;
use super::options::usage;
use crate::io::driver::AuxInput;
use crate::io::memory::Ram;
use crate::io::state::keep_logbook_in;
use crate::io::{LineWriter, files, print, report};
use crate::station::device::{Hardware, Listing, PROFILES, Profile};
use crate::station::robot::Logbook;
use crate::station::seu::Scan;
use crate::util::text::to_text;

/// Simulate a spacecraft, from a profile or a TNC's command listing
///
/// Reads the frames that the spacecraft hears, and prints the frames that it sends. The listing has the commands of a
/// KPC-3+ or a TinyTrak4, in any letter case and with the usual abbreviations. Settings that apply only to hardware are
/// accepted, and a note names them.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc run ande-a --set 'WAKE OFF' --replay --for 12m frames.txt
  sattnc run satt4 --set 'MYCALL N0CALL-1' --show > my-satt4.txt
  sattnc run my-satt4.txt --replay --for 24h --power < /dev/null > day.txt")]
pub struct Args {
    /// A profile's name, or a file with a listing
    #[arg(value_name = "PROFILE|FILE", required_unless_present = "list")]
    listing: Option<PathBuf>,
    /// Files of frames; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// One more line of the listing, as 'MYCALL N0CALL'
    #[arg(long, value_name = "COMMAND")]
    set: Vec<String>,
    /// Print the resulting listing, and exit
    #[arg(long)]
    show: bool,
    /// List the profiles, and exit
    #[arg(long)]
    list: bool,
    /// A CSV file with the counts of the analog inputs and the bits; new rows are read as they are added
    #[arg(long, value_name = "FILE")]
    sensors: Option<PathBuf>,
    /// Lines for the device's serial port; stdin for a device that has no receiver
    #[arg(long, value_name = "FILE|DEVICE")]
    serial_in: Option<PathBuf>,
    /// Where its serial output goes; without this, only speech is shown, on stderr
    #[arg(long, value_name = "FILE|DEVICE")]
    serial_out: Option<PathBuf>,
    /// Keep the robot's serial numbers and lists in this file
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// End with the time and charge spent asleep, receiving and transmitting, on stderr
    #[arg(long)]
    power: bool,
    /// The seed for the login challenges, to repeat a simulation exactly
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    stage: StageArgs,
}

fn load(name: &Path) -> Result<Listing> {
    let is_named = |profile: &&Profile| name.as_os_str().eq_ignore_ascii_case(profile.name);
    let text = match PROFILES.iter().find(is_named) {
        Some(profile) => profile.listing.to_owned(),
        None if name.exists() => files::read_text(name)?
            .split(|&byte| byte == b'\n')
            .map(to_text)
            .join("\n"),
        None => {
            let profiles = PROFILES.map(|profile| profile.name).join(", ");
            bail!("{} is neither a file nor one of {profiles}", name.display())
        }
    };
    Ok(Listing::read(&name.to_string_lossy(), &text)?)
}

/// Allocates the RAM for an SEU test and returns its scan. A TNC's few kilobytes should never fail to allocate.
fn memory(bytes: u64) -> Scan {
    let ram = Ram::fill(bytes, [0x55; 8])
        .inspect_err(|error| {
            report::warning(format_args!(
                "the SEU test has no memory, so it will find no errors: {error:#}"
            ))
        })
        .ok();
    Box::new(move || ram.as_ref().map_or(0, |ram| ram.scan(None)))
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Some(name) = self.listing.as_deref().filter(|_| !self.list) else {
            let lines = PROFILES.map(|Profile { name, about, .. }| format!("{name:8}{about}\n"));
            return print(lines.concat().as_bytes());
        };
        let mut listing = load(name)?;
        for line in &self.set {
            listing.apply("--set", line)?;
        }
        let seed = self.seed.unwrap_or_else(|| fastrand::u64(..));
        let build = |logbook| {
            listing.build(Hardware {
                memory: Rc::new(memory),
                seed,
                logbook,
            })
        };
        // Build once as a check, so that a mistake in the listing is reported before any file is touched.
        build(Logbook::default())?;
        if self.show {
            return print(listing.show().as_bytes());
        }
        if !listing.unused.is_empty() {
            report::note(format_args!(
                "these settings apply only to hardware, and have no effect: {}",
                listing.unused.iter().join(" ")
            ));
        }

        let mut driver = self.stage.driver(Some(&self.files), listing.call())?;
        let mut serial_in = self.serial_in;
        if !listing.device.has_receiver && serial_in.is_none() {
            if self.files.len() > 1 {
                return Err(usage(
                    "this device has no receiver, so it reads only one file, as its serial input",
                ));
            }
            serial_in = Some(self.files.first().cloned().unwrap_or("-".into()));
            driver.input = None;
        }
        let replay = self.stage.replay;
        let problems = driver.effects.problems();
        if let Some(path) = self.sensors {
            let analog = listing.device.analog_inputs();
            let sensors = AuxInput::sensors(&path, analog, !replay, problems.clone())?;
            driver.aux_inputs.push(sensors);
        }
        if let Some(path) = serial_in {
            let discards = listing.device.discards_line_feeds();
            let serial = AuxInput::serial(&path, replay, discards, problems)?;
            driver.aux_inputs.push(serial);
        }
        driver.effects.lines = Some(match &self.serial_out {
            Some(path) => LineWriter::open(path)?,
            None => LineWriter::Stderr,
        });
        let mut device = build(keep_logbook_in(self.state.as_deref(), &mut driver.effects)?)?;
        device.reports = self.power;
        driver.run(&mut device)
    }
}
