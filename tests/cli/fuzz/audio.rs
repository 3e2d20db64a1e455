use super::{fuzz, lines};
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

#[test]
fn sigmf_metadata() {
    let meta = r#"{"global": {
"core:datatype": "ri16_le",
"core:sample_rate": 8000,
"core:offset": 10,
"core:dataset": "samples"},
"captures": [{"core:sample_start": 10,
"core:global_index": 10,
"core:datetime": "2026-03-04T10:00:00Z"},
{"core:sample_start": 20,
"core:header_bytes": 2,
"core:global_index": 80000}]}"#;
    let samples = sattnc("mod --raw --rate 8000 --gap 0s", "A>B:x\n")
        .ok()
        .bytes;
    fuzz(&[("demod --start name in", "T10:00:10.")], |mutator| {
        tar_of(&[
            ("a.sigmf-meta", &mutator.one_of(&[lines(meta)])),
            ("samples", &samples),
        ])
    });
}

fn tar_of(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, contents) in members {
        let mut header = tar::Header::new_ustar();
        header.set_size(contents.len() as u64);
        archive.append_data(&mut header, name, *contents).unwrap();
    }
    archive.into_inner().unwrap()
}

#[test]
fn archives() {
    let packed = ["a.zip", "a.tar.gz", "a.xz", "a.bz2", "a.zst"]
        .map(|name| std::fs::read(format!("{ROOT}/tests/data/packed/{name}")).unwrap());
    fuzz(
        &[("convert in", "A>B:zip 2"), ("convert < in", "A>B:zst")],
        |mutator| {
            let members = packed
                .each_ref()
                .map(|file| mutator.record(file, &packed, 0.8));
            let archive = tar_of(&members.each_ref().map(|member| ("member", &member[..])));
            mutator.record(&archive, &packed, 0.3)
        },
    );
}
