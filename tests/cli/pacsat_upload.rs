//! `pacsat send`, `outbox`, and uploads by `receive --auto` and in `rehearse`.

use serde_json::Value;

use crate::workdir::{Workdir, field, json};

const SEND: &str = "sattnc pacsat send --store a --call N0CALL --dest w1aw --title Hello";

fn with_letter(body: impl AsRef<[u8]>, options: &str) -> Workdir {
    let work = Workdir::new();
    work.write("sat/news.txt", "for everyone")
        .write("letter", body);
    assert_eq!(work.run(&format!("{SEND} {options} letter")).text(), "1\n");
    work
}

fn first_letter(work: &Workdir) -> Value {
    json(&work.run("sattnc pacsat outbox --store a --to json").lines()[0])
}

/// Replays a satellite that opens, takes the call, logs us in and then sends these packets, a second apart. Each
/// acknowledges this many of our frames. Gives what we send.
fn pass(work: &Workdir, packets: &[(u8, &str)]) -> String {
    let mut heard = "+0 SAT-12>BBSTAT:Open: A<0x00>\n+1 SAT-12>N0CALL <UA res>:\n".to_owned();
    let padded_login = (0, "<0x08><0x02>timeFpad");
    for (ns, (nr, packet)) in [padded_login].iter().chain(packets).enumerate() {
        heard += &format!(
            "+{} SAT-12>N0CALL <I cmd ns={ns} nr={nr} pid=f0>:{packet}\n",
            ns + 2
        );
    }
    work.pipe(
        "sattnc pacsat receive --auto --call N0CALL --store a --replay",
        heard,
    )
    .text()
}

const GO: (u8, &str) = (
    1,
    "<0x08><0x04><0xdf><0x01><0x00><0x00><0x00><0x00><0x00><0x00>",
);
const NEW_FILE: &str = "<0x08><0x03><0x00><0x00><0x00><0x00>";

#[test]
fn one_station_mails_another_over_short_passes_that_lose_frames() {
    let mut random = fastrand::Rng::with_seed(1);
    let body: Vec<u8> = (0..30_000).map(|_| random.u8(..)).collect();
    let work = with_letter(&body, "");
    let mut events = String::new();
    for seed in 1..=30 {
        events += &work
            .run(&format!(
                "sattnc pacsat rehearse sat --store a --loss 30 --for 90s --seed {seed}"
            ))
            .text();
        if first_letter(&work)["state"] == "sent" {
            break;
        }
    }
    let resumed = |line: &str| line.contains("go N0CALL: file 10000") && !line.ends_with("byte 0");
    assert!(
        events.lines().any(resumed) && events.contains("letter 1: sent"),
        "{events}"
    );
    assert_eq!(work.run("ls -A sat").lines(), ["10000.act", "news.txt"]);

    work.run("sattnc pacsat rehearse sat --store b --call W1AW-3 --mine --loss 30 --seed 1")
        .ok();
    assert_eq!(work.run("ls b/files").lines(), ["10000.act"]);
    assert!(work.run("sattnc pacsat get --store b 10000").ok().bytes == body);
    let mail = work
        .run("sattnc pacsat dir --store b --dest W1AW --to csv")
        .lines();
    assert!(
        mail.len() == 2 && mail[1].contains(",N0CALL,W1AW,Hello,"),
        "{mail:?}"
    );
}

#[test]
fn a_zipped_letter_is_smaller_and_comes_back_whole() {
    let body = "73 ".repeat(5000);
    let work = with_letter(&body, "--zip");
    assert!(first_letter(&work)["size"].as_u64().unwrap() < 1000);
    work.run("sattnc pacsat rehearse sat --store a --title 'hel*' --max-size 1k")
        .ok();
    assert_eq!(work.run("ls a/files").lines(), ["10000.act"]);
    assert_eq!(work.run("sattnc pacsat get --store a 10000").text(), body);
}

#[test]
fn a_kill_after_the_satellite_has_stored_it_does_not_send_it_twice() {
    let work = with_letter("hi", "");
    work.run("sattnc pacsat rehearse sat --store a; sed -i s/sent/sending/ a/outbox/1.state")
        .ok();
    let events = work.run("sattnc pacsat rehearse sat --store a").text();
    assert!(
        events.contains("complete already") && events.contains("letter 1: sent"),
        "{events}"
    );
    assert_eq!(work.run("ls -A sat").lines(), ["10000.act", "news.txt"]);
}

/// What pi_pacsat answers when it is asked to resume a file that it has stored.
const NO_SUCH_FILE: (u8, &str) = (1, "<0x01><0x05><0x04>");

#[test]
fn a_letter_that_the_directory_shows_is_not_sent_again() {
    let work = with_letter("hi", "");
    work.run("sattnc pacsat rehearse sat --store a; sed -i s/sent/sending/ a/outbox/1.state")
        .ok();
    let sent = pass(&work, &[NO_SUCH_FILE]);
    assert!(
        first_letter(&work)["state"] == "sent" && !sent.contains(NEW_FILE),
        "{sent}"
    );
}

