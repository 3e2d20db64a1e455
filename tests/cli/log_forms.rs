//! The spellings of hex, files of one frame, stated lengths, and archives inside archives.

use itertools::Itertools;

use crate::workdir::{Workdir, sattnc, unhex};

const FRAME: &str = "N0CALL>CQ:hello";
const HEX: &str = "86a240404040e09c60868298986103f068656c6c6f";

#[test]
fn only_aprs_fis_own_remarks_are_removed() {
    let line = |remark: &str| format!("2026-03-04 10:00:00: A>B:>mode [{remark}]");
    assert!(
        sattnc("convert", line("Battery low"))
            .text()
            .ends_with(":>mode [Battery low]\n")
    );
    let run = sattnc("convert", line("Rate limited (< 5 sec)")).says(0, "aprs.fi's remarks");
    assert!(run.out().ends_with(":>mode\n"));
}

#[test]
fn hex_in_every_usual_spelling() {
    let spell = |before: &str, between: &str| {
        unhex(HEX)
            .iter()
            .map(|byte| format!("{before}{byte:02X}"))
            .join(between)
    };
    for hex in [
        spell("", ":"),
        spell("", "-"),
        spell("0x", " "),
        spell("0x", ", "),
        spell("\\x", ""),
        format!("0x{HEX}"),
    ] {
        for command in ["convert --strict", "convert --strict --from hex"] {
            assert_eq!(sattnc(command, &hex).lines(), [FRAME], "{hex}");
        }
        let timed = sattnc("convert --strict", format!("2026-03-04 10:00:00 {hex}")).lines();
        assert_eq!(timed, [format!("2026-03-04T10:00:00.000Z {FRAME}")]);
    }
}

#[test]
fn kiss_in_hex_is_unwrapped_unless_it_is_marked_as_exact() {
    let wrapped = format!("c000{HEX}c0");
    assert_eq!(
        sattnc("convert", &wrapped)
            .says(0, "KISS bytes around the frame")
            .lines(),
        [FRAME]
    );
    let exact = "convert --from hex | sattnc convert | sattnc convert --to hex";
    assert_eq!(
        sattnc(exact, &wrapped).says(0, "kept whole").lines(),
        [wrapped]
    );
}

#[test]
fn a_column_of_lengths_and_numbered_rows() {
    let lines = sattnc("convert --strict $ROOT/tests/data/logs/len-column.log", "").lines();
    assert!(lines.len() == 2 && lines[1].starts_with("2026-03-04T10:00:30.190Z 01003e01"));
    assert_eq!(lines[1].split(' ').next_back().unwrap().len(), 2 * 64);
    sattnc("convert", "2026-03-04 10:00:00 | len: 064 | 01003E")
        .says(1, "a length of 64 bytes, and has 3");
    assert_eq!(
        sattnc(
            "convert --strict $ROOT/tests/data/logs/numbered-rows.log",
            ""
        )
        .lines(),
        [
            "2026-03-04T10:00:00.230Z N0CALL>CQ:>made-up frame number 1 of three",
            "2026-03-04T10:00:30.230Z N0CALL>CQ:>made-up frame number 2 of three"
        ]
    );
}

#[test]
fn kiss_with_no_command_byte_is_named() {
    sattnc(
        "convert --from kiss $ROOT/tests/data/logs/no-command-byte.kss",
        "",
    )
    .says(1, "the command byte for data");
}

#[test]
fn a_raw_file_is_one_frame_whatever_it_begins_with() {
    let work = Workdir::new();
    work.write("frames/1.bin", unhex(HEX))
        .write("frames/2.bin", b"\x1f\x8b\x08\n\xc0");
    for script in [
        "sattnc convert --from raw frames",
        "tar --sort=name -czf f.tgz frames; sattnc convert --from raw f.tgz",
    ] {
        assert_eq!(work.run(script).lines(), [FRAME, "[raw] 1f8b080ac0"]);
    }
    sattnc("convert --from raw", [0; 9000]).says(1, "longer than the limit");
}

#[test]
fn a_frame_with_no_end_bit_is_chosen_by_its_call() {
    let hex = "86a240404040009c60868298980003f068656c6c6f";
    let submit =
        "submit --dry-run --url http://localhost/ --norad 1 --call X --position 0,0 --from-call";
    let line = format!("2026-06-01T10:00:00Z {hex}");
    assert!(
        sattnc(&format!("{submit} N0CALL"), &line)
            .text()
            .contains(&hex.to_uppercase())
    );
    assert_eq!(sattnc(&format!("{submit} W1AW"), &line).text(), "");
}

#[test]
fn a_false_length_takes_in_no_later_record() {
    let record =
        |length: usize, info: &str| format!("1:Fm A To B <UI C Pid=F0 Len={length}>\n{info}\n");
    let later = record(3, "two") + &record(5, "three");
    // Only a length that ends exactly where a later record ends cannot be told from a true one.
    let record_ends: Vec<usize> = ["two", "three"]
        .iter()
        .map(|info| "one\n".len() + later.find(info).unwrap() + info.len())
        .collect();
    for length in (1..100).chain([2048, 99_999]) {
        let run = sattnc("convert", record(length, "one") + &later);
        if record_ends
            .iter()
            .any(|end| (*end..=end + 1).contains(&length))
        {
            run.says(0, "look like other records");
        } else {
            assert_eq!(run.lines(), ["A>B:one", "A>B:two", "A>B:three"], "{length}");
        }
    }
    let endless = record(99_999_999, "x") + &"text\n".repeat(300_000) + &later;
    assert!(
        sattnc("convert", endless)
            .text()
            .ends_with("A>B:two\nA>B:three\n")
    );
}

#[test]
fn archives_on_stdin_and_inside_each_other() {
    let work = Workdir::new();
    work.write("log", "A>B:x\n");
    for script in [
        "tar -c log | sattnc convert",
        "tar -cz log | sattnc convert",
        "tar -czf a.tgz log; tar -cf b.tar a.tgz; sattnc convert b.tar",
    ] {
        assert_eq!(work.run(script).text(), "A>B:x\n", "{script}");
    }
    let mut zip = zip::ZipWriter::new(std::fs::File::create(work.path("c.zip")).unwrap());
    zip.start_file("b.tar", zip::write::SimpleFileOptions::default())
        .unwrap();
    std::io::copy(&mut &work.read("b.tar")[..], &mut zip).unwrap();
    zip.finish().unwrap();
    assert_eq!(work.run("sattnc convert c.zip").text(), "A>B:x\n");
    work.run("tar -cf d.tar c.zip; tar -cf e.tar d.tar; sattnc convert e.tar")
        .says(1, "4 archives inside each other");
}

#[test]
fn a_last_hop_with_no_name_is_left_out() {
    let run = crate::workdir::sattnc("convert", "N0CALL>APRS,W1AW*,WIDE1*,*:T#568,080\n");
    assert_eq!(run.text(), "N0CALL>APRS,W1AW,WIDE1*:T#568,080\n");
}
