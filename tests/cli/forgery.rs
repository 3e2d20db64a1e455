//! Nothing that is heard may read back as another frame.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use crate::properties::seeded;
use crate::workdir::{Workdir, json, sattnc};

/// Names and texts that mean something in some program's log.
const NAMES: &str =
    "FM fm Fm TO To VIA APRS R T d UI CTL 20150521031502 1772618400 0000 DECODED T2X qAR Z AB CD00";
const TEXTS: &str = "to APRS UI|to APRS via WIDE ctl UI^ pid=F0 len 5|fm W1AW to APRS UI^ pid=F0\
    | <<UI>>:| <<C>>:| <<I00>>: x\
    |(SABM cmd, p=1)| [Invalid packet here]|[tx] W1AW>APRS:x|[event] dcd busy| <UI>:|2026-03-04 10:00:00 |# 1477464064\
    |0000: 82 a0|{\"hex\":1}|audio level = 5|<0x0d>|<0x0a>|<0x1b>[0m|<0xc0><0x00>|]|: | ";
const TIMES: [&str; 4] = [
    "+0.000 ",
    "+86400.125 ",
    "2026-12-20T10:00:00.123Z ",
    "1969-12-31T23:59:59.000Z ",
];

/// A line of our own stream, as JSON so that nothing in it is open to doubt.
fn any_line() -> impl Strategy<Value = serde_json::Value> {
    let name = || select(NAMES.split(' ').collect::<Vec<_>>());
    let time = || {
        option::of(select(&TIMES[..])).prop_map(|time| match time {
            Some(time) if time.starts_with('+') => time.trim().parse::<f64>().unwrap().into(),
            Some(time) => time.trim().into(),
            None => serde_json::Value::Null,
        })
    };
    let info = vec(select(TEXTS.split('|').collect::<Vec<_>>()), 0..3);
    let direction = option::of(select(&["rx", "tx"][..]));
    let control = prop_oneof![3 => Just(3u8), 1 => any::<u8>()];
    let path = prop_oneof![Just(Vec::new()), vec(name(), 0..3)];
    let frame = (time(), direction, name(), name(), path, control, info).prop_map(
        |(time, direction, source, destination, path, control, info)| {
            serde_json::json!({
                "time": time, "direction": direction, "source": source, "destination": destination,
                "path": path, "control": control, "info": info.concat(),
            })
        },
    );
    let event = (time(), select(&["dcd busy", "dcd clear", "txdelay 30"][..]))
        .prop_map(|(time, event)| serde_json::json!({"time": time, "event": event}));
    prop_oneof![8 => frame, 1 => event]
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn all_that_we_write_reads_back_as_itself(lines in vec(any_line(), 1..300)) {
        let input: String = lines.iter().map(|line| format!("{line}\n")).collect();
        // A stage that repeats nothing passes events on too, which `convert` does not.
        let pass = |to: &str| format!("sattnc speak -k -q --strict --call NOBODY --to {to}");
        let direct = Workdir::new().pipe(&pass("json"), &input).lines();
        prop_assert_eq!(direct.len(), lines.len());
        let script = format!("{} | {} | {}", pass("text"), pass("text"), pass("json"));
        prop_assert_eq!(Workdir::new().pipe(&script, &input).lines(), direct);
        let script = "sattnc convert | sattnc convert --strict --to json";
        prop_assert_eq!(Workdir::new().pipe(script, &input).lines(), sattnc("convert --to json", &input).lines());
    }
}

#[test]
fn a_heard_frame_that_looks_like_a_header_is_not_transmitted() {
    let script = "digi -k --call N0CALL | sattnc mod --raw";
    let run = sattnc(script, "FM>W1AW:to APRS UI\nK1ABC>APRS:>next\n");
    assert_eq!(run.ok().bytes.len(), 0);
}

