//! One file through the receiver.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};
use itertools::Itertools;
use jiff::tz::TimeZone;

use super::hint::{Clues, format_advice};
use super::overlap::Overlap;
use super::pace::PaceMeter;
use super::pairing::{NoMetadata, Recording};
use super::setup::signal_of;
use super::timeline::{LiveClock, Mark, Timeline};
use super::{Job, Listener, Message, Origin, ReceiveOptions, Setup, Start, Tell};
use crate::format::Stamp;
use crate::io::audio::names;
use crate::io::audio::sigmf::Metadata;
use crate::io::audio::{AudioReader, AudioSpec, RawFormat, SampleFormat};
use crate::io::{Source, early_end, udp};
use crate::modem::RATES;
use crate::util::parallel::cores;

/// A pipe that stays empty for so long has paused.
const PAUSE: Duration = Duration::from_millis(3);

/// A stretch of samples of one shape. Joined recordings may have several.
struct Stretch<L> {
    spec: AudioSpec,
    listener: L,
    samples: u64,
    /// The time of its first sample.
    start: Option<Stamp>,
    clues: Clues,
}

impl<L> Stretch<L> {
    fn length(&self) -> Duration {
        self.spec.length_of(self.samples)
    }
}

/// The frequency at the centre of the I/Q from one place on, in hertz.
struct Tuning {
    place: Duration,
    centre: f64,
}

/// The state of one file.
struct Decoding<'a, L: Listener> {
    job: &'a Job<L>,
    name: Arc<str>,
    is_one_of_several: bool,
    is_iq: bool,
    timeline: Timeline,
    tunings: Vec<Tuning>,
    /// For a pipe or a device.
    pace: Option<PaceMeter>,
    poll_handle: Option<Source>,
    /// It gets samples only from UDP.
    overlap: Overlap,
    warnings: Vec<&'static str>,
    /// How long the stretches before the current one were.
    played: Duration,
    /// Those of the last stretch that has ended.
    clues: Option<Clues>,
    has_heard: bool,
    has_decoded: bool,
    tell: Tell<'a, L::Finding>,
}

/// Reads one file to its end, and tells what the job's listener finds in it.
pub fn decode<L: Listener>(
    job: &Job<L>,
    recording: Recording,
    is_one_of_several: bool,
    tell: Tell<L::Finding>,
) -> Result<()> {
    let options = &job.options;
    let Recording {
        mut source,
        metadata,
    } = recording;
    let name = source.name.clone();
    let metadata = match metadata.transpose() {
        // With their layout given, the samples need no metadata. But metadata that is there must be usable.
        Err(error) if error.is::<NoMetadata>() && options.rate.is_some() => None,
        metadata => metadata?,
    };
    let described = match &metadata {
        Some(metadata) => {
            source = metadata.without_headers(source);
            metadata.described
        }
        None => names::describe(&name),
    };
    let is_audio = options.channels.or(options.channel).is_some();
    let is_iq = options.is_iq || described.is_iq && !is_audio;
    let raw = RawFormat {
        rate: options.rate.or(described.rate),
        format: options
            .format
            .or(described.format)
            .unwrap_or(SampleFormat::S16le),
        channels: if is_iq {
            2
        } else {
            options.channels.unwrap_or(1)
        },
    };
    if described.is_iq && raw.rate.is_none() {
        bail!("{name}: this is I/Q, and its sample rate is not known: give --rate");
    }
    let is_udp = options.udp.is_some();
    let is_stream = is_udp || source.is_stream();
    let poll_handle = source.poll_handle();
    let file_name = source.file_name().to_owned();
    let opened = match raw.rate.filter(|_| is_udp) {
        Some(rate) => Ok(AudioReader::of_raw(source, rate, raw)),
        None => AudioReader::open(source, raw),
    };
    let audio = match opened {
        // A file that we have cut off ourselves is not damaged.
        Err(_) if early_end::has_happened() => return Ok(()),
        opened => opened.with_context(|| name.clone())?,
    };
    let header = audio.sdr_header;
    let is_iq = is_iq || header.is_iq && !is_audio;
    if options.offsets.is_some() && !is_iq {
        bail!("{name}: --offset is for I/Q. If this file is I/Q, add --iq");
    }
    if options.centre.is_some() && !is_iq {
        bail!("{name}: --frequency is for I/Q. If this file is I/Q, add --iq");
    }
    let named_centre = header.centre.or_else(|| names::frequency(&name));
    let tunings = tunings(options, metadata.as_ref().zip(raw.rate), named_centre);
    let timeline = match options.start {
        None => Timeline::starting_at(None),
        Some(Start::Now(_, began)) if is_stream => Timeline::Live(LiveClock::new(began)),
        Some(Start::At(time) | Start::Now(time, _)) => Timeline::starting_at(Some(time)),
        Some(Start::Named) => metadata
            .and_then(|metadata| capture_times(&metadata, raw.rate?))
            .unwrap_or_else(|| {
                Timeline::starting_at(
                    header
                        .start
                        .or_else(|| named_start(options, &name, &file_name, tell)),
                )
            }),
    };
    let mut decoding = Decoding {
        job,
        name: name.clone(),
        is_one_of_several,
        is_iq,
        timeline,
        tunings,
        pace: is_stream.then(|| PaceMeter::new(options.is_live())),
        poll_handle,
        overlap: Overlap::default(),
        warnings: Vec::new(),
        played: Duration::ZERO,
        clues: None,
        has_heard: false,
        has_decoded: false,
        tell,
    };
    match decoding.run(audio) {
        Err(_) if early_end::has_happened() => Ok(()),
        outcome => outcome.context(name),
    }
}

