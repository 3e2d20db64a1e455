//! The time-outs of a TNC's host, replayed.

use std::time::Duration;

use super::{Attached, Host, HostSettings, TncSettings};
use crate::format::{Format, Item, Stamp, kiss};
use crate::station::{Action, Input, Now, Stage, StreamEvent, StreamId};
use crate::util::place::Place;

/// A stage, and each thing that it has done with its time in seconds.
struct Replay<S> {
    stage: S,
    now: Now,
    log: Vec<String>,
}

impl<S: Stage> Replay<S> {
    fn new(stage: S) -> Self {
        let now = Now {
            elapsed: Duration::ZERO,
            stamp: Stamp::ZERO,
            frame_time: None,
        };
        let log = Vec::new();
        Self { stage, now, log }
    }

    fn note(&mut self, actions: Vec<Action>) {
        for action in actions {
            let text = match action {
                Action::Write(_, bytes) if bytes[0] == kiss::FEND => {
                    format!("frame {}", bytes[18] as char)
                }
                Action::Write(_, bytes) => String::from_utf8(bytes).unwrap(),
                Action::Refused(place, _) => format!("not sent: {}", place.line),
                Action::Error(text) => text,
                _ => continue,
            };
            self.log
                .push(format!("{} {text}", self.now.elapsed.as_secs_f32()));
        }
    }

    fn at(&mut self, seconds: f64) -> &mut Self {
        let time = Duration::from_secs_f64(seconds);
        while let Some(deadline) = self.stage.deadline().filter(|&due| due <= time) {
            self.now.elapsed = deadline.max(self.now.elapsed);
            let actions = self.stage.tick(self.now);
            self.note(actions);
        }
        self.now.elapsed = time;
        self
    }

    fn take(&mut self, input: Input) {
        let actions = self.stage.take(self.now, &input);
        self.note(actions);
    }

    fn tnc(&mut self, connection: u64, event: StreamEvent) {
        self.take(Input::Stream(StreamId(connection), event));
    }

    /// Gives it a frame that takes 20 bytes in KISS, if the line's number has one digit.
    fn send(&mut self, line: u64) {
        let frame: crate::Frame = format!("A>B:{line}").parse().unwrap();
        let place = Place::new("stdin", line);
        let actions = self
            .stage
            .relay(self.now, &place, &Item::Frame(frame.into()));
        self.note(actions);
    }

    fn finish(mut self) -> Vec<String> {
        assert!(self.stage.is_done());
        let actions = self.stage.finish(self.now);
        self.note(actions);
        self.log
    }
}

fn tnc(commands: &[&str]) -> TncSettings {
    TncSettings {
        address: "tnc".to_owned(),
        commands: commands.iter().map(|&command| command.into()).collect(),
        ..TncSettings::default()
    }
}

fn host(commands: &[&str]) -> Replay<Host> {
    let settings = HostSettings {
        format: Format::Text,
        stamps: false,
        linger: Duration::from_secs(1),
        has_filter: false,
        on_exit: b"leave".to_vec(),
    };
    Replay::new(Host::new(settings, tnc(commands)))
}

fn opened() -> StreamEvent {
    StreamEvent::Opened(String::new())
}

#[test]
fn commands_are_paced_and_a_cut_frame_is_sent_again_after_them() {
    let mut host = host(&["on"]);
    host.send(1);
    host.take(Input::End);
    host.tnc(1, opened());
    host.tnc(1, StreamEvent::Written(2));
    host.at(0.5).tnc(1, StreamEvent::Ended);
    host.at(1.0).tnc(2, opened());
    host.tnc(2, StreamEvent::Written(2));
    host.at(20.0).tnc(2, StreamEvent::Written(20));
    assert!(!host.at(20.9).stage.is_done());
    host.at(21.0);
    assert_eq!(
        host.finish(),
        ["0 on", "0.3 frame 1", "1 on", "1.3 frame 1", "21 leave"]
    );
}

#[test]
fn a_tnc_that_takes_nothing_loses_the_frames_that_are_30_s_old() {
    let mut host = host(&[]);
    host.tnc(1, opened());
    host.send(1);
    host.send(2);
    host.at(20.0).send(3);
    host.at(40.0).send(4);
    host.at(60.0).tnc(1, StreamEvent::Written(20));
    assert_eq!(
        host.log,
        [
            "0 frame 1",
            "30 not sent: 2",
            "50 not sent: 3",
            "60 frame 4"
        ]
    );
}

#[test]
fn the_input_waits_for_a_slow_tnc_but_not_for_a_failed_one() {
    let mut host = host(&[]);
    host.tnc(1, opened());
    host.send(0);
    host.at(20.0);
    (1..=1002).for_each(|line| host.send(line));
    assert!(host.at(29.0).stage.is_full());
    assert!(!host.at(30.0).stage.is_full());
    assert_eq!(host.log, ["0 frame 0", "30 not sent: 1", "30 not sent: 2"]);
}

#[test]
fn a_tnc_that_is_never_reached_ends_the_run() {
    let mut host = host(&[]);
    host.send(1);
    host.take(Input::End);
    host.at(2.0);
    assert_eq!(host.finish(), ["2 not sent: 1", "2 tnc was never reached"]);

    let mut attached = Replay::new(Attached::new(Vec::new(), tnc(&[])));
    attached.at(60.0);
    assert_eq!(attached.finish(), ["5 tnc was never reached"]);
}