#[test]
fn a_letter_that_the_satellite_does_not_know_waits_for_the_directory() {
    let work = Workdir::new();
    work.write("sat/news.txt", "for everyone")
        .run("sattnc pacsat rehearse sat --store a")
        .ok();
    work.pipe(SEND, "hi").ok();
    pass(&work, &[GO]);
    let sent = pass(&work, &[NO_SUCH_FILE]);
    assert!(
        first_letter(&work)["state"] == "sending" && !sent.contains(NEW_FILE),
        "{sent}"
    );
    // The directory never shows it, so in the end it is sent afresh.
    work.run("sattnc pacsat rehearse sat --store a --for 10m")
        .ok();
    assert_eq!(first_letter(&work)["state"], "sent");
}

#[test]
fn a_get_that_fails_leaves_nothing_in_the_way() {
    let work = with_letter("73 ".repeat(5000), "");
    work.run("sattnc pacsat rehearse sat --store a").ok();
    let get = "sattnc pacsat get --store a 10000 --dir inbox";
    work.run(&format!("trap '' XFSZ; ulimit -f 4; {get}"))
        .says(1, "cannot create");
    assert_eq!(
        work.run(&format!("{get} > /dev/null; cat inbox/*"))
            .text()
            .len(),
        15_000
    );
}

#[test]
fn the_satellites_number_is_kept_and_asked_for_in_the_next_pass() {
    let work = with_letter("hi", "");
    let sent = pass(&work, &[GO]);
    let numbered_header = "<0xaa>U<0x01><0x00><0x04><0xdf><0x01><0x00><0x00>";
    assert!(
        sent.contains(NEW_FILE) && sent.contains(numbered_header),
        "{sent}"
    );
    assert_eq!(first_letter(&work)["id"], "1df");
    assert!(pass(&work, &[]).contains("<0x08><0x03><0xdf><0x01><0x00><0x00>"));
}

#[test]
fn each_error_gets_its_reaction() {
    for (error, state, starts_afresh) in [
        (1, "failed", false),
        (2, "queued", true),
        (3, "sending", false),
        (4, "queued", true),
        (9, "sending", false),
        (12, "sent", false),
        (13, "failed", false),
        (99, "failed", false),
    ] {
        let work = with_letter("hi", "");
        pass(&work, &[GO]);
        let sent = pass(&work, &[(1, &format!("<0x01><0x05><0x{error:02x}>"))]);
        assert_eq!(first_letter(&work)["state"], state, "{error}");
        assert_eq!(sent.contains(NEW_FILE), starts_afresh, "{error}: {sent}");
        assert_eq!(sent.contains("DISC"), !starts_afresh, "{error}: {sent}");
    }
    let work = with_letter("hi", "");
    pass(&work, &[GO, (3, "<0x01><0x07><0x10>")]);
    let letter = first_letter(&work);
    assert_eq!(letter["cause"], "the body's checksum is wrong (error 16)");
    assert!(letter["state"] == "queued" && letter["id"].is_null());
}

#[test]
fn nothing_is_sent_when_cancelled_when_shut_or_without_auto() {
    let work = with_letter("hi", "");
    let receive = "sattnc pacsat receive --call N0CALL --store a --replay";
    assert_eq!(
        work.pipe(&format!("{receive} --auto"), "SAT-12>BBSTAT:Shut: ABCD\n")
            .text(),
        ""
    );
    assert_eq!(
        work.pipe(
            &format!("{receive} --auto --sat PFS3-11"),
            "SAT-12>BBSTAT:Open\n"
        )
        .text(),
        ""
    );
    assert!(
        !work
            .pipe(receive, "SAT-12>BBSTAT:Open\n")
            .text()
            .contains("SABM")
    );
    work.run("sattnc pacsat outbox --store a --cancel 2")
        .says(1, "no letter 2");
    work.run("sattnc pacsat outbox --store a --cancel 1").ok();
    assert_eq!(first_letter(&work)["state"], "cancelled");
    assert_eq!(pass(&work, &[GO]), "");
}

#[test]
fn a_letter_that_is_queued_while_the_station_runs_reaches_a_live_satellite() {
    let work = Workdir::new();
    let station = work.start(
        "mkdir sat; mkfifo up
        sattnc pacsat serve sat --every 1s <> up | sattnc pacsat receive --auto --call N0CALL --store a > up",
    );
    station.wait_for("uplink: Open");
    work.pipe(SEND, "hi").ok();
    station.wait_for("letter 1: sent");
    station.wait_for("complete 10000");
}

#[test]
#[ignore = "needs the field data"]
fn falconsat_3s_uploads_are_events() {
    let capture = field("pacsat/falconsat3-2018-03.kss");
    let command = format!(
        "sattnc pacsat receive --store s --to json '{}'",
        capture.display()
    );
    let events: Vec<Value> = Workdir::new()
        .run(&command)
        .lines()
        .iter()
        .map(|line| json(line))
        .collect();
    let count = |kind: &str| events.iter().filter(|event| event["event"] == kind).count();
    assert_eq!(["login", "go", "ack"].map(count), [16, 5, 3]);
}
