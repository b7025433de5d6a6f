//! Fitting the splitter to a corpus.
//!
//! Counts flatter the lines that they come from: there, no form is ever new. So the weights are fitted on lines
//! that are held out of the counts and of the lexicon, and the counts that are stored then take those lines in.

use rayon::prelude::*;

use super::count::Counts;
use super::features::{Tally, Value, key};
use super::lattice::Lattice;
use super::passage::Passage;
use super::search::{Path, Wanted};
use super::{Model, Settings, contexts, vocabulary};
use crate::formats::input::Line;
use crate::formats::script::Script;
use crate::formats::text;
use crate::learner::{Changes, Fitted, Lesson, Schedule};
use crate::morphology::Analyzer;
use crate::morphology::corpus::{Corpus, CorpusLine};
use crate::morphology::pieces::Tag;
use crate::rules::weight_table::Weights;
use crate::sanskrit::junctions::Between;
use crate::sanskrit::sounds::to_iast;

/// Lines are held out in runs of about a chapter, since a new text has many words that no other has.
const RUN: usize = 400;
/// One held-out line in so many is also learnt as a primer would print it.
const PRIMER_LINES: usize = 12;

/// A lattice, and for each piece its tag as a word or as a member if it is on the right path.
struct Example<'m> {
    lattice: Lattice<'m>,
    right: Vec<Option<Tag>>,
}

/// The files to write, each with its path in the pack, and the weights.
pub(crate) type Learnt = (Vec<(String, String)>, Fitted);

pub(crate) fn learn(
    corpus: &Corpus,
    mut analyzer: Analyzer,
    (settings, schedule): (Settings, Schedule),
    plan: crate::learner::Plan<'_>,
) -> Result<Learnt, String> {
    let run = RUN.min(corpus.lines.len() / (2 * settings.held_out)).max(1);
    let (held_out, kept): (Vec<_>, Vec<_>) =
        corpus.lines.iter().enumerate().partition(|(at, _)| at / run % settings.held_out == 1);
    let (mut some, mut all) = (Counts::default(), Counts::default());
    rayon::join(
        || kept.iter().for_each(|(_, line)| some.add(corpus, line)),
        || corpus.lines.iter().for_each(|line| all.add(corpus, line)),
    );
    let files = [(vocabulary::FILE, all.forms(&analyzer, &settings)), (contexts::FILE, all.contexts())];
    analyzer.forget(|stem| all.lemmas.contains_key(stem) && !some.lemmas.contains_key(stem));
    let forms = vocabulary::Vocabulary::read(some.forms(&analyzer, &settings).into(), None)?;
    let model = Model::new(&analyzer, settings, forms, contexts::Contexts::read(some.contexts().into())?);
    drop((some, all));

    let lines = held_out.par_iter().filter(|(_, line)| !line.text.is_empty()).flat_map_iter(|&(at, line)| {
        let primer =
            (at % PRIMER_LINES == 0).then(|| (as_in_a_primer(corpus, line, &analyzer, at as u64), Script::Iast, line));
        [(line.text.clone(), line.script, line)].into_iter().chain(primer)
    });
    let examples: Vec<Example<'_>> =
        lines.filter_map(|(text, script, line)| model.example(&analyzer, text, script, corpus, line)).collect();
    let teach = |example: &Example<'_>, lesson: &Lesson<'_>| model.teach(example, lesson, schedule.margin);
    let fitted = crate::learner::fit(&examples, (schedule, &Default::default()), plan, teach);
    Ok((files.map(|(path, text)| (path.to_owned(), text)).into(), fitted))
}

