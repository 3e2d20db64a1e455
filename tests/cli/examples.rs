//! The scripts in examples/.

use crate::workdir::Workdir;

pub fn example(name: &str) -> (Workdir, String) {
    let work = Workdir::new();
    let output = work.run(&format!("\"$ROOT/examples/{name}.sh\"")).text();
    (work, output)
}

#[test]
fn archive_to_csv() {
    let (work, _) = example("archive-to-csv");
    let csv = String::from_utf8(work.read("telemetry.csv")).unwrap();
    assert_eq!(csv.matches(",Battery,").count(), 12);
    assert!(csv.contains("2026-06-01T10:55:00.000Z,N0CALL-11,12,A5,Alt,5,1,km"));
    assert!(
        String::from_utf8(work.read("telemetry.svg"))
            .unwrap()
            .contains("Battery (V)")
    );
}

#[test]
fn band_to_values() {
    let (_, output) = example("band-to-values");
    assert!(
        output.contains(",SAMPLE-1,,message,message,first satellite,"),
        "{output}"
    );
    assert!(
        output.contains("90003  SAMPLE-3   N0CALL-3  436.570 MHz"),
        "{output}"
    );
}

#[test]
fn sensors_to_wav() {
    let (_, page) = example("sensors-to-wav");
    assert!(
        page.contains("8.55     2        -46.5    12       30       click  open"),
        "{page}"
    );
}

const UPLINK: &str = "\
+5 W1AW>APRS,WIDE2-2:>hello
+8 W1AW>APRS,OTHER*,WIDE2-1:>hello
+20 K1ABC>APRS::N0CALL-3 :hi{42
+190 W1AW>APRS,N0CALL:>later
";
const DOWNLINK: [&str; 5] = [
    "N0CALL>APRS:>on the air",
    "W1AW>APRS,N0CALL*,WIDE2-1:>hello",
    "N0CALL-3>APRS::K1ABC    :ack42",
    "N0CALL>APRS:>on the air",
    "W1AW>APRS,N0CALL*:>later",
];

fn downlink() -> Workdir {
    let work = Workdir::new();
    work.pipe(
        r#"sattnc mod --timed --rate 8000 | "$ROOT/examples/tnc.sh" N0CALL --replay > down.wav"#,
        UPLINK,
    )
    .says(0, "K!1ABC says hi");
    work
}

#[test]
fn the_whole_tnc_on_a_recording() {
    assert_eq!(downlink().run("sattnc demod down.wav").lines(), DOWNLINK);
}

#[test]
#[ignore = "needs direwolf"]
fn dire_wolf_hears_the_whole_tnc() {
    assert_eq!(crate::peers::atest(&downlink(), "down.wav"), DOWNLINK);
}

#[test]
fn the_whole_tnc_sends_telemetry_and_answers_a_request_for_a_scan() {
    let script = r#"sattnc mod --timed --rate 8000 | SENSORS=counts.csv "$ROOT/examples/tnc.sh" N0CALL --replay | sattnc demod"#;
    let work = Workdir::new();
    work.write("counts.csv", "time,A1\n0,7\n118,8\n119,9\n");
    let heard = work.pipe(script, "+130 W1AW>APRS::N0CALL   :SEU\n").text();
    for part in ["T#001,007", "T#002,009", "SEU test shows 0 errors"] {
        assert!(heard.contains(part), "{heard}");
    }
}

#[test]
fn the_whole_tnc_repeats_while_its_input_is_open() {
    let mut live = Workdir::new().start(r#""$ROOT/examples/tnc.sh" N0CALL | sattnc demod"#);
    assert_eq!(live.line(), DOWNLINK[0]);
    live.send(
        crate::workdir::sattnc("mod", "W1AW>APRS,WIDE2-2:>hello")
            .ok()
            .bytes,
    );
    assert_eq!(live.line(), DOWNLINK[1]);
    assert_eq!(live.finish(), Some(0));
}

#[test]
fn a_pass_of_each_spacecraft() {
    for (name, expected) in [
        (
            "ande",
            &[
                "W1AW>APRS,ANDE-1*:>anyone there?",
                ":BLN1ANDE",
                "ack{7",
                "SEU test shows 0 errors",
                "T#001",
            ][..],
        ),
        (
            "satt4",
            &[
                "SATX-1>APOFF,ARISS:T#001",
                "W1AW>APRS,SATX*:>hello",
                "SATX>APDIGI,ARISS:T#002,072,135,842,700,673,01000100",
            ],
        ),
        (
            "sarex2",
            &[
                "WA4SIR>WORLD:",
                "#0001 is your QSO number",
                "worked,W1AW,0001",
            ],
        ),
        ("mim", &["9.1      21", "9.05     18.5"]),
        ("cansat", &["N0CALL>CQ:slow\nN0CALL>CQ:fast\n"]),
    ] {
        let (_, output) = example(&format!("pass-{name}"));
        assert!(
            expected.iter().all(|text| output.contains(text)),
            "{output}"
        );
    }
}

#[test]
fn a_pacsat_pass_through_audio() {
    let (_, output) = example("pacsat");
    assert!(output.contains("OK N0CALL"), "{output}");
    assert_eq!(
        output
            .lines()
            .filter(|line| line.contains(".txt") && line.ends_with(" 100"))
            .count(),
        2,
        "{output}"
    );
}

#[test]
#[ignore = "needs GNU parallel"]
fn reprocessing_merges_in_order_of_time_and_resumes() {
    let work = Workdir::new();
    let record = |name: &str, text: &str| {
        let script = format!("mkdir -p passes/old; sattnc mod --rate 8000 -o 'passes/{name}.wav'");
        work.pipe(&script, format!("A>B:{text}\n")).ok();
    };
    let run = || {
        work.run(
            r#"HOME=$PWD "$ROOT/examples/reprocess.sh" passes work : --baud 1200 | sattnc convert"#,
        )
    };
    let texts = |out: String| -> Vec<String> {
        out.lines()
            .map(|line| line.rsplit(':').next().unwrap().to_owned())
            .collect()
    };
    record("a pass_2026-03-04T12-00-00Z", "third");
    record("old/b_2025-03-04T12-00-00Z", "first");
    work.write("passes/c_2026-01-01T12-00-00Z.wav", "not yet audio");
    let first = run().says(1, "c_2026-01-01");
    assert_eq!(texts(first.out()), ["first", "third"]);

    record("c_2026-01-01T12-00-00Z", "second");
    record(
        "a pass_2026-03-04T12-00-00Z",
        "a finished file is not read again",
    );
    record("0_2026-09-09T12-00-00Z", "fourth");
    assert_eq!(texts(run().text()), ["first", "second", "third", "fourth"]);
}
