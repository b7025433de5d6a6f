//! Writing a parse into its sentence: heads, relations, analyses, rules and comments.

use crate::compound::explain::Wish;
use crate::formats::script::Script;
use crate::formats::table::{Filling, Table};
use crate::model::sentence::{Sentence, Word};
use crate::parse::words::{Analyses, Analysis, Origin};
use crate::parse::{Parser, Prepared};
use crate::solver::chart::Chart;
use crate::solver::fragments::{Attachment, attachments, shortfall};
use crate::solver::ranking::{Tree, Trees};
use crate::solver::remarks;

/// Counting paths stops after this many steps.
const PATH_STEPS: u64 = 5_000_000;
const OWN_NOTES: [&str; 6] = ["Margin", "CloseCall", "Added", "Guessed", "Rule", "Pruned"];
const OWN_COMMENTS: [&str; 8] = ["parse", "cost", "partial", "unproven", "analyses", "arcs", "paths", "steps"];

/// One parse of a sentence, as output needs it.
pub(crate) struct Parse<'p> {
    pub sentence: Sentence,
    pub slots: Vec<Chosen<'p>>,
}

/// What a parse makes of one word.
pub(crate) struct Chosen<'p> {
    /// Its analysis as the input wrote it, if it came from there.
    pub written: Option<&'p str>,
    /// Its analysis in the pack's script.
    pub tag: &'p str,
    pub analysis: &'p Analysis,
    /// The family of compounds that its place in the tree asks for.
    pub family: Option<&'p Wish>,
    pub attachment: Attachment<'p>,
}

