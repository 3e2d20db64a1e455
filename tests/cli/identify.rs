use serde_json::Value;

use crate::workdir::{Workdir, field, json};

pub const IDENTIFY: &str =
    "sattnc identify --satellites sky --orbits sky.tle --position 38.98,-76.48";
/// As SatNOGS DB gives them. The second has a temporary number.
pub const TRANSMITTERS: &str = r#"[
{"norad_cat_id": 90001, "downlink_low": 436431000, "mode": "GMSK", "baud": 9600.0, "status": "active"},
{"norad_cat_id": 98765, "norad_follow_id": 90003, "downlink_low": 436565000, "mode": "AFSK", "baud": 1200}
]"#;

/// The true sender of a frame of `day.jsonl`, by what it holds.
fn sender(frame: &Value) -> u64 {
    match frame["source"].as_str() {
        Some(call) => 90_000 + call["N0CALL-".len()..].parse::<u64>().unwrap(),
        None if &frame["hex"].as_str().unwrap()[10..14] > "1de0" => 90_002,
        None => 90_004,
    }
}

fn names(frames: &[Value]) -> Vec<Option<u64>> {
    frames.iter().map(|frame| frame["norad"].as_u64()).collect()
}

#[test]
fn two_satellites_on_one_frequency_are_told_apart_and_the_order_is_kept() {
    let work = Workdir::with_samples();
    let frames = work
        .run(&format!("{IDENTIFY} --to json day.jsonl"))
        .objects();
    let given = work.run("sattnc convert --to json day.jsonl").objects();
    assert_eq!(frames.len(), given.len());
    for (frame, given) in frames.iter().zip(&given) {
        assert_eq!(
            (&frame["hex"], &frame["time"]),
            (&given["hex"], &given["time"])
        );
        assert_eq!(frame["norad"], sender(given));
        assert_eq!(
            frame["satellite"],
            format!("SAMPLE-{}", sender(given) - 90_000)
        );
    }
}

#[test]
fn with_no_orbits_only_what_the_list_settles_is_named() {
    let run = Workdir::with_samples().run("sattnc identify --satellites sky --to json day.jsonl");
    for frame in run.objects() {
        if frame["source"].is_null() {
            assert!(frame["norad"].is_null());
            assert_eq!(frame["candidates"], json("[90002,90004]"));
        } else {
            assert_eq!(frame["norad"], sender(&frame));
        }
    }
}

#[test]
fn a_satellite_with_no_orbit_does_not_get_its_twins_name() {
    let script = format!("sed -i '10,12d' sky.tle; {IDENTIFY} --to json day.jsonl");
    for frame in Workdir::with_samples().run(&script).objects() {
        let expected = Some(sender(&frame)).filter(|&norad| norad != 90_004);
        assert_eq!(frame["norad"].as_u64(), expected, "{frame}");
    }
}

#[test]
fn a_sender_on_the_ground_gets_no_name() {
    let beacon = |minute| {
        let time = format!("2026-06-01T{:02}:{:02}:20Z", 9 + minute / 60, minute % 60);
        format!(
            "{{\"time\":\"{time}\",\"hex\":\"{minute:032x}\",\"frequency\":436431200,\"modem\":\"fsk\"}}\n"
        )
    };
    let log: String = (0..180).map(beacon).collect();
    let frames = Workdir::with_samples()
        .pipe(&format!("{IDENTIFY} --to json"), log)
        .objects();
    assert_eq!(names(&frames), [None; 180]);
}

#[test]
fn old_orbits_are_not_used_and_that_is_said() {
    let script = format!("sed s/2026-06-01/2026-08-01/ day.jsonl | {IDENTIFY}");
    assert!(
        !Workdir::with_samples()
            .run(&script)
            .says(0, "too old")
            .out()
            .contains("[sat")
    );
}

#[test]
fn a_temporary_number_follows_its_orbit_and_a_bad_entry_is_reported_by_its_line() {
    let work = Workdir::with_samples();
    work.write(
        "list.json",
        TRANSMITTERS.replacen('\n', "\n{\"norad_cat_id\": \"x\"},\n", 1),
    );
    let script = "gzip list.json; sed -i '5s/26999A/26999/' sky.tle
        sattnc identify --satellites list.json.gz --orbits sky.tle --position 38.98,-76.48 day.jsonl";
    let out = work
        .run(script)
        .says(0, "list.json.gz:2: entry 1")
        .says(0, "sky.tle:5: line 1")
        .out();
    assert_eq!(out.matches("[sat 98765] N0CALL-3>").count(), 24);
    assert_eq!(out.matches("[sat 90001] N0CALL-1>").count(), 24);
}

