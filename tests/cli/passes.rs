use crate::workdir::{Workdir, field};

const PASSES: &str =
    "sattnc passes --position 38.98,-76.48 --start 2026-06-01T10:00 --for 1h --to csv";
/// The first orbit of `sky.tle`.
pub const OMM_CSV: &str = "\
OBJECT_NAME,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,NORAD_CAT_ID,BSTAR
SAMPLE-1,2026-06-01T10:00:00.000000,15.12608579,.001,97.5,335,0,31,90001,.1E-3
";
const PASS: &str = "2026-06-01T09:56:39Z,2026-06-01T10:08:16Z,48.8";

#[test]
fn a_pass_in_progress_is_listed_with_its_frequency() {
    let lines = Workdir::with_samples()
        .run(&format!(
            "{PASSES} --orbits sky.tle --satellites sky --satellite sample-1"
        ))
        .lines();
    assert_eq!(
        lines[0],
        "norad,name,rise,set,max_elevation,decodable,frequencies"
    );
    assert_eq!(
        lines[1..],
        [format!("90001,SAMPLE-1,{PASS},true,436431000")]
    );
}

#[test]
fn every_form_of_an_orbit_gives_the_same_pass() {
    let work = Workdir::with_samples();
    work.write("omm.csv", OMM_CSV.replace("90001", "270001"));
    // A letter counts as 0 in the checksum, and so the 9 is moved.
    work.run("sed -n '2,3s/90001/A9001/p' sky.tle > alpha.tle")
        .ok();
    let sheet = OMM_CSV
        .replace(',', ";")
        .replace(";.", ";0,")
        .replace("97.5", "97,5");
    work.write(
        "sheet.csv",
        "sep=;\n".to_owned() + &sheet.replace("NORAD_CAT_ID", "norad_cat_id"),
    );
    for (file, start) in [
        ("omm.csv", "270001,SAMPLE-1"),
        ("sheet.csv", "90001,SAMPLE-1"),
        ("alpha.tle", "109001,"),
    ] {
        assert_eq!(
            work.run(&format!("{PASSES} --orbits {file}")).lines()[1],
            format!("{start},{PASS}")
        );
    }
}

#[test]
#[ignore = "needs the field data, and skyfield in target/venv"]
fn rise_and_set_are_within_two_seconds_of_skyfield() {
    let orbits = field("sky/celestrak-amateur.tle").display().to_string();
    let script = format!(
        "sattnc passes --orbits {orbits} --position 38.98,-76.48 --start 2026-08-22 --to json |
        $ROOT/target/venv/bin/python $ROOT/tests/peers/skyfield_passes.py {orbits}"
    );
    let result = &Workdir::new().run(&script).objects()[0];
    assert!(result["events"].as_u64().unwrap() > 800, "{result}");
    assert!(result["worst"].as_f64().unwrap() <= 2.0, "{result}");
}

#[test]
fn a_long_list_and_a_misspelt_name_get_warnings() {
    Workdir::with_samples()
        .run("sattnc passes --orbits sky.tle --position 38.98,-76.48 --start 2026-06-01 --for 60d --satellite 90001,TYPO")
        .says(0, "too old to be trusted")
        .says(0, "TYPO matches none");
}

#[test]
fn a_band_leaves_out_the_satellites_that_are_not_in_it() {
    let script = format!("{PASSES} --orbits sky.tle --satellites sky --band");
    let work = Workdir::with_samples();
    let lines = work.run(&format!("{script} 436.4M..436.5M")).lines();
    assert_eq!(
        lines[1..],
        [format!("90001,SAMPLE-1,{PASS},true,436431000")]
    );
    work.run(&format!("{script} 437M..436M"))
        .says(2, "a lower and a higher frequency");
}

#[test]
fn a_file_that_would_fill_the_memory_is_refused() {
    let work = Workdir::with_samples();
    for (option, text, cause) in [
        (
            "--orbits",
            "x\n".repeat(20_000),
            "more than 10000 bad entries. The first is in line 1",
        ),
        (
            "--orbits",
            ",".repeat(100_000),
            "a line of more than 65536 bytes",
        ),
        (
            "--orbits",
            r#"{"a":"#.repeat(20_000),
            "entry 1: it has more than 65536 bytes",
        ),
        (
            "--orbits",
            "NORAD_CAT_ID,A\n".to_owned() + &(",".repeat(50_000) + "\"\n\"").repeat(250),
            "more than 12000000 cells",
        ),
        (
            "--satellites",
            r#"{"norad_cat_id":1},"#.repeat(400_000),
            "more than 300000 entries",
        ),
    ] {
        work.write("list", text);
        work.run(&format!("{PASSES} --orbits sky.tle {option} list"))
            .says(1, cause);
    }
}
