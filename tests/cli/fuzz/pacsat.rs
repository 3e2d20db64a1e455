use super::{Mutator, fuzz};
use crate::workdir::{Workdir, hex, unhex};

/// The CRC is made right again after each mutation, or nothing would get past it. A request has none.
fn mutated_frame(frame: &[u8], corpus: &[Vec<u8>], mutator: &mut Mutator) -> String {
    let (head, info) = frame.split_at(16);
    let crc = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM);
    let has_crc = crc.checksum(info) == 0;
    let info = if has_crc {
        &info[..info.len() - 2]
    } else {
        info
    };
    // The fields that matter are at the start.
    let (fields, rest) = info.split_at(mutator.random.usize(..60).min(info.len()));
    let mut info = [&mutator.record(fields, corpus, 0.5), rest].concat();
    if has_crc {
        info.extend(crc.checksum(&info).to_be_bytes());
    }
    hex(&[head, &info].concat()) + "\n"
}

#[test]
fn broadcasts_and_requests() {
    let script = r#""$ROOT/examples/samples.sh"; sattnc convert --to hex capture.kss
        sattnc pacsat request --call N0CALL --sat PACSAT-11 --to hex dir
        sattnc pacsat request --call W1AW --sat PACSAT-11 --to hex 9bf
        sattnc convert --to hex capture.kss | awk 'NR % 3' | sattnc -q pacsat receive --store part > /dev/null
        sattnc pacsat request --store part --call K1ABC --sat PACSAT-11 --to hex 10b5"#;
    let samples = Workdir::new();
    let corpus: Vec<Vec<u8>> = samples.run(script).text().lines().map(unhex).collect();
    let serve = format!(
        "pacsat serve {} --replay --count 0 --for 1m < in",
        samples.path("outbox").display()
    );
    let targets = [
        (
            "pacsat receive --store store --auto --call N0CALL in",
            "complete 9bf",
        ),
        ("pacsat dir --store store", "hello.txt"),
        ("pacsat get --store store 9bf --dir out.d", "hello.txt"),
        (
            "pacsat request --store store --call N0CALL --sat PACSAT-11 dir 9bf 10b5",
            "pid=bd",
        ),
        (&serve, "OK K1ABC"),
    ];
    fuzz(&targets, |mutator| {
        let frames = corpus.iter().cycle().take(600);
        let text: String = frames
            .map(|frame| mutated_frame(frame, &corpus, mutator))
            .collect();
        text.into()
    });
}

#[test]
fn file_headers() {
    let script = r#""$ROOT/examples/samples.sh"; cat falcon/files/9bf.act"#;
    let corpus = [Workdir::new().run(script).ok().bytes];
    fuzz(
        &[("pacsat header in", "both checksums are right")],
        |mutator| mutator.record(&corpus[0], &corpus, 1.0),
    );
}

/// A connection's I frames, each with a packet that may have been changed.
fn exchange(mutator: &mut Mutator, start: &str, ends: &str, packets: &[Vec<u8>]) -> Vec<u8> {
    let mut text = String::new();
    for round in 0..200 {
        text += &format!("+{} {start}\n", 200 * round).replace('|', "\n");
        for (ns, packet) in packets.iter().enumerate() {
            let bytes = mutator.record(packet, packets, 0.3);
            let info: String = bytes.iter().map(|byte| format!("<0x{byte:02x}>")).collect();
            text += &format!("{ends} <I cmd ns={ns} nr={} pid=f0>:{info}\n", ns.min(1));
        }
    }
    text.into_bytes()
}

#[test]
fn uploads_as_the_satellite() {
    let packets = [
        &b"\x08\x03\0\0\0\0\x05\0\0\0"[..],
        b"\x05\0\xaa\x55\0\0\0",
        b"\0\x01",
    ]
    .map(Vec::from);
    let targets = [(
        "pacsat serve . --replay --count 0 --for 12h --every 1h < in",
        "<0x01><0x07><0x0f>",
    )];
    fuzz(&targets, |mutator| {
        exchange(
            mutator,
            "A>PACSAT-12 <SABM cmd P>:",
            "A>PACSAT-12",
            &packets,
        )
    });
}

#[test]
fn uploads_as_the_ground() {
    let packets = [
        &b"\x05\x02time\x04"[..],
        b"\x08\x04\x07\0\0\0\0\0\0\0",
        b"\x01\x07\x03",
    ]
    .map(Vec::from);
    let command = "pacsat send --store s --call A --dest B $ROOT/LICENSE &&
        timeout 60 sattnc pacsat receive --auto --call A --store s --replay in";
    fuzz(&[(command, "sending as file 7")], |mutator| {
        exchange(
            mutator,
            "S-12>BBSTAT:Open|S-12>A <UA res F>:",
            "S-12>A",
            &packets,
        )
    });
}
