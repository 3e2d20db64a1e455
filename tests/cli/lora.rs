//! LoRa, sent and received.

use crate::workdir::{Workdir, field, hex, sattnc};

const SF8: &str = "--spreading-factor 8 --bandwidth 62.5k";

/// Lines of hex that differ in their length and their bytes.
fn packets(count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(43);
    let line = |number: usize| {
        hex(&(0..20 + 7 * number)
            .map(|_| random.u8(..))
            .collect::<Vec<u8>>())
            + "\n"
    };
    (0..count).map(line).collect()
}

/// A folder in which `air_RATE.cf32` holds this input, as `mod` sends it with these options after a silence.
fn on_the_air(options: &str, rate: &str, input: &str) -> Workdir {
    let work = Workdir::new();
    let send = format!("sattnc mod --modem lora --seed 1 {options} -o air_{rate}sps.cf32");
    work.pipe(&send, input).ok();
    work
}

#[test]
fn every_setting_is_found_with_nothing_told() {
    for (factor, bandwidth, rate, coding_rate, others) in [
        (7, 125_000, "250k", "4/8", "--noise -6"),
        (
            8,
            62_500,
            "125k",
            "4/6",
            "--noise -9 --offset -9k --drift 150 --low-rate on",
        ),
        (
            9,
            41_667,
            "96k",
            "4/7",
            "--noise -11 --invert-iq --txdelay 400ms",
        ),
        (
            11,
            62_500,
            "125k",
            "4/5",
            "--noise -16 --offset 10k --drift -150 --low-rate off",
        ),
        (7, 500_000, "1M", "4/5", "--gap 20ms"),
    ] {
        let settings = format!(
            "--spreading-factor {factor} --bandwidth {bandwidth} --coding-rate {coding_rate}"
        );
        let work = on_the_air(
            &format!("--from hex {settings} --sync-word 2b {others}"),
            rate,
            &packets(2),
        );
        let heard = work
            .run("sattnc demod --modem lora --to json air*")
            .objects();
        assert_eq!(heard.len(), 2, "{settings}");
        for (frame, sent) in heard.iter().zip(packets(2).lines()) {
            assert_eq!(frame["hex"], sent);
            assert_eq!(
                (&frame["spreading_factor"], &frame["bandwidth"]),
                (&factor.into(), &bandwidth.into())
            );
            assert_eq!(
                (&frame["coding_rate"], &frame["sync_word"]),
                (&coding_rate.into(), &"2b".into())
            );
        }
    }
}

#[test]
fn the_snr_and_the_frequency_are_measured() {
    let work = on_the_air(
        &format!("--from hex {SF8} --noise -10 --offset 107k"),
        "480k",
        &packets(1),
    );
    let heard = work
        .run(&format!(
            "sattnc demod {SF8} --offset 100k --frequency 436M --to json air*"
        ))
        .objects();
    assert!(
        (heard[0]["snr"].as_f64().unwrap() + 10.0).abs() < 1.0,
        "{heard:?}"
    );
    assert!(
        heard[0]["frequency"]
            .as_i64()
            .unwrap()
            .abs_diff(436_107_000)
            < 50,
        "{heard:?}"
    );
}

#[test]
fn a_packet_with_no_crc_is_printed_only_on_request() {
    let work = on_the_air(
        &format!("--from hex {SF8} --no-crc --noise 0"),
        "125k",
        &packets(2),
    );
    let unasked = work
        .run(&format!("sattnc demod {SF8} air*"))
        .says(0, "--no-crc prints those");
    assert_eq!(unasked.out(), "");
    assert_eq!(
        work.run(&format!("sattnc demod {SF8} --no-crc --to hex air*"))
            .text(),
        packets(2)
    );
    assert!(
        work.run(&format!("sattnc inspect {SF8} air*"))
            .text()
            .contains("they need --no-crc")
    );
}

