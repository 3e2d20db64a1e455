//! What a command writes last is written after Ctrl-C too, and after its output has closed.

use rustix::process::Signal;

use crate::workdir::{Workdir, sattnc};

const DEFINITION: &str = "N0CALL>APRS::N0CALL   :PARM.Battery\n";
const DECODE: &str = "sattnc tlm-decode --plot plot.svg --save-defs saved.defs";

fn assert_both_written(work: &Workdir) {
    for name in ["plot.svg", "saved.defs"] {
        assert!(
            String::from_utf8_lossy(&work.read(name)).contains("Battery"),
            "{name}"
        );
    }
}

#[test]
fn ctrl_c_writes_the_plot_and_the_definitions_and_no_cut_sample() {
    for signal in [Signal::INT, Signal::TERM] {
        let work = Workdir::new();
        let mut live = work.start(&format!("exec {DECODE}"));
        live.send(format!(
            "{DEFINITION}N0CALL>APRS:T#001,120\nN0CALL>APRS:T#002,121\nN0CALL>APRS:T#003,1"
        ));
        live.wait_for_output("121");
        live.signal(signal);
        live.wait_for("2 samples");
        assert_eq!(live.finish(), Some(0));
        assert_both_written(&work);
    }
}

#[test]
fn a_closed_stdout_writes_them_too_and_ends_an_endless_input() {
    let samples =
        (0..20_000).map(|count| format!("N0CALL>APRS:T#{:03},{}\n", count % 1000, count % 251));
    let log = DEFINITION.to_owned() + &samples.collect::<String>();
    let endless = "{ cat log; while echo 'A>B:x'; do sleep 0.1; done; } |";
    for script in [
        format!("{DECODE} log | head -1"),
        format!("set +o pipefail; {endless} {DECODE} | head -1"),
    ] {
        let work = Workdir::new();
        work.write("log", &log)
            .run(&script)
            .says(0, "20000 samples");
        assert_both_written(&work);
    }
}

#[test]
fn ctrl_c_writes_a_map() {
    let mut live = Workdir::new().start("exec sattnc aprs --to gpx");
    live.send("N0CALL>APRS:!4000.00N/10500.00W-\nno frame\n");
    live.wait_for("not a frame");
    live.signal(Signal::INT);
    live.wait_for_output("lat=\"40");
}

#[test]
fn ctrl_c_loses_no_frame_that_an_earlier_command_held_back() {
    let submit =
        "submit --dry-run --url http://127.0.0.1:9/ --norad 1 --call N0CALL --position 1,2";
    for (command, first, last) in [
        ("convert", "120", "121"),
        ("aprs", "120", "121"),
        ("tlm-decode", "120", "121"),
        ("tlm-decode --plot plot.svg", "120", "121"),
        (submit, "2C313230", "2C313231"),
    ] {
        let mut live = Workdir::new().start(&format!("exec sattnc {command}"));
        live.send("2026-06-01T10:00:00Z N0CALL>APRS:T#001,120\n");
        live.wait_for_output(first);
        live.signal(Signal::INT);
        std::thread::sleep(std::time::Duration::from_millis(300));
        live.send("2026-06-01T10:01:00Z N0CALL>APRS:T#002,121\n");
        live.wait_for_output(last);
    }
}

#[test]
fn inspect_plots_after_its_output_has_closed() {
    let work = Workdir::new();
    work.write("a.wav", sattnc("mod", "A>B:x\n").ok().bytes);
    work.run("sattnc inspect --plot plot.svg a.wav | true").ok();
    assert!(work.read("plot.svg").starts_with(b"<svg"));
}

#[test]
fn a_live_demod_gives_its_hint_at_ctrl_c_and_still_ends_by_the_signal() {
    let work = Workdir::new();
    let mut live = work.start("exec sattnc demod --rate 48000 --start now");
    // This is more than a pipe holds, so demod has begun to read when it has been sent.
    live.send(vec![0; 1 << 20]);
    live.signal(Signal::INT);
    live.wait_for("the audio is silent");
    assert_eq!(live.finish(), None);
}

#[test]
fn two_signals_at_once_count_as_one() {
    let work = Workdir::new();
    let mut live = work.start(&format!("exec {DECODE}"));
    live.send(format!("{DEFINITION}N0CALL>APRS:T#001,120\n"));
    live.wait_for_output("120");
    // Two of the same kind could be merged on the way.
    live.signal(Signal::INT);
    live.signal(Signal::TERM);
    assert_eq!(live.finish(), Some(0));
    assert_both_written(&work);
}

/// Runs a command whose output goes to a full pipe, and sends it SIGTERM so many times. Returns its exit status.
fn status_when_stuck(command: &str, signals: usize) -> String {
    let script = format!(
        "mkfifo full; exec 3<> full
        dd if=/dev/zero of=full oflag=nonblock bs=4096 2> /dev/null || true
        echo 'A>B:x' | sattnc mod -o frame.wav
        sattnc {command} > full &
        for _ in $(seq {signals}); do sleep 1; kill $! 2> /dev/null || true; done
        for _ in $(seq 200); do kill -0 $! 2> /dev/null || break; sleep 0.1; done
        kill -KILL $! 2> /dev/null || true
        wait $! || echo $?"
    );
    Workdir::new().run(&script).text()
}

#[test]
fn a_command_whose_output_is_not_read_can_still_be_ended() {
    const BY_SIGTERM: &str = "143\n";
    assert_eq!(
        status_when_stuck("demod --start now frame.wav", 1),
        BY_SIGTERM
    );
    assert_eq!(status_when_stuck("inspect frame.wav", 2), BY_SIGTERM);
}
