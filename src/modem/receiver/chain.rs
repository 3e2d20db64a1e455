//! One demodulator and all the framings that share its symbols: the stream pass, and the burst
//! passes that it calls for.

use std::f32::consts::TAU;
use std::ops::Range;

use super::attempts::{Attempts, Deframer, Found};
use super::burst::{BurstDetector, BurstState, NoiseBias, Phase};
use super::route::{DemodulatorOptions, FrontEnd, Route};
use super::schedule::{CLEAR_OPENING, Schedule};
use super::{Detection, Heard};
use crate::modem::Mode;
use crate::modem::bits::Bits;
use crate::modem::demod::{BLOCK, Demodulator, Input, Sliced, Slicer, Span, SymbolSink};
use crate::modem::fec::LineDecoder;
use crate::modem::framing::{Cue, Fresh, LONGEST};

/// A frame's signal is measured over at most this many symbols.
const MEASURED: u64 = 256;
/// How many symbols a burst may have lasted when it is noticed.
const LOOK_BACK: usize = 96;
/// How long after its end a frame may wait for a burst pass, in seconds. A route that looks ahead for its carrier has
/// already used up most of that time.
const PATIENCE: f32 = 0.15;
const PATIENCE_AFTER_LOOKING_AHEAD: f32 = 0.04;

/// Above this Eb/N0 a discriminator has no clicks, and the slicer's eye is clear if the signal is of its kind.
pub const STRONG: f32 = 100.0;
/// So many blocks in a row with a clear eye, and so many changes of level in each, are data or idle flags.
const CLEAR_BLOCKS: u32 = 12;
const LEAST_CHANGES: u32 = 3;

/// The slicer's recent output with one line code undone. All of a chain's streams are equally long.
struct Stream {
    decoder: LineDecoder,
    bits: Bits,
}

/// A cue of the stream pass, in stream time.
enum Event {
    Frame(Found),
    Gap(Range<u64>),
}

impl Event {
    fn time(&self) -> u64 {
        match self {
            Self::Frame(found) => found.symbols.end,
            Self::Gap(gap) => gap.end,
        }
    }
}

/// What the chains of one front end have in common.
#[derive(Clone, Copy)]
pub struct ChainSettings {
    /// The channel of the audio.
    pub channel: usize,
    pub repairs: bool,
    /// The time of the chain's first sample, in seconds since the stream began.
    pub start: f64,
    pub options: DemodulatorOptions,
}

impl ChainSettings {
    /// For chains that run from the start of the stream, and repair frames.
    pub fn new(channel: usize) -> Self {
        Self {
            channel,
            repairs: true,
            start: 0.0,
            options: DemodulatorOptions::default(),
        }
    }
}

/// A demodulator, its slicer and burst detector, and the framings that read its symbols.
pub struct Chain {
    pub route: Route,
    /// The rate of the audio that the front end gives.
    rate: u32,
    demodulator: Box<dyn Demodulator>,
    slicer: Slicer,
    detector: BurstDetector,
    schedule: Schedule,
    deframers: Vec<Deframer>,
    streams: Vec<Stream>,
    /// The greatest of the codecs' lags.
    lag: u64,
    /// For how many symbols the demodulator has given only silence.
    silent_for: u64,
    /// Only if every framing has a sync word, which finds a strong block with no help from the detector. Not for
    /// BPSK, whose slicer can miss the sync word of a long, weak signal. That signal would be taken for hiss.
    hiss: Option<NoiseBias>,
    /// The end of its last frame.
    heard_until: u64,
    /// When a burst was last on.
    busy_until: u64,
    /// The last block that may have long runs of one level.
    runs: Range<u64>,
    /// The middles of the recent frames that it saw and could not decode.
    failures: Vec<u64>,
    /// How many blocks in a row have had a clear eye.
    clear_for: u32,
    /// When a run of clear blocks, or a damaged frame, last showed that there was data.
    data_seen_at: Option<u64>,
    pub settings: ChainSettings,
    /// Kept to save allocations: the newest levels and blocks.
    levels: Bits,
    blocks: Vec<Sliced>,
    bursts: Vec<BurstState>,
}

