//! `yojana tune`

use crate::cli::Status;
use crate::cli::common::console::print;
use crate::cli::eval::Gold;
use crate::error::Error;
use crate::pack::Fitting;

/// Fit a pack's weights to gold data and to its own examples, and write them into the pack
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  yojana init my-rules --from sa-karaka --extend\n  yojana tune --rules my-rules my-treebank/"
)]
pub(super) struct Args {
    #[command(flatten)]
    gold: Gold,
    /// Start from no weights and no counts [default: continue from those that the pack has or inherits]
    #[arg(long)]
    fresh: bool,
    /// Passes over the data [default: the pack's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    epochs: Option<u16>,
    /// Fixes the order of the examples; the same data and seed give the same weights
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let fitting = Fitting { fresh: args.fresh, epochs: args.epochs, seed: args.seed };
    let tuning = args.gold.pack()?.tune(args.gold.inputs(), &fitting)?;
    tuning.save()?;
    print(&tuning.to_string()).map(|()| Status::after(&tuning.unread))
}