#[test]
fn an_implicit_header_needs_the_length() {
    let implicit = format!("{SF8} --coding-rate 4/7 --packet-length 20");
    let work = on_the_air(
        &format!("--from hex {implicit} --noise -5"),
        "125k",
        &packets(1),
    );
    assert_eq!(
        work.run(&format!("sattnc demod {implicit} --to hex air*"))
            .text(),
        packets(1)
    );
    work.run(&format!("sattnc demod {SF8} air*"))
        .says(0, "need --packet-length");
    sattnc(&format!("mod --iq --from hex {implicit}"), packets(2))
        .says(1, "LoRa carries exactly 20");
}

#[test]
fn lora_aprs_is_an_ordinary_frame_and_its_text_stays_text() {
    let packet = |text: &str| hex(&[b"<\xff\x01", text.as_bytes()].concat()) + "\n";
    let position = "N0CALL-11>APLRT1,WIDE1-1:!4903.50N/07201.75WO";
    let sent = [position, "N0CALL>APRS:><0x41>", "[tx] N0CALL>APRS:>x"]
        .map(packet)
        .concat();
    let work = on_the_air(&format!("--from hex {SF8}"), "125k", &sent);
    let heard = work
        .run(&format!("sattnc demod {SF8} air* | tee log"))
        .lines();
    assert_eq!(heard[..2], [position, "N0CALL>APRS:><0x3c>0x41>"]);
    assert!(heard[2].contains("3cff015b7478"), "{heard:?}");
    assert!(work.run("sattnc aprs log").text().contains("49.058"));

    let own = on_the_air(&format!("{SF8} --lora-aprs"), "125k", position).read("air_125ksps.cf32");
    assert!(work.read("air_125ksps.cf32").starts_with(&own));
}

#[test]
fn a_band_gives_lora_beside_other_modes() {
    let work = Workdir::new();
    let send = |name: &str, options: &str| {
        let script = format!(
            "sattnc mod --from hex --timed --seed 1 --iq --rate 960k --sample-format cf32 {options} > {name}"
        );
        work.pipe(&script, packets(2)).ok();
        let bytes = work.read(name);
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&float| f32::from_le_bytes(float))
            .collect::<Vec<f32>>()
    };
    let lora = send(
        "lora",
        "--spreading-factor 9 --bandwidth 125k --offset -200k --level 0.005",
    );
    let fsk = send(
        "fsk",
        "--baud 9600 --framing usp --offset 150k --level 0.01",
    );
    // The noise has 6.3 times the power of the LoRa in its bandwidth, which is an SNR of -8 dB.
    let mut random = fastrand::Rng::with_seed(1);
    let sample = |index: usize| {
        let of = |signal: &[f32]| {
            index
                .checked_sub(1_000_000)
                .and_then(|index| signal.get(index).copied())
                .unwrap_or(0.0)
        };
        of(&lora) + of(&fsk) + 0.0853 * (random.f32() - 0.5)
    };
    work.write(
        "band_960ksps.cf32",
        crate::workdir::floats((0..4_000_000).map(sample)),
    );

    let modems = |options: &str| {
        let heard = work
            .run(&format!("sattnc demod {options} --to json band*"))
            .objects();
        let mut modems: Vec<String> = heard
            .iter()
            .map(|frame| frame["modem"].as_str().unwrap().to_owned())
            .collect();
        modems.sort();
        modems.join(" ")
    };
    assert_eq!(modems("--offset all --modem auto"), "fsk fsk lora lora");
    assert_eq!(modems("--offset all --modem lora"), "lora lora");
    assert_eq!(modems("--offset -195k,0 --bandwidth 125k"), "lora lora");
    assert_eq!(modems("--offset 150k,0 --modem auto"), "fsk fsk");
    let report = work
        .run("sattnc inspect --offset all --plot band.svg band*")
        .text();
    assert!(
        report.contains("--offset -200k --modem lora --spreading-factor 9 --bandwidth 125000"),
        "{report}"
    );
}

#[test]
fn dcd_and_inspect_see_lora() {
    let work = on_the_air(
        &format!("--from hex {SF8} --noise -5 --offset 3k"),
        "125k",
        &packets(1),
    );
    let lines = work.run(&format!("sattnc demod {SF8} --dcd air*")).lines();
    assert!(
        lines.len() == 3 && lines[0].contains("busy") && lines[2].contains("clear"),
        "{lines:?}"
    );
    let found = work
        .run("sattnc inspect --modem lora --check --plot a.svg --to json air*")
        .objects();
    assert_eq!((found.len(), &found[0]["spreading_factor"]), (2, &8.into()));
    assert!((found[0]["offset"].as_f64().unwrap() - 3000.0).abs() < 50.0);
}