#[test]
fn a_live_frame_is_held_no_longer_than_it_is_told() {
    let work = Workdir::with_samples();
    let day = String::from_utf8(work.read("day.jsonl")).unwrap();
    let mut live = work.start(&format!("exec {IDENTIFY} --hold 1s"));
    live.send(format!("{}\n", day.lines().next().unwrap()));
    assert!(live.line().starts_with("2026-06-01T09:53:47.000Z"));
    assert_eq!(live.finish(), Some(0));
}

#[test]
fn a_call_sign_names_later_frames_that_have_no_frequency() {
    let script = format!(
        "(cat day.jsonl; echo '2026-06-01T11:38:00Z N0CALL-1>CQ:up'; echo '2026-06-01T12:30:00Z N0CALL-1>CQ:set') |
        {IDENTIFY} | tail -2"
    );
    assert_eq!(
        Workdir::with_samples().run(&script).lines(),
        [
            "2026-06-01T11:38:00.000Z [sat 90001] N0CALL-1>CQ:up",
            "2026-06-01T12:30:00.000Z N0CALL-1>CQ:set"
        ]
    );
}

#[test]
fn rank_finds_the_object_and_its_frequency() {
    let work = Workdir::with_samples();
    let rank = "sattnc identify --rank --orbits sky.tle --position 38.98,-76.48 --to json";
    let rows = work
        .run(&format!(
            "sattnc convert --call N0CALL-1 --to json day.jsonl | {rank} --plot c.svg"
        ))
        .objects();
    assert_eq!(names(&rows)[0], Some(90_001));
    assert!(rows[0]["frequency"].as_u64().unwrap().abs_diff(436_431_000) < 30);
    assert!(String::from_utf8_lossy(&work.read("c.svg")).contains("90001: 56 Hz rms"));
    work.run(&format!("{rank} day.jsonl"))
        .says(1, "not all from one transmitter");
}

#[test]
#[ignore = "needs the field data"]
fn rank_matches_skyfield_on_a_real_launch() {
    for (name, order, differences) in [
        (
            "atl1",
            [30, 29, 31, 32, 28, 27],
            [90.0, 97.0, 147.0, 261.0, 638.0, 889.0],
        ),
        (
            "smogp",
            [32, 31, 30, 29, 28, 27],
            [116.0, 229.0, 306.0, 344.0, 898.0, 1133.0],
        ),
    ] {
        let run = Workdir::new().run(&format!(
            "cd {}; sattnc identify --rank --orbits 2019-084.tle --position=-34.7207,138.6928 --to json \
             2019-084-{name}.jsonl",
            field("sky").display()
        ));
        assert_eq!(
            run.err.contains("44830, 44829 are too close"),
            name == "atl1",
            "{}",
            run.err
        );
        let rows = run.objects();
        assert_eq!(names(&rows), order.map(|last| Some(44_800 + last)));
        for (row, rms) in rows.iter().zip(differences) {
            assert!((row["rms"].as_f64().unwrap() - rms).abs() < 5.0, "{row}");
        }
    }
}

#[test]
#[ignore = "needs the field data"]
fn real_transmitters_are_named_although_they_drift() {
    let list = r#"[{"norad_cat_id": 44830, "downlink_low": 437175000}, {"norad_cat_id": 44832, "downlink_low": 437150000}]"#;
    let work = Workdir::new();
    work.write("list.json", list.replace("000}", "000, \"mode\": \"FSK\"}"));
    for (name, norad) in [("atl1", 44_830), ("smogp", 44_832)] {
        let sky = field("sky").display().to_string();
        let frames = work
            .run(&format!(
                "sattnc identify --satellites list.json --orbits {sky}/2019-084.tle --position=-34.7207,138.6928 \
                 --to json {sky}/2019-084-{name}.jsonl"
            ))
            .objects();
        let right = names(&frames)
            .into_iter()
            .filter(|&named| named == Some(norad))
            .count();
        assert!(
            right * 100 >= frames.len() * 95,
            "{name}: {right} of {}",
            frames.len()
        );
    }
}

#[test]
#[ignore = "needs the field data, and numpy and sgp4 in target/venv"]
fn a_simulated_day_of_the_real_sky_is_named_rightly() {
    let script = format!(
        "SATTNC_FIELD={} $ROOT/target/venv/bin/python $ROOT/tests/yardstick/sky --sattnc sattnc",
        field("").display()
    );
    let result = Workdir::new().run(&script).lines().pop().unwrap();
    let figures: Vec<f64> = result
        .split(' ')
        .filter_map(|word| word.parse().ok())
        .collect();
    assert!(figures[0] >= 95.0 && figures[1] <= 0.5, "{result}");
}

#[test]
fn the_summary_says_why_frames_have_no_name() {
    let elsewhere = IDENTIFY.replace("38.98,-76.48", "-38.98,76.48");
    let run = Workdir::with_samples().run(&format!("{elsewhere} day.jsonl"));
    run.says(0, "83 fitted no listed satellite")
        .says(0, "check your clock, --position");
}
