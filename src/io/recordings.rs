//! Demodulates files side by side on all cores, and hands over their frames in order.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use anyhow::{Context, Result, bail};

use super::Source;
use super::audio::{AudioReader, Meter, RawLayout};
use super::report::{self, Problems};
use crate::modem::{Mode, Receiver, Report, Signal};

/// Batches of frames that a file may get ahead of the output, and files that may be open ahead of it.
const BATCHES_AHEAD: usize = 1024;
const FILES_AHEAD: usize = 64;

pub struct Listening {
    pub modes: Vec<Mode>,
    /// For I/Q: how far the signal is above its centre, in hertz.
    pub iq_offset: Option<f32>,
    pub raw: RawLayout,
    /// All of them if `None`.
    pub channel: Option<usize>,
    pub repair: bool,
}

enum News {
    Reports(Vec<Report>),
    Note(String),
    Failed(anyhow::Error),
}

impl Listening {
    /// Calls `take` with each batch of reports, as soon as it is found.
    pub fn run(
        self,
        paths: &[PathBuf],
        problems: &Problems,
        mut take: impl FnMut(&[Report]) -> Result<()>,
    ) -> Result<()> {
        let paths = Source::list(paths)?;
        let mut hand_over = |news| {
            match news {
                News::Reports(frames) => return take(&frames),
                News::Note(note) => report::note(note),
                News::Failed(error) => problems.failure(&error),
            }
            Ok(())
        };
        if let [path] = &paths[..] {
            let mut outcome = Ok(());
            self.listen(path, &mut |news| {
                hand_over(news)
                    .map_err(|error| outcome = Err(error))
                    .is_ok()
            });
            return outcome;
        }
        let workers = thread::available_parallelism()
            .map_or(1, usize::from)
            .min(paths.len());
        let (announce, announced) = mpsc::sync_channel(FILES_AHEAD);
        let shared = Arc::new((self, Mutex::new(paths.into_iter())));
        // The workers are not joined: one may be waiting on a pipe when the output closes.
        for (shared, announce) in std::iter::repeat_n((shared, announce), workers) {
            thread::spawn(move || shared.0.work(&shared.1, &announce));
        }
        announced.into_iter().flatten().try_for_each(hand_over)
    }

    /// Takes files from the queue. Each one's channel is announced under the lock, which keeps them in order.
    fn work(
        &self,
        queue: &Mutex<std::vec::IntoIter<PathBuf>>,
        announce: &SyncSender<mpsc::Receiver<News>>,
    ) {
        loop {
            let (sender, news) = mpsc::sync_channel(BATCHES_AHEAD);
            let next = queue
                .lock()
                .ok()
                .and_then(|mut queue| queue.next().filter(|_| announce.send(news).is_ok()));
            let Some(path) = next else { return };
            self.listen(&path, &mut |news| sender.send(news).is_ok());
        }
    }

    /// `tell` returns whether anyone still listens.
    fn listen(&self, path: &Path, tell: &mut dyn FnMut(News) -> bool) {
        if let Err(error) = self.decode(path, tell) {
            tell(News::Failed(error));
        }
    }

    fn decode(&self, path: &Path, tell: &mut dyn FnMut(News) -> bool) -> Result<()> {
        let source = Source::open(path)?;
        let name = source.name.clone();
        let mut audio = AudioReader::open(source, self.raw).with_context(|| name.clone())?;
        let mut receiver = self.receiver(&audio).with_context(|| name.clone())?;
        let (mut meter, mut heard_any) = (Meter::default(), false);
        let mut send = |frames: Vec<Report>| {
            heard_any |= frames
                .iter()
                .any(|report| matches!(report, Report::Frame(_)));
            (frames.is_empty() || tell(News::Reports(frames))).then_some(heard_any)
        };
        let mut samples = Vec::new();
        let ending = loop {
            match audio.read(&mut samples) {
                Ok(true) => {}
                ending => break ending,
            }
            match send(receiver.report(&samples)) {
                Some(true) => {}
                Some(false) => meter.add(&samples),
                None => return Ok(()),
            }
        };
        if send(receiver.report_end()) == Some(false) && ending.is_ok() {
            tell(News::Note(format!(
                "{name}: {}",
                meter.hint(audio.rate, audio.channels, &self.modes)
            )));
        }
        ending.map(drop).with_context(|| name.clone())
    }

    fn receiver(&self, audio: &AudioReader) -> Result<Receiver> {
        let wanted: Vec<usize> = match self.channel {
            Some(channel) if channel >= audio.channels => {
                bail!(
                    "there is no channel {channel}: the audio has {}, numbered from 0",
                    audio.channels
                )
            }
            Some(channel) => vec![channel],
            None => (0..audio.channels).collect(),
        };
        let signal = match self.iq_offset {
            Some(offset) if audio.channels == 2 => Signal::Iq { offset },
            Some(_) => bail!("I/Q has two channels, and this has {}", audio.channels),
            None => Signal::Audio {
                channels: audio.channels,
                wanted,
            },
        };
        let receiver = Receiver::of(&self.modes, audio.rate, &signal)?;
        Ok(if self.repair {
            receiver
        } else {
            receiver.without_repair()
        })
    }
}
