use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use jiff::Timestamp;

use super::args::{Chain, Input, Output};
use crate::aprs::Position;
use crate::format::{Direction, Item, Stamp};
use crate::io::report::{self, Problems};
use crate::io::sids::Courier;
use crate::io::{FrameReader, FrameWriter, feed, print};
use crate::selection::{Patterns, counted};
use crate::station::provenance::{NOT_LIVE, Provenance, Reason};
use crate::station::sids::Submitter;

/// Send frames to a telemetry database, such as SatNOGS DB
///
/// Each frame goes once to a SiDS server, under the satellite's number. Frames with no time of day are taken only from
/// a live pipe, and those marked as repaired are left out.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc submit --dry-run --url http://localhost:8001/api/telemetry/ --norad 99999 \\
    --call N0CALL --position 38.98,-76.48 --from-call N0CALL mysat.csv")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The server's address for submissions, by HTTP or HTTPS
    #[arg(long, value_parser = url)]
    url: String,
    /// The satellite's NORAD number. Check it: a wrong one pollutes the database
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..1_000_000_000))]
    norad: u32,
    /// Our call sign, or the station's name
    #[arg(long, value_parser = source)]
    call: String,
    /// Where we are, in degrees north and east
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    position: Position,
    /// Only the frames from these call signs; * and ? match as in a shell
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    from_call: Vec<String>,
    /// Keep frames in this folder until the server has them
    #[arg(long, value_name = "DIR")]
    spool: Option<PathBuf>,
    /// Print each form that would be posted, and post none
    #[arg(long, conflicts_with = "chain")]
    dry_run: bool,
    #[command(flatten)]
    chain: Chain,
    #[command(flatten)]
    output: Output,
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

struct Run {
    submitter: Submitter,
    /// `None` for a dry run.
    courier: Option<Courier>,
    writer: FrameWriter,
    /// The forms of what has come at once, and whether each had its own time. A pipe that holds a log shows itself by then.
    batch: Vec<(String, bool)>,
    taken: u64,
}

impl Run {
    fn leave_out(&mut self, reason: Reason) {
        self.submitter
            .provenance
            .leave_out(reason)
            .into_iter()
            .for_each(report::note);
    }

    fn flush(&mut self) -> Result<()> {
        for (form, is_timed) in std::mem::take(&mut self.batch) {
            if !is_timed && !self.submitter.provenance.is_live() {
                self.leave_out(NOT_LIVE);
                continue;
            }
            self.taken += 1;
            match &mut self.courier {
                Some(courier) => courier.add(form)?,
                None => print(format!("{form}\n").as_bytes())?,
            }
        }
        self.writer.flush()
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Input { files, reading } = &self.input;
        let problems = Problems::new(reading.strict);
        let mut reader = FrameReader::new(files, reading.dialect(), problems.clone())?;
        let start = || Courier::start(&self.url, self.spool.as_deref(), problems.clone());
        let mut run = Run {
            submitter: Submitter {
                norad: self.norad,
                source: self.call.clone(),
                position: self.position,
                from_calls: Patterns::of_calls(&self.from_call),
                provenance: Provenance::new(feed::is_pipe(files)),
            },
            writer: self.output.chain_writer(&self.chain)?,
            courier: (!self.dry_run).then(start).transpose()?,
            batch: Vec::new(),
            taken: 0,
        };
        let began = Instant::now();
        while let Some(item) = reader.next_item(|| run.flush())? {
            if let Item::Frame(record) = &item {
                match run
                    .submitter
                    .form(record, Timestamp::now(), began.elapsed())
                {
                    Ok(form) => run
                        .batch
                        .push((form, matches!(record.time, Some(Stamp::Utc(_))))),
                    Err(reason) => run.leave_out(reason),
                }
            }
            if self.chain.chain
                && let Err(cause) = run.writer.write_item(&item.marked(Direction::Rx))
            {
                reader.reject(cause);
            }
        }
        run.flush()?;
        let outcome = match run.courier {
            Some(courier) => format!("{} submitted", counted(courier.finish()?, "frame")),
            None => format!("{} would be submitted", counted(run.taken, "frame")),
        };
        report::note(format_args!(
            "{outcome}{}",
            run.submitter.provenance.remarks()
        ));
        // With no input, it only sends what the spool holds.
        if self.spool.is_some() && !reader.has_records() {
            problems.finish()
        } else {
            reader.finish()
        }
    }
}
