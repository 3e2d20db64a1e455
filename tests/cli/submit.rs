use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use crate::workdir::{Workdir, accept, frames};

const TIMED: &str = "2026-06-01T10:00:00.5Z SAT>CQ:hi\n";
const FORM: &str = "noradID=99999&source=N0CALL&timestamp=2026-06-01T10%3A00%3A00.500Z\
    &frame=86A240404040E0A682A84040406103F06869&locator=longLat&longitude=76.48000W&latitude=38.98000N";

fn server() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/api/telemetry/", listener.local_addr().unwrap());
    (
        listener,
        format!("sattnc submit --url {url} --norad 99999 --call N0CALL --position 38.98,-76.48"),
    )
}

/// The next request's form, and its connection.
fn take(listener: &TcpListener) -> (String, TcpStream) {
    let mut stream = BufReader::new(accept(listener));
    let head = stream
        .by_ref()
        .lines()
        .map(Result::unwrap)
        .take_while(|line| !line.is_empty());
    let head: Vec<String> = head.map(|line| line.to_lowercase()).collect();
    assert_eq!(head[0], "post /api/telemetry/ http/1.1");
    let length = head
        .iter()
        .find_map(|line| line.strip_prefix("content-length: "));
    let mut form = vec![0; length.unwrap().parse().unwrap()];
    stream.read_exact(&mut form).unwrap();
    (String::from_utf8(form).unwrap(), stream.into_inner())
}

fn answer(listener: &TcpListener, status: u16) -> String {
    let (form, mut stream) = take(listener);
    write!(
        stream,
        "HTTP/1.1 {status} X\r\nContent-Length: 3\r\n\r\nwhy"
    )
    .unwrap();
    form
}

#[test]
fn a_frame_is_retried_only_when_it_surely_was_not_stored_and_delays_nothing() {
    let (listener, submit) = server();
    let work = Workdir::new();
    let mut live = work.start(&format!("exec {submit} -k --spool s"));
    live.send(TIMED.repeat(3));
    for _ in 0..3 {
        assert!(live.line().ends_with("[rx] SAT>CQ:hi"));
    }
    assert!(answer(&listener, 503).starts_with(FORM));
    assert!(answer(&listener, 201).starts_with(FORM));
    drop(take(&listener));
    live.wait_for("may or may not have been stored");
    answer(&listener, 400);
    live.wait_for("refused a frame: 400 Bad Request why");
    assert_eq!(live.finish(), Some(1));
    assert_eq!(
        work.run("ls s").lines(),
        ["000000002.doubt", "000000003.refused", "lock"]
    );
}

#[test]
fn the_spool_keeps_frames_through_a_kill() {
    let (listener, submit) = server();
    let work = Workdir::new();
    let mut live = work.start(&format!("exec {submit} -k --spool s"));
    live.send(format!("2026-06-01T09:00:00Z SAT>CQ:first\n{TIMED}"));
    let _unanswered = take(&listener);
    live.wait_for_output("CQ:hi");
    live.signal(rustix::process::Signal::KILL);
    live.finish();
    let mut again = work.start(&format!("exec {submit} --spool s"));
    assert!(answer(&listener, 201).starts_with(FORM));
    assert_eq!(again.finish(), Some(0));
    assert_eq!(work.run("ls s").lines(), ["000000001.doubt", "lock"]);
}

#[test]
fn a_server_that_is_not_there_loses_frames_only_without_a_spool() {
    let (listener, submit) = server();
    let work = Workdir::new();
    // It is no TLS server, so no request gets as far as its form.
    std::thread::spawn(move || listener.incoming().for_each(drop));
    let submit = submit.replace("http:", "https:");
    work.pipe(&submit, TIMED).says(1, "1 frame not submitted");
    work.pipe(&format!("{submit} --spool s"), TIMED)
        .says(0, "1 frame left in the spool");
}

#[test]
fn a_dry_run_shows_only_what_is_fit_to_send() {
    let (_listener, submit) = server();
    let work = Workdir::new();
    let submit = format!("{submit} --dry-run");
    let others = r#"OTHER>CQ:x
[tx] SAT>CQ:x
SAT>CQ,qAR,G:x
2999-01-01T00:00:00Z SAT>CQ:x
{"source":"SAT","destination":"CQ","info":"x","modem":"afsk","baud":1200,"repaired":true}
"#;
    let forms = work
        .pipe(
            &format!("{submit} --from-call SAT"),
            format!("{TIMED}{others}SAT>CQ:live\n"),
        )
        .lines();
    assert!(forms.len() == 2 && forms[0].starts_with(FORM), "{forms:?}");
    work.write("log", "SAT>CQ:x\n");
    for run in [
        work.run(&format!("{submit} log")),
        work.run(&format!("{submit} < log")),
        work.pipe(&submit, frames(300)),
    ] {
        assert_eq!(run.says(0, "not from a live pipe").out(), "");
    }
}

#[test]
fn the_unattended_station_logs_gates_and_submits() {
    let (database, _) = server();
    let aprs_is = TcpListener::bind("127.0.0.1:0").unwrap();
    let work = Workdir::new();
    work.write(
        "rtl_fm",
        "#!/bin/sh\necho 'SAT>CQ:hi' | sattnc mod --raw --rate 48000\n",
    );
    let mut station = work.start(&format!(
        "chmod +x rtl_fm; PATH=.:$PATH CALL=N0CALL POSITION=1,2 FREQUENCY=1 APRS_IS={} SATTNC_PASSCODE=1 \
        SIDS_URL=http://{}/api/telemetry/ NORAD=99999 SATELLITE_CALL=SAT $ROOT/examples/station.sh",
        aprs_is.local_addr().unwrap(),
        database.local_addr().unwrap()
    ));
    let mut gate = accept(&aprs_is);
    gate.write_all(b"# logresp N0CALL verified\r\n").unwrap();
    assert_eq!(
        BufReader::new(&gate).lines().nth(1).unwrap().unwrap(),
        "SAT>CQ,qAO,N0CALL:hi"
    );
    assert!(answer(&database, 201).contains("F06869&"));
    assert_eq!(station.finish(), Some(0));
    assert!(work.read("heard.jsonl").starts_with(b"{"));
}
