//! The steps of a conversion in order, and the sentence that they give.

use super::indexed::Indexed;
use super::rules::{Feature, Name, Rule, RuleId};
use super::world::Tree;
use super::{ArcTrace, Converter, Options, Trace};
use crate::formats::script::Script;
use crate::model::phrase::{NodeKind, PhraseTree};
use crate::model::sentence::{Sentence, Word};
use crate::rules::condition::Ref;
use crate::sorting::Sorting;

/// Names in MISC that `--reverse` reads back.
pub(super) const SUPPLIED: &str = "Supplied";
pub(super) const COMPOUND: &str = "Compound";

/// What `Rule=` says where no rule had a choice: a marked head, or a tree of one word.
const NO_CHOICE: &str = "given";

/// A warning, and the node that it is about.
type Warning = (usize, String);

impl Converter {
    /// The dependencies of `written`, with no comments. `None` if it has no words.
    pub(crate) fn convert_tree(
        &self,
        written: &PhraseTree,
        options: Options,
    ) -> Option<(Sentence, Trace, Vec<Warning>)> {
        self.convert_and_look(written, options, |_, _, _| ())
    }

    /// Like [`Converter::convert_tree`], and shows `look` the finished tree, its sentence and its script.
    pub(super) fn convert_and_look(
        &self,
        written: &PhraseTree,
        options: Options,
        look: impl FnOnce(&mut Tree<'_>, &Sentence, Option<Script>),
    ) -> Option<(Sentence, Trace, Vec<Warning>)> {
        let forms = written.nodes.iter().filter_map(|node| match &node.kind {
            NodeKind::Word { form, .. } => Some(form.as_str()),
            _ => None,
        });
        let script = self.rules.script_of(forms, options.script);
        self.pool.with(|items| {
            let mut tree = Tree::new(&self.rules, items, written.nodes.len());
            tree.trace.fired.reserve(2 * written.nodes.len());
            tree.read_words(written, script);
            let phrases = tree.link(written);
            tree.find_heads(&phrases);
            tree.label();
            tree.reattach();
            let words = (0..tree.words.len()).map(|place| tree.finished(place, written, script, options.suggest));
            let sentence = Sentence { words: words.collect(), ..Sentence::default() };
            look(&mut tree, &sentence, script);
            let arcs = tree.words.into_iter().map(|word| word.trace).collect();
            (!sentence.words.is_empty()).then_some((sentence, Trace { arcs, ..tree.trace }, tree.warnings))
        })
    }
}

impl<'a> Tree<'a> {
    fn finished(&mut self, place: usize, written: &PhraseTree, script: Option<Script>, suggest: bool) -> Word {
        let (rules, node, governor) = (self.rules, self.words[place].node, self.words[place].governor);
        let upos = self.first_fitting(&rules.tags, &[node]);
        let feats = self.feats(node);
        let suggested =
            governor.filter(|_| suggest).and_then(|head| self.first_fitting(&rules.suggesting, &[node, head]));
        let (own, source) = (&self.words[place], &written.nodes[node.0 as usize]);
        // A word with no tag of its own has that of its phrase.
        let tagged = source.parent.filter(|_| source.label.is_empty()).map_or(source, |phrase| &written.nodes[phrase]);
        let rule = self.deciding(&own.trace).map_or(NO_CHOICE, |rule| rules.name(rule));
        let mut word = Word {
            upos: upos.unwrap_or_default().to_owned(),
            feats,
            xpos: tagged.label.clone(),
            head: Some(governor.and_then(|head| self.place(head)).map_or(0, |place| place + 1)),
            relation: own.relation.map_or("", |relation| self.relation_name(relation)).to_owned(),
            rule: Some(rule.to_owned()),
            misc: String::with_capacity(8 + rule.len()),
            ..Word::default()
        };
        if let NodeKind::Word { form, lemma, structure } = &source.kind {
            word.lemma.clone_from(lemma);
            word.form.clone_from(form);
            structure.iter().for_each(|structure| word.note(COMPOUND, structure));
        }
        if self[own.top].is_displaced {
            word.note("Displaced", "Yes");
        }
        suggested.into_iter().for_each(|relations| word.note(&rules.suggestions, relations));
        word.note("Rule", rule);
        if let Some((form, _)) = &own.supplied {
            word.form.clone_from(form);
            word.note(SUPPLIED, "Yes");
        }
        if script.is_some() {
            word.note("Translit", &self.items.entries[self[node].entry].text);
        }
        word
    }

