use super::fuzz;
use crate::iq;
use crate::workdir::{ROOT, sattnc};

/// Mutates the start of a file, where its header is.
fn fuzz_header(targets: &[super::Target], file: &[u8], length: usize) {
    let (header, rest) = file.split_at(length);
    let corpus = [header.to_vec()];
    fuzz(targets, |mutator| {
        [&mutator.record(header, &corpus, 1.0), rest].concat()
    });
}

#[test]
fn wav_headers() {
    let wav = sattnc("mod --rate 8000 --gap 0s", "A>B:x\n").ok().bytes;
    fuzz_header(&[("demod in", "A>B:x")], &wav, 44);
}

#[test]
fn other_formats() {
    for name in [
        "a.au", "a.aiff", "a.caf", "a.sox", "ima.wav", "ms.wav", "a.flac", "a.ogg", "a.mp3",
        "aac.m4a", "alac.caf",
    ] {
        let file = std::fs::read(format!("{ROOT}/tests/data/audio/{name}")).unwrap();
        let length = if name.ends_with("m4a") {
            file.len()
        } else {
            100
        };
        fuzz_header(&[("demod in", name)], &file, length);
    }
}

#[test]
fn iq_headers() {
    fuzz_header(
        &[("demod --iq --modem auto < in", "A>B:x")],
        &iq::wav("A>B:x\n"),
        44,
    );
}
