//! One satellite's number, layout or calibration is never applied to the frames of another sender.

use itertools::Itertools;

use crate::workdir::{Run, Workdir, case};

const SUBMIT: &str =
    "sattnc submit --dry-run --url http://127.0.0.1:1/ --norad 99999 --call N0CALL --position 1,1";
const ONE_BYTE: &str = "meta: {id: one}\nseq: [{id: header, size: 16}, {id: value, type: u1}]";
const COMMANDS: [(&str, &str); 3] = [
    (SUBMIT, "--from-call"),
    ("sattnc tlm-decode --ksy one.ksy --to json", "--call"),
    (
        "sattnc tlm-decode --cal own.toml --field Own --to json",
        "--call",
    ),
];

/// A log with so many frames from each of these senders.
fn log(senders: &[(&str, usize)]) -> String {
    let frames = |&(call, count): &(&str, usize)| {
        format!("2026-06-01T10:00:00Z {call}>CQ:T#1,2\n").repeat(count)
    };
    senders.iter().map(frames).collect()
}

fn run(script: &str, log: &str) -> Run {
    Workdir::new()
        .write("log", log)
        .write("one.ksy", ONE_BYTE)
        .write("own.toml", "[[channel]]\ninput = 'A1'\nname = 'Own'")
        .run(script)
}

fn count(run: &Run) -> usize {
    run.out().lines().count()
}

#[test]
fn an_export_with_a_few_strays_needs_no_option() {
    let export = log(&[("W1AW-9", 1), ("SAT", 10), ("K1ABC", 1), ("SAT-1", 10)]);
    for ((command, _), input) in COMMANDS.into_iter().cartesian_product(["log", "< log"]) {
        let run = run(&format!("{command} {input}"), &export);
        assert_eq!(
            count(&run.says(0, "2 stray, from other senders: W1AW-9 (1), K1ABC (1)")),
            20,
            "{command}"
        );
    }
}

#[test]
fn a_file_with_no_clear_sender_is_refused_before_anything_is_printed() {
    let mixed = log(&[("SAT", 10), ("OTHER", 4)]);
    for (command, option) in COMMANDS {
        let refused = run(&format!("{command} log"), &mixed).says(1, "SAT (10), OTHER (4)");
        assert_eq!(refused.says(1, &format!("{option} '*'")).out(), "");
        assert_eq!(
            count(&run(&format!("{command} {option} '*' log"), &mixed).ok()),
            14
        );
        assert_eq!(
            count(&run(&format!("{command} {option} OTHER log"), &mixed).ok()),
            4
        );
    }
    case("frames", &format!("{SUBMIT} three-stations.log"))
        .says(1, "RS0ISS (1), W1AW-9 (1), PSAT (1)");
}

#[test]
fn a_pipe_keeps_to_one_sender_and_fails_at_its_end() {
    let mixed = log(&[("OTHER", 1), ("SAT", 5), ("OTHER", 2)]);
    for (command, _) in COMMANDS {
        let run = run(&format!("cat log | {command}"), &mixed);
        assert_eq!(count(&run.says(1, "only for the frames from SAT.")), 5);
    }
}

#[test]
fn frames_with_no_call_sign_are_told_apart_by_their_frequencies() {
    let frame = |second: usize, hertz: usize| {
        format!(
            r#"{{"time":"2026-06-01T10:{second:02}:00Z","hex":"{}","modem":"fsk","frequency":{hertz}}}"#,
            "01".repeat(20)
        ) + "\n"
    };
    let pass: String = (0..10)
        .map(|minute| frame(minute, 436_510_000 - 2000 * minute))
        .collect();
    let other: String = (0..5).map(|minute| frame(minute, 437_100_000)).collect();
    for (command, option) in &COMMANDS[..2] {
        assert_eq!(count(&run(&format!("{command} log"), &pass).ok()), 10);
        let both = pass.clone() + &other;
        run(&format!("{command} log"), &both).says(1, "436.510 MHz (10), 437.100 MHz (5)");
        assert_eq!(
            count(&run(&format!("{command} {option} '*' log"), &both).ok()),
            15
        );
    }
}