    /// FEATS, in which each feature has its value from the first rule that fits and sets it.
    fn feats(&mut self, word: Ref) -> String {
        let (rules, values, mut set) = (self.rules, [word], Vec::<&Rule<Feature>>::new());
        for rule in rules.feats.likely(self[word].category, self, &values) {
            if set.iter().all(|known| known.action.name != rule.action.name) && rule.when.holds(self, &values) {
                set.push(rule);
            }
        }
        self.trace.fired.extend(set.iter().map(|rule| rule.number));
        let letters = |rule: &&'a Rule<Feature>| rule.action.name.chars().flat_map(char::to_lowercase);
        set.order_by(|a, b| letters(a).cmp(letters(b)));
        let mut feats = String::with_capacity(16 * set.len());
        for Feature { name, value } in set.iter().map(|rule| &rule.action) {
            feats.extend([if feats.is_empty() { "" } else { "|" }, name, "=", value]);
        }
        feats
    }

    /// What the first of `rules` says that fits `values`, of which the first is a word.
    fn first_fitting(&mut self, rules: &'a Indexed<String>, values: &[Ref]) -> Option<&'a str> {
        let rule = rules.likely(self[values[0]].category, self, values).find(|rule| rule.when.holds(self, values))?;
        self.trace.fired.push(rule.number);
        Some(&rule.action)
    }

    /// The rule to name for an arc: the last that decided anything. One that copies a label decides nothing.
    fn deciding(&self, trace: &ArcTrace) -> Option<RuleId> {
        let labelling = &self.rules.labelling.rules;
        let is_copy = |id: RuleId| {
            // The rules of a section are numbered in a row.
            let found = labelling.first().and_then(|(_, first)| labelling.get(id.0.checked_sub(first.number.0)?));
            found.is_some_and(|(_, rule)| matches!(rule.action.relation, Name::From(_)))
        };
        trace.reattached.last().copied().or(trace.label.filter(|&id| !is_copy(id))).or(trace.head)
    }
}

/// The id of the tree that has `number` in the file `stem`.
pub(super) fn id_of(tree: &PhraseTree, stem: &str, number: usize) -> String {
    let id = match (tree.field("sent_id"), tree.field("example").filter(|example| !example.is_empty())) {
        (Some(id), _) => id.to_owned(),
        (None, Some(example)) => format!("{stem}-{example}"),
        (None, None) => format!("{stem}-{number}"),
    };
    id.replace(char::is_whitespace, "_")
}

/// Gives the sentence its id, its text, the fields of its record, and a list of its gaps.
pub(super) fn add_comments(sentence: &mut Sentence, written: &PhraseTree, id: &str) {
    sentence.set_comment("sent_id", id);
    let forms: Vec<&str> = sentence.words.iter().map(|word| word.form.as_str()).collect();
    sentence.set_comment("text", &forms.join(" "));
    for (name, value) in written.fields.iter().filter(|(name, value)| name != "sent_id" && !value.is_empty()) {
        let earlier = sentence.comment(name).filter(|_| name != "text");
        sentence.set_comment(name, &earlier.map_or_else(|| value.clone(), |earlier| format!("{earlier}; {value}")));
    }
    let gaps = written.nodes.iter().filter(|node| node.kind == NodeKind::Gap);
    let labels: Vec<&str> = gaps.filter_map(|gap| Some(written.nodes[gap.parent?].label.as_str())).collect();
    if !labels.is_empty() {
        sentence.set_comment("gaps", &labels.join(" "));
    }
}
