//! Other programs' logs, through the reader that all commands share.

use std::io::Write;

use crate::workdir::{ROOT, Workdir, field, sattnc, unhex};

#[test]
fn every_format_is_detected_with_its_time() {
    for (log, expected) in [
        (
            "2024-09-15 07:00:47.647 APRSIS    R N0CALL-1>APRS,TCPIP*,qAS,N0CALL-10:T#086",
            "2024-09-15T07:00:47.647Z N0CALL-1>APRS,TCPIP*,qAS,N0CALL-10:T#086",
        ),
        (
            "2024-09-15 07:00:47.647 N0CALL-1  d *A>B:x",
            "2024-09-15T07:00:47.647Z A>B:x",
        ),
        (
            "00:00:18:41 : PSAT]APRSON,ARISS,qAR,N0CALL:T#515",
            "PSAT>APRSON,ARISS,qAR,N0CALL:T#515",
        ),
        (
            "20150521031502,PSAT>APRSON,ARISS:T#515",
            "2015-05-21T03:15:02.000Z PSAT>APRSON,ARISS:T#515",
        ),
        (
            "2020-06-12 14:04:44|829898404040E08440404040406103F078",
            "2020-06-12T14:04:44.000Z B>ALL:x",
        ),
        (
            "82 98 98 40 40 40 E0 84 40 40 40 40 40 61 03 F0 78",
            "B>ALL:x",
        ),
        (
            "PCSAT-11>BEACON,SGATE [14-Apr-02  23:04:09z] <UI>:\r\nT#997",
            "2002-04-14T23:04:09.000Z PCSAT-11>BEACON,SGATE:T#997",
        ),
        (
            "N0CALL-1>APRS,W1AW*,WIDE2-1: <<UI>>:\r\n#1 A>B:x",
            "N0CALL-1>APRS,W1AW*,WIDE2-1:#1 A>B:x",
        ),
        (
            "1:Fm N0CALL To APRS Via RS0ISS* <UI R Pid=F0 Len=58> [15:05:49R] [++-]\n>hello",
            "N0CALL>APRS,RS0ISS*:>hello",
        ),
        (
            "1:Fm A To B <RR R R3 F> [15:05:49R]",
            "A>B <RR res nr=3 F>:",
        ),
        (
            "radio6: fm N0CALL-3 to CQ ctl UI^ pid=F0(Text) len 5 19:43:32.787076\n0000  hello",
            "N0CALL-3>CQ:hello",
        ),
        (
            "ax0: fm A to B via C* D ctl UI^ pid=F0(Text) len 5\n0000  hel\n0003  lo",
            "A>B,C*,D:hello",
        ),
        (
            "AFSK1200: fm A-0 to B-0 via C-0,WIDE2-1 UI  pid=F0\nAFSK1200: fm A-1 to B-0 UIv pid=F0\nx",
            "A>B,C,WIDE2-1:\nA-1>B:x",
        ),
        ("APRS: A>B:x", "A>B:x"),
        (
            "# 1477464064  Wed Oct 26 06:41:04 UTC 2016\nA>B:x\nA>B:y",
            "2016-10-26T06:41:04.000Z A>B:x\nA>B:y",
        ),
        (
            "2020-11-07 09:38:16 EST: A>B:!x [Invalid uncompressed location]",
            "2020-11-07T14:38:16.000Z A>B:!x",
        ),
        (
            "\x1b[1;32m[0.3] A>B:x\x1b[0m\n[ig>tx] A>B:y",
            "A>B:x\n[internet] A>B:y",
        ),
    ] {
        assert_eq!(
            sattnc("convert --strict", log).text(),
            format!("{expected}\n"),
            "{log}"
        );
    }
}

