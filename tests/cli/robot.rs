use std::io::{Read, Write};
use std::net::TcpStream;

use crate::workdir::{PATIENCE, Workdir, free_port, sattnc};

fn robot(options: &str, heard: &str) -> Vec<String> {
    sattnc(
        &format!("robot --call WA4SIR --message hi --replay {options}"),
        heard,
    )
    .lines()
}

fn contact(second: usize, call: &str) -> String {
    format!(
        "+{second} {call}>WA4SIR <SABM cmd P>:\n+{second}.2 {call}>WA4SIR <RR res nr=1>:\n\
         +{second}.4 {call}>WA4SIR <UA res F>:\n"
    )
}

#[test]
fn a_contact_and_its_lists() {
    assert_eq!(
        robot("--for 181s", &(contact(1, "W1AW") + "+9 K1ABC>APRS:x")),
        [
            "+1.000 WA4SIR>W1AW <UA res F>:",
            "+1.000 WA4SIR>W1AW <I cmd ns=0 nr=0 pid=f0>:#0001 hi<0x0d>",
            "+1.200 WA4SIR>W1AW <DISC cmd P>:",
            "+180.000 WA4SIR>WORKED:W1AW/0001",
            "+180.000 WA4SIR>HEARD:#0001 K1ABC W1AW",
        ]
    );
}

#[test]
fn ten_tries_and_no_ack_is_no_contact() {
    let lines = robot(
        "--for 181s",
        "+0 W1AW>WA4SIR <SABM cmd P>:\n+1 W1AW>WA4SIR <SABM cmd P>:",
    );
    assert_eq!(
        lines
            .iter()
            .filter(|line| line.ends_with("#0001 hi<0x0d>"))
            .count(),
        10
    );
    assert!(lines[lines.len() - 3].ends_with("WA4SIR>W1AW <DM res>:"));
    assert_eq!(lines[lines.len() - 2], "+180.000 WA4SIR>WORKED:");
}

#[test]
fn a_ui_frame_that_polls_gets_dm() {
    assert_eq!(
        robot(
            "",
            "A>WA4SIR <UI cmd P pid=f0>:x\nA>WA4SIR:no poll\nA>OTHER <UI cmd P pid=f0>:x"
        ),
        ["+0.000 WA4SIR>A <DM res F>:"]
    );
}

#[test]
fn the_tenth_caller_is_turned_away_until_a_line_is_free() {
    let calls: String = (0..10)
        .map(|number| format!("+1 K{number}>WA4SIR <SABM cmd P>:\n"))
        .collect();
    let lines = robot(
        "",
        &(calls + "+2 K0>WA4SIR <DISC cmd P>:\n+3 K9>WA4SIR <SABM cmd P>:"),
    );
    assert_eq!(lines[18], "+1.000 WA4SIR>K9 <DM res F>:");
    assert!(lines[21].starts_with("+3.000 WA4SIR>K9") && lines[21].contains("#000A"));
}

#[test]
fn paths_are_reversed_and_old_and_new_versions_answered() {
    assert_eq!(
        robot(
            "",
            "+1 A>WA4SIR,X*,Y <SABM cmd P>:\n+2 A>WA4SIR,X,Y* <SABM cmd P>:"
        )[0],
        "+2.000 WA4SIR>A,Y,X <UA res F>:"
    );
    assert_eq!(
        robot("", "A>WA4SIR <SABM v1 P>:\nA>WA4SIR <RR v1 nr=1 P>:")[2..],
        ["+0.000 WA4SIR>A <DISC v1 P>:"]
    );
    assert_eq!(
        robot("", &"A>WA4SIR <SABME cmd P>:\n".repeat(2)),
        [
            "+0.000 WA4SIR>A <FRMR res F>:<0x7f><0x00><0x01>",
            "+0.000 WA4SIR>A <DM res F>:"
        ]
    );
    assert_eq!(
        robot("", "A>WA4SIR <I cmd ns=0 nr=0 P>:x\nA>WA4SIR <UA res F>:"),
        ["+0.000 WA4SIR>A <DM res F>:"]
    );
}

#[test]
fn the_lists_hold_seventeen_and_a_repeat_does_not_reorder_them() {
    let heard: String = (1..=18)
        .chain([5])
        .enumerate()
        .map(|(second, number)| contact(second, &format!("K{number}")))
        .collect();
    let lines = robot("--for 181s", &heard);
    let worked: Vec<String> = (2..=18)
        .rev()
        .map(|number| format!("K{number}/{number:04X}"))
        .collect();
    assert_eq!(
        lines[lines.len() - 2],
        format!("+180.000 WA4SIR>WORKED:{}", worked.join(" "))
    );
}

