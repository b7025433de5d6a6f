//! Compiling a pack: its settings and head table here, `[notation]` in `notation`, and each kind of rule in `rule_kinds`.

mod notation;
mod rule_kinds;

use super::items::arc_item;
use super::rules::{Categories, Labels, Row, RuleId, Rules};
use super::sections::{self, SECTIONS, Side};
use super::spelling::Spelling;
use super::world::VOCABULARY;
use crate::error::Error;
use crate::formats::brackets::Style;
use crate::formats::script::Script;
use crate::rules::features::Kind;
use crate::rules::items::Sort;
use crate::rules::shapes::Shape;
use crate::rules::{Compiler, Pack, Text};

/// The key of the head table's default row.
const ANY: &str = "*";

type WrittenRow = (Text, Shape<sections::Search, sections::Search>);

struct Builder<'p> {
    compiler: Compiler<'p>,
    categories: Vec<String>,
    /// The relations that the pack allows, if it lists them.
    declared: Option<Vec<String>>,
    relations: Vec<String>,
    catalogue: Vec<(&'static str, String)>,
}

fn words(list: &str) -> Vec<String> {
    list.split_whitespace().map(str::to_owned).collect()
}

/// `more` compiles further conditions on the pack's names.
pub(super) fn compile<T>(pack: &Pack, more: impl FnOnce(&mut Compiler<'_>) -> T) -> Result<(Rules, T), Error> {
    // These sections declare the values of features, so they are read before the compiler exists.
    let mut faults = Vec::new();
    let labels: sections::Labels = pack.settings("labels", &mut faults).unwrap_or_default();
    let arcs: sections::Arcs = pack.settings("arcs", &mut faults).unwrap_or_default();
    let reverse: Option<sections::Reverse> = pack.settings("reverse", &mut faults);
    let rows: Vec<WrittenRow> = pack.named("heads", &mut faults);
    if !faults.is_empty() {
        return Err(Error::Pack(faults));
    }
    let bare_word = labels.bare_word.clone().unwrap_or_else(|| "WORD".to_owned());
    let mut categories = words(&labels.tags);
    categories.extend(rows.iter().flat_map(|(key, _)| words(key.get_ref())).filter(|key| key != ANY));
    categories.extend(reverse.iter().map(|reverse| reverse.head_mark.clone()).chain([bare_word.clone()]));
    categories.sort();
    categories.dedup();
    let declared = arcs.relations.as_deref().map(words);
    let mut given = Vec::from(["label", "form", "text", "upos", "feats"].map(|name| (name, Sort::Node, Kind::Text)));
    given.push(("cat", Sort::Node, Kind::Choice(categories.clone())));
    given.push(("relation", Sort::Arc, declared.clone().map_or(Kind::Text, Kind::Choice)));
    let compiler = Compiler::new(pack, &SECTIONS, &VOCABULARY, given);
    let mut builder = Builder { compiler, categories, declared, relations: Vec::new(), catalogue: Vec::new() };

    let notation: sections::Notation = builder.compiler.settings("notation").unwrap_or_default();
    let (grammar, leaves) = (builder.grammar(&notation), builder.leaves(&notation));
    let spelling = builder.spelling();
    let labels = builder.labels(labels, bare_word, reverse.as_ref());
    let [root_relation, default_relation] =
        [(&arcs.root, "root"), (&arcs.default, "dep")].map(|(name, usual)| match name {
            Some(name) => builder.relation(name),
            None => builder.intern(usual),
        });
    let (table, default_row) = builder.table(rows);
    let (heads, empty_heads, labelling) = (builder.heads(), builder.empty_heads(), builder.labelling());
    let (passing, reattachments) = (builder.passing(), builder.reattachments());
    let (tags, feats) = (builder.tags(), builder.feats());
    let (suggesting, projections) = (builder.suggesting(arcs.suggested.as_deref()), builder.projections());
    let more = more(&mut builder.compiler);
    let mut schema = builder.compiler.finish()?;
    if spelling.is_some() {
        schema.respell_lists(|feature| feature == "text", |word| Script::Iast.normalize(word));
    }
    let rules = Rules {
        catalogue: builder.catalogue,
        style: notation.style.unwrap_or(Style::Penn),
        relations: builder.relations.into_iter().map(|name| (name.clone(), arc_item(&schema, &name))).collect(),
        suggestions: arcs.suggestions.unwrap_or_else(|| "Suggested".to_owned()),
        leaves,
        grammar,
        schema,
        labels,
        spelling,
        root_relation,
        default_relation,
        table,
        default_row,
        heads,
        passing,
        empty_heads,
        labelling,
        reattachments,
        tags,
        feats,
        suggesting,
        reverse,
        projections,
    };
    Ok((rules, more))
}

impl Builder<'_> {
    fn regex(&mut self, pattern: &Text) -> Option<regex::Regex> {
        let regex = self.compiler.regex(pattern);
        self.compiler.keep(regex)
    }

    fn spelling(&mut self) -> Option<Spelling> {
        let sections::Spelling { script, replace } = self.compiler.settings("spelling")?;
        let replace = replace.into_iter().filter_map(|(pattern, by)| Some((self.regex(&pattern)?, by))).collect();
        Some(Spelling { script, replace })
    }

    fn labels(&mut self, written: sections::Labels, bare_word: String, reverse: Option<&sections::Reverse>) -> Labels {
        let known: Vec<String> = self.compiler.schema.given_features().map(|(_, name)| name.to_owned()).collect();
        let feature = |(name, pattern): (String, Text)| {
            self.compiler.look_up("feature", &Text::new(pattern.span(), name.clone()), &known)?;
            Some((self.compiler.schema.feature(&name)?, self.regex(&pattern)?))
        };
        Labels {
            features: written.features.into_iter().filter_map(feature).collect(),
            categories: self.categories.clone(),
            pattern: written.category.and_then(|pattern| self.regex(&pattern)),
            bare_word,
            never_head: written.never_head.map(|list| self.categories(Some(&list))).unwrap_or_default(),
            head_mark: reverse.and_then(|reverse| self.categories.binary_search(&reverse.head_mark).ok()),
        }
    }

    /// The categories and classes of categories that `list` names; all, if it is left out.
    fn categories(&mut self, list: Option<&Text>) -> Categories {
        let mut set = vec![list.is_none(); self.categories.len() + 1];
        let Some(list) = list else { return Categories(set) };
        for name in words(list.get_ref()) {
            let class = self.compiler.classes.get(&name).map(|class| class.to_vec());
            for member in class.unwrap_or(vec![name]) {
                if let Some(at) = self.compiler.look_up("category", &Text::new(list.span(), member), &self.categories) {
                    set[at] = true;
                }
            }
        }
        Categories(set)
    }

    fn intern(&mut self, relation: &str) -> usize {
        self.relations.iter().position(|known| known == relation).unwrap_or_else(|| {
            self.relations.push(relation.to_owned());
            self.relations.len() - 1
        })
    }

    fn relation(&mut self, name: &Text) -> usize {
        if let Some(declared) = &self.declared {
            self.compiler.look_up("relation", name, declared);
        }
        self.intern(name.get_ref())
    }

    fn enter(&mut self, section: &'static str, id: String) -> RuleId {
        self.catalogue.push((section, id));
        RuleId(self.catalogue.len() - 1)
    }

    /// A row for each category that has one, and the default row. A key may name several categories.
    fn table(&mut self, written: Vec<WrittenRow>) -> (Vec<Option<Row>>, Row) {
        let (mut table, mut default) = (Vec::from_iter((0..=self.categories.len()).map(|_| None)), None);
        for (key, row) in written {
            let searches = match row {
                Shape::List(searches) => searches,
                Shape::Table(search) => vec![search],
                Shape::Word(_) => {
                    self.compiler.reject(key.span(), "write a row as `{ from = \"left\", priority = [\"NP\"] }`");
                    continue;
                }
            };
            for name in words(key.get_ref()) {
                let steps = searches.iter().flat_map(|search| search.priority.iter().map(|list| (search.from, list)));
                let steps: Vec<_> = steps.map(|(from, list)| (from, self.categories(Some(list)))).collect();
                let rank =
                    |category| steps.iter().position(|(_, among)| among.has(category)).map(|at| (at, steps[at].0));
                let row = Row {
                    ranks: (0..=self.categories.len()).map(rank).collect(),
                    id: self.enter("heads", format!("heads.{name}")),
                    otherwise: searches.last().map_or(Side::Left, |search| search.from),
                };
                *self.categories.binary_search(&name).map_or(&mut default, |at| &mut table[at]) = Some(row);
            }
        }
        let ranks = vec![None; self.categories.len() + 1];
        let leftmost = || Row { id: self.enter("heads", format!("heads.{ANY}")), ranks, otherwise: Side::Left };
        (table, default.unwrap_or_else(leftmost))
    }
}
