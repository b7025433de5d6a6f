//! Pairing gold dependencies with the trees that they are of.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::evaluate::Verdict;
use super::{Converter, Options};
use crate::error::{Error, Fault};
use crate::formats::brackets::EXTENSIONS;
use crate::formats::conllu;
use crate::formats::input::Input;
use crate::formats::trees::terminal::printable;
use crate::job::{Corpus, Task};
use crate::model::sentence::Sentence;

/// A gold sentence, and what its tree is converted to.
pub(crate) struct Compared {
    pub id: String,
    pub verdict: Verdict,
    pub gold: Sentence,
    pub found: Option<Sentence>,
}

impl Converter {
    pub(super) fn compare_all(&self, task: &Task<'_>) -> Result<Vec<Compared>, Error> {
        // The files of trees stand among those of gold, and are no strays.
        let files = Corpus { listener: None, ..task.corpus.clone() }
            .files(&conllu::EXTENSIONS)
            .collect::<Result<Vec<_>, _>>()?;
        if task.options.trees.is_some() && files.len() != 1 {
            return Err(Error::Usage("--trees goes with exactly one gold file".into()));
        }
        let mut all = Vec::new();
        for gold in &files {
            all.extend(self.compare(
                gold,
                &task.options.trees.clone().map_or_else(|| trees_beside(gold), Ok)?,
                task,
            )?);
        }
        Ok(all)
    }

    /// Pairs sentences by `sent_id` if every gold one has its tree that way, and otherwise by their order.
    fn compare(&self, gold_file: &Path, tree_file: &Path, task: &Task<'_>) -> Result<Vec<Compared>, Error> {
        let (script, trees) = (task.corpus.script, self.numbered_trees(task.corpus.open(tree_file)?, None)?);
        let conversions = task.gather(trees.map(Ok), |(stem, number, tree)| {
            Ok((
                number,
                tree.and_then(|tree| self.convert_written(&tree, (&stem, number), Options { script, suggest: false })),
            ))
        });
        let mut converted = Vec::new();
        for (number, conversion) in conversions {
            let conversion =
                task.keep(conversion).inspect(|it| it.warnings.iter().for_each(|warning| task.warn(warning)));
            converted.extend((number > 0).then_some(conversion.map(|it| it.sentence)));
        }
        let gold: Vec<_> = conllu::read(Input::open(gold_file)?).collect();
        let by_id: FxHashMap<&str, &Sentence> =
            converted.iter().flatten().filter_map(|found| Some((found.comment("sent_id")?, found))).collect();
        let named = |gold: &Sentence| by_id.get(gold.comment("sent_id")?).copied();
        let has_ids = by_id.len() == converted.len() && gold.iter().flatten().all(|(_, gold)| named(gold).is_some());
        if !has_ids && gold.len() != converted.len() {
            let message =
                format!("{} sentences, but {} has {} trees", gold.len(), tree_file.display(), converted.len());
            return Err(Fault::in_file(gold_file.display(), message)
                .with_help("give each pair the same sent_id")
                .into());
        }
        let compared = gold.into_iter().enumerate().filter_map(|(at, read)| {
            let (line, gold) = task.keep(read)?;
            let found = if has_ids { named(&gold) } else { converted[at].as_ref() };
            let verdict = found.map_or(Verdict::NotConverted, |found| self.verdict(&gold, found, script));
            let id = gold.comment("sent_id").map_or_else(|| format!("{}:{line}", gold_file.display()), printable);
            Some(Compared { id, verdict, gold, found: found.cloned() })
        });
        Ok(compared.collect())
    }
}

fn trees_beside(gold: &Path) -> Result<PathBuf, Error> {
    let mut beside = EXTENSIONS.iter().map(|extension| gold.with_extension(extension));
    beside.find(|path| path != gold && path.is_file()).ok_or_else(|| match Input::open(gold) {
        Err(fault) => fault.into(),
        Ok(_) => Error::Usage(format!(
            "GOLD must be CoNLL-U with its trees beside it, and `{}` has no .{} file; name one with --trees",
            gold.display(),
            EXTENSIONS.join(", .")
        )),
    })
}
