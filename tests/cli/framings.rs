//! The coded framings, SatYAML, and frames that are not AX.25.

use itertools::Itertools;

use crate::workdir::{Workdir, field, floats, frames, hex, json, samples, sattnc};

/// A line of hex with no AX.25 address in it.
pub fn packet(length: usize, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let bytes = (0..length).map(|place| if place == 0 { 0x83 } else { random.u8(..) });
    bytes.map(|byte| format!("{byte:02x}")).join("") + "\n"
}

/// Each framing with the least and the most that it carries.
const FRAMINGS: [(&str, [usize; 2]); 8] = [
    ("ax100-asm", [1, 223]),
    ("ax100-rs", [1, 222]),
    ("usp", [1, 219]),
    ("geoscan", [64, 72]),
    ("light1", [1, 255]),
    ("u482c", [1, 223]),
    ("ao40", [128, 256]),
    ("il2p", [1, 1023]),
];

fn packets(lengths: [usize; 2]) -> String {
    lengths.map(|length| packet(length, 1)).concat()
}

#[test]
fn each_framing_hears_itself_in_either_polarity_and_is_found_by_auto() {
    for (framing, lengths) in FRAMINGS {
        let sent = packets(lengths);
        let audio = samples(
            &sattnc(
                &format!("mod --framing {framing} --raw --txdelay 80ms"),
                &sent,
            )
            .ok()
            .bytes,
        );
        let heard = |options: &str, sign: f32| {
            let command = format!("demod {options} --rate 48000 --sample-format f32le");
            sattnc(&command, floats(audio.iter().map(|sample| sign * sample)))
        };
        assert_eq!(
            heard(&format!("--framing {framing} --to hex"), -1.0).text(),
            sent,
            "{framing}"
        );
        let objects = heard("--modem auto --to json", 1.0)
            .lines()
            .iter()
            .map(|line| json(line))
            .collect_vec();
        assert_eq!(objects.len(), 2, "{framing}");
        for (object, line) in objects.iter().zip(sent.lines()) {
            assert_eq!(
                (&object["framing"], &object["hex"]),
                (&framing.into(), &line.into())
            );
        }
    }
}

#[test]
fn a_frame_of_the_wrong_size_is_refused_and_loses_no_other() {
    for (framing, [least, most]) in FRAMINGS {
        let work = Workdir::new();
        let input = packet(most + 1, 1) + &packet(least, 2);
        work.pipe(&format!("sattnc mod --framing {framing} -o a.wav"), input)
            .says(1, &format!("has {} bytes", most + 1));
        assert_eq!(
            work.run(&format!("sattnc demod --framing {framing} --to hex a.wav"))
                .text(),
            packet(least, 2)
        );
    }
    sattnc("mod --from hex", "0102\n").says(1, "--framing");
}

#[test]
fn frames_back_to_back_and_at_other_speeds_and_modems() {
    let sent = (0..5).map(|seed| packet(128, seed)).join("");
    for mode in [
        "--framing ax100-asm --baud 57600",
        "--framing ax100-asm --no-scramble --baud 1200",
        "--framing ax100-rs --baud 19200",
        "--framing usp --baud 2400",
        "--framing u482c --baud 1200",
        "--framing ao40 --modem fsk --baud 5000",
        "--framing il2p --modem bpsk",
        "--framing il2p --baud 300",
    ] {
        // After a carrier event, frames that wait share a burst.
        let input = format!("[event] dcd busy\n{sent}");
        assert_eq!(
            sattnc(
                &format!("mod {mode} --persist 255 | sattnc demod {mode} --to hex"),
                input
            )
            .text(),
            sent,
            "{mode}"
        );
    }
}

#[test]
fn il2p_carries_ax25_with_and_without_its_crc() {
    let text = frames(2)
        + "N0CALL>CQ,WIDE2-1:by a digipeater\nA>B <SABM cmd P>:\nA>B <I cmd ns=1 nr=2 pid=f0>:hi\n";
    let audio = |option: &str| {
        sattnc(&format!("mod --framing il2p --baud 9600 {option}"), &text)
            .ok()
            .bytes
    };
    assert!(audio("--no-crc").len() < audio("").len());
    for option in ["", "--no-crc"] {
        assert_eq!(sattnc("demod --modem auto", audio(option)).text(), text);
    }
}

