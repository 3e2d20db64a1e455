//! `tlm-encode --ksy`.

use crate::workdir::{Workdir, sattnc};

const MYSAT: &str = "sattnc tlm-encode --ksy mysat.ksy --template mysat.csv";
const COMMAND: &str =
    "sattnc tlm-encode --ksy command.ksy --fill length=length-3 --fill crc=xmodem --to hex";

fn made(layout: &str, options: &str) -> crate::workdir::Run {
    let work = Workdir::new();
    work.write("a.ksy", format!("meta: {{id: a, endian: be}}\n{layout}"));
    work.run(&format!("sattnc tlm-encode --ksy a.ksy --to hex {options}"))
}

#[test]
fn a_template_keeps_all_but_what_is_set() {
    let options = "--set mode=safe --set heater=true --set battery_mv=0x1234 --set panel_1_ma=513 --set callsign=W1AW";
    assert_eq!(
        Workdir::with_samples()
            .run(&format!("{MYSAT} {options} --to hex"))
            .text(),
        "86a240404040e0ae6282ae40406103f0010001674c0112340500000201\n"
    );
}

#[test]
fn every_kind_of_field_is_written_as_kaitai_reads_it() {
    for (layout, options, expected) in [
        (
            "seq: [{id: a, type: s2le}, {id: b, type: u8}]",
            "--set a=-2 --set b=18446744073709551614",
            "fefffffffffffffffffe",
        ),
        (
            "seq: [{id: a, type: b3}, {id: b, type: b10}, {id: c, type: b3}]",
            "--set b=513 --set c=7",
            "100f",
        ),
        (
            "seq: [{id: a, type: b3le}, {id: b, type: b10le}]",
            "--set b=513",
            "0810",
        ),
        (
            "seq: [{id: a, type: f4}, {id: b, type: f8le}]",
            "--set a=0.1 --set b=-2",
            "3dcccccd00000000000000c0",
        ),
        (
            "seq: [{id: a, type: strz, encoding: UTF-8}, {id: b, contents: [9]}]",
            "--set a=hé",
            "68c3a90009",
        ),
        (
            "seq: [{id: a, size: 2, process: xor(0xf0)}, {id: b, type: u1, valid: 7}]",
            "--set a=0102",
            "f1f207",
        ),
        (
            "seq: [{id: t, type: str, size: 3, encoding: ASCII}]\ninstances: {a: {value: t.to_i(16)}}",
            "--template <(echo 303030) --set a=26",
            "303141",
        ),
        (
            "seq: [{id: n, type: u1}, {id: a, type: u1, repeat: expr, repeat-expr: n}]",
            "--set 'a=[4 5]' --set n=2",
            "020405",
        ),
        (
            "seq: [{id: k, type: u1}, {id: a, type: u2, if: k == 1}, {id: z, contents: [0x7e]}]",
            "--set k=1",
            "0100007e",
        ),
    ] {
        assert_eq!(made(layout, options).text().trim(), expected, "{layout}");
    }
}

#[test]
fn a_command_gets_its_length_and_its_crc() {
    // The CRCs are those of Python's binascii.crc_hqx.
    for (options, expected) in [
        ("--set opcode=ping", "1acf0000ca79"),
        (
            "--set opcode=set_period --set seconds=300",
            "1acf02012c013543",
        ),
        (
            "--set text=hello --set opcode=say",
            "1acf050268656c6c6f705f",
        ),
    ] {
        assert_eq!(
            Workdir::with_samples()
                .run(&format!("{COMMAND} {options}"))
                .text()
                .trim(),
            expected
        );
    }
}

#[test]
fn what_would_not_come_back_is_refused_by_its_name() {
    let work = Workdir::with_samples();
    for (script, cause) in [
        (
            format!("{MYSAT} --set battery_c=20"),
            "battery_c: it is calculated",
        ),
        (
            format!("{MYSAT} --set battery_mv=65536"),
            "battery_mv: 65536 is outside the range 0 to 65535",
        ),
        (
            format!("{MYSAT} --set battery_mv=7.5"),
            "battery_mv: \"7.5\" is not a whole number",
        ),
        (
            format!("{MYSAT} --set mode=busy"),
            "nor one of safe, nominal",
        ),
        (
            format!("{MYSAT} --set callsign=TOOLONG"),
            "callsign: it has 6 bytes, and the value has 7",
        ),
        (
            format!("{MYSAT} --set batery=1"),
            "batery: this frame has no such field",
        ),
        (
            format!("{MYSAT} --cal mysat.toml --set battery=70"),
            "battery: 70 is outside the range 0 to 65.535",
        ),
        (
            format!("{COMMAND} --set opcode=set_period --set seconds=5"),
            "seconds: the value does not come back",
        ),
        (
            format!("{COMMAND} --set opcode=ping --set crc=1"),
            "crc: the value does not come back",
        ),
        (
            COMMAND.replace("-3", "-4") + " --set opcode=set_period --set seconds=300",
            "check its number in --fill",
        ),
        (
            COMMAND.replace("-3", "-1") + " --set opcode=ping",
            "check its number in --fill",
        ),
    ] {
        assert_eq!(work.run(&script).says(1, cause).out(), "");
    }
}

#[test]
fn a_large_calculated_number_must_be_exact() {
    let layout = "seq: [{id: a, type: u1}]\ninstances: {b: {value: a + 4000000000000000}}";
    made(layout, "--set b=4000000000000001").says(1, "b: it is calculated");
}

