//! Shows a whole band: its waterfall, where there were signals, and the figures of each.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use super::{Burst, Figure, Inspector, PlotData, Waterfall};
use crate::modem::band::{Excerpt, View};
use crate::modem::dsp::{Spectrum, interleave};
use crate::modem::{Activity, BandReceiver, Heard, Mode, Receiver, Signal};

/// Simultaneous bursts within this many hertz are one burst, seen in two channels.
const SAME_OFFSET: f32 = 3000.0;
/// The number of recent bursts that are compared.
const REMEMBERED: usize = 128;

/// What a band inspector finds.
pub enum BandFinding {
    Burst(Box<Burst>),
    Activity(Activity),
}

/// The inspector of one channel of the band.
struct ChannelInspector {
    inspector: Inspector,
    /// In seconds since the band began, and in hertz above its centre.
    start: f64,
    centre: f32,
}

/// When and where a burst was.
struct Reported {
    time: Range<f64>,
    offset: f32,
}

/// Turns the receiver's spectra and channel samples into findings.
#[derive(Default)]
struct Observer {
    rate: u32,
    /// The modes in which to measure bursts. With none, only the activity is told.
    modes: Vec<Mode>,
    measures_lora: bool,
    opened: BTreeMap<u64, ChannelInspector>,
    reported: VecDeque<Reported>,
    waterfall: Option<Waterfall>,
    /// How long the input is, once it has ended.
    length: Option<f64>,
    found: Vec<BandFinding>,
}

/// Gives each signal of a band to an inspector of its own.
pub struct BandInspector {
    receiver: BandReceiver,
    observer: Observer,
    samples: u64,
}

impl BandInspector {
    /// It measures bursts in these modes, if there are any. With `keeps_plot_data`, it keeps what a plot needs.
    pub fn new(
        mut receiver: BandReceiver,
        rate: u32,
        modes: &[Mode],
        keeps_plot_data: bool,
    ) -> Self {
        receiver.keep_failures();
        let observer = Observer {
            rate,
            modes: modes
                .iter()
                .copied()
                .filter(|mode| mode.as_lora().is_none())
                .collect(),
            measures_lora: modes.iter().any(|mode| mode.as_lora().is_some()),
            waterfall: keeps_plot_data.then(Waterfall::default),
            ..Observer::default()
        };
        Self {
            receiver,
            observer,
            samples: 0,
        }
    }

    /// Takes more I and Q, and returns what is now known to be over.
    pub fn push(&mut self, samples: &[f32]) -> Vec<BandFinding> {
        self.samples += samples.len() as u64;
        let frames = self
            .receiver
            .run(samples, &mut |view| self.observer.observe(view));
        self.observer.report_lora(frames);
        std::mem::take(&mut self.observer.found)
    }

    /// Returns the last findings, and the waterfall if plot data was asked for.
    pub fn finish(mut self) -> (Vec<BandFinding>, Option<Waterfall>) {
        self.observer.length = Some(self.samples as f64 / 2.0 / f64::from(self.observer.rate));
        let frames = self
            .receiver
            .run_out(&mut |view| self.observer.observe(view));
        self.observer.report_lora(frames);
        (self.observer.found, self.observer.waterfall)
    }
}

impl Observer {
    fn observe(&mut self, view: View) {
        match view {
            View::Spectrum(powers, seconds) => {
                if let (Some(waterfall), None) = (&mut self.waterfall, self.length) {
                    let edge = self.rate as f32 / 2.0;
                    let (band, powers) = (-edge..edge, powers.to_vec());
                    waterfall.add(&Spectrum { band, powers }, seconds);
                }
            }
            View::Samples(_, excerpt)
                if self.length.is_some_and(|length| excerpt.start >= length) => {}
            View::Samples(number, excerpt) => self.measure(number, excerpt),
            View::Ended(number, activity) => {
                if let Some(opened) = self.opened.remove(&number) {
                    self.report_new(opened.inspector.finish().0, opened.start, opened.centre);
                }
                if !activity.band.is_empty() {
                    self.found.push(BandFinding::Activity(activity));
                }
            }
        }
    }

    fn report_lora(&mut self, frames: Vec<Heard>) {
        for packet in frames
            .into_iter()
            .filter(|frame| self.measures_lora && frame.mode.as_lora().is_some())
        {
            let (offset, reach) = (packet.offset.unwrap_or(0.0), packet.mode.reach(0.0));
            let burst = Burst::of_lora(packet, self.waterfall.is_some().then(PlotData::default));
            self.found.push(BandFinding::Activity(Activity {
                time: burst.time.clone(),
                band: offset - reach..offset + reach,
                frames: burst.frames.len(),
            }));
            self.found.push(BandFinding::Burst(Box::new(burst)));
        }
    }

    fn measure(&mut self, number: u64, excerpt: &Excerpt) {
        if !self.opened.contains_key(&number) {
            let Some(inspector) = self.inspector(excerpt.rate.round() as u32) else {
                return;
            };
            let Excerpt { start, centre, .. } = *excerpt;
            self.opened.insert(
                number,
                ChannelInspector {
                    inspector,
                    start,
                    centre,
                },
            );
        }
        if let Some(opened) = self.opened.get_mut(&number) {
            let (start, centre) = (opened.start, opened.centre);
            let bursts = opened.inspector.push(&interleave(&excerpt.piece.iq));
            self.report_new(bursts, start, centre);
        }
    }

    /// `None` if a channel of this rate carries none of the modes.
    fn inspector(&self, rate: u32) -> Option<Inspector> {
        if self.modes.is_empty() {
            return None;
        }
        let receiver = Receiver::of(&self.modes, rate, &Signal::Iq { offset: 0.0 }).ok()?;
        Some(Inspector::new(receiver, self.waterfall.is_some()))
    }

    /// Moves bursts from their channel's time and frequency to the band's, and keeps those that are new.
    fn report_new(&mut self, bursts: Vec<Burst>, start: f64, centre: f32) {
        for mut burst in bursts {
            burst.time = start + burst.time.start..start + burst.time.end;
            let of_frame = burst.frames.first().and_then(Heard::offset);
            let offset = centre
                + burst
                    .figures
                    .get(Figure::Offset)
                    .or(of_frame)
                    .unwrap_or(0.0);
            burst.figures.set(Figure::Offset, offset);
            if let Some(plot_data) = &mut burst.plot_data {
                plot_data.band = centre + plot_data.band.start..centre + plot_data.band.end;
            }
            let middle = burst.time.start.midpoint(burst.time.end);
            let is_same = |reported: &Reported| {
                reported.time.contains(&middle) && (reported.offset - offset).abs() < SAME_OFFSET
            };
            if self.reported.iter().any(is_same) {
                continue;
            }
            self.reported.truncate(REMEMBERED - 1);
            let time = burst.time.clone();
            self.reported.push_front(Reported { time, offset });
            self.found.push(BandFinding::Burst(Box::new(burst)));
        }
    }
}