/// `--frequency` overrides the metadata, which overrides what the file's header or name says.
fn tunings(
    options: &ReceiveOptions,
    metadata: Option<(&Metadata, u32)>,
    named: Option<f64>,
) -> Vec<Tuning> {
    let mut captured = Vec::new();
    if let Some((metadata, rate)) = metadata.filter(|_| options.centre.is_none()) {
        captured.extend(metadata.captures.iter().filter_map(|capture| {
            Some(Tuning {
                place: capture.place(rate)?,
                centre: capture.frequency.filter(|&hertz| hertz > 0.0)?,
            })
        }));
    }
    if captured.is_empty() {
        let place = Duration::ZERO;
        let centre = options.centre.or(named);
        captured.extend(centre.map(|centre| Tuning { place, centre }));
    }
    captured
}

/// `None` if no capture has a time. One that has none goes on from the capture before it.
fn capture_times(metadata: &Metadata, rate: u32) -> Option<Timeline> {
    let marks: Vec<Mark> = metadata
        .captures
        .iter()
        .filter_map(|capture| {
            Some(Mark {
                place: capture.place(rate)?,
                time: capture.time?,
            })
        })
        .collect();
    (!marks.is_empty()).then_some(Timeline::Marked(marks))
}

fn named_start<T>(
    options: &ReceiveOptions,
    name: &str,
    file_name: &str,
    tell: Tell<T>,
) -> Option<Stamp> {
    let zone = options.zone.clone().unwrap_or(TimeZone::UTC);
    let Some(named) = names::start_time(file_name, &zone) else {
        tell(Message::Failed(anyhow!(
            "{name}: its name gives no date and time, so its frames have none"
        )));
        return None;
    };
    if named.is_local && options.zone.is_none() {
        let note = "a time in a name that gives no zone is taken as UTC; SDR++ writes local time, \
             which needs --timezone"
            .to_owned();
        tell(Message::NoteOnce(note));
    }
    Some(named.time)
}