#[test]
fn the_state_outlives_a_kill_and_is_not_shared_or_overwritten() {
    let work = Workdir::new();
    let mut live = work.start("exec sattnc robot --call WA4SIR --state s");
    live.send(contact(1, "W1AW") + "K1ABC>WA4SIR <SABM cmd P>:\n");
    live.wait_for_output("#0002");
    work.run("sattnc robot --call WA4SIR --state s")
        .says(1, "another sattnc");
    drop(live);
    let text = work
        .pipe(
            "sattnc robot --call WA4SIR --state s --replay --for 181s",
            contact(1, "N1X"),
        )
        .text();
    assert!(text.contains("WORKED:N1X/0003 W1AW/0001"), "{text}");
    work.write("s", r#"{"version": 2}"#)
        .run("sattnc robot --call WA4SIR --state s")
        .says(1, "version 2");
}

#[test]
fn a_state_file_of_version_1_opens() {
    let stored = concat!(
        r#"{"version":1,"last_contact":41,"last_heard_list":6,"#,
        r#""worked":[{"call":"W1AW","number":41}],"heard":["W1AW"]}"#
    );
    let lines = Workdir::new()
        .write("s", stored)
        .run("sattnc robot --call WA4SIR --state s --replay --for 181s")
        .lines();
    assert_eq!(
        lines,
        [
            "+180.000 WA4SIR>WORKED:W1AW/0029",
            "+180.000 WA4SIR>HEARD:#0007 W1AW"
        ]
    );
}

#[test]
fn reconciling_merges_copies_and_reports_gaps() {
    let work = Workdir::new();
    work.write(
        "a",
        "banner\n+5 WA4SIR>WORKED:B/0002 A/0001\n+5 WA4SIR>HEARD:#0001 B A\n",
    )
    .write(
        "b",
        "+9 WA4SIR>WORKED:C/0005 B/0002\nWA4SIR>HEARD:#0003 C B\n",
    );
    let run = work
        .run("sattnc robot reconcile b a")
        .says(0, "HEARD list 0002")
        .says(0, "contact 0003 to 0004");
    assert_eq!(
        run.lines()[..5],
        [
            "list,call,serial,first_seen,copies",
            "worked,A,0001,5.000,1",
            "worked,B,0002,5.000,2",
            "worked,C,0005,9.000,1",
            "heard,A,0001,5.000,1"
        ]
    );
}

/// An AGW message with no data, from DW to the robot.
fn agw(kind: u8) -> Vec<u8> {
    [
        &[0, 0, 0, 0, kind, 0, 0xf0, 0][..],
        b"DW\0\0\0\0\0\0\0\0",
        b"WA4SIR\0\0\0\0",
        &[0; 8],
    ]
    .concat()
}

#[test]
#[ignore = "needs direwolf"]
fn dire_wolf_connects_through_audio_and_is_worked() {
    let work = Workdir::new();
    let port = free_port();
    work.write(
        "dw.conf",
        format!(
            "ADEVICE stdin file:FILE=up,FORMAT=raw\nMYCALL DW\nAGWPORT {port}\nKISSPORT 0\nFULLDUP ON\nTXTAIL 50\n"
        ),
    );
    let loop_back = "mkfifo up; sattnc demod --rate 48000 up | sattnc robot --call WA4SIR --message hello \
         --state s | sattnc mod --raw";
    let peer = work.start(&format!(
        "{loop_back} | stdbuf -oL direwolf -t 0 -c dw.conf -r 48000 -"
    ));
    peer.wait_for_output("Ready to accept AGW client");
    let mut client = TcpStream::connect(("127.0.0.1", port)).unwrap();
    client.set_read_timeout(Some(PATIENCE)).unwrap();
    client.write_all(&[agw(b'X'), agw(b'C')].concat()).unwrap();
    let messages = [(); 4].map(|()| {
        let mut header = [0; 36];
        client.read_exact(&mut header).unwrap();
        let mut data = vec![0; usize::from(header[28])];
        client.read_exact(&mut data).unwrap();
        (header[4], data)
    });
    assert_eq!(messages.each_ref().map(|message| message.0), *b"XCDd");
    assert_eq!(messages[2].1, b"#0001 hello\r");
    assert!(
        String::from_utf8(work.read("s"))
            .unwrap()
            .contains(r#""call": "DW""#)
    );
}
