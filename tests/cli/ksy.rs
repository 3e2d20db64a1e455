//! `tlm-decode --ksy`. The language itself is tested beside its interpreter.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::workdir::{Run, Workdir, json};

const GREETING_TIME: &str = "2026-06-01T10:27:00.000Z";

/// Decodes the made-up cubesat's export, which is newest first.
fn mysat(options: &str) -> Run {
    Workdir::new().run(&format!(
        "cd $ROOT/examples/data; sattnc tlm-decode --ksy mysat.ksy {options} mysat.csv"
    ))
}

/// Decodes lines of hex by a layout whose frames have no AX.25 header.
fn decode(layout: &str, options: &str, frames: &str) -> Run {
    let work = Workdir::new();
    work.write("t.ksy", format!("meta: {{id: t, endian: be}}\n{layout}"));
    work.pipe(&format!("sattnc tlm-decode --ksy t.ksy {options}"), frames)
}

#[test]
fn csv_has_a_row_for_each_field() {
    let rows = mysat("--since 2026-06-01T11:33:00Z").lines();
    assert_eq!(rows[0], "time,source,seq,channel,name,raw,value,unit");
    let start = "2026-06-01T11:33:00.000Z,N0CALL,,";
    let cells: Vec<_> = rows[1..].iter().map(|row| &row[start.len()..]).collect();
    assert!(rows[1].starts_with(start), "{rows:?}");
    assert_eq!(cells[2], "mode,mode,nominal,nominal,");
    assert_eq!(cells[4], "battery_mv,battery_mv,7900,7900,");
    assert_eq!(cells.len(), 8);
}

#[test]
fn a_calibration_scales_a_field_and_names_its_unit() {
    let rows = mysat("--cal mysat.toml --field battery_mv").lines();
    assert!(
        rows[1].ends_with(",battery_mv,battery,7900,7.9,V"),
        "{rows:?}"
    );
    assert_eq!(rows.len(), 1 + 31);
}

#[test]
fn wide_has_columns_for_every_type_of_frame() {
    let rows = mysat("--to wide").lines();
    let headings: Vec<&str> = rows[0].split(',').collect();
    let row_at = |time: &str| -> BTreeMap<&str, &str> {
        let row = rows.iter().find(|row| row.starts_with(time)).unwrap();
        headings.iter().copied().zip(row.split(',')).collect()
    };
    let greeting = row_at(GREETING_TIME);
    assert_eq!(greeting["message"], "73 from orbit");
    assert_eq!(greeting["battery_mv"], "");
    assert_eq!(row_at("2026-06-01T10:00")["panel_1_ma"], "420");
}

#[test]
fn json_keeps_each_type_and_all_64_bits() {
    let layout = "seq: [{id: big, type: u8}, {id: on, type: b1}, {id: rest, type: b7},
      {id: word, type: str, size: 2, encoding: ASCII}, {id: half, type: f4}]";
    let sample = json(&decode(layout, "--to json", "ffffffffffffffff8168693f000000\n").text());
    let values: Vec<String> = (sample["channels"].as_array().unwrap().iter())
        .map(|channel| channel["value"].to_string())
        .collect();
    assert_eq!(
        values,
        ["18446744073709551615", "true", "1", "\"hi\"", "0.5"]
    );
}

#[test]
fn influx_lines_for_both_kinds_of_telemetry() {
    let lines = mysat("--to influx --field 'battery*,mode,heater'").lines();
    assert_eq!(
        lines[0],
        "telemetry,source=N0CALL mode=\"nominal\",heater=true,battery_mv=7900i,battery_c=2.5 1780313580000000000"
    );
    let aprs = "2026-06-01T00:00:00Z A>B:T#005,1,2\n";
    let line = crate::workdir::sattnc("tlm-decode --to influx", aprs).text();
    assert!(line.starts_with("telemetry,source=A "), "{line}");
    assert!(line.ends_with("A1=1,A2=2 1780272000000000000\n"), "{line}");
}

#[test]
fn text_from_the_air_cannot_forge_a_line_or_a_formula() {
    let layout = "seq: [{id: text, type: str, size-eos: true, encoding: ASCII}]";
    let frame = crate::workdir::hex(b"=1+1\"\nevil x=1") + "\n";
    for format in ["influx", "json"] {
        assert_eq!(
            decode(layout, &format!("--to {format}"), &frame)
                .lines()
                .len(),
            1
        );
    }
    assert!(decode(layout, "", &frame).text().contains("'=1+1"));
}

