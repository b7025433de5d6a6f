//! What other commands ask about a compound: its dependencies, its rules, and why it is not otherwise.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Compounder;
use super::analysis::is_written;
use super::chart::{self, Request};
use super::given_brackets::Limits;
pub(crate) use super::paraphrase::context::Wish;
use super::types::{SLOTS, each};
use super::weight_rows::Prices;
use crate::job::{Remedy, leading_weights};
use crate::rules::rule::Force;

use super::scorer::Scorer;
use super::world::{Origin, Scene};
use crate::formats::compound::notation::Flaw;
use crate::formats::script::Script;
use crate::model::compound::Compound;

/// A member of a word in a sentence.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Dependent {
    /// In the script of the word.
    pub form: String,
    /// The place of the member that it depends on, from 0. The head of the whole word has none.
    pub head: Option<usize>,
    /// The type of the bracket in which it does so, and the rule that proposes that type.
    pub tag: Option<String>,
    pub rule: Option<String>,
}

impl Dependent {
    pub fn alone(form: &str) -> Self {
        Self { form: form.to_owned(), head: None, tag: None, rule: None }
    }
}

/// Why no analysis has a bracket with some type.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The id of a rule that forbids the type there, or that decides for other types.
    Rule(String),
    /// No rule proposes the type there.
    Unproposed,
    /// It crosses or contradicts a bracket that the line or the method gives.
    Given,
}

impl Compounder {
    /// One word of a sentence as a compound. A word that the lexicon has whole is split only at its hyphens,
    /// and anything that cannot be read is one member.
    /// The outermost bracket meets `wish`, if the rules allow that.
    pub(crate) fn in_sentence(&self, word: &str, script: Script, wish: Option<&Wish>) -> Compound {
        let is_simple = super::members::sounds(word, script).is_ok_and(|it| self.grammar.lexicon.knows_whole(&it));
        let analysis = (!is_simple).then(|| self.analyses(word, script, 1).ok()?.pop()).flatten();
        let analysis = analysis.map(|best| wish.and_then(|it| self.as_wished(&best, script, it)).unwrap_or(best));
        analysis.unwrap_or_else(|| Compound::of(vec![word.to_owned()]))
    }

    /// The members of [`Compounder::in_sentence`], each with the one that it depends on.
    pub(crate) fn dependents(&self, word: &str, script: Script, wish: Option<&Wish>) -> Vec<Dependent> {
        let compound = self.in_sentence(word, script, wish);
        let mut members: Vec<Dependent> = compound.members.iter().map(|form| Dependent::alone(form)).collect();
        for (bracket, parts) in compound.brackets.iter().zip(compound.parts()) {
            for member in parts.into_iter().map(|part| compound.head(part)).filter(|&member| member != bracket.head) {
                let Dependent { head, tag, rule, .. } = &mut members[member];
                (*head, *tag, *rule) = (Some(bracket.head), bracket.tag.clone(), bracket.rule.clone());
            }
        }
        members
    }

    /// The best analysis of `line` and the ids of the rules that fired: those that propose the type of one of
    /// its brackets or forbid another type there, and those that join and paraphrase its members.
    pub(crate) fn trace(&self, line: &str, script: Script) -> Result<(Compound, BTreeSet<&str>), Flaw> {
        let best = self.analyses(line, script, 1)?.pop().unwrap_or_default();
        let (members, mut fired) = (self.members(line, &best, script)?, BTreeSet::new());
        let mut scene = Scene::new(&self.grammar, &members, self.fitted.counts());
        let limits = Limits::of(&best, &self.grammar.types, true);
        let tops = chart::search(&mut scene, &self.fitted.brackets, &Request::new(&limits, 1));
        let mut scorer = Scorer::new(&self.grammar, &self.fitted.brackets);
        for group in tops.into_iter().flat_map(|top| scene.groups(top)) {
            scorer.look_at(&scene, group.parts, true);
            let is_allowed = matches!(group.origin, Origin::Rule(_));
            let proposing = scorer.speaking().filter(|(_, types)| is_allowed && types >> group.kind & 1 == 1);
            let rules = proposing.chain(scorer.holding(Force::Forbids));
            fired.extend(rules.map(|(rule, _)| self.grammar.rules[rule].id.as_str()));
        }
        self.steps(&best, script, &mut |id| _ = fired.insert(id))?;
        Ok((best, fired))
    }

    /// The `most` best analyses of the members that a plain run gives `line`.
    pub(super) fn rivals(&self, line: &str, script: Script, most: usize) -> Result<Vec<Compound>, Flaw> {
        let given = self.with_members(line, script)?;
        let members = self.members(line, &given, script)?;
        Ok(self.bracket(given, &members, most))
    }

    /// What `line` gives. A written compound has the members of its best split.
    fn with_members(&self, line: &str, script: Script) -> Result<Compound, Flaw> {
        let given = self.read(line)?;
        let split = is_written(&given).then(|| self.splits(line, &given.members[0], script, 1)).transpose()?;
        Ok(split.and_then(|mut splits| splits.pop()).map_or(given, |(split, _)| split))
    }

