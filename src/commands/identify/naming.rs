//! Passes the frames on in order, each as soon as its satellite has been decided.

use std::collections::{HashSet, VecDeque};
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::format::{Item, Record, Stamp};
use crate::io::early_end::{self, Reads};
use crate::io::feed::Feed;
use crate::io::report::{self, Place, Problems};
use crate::io::{FrameReader, FrameWriter};
use crate::sky::{Catalogue, HeardMode, Identifier, MAX_AGE_DAYS, Observation, Verdict};
use crate::util::text::{counted, remarks};

/// The frames that wait are looked at this often.
const INTERVAL: Duration = Duration::from_millis(250);
/// A frame whose time is within this many seconds of the clock is live, and leaves as soon as it has a name.
const LIVE: f64 = 60.0;

struct Waiting {
    place: Place,
    item: Item,
    arrived: Instant,
}

#[derive(Default)]
struct Counts {
    frames: u64,
    named: u64,
    satellites: HashSet<u32>,
    without_frequency: u64,
    without_time: u64,
    in_doubt: u64,
    without_candidate: u64,
}

/// A run of `identify`. Events go through the identifier too, as frames that show nothing, so that the order is kept.
pub struct Naming<'a> {
    catalogue: &'a Catalogue,
    identifier: Identifier<'a>,
    writer: FrameWriter,
    hold: Duration,
    waiting: VecDeque<Waiting>,
    counts: Counts,
}

/// What a frame shows of its sender. One that we did not hear on the air shows nothing.
pub fn observation(record: &Record) -> Observation {
    let time = record.time.and_then(Stamp::utc_seconds);
    if record.is_own() || record.is_from_internet() {
        return Observation {
            time,
            ..Observation::default()
        };
    }
    let reception = record.reception.as_deref().cloned().unwrap_or_default();
    let word = |word: String| Some(word).filter(|word| !word.is_empty());
    Observation {
        time,
        frequency: reception.frequency.map(|hertz| hertz as f64),
        mode: HeardMode {
            modem: word(reception.modem),
            baud: reception.baud,
            framing: word(reception.framing),
        },
        call: record.transmitter(),
    }
}

impl<'a> Naming<'a> {
    pub fn new(
        catalogue: &'a Catalogue,
        identifier: Identifier<'a>,
        writer: FrameWriter,
        hold: Duration,
    ) -> Self {
        Self {
            catalogue,
            identifier,
            writer,
            hold,
            waiting: VecDeque::new(),
            counts: Counts::default(),
        }
    }

    /// Reads all the input. Ctrl-C ends only that, so that the frames which wait still come out.
    pub fn run(mut self, reader: FrameReader) -> Result<()> {
        early_end::on_interruption(Reads::Frames)?;
        let problems = reader.problems().clone();
        let mut feed = Feed::spawn(reader, || {});
        let mut has_warned = false;
        // The latest frame with a time decides this.
        let mut is_live = true;
        while !feed.has_ended() {
            let batch = feed.next_batch(INTERVAL);
            let now = jiff::Timestamp::now().as_duration().as_secs_f64();
            let has_news = !batch.is_empty();
            for (place, item) in batch {
                let observation = self.observe(&item);
                if let Some(time) = observation.time {
                    is_live = (time - now).abs() < LIVE;
                }
                let verdicts = self.identifier.push(observation);
                if self.identifier.has_met_old_orbit && !std::mem::replace(&mut has_warned, true) {
                    report::warning(format_args!(
                        "the orbits of some satellites are too old for the frames, so they are not used. They must be \
                         within {MAX_AGE_DAYS} days of them"
                    ));
                }
                self.release(verdicts, &problems);
                let arrived = Instant::now();
                self.waiting.push_back(Waiting {
                    place,
                    item,
                    arrived,
                });
            }
            let is_due = |waiting: &&Waiting| {
                feed.has_ended() || waiting.arrived.elapsed() + INTERVAL >= self.hold
            };
            let due = self.waiting.iter().take_while(is_due).count();
            let verdicts = self.identifier.decide(due, is_live && has_news);
            self.release(verdicts, &problems);
            self.writer.flush()?;
        }
        self.summarise();
        problems.finish()
    }

    fn observe(&mut self, item: &Item) -> Observation {
        let Some(record) = item.record() else {
            return Observation::default();
        };
        let observation = observation(record);
        if let Some(satellite) = &record.satellite {
            self.identifier.learn_call(&observation, satellite.norad);
        }
        observation
    }

    fn release(&mut self, verdicts: Vec<Verdict>, problems: &Problems) {
        for verdict in verdicts {
            let Some(Waiting {
                place, mut item, ..
            }) = self.waiting.pop_front()
            else {
                return;
            };
            if let Item::Frame(record) = &mut item {
                self.name(record, verdict);
            }
            if let Err(cause) = self.writer.write_item(&item) {
                problems.bad_record(&place, cause);
            }
        }
    }

    /// A frame that came with a name keeps it.
    fn name(&mut self, record: &mut Record, verdict: Verdict) {
        let given = record.satellite.take();
        let listed = |norad: u32| {
            self.catalogue
                .get(norad)
                .map(|listing| listing.satellite.clone())
        };
        record.candidates = None;
        match (given, verdict) {
            (Some(given), _) if given.name.is_some() => record.satellite = Some(given),
            (Some(given), _) => record.satellite = listed(given.norad).or(Some(given)),
            (None, Verdict::Named(norad)) => record.satellite = listed(norad),
            (None, Verdict::Unnamed(candidates)) => record.candidates = Some(candidates),
        }
        let counts = &mut self.counts;
        counts.frames += 1;
        if let Some(satellite) = &record.satellite {
            counts.named += 1;
            counts
                .satellites
                .extend(self.catalogue.get(satellite.norad).map(|_| satellite.norad));
        } else if record
            .reception
            .as_ref()
            .is_none_or(|reception| reception.frequency.is_none())
        {
            counts.without_frequency += 1;
        } else if self.identifier.has_orbits() && record.time.and_then(Stamp::utc_seconds).is_none()
        {
            counts.without_time += 1;
        } else if record
            .candidates
            .as_ref()
            .is_some_and(|all| !all.is_empty())
        {
            counts.in_doubt += 1;
        } else {
            counts.without_candidate += 1;
        }
    }

    fn summarise(&self) {
        let counts = &self.counts;
        report::note(format_args!(
            "{} of {} named, from {}{}",
            counts.named,
            counted(counts.frames, "frame"),
            counted(counts.satellites.len() as u64, "satellite"),
            remarks([
                (
                    counts.without_frequency,
                    "had no frequency, which `demod --iq --frequency HZ --to json` gives"
                ),
                (
                    counts.without_time,
                    "had no time of day, which `demod --start` gives"
                ),
                (
                    counts.in_doubt,
                    "were in doubt, and JSON lists their candidates"
                ),
                (counts.without_candidate, "fitted no listed satellite"),
            ])
        ));
        if counts.named == 0
            && counts.in_doubt + counts.without_candidate > 0
            && self.identifier.has_orbits()
        {
            report::note(
                "a name often needs several frames of one pass. If there were many, check your clock, --position and \
                 the SDR's frequency error. For a satellite that is not listed yet, --rank finds its orbit",
            );
        }
    }
}
