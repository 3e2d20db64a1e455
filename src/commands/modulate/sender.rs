//! Takes frames and events from the input, and decides what goes into each burst and when.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};

use super::backlog::Backlog;
use super::keyer::{Keyer, Sent};
use super::sweep::SentLog;
use crate::ax25::MIN_FRAME;
use crate::format::{Event, Item, Packet, Parameter, Record, Stamp, lora_aprs};
use crate::io::FrameReader;
use crate::io::audio::Track;
use crate::io::feed::Feed;
use crate::io::report::{self, Place, Problems};
use crate::modem::{Mode, Transmitter, Waveform};
use crate::station::access::{Access, Turn};

/// The most frames that may wait for a clear channel, and the most that may share a burst.
const MAX_WAITING: usize = 1000;
const MAX_IN_BURST: usize = 32;
/// The frames of a sweep are held in memory.
const MAX_IN_SWEEP: usize = 100_000;

struct Waiting {
    packet: Packet,
    /// The packet as it goes on the air.
    bytes: Vec<u8>,
    mode: Mode,
}

impl AsRef<[u8]> for Waiting {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// A frame, with the samples of silence and the burst that would send it alone.
struct Prepared {
    frame: Waiting,
    silence: u64,
    burst: Waveform,
}

/// The transmitting side of the modem: all that lies between the input and the audio.
pub struct Sender {
    pub transmitter: Transmitter,
    /// A frame that asks for its own speed must fit audio of this rate.
    pub highest_rate: u32,
    pub track: Track,
    pub log: Option<SentLog>,
    pub keyer: Option<Keyer>,
    pub access: Access,
    /// Whether frames are placed at their timestamps. Such audio is not live, so carrier events are ignored.
    pub timed: bool,
    pub is_lora_aprs: bool,
    pub backlog: Backlog,
    pub problems: Problems,
}

impl Sender {
    /// Sends all of the input, taking turns on the channel if that has carrier events.
    pub fn run(mut self, input: FrameReader) -> Result<()> {
        let mut feed = Feed::spawn(input, || {});
        let began = Instant::now();
        let mut waiting = VecDeque::new();
        let mut timeout = Duration::MAX;
        let mut has_heard_frames = false;
        let mut has_outgoing_frames = false;
        while !feed.has_ended() || !waiting.is_empty() {
            // Read the available input before sending, since it may say that the channel is busy.
            for _ in 0..MAX_WAITING {
                // Keep reading while the channel is busy, or the event that clears it would never come.
                let is_held_back = waiting.len() >= MAX_WAITING / 2 && !self.access.is_blocked();
                if is_held_back || feed.has_ended() && !waiting.is_empty() {
                    std::thread::sleep(timeout);
                    break;
                }
                let Some((place, item)) = feed.next(timeout) else {
                    break;
                };
                match &item {
                    Item::Frame(record) if record.is_outgoing() => has_outgoing_frames = true,
                    Item::Frame(_) => has_heard_frames = true,
                    Item::Event(..) => {}
                }
                self.take(&place, item, feed.arrived, &mut waiting)?;
                timeout = Duration::ZERO;
            }
            if feed.has_ended() && self.access.busy == Some(true) {
                // The input has ended, so no event can clear the channel any more.
                self.access.busy = Some(false);
            }
            timeout = self.send_waiting(&mut waiting, began)?;
        }
        if has_heard_frames && !has_outgoing_frames {
            report::note("nothing was sent: every frame was marked [rx], and those are skipped");
        }
        self.finish()
    }