#[test]
fn choosing_by_call_and_dropping_copies() {
    assert_eq!(mysat("--to json --call W1AW").out(), "");
    assert_eq!(mysat("--to json --unique mysat.csv").lines().len(), 32);
}

#[test]
fn a_plot_is_the_same_whichever_way_the_archive_runs() {
    let work = Workdir::new();
    work.run(
        "cp $ROOT/examples/data/mysat.* .; sort mysat.csv > forward.csv
        for name in mysat forward; do sattnc tlm-decode --ksy mysat.ksy --plot $name.svg $name.csv; done",
    )
    .ok();
    assert!(work.read("mysat.svg") == work.read("forward.svg"));
    assert!(String::from_utf8_lossy(&work.read("mysat.svg")).contains("battery_mv"));
}

#[test]
fn a_misfit_is_counted_and_names_its_field_and_byte() {
    let layout = "seq: [{id: a, type: u2}, {id: b, type: u4}]";
    let run = decode(
        layout,
        "--to wide",
        "000100000002\n00010000\n000300000004\n",
    );
    let run = run.says(0, "b at byte 2").says(0, "1 did not fit");
    assert_eq!(run.lines()[1..], [",,,1,2", ",,,3,4"]);
}

#[test]
fn explain_shows_the_chosen_frame_with_offsets() {
    let tree = mysat("--explain=23").text();
    let line = tree.lines().find(|line| line.contains("73 from orbit"));
    assert!(line.unwrap().trim_start().starts_with("21"), "{tree}");
}

#[test]
fn imports_are_read_beside_the_layout() {
    let work = Workdir::new();
    work.run("mkdir sub").ok();
    work.write("sub/pair.ksy", "meta: {id: pair}\nseq: [{id: x, type: u1}]");
    work.write(
        "sub/t.ksy",
        "meta: {id: t, imports: [pair]}\nseq: [{id: p, type: pair}]",
    );
    let command = "sattnc tlm-decode --ksy sub/t.ksy --to wide";
    assert_eq!(
        work.pipe(command, "07000000\n").lines(),
        ["time,source,seq,p.x", ",,,7"]
    );
    work.run("rm sub/pair.ksy").ok();
    work.pipe(command, "").says(1, "sub/t.ksy:1");
}

#[test]
fn the_example_goes_from_layout_through_audio_to_a_plot() {
    let (work, table) = crate::examples::example("cubesat");
    assert_eq!(table.lines().count(), 1 + 32, "{table}");
    assert!(String::from_utf8_lossy(&work.read("mysat.svg")).contains("battery (V)"));
}

#[test]
fn a_list_is_one_value() {
    let layout = "doc: ':field all: n'\nseq: [{id: n, type: u1, repeat: eos}]";
    let sample = json(&decode(layout, "--to json", "01020304\n").text());
    assert_eq!(sample["channels"][0]["value"], Value::from([1, 2, 3, 4]));
}

#[test]
fn an_export_may_hold_frames_of_one_byte_and_of_thousands() {
    let layout = "instances: {length: {value: _io.size}}";
    let export = format!(
        "2026-06-01 10:00:00|07\n2026-06-01 10:00:01|{}\n",
        "01".repeat(5272)
    );
    let rows = decode(layout, "--to wide", &export).lines();
    assert!(
        rows[1].ends_with(",1") && rows[2].ends_with(",5272"),
        "{rows:?}"
    );
}

#[test]
fn mistakes_in_conditions_and_in_the_files_to_explain_are_reported() {
    let work = Workdir::new();
    work.write("a.ksy", "meta: {id: a}\nseq: [{id: a, type: u1}]")
        .write("a.hex", "[raw] 05\n");
    let decode = |condition: &str| {
        work.write(
            "a.toml",
            format!("[[channel]]\ninput = \"a\"\nwhen.range.{condition}"),
        );
        work.run("sattnc tlm-decode --ksy a.ksy --cal a.toml a.hex")
    };
    assert!(!decode("a = [0, 9]").ok().err.contains("--cal"));
    decode("a = [9, 0]").says(1, "a range is [lowest, highest]");
    decode("typo = [0, 9]").says(0, "no frame had: typo");
    work.run("sattnc tlm-decode --ksy a.ksy --explain 4 a.hex")
        .says(1, "cannot open 4");
}

#[test]
fn a_field_pattern_that_matches_nothing_is_named() {
    let run = mysat("--field 'battery*,battery_mv,heatr'")
        .says(0, "--field matches no channel or field: heatr\n");
    assert!(run.out().contains("battery_mv"));
    assert!(
        !mysat("--field 'battery*,heater'")
            .ok()
            .err
            .contains("--field")
    );
}
