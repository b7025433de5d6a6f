//! Compiling each kind of rule.

use super::{Builder, words};
use crate::convert::indexed::Indexed;
use crate::convert::rules::{
    Action, Categories, Feature, Labelling, Move, Name, Passing, Projection, Reattachment, Rule, Search, Supply,
};
use crate::convert::sections;
use crate::rules::Text;
use crate::rules::condition::Variables;
use crate::rules::items::Sort::Node;
use crate::rules::rule::Written;

const PARENT_AND_CHILD: Variables<'_> = &[("parent", Node), ("child", Node)];
const DEP_AND_HEAD: Variables<'_> = &[("dep", Node), ("head", Node)];
const WORD: Variables<'_> = &[("word", Node)];
const UNIVERSAL_TAGS: &str = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X";

/// The categories that a rule is for, and what it does.
type Parts<'w, A> = (Option<&'w Text>, Option<A>);

impl Builder<'_> {
    /// Compiles the rules of `section`. A rule with no action has had its fault noted.
    fn section<W: serde::de::DeserializeOwned, A>(
        &mut self,
        section: &'static str,
        variables: Variables<'_>,
        parts: impl for<'w> Fn(&mut Self, &'w Written<W>) -> Parts<'w, A>,
    ) -> Indexed<A> {
        let mut rules: Vec<(Categories, Rule<A>)> = Vec::new();
        for written in self.compiler.rules::<W>(section, "when examples") {
            let (categories, action) = parts(self, &written);
            if self.catalogue.iter().any(|(_, id)| *id == written.id) {
                self.compiler.reject(written.span.clone(), format!("another kind of rule has the id `{}`", written.id));
            }
            let number = self.enter(section, written.id.clone());
            let (when, categories) =
                (self.compiler.optional(written.when.as_ref(), variables), self.categories(categories));
            rules.extend(action.map(|action| (categories, written.map(|_, _| (when, Action { number, action })))));
        }
        Indexed::new(rules, self.categories.len())
    }

    fn refuse<A, W>(&mut self, rule: &Written<W>, message: &str) -> Option<A> {
        self.compiler.reject(rule.span.clone(), message);
        None
    }

    pub(super) fn heads(&mut self) -> Indexed<Search> {
        self.section("head", PARENT_AND_CHILD, |builder, rule: &Written<sections::Head>| {
            let search = Search { from: rule.from.unwrap_or_default(), among: builder.categories(rule.child.as_ref()) };
            (rule.parent.as_ref(), Some(search))
        })
        .also_by(|search| &search.among)
    }

    pub(super) fn passing(&mut self) -> Indexed<Passing> {
        self.section("pass_head", PARENT_AND_CHILD, |builder, rule: &Written<sections::PassHead>| {
            let to = builder.compiler.condition(&rule.to, &[("parent", Node), ("child", Node), ("target", Node)]);
            (rule.parent.as_ref(), Some(Passing { toward: rule.toward.unwrap_or_default(), to }))
        })
    }

    pub(super) fn empty_heads(&mut self) -> Indexed<Supply> {
        self.section("empty_head", &[("parent", Node)], |builder, rule: &Written<sections::EmptyHead>| {
            let (form, label) = (rule.form.get_ref().trim().to_owned(), rule.label.clone().unwrap_or_default());
            let supply = match form.is_empty() {
                true => builder.refuse(rule, "`form` must be the word to supply"),
                false => Some(Supply { form, label, at: rule.at }),
            };
            (rule.parent.as_ref(), supply)
        })
    }

    pub(super) fn labelling(&mut self) -> Indexed<Labelling> {
        self.section("label", PARENT_AND_CHILD, |builder, rule: &Written<sections::Label>| {
            let relation = match (&rule.relation, &rule.relation_from) {
                (Some(name), None) => Some(Name::Fixed(builder.relation(name))),
                (None, Some(value)) => builder.compiler.term(value, PARENT_AND_CHILD).map(Name::From),
                _ => builder.refuse(rule, "a label rule needs either `relation` or `relation_from`"),
            };
            let parent = builder.categories(rule.parent.as_ref());
            (rule.child.as_ref(), relation.map(|relation| Labelling { parent, relation }))
        })
        .also_by(|labelling| &labelling.parent)
    }

    pub(super) fn reattachments(&mut self) -> Indexed<Reattachment> {
        self.section("reattach", DEP_AND_HEAD, |builder, rule: &Written<sections::Reattach>| {
            let how = match (&rule.to, &rule.demote_head, &rule.relation) {
                (Some(to), None, _) => {
                    Some(Move::To(builder.compiler.condition(to, &[("dep", Node), ("head", Node), ("target", Node)])))
                }
                (None, Some(relation), _) => Some(Move::Promote(builder.relation(relation))),
                (None, None, Some(_)) => Some(Move::Stay),
                (Some(_), Some(_), _) => builder.refuse(rule, "a rule cannot have both `to` and `demote_head`"),
                (None, None, None) => builder.refuse(rule, "the rule needs `to`, `demote_head` or `relation`"),
            };
            let relation = rule.relation.as_ref().map(|name| builder.relation(name));
            (rule.dep.as_ref(), how.map(|how| Reattachment { how, relation }))
        })
    }

    pub(super) fn tags(&mut self) -> Indexed<String> {
        let known = words(UNIVERSAL_TAGS);
        self.section("tag", WORD, |builder, rule: &Written<sections::Tag>| {
            let upos = builder.compiler.look_up("universal part of speech", &rule.upos, &known);
            (rule.word.as_ref(), upos.map(|at| known[at].clone()))
        })
    }

    pub(super) fn feats(&mut self) -> Indexed<Feature> {
        self.section("feats", WORD, |builder, rule: &Written<sections::Feats>| {
            let is_name =
                |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || "[],".contains(c));
            let feature = match rule.set.get_ref().split_once('=') {
                Some((name, value)) if is_name(name) && is_name(value) => {
                    Some(Feature { name: name.to_owned(), value: value.to_owned() })
                }
                _ => builder.refuse(rule, "`set` must be one feature with its value, such as `Polarity=Neg`"),
            };
            (rule.word.as_ref(), feature)
        })
    }

    /// `declared` lists the relations that may be suggested.
    pub(super) fn suggesting(&mut self, declared: Option<&str>) -> Indexed<String> {
        let declared = declared.map(words);
        self.section("suggest", DEP_AND_HEAD, |builder, rule: &Written<sections::Suggest>| {
            if let Some(declared) = &declared {
                rule.relations
                    .iter()
                    .for_each(|name| _ = builder.compiler.look_up("suggested relation", name, declared));
            }
            let names: Vec<&str> = rule.relations.iter().map(|name| name.get_ref().as_str()).collect();
            (rule.dep.as_ref(), Some(names.join(",")))
        })
    }

    pub(super) fn projections(&mut self) -> Indexed<Projection> {
        self.section("projection", WORD, |builder, rule: &Written<sections::Projection>| {
            let phrase = match (&rule.phrase, &rule.phrase_from) {
                (Some(label), None) => Some(Name::Fixed(label.clone())),
                (None, Some(value)) => builder.compiler.term(value, WORD).map(Name::From),
                (None, None) => None,
                _ => builder.refuse(rule, "a rule cannot have both `phrase` and `phrase_from`"),
            };
            let outer = match (&rule.outer, &rule.in_outer) {
                (Some(label), Some(test)) => Some((label.clone(), builder.compiler.condition(test, DEP_AND_HEAD))),
                (None, None) => None,
                _ => builder.refuse(rule, "`outer` and `in_outer` go together"),
            };
            (rule.word.as_ref(), Some(Projection { phrase, outer }))
        })
    }
}
