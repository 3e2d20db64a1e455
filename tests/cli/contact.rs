//! A contact through the ISS: messages, acks, digipeaters and locators.

use crate::workdir::{Workdir, case, sattnc};

const ASK: &str =
    "beacon --call N0CALL --message-to W1AW --id 12 --every 30s --count 4 --replay hi";

#[test]
fn a_message_is_repeated_until_its_own_answer_comes() {
    for (answer, tries, code) in [
        ("W1AW>X::N0CALL   :ack12", 2, 0),
        ("W1AW-7>X::N0CALL   :ack12}AB", 2, 0),
        ("W1AW>X::N0CALL   :ack{12", 2, 0),
        ("W1AW>X::N0CALL   :thanks{AB}12", 2, 0),
        ("W1AW>X::N0CALL   :rej12", 2, 1),
        ("W1AW>X::N0CALL   :ack1", 4, 1),
        ("W1AW>X::N0CALL-1 :ack12", 4, 1),
        ("K1ABC>X::N0CALL   :ack12", 4, 1),
        ("[tx] W1AW>X::N0CALL   :ack12", 4, 1),
    ] {
        let heard = format!("+40 {answer}\n");
        assert_eq!(sattnc(ASK, &heard).lines().len(), tries, "{answer}");
        let run = sattnc(&format!("{ASK} --until-ack"), &heard);
        assert_eq!(
            (run.out().lines().count(), run.code),
            (tries, code),
            "{answer}"
        );
    }
}

#[test]
fn the_ack_of_the_last_try_is_waited_for_but_not_for_ever() {
    let until = format!("{ASK} --until-ack");
    sattnc(&until, "+115 W1AW>X::N0CALL   :ack12\n").says(0, "W1AW has acknowledged");
    sattnc(&until, "+125 W1AW>X::N0CALL   :ack12\n").says(1, "not acknowledged");
}

#[test]
fn a_live_run_ends_at_the_ack_and_does_not_end_with_an_empty_pipe() {
    let ask = "sattnc beacon --call N0CALL --message-to W1AW --id 12 hi";
    let work = Workdir::new();
    let mut live = work.start(&format!("{ask} --every 1h --until-ack; echo status $?"));
    assert!(live.line().ends_with(":hi{12"));
    live.send("W1AW>X::N0CALL   :ack12\n");
    assert_eq!(live.line(), "status 0");
    assert_eq!(
        work.run(&format!("{ask} --every 20ms --count 3"))
            .lines()
            .len(),
        3
    );
}

#[test]
fn two_stations_work_each_other_through_the_iss_by_audio() {
    // Each round replays all that has been on the air, and so adds one more step of the contact.
    let script = r#"
        air() { sort -s -n -k1.2,1 | awk '{ $1 = sprintf("+%.3f", $1 + 2); print }' FS='[ ]' | sattnc mod -q --timed -r 8k | sattnc demod -q --time; }
        touch down
        for round in 1 2 3; do
            status=0
            sattnc beacon --call N0CALL --path ARISS --message-to W1AW --id 1 --every 30s --count 3 --until-ack \
                --replay 'QSL FM18' < <(cat down) > asked 2> said || status=$?
            cat down | sattnc speak --call W1AW --path ARISS --ack --style text --replay > answered 2> shown
            cat asked answered | air | sattnc digi --call RS0ISS --alias ARISS --dupe 1s --replay | air > next
            mv next down
        done
        echo $status; cat asked said shown"#;
    let expected = [
        "0",
        "+0.000 N0CALL>APZSAT,ARISS::W1AW     :QSL FM18{1",
        "sattnc beacon: our frame came back through RS0ISS",
        "sattnc beacon: W1AW has acknowledged the message",
        "N0CALL to W1AW via RS0ISS: QSL FM18",
    ];
    assert_eq!(Workdir::new().run(script).lines(), expected);
}

#[test]
fn aprs_shows_the_digipeater_and_reads_locators() {
    let lines = case("frames", "sattnc aprs iss.log | cut -d' ' -f2-").lines();
    assert_eq!(
        lines[2..5],
        [
            "W1AW via RS0ISS status FN31pr, about 41.72917°N 72.70833°W ±10 km: hello via ISS",
            "N0CALL-2 via RS0ISS locator IO91wm, about 51.52083°N 0.12500°W ±10 km: 73 from London",
            "N0CALL-3 via RS0ISS status IN73DM, about 43.52083°N 5.70833°W ±10 km: Hi",
        ]
    );
    assert!(lines[8].starts_with("N0CALL-4 status: heard direct"));
    let map = case("frames", "sattnc aprs --to gpx iss.log").text();
    assert_eq!(
        (
            map.matches("<trk>").count(),
            map.matches(" (approximate)</name>").count()
        ),
        (4, 3)
    );
    let frame = &case("frames", "sattnc aprs --to json iss.log").objects()[2];
    assert_eq!(
        (&frame["via"], &frame["approximate"]),
        (&"RS0ISS".into(), &true.into())
    );
}

#[test]
fn text_that_only_looks_like_a_locator_is_none() {
    let log = "A>B:>FN31pr is my square\nA>B:>AB12CDE x\nA>CQ73:>hi\nA>AP12AB:>hi\nA>B:>ZZ31/G\nA>FN31:!bad\nA>B,TCPIP*:>x\n";
    let text = sattnc("aprs", log).says(0, "0 positions").out();
    assert!(!text.contains("via"), "{text}");
}

#[test]
fn the_name_of_a_satellite_is_no_locator() {
    for frame in sattnc(
        "aprs --to json",
        "N0CALL>NO84:>hello\nN0CALL>CQ:>AO73V2 up\n",
    )
    .objects()
    {
        assert!(frame["latitude"].is_null(), "{frame}");
    }
}