#[test]
fn weak_signals_are_corrected_and_json_says_how_much() {
    let sent = (0..20).map(|seed| packet(100, seed)).join("");
    for (framing, decibels) in [
        ("ax100-asm", 5.5),
        ("usp", 0.0),
        ("u482c", 6.2),
        ("il2p", 6.5),
    ] {
        let script = format!(
            "mod --framing {framing} --txdelay 50ms --gap 50ms --noise {decibels} --seed 1 | \
             sattnc demod --framing {framing} --to json"
        );
        let heard = sattnc(&script, &sent)
            .lines()
            .iter()
            .map(|line| json(line))
            .collect_vec();
        assert!(heard.len() >= 12, "{framing}: {}", heard.len());
        assert!(
            heard
                .iter()
                .all(|object| sent.contains(object["hex"].as_str().unwrap()))
        );
        assert!(
            heard
                .iter()
                .any(|object| object["corrected"].as_u64() > Some(0)),
            "{framing}"
        );
    }
}

#[test]
fn json_shows_csp_only_where_the_framing_carries_it() {
    let heard =
        |framing: &str, line: &str| {
            json(&sattnc(&format!(
            "mod --framing {framing} | sattnc demod --framing {framing} --to json | sattnc \
             convert --to json"), line).text())
        };
    let good = "82a78501313233343536373839e3069283";
    let wanted = concat!(
        r#"{"priority":2,"source":1,"destination":10,"#,
        r#""destination_port":30,"source_port":5,"flags":1,"crc":true}"#
    );
    assert_eq!(heard("ax100-asm", good)["csp"].to_string(), wanted);
    assert_eq!(
        heard("u482c", &good.replace("31", "30"))["csp"]["crc"],
        false
    );
    assert!(heard("usp", good).get("csp").is_none());
}

#[test]
fn a_short_frame_keeps_its_time_through_every_format_and_a_chain() {
    let text = "2026-03-04T10:00:00.000Z [raw] 07\n2026-03-04T10:00:01.000Z [raw] cafe\n";
    for middle in ["convert", "convert --to json", "kiss encode --time"] {
        assert_eq!(
            sattnc(&format!("{middle} | sattnc convert --strict"), text).text(),
            text
        );
    }
    assert_eq!(
        sattnc("convert --to hex | sattnc convert --from hex", text).text(),
        "[raw] 07\n[raw] cafe\n"
    );
    assert_eq!(
        sattnc("digi -k --call N0CALL", text).text(),
        text.replace("[raw]", "[rx] [raw]")
    );
    assert_eq!(
        sattnc("convert", "2026-03-04 10:00:00|01A2B3C4D5\n").text(),
        "2026-03-04T10:00:00.000Z [raw] 01a2b3c4d5\n"
    );
}

#[test]
fn a_word_or_a_number_in_a_log_is_no_frame() {
    let log = "cafe\n42\nA>B:x\n1772618400\n2026-03-04T10:00:00Z 1234\n2026-03-04 \
         10:00:00|deadbeef\n2026-03-04 10:00:00|1772618400\n[rx] added\n";
    assert_eq!(sattnc("convert", log).out(), "A>B:x\n");
}

const MYSAT: &str = "--satyaml $ROOT/examples/data/mysat.yml";

#[test]
fn a_description_receives_all_its_transmitters_and_sends_one() {
    let work = Workdir::new();
    work.pipe(&format!("sattnc mod {MYSAT} --raw > both"), packet(30, 1))
        .says(0, "sending as \"9k6 FSK downlink\"");
    work.pipe(
        &format!("sattnc mod {MYSAT} --transmitter bpsk --noise 2 --seed 1 --raw >> both"),
        packet(64, 2),
    )
    .ok();
    let heard = work.run(&format!("sattnc demod {MYSAT} --rate 48000 --to hex both"));
    assert_eq!(heard.text(), packet(30, 1) + &packet(64, 2));
    work.run(&format!("sattnc demod {MYSAT} --rate 11025 both"))
        .says(0, "needs a sample rate");
    work.run(&format!("sattnc mod {MYSAT} --transmitter cw"))
        .says(1, "4k8 BPSK downlink");
}

