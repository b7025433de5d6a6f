//! The converter as a [`Job`]. Gold is the `.conllu` file beside a file of trees.

use serde_json::json;

use super::evaluate::Evaluation;
use super::gold::Compared;
use super::rules::RuleId;
use crate::convert::{Converter, Options};
use crate::error::{Error, Fault};
use crate::formats::brackets::{EXTENSIONS, Written};
use crate::formats::conllu;
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::job::{
    self, Absence, Case, Corpus, Display, Drawing, Example, Job, Report, Scored, Sketch, Sources, Task, Trial, Tried,
    Unit, Units, Wanted, WrittenRule, drawing, fingerprint,
};
use crate::model::sentence::Sentence;
use crate::rules::Pack;

struct Tree<'a> {
    converter: &'a Converter,
    written: Written,
    script: Option<Script>,
    gold: Option<Sentence>,
}

impl Job for Converter {
    type Gold = Compared;
    type Tally = Evaluation;

    fn load(pack: &Pack, options: &job::Options) -> Result<Self, Error> {
        if options.folds.is_some() || options.method.is_some() {
            return Err(Error::Usage(
                "a convert pack has no weights and one method: leave out --folds and --method".into(),
            ));
        }
        Self::new(pack)
    }

    fn summary(&self, _: &Pack, examples: &Report) -> Result<String, Error> {
        let sections = [
            ("heads", "rows in the head table"),
            ("head", "head rules"),
            ("pass_head", "head-passing rules"),
            ("empty_head", "rules for empty heads"),
            ("label", "label rules"),
            ("reattach", "re-attachment rules"),
            ("tag", "tag rules"),
            ("feats", "feature rules"),
            ("suggest", "suggestion rules"),
            ("projection", "projection rules"),
        ];
        let counts = sections
            .into_iter()
            .map(|(section, name)| (self.rules.count(section), name))
            .filter(|(count, _)| *count > 0);
        let phrase = |(count, name): (usize, &str)| match count {
            1 => format!("1 {}", name.replace("rules", "rule").replace("rows", "row")),
            _ => format!("{count} {name}"),
        };
        let passed = format!("{} of {} examples pass", examples.passed(), examples.run);
        Ok(counts.map(phrase).chain([passed]).collect::<Vec<_>>().join(", "))
    }

    /// An example is a tree, and has no result. That of a projection rule is converted and then reversed, and may also be CoNLL-U.
    fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried {
        let (text, is_projection) = (example.text.get_ref(), rule.section == "projection");
        let (input, cause) = (Input::from_text("example", text), |fault: Fault| fault.message().to_owned());
        let (mut sentences, mut fired): (_, Vec<RuleId>) = (Vec::new(), Vec::new());
        if is_projection && text.lines().any(conllu::is_row) {
            sentences = conllu::read(input).map(|read| Ok(read.map_err(cause)?.1)).collect::<Result<_, String>>()?;
        } else {
            let options = Options { suggest: true, ..Options::default() };
            for tree in self.read(input, None) {
                let conversion =
                    tree.and_then(|tree| self.convert_written(&tree, ("example", 1), options)).map_err(cause)?;
                fired.extend(conversion.trace.fired);
                sentences.push(conversion.sentence);
            }
        }
        for sentence in sentences.iter().filter(|_| is_projection) {
            fired.extend(self.project(sentence, None)?.1);
        }
        sentences.first().ok_or("it holds no tree")?;
        Ok(Some(Trial::of(fired.into_iter().any(|own| self.rules.name(own) == rule.id))))
    }

