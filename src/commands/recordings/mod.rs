//! Demodulates files side by side on all cores, and hands over their frames in order.

mod file;
mod frames;
mod hint;
mod listener;
pub mod options;
mod overlap;
mod pace;
mod pairing;
mod setup;
mod timeline;

use std::path::PathBuf;
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Instant;

use anyhow::Result;
use jiff::tz::TimeZone;

use crate::format::{Event, Item, Record, Stamp};
use crate::io::audio::SampleFormat;
use crate::io::report::{self, Problems};
use crate::io::{silence, udp};
use crate::modem::transport::{Reassembler, Transport};
use crate::modem::{Heard, Mode, ModeError, Offsets, Placed, Report};
use crate::util::parallel::cores;
use crate::util::text::counted;
use crate::views::heard::Summary;
use frames::FrameListener;
pub use listener::{Listener, Origin};
use pairing::{Pairing, Recording};
pub use setup::Setup;

/// Batches of frames that a file may get ahead of the output, and files that may be open ahead of it.
const BATCHES_AHEAD: usize = 1024;
const FILES_AHEAD: usize = 64;

/// When each recording began.
#[derive(Clone, Copy)]
pub enum Start {
    At(Stamp),
    /// When the command started. Live audio then follows the clock.
    Now(Stamp, Instant),
    /// As its name says.
    Named,
}

/// What the user has said. A file's header overrides it, and it overrides a file's name.
#[derive(Default)]
pub struct ReceiveOptions {
    pub modes: Vec<Mode>,
    /// Where in a band they are used.
    pub placed: Vec<Placed>,
    /// Whether each was asked for by name, so that one which the rate cannot carry is worth a note.
    pub are_modes_named: bool,
    /// The modes whose frames are to be turned into packets.
    pub transports: Vec<(Mode, Transport)>,
    /// Whether the modes are those of `--modem auto`, though other options may have narrowed them.
    pub is_auto: bool,
    /// The port on which the samples come, in place of files.
    pub udp: Option<udp::Port>,
    pub is_iq: bool,
    /// For I/Q: where the signals are, and the frequency at its centre in hertz.
    pub offsets: Option<Offsets>,
    pub centre: Option<f64>,
    pub rate: Option<u32>,
    pub format: Option<SampleFormat>,
    pub channels: Option<usize>,
    /// All of them if `None`.
    pub channel: Option<usize>,
    pub repair: bool,
    /// Frames get no time if `None`.
    pub start: Option<Start>,
    /// The time zone for file names that have none.
    pub zone: Option<TimeZone>,
}

/// What a file's thread has to say.
enum Message<T> {
    Findings(Vec<(T, Origin)>),
    Note(String),
    /// A note that other files may give too.
    NoteOnce(String),
    /// It is given even if notes are turned off.
    Warning(String),
    Lost(String),
    Failed(anyhow::Error),
}

/// Passes a message on, and returns whether it is still being received.
type Tell<'a, T> = &'a mut dyn FnMut(Message<T>) -> bool;

/// A run over all the inputs.
struct Job<L> {
    options: ReceiveOptions,
    /// Makes the listener of each stretch of samples.
    listener: Box<MakeListener<L>>,
}

type MakeListener<L> = dyn Fn(&Setup) -> Result<L, ModeError> + Send + Sync;

impl Start {
    pub fn now() -> Self {
        Self::Now(Stamp::Utc(jiff::Timestamp::now()), Instant::now())
    }
}

impl ReceiveOptions {
    /// Calls `take` with each frame as soon as it is found, and with the carrier's events if `tells_carrier`.
    pub fn demodulate(
        self,
        paths: &[PathBuf],
        problems: &Problems,
        tells_carrier: bool,
        mut take: impl FnMut(&Item) -> Result<()>,
    ) -> Result<()> {
        let has_several_modes = self.modes.len() > 1;
        let mut summary = self.is_band().then(Summary::by_frequency);
        let mut last_mode = None;
        let reassembler =
            |(mode, transport): &(Mode, Transport)| (*mode, Reassembler::new(transport.clone()));
        let mut reassemblers: Vec<(Mode, Reassembler)> =
            self.transports.iter().map(reassembler).collect();
        self.run(
            paths,
            problems,
            FrameListener::new,
            |report, origin| match report {
                Report::Frame(heard) => {
                    let news = match &mut summary {
                        Some(summary) => summary.add(&record_of(&heard, origin)),
                        None => (has_several_modes
                            && last_mode.replace(heard.mode) != Some(heard.mode))
                        .then(|| heard.mode.to_string()),
                    };
                    if let Some(news) = news {
                        report::note(format_args!("hearing {news}"));
                    }
                    let packets = match reassemblers.iter_mut().find(|(mode, _)| {
                        mode.has_modem_of(&heard.mode) && mode.framing == heard.mode.framing
                    }) {
                        Some((_, reassembler)) => reassembler.push(&heard),
                        None => vec![*heard],
                    };
                    packets
                        .iter()
                        .try_for_each(|packet| take(&Item::Frame(record_of(packet, origin))))
                }
                Report::Carrier(_, is_busy) if tells_carrier => {
                    take(&Item::Event(origin.time, Event::Carrier(is_busy)))
                }
                Report::Carrier(..) => Ok(()),
            },
        )?;
        summary
            .iter()
            .flat_map(Summary::lines)
            .for_each(report::note);
        let broken: u64 = reassemblers
            .iter()
            .map(|(_, reassembler)| reassembler.broken)
            .sum();
        if broken > 0 {
            report::note(format_args!(
                "skipped {} in which a frame may have been lost",
                counted(broken, "packet")
            ));
        }
        Ok(())
    }