impl Chain {
    /// The modes differ only in their framing. `rate` is that of the front end's audio.
    pub fn new(route: Route, modes: &[Mode], rate: u32, settings: ChainSettings) -> Self {
        let demodulator = route.demodulator(rate, settings.options);
        let mut deframers = Vec::new();
        let mut streams: Vec<Stream> = Vec::new();
        for &mode in modes {
            for codec in mode.codecs() {
                let code = codec.line_code();
                let known = streams
                    .iter()
                    .position(|stream| stream.decoder.code == code);
                let stream = known.unwrap_or(streams.len());
                if known.is_none() {
                    streams.push(Stream {
                        decoder: LineDecoder::new(code),
                        bits: Bits::default(),
                    });
                }
                deframers.push(Deframer {
                    mode,
                    codec,
                    stream,
                });
            }
        }
        let lag = deframers
            .iter()
            .map(|deframer| deframer.codec.lag())
            .max()
            .unwrap_or(0);
        let seconds = if route.looks_ahead() {
            PATIENCE_AFTER_LOOKING_AHEAD
        } else {
            PATIENCE
        };
        let patience = (seconds * route.baud as f32) as u64;
        Self {
            route,
            rate,
            slicer: demodulator.slicer(),
            demodulator,
            detector: BurstDetector::default(),
            schedule: Schedule::new(patience.saturating_sub(2 * BLOCK), lag as u64),
            deframers,
            streams,
            lag: (lag + LOOK_BACK) as u64,
            silent_for: 0,
            hiss: (!route.is_bpsk() && modes.iter().all(|mode| !mode.framing.is_ax25()))
                .then(|| NoiseBias::new(modes[0].baud)),
            heard_until: 0,
            busy_until: 0,
            runs: 0..0,
            failures: Vec::new(),
            clear_for: 0,
            data_seen_at: None,
            settings,
            levels: Bits::default(),
            blocks: Vec::new(),
            bursts: Vec::new(),
        }
    }

    /// Whether a burst is on.
    pub fn is_busy(&self) -> bool {
        self.schedule.is_in_burst()
    }

