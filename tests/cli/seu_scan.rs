use crate::workdir::{Workdir, case, sattnc};

#[test]
fn ram_is_clean_unless_flips_are_injected() {
    assert_eq!(
        sattnc("seu-scan --call A --for 20ms", "").lines(),
        ["A>APRS:SEU test shows 0 errors in 0 minutes"]
    );
    let lines = sattnc(
        "seu-scan --call A --size 8 --inject 64 --seed 1 --list --replay --for 90m",
        "",
    )
    .says(0, "injected")
    .lines();
    assert_eq!(
        [&lines[0], &lines[1], &lines[64]],
        [
            "# 0x00000000 bit 0 1->0",
            "# 0x00000000 bit 1 0->1",
            "+5400.000 A>APRS:SEU test shows 64 errors in 90 minutes"
        ]
    );
}

#[test]
fn on_a_period_and_on_request() {
    let lines = sattnc(
        "seu-scan -k --call A --inject 2 --replay --every 10m --for 20m",
        "+130 B>APRS::A        :seu\n+140 B>APRS::C        :SEU",
    )
    .lines();
    let reports: Vec<_> = lines
        .iter()
        .filter_map(|line| line.split_once("shows "))
        .map(|parts| parts.1)
        .collect();
    assert_eq!(
        reports,
        [
            "2 errors in 2 minutes",
            "2 errors in 10 minutes",
            "2 errors in 20 minutes"
        ]
    );
}

#[test]
fn dumps_against_a_pattern_and_a_reference() {
    let work = Workdir::new();
    let mut dump = vec![0x55; 300_001];
    dump[16] = 0x54;
    dump[300_000] = 0xd5;
    work.write("dump", &dump).write("short", [0x55]);
    let expected = [
        "# 0x00000010 bit 0 1->0",
        "# 0x000493e0 bit 7 0->1",
        "A>APRS:SEU test shows 2 errors in 60 minutes",
    ];
    assert_eq!(
        work.run("sattnc seu-scan --call A --pattern 55 --list --for 1h dump")
            .lines(),
        expected
    );
    dump[0] = 0xaa;
    assert!(
        work.write("image", dump)
            .run("sattnc seu-scan --call A --reference image dump")
            .text()
            .contains("8 errors")
    );
    work.run("sattnc seu-scan --call A --reference short dump")
        .says(1, "differ in length");
}

#[test]
fn more_memory_than_there_is_is_refused() {
    sattnc("seu-scan --call A --size 99999999G", "").says(1, "bytes");
}

#[test]
fn a_dump_on_stdin_or_in_hex_is_not_miscounted() {
    let scan = |input| case("memory", &format!("sattnc seu-scan --call N0CALL {input}"));
    scan("< dump.bin").says(2, "give - as the file");
    assert!(scan("- < dump.bin").text().contains("shows 3 errors"));
    scan("dump.ihex").says(1, "objcopy -I ihex -O binary");
}

#[test]
fn a_pattern_that_is_a_digit_is_not_taken_for_text() {
    let mut dump = [b'3'; 4096];
    dump[5] = b'2';
    let work = Workdir::new();
    work.write("dump.bin", dump);
    work.run("sattnc seu-scan --call N0CALL --pattern 33 dump.bin")
        .ok();
}
