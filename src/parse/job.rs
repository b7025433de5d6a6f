//! The parser as a [`Job`]. Gold is the annotation that an input carries.

use rayon::prelude::*;

use super::evaluate;
use super::gold::Annotated;
use crate::error::{Error, Fault};
use crate::formats::lattices::{self, EXTENSIONS, Raw, Read};
use crate::job::{
    Absence, Case, Content, Corpus, Example, Expected, Files, Job, Options, Report, Scored, Sources, Task, Tried, Unit,
    Units, Wanted, WrittenRule, fingerprint,
};
use crate::model::lattice::{Description, Lattice, Slot};
use crate::model::sentence::Word;
use crate::parse::tagger::{Learnt, Model, Tagger};
use crate::parse::{Parser, Prepared, subtypes};
use crate::rules::{Pack, weights};
use crate::solver::chart::Chart;
use crate::solver::explain::Ranked;
use crate::solver::ranking::Trees;
use crate::solver::remedy::first_value;
use crate::solver::{examples, teach};

struct Sentence<'a> {
    parser: &'a Parser,
    read: Read,
}

impl Job for Parser {
    type Gold = Annotated;
    type Tally = evaluate::Report;

    fn load(pack: &Pack, options: &Options) -> Result<Self, Error> {
        if options.method.is_some() {
            return Err(Error::Usage("a parse pack has no --method".into()));
        }
        if options.bare && options.folds.is_some() {
            return Err(Error::Usage("--bare and --folds cannot be used together on a parse pack".into()));
        }
        let parser =
            Self::new(pack, !options.no_weights)?.with_confidence(options.confidence).with_exact(options.exact);
        let parser = options.mode.iter().try_fold(parser, |parser, mode| parser.with_mode(mode))?;
        parser.tagger.iter().try_for_each(Tagger::load).map_err(|fault| Error::Pack(vec![fault]))?;
        parser.reader.load_lexicon().map(|()| parser)
    }

    fn summary(&self, _: &Pack, _: &Report) -> Result<String, Error> {
        let Self { grammar, weights, .. } = self;
        let (relations, rules, constraints) =
            (grammar.relations.len() - 1, grammar.rules.len(), grammar.constraints.list.len());
        let (pruning, weights) = (grammar.pruning.len(), weights.len());
        Ok(format!(
            "{relations} relations, {rules} rules, {constraints} constraints, {pruning} pruning rules, {weights} fitted weights"
        ))
    }

    fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried {
        if rule.section == super::anvaya::ORDER {
            return self.try_order(&rule.id, example);
        }
        let (prepared, arc) = self.read_example(example, None)?;
        let chart = self.chart(&prepared).map_err(|fault| fault.message().to_owned())?;
        Ok(examples::try_arc(&chart, &rule.id, arc, &self.ranker(&chart).best()))
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        let unit = move |raw| Ok(self.unit(Self::read(self, raw)?));
        Box::new(sentences(corpus).map(move |raw| raw.and_then(unit)))
    }

    /// Each sentence with the analyses that it comes with, or with its words alone. `tune` takes it both ways.
    fn read_gold(&self, task: &Task<'_>) -> Result<Vec<Annotated>, Error> {
        let Options { bare, is_tuning, .. } = task.options;
        let also_bare = bare || (is_tuning && self.reader.lexicon.is_some() && self.tagger.is_none());
        let annotate = |raw: Raw| {
            let (read, mut versions) = (self.read(raw)?, Vec::new());
            for lattice in (!bare).then(|| read.lattice.clone()).into_iter().chain(also_bare.then(|| read.bare())) {
                let prepared = self.prepare(lattice, read.script)?;
                // A sentence that is too large is reported here, and not left out in silence later.
                self.chart(&prepared)?;
                let was_bare = !prepared.has_own_analyses();
                versions.push(self.annotate(prepared, &read.answers()));
                if was_bare {
                    break;
                }
            }
            Ok(versions)
        };
        let mut gold: Vec<Annotated> = task.gather(sentences(&task.corpus), annotate).into_iter().flatten().collect();
        gold.retain(|gold| !is_tuning || gold.arcs.iter().flatten().any(|arc| arc.head.is_some()));
        if is_tuning && gold.is_empty() {
            return Err(task
                .corpus
                .fault("no sentence here is annotated with the pack's relations; the weights are unchanged")
                .into());
        }
        Ok(gold)
    }

