use std::collections::BTreeMap;
use std::io::Write;

use sha2::{Digest, Sha256};

use crate::workdir::{Workdir, field, hex, json, sattnc, unhex};

const RECEIVE: &str = "sattnc pacsat receive --store s";
const QST: &str = "a2a6a8404040e2a08286a682a877";

/// A folder `out` with one file of random bytes, and the frames of one round of it, in hex.
fn served(size: usize) -> (Workdir, Vec<String>) {
    let work = Workdir::new();
    let mut random = fastrand::Rng::with_seed(1);
    work.write(
        "out/data.bin",
        (0..size).map(|_| random.u8(..)).collect::<Vec<u8>>(),
    );
    let frames = work
        .run("sattnc pacsat serve out --replay --to hex")
        .lines();
    (
        work,
        frames
            .into_iter()
            .filter(|frame| frame.starts_with(QST))
            .collect(),
    )
}

fn listed(work: &Workdir) -> Vec<serde_json::Value> {
    work.run("sattnc pacsat dir --store s --to json")
        .lines()
        .iter()
        .map(|line| json(line))
        .collect()
}

fn assert_received(work: &Workdir) {
    let id = listed(work)
        .iter()
        .find(|file| file["title"] == "data.bin")
        .unwrap()["id"]
        .as_str()
        .unwrap()
        .to_owned();
    assert!(
        work.run(&format!("sattnc pacsat get --store s {id}"))
            .ok()
            .bytes
            == work.read("out/data.bin")
    );
    assert_eq!(work.run("ls -A s/files").lines(), [format!("{id}.act")]);
}

/// A file broadcast with a right CRC.
fn piece(id: u32, offset: u32, data: &[u8]) -> String {
    let body = [
        &[2][..],
        &id.to_le_bytes(),
        &[0],
        &offset.to_le_bytes()[..3],
        data,
    ]
    .concat();
    format!(
        "{QST}03bb{}{:04x}",
        hex(&body),
        crc::Crc::<u16>::new(&crc::CRC_16_XMODEM).checksum(&body)
    )
}

fn id_of(work: &Workdir) -> u32 {
    u32::from_str_radix(listed(work)[0]["id"].as_str().unwrap(), 16).unwrap()
}

#[test]
fn a_pass_that_loses_a_third_of_its_frames_completes_100_kb() {
    for seed in 1..=5 {
        let (work, _) = served(100_000);
        work.run(&format!(
            "sattnc pacsat rehearse out --store s --loss 30 --seed {seed}"
        ))
        .says(0, "files completed: 1");
        assert_received(&work);
    }
}

#[test]
fn serve_and_receive_talk_through_pipes() {
    let (work, _) = served(3000);
    let live = work.start(&format!(
        "mkfifo up; sattnc pacsat serve out --count 0 --baud 1000000 --every 100ms 0<> up | \
         {RECEIVE} --auto --call N0CALL > up"
    ));
    live.wait_for("complete ");
    assert_received(&work);
}

#[test]
fn requests_are_for_exactly_the_holes() {
    let (work, frames) = served(2000);
    work.pipe(
        RECEIVE,
        [0, 1, 4, 5, 6, 7, 8]
            .map(|at| frames[at].clone())
            .join("\n"),
    )
    .ok();
    let id = id_of(&work);
    let size = listed(&work)[0]["size"].as_u64().unwrap() as u16;
    let request = |want: &str| {
        work.run(&format!(
            "sattnc pacsat request --store s --call A --sat PACSAT-11 {want} --to hex"
        ))
        .text()[28..]
            .to_owned()
    };
    assert_eq!(
        request(&format!("{id:x}")),
        format!(
            "03bb12{}f400f40000e801a00700{}\n",
            hex(&id.to_le_bytes()),
            hex(&(size - 1952).to_le_bytes())
        )
    );
    assert_eq!(request("99"), "03bb1099000000f400\n");
    assert!(
        request("dir").starts_with("03bd10f400")
            && request("dir").ends_with("ffffff7f\n")
            && request("dir").len() == 27
    );
    work.run(&format!("sattnc pacsat get --store s {id:x}"))
        .says(1, "not complete");
}

#[test]
fn a_file_that_fails_its_checksum_is_wanted_again() {
    let (work, frames) = served(2000);
    work.pipe(RECEIVE, &frames[0]).ok();
    let id = id_of(&work);
    assert!(
        work.pipe(
            RECEIVE,
            format!("{}\n{}", piece(id, 488, &[7; 244]), frames.join("\n"))
        )
        .text()
        .contains("body checksum is wrong")
    );
    assert_eq!(listed(&work)[0]["percent"], 0);
    work.pipe(RECEIVE, frames.join("\n")).ok();
    work.pipe(RECEIVE, piece(id, 488, &[7; 244])).ok();
    assert_received(&work);
}

