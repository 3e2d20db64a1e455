//! The source's modules depend on each other in one direction only, as docs/internals/architecture.md says.

use std::collections::{BTreeMap, BTreeSet};

use crate::source::source_files;

/// A module may use only those after it.
const LAYERS: &str = "commands io views station telemetry sky pictures kaitai pacsat logs format aprs modem ax25 util";
const MODEM_LAYERS: &str = "measure band receiver framing lora demod fec dsp";

type ModulePath = Vec<String>;

/// Each module with the full paths that it names.
struct Imports(BTreeMap<ModulePath, Vec<ModulePath>>);

/// The paths in a `use` tree such as `a::{b, c::{d, e}}`.
fn expand(tree: &str) -> Vec<ModulePath> {
    let mut paths = Vec::new();
    let mut prefixes = vec![String::new()];
    let mut current = String::new();
    for letter in tree.chars().chain([',']) {
        let whole = format!("{}{}", prefixes.last().unwrap(), current.trim());
        match letter {
            '{' => prefixes.push(whole),
            ',' | '}' if !current.trim().is_empty() => {
                let names = whole.split(" as ").next().unwrap().split("::");
                paths.push(
                    names
                        .filter(|name| *name != "self")
                        .map(String::from)
                        .collect(),
                );
            }
            ',' | '}' => {}
            _ => {
                current.push(letter);
                continue;
            }
        }
        current.clear();
        if letter == '}' {
            prefixes.pop();
        }
    }
    paths
}

/// The path from the crate's root. Another crate's path comes out as an item of `module`, which is harmless.
fn absolute(module: &[String], path: ModulePath) -> ModulePath {
    let mut full = module.to_vec();
    for name in path {
        match name.as_str() {
            "crate" => full.clear(),
            "super" => drop(full.pop()),
            _ => full.push(name),
        }
    }
    full
}

impl Imports {
    fn read() -> Self {
        let mut all = BTreeMap::new();
        for (file, text) in source_files() {
            let module: ModulePath = file
                .trim_end_matches(".rs")
                .split('/')
                .filter(|name| *name != "mod")
                .map(String::from)
                .collect();
            let code: Vec<&str> = text
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"))
                .collect();
            let code = code.join("\n").replace("\npub use ", "\nuse ");
            let trees = code
                .split("\nuse ")
                .skip(1)
                .filter_map(|rest| rest.split(';').next());
            let inline = code
                .split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter))
                .filter(|word| {
                    (word.starts_with("crate::") || word.starts_with("super::"))
                        && !word.ends_with(':')
                });
            let paths = trees
                .chain(inline)
                .flat_map(expand)
                .map(|path| absolute(&module, path))
                .collect();
            all.insert(module, paths);
        }
        Self(all)
    }

    /// The module that defines what a path names, found through any `pub use`.
    fn home_of(&self, path: &[String]) -> ModulePath {
        let depth = (0..=path.len())
            .rfind(|&depth| self.0.contains_key(&path[..depth]))
            .unwrap_or(0);
        let (module, rest) = path.split_at(depth);
        let is_re_export = |import: &&ModulePath| {
            import.len() > depth + 1
                && import.starts_with(module)
                && import.last() == rest.first()
                && self.0.contains_key(&import[..=depth])
        };
        match self
            .0
            .get(module)
            .and_then(|imports| imports.iter().find(is_re_export))
        {
            Some(import) => self.home_of(import),
            None => module.to_vec(),
        }
    }

    /// Each pair of modules with the same parent of which the first uses the second.
    fn edges(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut edges = BTreeSet::new();
        for (module, imports) in &self.0 {
            for home in imports.iter().map(|import| self.home_of(import)) {
                let shared = module.iter().zip(&home).take_while(|(a, b)| a == b).count();
                if shared < module.len() && shared < home.len() {
                    edges.insert((module[..=shared].to_vec(), home[..=shared].to_vec()));
                }
            }
        }
        edges
    }
}

#[test]
fn dependencies_point_down_the_layers() {
    let edges = Imports::read().edges();
    assert!(edges.len() > 300);
    for (user, used) in edges {
        let order = match &user[..] {
            [_] => LAYERS,
            [parent, _] if parent == "modem" => MODEM_LAYERS,
            _ => continue,
        };
        let place = |module: &ModulePath| {
            order
                .split(' ')
                .position(|layer| layer == module.last().unwrap())
        };
        match (place(&user), place(&used)) {
            (Some(above), Some(below)) => assert!(above < below, "{user:?} uses {used:?}"),
            _ => assert!(
                user.len() > 1 || user == ["lib"] || user == ["main"],
                "{user:?} or {used:?} is no layer"
            ),
        }
    }
}

#[test]
fn no_modules_use_each_other_in_a_circle() {
    let mut edges = Imports::read().edges();
    // An edge to a module that uses nothing is on no circle, and neither is one from a module that nothing uses.
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let count = edges.len();
        edges.retain(|(from, to)| used.contains(from) && users.contains(to));
        if edges.len() == count {
            break;
        }
    }
    assert!(edges.is_empty(), "{edges:?}");
}

#[test]
fn only_the_commands_use_clap_and_only_they_and_io_touch_the_world() {
    for (path, text) in source_files() {
        let is_command = path.starts_with("commands/") || path == "main.rs";
        assert!(is_command || !text.contains("clap::"), "{path}");
        for name in [
            "std::fs",
            "std::net",
            "eprintln!",
            "Instant::now",
            "Timestamp::now",
        ] {
            assert!(
                is_command || path.starts_with("io/") || !text.contains(name),
                "{path}: {name}"
            );
        }
    }
}
