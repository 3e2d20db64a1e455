use crate::identify::IDENTIFY;
use crate::workdir::{Workdir, sattnc};

#[test]
fn a_row_for_each_satellite_and_a_plot() {
    let work = Workdir::with_samples();
    let rows = work
        .run(&format!(
            "{IDENTIFY} --to json day.jsonl | sattnc heard --to json --plot day.svg"
        ))
        .objects();
    let counts: Vec<String> = rows
        .iter()
        .map(|row| format!("{} {}", row["norad"], row["frames"]))
        .collect();
    assert_eq!(counts, ["90002 13", "90001 24", "90003 24", "90004 22"]);
    assert_eq!(rows[1]["first"], "2026-06-01T09:57:31.000Z");
    assert_eq!(rows[1]["last"], "2026-06-01T11:40:16.000Z");
    assert_eq!(rows[1]["snr"], 13.9);
    assert!(String::from_utf8_lossy(&work.read("day.svg")).contains("SAMPLE-4"));
}

#[test]
fn a_station_has_its_digipeater_and_our_own_frames_are_left_out() {
    let log = "W1AW>APRS,RS0ISS*,WIDE2-1:>a\nW1AW>APRS:>b\n[tx] N0CALL>APRS:>c\n";
    let lines = sattnc("heard --to csv", log)
        .says(0, "1 sent by us")
        .lines();
    assert_eq!(lines[1..], [",,W1AW,,,,,2,,RS0ISS"]);
}