    fn draw(&self, request: &Sketch, drawing: &mut Drawing) -> Result<(), Error> {
        let to = drawing.script;
        drawing.add_each(self.read(Input::from_text("input", &request.text), None), |drawing, written| {
            let conversion = self.convert_written(&written, ("input", 1), Options { script: request.script, suggest: false })?;
            let (sentence, tree) = (&conversion.sentence, self.build(&written)?.tree);
            let forms = Display { from: self.rules.script_of(sentence.words.iter().map(|word| word.form.as_str()), request.script), to };
            drawing.notes.extend(conversion.warnings.iter().map(Fault::to_string));
            drawing.rules.extend(drawing::rules_of(sentence).map(str::to_owned));
            Ok(vec![
                json!({ "kind": "phrases", "title": "Phrase structure", "nodes": drawing::phrases(&tree, forms) }),
                json!({ "kind": "dependencies", "title": "Dependencies", "words": drawing::words(sentence, forms, Display::default()) }),
            ])
        });
        Ok(())
    }

    fn read_gold(&self, task: &Task<'_>) -> Result<Vec<Compared>, Error> {
        self.compare_all(task)
    }

    fn score(&self, gold: &[&Compared], task: &Task<'_>, tally: &mut Evaluation) -> Result<(), Error> {
        for Compared { id, verdict, gold, found } in gold {
            tally.add(*verdict, gold, found.as_ref().unwrap_or(gold));
            tally.listed.extend(task.options.verdicts.then(|| format!("{id}\t{}\n", verdict.name())));
        }
        Ok(())
    }

    fn report(&self, tally: Evaluation, _: &Task<'_>) -> Result<Scored, Error> {
        match tally.sentences() {
            0 => Err(Error::Usage("there is nothing to score: GOLD must be CoNLL-U files, or folders of them".into())),
            _ => Ok(tally.scored()),
        }
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        corpus.items(&EXTENSIONS, move |path, input| {
            let gold = path.map(|path| path.with_extension("conllu")).filter(|gold| gold.is_file());
            let mut gold = gold.map(|gold| Input::open(&gold)).transpose()?.into_iter().flat_map(conllu::read);
            Ok(Converter::read(self, input, None).map(move |written| {
                let is_tree = written.as_ref().map_or(true, Written::is_tree);
                let gold = is_tree.then(|| gold.next()).flatten().transpose()?.map(|(_, sentence)| sentence);
                Ok(Box::new(Tree { converter: self, written: written?, script: corpus.script, gold }) as Box<dyn Unit>)
            }))
        })
    }
}

impl Unit for Tree<'_> {
    fn case(&self) -> Result<Case, Fault> {
        let rules = &self.converter.rules;
        let conversion =
            self.converter.convert_written(&self.written, ("", 1), Options { script: self.script, suggest: false })?;
        let mut case = Case::of_tree(&conversion.sentence, fingerprint([self.written.content().as_str()]));
        for (decision, arc) in case.decisions.iter_mut().zip(&conversion.trace.arcs) {
            let deciding = decision.rules.pop();
            let all = arc.head.iter().chain(&arc.label).chain(&arc.reattached).map(|&rule| rules.name(rule).to_owned());
            decision.rules = all.filter(|id| Some(id) != deciding.as_ref()).chain(deciding.clone()).collect();
        }
        case.fired = conversion.trace.fired.iter().map(|&rule| rules.name(rule).to_owned()).collect();
        case.remarks.extend(conversion.warnings.iter().map(|warning| warning.message().to_owned()));
        self.gold.iter().for_each(|gold| case.expect_tree(gold));
        Ok(case)
    }

    /// Nothing is ranked here: the first rule that fits wins.
    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let own = &case.decisions[wanted.first];
        if own.head == wanted.second.map_or(0, |head| head + 1).to_string() {
            return Ok(Absence::not_proposed(Wanted { second: None, ..wanted.clone() }));
        }
        let mut lines =
            vec!["It loses to the rules that chose the heads, of which the first that fits wins:".to_owned()];
        for decision in [Some(own), wanted.second.map(|head| &case.decisions[head])].into_iter().flatten() {
            lines.push(format!("  {} is {}", decision.subject, case.phrase(&decision.label, &decision.head)));
            lines.extend(decision.rules.iter().map(|rule| format!("    by {}", sources.name(rule))));
        }
        Ok(Absence::explained(lines))
    }
}