impl<L: Listener> Decoding<'_, L> {
    fn run(&mut self, mut audio: AudioReader) -> Result<()> {
        let mut samples = Vec::new();
        let mut current: Option<Stretch<L>> = None;
        let ending = loop {
            if early_end::has_happened() {
                break Ok(None);
            }
            let spec = match audio.read(&mut samples) {
                Ok(Some(spec)) => spec,
                // The last frame is still in the receiver's filters, and no samples come to push it out.
                Err(error) if udp::is_pause(&error) => {
                    if let Some(ended) = current.take() {
                        self.end(ended);
                    }
                    continue;
                }
                ending => break ending,
            };
            if let Some(ended) = current.take_if(|stretch| stretch.spec != spec) {
                self.end(ended);
            }
            let stretch = match &mut current {
                Some(stretch) => stretch,
                None => current.insert(self.begin(spec)?),
            };
            if !self.listen(stretch, &samples) {
                return Ok(());
            }
            if !self.has_heard {
                stretch.clues.add(&samples);
            }
        };
        if let Some(ended) = current {
            self.end(ended);
        }
        if audio.damaged > 0 {
            (self.tell)(Message::Lost(format!(
                "{}: {} damaged packets of audio were skipped",
                self.name, audio.damaged
            )));
        }
        if let Some(hint) = self.hint(&audio, ending.is_ok()) {
            (self.tell)(Message::Note(format!("{}: {hint}", self.name)));
        }
        ending.map(drop)
    }

    /// Why the file may have given no frame. `is_whole` says that it was read without an error.
    fn hint(&self, audio: &AudioReader, is_whole: bool) -> Option<String> {
        if self.has_heard && !self.has_decoded {
            // Samples in a wrong format can seem to hold signals.
            return match audio.likelier_format() {
                Some(format) => format_advice(format, self.is_iq),
                None => self.clues.as_ref()?.iq_advice(),
            };
        }
        if self.has_heard || !is_whole {
            return None;
        }
        let hint = match &self.clues {
            Some(clues) => clues.hint(L::SOUGHT, &self.job.options, audio),
            None => "the audio has no samples".to_owned(),
        };
        Some(hint + L::HINT_ENDING)
    }

    /// Takes more samples. Returns whether anyone still listens.
    fn listen(&mut self, stretch: &mut Stretch<L>, samples: &[f32]) -> bool {
        let before = stretch.length();
        stretch.samples += samples.len() as u64;
        self.timeline.advance(self.played + stretch.length());
        if self.job.options.udp.is_some() {
            self.overlap.add(samples, stretch.spec);
        }
        let began = Instant::now();
        let mut findings = stretch.listener.push(samples);
        if let Some(meter) = &mut self.pace
            && let Some(pace) = meter.add(stretch.length() - before, began.elapsed())
            && let Some(warning) = stretch.listener.keep_pace(pace)
            && !self.warnings.contains(&warning)
        {
            self.warnings.push(warning);
            (self.tell)(Message::Warning(warning.to_owned()));
        }
        let has_paused = || {
            self.poll_handle
                .as_ref()
                .is_some_and(|pipe| !pipe.will_have(1, PAUSE))
        };
        findings.extend(stretch.listener.catch_up(has_paused));
        self.send(findings, stretch.start)
    }

    fn begin(&mut self, spec: AudioSpec) -> Result<Stretch<L>> {
        let rate = spec.rate;
        let options = &self.job.options;
        if let Some(given) = options.rate.filter(|&given| given != rate) {
            (self.tell)(Message::NoteOnce(format!(
                "a header says {rate} Hz, which overrides --rate {given}"
            )));
        }
        let signal = signal_of(options, spec, self.is_iq)?;
        // Several files already have a core each.
        let threads = if self.is_one_of_several { 1 } else { cores() };
        let mut listener = (self.job.listener)(&Setup {
            modes: &options.modes,
            placed: &options.placed,
            centre: self
                .tunings
                .iter()
                .map(|tuning| tuning.centre)
                .all_equal_value()
                .ok(),
            rate,
            signal,
            offsets: options.offsets.as_ref(),
            threads,
            repair: options.repair,
        })?;
        if options.are_modes_named {
            for error in options
                .modes
                .iter()
                .filter_map(|mode| mode.check(rate.min(*RATES.end())).err())
            {
                (self.tell)(Message::NoteOnce(format!("{error}, so it is skipped")));
            }
        }
        let repeated = self.overlap.repeat(self.played);
        self.played = self
            .played
            .saturating_sub(spec.length_of(repeated.len() as u64));
        let start = self.timeline.time_at(self.played);
        // All of these have been told before the pause.
        listener.push(&repeated);
        Ok(Stretch {
            spec,
            listener,
            samples: repeated.len() as u64,
            start,
            clues: Clues::new(spec, self.is_iq, options),
        })
    }

    /// Gives the stretch's last frames.
    fn end(&mut self, stretch: Stretch<L>) {
        let length = stretch.length();
        let (findings, loss) = stretch.listener.finish();
        self.send(findings, stretch.start);
        if let Some(loss) = loss {
            // That says more than a hint could.
            self.has_heard = true;
            (self.tell)(Message::Lost(format!("{}: {loss}", self.name)));
        }
        self.played += length;
        self.clues = Some(stretch.clues);
    }

    /// Returns whether anyone still listens. `start` is the time of the stretch's first sample.
    fn send(&mut self, findings: Vec<L::Finding>, start: Option<Stamp>) -> bool {
        self.has_heard |= findings.iter().any(L::is_success);
        self.has_decoded |= findings.iter().any(L::has_frame);
        let mut placed = Vec::new();
        for finding in findings {
            if L::end_of(&finding).is_some_and(|end| !self.overlap.is_new(self.played + end)) {
                continue;
            }
            let time = match L::time_of(&finding) {
                Some(time) => self.timeline.time_at(self.played + time),
                None => start,
            };
            let file = self.is_one_of_several.then(|| self.name.clone());
            let place = self.played + L::time_of(&finding).unwrap_or_default();
            let tunings =
                &self.tunings[..self.tunings.partition_point(|tuning| tuning.place <= place)];
            let centre = tunings.last().map(|tuning| tuning.centre);
            placed.push((finding, Origin { time, file, centre }));
        }
        placed.is_empty() || (self.tell)(Message::Findings(placed))
    }
}
