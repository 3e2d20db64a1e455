//! Rules that the source itself must keep.

use std::collections::{BTreeMap, BTreeSet};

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

/// The flags that commands describe in different words, each with the number of its wordings. Released names must stay,
/// but a new wording has to be read beside the others.
const WORDINGS: &str = "
    --baud:4 --binary:2 --call:8 --chain:2 --count:2 --dest:3 --dir:3 --every:5 --explain:2 --for:4 --framing:2
    --id:2 --iq:3 --ksy:2 --linger:2 --list:2 --max-size:2 --modem:2 --no-crc:2 --persist:2 --plot:5 --position:3 --rate:2 --raw:3
    --sample-format:2 --set:2 --sat:2 --satellite:2 --satellites:3 --seed:5 --slottime:2 --speed:2 --start:4 --state:3 --strict:4 --style:2 --symbol:2 --time:3
    --timezone:2 --title:2 --to:3 --txdelay:2 --udp:4";

#[test]
fn no_flag_gets_a_second_meaning() {
    let mut wordings: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for help in helps("") {
        let options = help.split("\nExamples:").next().unwrap();
        let lines: Vec<&str> = options.lines().collect();
        for pair in lines
            .windows(2)
            .filter(|pair| pair[0].starts_with("  -") || pair[0].starts_with("      --"))
        {
            let (flag, rest) = pair[0]
                .trim()
                .split_once("  ")
                .unwrap_or((pair[0], pair[1]));
            let wording = rest
                .split_whitespace()
                .take(6)
                .collect::<Vec<_>>()
                .join(" ");
            let name = flags_in(flag).next().unwrap().to_owned();
            wordings.entry(name).or_default().insert(wording);
        }
    }
    let known: BTreeMap<&str, &str> = WORDINGS
        .split_whitespace()
        .filter_map(|entry| entry.split_once(':'))
        .collect();
    wordings
        .retain(|flag, texts| texts.len().to_string() != *known.get(flag.as_str()).unwrap_or(&"1"));
    assert!(
        wordings.is_empty(),
        "if these mean the same, correct their numbers in WORDINGS. Otherwise find a new name: {wordings:#?}"
    );
}
