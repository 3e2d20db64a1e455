//! Mobitex, HADES, the SMOG code, OpenLST, NGHam and FORESAIL-1, and the KISS transports.

use std::f32::consts::TAU;

use itertools::Itertools;

use crate::framings::packet;
use crate::workdir::{Workdir, field, floats, hex, json, samples, sattnc};

const HADES: &str = "2d69160100ffffffffffffff000080\n";
const FLOATS: &str = "--rate 48000 --sample-format f32le";

/// A Mobitex-NX frame of four blocks.
pub fn mobitex() -> String {
    format!("030244503042454d4df7{}aa00000000bb\n", packet(72, 1).trim())
}

/// That frame's audio at 48 kHz, with a part of its second block lost.
pub fn damaged_mobitex() -> Vec<f32> {
    let mut audio = samples(
        &sattnc(
            "mod --from hex --framing mobitex-nx --raw --txdelay 100ms",
            mobitex(),
        )
        .ok()
        .bytes,
    );
    audio[4800 + 10 * (104 + 240 + 20)..][..1200]
        .iter_mut()
        .for_each(|sample| *sample = -*sample);
    audio
}

fn description(framing: &str, baud: &str) -> String {
    format!("transmitters: {{one: {{modulation: FSK, baudrate: {baud}, framing: {framing}}}}}")
}

#[test]
fn each_framing_hears_itself_in_noise() {
    for (framing, frame, decibels) in [
        ("foresail1", packet(200, 1), 7),
        ("mobitex-nx", mobitex(), 9),
        (
            "mobitex",
            format!("7106{}aa00000000bb\n", packet(108, 1).trim()),
            9,
        ),
        (
            "beesat1",
            format!("0e00{}aa00000000bb\n", packet(32 * 18, 1).trim()),
            9,
        ),
        ("hades", HADES.to_owned(), 13),
        ("smogp", packet(256, 1), 4),
        ("openlst", packet(61, 1), 7),
        ("ngham", format!("00{}", packet(220, 1)), 7),
    ] {
        let script = format!(
            "mod --from hex --framing {framing} --noise {decibels} --seed 1 | sattnc demod --framing {framing} --to hex"
        );
        assert_eq!(sattnc(&script, &frame).text(), frame, "{framing}");
    }
}

#[test]
fn a_frame_that_breaks_its_framings_rule_is_refused_with_that_rule() {
    for (framing, frame, message) in [
        ("mrc100", packet(126, 1), "its CRC, at offset 1, must be"),
        ("ngham", packet(5, 1), "and so must be 98"),
        ("hades", packet(20, 1), "a packet of type 8 has 29 bytes"),
        ("mobitex-nx", packet(20, 1), "it must have 88 bytes"),
    ] {
        sattnc(&format!("mod --raw --framing {framing}"), frame).says(1, message);
    }
}

#[test]
fn hades_is_heard_through_ssb_wherever_its_tones_are_and_beside_a_carrier() {
    let work = Workdir::new();
    work.write("a.yml", description("HADES-R", "200"));
    for (mark, space) in [(2125, 1000), (440, 1565), (2950, 1825)] {
        let send = format!(
            "mod --from hex --framing hades --mark {mark} --space {space} --noise 14 --seed 1 --level 1 --raw"
        );
        let audio = samples(&sattnc(&send, HADES).ok().bytes);
        let with_carrier = audio
            .iter()
            .enumerate()
            .map(|(n, sample)| sample + 0.3 * (TAU * (n % 14) as f32 / 14.0).sin());
        let heard = work.pipe(
            &format!("sattnc demod --satyaml a.yml --to hex {FLOATS}"),
            floats(with_carrier),
        );
        assert_eq!(heard.text(), HADES, "{mark}");
    }
}

#[test]
fn a_mobitex_frame_with_a_bad_block_is_marked_and_is_not_submitted() {
    let work = Workdir::new();
    work.write("a.f32", floats(damaged_mobitex()));
    let demod = format!("sattnc demod --modem auto --start now {FLOATS} a.f32");
    let lines = work.run(&format!("{demod} --to json")).lines();
    let frame = json(lines.iter().exactly_one().unwrap());
    assert!(
        frame["partial"] == true && frame["hex"].as_str().unwrap().ends_with("aa02000000bb"),
        "{frame}"
    );
    for format in ["json", "text"] {
        let submit = "sattnc submit --dry-run --url http://127.0.0.1:9 --norad 1 --call N0CALL --position 50,10";
        assert_eq!(
            work.run(&format!("{demod} --to {format} | {submit}"))
                .says(0, "partial")
                .out(),
            ""
        );
    }
}

