//! Tells the senders of an input apart, so that one satellite's settings are not applied to another's frames.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use crate::ax25::Call;
use crate::format::{Record, Stamp};
use crate::util::text::some_of;

/// Senders beyond these numbers are counted together.
const MAX_SENDERS: usize = 100_000;
const MAX_TRACKS: usize = 1000;
/// How many senders a message names.
const SHOWN: usize = 20;
/// The Doppler shift of a low orbit covers this share of the frequency in a pass, and at most this share in a second.
const DOPPLER_SPAN: f64 = 52e-6;
const DOPPLER_RATE: f64 = 0.7e-6;
/// Two frames of one transmitter may be measured this many hertz apart at the same moment.
const SCATTER: f64 = 5000.0;
/// The frequency that is assumed for I/Q whose centre is not known.
const USUAL_FREQUENCY: f64 = 437e6;
/// The sender that is meant has at least this share of the frames, and this many times as many as any other.
const CLEAR_SHARE: f64 = 2.0 / 3.0;
const CLEAR_LEAD: u64 = 4;

/// What a frame shows of its sender.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    satellite: Option<u32>,
    call: Option<Call>,
    /// In hertz. It is only the offset if the centre of the I/Q is not known.
    frequency: Option<f64>,
    time: Option<Stamp>,
    /// Whether the satellite's settings name this frame's call sign.
    pub is_named: bool,
    /// Whether a layout will check the frame. Some satellites send frames both with and without their call sign, and
    /// only then is it safe to take both kinds.
    pub is_checked: bool,
    /// Whether that layout is known to read all of this frame.
    pub fits: bool,
}

