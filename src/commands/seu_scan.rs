use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::options::stage::StageArgs;
use super::options::{RouteArgs, usage, values};
use crate::format::{Direction, Format, Record};
use crate::io::memory::{Pattern, Ram, scan_dump};
use crate::io::report::{self, Problems};
use crate::io::{print, stdin};
use crate::station::schedule::Schedule;
use crate::station::seu::{self, Flip, SeuTest};
use crate::station::speak::Inbox;
use crate::util::hex;

/// Count the bits that radiation has flipped, in RAM or in memory dumps
///
/// Fills RAM with a pattern and scans it after --for, or each --every, sending "SEU test shows N errors in M minutes".
/// In a chain it also answers the message SEU. If you give memory dumps, it scans those instead and sends a frame for
/// each; --for is then how long they were exposed. ECC memory corrects single flips before any program can see them.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc seu-scan --call N0CALL --inject 3 --seed 1 --list --replay --for 90m
  sattnc seu-scan --call N0CALL --pattern 55 --for 12h dump.bin")]
pub struct Args {
    /// Memory dumps to scan instead of RAM; - is stdin
    #[arg(value_name = "DUMP", conflicts_with_all = ["size", "every", "inject"])]
    dumps: Vec<PathBuf>,
    #[command(flatten)]
    route: RouteArgs,
    /// How much RAM to test, with K, M or G for powers of 1024
    #[arg(long, default_value = "100K", value_parser = values::size)]
    size: u64,
    /// What the memory is filled with: 1, 2, 4 or 8 bytes in hex
    #[arg(long, value_name = "HEX", default_value = "55", value_parser = pattern)]
    pattern: Pattern,
    /// Compare the dumps with this image instead of the pattern
    #[arg(
        long,
        value_name = "FILE",
        requires = "dumps",
        conflicts_with = "pattern"
    )]
    reference: Option<PathBuf>,
    /// Scan with this period
    #[arg(long, value_name = "DURATION", value_parser = values::period)]
    every: Option<Duration>,
    /// Give each flip's address, bit and direction: as comments among text frames, otherwise on stderr
    #[arg(long)]
    list: bool,
    /// Flip this many bits of the RAM first, as a test
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=10_000_000))]
    inject: Option<u64>,
    /// The seed for choosing those bits
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    stage: StageArgs,
}

fn pattern(text: &str) -> Result<Pattern, &'static str> {
    let bytes = hex::read(text.trim_start_matches("0x").as_bytes())
        .filter(|bytes| [1, 2, 4, 8].contains(&bytes.len()));
    bytes
        .map(|bytes| std::array::from_fn(|at| bytes[at % bytes.len()]))
        .ok_or("expected 1, 2, 4 or 8 bytes in hex, as 55 or 55aa")
}

impl Args {
    fn lister(&self) -> Option<impl FnMut(Flip) + use<>> {
        let is_text = self.stage.output.to == Format::Text;
        // Write errors are ignored here, because writing the report afterwards fails too.
        self.list.then_some(move |flip: Flip| {
            if is_text {
                drop(print(format!("# {flip}\n").as_bytes()))
            } else {
                report::log(flip)
            }
        })
    }

    fn scan_dumps(&self) -> Result<()> {
        let mut writer = self.stage.output.writer()?;
        let mut lister = self.lister();
        let problems = Problems::default();
        let exposure = self.stage.length.unwrap_or_default();
        for dump in &self.dumps {
            let list = lister.as_mut().map(|list| list as _);
            match scan_dump(dump, self.reference.as_deref(), self.pattern, list) {
                Ok(errors) => writer.write(&Record {
                    direction: self.stage.chain.chain.then_some(Direction::Tx),
                    ..self.route.frame(seu::report(errors, exposure)).into()
                })?,
                Err(error) => problems.failure(&error),
            }
            writer.flush()?;
        }
        problems.finish()
    }

    pub fn run(self) -> Result<()> {
        if !self.dumps.is_empty() {
            return self.scan_dumps();
        }
        if !self.stage.chain.chain && stdin::has_waiting_input() {
            return Err(usage(
                "stdin has data, but RAM would be scanned. To scan that data as a dump, give - as the file. To scan \
                 RAM, add < /dev/null",
            ));
        }
        let mut ram = Ram::fill(self.size, self.pattern)?;
        if let Err(cause) = ram.lock() {
            report::note(format_args!(
                "the memory is not locked, and may be swapped out: {cause}"
            ));
        }
        if let Some(count) = self.inject {
            ram.inject(count, self.seed.unwrap_or_else(|| fastrand::u64(..)))?;
            report::log(format_args!("rehearsal: {count} bit flips were injected"));
        }
        let schedule = match (self.every, self.stage.length) {
            (Some(every), _) => Schedule::periodic(Duration::ZERO, every),
            (None, None) if self.stage.chain.chain => Schedule::never(),
            (None, length) => Schedule::new(length.unwrap_or_default(), None),
        };
        let mut lister = self.lister();
        let scan = Box::new(move || ram.scan(lister.as_mut().map(|list| list as _)));
        self.stage
            .driver(None, Some(self.route.call))?
            .run(&mut SeuTest {
                envelope: self.route.frame([]),
                scan,
                schedule,
                inbox: Inbox::default(),
            })
    }
}