    /// Whether a frame may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.is_busy() || self.schedule.expects_block()
    }

    /// If it is in a block that may have long runs of one level: when that began, in seconds.
    pub fn runs_since(&self) -> Option<f64> {
        (self.slicer.now() < self.runs.end).then(|| self.seconds(self.runs.start))
    }

    /// The time of a symbol, in seconds since the stream began.
    fn seconds(&self, symbol: u64) -> f64 {
        self.settings.start + symbol as f64 / f64::from(self.route.baud)
    }

    /// Whether the signal has looked like data of its speed in the last so many seconds.
    pub fn has_seen_data(&self, seconds: f64) -> bool {
        self.data_seen_at.is_some_and(|at| {
            (self.slicer.now() - at) as f64 <= seconds * f64::from(self.route.baud)
        })
    }

    /// The bursts that the last `push` ended, and the one that is still on.
    pub fn detections(&self) -> impl Iterator<Item = Detection> {
        let mode = self.deframers[0].mode;
        let ended = self
            .bursts
            .iter()
            .filter(|burst| burst.phase == Phase::JustEnded);
        ended
            .chain(self.schedule.current_burst())
            .map(move |burst| Detection {
                mode,
                route: self.route,
                channel: self.settings.channel,
                time: self.seconds(burst.signal.start)..self.seconds(burst.signal.end),
                has_ended: burst.phase == Phase::JustEnded,
            })
    }

    /// Gives the next stretch of signal to all chains of a front end, and adds the frames that it completes. A chain
    /// with no eye is costly, so it leaves alone what the chain before it has decoded.
    pub fn push_all(chains: &mut [Self], mut input: Input, heard: &mut Vec<Heard>) {
        let mut earlier: Option<&mut Self> = None;
        for chain in chains {
            let leader = earlier.filter(|_| !chain.route.has_eye());
            if let Some(leader) = &leader {
                input.has_signal = leader.is_busy();
                chain
                    .schedule
                    .follow(&leader.schedule, leader.heard_until, leader.failed_until());
            }
            chain.push(input, leader, heard);
            earlier = Some(chain);
        }
    }

    fn failed_until(&self) -> u64 {
        self.failures.iter().copied().max().unwrap_or(0)
    }

    /// Lets the cheaper chain try a span first. Returns what is then left to do.
    fn span_left_by(
        &mut self,
        leader: &mut Self,
        span: Span,
        strength: f32,
        heard: &mut Vec<Heard>,
    ) -> Option<Span> {
        if let Some(own) = leader.schedule.hurry(leader.slicer.now()) {
            leader.detect(&own, heard);
        }
        if leader.failed_until() > span.core.start {
            return Some(span);
        }
        // A strong signal in which it has seen no frame is voice, or another mode.
        if strength > STRONG * self.route.baud as f32 {
            self.schedule.settle(leader.schedule.settled);
            return None;
        }
        self.schedule.settle(leader.heard_until);
        self.schedule.unsettled(span.all.end)
    }

    fn push(&mut self, input: Input, mut leader: Option<&mut Self>, heard: &mut Vec<Heard>) {
        self.demodulator.push(input);
        self.levels.clear();
        self.blocks.clear();
        self.bursts.clear();
        self.slicer
            .run(self.demodulator.eye(), &mut self.levels, &mut self.blocks);
        if self.blocks.is_empty() {
            return;
        }
        for (index, &block) in self.blocks.iter().enumerate() {
            let evidence = self.demodulator.evidence(block);
            let evidence = self
                .hiss
                .as_mut()
                .map_or(evidence, |hiss| hiss.discount(evidence));
            let burst = self.detector.observe(block.end, evidence);
            if burst.phase == Phase::On {
                self.busy_until = block.end;
            }
            self.bursts.push(burst);
            let levels = self.levels.word(index * BLOCK as usize);
            let is_clear = block.opening >= CLEAR_OPENING
                && ((levels ^ levels >> 1) as u16).count_ones() >= LEAST_CHANGES;
            self.clear_for = if is_clear {
                CLEAR_BLOCKS.min(self.clear_for + 1)
            } else {
                0
            };
            if self.clear_for == CLEAR_BLOCKS {
                self.data_seen_at = Some(block.end);
            }
            self.silent_for = if block.opening == 0.0 {
                self.silent_for + BLOCK
            } else {
                0
            };
        }

        let mut events = self.scan().into_iter().peekable();
        for index in 0..self.blocks.len() {
            let block = self.blocks[index];
            while let Some(event) = events.next_if(|event| event.time() <= block.end) {
                self.take_event(event, heard);
            }
            let mut due = self.schedule.observe(block, self.bursts[index].clone());
            if let Some(leader) = &mut leader {
                due = due.and_then(|span| self.span_left_by(leader, span, input.strength, heard));
            }
            if let Some(span) = due {
                self.detect(&span, heard);
            }
            while let Some(span) = self.schedule.ended_block(block.end) {
                self.detect(&span, heard);
            }
            if let Some(span) = self.schedule.long_span(block.end, self.heard_until) {
                self.detect(&span, heard);
            }
        }
        let needed = self.schedule.earliest(self.slicer.now(), self.lag);
        self.demodulator
            .forget(needed.saturating_sub(MEASURED + 2 * BLOCK));
    }

    /// Shows the newest levels to every framing. Blocks go to the schedule, and the rest is returned in order.
    fn scan(&mut self) -> Vec<Event> {
        for stream in &mut self.streams {
            if stream.bits.len() > 2 * LONGEST + 256 {
                stream.bits.drop_words(LONGEST / 64);
            }
            stream.decoder.push(&self.levels, &mut stream.bits);
        }
        if self.silent_for > self.lag + self.levels.len() as u64 {
            return Vec::new();
        }
        let len = self.streams[0].bits.len();
        let from = len - self.levels.len();
        let burst_from = if self.schedule.is_in_burst() {
            Some(from)
        } else {
            let has_begun = self.bursts.iter().any(|burst| burst.phase == Phase::On);
            has_begun.then_some(from.saturating_sub(LOOK_BACK))
        };
        let now = self.slicer.now();
        let time = |bit: usize| (now + bit as u64).saturating_sub(len as u64);
        let times = |bits: Range<usize>| time(bits.start)..time(bits.end);
        let mut events = Vec::new();
        let mut blocks = Vec::new();
        let mut cues = Vec::new();
        for (index, deframer) in self.deframers.iter().enumerate() {
            // A run in the header ends the burst before the sync word is looked at.
            let is_in_run = deframer.codec.has_runs() && time(from) < self.busy_until + self.lag;
            let burst_from = burst_from.or(is_in_run.then_some(from));
            deframer.codec.scan(
                &self.streams[deframer.stream].bits,
                Fresh { from, burst_from },
                &mut cues,
            );
            for cue in cues.drain(..) {
                match cue {
                    Cue::Frame(frame) => events.push(Event::Frame(Found {
                        bytes: frame.bytes,
                        length: frame.symbols.len(),
                        symbols: times(frame.symbols),
                        correction: frame.correction,
                        deframer: index,
                    })),
                    Cue::Gap(gap) => events.push(Event::Gap(times(gap))),
                    Cue::Block(block) => blocks.push((index, times(block))),
                }
            }
        }
        for (deframer, block) in blocks {
            self.expect(deframer, block);
        }
        events.sort_by_key(Event::time);
        events
    }

    fn expect(&mut self, deframer: usize, block: Range<u64>) {
        if self.deframers[deframer].codec.has_runs() {
            self.runs = block.start..self.runs.end.max(block.end);
        }
        self.schedule.expect(block);
    }

    fn take_event(&mut self, event: Event, heard: &mut Vec<Heard>) {
        match event {
            Event::Gap(gap) => self.schedule.gap(&gap),
            // The slicer cannot tell how sure it is, so a burst pass must decide.
            Event::Frame(found)
                if self.schedule.is_unclear(&found.symbols)
                    && self.deframers[found.deframer]
                        .codec
                        .is_doubtful(&found.bytes) =>
            {
                self.schedule.gap(&found.symbols);
            }
            Event::Frame(found) => {
                if let Some(earlier) = self.schedule.frame(&found.symbols) {
                    self.detect(&earlier, heard);
                }
                self.deliver(found, heard);
            }
        }
    }

    /// A burst pass.
    fn detect(&mut self, span: &Span, heard: &mut Vec<Heard>) {
        let line_codes = self.streams.iter().map(|stream| stream.decoder.code);
        let mut attempts = Attempts::new(&self.deframers, line_codes.collect());
        attempts.is_early = !span.is_coded
            && self
                .schedule
                .current_burst()
                .is_some_and(|burst| burst.signal.end == span.all.end);
        attempts.expects_runs = span.is_coded && span.core.start < self.runs.end;
        self.demodulator.detect(span, &mut attempts);
        attempts.conclude(self.settings.repairs);
        if attempts.is_promising() && !attempts.is_early {
            self.failures
                .retain(|&time| time + 2 * LONGEST as u64 > span.all.end);
            self.failures.extend(attempts.failures());
            self.data_seen_at = Some(span.all.end);
        }
        if !span.is_coded {
            self.schedule
                .settle(attempts.resume().unwrap_or(span.core.end));
        }
        let unfinished = std::mem::take(&mut attempts.unfinished);
        let frames = attempts.into_frames();
        for (deframer, block) in unfinished {
            // A block's pass that finds nothing must not start others: in noise, each would find false sync words.
            let is_likely = !span.is_coded
                || !frames.is_empty()
                || block.start.abs_diff(span.core.start) <= BLOCK;
            if is_likely && block.end + BLOCK > span.all.end {
                self.expect(deframer, block);
            }
        }
        let mut earlier = Vec::new();
        for found in frames {
            if span.is_coded {
                earlier.extend(self.schedule.block_frame(&found.symbols));
            }
            self.deliver(found, heard);
        }
        // These come last, because a frame is measured with what its own pass has fitted.
        for span in earlier {
            self.detect(&span, heard);
        }
    }

    /// The frequency near a frame's end, in hertz from the centre of I/Q, where the carrier's mean would not give it.
    fn offset_of(&self, found: &Found) -> Option<f32> {
        let Range { start, end } = found.symbols;
        let symbol = end.saturating_sub(MEASURED / 2).max(start);
        let rate = self.rate as f32;
        if self.route.front_end == FrontEnd::Sideband {
            return Some(self.demodulator.carrier(symbol)? * self.route.baud as f32 - rate / 4.0);
        }
        let has_runs = self.deframers[found.deframer].codec.has_runs();
        let is_iq = self.route.front_end.fm_width().is_some() && self.route.audio_scale.is_none();
        let baseline = self.demodulator.baseline(symbol)?;
        (has_runs && is_iq).then_some(baseline * rate / TAU)
    }

    fn deliver(&mut self, found: Found, heard: &mut Vec<Heard>) {
        self.schedule.forget_blocks_in(&found.symbols);
        self.failures.retain(|time| !found.symbols.contains(time));
        self.heard_until = self.heard_until.max(found.symbols.end);
        if !self.schedule.expects_block() {
            self.runs = 0..0;
        }
        if let Some(hiss) = &mut self.hiss {
            hiss.forget();
        }
        // A block may be filler, with no frame in it.
        if found.bytes.is_empty() {
            return;
        }
        let Range { start, end } = found.symbols;
        let mode = self.deframers[found.deframer].mode;
        let offset = self.offset_of(&found);
        heard.push(Heard {
            bytes: found.bytes,
            start: self.seconds(start),
            end: self.seconds(end),
            symbols: found.length,
            mode,
            route: Some(self.route),
            channel: self.settings.channel,
            offset,
            correction: found.correction,
            signal: self
                .demodulator
                .measure(start.max(end.saturating_sub(MEASURED))..end),
        });
    }
}
