use crate::agw::Client;
use crate::workdir::{Live, Workdir, free_port};

/// For a channel that takes no time.
pub const QUICKLY: &str = "--baud 1000000 --frack 200ms";

/// A KISS TNC on whose channel is this station, and the start of a command that uses it.
pub fn channel(work: &Workdir, station: &str) -> (Live, String) {
    let script = format!("mkfifo air; sattnc kiss listen 0 <> air | {station} > air");
    let live = work.start(&script);
    let address = live.wait_for("listening on ");
    (
        live,
        format!("sattnc connect --tnc {address} --call N0CALL {QUICKLY}"),
    )
}

#[test]
fn it_works_the_robot() {
    let work = Workdir::new();
    let (_station, connect) = channel(&work, "sattnc robot --call WA4SIR --message hello");
    let run = work
        .run(&format!("{connect} WA4SIR"))
        .says(0, "it disconnected");
    assert_eq!(run.out(), "#0001 hello\n");
    assert_eq!(
        work.run(&format!("{connect} --binary WA4SIR")).text(),
        "#0002 hello\r"
    );
}

#[test]
fn it_logs_in_to_ande() {
    let work = Workdir::new();
    let ande = "sattnc run ande-a --set 'WAKE OFF' --set 'MYREMOTE ANDE-9' --set 'RTEXT aaaa'";
    let (_station, connect) = channel(&work, ande);
    let run = work.pipe(
        &format!("{connect} --linger 2s ANDE-9"),
        "aaaaaa\r\nMYCALL\n",
    );
    let text = run.says(0, "we disconnected").out();
    assert!(
        text.contains("prompt:\n") && text.contains("ANDE-1"),
        "{text}"
    );
}

#[test]
fn no_answer_a_refusal_and_data_left_over_are_failures() {
    for (answers, cause) in [
        ("", "it did not answer"),
        (
            "s/.*SABM.*/W1AW>N0CALL <DM res F>:/p",
            "it refused the connection",
        ),
        (
            "s/.*SABM.*/W1AW>N0CALL <UA res F>:/p; s/.*<I .*/W1AW>N0CALL <DISC cmd P>:/p",
            "did not acknowledge all",
        ),
    ] {
        let work = Workdir::new();
        let (_station, connect) = channel(&work, &format!("sed -un '{answers}'"));
        work.pipe(&format!("{connect} --retries 3 W1AW"), "hello\n")
            .says(1, cause);
    }
}

#[test]
fn a_signal_disconnects() {
    let work = Workdir::new();
    let station = "tee /dev/stderr | sed -un 's/.*SABM.*/W1AW>N0CALL,RELAY* <UA res F>:/p'";
    let (station, connect) = channel(&work, station);
    let caller = work.start(&format!("exec {connect} --path RELAY W1AW"));
    caller.wait_for("connected to W1AW");
    caller.signal(rustix::process::Signal::TERM);
    station.wait_for("N0CALL>W1AW,RELAY <DISC");
}

/// Dire Wolf takes AGW clients' calls, and is joined by audio to our KISS port. One frame in ten is lost each way.
#[test]
#[ignore = "needs direwolf"]
fn twenty_kilobytes_each_way_with_dire_wolf_on_a_lossy_channel() {
    let work = Workdir::new();
    let port = free_port();
    let settings = "MODEM 9600\nMYCALL DW\nKISSPORT 0\nFULLDUP ON\nTXDELAY 5\nTXTAIL 50\nFRACK 1\nRETRY 15\nPACLEN 256";
    work.write(
        "dw.conf",
        format!("ADEVICE stdin file:FILE=up,FORMAT=raw\nAGWPORT {port}\n{settings}\n"),
    );
    let lose = "sed -u '0~10d'";
    let peer = work.start(&format!(
        "mkfifo up; sattnc demod --baud 9600 --rate 48000 up | {lose} | sattnc kiss listen 0 | {lose} |
        sattnc mod --baud 9600 --raw | stdbuf -oL direwolf -t 0 -c dw.conf -r 48000 -"
    ));
    peer.wait_for_output("Ready to accept AGW client");
    let address = peer.wait_for("listening on ");
    let mut client = Client::new(&format!("127.0.0.1:{port}"));
    client.send(b'X', "W1AW", "", b"");
    client.expect(b'X');

    let mut random = fastrand::Rng::with_seed(1);
    let [up, down] = [(); 2].map(|()| (0..20_000).map(|_| random.u8(..)).collect::<Vec<u8>>());
    work.write("sent", &up);
    let mut caller = work.start(&format!(
        "(cat sent; cat) | sattnc connect --tnc {address} --call N0CALL --baud 9600 --frack \
         2s --linger 0s --binary W1AW > got"
    ));
    client.expect(b'C');
    for piece in down.chunks(250) {
        client.send(b'D', "W1AW", "N0CALL", piece);
    }
    let mut received = Vec::new();
    while received.len() < up.len() {
        received.extend(client.expect(b'D'));
    }
    crate::workdir::wait_until(|| work.read("got").len() >= down.len());
    assert_eq!(caller.finish(), Some(0));
    assert!(received == up && work.read("got") == down);
}
