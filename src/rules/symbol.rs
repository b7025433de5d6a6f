//! Texts and the labels of weights as numbers. The build script shares this file, so it imports nothing.

/// A text as a number: its hash. Being no index into a table, it is the same in every thread and run.
pub(crate) type Symbol = u64;

/// FNV-1a, with a final mix so that symbols can be combined by [`combine`].
pub(crate) const fn symbol(text: &str) -> Symbol {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325_u64, text.as_bytes());
    while let [byte, later @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x100_0000_01b3), later);
    }
    combine(0, hash)
}

/// The symbol of a sequence, from that of its start and that of its next part.
#[inline]
pub(crate) const fn combine(start: Symbol, next: Symbol) -> Symbol {
    let mixed = (start.rotate_left(23) ^ next).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 32)
}

/// A weight's key is a sum over its parts, so parts that change at different rates can be summed apart.
#[inline]
pub(crate) fn add_part(key: Symbol, place: usize, value: Symbol) -> Symbol {
    key.wrapping_add(value.rotate_left(7 * place as u32 + 1))
}

/// The symbol of the values of a choice, which are joined by `|` and count in any order.
pub(crate) fn set_symbol(values: &str) -> Symbol {
    if values.as_bytes().contains(&b'|') {
        values.split('|').map(symbol).fold(0, Symbol::wrapping_add)
    } else {
        symbol(values)
    }
}

/// The key of a template's name and its values, of which none has a `|` unless it is a choice's.
pub(crate) fn label_key<'l>(fields: impl IntoIterator<Item = &'l str>) -> Symbol {
    let mut fields = fields.into_iter();
    let seed = symbol(fields.next().unwrap_or_default());
    fields.enumerate().fold(seed, |key, (place, value)| add_part(key, place, set_symbol(value)))
}
