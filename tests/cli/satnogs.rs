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
    let mut phase = 0.0_f32;
    floats(audio.iter().flat_map(|sample| {
        phase = (phase + sample * 5000.0 / 48_000.0).fract();
        [(TAU * phase).cos(), (TAU * phase).sin()]
    }))
}

/// The frames in the KISS file after a pass with a partial frame, one in a rare framing and a common one.
fn pass(settings: &str) -> Vec<String> {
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
    wait_until(|| work.read("pass.kiss").ends_with(b"last\xc0"));
    live.signal(rustix::process::Signal::KILL);
    live.finish();
    work.run("sattnc convert pass.kiss").lines()
}

#[test]
fn whole_frames_are_in_the_file_with_their_times_when_it_is_killed() {
    let frames = pass("");
    assert!(
        frames.len() == 1
            && frames[0].starts_with("2020-12-21T05:00:01.")
            && frames[0].ends_with("A>B:last"),
        "{frames:?}"
    );
}

#[test]
fn settings_add_a_satellites_own_framing_and_partial_frames() {
    let frames = pass("SATTNC_SATYAML=satyaml SATTNC_KEEP=partial");
    assert!(
        frames.len() == 3
            && frames[0].contains(&mobitex()[..40])
            && frames[1].ends_with(packet(35, 1).trim()),
        "{frames:?}"
    );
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
