use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};

use crate::workdir::{Live, Workdir, accept, frames};

struct Server {
    listener: TcpListener,
    gate: Live,
}

impl Server {
    fn with_gate(work: &Workdir, options: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let gate = work.start(&format!(
            "SATTNC_PASSCODE=13023 exec sattnc igate --call N0CALL-6 --server {address} {options}"
        ));
        Self { listener, gate }
    }

    /// Returns the connection and its login.
    fn accept(&self, verdict: &str) -> (BufReader<TcpStream>, String) {
        let mut stream = accept(&self.listener);
        write!(
            stream,
            "# a server\r\n# logresp N0CALL-6 {verdict}, server TEST\r\n"
        )
        .unwrap();
        let mut stream = BufReader::new(stream);
        let mut login = String::new();
        stream.read_line(&mut login).unwrap();
        (stream, login)
    }

    fn gated(mut self, verdict: &str, heard: &str, code: i32) -> (Vec<String>, String) {
        let (stream, login) = self.accept(verdict);
        assert!(
            login.starts_with("user N0CALL-6 pass 13023 vers sattnc "),
            "{login}"
        );
        if !heard.is_empty() {
            self.gate.send(heard);
        }
        assert_eq!(self.gate.finish(), Some(code));
        let lines = stream.split(b'\n').map_while(Result::ok);
        (
            lines.map(|line| line.escape_ascii().to_string()).collect(),
            self.gate.messages(),
        )
    }
}

#[test]
fn only_what_the_rules_allow_is_gated_and_its_bytes_are_untouched() {
    let heard = r#"A>APRS,RS0ISS*,WIDE2-1:>caf<0xe9><0x00>!
A>APRS:>one<0x0d>FORGED>APRS:>two
G>APRS:}B>APRS,WIDE1*:>third party
G>APRS:}B>APRS,TCPIP,G*:>came from the internet
G>APRS:}B C>APRS:>no call
A>APRS,TCPXX*:>x
A>APRS,qAR,G:>x
A>APRS,NOGATE:>x
A>APRS,RFONLY:>x
A>APRS:?APRS?
A>APRS:<0x0a>B>APRS:>x
A>APRS <I cmd ns=0 nr=0 pid=f0>:>x
[tx] A>APRS:>ours
2020-01-01T00:00:00Z A>APRS:>old
{"source":"A","destination":"APRS","info":">x","modem":"afsk","baud":1200,"repaired":true}
"#;
    let (lines, messages) = Server::with_gate(&Workdir::new(), "").gated("verified", heard, 0);
    assert_eq!(
        lines,
        [
            r"A>APRS,RS0ISS*,WIDE2-1,qAO,N0CALL-6:>caf\xe9\x00!\r",
            r"A>APRS,qAO,N0CALL-6:>one\r",
            r"B>APRS,WIDE1*,qAO,N0CALL-6:>third party\r",
            r"A>APRS,qAO,N0CALL-6:>x\r"
        ]
    );
    assert!(messages.contains("4 frames gated"), "{messages}");
}

#[test]
fn a_log_is_not_gated_from_a_pipe_or_a_file() {
    let work = Workdir::new();
    let (lines, messages) = Server::with_gate(&work, "").gated("verified", &frames(500), 0);
    assert!(
        lines.is_empty() && messages.contains("500 untimed"),
        "{messages}"
    );
    work.write("log", frames(1));
    let mut server = Server::with_gate(&work, "log");
    assert_eq!(server.gate.finish(), Some(0));
    assert!(server.gate.messages().contains("0 frames gated; 1 untimed"));
}

#[test]
fn an_unverified_login_is_reported_and_gates_nothing() {
    let (lines, messages) =
        Server::with_gate(&Workdir::new(), "").gated("unverified", "A>APRS:>x\n", 1);
    assert!(
        lines.is_empty() && messages.contains("unverified"),
        "{messages}"
    );
}

#[test]
fn the_feed_is_marked_as_heard_and_a_silent_server_is_called_again() {
    let server = Server::with_gate(&Workdir::new(), "--filter 'b/PSAT*' --timeout 1s");
    let (_silent, login) = server.accept("verified");
    assert!(login.ends_with(" filter b/PSAT*\r\n"), "{login}");
    server.gate.wait_for("gone silent");
    let (mut stream, _) = server.accept("verified");
    stream
        .get_mut()
        .write_all(b"[tx] A>B:no\r\nPSAT>APRS,qAR,G:T#001,1\r\n")
        .unwrap();
    let line = server.gate.line();
    assert!(line.ends_with("Z [rx] PSAT>APRS,qAR,G:T#001,1"), "{line}");
}

#[test]
fn what_the_server_says_is_shown_but_not_its_keep_alives() {
    let mut server = Server::with_gate(&Workdir::new(), "");
    let (mut stream, _) = server.accept("verified");
    let said = "# aprsc 2.1 20 Dec 2026 10:00:00 GMT TEST\r\n# Port full\r\n";
    stream.get_mut().write_all(said.as_bytes()).unwrap();
    drop(stream);
    let _next = server.accept("verified");
    server.gate.finish();
    let messages = server.gate.messages();
    assert!(
        messages.contains("the server says: Port full") && !messages.contains("GMT"),
        "{messages}"
    );
    assert!(messages.contains("an SSID of its own"), "{messages}");
}

#[test]
fn a_feed_frame_with_a_radio_path_is_marked_as_from_the_internet() {
    let server = Server::with_gate(&Workdir::new(), "--filter m/50");
    let (mut stream, _) = server.accept("verified");
    stream.get_mut().write_all(b"A>APRS:>x\r\n").unwrap();
    assert!(server.gate.line().ends_with("Z [internet] [rx] A>APRS:>x"));
}

#[test]
fn frames_that_are_given_up_are_in_the_summary() {
    let mut server = Server::with_gate(&Workdir::new(), "");
    let _silent = accept(&server.listener);
    let almost_too_old = jiff::Timestamp::now() - std::time::Duration::from_secs(25);
    server.gate.send(format!("{almost_too_old} A>APRS:>x\n"));
    server.gate.finish();
    let messages = server.gate.messages();
    assert!(messages.contains("0 frames gated; 1 "), "{messages}");
}
