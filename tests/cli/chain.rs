//! Our own frames get through a chain, or the pipeline fails. Frames that were heard are never sent.

use crate::workdir::{Workdir, case};

const REST: &str = "sattnc beacon -k --call N0CALL '>id' | sattnc mod -o $WORK/out.wav";
/// Each command that makes frames with our call sign. `K` stands for its -k.
const MAKERS: [&str; 5] = [
    "sattnc tlm-encode K --call N0CALL-11 1 2",
    "sattnc beacon K --call N0CALL first",
    "echo 'W1AW>APRS,WIDE2-1:x' | sattnc digi K --call N0CALL",
    "sattnc seu-scan K --call N0CALL dump.bin",
    "sattnc pacsat request K --call N0CALL --sat PFS3-11 dir",
];

#[test]
fn every_command_that_makes_frames_can_begin_a_chain() {
    let photo = "sattnc pictures K --encode ../pictures/made-up.jpg --call N0CALL | head -n 1";
    for maker in MAKERS.into_iter().chain([photo]) {
        let script = format!(
            "{} | {REST}; sattnc demod $WORK/out.wav",
            maker.replace(" K ", " -k ")
        );
        assert_eq!(case("memory", &script).lines().len(), 2, "{maker}");
    }
}

#[test]
fn without_its_own_k_the_pipeline_fails_and_shows_the_right_command() {
    for maker in MAKERS {
        let script = format!("set +o pipefail; {} | {REST}", maker.replace(" K ", " "));
        case("memory", &script).says(1, "`sattnc tlm-encode -k ... | sattnc beacon -k");
    }
    let work = Workdir::new();
    let mut live = work.start("exec sattnc beacon -k --call N0CALL '>id'");
    live.send("N0CALL-11>APRS:T#001,1\n");
    live.wait_for("will not be sent");
    assert_eq!(live.finish(), Some(1));
}

#[test]
fn our_call_sign_on_the_air_is_not_sent_again_and_does_not_stop_the_station() {
    let work = Workdir::new();
    work.write("air.txt", "N0CALL>APRS:>forged\nW1AW>APRS,WIDE2-1:>real\n");
    let station = |format| {
        work.run(&format!(
            "sattnc mod air.txt | sattnc demod --to {format} | sattnc digi -k --call N0CALL | sattnc mod | sattnc demod"
        ))
    };
    assert_eq!(station("text").lines(), ["W1AW>APRS,N0CALL,WIDE2*:>real"]);
    assert_eq!(station("json").ok().err, "");
}
