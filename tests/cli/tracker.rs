//! `tlm-encode` with a GPS, a period and a state.

use serde_json::Value;

use crate::examples::example;
use crate::workdir::{Workdir, free_port, sattnc, wait_for_port};

const ENCODE: &str = "sattnc tlm-encode --call N0CALL";

fn sentence(text: &str) -> String {
    format!(
        "${text}*{:02X}\r\n",
        text.bytes().fold(0, |sum, byte| sum ^ byte)
    )
}

/// A fix at this second after 10:00, which is as many minutes north of 40°.
fn rmc(second: u32) -> String {
    sentence(&format!(
        "GNRMC,10{:02}{:02},A,40{:02}.00,N,07500.00,W,36.2,88.0,010626,,,A",
        second / 60,
        second % 60,
        second % 60
    ))
}

fn explained(options: &str, nmea: &str) -> Vec<Value> {
    let work = Workdir::new();
    work.write("gps", nmea)
        .run(&format!(
            "{ENCODE} --gps gps {options} | sattnc aprs --to json"
        ))
        .objects()
}

fn minutes_north(frames: &[Value]) -> Vec<i64> {
    let minutes =
        |frame: &Value| Some(((frame["latitude"].as_f64()? - 40.0) * 60.0).round() as i64);
    frames.iter().filter_map(minutes).collect()
}

#[test]
fn the_sentences_of_one_moment_make_one_position() {
    let gga = sentence("GNGGA,100000,4000.00,N,07500.00,W,1,08,1.0,30480.0,M,,M,,");
    let frames = explained("", &[gga, sentence("GPGSV,1,1,00"), rmc(0)].concat());
    assert_eq!(frames.len(), 1);
    let values = ["time", "altitude", "course", "speed"].map(|key| frames[0][key].to_string());
    assert_eq!(
        values.join(" "),
        r#""2026-06-01T10:00:00.000Z" 30480 88 67.1"#
    );
}

#[test]
fn only_a_measured_fix_with_a_good_checksum_is_sent() {
    let bad = [
        rmc(2).replace("4002", "4003"),
        rmc(3).split('*').next().unwrap().to_owned() + "\n",
        sentence("GNRMC,100004,V,4004.00,N,07500.00,W,,,010626,,,N"),
        sentence("GNRMC,100005,A,4005.00,N,07500.00,W,,,010626,,,E"),
        sentence("GNGGA,100006,4006.00,N,07500.00,W,6,00,,,M,,M,,"),
        sentence("GNGGA,100007,0000.00,N,00000.00,E,1,05,,,M,,M,,"),
    ];
    assert_eq!(
        minutes_north(&explained("", &[rmc(1), bad.concat(), rmc(9)].concat())),
        [1, 9]
    );
    sattnc("tlm-encode --call A --gps -", "hello\n").says(1, "no RMC or GGA");
    Workdir::new()
        .run(": > empty; sattnc tlm-encode --call A --gps empty")
        .says(1, "no RMC or GGA");
}

#[test]
fn a_fix_that_has_stopped_coming_is_not_sent() {
    let seconds = (0..=20).chain(55..=70).chain(170..=181);
    let frames = explained(
        "--every 30s --replay",
        &seconds.map(rmc).collect::<String>(),
    );
    let times: Vec<&str> = frames
        .iter()
        .map(|frame| &frame["time"].as_str().unwrap()[14..19])
        .collect();
    assert_eq!(times, ["00:00", "01:00", "03:00"]);

    // A receiver that has hung repeats one sentence.
    let mut live = Workdir::new().start(&format!("{ENCODE} --gps - --every 100ms"));
    live.send(rmc(1));
    assert!(live.line().contains(":!/"));
    live.send(rmc(1).repeat(3));
    assert_eq!(live.finish(), Some(0));
    assert!(!live.has_printed("N0CALL"));
}

#[test]
fn every_sends_the_newest_readings_and_leaves_out_those_that_have_stopped() {
    let row = |second: u32| format!("{second},{second},{}\n", if second < 70 { "5" } else { "" });
    let sheet = "time,A1,A2\n".to_owned() + &(0..=180).map(row).collect::<String>();
    assert_eq!(
        sattnc("tlm-encode --call A --every 60s --replay", sheet).lines(),
        [
            "+0.000 A>APRS:T#001,000,005",
            "+60.000 A>APRS:T#002,060,005",
            "+120.000 A>APRS:T#003,120",
            "+180.000 A>APRS:T#004,180"
        ]
    );
}

