use std::path::PathBuf;

use anyhow::Result;

use super::storage::Store;
use crate::ax25::Call;
use crate::commands::options::{MarkArgs, OutputArgs};
use crate::format::Record;
use crate::io::report;
use crate::pacsat::{FileId, Holdings, Request};

/// Make the frames that request what is missing from the store
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat request --store falcon --call N0CALL --sat PFS3-11 dir 3a0 \\
    | sattnc mod --baud 9600 -o up.wav")]
pub struct Args {
    /// dir for the directory, or files' ids in hex
    #[arg(value_name = "dir|ID", required = true, value_parser = want)]
    wants: Vec<Want>,
    /// The folder that holds one satellite's directory and files; without it, everything is requested
    #[arg(long, value_name = "DIR")]
    store: Option<PathBuf>,
    /// Our call sign
    #[arg(long)]
    call: Call,
    /// The satellite's broadcast call
    #[arg(long, value_name = "CALL")]
    sat: Call,
    #[command(flatten)]
    mark: MarkArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy)]
enum Want {
    Directory,
    File(FileId),
}

fn want(text: &str) -> Result<Want, &'static str> {
    if text.eq_ignore_ascii_case("dir") {
        Ok(Want::Directory)
    } else {
        text.parse().map(Want::File)
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let holdings = match &self.store {
            Some(folder) => Store::open(folder)?.holdings()?,
            None => Holdings::default(),
        };
        let mut writer = self.output.writer()?;
        for want in self.wants {
            let request = match want {
                Want::Directory => Some(Request::Directory(holdings.directory_holes())),
                Want::File(id) => {
                    let request = holdings.file_request(id);
                    if request.is_none() {
                        report::note(format_args!("file {id} is complete"));
                    }
                    request
                }
            };
            let Some(request) = request else { continue };
            for frame in request.to_frames(self.call, self.sat) {
                writer.write(&Record {
                    direction: self.mark.direction(),
                    ..frame.into()
                })?;
            }
        }
        writer.flush()
    }
}