    fn score(&self, gold: &[&Annotated], _: &Task<'_>, tally: &mut Self::Tally) -> Result<(), Error> {
        let judged = gold
            .par_iter()
            .filter(|it| it.is_complete())
            .filter_map(|it| Some((it, evaluate::Report::judge(self, it)?)));
        judged.collect::<Vec<_>>().iter().for_each(|(gold, judgement)| tally.add(self, gold, judgement));
        tally.read += gold.len();
        Ok(())
    }

    fn report(&self, tally: Self::Tally, task: &Task<'_>) -> Result<Scored, Error> {
        match tally.sentences() {
            0 => Err(task.corpus.fault("no sentence here is annotated as one tree over the pack's relations").into()),
            _ => Ok(tally.scored()),
        }
    }

    fn fit(&self, pack: &Pack, gold: &[&Annotated], task: &Task<'_>) -> Result<Files, Error> {
        task.announce(gold.len(), "lattices");
        let Learnt { mut files, model, taught } =
            self.tagger.as_ref().map_or(Ok(Default::default()), |it| it.fit(self, gold, task))?;
        files.extend(self.fit_subtypes(pack, gold, task));
        let gold: Vec<&Annotated> = gold.iter().copied().chain(&taught).collect();
        let promise = |(relation, example)| {
            self.read_example(example, model.as_ref()).ok().map(|(prepared, arc)| (prepared, arc, relation))
        };
        let promises: Vec<_> = self.grammar.promises().filter_map(promise).collect();
        let mut examples: Vec<_> = gold.par_iter().filter_map(|gold| gold.example(self).ok()).collect();
        examples.extend(promises.iter().filter_map(|(prepared, arc, relation)| {
            Some(teach::Example::new(
                self.chart(prepared).ok()?,
                &examples::gold_arcs(prepared.words.len(), *arc, *relation),
                &[],
            ))
        }));
        let fitted = crate::learner::fit(
            &examples,
            (self.grammar.schedule.starting_from(self.weights.len()), &self.weights),
            task.plan,
            teach::Example::teach,
        );
        files.push((weights::FILE.into(), Content::Numbers(fitted.labelled())));
        Ok(files)
    }
}

pub(super) fn sentences(corpus: &Corpus) -> impl Iterator<Item = Result<Raw, Fault>> {
    corpus.items(&EXTENSIONS, |_, input| Ok(lattices::split(input, None, corpus.script)))
}

impl Parser {
    fn read_example(
        &self,
        example: &Example,
        model: Option<&Model>,
    ) -> Result<(Prepared, (usize, Option<usize>)), String> {
        let (prepared, forms) = self.read_words_with(example.input(), model)?;
        Ok((prepared, example.word_and_head(&forms)?))
    }

