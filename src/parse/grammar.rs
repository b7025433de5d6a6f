//! A pack's rules for building trees over lattices, compiled. Parsing and projection both use it.

use std::ops::Range;

use serde::Deserialize;

use crate::error::Error;
use crate::parse::constraints::Constraints;
use crate::parse::costs::Scoring;
use crate::parse::examples::Example;
use crate::parse::prune::PruneRule;
use crate::parse::relations::{self, Amount, ROOT, Relation};
use crate::rules::condition::{Condition, Sieve, Variables, Vocabulary};
use crate::rules::features::Given;
use crate::rules::items::{Item, Schema, Sort};
use crate::rules::templates::Templates;
use crate::rules::weight_table::WeightTable;
use crate::rules::weights::{MAX_WEIGHT, Weights};
use crate::rules::{Compiler, Pack, Text};
use crate::tune::Schedule;

const SECTIONS: [&str; 9] =
    ["relations", "rename", "arc", "root", "constraint", "prune", "templates", "search", "tune"];

/// What a forced arc has for the id of its rule.
const BY_HAND: &str = "by-hand";

pub(super) const DEP_HEAD_ARC: Variables<'_> = &[("dep", Sort::Node), ("head", Sort::Node), ("arc", Sort::Arc)];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenRule {
    id: Text,
    cite: Option<String>,
    relation: Option<Text>,
    when: Text,
    cost: Option<Amount>,
    backlink: Option<String>,
    #[serde(default)]
    examples: Vec<Example>,
    #[serde(default)]
    counterexamples: Vec<Example>,
}

/// A rule that proposes arcs, or roots.
#[derive(Debug, Default)]
pub(crate) struct Rule {
    pub id: String,
    pub cite: Option<String>,
    /// Where its id stands in the pack.
    pub span: Range<usize>,
    /// An index of [`Grammar::relations`]; 0 for a root rule.
    pub relation: usize,
    pub cost: f32,
    /// What an analysis table notes on the head's row.
    pub backlink: Option<String>,
    /// Its condition in three parts, so that each analysis is tested once and not in every pair.
    pub on_dep: Condition,
    pub on_head: Condition,
    pub on_both: Condition,
    /// It stands for an arc that a reader forces: it proposes nothing, and no constraint binds it.
    pub is_by_hand: bool,
    /// The features of its arcs.
    pub item: Item,
    pub examples: Vec<Example>,
    pub counterexamples: Vec<Example>,
}

/// `[search]`
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Search {
    /// Steps for one sentence.
    pub budget: u64,
    /// Names that constraints can be limited to. The first is the default.
    pub modes: Vec<String>,
    /// The relation that joins the fragments of a partial parse.
    pub fragment: String,
    /// The relation of punctuation to the root.
    pub punctuation: String,
}

impl Default for Search {
    fn default() -> Self {
        Self { budget: 10_000_000, modes: vec!["any".into()], fragment: "dep".into(), punctuation: "punct".into() }
    }
}

pub(crate) struct Grammar {
    pub schema: Schema,
    pub relations: Vec<Relation>,
    /// The cheapest first. Of the rules that propose one arc, the first gets it.
    pub rules: Vec<Rule>,
    /// The `on_dep` and the `on_head` of the rules that are not by hand.
    pub(super) dep_sieve: Sieve,
    pub(super) head_sieve: Sieve,
    pub constraints: Constraints,
    pub pruning: Vec<PruneRule>,
    pub scoring: Scoring,
    pub search: Search,
    pub schedule: Schedule,
}

impl Rule {
    fn describe(&mut self, schema: &Schema, relations: &[Relation]) {
        let relation = &relations[self.relation];
        let values = [("relation", &relation.name), ("collapsed", &relation.collapsed), ("rule", &self.id)];
        self.item = schema.blank();
        for (feature, value) in values.into_iter().filter_map(|(name, value)| Some((schema.feature(name)?, value))) {
            schema.set(&mut self.item, feature, value);
        }
        schema.complete(&mut self.item);
    }
}

impl Grammar {
    /// Adds a rule for each relation, behind the arcs that a reader forces.
    pub fn allow_arcs_by_hand(&mut self) {
        for relation in 0..self.relations.len() {
            let mut rule = Rule { id: BY_HAND.to_owned(), relation, is_by_hand: true, ..Rule::default() };
            rule.describe(&self.schema, &self.relations);
            self.rules.push(rule);
        }
        self.constraints.index(&self.rules);
        self.scoring = Scoring::new(std::mem::take(&mut self.scoring.templates), &self.rules);
    }

    /// Compiles the shared sections of `pack`, and lets `read_own` compile the job's own `sections`.
    ///
    /// `vocabulary` is [`crate::parse::chart::VOCABULARY`] or an extension of it. `given` are the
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
        let schedule = Schedule::load(&mut compiler);
        let mut rules = read_rules(&mut compiler, &relations);
        let mut constraints = Constraints::compile(&mut compiler, &search.modes);
        let pruning = PruneRule::compile_all(&mut compiler);
        let written: Vec<(Text, Text)> = compiler.named("templates");
        let templates = compiler.templates(&written, DEP_HEAD_ARC);
        let own = read_own(&mut compiler);
        let schema = compiler.finish()?;
        rules.iter_mut().for_each(|rule| rule.describe(&schema, &relations));
        constraints.index(&rules);
        let scoring = Scoring::new(templates, &rules);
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
        Weights::pairs(pack, &templates).map(|pairs| WeightTable::new(&pairs)).map_err(|fault| Error::Pack(vec![fault]))
    }
}

fn read_rules(compiler: &mut Compiler<'_>, relations: &[Relation]) -> Vec<Rule> {
    let names: Vec<&str> = relations.iter().map(|relation| relation.name.as_str()).collect();
    let mut rules: Vec<Rule> = Vec::new();
    for section in ["arc", ROOT] {
        for written in compiler.rules::<WrittenRule>(section) {
            let WrittenRule { id, cite, relation, when, cost, backlink, examples, counterexamples } = written;
            let relation = match (section, &relation) {
                (ROOT, None) => Some(0),
                ("arc", Some(name)) => compiler.look_up("relation", name, &names[1..]).map(|at| at + 1),
                _ => {
                    compiler.reject(id.span(), "an [[arc]] rule needs a `relation`, and a [[root]] rule has none");
                    None
                }
            };
            if rules.iter().any(|rule| rule.id == *id.get_ref()) {
                compiler.reject(id.span(), format!("`{}` is also the id of an [[arc]] rule", id.get_ref()));
            }
            let mut on_both = compiler.condition(&when, &DEP_HEAD_ARC[..if section == ROOT { 1 } else { 2 }]);
            super::chart::refuse_arcs(compiler, &on_both, &when);
            let (on_dep, on_head) = (on_both.take_about(0b01), on_both.take_about(0b10));
            let cost = cost.map_or(0.0, |cost| cost.at_least(-MAX_WEIGHT, compiler.pack, &mut compiler.faults));
            let (span, id, relation, item) = (id.span(), id.into_inner(), relation.unwrap_or(0), Item::default());
            rules.push(Rule {
                id,
                cite,
                span,
                relation,
                cost,
                backlink,
                on_dep,
                on_head,
                on_both,
                item,
                examples,
                counterexamples,
                is_by_hand: false,
            });
        }
    }
    if !compiler.pack.has(ROOT) {
        compiler
            .faults
            .push(compiler.pack.general_fault("the pack needs a [[root]] rule, which says what can head a sentence"));
    }
    rules.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    rules
}