#[test]
fn zones() {
    let time = |options: &str, line: &str| {
        sattnc(
            &format!("convert {options}"),
            format!("2020-07-01 12:00:00{line} A>B:x"),
        )
        .text()[11..16]
            .to_owned()
    };
    assert_eq!(time("--timezone America/New_York", ""), "16:00");
    assert_eq!(time("--timezone -03:30", ""), "15:30");
    assert_eq!(time("--timezone America/New_York", " CEST:"), "10:00");
    assert_eq!(time("--timezone Asia/Shanghai", " CST:"), "04:00");
    assert_eq!(time("", "+02:00"), "10:00");
    sattnc("convert", "2020-07-01 12:00:00 IST: A>B:x").says(1, "time zone IST is not known");
}

#[test]
fn files_as_people_save_them() {
    let text = "A>B:one °\nA>B:two\n";
    let utf16 = |text: String, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    for saved in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(format!("\u{feff}{text}"), u16::to_be_bytes),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', "\r\r\n\n# note\n").into_bytes(),
        gzip.finish().unwrap(),
    ] {
        assert_eq!(
            Workdir::new()
                .pipe("dd bs=1 2>/dev/null | sattnc convert --strict", saved)
                .text(),
            text
        );
    }
}

#[test]
#[ignore = "needs the field data"]
fn real_logs_give_all_their_frames() {
    for (name, frames, timed) in [
        ("aprs-fi.txt", 70, 70),
        ("multimon-ng.txt", 14, 0),
        ("aprs-is-2012.log.gz", 138_324, 0),
    ] {
        let lines = sattnc(
            &format!("convert '{}'", field("logs").join(name).display()),
            "",
        )
        .lines();
        assert_eq!(
            (
                lines.len(),
                lines
                    .iter()
                    .filter(|line| line.starts_with("2020-"))
                    .count()
            ),
            (frames, timed),
            "{name}"
        );
    }
}

const FIRST: &str = "T#001,120,070,003,004,005,00000000";
const SECOND: &str = "T#002,121,071,003,004,005,00000000";
const TIMES: [&str; 2] = ["2026-03-04T10:00:00.000Z ", "2026-03-04T10:00:30.000Z "];

#[test]
fn the_logs_of_many_programs() {
    let timed = "aprsdroid.log direwolf-T-time.log direwolf-journal-iso.log getkiss.log multimon-timestamp.log \
        satnogs-api.json satnogs-export.csv sdrangel.csv yaac.csv";
    let untimed =
        "bpq.log direwolf-igate-copies.log direwolf-journal.log grsat-hexdump.log source-star.log";
    for (names, times) in [
        (timed, TIMES),
        (untimed, ["", ""]),
        ("atest-times.log", ["+7.019 ", "+62.500 "]),
    ] {
        for name in names.split(' ') {
            let mut lines = sattnc(
                &format!("convert --strict $ROOT/tests/data/logs/{name}"),
                "",
            )
            .lines();
            lines.sort_by_key(|line| line.ends_with(SECOND));
            let second = if name.starts_with("multimon") {
                "N0CALL-2"
            } else {
                "N0CALL-1"
            };
            let expected = [(times[0], "N0CALL-1", FIRST), (times[1], second, SECOND)];
            assert_eq!(lines.len(), 2, "{name}");
            for (line, (time, source, info)) in lines.iter().zip(expected) {
                assert!(
                    line.starts_with(&format!("{time}{source}>APRS"))
                        && line.ends_with(&format!(":{info}")),
                    "{name}: {line}"
                );
            }
            sattnc(
                &format!("tlm-decode --strict $ROOT/tests/data/logs/{name}"),
                "",
            )
            .says(0, "2 samples");
        }
    }
    for command in ["convert", "tlm-decode"] {
        sattnc(
            &format!("{command} $ROOT/tests/data/logs/direwolf-l.csv"),
            "",
        )
        .says(1, "decoded values and no frames");
    }
}

