//! Nine callers and the robot on one simulated half-duplex channel.

use std::collections::VecDeque;

use super::*;
use crate::ax25::{Control, FrameType, air_time};
use crate::format::Stamp;

const SLOT: Duration = Duration::from_millis(100);
/// The keying time of `mod --ptt`: 300 ms of flags before each frame, and about as long after it.
const KEYING: Duration = Duration::from_millis(620);
/// A caller's FRACK.
const PATIENCE: Duration = Duration::from_secs(8);

/// A station's transmitter: its queue, and the frame that is on the air.
#[derive(Default)]
struct Radio {
    queue: VecDeque<Frame>,
    burst: Option<Burst>,
}

struct Burst {
    frame: Frame,
    end: Duration,
    has_collided: bool,
}

struct Caller {
    call: Call,
    is_connected: bool,
    asks_again_at: Duration,
}

impl Caller {
    fn frame(&self, control: Control, is_command: bool) -> Frame {
        let mut frame = Frame::ui(self.call, Call::known("WA4SIR"), &[], []);
        frame.control = control;
        frame.pid = None;
        frame.set_command(is_command);
        frame
    }

    fn answer(&mut self, heard: &Frame) -> Option<Frame> {
        self.is_connected |= heard.control.kind() == Some(FrameType::Ua);
        let control = match heard.control.kind()? {
            FrameType::I if self.is_connected => Control::new(FrameType::Rr).with_received(1),
            FrameType::Disc => Control::new(FrameType::Ua),
            _ => return None,
        };
        Some(self.frame(control.with_poll_final(heard.control.poll_final()), false))
    }
}

/// Runs three minutes. Returns the calls worked, and for how long the robot's transmitter was keyed.
fn pass(seed: u64) -> (usize, Duration) {
    let settings = RobotSettings {
        call: Call::known("WA4SIR"),
        message: USUAL_MESSAGE.into(),
        period: Duration::ZERO,
        worked_to: Call::known("WORKED"),
        heard_to: Call::known("HEARD"),
        listed: 17,
        baud: 1200,
    };
    let mut robot = Robot::new(settings, Logbook::default());
    let mut random = fastrand::Rng::with_seed(seed);
    let mut callers: Vec<Caller> = (0..CONTACTS)
        .map(|number| Caller {
            call: format!("K{number}").parse().unwrap(),
            is_connected: false,
            asks_again_at: Duration::ZERO,
        })
        .collect();
    // The robot's radio is the last.
    let mut radios: Vec<Radio> = (0..=CONTACTS).map(|_| Radio::default()).collect();
    let mut keyed = Duration::ZERO;
    for elapsed in (0..1800).map(|slot| SLOT * slot) {
        let now = Now {
            elapsed,
            stamp: Stamp::ZERO,
            frame_time: None,
        };
        let mut actions = robot.tick(now);
        // All nine requests get through at once, which is the hardest start.
        if elapsed.is_zero() {
            for caller in &mut callers {
                caller.asks_again_at = PATIENCE;
                actions.extend(robot.hear(now, &caller.frame(Control(0x3f), true)));
            }
        }
        for sender in 0..radios.len() {
            let burst = radios[sender].burst.take_if(|burst| burst.end <= elapsed);
            let Some(Burst { frame, .. }) = burst.filter(|burst| !burst.has_collided) else {
                continue;
            };
            match callers
                .iter()
                .position(|caller| caller.call == frame.destination())
            {
                // A caller keeps only its latest answer.
                Some(to) => radios[to].queue = callers[to].answer(&frame).into_iter().collect(),
                None => actions.extend(robot.hear(now, &frame)),
            }
        }
        for action in actions {
            if let Action::Send(frame) = action {
                robot.sent(now, &frame);

                radios[CONTACTS].queue.push_back(frame);
            }
        }
        for (caller, radio) in callers.iter_mut().zip(&mut radios) {
            if !caller.is_connected && elapsed >= caller.asks_again_at {
                caller.asks_again_at = elapsed + PATIENCE;
                radio.queue = [caller.frame(Control(0x3f), true)].into();
            }
        }
        take_turns(&mut radios, elapsed, &mut random);
        if radios[CONTACTS].burst.is_some() {
            keyed += SLOT;
        }
    }
    (
        robot.logbook.worked_text().split_whitespace().count(),
        keyed,
    )
}

/// Callers take a clear slot one time in four. The robot senses no carrier, as with no `demod --dcd`.
fn take_turns(radios: &mut [Radio], now: Duration, random: &mut fastrand::Rng) {
    let (callers, robot) = radios.split_at_mut(CONTACTS);
    let start = |radio: &mut Radio| {
        if radio.burst.is_none() {
            radio.burst = radio.queue.pop_front().map(|frame| Burst {
                end: now + KEYING + air_time(frame.byte_count(), 1200),
                frame,
                has_collided: false,
            });
        }
    };
    start(&mut robot[0]);
    if robot[0].burst.is_none() && callers.iter().all(|radio| radio.burst.is_none()) {
        callers
            .iter_mut()
            .filter(|_| random.u8(..) < 64)
            .for_each(start);
    }
    let mut bursts: Vec<&mut Burst> = radios
        .iter_mut()
        .flat_map(|radio| &mut radio.burst)
        .collect();
    if bursts.len() > 1 {
        for burst in bursts.iter_mut() {
            burst.has_collided = true;
        }
    }
}

#[test]
fn nine_half_duplex_callers_are_all_worked() {
    for seed in 1..=20 {
        let (worked, keyed) = pass(seed);
        assert_eq!(worked, CONTACTS, "seed {seed}");
        assert!(keyed < Duration::from_secs(75), "seed {seed}: {keyed:?}");
    }
}
