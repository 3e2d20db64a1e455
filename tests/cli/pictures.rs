//! Pictures from frames, and SSDV from pictures. Another JPEG library makes and reads the files.

use itertools::Itertools;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use crate::workdir::{Workdir, field, hex, sattnc, wait_until};

const WIDTH: usize = 160;
const HEIGHT: usize = 128;

/// A smooth picture with some texture. Each seed gives another.
fn scene(seed: usize) -> Vec<u8> {
    let pixel = |(y, x): (usize, usize)| {
        let wave = |period: usize| {
            (128.0 + 100.0 * ((x * (seed + 1) + 2 * y) as f32 / period as f32).sin()) as u8
        };
        [wave(23), wave(31), wave(9)]
    };
    itertools::iproduct!(0..HEIGHT, 0..WIDTH)
        .flat_map(pixel)
        .collect()
}

fn jpeg_with(seed: usize, set_up: impl Fn(&mut Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, 85);
    set_up(&mut encoder);
    encoder
        .encode(&scene(seed), WIDTH as u16, HEIGHT as u16, ColorType::Rgb)
        .unwrap();
    file
}

fn jpeg(seed: usize) -> Vec<u8> {
    jpeg_with(seed, |_| {})
}

fn pixels(file: &[u8]) -> Vec<u8> {
    jpeg_decoder::Decoder::new(file).decode().unwrap()
}

/// The mean difference of each row of two pictures.
fn row_errors(a: &[u8], b: &[u8]) -> Vec<usize> {
    let error = |(a, b): (&[u8], &[u8])| {
        a.iter()
            .zip(b)
            .map(|(a, b)| usize::from(a.abs_diff(*b)))
            .sum::<usize>()
            / a.len()
    };
    pixels(a)
        .chunks(3 * WIDTH)
        .zip_eq(pixels(b).chunks(3 * WIDTH))
        .map(error)
        .collect()
}

/// A file as the frames of a GEOSCAN satellite, each a line of hex.
fn chunks(file: &[u8]) -> Vec<String> {
    let frame = |(number, data): (usize, &[u8])| {
        let mut frame = [
            &[4, 0x98, 13 + data.len() as u8, 0x1c, 0xee][..],
            b"1oko",
            &(54 * number as u32).to_le_bytes(),
            &[0, 0],
            data,
        ]
        .concat();
        frame.resize(72, 0);
        hex(&frame) + "\n"
    };
    file.chunks(54).enumerate().map(frame).collect()
}

fn ssdv(file: &[u8], options: &str) -> Vec<String> {
    let id = if options.contains("--id") {
        ""
    } else {
        "--id 0"
    };
    let packets = sattnc(
        &format!("pictures --encode - --call N0CALL {id} {options}"),
        file,
    )
    .lines();
    packets.into_iter().map(|packet| packet + "\n").collect()
}

fn receive(work: &Workdir, frames: &[String]) -> Vec<String> {
    work.pipe("sattnc pictures --dir out", frames.concat())
        .lines()
}

#[test]
fn chunks_in_any_order_twice_and_over_several_runs_make_the_file() {
    let work = Workdir::new();
    let mut frames = chunks(&jpeg(1));
    let lost = frames.remove(frames.len() / 2);
    fastrand::Rng::with_seed(1).shuffle(&mut frames);
    let report = receive(&work, &[&frames[..], &frames[..20]].concat()).join("\n");
    assert!(
        report.starts_with("out/geoscan-4-0.jpg  160x128  ") && report.contains("incomplete, 4"),
        "{report}"
    );
    let errors = row_errors(&work.read("out/geoscan-4-0.jpg"), &jpeg(1));
    assert!(
        errors[..40] == [0; 40] && errors[HEIGHT - 1] > 30,
        "{errors:?}"
    );

    let complete = [format!(
        "out/geoscan-4-0.jpg  160x128  {} bytes  complete",
        jpeg(1).len()
    )];
    assert_eq!(receive(&work, &[lost]), complete);
    assert_eq!(receive(&work, &frames[..30]), complete);
    assert_eq!(work.read("out/geoscan-4-0.jpg"), jpeg(1));
}

