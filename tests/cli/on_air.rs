//! `mod` with a transmitter: carrier sense and PTT.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rustix::process::Signal;

use crate::workdir::{PATIENCE, Workdir, frames, free_port, sattnc, wait_for_port};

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
            if line == "\\chk_vfo" {
                let _ = (&stream).write_all(b"0\n");
                continue;
            }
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
    // The refusal shows that `mod` has taken the frame before it.
    live.send("[event] dcd busy\nA>B:one\nA>B,qAR:refused\n");
    live.wait_for("belongs to APRS-IS");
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
fn every_signal_that_ends_it_releases_ptt() {
    for signal in [Signal::TERM, Signal::HUP, Signal::USR1, Signal::ALARM] {
        let (ptt, commands) = rig();
        let mut live = Workdir::new().start(&format!(
            "exec sattnc mod {ptt} --tone mark --for 30s > /dev/null"
        ));
        assert_eq!(next(&commands), ["T 0", "T 1"]);
        live.signal(signal);
        assert_eq!(next(&commands), ["T 0"]);
        assert_eq!(live.finish(), None);
    }
}

#[test]
fn ctrl_z_releases_ptt_and_the_next_frame_goes_out_after_fg() {
    let (ptt, commands) = rig();
    let mut live =
        Workdir::new().start(&format!("exec sattnc mod {ptt} --txdelay 30s > /dev/null"));
    live.send("A>B:cut\n[event] txdelay 1\nA>B:whole\n");
    assert_eq!(next(&commands), ["T 0", "T 1"]);
    live.signal(Signal::TSTP);
    live.wait_until_stopped();
    assert_eq!(next(&commands), ["T 0"]);
    live.signal(Signal::CONT);
    live.wait_for("cut short");
    assert_eq!(next(&commands), ["T 1", "T 0"]);
    assert_eq!(live.finish(), Some(1));
}

#[test]
fn under_nohup_a_hang_up_ends_nothing() {
    let (ptt, commands) = rig();
    let work = Workdir::new();
    let mut live = work.start(&format!("exec nohup sattnc mod {ptt} > /dev/null"));
    live.send("A>B:x\n");
    assert_eq!(next(&commands), ["T 0", "T 1"]);
    live.signal(Signal::HUP);
    assert_eq!(live.finish(), Some(0));

    let mut tnc = work.start("exec nohup sattnc kiss pty tnc");
    tnc.wait_for("serving");
    let mut host = work.start("exec nohup sattnc kiss connect ./tnc");
    host.wait_for("connected to");
    tnc.signal(Signal::HUP);
    host.signal(Signal::HUP);
    assert_eq!([host.finish(), tnc.finish()], [Some(0); 2]);
}

#[test]
fn endless_frames_for_a_clear_channel_are_held_back() {
    let script = r#"set +o pipefail
        (echo '[event] dcd clear'; yes "A>B:$(printf %0200d 0)") | tee taken \
            | sattnc mod --raw --persist 255 --baud 19200 | head -c 40000000 > /dev/null
        wc -c < taken"#;
    // That much audio is 1 MB of frames, and the buffers on the way hold about as much again.
    let taken: u64 = Workdir::new().run(script).text().trim().parse().unwrap();
    assert!(taken < 3_500_000, "{taken}");
}

/// A pseudo-terminal has no modem lines, so this stands in for the driver and notes what it is asked.
const MODEM_LINES: &str = r#"
#include <stdio.h>
#include <sys/syscall.h>
#include <asm/ioctls.h>
long syscall(long, ...);
int ioctl(int fd, unsigned long request, int *bits) {
    if (request == TIOCEXCL) fputs("lock ", stderr);
    if (request != TIOCMBIS && request != TIOCMBIC) return syscall(SYS_ioctl, fd, request, bits);
    fprintf(stderr, "%c%s ", request == TIOCMBIS ? '+' : '-', *bits == 4 ? "RTS" : "DTR");
    return 0;
}"#;

#[test]
#[ignore = "needs a C compiler and Linux"]
fn serial_ptt_drives_its_line_and_leaves_the_port_safe_and_as_it_was() {
    let work = Workdir::new();
    let port = work
        .write("lines.c", MODEM_LINES)
        .start("exec sattnc kiss pty port");
    port.wait_for("serving");
    work.run("cc -shared -fPIC -o lines.so lines.c; stty -F port 38400 hupcl")
        .ok();
    for (line, expected, on_close) in [
        ("-rts", "+RTS -DTR +RTS -RTS +RTS ", " -hupcl"),
        ("dtr", "-DTR -RTS -DTR +DTR -DTR ", " hupcl"),
    ] {
        let script = format!(
            "LD_PRELOAD=$PWD/lines.so sattnc mod --ptt serial:./port:{line} > /dev/null; stty -a -F port"
        );
        let run = work.pipe(&script, "A>B:x").ok();
        assert_eq!(run.err, expected);
        assert!(run.out().contains("speed 38400") && run.out().contains(on_close));
    }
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
fn a_rigctld_with_no_way_to_key_is_explained() {
    let port = free_port();
    let _rig = Workdir::new().start(&format!("exec rigctld -m 1 -P NONE -T 127.0.0.1 -t {port}"));
    wait_for_port(port);
    sattnc(&format!("mod --ptt rigctld:127.0.0.1:{port}"), "A>B:x").says(1, "Start it with -P RIG");
}

#[test]
#[ignore = "needs libhamlib-utils"]
fn hamlibs_dummy_rig_is_keyed_and_released_with_and_without_vfo_mode() {
    for (option, input, state) in [("", "", 1), ("--vfo", "", 1), ("", ":data", 3)] {
        let work = Workdir::new();
        let port = free_port();
        let rig = work.start(&format!(
            "exec rigctld -vvvvv -m 1 -P RIG -T 127.0.0.1 -t {port} {option}"
        ));
        wait_for_port(port);
        let mut live = work.start(&format!(
            "exec sattnc mod --ptt rigctld:127.0.0.1:{port}{input} --tone mark --for 50s > /dev/null"
        ));
        rig.wait_for(&format!("rigctl_set_ptt: ptt={state}"));
        live.signal(Signal::INT);
        rig.wait_for("rigctl_set_ptt: ptt=0");
        live.finish();
        assert_eq!(live.messages(), "");
    }
}
