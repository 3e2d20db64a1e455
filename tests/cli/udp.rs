//! Samples by UDP.

use std::net::UdpSocket;
use std::time::Duration;

use crate::workdir::{Workdir, json, sattnc};

/// Sends the bytes in datagrams as GNU Radio does, with short rests so that the system drops none.
pub fn send(address: &str, bytes: &[u8]) {
    let host = address.rsplit_once(':').unwrap().0;
    let socket = UdpSocket::bind(format!("{host}:0")).unwrap();
    for batch in bytes.chunks(1472 * 16) {
        for datagram in batch.chunks(1472) {
            socket.send_to(datagram, address).unwrap();
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    socket.send_to(&[], address).unwrap();
}

fn burst(text: &str) -> Vec<u8> {
    sattnc("mod --raw --gap 0s --txtail 0s", text).ok().bytes
}

#[test]
fn a_pause_lets_the_last_frame_out_with_the_time_of_day() {
    let live = Workdir::new().start("exec sattnc demod --udp 0 --to json");
    let address = live.wait_for("listening on UDP ");
    assert!(address.starts_with("127.0.0.1:"));
    for text in ["one", "two"] {
        send(&address, &burst(&format!("A>B:{text}\n")));
        let frame = json(&live.line());
        let time: jiff::Timestamp = frame["time"].as_str().unwrap().parse().unwrap();
        assert!(
            frame["info"] == text
                && time.duration_until(jiff::Timestamp::now()).as_secs().abs() < 30,
            "{frame}"
        );
    }
}

#[test]
fn a_stall_in_a_frame_loses_nothing_and_repeats_nothing() {
    let live = Workdir::new().start("exec sattnc demod --udp 0");
    let mut address = live.wait_for("listening on UDP ");
    if UdpSocket::bind("[::1]:0").is_ok() {
        address = address.replace("127.0.0.1", "[::1]");
    }
    let audio = burst("A>B:one\nA>B:the stall is in this one\nA>B:three\n");
    let (before, after) = audio.split_at(audio.len() / 200 * 122);
    send(&address, before);
    assert_eq!(live.line(), "A>B:one");
    std::thread::sleep(Duration::from_millis(600));
    send(&address, after);
    assert_eq!(
        [live.line(), live.line()],
        ["A>B:the stall is in this one", "A>B:three"]
    );
}

#[test]
fn inspect_takes_it_too_and_ends_at_ctrl_c() {
    let mut live = Workdir::new().start("exec sattnc inspect --udp 127.0.0.1:0 --rate 48000");
    send(&live.wait_for("listening on UDP "), &burst("A>B:hello\n"));
    live.wait_for_output("A>B:hello");
    live.signal(rustix::process::Signal::INT);
    live.wait_for_output("1 burst, 1 frame");
    assert_eq!(live.finish(), Some(0));
}

#[test]
fn a_port_in_use_and_iq_with_no_rate_are_errors() {
    let taken = UdpSocket::bind("127.0.0.1:0").unwrap();
    sattnc(
        &format!("demod --udp {}", taken.local_addr().unwrap().port()),
        "",
    )
    .says(1, "cannot listen on UDP");
    sattnc("demod --udp 0 --iq", "").says(2, "give --rate");
}