#[test]
fn a_layout_that_checks_a_call_sign_finds_its_satellite_among_more_frames_of_another() {
    let layout = "meta: {id: own}\nseq:\n- {id: destination, size: 7}\n- {id: source, size: 6, process: ror(1), type: call}\n\
        types: {call: {seq: [{id: call, type: str, encoding: ASCII, size: 6}], instances: {is_ours: {value: call == 'AB1CD '}}}}";
    let work = Workdir::new();
    work.write("own.ksy", layout)
        .write("log", log(&[("OTHER", 30), ("AB1CD", 2)]));
    let run = work.run("sattnc tlm-decode --ksy own.ksy --to json log");
    assert_eq!(count(&run.says(0, "30 stray")), 2);
}

#[test]
fn a_layout_gets_its_satellites_frames_with_and_without_a_call_sign() {
    let both = log(&[("SAT", 10), ("OTHER", 1)])
        + &format!("2026-06-01T10:00:00Z {}\n", "01".repeat(20)).repeat(8);
    let [(submit, _), (decode, _), _] = COMMANDS;
    assert_eq!(
        count(&run(&format!("{decode} log"), &both).says(0, "1 stray")),
        18
    );
    run(&format!("{submit} log"), &both).says(1, "SAT (10), no call sign (8)");
}

#[test]
fn a_built_in_calibration_knows_its_satellite() {
    let run = case(
        "telemetry",
        "sattnc tlm-decode --cal psat --field A1 cal-two.log",
    );
    let rows = run
        .says(0, "1 from stations that the calibration is not for")
        .lines();
    assert_eq!(
        rows[1..],
        [",PSAT,1,A1,Battery,778,7.78,V", ",W1AW,1,A1,,130,13,"]
    );

    let work = Workdir::new();
    let side_a = "PCSAT-1>BEACON:T#997,060,034,048,089,212,00111111,0000,1\n";
    let refused = work
        .pipe("sattnc tlm-decode --cal pcsat-b", side_a)
        .says(1, "name that with --call");
    assert!(!refused.out().contains("Current"));
    assert!(
        work.pipe("sattnc tlm-decode --cal pcsat-b --call PCSAT-1", side_a)
            .text()
            .contains("Current")
    );
    assert!(
        work.pipe("sattnc tlm-decode --cal satt4", side_a)
            .text()
            .contains("CPU temperature")
    );
}

#[test]
fn a_logs_own_transmissions_stay_marked_through_every_filter() {
    for filter in ["convert", "convert --to json", "digi -k --call W1AW"] {
        let run = case(
            "frames",
            &format!("sattnc {filter} own-transmissions.log | {SUBMIT}"),
        );
        assert_eq!(run.says(0, "2 sent by us").out(), "");
    }
    let passed_on = case("frames", "sattnc digi -k --call W1AW own-transmissions.log").text();
    assert!(!passed_on.contains("[tx]"), "{passed_on}");
}

#[test]
fn the_commonest_sender_is_not_taken_if_the_layout_fits_only_another() {
    let layout = "meta: {id: two}
seq: [{id: header, size: 16}, {id: kind, type: u1}, {id: body, type: {switch-on: kind, cases: {0x21: one}}}]
types: {one: {seq: [{id: value, type: u1}]}}";
    let work = Workdir::new();
    work.write("two.ksy", layout);
    work.write("log", log(&[("W1AW", 20)]) + "N0CALL>CQ:!x\n");
    work.run("sattnc tlm-decode --ksy two.ksy log")
        .says(1, "several senders: W1AW (20), N0CALL (1)");
}

#[test]
fn a_choice_that_matches_nobody_names_the_senders() {
    for command in ["convert", "tlm-decode", "tlm-decode --ksy one.ksy"] {
        let script = format!("sattnc {command} --call W1AW log");
        run(&script, &log(&[("W1AW-2", 3)])).says(0, "3 not selected, from W1AW-2");
    }
}