    /// An example has its words between spaces, and `word=analysis/analysis` gives a word its analyses.
    /// A word in parentheses is supplied.
    pub(super) fn read_words<'e>(&self, words: &'e str) -> Result<(Prepared, Vec<&'e str>), String> {
        self.read_words_with(words, None)
    }

    fn read_words_with<'e>(&self, words: &'e str, model: Option<&Model>) -> Result<(Prepared, Vec<&'e str>), String> {
        let (mut sentence, mut slots, mut forms) = (crate::Sentence::default(), Vec::new(), Vec::new());
        for (token, word) in words.split_whitespace().enumerate() {
            let (form, tags) = word.split_once('=').unwrap_or((word, ""));
            sentence.words.push(Word { form: form.to_owned(), ..Word::default() });
            if tags.is_empty() && self.punctuation.as_ref().is_some_and(|punctuation| punctuation.is_mark(form)) {
                continue;
            }
            let supplied = form.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            let features = self.row_of_example(form, tags);
            let plain = Description::new(supplied.unwrap_or(form), if features.is_some() { "" } else { tags });
            let description = Description { is_supplied: supplied.is_some(), features, ..plain };
            slots.push(Slot { token, description });
            forms.push(form);
        }
        let prepared =
            self.prepare_with(Lattice { sentence, slots, file: "example".into(), line: 1 }, self.reader.script, model);
        Ok((prepared.map_err(|fault| fault.message().to_owned())?, forms))
    }

    /// LEMMA and the features of an analysis such as `NOUN|Case=Nom|LEMMA=dog`, which stands for a row of CoNLL-U.
    fn row_of_example(&self, form: &str, written: &str) -> Option<(String, String)> {
        let mut parts = written.split('|');
        let upos = parts.next().filter(|upos| self.reader.feats.knows_upos(upos))?;
        let (lemma, feats): (Vec<&str>, Vec<&str>) = parts.partition(|part| part.starts_with("LEMMA="));
        // With a lemma the row is complete, and the tagger leaves it alone.
        let lemma = lemma.first().map_or(form, |part| &part["LEMMA=".len()..]);
        Some((lemma.to_owned(), format!("{}|UPOS={upos}", feats.join("|"))))
    }
}

impl Parser {
    pub(crate) fn unit(&self, read: Read) -> Box<dyn Unit + '_> {
        Box::new(Sentence { parser: self, read })
    }
}

impl Sentence<'_> {
    fn prepare(&self) -> Result<Prepared, Fault> {
        self.parser.prepare(self.read.lattice.clone(), self.read.script)
    }

    fn ranked<'a>(&'a self, chart: &'a Chart<'a>) -> Ranked<'a> {
        Ranked::new(self.parser.ranker(chart), self.read.lattice.slots.iter().map(|it| it.token).collect())
    }

    /// The sentence as an example writes it, given an analysis of each word. Words that came with analyses keep them.
    fn as_example(&self, prepared: &Prepared, chart: &Chart<'_>, nodes: &[u32]) -> String {
        let word = |(at, &node): (usize, &u32)| {
            let form =
                first_value(chart, node, "form").unwrap_or("_").replace(|c: char| c.is_whitespace() || c == '=', "");
            let form = if prepared.lattice.slots[at].description.is_supplied { format!("({form})") } else { form };
            let row = prepared.lattice.slots[at].description.features.as_ref().and_then(|(lemma, feats)| {
                let (feats, upos) = feats.rsplit_once("|UPOS=").filter(|_| self.parser.tagger.is_some())?;
                let lemma = if lemma.is_empty() { String::new() } else { format!("LEMMA={lemma}") };
                let parts = [upos, feats, &lemma].into_iter().filter(|part| !part.is_empty() && !upos.is_empty());
                Some(parts.collect::<Vec<_>>().join("|").replace(char::is_whitespace, "_"))
            });
            let tags = prepared.words[at]
                .list
                .iter()
                .filter(|it| it.place.is_some())
                .map(|it| it.tag.replace(char::is_whitespace, ","));
            [form, row.unwrap_or_else(|| tags.collect::<Vec<_>>().join("/"))].join("=").trim_end_matches('=').to_owned()
        };
        nodes.iter().enumerate().map(word).collect::<Vec<_>>().join(" ")
    }
}

