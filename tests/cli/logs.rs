//! Other programs' logs, through the reader that all commands share.

use std::io::Write;

use crate::workdir::{Workdir, field, sattnc};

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
            "A>B:x\nA>B:y",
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
        utf16(text.to_owned(), u16::to_be_bytes),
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
