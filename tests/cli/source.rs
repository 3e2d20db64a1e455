//! Rules that the source itself must keep.

use std::collections::BTreeSet;

use crate::manual::helps;
use crate::workdir::ROOT;

/// The path below `src/` and the text of each source file, without its unit tests.
pub fn source_files() -> Vec<(String, String)> {
    let root = format!("{ROOT}/src/");
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap) {
        if entry.file_type().is_file() {
            let text = std::fs::read_to_string(entry.path()).unwrap();
            let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            files.push((
                entry.path().to_string_lossy().replace(&root, ""),
                product.to_owned(),
            ));
        }
    }
    files
}

/// All words such as `--rate` in a text.
fn flags_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-')
        .filter(|word| {
            word.strip_prefix("--")
                .is_some_and(|name| name.starts_with(|first: char| first.is_ascii_lowercase()))
        })
}

#[test]
fn every_flag_that_the_source_names_exists() {
    let helps = helps("");
    let is_definition = |line: &&str| {
        line.trim_start().starts_with('-') && line.len() - line.trim_start().len() <= 6
    };
    let definitions = helps
        .iter()
        .flat_map(|help| help.lines())
        .filter(is_definition);
    let mut known: BTreeSet<&str> = definitions
        .filter_map(|line| flags_in(line).next())
        .collect();
    // These are the flags of other programs.
    known.extend(["--stdin", "--stdout", "--vfo"]);
    let mut unknown = Vec::new();
    for (path, text) in source_files() {
        unknown.extend(
            flags_in(&text)
                .filter(|flag| !known.contains(flag))
                .map(|flag| format!("{path}: {flag}")),
        );
    }
    assert!(unknown.is_empty(), "{unknown:#?}");
}

#[test]
fn no_line_is_longer_than_120_columns() {
    for (path, text) in source_files() {
        let long = text.lines().find(|line| line.chars().count() > 120);
        assert_eq!(long, None, "{path}");
    }
}
