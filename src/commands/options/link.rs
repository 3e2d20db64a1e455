//! The options of every command that makes connections.

use std::time::Duration;

use super::values;
use crate::ax25::Parameters;

/// The timers of AX.25 connections.
#[derive(clap::Args)]
#[command(next_help_heading = "Connections")]
pub struct LinkArgs {
    /// The speed of the channel, used to estimate how long our frames take
    #[arg(short = 'B', long, default_value_t = 1200, value_parser = values::baud_in(values::LINK_BAUDS))]
    baud: u32,
    /// How long to wait for an answer after our frames have gone (T1); each digipeater adds twice as much
    #[arg(long, value_name = "DURATION", default_value = "4s", value_parser = values::period)]
    frack: Duration,
    /// How often a frame is sent before the connection is given up (N2)
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=1000))]
    retries: u32,
}

impl LinkArgs {
    /// Converts the options to link-layer parameters.
    pub fn parameters(&self) -> Parameters {
        Parameters {
            t1: self.frack,
            n2: self.retries,
            baud: self.baud,
            ..Parameters::default()
        }
    }
}
