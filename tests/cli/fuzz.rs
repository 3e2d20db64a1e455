//! Every parser, given mutations of good input, must end in time and without a panic.
//!
//! Each test runs a few seeded rounds. `SATTNC_FUZZ_SECONDS=180 cargo test fuzz::` goes on for that long.

use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::workdir::{ROOT, Workdir, hex, sattnc};

const ROUNDS: u64 = 3;
/// What parsers trip over, between spaces.
const TOKENS: &str = "0 -1 1 255 256 65535 4294967295 4294967296 18446744073709551615 99999999999999999999 1e308 1e-320 \
    -0 NaN inf . , ,, : ; > < * | { } [ ] \" ' \\ / # $ % + - = é 💥 \0 \r \n \t <0x <0xff> <0x0d> T# |!!!!| EQNS. PARM. \
    9999-12-31T23:59:60Z 0000-00-00 +3162240000 24:00:00 [rx] [tx] null EVERY AFTER VIA ON OFF";

fn mutate(sample: &[u8], others: &[Vec<u8>], random: &mut Rng) -> Vec<u8> {
    let tokens: Vec<&str> = TOKENS.split(' ').chain([" "]).collect();
    let mut bytes = sample.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..=bytes.len());
        let end = (at + random.usize(..5)).min(bytes.len());
        let digits = bytes[at..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        let other = random.choice(others).unwrap();
        let (span, new) = match random.u8(..8) {
            0 => (at..end, Vec::new()),
            1 => (at..end, (at..end).map(|_| random.u8(..)).collect()),
            2 => (
                at..end,
                vec![random.choice([0, 1, 0x7f, 0x80, 0xc0, 0xdb, 0xff]).unwrap(); end - at],
            ),
            3 => (at..at, bytes[at..end].repeat(random.usize(..80))),
            4 => (
                at..bytes.len(),
                other[random.usize(..=other.len())..].to_vec(),
            ),
            _ => (
                at..at + digits,
                random.choice(&tokens).unwrap().as_bytes().to_vec(),
            ),
        };
        bytes.splice(span, new);
    }
    bytes
}

/// So many records, a share of them mutated, each followed by `separator`.
fn stream(
    corpus: &[Vec<u8>],
    count: usize,
    share: f32,
    separator: &[u8],
    random: &mut Rng,
) -> Vec<u8> {
    let record = |sample: &Vec<u8>| {
        if random.f32() < share {
            mutate(sample, corpus, random)
        } else {
            sample.clone()
        }
    };
    corpus
        .iter()
        .cycle()
        .take(count)
        .map(record)
        .flat_map(|record| [record, separator.to_vec()].concat())
        .collect()
}

fn lines(text: &str) -> Vec<Vec<u8>> {
    text.lines().map(Vec::from).collect()
}

fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/examples/{name}")).unwrap()
}