/// The line with little or no sandhi between its words, and often with hyphens in its compounds.
fn as_in_a_primer(corpus: &Corpus, line: &CorpusLine, analyzer: &Analyzer, seed: u64) -> String {
    let (mut random, junctions) = (fastrand::Rng::with_seed(seed), &analyzer.sandhi().junctions);
    let (has_hyphens, has_anusvara, joined_share) = (random.bool(), random.bool(), random.choice([0.0, 0.0, 0.2]));
    let (mut text, mut parts) = (String::new(), Between::Words);
    for word in corpus.words_of(line) {
        let junction = junctions.applied(&text, &word.form, parts).map(|it| &it.join);
        let is_joined = match parts {
            Between::Members => !has_hyphens,
            _ => Some(random.f32()) < joined_share && junction.is_some(),
        };
        if is_joined {
            text = junctions.join([text.as_str(), &word.form], parts, |_| ());
        } else {
            if let Some(join) = junction.filter(|join| has_anusvara && join.written == "M") {
                text.replace_range(text.len() - join.left.len().., &join.written);
            }
            text.extend([if parts == Between::Members { "-" } else { " " }, &word.form]);
        }
        parts = if word.tag == Tag::MEMBER { Between::Members } else { Between::Words };
    }
    to_iast(&text)
}

struct Correction<'a> {
    lesson: &'a Lesson<'a>,
    changes: Changes,
    sign: f32,
}

impl Tally for Correction<'_> {
    fn cost(&mut self, _: f32) {}

    fn feature(&mut self, values: &[Value<'_>], amount: f32) {
        let label = || values.iter().map(|value| value.text).collect::<Vec<_>>().join("\t");
        self.lesson.change(&mut self.changes, (key(values.iter().copied()), false), self.sign * amount, label);
    }
}

impl Model {
    /// `None` if the lattice lacks the right path.
    fn example(
        &self,
        analyzer: &Analyzer,
        text: String,
        script: Script,
        corpus: &Corpus,
        line: &CorpusLine,
    ) -> Option<Example<'_>> {
        let tokens = text::read("corpus", &Line { number: 1, text }, script).ok()?;
        let lattice = self.lattice(analyzer, &Passage::new(&tokens, script, analyzer.sandhi(), &self.undoing), 0.0);
        // For each word, the pieces that are that word after the right ones before it.
        let (mut reached, mut found) = (vec![0], Vec::new());
        for word in corpus.words_of(line) {
            let form = to_iast(&word.form);
            let is_word = |at: &usize| {
                let piece = &lattice.pieces[*at];
                let has_role = piece.tags.iter().any(|(tag, _)| (*tag == Tag::MEMBER) == (word.tag == Tag::MEMBER));
                reached.contains(&piece.from) && piece.form == form && has_role
            };
            let pieces: Vec<usize> = (0..lattice.pieces.len()).filter(is_word).collect();
            reached = pieces.iter().map(|&at| lattice.pieces[at].to).collect();
            found.extend(pieces.into_iter().map(|at| (at, word.tag)));
        }
        let mut right = vec![None; lattice.pieces.len()];
        found.into_iter().for_each(|(at, tag)| right[at] = Some(tag));
        reached.contains(&(lattice.places - 1)).then_some(Example { lattice, right })
    }

    fn teach(&self, Example { lattice, right }: &Example<'_>, lesson: &Lesson<'_>, margin: f32) -> Changes {
        let is_right =
            |piece: usize, tag: Tag| right[piece].is_some_and(|it| (it == Tag::MEMBER) == (tag == Tag::MEMBER));
        let best = |extra: &dyn Fn(usize, Tag) -> Option<f32>| -> Option<Path> {
            self.search(lattice, Wanted { count: 1, within: 0.0 }, |key| lesson.weight(key), extra).pop()
        };
        let mut correction = Correction { lesson, changes: Changes::default(), sign: 1.0 };
        let rival = best(&|piece, tag| Some(if is_right(piece, tag) { 0.0 } else { -margin }));
        let is_wrong =
            |path: &Path| path.steps.iter().any(|&(piece, tag)| !is_right(piece, lattice.pieces[piece].tags[tag].0));
        let Some(rival) = rival.filter(is_wrong) else { return correction.changes };
        if let Some(gold) = best(&|piece, tag| is_right(piece, tag).then_some(0.0)) {
            self.account(lattice, &rival, &mut correction);
            correction.sign = -1.0;
            self.account(lattice, &gold, &mut correction);
        }
        correction.changes
    }
}
