use std::io::{Read, Write};
use std::net::TcpStream;

use crate::connect::QUICKLY;
use crate::workdir::{Live, PATIENCE, Workdir};

/// The bytes before a message's data.
pub const HEADER: usize = 36;

/// An AGWPE message for the first port, with PID F0.
pub fn message(kind: u8, from: &str, to: &str, data: &[u8]) -> Vec<u8> {
    let start = [0, 0, 0, 0, kind, 0, 0xf0, 0];
    let calls = format!("{from:\0<10}{to:\0<10}");
    let length = (data.len() as u64).to_le_bytes();
    [&start, calls.as_bytes(), &length, data].concat()
}

pub struct Client(TcpStream);

impl Client {
    pub fn new(address: &str) -> Self {
        let stream = TcpStream::connect(address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self(stream)
    }

    pub fn send(&mut self, kind: u8, from: &str, to: &str, data: &[u8]) {
        self.0.write_all(&message(kind, from, to, data)).unwrap();
    }

    /// The data of the next message, which must be of this kind.
    #[track_caller]
    pub fn expect(&mut self, kind: u8) -> Vec<u8> {
        let mut header = [0; HEADER];
        self.0.read_exact(&mut header).unwrap();
        let mut data = vec![0; u16::from_le_bytes([header[28], header[29]]).into()];
        self.0.read_exact(&mut data).unwrap();
        assert_eq!(
            char::from(header[4]),
            char::from(kind),
            "{}",
            data.escape_ascii()
        );
        data
    }

    /// Returns once the engine has taken all that was sent.
    fn wait(&mut self) {
        self.send(b'R', "", "", b"");
        self.expect(b'R');
    }
}

pub fn engine(work: &Workdir) -> (Live, String) {
    let live = work.start("exec sattnc agw listen 0");
    let address = live.wait_for("listening on ");
    assert!(address.starts_with("127.0.0.1:"));
    (live, address)
}

#[test]
fn each_client_gets_the_kind_of_frames_that_it_asked_for() {
    let (mut engine, address) = engine(&Workdir::new());
    let [mut monitor, mut raw] = [b'm', b'k'].map(|kind| {
        let mut client = Client::new(&address);
        client.send(kind, "", "", b"");
        client.wait();
        client
    });
    engine.send("W1AW>APRS,RS0ISS*,WIDE2-1:>hi\n");
    let text = String::from_utf8(monitor.expect(b'U')).unwrap();
    assert!(
        text.starts_with(" 1:Fm W1AW To APRS Via RS0ISS*,WIDE2-1 <UI pid=F0 Len=3 >["),
        "{text}"
    );
    assert!(text.ends_with("]\r>hi\r\0"), "{text}");
    let frame = raw.expect(b'K');
    raw.send(b'K', "", "", &frame);
    assert_eq!(engine.line(), "W1AW>APRS,RS0ISS*,WIDE2-1:>hi");
    monitor.expect(b'T');
    assert_eq!(engine.finish(), Some(0));
}

#[test]
fn a_wrong_message_sends_nothing_and_harms_nobody() {
    let (engine, address) = engine(&Workdir::new());
    Client::new(&address).0.write_all(&[b'x'; 40]).unwrap();
    engine.wait_for("over the limit");
    let mut client = Client::new(&address);
    for (kind, from, data) in [
        (b'M', "TOOLONGCAL", &b"x"[..]),
        (b'M', "A", &[0; 3000]),
        (b'V', "A", b"\x02B"),
        (b'D', "A", b"x"),
        (b'K', "A", b"\0x"),
    ] {
        client.send(kind, from, "CQ", data);
        engine.wait_for("is refused");
    }
    client.send(b'V', "N0CALL", "CQ", b"\x01ARISS\0\0\0\0\0hello");
    assert_eq!(engine.line(), "N0CALL>CQ,ARISS:hello");
}

#[test]
fn a_connection_belongs_to_one_client_and_ends_when_that_leaves() {
    let (mut engine, address) = engine(&Workdir::new());
    let [mut owner, mut other] = [[1], [0]].map(|answer| {
        let mut client = Client::new(&address);
        client.send(b'X', "N0CALL", "", b"");
        assert_eq!(client.expect(b'X'), answer);
        client
    });
    engine.send("W1AW>N0CALL <SABM cmd P>:\nW1AW>N0CALL <I cmd ns=0 nr=0 pid=f0>:hi\n");
    assert_eq!(owner.expect(b'C'), b"*** CONNECTED To Station W1AW\r\0");
    assert_eq!(owner.expect(b'D'), b"hi");
    other.send(b'd', "N0CALL", "W1AW", b"");
    engine.wait_for("no such connection");
    owner.send(b'D', "N0CALL", "W1AW", &[b'x'; 300]);
    owner.send(b'Y', "N0CALL", "W1AW", b"");
    assert_eq!(owner.expect(b'Y'), [2, 0, 0, 0]);
    drop(owner);
    engine.send("W1AW>N0CALL <RR res nr=2>:\n");
    engine.wait_for_output("N0CALL>W1AW <DISC");
}

#[test]
fn a_call_can_be_cancelled_and_a_refused_one_is_answered() {
    let (engine, address) = engine(&Workdir::new());
    let mut client = Client::new(&address);
    client.send(b'C', "N0CALL", "W1AW", b"");
    engine.wait_for_output("<SABM");
    client.send(b'd', "N0CALL", "W1AW", b"");
    assert!(engine.line().contains("<DISC"));
    assert_eq!(
        client.expect(b'd'),
        b"*** DISCONNECTED From Station W1AW\r\0"
    );
    client.send(b'C', "N0CALL", "NO CALL", b"");
    client.expect(b'd');
}

#[test]
fn only_the_call_with_a_pid_uses_that_field() {
    for (kind, pid) in [(b'C', "pid=f0"), (b'c', "pid=cf")] {
        let (mut engine, address) = engine(&Workdir::new());
        let mut client = Client::new(&address);
        let mut call = message(kind, "N0CALL", "W1AW", b"");
        call[6] = 0xcf;
        client.0.write_all(&call).unwrap();
        engine.wait_for_output("<SABM");
        engine.send("W1AW>N0CALL <UA res F>:\n");
        client.expect(b'C');
        client.send(b'D', "N0CALL", "W1AW", b"x");
        assert!(engine.wait_for_output("<I ").contains(pid));
    }
}

#[test]
#[ignore = "needs pyham_pe in target/venv, where .ci/run puts it"]
fn pyham_pe_monitors_sends_and_connects() {
    let work = Workdir::new();
    let script = format!("mkfifo air; sattnc agw listen {QUICKLY} 0 <> air | cat > air");
    let engine = work.start(&script);
    let address = engine.wait_for("listening on ");
    let run = work.run(&format!(
        "$ROOT/target/venv/bin/python $ROOT/tests/data/agw_client.py {address}"
    ));
    assert_eq!(
        run.lines(),
        [
            "ports ['Port1 sattnc']",
            "heard N0CALL CQ b'hello'",
            "connected to W1AW, incoming True",
            "connected to N0CALL, incoming False",
            "data for W1AW b'over the link'",
            "disconnected",
            "disconnected",
        ]
    );
}

#[test]
fn fifty_stalled_monitors_share_one_budget_and_delay_nobody() {
    let work = Workdir::new();
    let mut engine = work.start("echo $$ > pid; exec sattnc agw listen -k 0 > heard");
    let address = engine.wait_for("listening on ");
    let monitor = |_| {
        let mut client = Client::new(&address);
        client.send(b'm', "", "", b"");
        client.wait();
        client
    };
    let _stalled: Vec<Client> = (0..50).map(monitor).collect();
    engine.send(format!("A>B:{}\n", "x".repeat(250)).repeat(200_000) + "A>B:last\n");
    crate::workdir::wait_until(|| work.read("heard").ends_with(b"A>B:last\n"));
    let peak = work
        .run("awk '/VmHWM/ { print $2 }' /proc/$(cat pid)/status")
        .text();
    assert!(peak.trim().parse::<u32>().unwrap() < 100_000, "{peak} kB");
    let mut late = monitor(0);
    engine.send("A>B:more\n");
    assert!(late.expect(b'U').ends_with(b"more\r\0"));
}
