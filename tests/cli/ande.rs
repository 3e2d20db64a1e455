//! `run ande-a` and `ande-b`.

use crate::workdir::{Workdir, sattnc};

fn bench(options: &str, heard: &str) -> Vec<String> {
    sattnc(
        &format!("run ande-a --replay --set 'WAKE OFF' {options}"),
        heard,
    )
    .lines()
}

fn times_of(lines: &[String], text: &str) -> Vec<f64> {
    lines
        .iter()
        .filter(|line| line.contains(text))
        .map(|line| line.split(' ').next().unwrap().parse().unwrap())
        .collect()
}

#[test]
fn everything_is_sent_at_its_time() {
    let lines = bench("--for 21m", "");
    assert_eq!(
        lines[..2],
        [
            "+15.000 ANDE-1>APRS1::BLN1ANDE :ANDE-1 only wakes up 1  of evry 15s for users. Pse conserve.",
            "+60.000 ANDE-1>BEACON,APRSAT:T#001,000,000,000,000,000,00000000",
        ]
    );
    assert_eq!(
        times_of(
            &lines,
            "ANDE-1>BEACON,APRSAT:>Satellite 145.825   US Naval Academy"
        ),
        [180.0, 360.0, 540.0, 720.0, 900.0, 1080.0]
    );
    assert_eq!(
        times_of(&lines, "APRS2::BLN2"),
        [105.0, 465.0, 825.0, 1185.0]
    );
    assert_eq!(times_of(&lines, "APRS3::BLN3"), [255.0, 615.0, 975.0]);
    assert_eq!(times_of(&lines, "APRS4::BLN4"), [630.0, 1230.0]);
    let other = sattnc("run ande-b --replay --set 'wake off' --for 181s", "").text();
    assert!(
        other.contains("+180.000 ANDE-2>BEACON,APRSAT:>ANDE alt. channel.  US Naval Academy\n")
    );
}

#[test]
fn a_day_wraps_the_sequence() {
    let reports: Vec<String> = bench("--for 24h", "")
        .into_iter()
        .filter(|line| line.contains(":T#"))
        .collect();
    assert_eq!(reports.len(), 1439);
    assert!(reports[998].contains("T#999") && reports[999].contains("T#000"));
}

#[test]
fn it_gives_what_the_same_stages_give_in_a_pipeline() {
    let heard = "+1 A>B,ARISS:1\n+2 A>B,WIDE2-2:2\n+3 A>B,X*,WIDE2-1:2\n+40 A>B,SAT2-2:3\n+50 \
         A>APRS::ANDE-3   :hi{5\n+200 A>B,ANDE-1 <SABM cmd P>:\n";
    let pipeline = "digi -k --replay --call ANDE-1 --alias APRSAT,RELAY,WIDE,ARISS --trace WIDE --flood SAT --dupe 27s \
        | sattnc speak -k --replay --call ANDE-3 --ack --ack-style ande --ack-from ANDE-1 \
        | sattnc beacon -k --replay --call ANDE-1 --dest BEACON --path APRSAT --start 3m --every 3m \
        '>Satellite 145.825   US Naval Academy'";
    let device = bench(
        "-k --set 'TELEMETRY 0' --set 'LT 1 %' --set 'LT 2 %'",
        heard,
    );
    assert_eq!(
        device.iter().filter(|line| line.contains("[tx]")).count(),
        6
    );
    assert_eq!(device, sattnc(pipeline, heard).lines());
}

#[test]
fn each_wake_is_a_cold_boot() {
    let heard: String = [10.0, 20.5, 45.0, 70.0, 101.5, 120.2]
        .map(|time| format!("+{time} A>B,ARISS:x\n"))
        .concat();
    let lines = sattnc("run ande-a --replay --for 10m", heard).lines();
    assert_eq!(times_of(&lines, "A>B,ANDE-1*"), [20.5, 45.0, 70.0, 120.2]);
    assert_eq!(times_of(&lines, "BLN1"), [35.0, 135.0]);
    assert_eq!(times_of(&lines, "T#001"), [80.0]);
    assert_eq!(lines.len(), 7);
    assert_eq!(
        sattnc("run ande-a --replay --set 'WAKE 15'", "+15.5 A>B,ARISS:x")
            .lines()
            .len(),
        1
    );
}

#[test]
fn messages_go_to_the_serial_port() {
    let work = Workdir::new();
    let run = |mode: &str| {
        work.pipe(
            &format!("sattnc run ande-a --replay --set 'MON {mode}' --serial-out port"),
            "WB4APR>APRS::ANDE-3   :hi{5",
        )
        .lines()
    };
    assert_eq!(
        [run("SPEAK"), run("MSGS")],
        [["+0.000 ANDE-1>APRS::WB4APR   :ack{5"]; 2]
    );
    assert_eq!(
        work.read("port"),
        b"W!B4APR says hi\nWB4APR>APRS::ANDE-3   :hi{5\n"
    );
}

#[test]
fn connections_are_refused_or_greeted() {
    let heard = "A>ANDE-1 <SABM cmd P>:\nA>ANDE-1 <RR res nr=1>:";
    assert_eq!(bench("", heard), ["+0.000 ANDE-1>A <DM res F>:"]);
    assert_eq!(
        bench("--set 'CONOK ON'", heard)[1..],
        [
            "+0.000 ANDE-1>A <I cmd ns=0 nr=0 pid=f0>:>Mission is only UI  digi. No connections pse..<0x0d>",
            "+0.000 ANDE-1>A <DISC cmd P>:",
        ]
    );
}

const LOGIN: &str = "+1 A>DISC1 <SABM cmd P>:\n";
const SECRET: &str = "Open, Sesame";

