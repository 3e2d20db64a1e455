//! The promises of every release.
//!
//! Each folder of `tests/released/` holds files that a release stored, its options in `flags.txt`,
//! and in `expected.txt` a transcript of commands with what they printed.

use std::path::{Path, PathBuf};

use crate::workdir::{ROOT, Workdir, sattnc};

fn releases() -> Vec<PathBuf> {
    let folders = Path::new(ROOT).join("tests/released").read_dir().unwrap();
    let releases: Vec<PathBuf> = folders.map(|entry| entry.unwrap().path()).collect();
    assert!(!releases.is_empty());
    releases
}

/// Runs the wanted commands of each transcript in a copy of its folder. Returns how many it ran.
fn replay(is_wanted: impl Fn(&str) -> bool) -> usize {
    let mut count = 0;
    for release in releases() {
        let work = Workdir::new();
        work.run(&format!("cp -R '{}'/. .", release.display())).ok();
        let transcript = format!(
            "\n{}",
            String::from_utf8(work.read("expected.txt")).unwrap()
        );
        for entry in transcript.trim_end().split("\n$ ").skip(1) {
            let (command, expected) = entry.split_once('\n').unwrap_or((entry, ""));
            if is_wanted(command) {
                let printed = work.run(&format!("set +eo pipefail; {command}")).out();
                assert_eq!(printed.trim_end_matches('\n'), expected, "{command}");
                count += 1;
            }
        }
    }
    count
}

#[test]
fn stored_files_open_and_commands_print_what_they_did() {
    assert!(replay(|command| !command.contains("python3")) >= 20);
}

#[test]
#[ignore = "needs python3"]
fn scripts_read_the_same_json() {
    assert!(replay(|command| command.contains("python3")) >= 1);
}

#[test]
fn no_option_is_gone() {
    for release in releases() {
        let flags = std::fs::read_to_string(release.join("flags.txt")).unwrap();
        let flags: Vec<(&str, &str)> = flags
            .lines()
            .map(|line| line.rsplit_once(' ').unwrap_or(("", line)))
            .collect();
        for of_one_command in flags.chunk_by(|a, b| a.0 == b.0) {
            let command = of_one_command[0].0;
            let help = sattnc(&format!("{command} --help"), "").text();
            let listed: Vec<&str> = help
                .lines()
                .filter(|line| line.trim_start().starts_with('-'))
                .flat_map(|line| line.split([' ', ',', '[', '=']))
                .collect();
            for (_, flag) in of_one_command {
                assert!(listed.contains(flag), "sattnc {command} has lost {flag}");
            }
        }
    }
}