impl Unit for Sentence<'_> {
    fn case(&self) -> Result<Case, Fault> {
        let (parser, slots) = (self.parser, &self.read.lattice.slots);
        let gold = parser.annotate(self.prepare()?, &self.read.answers());
        let chart = parser.chart(&gold.prepared)?;
        let ranked = self.ranked(&chart);
        let trees = Trees { ranked: vec![ranked.best.clone()], is_proven: ranked.is_proven, steps: 0 };
        let described = slots.iter().map(|slot| &slot.description);
        let content = described
            .flat_map(|word| [word.form.as_str(), &word.tags, word.features.as_ref().map_or("", |(_, feats)| feats)]);
        let parse = parser.render(&gold.prepared, &chart, &trees, 0);
        let mut case = Case::of_tree(&parse.sentence, fingerprint(content));
        ranked.account(&mut case);
        let placing = parser.anvaya(&parser.construe(&gold.prepared, &parse)).rules;
        case.fired.extend(placing.into_iter().flatten().map(str::to_owned));
        case.fired.extend(
            (0..chart.node_count())
                .filter_map(|node| chart.pruning.dropped_by(node))
                .map(|rule| parser.grammar.pruning[rule].id.clone()),
        );
        let relations = &parser.grammar.relations;
        let is_annotated = gold.arcs.iter().flatten().any(|arc| arc.head.is_some());
        for (slot, arc) in
            slots.iter().zip(&gold.arcs).filter_map(|(slot, arc)| Some((slot, arc.filter(|_| is_annotated)?)))
        {
            let right = &relations[arc.relation];
            let alike = relations.iter().filter(|relation| relation.broad_name() == right.broad_name());
            let at = slots.partition_point(|other| other.token < slot.token);
            let printed = [right].into_iter().chain(alike).map(|relation| relation.printed.as_str());
            let of_rules = parser
                .grammar
                .rules
                .iter()
                .filter(|it| it.relation == arc.relation)
                .flat_map(|it| it.subtype.as_deref());
            let subtypes =
                subtypes::choices(&right.printed, &parser.subtypes.names).into_iter().skip(1).chain(of_rules);
            case.gold.push(Expected {
                place: (slot.token + 1).to_string(),
                head: arc.head.map_or(0, |head| slots[head as usize].token + 1).to_string(),
                labels: gold.subtypes[at]
                    .as_deref()
                    .into_iter()
                    .chain(printed)
                    .chain(subtypes)
                    .map(str::to_owned)
                    .collect(),
            });
        }
        Ok(case)
    }

    fn weigh(&self, case: &mut Case, sources: &Sources<'_>) -> Result<(), Fault> {
        self.ranked(&self.parser.chart(&self.prepare()?)?).weigh(case, sources);
        Ok(())
    }

    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let slot = |token: usize| self.read.lattice.slots.iter().position(|slot| slot.token == token);
        let (Some(first), Some(second)) =
            (slot(wanted.first), wanted.second.map_or(Some(None), |head| slot(head).map(Some)))
        else {
            return Ok(Absence::explained(vec![
                "Punctuation is not parsed: it is attached once the words have their tree.".to_owned(),
            ]));
        };
        let (wanted, prepared) = (Wanted { first, second, label: wanted.label.clone() }, self.prepare()?);
        let chart = self.parser.chart(&prepared)?;
        let absence =
            self.ranked(&chart).why_not(&wanted, case, sources, |nodes| self.as_example(&prepared, &chart, nodes));
        if absence.unproposed.is_none() {
            return Ok(absence);
        }
        let whole = self.parser.chart_with(&prepared, false)?;
        let Some(arc) = self.ranked(&whole).matching(&wanted).first().map(|&arc| whole.arcs[arc]) else {
            return Ok(absence);
        };
        let grammar = &self.parser.grammar;
        let mut lines = vec![format!(
            "It would be proposed by {}, but it is pruned.",
            sources.name(&grammar.rules[arc.rule as usize].id)
        )];
        for node in [Some(arc.dep), arc.head].into_iter().flatten() {
            let word = chart.word_of(node) as usize;
            let tag = &prepared.words[word].list[(node - chart.words[word].start) as usize].tag;
            let dropped = chart.pruning.dropped_by(node).map(|rule| sources.name(&grammar.pruning[rule].id));
            lines.extend(dropped.map(|rule| format!("The analysis {tag} is dropped by {rule}.")));
        }
        if lines.len() == 1 {
            lines.push("A pruning rule keeps its two analyses from standing in one sentence.".to_owned());
        }
        Ok(Absence::explained(lines))
    }
}
