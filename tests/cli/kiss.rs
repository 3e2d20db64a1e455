use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use crate::workdir::{Live, PATIENCE, Workdir, field, frames, free_port, sattnc, wait_until};

const PBLIST: &[u8] =
    b"\xa0\x84\x98\x92\xa6\xa8\x00\xa0\x8c\xa6\x66\x40\x40\x17\x03\xf0PB: KB2M AC2CZ\r";
const PBLIST_TEXT: &str = "PFS3-11>PBLIST:PB: KB2M AC2CZ<0x0d>";

fn kiss(kind: &[u8]) -> Vec<u8> {
    [b"\xc0", kind, PBLIST, b"\xc0"].concat()
}

fn encoded(text: &str) -> Vec<u8> {
    sattnc("kiss encode", text).ok().bytes
}

#[track_caller]
fn expect_bytes(stream: &mut impl Read, expected: &[u8]) {
    let mut got = vec![0; expected.len()];
    stream.read_exact(&mut got).unwrap();
    assert!(got == expected, "{:02x?}", &got[..got.len().min(80)]);
}

fn patient(stream: TcpStream) -> TcpStream {
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream
}

fn listen(options: &str) -> (Live, String) {
    let server = Workdir::new().start(&format!("exec sattnc kiss listen 0 {options}"));
    let address = server.wait_for("listening on ");
    (server, address)
}

fn join(server: &Live, address: &str) -> TcpStream {
    let client = patient(TcpStream::connect(address).unwrap());
    server.wait_for("serving");
    client
}

#[test]
fn decoding_skips_chatter_commands_and_junk() {
    let junk = [&b"\xc0\0"[..], &[0x55; 20], b"\xc0"].concat();
    let stream = [
        &b"cmd:KISS ON\r\n\xc0\xc0\xc0\x01\x1e\xc0"[..],
        &kiss(b"\0"),
        &junk,
        &kiss(b"\x0c\x12\x34"),
        b"\xc0\x0c\x12\x34\xc0\xff\xc0",
    ]
    .concat();
    assert_eq!(
        sattnc("kiss decode", &stream).says(0, "junk").lines(),
        [PBLIST_TEXT; 2]
    );
    assert_eq!(
        sattnc("kiss decode --settings --keep-junk", &stream)
            .lines()
            .len(),
        4
    );
}

#[test]
fn escapes_ports_and_times() {
    let line = "2026-12-20T10:00:00.123Z A>B:<0xc0><0xdb>\n";
    let bytes = sattnc("kiss encode --port 12 --time", line).ok().bytes;
    assert!(
        bytes.starts_with(
            &[
                &b"\xc0\xc9"[..],
                &1_797_760_800_123u64.to_be_bytes(),
                b"\xc0\xc0\xdb\xdc"
            ]
            .concat()
        )
    );
    assert!(bytes.ends_with(b"\xdb\xdc\xdb\xdd\xc0"));
    assert_eq!(
        sattnc("kiss decode --port 12", [kiss(b"\0"), bytes].concat()).text(),
        line
    );
}

#[test]
fn a_time_belongs_to_its_own_port() {
    let timed = sattnc(
        "kiss encode --port 1 --time",
        "2026-12-20T10:00:00Z A>B:one",
    );
    let stream = [timed.ok().bytes, encoded("A>B:zero")].concat();
    assert_eq!(sattnc("kiss decode --port 0", stream).lines(), ["A>B:zero"]);
}

#[test]
fn the_crcs_with_which_kissattach_probes_are_stripped() {
    // By the rules of Linux's mkiss driver.
    let with_crc = |kind: u8, crc: &[u8]| [&[0xc0, kind][..], PBLIST, crc, b"\xc0"].concat();
    let probes = [
        with_crc(0x80, b"\xd7\xcc"),
        with_crc(0x20, b"\xd1\x81"),
        kiss(b"\0"),
    ]
    .concat();
    assert_eq!(
        sattnc("kiss decode --port 0", &probes).lines(),
        [PBLIST_TEXT; 3]
    );
    let real_ports = [kiss(b"\x80"), kiss(b"\x20")].concat();
    assert_eq!(sattnc("kiss decode", real_ports).lines(), [PBLIST_TEXT; 2]);
}

#[test]
fn a_tnc_that_is_slow_to_enter_kiss_mode_gets_every_frame() {
    let tnc = TcpListener::bind("127.0.0.1:0").unwrap();
    let work = Workdir::new();
    let text = frames(5000);
    let mut host = work.write("frames", &text).start(&format!(
        "exec sattnc kiss connect {} --enter 'KISS ON' --linger 0s < frames",
        tnc.local_addr().unwrap()
    ));
    let mut got = Vec::new();
    patient(tnc.accept().unwrap().0)
        .read_to_end(&mut got)
        .unwrap();
    assert!(got == [b"KISS ON\r".to_vec(), encoded(&text)].concat());
    assert_eq!(host.finish(), Some(0));
}

