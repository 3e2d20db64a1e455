use crate::workdir::{Workdir, case, frames, json, sattnc};

const LINE: &str = "N0CALL-9>APRS,DIGI*,WIDE2-1:>hi<0x0d>\n";
const HEX: &str = "82a0a4a64040e09c6086829898728892 8e924040e0ae92888a64406303f03e68690d";

#[test]
fn text_becomes_the_bytes_of_the_standard() {
    assert_eq!(
        sattnc("convert --to hex", LINE).text(),
        HEX.replace(' ', "") + "\n"
    );
    assert_eq!(sattnc("convert", HEX.to_uppercase()).text(), LINE);
}

#[test]
fn json_names_every_part_and_keeps_time_and_direction() {
    let line = format!("2026-12-20T10:00:00.123Z [rx] {LINE}");
    let text = sattnc("convert --to json", &line).text();
    let expected = serde_json::json!({
        "time": "2026-12-20T10:00:00.123Z", "direction": "rx", "source": "N0CALL-9", "destination": "APRS",
        "path": ["DIGI*", "WIDE2-1"], "control": 3, "pid": 240, "info": ">hi<0x0d>", "hex": HEX.replace(' ', ""),
    });
    assert_eq!(json(&text), expected);
    assert_eq!(sattnc("convert", text).text(), line);
}

#[test]
fn an_edited_json_field_beats_the_stale_hex() {
    let edited = sattnc("convert --to json", LINE)
        .text()
        .replace(">hi", ">ho");
    assert_eq!(sattnc("convert", edited).text(), LINE.replace(">hi", ">ho"));
}

#[test]
fn internet_paths_survive_text_and_json_but_not_hex() {
    let line = "ER-WP4CIE>APRS,TCPIP*,qAC,T2FINLAND:>\n";
    assert_eq!(
        sattnc("convert --to json | sattnc convert", line).text(),
        line
    );
    sattnc("convert --to hex --strict", "A>B,qAR,C:x").says(1, "stdin:1: qAR belongs to APRS-IS");
}

#[test]
fn bad_records_are_shown_then_counted_and_cost_nothing_else() {
    let input = format!("{LINE}{}{LINE}", "junk\n".repeat(25));
    let run = sattnc("convert", &input)
        .says(0, "stdin:2: not a frame")
        .says(0, "15 more bad records");
    assert_eq!(run.out(), LINE.repeat(2));
    sattnc("convert --strict", &input).says(1, "stdin:2:");
}

#[test]
fn input_with_no_frame_is_named() {
    sattnc("convert", b"RIFF\0\0\0\0WAVE").says(1, "looks like WAV audio");
    assert_eq!(sattnc("convert", "").text(), "");
}

#[test]
fn a_missing_file_does_not_stop_the_others() {
    let run = Workdir::new()
        .write("a", LINE)
        .run("sattnc convert missing a")
        .says(1, "cannot open missing");
    assert_eq!(run.out(), LINE);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let run = Workdir::new()
        .write("a", frames(20_000))
        .run("sattnc convert a | head -1")
        .ok();
    assert_eq!(run.err, "");
}

#[test]
fn a_line_leaves_while_the_input_is_open() {
    let mut live = Workdir::new().start("sattnc convert");
    live.send(LINE);
    assert_eq!(live.line(), LINE.trim_end());
    assert_eq!(live.finish(), Some(0));
}

#[test]
fn a_link_runs_the_command_of_its_name() {
    let script = r#"for link in convert sattnc-convert; do ln -s "$(command -v sattnc)" $link; ./$link a; done"#;
    assert_eq!(
        Workdir::new().write("a", LINE).run(script).text(),
        LINE.repeat(2)
    );
}

#[test]
fn frames_can_be_chosen_by_call_and_time_and_copies_dropped() {
    let log = "2026-03-04T10:00:00.000Z A1A>B:x\n2026-03-04T10:00:02.000Z A1A>B,RELAY*:x\n\
        2026-03-04T10:00:03.000Z C2C>B:x\n2026-03-04T11:00:00.000Z A1A>B:x\n";
    let lines: Vec<&str> = log.lines().collect();
    let run = sattnc("convert --call 'a1*' --unique", log)
        .says(0, "2 frames; 1 dropped as copies; 1 not selected");
    assert_eq!(run.lines(), [lines[0], lines[3]]);
    let window = "convert --since 2026-03-04T10:00:03Z --until 2026-03-04T11:00:00Z";
    assert_eq!(sattnc(window, log).lines(), [lines[2]]);
    sattnc("convert --since 2026-03-04 --until 2026-03-04", log)
        .says(0, "--until is not after --since");
    let no_end_bit = "86a240404040e09c60868298986003f06869\n";
    assert_eq!(
        sattnc("convert --call N0CALL --to hex", no_end_bit).text(),
        no_end_bit
    );
}

#[test]
fn of_two_copies_the_one_that_needed_no_repair_is_kept() {
    let kept = case(
        "frames",
        "sattnc convert --unique --to json repaired-then-clean.jsonl",
    )
    .lines();
    assert!(
        kept.len() == 1 && json(&kept[0])["repaired"] == false,
        "{kept:?}"
    );
}

#[test]
fn an_address_that_breaks_the_rules_still_has_a_source_and_keeps_its_bytes() {
    let object = case("frames", "sattnc convert --to json odd-address.hex").text();
    assert_eq!(json(&object)["source"], "MYSATC");
    assert_eq!(
        sattnc("convert --to hex", &object).text(),
        case("frames", "cat odd-address.hex").text()
    );
    sattnc("convert", object.replace("MYSATC", "OTHER")).says(1, "does not agree with \"hex\"");
}

#[test]
fn a_changed_csp_header_is_used() {
    let script = r#"sed 's/"destination":1,/"destination":5,/' csp.json | sattnc mod --framing ax100-asm \
        | sattnc demod --framing ax100-asm --to json"#;
    let heard = json(&case("frames", script).text());
    assert!(
        heard["csp"]["destination"] == 5 && heard["hex"] == "94506000aabb",
        "{heard}"
    );
}

#[test]
fn the_limit_of_a_frame_holds_in_every_format() {
    let long = "x".repeat(20_000);
    for frame in [
        format!("A>B:{long}"),
        format!(r#"{{"source":"A","destination":"B","info":"{long}"}}"#),
    ] {
        let run = sattnc("convert --strict", format!("{frame}\nA>B:short\n"));
        assert_eq!(run.says(1, "the limit is 2048").out(), "A>B:short\n");
    }
}

#[test]
fn the_clean_copy_may_be_in_the_next_file() {
    let script =
        "head -1 repaired-then-clean.jsonl > $WORK/a.jsonl; tail -1 repaired-then-clean.jsonl > $WORK/b.jsonl
        cd $WORK; sattnc convert --unique --to json a.jsonl b.jsonl";
    assert_eq!(case("frames", script).objects()[0]["repaired"], false);
}

#[test]
fn a_measurement_from_another_program_is_kept() {
    let frame = r#"{"source":"A","destination":"B","info":"a","snr":7.5}"#;
    assert_eq!(sattnc("convert --to json", frame).objects()[0]["snr"], 7.5);
}
