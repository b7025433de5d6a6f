//! `[features]`, `[properties]` and `[derive]`: what an item can have, and what is worked out from that.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::error::Fault;
use crate::rules::condition::{Condition, Scope, Vocabulary, syntax};
use crate::rules::items::{Feature, FeatureId, Rewrite, Sort, Storage, TextTests};
use crate::rules::pack::Text;
use crate::rules::shapes::Shape;
use crate::rules::{Compiler, classes};
use crate::sorting::Sorting;

/// What values a feature takes.
#[derive(Debug, Clone)]
pub(crate) enum Kind {
    Choice(Vec<String>),
    Flag,
    Text,
}

/// A feature that the job sets itself: its name, what has it, and its kind.
pub(crate) type Given = (&'static str, Sort, Kind);

/// A text feature made from another.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DerivedText {
    from: Text,
    pattern: Option<Text>,
    table: Option<Text>,
}

/// A derived feature before its conditions are compiled: each condition with the bit it sets.
struct Pending {
    name: Text,
    feature: FeatureId,
    cases: Vec<(Text, usize)>,
}

pub(super) fn declare(compiler: &mut Compiler<'_>, given: Vec<Given>, vocabulary: &Vocabulary) {
    for (name, sort, kind) in given {
        add(compiler, name, sort, kind, false);
    }
    let add_written = |compiler: &mut Compiler<'_>, name: &Text, kind: Kind, is_derived: bool| {
        let is_feature =
            compiler.schema.features.iter().any(|known| known.name == *name.get_ref() && known.sort == Sort::Node);
        if is_feature || vocabulary.links.iter().any(|link| link.0 == name.get_ref() && link.1 == Sort::Node) {
            compiler
                .reject(name.span(), format!("the name `{}` is already taken by a feature or a link", name.get_ref()));
        }
        add(compiler, name.get_ref(), Sort::Node, kind, is_derived)
    };
    for (name, written) in compiler.named::<Spanned<Shape<String, DerivedText>>>("features") {
        let span = written.span();
        let (kind, source) = match written.into_inner() {
            Shape::List(values) => (Kind::Choice(values), None),
            Shape::Table(source) => (Kind::Text, Some(source)),
            Shape::Word(word) => match compiler.look_up("kind of feature", &Text::new(span, word), &["flag", "text"]) {
                Some(0) => (Kind::Flag, None),
                _ => (Kind::Text, None),
            },
        };
        let rewrite =
            source.as_ref().map(|source| rewrite(compiler, source)).and_then(|rewrite| compiler.keep(rewrite));
        let (_, slot) = add_written(compiler, &name, kind, source.is_some());
        compiler.schema.rewrites.extend(rewrite.map(|(from, rewrite)| (from, slot, rewrite)));
    }
    let mut pending = Vec::new();
    for (name, when) in compiler.named::<Text>("properties") {
        let (feature, bit) = add_written(compiler, &name, Kind::Flag, true);
        pending.push(Pending { name, feature, cases: vec![(when, bit)] });
    }
    for (name, cases) in compiler.named::<BTreeMap<String, Text>>("derive") {
        let mut cases: Vec<_> = cases.into_iter().collect();
        cases.order_by_key(|(_, when)| when.span().start);
        let (values, conditions): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
        let (feature, first_bit) = add_written(compiler, &name, Kind::Choice(values), true);
        pending.push(Pending { name, feature, cases: conditions.into_iter().zip(first_bit..).collect() });
    }
    compile_derivations(compiler, pending);
}

/// Declares a feature, and gives its id with its first bit or its slot.
fn add(compiler: &mut Compiler<'_>, name: &str, sort: Sort, kind: Kind, is_derived: bool) -> (FeatureId, usize) {
    let schema = &mut compiler.schema;
    let storage = match kind {
        Kind::Choice(values) => Storage::Choice { first_bit: schema.allocate(values.len()), values },
        Kind::Flag => Storage::Flag { bit: schema.allocate(1) },
        Kind::Text => {
            schema.text_tests.push(TextTests::default());
            Storage::Text { slot: schema.text_tests.len() - 1 }
        }
    };
    let (Storage::Choice { first_bit: place, .. } | Storage::Flag { bit: place } | Storage::Text { slot: place }) =
        storage;
    schema.by_name.entry(name.to_owned()).or_insert(FeatureId(schema.features.len()));
    schema.features.push(Feature { name: name.to_owned(), sort, storage, is_derived, is_read: false });
    (FeatureId(schema.features.len() - 1), place)
}

fn rewrite(compiler: &Compiler<'_>, source: &DerivedText) -> Result<(usize, Rewrite), Fault> {
    let (pack, schema, from) = (compiler.pack, &compiler.schema, source.from.get_ref());
    // A pack's own feature may have the name of one that arcs have.
    let named = schema.features.iter().filter(|feature| feature.name == *from).min_by_key(|it| it.sort == Sort::Arc);
    let Some(&Storage::Text { slot }) = named.map(|feature| &feature.storage) else {
        let texts = schema.features.iter().filter(|feature| matches!(feature.storage, Storage::Text { .. }));
        let fault = pack.fault(source.from.span(), format!("no text feature `{from}` is declared before this one"));
        return Err(fault.suggesting(from, texts.map(|feature| feature.name.as_str())));
    };
    match (&source.pattern, &source.table) {
        (Some(pattern), None) => Ok((slot, Rewrite::Pattern(compiler.regex(pattern)?))),
        (None, Some(path)) => {
            let file = pack.file(path)?;
            if let Some(rows) = file.rows {
                return Ok((slot, Rewrite::BundledTable(rows)));
            }
            let entry = |(line, row): (usize, &str)| match row.split_once(char::is_whitespace) {
                Some((word, value)) => Ok((word.to_owned(), value.trim().to_owned())),
                None => Err(Fault::at_line(&file.name, line, format!("`{row}` needs a value after it"))),
            };
            Ok((slot, Rewrite::Table(classes::rows(&file.text).map(entry).collect::<Result<_, _>>()?)))
        }
        _ => Err(pack.fault(source.from.span(), "a feature made `from` another needs either `pattern` or `table`")),
    }
}

/// Compiles the derived features, and orders them so that each comes after those it reads.
fn compile_derivations(compiler: &mut Compiler<'_>, pending: Vec<Pending>) {
    let mut waiting = Vec::new();
    for derived in pending {
        let (mut cases, mut reads) = (Vec::new(), Vec::new());
        for (when, bit) in &derived.cases {
            let expr = syntax::condition(compiler.pack, when);
            let mut scope = Scope::new(compiler, &Vocabulary::NONE, &[("self", Sort::Node)]);
            let test = expr.and_then(|expr| scope.test(&expr));
            reads.append(&mut scope.features_read);
            cases.extend(compiler.keep(test).map(|test| (Condition::from(test), *bit)));
        }
        waiting.push((derived, cases, reads));
    }
    loop {
        let is_waiting = |feature: &FeatureId| waiting.iter().any(|(derived, ..)| derived.feature == *feature);
        let Some(ready) = waiting.iter().position(|(_, _, reads)| !reads.iter().any(is_waiting)) else { break };
        compiler.schema.derivations.push(waiting.remove(ready).1);
    }
    for (derived, ..) in waiting {
        compiler.reject(
            derived.name.span(),
            format!("`{}` depends on a feature that is derived from itself", derived.name.get_ref()),
        );
    }
}