impl Origin {
    /// The origin of a frame from this station.
    pub fn new(call: Option<Call>, record: Option<&Record>) -> Self {
        let reception = record.and_then(|record| record.reception.as_deref());
        let hertz = reception.and_then(|reception| reception.frequency.or(reception.offset));
        Self {
            satellite: record
                .and_then(Record::own_satellite)
                .map(|satellite| satellite.norad),
            call: call.map(Call::to_uppercase),
            frequency: hertz.map(|hertz| hertz as f64),
            time: record.and_then(|record| record.time),
            is_named: false,
            is_checked: false,
            fits: false,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sender {
    Satellite(u32),
    /// With no SSID.
    Call(Call),
    /// By its place among the tracks.
    Track(usize),
    Unknown,
    Overflow,
}

/// The frequencies on which frames with no call sign have followed each other.
#[derive(Clone)]
struct Track {
    lowest: f64,
    highest: f64,
    last: f64,
    last_time: Option<Stamp>,
}

impl Track {
    fn is_offset(&self) -> bool {
        const MAX_OFFSET: f64 = 20e6;
        self.last.abs() < MAX_OFFSET
    }

    /// Whether a satellite's Doppler shift could have taken it to this frequency.
    fn may_reach(&self, hertz: f64, time: Option<Stamp>) -> bool {
        let carrier = if self.is_offset() {
            USUAL_FREQUENCY
        } else {
            self.last
        };
        let span = self.highest.max(hertz) - self.lowest.min(hertz);
        let is_slow_enough = self.last_time.zip(time).is_none_or(|(last, now)| {
            let seconds = last.elapsed().abs_diff(now.elapsed()).as_secs_f64();
            (hertz - self.last).abs() <= SCATTER + DOPPLER_RATE * carrier * seconds
        });
        span <= SCATTER.max(DOPPLER_SPAN * carrier) && is_slow_enough
    }
}

#[derive(Clone)]
struct Count {
    frames: u64,
    /// How many senders came before it.
    order: usize,
    name: String,
}

/// How many frames each sender has.
#[derive(Clone, Default)]
pub struct Census {
    counts: HashMap<Sender, Count>,
    tracks: Vec<Track>,
    named: HashSet<Sender>,
    fitting: HashSet<Sender>,
    is_checked: bool,
}

impl Census {
    /// Counts a frame.
    pub fn add(&mut self, origin: Origin) {
        self.count(origin);
    }

    fn count(&mut self, origin: Origin) -> Sender {
        let mut sender = match (origin.satellite, origin.call, origin.frequency) {
            (Some(norad), ..) => Sender::Satellite(norad),
            (None, Some(call), _) => Sender::Call(call.with_ssid(0)),
            (None, None, Some(hertz)) => self.follow(hertz, origin.time),
            (None, None, None) => Sender::Unknown,
        };
        if self.counts.len() >= MAX_SENDERS && !self.counts.contains_key(&sender) {
            sender = Sender::Overflow;
        } else if origin.is_named {
            self.named.insert(sender);
        }
        if origin.fits {
            self.fitting.insert(sender);
        }
        self.is_checked |= origin.is_checked;
        let order = self.counts.len();
        let name = || match sender {
            Sender::Satellite(norad) => format!("satellite {norad}"),
            Sender::Call(base) => origin.call.unwrap_or(base).to_string(),
            Sender::Track(place) => match &self.tracks[place] {
                track if track.is_offset() => format!("the offset {:.0} kHz", track.last / 1e3),
                track => format!("{:.3} MHz", track.last / 1e6),
            },
            Sender::Unknown => "no call sign".to_owned(),
            Sender::Overflow => "others".to_owned(),
        };
        let count = self.counts.entry(sender).or_insert_with(|| Count {
            frames: 0,
            order,
            name: name(),
        });
        count.frames += 1;
        sender
    }

    /// Adds a frame to the nearest track that can reach it, or to a new one.
    fn follow(&mut self, hertz: f64, time: Option<Stamp>) -> Sender {
        let tracks = self.tracks.iter_mut().enumerate();
        let nearest = tracks
            .filter(|(_, track)| track.may_reach(hertz, time))
            .min_by_key(|(_, track)| (track.last - hertz).abs() as u64);
        if let Some((place, track)) = nearest {
            track.lowest = track.lowest.min(hertz);
            track.highest = track.highest.max(hertz);
            track.last = hertz;
            track.last_time = time;
            return Sender::Track(place);
        }
        if self.tracks.len() == MAX_TRACKS {
            return Sender::Overflow;
        }
        self.tracks.push(Track {
            lowest: hertz,
            highest: hertz,
            last: hertz,
            last_time: time,
        });
        Sender::Track(self.tracks.len() - 1)
    }

    /// The senders with the most frames come first, and of equals the earliest.
    fn ranking(&self) -> impl Iterator<Item = (&Sender, &Count)> {
        let rank = |(_, count): &(_, &Count)| (std::cmp::Reverse(count.frames), count.order);
        self.counts.iter().sorted_by_key(rank)
    }

    /// Whether it is plain which sender is meant: the settings name it, or the others are only strays.
    pub fn is_clear(&self) -> bool {
        let has_leader = self.leads(|_| true) && !self.fits_only_strays();
        !self.named.is_empty() || has_leader || self.joins_unknown()
    }

    /// Whether the layout fits some frames, but none from the sender that has the most.
    fn fits_only_strays(&self) -> bool {
        let leader = self.commonest(|_| true);
        !self.fitting.is_empty() && leader.is_some_and(|leader| !self.fitting.contains(&leader))
    }

    /// Whether one of these senders has nearly all their frames.
    fn leads(&self, is_counted: impl Fn(Sender) -> bool) -> bool {
        let counted = self.ranking().filter(|&(&sender, _)| is_counted(sender));
        let frames = counted.map(|(_, count)| count.frames).collect_vec();
        let total: u64 = frames.iter().sum();
        match frames[..] {
            [first, second, ..] => {
                first >= CLEAR_LEAD * second && first as f64 >= CLEAR_SHARE * total as f64
            }
            _ => true,
        }
    }

    /// Whether the frames with no call sign are too many to be strays, and there is one sender to whom they can belong.
    fn joins_unknown(&self) -> bool {
        let is_known = |sender| sender != Sender::Unknown;
        let has_leader = self.leads(|_| true);
        let is_minor = has_leader && self.commonest(|_| true) != Some(Sender::Unknown);
        let has_sender = !self.named.is_empty() || (!has_leader && self.leads(is_known));
        self.is_checked && self.counts.contains_key(&Sender::Unknown) && !is_minor && has_sender
    }

    fn commonest(&self, is_counted: impl Fn(Sender) -> bool) -> Option<Sender> {
        self.ranking()
            .map(|(&sender, _)| sender)
            .find(|&sender| is_counted(sender))
    }

    /// The senders, each with its number of frames.
    pub fn list(&self) -> String {
        list(self.ranking().map(|(_, count)| count))
    }

    /// Keeps to the senders that the settings name, or else to the one with the most frames.
    /// The same frames must then be given to the result again, from the first one on.
    pub fn choose(&self) -> OneSender {
        let takes_unknown = self.joins_unknown();
        OneSender {
            commonest: self.commonest(|sender| !takes_unknown || sender != Sender::Unknown),
            takes_unknown,
            census: Self {
                named: self.named.clone(),
                ..Self::default()
            },
            strays: HashMap::new(),
        }
    }
}

fn list<'a>(counts: impl Iterator<Item = &'a Count>) -> String {
    let named = counts.map(|count| format!("{} ({})", count.name, count.frames));
    some_of(named, SHOWN)
}

/// Lets only the frames of one satellite through.
#[derive(Clone)]
pub struct OneSender {
    commonest: Option<Sender>,
    takes_unknown: bool,
    census: Census,
    strays: HashMap<Sender, Count>,
}

impl OneSender {
    /// Whether a frame is the satellite's. If no sender has been chosen yet, this frame's is.
    pub fn admits(&mut self, origin: Origin) -> bool {
        let sender = self.census.count(origin);
        let is_meant = if sender == Sender::Unknown && self.takes_unknown {
            true
        } else if self.census.named.is_empty() {
            *self.commonest.get_or_insert(sender) == sender
        } else {
            self.census.named.contains(&sender)
        };
        if !is_meant {
            let first = || Count {
                frames: 0,
                ..self.census.counts[&sender].clone()
            };
            self.strays.entry(sender).or_insert_with(first).frames += 1;
        }
        is_meant
    }

    /// Whether any frame has been refused.
    pub fn has_strays(&self) -> bool {
        !self.strays.is_empty()
    }

    /// How many frames it has refused, and whose they were.
    pub fn strays(&self) -> (u64, String) {
        let strays = self.strays.values().sorted_by_key(|count| count.order);
        (
            self.strays.values().map(|count| count.frames).sum(),
            list(strays),
        )
    }

    /// The names of the senders whose frames it has let through.
    pub fn admitted(&self) -> String {
        let is_admitted = |(sender, count): &(&Sender, &Count)| {
            self.strays
                .get(sender)
                .is_none_or(|strays| strays.frames < count.frames)
        };
        let admitted = self.census.ranking().filter(is_admitted);
        some_of(admitted.map(|(_, count)| &count.name), SHOWN)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The senders of frames with no call sign, each given by its second and its kilohertz above 436.5 MHz.
    fn senders(frames: impl Iterator<Item = (f64, f64)>) -> String {
        let mut census = Census::default();
        for (second, kilohertz) in frames {
            census.add(Origin {
                frequency: Some(436.5e6 + 1e3 * kilohertz),
                time: Stamp::from_seconds(second),
                ..Origin::default()
            });
        }
        census.list()
    }

    #[test]
    fn a_doppler_curve_is_one_sender_and_a_signal_beside_it_is_another() {
        let pass = (0..60).map(|step| {
            let second = 10.0 * f64::from(step);
            (second, -10.0 * ((second - 300.0) / 60.0).tanh())
        });
        assert_eq!(senders(pass.clone()), "436.510 MHz (60)");
        let pairs =
            pass.flat_map(|(second, shift)| [(second, shift), (second + 1.0, shift + 12.0)]);
        assert_eq!(senders(pairs), "436.510 MHz (60), 436.522 MHz (60)");
    }
}
