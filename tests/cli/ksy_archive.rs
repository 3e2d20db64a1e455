//! `tlm-decode --ksy` on an archive of several satellites, and the help for writing a layout.

use std::collections::{BTreeMap, BTreeSet};

use crate::workdir::{Run, Workdir, free_port, json, wait_for_port};

const MIXED: &str = "AB1CD>CQ:<0x01><0x07>\nEF2GH-3>CQ:<0x01><0x02><0x03>\nIJ3KL>CQ:>a status\n";
/// A layout of an info field with an array, an enum, a flag and a time.
const OWN: &str = "meta: {id: own, endian: le}
seq:
  - {id: obc_time, type: u4}
  - {id: vbat, type: u2, doc: 'Battery voltage, mV'}
  - {id: gyro, type: s1, repeat: expr, repeat-expr: 3}
  - {id: mode, type: u1, enum: mode}
  - {id: deployed, type: b1}
  - {id: name, type: str, size: 2, encoding: ASCII}
  - {id: version, type: u1}
enums: {mode: {0: safe, 1: nominal}}";

/// A layout that checks for this source, and then has one byte that it calls `field`.
fn checking(call: &str, field: &str) -> String {
    format!(
        "doc: ':field {field}: value'
seq:
  - {{id: destination, size: 7}}
  - {{id: source, type: name, size: 6, process: ror(1)}}
  - {{id: rest, size: 4}}
  - {{id: value, type: u1}}
types: {{name: {{seq: [{{id: text, type: str, size: 6, encoding: ASCII, valid: '\"{call:6}\"'}}]}}}}"
    )
}

fn with_layouts() -> Workdir {
    let work = Workdir::new();
    work.write("ksy/first.ksy", checking("AB1CD", "volts"))
        .write("ksy/second.ksy", checking("EF2GH", "amps"))
        .write("ksy/anything.ksy", "seq: [{id: byte, type: u1}]")
        .write("mixed.txt", MIXED);
    work
}

/// Each sample's source, layout and last value.
fn routed(run: Run) -> Vec<String> {
    let summary = |line: &String| {
        let sample = json(line);
        let last = sample["channels"].as_array().unwrap().last().unwrap();
        format!(
            "{} {} {}",
            sample["source"], sample["layout"], last["value"]
        )
        .replace('"', "")
    };
    run.lines().iter().map(summary).collect()
}

fn own(options: &str) -> (Workdir, Run) {
    let frame = |n: u8| {
        let time = (1_772_323_200 + 60 * u32::from(n)).to_le_bytes();
        let rest = [
            n,
            28,
            n,
            2 * n,
            0u8.wrapping_sub(n),
            n / 4,
            n / 6 * 128,
            b'o',
            b'k',
            1,
        ];
        format!(
            "86a240404040e09c60868298986103f0{}\n",
            crate::workdir::hex(&[&time[..], &rest].concat())
        )
    };
    let work = Workdir::new();
    work.write("own.ksy", OWN)
        .write("own.hex", (0..12).map(frame).collect::<String>());
    let run = work.run(&format!(
        "sattnc tlm-decode --ksy own.ksy {options} own.hex"
    ));
    (work, run)
}

#[test]
fn a_folder_gives_each_frame_the_layout_that_checks_its_call() {
    let work = with_layouts();
    work.write("ksy/broken.ksy", "seq: [");
    let run = work.run("sattnc tlm-decode --ksy ksy --to json mixed.txt");
    let run = run
        .says(0, "broken.ksy")
        .says(0, "1 had no layout, from IJ3KL");
    assert_eq!(routed(run), ["AB1CD first 7", "EF2GH-3 second 2"]);
}

