//! Splitting and morphology as a [`Job`]. A line's decisions are its words, each with its likeliest analysis.

use std::path::PathBuf;

use rayon::prelude::*;

use super::{Model, evaluate, sources};
use crate::error::{Error, Fault};
use crate::formats::input::Line;
use crate::formats::lattices::UNNAMED_SCRIPT;
use crate::formats::script::Script;
use crate::formats::table::{self, Column};
use crate::formats::{conllu, text};
use crate::job::{
    Absence, Case, Corpus, Decision, Example, Files, Job, Options, Report, Scored, Sources, Task, Tried, Unit, Units,
    Wanted, WrittenRule, fingerprint,
};
use crate::morphology::{self, Analyzer};
use crate::rules::Pack;

/// A morphology pack, with its splitter if it has one.
pub(crate) struct Reader {
    analyzer: Analyzer,
    model: Option<Model>,
}

struct Printed<'a> {
    reader: &'a Reader,
    file: std::sync::Arc<str>,
    line: Line,
    script: Option<Script>,
}

impl Job for Reader {
    /// A corpus is too large to be kept as it is written, so each file is read where it is used.
    type Gold = PathBuf;
    type Tally = (Vec<morphology::evaluate::Verdict>, Vec<evaluate::Verdict>);

    fn load(pack: &Pack, options: &Options) -> Result<Self, Error> {
        if options.folds.is_some() || options.method.is_some() {
            return Err(Error::Usage("--folds and --method do not apply to a morphology pack".into()));
        }
        // `tune` must run on a pack whose computed files are damaged, since it writes them anew.
        let analyzer = if options.is_tuning { Analyzer::without_computed(pack)? } else { Analyzer::from_pack(pack)? };
        let model = if options.is_tuning { None } else { Model::load(pack, &analyzer, !options.no_weights)? };
        Ok(Self { analyzer, model })
    }

    fn summary(&self, pack: &Pack, _: &Report) -> Result<String, Error> {
        // Only a fit needs the schedule, but its faults should show before that.
        sources::schedule(pack)?;
        Ok(self.model.iter().fold(self.analyzer.summary(), |summary, model| format!("{summary}, {}", model.summary())))
    }

    fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried {
        self.analyzer.try_example(rule, example)
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        corpus.items(&text::EXTENSIONS, move |_, input| {
            let file = input.name.clone();
            Ok(text::sentences(input, corpus.script, Default::default()).map(move |read| {
                let text::Sentence { line, script, .. } = read?;
                Ok(Box::new(Printed { reader: self, file: file.clone(), line, script }) as Box<dyn Unit>)
            }))
        })
    }

    fn read_gold(&self, task: &Task<'_>) -> Result<Vec<PathBuf>, Error> {
        let extensions = &["tsv", "csv", "conllu", "xlsx"][..if task.options.is_tuning { 3 } else { 4 }];
        Ok(task.corpus.files(extensions).filter_map(|path| task.keep(path)).collect())
    }

    fn score(&self, gold: &[&PathBuf], task: &Task<'_>, (words, lines): &mut Self::Tally) -> Result<(), Error> {
        let (analyzer, named, mut corpus) = (&self.analyzer, task.corpus.script, morphology::corpus::Corpus::default());
        for mut input in gold.iter().filter_map(|path| task.keep(task.corpus.open(path))) {
            if !input.peek(20).any(conllu::is_row) || input.peek(20).any(|line| table::header_separator(line).is_some())
            {
                let judged = task
                    .gather(table::split(input), |raw| Ok(morphology::evaluate::judge(analyzer, &raw.read()?, named)));
                words.extend(judged.into_iter().flatten());
                continue;
            }
            let unnamed = Fault::in_file(&input.name, "its script cannot be told; name it with --script");
            let Some(script) = task.keep(named.or_else(|| input.peek(100).find_map(Script::detect)).ok_or(unnamed))
            else {
                continue;
            };
            conllu::read(input)
                .take(task.options.sample.map_or(usize::MAX, |most| most.div_ceil(gold.len())))
                .filter_map(|read| task.keep(read))
                .for_each(|(_, it)| corpus.add(&it, script, analyzer));
        }
        words.par_extend(
            corpus.lines.par_iter().flat_map_iter(|it| morphology::evaluate::judge_line(analyzer, &corpus, it)),
        );
        lines
            .par_extend(corpus.lines.par_iter().filter_map(|line| self.model.as_ref()?.judge(analyzer, &corpus, line)));
        Ok(())
    }

