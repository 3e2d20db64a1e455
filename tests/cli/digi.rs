use std::collections::BTreeSet;

use crate::kiss::dire_wolf;
use crate::workdir::{Workdir, field, frames, sattnc};

/// Each row is a frame's path as heard, and as repeated.
#[track_caller]
fn table(options: &str, rows: &[(&str, Option<&str>)]) {
    let line = |number: usize, path: &str| {
        format!(
            "A>B{}{path}:{number}<0x00> \n",
            if path.is_empty() { "" } else { "," }
        )
    };
    let heard: String = rows
        .iter()
        .enumerate()
        .map(|(number, row)| line(number, row.0))
        .collect();
    let repeated: String = rows
        .iter()
        .enumerate()
        .filter_map(|(number, row)| Some(line(number, row.1?)))
        .collect();
    assert_eq!(
        sattnc(&format!("digi --call me {options}"), heard).text(),
        repeated
    );
}

#[test]
fn with_only_a_call() {
    table(
        "",
        &[
            ("ME", Some("ME*")),
            ("X*,ME,Y", Some("X,ME*,Y")),
            ("WIDE2-2", Some("ME*,WIDE2-1")),
            ("WIDE2-1", Some("ME,WIDE2*")),
            ("WIDE1-1,WIDE2-1", Some("ME,WIDE1*,WIDE2-1")),
            ("C,D,E,F,G,H,I*,WIDE3-2", Some("C,D,E,F,G,H,I*,WIDE3-1")),
            ("", None),
            ("X,ME", None),
            ("ME-1", None),
            ("WIDE2", None),
            ("WIDE", None),
            ("WIDE8-1", None),
            ("WIDE2*", None),
            ("ME*,WIDE2-1", None),
            ("WIDE2-1,qAR,GATE", None),
        ],
    );
}

#[test]
fn aliases_floods_and_limits() {
    table(
        "--alias RELAY,ariss",
        &[
            ("ARISS,WIDE2-1", Some("ME*,WIDE2-1")),
            ("RELAY-1", None),
            ("WIDE2-2", None),
        ],
    );
    table(
        "--flood SAT",
        &[("SAT3-3", Some("SAT3-2")), ("SAT3-1", Some("SAT3*"))],
    );
    table(
        "--flood SAT --flood-id id",
        &[("X*,SAT3-2", Some("X,ME*,SAT3-1"))],
    );
    table(
        "--flood SAT --flood-id first",
        &[
            ("SAT3-3", Some("ME*,SAT3-2")),
            ("X*,SAT3-2", Some("X*,SAT3-1")),
        ],
    );
    table(
        "--max-hops 2",
        &[
            ("WIDE2-2", Some("ME*,WIDE2-1")),
            ("WIDE3-1", None),
            ("WIDE1-3", None),
        ],
    );
    table(
        "--trace WIDE1",
        &[("WIDE1-1", Some("ME,WIDE1*")), ("WIDE2-1", None)],
    );
}

#[test]
fn duplicates_go_by_the_frames_own_times() {
    let heard = "+0 A>B,WIDE2-2:x\n+2 A>B,X*,WIDE2-1:x\n+3 A>C,WIDE1-1:x\n+29.9 A>B,WIDE2-2:x\n+30 A>B,WIDE2-2:x\n";
    assert_eq!(
        sattnc("digi --call ME", heard).lines(),
        [
            "+0.000 A>B,ME*,WIDE2-1:x",
            "+3.000 A>C,ME,WIDE1*:x",
            "+30.000 A>B,ME*,WIDE2-1:x"
        ]
    );
}

#[test]
fn connected_mode_goes_only_through_our_call_and_retries_too() {
    let heard =
        "A>B,ME <SABM cmd P>:\nA>B,ME <SABM cmd P>:\nA>B,WIDE1-1 <SABM cmd P>:\nME>B,WIDE1-1:own\n";
    assert_eq!(
        sattnc("digi --call ME", heard).lines(),
        ["A>B,ME* <SABM cmd P>:"; 2]
    );
}