#[test]
fn a_silent_sensor_program_does_not_hold_up_the_positions() {
    let script = format!(
        "mkfifo sensors; exec {ENCODE} --gps - --every 50ms --send-defs --range A1=0..1 sensors"
    );
    let work = Workdir::new();
    let mut live = work.start(&script);
    live.send(rmc(1));
    assert!(live.line().contains(":!/"));
}

#[test]
fn course_and_speed_come_from_a_sheet_if_the_speed_has_a_unit() {
    let sheet = |speed: &str| format!("lat,lon,Course,{speed},Temp\n49.5,-72.75,88,18.6,20\n");
    for heading in ["Speed (m/s)", "speed_mps"] {
        assert_eq!(
            sattnc("tlm-encode --call A", sheet(heading)).lines(),
            ["A>APRS:!/5L!!<*e7O7P[", "A>APRS:T#001,020"]
        );
    }
    let run =
        sattnc("tlm-encode --call A", sheet("Speed")).says(0, "a unit in the speed's heading");
    assert_eq!(
        run.lines(),
        ["A>APRS:!/5L!!<*e7O sT", "A>APRS:T#001,088,18.6,020"]
    );
}

#[test]
fn the_state_keeps_the_sequence_and_no_other_file_is_overwritten() {
    let work = Workdir::new();
    let once = format!("{ENCODE} --state s --seq 998 1");
    let sent = work.run(&format!("{once}; {once}; {once} --replay")).text();
    assert!(
        sent.contains("T#998") && sent.contains("T#999") && sent.contains("T#000"),
        "{sent}"
    );
    assert_eq!(work.read("s"), b"sattnc telemetry sequence, version 1\n1\n");
    work.write("s", "notes").run(&once).says(1, "is left alone");
    work.write("s", "sattnc telemetry sequence, version 2\n5\n")
        .run(&once)
        .says(1, "a later version");
}

#[test]
fn in_a_chain_the_frames_are_passed_on() {
    let lines = sattnc(
        "tlm-encode -k --call A --every 10s --replay 7",
        "+15 B>C:heard\n",
    )
    .lines();
    assert_eq!(
        lines,
        [
            "+0.000 [tx] A>APRS:T#001,007",
            "+10.000 [tx] A>APRS:T#002,007",
            "+15.000 [rx] B>C:heard"
        ]
    );
}

#[test]
fn a_serial_port_is_read() {
    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
    let port = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&port).and_then(|()| unlockpt(&port)).unwrap();
    let name = ptsname(&port, Vec::new()).unwrap().into_string().unwrap();
    let work = Workdir::new();
    let live = work.start(&format!(
        "exec {ENCODE} --gps {name} --gps-speed 4800 < /dev/null"
    ));
    let mut second = 0;
    crate::workdir::wait_until(|| {
        second += 1;
        rustix::io::write(&port, rmc(second % 3600).as_bytes()).unwrap();
        live.has_printed("O7P[")
    });
}

#[test]
fn the_flight_is_received_truly_also_from_the_middle() {
    let (work, heard) = example("tracker");
    work.write("heard", &heard);
    let positions = work.run("sattnc aprs --to json heard").objects();
    let altitudes = positions
        .iter()
        .filter_map(|frame| frame["altitude"].as_f64());
    // The GPS has no fix at 3 and 4 minutes.
    assert_eq!(
        Vec::from_iter(altitudes.map(|metres| (metres - 1500.0).round() / 300.0)),
        [0.0, 1.0, 2.0, 5.0, 6.0, 7.0, 8.0, 9.0]
    );
    // A receiver that starts late misses the first definitions, and here one more report.
    let run = work.run("grep -v '|!(' heard | tail -n +7 > late; sattnc tlm-decode --to json late");
    let samples = run
        .says(0, "1 missing from the sequence (1 of N0CALL-11)")
        .objects();
    assert_eq!(samples.len(), 7);
    for sample in samples {
        let minutes = sample["seq"].as_f64().unwrap() - 1.0;
        let values: Vec<f64> = sample["channels"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|channel| channel["value"].as_f64())
            .collect();
        assert!(
            (values[0] - (4.15 - minutes / 100.0)).abs() < 0.002,
            "{sample}"
        );
        assert_eq!(values.len(), if minutes < 7.5 { 2 } else { 1 }, "{sample}");
        assert!(
            values
                .get(1)
                .is_none_or(|celsius| (celsius - (15.0 - 2.0 * minutes)).abs() < 0.02),
            "{sample}"
        );
    }
}