#[test]
fn monitors_keep_command_response_poll_and_final() {
    assert_eq!(
        sattnc("convert $ROOT/tests/data/logs/direwolf-connected.log", "").lines(),
        [
            "N0CALL>N1CALL <SABM cmd P>:",
            "N1CALL>N0CALL <UA res F>:",
            "N1CALL>N0CALL <I cmd ns=0 nr=0 pid=f0>:hello<0x0d>",
            "N0CALL>N1CALL <RR res nr=1>:"
        ]
    );
    for (header, expected) in [
        ("AFSK1200: fm A-0 to B-0 UA-", "<UA res F>:"),
        ("ax0: fm A to B ctl RR3v", "<RR res nr=3>:"),
        ("ax0: fm A to B ctl SABM+", "<SABM cmd P>:"),
        ("AFSK1200: fm A-0 to B-0 DISC!", "<DISC v1 P>:"),
        (
            "AFSK1200: fm A-0 to B-0 I21^ pid=F0\nx",
            "<I cmd ns=1 nr=2 pid=f0>:x",
        ),
        ("1:Fm A To B <UA R F> [10:00:00R]", "<UA res F>:"),
        ("10:00:00R A>B Port=1 <C C P>", "<SABM cmd P>:"),
        (
            "A>B Port=1 <I C P S1 R2>:\nx",
            "<I cmd ns=1 nr=2 P pid=f0>:x",
        ),
        ("A>B: <<rr3>>:", "<RR res nr=3>:"),
    ] {
        assert_eq!(
            sattnc("convert --strict", header).text(),
            format!("A>B {expected}\n")
        );
    }
}

#[test]
fn a_frame_is_found_after_any_prefix() {
    for prefix in [
        "[2026-03-04 10:00:00,000] INFO radio.rx: ",
        "1772618400 ",
        "<14>1 2026-03-04T11:00:00+01:00 pi gate 12 - - ",
        "Wed Mar  4 10:00:00 2026 rssi=-97 snr->8 rx=",
        "4 March 2026 10:00 | LoRa | ",
    ] {
        let log = format!(
            "{prefix}N0CALL-1>APRS:{FIRST}\n{prefix}AFSK1200: fm A-0 to B-0 UI^ pid=F0\n{prefix}one\n{prefix}two\n"
        );
        let time = TIMES[0];
        let lines = sattnc("convert --strict", log).lines();
        assert_eq!(lines[0], format!("{time}N0CALL-1>APRS:{FIRST}"));
        if prefix.ends_with(' ') {
            assert_eq!(lines[1], format!("{time}A>B:one<0x0d>two"));
        }
    }
}

#[test]
fn a_date_that_is_not_understood_is_said_once_and_fails_a_strict_run() {
    let log = "04/03/2026 10:00:00 A>B:x\n".repeat(3);
    let run = sattnc("convert", &log).says(0, "--date-order");
    assert_eq!(
        (run.err.lines().count(), run.out()),
        (1, "A>B:x\n".repeat(3))
    );
    sattnc("convert --strict", &log).says(1, "ambiguous");
    assert!(
        sattnc("convert --date-order DMY", &log)
            .text()
            .starts_with(TIMES[0])
    );
    sattnc("convert --strict", "2026-31-04 10:00:00 A>B:x").says(1, "not understood");
    assert!(
        sattnc("convert --year 2026", "Mar 04 10:00:00 A>B:x")
            .text()
            .starts_with(TIMES[0])
    );
}

#[test]
fn a_frame_of_several_lines_leaves_when_the_pipe_pauses() {
    let mut live = Workdir::new().start("sattnc convert");
    live.send("AFSK1200: fm A-0 to B-0 UI^ pid=F0\none\ntwo\n");
    assert_eq!(live.line(), "A>B:one<0x0d>two");
}