#[test]
fn packets_are_joined_across_frames_but_not_across_a_lost_one() {
    let work = Workdir::new();
    let keys = "modulation: FSK, baudrate: 9600, framing: CCSDS Reed-Solomon, RS basis: dual, frame size: 9";
    let transport = "protocol: TM short KISS, virtual_channels: [0, 2]";
    work.write(
        "a.yml",
        format!(
            "transports: {{t: {{{transport}}}}}\ntransmitters: {{one: {{{keys}, transports: [t]}}}}"
        ),
    );
    let frame = |channel: u8, count: u8, payload: &[u8; 4]| {
        hex(&[&[0x83, channel << 1, 0, count, 0][..], payload].concat()) + "\n"
    };
    let frames = [
        frame(0, 255, b"x\xc0\x01\xdb"),
        frame(2, 7, b"\xc0\x22\xc0\xc0"),
        frame(1, 0, b"\xc0\x33\xc0\xc0"),
        frame(0, 0, b"\xdc\x02\xc0\x04"),
        frame(0, 2, b"\x05\xc0\x06\xc0"),
    ];
    work.pipe(
        "sattnc mod --from hex --satyaml a.yml -o a.wav",
        frames.concat(),
    )
    .ok();
    let demod = |options: &str| {
        work.run(&format!(
            "sattnc demod --satyaml a.yml --to hex {options} a.wav"
        ))
    };
    assert_eq!(demod("").says(0, "--packets").out(), frames.concat());
    assert_eq!(
        demod("--packets").says(0, "skipped 1 packet").lines(),
        ["22", "01c002", "06"]
    );
}

#[test]
fn the_packets_of_two_signals_are_not_mixed() {
    let work = Workdir::new();
    let keys = "modulation: FSK, baudrate: 9600, framing: CCSDS Reed-Solomon, RS basis: dual, frame size: 9";
    work.write("a.yml", format!("transports: {{t: {{protocol: TM short KISS, virtual_channels: [0]}}}}\ntransmitters: {{one: {{{keys}, transports: [t]}}}}"));
    let audio = |frames: &str| {
        samples(
            &work
                .pipe("sattnc mod --from hex --satyaml a.yml --raw", frames)
                .ok()
                .bytes,
        )
    };
    let left = audio("8300000000c0aaaaaa\n8300000100a1a2a3c0\n");
    let right = audio("8300000000c0bbbbbb\n8300000100b1b2b3c0\n");
    let demod = format!("sattnc demod --satyaml a.yml --packets --to hex --channels 2 {FLOATS}");
    let packets = work
        .pipe(&demod, floats(left.into_iter().interleave(right)))
        .lines();
    assert_eq!(packets, ["aaaaaaa1a2a3", "bbbbbbb1b2b3"]);
}

#[test]
fn slow_tones_with_a_wide_shift_may_be_high() {
    let mode = "--baud 200 --mark 14000 --space 15000";
    let run = Workdir::new().run(&format!(
        "echo 'A>B:high' | sattnc mod {mode} | sattnc demod {mode}"
    ));
    assert_eq!(run.lines(), ["A>B:high"]);
}

#[test]
#[ignore = "needs the field data"]
fn real_satellites_give_their_frames() {
    for (name, framing, baud, options) in [
        ("beesat_9", "BEESAT-9", "4800", ""),
        ("dstar_one", "Mobitex", "4800", ""),
        ("amgu_1", "Mobitex", "4800", ""),
        ("reaktor_hello_world", "Reaktor Hello World", "9600", ""),
        ("lucky_7", "Lucky-7", "4800", ""),
        ("fossasat2", "FOSSASAT", "9600", ""),
        ("sanosat1", "SanoSat", "500", ""),
        ("sat_3cat_1", "3CAT-1", "9600", ""),
        ("is7spino", "SPINO", "9600", "--iq --offset 24k"),
        ("dora", "OpenLST", "7415.77", ""),
        ("floripasat_1", "NGHam no Reed Solomon", "1200", ""),
        ("mrc100", "MRC-100 RA", "12500", ""),
    ] {
        let work = Workdir::new();
        work.write("a.yml", description(framing, baud));
        let recording = field(&format!("more-framings/{name}.wav"));
        let heard = work
            .run(&format!(
                "sattnc demod --satyaml a.yml --to hex {options} '{}'",
                recording.display()
            ))
            .text();
        // The list has D-STAR ONE's last block as bad. Only its last check bits are, and the code corrects those.
        let listed = std::fs::read_to_string(recording.with_extension("hex"))
            .unwrap()
            .replace("aa20000000bb", "aa00000000bb");
        assert!(heard.starts_with(&listed), "{name}: {heard}");
    }
}

#[test]
#[ignore = "needs the field data"]
fn real_transports_give_their_packets() {
    for (name, protocol, keys) in [
        (
            "by701",
            "KISS no control byte",
            "BPSK, baudrate: 9600, precoding: differential, RS basis: conventional, frame size: 114",
        ),
        (
            "ks_1q",
            "KISS KS-1Q",
            "FSK, baudrate: 20000, RS basis: dual",
        ),
    ] {
        let work = Workdir::new();
        let transmitter =
            format!("framing: CCSDS Concatenated, transports: [t], modulation: {keys}");
        work.write("a.yml", format!("transports: {{t: {{protocol: {protocol}}}}}\ntransmitters: {{one: {{{transmitter}}}}}"));
        let recording = field(&format!("framings/{name}.wav"));
        let heard = work
            .run(&format!(
                "sattnc demod --satyaml a.yml --packets --to hex '{}'",
                recording.display()
            ))
            .text();
        let listed =
            std::fs::read_to_string(field(&format!("more-framings/{name}_kiss_packets.hex")))
                .unwrap();
        assert!(heard.ends_with(&listed), "{name}");
    }
}