fn typed(second: u32, number: u8, line: &str) -> String {
    format!(
        "+{second} A>DISC1 <I cmd ns={number} nr={}>:{line}<0x0d>\n",
        number + 1
    )
}

fn remote(options: &str, heard: &str) -> Vec<String> {
    let lines = bench(&format!("--seed 1 --set 'RTEXT {SECRET}' {options}"), heard);
    lines
        .into_iter()
        .filter(|line| !line.contains("<RR") && !line.contains("BLN") && !line.contains("T#"))
        .collect()
}

#[test]
fn the_remote_login_and_its_commands() {
    assert_eq!(bench("", LOGIN), ["+1.000 DISC1>A <DM res F>:"]);
    let challenge = remote("", LOGIN)[1].split_once(">:").unwrap().1.to_owned();
    let lines: Vec<&str> = challenge.split_terminator("<0x0d>").collect();
    let answer: String = lines[1]
        .split(' ')
        .map(|place| {
            SECRET
                .chars()
                .nth(place.parse::<usize>().unwrap() - 1)
                .unwrap()
        })
        .collect();
    assert_eq!((lines.len(), answer.len()), (3, 6));

    let session = [
        LOGIN.to_owned(),
        typed(2, 0, &answer),
        typed(3, 1, "seu"),
        typed(4, 2, "bt changed"),
        typed(5, 3, "rtext"),
        "+6 A>DISC1 <DISC cmd P>:".to_owned(),
    ];
    let text = remote("--for 4m", &session.concat()).join("\n");
    for expected in [
        "+2.000 DISC1>A <I cmd ns=1 nr=1 pid=f0>:prompt:",
        "+3.000 ANDE-1>BEACON,APRSAT:SEU test shows 0 errors in 0 minutes",
        "+184.000 ANDE-1>BEACON,APRSAT:changed",
    ] {
        assert!(text.contains(expected), "{text}");
    }
    assert!(!text.contains(SECRET));
}

#[test]
fn three_failures_lock_the_login_for_fifteen_minutes() {
    let guesses: String = (0..3).map(|number| typed(2, number, "SEU")).collect();
    let text = remote(
        "",
        &format!("{LOGIN}{guesses}+3 A>DISC1 <UA res F>:\n+901 A>DISC1 <SABM cmd P>:\n+902 A>DISC1 <SABM cmd P>:"),
    )
    .join("\n");
    assert!(
        text.contains("+2.000 DISC1>A <DISC")
            && text.contains("+901.000 DISC1>A <DM")
            && text.contains("+902.000 DISC1>A <UA"),
        "{text}"
    );
    assert!(!text.contains("prompt") && !text.contains("SEU test"));
}

#[test]
fn the_seu_command_counts_from_the_boot() {
    let heard: String = (0..8)
        .map(|step| format!("+{} A>B:keep awake\n", 100 + 20 * step))
        .collect();
    let lines = sattnc("run ande-a --replay", heard + "+250 A>APRS::ANDE-1   :SEU").lines();
    assert_eq!(
        times_of(&lines, "SEU test shows 0 errors in 2 minutes"),
        [250.0]
    );
}

#[test]
fn a_secret_that_is_cleared_or_changed_ends_the_challenge() {
    for secret in ["%", "other"] {
        let serial = format!("--serial-in <(echo '+2 RTEXT {secret}')");
        let text = remote(&serial, &format!("{LOGIN}{}", typed(3, 0, "wrong"))).join("\n");
        assert!(text.ends_with("+3.000 DISC1>A <DISC cmd P>:"), "{text}");
    }
}

#[test]
fn any_carrier_in_the_listening_second_wakes_it_but_a_frame_needs_the_power_from_its_start() {
    let long = format!("A>B,ARISS:{}", "x".repeat(125));
    let pass = |heard: &str| {
        let lines = sattnc("run ande-a --replay --for 39s", heard).lines();
        (times_of(&lines, "ANDE-1*"), times_of(&lines, "BLN1"))
    };
    // The frame takes a second.
    assert_eq!(pass(&format!("+19.9 {long}")), (vec![], vec![]));
    assert_eq!(pass(&format!("+20.5 {long}")), (vec![], vec![35.0]));
    assert_eq!(pass(&format!("+21.8 {long}")), (vec![21.8], vec![35.0]));
    assert_eq!(pass(&format!("+22.5 {long}")), (vec![], vec![]));
    assert_eq!(
        pass("+18 [event] dcd busy\n+25 [event] dcd clear"),
        (vec![], vec![35.0])
    );
    assert_eq!(
        pass("+18 [event] dcd busy\n+19 [event] dcd clear"),
        (vec![], vec![])
    );
}

#[test]
fn mon_msgs_prints_retries_and_acks_too() {
    let heard = "A>APRS::ANDE-3   :hi{5\nA>APRS::ANDE-3   :hi{5\nA>APRS::ANDE-7   :ack1\n";
    let work = Workdir::new();
    let script = "sattnc run ande-a --replay --set 'MON MSGS' --serial-out port";
    let acks = work
        .pipe(script, format!("{heard}A>APRS::OTHER    :no"))
        .lines();
    assert_eq!((work.read("port"), acks.len()), (heard.into(), 2));
}

#[test]
fn serial_text_is_sent_in_converse_mode_only() {
    let serial = r"--serial-in <(printf 'hello\nK\nMYCALL X\n\3\nSEU\n')";
    assert_eq!(
        bench(serial, ""),
        [
            "+0.000 ANDE-1>APRS,APRSAT:MYCALL X<0x0d>",
            "+0.000 ANDE-1>BEACON,APRSAT:SEU test shows 0 errors in 0 minutes"
        ]
    );
}
