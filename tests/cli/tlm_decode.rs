use crate::workdir::{Workdir, case, field, json, sattnc};

pub const DEFINITIONS: &str = "\
GROUND>APRS::N0CALL-11:PARM.Battery,Temp,,,Height,Camera,Chute
GROUND>APRS::N0CALL-11:UNIT.V,°C,,,m,click,OPEN!{12
GROUND>APRS::n0call-11:EQNS.0,0.1,0,0,.5,-32,0,1,0,0,1,0,1,2,3
GROUND>APRS::N0CALL-11:BITS.10111111,Balloon one
";
const SAMPLE: &str = "N0CALL-11>APRS:T#005,128,100,3,4,5,10000000\n";

/// One column of the CSV's rows.
pub fn column(csv: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let place = reader
        .headers()
        .unwrap()
        .iter()
        .position(|heading| heading == name)
        .unwrap();
    reader
        .records()
        .map(|row| row.unwrap()[place].to_owned())
        .collect()
}

fn values(options: &str, log: impl AsRef<[u8]>) -> Vec<String> {
    column(
        &sattnc(&format!("tlm-decode {options}"), log).text(),
        "value",
    )
}

#[test]
fn definitions_apply_from_then_on_and_only_to_their_station() {
    let log = format!(
        "{SAMPLE}{DEFINITIONS}2026-01-02T03:04:05Z {SAMPLE}OTHER>APRS:T#1,128\nOTHER>APRS:>chat\nbanner\n"
    );
    let lines = sattnc("tlm-decode", log)
        .says(0, "3 samples from 2 stations, 0 malformed; 1 came before")
        .lines();
    assert_eq!(
        lines[..2],
        [
            "time,source,seq,channel,name,raw,value,unit",
            ",N0CALL-11,5,A1,,128,128,"
        ]
    );
    assert_eq!(
        lines[14],
        "2026-01-02T03:04:05.000Z,N0CALL-11,5,A1,Battery,128,12.8,V"
    );
    assert!(
        lines[19].ends_with("B1,Camera,1,1,click") && lines[20].ends_with("B2,Chute,0,1,OPEN!")
    );
    assert_eq!(lines[27..], [",OTHER,1,A1,,128,128,"]);
}

#[test]
fn backfill_uses_the_first_definitions_not_the_last() {
    let log = format!("{SAMPLE}{DEFINITIONS}A>B::N0CALL-11:EQNS.0,2,0\n{SAMPLE}");
    assert_eq!(
        column(
            &sattnc("tlm-decode --backfill --to wide", log).text(),
            "Battery"
        ),
        ["12.8", "256"]
    );
}

#[test]
fn saved_definitions_come_back_and_add_up() {
    let work = Workdir::new();
    work.pipe("sattnc tlm-decode --defs d --save-defs d", DEFINITIONS)
        .ok();
    work.pipe(
        "sattnc tlm-decode --save-defs d",
        "A>B::OTHER    :EQNS.0,2,0",
    )
    .ok();
    assert!(
        work.read("d")
            .starts_with(b"# sattnc telemetry definitions, version 1\n")
    );
    let values = column(
        &work
            .pipe(
                "sattnc tlm-decode --defs d",
                format!("OTHER>B:T#1,4\n{SAMPLE}"),
            )
            .text(),
        "value",
    );
    assert_eq!(values[..3], ["8", "12.8", "18"]);
    work.write("log", SAMPLE)
        .run("sattnc tlm-decode log --save-defs log")
        .says(1, "it is not changed");
    work.write("new", "# sattnc telemetry definitions, version 2\n")
        .run("sattnc tlm-decode --defs new log")
        .says(1, "version 2");
}

#[test]
fn the_mim_form_with_bare_lines_as_its_document_has_them() {
    let log = "To N3MIM:EQNS,0,2.6,0,0,.53,-32,3,4.39,49,-32,3,18,1,2,3\nTo \
         N3MIM:BITS.10110,PROJECT\nT#101,010,100,001,002,11000\n";
    assert_eq!(
        values("", log),
        ["26", "21", "56.39", "-104", "11", "1", "0", "0", "0", "1"]
    );
}

#[test]
fn third_party_frames_belong_to_their_first_sender() {
    assert_eq!(
        column(
            &sattnc("tlm-decode", "GATE>APRS:}FAR>APRS,TCPIP,GATE*:T#1,2").text(),
            "source"
        ),
        ["FAR"]
    );
}

#[test]
fn pcsat_gives_the_published_values() {
    for (report, published) in [
        (
            "T#997,060,034,048,089,212,00111111,0000,1",
            [-0.656, -13.326, 4.803, 32.763],
        ),
        (
            "T#998,066,064,059,061,212,00111111,0001,1",
            [2.822, 2.139, 0.432, 1.115],
        ),
        (
            "T#999,062,057,071,089,212,00111111,0010,1",
            [1.456, -0.250, -0.047, 60.473],
        ),
        (
            "T#000,164,169,086,215,212,00111111,0011,1",
            [16.029, 15.982, 1.917, 7.546],
        ),
    ] {
        let got = values("--cal pcsat-b", report);
        assert!(
            got.iter()
                .zip(published)
                .all(|(got, wanted)| (got.parse::<f64>().unwrap() - wanted).abs() < 0.0011),
            "{got:?}"
        );
    }
}

#[test]
fn the_other_built_in_calibrations() {
    let satt4 = |count: u32| {
        values(
            "--cal satt4",
            format!("T#1,072,135,842,700,{count},00000000"),
        )
    };
    assert_eq!(satt4(140)[..5], ["7.2", "135", "10", "30", "24"]);
    assert_eq!([satt4(620)[4].as_str(), satt4(300)[4].as_str()], ["35", ""]);
    assert_eq!(
        values(
            "--cal ande",
            "T#1,100,2,3,4,200,10000000\nT#2,100,2,3,4,200,11000000"
        )
        .iter()
        .step_by(13)
        .collect::<Vec<_>>(),
        ["13.5", "10"]
    );
    assert_eq!(
        values("--cal psat", "T#515,854,075,500,862,410,00011000")[..3],
        ["8.54", "75", "60"]
    );
}

#[test]
fn a_calibration_file_and_its_mistakes() {
    let work = Workdir::new();
    let run = |toml: &str| {
        work.write("c.toml", toml)
            .pipe("sattnc tlm-decode --cal c.toml", "T#1,2")
    };
    assert_eq!(
        column(
            &run("[[channel]]\ninput = 'A1'\npolynomial = [1, 0, 0, 0, 0.5]").text(),
            "value"
        ),
        ["16.5"]
    );
    run("[[channel]]\ninput = 'A1'\npolynomal = [1]").says(1, "line 3: unknown field `polynomal`");
    run("[[channel]]\ninput = 'A1'\ntable = [[1, 2]]").says(1, "two or more points");
    run("version = 2\nnew = 1").says(1, "version 2");
}

#[test]
fn selection_by_call_time_and_uniqueness() {
    let log = "\
2026-01-01T00:00:00Z SAT-1>B:T#1,1\n2026-01-01T00:00:02Z SAT-1>B,DIGI*:T#1,1\n2026-01-02T00:00:00Z SAT-1>B:T#1,1
2026-01-03T00:00:00Z SAT-2>B:T#1,2\nHOME>B:T#1,3\nHOME>B,DIGI*:T#1,3\n";
    assert_eq!(values("--unique", log), ["1", "1", "2", "3"]);
    assert_eq!(values("--call 'sat-?'", log), ["1", "1", "1", "2"]);
    assert_eq!(values("--call 'H*,SAT-2'", log), ["2", "3", "3"]);
    assert_eq!(values("--since 2026-01-02 --until 2026-01-03", log), ["1"]);
}

#[test]
fn the_page_json_and_wide() {
    let log = format!("{DEFINITIONS}2026-01-01T12:15:00Z N0CALL-11>APRS:T#101,128,100,3,4,11000\n");
    let page = "\
APRS TELEMETRY FOR Balloon one (N0CALL-11)

SER  TIME Battery  Temp     A3       A4       Height   Camera Chute B3  B4  B5
NUM       V        °C                         m        BIT    BIT   BIT BIT BIT
---- ---- -------- -------- -------- -------- -------- ------ ----- --- --- ---
101  1215 12.8     18       3        4        27       click  ...   ... ... ...
";
    assert_eq!(sattnc("tlm-decode --to table", &log).text(), page);
    let object = json(&sattnc("tlm-decode --to json", &log).text());
    assert_eq!(
        object["channels"][0],
        serde_json::json!({"channel": "A1", "name": "Battery", "raw": 128, "value": 12.8, "unit": "V"})
    );
    sattnc("tlm-decode --to wide", log + "OTHER>B:T#1,1").says(1, "choose one with --call");
}

#[test]
fn text_from_the_air_is_no_formula_markup_or_terminal_code() {
    let log = b"A>B::A        :PARM.=cmd(),<script>,<0x1b>[2J\nA>B::A        :UNIT.\xb0C\nA>B:T#1,1,2,3\n";
    let work = Workdir::new();
    let csv = work.pipe("sattnc tlm-decode --plot p.svg", log).text();
    assert_eq!(
        (column(&csv, "name"), &column(&csv, "unit")[0][..]),
        (
            ["'=cmd()", "<script>", "<0x1b>[2J"]
                .map(String::from)
                .to_vec(),
            "°C"
        )
    );
    let svg = String::from_utf8(work.read("p.svg")).unwrap();
    assert!(svg.contains("&lt;script&gt;") && svg.contains("(°C)") && !svg.contains('\x1b'));
}

#[test]
fn malformed_telemetry_is_counted_and_no_telemetry_is_an_error() {
    sattnc("tlm-decode", "A>B:T#1,x\nA>B:T#2,2")
        .says(0, "stdin:1: malformed telemetry: \"x\"")
        .says(0, "1 sample from 1 station, 1 malformed");
    sattnc("tlm-decode", "A>B:>chat").says(1, "no telemetry in the input");
}

#[test]
#[ignore = "needs the field data"]
fn real_archives() {
    let decode = |options: &str, name: &str| {
        sattnc(
            &format!(
                "tlm-decode {options} '{}'",
                field("logs").join(name).display()
            ),
            "",
        )
    };
    assert_eq!(
        column(&decode("--to wide", "balloon-base91.txt").text(), "Vbat"),
        ["4.383", "4.515", "4.521"]
    );
    assert_eq!(
        column(
            &decode("--to wide --backfill", "terminal-capture-mb7uj.txt").text(),
            "Roof"
        )[0],
        "28"
    );
    assert!((3900..4200).contains(&decode("--to json", "aprs-is-2012.log.gz").lines().len()));
}

#[test]
fn values_past_the_fifth_are_no_bits() {
    let run = sattnc(
        "tlm-decode --to wide $ROOT/tests/data/telemetry/eight-analog.txt",
        "",
    );
    let lines = run.says(0, "after the fifth").lines();
    assert_eq!(lines[1], ",N0CALL-1,1,101,102,103,104,105,0,1,0,1,0,1,0,1");
}

#[test]
fn wide_follows_a_quantity_to_another_channel_or_fails() {
    let csv = sattnc(
        "tlm-decode --to wide $ROOT/tests/data/telemetry/wide-parm.log",
        "",
    )
    .text();
    assert_eq!(column(&csv, "Temp"), ["20", "20"]);
    let log = "A>B::A        :PARM.Volts\nA>B:T#1,9\nA>B::A        :PARM.Amps\nA>B:T#2,3";
    sattnc("tlm-decode --to wide", log).says(1, "no column for Amps");
}

#[test]
fn definitions_for_nobody_who_was_heard_are_remarked_on() {
    let run = Workdir::new()
        .write("d", DEFINITIONS)
        .pipe("sattnc tlm-decode --defs d", "N0CALL-1>B:T#1,2");
    run.says(
        0,
        "only for N0CALL-11, which the input does not have: the samples are from N0CALL-1",
    );
}

/// The plot of a log, and for each of its lines of data the horizontal places of the points.
fn plot(log: &str) -> (String, Vec<Vec<u32>>) {
    let work = Workdir::new();
    work.pipe("sattnc tlm-decode --plot p.svg", log).ok();
    let svg = String::from_utf8(work.read("p.svg")).unwrap();
    let places = |line: &str| {
        let points = line.split_once("points=\"").unwrap().1.split(' ');
        points
            .filter_map(|point| point.split_once(',')?.0.parse().ok())
            .collect()
    };
    let is_data = |line: &&str| line.starts_with("<polyline") && line.contains("#1F64AA");
    let lines = svg.lines().filter(is_data).map(places).collect();
    (svg, lines)
}

#[test]
fn a_plot_backfills_and_drops_copies() {
    let log =
        "A>B:T#1,1\nA>B,C*:T#1,1\nA>B::A        :PARM.Volts\nA>B::A        :EQNS.0,2,0\nA>B:T#2,2";
    let (svg, lines) = plot(log);
    assert_eq!(
        (svg.matches("A1").count(), lines.len(), lines[0].len()),
        (1, 1, 2)
    );
}

#[test]
fn a_plots_line_breaks_at_a_restart_and_at_a_gap() {
    let (_, runs) = plot(include_str!("../data/telemetry/reboot.log"));
    assert!(
        runs.len() == 2 && runs.concat().is_sorted_by(|a, b| a < b),
        "{runs:?}"
    );
    let times = [0, 1, 2, 50, 100, 101]
        .map(|minute| format!("{} A>B:T#{minute},1\n", 1_772_618_400 + 60 * minute));
    let (svg, lines) = plot(&(times.concat() + "A>B:T#500,1"));
    assert_eq!((lines.len(), svg.matches("<circle").count()), (2, 6));
    assert!(svg.contains("time, UTC") && svg.contains("10:30"));
}

#[test]
fn many_panels_stand_in_two_columns() {
    assert!(
        plot("A>B:T#1,1,2,3,4\nC>B:T#1,1,2,3,4")
            .0
            .starts_with("<svg width=\"1500\" height=\"760\"")
    );
}

#[test]
fn a_table_or_a_plot_that_would_mislead_is_reported() {
    let log = "A>B:T#1,100\nA>B::A        :EQNS.0,0.1,0\nA>B:T#2,100";
    sattnc("tlm-decode --to wide", log).says(0, "both raw counts and scaled values");
    assert!(
        !sattnc("tlm-decode --to wide --backfill", log)
            .ok()
            .err
            .contains("warning")
    );
    sattnc("tlm-decode --plot a.svg", "A>B::A        :PARM.Volts").says(1, "nothing to plot");
}

#[test]
fn definitions_that_come_late_in_a_file_apply_to_all_its_samples() {
    for input in ["defs-late.txt", "< defs-late.txt"] {
        let rows = case(
            "telemetry",
            &format!("sattnc tlm-decode --to wide --field Battery {input}"),
        )
        .lines();
        assert!(
            rows.len() == 5 && rows[1..].iter().all(|row| row.ends_with(",9.1")),
            "{rows:?}"
        );
    }
}

#[test]
fn units_without_equations_are_pointed_out() {
    case("telemetry", "sattnc tlm-decode eqns-lost.txt")
        .says(0, "N0CALL-11 sent names or units but no equations");
    assert!(
        !case("telemetry", "sattnc tlm-decode defs-late.txt")
            .err
            .contains("equations")
    );
}

#[test]
fn influx_gets_no_field_with_a_tags_name_and_no_time_that_overflows() {
    let command =
        "sattnc tlm-decode --ksy field-named-source.ksy --to influx field-named-source.txt";
    assert!(
        case("telemetry", command)
            .text()
            .starts_with("telemetry,source=N0CALL source_=5i,")
    );
    let refused = case("telemetry", &format!("{command} --time-field t"))
        .says(1, "cannot store a time such as 2286");
    assert_eq!(refused.out(), "");
}

#[test]
fn names_without_equations_may_stand_over_raw_counts() {
    let log = "N0CALL>APRS::N0CALL   :PARM.Battery\nN0CALL>APRS:T#001,120\n";
    sattnc("tlm-decode", log).says(0, "no equations (EQNS)");
}