#[test]
fn what_a_description_has_that_cannot_be_received_is_named() {
    let work = Workdir::new();
    let other = "  payload: {modulation: FSK, baudrate: 4800, framing: ESEO}\n";
    let beacon = "  beacon: {modulation: AFSK, baudrate: 1200, framing: AX.25}\n";
    work.write("some.yml", format!("transmitters:\n{other}{beacon}"));
    work.write("none.yml", format!("transmitters:\n{other}"));
    work.write("bad.yml", "name: x\ntransmitters: [\n");
    let heard = |file: &str| {
        work.pipe(
            &format!("sattnc mod | sattnc demod --satyaml {file}"),
            frames(1),
        )
    };
    assert_eq!(
        heard("some.yml")
            .says(0, "\"payload\": its framing \"ESEO\"")
            .text(),
        frames(1)
    );
    heard("none.yml").says(1, "ESEO");
    let crowd: String = (0..65)
        .map(|number| beacon.replace("beacon", &format!("t{number}")))
        .collect();
    work.write("crowd.yml", format!("transmitters:\n{crowd}"));
    heard("crowd.yml").says(1, "65 transmitters, and the limit is 64");
    heard("bad.yml").says(1, "bad.yml:3: this is not valid YAML");
}

#[test]
#[ignore = "needs the field data"]
fn real_satellites_give_all_their_frames_by_description_and_by_auto() {
    let folder = field("framings");
    let index = std::fs::read_to_string(folder.join("index.tsv")).unwrap();
    for row in index.lines().skip(1) {
        let [file, framing, _, _, options, ..] = row.split('\t').collect_vec()[..] else {
            panic!("{row}");
        };
        let path = folder.join(file);
        let heard = |mode: &str| {
            sattnc(
                &format!("demod {mode} {options} --to hex '{}'", path.display()),
                "",
            )
            .lines()
        };
        if framing == "il2p" {
            assert_eq!(
                [heard("--framing il2p").len(), heard("--modem auto").len()],
                [1, 1]
            );
            continue;
        }
        let mut modes = vec![format!(
            "--satyaml '{}'",
            path.with_extension("yml").display()
        )];
        if framing != "ccsds" {
            modes.push("--modem auto".to_owned());
        }
        let known = std::fs::read_to_string(path.with_extension("hex")).unwrap();
        for mode in modes {
            let heard = heard(&mode);
            assert!(
                known
                    .lines()
                    .all(|line| heard.iter().any(|frame| frame == line)),
                "{file} {mode}"
            );
        }
    }
}

#[test]
fn an_il2p_frame_that_was_cut_off_is_not_printed() {
    for mode in ["--framing il2p", "--modem auto"] {
        let command = format!("demod {mode} $ROOT/tests/data/il2p-cut.wav");
        assert_eq!(sattnc(&command, "").text(), "");
    }
}

#[test]
fn auto_hears_ax100_without_its_randomiser_and_ao40_by_fsk_or_on_a_low_carrier() {
    // A block of 223 bytes is a codeword both with and without the randomiser.
    for (options, length) in [
        ("--framing ax100-asm --no-scramble", 60),
        ("--framing ax100-asm --no-scramble", 223),
        ("--framing ax100-asm", 223),
        ("--framing ao40 --modem fsk --baud 1250", 128),
        ("--framing ao40 --carrier 650 --noise 6 --seed 1", 256),
    ] {
        let frame = hex(&(0..length).map(|n| (n % 40) as u8).collect::<Vec<u8>>()) + "\n";
        let script = format!("mod --from hex {options} | sattnc demod --modem auto --to hex");
        assert_eq!(sattnc(&script, &frame).text(), frame, "{options}");
    }
}