#[test]
fn satnogs_json_in_every_shape_and_size() {
    let list = std::fs::read(format!("{ROOT}/tests/data/logs/satnogs-api.json")).unwrap();
    let list: serde_json::Value = serde_json::from_slice(&list).unwrap();
    let page = serde_json::json!({"next": null, "previous": "x]}", "results": list});
    let long = serde_json::Value::from(vec![list[0].clone(); 1000]);
    for (text, count) in [
        (format!("{page}\n{page}"), 4),
        (format!("{page:#}"), 2),
        (format!("{}\n{}", list[0], list[1]), 2),
        (long.to_string(), 1000),
    ] {
        let lines = sattnc("convert --strict", text).lines();
        assert!(
            lines.len() == count && lines[0].starts_with(TIMES[0]) && lines[0].ends_with(FIRST)
        );
    }
    sattnc("convert --strict", &page.to_string()[..400]).says(1, "cut short");
}

#[test]
fn satnogs_files_of_one_frame() {
    let work = Workdir::new();
    let frame = unhex(sattnc("convert --to hex", "A>B:<0x0a><0xc0>").text().trim());
    work.write("obs/7/data_7_2026-03-04T10-00-00", &frame)
        .write("obs/7/data_7_2026-03-04T10-00-30_g0", &frame)
        .write(
            "obs/7/data_7_2026-03-04T10-01-00_1",
            [&b"\x89PNG"[..], &[0; 3000]].concat(),
        );
    let lines = work
        .run("sattnc convert obs")
        .says(0, "gave no frame, and looks like a picture")
        .lines();
    assert_eq!(lines, TIMES.map(|time| format!("{time}A>B:<0x0a><0xc0>")));
}

#[test]
fn compressed_files_and_archives_are_read_and_useless_files_named() {
    let work = Workdir::new();
    work.run("cp -R $ROOT/tests/data/packed logs").ok();
    let lines = work.run("sattnc convert --strict logs").lines();
    let names = [
        "bz2", "bz2", "tar", "xz", "xz", "zip 1", "zip 2", "zst", "zst",
    ];
    assert_eq!(lines, names.map(|name| format!("A>B:{name}")));
    assert_eq!(work.run("cat logs/a.zip | sattnc convert").lines().len(), 2);
    work.write("logs/notes.pdf", "%PDF-1.4")
        .write("logs/.hidden", "A>B:x")
        .write("logs/empty", "");
    work.run("sattnc convert logs")
        .says(0, "logs/notes.pdf gave no frame")
        .says(0, "logs/empty is empty")
        .says(0, "logs/.hidden");
    work.run("echo T#1,2 > logs/bare; sattnc tlm-decode --strict logs")
        .says(1, "notes.pdf gave no frame");
    for name in ["a.xz", "a.zst", "a.bz2", "a.zip"] {
        work.run(&format!("head -c 30 logs/{name} > cut; sattnc convert cut"))
            .says(1, "cannot");
    }
}

#[test]
fn a_file_that_was_compressed_twice_is_read() {
    let work = Workdir::new();
    work.write("log", "A>B:x\n");
    assert_eq!(
        work.run("gzip < log | gzip | sattnc convert").text(),
        "A>B:x\n"
    );
    let often = work.run("gzip < log | gzip | gzip | gzip | gzip > packed; sattnc convert packed");
    assert_eq!(often.says(1, "compressed too many times").out(), "");
}

#[test]
fn a_compressed_file_that_is_damaged_at_its_start_is_not_called_empty() {
    sattnc("convert", b"\x1f\x8b\x08\xff\0\0\0\0\0\0abcdefgh").says(1, "invalid gzip header");
}

#[test]
fn audio_and_pictures_give_no_frames_by_chance() {
    let kiss = sattnc("kiss encode", "A>B:x\n").ok().bytes;
    for (start, kind) in [
        (&b"RIFF\0\0\0\0WAVE"[..], "WAV audio"),
        (b"%PDF-1.4\n", "a PDF"),
    ] {
        let file = [start, &kiss].concat();
        assert_eq!(sattnc("convert", &file).says(1, kind).out(), "");
        assert_eq!(sattnc("convert --from kiss", &file).out(), "A>B:x\n");
    }
    let like_mp3 = sattnc("convert", "ID3ABC>APRS:\x1cciao\n").text();
    assert_eq!(like_mp3, "ID3ABC>APRS:<0x1c>ciao\n");
}