/// Runs each command on each round's input, which is the file `in`.
fn fuzz(commands: &[&str], mut input: impl FnMut(&mut Rng) -> Vec<u8>) {
    let time = Duration::from_secs(
        std::env::var("SATTNC_FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap()),
    );
    let start = Instant::now();
    for seed in (0..).take_while(|&seed| seed < ROUNDS || start.elapsed() < time) {
        let (work, input) = (Workdir::new(), input(&mut Rng::with_seed(seed)));
        work.write("in", &input);
        for command in commands {
            let run = work.run(&format!("timeout 60 sattnc {command} > /dev/null 2> err"));
            if !(0..=2).contains(&run.code)
                || String::from_utf8_lossy(&work.read("err")).contains("panicked")
            {
                let kept = format!("{}/fuzz-{seed}", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&kept, &input).unwrap();
                panic!(
                    "exit {} from sattnc {command}, with {kept} as `in`",
                    run.code
                );
            }
        }
    }
}

#[test]
fn text_json_and_logs() {
    let frames =
        example("data/frames.txt") + "+1.5 [rx] A>B,C* <I cmd ns=1 nr=2 P pid=f0>:x<0x0d>\n";
    let written =
        ["json", "hex"].map(|format| sattnc(&format!("convert --to {format}"), &frames).out());
    let logs = "fm W1AW to APRS via WIDE2-1 ctl UI^ pid=F0(Text) len 5 12:00:01\n>test\n\
        AFSK1200: fm W1AW-0 to APRS-0 via WIDE2-1 UI^ pid=F0\n>test\n[0.3 12:00:01] W1AW>APRS:>test\n\
        2012-03-04 05:06:07 EST: W1AW>APRS,qAR,K1ABC:}K1A>APRS,TCPIP*:>x [Duplicate position packet]\n\
        W1AW>APRS [03/04/12  05:06:07]: <UI>:\n>test\n# 1330837567  Sun Mar 04 05:06:07 UTC 2012\n\
        1:Fm W1AW To APRS Via WIDE2-1 <UI pid=F0 Len=5 >[05:06:07R]\n>test\n20120304050607,W1AW>APRS:>test\n";
    let corpus = lines(
        &[
            frames,
            written.concat(),
            logs.into(),
            example("data/archive/gateway.log"),
            example("data/archive/internet.txt"),
        ]
        .concat(),
    );
    let commands = [
        "convert in",
        "convert --to json --timezone Pacific/Apia in",
        "convert --to kiss in",
        "kiss encode --time in",
        "digi --call W1AW --explain in",
    ];
    fuzz(&commands, |random| {
        stream(&corpus, 5000, 0.7, b"\n", random)
    });
}

#[test]
fn kiss() {
    let bytes = sattnc(
        "kiss encode --time",
        "2026-01-01T00:00:00Z A>B,C*:<0xc0><0xdb>x\nA>B <SABM cmd P>:\n",
    )
    .ok()
    .bytes;
    let corpus: Vec<Vec<u8>> = bytes
        .split(|&byte| byte == 0xc0)
        .map(Vec::from)
        .chain([vec![1, 30], vec![0xff]])
        .collect();
    fuzz(
        &[
            "kiss decode in",
            "convert --to json in",
            "convert --from kiss --to kiss in",
        ],
        |random| stream(&corpus, 5000, 0.7, &[0xc0], random),
    );
}

#[test]
fn telemetry() {
    let samples = "N0CALL-11>APRS:T#MIC199,000,255,073,123,01101001,0010,1\nN0CALL-11>APRS:T#5,1.5,-2,3e2\n\
        N0CALL-11>APRS:!4903.50N/07201.75W-|ss1122334455!\"|\nN0CALL-11>T2SP0W:`c_Vm6hk/`\"49}|!!!!|\n";
    let corpus = lines(
        &[
            example("data/balloon.defs"),
            example("data/archive/gateway.log"),
            samples.into(),
        ]
        .concat(),
    );
    let commands = [
        "tlm-decode --plot plot.svg --unique --save-defs defs in",
        "tlm-decode --backfill --to json --cal ande in",
        "tlm-decode --to wide --cal psat in",
        "tlm-decode --to table in",
        "tlm-encode --call N0CALL-11 --defs in --send-defs 1 2 3 4 5",
    ];
    fuzz(&commands, |random| {
        stream(&corpus, 2000, 0.7, b"\n", random)
    });
}

#[test]
fn sensor_tables() {
    let corpus = lines(&example("data/sensors.csv"));
    let commands = [
        "tlm-encode --call N0CALL-11 --defs $ROOT/examples/data/balloon.defs < in",
        "tlm-encode --call N0CALL-11 --style hires --cal satt4 < in",
        "run mim --sensors in --replay --for 10m",
    ];
    fuzz(&commands, |random| stream(&corpus, 60, 0.4, b"\n", random));
}

#[test]
fn calibrations() {
    let files =
        ["ande", "psat", "satt4"].map(|name| lines(&example(&format!("calibrations/{name}.toml"))));
    let commands = [
        "tlm-decode --cal in $ROOT/examples/data/frames.txt",
        "tlm-encode --call N0CALL --cal in 1 2 3 4 5",
    ];
    fuzz(&commands, |random| {
        let file = random.choice(&files).unwrap();
        stream(file, file.len(), 1.5 / file.len() as f32, b"\n", random)
    });
}

#[test]
fn listings() {
    let files = ["ande-a", "satt4", "sarex2", "mim", "cansat"]
        .map(|name| lines(&example(&format!("profiles/{name}.txt"))));
    fuzz(
        &[
            "run in --show",
            "run in --replay --for 20m --power $ROOT/examples/data/frames.txt",
        ],
        |random| {
            let file = random.choice(&files).unwrap();
            stream(file, file.len(), 1.5 / file.len() as f32, b"\n", random)
        },
    );
}

fn unhex(line: &str) -> Vec<u8> {
    (0..line.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&line[at..at + 2], 16).unwrap())
        .collect()
}

