use crate::workdir::{Workdir, frames};

#[test]
fn each_kind_of_fault_is_counted_between_logs_of_two_formats() {
    let work = Workdir::new();
    work.write("all.txt", frames(100));
    let script = "sattnc convert --to kiss all.txt > sent.kss
        (sed -e '3d; 50d; 7p' -e '20s/.$/#/' all.txt; echo 'W1AW>CQ:stranger'; echo '[tx] W1AW>CQ:own') > heard.txt
        sattnc compare --to json sent.kss heard.txt";
    let result = &work.run(script).objects()[0];
    let counts = ["sent", "lost", "changed", "duplicated", "never_sent"]
        .map(|key| result[key].as_u64().unwrap());
    assert_eq!(counts, [100, 2, 1, 1, 1]);
    assert_eq!(result["frames"]["never_sent"][0], "W1AW>CQ:stranger");
    // The interval is that of statsmodels' proportion_confint with Wilson's method.
    let report = work
        .run("sattnc compare --max-loss 3% sent.kss heard.txt")
        .text();
    assert!(
        report.ends_with("rate: 3 %, and from 1.03 % to 8.45 % with 95 % confidence\n"),
        "{report}"
    );
    work.run("sattnc compare --max-loss 0.029 sent.kss heard.txt")
        .says(1, "over --max-loss");
    work.run("sattnc compare --max-loss 1 sent.kss heard.txt")
        .says(2, "as 1% or 0.01");
}

#[test]
fn equal_beacons_are_counted_and_a_deaf_receiver_loses_all() {
    let work = Workdir::new();
    work.write("sent", "A>B:x\n".repeat(5))
        .write("heard", "A>B:x\n".repeat(3))
        .write("none", "");
    let row = |heard: &str| {
        work.run(&format!("sattnc compare --to csv sent {heard}"))
            .lines()
            .remove(1)
    };
    assert!(row("heard").starts_with(",5,2,0,0,0,0.4,"));
    assert!(row("none").starts_with(",5,5,0,0,0,1.0,"));
    work.run("sattnc compare none heard")
        .says(1, "no frame that was sent");
}

#[test]
fn a_sweep_is_followed_by_a_receiver_with_its_own_clock() {
    let work = Workdir::new();
    work.pipe(
        "sattnc mod --rate 8000 --noise 30..33 --log sent.jsonl > /dev/null",
        frames(4),
    )
    .ok();
    // Of the four frames at each level, these are heard: one, none, three and all.
    let heard = "sattnc convert sent.jsonl | sed -n '2p; 9p; 11,16p'";
    let late = r#"awk '{ $1 = sprintf("+%.3f", 500 + 1.01 * $1); print }'"#;
    let result = &work
        .run(&format!(
            "{heard} | {late} | sattnc compare --to json --plot c.svg sent.jsonl -"
        ))
        .objects()[0];
    let lost = result["levels"]
        .as_array()
        .unwrap()
        .iter()
        .map(|level| level["lost"].as_u64().unwrap());
    assert_eq!(Vec::from_iter(lost), [3, 4, 1, 0]);
    assert_eq!(result["threshold"], 31.67);
    assert!(String::from_utf8_lossy(&work.read("c.svg")).contains("threshold at 31.7 dB"));

    let run = work.run(&format!(
        "{heard} | cut -d' ' -f2- | sattnc compare --to json sent.jsonl -"
    ));
    assert_eq!(run.says(0, "their order was used").objects()[0]["lost"], 8);
}

#[test]
fn a_log_that_cannot_be_read_gives_no_error_rate() {
    let work = Workdir::new();
    work.write("all.txt", frames(2));
    let run = work.run("sattnc mod all.txt -o a.wav; sattnc compare all.txt a.wav");
    assert_eq!(run.says(1, "a.wav").out(), "");
}

#[test]
fn the_log_of_lora_aprs_has_the_frames_as_they_are_heard() {
    let work = Workdir::new();
    work.write("all.txt", frames(2));
    let lora = "--iq --spreading-factor 7 --bandwidth 125k";
    work.run(&format!(
        "sattnc mod {lora} --lora-aprs --log sent.jsonl all.txt -o a.wav
        sattnc demod {lora} a.wav | sattnc compare --max-loss 0 sent.jsonl -"
    ))
    .ok();
}

#[test]
fn a_receiver_with_the_same_clock_may_stop_early() {
    let script = "sattnc mod --rate 8000 --noise 30..32 --log sent.jsonl | sattnc demod --time | sed -n 1,8p > heard
        sattnc compare --to csv sent.jsonl heard | cut -d, -f1-3";
    let rows = Workdir::new().pipe(script, frames(4)).lines();
    assert_eq!(rows[1..4], ["30.0,4,0", "31.0,4,0", "32.0,4,4"]);
}

#[test]
fn a_frame_that_is_logged_a_little_late_is_still_its_own() {
    let script = r#"sattnc mod --rate 8000 --noise 30..31 --log sent.jsonl > /dev/null
        sattnc convert sent.jsonl | awk 'NR == 3 { $1 = sprintf("+%.3f", $1 + 0.1) } { print }' > heard
        sattnc compare --to csv sent.jsonl heard | cut -d, -f1-4"#;
    let rows = Workdir::new().pipe(script, frames(4)).lines();
    assert_eq!(rows[1..3], ["30.0,4,0,0", "31.0,4,0,0"]);
}
