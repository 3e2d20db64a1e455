//! The examples in the manual and in every command's help, run as they are written.

use std::path::Path;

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

/// Runs an example, and gives all that it printed.
fn run(work: &Workdir, example: &str) -> String {
    let is_outside = OUTSIDE.iter().any(|name| names(example, name));
    let run = if is_outside {
        work.pipe("bash -n", example)
    } else {
        work.run(&format!("PATH=stand-ins:$PATH\n{example}"))
    };
    assert_eq!(run.code, 0, "{example}\n{}", run.err);
    format!("{}{}", run.err, String::from_utf8_lossy(&run.bytes))
}

/// Whether an example has this name, and not only a longer number that ends with it.
fn names(example: &str, name: &str) -> bool {
    example
        .match_indices(name)
        .any(|(place, _)| !example[..place].ends_with(|before: char| before.is_ascii_digit()))
}

/// The paths of the manual's pages.
fn pages() -> Vec<String> {
    let work = Workdir::new();
    work.run(r#"cd "$ROOT"; find README.md docs -name '*.md' | sort"#)
        .lines()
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
        let work = samples();
        let examples = help
            .split_once("\nExamples:\n")
            .unwrap()
            .1
            .replace("\\\n", "");
        assert!(!examples.trim().is_empty(), "{help}");
        for example in examples.lines() {
            run(&work, example);
        }
    }
}

#[test]
fn every_page_prints_what_it_shows() {
    let mut lines_shown = 0;
    for name in pages().iter().filter(|name| !name.contains("internals")) {
        let page = page(name);
        let work = samples();
        let commands = blocks(&page, "sh").filter(|line| !line.starts_with("cargo "));
        let output: String = commands.map(|command| run(&work, command)).collect();
        for line in blocks(&page, "text") {
            assert!(
                output.lines().any(|printed| printed == line),
                "{name}: {line}\n{output}"
            );
            lines_shown += 1;
        }
        if name.contains("README") {
            assert!(blocks(&page, "sh").count() > 5);
        }
        if name.contains("walk-through") {
            assert!(blocks(&page, "text").count() > 5);
            assert!(String::from_utf8_lossy(&work.read("mysat.svg")).contains("battery (V)"));
        }
    }
    assert!(lines_shown > 50);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading
            .trim_start_matches(['#', ' '])
            .to_lowercase()
            .replace(' ', "-");
        words.replace(
            |letter: char| !letter.is_alphanumeric() && !"-_".contains(letter),
            "",
        )
    };
    for name in pages() {
        let text = page(&name);
        let links = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let path = Path::new(ROOT).join(&name);
            let path = if file.is_empty() {
                path
            } else {
                path.with_file_name(file)
            };
            let target = std::fs::read_to_string(path).unwrap_or_else(|_| panic!("{name}: {link}"));
            let mut headings = target.lines().filter(|line| line.starts_with('#'));
            assert!(
                heading.is_empty() || headings.any(|line| anchor(line) == heading),
                "{name}: {link}"
            );
        }
    }
}

#[test]
fn the_readme_is_short() {
    assert!(include_str!("../../README.md").lines().count() <= 115);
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
