//! Fitting a pack's weights, and writing them into it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Notice, Pack};
use crate::error::{Error, Fault};
use crate::formats::atomic::write_file;
use crate::job::{Corpus, Options, Task, counted};
use crate::regression::corpora;
use crate::rules::source::Source;
use crate::rules::{self, weights};
use crate::runner::Runner;
use crate::streams::Input;
use crate::tune::{Texts, evaluate, tune};

/// The scores before and after are of at most so many inputs, taken evenly.
const SCORED: usize = 2_000;

/// How to fit. These are the flags of `yojana tune`; start from the default and set what is wanted.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fitting {
    /// Start from no weights and no counts, and not from those that the pack has or inherits.
    pub fresh: bool,
    /// Passes over the data, if not as many as the pack says.
    pub epochs: Option<u16>,
    /// Fixes the order of the examples. The same data and seed give the same weights.
    pub seed: u64,
}

impl Default for Fitting {
    fn default() -> Self {
        Self { fresh: false, epochs: None, seed: 1 }
    }
}

/// Fitted weights that are not written yet. It prints as the scores before and after, and the examples that still lose.
#[derive(Debug)]
#[must_use = "the pack is changed only by `save`"]
#[non_exhaustive]
pub struct Tuning {
    /// The faults of the inputs that were left out, up to a thousand.
    pub unread: Vec<Fault>,
    pack: Pack,
    folder: PathBuf,
    files: Texts,
    report: String,
}

impl Tuning {
    /// Writes the weights into the pack. Each file that is replaced stays beside it, with `.bak` after its name.
    pub fn save(&self) -> Result<(), Error> {
        for (name, text) in &self.files {
            (self.pack.audience)(Notice::Remark(&save(&self.folder.join(name), text)?));
        }
        Ok(())
    }
}

impl fmt::Display for Tuning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.report)
    }
}

impl Pack {
    /// Fits the weights of a pack in a folder to annotated inputs and to its own examples, as `yojana tune` does.
    ///
    /// ```
    /// use yojana::Input;
    /// use yojana::pack::{Fitting, Pack};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let mine = Pack::open("sa-minimal")?.copy_to(folder.path())?;
    /// mine.tune([Input::path(folder.path().join("corpus"))], &Fitting::default())?.save()?;
    /// assert!(folder.path().join("weights.tsv").is_file());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tune(&self, gold: impl IntoIterator<Item = Input>, fitting: &Fitting) -> Result<Tuning, Error> {
        let (pack, folder) = (self.load(None)?, self.folder()?);
        if fitting.epochs == Some(0) {
            return Err(Error::Usage("a fit needs at least one epoch".into()));
        }
        let options = Options { no_weights: fitting.fresh, is_tuning: true, ..Options::default() };
        let ((files, report), unread) = self.on_gold(gold, options, (fitting.epochs, fitting.seed), |task| {
            let files = tune(&pack, task)?;
            let tuned = pack.with_files(files.clone())?;
            let own = Corpus { paths: vec![corpora::folder_of(folder)], ..Corpus::default() };
            let data = [("the data", Corpus { listener: None, ..task.corpus.clone() }), ("the pack's corpus", own)];
            let scores: String =
                data.into_iter().filter_map(|(name, corpus)| compare([&pack, &tuned], name, corpus, task)).collect();
            Ok((files, scores + &losing_examples(&tuned)?))
        })?;
        Ok(Tuning { unread, pack: self.clone(), folder: folder.to_owned(), files, report })
    }

    /// The folder of a pack that is to be changed.
    pub(crate) fn folder(&self) -> Result<&Path, Error> {
        match (&self.source, &self.given) {
            (Source::Folder(folder), _) => Ok(folder),
            (Source::BuiltIn(_), name) => Err(Error::Usage(format!(
                "`{name}` is built in and cannot be changed; copy it with `yojana init DIR --from {name}`"
            ))),
        }
    }
}

/// A line with the scores before and after. `None` where there is no gold to score.
fn compare(packs: [&rules::Pack; 2], name: &str, corpus: Corpus, task: &Task<'_>) -> Option<String> {
    // Standard input has been read to its end.
    corpus.paths.iter().all(|path| path.is_file() || path.is_dir()).then_some(())?;
    let options = Options { sample: Some(SCORED), ..Options::default() };
    let runner = Runner::new(task.runner.threads, Arc::new(|_| ()));
    let quiet = Task { corpus, options, plan: task.plan, say: &|_| (), runner: &runner };
    let [before, after] = packs.map(|pack| evaluate(pack, &quiet).ok());
    let (before, after) = before.zip(after)?;
    let figures = before
        .headline()
        .iter()
        .zip(after.headline())
        .map(|((name, old), (_, new))| format!("{name} {old:.1} → {new:.1}"));
    Some(format!("on {name}: {}\n", figures.collect::<Vec<_>>().join("; ")))
}

fn losing_examples(pack: &rules::Pack) -> Result<String, Error> {
    let job = crate::jobs::load(pack)?;
    let examples = pack.run_examples(&|rule, example| job.try_example(rule, example));
    let listed: String = examples.losers.iter().map(|loser| format!("  {loser}\n")).collect();
    Ok(match examples.losers.len() {
        0 => examples.wins(),
        count => format!("{}still losing, {}:\n{listed}", examples.wins(), counted(count, "example")),
    })
}

/// The file that is replaced stays beside it, with `.bak` after its name. Gives a line that says what was written.
fn save(path: &Path, text: &str) -> Result<String, Fault> {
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
    Ok(format!("wrote {what} to {}{kept}", path.display()))
}
