//! `yojana tune`: the flags that all jobs share, and writing the result into the pack.

use std::path::Path;

use crate::cli::common::console::say;
use crate::cli::eval::Gold;
use crate::cli::{Status, analyze, compound, parse, project};
use crate::error::{Error, Fault};
use crate::formats::atomic::write_file;
use crate::formats::input::Input;
use crate::rules::source::Source;
use crate::rules::{Job, Pack, weights};

/// Fit a pack's weights to gold data, and write them into the pack
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  yojana init my-rules --from sa-karaka\n  yojana tune --rules my-rules my-treebank/"
)]
pub(super) struct Args {
    #[command(flatten)]
    pub gold: Gold,
    /// Passes over the data [default: the pack's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub epochs: Option<u16>,
    /// Fixes the order of the examples; the same data and seed give the same weights
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = Pack::load(&args.gold.rules)?;
    let Some(Source::Folder(folder)) = pack.source() else {
        let name = &pack.name;
        return Err(Error::Usage(format!(
            "`{name}` is built in and cannot be changed; copy it with `yojana init DIR --from {name}`"
        )));
    };
    match pack.job {
        Job::Parse => parse::tune(&pack, folder, args),
        Job::Compound => compound::tune(&pack, folder, args),
        Job::Project => project::tune(&pack, folder, args),
        Job::Morphology => analyze::tune(&pack, folder, args),
        Job::Convert | Job::Shared => Err(Error::Usage(format!("a {} pack has no weights to fit", pack.job))),
    }
}

/// Replaces the weights of the pack in `folder`, and keeps the comments of its weights file.
pub(super) fn save_weights(folder: &Path, labelled: Vec<(String, f32)>) -> Result<(), Fault> {
    save_table(&folder.join(weights::FILE), labelled, "weights")
}

/// The same for any file in the format of weights. `what` names its lines in the message.
pub(super) fn save_table(path: &Path, labelled: Vec<(String, f32)>, what: &str) -> Result<(), Fault> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder).map_err(|cause| Fault::in_file(folder.display(), cause))?;
    let old = if path.exists() { Input::open(path)?.into_text()? } else { String::new() };
    let text = weights::write(labelled, &old);
    write_file(path, text.as_bytes())?;
    let count = text.lines().filter(|line| line.contains('\t') && !line.starts_with('#')).count() - 1;
    say(&format!("wrote {count} {what} to {}", path.display()));
    Ok(())
}
