//! `--compounds`: the members of compounds as words of the tree, and `[[member]]` rules, by which
//! a word outside a compound depends on one of its inner members, and `[[compound_family]]` rules, by which
//! the tree says what kind of compound a word is.

use std::ops::Range;

use crate::compound::Compounder;
use crate::compound::explain::{Dependent, Wish};
use crate::error::{Error, Fault};
use crate::formats::script::Script;
use crate::model::lattice::Slot;
use crate::model::sentence::{Sentence, Word};
use crate::parse::output::Parse;
use crate::parse::{Parser, Prepared};
use crate::rules::condition::{Ref, World};
use crate::rules::items::{Item, Sort};
use crate::rules::rule::{Nothing, Rule};
use crate::rules::source::Source;
use crate::rules::{Compiler, JobKind, Pack, Text};
use crate::solver::chart::{Chart, FOREIGN};
use crate::solver::ranking::Tree;

pub(super) const SECTIONS: [&str; 3] = ["compounds", "member", "compound_family"];

pub(super) struct MemberRules {
    /// The compound pack.
    source: Option<Source>,
    rules: Vec<Rule<Nothing>>,
    families: Vec<Rule<Wish>>,
}

impl MemberRules {
    pub fn compile(compiler: &mut Compiler<'_>) -> Self {
        const VARIABLES: [(&str, Sort); 4] =
            [("dep", Sort::Node), ("head", Sort::Node), ("arc", Sort::Arc), ("member", Sort::Node)];
        let name: Option<Text> = compiler.pack.setting("compounds", &mut compiler.faults);

        Self {
            source: name.and_then(|name| compiler.keep(compiler.pack.related(&name))),
            rules: compiler.compiled(("member", "when"), &VARIABLES, |_, _, nothing| nothing),
            families: compiler.compiled(("compound_family", "when"), &VARIABLES[..3], |_, _, family| family),
        }
    }

    /// The family that the first rule to fit the arc of `word` gives it.
    pub fn family(&self, chart: &Chart<'_>, tree: &Tree, word: usize) -> Option<&Wish> {
        let arc = tree.words[word].1?;
        let values = [chart.node(chart.arcs[arc].dep), chart.node(chart.arcs[arc].head?), Chart::arc(arc)];
        self.families.iter().find(|rule| rule.when.holds(chart, &values)).map(|rule| &rule.then)
    }
}

/// A chart, and one member of its word `word`.
struct WithMember<'a> {
    chart: &'a Chart<'a>,
    word: Ref,
    member: Item,
}

impl WithMember<'_> {
    fn placed(&self, at: Ref) -> Ref {
        if at.0 == FOREIGN { self.word } else { at }
    }
}

impl World for WithMember<'_> {
    fn item(&self, at: Ref) -> &Item {
        if at.0 == FOREIGN { &self.member } else { self.chart.item(at) }
    }

    fn extent(&self, at: Ref) -> Range<i64> {
        self.chart.extent(self.placed(at))
    }

    fn identity(&self, at: Ref) -> Ref {
        self.chart.identity(at)
    }

    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        self.chart.follow(link, self.placed(from))
    }

    fn any(&self, range: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        self.chart.any(range, &arguments.iter().map(|&at| self.placed(at)).collect::<Vec<_>>(), visit)
    }

    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        self.chart.measure(measure, arguments)
    }
}

impl Parser {
    pub(crate) fn load_compounder(&self) -> Result<Compounder, Error> {
        let unnamed =
            || Error::Usage("--compounds needs a line such as `compounds = \"sa-samasa\"` in the pack".into());
        match Pack::from_source(self.members.source.clone().ok_or_else(unnamed)?)? {
            pack if pack.job == JobKind::Compound => {
                let compounder = Compounder::new(&pack, Default::default(), true)?;
                match self.members.families.iter().find_map(|rule| Some((&rule.id, compounder.unknown_in(rule)?))) {
                    Some((id, name)) => {
                        Err(Error::Usage(format!("the rule `{id}` names `{name}`, which `{}` lacks", pack.name)))
                    }
                    None => Ok(compounder),
                }
            }
            pack => Err(Error::Usage(format!("`{}` is not a compound pack", pack.name))),
        }
    }

    /// The first inner member of the arc's head that a rule gives the arc to, and that rule.
    fn inner_head(
        &self,
        chart: &Chart<'_>,
        arc: usize,
        members: &[Dependent],
        script: Option<Script>,
    ) -> Option<(usize, &str)> {
        let (schema, proposal) = (&self.grammar.schema, &chart.arcs[arc]);
        let values = [chart.node(proposal.dep), chart.node(proposal.head?), Chart::arc(arc), Ref(FOREIGN)];
        members.iter().enumerate().filter(|(_, member)| member.head.is_some()).find_map(|(at, member)| {
            let (form, mut item) = (self.reader.in_own_script(&member.form, script), schema.blank());
            ["form", "lemma"]
                .into_iter()
                .filter_map(|name| schema.feature(name))
                .for_each(|feature| _ = schema.set(&mut item, feature, &form));
            schema.complete(&mut item);
            let world = WithMember { chart, word: values[1], member: item };
            self.members.rules.iter().find(|rule| rule.when.holds(&world, &values)).map(|rule| (at, rule.id.as_str()))
        })
    }

