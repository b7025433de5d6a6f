//! `yojana init`

use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::common::console::say;
use crate::error::Error;
use crate::pack::Pack;

/// Start a rule pack of your own from an existing one
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  yojana init my-rules --from sa-karaka\n  yojana init my-changes --from sa-karaka --extend"
)]
pub(super) struct Args {
    /// The folder to make; it must not exist, or be empty
    dir: PathBuf,
    /// The pack to start from
    #[arg(long, value_name = "PACK")]
    from: String,
    /// Make an empty pack that extends PACK, in place of a copy
    #[arg(long)]
    extend: bool,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let (pack, dir) = (Pack::open(&args.from)?, &args.dir);
    let job = if args.extend { pack.extend_in(dir) } else { pack.copy_to(dir) }?.about()?.job;
    say(&format!(
        "made the {job} pack {0}; edit it, see what changes with `yojana test {0}`, and use it with `--rules {0}`",
        dir.display()
    ));
    Ok(Status::Done)
}
