//! `[relations]`: the labels that arcs can have.

use serde::Deserialize;
use toml::Spanned;

use crate::error::Fault;
use crate::rules::features::{Given, Kind};
use crate::rules::items::{Item, Schema, Sort};
use crate::rules::weights::MAX_WEIGHT;
use crate::rules::{Pack, Text};

/// The relation of the root, which every pack has. It is relation 0.
pub(crate) const ROOT: &str = "root";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    weight: Option<Spanned<f32>>,
    #[serde(default)]
    unique: bool,
    collapsed: Option<String>,
    #[serde(default)]
    spellings: Vec<String>,
    #[serde(default, rename = "meaning")]
    _meaning: String,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Relation {
    pub name: String,
    /// The cost of each word of distance between head and dependent.
    pub weight: f32,
    /// At most one for each head.
    pub is_unique: bool,
    /// The broader relation that it counts as when tags are collapsed.
    pub collapsed: String,
    /// What output calls it: its name, unless `[rename]` gives another.
    pub printed: String,
    /// Other names that annotated data has for it.
    pub spellings: Vec<String>,
}

impl Relation {
    /// What it counts as in scores with collapsed tags.
    pub fn broad_name(&self) -> &str {
        if self.printed == self.name { &self.collapsed } else { &self.printed }
    }
}

pub(crate) fn load(pack: &Pack, faults: &mut Vec<Fault>) -> Vec<Relation> {
    let root = Relation { name: ROOT.into(), collapsed: ROOT.into(), printed: ROOT.into(), ..Relation::default() };
    let mut relations = vec![root];
    let written: Vec<(Text, Written)> = pack.named("relations", faults);
    for (name, Written { weight, unique, collapsed, spellings, .. }) in written {
        if name.get_ref() == ROOT || name.get_ref().is_empty() || name.get_ref().contains(char::is_whitespace) {
            faults.push(pack.fault(name.span(), "a relation's name is one word, and not `root`"));
        }
        let wrong = weight.iter().filter(|weight| !(0.0..=MAX_WEIGHT).contains(weight.get_ref()));
        faults.extend(
            wrong.map(|weight| pack.fault(weight.span(), format!("this must be a number from 0 to {MAX_WEIGHT}"))),
        );
        let weight = weight.map_or(1.0, Spanned::into_inner);
        let name = name.into_inner();
        relations.push(Relation {
            collapsed: collapsed.unwrap_or_else(|| name.clone()),
            printed: name.clone(),
            name,
            weight,
            is_unique: unique,
            spellings,
        });
    }
    for (name, printed) in pack.named::<String>("rename", faults) {
        match relations.iter().position(|relation| relation.name == *name.get_ref()) {
            Some(at) => relations[at].printed = printed,
            None => {
                let fault = pack.fault(name.span(), format!("there is no relation `{}`", name.get_ref()));
                faults.push(fault.suggesting(name.get_ref(), relations.iter().map(|relation| relation.name.as_str())));
            }
        }
    }
    relations
}

/// The features of arcs.
pub(crate) fn features(relations: &[Relation]) -> Vec<Given> {
    let names = relations.iter().map(|relation| relation.name.clone()).collect();
    let mut collapsed: Vec<String> = relations.iter().map(|relation| relation.collapsed.clone()).collect();
    collapsed.sort();
    collapsed.dedup();
    vec![
        ("relation", Sort::Arc, Kind::Choice(names)),
        ("collapsed", Sort::Arc, Kind::Choice(collapsed)),
        ("rule", Sort::Arc, Kind::Text),
        ("deprel", Sort::Arc, Kind::Text),
    ]
}

/// The item of an arc that is printed as `deprel`. It has no `relation` if the pack does not know that name.
pub(crate) fn arc_item(schema: &Schema, relation: Option<&Relation>, deprel: &str, rule: &str) -> Item {
    let declared = relation.into_iter().flat_map(|it| [("relation", &*it.name), ("collapsed", &*it.collapsed)]);
    let mut item = schema.blank();
    for (name, value) in declared.chain([("deprel", deprel), ("rule", rule)]) {
        schema.feature(name).into_iter().for_each(|feature| _ = schema.set(&mut item, feature, value));
    }
    schema.complete(&mut item);
    item
}

/// `nmod` for `nmod:poss`.
pub(crate) fn main_type(name: &str) -> &str {
    name.split_once(':').map_or(name, |(main, _)| main)
}