#[test]
#[ignore = "needs direwolf, and aprslib in target/venv"]
fn dire_wolf_and_aprslib_read_the_flight() {
    let (work, heard) = example("tracker");
    work.write(
        "frames",
        heard
            .lines()
            .map(|line| format!("{}\n", line.split_once(' ').unwrap().1))
            .collect::<String>(),
    );
    let text = work.run("decode_aprs frames").text();
    assert_eq!(text.matches("19 MPH, course 56").count(), 7, "{text}");
    assert_eq!(text.matches("Battery=4.").count(), 10, "{text}");
    // aprslib reads no T# report at all, and only that form can be sent with no position.
    let script = "import aprslib\nfor line in open('frames'):\n  if ':T#' not in line: print(aprslib.parse(line.strip()).get('course'))";
    assert_eq!(
        work.pipe("$ROOT/target/venv/bin/python", script)
            .text()
            .matches("56")
            .count(),
        7
    );
}

#[test]
#[ignore = "needs gpsd and gpsfake"]
fn the_real_gpsd_gives_positions() {
    let (work, port) = (Workdir::new(), free_port());
    work.write("log", (0..600).map(rmc).collect::<String>());
    let _gpsd = work.start(&format!(
        "PATH=$PATH:/usr/sbin exec /usr/bin/python3 /usr/bin/gpsfake -q -c 0.1 -P {port} log"
    ));
    wait_for_port(port);
    let live = work.start(&format!(
        "{ENCODE} --gps gpsd:127.0.0.1:{port} --every 200ms < /dev/null | sattnc aprs"
    ));
    assert!(
        live.wait_for_output("position 40.")
            .ends_with("75.00000°W, 67 km/h, course 88°")
    );
}

#[test]
fn values_on_the_command_line_go_with_every_fix() {
    let frames = explained("1 2", &[rmc(0), rmc(1), rmc(2)].concat());
    assert_eq!(minutes_north(&frames), [0, 1, 2]);
    assert_eq!(frames.len(), 6, "{frames:?}");
}

#[test]
fn a_stage_uses_or_refuses_the_options_of_a_sheet() {
    let work = Workdir::new();
    work.write("gps", [rmc(0), rmc(1)].concat());
    work.write("untimed.csv", "seq,Volt\n100,1\n101,2\n");
    work.run(&format!("{ENCODE} --gps gps untimed.csv --replay"))
        .says(1, "Give --every");
    work.run(&format!("{ENCODE} --gps gps --send-defs -k"))
        .says(2, "need values or a CSV file");
    let numbered = work.run(&format!("{ENCODE} untimed.csv --every 10s --replay"));
    assert!(numbered.ok().out().contains("T#101,002"));
    let definitions = work.run(&format!("{ENCODE} --send-defs --range A1=0..9 --replay"));
    assert!(definitions.ok().out().contains(":EQNS."));
}

#[test]
fn the_sensors_are_sent_while_the_gps_is_not_there_yet() {
    let mut live = Workdir::new().start(&format!("exec {ENCODE} --gps /dev/no-gps --every 200ms"));
    live.send("Volt\n7\n");
    live.wait_for("is tried again");
    live.wait_for_output(",007");
}

#[test]
fn a_rehearsal_says_when_the_rows_have_another_time_zone() {
    let work = Workdir::with_samples();
    let script = format!(
        "sed s/T10/T11/ readings.csv > local.csv; {ENCODE} --gps flight.nmea --every 60s --replay local.csv"
    );
    work.run(&script).says(0, "minutes after the GPS's times");
}

#[test]
fn two_logs_of_a_flight_fill_each_others_gaps() {
    let log = |numbers: &[u32]| -> String {
        let line = |number| format!("2026-06-01T10:{number:02}:00Z N0CALL>APRS:T#{number:03},1\n");
        numbers.iter().map(line).collect()
    };
    let work = Workdir::new();
    work.write("own", log(&[1, 2, 5, 6, 30]));
    work.write(
        "net",
        log(&Vec::from_iter((1..=30).filter(|&number| number != 7))),
    );
    work.run("sattnc tlm-decode own net").says(0, "; 1 missing");
}

#[test]
fn the_definitions_come_first_even_if_the_gps_is_before_the_sensors() {
    let script = format!(
        "{ENCODE} --style base91 --range Battery=3..5,Temp=-70..40 --send-defs readings.csv > flight.defs
        sed 2d readings.csv > late.csv
        {ENCODE} --style base91 --defs flight.defs --send-defs --gps flight.nmea --every 60s --replay late.csv |
            sattnc tlm-decode --with-position --field Battery,altitude --to wide"
    );
    let lines = Workdir::with_samples().run(&script).lines();
    assert_eq!(lines[0], "time,source,seq,Battery,altitude");
}