#[test]
fn two_pictures_with_one_number_are_never_mixed() {
    for (make, name) in [
        (chunks as fn(&[u8]) -> Vec<String>, "geoscan-4-0"),
        (|file| ssdv(file, "--packet-size 128"), "ssdv-N0CALL-0"),
    ] {
        let [first, second] = [1, 2].map(|seed| make(&jpeg(seed)));
        let (start, end) = (first.len() / 4, first.len() * 3 / 4);
        for order in ["one log", "newest first", "two runs"] {
            let work = Workdir::new();
            let with_hole = [&first[..start], &first[end..]].concat();
            let mut log = [&with_hole[..], &second].concat();
            match order {
                "one log" => drop(receive(&work, &log)),
                "newest first" => {
                    log[..with_hole.len()].reverse();
                    log[with_hole.len()..].reverse();
                    receive(&work, &log);
                }
                _ => drop([&with_hole, &second].map(|frames| receive(&work, frames))),
            }
            let report = receive(&work, &first[start - 3..end + 3]);
            assert!(
                report.len() == 1 && report[0].ends_with(" complete"),
                "{name}, {order}: {report:?}"
            );
            for (ending, seed) in [("", 1), ("_2", 2)] {
                let errors =
                    row_errors(&work.read(&format!("out/{name}{ending}.jpg")), &jpeg(seed));
                assert!(
                    errors.iter().all(|&error| error < 12),
                    "{name}{ending}, {order}"
                );
            }
        }
    }
}

#[test]
fn halves_of_two_pictures_that_do_not_overlap_are_not_joined() {
    let work = Workdir::new();
    let [first, second] = [1, 2].map(|seed| chunks(&jpeg(seed)));
    receive(&work, &first[..40]);
    let before = work.read("out/geoscan-4-0.jpg");
    assert_eq!(receive(&work, &second[40..]), [""; 0]);
    assert_eq!(work.read("out/geoscan-4-0.jpg"), before);
}

#[test]
fn ssdv_keeps_the_pixels_of_every_sampling_and_loses_only_a_lost_packets_part() {
    for sampling in [
        SamplingFactor::F_2_2,
        SamplingFactor::F_2_1,
        SamplingFactor::F_1_2,
        SamplingFactor::F_1_1,
    ] {
        let photo = jpeg_with(1, |encoder| {
            encoder.set_sampling_factor(sampling);
            encoder.set_restart_interval(7);
        });
        let mut packets = ssdv(&photo, "--quality 7 --no-fec --packet-size 128");
        let lost = packets.remove(packets.len() / 2);
        let work = Workdir::new();
        assert!(receive(&work, &packets)[0].contains("incomplete, 9"));
        let errors = row_errors(&work.read("out/ssdv-N0CALL-0.jpg"), &photo);
        assert!(
            (1..=36).contains(&errors.iter().filter(|&&error| error > 0).count()),
            "{errors:?}"
        );
        receive(&work, &[lost]);
        assert_eq!(pixels(&work.read("out/ssdv-N0CALL-0.jpg")), pixels(&photo));
    }
}

#[test]
fn a_picture_goes_through_the_modem_and_a_damaged_packet_is_corrected() {
    let work = Workdir::new();
    let mut packets = ssdv(&jpeg(1), "--id 9");
    packets[2].replace_range(100..120, "00112233445566778899");
    let script = "sattnc mod --baud 9600 | sattnc demod --baud 9600 | sattnc pictures -k --dir out";
    let run = work
        .pipe(script, packets.concat())
        .says(0, "bytes  complete");
    assert_eq!(run.lines().len(), packets.len());
    assert!(
        row_errors(&work.read("out/ssdv-N0CALL-9.jpg"), &jpeg(1))
            .iter()
            .all(|&error| error < 12)
    );
}