    /// The few weights that count most for the first of two analyses of the same members, or for the second.
    pub(super) fn differences(&self, line: &str, script: Script, both: [&Compound; 2]) -> Result<Vec<String>, Flaw> {
        let (grammar, members) = (&self.grammar, self.members(line, both[0], script)?);
        let mut amounts = std::collections::BTreeMap::<_, (String, f32)>::new();
        for (compound, sign) in both.into_iter().zip([-1.0, 1.0]) {
            let (mut scene, limits) =
                (Scene::new(grammar, &members, self.fitted.counts()), Limits::of(compound, &grammar.types, true));
            let tops = chart::search(&mut scene, &self.fitted.brackets, &Request::new(&limits, 1));
            for group in tops.into_iter().flat_map(|top| scene.groups(top)) {
                let [left, right] = group.parts.map(|part| compound.members[scene.node(part).span.clone()].join("-"));
                grammar.templates.keys(&scene, &group.parts, |template, feature| {
                    let mut costs = [0.0; SLOTS];
                    self.fitted.brackets.add(feature, sign, &mut costs);
                    for slot in each(grammar.types.slots_of(group.kind)) {
                        let said = || {
                            grammar.templates.in_words(
                                template,
                                &scene,
                                &group.parts,
                                &[("left", &left), ("right", &right)],
                            )
                        };
                        let what = || format!("{left}-{right} as {}: {}", grammar.types.slots[slot], said());
                        amounts.entry((feature, slot)).or_insert_with(|| (what(), 0.0)).1 += costs[slot];
                    }
                });
            }
        }
        Ok(leading_weights(amounts.into_values().collect()))
    }

    /// A rule that gives the members `span` of `best` the type `tag`, at a cost below `turning` or else by deciding.
    pub(super) fn remedy(
        &self,
        best: &Compound,
        script: Script,
        span: &Range<usize>,
        tag: &str,
        turning: Option<f32>,
    ) -> Option<Remedy> {
        let members: Vec<String> = best.members.iter().map(|member| script.convert(member, Script::Iast)).collect();
        let (first, last) = (members.get(span.start)?, members.get(span.end.checked_sub(1)?)?);
        // A deciding rule chooses a bracket's type, and the cost is what brings the bracket about.
        let is_bracket = best.brackets.iter().any(|bracket| bracket.members == *span);
        let cost = turning.map_or(if is_bracket { 0.0 } else { -100.0 }, Remedy::cost_below);
        let when = format!("left.first.form = '{first}' and right.last.form = '{last}'");
        let gives = Some(("type", tag.to_owned()));
        Some(Remedy {
            section: "rule",
            id: format!("{first}-{last}-as-{tag}"),
            gives,
            when,
            turning,
            cost,
            example: members.join("-"),
        })
    }

    /// The best analysis of `line` that has a bracket over the members `span`, counted from 0, with the type
    /// `tag` if that is given.
    pub(crate) fn best_with(
        &self,
        line: &str,
        script: Script,
        span: Range<usize>,
        tag: Option<&str>,
    ) -> Result<Result<Compound, Refusal>, Flaw> {
        let (mut given, types) = (self.with_members(line, script)?, &self.grammar.types);
        let members = self.members(line, &given, script)?;
        if span.len() < 2 || span.end > members.len() {
            let message = format!("a bracket covers two or more of the {} members", members.len());
            return Err(Flaw::new(0..line.len(), message));
        }
        let unknown = |tag: &str| Flaw::new(0..line.len(), format!("the pack has no type `{tag}`"));
        let kind = tag.map(|tag| types.find(tag).ok_or_else(|| unknown(tag))).transpose()?;
        self.limits(&mut given, &members);
        let Some(limits) = Limits::with(&given, types, &span, kind) else { return Ok(Err(Refusal::Given)) };
        let mut scene = Scene::new(&self.grammar, &members, self.fitted.counts());
        let request = Request { questioned: Some(span.clone()), ..Request::new(&limits, 1) };
        let Some(top) = chart::search(&mut scene, &self.fitted.brackets, &request).pop() else {
            return Ok(Err(Refusal::Given));
        };
        Ok(match scene.groups(top).into_iter().find(|group| group.span == span).map(|group| group.origin) {
            Some(Origin::Rule(_)) => Ok(self.compound(&scene, top, &given)),
            Some(Origin::Unproposed(Some(rule))) => Err(Refusal::Rule(self.grammar.rules[rule].id.clone())),
            _ => Err(Refusal::Unproposed),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;

    static PACK: LazyLock<Compounder> = LazyLock::new(|| Compounder::load("sa-samasa").unwrap());

    fn arcs(word: &str, script: Script) -> Vec<String> {
        let show = |it: Dependent| format!("{} {:?} {}", it.form, it.head, it.tag.unwrap_or_default());
        PACK.dependents(word, script, None).into_iter().map(show).collect()
    }

    #[test]
    fn members_depend_on_each_other_by_the_head_table() {
        assert_eq!(arcs("राजपुरुषः", Script::Devanagari), ["राज Some(1) T6", "पुरुषः None "]);
        let adverb = ["prati Some(2) K1", "dina Some(0) A1", "kāryam None "];
        assert_eq!(arcs("<<prati-dina>A1-kāryam>K1", Script::Iast), adverb);
    }

    #[test]
    fn a_word_that_is_no_compound_is_one_member() {
        for word in ["rāmaḥ", "gacchati", "aśvaḥ", "upagamya", "api", "।", "12", ""] {
            assert_eq!(arcs(word, Script::Iast), [format!("{word} None ")]);
        }
    }

    #[test]
    fn a_bracket_is_found_or_refused_with_its_reason() {
        let ask = |line, span, tag| PACK.best_with(line, Script::Iast, span, Some(tag)).unwrap();
        assert!(ask("rāja-putra-gṛham", 1..3, "T4").unwrap().to_string().starts_with("<rāja-<putra-gṛham>T4>"));
        assert_eq!(ask("a-brāhmaṇaḥ", 0..2, "T6"), Err(Refusal::Rule("negation".into())));
        assert_eq!(ask("rāja-putraḥ", 0..2, "Tn"), Err(Refusal::Unproposed));
        assert_eq!(ask("<rāja-putra>-gṛham", 1..3, "T6"), Err(Refusal::Given));
    }
}
