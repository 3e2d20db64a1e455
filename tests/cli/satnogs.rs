//! The decoder that satnogs-client starts for each pass.

use std::f32::consts::TAU;

use crate::framings::packet;
use crate::more_framings::{damaged_mobitex, mobitex};
use crate::udp::send;
use crate::workdir::{Workdir, floats, samples, sattnc, wait_until};

const CLIENT_ARGUMENTS: &str = "44406 --samp_rate 48000 --iq --udp --udp_raw --udp_port 0 --start_time 2020-12-21T05:00:00 \
    --kiss_out pass.kiss --ignore_unknown_args --satcfg --zmq_pub tcp://127.0.0.1:9";

fn audio(options: &str, frame: &str) -> Vec<f32> {
    samples(&sattnc(&format!("mod --raw {options}"), frame).ok().bytes)
}

/// The audio on FM, as floats of I and Q.
fn fm(audio: &[f32]) -> Vec<u8> {
    fm_at(0.0, audio)
}

fn fm_at(offset: f32, audio: &[f32]) -> Vec<u8> {
    let mut phase = 0.0_f32;
    floats(audio.iter().flat_map(|sample| {
        phase = (phase + (offset + sample * 5000.0) / 48_000.0).fract();
        [(TAU * phase).cos(), (TAU * phase).sin()]
    }))
}

/// The frames in the KISS file after a pass with a partial frame, one in a rare framing and a common one.
fn pass(settings: &str, last: &[u8]) -> Vec<String> {
    let work = Workdir::new();
    work.write(
        "satyaml/Lucky-7.yml",
        "norad: 44406\ntransmitters: {one: {modulation: FSK, baudrate: 4800, framing: Lucky-7}}",
    );
    work.write("satyaml/Broken.yml", "[");
    let start = format!(
        "sattnc links bin > /dev/null; unset UDP_DUMP_HOST; {settings} exec bin/sattnc-satnogs {CLIENT_ARGUMENTS}"
    );
    let mut live = work.start(&start);
    let parts = [
        damaged_mobitex(),
        audio("--framing lucky7", &packet(35, 1)),
        audio("--baud 9600", "A>B:last\n"),
    ];
    send(&live.wait_for("listening on UDP "), &fm(&parts.concat()));
    wait_until(|| work.read("pass.kiss").ends_with(last));
    live.signal(rustix::process::Signal::KILL);
    live.finish();
    work.run("sattnc convert pass.kiss").lines()
}

#[test]
fn whole_frames_are_in_the_file_with_their_times_when_it_is_killed() {
    let frames = pass("", b"last\xc0");
    assert!(
        frames.len() == 1
            && frames[0].starts_with("2020-12-21T05:00:01.")
            && frames[0].ends_with("A>B:last"),
        "{frames:?}"
    );
}

#[test]
fn a_description_gives_the_only_modes_and_a_setting_keeps_partial_frames() {
    let described = pass(
        "SATTNC_SATYAML=satyaml",
        &[crate::workdir::unhex(&packet(35, 1)[66..70]), vec![0xc0]].concat(),
    );
    assert!(
        described.len() == 1 && described[0].ends_with(packet(35, 1).trim()),
        "{described:?}"
    );
    let frames = pass("SATTNC_KEEP=partial", b"last\xc0");
    assert!(
        frames.len() == 2 && frames[0].contains(&mobitex()[..40]),
        "{frames:?}"
    );
}

#[test]
fn a_signal_that_does_not_stay_near_the_centre_is_left_out() {
    let work = Workdir::new();
    let live = work.start(&format!(
        "unset UDP_DUMP_HOST; exec sattnc satnogs {CLIENT_ARGUMENTS}"
    ));
    let bursts = [
        (11_000.0, "OTHER>B:far"),
        (2000.0, "OTHER>B:passing"),
        (-2500.0, "A>B:ours"),
    ];
    let samples = bursts.map(|(offset, frame)| fm_at(offset, &audio("--baud 9600", frame)));
    send(&live.wait_for("listening on UDP "), &samples.concat());
    wait_until(|| work.read("pass.kiss").ends_with(b"ours\xc0"));
    assert_eq!(work.run("sattnc convert pass.kiss").lines().len(), 1);
}

#[test]
fn the_file_is_kept_if_the_port_is_taken() {
    let taken = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    let work = Workdir::new();
    work.write("pass.kiss", "another pass")
        .run(&format!("unset UDP_DUMP_HOST; sattnc satnogs 1 --samp_rate 48000 --udp_port {port} --kiss_out pass.kiss"))
        .says(1, "cannot listen");
    assert_eq!(work.read("pass.kiss"), b"another pass");
}

#[test]
#[ignore = "needs satnogs-client from PyPI, in the Python that SATTNC_SATNOGS_PYTHON names"]
fn the_real_client_starts_it_kills_it_and_reads_its_frames() {
    let work = Workdir::new();
    work.write(
        "pass.cf32",
        fm(&audio("--baud 9600", "A>B:to the <0xc0> database\n")),
    );
    let script = r#"sattnc links bin > /dev/null
        "$SATTNC_SATNOGS_PYTHON" "$ROOT/tests/peers/satnogs_pass.py" "$PWD/bin/sattnc-satnogs" pass.cf32 | sattnc convert"#;
    let frames = work.run(script).lines();
    let (time, frame) = frames[0].split_once(' ').unwrap();
    let age = time
        .parse::<jiff::Timestamp>()
        .unwrap()
        .duration_until(jiff::Timestamp::now());
    assert!(
        frames.len() == 1 && frame == "A>B:to the <0xc0> database" && age.as_secs().abs() < 60,
        "{frames:?}"
    );
}
