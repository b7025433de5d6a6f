//! A pack's rules for building trees over lattices, compiled. Parsing and projection both use it.

use serde::Deserialize;

use crate::error::Error;
use crate::learner::Schedule;
use crate::rules::condition::{Condition, Sieve, Variables, Vocabulary};
use crate::rules::features::Given;
use crate::rules::items::{Item, Schema, Sort};
use crate::rules::templates::Templates;
use crate::rules::weight_table::WeightTable;
use crate::sorting::Sorting;

use crate::rules::{Compiler, Pack, Text, rule, weights};
use crate::solver::constraints::Constraints;
use crate::solver::prune::PruneRule;
use crate::solver::relations::{self, ROOT, Relation};
use crate::solver::scoring::Scoring;
use crate::solver::settings::Search;

const SECTIONS: [&str; 9] =
    ["relations", "rename", "arc", "root", "constraint", "prune", "templates", "search", "tune"];

/// What a forced arc has for the id of its rule.
const BY_HAND: &str = "by-hand";

pub(crate) const DEP_HEAD_ARC: Variables<'_> = &[("dep", Sort::Node), ("head", Sort::Node), ("arc", Sort::Arc)];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    relation: Option<Text>,
    backlink: Option<String>,
}

/// A rule that proposes arcs, or roots. Its `when` is the part of its condition that looks at both words.
pub(crate) type Rule = rule::Rule<Link>;

#[derive(Debug, Default)]
pub(crate) struct Link {
    /// An index of [`Grammar::relations`]; 0 for a root rule.
    pub relation: usize,
    /// The full name, such as `nmod:poss`, if the rule gives a subtype of the relation that the pack does not declare.
    pub subtype: Option<String>,
    /// What an analysis table notes on the head's row.
    pub backlink: Option<String>,
    /// The parts of its condition that look at one word, so that each analysis is tested once and not in every pair.
    pub on_dep: Condition,
    pub on_head: Condition,

    /// For a rule that decides, how many others outrank it.
    pub rank: Option<usize>,
    /// It stands for an arc that a reader forces: it proposes nothing, and no constraint binds it.
    pub is_by_hand: bool,
    /// The features of its arcs.
    pub item: Item,
}

pub(crate) struct Grammar {
    pub schema: Schema,
    pub relations: Vec<Relation>,
    /// The strongest first, and then the cheapest. Of the rules that propose one arc, the first gets it.
    pub rules: Vec<Rule>,
    /// The `on_dep` and the `on_head` of the rules that are not by hand.
    pub(crate) dep_sieve: Sieve,
    pub(crate) head_sieve: Sieve,
    pub constraints: Constraints,
    pub pruning: Vec<PruneRule>,
    pub scoring: Scoring,
    pub search: Search,
    pub schedule: Schedule,
}

impl Rule {
    fn describe(&mut self, schema: &Schema, relations: &[Relation]) {
        let relation = &relations[self.relation];
        let deprel = self.subtype.as_ref().unwrap_or(&relation.printed);
        self.item = relations::arc_item(schema, Some(relation), deprel, &self.id);
    }
}

impl Grammar {
    /// Adds a rule for each relation, behind the arcs that a reader forces.
    pub fn allow_arcs_by_hand(&mut self) {
        for relation in 0..self.relations.len() {
            let then = Link { relation, is_by_hand: true, ..Link::default() };
            let mut rule = Rule { id: BY_HAND.to_owned(), then, ..Rule::default() };
            rule.describe(&self.schema, &self.relations);
            self.rules.push(rule);
        }
        self.constraints.index(&self.rules);
        self.scoring.plan_again(&self.rules);
    }

