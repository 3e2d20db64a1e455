//! Every parser, given mutations of good input, must end in time and without a panic.
//!
//! Each test runs a few seeded rounds. `SATTNC_FUZZ_SECONDS=180 cargo test fuzz::` goes on for that long.

mod audio;
mod frames;
mod layouts;
mod link;
mod mutator;
mod pacsat;
mod settings;
mod sockets;

use std::time::{Duration, Instant};

use crate::workdir::{ROOT, Workdir};
use mutator::Mutator;

const ROUNDS: u64 = 4;

/// A command that reads the file `in`, and something that it prints if that has not been mutated.
type Target<'a> = (&'a str, &'a str);

/// The numbers of the rounds to run.
fn rounds() -> impl Iterator<Item = u64> {
    let seconds = std::env::var("SATTNC_FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(seconds);
    (0..).take_while(move |&round| round < ROUNDS || Instant::now() < end)
}

/// Runs each command on each round's input.
fn fuzz(targets: &[Target], mut input: impl FnMut(&mut Mutator) -> Vec<u8>) {
    for round in rounds() {
        let input = input(&mut Mutator::for_round(round));
        let work = Workdir::new();
        work.write("in", &input);
        for (command, effect) in targets {
            let code = work
                .run(&format!("timeout 60 sattnc {command} > out 2>&1"))
                .code;
            let printed = String::from_utf8_lossy(&work.read("out")).into_owned();
            // Status 2 would say that the command line is wrong, and the input was never read.
            let is_right = if round == 0 {
                code == 0 && printed.contains(effect)
            } else {
                (0..=1).contains(&code) && !printed.contains("panicked")
            };
            if !is_right {
                let kept = format!("{}/fuzz-{round}", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&kept, &input).unwrap();
                panic!("exit {code} from sattnc {command}, with {kept} as `in`: {printed:.300}");
            }
        }
    }
}

fn lines(text: &str) -> Vec<Vec<u8>> {
    text.lines().map(Vec::from).collect()
}

fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/examples/{name}")).unwrap()
}
