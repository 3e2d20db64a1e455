//! The examples in the README, the walk-through and every command's help, run as they are written.

use crate::workdir::{ROOT, Workdir, sattnc};

/// Scripts that stand in for a sound card, a radio and the pager.
const STAND_INS: [(&str, &str); 5] = [
    ("rec", "cat pass.wav"),
    ("rtl_fm", "tail -c +45 pass.wav"),
    ("rtl_sdr", "head -c 480000 /dev/zero"),
    ("play", "cat > played.wav"),
    ("man", "cat"),
];
/// These name a port or a device, which a test may not touch. Only their syntax is checked.
const OUTSIDE: [&str; 7] = [
    "--udp", "8000", "8001", "14580", "4532", "/dev/tty", "/tmp/",
];

fn samples() -> Workdir {
    let work = Workdir::new();
    for (name, script) in STAND_INS {
        work.write(
            &format!("stand-ins/{name}"),
            format!("#!/bin/sh\n{script}\n"),
        );
    }
    work.run(r#"chmod +x stand-ins/*; "$ROOT/examples/samples.sh"; ln -s "$ROOT/examples" ."#)
        .ok();
    work
}

fn run_all<'a>(examples: impl Iterator<Item = &'a str>) -> usize {
    let work = samples();
    let run = |example: &&str| {
        let is_outside = OUTSIDE.iter().any(|name| example.contains(name));
        let run = if is_outside {
            work.pipe("bash -n", example)
        } else {
            work.run(&format!("PATH=stand-ins:$PATH\n{example}"))
        };
        assert_eq!(run.code, 0, "{example}\n{}", run.err);
    };
    examples.inspect(run).count()
}

/// A page of the manual, with its continued lines joined.
fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{name}"))
        .unwrap()
        .replace("\\\n", "")
}

/// The lines of a page's code blocks in one language.
fn blocks<'a>(page: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
        .flat_map(str::lines)
}

/// The commands that a help lists.
fn commands(help: &str) -> Vec<&str> {
    help.lines()
        .skip_while(|line| *line != "Commands:")
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect()
}

/// The help of a command and of all below it.
pub fn helps(command: &str) -> Vec<String> {
    let help = sattnc(&format!("{command} --help"), "").text();
    let below: Vec<String> = commands(&help)
        .iter()
        .flat_map(|name| helps(&format!("{command} {name}")))
        .collect();
    [vec![help], below].concat()
}

#[test]
fn every_help_opens_with_its_purpose_and_has_examples_that_work() {
    let helps = helps("");
    assert!(helps.len() > 25);
    for help in &helps {
        assert!(
            !help.starts_with("Usage") && help.contains("\nExamples:\n"),
            "{help}"
        );
        assert!(
            run_all(
                help.split_once("\nExamples:\n")
                    .unwrap()
                    .1
                    .replace("\\\n", "")
                    .lines()
            ) > 0
        );
    }
}

#[test]
fn the_readme_works() {
    let readme = page("README.md");
    let commands = blocks(&readme, "sh").filter(|line| !line.starts_with("cargo "));
    assert!(run_all(commands) > 5);
}

#[test]
fn the_walk_through_prints_what_it_shows() {
    let page = page("docs/walk-through.md");
    let work = samples();
    let output: String = blocks(&page, "sh")
        .map(|command| work.run(command).text())
        .collect();
    let shown: Vec<&str> = blocks(&page, "text").collect();
    assert!(shown.len() > 5);
    for line in shown {
        assert!(
            output.lines().any(|printed| printed == line),
            "{line}\n{output}"
        );
    }
    assert!(String::from_utf8_lossy(&work.read("mysat.svg")).contains("battery (V)"));
}

#[test]
fn the_help_groups_the_commands_with_the_nine_filters_first() {
    let help = sattnc("--help", "").text();
    assert_eq!(
        commands(&help)[..9].join(" "),
        "demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan"
    );
    assert!(help.contains("Commands:\n The filters of a TNC:\n  demod "));
    assert!(help.contains("\n Connections and gateways:\n  connect "));
    assert_eq!(commands(&help).last(), Some(&"completions"));
}

#[test]
fn help_that_cannot_be_written_is_a_failure() {
    let run = Workdir::new().run("sattnc --help > /dev/full");
    assert_eq!(run.code, 1);
    assert!(run.err.contains("No space left"), "{}", run.err);
}

#[test]
fn options_that_were_renamed_keep_their_old_names() {
    let work = samples();
    for (command, new, old) in [
        ("tlm-decode archive/", "--field A1", "--channel A1"),
        ("tlm-decode flight.log", "--with-position", "--position"),
        (
            "pacsat dir --store falcon",
            "--dest N0CALL",
            "--call N0CALL",
        ),
    ] {
        let output = |option: &str| work.run(&format!("sattnc {command} {option}")).text();
        assert_eq!(output(old), output(new), "{old}");
        assert_ne!(output(old), output(""), "{old}");
    }
}
