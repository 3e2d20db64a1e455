//! What is on the disk outlives a mistake on the command line.

use crate::workdir::Workdir;

#[test]
fn no_output_is_touched_before_the_input_has_opened() {
    for command in [
        "mod typo -o kept",
        "tlm-decode --plot kept typo",
        "tlm-decode --save-defs new typo",
        "speak --call A --speech new typo",
        "robot --call A --state new typo",
        "run sarex2 --state new --serial-out new --sensors typo",
        "pacsat receive --store new typo",
        "kiss pty new typo",
    ] {
        let work = Workdir::new();
        let run = work
            .write("kept", "precious")
            .run(&format!("sattnc {command}"));
        assert_eq!(run.says(1, "cannot open typo").out(), "", "{command}");
        assert_eq!(
            work.run("ls -A; cat kept").text(),
            "kept\nprecious",
            "{command}"
        );
    }
}

#[test]
fn input_that_gives_nothing_leaves_the_output_as_it_was() {
    for command in [
        "mod wrong -o kept",
        "tlm-decode --plot kept wrong",
        "mod -o kept < kept",
    ] {
        let work = Workdir::new();
        work.write("kept", "precious").write("wrong", "a letter");
        assert_ne!(work.run(&format!("sattnc {command}")).code, 0);
        assert_eq!(work.read("kept"), b"precious", "{command}");
    }
}

#[test]
fn a_file_that_is_replaced_keeps_its_mode() {
    let script = "touch state plot; chmod 600 state; chmod 640 plot
        sattnc robot --call A --state state; echo T#1,2 | sattnc tlm-decode --plot plot > /dev/null
        stat -c %a state plot";
    assert_eq!(Workdir::new().run(script).lines(), ["600", "640"]);
}

#[test]
fn a_command_does_not_read_its_own_output() {
    let work = Workdir::new();
    work.write("logs/a.log", "A>B:x\n");
    for script in [
        "convert logs/a.log",
        "convert < logs/a.log",
        "aprs logs/a.log",
        "digi -k --call N0CALL logs/a.log",
    ] {
        let run = work.run(&format!("ulimit -f 100; sattnc {script} >> logs/a.log"));
        assert_eq!(
            (run.code, work.read("logs/a.log").len()),
            (2, 6),
            "{script}"
        );
    }
    work.run("sattnc convert logs > logs/b.log")
        .says(0, "logs/b.log is the output");
    assert_eq!(work.read("logs/b.log"), b"A>B:x\n");
}

#[test]
fn a_plot_or_a_log_replaces_no_other_file_of_the_run() {
    let work = Workdir::with_samples();
    let orbits = work.read("sky.tle");
    work.run(
        "sattnc identify --rank --orbits sky.tle --position 38.98,-76.48 --plot sky.tle day.jsonl",
    )
    .says(2, "both an input and the output");
    assert_eq!(work.read("sky.tle"), orbits);
    work.run("sattnc heard --plot a.svg -o a.svg day.jsonl")
        .says(2, "name another file");
    work.run("sattnc mod --log - day.jsonl")
        .says(2, "name another file");
}

#[test]
fn a_run_that_sends_nothing_keeps_the_old_log_and_metadata() {
    let work = Workdir::new();
    work.write("a.jsonl", "old").write("a.sigmf-meta", "old");
    work.pipe("sattnc mod --log a.jsonl -o a.sigmf-data", "junk\n")
        .says(1, "no frame");
    assert_eq!(
        [work.read("a.jsonl"), work.read("a.sigmf-meta")],
        [b"old"; 2]
    );
}
