//! What the other commands do with the name of a frame's satellite.

use crate::identify::IDENTIFY;
use crate::workdir::{Workdir, field};

const SUBMIT: &str =
    "sattnc submit --dry-run --url http://127.0.0.1:1/ --call N0CALL --position 38.98,-76.48";

fn named() -> Workdir {
    let work = Workdir::with_samples();
    work.run(&format!("{IDENTIFY} --to json day.jsonl > named.jsonl"))
        .ok();
    work
}

#[test]
fn every_filter_keeps_the_name() {
    let work = named();
    for (to, mark) in [("text", "[sat 90004]"), ("json", r#""norad":90004"#)] {
        let script = format!(
            "sattnc convert --to {to} named.jsonl | sattnc digi -k --replay --call W1AW --to {to} |
            sattnc pictures -k --dir p --to {to} | sattnc convert --to {to}"
        );
        assert_eq!(work.run(&script).out().matches(mark).count(), 22, "{to}");
    }
}

#[test]
fn satellite_selects_by_name_or_number() {
    let work = named();
    for choice in ["sample-4", "90004"] {
        assert_eq!(
            work.run(&format!("sattnc convert --satellite {choice} named.jsonl"))
                .lines()
                .len(),
            22
        );
    }
}

#[test]
fn submit_sends_each_frame_under_its_own_number_only() {
    let work = named();
    let count = |options: &str| {
        let forms = work.run(&format!("{SUBMIT} {options}")).text();
        [1, 2, 3, 4].map(|last| forms.matches(&format!("noradID=9000{last}&")).count())
    };
    assert_eq!(count("named.jsonl"), [24, 13, 24, 22]);
    assert_eq!(count("--norad 90004 named.jsonl"), [0, 0, 0, 22]);
    assert_eq!(
        count("--norad 90004 --from-call '*' < named.jsonl"),
        [0, 0, 0, 22]
    );
    work.run(&format!("{SUBMIT} day.jsonl"))
        .says(2, "Give --norad");
}

#[test]
fn the_satellite_chooses_the_layout_and_the_layout_gives_the_units() {
    let work = named();
    let csv = work
        .run("sattnc tlm-decode --ksy ksy --cal layout named.jsonl")
        .text();
    assert_eq!(csv.matches(",SAMPLE-4,,battery,").count(), 22);
    assert_eq!(csv.matches(",SAMPLE-1,,message,").count(), 24);
    assert!(
        csv.ends_with(",SAMPLE-4,,temperature,temperature,140,12,degC\n"),
        "{csv}"
    );
    assert!(
        !csv.contains("SAMPLE-2"),
        "its frames fit the layout of SAMPLE-4, which is not its own"
    );

    let filled = "sattnc calibration --from-ksy ksy/sample4.ksy > cal.toml
        sattnc tlm-decode --ksy ksy/sample4.ksy --cal cal.toml --satellite 90004 named.jsonl";
    assert!(work.run(filled).text().ends_with(",140,12,degC\n"));
}

#[test]
fn the_list_of_satnogs_names_the_layout() {
    let work = named();
    work.write(
        "list.json",
        r#"[{"norad_cat_id": 90002, "name": "Twin", "telemetries": [{"decoder": "sample4"}]}]"#,
    );
    let csv = work
        .run("sattnc convert named.jsonl | sattnc tlm-decode --ksy ksy --satellites list.json")
        .text();
    assert_eq!(csv.matches(",Twin,,battery,").count(), 13);
}

#[test]
fn a_layout_is_also_found_by_its_id_and_a_satellite_with_none_is_named() {
    let script =
        "sed 's/id: sample4/id: sample_4/' ksy/sample4.ksy > ksy/other.ksy; rm ksy/sample4.ksy
        sattnc tlm-decode --ksy ksy named.jsonl";
    let run = named().run(script).says(0, "SAMPLE-3");
    assert!(run.out().contains(",SAMPLE-4,,battery,"));
}

#[test]
fn a_description_is_used_only_near_its_own_frequency() {
    let work = Workdir::with_samples();
    let heard = |options: &str| {
        work.run(&format!("sattnc demod --offset all {options} band_*.gz"))
            .out()
    };
    assert_eq!(heard("--satyaml sky").lines().count(), 3);
    work.run("sed -i s/436.431/436.500/ sky/SAMPLE-1.yml").ok();
    assert_eq!(
        heard("--satyaml sky/SAMPLE-1.yml --satyaml sky/SAMPLE-3.yml"),
        "N0CALL-3>CQ:third satellite\n"
    );
    assert_eq!(
        heard("--satyaml sky/SAMPLE-1.yml --modem auto")
            .lines()
            .count(),
        3
    );
}

#[test]
#[ignore = "needs the field data"]
fn the_real_lists_and_orbits_load_with_no_bad_entry() {
    let script = format!(
        "cd {}; sattnc passes --strict --position 52,4 --start 2026-08-22 --for 2h --to csv \
         --satellites satnogs-transmitters.json.gz --satellites satnogs-satellites.json.gz \
         --orbits celestrak-amateur.tle --orbits celestrak-satnogs.json --orbits celestrak-last-30-days.json",
        field("sky").display()
    );
    let csv = Workdir::new().run(&script).text();
    assert!(
        csv.lines().any(|line| line.find(',') == Some(6)),
        "no number over 99999"
    );
    assert!(csv.matches(",true,").count() > 50);
}

#[test]
fn two_stations_on_one_satellite_keep_their_own_channels() {
    let reports = "[sat 25544] AA1A>APRS:T#001,1\n[sat 25544] BB1B>APRS:T#002,200\n";
    Workdir::new()
        .pipe("sattnc tlm-decode --to wide", reports)
        .says(1, "skipped others (BB1B)");
}

#[test]
fn a_frame_that_fits_no_satellite_is_not_submitted_as_the_given_one() {
    let frame = r#"{"time":"2026-06-01T10:00:00Z","source":"N0CALL","destination":"CQ","info":"a","frequency":433e6}"#;
    let script = "sattnc identify --satellites sky --to json \
        | sattnc submit --dry-run --url http://127.0.0.1:1/ --norad 90001 --call N0CALL --position 38.98,-76.48";
    let run = Workdir::with_samples().pipe(script, format!("{frame}\n"));
    assert_eq!(run.says(0, "not named by `identify`").out(), "");
}
