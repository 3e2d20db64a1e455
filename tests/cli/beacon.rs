use crate::workdir::{Workdir, case, sattnc};

fn times(options: &str, input: &str) -> Vec<f64> {
    let lines = sattnc(&format!("beacon --call A --replay {options} x"), input).lines();
    lines
        .iter()
        .map(|line| line.split(' ').next().unwrap().parse().unwrap())
        .collect()
}

#[test]
fn one_frame_and_no_waiting_for_input() {
    let live = Workdir::new().start(
        "sattnc beacon --call n0call --dest CQ --path WIDE1-1,WIDE2-1 'test 1<0x0d>'; echo done",
    );
    assert_eq!(
        [live.line(), live.line()],
        ["N0CALL>CQ,WIDE1-1,WIDE2-1:test 1<0x0d>", "done"]
    );
}

#[test]
fn schedules() {
    assert_eq!(
        times("--every '2m 33s' --for 8m", ""),
        [0.0, 153.0, 306.0, 459.0]
    );
    assert_eq!(times("--every 1m --start 15s --count 2", ""), [15.0, 75.0]);
    assert_eq!(
        times(
            "--after 1m --for 1h",
            "+30 B>C:x\n+80 B>C:x\n+500 B>C:x\n+510 [tx] B>C:x"
        ),
        [140.0, 560.0]
    );
    let jittered = times("--every 1m --jitter 5s --seed 1 --count 50", "");
    assert!(
        jittered
            .iter()
            .zip(0..)
            .all(|(time, slot)| (0.0..5.0).contains(&(time - 60.0 * f64::from(slot))))
    );
    assert!(jittered.iter().filter(|time| time.fract() != 0.0).count() > 40);
}

#[test]
fn a_replay_takes_its_time_of_day_from_the_frames() {
    let heard = "2026-03-04T10:00:00Z B>C:x\n2026-03-04T10:02:30Z B>C:y";
    let lines = sattnc(
        "beacon -k --call A --replay --every 2m --start 2026-03-04T10:00:10Z '{count} {date} {time} {zulu} {x}'",
        heard,
    )
    .lines();
    assert_eq!(
        lines[2],
        "2026-03-04T10:02:10.000Z [tx] A>APRS:2 2026-03-04 10:02:10 041002z {x}"
    );
    assert_eq!(lines.len(), 4);
}

#[test]
fn a_file_is_read_again_for_each_beacon() {
    let work = Workdir::new();
    let live = work
        .write("text", "one\r\n")
        .start("sattnc beacon --call A --every 50ms --file text");
    assert_eq!(live.line(), "A>APRS:one");
    work.write("text", "two");
    live.wait_for_output("A>APRS:two");
}

const BUILT: [(&str, &str, &str); 5] = [
    ("--status 'on the air'", ">on the air", "Status Report"),
    (
        "--position -33.5,151.25 --symbol /O --altitude 1000 up",
        "!3330.00S/15115.00EO/A=003281up",
        "S 33 30.0000, E 151 15.0000, alt 3281 ft",
    ),
    (
        "--position 49.5,-72.75 --symbol '/>' --compressed",
        "!/5L!!<*e7> sT",
        "N 49 30.0000, W 072 45.000",
    ),
    ("--bulletin 1ANDE hello", ":BLN1ANDE :hello", "BLN1ANDE"),
    (
        "--message-to w1aw --id 7 hello",
        ":W1AW     :hello{7",
        "W1AW",
    ),
];

#[test]
fn aprs_forms_and_what_does_not_fit_them() {
    for (options, info, _) in BUILT {
        assert_eq!(
            sattnc(&format!("beacon --call A {options}"), "").lines(),
            [format!("A>APZSAT:{info}")]
        );
    }
    sattnc(&format!("beacon --call A --status {}", "x".repeat(63)), "")
        .says(1, "63 characters, and APRS allows 62");
    sattnc("beacon --call A --bulletin 1 'a|b'", "").says(1, "does not allow '|'");
    sattnc(&format!("beacon --call A {}", "x".repeat(2049)), "").says(1, "2049 bytes");
}

#[test]
#[ignore = "needs direwolf"]
fn decode_aprs_has_no_complaint() {
    for (options, _, expected) in BUILT {
        let text = sattnc(&format!("beacon --call N0CALL {options} | decode_aprs"), "").text();
        // Its complaints are in red.
        assert!(
            text.contains(expected) && !text.contains("\x1b[38;2;255;0;0m"),
            "{text}"
        );
    }
}

#[test]
fn the_preview_has_the_radios_windows() {
    let status = sattnc(
        "beacon --call A --preview '>Satellite 145.825   US Naval Academy'",
        "",
    )
    .lines();
    assert_eq!(
        status[1..],
        [
            "|Satellite |",
            "|145.825   |",
            "+----------+",
            "not shown: US Naval Academy"
        ]
    );
    let pages =
        sattnc("beacon --call A --preview ':BLN2ANDE :ANDE stays  awake for 30 secs after last pkt heard.'", "")
            .lines();
    assert_eq!(
        [&pages[1], &pages[2], &pages[5], &pages[6]],
        [
            "|ANDE stays  |",
            "|awake for 30|",
            "| secs after |",
            "|last pkt    |"
        ]
    );
}

#[test]
fn the_meta_beacon_repeats_whole() {
    let work = Workdir::new();
    let text = "0123456789abcdef".repeat(112);
    let lines = work
        .write("meta", &text)
        .run("sattnc beacon --call WA4SIR --meta meta --replay --for 4m")
        .lines();
    let infos: String = lines
        .iter()
        .map(|line| line.split_once("WA4SIR>WORLD:").unwrap().1)
        .collect();
    assert_eq!((lines.len(), infos), (14, text.repeat(2)));
    work.write("meta", text + "!")
        .run("sattnc beacon --call WA4SIR --meta meta")
        .says(1, "1 to 1792 bytes, not 1793");
}

#[test]
fn a_binary_file_is_sent_exactly_and_an_empty_one_not_at_all() {
    let beacon = "sattnc beacon --call N0CALL --to hex --file";
    let run = case("frames", &format!("{beacon} command.bin")).says(0, "is not text");
    assert!(run.text().ends_with("03f0010000012cc00a\n"));
    let work = Workdir::new();
    work.write("text", "{count}\r\n").write("empty", "");
    assert!(
        work.run(&format!("{beacon} text"))
            .text()
            .ends_with("03f031\n")
    );
    assert!(
        work.run(&format!("{beacon} text --binary"))
            .text()
            .ends_with("03f07b636f756e747d0d0a\n")
    );
    work.run(&format!("{beacon} empty"))
        .says(1, "empty is empty");
}

#[test]
fn a_replay_with_no_time_of_day_has_todays_date() {
    let today = || {
        jiff::Timestamp::now()
            .strftime("%Y-%m-%d 00:00:00\n")
            .to_string()
    };
    let before = today();
    let sent = sattnc(
        "beacon --call N0CALL --replay '{date} {time}' < /dev/null",
        "",
    )
    .text();
    assert!(
        sent.ends_with(&before) || sent.ends_with(&today()),
        "{sent}"
    );
}