#[test]
fn a_late_client_of_the_pty_gets_only_what_is_heard_after_it_came() {
    let work = Workdir::new();
    let mut tnc = work.start("exec sattnc kiss pty -k tnc");
    tnc.wait_for("serving");
    for _ in 0..2 {
        // What is printed has been offered to the clients.
        tnc.send("A>B:too early\n");
        tnc.wait_for_output("too early");
        // A process of its own opens the terminal, or the children of other tests could inherit it.
        let expected = encoded("A>B:in time");
        let mut client = work.start(&format!(
            "exec 3<tnc; echo opened >&2; head -c {} <&3 >got",
            expected.len()
        ));
        client.wait_for("opened");
        tnc.send("A>B:in time\n");
        assert_eq!(client.finish(), Some(0));
        assert_eq!(work.read("got"), expected);
    }
}

#[test]
fn a_frame_that_never_ends_costs_only_itself() {
    let stream = [&b"\xc0\0"[..], &vec![b'x'; 1 << 20], &kiss(b"\0")].concat();
    assert_eq!(
        sattnc("kiss decode", stream)
            .says(0, "longer than the limit")
            .lines(),
        [PBLIST_TEXT]
    );
}

#[test]
fn listening_on_loopback_in_a_chain() {
    let (mut server, address) = listen("-k");
    assert!(address.starts_with("127.0.0.1:"));
    let mut client = join(&server, &address);
    server.send("[tx] A>B:not for clients\n[event] dcd busy\nA>B:heard\n");
    expect_bytes(&mut client, &encoded("A>B:heard"));
    client
        .write_all(&[&b"\xc0\x01\x32\xc0"[..], &kiss(b"\x0c\x12\x34")].concat())
        .unwrap();
    expect_bytes(&mut client, b"\xc0\x0c\x12\x34\xc0");
    let expected = [
        "[tx] A>B:not for clients",
        "[event] dcd busy",
        "[rx] A>B:heard",
        "[event] txdelay 50",
        &format!("[tx] {PBLIST_TEXT}"),
    ];
    assert_eq!(expected.map(|_| server.line()), expected);
    assert_eq!(server.finish(), Some(0));
}

#[test]
fn one_stalled_client_of_fifty_costs_the_others_nothing() {
    let (mut server, address) = listen("--linger 0s");
    let text: String = (0..10_000)
        .map(|number| format!("A>B:{number:01000}\n"))
        .collect();
    let all = encoded(&text);
    let mut stalled = join(&server, &address);
    std::thread::scope(|scope| {
        for mut client in (0..49).map(|_| join(&server, &address)) {
            let all = &all;
            scope.spawn(move || {
                all.chunks(1 << 16)
                    .for_each(|part| expect_bytes(&mut client, part))
            });
        }
        server.send(&text);
    });
    server.wait_for(&format!("{} is not reading", stalled.local_addr().unwrap()));
    let reading = std::thread::spawn(move || {
        let mut got = Vec::new();
        stalled.read_to_end(&mut got).map(|_| got).unwrap()
    });
    assert_eq!(server.finish(), Some(0));
    let got = reading.join().unwrap();
    assert!(got.len() < all.len() && all.starts_with(&got));
    assert!(!server.messages().contains("is not reading"));
}

#[test]
fn connecting_sends_commands_settings_and_frames_and_leaves() {
    let tnc = TcpListener::bind("127.0.0.1:0").unwrap();
    let options =
        "--enter 'KISS ON' --txdelay 250ms --persist 127 --slottime 50ms --leave --linger 0s";
    let mut host = Workdir::new().start(&format!(
        "exec sattnc kiss connect {} {options}",
        tnc.local_addr().unwrap()
    ));
    host.send("[rx] A>B:heard\nA>B:send\n");
    let mut stream = patient(tnc.accept().unwrap().0);
    expect_bytes(
        &mut stream,
        &[
            &b"KISS ON\r\xc0\x01\x19\xc0\xc0\x02\x7f\xc0\xc0\x03\x05\xc0"[..],
            &encoded("A>B:send"),
        ]
        .concat(),
    );
    stream.write_all(&kiss(b"\0")).unwrap();
    assert_eq!(host.line(), PBLIST_TEXT);
    assert_eq!(host.finish(), Some(0));
    expect_bytes(&mut stream, b"\xc0\xff\xc0");
}

#[test]
fn a_server_that_is_killed_and_restarted_is_found_again() {
    let (server, address) = listen("");
    let mut host = Workdir::new().start(&format!("exec sattnc kiss connect {address}"));
    host.wait_for("connected to");
    drop(server);
    host.wait_for("reconnecting");
    host.send("A>B:kept for later\n");
    let mut server = Workdir::new().start(&format!("exec sattnc kiss listen {address}"));
    assert_eq!(server.line(), "A>B:kept for later");
    server.send("B>A:welcome back\n");
    assert_eq!(host.line(), "B>A:welcome back");
}

