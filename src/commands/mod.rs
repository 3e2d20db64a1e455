//! The command line. This is the binary's entry point and no part of the library's interface.

/// Lists the subcommands once, for both the parser and the dispatch.
macro_rules! commands {
    ($($variant:ident($args:ty)),* $(,)?) => {
        #[derive(clap::Subcommand)]
        enum Command {
            $($variant($args)),*
        }

        impl Command {
            fn run(self) -> anyhow::Result<()> {
                match self {
                    $(Self::$variant(args) => args.run()),*
                }
            }
        }
    };
}

mod agw;
mod aprs;
mod beacon;
mod calibration;
mod compare;
mod completions;
mod connect;
mod convert;
mod demod;
mod digi;
mod framing;
mod heard;
mod identify;
mod igate;
mod inspect;
mod kiss;
mod links;
mod man;
mod modulate;
mod options;
mod pacsat;
mod passes;
mod pictures;
mod recordings;
mod robot;
mod run;
mod satnogs;
mod seu_scan;
mod speak;
mod submit;
mod tlm_decode;
mod tlm_encode;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::io::{Reported, Usage, early_end, output, report};

/// A software TNC for amateur satellites, as Unix filters for audio, AX.25 frames and text
///
/// Each command reads the files named or stdin, writes data to stdout and messages to stderr, so a whole TNC is a
/// shell pipeline. If sattnc is started through a link named COMMAND or sattnc-COMMAND, it runs that command.
///
/// The exit status is 0 when done, 1 on failure and 2 for a wrong command line.
#[derive(Parser)]
#[command(
    name = "sattnc",
    version,
    max_term_width = 100,
    after_help = "Examples:
  echo 'N0CALL>APRS:>hello' | sattnc mod | sattnc demod"
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print only errors on stderr: no notes, summary or progress bar
    #[arg(short, long, global = true, display_order = 900)]
    quiet: bool,
    /// Write to this file instead of stdout
    #[arg(short, long, global = true, value_name = "FILE", display_order = 899)]
    output: Option<PathBuf>,
    #[arg(skip)]
    name: String,
}

commands! {
    Demod(demod::Args),
    Mod(modulate::Args),
    Kiss(kiss::Args),
    Digi(digi::Args),
    Beacon(beacon::Args),
    TlmEncode(tlm_encode::Args),
    TlmDecode(tlm_decode::Args),
    Speak(speak::Args),
    SeuScan(seu_scan::Args),
    Inspect(inspect::Args),
    Compare(compare::Args),
    Identify(identify::Args),
    Heard(heard::Args),
    Passes(passes::Args),
    Aprs(aprs::Args),
    Pictures(pictures::Args),
    Convert(convert::Args),
    Connect(connect::Args),
    Agw(agw::Args),
    Igate(igate::Args),
    Submit(submit::Args),
    Satnogs(satnogs::Args),
    Run(run::Args),
    Robot(robot::Args),
    Pacsat(pacsat::Args),
    Calibration(calibration::Args),
    Framing(framing::Args),
    Links(links::Args),
    Man(man::Args),
    Completions(completions::Args),
}

/// The headings in the help's list of commands, each with the first command under it.
const HEADINGS: [(&str, &str); 5] = [
    ("The filters of a TNC", "demod"),
    ("Looking at signals and frames", "inspect"),
    ("Connections and gateways", "connect"),
    ("Spacecraft and their ground stations", "run"),
    ("Setting up", "calibration"),
];

/// Lists the commands under their headings, which clap cannot do by itself.
///
/// Scripts take the commands from the lines after `Commands:` that are indented by two spaces, up to the first empty
/// line. So the headings are indented by one, and no empty line separates the groups.
fn with_grouped_help(command: clap::Command) -> clap::Command {
    let heading_style = *command.get_styles().get_header();
    let name_style = *command.get_styles().get_literal();
    let names = command.get_subcommands().map(clap::Command::get_name);
    let width = names.map(str::len).max().unwrap_or(0);
    let mut list = format!("\n{heading_style}Commands:{heading_style:#}\n");
    for subcommand in command.get_subcommands() {
        let name = subcommand.get_name();
        if let Some((heading, _)) = HEADINGS.iter().find(|(_, first)| *first == name) {
            list += &format!(" {heading_style}{heading}:{heading_style:#}\n");
        }
        let about = subcommand.get_about().cloned().unwrap_or_default();
        list += &format!("  {name_style}{name:width$}{name_style:#}  {about}\n");
    }
    command.help_template(format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n{list}\n\
         {heading_style}Options:{heading_style:#}\n{{options}}{{after-help}}"
    ))
}

/// Prints clap's help or error message and exits. The exit status is 1 if the help could not be written.
fn exit_with(message: &clap::Error) -> ! {
    match message.print() {
        Err(error) if !message.use_stderr() && error.kind() != ErrorKind::BrokenPipe => {
            report::error(format_args!("cannot write to stdout: {error}"));
            std::process::exit(1)
        }
        _ => std::process::exit(message.exit_code()),
    }
}

/// The way in which a run failed. Any message has already been printed.
pub enum Failure {
    Failed,
    Usage,
    PipeClosed,
}

/// Makes every option that has a fixed list of values ignore letter case.
fn in_any_case(command: clap::Command) -> clap::Command {
    let ignore_case = |option: clap::Arg| {
        let takes_words =
            option.get_action().takes_values() && !option.get_possible_values().is_empty();
        option.ignore_case(takes_words)
    };
    command.mut_args(ignore_case).mut_subcommands(in_any_case)
}

impl Cli {
    /// Parses the arguments, and exits on an error. If the program is named after a command, that command is used.
    pub fn from_env() -> Self {
        let mut arguments: Vec<OsString> = std::env::args_os().collect();
        let program = arguments
            .first()
            .and_then(|path| Path::new(path).file_name()?.to_str())
            .unwrap_or_default();
        let linked = program.strip_prefix("sattnc-").unwrap_or(program);
        if Command::has_subcommand(linked) {
            let start = ["sattnc".into(), linked.into()];
            arguments.splice(..1, start);
        }
        let command = with_grouped_help(in_any_case(Self::command()));
        let matches = command
            .try_get_matches_from(arguments)
            .unwrap_or_else(|message| exit_with(&message));
        let name = format!("sattnc {}", matches.subcommand_name().unwrap_or_default());
        Self {
            name,
            ..Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
        }
    }

    /// Runs the command, and says on stderr why it failed if it did.
    pub fn run(self) -> Result<(), Failure> {
        report::begin(self.name, self.quiet);
        let outcome = run_into(self.command, self.output.as_deref());
        report::end();
        early_end::deliver_interruption();
        let Err(error) = outcome else { return Ok(()) };
        let io_error = error.downcast_ref::<std::io::Error>();
        if io_error.is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
            return Err(Failure::PipeClosed);
        }
        if !error.is::<Reported>() {
            report::error(format_args!("{error:#}"));
        }
        Err(if error.is::<Usage>() {
            Failure::Usage
        } else {
            Failure::Failed
        })
    }
}

/// Runs a command whose data goes to this file, or else to stdout.
fn run_into(command: Command, file: Option<&Path>) -> anyhow::Result<()> {
    if let Some(path) = file {
        output::redirect(path)?;
    }
    command.run()?;
    output::finish()
}