    /// Reads all of the input, and then sends it once at each Eb/N0.
    pub fn sweep(mut self, mut input: FrameReader, levels: &[f32]) -> Result<()> {
        let mut frames = Vec::new();
        while let Some(item) = input.next_item(|| Ok(()))? {
            match item {
                Item::Event(_, event) => self.obey(event),
                Item::Frame(record) if !record.is_outgoing() => {}
                Item::Frame(record) => match self.prepare(&record, 0) {
                    Ok(prepared) => frames.push(prepared.frame),
                    Err(cause) => self.problems.refusal(input.place(), cause),
                },
            }
            if frames.len() > MAX_IN_SWEEP {
                bail!("a sweep can have at most {MAX_IN_SWEEP} frames at each level");
            }
        }
        input.complain_if_empty();
        for &decibels in levels {
            if let Some(noise) = &mut self.track.noise {
                noise.set_level(decibels);
            }
            if let Some(log) = &mut self.log {
                log.noise = Some(decibels);
            }
            for frame in &frames {
                let transmitter = Transmitter {
                    mode: frame.mode,
                    ..self.transmitter
                };
                self.send(std::slice::from_ref(frame), transmitter.burst(&[frame]))?;
            }
        }
        self.finish()
    }

    /// Finishes the audio. A run that failed without sending anything leaves the output file unchanged.
    fn finish(&mut self) -> Result<()> {
        self.problems.finish()?;
        if let Some(log) = &mut self.log {
            log.begin()?;
        }
        self.track.finish()
    }

    /// Sends one burst if it is our turn, and returns how long to wait before trying again.
    fn send_waiting(
        &mut self,
        waiting: &mut VecDeque<Waiting>,
        began: Instant,
    ) -> Result<Duration> {
        if waiting.is_empty() {
            return Ok(Duration::MAX);
        }
        if let Turn::WaitUntil(time) = self.access.turn(began.elapsed()) {
            return Ok(time.saturating_sub(began.elapsed()));
        }
        let frames = waiting
            .make_contiguous()
            .chunk_by(|a, b| a.mode == b.mode)
            .next()
            .unwrap_or_default();
        let transmitter = Transmitter {
            mode: frames[0].mode,
            ..self.transmitter
        };
        let fits = |count: &usize| match &self.keyer {
            Some(keyer) => keyer
                .excess(&transmitter.burst(&frames[..*count]))
                .is_none(),
            None => true,
        };
        let count = (2..=frames.len().min(MAX_IN_BURST))
            .take_while(fits)
            .last()
            .unwrap_or(1);
        self.send(&frames[..count], transmitter.burst(&frames[..count]))?;
        waiting.drain(..count);
        Ok(Duration::ZERO)
    }

    fn take(
        &mut self,
        place: &Place,
        item: Item,
        arrived: Instant,
        waiting: &mut VecDeque<Waiting>,
    ) -> Result<()> {
        match item {
            Item::Event(_, event) => self.obey(event),
            Item::Frame(record) if !record.is_outgoing() => {}
            Item::Frame(record) => match self.prepare(&record, waiting.len()) {
                Err(cause) => self.problems.refusal(place, cause),
                Ok(prepared) => {
                    self.watch_backlog(&record, &prepared.burst, arrived);
                    if self.access.busy.is_some() {
                        waiting.push_back(prepared.frame);
                    } else {
                        self.track.add_silence(prepared.silence)?;
                        self.send(&[prepared.frame], prepared.burst)?;
                    }
                }
            },
        }
        Ok(())
    }

    fn watch_backlog(&mut self, record: &Record, burst: &Waveform, arrived: Instant) {
        let is_recorded = self.timed || matches!(record.time, Some(Stamp::Offset(_)));
        let gap = Duration::from_secs_f64(self.track.gap as f64 / f64::from(self.transmitter.rate));
        if !is_recorded && self.backlog.add(arrived, burst.length() + gap) {
            report::warning(
                "frames are coming faster than the channel can carry them, so they are sent later and later. Send \
                 fewer, as with `tlm-encode --every`",
            );
        }
    }

