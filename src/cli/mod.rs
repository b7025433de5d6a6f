//! The command line: one file or folder for each command.

mod analyze;
mod check;
mod common;
mod compound;
mod convert;
mod coverage;
mod diff;
mod eval;
mod explain;
mod find;
mod init;
mod packs;
mod parse;
mod project;
mod schema;
#[cfg(feature = "workbench")]
mod serve;
mod split;
mod test;
mod tune;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::cli::common::console::{print, say};
use crate::error::{Error, Fault};

const EXAMPLES: &str = "Examples:
  yojana parse --text 'rāmaḥ vanaṁ gacchati' --to tree
  yojana split --text 'rāmo vanamagacchat'
  yojana compound --text rājaputragṛham
  yojana convert --rules en-ud --text '(S (NP (NNS Gulls)) (VP (VBP sit)))'
  yojana init my-rules --from sa-karaka

Exit status: 0 done, 1 some input or test failed, 2 wrong usage or a broken pack.";

/// A declarative rule engine for linguists.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
enum Command {
    Parse(parse::Args),
    Split(split::Args),
    Analyze(analyze::Args),
    Convert(convert::Args),
    Compound(compound::Args),
    Project(project::Args),
    Find(find::Args),
    Init(init::Args),
    Check(check::Args),
    Test(test::Args),
    Diff(diff::Args),
    Explain(explain::Args),
    Coverage(coverage::Args),
    Eval(eval::Args),
    Tune(tune::Args),
    #[cfg(feature = "workbench")]
    Serve(serve::Args),
    Schema(schema::Args),
    /// Print a script that makes a shell complete yojana's commands and flags
    #[command(after_help = "Example:\n  yojana completions bash > ~/.local/share/bash-completion/completions/yojana")]
    Completions {
        shell: clap_complete::Shell,
    },
    /// List the rule packs that are built in
    #[command(after_help = "Example:\n  yojana packs")]
    Packs,
}

/// How a command that ran to its end went.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Done,
    /// Some input or test failed, and has been reported.
    Failed,
}

impl Status {
    fn after(faults: &[Fault]) -> Self {
        if faults.is_empty() { Self::Done } else { Self::Failed }
    }
}

/// Runs the `yojana` command on the arguments of this process.
pub fn run_command_line() -> ExitCode {
    run_command(std::env::args_os().skip(1)).into()
}

/// Runs the `yojana` command on `arguments`, which follow its name, and gives its exit status.
///
/// ```
/// assert_eq!(yojana::run_command(["check", "sa-minimal"]), 0);
/// assert_eq!(yojana::run_command(["check", "--no-such-flag"]), 2);
/// ```
pub fn run_command(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    match Command::try_parse_from(["yojana".into()].into_iter().chain(arguments.into_iter().map(Into::into))) {
        Ok(command) => run(command),
        Err(help_or_error) => {
            // A closed pipe is no error.
            let _ = help_or_error.print();
            if help_or_error.use_stderr() { 2 } else { 0 }
        }
    }
}

fn run(command: Command) -> u8 {
    let result = match command {
        Command::Parse(args) => parse::run(&args),
        Command::Split(args) => split::run(&args),
        Command::Analyze(args) => analyze::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Compound(args) => compound::run(&args),
        Command::Project(args) => project::run(&args),
        Command::Find(args) => find::run(&args),
        Command::Init(args) => init::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Test(args) => test::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Coverage(args) => coverage::run(&args),
        Command::Eval(args) => eval::run(&args),
        Command::Tune(args) => tune::run(&args),
        #[cfg(feature = "workbench")]
        Command::Serve(args) => serve::run(&args),
        Command::Schema(args) => schema::run(&args),
        Command::Completions { shell } => completions(shell),
        Command::Packs => packs::run(),
    };
    match result {
        Ok(Status::Done) => 0,
        Ok(Status::Failed) => 1,
        Err(error) => {
            say(&error.report());
            if matches!(error, Error::Input(_)) { 1 } else { 2 }
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Error> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "yojana", &mut script);
    print(&String::from_utf8_lossy(&script)).map(|()| Status::Done)
}
