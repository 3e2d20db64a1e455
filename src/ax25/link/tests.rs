use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::ax25::{Call, PID_TEXT};

fn link(from: &str, tries: u32) -> Link {
    Link::new(
        Duration::ZERO,
        Peer::of(&format!("{from}:").parse().unwrap()),
        Parameters {
            n2: tries,
            ..Parameters::default()
        },
    )
}

/// Runs a script. Each step has the time in seconds, the frame heard (empty for a tick), and the frames expected.
fn script(link: &mut Link, steps: &[(u64, &str, &[&str])]) {
    for &(second, heard, expected) in steps {
        let now = Duration::from_secs(second);
        match heard {
            "" => drop(link.tick(now)),
            heard => drop(link.hear(now, &format!("A>B {heard}").parse().unwrap())),
        }
        let sent: Vec<String> = link
            .outbox
            .drain(..)
            .map(|frame| frame.to_string()[4..].to_owned())
            .collect();
        assert_eq!(sent, expected, "at {second} s, after {heard}");
    }
}

fn call(tries: u32) -> Link {
    let peer = Peer::new(Call::known("B"), Call::known("A"), &[], PID_TEXT);
    Link::call(
        Duration::ZERO,
        peer,
        Parameters {
            n2: tries,
            ..Parameters::default()
        },
    )
}

#[test]
fn a_call_is_repeated_and_its_data_waits_for_the_answer() {
    let mut link = call(3);
    link.send(Duration::ZERO, b"x");
    script(
        &mut link,
        &[
            (0, "", &["<SABM cmd P>:"]),
            (1, "<I cmd ns=0 nr=0>:early", &[]),
            (4, "", &["<SABM cmd P>:"]),
            (5, "<UA res>:", &["<I cmd ns=0 nr=0 pid=f0>:x"]),
            (5, "<I cmd ns=0 nr=0>:a", &["<RR res nr=1>:"]),
            (6, "<UA res F>:", &["<DISC cmd P>:"]),
        ],
    );
}

#[test]
fn every_close_has_its_reason() {
    let second = Duration::from_secs;
    assert_eq!(
        call(1).tick(second(4)),
        Some(LinkEvent::Closed(Ending::Unanswered))
    );
    for (heard, ending) in [
        (&["DM res F"][..], Ending::Refused),
        (&["UA res F", "DISC cmd P"], Ending::ByPeer),
        (&["UA res F", "DM res"], Ending::Reset),
        (&["UA res F", "FRMR res", "UA res F"], Ending::FrameRejected),
    ] {
        let mut link = call(1);
        let events = heard.iter().flat_map(|control| {
            link.hear(second(1), &format!("A>B <{control}>:").parse().unwrap())
        });
        assert_eq!(events.last(), Some(LinkEvent::Closed(ending)));
    }
    let mut silent = link("A>B", 1);
    silent.send(second(0), b"x");
    assert_eq!(
        silent.tick(second(4)),
        Some(LinkEvent::Closed(Ending::Lost))
    );
}

#[test]
fn a_busy_receiver_takes_nothing_and_then_asks_for_it_again() {
    let mut link = link("A>B", 3);
    link.set_busy(true);
    script(
        &mut link,
        &[
            (0, "", &["<RNR res nr=0>:"]),
            (1, "<I cmd ns=0 nr=0 P>:a", &["<RNR res nr=0 F>:"]),
        ],
    );
    link.set_busy(false);
    script(
        &mut link,
        &[
            (2, "", &["<REJ res nr=0>:"]),
            (3, "<I cmd ns=0 nr=0>:a", &["<RR res nr=1>:"]),
        ],
    );
}

#[test]
fn a_gap_is_rejected_once_and_polls_are_answered() {
    script(
        &mut link("A>B", 3),
        &[
            (1, "<I cmd ns=0 nr=0>:a", &["<RR res nr=1>:"]),
            (2, "<I cmd ns=2 nr=0>:c", &["<REJ res nr=1>:"]),
            (3, "<I cmd ns=3 nr=0 P>:d", &["<RR res nr=1 F>:"]),
            (4, "<RR cmd nr=0 P>:", &["<RR res nr=1 F>:"]),
            (5, "<RR res nr=0 F>:", &[]),
            (6, "<DISC cmd P>:", &["<UA res F>:"]),
        ],
    );
}