#[test]
fn a_kill_a_cut_journal_and_a_full_disk_lose_nothing_stored() {
    let (work, frames) = served(20_000);
    let mut live = work.start(&format!("exec {RECEIVE}"));
    live.send(frames[..30].join("\n") + "\nSAT>PBLIST:PB: DONE\n");
    live.wait_for_output("DONE");
    work.run(RECEIVE).says(1, "another sattnc");
    drop(live);
    std::fs::File::options()
        .append(true)
        .open(work.path("s/journal"))
        .unwrap()
        .write_all(b"\xbb\xff\x00cut")
        .unwrap();
    work.pipe(
        &format!("trap '' XFSZ; ulimit -f 10; {RECEIVE}"),
        frames[30..].join("\n"),
    )
    .says(1, "File too large");
    work.pipe(RECEIVE, frames[35..].join("\n")).ok();
    assert_received(&work);
}

#[test]
fn wild_offsets_cost_only_their_bytes() {
    let work = Workdir::new();
    work.pipe(
        RECEIVE,
        (0..1000)
            .map(|id| piece(id, 0xff_ff00, b"wild") + "\n")
            .collect::<String>(),
    )
    .ok();
    assert_eq!(work.read("s/journal").len(), 1000 * 18);
}

#[test]
fn a_store_of_version_1_opens_and_a_later_one_is_left_alone() {
    let work = Workdir::new();
    work.write("s/version", "sattnc pacsat store, version 1\n")
        .write(
            "s/journal",
            b"\xbb\x0f\x00\x02\x07\0\0\0\0\xf4\0\0wild\x18\x14",
        );
    assert_eq!(listed(&work)[0]["id"], "7");
    work.write("s/version", "sattnc pacsat store, version 2\n")
        .run(RECEIVE)
        .says(1, "version 2");
}

#[test]
fn auto_is_polite() {
    let requests = |heard: &str| {
        let lines = Workdir::new()
            .pipe(
                &format!("{RECEIVE} -k --auto --call N0CALL --replay"),
                heard,
            )
            .lines();
        lines
            .iter()
            .filter(|line| line.contains("[tx] N0CALL>SAT-11 <UI cmd pid=bd>"))
            .count()
    };
    assert_eq!(
        requests("+0 SAT-11>PBLIST:PB: Empty.\n+1 SAT-11>PBLIST:PB: Empty."),
        1
    );
    assert_eq!(
        requests(
            "+0 SAT-11>PBFULL:PB: A B\n+9 SAT-11>PBSHUT:PB Closed.\n+19 SAT-11>PBLIST:PB: A N0CALL/D"
        ),
        0
    );
    assert_eq!(
        requests(
            &(0..50)
                .map(|count| format!("+{} SAT-11>PBLIST:PB: A\n", 10 * count))
                .collect::<String>()
        ),
        5
    );
}

/// The holes of each directory request among these frames in hex, as their first and last times.
fn holes_asked(frames: &[String]) -> Vec<Vec<[u32; 2]>> {
    let holes = |digits: &str| {
        let times: Vec<u32> = unhex(digits)
            .as_chunks()
            .0
            .iter()
            .map(|&time| u32::from_le_bytes(time))
            .collect();
        times.as_chunks().0.to_vec()
    };
    let requests = frames
        .iter()
        .filter_map(|frame| frame[28..].strip_prefix("03bd10f400"));
    requests.map(holes).collect()
}

#[test]
fn with_more_holes_than_fit_the_newest_come_first_and_fruitless_ones_age_out() {
    let work = Workdir::new();
    work.run(&format!("{RECEIVE} $ROOT/tests/data/35-holes.hex"))
        .ok();
    let announce = |second: u32| {
        format!(
            "+{second} PFS3-11>PBLIST:PB Empty.\n+{second} PFS3-11>N0CALL <UI cmd pid=bb>:OK N0CALL\n"
        )
    };
    let passes: String = (0..3)
        .flat_map(|pass| (0..200).map(move |step| announce(6000 * pass + 5 * step)))
        .collect();
    let sent = work.pipe(
        &format!("{RECEIVE} --auto --call N0CALL --replay --to hex"),
        passes,
    );
    let requests = holes_asked(&sent.lines());
    assert_eq!(requests[0].len(), 29);
    for holes in &requests {
        assert!(holes[0][1] == 0x7fff_ffff && holes.is_sorted_by(|a, b| a > b));
    }
    assert!(requests[1].last() < requests[0].last());
    assert_eq!(requests.last().unwrap().len(), 1);
}

