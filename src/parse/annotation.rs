//! What an annotated input says, in the pack's terms and with nothing parsed.

use std::sync::Arc;

use crate::formats::script::Script;
use crate::formats::table::relation_key;
use crate::model::lattice::Description;
use crate::parse::words::Origin;
use crate::parse::{Analyses, Parser};
use crate::rules::items::Item;
use crate::solver::relations::{arc_item, main_type};

impl Parser {
    /// The relation that annotated data calls `name`. A subtype that the pack does not declare counts as its type.
    pub(crate) fn relation_named(&self, name: &str) -> Option<usize> {
        let exactly = |name: &str| {
            let own_spelling = self.grammar.relations.iter().position(|relation| relation.printed == name);
            own_spelling.or_else(|| self.relation_keys.get(&relation_key(name)).copied())
        };
        exactly(name).or_else(|| exactly(main_type(name)))
    }

    /// `name` as the pack prints it, if it is another spelling of one of its relations.
    pub(crate) fn printed_name<'a>(&'a self, name: &'a str) -> &'a str {
        match self.relation_named(name) {
            Some(relation) if !name.contains(':') => &self.grammar.relations[relation].printed,
            _ => name,
        }
    }

    /// Whether `name` is one of the pack's relations, or another that its parses have.
    pub(crate) fn knows_relation(&self, name: &str) -> bool {
        let search = &self.grammar.search;
        self.relation_named(name).is_some()
            || [&search.punctuation, &search.fragment, self.member_relation()].contains(&name)
    }

    /// The item of an arc with the relation `name`, which `rule` made if that is not empty.
    pub(crate) fn arc_as_annotated(&self, name: &str, rule: &str) -> Arc<Item> {
        let make = || {
            let relation = self.relation_named(name).map(|relation| &self.grammar.relations[relation]);
            arc_item(&self.grammar.schema, relation, self.printed_name(name), rule)
        };
        match rule {
            "" => self.arc_items.get(name, make),
            _ => self.arc_items.get(&[name, rule].join("\t"), make),
        }
    }

    /// The analyses that the input gives a word. The lexicon may complete one, and is not asked for others.
    pub(crate) fn word_as_annotated(&self, word: &Description, script: Option<Script>) -> Option<Arc<Analyses>> {
        let analyses = word.is_analysed().then(|| self.reader.analyses(word, script, &self.grammar.schema));
        analyses?.ok().filter(|analyses| analyses.origin == Origin::Input)
    }
}