#[test]
fn identify_takes_lora_for_a_satellite_that_lists_it() {
    let work = on_the_air(&format!("--from hex {SF8}"), "125k", &packets(1));
    work.write(
        "list.json",
        r#"[{"norad_cat_id":1,"downlink_low":436000000,"mode":"LoRa","baud":62500},
            {"norad_cat_id":2,"downlink_low":436000000,"mode":"GMSK","baud":9600}]"#,
    );
    let script = "sattnc demod --modem lora --frequency 436M --to json air* | sattnc identify --satellites list.json --to json";
    assert_eq!(work.run(script).objects()[0]["norad"], 1);
}

#[test]
fn options_that_do_not_fit_lora_are_refused() {
    for (command, message) in [
        (
            "mod --iq --modem lora",
            "give --spreading-factor and --bandwidth",
        ),
        ("mod --spreading-factor 7 --bandwidth 125k", "it needs I/Q"),
        ("mod --iq --invert-iq", "are for --modem lora"),
        ("demod --modem lora --baud 9600", "cannot be mixed"),
        ("demod --bandwidth 100k", "expected 31.25k"),
        ("demod --no-crc", "is for --modem lora"),
    ] {
        sattnc(command, "").says(2, message);
    }
    sattnc("demod --modem lora --rate 48k", [0; 9600]).says(1, "it needs I/Q");
    sattnc("demod --iq --bandwidth 125k --rate 48k", [0; 9600]).says(1, "at least 125000 Hz");
}

#[test]
#[ignore = "needs the field data"]
fn a_real_radio_is_heard() {
    for number in 0..3 {
        let path = field(&format!("lora/sf7-125k-{number}.cf32"));
        let receive = format!(
            "demod --rate 1M --modem lora --no-crc --to json {}",
            path.display()
        );
        assert_eq!(sattnc(&receive, "").objects()[0]["hex"], "1234567812345678");
        let in_band = receive.replace("lora --no-crc", "auto --offset all");
        for unasked in [receive.replace("--no-crc", ""), in_band] {
            sattnc(&unasked, "").says(0, "left out 1 LoRa packet with no CRC");
        }
    }
}

#[test]
#[ignore = "needs softlora and lora-phy in target/venv"]
fn other_receivers_decode_what_we_send() {
    for (peer, factor, bandwidth, coding_rate) in [
        ("softlora", 7, 125_000, 5),
        ("softlora", 8, 62_500, 6),
        ("softlora", 10, 250_000, 8),
        ("lora-phy", 9, 125_000, 7),
        ("lora-phy", 12, 125_000, 5),
    ] {
        let send = format!(
            "--from hex --spreading-factor {factor} --bandwidth {bandwidth} --coding-rate {coding_rate} --noise 20"
        );
        let rate = 2 * bandwidth;
        let work = on_the_air(&send, &rate.to_string(), &packets(2));
        let receive = format!(
            "$ROOT/target/venv/bin/python $ROOT/tests/peers/lora_receivers.py {peer} air* {factor} {bandwidth} {rate}"
        );
        assert_eq!(work.run(&receive).text(), packets(2), "{peer}: {send}");
    }
}

#[test]
fn a_strong_packet_in_a_band_is_heard_beside_the_other_modes() {
    let settings = "--spreading-factor 9 --bandwidth 62.5k --offset 400k";
    let work = on_the_air(&format!("--from hex {settings}"), "2M", &packets(2));
    let heard = work.run("sattnc demod --offset all --modem auto --to hex air*");
    assert_eq!(heard.ok().out(), packets(2));
}

#[test]
fn a_strong_packet_in_a_band_is_one_burst() {
    let settings = "--spreading-factor 7 --bandwidth 125k --offset 200k --noise 20";
    let work = on_the_air(&format!("--from hex {settings}"), "1M", &packets(10));
    work.run("sattnc inspect --offset all --check air*").ok();
}