#[test]
fn a_common_address_or_a_shared_call_is_no_evidence() {
    let work = with_layouts();
    work.write("ksy/twin.ksy", checking("AB1CD", "other"));
    work.write(
        "ksy/cq.ksy",
        "seq: [{id: dest_callsign, contents: [0x86, 0xa2, 0x40, 0x40, 0x40, 0x40]}]",
    );
    let run = work.run("sattnc tlm-decode --ksy ksy --to json mixed.txt");
    assert_eq!(
        routed(run.says(0, "first and twin check for the same call sign")),
        ["EF2GH-3 second 2"]
    );
}

#[test]
fn a_layout_can_be_named_for_some_stations() {
    let run = with_layouts().run(
        "sattnc tlm-decode --ksy 'ij*,X1X=ksy/anything.ksy' --ksy EF2GH-3=ksy/second.ksy --to json mixed.txt",
    );
    let run = run.says(0, "from AB1CD");
    assert_eq!(routed(run), ["EF2GH-3 second 2", "IJ3KL anything 134"]);
}

#[test]
fn one_layout_refuses_several_stations_and_warns_of_missing_cases() {
    let work = with_layouts();
    let command = "sattnc tlm-decode --ksy ksy/anything.ksy mixed.txt";
    work.run(command)
        .says(1, "several senders: AB1CD (1), EF2GH-3 (1)")
        .says(1, "--call");
    assert!(
        !work
            .run(&format!("{command} --call 'AB*,EF*'"))
            .err
            .contains("warning")
    );
    work.write(
        "t.ksy",
        "seq: [{id: kind, type: u1}, {id: body, type: {switch-on: kind, cases: {1: one}}}]\ntypes: {one: {}}",
    );
    work.run("sattnc tlm-decode --ksy t.ksy --call '*' --info-only mixed.txt")
        .says(0, "mixed.txt:3: warning: this frame matches no case of the layout's `switch-on` (`body` has no case for 62)");
}

#[test]
fn explain_counts_only_the_chosen_frames() {
    let work = with_layouts();
    let tree = work
        .run("sattnc tlm-decode --ksy ksy --explain --call 'EF*' mixed.txt")
        .text();
    assert!(
        tree.starts_with("layout: second\n") && tree.contains("value = 2"),
        "{tree}"
    );
    work.run("sattnc tlm-decode --ksy ksy --explain=2 --call 'EF*' mixed.txt")
        .says(1, "1 that are selected");
}

#[test]
fn the_user_learns_whether_info_only_would_help() {
    let work = with_layouts();
    work.write(
        "info.ksy",
        "seq: [{id: kind, contents: [1]}, {id: value, type: u1}]",
    );
    let run = |options: &str| {
        work.run(&format!(
            "sattnc tlm-decode {options} --call AB1CD --to wide mixed.txt"
        ))
    };
    run("--ksy info.ksy").says(1, "so give --info-only");
    assert_eq!(run("--ksy info.ksy --info-only").lines()[1], ",AB1CD,,01,7");
    run("--ksy ksy/first.ksy --info-only").says(1, "so leave out --info-only");
    run("--ksy ksy/second.ksy").says(1, "--info-only would not help");
    work.pipe(
        "sattnc tlm-decode --ksy info.ksy --info-only",
        "A>B,qAR,C:<0x01>x\n",
    )
    .says(0, "1 sample");
    work.run("head -1 mixed.txt | sattnc tlm-decode")
        .says(1, "a layout is needed");
    work.write("any.ksy", "seq: [{id: value, type: u2be}]");
    run("--ksy any.ksy").says(0, "you may need --info-only");
}

