//! The modem against other people's programs.

use crate::workdir::{Workdir, frames};

/// What Dire Wolf's `atest` finds in a file, as monitor lines.
pub fn atest(work: &Workdir, arguments: &str) -> Vec<String> {
    let output = work
        .run(&format!(
            r"atest {arguments} | sed 's/\x1b\[[0-9;]*[a-zA-Z]//g'"
        ))
        .text();
    output
        .lines()
        .filter_map(|line| Some(line.strip_prefix("[0")?.split_once("] ")?.1.to_owned()))
        .collect()
}

#[test]
#[ignore = "needs direwolf"]
fn dire_wolf_decodes_all_that_mod_makes() {
    let work = Workdir::new();
    let text = frames(20);
    for (baud, rate) in itertools::iproduct!([300, 1200, 9600], [44_100, 48_000]) {
        work.pipe(
            &format!("sattnc mod --baud {baud} --rate {rate} -o a.wav"),
            &text,
        )
        .ok();
        assert_eq!(
            atest(&work, &format!("-B {baud} a.wav")),
            text.lines().collect::<Vec<_>>(),
            "{baud} at {rate}"
        );
    }
}

#[test]
#[ignore = "needs multimon-ng"]
fn multimon_decodes_all_that_mod_makes() {
    let text = frames(20);
    for (baud, name) in [(1200, "AFSK1200"), (9600, "FSK9600")] {
        // From a pipe, what multimon-ng hears depends on how its reads are cut.
        let script = format!(
            "sattnc mod --baud {baud} --rate 22050 --raw > a.raw; multimon-ng -q -t raw -a {name} a.raw"
        );
        let output = Workdir::new().pipe(&script, &text).text();
        assert!(
            text.lines()
                .all(|line| output.contains(line.split_once(':').unwrap().1)),
            "{output}"
        );
    }
}

#[test]
#[ignore = "needs direwolf"]
fn demod_decodes_all_that_gen_packets_makes() {
    let work = Workdir::new();
    let text = frames(20);
    for (baud, rate) in [
        (300, 44_100),
        (1200, 44_100),
        (1200, 8000),
        (4800, 48_000),
        (9600, 44_100),
        (9600, 48_000),
        (19_200, 96_000),
    ] {
        let scrambled = if baud > 2400 { "-g" } else { "" };
        let script = format!(
            "gen_packets -B {baud} {scrambled} -r {rate} -o a.wav in >&2; sattnc demod --baud {baud} a.wav"
        );
        assert_eq!(
            work.write("in", &text).run(&script).text(),
            text.replace('\n', "<0x0a>\n"),
            "{baud} at {rate}"
        );
    }
}

#[test]
#[ignore = "needs sox with MP3 support"]
fn every_container_that_sox_writes() {
    let work = Workdir::new();
    let text = frames(3);
    work.pipe("sattnc mod | sox -V1 - a.wav", &text).ok();
    for script in [
        "sox a.wav -r 44100 b.ogg; sattnc demod b.ogg",
        "sox a.wav -c 2 -b 24 b.flac; sattnc demod b.flac",
        "sox a.wav b.mp3; sattnc demod b.mp3",
        "sox -V1 a.wav -t flac - | sattnc demod",
        "sox a.wav -t ogg - | sattnc demod",
        "sox a.wav -t mp3 - | sattnc demod",
        "sox -V1 a.wav -c 3 -b 24 -t wav - | sattnc demod",
        "sox -V1 a.wav -e float -b 64 -t wav - | sattnc demod",
        "sox a.wav -r 22050 -e unsigned -b 8 -t raw - | sattnc demod --rate 22050 --sample-format u8",
    ] {
        assert_eq!(work.run(script).text(), text, "{script}");
    }
    for kind in ["ogg", "flac", "mp3"] {
        let cut = work
            .run(&format!(
                "head -c $(($(wc -c < b.{kind}) * 4 / 5)) b.{kind} | sattnc demod"
            ))
            .lines();
        assert_eq!(
            cut.first().map(String::as_str),
            text.lines().next(),
            "{kind}"
        );
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
#[ignore = "needs qemu-user"]
fn a_processor_without_avx_hears_the_same_frames() {
    for (baud, decibels) in [(1200, 6), (9600, 7)] {
        let work = Workdir::new();
        work.pipe(
            &format!("sattnc mod --baud {baud} --noise {decibels} --seed 1 -o a.wav"),
            frames(12),
        )
        .ok();
        let heard = |runner: &str| -> Vec<_> {
            let lines = work
                .run(&format!(
                    "{runner} \"$(command -v sattnc)\" demod --baud {baud} --to json a.wav"
                ))
                .lines();
            lines
                .iter()
                .map(|line| crate::workdir::json(line))
                .map(|frame| (frame["hex"].clone(), frame["repaired"].clone()))
                .collect()
        };
        assert!(heard("").len() > 2);
        assert_eq!(heard("qemu-x86_64 -cpu Nehalem"), heard(""));
    }
}