    /// Whether the options say that the samples come live.
    pub fn is_live(&self) -> bool {
        self.udp.is_some() || matches!(self.start, Some(Start::Now(..)))
    }

    /// Whether it asks for more than one channel of I/Q.
    pub fn is_band(&self) -> bool {
        self.offsets
            .as_ref()
            .is_some_and(|offsets| offsets.single().is_none())
    }

    /// Gives each recording to a listener of its own, and calls `take` with their findings in order.
    pub fn run<L: Listener + 'static>(
        self,
        paths: &[PathBuf],
        problems: &Problems,
        listener: impl Fn(&Setup) -> Result<L, ModeError> + Send + Sync + 'static,
        mut take: impl FnMut(L::Finding, &Origin) -> Result<()>,
    ) -> Result<()> {
        silence::watch();
        let mut noted = Vec::new();
        let mut hand_over = |message| {
            match message {
                Message::Findings(findings) => {
                    for (finding, origin) in findings {
                        take(finding, &origin)?;
                    }
                }
                Message::Note(note) => report::note(note),
                Message::NoteOnce(note) if noted.contains(&note) => {}
                Message::NoteOnce(note) => {
                    report::note(&note);
                    noted.push(note);
                }
                Message::Warning(warning) => report::warning(warning),
                Message::Lost(what) => problems.loss(what),
                Message::Failed(error) => problems.failure(&error),
            }
            Ok(())
        };
        let job = Job {
            options: self,
            listener: Box::new(listener),
        };
        let mut listen_alone = |recording| {
            let mut outcome = Ok(());
            job.listen(recording, false, &mut |message| {
                outcome = hand_over(message);
                outcome.is_ok()
            });
            outcome
        };
        if let Some(socket) = &job.options.udp {
            return listen_alone(Ok(Recording {
                source: udp::listen(socket)?,
                metadata: None,
            }));
        }
        let mut inputs = Pairing::new(paths)?;
        let first = inputs.next();
        if !inputs.are_several() {
            return first.map_or(Ok(()), listen_alone);
        }

        if let Some(Start::At(time @ Stamp::Utc(_)) | Start::Now(time, _)) = job.options.start {
            report::warning(format_args!(
                "every file is taken to begin at {time}; --start name takes each one's time from its name"
            ));
        }
        let (announce, announced) = mpsc::sync_channel(FILES_AHEAD);
        let job = Arc::new(job);
        let queue = Arc::new(Mutex::new(first.into_iter().chain(inputs)));
        // The workers are not joined: one may be waiting on a pipe when the output closes.
        for announce in std::iter::repeat_n(announce, cores()) {
            let job = job.clone();
            let queue = queue.clone();
            thread::spawn(move || job.work(&queue, &announce));
        }
        announced.into_iter().flatten().try_for_each(hand_over)
    }
}

impl<L: Listener> Job<L> {
    /// Takes files from the queue. Each one's channel is announced under the lock, which keeps them in order.
    fn work(
        &self,
        queue: &Mutex<impl Iterator<Item = Result<Recording>>>,
        announce: &SyncSender<mpsc::Receiver<Message<L::Finding>>>,
    ) {
        loop {
            let (sender, message) = mpsc::sync_channel(BATCHES_AHEAD);
            let next = queue
                .lock()
                .ok()
                .and_then(|mut queue| queue.next().filter(|_| announce.send(message).is_ok()));
            let Some(source) = next else { return };
            self.listen(source, true, &mut |message| sender.send(message).is_ok());
        }
    }

    fn listen(
        &self,
        recording: Result<Recording>,
        is_one_of_several: bool,
        tell: Tell<L::Finding>,
    ) {
        let outcome =
            recording.and_then(|recording| file::decode(self, recording, is_one_of_several, tell));
        if let Err(error) = outcome {
            tell(Message::Failed(error));
        }
    }
}

fn record_of(heard: &Heard, origin: &Origin) -> Record {
    let mut record = Record::heard(heard, origin.time);
    if let Some(reception) = &mut record.reception {
        reception.file = origin.file.as_deref().map(str::to_owned);
        let place = origin.centre.zip(reception.offset);
        reception.frequency = place.map(|(centre, offset)| centre.round() as i64 + offset);
    }
    record
}