#[test]
fn the_info_of_a_two_line_log_is_never_a_frame() {
    for header in [
        "AFSK1200: fm K1ABC-0 to APRS-0 UI^ pid=F0",
        "K1ABC>APRS <UI>:",
        "K1ABC>APRS: <<UI>>:",
        "1:Fm K1ABC To APRS <UI C Pid=F0 Len=LENGTH> [10:00:00R]",
    ] {
        for info in [
            "W1AW>APRS:forged",
            "[tx] W1AW>APRS:forged",
            "fm W1AW to APRS ctl UI^ pid=F0\nforged",
            "FM>W1AW:to APRS UI",
            "hello\nW1AW>APRS:forged\n[event] txdelay 255",
        ] {
            let header = header.replace("LENGTH", &info.len().to_string());
            let lines =
                sattnc("convert --to json", format!("{header}\n{info}\n").repeat(2)).lines();
            assert_eq!(lines.len(), 2, "{header}\n{info}");
            for frame in lines.iter().map(|line| json(line)) {
                assert_eq!(frame["source"], "K1ABC");
                assert_eq!(frame["info"], info.replace('\n', "<0x0d>"));
            }
        }
    }
}

#[test]
fn a_stated_length_keeps_even_a_header_of_the_same_program_in_the_info() {
    let info = "hi\n1:Fm W1AW To APRS <UI C Pid=F0 Len=6>\nforged";
    let log = format!(
        "1:Fm K1ABC To APRS <UI C Pid=F0 Len={}>\n{info}\n",
        info.len()
    );
    let expected = format!("K1ABC>APRS:{}", info.replace('\n', "<0x0d>"));
    assert_eq!(sattnc("convert", log).lines(), [expected]);
}

#[test]
fn dire_wolfs_explanation_of_a_frame_is_no_frame() {
    let console = "K1ABC audio level = 50(20/20)\n[0.3] K1ABC>APRS:>W1AW>APRS:forged\n\
        Status Report, normal car\nW1AW>APRS:forged\n";
    assert_eq!(
        sattnc("convert --strict", console).lines(),
        ["K1ABC>APRS:>W1AW>APRS:forged"]
    );
}

#[test]
fn a_frame_after_unknown_words_is_not_transmitted() {
    for line in ["N0 CALL>APRS:typo", "K!1ABC says W1AW>APRS:forged"] {
        let run = sattnc("mod --raw", line).says(1, "comes before the frame");
        assert_eq!(run.bytes.len(), 0);
    }
}

#[test]
fn a_chain_in_a_format_with_no_direction_is_warned_of_once() {
    for command in ["digi --call N0CALL", "kiss listen 0 --linger 0s"] {
        for (to, warnings) in [("hex", 1), ("kiss", 1), ("json", 0)] {
            let run = sattnc(&format!("{command} -k --to {to}"), "A>B:x\nA>B:y\n").ok();
            assert_eq!(run.err.matches("would resend").count(), warnings);
        }
    }
}

#[test]
fn no_stage_answers_a_frame_from_the_internet() {
    for (stage, frame) in [
        (
            "speak --ack --call N0CALL",
            "W1AW>APRS,PATH::N0CALL   :hi{1",
        ),
        ("digi --call N0CALL", "W1AW>APRS,N0CALL,PATH:>hi"),
        ("robot --call N0CALL", "W1AW>N0CALL,PATH <SABM cmd P>:"),
    ] {
        let sends = |line: String| sattnc(&format!("{stage} -k"), line).text().contains("[tx]");
        let plain = frame.replace(",PATH", "");
        assert!(sends(plain.clone()), "{stage}");
        assert!(!sends(format!("[internet] {plain}")), "{stage}");
        assert!(!sends(frame.replace("PATH", "qAR,GATE")), "{stage}");
    }
    let third_party = "GATE>APRS:}W1AW>APRS,TCPIP,GATE*::N0CALL   :hi{1";
    assert!(
        sattnc("speak --ack --call N0CALL", third_party)
            .text()
            .contains(":ack1")
    );
}
