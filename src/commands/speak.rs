use std::path::{Path, PathBuf};

use anyhow::Result;

use super::options::stage::StageArgs;
use super::options::{RouteArgs, usage};
use crate::ax25::Call;
use crate::io::speech::Synthesiser;
use crate::io::{LineWriter, refuse_to_overwrite};
use crate::station::speak::{AckStyle, Acks, Inbox, Speaker, SpeechStyle};

/// Speak APRS messages, and acknowledge them
///
/// Each message to our call, with any SSID, becomes a line of speech. A retry is spoken once, and acks are not spoken.
/// The lines go to stdout. If stdout carries frames (with -k or --ack) or audio, they go to --speech or to stderr.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 'WB4APR>APRS::N0CALL-3 :hello{1' | sattnc speak --call N0CALL-3
  sattnc speak --call N0CALL-11 --ack --speech said.txt frames.txt")]
pub struct Args {
    /// Files of frames; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    route: RouteArgs,
    /// How a message is written
    #[arg(long, default_value = "ande")]
    style: SpeechStyle,
    /// Acknowledge messages that have an id and match our SSID too
    #[arg(long)]
    ack: bool,
    /// How an ack is written
    #[arg(long, value_name = "STYLE", default_value = "standard")]
    ack_style: AckStyle,
    /// Send acks from this call, as ANDE does from MYCALL
    #[arg(long, value_name = "CALL")]
    ack_from: Option<Call>,
    /// Add the lines to this file, or write them to this device
    #[arg(long, value_name = "FILE|DEVICE")]
    speech: Option<PathBuf>,
    /// Also make audio with espeak-ng, in this file or on stdout for -
    #[arg(long, value_name = "FILE")]
    wav: Option<PathBuf>,
    #[command(flatten)]
    stage: StageArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let is_stdout = |path: &Option<PathBuf>| path.as_deref() == Some(Path::new("-"));
        let has_frames = self.ack || self.stage.chain.chain;
        let wants_stdout = [has_frames, is_stdout(&self.wav), is_stdout(&self.speech)];
        let uses_of_stdout = wants_stdout.into_iter().filter(|&wants| wants).count();
        if uses_of_stdout > 1 {
            return Err(usage(
                "stdout can carry only one of frames (-k, --ack), audio (--wav -) and speech (--speech -)",
            ));
        }
        refuse_to_overwrite(self.wav.as_deref(), &self.files)?;
        let mut driver = self
            .stage
            .driver(Some(&self.files), Some(self.route.call))?;
        driver.effects.voice = self.wav.as_deref().map(Synthesiser::create).transpose()?;
        driver.effects.lines = Some(match &self.speech {
            Some(path) if !is_stdout(&self.speech) => LineWriter::open(path)?,
            None if uses_of_stdout > 0 => LineWriter::Stderr,
            _ => LineWriter::Stdout,
        });
        let mut envelope = self.route.frame([]);
        envelope.source.call = self.ack_from.unwrap_or(self.route.call);
        let acks = self.ack.then_some(Acks {
            envelope,
            style: self.ack_style,
        });
        driver.run(&mut Speaker {
            call: self.route.call,
            style: self.style,
            acks,
            inbox: Inbox::default(),
        })
    }
}
