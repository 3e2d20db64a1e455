//! The options of a ground station that transmits.

use std::time::Duration;

use crate::ax25::{Call, N1, Parameters};
use crate::commands::options::values;
use crate::station::pacsat::{FileFilter, Requester, Uploader};
use crate::util::patterns::Patterns;

/// Which files to ask for, and how to upload.
#[derive(clap::Args)]
pub struct RequestArgs {
    /// Ask only for files that are addressed to our call
    #[arg(long)]
    mine: bool,
    /// Ask only for files with such a title; * and ? match as in a shell
    #[arg(long, value_name = "PATTERN")]
    title: Vec<String>,
    /// Ask only for files up to this size
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    max_size: Option<u64>,
    /// The most bytes of info in each frame of an upload
    #[arg(
        long,
        value_name = "BYTES",
        default_value_t = N1 as u16,
        value_parser = clap::value_parser!(u16).range(16..=N1 as i64)
    )]
    paclen: u16,
}

impl RequestArgs {
    /// Whether any option narrows the files that are asked for.
    pub fn has_filter(&self) -> bool {
        self.mine || !self.title.is_empty() || self.max_size.is_some()
    }

    /// Creates the requester, which asks for the files that the options select.
    pub fn requester(&self, call: Call) -> Requester {
        let filter = FileFilter {
            to: self.mine.then_some(call),
            titles: Patterns::new(&self.title),
            max_size: self.max_size,
        };
        Requester::new(call, filter)
    }

    /// Creates the uploader, with the same T1 as the real servers.
    pub fn uploader(&self, call: Call, baud: u32) -> Uploader {
        let parameters = Parameters {
            t1: Duration::from_secs(3),
            baud,
            ..Parameters::default()
        };
        Uploader::new(call, self.paclen.into(), parameters)
    }
}
