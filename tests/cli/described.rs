//! Framings that a file describes.

use crate::framings::packet;
use crate::workdir::{Workdir, json, sattnc};

const OWN: &str = r#"
version = 1
name = "mysat"
baud = 2400
sync = "0x7A0E 55CC"
whitening = "semtech"
whitening_seed = 0x0ab
unwhitened = 1
bit_order = "low-first"
drop = 2

[length]
offset = 0
bytes = 2
add = 6

[crc]
width = 32
polynomial = 0x04c11db7
skip = 2
"#;

#[test]
fn a_teams_own_radio_is_sent_heard_and_inspected() {
    let work = Workdir::new();
    let sent = packet(1, 1) + &packet(700, 2);
    work.write("my sat.toml", OWN);
    work.pipe(
        "sattnc mod --framing 'my sat.toml' --noise 15 --seed 1 -o a.wav",
        &sent,
    )
    .ok();
    assert_eq!(
        work.run("sattnc demod --framing 'my sat.toml' --to hex a.wav")
            .text(),
        sent
    );
    let frame = json(
        &work
            .run("sattnc demod --framing 'my sat.toml' --to json a.wav")
            .lines()[0],
    );
    assert_eq!(
        (&frame["framing"], &frame["baud"]),
        (&"mysat".into(), &2400.into())
    );
    let table = work
        .run("sattnc inspect --framing 'my sat.toml' a.wav")
        .text();
    assert!(
        table.contains("--baud 2400 --framing 'my sat.toml' a.wav"),
        "{table}"
    );
}

#[test]
fn each_printed_description_is_its_built_in_framing() {
    let names = sattnc("framing", "").lines();
    assert_eq!(names.len(), 15);
    for name in names {
        let frame = match &name[..] {
            "geoscan" => packet(64, 1),
            "lucky7" => packet(35, 1),
            "3cat1" => packet(223, 1),
            "tt64" => packet(46, 1),
            "binar1" | "endurosat" => "03c0ffee\n".to_owned(),
            "diy1" => "8301020303c0ffee\n".to_owned(),
            "spino" => format!("{}0600c0ee\n", packet(16, 1).trim()),
            _ => packet(30, 1),
        };
        let script = format!(
            "sattnc framing {name} > a.toml; sattnc mod --from hex --framing a.toml | sattnc demod --framing {name} --to hex"
        );
        assert_eq!(Workdir::new().pipe(&script, &frame).text(), frame, "{name}");
    }
}

#[test]
fn a_mistake_is_named_with_its_line_and_what_is_allowed() {
    for (old, new, message) in [
        (
            "\"semtech\"",
            "\"pn9\"",
            "a.toml:6: `whitening` must be one of \"none\", \"ti\"",
        ),
        (
            "baud = 2400",
            "baud = 2.4",
            "a.toml:4: `baud` must be a whole number from 200 to 57600",
        ),
        (
            "bytes = 2",
            "byts = 2",
            "a.toml:14: there is no key `byts` here; the keys are size, offset",
        ),
        (
            "55CC",
            "55C",
            "a.toml:5: `sync` must be 1 to 8 bytes of hex",
        ),
        ("add = 6", "", "a.toml:12: `add` is missing"),
        (
            "version = 1",
            "version = 2\nnew = 1",
            "a.toml:2: this sattnc reads version 1",
        ),
        (
            "name = \"mysat\"",
            "name = mysat",
            "a.toml:3: this is not valid TOML",
        ),
        (
            "0x04c11db7",
            "0xedb88320",
            "a.toml:19: `polynomial` must be odd",
        ),
    ] {
        let work = Workdir::new();
        work.write("a.toml", OWN.replace(old, new));
        work.run("sattnc demod --framing a.toml").says(2, message);
    }
    sattnc("demod --framing missing.toml", "").says(2, "missing.toml");
    sattnc("demod --framing reactor", "").says(2, "reaktor");
}

#[test]
fn a_description_with_no_check_must_say_that_it_means_that() {
    let work = Workdir::new();
    let unchecked = OWN
        .split("[crc]")
        .next()
        .unwrap()
        .replace("add = 6", "add = 2");
    let script = "sattnc mod --framing a.toml | sattnc demod --framing a.toml --to hex";
    work.write("a.toml", &unchecked)
        .pipe(script, packet(20, 1))
        .says(2, "add unchecked = true");
    work.write("a.toml", format!("unchecked = true\n{unchecked}"));
    assert_eq!(work.pipe(script, packet(20, 1)).text(), packet(20, 1));
}

#[test]
fn a_frame_whose_own_length_field_is_wrong_is_not_sent() {
    sattnc("mod --from hex --framing endurosat --raw", "09c0ffee\n")
        .says(1, "its length field, at offset 0, must be 03");
}

#[test]
fn inspect_names_a_framing_that_auto_leaves_out_and_one_that_only_has_its_sync_word() {
    let lucky = sattnc("mod --framing lucky7", packet(35, 1)).ok().bytes;
    assert_eq!(sattnc("demod --modem auto", &lucky).text(), "");
    assert!(
        sattnc("inspect", &lucky)
            .text()
            .contains("--baud 4800 --framing lucky7")
    );

    let other_crc = "sattnc framing lucky7 | sed 's/\"cc11xx/\"arc/' > a.toml; sattnc mod --framing a.toml | sattnc inspect";
    let table = Workdir::new().pipe(other_crc, packet(35, 1)).text();
    assert!(
        table.contains("has the sync word of 4800 baud FSK with Lucky-7"),
        "{table}"
    );
    assert!(!table.contains("decode with"), "{table}");
}

#[test]
fn a_description_whose_checks_other_signals_would_pass_is_refused() {
    let described = |sync: &str| {
        let text = format!(
            "version = 1\nbaud = 9600\nsync = '{sync}'\n[length]\nsize = 12\n[crc]\nwidth = 8\npolynomial = 7"
        );
        let script = "printf '%022d\\n' 1 | sattnc mod --from hex --framing a.toml | sattnc demod --framing a.toml";
        Workdir::new().write("a.toml", text).run(script)
    };
    described("2dd4").says(2, "would give a false frame");
    assert_eq!(described("d391d391").lines().len(), 1);
}
