//! `yojana tune`

use std::path::Path;

use crate::cli::Status;
use crate::cli::common::console::say;
use crate::cli::common::load_pack;
use crate::cli::eval::Gold;
use crate::error::{Error, Fault};
use crate::formats::atomic::write_file;
use crate::formats::input::Input;
use crate::job::{Content, Options};
use crate::rules::source::Source;
use crate::rules::weights;

/// Fit a pack's weights to gold data, and write them into the pack
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  yojana init my-rules --from sa-karaka\n  yojana tune --rules my-rules my-treebank/"
)]
pub(super) struct Args {
    #[command(flatten)]
    gold: Gold,
    /// Passes over the data [default: the pack's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    epochs: Option<u16>,
    /// Fixes the order of the examples; the same data and seed give the same weights
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = load_pack(&args.gold.rules, None)?;
    let Some(Source::Folder(folder)) = pack.source() else {
        let name = &pack.name;
        return Err(Error::Usage(format!(
            "`{name}` is built in and cannot be changed; copy it with `yojana init DIR --from {name}`"
        )));
    };
    let options = Options { no_weights: true, is_tuning: true, ..Options::default() };
    let (files, status) = args.gold.run(options, (args.epochs, args.seed), |task| crate::tune::tune(&pack, task))?;
    files.into_iter().try_for_each(|(name, content)| save(&folder.join(name), content))?;
    Ok(status)
}

/// A file of weights or counts keeps its comments.
fn save(path: &Path, content: Content) -> Result<(), Fault> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder).map_err(|cause| Fault::in_file(folder.display(), cause))?;
    let (count, what, text) = match content {
        Content::Text(text) => (text.lines().count(), "lines", text),
        Content::Numbers(lines) => {
            let text =
                weights::write(lines, &if path.exists() { Input::open(path)?.into_text()? } else { String::new() });
            let count = text.lines().filter(|line| line.contains('\t') && !line.starts_with('#')).count() - 1;
            (count, if path.to_string_lossy().ends_with(weights::FILE) { "weights" } else { "counts" }, text)
        }
    };
    write_file(path, text.as_bytes())?;
    say(&format!("wrote {count} {what} to {}", path.display()));
    Ok(())
}