impl Parser {
    pub(crate) fn render<'p>(
        &'p self,
        prepared: &'p Prepared,
        chart: &Chart<'p>,
        trees: &Trees,
        rank: usize,
    ) -> Parse<'p> {
        let (tree, slots) = (&trees.ranked[rank], &prepared.lattice.slots);
        let mut sentence = prepared.lattice.sentence.clone();
        let attached = attachments(chart, tree);
        let root = attached.iter().position(|word| word.head.is_none()).map_or(0, |root| slots[root].token + 1);
        for word in &mut sentence.words {
            (word.head, word.rule) = (Some(root), None);
            word.relation.clone_from(&self.grammar.search.punctuation);
            word.deps.clear();
            OWN_NOTES.iter().for_each(|name| word.remove_note(name));
        }
        let mut chosen = Vec::with_capacity(slots.len());
        let subtypes = self.subtypes_in(prepared, chart, tree);
        for (at, mut attachment) in attached.into_iter().enumerate() {
            attachment.relation = subtypes[at].unwrap_or(attachment.relation);
            let word = &mut sentence.words[slots[at].token];
            let number = (tree.words[at].0 - chart.words[at].start) as usize;
            let analysis = &prepared.words[at].list[number];
            self.describe(word, analysis);
            if analysis.place.is_none() && !analysis.tag.is_empty() && prepared.has_own_analyses() {
                word.note("Added", "Yes");
            }
            if let Some(plain) = slots[at].description.plain.get(analysis.plain) {
                word.note("Unsandhied", &plain.form);
                plain.in_range.iter().for_each(|form| word.form.clone_from(form));
            }
            if prepared.is_guessed(at, number) {
                word.note("Guessed", "Yes");
            }
            word.head = Some(attachment.head.map_or(0, |head| slots[head].token + 1));
            word.relation = attachment.relation.to_owned();
            word.rule = attachment.rule.map(|rule| self.grammar.rules[rule].id.clone());
            if let Some(rule) = attachment.rule {
                word.note("Rule", &self.grammar.rules[rule].id);
            }
            let mut pruned: Vec<&str> = chart.words[at]
                .clone()
                .filter_map(|node| chart.pruning.dropped_by(node))
                .map(|rule| &*self.grammar.pruning[rule].id)
                .collect();
            pruned.sort_unstable();
            pruned.dedup();
            if !pruned.is_empty() {
                word.note("Pruned", &pruned.join(","));
            }
            let written = analysis.place.and_then(|place| slots[at].description.tags.split('/').nth(place));
            let family = self.members.family(chart, tree, at);
            chosen.push(Chosen { written: written.map(str::trim), tag: &analysis.tag, analysis, family, attachment });
        }
        self.hang_members(&mut sentence, slots);
        self.punctuation.iter().for_each(|punctuation| punctuation.attach(&mut sentence, slots));
        self.complete_comments(&mut sentence, &prepared.lattice);
        self.comment(&mut sentence, prepared, chart, trees, rank);
        Parse { sentence, slots: chosen }
    }

    /// The table that the sentence came from, with the parse in its answer columns.
    pub(crate) fn filled(&self, table: &mut Table, prepared: &Prepared, parse: &Parse<'_>) -> String {
        let fillings = (0..parse.slots.len()).map(|word| self.filling(prepared, parse, word));
        table.fill_answers(fillings.collect(), prepared.script.unwrap_or(Script::Iast));
        table.write()
    }

    /// What a table says of the word in slot `word` of `parse`.
    pub(super) fn filling<'p>(&'p self, prepared: &Prepared, parse: &Parse<'p>, word: usize) -> Filling<'p> {
        let (slots, Chosen { written, tag, attachment, .. }) = (&prepared.lattice.slots, &parse.slots[word]);
        let script = prepared.script.unwrap_or(Script::Iast);
        let own_script = self.reader.script.unwrap_or(script);
        Filling {
            entry: slots[word].token,
            head: attachment.head.map(|head| slots[head].token),
            relation: attachment.relation,
            backlink: attachment.rule.and_then(|rule| self.grammar.rules[rule].backlink.as_deref()),
            analysis: written.map_or_else(|| own_script.convert_words(tag, script), str::to_owned),
        }
    }

    /// What the input already says of a word is kept.
    pub(crate) fn describe(&self, word: &mut Word, analysis: &Analysis) {
        let schema = &self.grammar.schema;
        let first = |name: &str| {
            schema
                .feature(name)
                .and_then(|feature| schema.values(&analysis.item, feature).first().copied())
                .unwrap_or("")
        };
        if let Some((lemma, tag)) = analysis.row.as_deref() {
            let feats = tag.rsplit_once("|UPOS=").map_or("", |(feats, _)| feats);
            for (column, value) in [(&mut word.lemma, lemma.as_str()), (&mut word.feats, feats)] {
                if column.is_empty() {
                    value.clone_into(column);
                }
            }
        }
        if word.upos.is_empty() {
            word.upos = first("upos").to_owned();
        }
        if analysis.tag.is_empty() {
            return;
        }
        if word.xpos.is_empty() || word.xpos.contains('/') {
            // CoNLL-U allows no space here.
            word.xpos = analysis.tag.replace(char::is_whitespace, ",");
        }
        if word.lemma.is_empty() {
            word.lemma = first("lemma").to_owned();
        }
        if word.feats.is_empty() {
            word.feats = self.reader.feats.write(schema, &analysis.item);
        }
    }

    fn comment(&self, sentence: &mut Sentence, prepared: &Prepared, chart: &Chart<'_>, trees: &Trees, rank: usize) {
        let tree = &trees.ranked[rank];
        OWN_COMMENTS.iter().for_each(|name| sentence.remove_comment(name));
        if self.options.parses > 1 {
            sentence.set_comment("parse", &format!("{} of {}", rank + 1, trees.ranked.len()));
        }
        sentence.set_comment("cost", &format!("{:.2}", tree.cost));
        if let Some(reason) = reason_if_partial(prepared, chart, tree) {
            sentence.set_comment("partial", &reason);
        }
        remarks::comment(sentence, chart, tree, &|word| named(prepared, word));
        if !trees.is_proven {
            sentence.set_comment("unproven", "the search ran out of steps, so a cheaper parse may exist");
        }
        if self.options.shows_statistics {
            let paths = chart
                .pruning
                .count_paths(chart, PATH_STEPS)
                .map_or("too many to count".to_owned(), |paths| paths.to_string());
            sentence.set_comment("analyses", &chart.live_nodes().count().to_string());
            sentence.set_comment("arcs", &chart.arcs.iter().filter(|arc| arc.head.is_some()).count().to_string());
            sentence.set_comment("paths", &paths);
            sentence.set_comment("steps", &trees.steps.to_string());
        }
    }
}

fn named(prepared: &Prepared, word: usize) -> String {
    let token = prepared.lattice.slots[word].token;
    format!("{} ({})", prepared.lattice.sentence.words[token].form, token + 1)
}

fn reason_if_partial(prepared: &Prepared, chart: &Chart<'_>, tree: &Tree) -> Option<String> {
    let name = |word: usize| named(prepared, word);
    // In plain text every analysis is the lexicon's, and a guess is only noted on its word.
    let has_analyses = prepared.has_own_analyses();
    let is_unanalysed = |word: &usize| {
        let Analyses { origin, list, .. } = &*prepared.words[*word];
        *origin == Origin::Nowhere || (has_analyses && list.iter().all(|analysis| analysis.is_guessed))
    };
    let unanalysed: Vec<String> = (0..prepared.words.len()).filter(is_unanalysed).map(name).collect();
    let unanalysed = (!unanalysed.is_empty()).then(|| format!("there is no analysis of {}", unanalysed.join(", ")));
    unanalysed.into_iter().chain(shortfall(chart, tree, name)).reduce(|first, second| format!("{first}; {second}"))
}
