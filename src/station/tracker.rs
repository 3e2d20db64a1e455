//! Keeps the newest sensor readings and GPS fix, and decides when they are reported.

use std::time::Duration;

use super::schedule::Schedule;
use crate::aprs::telemetry::{ANALOG, Bits};
use crate::format::Stamp;
use crate::telemetry::{GpsReport, RowPosition, SensorRow};

/// A reading has stopped arriving after this long, or after this many of its usual intervals if that is longer.
const STALE: Duration = Duration::from_secs(5);
const STALE_INTERVALS: f64 = 2.5;
/// The usual interval is the longest recent one. It shrinks to this share with each reading.
const INTERVAL_DECAY: f64 = 0.8;
/// A live report waits this long after the first input, for the other sentences and sensors of the same moment.
const SETTLING: Duration = Duration::from_millis(400);

/// The newest value of one sensor.
struct Newest<T> {
    value: Option<T>,
    arrived: Option<Duration>,
    interval: Duration,
}

impl<T> Default for Newest<T> {
    fn default() -> Self {
        Self {
            value: None,
            arrived: None,
            interval: Duration::ZERO,
        }
    }
}

impl<T: Copy> Newest<T> {
    fn update(&mut self, now: Duration, value: Option<T>) {
        if value.is_some() {
            let gap = now.saturating_sub(self.arrived.replace(now).unwrap_or(now));
            self.interval = gap.max(self.interval.mul_f64(INTERVAL_DECAY));
            self.value = value;
        }
    }

    fn fresh(&self, now: Duration) -> Option<T> {
        let age = now.saturating_sub(self.arrived?);
        self.value
            .filter(|_| age <= STALE.max(self.interval.mul_f64(STALE_INTERVALS)))
    }

    /// Returns the value if it is fresh, and forgets it, so that it is not sent twice.
    fn take(&mut self, now: Duration) -> Option<T> {
        let fresh = self.fresh(now);
        self.value = None;
        fresh
    }
}

/// With a period it reports the newest readings. Without one it reports each row, or else each fix.
#[derive(Default)]
pub struct Tracker {
    every: Option<Duration>,
    settling: Duration,
    /// Whether there are rows to carry the fixes.
    pub has_rows: bool,
    /// Values from the command line, which never become stale.
    pub constant: Option<SensorRow>,
    /// It begins at the first input.
    schedule: Option<Schedule>,
    has_news: bool,
    analog: [Newest<f64>; ANALOG],
    sequence: Newest<u32>,
    bits: Newest<Bits>,
    has_had_bits: bool,
    position: Newest<RowPosition>,
    /// The receiver's own time of its last report.
    fix_time: Option<Stamp>,
}

impl Tracker {
    /// Makes a tracker that reports with this period.
    pub fn new(every: Option<Duration>, is_replay: bool) -> Self {
        Self {
            every,
            settling: if is_replay { Duration::ZERO } else { SETTLING },
            ..Self::default()
        }
    }

    /// Takes a row, and returns it with the newest fix if it is to be sent at once.
    pub fn take_row(&mut self, now: Duration, mut row: SensorRow) -> Option<SensorRow> {
        self.has_rows = true;
        if self.every.is_none() {
            self.has_news = false;
            row.position = row.position.or(self.position.fresh(now));
            return Some(row);
        }
        for (newest, value) in self.analog.iter_mut().zip(row.analog) {
            newest.update(now, value);
        }
        self.sequence.update(now, row.sequence);
        self.bits.update(now, row.bits);
        self.has_had_bits |= row.has_bit_cells || row.bits.is_some() || row.lacks_bits;
        self.position.update(now, row.position);
        self.note_news(now);
        None
    }

    /// Takes what the GPS says. It may return the fix before this one, if that is still to be sent.
    pub fn take_fix(&mut self, now: Duration, report: GpsReport) -> Option<SensorRow> {
        // A receiver that has hung repeats one moment, and that must not keep its fix fresh.
        if self.fix_time == Some(report.time) {
            self.position.value = self.position.value.and(report.position);
            return None;
        }
        let earlier = (self.every.is_none() && self.has_news).then(|| self.report(now));
        self.fix_time = Some(report.time);
        self.position.value = None;
        self.position.update(now, report.position);
        if report.position.is_some() && (self.every.is_some() || !self.has_rows) {
            self.note_news(now);
        }
        earlier
    }

    fn note_news(&mut self, now: Duration) {
        match &mut self.schedule {
            Some(_) if self.has_news => {}
            // The times that passed with nothing to send are skipped.
            Some(schedule) if self.every.is_some() => {
                schedule.take(now.saturating_sub(Duration::from_nanos(1)));
            }
            schedule => *schedule = Some(Schedule::new(now + self.settling, self.every)),
        }
        self.has_news = true;
    }

    /// When the next report is due, if there is anything to send.
    pub fn deadline(&self) -> Option<Duration> {
        self.schedule.as_ref().filter(|_| self.has_news)?.due()
    }

    /// The report that is due now.
    pub fn tick(&mut self, now: Duration) -> Option<SensorRow> {
        let is_due = self.has_news && self.schedule.as_mut()?.take(now);
        is_due.then(|| self.report(now))
    }

    /// A fix that has not been sent yet, at the end of a run with no period.
    pub fn finish(&mut self, now: Duration) -> Option<SensorRow> {
        (self.every.is_none() && self.has_news).then(|| self.report(now))
    }

    fn report(&mut self, now: Duration) -> SensorRow {
        self.has_news = self.constant.is_some() && self.every.is_some();
        let bits = self.bits.take(now);
        let mut row = SensorRow {
            time: self.fix_time.filter(|_| self.every.is_none()),
            analog: self.analog.each_mut().map(|newest| newest.take(now)),
            sequence: self.sequence.take(now),
            bits,
            lacks_bits: bits.is_none() && self.has_had_bits,
            has_bit_cells: self.has_had_bits,
            position: self.position.take(now),
            ..SensorRow::default()
        };
        if let Some(constant) = &self.constant {
            row.update(constant);
            row.position = row.position.or(constant.position);
        }
        row
    }
}