#[test]
fn a_live_picture_grows_while_the_pipe_is_open() {
    let work = Workdir::new();
    let frames = chunks(&jpeg(1));
    let mut live = work.start("exec sattnc pictures --dir out");
    live.send(frames[..40].concat());
    wait_until(|| work.path("out/geoscan-4-0.jpg").exists());
    assert_eq!(
        pixels(&work.read("out/geoscan-4-0.jpg")).len(),
        3 * WIDTH * HEIGHT
    );
    live.send(frames[40..].concat());
    assert!(live.line().ends_with(" complete"));
}

#[test]
fn a_false_offset_makes_no_large_file_and_another_file_is_not_replaced() {
    let work = Workdir::new();
    let mut frames = chunks(&jpeg(1));
    let mut far = frames[30].clone();
    far.replace_range(18..26, "00fffffe");
    frames.insert(31, far);
    work.write("out/geoscan-4-0.jpg", "mine");
    assert!(receive(&work, &frames)[0].ends_with(" complete"));
    assert_eq!(work.read("out/geoscan-4-0.jpg"), b"mine");
    assert_eq!(work.run("find out -type f -size +40k").text(), "");

    work.run("sed -i '1s/1$/2/' out/.sattnc-pieces/*/0").ok();
    work.pipe("sattnc pictures --dir out", frames.concat())
        .says(1, "it is version 2");
}

#[test]
fn a_jpeg_that_cannot_be_sent_is_explained() {
    let mut odd = Vec::new();
    Encoder::new(&mut odd, 80)
        .encode(&[0; 100 * 50], 100, 50, ColorType::Luma)
        .unwrap();
    for (file, message) in [
        (
            jpeg_with(1, |encoder| encoder.set_progressive(true)),
            "it is progressive",
        ),
        (
            jpeg_with(1, |encoder| {
                encoder.set_sampling_factor(SamplingFactor::F_4_1)
            }),
            "SSDV",
        ),
        (odd, "as to 96 by 48"),
        (jpeg(1)[..2000].to_vec(), "cut short"),
        (b"\x89PNG".to_vec(), "not a JPEG"),
    ] {
        sattnc("pictures --encode - --call N0CALL", file).says(1, message);
    }
    sattnc("pictures --encode - --call N0CALL-11", jpeg(1)).says(1, "no SSID");
}

#[test]
fn damaged_files_never_make_it_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let whole = jpeg(1);
    for _ in 0..300 {
        let mut file = whole.clone();
        for _ in 0..3 {
            file[random.usize(2..700)] = random.u8(..);
        }
        let mut assembler = ::sattnc::PictureAssembler::new();
        for frame in chunks(&file) {
            assert!(assembler.push(&crate::workdir::unhex(frame.trim())));
        }
        assert!(assembler.pictures().len() <= 1);
    }
}

#[test]
#[ignore = "needs the field data"]
fn real_satellites_pictures_open() {
    for (name, expected) in [
        ("geoscan_picture_64", "640x480  8210 bytes  complete"),
        ("geoscan_picture_72", "530x750"),
        ("ssdv_silversat", "bytes  complete"),
        ("ssdv_dslwp", "640x480"),
        ("ssdv_jy1sat", "544x304"),
        ("ssdv_jy1sat_frame", "368x656"),
    ] {
        let work = Workdir::new();
        let lines = work
            .run(&format!(
                "sattnc pictures --dir out '{}'",
                field(&format!("pictures/{name}.hex")).display()
            ))
            .lines();
        assert!(lines[0].contains(expected), "{lines:?}");
        for line in lines {
            assert!(
                !pixels(&work.read(line.split(' ').next().unwrap()))
                    .iter()
                    .all_equal()
            );
        }
    }
}
