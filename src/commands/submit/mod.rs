mod http;
mod poster;
mod run;
mod spool;

use std::path::PathBuf;

use anyhow::Result;

use super::options::{ChainArgs, InputArgs, OutputArgs};
use crate::aprs::Position;
use crate::io::early_end;
use crate::io::one_satellite::OneSatellite;
use crate::io::stdin;
use crate::station::provenance::Provenance;
use crate::station::sids::Submitter;
use crate::util::patterns::Patterns;
use poster::Poster;
use run::Submissions;

/// Send frames to a telemetry database, such as SatNOGS DB
///
/// Each frame goes once to a SiDS server, under the number that `identify` has given it. With --norad, only one
/// sender's frames are taken, unless --from-call chooses others. Frames with no time of day are taken only from a live
/// pipe.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc submit --dry-run --url http://localhost:8001/api/telemetry/ --norad 99999 \\
    --call N0CALL --position 38.98,-76.48 --from-call N0CALL mysat.csv")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The server's address for submissions, by HTTP or HTTPS
    #[arg(long, value_parser = url)]
    url: String,
    /// The satellite's NORAD number, for frames that `identify` has not named. Check it: a wrong number puts false data
    /// into the database
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..1_000_000_000))]
    norad: Option<u32>,
    /// Our call sign, or the station's name
    #[arg(long, value_parser = source)]
    call: String,
    /// Where we are, in degrees north and east
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    position: Position,
    /// The satellite's call signs; * and ? match as in a shell, so '*' takes every frame [default: the main sender]
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    from_call: Vec<String>,
    /// Only the frames that `identify` has given to these satellites; * and ? match as in a shell
    #[arg(long, value_name = "NAME|NUMBER", value_delimiter = ',')]
    satellite: Vec<String>,
    /// Keep frames in this folder until the server has them
    #[arg(long, value_name = "DIR")]
    spool: Option<PathBuf>,
    /// Print what would be posted, and post nothing
    #[arg(long, conflicts_with = "chain")]
    dry_run: bool,
    #[command(flatten)]
    chain: ChainArgs,
    #[command(flatten)]
    output: OutputArgs,
}

fn url(text: &str) -> Result<String, &'static str> {
    let uri = text.parse::<ureq::http::Uri>().ok();
    let is_web = uri.is_some_and(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
    if is_web {
        Ok(text.to_owned())
    } else {
        Err("expected an address that begins with http:// or https://")
    }
}

fn source(text: &str) -> Result<String, &'static str> {
    if (1..=45).contains(&text.chars().count()) {
        Ok(text.to_owned())
    } else {
        Err("a station's name has 1 to 45 characters")
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut reader = self.input.reader()?;
        early_end::finish_pipe_before_dying(&self.input.files)?;
        let mut satellite = None;
        let mut is_identified = false;
        if self.norad.is_some() && self.from_call.is_empty() && self.satellite.is_empty() {
            match reader.preview(run::preview)? {
                Some(run::Preview::Identified) => is_identified = true,
                Some(run::Preview::Senders(census)) => {
                    satellite = Some(OneSatellite::new(Some(census), "--from-call")?)
                }
                None => satellite = Some(OneSatellite::new(None, "--from-call")?),
            }
        }
        let problems = reader.problems().clone();
        let submitter = Submitter {
            norad: self.norad,
            source: self.call,
            position: self.position,
            from_calls: Patterns::of_calls(&self.from_call),
            satellites: Patterns::new(&self.satellite),
            is_identified,
            provenance: Provenance::new(stdin::is_pipe(&self.input.files)),
        };
        let writer = self.output.chain_writer(&self.chain)?;
        let spool = self.spool.as_deref();
        let poster = if self.dry_run {
            None
        } else {
            Some(Poster::start(&self.url, spool, problems.clone())?)
        };
        Submissions::new(
            submitter,
            satellite,
            poster,
            self.chain.chain.then_some(writer),
        )
        .run(&mut reader)?;
        // With no input, it only sends what the spool holds.
        if self.spool.is_some() && !reader.has_records() {
            problems.finish()
        } else {
            reader.finish()
        }
    }
}
