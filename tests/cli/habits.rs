//! What users type out of habit, and what they must be told.

use crate::workdir::{Workdir, sattnc};

#[test]
fn every_command_that_writes_data_takes_an_output_file() {
    let work = Workdir::new();
    work.run("$ROOT/examples/samples.sh").ok();
    for command in [
        "demod pass.wav",
        "convert frames.txt",
        "tlm-decode archive",
        "tlm-encode --call A 1 2",
        "kiss encode frames.txt",
        "kiss decode capture.kss",
        "beacon --call A hi",
        "digi --call A frames.txt",
        "speak --call N0CALL-11 frames.txt",
        "seu-scan --call A dump.bin",
        "run mim --replay --for 1m",
        "pacsat dir --store falcon",
        "pacsat get --store falcon 9bf",
        "calibration psat",
    ] {
        let printed = work.run(&format!("sattnc {command}")).ok().bytes;
        assert_eq!(work.run(&format!("sattnc {command} -o out")).text(), "");
        assert_eq!(work.read("out"), printed, "{command}");
    }
    work.run("sattnc convert frames.txt -o frames.txt")
        .says(2, "both an input and the output");
}

#[test]
fn a_name_that_suggests_another_format_gets_a_warning() {
    for command in [
        "mod -o x.mp3",
        "mod --raw -o x.wav",
        "convert -o x.json",
        "tlm-decode --plot g.png",
    ] {
        sattnc(command, "A>B:T#1,2").says(0, "although its name suggests");
    }
    assert_eq!(sattnc("convert --to json -o x.JSON", "A>B:x").ok().err, "");
}

#[test]
fn short_options_other_names_and_any_letter_case() {
    for options in [
        "--modem G3RUH",
        "--modem gmsk",
        "-B 9k6",
        "--baud 9.6K --modem FSK",
    ] {
        let script = format!(
            "mod {options} --raw -r 44100 --txdelay 50MS | sattnc demod -B 9600 -r 44100 --sample-format S16LE --to HEX"
        );
        assert_eq!(
            sattnc(&format!("{script} | sattnc convert"), "A>B:x").text(),
            "A>B:x\n"
        );
    }
}

#[test]
fn counted_beacons_come_at_once_and_spaced_ones_say_that_they_take_time() {
    assert_eq!(
        sattnc("beacon --call A --count 3 '{count}'", "").lines(),
        ["A>APRS:1", "A>APRS:2", "A>APRS:3"]
    );
    sattnc(
        "beacon --call A --every 1ms --count 2 x | sattnc mod -o x.wav",
        "",
    )
    .says(0, "real time");
}

#[test]
fn mod_says_when_it_skipped_every_frame() {
    sattnc("mod", "[rx] A>B:x").says(0, "every frame was marked [rx]");
    assert_eq!(sattnc("mod", "[rx] A>B:x\nA>B:y").ok().err, "");
}

#[test]
fn waiting_on_a_terminal_is_said() {
    let work = Workdir::new();
    let terminal = work.start("exec sattnc kiss pty terminal");
    terminal.wait_for("serving");
    for command in [
        "demod",
        "tlm-decode",
        "tlm-encode --call A",
        "digi --call A",
    ] {
        work.start(&format!("exec sattnc {command} < terminal"))
            .wait_for("reading from the terminal");
    }
}