    /// `parsed`, which is `tree` written out, with each compound as a range of its members.
    pub(super) fn with_members(
        &self,
        compounder: &Compounder,
        prepared: &Prepared,
        (chart, tree): (&Chart<'_>, &Tree),
        Parse { sentence: mut parsed, slots: chosen }: Parse<'_>,
    ) -> Result<Sentence, Fault> {
        let lattice = &prepared.lattice;
        let ends = |row: &str| row.split('\t').next()?.split_once('-')?.1.parse::<usize>().ok();
        if parsed
            .other_rows
            .iter()
            .any(|(before, row)| ends(row).is_none_or(|last| last <= *before || last > parsed.words.len()))
        {
            return Err(Fault::at_line(
                &lattice.file,
                lattice.line,
                "--compounds cannot renumber a sentence that has empty nodes",
            ));
        }
        let (mut members, mut arcs) = (vec![Vec::new(); parsed.words.len()], vec![None; parsed.words.len()]);
        for ((slot, (_, arc)), chosen) in lattice.slots.iter().zip(&tree.words).zip(&chosen) {
            let plain = parsed.words[slot.token].noted("Unsandhied").filter(|_| !slot.description.plain.is_empty());
            let found = compounder.dependents(
                plain.unwrap_or(&slot.description.form),
                prepared.script.unwrap_or(Script::Iast),
                chosen.family,
            );
            if slot.tokens().len() > 1 {
                type_rows(&mut parsed.words, slot, &found);
                arcs[slot.token] = *arc;
                continue;
            }
            (members[slot.token], arcs[slot.token]) = (if found.len() > 1 { found } else { Vec::new() }, *arc);
        }
        let starts: Vec<usize> = members
            .iter()
            .scan(1, |next, members| Some(std::mem::replace(next, *next + members.len().max(1))))
            .collect();
        let own_head = |token: usize| members[token].iter().position(|member| member.head.is_none()).unwrap_or(0);
        let is_in_range: Vec<bool> = (0..parsed.words.len()).map(|token| parsed.range_over(token).is_some()).collect();
        let mut sentence = Sentence { comments: parsed.comments, ..Sentence::default() };
        let mut ranges = parsed.other_rows.into_iter().peekable();
        for (token, mut word) in parsed.words.into_iter().enumerate() {
            while let Some((_, row)) = ranges.next_if(|(before, _)| *before <= token) {
                let (last, cells) = (ends(&row).unwrap_or(1) - 1, row.split_once('\t').unwrap_or_default().1);
                let row = format!("{}-{}\t{cells}", starts[token], starts[last] + members[last].len().max(1) - 1);
                sentence.other_rows.push((sentence.words.len(), row));
            }
            if let Some(head) = word.head.and_then(|head| head.checked_sub(1)) {
                let arc = arcs[token].filter(|_| word.rule.is_some());
                let inner = arc.and_then(|arc| self.inner_head(chart, arc, &members[head], prepared.script));
                word.head = Some(starts[head] + inner.map_or_else(|| own_head(head), |(member, _)| member));
                inner.iter().for_each(|(_, rule)| word.note("MemberRule", rule));
            }
            if members[token].is_empty() {
                sentence.words.push(word);
                continue;
            }
            if !is_in_range[token] {
                sentence.open_range(members[token].len(), &mut word);
            }
            word.remove_note("Unsandhied");
            for Dependent { form, head, tag, rule } in &members[token] {
                let mut member =
                    Word { form: form.clone(), ..if head.is_some() { Word::default() } else { word.clone() } };
                if let Some(head) = head {
                    member.feats.clone_from(&self.reader.treebank.member_feats);
                    (member.head, member.rule) = (Some(starts[token] + head), rule.clone());
                    member.relation = tag.clone().unwrap_or_else(|| self.grammar.search.fragment.clone());
                    rule.iter().for_each(|rule| member.note("Rule", rule));
                }
                sentence.words.push(member);
            }
        }
        Ok(sentence)
    }
}

/// Gives the types of `found` to a compound that came with a row for each member. Its inflected row stays its head.
fn type_rows(words: &mut [Word], slot: &Slot, found: &[Dependent]) {
    let tokens = slot.tokens();
    if found.len() != tokens.len() {
        return;
    }
    let mut below = slot.token - tokens.start;
    let mut arcs: Vec<_> = found.iter().map(|member| (member.head, member)).collect();
    // Where the compounder has another head, the arcs on the way up to it are turned round.
    while let Some(above) = found[below].head {
        arcs[above] = (Some(below), &found[below]);
        below = above;
    }
    for (token, (head, Dependent { tag, rule, .. })) in tokens.clone().zip(arcs).filter(|(at, _)| *at != slot.token) {
        let word = &mut words[token];
        (word.head, word.rule) = (head.map(|head| tokens.start + head + 1), rule.clone());
        tag.iter().for_each(|tag| word.relation.clone_from(tag));
        rule.iter().for_each(|rule| word.note("Rule", rule));
    }
}