#[test]
fn arrays_can_be_split_and_calibrated() {
    let (work, run) = own("--info-only --split-arrays --field gyro --to wide");
    assert_eq!(
        run.lines()[..3],
        [
            "time,source,seq,gyro_0,gyro_1,gyro_2",
            ",N0CALL,,0,0,0",
            ",N0CALL,,1,2,-1"
        ]
    );
    work.write(
        "cal.toml",
        "[[channel]]\ninput = 'gyro'\nname = 'spin'\npolynomial = [10, 0]\n\
         [[channel]]\ninput = 'gyro_2'\nname = 'z'\npolynomial = [-1, 0]",
    );
    let rows = work
        .run("sattnc tlm-decode --ksy own.ksy --info-only --split-arrays --cal cal.toml --field 'gyro*' --to wide own.hex")
        .lines();
    assert_eq!(
        [&rows[0], &rows[2]],
        ["time,source,seq,spin_0,spin_1,z", ",N0CALL,,10,20,1"]
    );
}

#[test]
fn a_field_can_give_the_time() {
    let (_, run) = own(
        "--info-only --time-field obc_time --field vbat --since 2026-03-01T00:10:00Z --to wide",
    );
    assert_eq!(
        run.lines()[1..],
        [
            "2026-03-01T00:10:00.000Z,N0CALL,,7178",
            "2026-03-01T00:11:00.000Z,N0CALL,,7179"
        ]
    );
    own("--info-only --time-field obc_tiem")
        .1
        .says(1, "no frame had a time in a field named \"obc_tiem\"");
}

#[test]
fn the_calibration_to_fill_in_changes_nothing_until_it_is_filled_in() {
    let (work, plain) = own("--info-only");
    let text = work
        .run("sattnc calibration --from-ksy own.ksy | tee cal.toml")
        .text();
    assert!(
        text.contains("# Battery voltage, mV\n[[channel]]\ninput = \"vbat\""),
        "{text}"
    );
    let command = "sattnc tlm-decode --ksy own.ksy --info-only --cal cal.toml own.hex";
    assert_eq!(work.run(command).text(), plain.text());
    work.write(
        "cal.toml",
        text.replace("# polynomial = [1, 0]", "polynomial = [0.001, 0]"),
    );
    assert!(work.run(command).text().contains("vbat,vbat,7168,7.168,"));
}