#[test]
fn text_is_refused_if_it_would_lose_a_bit_that_was_set() {
    let layout = "seq: [{id: a, size: 6}, {id: ssid, type: u1}, {id: rest, size-eos: true}]";
    let work = Workdir::new();
    work.write("a.ksy", format!("meta: {{id: a}}\n{layout}"));
    work.run("sattnc tlm-encode --ksy a.ksy --call A --set ssid=0")
        .says(1, "give --to hex");
}

#[test]
fn the_rows_that_tlm_decode_prints_make_the_same_frames() {
    let script = format!(
        "grep 03F001 mysat.csv > frames.csv
        sattnc tlm-decode --ksy mysat.ksy --cal mysat.toml --to wide frames.csv | cut -d, -f1-8,10- > rows.csv
        diff <(sattnc convert frames.csv | cut -c-45) <({MYSAT} --cal mysat.toml rows.csv | cut -c-45)
        {MYSAT} --cal mysat.toml rows.csv | sattnc tlm-decode --ksy mysat.ksy --cal mysat.toml --to wide |
            cut -d, -f1-8,10- | diff - rows.csv; wc -l < rows.csv"
    );
    assert!(
        Workdir::with_samples()
            .run(&script)
            .text()
            .trim()
            .parse::<u32>()
            .unwrap()
            > 20
    );
}

#[test]
fn a_field_with_the_name_of_a_leading_column_keeps_its_own() {
    let work = Workdir::new();
    work.write(
        "t.ksy",
        "meta: {id: t, endian: be}\nseq: [{id: time, type: u2}, {id: source, type: u1}]",
    );
    let frame = "2026-06-01T10:00:00.000Z N0CALL>CQ:<0x01><0x02><0x03>";
    let wide = "sattnc tlm-decode --ksy t.ksy --info-only --to wide";
    let rows = work.pipe(wide, frame).text();
    assert_eq!(
        rows,
        "time,source,seq,time_,source_\n2026-06-01T10:00:00.000Z,N0CALL,,258,3\n"
    );
    let encode = "sattnc tlm-encode --ksy t.ksy --info-only --call N0CALL --dest CQ";
    assert_eq!(work.pipe(encode, rows).lines(), [frame]);
    assert_eq!(
        work.pipe(encode, "time,source\n258,3\n").lines(),
        ["N0CALL>CQ:<0x01><0x02><0x03>"]
    );
}

#[test]
fn a_bad_row_loses_no_other() {
    let script = "tlm-encode --ksy $ROOT/examples/data/ksy/sample4.ksy --cal layout --call A --info-only --to hex";
    let run = sattnc(script, "battery;temperature\r\n7,9;-3\r\n8;900\r\n;20\r\n")
        .says(1, "stdin:3: temperature: 900");
    let ends: Vec<String> = run
        .out()
        .lines()
        .map(|line| line[32..].to_owned())
        .collect();
    assert_eq!(ends, ["01000000001edc7d", "0100000000000094"]);
}

#[test]
fn a_spreadsheets_error_is_no_comment_and_its_first_line_is_no_header() {
    let run = Workdir::with_samples().pipe(
        MYSAT,
        "sep=;\n# a note\nbattery_mv;mode\n#N/A;safe\n7000;safe\n",
    );
    assert_eq!(run.says(1, "#N/A").out().lines().count(), 1);
}

/// A folder with a layout of a text and a number.
fn with_text_layout() -> Workdir {
    let work = Workdir::new();
    work.write(
        "a.ksy",
        "meta: {id: a}\nseq: [{id: s, type: str, size: 2, encoding: ASCII}, {id: n, type: u1}]",
    );
    work
}

#[test]
fn a_row_keeps_its_text_and_its_time_and_set_wins_over_a_column() {
    let rows = "s,n,time\n#a,1,04/03/2026 10:00\n'-a,2,04/03/2026 10:01\n";
    let script =
        "sattnc tlm-encode --ksy a.ksy --set n=9 --timezone +02:00 --date-order dmy --to json -";
    let frames = with_text_layout().pipe(script, rows).objects();
    assert_eq!([&frames[0]["hex"], &frames[1]["hex"]], ["236109", "2d6109"]);
    assert_eq!(frames[0]["time"], "2026-03-04T08:00:00.000Z");
}

#[test]
fn a_value_cannot_overwrite_the_header_that_call_gives() {
    let work = Workdir::new();
    work.write("a.ksy", "meta: {id: a}\nseq: [{id: n, type: u1}]");
    work.run("sattnc tlm-encode --ksy a.ksy --call N0CALL --set n=1")
        .says(1, "add --info-only");
}

#[test]
fn in_a_chain_the_frames_of_earlier_commands_are_passed_on() {
    let work = with_text_layout();
    let chained = work.pipe(
        "sattnc tlm-encode -k --ksy a.ksy --set s=ab",
        "[tx] A>B:hi\n",
    );
    assert_eq!(chained.lines()[1..], ["[tx] A>B:hi"]);
}

#[test]
fn a_forgotten_field_and_an_old_crc_are_named() {
    let work = Workdir::with_samples();
    let forgotten = work.run(&format!("{COMMAND} --set opcode=set_period > old"));
    forgotten.says(0, "not set, and are sent as: seconds = 10\n");
    work.run("sattnc tlm-encode --ksy command.ksy --template old --set seconds=600")
        .says(0, "crc still has the template's value");
}
