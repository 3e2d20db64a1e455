use crate::workdir::{Workdir, sattnc};

#[test]
fn each_printed_calibration_decodes_as_its_name_does() {
    let names = sattnc("calibration", "").lines();
    assert_eq!(names, ["ande", "pcsat-b", "psat", "satt4"]);
    for name in names {
        let work = Workdir::new();
        work.run(&format!("sattnc calibration {name} > mine.toml"))
            .ok();
        let decode = |cal: &str| {
            work.pipe(
                &format!("sattnc tlm-decode --call N0CALL --cal {cal}"),
                "N0CALL>APRS:T#001,100,110,120,130,140,00000000,0000,1\n",
            )
            .text()
        };
        assert_eq!(decode("mine.toml"), decode(&name));
    }
    sattnc("calibration mir", "").says(2, "pcsat-b");
}