#[test]
fn a_busy_peer_is_polled_and_not_sent_to() {
    let mut link = link("A>B", 3);
    link.send(Duration::ZERO, b"x");
    script(
        &mut link,
        &[
            (0, "", &["<I cmd ns=0 nr=0 pid=f0>:x"]),
            (1, "<RNR res nr=0>:", &[]),
            (5, "", &["<RR cmd nr=0 P>:"]),
            (5, "<REJ res nr=0 F>:", &["<I cmd ns=0 nr=0 pid=f0>:x"]),
            (6, "<RR res nr=1>:", &[]),
        ],
    );
}

#[test]
fn a_silent_link_is_checked_and_then_given_up() {
    let mut link = link("A>B", 2);
    let poll: &[&str] = &["<RR cmd nr=0 P>:"];
    script(
        &mut link,
        &[
            (179, "", &[]),
            (180, "", poll),
            (181, "<RR res nr=0 F>:", &[]),
            (361, "", poll),
            (365, "", poll),
            (369, "", &["<DM res>:"]),
        ],
    );
    assert!(link.is_closed());
}

#[test]
fn a_peer_may_stay_busy_for_as_long_as_it_answers() {
    let mut link = link("A>B", 2);
    link.send(Duration::ZERO, b"x");
    script(
        &mut link,
        &[(0, "<RNR res nr=0>:", &["<I cmd ns=0 nr=0 pid=f0>:x"])],
    );
    for second in (4..400).step_by(4) {
        script(
            &mut link,
            &[
                (second, "", &["<RR cmd nr=0 P>:"]),
                (second, "<RNR res nr=0 F>:", &[]),
            ],
        );
    }
    script(
        &mut link,
        &[(399, "<RR res nr=0>:", &["<I cmd ns=0 nr=0 pid=f0>:x"])],
    );
}

#[test]
fn an_impossible_nr_is_rejected_until_the_link_is_given_up() {
    let mut link = link("A>B", 2);
    script(
        &mut link,
        &[
            (0, "<UI cmd P pid=f0>:", &["<RR res nr=0 F>:"]),
            (1, "<RR res nr=5>:", &["<FRMR res>:<0xa1><0x10><0x08>"]),
            (
                2,
                "<I cmd ns=0 nr=0 P>:x",
                &["<FRMR res F>:<0xa1><0x10><0x08>"],
            ),
            (5, "", &["<FRMR res>:<0xa1><0x10><0x08>"]),
            (9, "", &["<DM res>:"]),
        ],
    );
    assert!(link.is_closed());
}

proptest! {
    #![proptest_config(Config {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn data_arrives_once_and_in_order_over_a_channel_that_loses_and_duplicates(
        data in [vec(any::<u8>(), 0..6000), vec(any::<u8>(), 0..6000)],
        (loss, copies, seed) in (0.0..0.4f32, 0.0..0.4f32, any::<u64>()),
    ) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut links = [link("A>B", 100), link("B>A", 100)];
        let mut received = [Vec::new(), Vec::new()];
        for (link, data) in links.iter_mut().zip(&data) { link.send(Duration::ZERO, data); }
        for now in (0..3000).map(Duration::from_secs) {
            for (from, to) in [(0, 1), (1, 0)] {
                links[from].tick(now);
                for frame in std::mem::take(&mut links[from].outbox) {
                    for _ in 0..u8::from(random.f32() >= loss) * (1 + u8::from(random.f32() < copies)) {
                        for event in links[to].hear(now, &frame) {
                            if let LinkEvent::Received(bytes) = event {
                                received[from].extend(bytes);
                            }
                        }
                    }
                }
            }
        }
        prop_assert!(received == data && links.iter().all(|link| link.queue.is_empty()));
    }
}