    /// Checks a frame and builds its burst. Fails if the frame cannot be sent.
    fn prepare(&mut self, record: &Record, waiting: usize) -> Result<Prepared> {
        let is_lora = self.transmitter.mode.as_lora().is_some();
        let mode = match record.send_baud {
            Some(baud) if is_lora => bail!("it asks for {baud} baud, which LoRa does not have"),
            Some(baud) if baud != self.transmitter.mode.baud => {
                self.transmitter.mode.at_speed(baud)
            }
            _ => self.transmitter.mode,
        };
        if !is_lora {
            mode.check(self.highest_rate)?;
        }
        if !self.track.has_room_for(mode) {
            bail!("the I/Q has no room for {mode}: raise --rate");
        }
        let bytes = match (&record.packet, self.is_lora_aprs) {
            (packet, false) => Some(packet.to_bytes()?.into_owned()),
            (Packet::Frame(frame), true) => lora_aprs::write(frame),
            (Packet::Raw(_), true) => None,
        };
        let frame = Waiting {
            packet: record.packet.clone(),
            bytes: bytes.context("LoRa APRS carries only UI frames")?,
            mode,
        };
        if mode.framing.is_ax25() && frame.bytes.len() < MIN_FRAME {
            bail!(
                "no AX.25 receiver takes a frame of fewer than {MIN_FRAME} bytes: send it with another --framing"
            );
        }
        let transmitter = Transmitter {
            mode,
            ..self.transmitter
        };
        transmitter.check(&frame.bytes)?;
        let burst = transmitter.burst(&[&frame]);
        self.check(&burst)?;
        if waiting >= MAX_WAITING {
            bail!("not sent: {MAX_WAITING} frames are waiting for a clear channel");
        }
        let silence = match record.time {
            Some(time) if self.timed => {
                self.track.silence_before(&burst, time, &self.transmitter)?
            }
            _ => 0,
        };
        Ok(Prepared {
            frame,
            silence,
            burst,
        })
    }

    /// Sends a tone. Without PTT no gap follows it, so the audio has exactly the requested length.
    pub fn send_tone(&mut self, tone: Waveform) -> Result<()> {
        self.check(&tone)?;
        if self.keyer.is_some() {
            self.send(&[], tone)?;
        } else {
            self.track.add_waveform(tone, 0)?;
        }
        self.finish()
    }

    fn check(&self, burst: &Waveform) -> Result<()> {
        if let Some(keyed) = self.keyer.as_ref().and_then(|keyer| keyer.excess(burst)) {
            let seconds = keyed.as_secs_f32();
            bail!("it would key the transmitter for {seconds:.1} s, which is over --ptt-limit");
        }
        Ok(())
    }

    fn send(&mut self, frames: &[Waiting], burst: Waveform) -> Result<()> {
        if let Some(log) = &mut self.log {
            let end = self.track.end_of(&burst, &self.transmitter);
            frames
                .iter()
                .try_for_each(|frame| log.add(&frame.packet, end))?;
        }
        let Some(keyer) = &mut self.keyer else {
            return self.track.add_burst(burst);
        };
        if keyer.send(burst, &mut self.track)? == Sent::CutShort {
            self.problems.failure(&anyhow!(
                "PTT was released when the process was stopped, so that burst was cut short and is not sent again"
            ));
        }
        Ok(())
    }

    fn obey(&mut self, event: Event) {
        let time = |ticks: u8| Parameter::TICK * u32::from(ticks);
        match event {
            Event::Unsent => self.problems.failure(&anyhow!(Event::UNSENT_CAUSE)),
            Event::Carrier(_) if self.timed => {}
            Event::Carrier(busy) => self.access.busy = Some(busy),
            Event::Set(Parameter::TxDelay, ticks) => self.transmitter.keying.delay = time(ticks),
            Event::Set(Parameter::TxTail, ticks) => self.transmitter.keying.tail = time(ticks),
            Event::Set(Parameter::SlotTime, ticks) => self.access.slot = time(ticks),
            Event::Set(Parameter::Persist, persist) => self.access.persist = persist,
            Event::Set(Parameter::FullDuplex, on) => self.access.full_duplex = on != 0,
        }
    }
}