#[test]
fn the_satellite_answers_for_a_hole_only_with_files_uploaded_in_it() {
    let work = Workdir::new();
    work.run(
        "mkdir out; echo a > out/a; echo b > out/b; touch -d @1000 out/a; touch -d @2000 out/b",
    )
    .ok();
    let entries = |from: u32, to: u32| {
        let hole = hex(&[from.to_le_bytes(), to.to_le_bytes()].concat());
        let request = format!("a08286a682a8f68240404040406103bd10f400{hole}");
        let sent = work
            .pipe("sattnc pacsat serve out --replay --count 0", request)
            .text();
        sent.matches("pid=bd").count()
    };
    assert_eq!(
        [
            entries(0, 2000),
            entries(1000, 1000),
            entries(1001, 1999),
            entries(2001, 9999)
        ],
        [2, 1, 0, 0]
    );
}

#[test]
fn other_satellites_files_are_not_stored() {
    let (work, frames) = served(2000);
    work.pipe(&format!("{RECEIVE} --sat PFS3-11"), frames.join("\n"))
        .says(0, "PACSAT-11 and any other");
    assert!(listed(&work).is_empty());
    work.pipe(&format!("{RECEIVE} --sat PACSAT-11"), frames.join("\n"))
        .ok();
    assert_received(&work);
}

#[test]
fn the_satellite_refuses_what_it_cannot_do() {
    let (work, _) = served(2000);
    let lines = work
        .run(
            "sattnc pacsat request --call A --sat PACSAT-11 fffff dir dir | sattnc pacsat serve out --replay --count 0",
        )
        .lines();
    let replies: Vec<&str> = lines
        .iter()
        .filter_map(|line| Some(line.split_once(">A <UI cmd pid=bb>:")?.1))
        .collect();
    assert_eq!(replies, ["NO -2 A<0x0d>", "OK A<0x0d>", "NO -1 A<0x0d>"]);
}

#[test]
fn a_zipped_body_stays_in_its_folder_and_within_its_limit() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive
        .start_file("../../escape.txt", zip::write::SimpleFileOptions::default())
        .unwrap();
    archive.write_all(&[b'x'; 5000]).unwrap();
    let body = archive.finish().unwrap().into_inner();
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>() as u16;
    let header = |checksum: u16| {
        let size = (26 + body.len() as u32).to_le_bytes();
        [
            &b"\xaa\x55\x04\0\x04"[..],
            &size,
            b"\x09\0\x02",
            &sum(&body).to_le_bytes(),
            b"\x0a\0\x02",
            &checksum.to_le_bytes(),
            b"\x19\0\x01\x02\0\0\0",
        ]
        .concat()
    };
    let work = Workdir::new();
    work.pipe(
        RECEIVE,
        piece(5, 0, &[header(sum(&header(0))), body.clone()].concat()),
    )
    .ok();
    assert_eq!(
        work.run("sattnc pacsat get --store s 5 --dir inbox")
            .lines(),
        ["inbox/escape.txt"]
    );
    assert_eq!(work.read("inbox/escape.txt"), [b'x'; 5000]);
    work.run("sattnc pacsat get --store s 5 --max-size 4K")
        .says(1, "larger than the limit");
    assert!(
        work.run("sattnc pacsat header s/files/5.act")
            .text()
            .contains("2 (PKZIP)")
    );
}

#[test]
#[ignore = "needs the field data"]
fn the_falconsat_captures_give_their_files_in_any_order_and_any_number_of_runs() {
    for name in ["falconsat3-2018-03", "falconsat3-damaged"] {
        let capture = field("pacsat").join(format!("{name}.kss"));
        let table = std::fs::read_to_string(capture.with_extension("files.tsv")).unwrap();
        let expected: BTreeMap<String, String> = table
            .lines()
            .skip(1)
            .map(|row| {
                (
                    format!("{}.act", row.split('\t').next().unwrap()),
                    row[row.len() - 64..].to_owned(),
                )
            })
            .collect();
        let mut frames =
            sattnc(&format!("kiss decode --to hex '{}'", capture.display()), "").lines();
        for runs in [1, 1, 7] {
            let work = Workdir::new();
            for part in frames.chunks(frames.len().div_ceil(runs)) {
                drop(work.pipe(RECEIVE, part.join("\n")).ok());
            }
            let digest = |file: String| {
                (
                    file.clone(),
                    hex(&Sha256::digest(work.read(&format!("s/files/{file}")))),
                )
            };
            assert_eq!(
                work.run("ls -A s/files")
                    .lines()
                    .into_iter()
                    .map(digest)
                    .collect::<BTreeMap<_, _>>(),
                expected
            );
            work.pipe(
                &format!("cp -r s before; {RECEIVE}; diff -r s before >&2"),
                frames.join("\n"),
            )
            .ok();
            for file in expected.keys() {
                drop(
                    work.run(&format!("sattnc pacsat get --store s {file}"))
                        .ok(),
                );
            }
            fastrand::Rng::with_seed(runs as u64).shuffle(&mut frames);
        }
    }
}
