mod centre;
mod times;

use std::env;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use jiff::tz::{Offset, TimeZone};

use super::options::satellite::{self, TransmitterChoice};
use super::options::{usage, values};
use super::recordings::{ReceiveOptions, Start};
use crate::format::{Item, Stamp, kiss};
use crate::io::audio::SampleFormat;
use crate::io::report::{self, Problems};
use crate::io::{files, udp};
use crate::modem::Mode;
use centre::Centre;
use times::ClientTimes;

const HOST: &str = "UDP_DUMP_HOST";
const DESCRIPTIONS: &str = "SATTNC_SATYAML";
const KEEP: &str = "SATTNC_KEEP";
/// A start time that is further than this from the clock is that of a recording which is played again.
const LIVE_START: Duration = Duration::from_secs(10 * 60);

/// Decode each pass in a SatNOGS station, in the place of gr-satellites
///
/// satnogs-client runs this with the command line below if GR_SATELLITES_APP names the link sattnc-satnogs. It reads
/// I/Q from UDP, listens for all common modes near the centre, and writes each frame to the KISS file at once.
///
/// The client passes no options of ours, so the settings are environment variables. UDP_DUMP_HOST is the address to
/// listen on, and is loopback if not set. SATTNC_SATYAML names a folder of SatYAML files, of which the one with this
/// NORAD number gives the modes. Partial frames are left out, unless SATTNC_KEEP is "partial".
#[derive(clap::Args)]
#[command(
    rename_all = "snake_case",
    after_help = "Examples:
  sattnc satnogs 25544 --samp_rate 48000 --iq --udp --udp_raw --udp_port 57356 \\
    --kiss_out /tmp/pass.kiss"
)]
pub struct Args {
    /// The satellite's NORAD number
    norad: String,
    /// Samples a second
    #[arg(long, value_name = "HZ", value_parser = values::rate)]
    samp_rate: u32,
    /// The samples are I/Q, and not audio
    #[arg(long)]
    iq: bool,
    /// The samples come by UDP, which they always do
    #[arg(long)]
    udp: bool,
    /// The samples are 32-bit floats, and not 16-bit integers
    #[arg(long)]
    udp_raw: bool,
    /// The port to listen on
    #[arg(long, value_name = "PORT", default_value_t = 7355)]
    udp_port: u16,
    /// When the pass began, in UTC; frames get the time of the clock unless this is more than ten minutes from it
    #[arg(long, value_name = "TIME")]
    start_time: Option<String>,
    /// The file for the frames and their times
    #[arg(long, value_name = "FILE")]
    kiss_out: PathBuf,
    /// The client passes this option; it has no effect
    #[arg(long)]
    ignore_unknown_args: bool,
    /// The client passes this option; it has no effect
    #[arg(long)]
    satcfg: bool,
    /// The client may pass this option; sattnc does not publish by ZeroMQ
    #[arg(long, value_name = "ADDRESS")]
    zmq_pub: Option<String>,
}

fn setting(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.trim().is_empty())
}

/// The modes of the satellite with this number, if the folder has its description.
fn described_modes(folder: &Path, norad: u32) -> Result<Vec<Mode>> {
    let paths = files::with_extensions(folder, &["yml", "yaml"])?;
    let is_ours = |path: &&PathBuf| match satellite::read_description(path) {
        Ok(description) => description.norad == Some(norad),
        Err(error) => {
            report::warning(format_args!("a description is skipped: {error:#}"));
            false
        }
    };
    let path = paths
        .iter()
        .find(is_ours)
        .with_context(|| format!("{} has no description of {norad}", folder.display()))?;
    report::note(format_args!("using the modes of {}", path.display()));
    let transmitters = satellite::to_receive(&TransmitterChoice {
        paths: std::slice::from_ref(path),
        name: None,
        baud: None,
    });
    Ok(satellite::modes_of(&transmitters?))
}

impl Args {
    pub fn run(self) -> Result<()> {
        if self.zmq_pub.is_some() {
            report::note("--zmq_pub is not used: the frames go only to the KISS file");
        }
        let keeps_partial =
            setting(KEEP).is_some_and(|kept| kept.to_lowercase().contains("partial"));
        let host = setting(HOST).unwrap_or("127.0.0.1".to_owned());
        let host = if host.contains(':') && !host.starts_with('[') {
            format!("[{host}]")
        } else {
            host
        };
        let options = ReceiveOptions {
            modes: self.modes(),
            udp: Some(udp::bind(&format!("{host}:{}", self.udp_port))?),
            is_iq: self.iq,
            rate: Some(self.samp_rate),
            format: Some(if self.udp_raw {
                SampleFormat::F32le
            } else {
                SampleFormat::S16le
            }),
            repair: true,
            start: Some(self.start()?),
            ..ReceiveOptions::default()
        };
        let cannot_write = || format!("cannot write {}", self.kiss_out.display());
        let mut file = File::create(&self.kiss_out).with_context(cannot_write)?;
        let problems = Problems::default();
        let mut centre = Centre::default();
        let local_offset = TimeZone::system().to_offset(jiff::Timestamp::now());
        let mut times = ClientTimes::new(local_offset.duration_since(Offset::UTC).unsigned_abs());
        options.demodulate(&[], &problems, false, |item| {
            let Item::Frame(record) = item else {
                return Ok(());
            };
            let is_partial = record
                .reception
                .as_ref()
                .is_some_and(|reception| reception.partial);
            if is_partial && !keeps_partial || !centre.admits(record) {
                return Ok(());
            }
            let mut bytes = Vec::new();
            if let Some(time) = record.time {
                kiss::write_time(times.for_frame_at(time), 0, &mut bytes);
            }
            kiss::write_item(item, 0, &mut bytes)?;
            // One write, so that a kill leaves no half frame.
            file.write_all(&bytes).with_context(cannot_write)
        })?;
        problems.finish()
    }

    /// When the samples began. A live pass uses the clock, because the client takes its start time before it runs its
    /// own scripts.
    fn start(&self) -> Result<Start> {
        let given = self
            .start_time
            .as_ref()
            .map(|text| values::time_in(text, &TimeZone::UTC))
            .transpose()
            .map_err(usage)?;
        let now = Stamp::Utc(jiff::Timestamp::now()).elapsed();
        Ok(given
            .filter(|time| time.elapsed().abs_diff(now) > LIVE_START)
            .map_or_else(Start::now, Start::At))
    }

    fn modes(&self) -> Vec<Mode> {
        // The client takes the number from a TLE, where a letter may follow it.
        let norad = self
            .norad
            .trim_end_matches(char::is_alphabetic)
            .parse()
            .ok();
        if let Some((folder, norad)) = setting(DESCRIPTIONS).zip(norad) {
            match described_modes(Path::new(&folder), norad) {
                Ok(described) => return described,
                Err(error) => {
                    report::note(format_args!("{error:#}; listening for the common modes"))
                }
            }
        }
        Mode::common()
    }
}