    fn report(&self, (words, lines): Self::Tally, _: &Task<'_>) -> Result<Scored, Error> {
        if words.is_empty() {
            let column = Column::Chosen.name();
            return Err(Error::Usage(format!(
                "no word has its right analysis in the column `{column}`, or in LEMMA and FEATS"
            )));
        }
        let text = morphology::evaluate::report(&words) + &evaluate::report(&lines);
        let share = |count: usize, all: usize| crate::job::attachment::percent(count, all);
        let ranked = |wanted: fn(Option<usize>) -> bool| {
            share(words.iter().filter(|word| wanted(word.rank)).count(), words.len())
        };
        let mut figures = vec![("recall", ranked(|rank| rank.is_some())), ("first", ranked(|rank| rank == Some(0)))];
        let split = [
            ("words right", lines.iter().filter(|it| it.has_words).count()),
            ("members right", lines.iter().filter(|it| it.has_members).count()),
        ];
        figures.extend(
            split.into_iter().filter(|_| !lines.is_empty()).map(|(name, count)| (name, share(count, lines.len()))),
        );
        Ok(Scored { text, figures, confusions: Default::default() })
    }

    fn fit(&self, pack: &Pack, gold: &[&PathBuf], task: &Task<'_>) -> Result<Files, Error> {
        sources::fit(pack, gold, task)
    }
}

impl Unit for Printed<'_> {
    fn case(&self) -> Result<Case, Fault> {
        let (Reader { analyzer, model }, line) = (self.reader, &self.line);
        let unnamed = || Fault::at_line(&self.file, line.number, UNNAMED_SCRIPT).with_help("name it with --script");
        let script = self.script.ok_or_else(unnamed)?;
        let tokens = text::read(&self.file, line, script)?;
        let words: Vec<(String, Vec<String>)> =
            match model.as_ref().and_then(|it| it.best(analyzer, &tokens, script, 1).pop()) {
                Some(split) => split
                    .words
                    .into_iter()
                    .map(|it| (it.form, it.members.into_iter().filter_map(|it| it.junction).collect()))
                    .collect(),
                None => tokens.into_iter().filter(|it| !it.is_punctuation).map(|it| (it.bare, Vec::new())).collect(),
            };
        let decision = |((subject, rules), number): ((String, _), usize)| {
            let label = analyzer.analyze(&subject, script).into_iter().next().map_or("-".to_owned(), |it| it.tag);
            Decision { place: number.to_string(), subject, label, rules, ..Decision::default() }
        };
        let decisions: Vec<Decision> = words.into_iter().zip(1..).map(decision).collect();
        let (text, fired) = (line.text.trim().to_owned(), decisions.iter().flat_map(|it| it.rules.clone()).collect());
        Ok(Case { fingerprint: fingerprint([text.as_str()]), text, decisions, fired, ..Case::default() })
    }

    fn why_not(&self, wanted: &Wanted, case: &Case, _: &Sources<'_>) -> Result<Absence, Fault> {
        let (word, script) = (&case.decisions[wanted.first].subject, self.script.unwrap_or(Script::Iast));
        let found = self.reader.analyzer.analyze(word, script);
        let listed = found.iter().map(|it| format!("  {}  {:.1}%", it.tag, 100.0 * it.share));
        Ok(Absence::explained(
            [format!("The analyses of {word}, by how often they are met:")].into_iter().chain(listed).collect(),
        ))
    }
}
