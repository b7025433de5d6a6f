//! `yojana check`

use crate::cli::Status;
use crate::cli::common::Workers;
use crate::cli::common::console::{print, say};
use crate::error::Error;

/// Load a rule pack and report every fault in it
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana check my-rules")]
pub(super) struct Args {
    /// A folder, or the name of a pack under ./rules/ or built in
    pack: String,
    /// Fail if an example does, or if one loses that is not marked `(proposed)`
    #[arg(long)]
    strict: bool,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let mut check = Workers::default().pack(&args.pack)?.check()?;
    check.warnings.iter().for_each(|warning| say(&warning.report(true)));
    if args.strict {
        check.examples.be_strict();
    }
    check.examples.failures.iter().for_each(|failure| say(&failure.report(!args.strict)));
    check.advice.iter().for_each(|advice| say(&format!("advice: {advice}")));
    print(&check.to_string())?;
    Ok(if args.strict { Status::after(&check.examples.failures) } else { Status::Done })
}