#[test]
fn a_plot_has_arrays_and_states_and_says_what_it_left_out() {
    let (work, run) = own("--info-only --plot own.svg");
    run.says(0, "fields that are text: name").says(
        0,
        "never change or have only one sample (--field draws them): version",
    );
    let svg = String::from_utf8(work.read("own.svg")).unwrap();
    for text in ["gyro", "[2]", "nominal", "true", "1772323400", "1772323600"] {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn threads_do_not_change_the_output_or_hold_it_back() {
    let work = Workdir::new();
    work.run("for n in $(seq 40); do cat $ROOT/examples/data/mysat.csv; done > long.csv")
        .ok();
    let command = "sattnc tlm-decode --ksy $ROOT/examples/data/mysat.ksy";
    let once = work
        .run(&format!("{command} $ROOT/examples/data/mysat.csv"))
        .lines();
    let long = work.run(&format!("{command} long.csv")).lines();
    assert!(long[1..].chunks(once.len() - 1).eq(vec![&once[1..]; 40]));
    let mut live = work.start(&format!("{command} --to json"));
    live.send(work.run("head -1 long.csv").text());
    assert!(live.line().contains("battery_mv"));
}

/// Frames whose fields would change their type between lines, three of them in the same second and two with no time.
fn influx_lines(work: &Workdir) -> Vec<String> {
    work.write(
        "t.ksy",
        "seq:
  - {id: mode, type: u1, enum: modes}
  - {id: big, type: u8be}
  - {id: body, type: {switch-on: mode, cases: {'modes::safe': text, _: number}}}
instances: {half: {value: 'mode.to_i == 0 ? 0 : mode.to_i * 0.5'}}
types: {text: {seq: [{id: x, size: 1}]}, number: {seq: [{id: x, type: u1}]}}
enums: {modes: {0: safe}}",
    );
    let frames = "2026-12-20T10:00:00Z [raw] 00000000000000000105\n2026-12-20T10:00:00Z [raw] 07ffffffffffffffff06\n\
        2026-12-20T10:00:00Z [raw] 01000000000000000207\n\
        # no times from here on\n[raw] 01000000000000000308\n[raw] 01000000000000000409\n";
    let run = work.pipe(
        "sattnc tlm-decode --ksy t.ksy --to influx | tee lines.txt",
        frames,
    );
    run.says(0, "big_text, body.x_text").lines()
}

#[test]
fn influx_keeps_one_type_for_each_field_and_each_sample_apart() {
    let lines = influx_lines(&Workdir::new());
    let mut types: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    let mut identities = BTreeSet::new();
    for line in &lines {
        let parts: Vec<&str> = line.split(' ').collect();
        assert!(
            identities.insert((parts[0], parts.get(2).copied())),
            "{lines:?}"
        );
        for (key, value) in parts[1]
            .split(',')
            .filter_map(|field| field.split_once('='))
        {
            let kind = ["\"", "i"].into_iter().find(|end| value.ends_with(end));
            types
                .entry(key)
                .or_default()
                .insert(kind.unwrap_or("float"));
        }
    }
    assert!(types.values().all(|kinds| kinds.len() == 1), "{types:?}");
    assert_eq!(
        lines[0],
        "telemetry mode=\"safe\",big=1i,body.x_text=\"05\",half=0 1797760800000000000"
    );
}

#[test]
#[ignore = "needs InfluxDB"]
fn a_real_influxdb_stores_every_sample() {
    let work = Workdir::new();
    let lines = influx_lines(&work);
    let port = free_port();
    work.write(
        "influxdb.conf",
        format!(
            "reporting-disabled = true\nreporting-enabled = false\nbind-address = '127.0.0.1:{}'\n\
             [meta]\ndir = 'meta'\n[data]\ndir = 'data'\nwal-dir = 'wal'\n[monitor]\nstore-enabled = false\n\
             [http]\nbind-address = '127.0.0.1:{port}'\n",
            free_port()
        ),
    );
    let _server = work.start("exec influxd -config influxdb.conf");
    wait_for_port(port);
    let client = format!("influx -host 127.0.0.1 -port {port}");
    let stored = work.run(&format!(
        "{client} -execute 'CREATE DATABASE test'
        (printf '# DML\\n# CONTEXT-DATABASE: test\\n'; cat lines.txt) > import.txt
        {client} -import -path import.txt >&2
        {client} -database test -format csv -execute 'SELECT * FROM telemetry'"
    ));
    let stored = stored.says(0, "Failed 0 inserts").lines();
    assert_eq!(stored.len(), 1 + lines.len(), "{stored:?}");
    assert!(
        stored
            .iter()
            .any(|row| row.contains("18446744073709551615")),
        "{stored:?}"
    );
}

#[test]
fn a_frame_that_does_not_fit_the_layout_with_its_call_sign_may_fit_one_that_reads_it() {
    let layout = |check: &str, data: &str| {
        format!(
            "meta: {{id: any, encoding: ASCII}}\nseq:\n- {{id: destination, size: 7}}\n\
             - {{id: source, size: 6, process: ror(1), type: name}}\n- {{id: rest, size: 3}}\n- {data}\n\
             types: {{name: {{seq: [{{id: call, type: str, size: 6{check}}}]}}}}"
        )
    };
    let work = Workdir::new();
    work.write(
        "ksy/later.ksy",
        layout(", valid: '\"AB1CD \"'", "{id: long, size: 100}"),
    )
    .write(
        "ksy/earlier.ksy",
        layout("", "{id: callsign, type: str, size: 5}"),
    )
    .write("ksy/other.ksy", layout("", "{id: level, type: u1}"));
    let rows = work
        .pipe("sattnc tlm-decode --ksy ksy --to json", "AB1CD>CQ:AB1CD\n")
        .text();
    assert!(rows.contains(r#""layout":"earlier""#), "{rows}");
}
