//! Moving parsed TOML to its file's place among the offsets of a pack.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(super) fn rebase<A, B>(spanned: Spanned<A>, base: usize, convert: impl FnOnce(A) -> B) -> Spanned<B> {
    let span = spanned.span();
    Spanned::new(span.start + base..span.end + base, convert(spanned.into_inner()))
}

pub(super) fn rebase_table(table: DeTable<'_>, base: usize) -> DeTable<'_> {
    table.into_iter().map(|(key, value)| (rebase(key, base, |key| key), rebase_value(value, base))).collect()
}

fn rebase_value(value: Spanned<DeValue<'_>>, base: usize) -> Spanned<DeValue<'_>> {
    rebase(value, base, |value| match value {
        DeValue::Array(items) => DeValue::Array(items.into_iter().map(|item| rebase_value(item, base)).collect()),
        DeValue::Table(table) => DeValue::Table(rebase_table(table, base)),
        plain => plain,
    })
}
