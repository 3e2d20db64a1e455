use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;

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
    read_form(accept(listener))
}

fn read_form<S: Read>(stream: S) -> (String, S) {
    let mut stream = BufReader::new(stream);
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
    assert!(forms.len() == 3 && forms[0].starts_with(FORM), "{forms:?}");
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
    work.write("rtl_sdr", "#!/bin/sh\ncat pass.cu8\n")
        .write("pass.cu8", crate::iq::from_a_stick("SAT>CQ:hi\n"));
    let mut station = work.start(&format!(
        "chmod +x rtl_sdr; PATH=.:$PATH CALL=N0CALL POSITION=1,2 FREQUENCY=1 APRS_IS={} SATTNC_PASSCODE=1 \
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
    assert!(work.read("heard.jsonl").starts_with(br#"{"time":"20"#));
}

#[test]
fn a_frame_that_makes_the_server_fail_goes_once_and_blocks_nothing() {
    let (listener, submit) = server();
    let work = Workdir::new();
    let mut live = work.start(&format!("exec {submit} --spool s"));
    live.send([TIMED, &TIMED.replace("hi", "a"), &TIMED.replace("hi", "b")].concat());
    assert!(answer(&listener, 500).contains("F06869&"));
    assert!(answer(&listener, 201).contains("F061&"));
    assert!(answer(&listener, 502).contains("F062&"));
    assert_eq!(live.finish(), Some(1));
    assert_eq!(
        work.run("ls s").lines(),
        ["000000001.doubt", "000000003.doubt", "lock"]
    );
}

#[test]
fn a_redirect_says_where_to() {
    let (listener, submit) = server();
    let mut live = Workdir::new().start(&format!("exec {submit}"));
    live.send(TIMED);
    let answer =
        "HTTP/1.1 301 Moved\r\nLocation: https://localhost/new/\r\nContent-Length: 0\r\n\r\n";
    take(&listener).1.write_all(answer.as_bytes()).unwrap();
    live.wait_for("redirects to https://localhost/new/");
}

#[test]
fn a_long_file_waits_for_the_server_and_loses_nothing() {
    let (listener, submit) = server();
    let work = Workdir::new();
    work.write("log", TIMED.repeat(210_000) + &TIMED.replace("hi", "last"));
    let live = work.start(&format!("exec {submit} -k log"));
    let _unanswered = take(&listener);
    for _ in 0..200_000 {
        live.line();
    }
    live.wait_for("reading waits too");
    assert!(!live.has_printed("last"));
}

#[test]
fn https_trusts_the_certificates_that_the_user_names() {
    let made = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = rustls::pki_types::PrivateKeyDer::try_from(made.signing_key.serialize_der()).unwrap();
    #[allow(
        deprecated,
        reason = "it is the provider that the product is built with"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = rustls::ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_single_cert(vec![made.cert.der().clone()], key);
    let config = Arc::new(config.unwrap());
    let (listener, submit) = server();
    let submit = submit.replace("http:", "https:");
    let secure = || {
        rustls::StreamOwned::new(
            rustls::ServerConnection::new(config.clone()).unwrap(),
            accept(&listener),
        )
    };
    let work = Workdir::new();
    work.write("own.pem", made.cert.pem()).write("log", TIMED);

    let mut trusting = work.start(&format!("SSL_CERT_FILE=own.pem exec {submit} log"));
    let (form, mut stream) = read_form(secure());
    stream
        .write_all(b"HTTP/1.1 201 Created\r\nContent-Length: 0\r\n\r\n")
        .unwrap();
    assert!(form.starts_with(FORM) && trusting.finish() == Some(0));

    let doubting = work.start(&format!("exec {submit} log"));
    assert!(secure().read(&mut [0]).is_err());
    doubting.wait_for("certificate");
    work.run(&format!("SSL_CERT_DIR= SSL_CERT_FILE=log {submit} log"))
        .says(1, "no certificate could be read");
}

#[test]
fn a_stations_own_transmissions_in_a_log_are_left_out() {
    let (_listener, submit) = server();
    let log = "[0L 2026-03-04 10:00:00] N0CALL>APRS:>Dire Wolf
2026-03-04 10:00:01.000 N0CALL    T N0CALL>APRS:>aprx
2026-03-04 10:00:02\tTX\tN0CALL>APRS:>APRSdroid
2026-03-04 10:00:03 1:Fm N0CALL To APRS <UI C Pid=F0 Len=6> [10:00:03T]
>UZ7HO
[0.1 2026-03-04 10:00:04] SAT>CQ:hi
";
    let forms = Workdir::new()
        .pipe(&format!("{submit} --dry-run"), log)
        .says(0, "4 sent by us")
        .lines();
    assert!(forms.len() == 1 && forms[0].contains("F06869&"));
}

#[test]
fn a_pipe_is_live_again_after_a_stall() {
    let (_listener, submit) = server();
    let mut live = Workdir::new().start(&format!("exec {submit} --dry-run"));
    live.send(frames(300));
    live.wait_for("not from a live pipe");
    // The pause is the input here, and no event could stand for it.
    std::thread::sleep(Duration::from_secs(2));
    live.send("N0CALL>CQ:hi\n");
    assert!(live.line().contains("F06869&"));
}
