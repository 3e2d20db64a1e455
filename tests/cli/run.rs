use std::io::Write;

use crate::workdir::{Workdir, sattnc};

#[test]
fn every_profile_shows_a_listing_that_loads_as_itself() {
    let profiles = sattnc("run --list", "").lines();
    assert_eq!(profiles.len(), 6);
    for name in profiles.iter().map(|line| line.split(' ').next().unwrap()) {
        let script = format!(
            "sattnc run {name} --show > a; sattnc run a --show | cmp - a; cmp <(sattnc run a \
             --replay --for 1h) <(sattnc run {name} --replay --for 1h)"
        );
        Workdir::new().run(&script).ok();
    }
}

#[test]
fn a_saved_kpc3_listing() {
    let listing = "cmd:disp\r\nBEACON   EVERY 2 (2 min)\r\nBLT      \r\n1 EVERY 00:01:00 START 00:00:05\r\n\
        2 EVERY 00:00:00\r\nLT\r\n1 one\r\n2 \r\nLTP 1 X v Y\r\n\
        cmd:my n0call\r\nMYCALL was NOCALL\r\nMYALIAS  disabled\r\nbt: Hi  there\r\n\
        u cq via wide1-1\r\nUIFLOOD  disabled,30,NOID\r\nTELEMTRY 0\r\nTXDELAY  30 (300 msec)\r\n\
        LEDS OFF\r\nleds on\r\nA Link state is: DISCONNECTED\r\ncmd:";
    let run = Workdir::new()
        .write("l", listing)
        .run("sattnc run l --replay --for 6s")
        .says(0, "only to hardware, and have no effect: LEDS\n");
    assert_eq!(
        run.lines(),
        [
            "+0.000 N0CALL>BEACON,WIDE1-1:Hi  there",
            "+5.000 N0CALL>X,Y:one"
        ]
    );
}

#[test]
fn a_saved_tinytrak_listing() {
    let listing = ":display\nBANK is 0\nP300 is FALSE\nMYCALL is N0CALL\nPATH2 is\nBTEXT is >hi\nbper \
         10\nTXFREQ is 144.390\n";
    assert_eq!(
        Workdir::new()
            .write("l", listing)
            .run("sattnc run l --replay --for 11s")
            .lines(),
        ["+10.000 N0CALL>APTT4,WIDE1-1:>hi"]
    );
}

#[test]
fn mistakes_name_their_line() {
    let work = Workdir::new();
    work.write("l", "MYCALL A\nFROBNICATE ON")
        .run("sattnc run l")
        .says(1, "l:2: kpc3 has no command FROBNICATE");
    work.write("l", "\nDIGIPEAT MAYBE")
        .run("sattnc run l")
        .says(
            1,
            "l:2: DIGIPEAT \"MAYBE\": expected one of ON, OFF, UIONLY",
        );
    sattnc("run ande-a --set 'MYCALL TOOLONG1'", "").says(1, "--set: MYCALL");
    sattnc("run nothing", "").says(1, "ande-a, ande-b");
}

#[test]
fn the_cansats_commands() {
    let run = sattnc(
        "run cansat",
        "CN0CALL\r\nDAPRS\rVARISS\rSone\rM9600\rP9d\rsno\rF4372\rV\rStwo\r",
    );
    assert_eq!(
        run.says(0, "00 to 9c")
            .says(0, "\"sno\" is ignored")
            .lines(),
        ["N0CALL>APRS,ARISS:one", "[9600bd] N0CALL>APRS:two"]
    );
}

#[test]
fn the_cansat_discards_line_feeds_unless_they_are_all_that_ends_its_lines() {
    for typed in ["Shel\nlo\r\nSt\nwo\r", "Shello\nSt<0x0a>wo\n"] {
        assert_eq!(
            sattnc("run cansat", typed).lines(),
            ["CANSAT>CQ:hello", "CANSAT>CQ:two"]
        );
    }
}

#[test]
fn the_mims_straps() {
    let count = |options: &str| {
        sattnc(&format!("run mim --replay --for 1024s {options}"), "")
            .lines()
            .len()
    };
    assert_eq!(
        [
            count(""),
            count("--set 'STRAPS A1 A2'"),
            count("--set 'STRAPS A3,A4'"),
            count("--sensors <(echo 0,0,255,0)")
        ],
        [16, 128, 2, 8]
    );
    assert_eq!(
        sattnc("run mim --replay --sensors <(echo 1,2,3,4,10110)", "").lines(),
        ["+0.000 N3MIM>APRTLM,WIDE:T#001,001,002,003,004,10110"]
    );
}

#[test]
fn live_sensors_are_read_before_power_up_and_then_followed() {
    let work = Workdir::new();
    let live = work
        .write("csv", "1,2\n3,4\n")
        .start("sattnc run satt4 --set 'TPERIOD 20ms' --sensors csv");
    assert!(live.line().contains("T#001,003,004"));
    std::fs::File::options()
        .append(true)
        .open(work.path("csv"))
        .unwrap()
        .write_all(b"5,6\n")
        .unwrap();
    live.wait_for_output(",005,006,");
}

#[test]
fn the_power_account() {
    let account = |options: &str, heard: &str| -> Vec<f64> {
        let run = sattnc(&format!("run {options} -q --replay --power"), heard).ok();
        run.err
            .lines()
            .flat_map(|line| line.split_whitespace().filter_map(|word| word.parse().ok()))
            .collect()
    };
    assert_eq!(
        account("ande-a --for 1h", ""),
        [
            3420.0, 0.0, 0.0, 180.0, 120.0, 6.0, 0.0, 750.0, 0.0, 3600.0, 6.0, 6.0
        ]
    );
    let woken = account("ande-a --for 100s --set 'CURRENTS 1 2 3'", "+20.5 A>B:x");
    assert!(
        woken[0] == 66.5 && (0.8..1.0).contains(&woken[6]) && woken[7] == 3.0,
        "{woken:?}"
    );
    assert_eq!(
        account("satt4 --for 50s", "")[..6],
        [45.0, 80.0, 1.0, 5.0, 120.0, 0.167]
    );
}

#[test]
fn what_a_device_cannot_do_is_refused() {
    let work = Workdir::new();
    work.write("a.txt", "Sone\n").write("b.txt", "PBBS 9\n");
    work.run("sattnc run cansat --set 'MYCALL N0CALL' --replay a.txt a.txt")
        .says(2, "only one file");
    let ande = "sattnc run ande-a --set 'WAKE OFF' --replay --for 1s --serial-in b.txt --serial-out out.txt < /dev/null";
    work.run(ande).ok();
    assert!(
        String::from_utf8_lossy(&work.read("out.txt"))
            .contains("EH? PBBS can be set only in the listing")
    );

    work.write("tt4.txt", "DEVICE tt4\nMYCALL N0CALL\nMSGCMD TRUE\n");
    work.pipe(
        "sattnc run tt4.txt --replay",
        "+1 W1AW>APRS::N0CALL   :!OUT $T1\n",
    )
    .says(0, "telemetry stays off");
}