#[test]
fn a_chain_passes_everything_on_and_ignores_what_is_being_sent() {
    let heard = "[event] dcd busy\n[tx] C>B,ME:x\nA>B,ME:x\n";
    assert_eq!(
        sattnc("digi -k --call ME", heard).lines(),
        [
            "[event] dcd busy",
            "[tx] C>B,ME:x",
            "[rx] A>B,ME:x",
            "[tx] A>B,ME*:x"
        ]
    );
}

#[test]
fn it_explains_and_says_once_that_times_are_missing() {
    sattnc("digi --call ME --explain", "A>B,WIDE2:x\nA>B,ME:x")
        .says(0, "as WIDE2 has no hops left")
        .says(0, "repeated for ME");
    assert_eq!(
        sattnc("digi --call ME", frames(500))
            .err
            .matches("demod --time")
            .count(),
        1
    );
}

#[test]
#[ignore = "needs the field data"]
fn busy_traffic_gives_only_legal_repeats_that_are_not_repeated_again() {
    let log = field("logs/wa8lmf-track1.txt");
    let options = "-q --call ME --alias RELAY,WIDE --trace WIDE --dupe 0s";
    let heard = std::fs::read_to_string(&log).unwrap();
    let repeats = sattnc(&format!("digi {options} '{}'", log.display()), "").text();
    assert!(repeats.lines().count() > 300, "{}", repeats.lines().count());
    assert!(
        repeats
            .lines()
            .all(|line| line.contains(",ME") && heard.contains(line.split_once(':').unwrap().1))
    );
    sattnc("convert --to hex --strict", &repeats).ok();
    assert_eq!(sattnc(&format!("digi {options}"), repeats).text(), "");
}

#[test]
#[ignore = "needs direwolf and the field data"]
fn dire_wolf_repeats_the_same_frames() {
    let work = Workdir::new();
    let log = std::fs::read_to_string(field("logs/wa8lmf-track1.txt")).unwrap();
    let heard: String = log
        .lines()
        .take(150)
        .chain(["LAST>APRS,DW:end"])
        .map(|line| format!("{line}\n"))
        .collect();
    let (mut peer, _) = dire_wolf(
        &work,
        "FULLDUP ON\nTXDELAY 1\nTXTAIL 1\nDEDUPE 300\nDIGIPEAT 0 0 ^RELAY$ ^WIDE[1-7]-[1-7]$ \n",
    );
    peer.send(sattnc("mod --raw", &heard).ok().bytes);
    // Dire Wolf leaves out an n-N hop that it has used up, and we keep it, marked.
    let header = |line: &str| {
        (1..=7).fold(line.split(':').next().unwrap().to_owned(), |header, n| {
            header.replace(&format!("DW,WIDE{n}*"), "DW*")
        })
    };
    let theirs: BTreeSet<String> =
        std::iter::repeat_with(|| header(&peer.wait_for_output("[0H] ")))
            .take_while(|line| !line.starts_with("LAST"))
            .collect();
    let ours = sattnc(
        "digi -q --call DW --alias RELAY --trace WIDE --dupe 300s",
        heard,
    )
    .lines();
    assert!(theirs.len() > 15);
    assert_eq!(
        ours[..ours.len() - 1]
            .iter()
            .map(|line| header(line))
            .collect::<BTreeSet<_>>(),
        theirs
    );
}

#[test]
fn a_name_with_its_n_stands_for_that_n_alone() {
    table(
        "--trace WIDE1",
        &[
            ("WIDE1-1", Some("ME,WIDE1*")),
            ("WIDE12-1", None),
            ("WIDE2-1", None),
        ],
    );
}

#[test]
fn copies_that_differ_only_in_how_they_end_are_duplicates() {
    let heard =
        ["", "<0x0d>", "  ", "<0x0d><0x0a>", "!"].map(|end| format!("+1 A>B,WIDE1-1:x{end}\n"));
    assert_eq!(sattnc("digi --call ME", heard.concat()).lines().len(), 2);
}
