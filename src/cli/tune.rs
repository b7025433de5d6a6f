//! `yojana tune`

use std::path::Path;

use crate::cli::Status;
use crate::cli::common::console::{print, say};
use crate::cli::common::load_pack;
use crate::cli::eval::Gold;
use crate::error::{Error, Fault};
use crate::formats::atomic::write_file;
use crate::job::{Corpus, Options, Task, counted};
use crate::regression::corpora;
use crate::rules::source::Source;
use crate::rules::{Pack, weights};
use crate::tune::{evaluate, tune};

/// The scores before and after are of at most so many inputs, taken evenly.
const SCORED: usize = 2_000;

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
    let pack = load_pack(&args.gold.rules, None)?;
    let Some(Source::Folder(folder)) = pack.source() else {
        let name = &pack.name;
        return Err(Error::Usage(format!(
            "`{name}` is built in and cannot be changed; copy it with `yojana init DIR --from {name}`"
        )));
    };
    let options = Options { no_weights: args.fresh, is_tuning: true, ..Options::default() };
    let (report, status) = args.gold.run(options, (args.epochs, args.seed), |task| {
        let files = tune(&pack, task)?;
        let tuned = pack.with_files(files.clone())?;
        let own = Corpus { paths: vec![corpora::folder_of(folder)], ..Corpus::default() };
        let data = [("the data", Corpus { listener: None, ..task.corpus.clone() }), ("the pack's corpus", own)];
        let scores: String =
            data.into_iter().filter_map(|(name, corpus)| compare([&pack, &tuned], name, corpus, task)).collect();
        files.iter().try_for_each(|(name, text)| save(&folder.join(name), text))?;
        Ok(scores + &losing_examples(&tuned)?)
    })?;
    print(&report).map(|()| status)
}

/// A line with the scores before and after. `None` where there is no gold to score.
fn compare(packs: [&Pack; 2], name: &str, corpus: Corpus, task: &Task<'_>) -> Option<String> {
    // Standard input has been read to its end.
    corpus.paths.iter().all(|path| path.is_file() || path.is_dir()).then_some(())?;
    let (options, (warned, has_failed)) = (Options { sample: Some(SCORED), ..Options::default() }, Default::default());
    let quiet = Task { corpus, options, plan: task.plan, say: |_| (), warned, has_failed };
    let [before, after] = packs.map(|pack| evaluate(pack, &quiet).ok());
    let (before, after) = before.zip(after)?;
    let figures = before
        .headline()
        .iter()
        .zip(after.headline())
        .map(|((name, old), (_, new))| format!("{name} {old:.1} → {new:.1}"));
    Some(format!("on {name}: {}\n", figures.collect::<Vec<_>>().join("; ")))
}

fn losing_examples(pack: &Pack) -> Result<String, Error> {
    let job = crate::jobs::load(pack)?;
    let examples = pack.run_examples(&|rule, example| job.try_example(rule, example));
    let listed: String = examples.losers.iter().map(|loser| format!("  {loser}\n")).collect();
    Ok(match examples.losers.len() {
        0 => examples.wins(),
        count => format!("{}still losing, {}:\n{listed}", examples.wins(), counted(count, "example")),
    })
}

/// The file that is replaced stays beside it, with `.bak` after its name.
fn save(path: &Path, text: &str) -> Result<(), Fault> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder).map_err(|cause| Fault::in_file(folder.display(), cause))?;
    let mut kept = String::new();
    if path.exists() {
        let backup = format!("{}.bak", path.display());
        write_file(backup.as_ref(), &std::fs::read(path).map_err(|cause| Fault::in_file(path.display(), cause))?)?;
        kept = format!("; the old file is {backup}");
    }
    write_file(path, text.as_bytes())?;
    let numbers =
        || text.lines().filter(|line| line.contains('\t') && !line.starts_with('#')).count().saturating_sub(1);
    let what = match path.to_string_lossy() {
        name if name.ends_with(weights::FILE) => format!("{} weights", numbers()),
        name if name.ends_with(".tsv") => format!("{} counts", numbers()),
        _ => format!("{} lines", text.lines().count()),
    };
    say(&format!("wrote {what} to {}{kept}", path.display()));
    Ok(())
}