/// The CRC is made right again after each mutation, or nothing would get past it.
#[test]
fn pacsat_broadcasts_and_requests() {
    let script = r#""$ROOT/examples/samples.sh"; sattnc convert --to hex capture.kss
        sattnc pacsat request --store falcon --call N0CALL --sat PACSAT-11 --to hex dir 1 2"#;
    let corpus: Vec<Vec<u8>> = Workdir::new()
        .run(script)
        .text()
        .lines()
        .map(unhex)
        .collect();
    let commands = [
        "pacsat receive --store store --auto --call N0CALL in",
        "pacsat dir --store store",
        "pacsat get --store store 9bf --dir out",
        "pacsat request --store store --call N0CALL --sat PACSAT-11 dir 9bf 10b5",
        "pacsat serve $ROOT/examples/data --replay --count 0 --for 1m in",
    ];
    fuzz(&commands, |random| {
        let frame = |frame: &Vec<u8>| {
            let (head, info) = frame.split_at(16);
            // The fields that matter are at the start.
            let (fields, rest) =
                info[..info.len() - 2].split_at(random.usize(..60).min(info.len() - 2));
            let info = [
                if random.bool() {
                    mutate(fields, &corpus, random)
                } else {
                    fields.to_vec()
                },
                rest.to_vec(),
            ]
            .concat();
            hex(&[
                head,
                &info,
                &crc::Crc::<u16>::new(&crc::CRC_16_XMODEM)
                    .checksum(&info)
                    .to_be_bytes(),
            ]
            .concat())
                + "\n"
        };
        corpus
            .iter()
            .cycle()
            .take(600)
            .map(frame)
            .collect::<String>()
            .into()
    });
}

#[test]
fn pacsat_file_headers() {
    let corpus = [Workdir::new()
        .run(r#""$ROOT/examples/samples.sh"; head -qc 300 falcon/files/*"#)
        .ok()
        .bytes];
    fuzz(&["pacsat header in"], |random| {
        mutate(&corpus[0][..150], &corpus, random)
    });
}

#[test]
fn wav_headers() {
    let wav = [sattnc("mod --rate 8000 --gap 0s", "A>B:x\n").ok().bytes];
    fuzz(&["demod in", "demod --iq --modem auto < in"], |random| {
        [&mutate(&wav[0][..44], &wav, random), &wav[0][44..]].concat()
    });
}

/// Any control field at any time, from three stations, to each thing that takes connections.
#[test]
fn the_link_state_machine() {
    let commands = [
        "robot --call WA4SIR --replay --for 1h --state state in",
        "run ande-a --set 'WAKE OFF' --set 'MYREMOTE WA4SIR' --replay --for 1h in",
        "run sarex2 --replay --for 1h in",
        "robot reconcile in",
    ];
    let texts =
        lines("MYCALL N0CALL\r\r\n1 2 3 4 5 6\r\r\nBTEXT hello\r\r\n#0001 is your QSO number");
    fuzz(&commands, |random| {
        let mut time = 0.0;
        let frame = |_| {
            time += random.f32().powi(8) * 10.0;
            let is_command = random.bool();
            let address = |call: &[u8], last: u8| {
                call.iter()
                    .map(|letter| letter << 1)
                    .chain([last])
                    .collect::<Vec<u8>>()
            };
            let destination = address(b"WA4SIR", if is_command { 0xe0 } else { 0x60 });
            let source = address(
                b"W1AW  ",
                if is_command { 0x61 } else { 0xe1 } | random.u8(..3) << 1,
            );
            let control = [
                0x3f,
                0x73,
                random.u8(..) & 0xf1,
                random.u8(..),
                random.u8(..) & 0xfe,
            ][random.usize(..5)];
            let info = if control & 1 == 0 {
                [vec![0xf0], stream(&texts, 1, 0.5, b"\r", random)].concat()
            } else {
                Vec::new()
            };
            format!(
                "+{time:.3} {}\n",
                hex(&[destination, source, vec![control], info].concat())
            )
        };
        (0..2000).map(frame).collect::<String>().into()
    });
}
