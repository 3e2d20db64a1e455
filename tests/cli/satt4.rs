//! `run satt4`.

use crate::workdir::{Run, Workdir, sattnc};

fn board(options: &str, heard: &str) -> Run {
    sattnc(
        &format!("run satt4 --replay --set 'RXMODE 0' {options}"),
        heard,
    )
}

fn command(second: u32, to: &str, text: &str) -> String {
    format!("+{second} GND>APRS::{to:9}:!OUT ${text}\n")
}

#[test]
fn it_boots_in_bank_1_with_no_digipeater() {
    assert_eq!(
        board("--for 241s", "+1 A>B,ARISS:x\n+2 A>B,SATX-1:x").lines()[2..],
        [
            "+180.000 SATX-1>APOFF,ARISS:T#003,000,000,000,000,140,00000000",
            "+240.000 SATX-1>APOFF,ARISS:>145.980MHz No Digi.",
            "+240.000 SATX-1>APOFF,ARISS:T#004,000,000,000,000,140,00000000",
        ]
    );
}

#[test]
fn the_20_bit_switches_banks_and_shows_in_telemetry() {
    let heard = command(10, "SATX-1", "23{9")
        + "+20 A>B,WIDE2-2:x\n+25 A>B,ARISS:x\n+31 A>B,ARISS:x\n"
        + &command(170, "SATX", "02");
    assert_eq!(
        board("--for 181s", &heard)
            .says(0, "GND: outputs $23 (were floating), bank 0")
            .lines(),
        [
            "+10.000 SATX-1>APOFF,ARISS::GND      :ack9",
            "+20.000 A>B,SATX*,WIDE2-1:x",
            "+31.000 A>B,SATX*:x",
            "+60.000 SATX>APDIGI,ARISS:T#001,000,000,000,000,673,11000100",
            "+120.000 SATX>APDIGI,ARISS:T#002,000,000,000,000,673,11000100",
            "+163.000 SATX>APDIGI,ARISS:>DIGI is on",
            "+180.000 SATX-1>APOFF,ARISS:T#003,000,000,000,000,140,01000000",
        ]
    );
}

#[test]
fn a_wrong_password_changes_nothing() {
    let quiet = board("--for 61s", "").text();
    for wrong in ["FF{1", "FFab{1", "FFABC", "FFabcd", "K0"] {
        assert_eq!(
            board(
                "--set 'PASSWORD abc' --for 61s",
                &command(1, "SATX-1", wrong)
            )
            .says(0, "password is wrong")
            .text(),
            quiet
        );
    }
    assert!(
        board(
            "--set 'PASSWORD abc' --for 61s",
            &command(1, "SATX-1", "FFabc")
        )
        .text()
        .contains("11111111")
    );
}

#[test]
fn the_extensions() {
    let after = |text: &str| {
        board(
            "--for 241s",
            &(command(1, "SATX-1", text) + "+2 A>B,ARISS:x"),
        )
    };
    assert!(after("K0").text().starts_with("+2.000 A>B,SATX*:x"));
    assert!(after("U1").text().starts_with("+2.000 A>B,SATX-1*:x"));
    assert!(
        after("T2")
            .text()
            .starts_with("+21.000 SATX-1>APOFF,ARISS:T#001")
    );
    assert!(!after("S0").text().contains("No Digi"));
    after("G1").says(0, "GPS power on");
    assert_eq!(
        board(
            "",
            &(command(1, "SATX-1", "K0") + &command(2, "SATX", "U0") + "+3 A>B,ARISS:x")
        )
        .text(),
        ""
    );
}

#[test]
fn the_watchdog_cycles_the_power_when_telemetry_stops() {
    let heard =
        command(61, "SATX-1", "20") + &command(62, "SATX", "T0") + &command(151, "SATX-1", "FF");
    let lines = board("--for 213s", &heard)
        .says(0, "+150.000 telemetry has stopped")
        .says(0, "+152.000 power is back")
        .lines();
    assert_eq!(
        lines[1..],
        ["+212.000 SATX-1>APOFF,ARISS:T#001,000,000,000,000,140,00000000"]
    );
}

#[test]
fn nothing_is_sent_during_the_hold_off() {
    let lines = board(
        "--set 'HOLDOFF 30m' --set 'LTEXT long' --for 31m",
        &command(5, "SATX-1", "00{1"),
    )
    .lines();
    assert_eq!(
        lines,
        [
            "+1800.000 SATX-1>APOFF,ARISS:long",
            "+1800.000 SATX-1>APOFF,ARISS:T#030,000,000,000,000,140,00000000"
        ]
    );
}

#[test]
fn power_save_loses_the_frame_that_wakes_the_receiver() {
    let heard = command(0, "SATX-1", "20") + "+30.5 A>B,ARISS:lost\n+32.5 A>B,ARISS:heard";
    assert_eq!(
        sattnc("run satt4 --replay", heard)
            .says(0, "was lost")
            .lines(),
        ["+32.500 A>B,SATX*:heard"]
    );
}

#[test]
fn the_serial_port_and_the_sensors() {
    let work = Workdir::new();
    work.write("in", "+5 payload data\r")
        .write("csv", "time;A1;A5\n0;72;135\n120;2000;");
    let run = work.pipe(
        "sattnc run satt4 --replay --for 121s --serial-in in --serial-out out --sensors csv",
        command(70, "SATX-1", "20"),
    );
    assert_eq!(
        run.lines(),
        [
            "+5.000 SATX-1>APOFF,ARISS:payload data",
            "+60.000 SATX-1>APOFF,ARISS:T#001,072,000,000,000,135,00000000",
            "+120.000 SATX>APDIGI,ARISS:T#002,999,000,000,000,645,00000100",
        ]
    );
    let port = String::from_utf8(work.read("out")).unwrap();
    assert!(
        port.starts_with("SATX-1>APOFF,ARISS:payload data\n") && port.contains("GND>APRS::SATX-1")
    );
}
