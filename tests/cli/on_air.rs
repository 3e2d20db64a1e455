//! `mod` with a transmitter: carrier sense and PTT.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rustix::process::Signal;

use crate::workdir::{PATIENCE, Workdir, frames, free_port, sattnc};

const OFF: &[u8] = &[0, 0, 0, 4, 0];
const ON: &[u8] = &[0, 0, 4, 4, 0];

/// A stand-in for rigctld: its `--ptt` option, and the commands that it gets.
fn rig() -> (String, Receiver<(String, Instant)>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let option = format!("--ptt rigctld:{}", listener.local_addr().unwrap());
    let (sender, commands) = mpsc::channel();
    std::thread::spawn(move || {
        let (stream, _) = listener.accept().unwrap();
        for line in BufReader::new(&stream).lines().map_while(Result::ok) {
            let _ = sender.send((line, Instant::now()));
            let _ = (&stream).write_all(b"RPRT 0\n");
        }
    });
    (option, commands)
}

fn next<const N: usize>(commands: &Receiver<(String, Instant)>) -> [String; N] {
    std::array::from_fn(|_| commands.recv_timeout(PATIENCE).unwrap().0)
}

#[test]
fn demod_reports_the_carrier_around_each_frame_and_not_in_noise_or_silence() {
    for baud in [1200, 9600] {
        let script = format!(
            "mod --baud {baud} --noise 14 --seed 1 --gap 5s | sattnc demod --baud {baud} --dcd"
        );
        assert_eq!(
            sattnc(&script, "A>B:x").lines(),
            ["[event] dcd busy", "A>B:x", "[event] dcd clear"]
        );
        assert_eq!(
            sattnc(
                &format!("demod --baud {baud} --dcd --rate 44100"),
                b"\x00\x10".repeat(44_100)
            )
            .text(),
            ""
        );
    }
}

#[test]
fn commands_with_no_use_for_events_skip_them_silently() {
    let stream = "+1.000 [event] dcd busy\n{\"time\":null,\"event\":\"txdelay 5\"}\nA>B:T#1,2\n";
    for command in ["convert --strict", "tlm-decode -q --strict"] {
        let run = sattnc(command, stream).ok();
        assert!(run.err.is_empty() && !run.out().contains("event"));
    }
}

#[test]
fn frames_wait_for_a_clear_channel_and_share_a_burst() {
    let mut live = Workdir::new().start("sattnc mod --persist 255 | sattnc demod --dcd");
    live.send("[event] dcd busy\nA>B:one\n");
    std::thread::sleep(Duration::from_millis(300));
    live.send("A>B:two\n[event] dcd clear\n");
    let expected = [
        "[event] dcd busy",
        "A>B:one",
        "A>B:two",
        "[event] dcd clear",
    ];
    assert_eq!(expected.map(|_| live.line()), expected);
}

#[test]
fn a_clients_txdelay_reaches_the_audio() {
    let length = |stream: &str| sattnc("mod --raw", stream).ok().bytes.len() / 2;
    assert_eq!(
        length("[event] txdelay 130\nA>B:x") - length("A>B:x"),
        48_000
    );
}

#[test]
fn the_transmitter_is_keyed_for_the_whole_burst() {
    let (ptt, commands) = rig();
    let audio = sattnc(
        &format!("mod {ptt} --ptt-lead 100ms --ptt-lag 200ms --txdelay 700ms --gap 0s"),
        "A>B:x",
    )
    .ok()
    .bytes;
    let seen: Vec<_> = commands.iter().collect();
    assert_eq!(
        seen.iter().map(|entry| &entry.0).collect::<Vec<_>>(),
        ["T 0", "T 1", "T 0"]
    );
    assert!(seen[2].1 - seen[1].1 >= Duration::from_millis(1100));
    assert!(audio.ends_with(&[0; 2 * 8192]));
    assert_eq!(sattnc("demod", audio).text(), "A>B:x\n");
}

#[test]
fn a_signal_releases_ptt() {
    let (ptt, commands) = rig();
    let mut live = Workdir::new().start(&format!(
        "exec sattnc mod {ptt} --tone mark --for 30s > /dev/null"
    ));
    assert_eq!(next(&commands), ["T 0", "T 1"]);
    live.signal(Signal::TERM);
    assert_eq!(next(&commands), ["T 0"]);
    assert_eq!(live.finish(), None);
}

#[test]
fn a_failed_write_and_a_stuck_player_release_ptt() {
    let work = Workdir::new();
    work.write("hid", "")
        .pipe("sattnc mod --ptt cm108:hid -o /dev/full", "A>B:x")
        .says(1, "No space left");
    assert_eq!(work.read("hid"), [OFF, ON, OFF].concat());
    let stuck =
        "mkfifo player; exec 3<> player; sattnc mod --ptt cm108:hid --ptt-limit 1500ms -o player";
    work.write("hid", "")
        .pipe(stuck, frames(1))
        .says(1, "PTT released after 1s 500ms");
    assert_eq!(work.read("hid"), [OFF, ON, OFF].concat());
}

#[test]
fn nothing_is_keyed_that_cannot_work() {
    let work = Workdir::new();
    work.write("hid", "")
        .pipe("sattnc mod --ptt cm108:hid --ptt-limit 500ms", "A>B:x")
        .says(1, "over --ptt-limit");
    assert_eq!(work.read("hid"), OFF);
    sattnc(
        &format!("mod --ptt rigctld:127.0.0.1:{}", free_port()),
        "A>B:x",
    )
    .says(1, "cannot reach rigctld");
    sattnc("mod --ptt serial:./missing:rts", "A>B:x").says(1, "cannot open ./missing for PTT");
}

#[test]
#[ignore = "needs libhamlib-utils"]
fn hamlibs_dummy_rig_is_keyed_and_released() {
    let (work, port) = (Workdir::new(), free_port());
    let _rig = work.start(&format!("exec rigctld -m 1 -P RIG -T 127.0.0.1 -t {port}"));
    let ptt_becomes = |state: u8| {
        work.run(&format!("for try in $(seq 100); do [ \"$(rigctl -m 2 -r 127.0.0.1:{port} t)\" = {state} ] && exit; sleep 0.1; done; exit 1")).ok();
    };
    ptt_becomes(0);
    let mut live = work.start(&format!(
        "exec sattnc mod --ptt rigctld:127.0.0.1:{port} --tone mark --for 50s > /dev/null"
    ));
    ptt_becomes(1);
    live.signal(Signal::INT);
    live.finish();
    ptt_becomes(0);
}
