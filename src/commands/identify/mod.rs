mod naming;
mod ranking;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::options::sky::{load_catalogue, load_orbits};
use super::options::{InputArgs, OutputArgs, usage, values};
use crate::aprs::Position;
use crate::format::Format;
use crate::io::output::{self, Content};
use crate::sky::{Identifier, Observer};
use naming::Naming;

/// For how long the frames after a frame are looked at, and the most that a pipe's frame is held by the clock.
const LOOK_AHEAD: Duration = Duration::from_secs(15 * 60);
const HOLD: Duration = Duration::from_secs(5 * 60);

/// Name the satellite that sent each frame
///
/// The evidence is the mode, the listed frequency, and how well the frames of a pass follow each satellite's Doppler
/// curve. So the frames need the time of day and the frequency that `demod --iq --to json` gives them. A frame that is
/// in doubt gets no name. No frame is lost, and their order is kept.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc identify --satellites sky --orbits sky.tle --position 38.98,-76.48 day.jsonl
  sattnc convert --call N0CALL-1 --to json day.jsonl \\
    | sattnc identify --rank --orbits sky.tle --position 38.98,-76.48 --plot curves.svg")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// SatYAML files, a folder of them, or SatNOGS DB's lists of transmitters and satellites; it can be repeated
    #[arg(
        long,
        value_name = "FILE|FOLDER",
        required_unless_present = "rank",
        conflicts_with = "rank"
    )]
    satellites: Vec<PathBuf>,
    /// Orbits, as TLEs or as OMM in JSON or CSV; it can be repeated. Without them, a frame is named only if one
    /// satellite alone has its mode and frequency
    #[arg(long, value_name = "FILE", requires = "position")]
    orbits: Vec<PathBuf>,
    /// Where we are, in degrees north and east
    #[arg(
        long,
        value_name = "LAT,LON",
        allow_hyphen_values = true,
        requires = "orbits"
    )]
    position: Option<Position>,
    /// The longest that a frame waits for more of its pass [default: 5m of real time, and 15m of the frames' own
    /// times]
    #[arg(long, value_name = "DURATION", value_parser = values::duration_up_to("30m"), conflicts_with = "rank")]
    hold: Option<Duration>,
    /// Take the frames to be from one transmitter, and list the objects by how well their orbits fit them
    #[arg(long, requires = "orbits")]
    rank: bool,
    /// Also draw the frames over the curves of the best objects
    #[arg(long, value_name = "FILE.svg", requires = "rank")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        if matches!(self.output.to, Format::Hex | Format::Kiss) {
            return Err(usage(
                "hex and KISS have no room for a satellite: use --to text or json",
            ));
        }
        output::reserve(self.plot.as_deref(), Content::Svg)?;
        let reader = self.input.reader()?;
        let orbits = load_orbits(&self.orbits, reader.problems())?;
        let observer = self.position.map(Observer);
        if let Some(observer) = observer.filter(|_| self.rank) {
            return ranking::run(
                reader,
                &orbits,
                observer,
                self.output.to,
                self.plot.as_deref(),
            );
        }
        let mut catalogue = load_catalogue(&self.satellites, reader.problems())?;
        ensure!(
            catalogue
                .listings()
                .any(|listing| !listing.downlinks.is_empty()),
            "--satellites gave no frequency. Add SatNOGS DB's list of transmitters"
        );
        catalogue.take_names(&orbits);
        let sky = observer.map(|observer| (&orbits, observer));
        let identifier = Identifier::new(
            &catalogue,
            sky,
            self.hold.unwrap_or(LOOK_AHEAD).as_secs_f64(),
        );
        Naming::new(
            &catalogue,
            identifier,
            self.output.writer()?,
            self.hold.unwrap_or(HOLD),
        )
        .run(reader)
    }
}