#[test]
fn what_could_not_be_sent_is_named() {
    sattnc(
        &format!("kiss connect 127.0.0.1:{} --linger 0s", free_port()),
        "A>B:x\n",
    )
    .says(1, "stdin:1: not sent");
}

#[test]
fn a_filter_on_a_serial_port_gets_every_byte() {
    let work = Workdir::new();
    let mut tnc = work.start("exec sattnc kiss pty tnc");
    tnc.wait_for("serving");
    let host = work.start("exec sattnc kiss connect ./tnc --speed 19200 -- sed -u s/A/C/");
    host.wait_for("connected to");
    tnc.send("A>B:<0x11><0x13><0x0d><0x0a><0x03>\n");
    assert_eq!(tnc.line(), "C>B:<0x11><0x13><0x0d><0x0a><0x03>");
    assert_eq!(tnc.finish(), Some(0));
    assert!(work.path("tnc").symlink_metadata().is_err());
    work.write("file", "precious")
        .run("sattnc kiss pty file")
        .says(1, "exists");
}

#[test]
#[ignore = "needs the field data"]
fn the_falconsat_captures() {
    for (name, count) in [
        ("falconsat3-2018-03.kss", 4245),
        ("falconsat3-damaged.kss", 566),
    ] {
        let lines = sattnc(
            &format!("kiss decode '{}'", field("pacsat").join(name).display()),
            "",
        )
        .says(0, ".kss:")
        .lines();
        assert!(
            lines.len() == count && lines.iter().all(|line| line.contains('>')),
            "{}",
            lines.len()
        );
    }
}

#[test]
#[ignore = "needs direwolf"]
fn kissutil_is_our_client_over_tcp_and_a_pty() {
    let work = Workdir::new();
    let (tcp, address) = listen("");
    let pty = work.start("exec sattnc kiss pty tnc");
    pty.wait_for("serving");
    for (mut server, place) in [
        (tcp, address.replace("127.0.0.1:", "-h 127.0.0.1 -p ")),
        (pty, "-p ./tnc".to_owned()),
    ] {
        let mut client = work.start(&format!("exec stdbuf -oL kissutil {place}"));
        // It drops what it is given before it has connected, which shows when it prints what it hears.
        wait_until(|| {
            server.send("N0CALL-1>APRS:anyone?\n");
            client.has_printed("anyone?")
        });
        client.send("d 40\nN0CALL>APRS,WIDE1-1:up\n");
        assert_eq!(
            [server.line(), server.line()],
            ["[event] txdelay 40", "N0CALL>APRS,WIDE1-1:up"]
        );
        server.send("N0CALL-2>APRS:down\n");
        assert_eq!(client.wait_for_output("N0CALL-2>APRS:"), "down");
    }
}

/// Dire Wolf hearing raw audio on its stdin, once it accepts KISS clients. It transmits into nothing.
pub fn dire_wolf(work: &Workdir, settings: &str) -> (Live, u16) {
    let port = free_port();
    work.write(
        "dw.conf",
        format!("ADEVICE stdin null\nMYCALL DW\nAGWPORT 0\nKISSPORT {port}\n{settings}"),
    );
    let peer = work.start("exec stdbuf -oL direwolf -t 0 -c dw.conf -r 48000 -");
    peer.wait_for_output("Ready to accept KISS TCP client");
    (peer, port)
}

#[test]
#[ignore = "needs direwolf"]
fn dire_wolf_is_our_tnc() {
    let work = Workdir::new();
    let (mut peer, port) = dire_wolf(&work, "");
    let mut host = work.start(&format!("exec sattnc kiss connect 127.0.0.1:{port}"));
    peer.wait_for_output("Attached to KISS TCP client");
    let text = frames(3);
    peer.send(sattnc("mod --raw", &text).ok().bytes);
    for line in text.lines() {
        assert_eq!(host.line(), line);
    }
    host.send("N0CALL>APRS:>for the air\n");
    assert_eq!(peer.wait_for_output("N0CALL>APRS:"), ">for the air");
}

#[test]
fn a_filter_that_only_copies_what_is_heard_transmits_nothing() {
    let tnc = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = tnc.local_addr().unwrap();
    let host = Workdir::new().start(&format!(
        "exec sattnc kiss connect {address} -- sed -u 's/^B/[tx] B/'"
    ));
    let mut radio = crate::workdir::accept(&tnc);
    radio
        .write_all(&encoded("A>CQ:echo\nB>CQ:wanted\n"))
        .unwrap();
    expect_bytes(&mut radio, &encoded("B>CQ:wanted\n"));
    host.wait_for("a copy of a frame that was just heard");
}
