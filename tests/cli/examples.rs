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
    assert!(String::from_utf8(work.read("telemetry.svg")).unwrap().contains("Battery (V)"));
}

#[test]
fn sensors_to_wav() {
    let (_, page) = example("sensors-to-wav");
    assert!(page.contains("8.55     2        -46.5    12       30       click  open"), "{page}");
}