    /// Compiles the shared sections of `pack`, and lets `read_own` compile the job's own `sections`.
    ///
    /// `vocabulary` is [`crate::solver::chart::VOCABULARY`] or an extension of it. `given` are the
    /// features that the job sets on words.
    pub fn compile<T>(
        pack: &Pack,
        sections: &[&str],
        vocabulary: &'static Vocabulary,
        mut given: Vec<Given>,
        read_own: impl FnOnce(&mut Compiler<'_>) -> T,
    ) -> Result<(Self, T), Error> {
        let mut faults = Vec::new();
        let relations = relations::load(pack, &mut faults);
        given.extend(relations::features(&relations));
        let mut compiler = Compiler::new(pack, &[&SECTIONS, sections].concat(), vocabulary, given);
        compiler.faults.append(&mut faults);
        let mut search: Search = compiler.settings("search").unwrap_or_default();
        if search.modes.is_empty() {
            search.modes = Search::default().modes;
        }
        let schedule = Schedule::read(pack, "tune", &mut compiler.faults);
        let mut rules = read_rules(&mut compiler, &relations);
        let mut constraints = Constraints::compile(&mut compiler, &search.modes);
        let pruning = super::prune::compile_all(&mut compiler);
        let written: Vec<(Text, Text)> = compiler.named("templates");
        let templates = compiler.templates(&written, DEP_HEAD_ARC);
        let coarse = search.coarse_templates(&mut compiler, &templates);
        let own = read_own(&mut compiler);
        let schema = compiler.finish()?;
        rules.iter_mut().for_each(|rule| rule.describe(&schema, &relations));
        constraints.index(&rules);
        let scoring = Scoring::new(templates, coarse, &rules);
        let dep_sieve = Sieve::new(rules.iter().map(|rule| &rule.on_dep));
        let head_sieve = Sieve::new(rules.iter().map(|rule| &rule.on_head));
        Ok((
            Self { schema, relations, rules, dep_sieve, head_sieve, constraints, pruning, scoring, search, schedule },
            own,
        ))
    }

    /// The fitted weights of `pack`, which must be the pack that this was compiled from. `own` are the job's further templates.
    pub fn load_weights(&self, pack: &Pack, own: Option<&Templates>) -> Result<WeightTable, Error> {
        let templates: Vec<&Templates> =
            [&self.scoring.templates].into_iter().chain(own).chain(self.constraints.templates()).collect();
        weights::load(pack, &templates).map_err(|fault| Error::Pack(vec![fault]))
    }
}

fn read_rules(compiler: &mut Compiler<'_>, relations: &[Relation]) -> Vec<Rule> {
    let names: Vec<&str> = relations.iter().map(|relation| relation.name.as_str()).collect();
    let mut rules: Vec<Rule> = Vec::new();
    for section in ["arc", ROOT] {
        for written in compiler.rules::<Written>(section, "when cost decides fallback forbids examples") {
            let (id, span) = (&written.id, written.span.clone());
            let subtype = written.relation.as_ref().map(|name| name.get_ref().clone()).filter(|name| {
                let is_word = !name.ends_with(':') && !name.contains(char::is_whitespace);
                is_word && !names.contains(&name.as_str()) && names[1..].contains(&relations::main_type(name))
            });
            if subtype.is_some() && written.force == rule::Force::Forbids {
                compiler.reject(span.clone(), "to forbid a subtype alone, declare it under [relations]");
            }
            let relation = match (section, &written.relation) {
                (ROOT, None) => Some(0),
                ("arc", _) if let Some(name) = &subtype => {
                    names.iter().position(|known| *known == relations::main_type(name))
                }
                ("arc", Some(name)) => compiler.look_up("relation", name, &names[1..]).map(|at| at + 1),
                _ => {
                    compiler.reject(span.clone(), "an [[arc]] rule needs a `relation`, and a [[root]] rule has none");
                    None
                }
            };
            if rules.iter().any(|rule| rule.id == *id) {
                compiler.reject(span.clone(), format!("`{id}` is also the id of an [[arc]] rule"));
            }
            let Some(text) = &written.when else {
                compiler.reject(span, "missing key `when`");
                continue;
            };
            let mut when = compiler.condition(text, &DEP_HEAD_ARC[..if section == ROOT { 1 } else { 2 }]);
            super::chart::refuse_arcs(compiler, &when, text);
            let (on_dep, on_head, relation) = (when.take_about(0b01), when.take_about(0b10), relation.unwrap_or(0));
            rules.push(written.map(|_, own| {
                (when, Link { relation, subtype, backlink: own.backlink, on_dep, on_head, ..Link::default() })
            }));
        }
    }
    if !compiler.pack.has(ROOT) {
        compiler
            .faults
            .push(compiler.pack.general_fault("the pack needs a [[root]] rule, which says what can head a sentence"));
    }
    // At the same cost, a rule that names a subtype says more than one that does not.
    rules.order_by(|a, b| a.precedence(b).then(b.subtype.is_some().cmp(&a.subtype.is_some())));
    for at in (0..rules.len()).filter(|&at| rules[at].force == rule::Force::Decides).collect::<Vec<_>>() {
        rules[at].rank = Some(rules.partition_point(|other| other.precedence(&rules[at]).is_lt()));
    }
    rules
}
