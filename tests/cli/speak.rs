use crate::workdir::{Workdir, sattnc};

const HEARD: &str = "\
+1 WB4APR>APRS::ANDE-3   :hello there{12
+9 WB4APR>APRS::ANDE-3   :hello there{12
+20 W1AW-9>APRS::ANDE     :any <0x1b>SSID{1
+30 W1AW>APRS::ANDE-3   :no id
+40 W1AW>APRS::ANDE-3   :ack12
+50 W1AW>APRS::ANDES    :not us{2
+60 GATE>APRS:}FAR>APRS,TCPIP*::ande-3   :reply{AB}CD
";

#[test]
fn each_message_is_spoken_once() {
    assert_eq!(
        sattnc("speak --call ANDE-3", HEARD).lines(),
        [
            "W!B4APR says hello there",
            "W!1AW-9 says any  SSID",
            "W!1AW says no id",
            "F!AR says reply"
        ]
    );
    assert_eq!(
        sattnc("speak --call ANDE-3 --style plain", HEARD).lines()[1],
        "W 1 A W dash 9 says any  SSID"
    );
    assert_eq!(
        sattnc("speak --call ANDE-3 --style msgs", HEARD).lines()[1],
        "W1AW-9>APRS::ANDE     :any <0x1b>SSID{1"
    );
}

#[test]
fn acks_take_stdout_and_speech_moves_aside() {
    let acks = sattnc("speak --call ANDE-3 --ack", HEARD)
        .says(0, "W!B4APR says hello there")
        .lines();
    assert_eq!(
        acks,
        [
            "+1.000 ANDE-3>APRS::WB4APR   :ack12",
            "+9.000 ANDE-3>APRS::WB4APR   :ack12",
            "+60.000 ANDE-3>APRS::FAR      :ackAB}CD"
        ]
    );
    let work = Workdir::new();
    let acks = work
        .pipe(
            "sattnc speak --call ANDE-3 --ack --ack-style ande --ack-from ANDE-1 --speech said",
            HEARD,
        )
        .lines();
    assert_eq!(acks[0], "+1.000 ANDE-1>APRS::WB4APR   :ack{12");
    assert!(work.read("said").starts_with(b"W!B4APR says hello there\n"));
}

#[test]
fn a_missing_synthesiser_is_named() {
    Workdir::new()
        .run(r#"program=$(command -v sattnc); PATH= "$program" speak --call A --wav a.wav"#)
        .says(1, "espeak-ng, which is not installed");
}

#[test]
#[ignore = "needs espeak-ng"]
fn real_audio_and_no_shell() {
    let work = Workdir::new();
    work.pipe(
        "sattnc speak --call A --wav a.wav",
        "B>APRS::A        :-w hacked; $(touch hacked) hello world",
    )
    .ok();
    let samples: Vec<i16> = hound::WavReader::open(work.path("a.wav"))
        .unwrap()
        .samples()
        .map(Result::unwrap)
        .collect();
    assert!(samples.len() > 2 * 22_050 && samples.iter().any(|&sample| sample > 5000));
    assert!(!work.path("hacked").exists());
}
