//! Features as bits and symbols, and the items that conditions test.
//!
//! Every test of a text (`lemma = gam`, a class, a regular expression) gets a bit of its own,
//! which is set once when an item is made. So evaluating a condition compares no strings.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use regex::Regex;
use rustc_hash::FxHashMap;

use crate::rules::bundled::Rows;
use crate::rules::condition::{Alone, Condition, Ref};
pub(crate) use crate::rules::symbol::{Symbol, combine, symbol};

/// What a variable stands for. Words, phrases and compound members are all nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Node,
    Arc,
}

/// Some bits within one word of an item's bit set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Mask {
    pub word: usize,
    pub bits: u64,
}

impl Mask {
    pub(super) fn of_bit(bit: usize) -> Self {
        Self { word: bit / 64, bits: 1 << (bit % 64) }
    }

    /// The fewest masks that cover `bits`.
    pub(super) fn covering(bits: impl IntoIterator<Item = usize>) -> Vec<Self> {
        let mut masks: Vec<Self> = Vec::new();
        for new in bits.into_iter().map(Self::of_bit) {
            match masks.iter_mut().find(|mask| mask.word == new.word) {
                Some(mask) => mask.bits |= new.bits,
                None => masks.push(new),
            }
        }
        masks
    }
}

/// The numbers of the bits that are set.
#[inline(always)]
pub(crate) fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

/// A feature's number in its [`Schema`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FeatureId(pub(super) usize);

#[derive(Debug)]
pub(super) struct Feature {
    pub name: String,
    pub sort: Sort,
    pub storage: Storage,
    /// Computed from other features, so no input sets it.
    pub is_derived: bool,
    /// Some condition or template names it.
    pub is_read: bool,
}

#[derive(Debug)]
pub(super) enum Storage {
    /// One bit for each declared value. An item may have several.
    Choice {
        first_bit: usize,
        values: Vec<String>,
    },
    Flag {
        bit: usize,
    },
    Text {
        slot: usize,
    },
}

impl Storage {
    /// Its bits, or else the slot of its text.
    fn bits(&self) -> Result<std::ops::Range<usize>, usize> {
        match self {
            Self::Choice { first_bit, values } => Ok(*first_bit..first_bit + values.len()),
            Self::Flag { bit } => Ok(*bit..bit + 1),
            Self::Text { slot } => Err(*slot),
        }
    }
}

/// The tests that conditions make of one text feature.
#[derive(Debug, Default)]
pub(super) struct TextTests {
    pub words: FxHashMap<String, Vec<usize>>,
    pub patterns: Vec<(Regex, usize)>,
    /// The bits of all these tests.
    pub bits: Vec<usize>,
}

/// How a derived text feature comes from another.
#[derive(Debug)]
pub(super) enum Rewrite {
    /// The first group that matched, or else the whole match.
    Pattern(Regex),
    Table(FxHashMap<String, String>),
    BundledTable(Rows),
}

/// The value of a text feature, with the symbol by which it is compared.
type HashedText = (Symbol, Arc<str>);

/// The features of one word, analysis, phrase or arc.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Item {
    bits: Box<[u64]>,
    texts: Box<[Option<HashedText>]>,
}

impl Item {
    #[inline]
    pub(super) fn masked(&self, mask: Mask) -> u64 {
        self.bits.get(mask.word).map_or(0, |word| word & mask.bits)
    }

    #[inline]
    pub(super) fn symbol(&self, slot: usize) -> Option<Symbol> {
        self.texts.get(slot)?.as_ref().map(|(symbol, _)| *symbol)
    }

    pub(super) fn text(&self, slot: usize) -> Option<&str> {
        self.texts.get(slot)?.as_ref().map(|(_, text)| &**text)
    }

    fn set_bit(&mut self, bit: usize) {
        if let Some(word) = self.bits.get_mut(bit / 64) {
            *word |= 1 << (bit % 64);
        }
    }

    fn has_bit(&self, bit: usize) -> bool {
        self.masked(Mask::of_bit(bit)) != 0
    }

    /// Widens this item to stand for `other` too: a test then holds if it holds of either.
    /// A text on which the two differ is dropped.
    pub fn unite(&mut self, other: &Self) {
        self.bits.iter_mut().zip(&other.bits).for_each(|(own, other)| *own |= other);
        self.texts.iter_mut().zip(&other.texts).filter(|(own, other)| *own != *other).for_each(|(own, _)| *own = None);
    }
}

/// A pack's features, and how to make items of them.
#[derive(Debug, Default)]
pub(crate) struct Schema {
    pub(super) features: Vec<Feature>,
    /// Of two with one name, the first.
    pub(super) by_name: FxHashMap<String, FeatureId>,
    pub(super) bit_count: usize,
    /// How many [`Memo`](crate::rules::condition::Memo)s are about no variable, and about one.
    pub memos: [usize; 2],
    pub(super) text_tests: Vec<TextTests>,
    /// The bit of each list of words, with the slot of the text that is tested.
    pub(super) word_list_bits: Vec<(usize, usize)>,
    /// In a traced pack, the bit of each class and a flag to raise when an item has it.
    pub(super) watched_bits: Vec<(usize, Arc<AtomicBool>)>,
    /// Derived texts in the order declared: the slot to read, the slot to fill, and how.
    pub(super) rewrites: Vec<(usize, usize, Rewrite)>,
    /// Derived features, each after those it reads: the first condition that holds sets its bit.
    pub(super) derivations: Vec<Vec<(Condition, usize)>>,
}

impl Schema {
    pub fn feature(&self, name: &str) -> Option<FeatureId> {
        self.by_name.get(name).copied()
    }

    /// Whether any condition, template or derived text depends on `feature`. If not, a job need not set it.
    pub fn is_read(&self, feature: FeatureId) -> bool {
        self.features.get(feature.0).is_some_and(|feature| {
            let is_cut_from = |(from, ..): &(usize, usize, Rewrite)| matches!(feature.storage, Storage::Text { slot } if slot == *from);
            feature.is_read || self.rewrites.iter().any(is_cut_from)
        })
    }

    /// The features of nodes that an input can set, with their names.
    pub fn given_features(&self) -> impl Iterator<Item = (FeatureId, &str)> {
        let given =
            self.features.iter().enumerate().filter(|(_, feature)| !feature.is_derived && feature.sort == Sort::Node);
        given.map(|(at, feature)| (FeatureId(at), feature.name.as_str()))
    }

    /// The values that `feature` declares. A flag or a text has none.
    pub fn declared_values(&self, feature: FeatureId) -> &[String] {
        match self.storage(feature) {
            Some(Storage::Choice { values, .. }) => values,
            _ => &[],
        }
    }

    /// An item with no features. Give it some with [`Schema::set`], then [`Schema::complete`] it.
    pub fn blank(&self) -> Item {
        Item { bits: vec![0; self.bit_count.div_ceil(64)].into(), texts: vec![None; self.text_tests.len()].into() }
    }

    /// Adds a value to a choice, raises a flag (whatever `value` is), or sets a text.
    /// False if the feature does not declare the value.
    pub fn set(&self, item: &mut Item, feature: FeatureId, value: &str) -> bool {
        match self.storage(feature) {
            Some(Storage::Choice { first_bit, values }) => {
                let at = values.iter().position(|declared| declared == value);
                at.inspect(|at| item.set_bit(first_bit + at)).is_some()
            }
            Some(Storage::Flag { bit }) => {
                item.set_bit(*bit);
                true
            }
            Some(Storage::Text { slot }) => {
                set_text(item, *slot, value);
                true
            }
            None => false,
        }
    }

    /// Works out the derived features and the text tests. Call it once, after the last [`Schema::set`].
    pub fn complete(&self, item: &mut Item) {
        self.complete_beside(item, std::iter::empty());
    }

    /// Like [`Schema::complete`], and takes from the complete items `known` what follows from a text that they share.
    pub fn complete_beside<'k>(&self, item: &mut Item, known: impl Iterator<Item = &'k Item> + Clone) {
        let sharing = |slot: usize, own: Symbol| known.clone().find(|other| other.symbol(slot) == Some(own));
        for (from, to, rewrite) in &self.rewrites {
            let Some((own, text)) = item.texts.get(*from).and_then(Option::as_ref) else { continue };
            item.texts[*to] = match sharing(*from, *own) {
                Some(other) => other.texts[*to].clone(),
                None => rewrite.apply(text).and_then(hashed),
            };
        }
        let texts = std::mem::take(&mut item.texts);
        for (slot, (tests, text)) in self.text_tests.iter().zip(&texts).enumerate() {
            let Some((own, text)) = text.as_ref().filter(|_| !tests.bits.is_empty()) else { continue };
            if let Some(other) = sharing(slot, *own) {
                tests.bits.iter().filter(|&&bit| other.has_bit(bit)).for_each(|&bit| item.set_bit(bit));
                continue;
            }
            let matching = tests.patterns.iter().filter(|(pattern, _)| pattern.is_match(text)).map(|(_, bit)| bit);
            tests.words.get(&**text).into_iter().flatten().chain(matching).for_each(|&bit| item.set_bit(bit));
        }
        item.texts = texts;
        self.watched_bits
            .iter()
            .filter(|(bit, _)| item.has_bit(*bit))
            .for_each(|(_, is_seen)| is_seen.store(true, Ordering::Relaxed));
        for cases in &self.derivations {
            if let Some(&(_, bit)) = cases.iter().find(|(when, _)| when.holds(&Alone(item), &[Ref(0)])) {
                item.set_bit(bit);
            }
        }
    }

    /// `item` as it was before [`Schema::complete`].
    pub fn as_given(&self, item: &Item) -> Item {
        let mut given = self.blank();
        for feature in self.features.iter().filter(|feature| !feature.is_derived) {
            match feature.storage.bits() {
                Ok(bits) => bits.filter(|&bit| item.has_bit(bit)).for_each(|bit| given.set_bit(bit)),
                Err(slot) => given.texts[slot].clone_from(&item.texts[slot]),
            }
        }
        given
    }

    /// Takes from `item` its values of a feature that declares them.
    pub fn clear(&self, item: &mut Item, feature: FeatureId) {
        if let Some(Storage::Choice { first_bit, values }) = self.storage(feature) {
            for mask in Mask::covering(*first_bit..first_bit + values.len()) {
                item.bits.get_mut(mask.word).into_iter().for_each(|word| *word &= !mask.bits);
            }
        }
    }

    /// Gives `item` each feature that it lacks and `other` has. Neither is complete yet.
    pub fn fill_gaps(&self, item: &mut Item, other: &Item) {
        for feature in self.features.iter().filter(|feature| !feature.is_derived && feature.sort == Sort::Node) {
            match feature.storage.bits() {
                Ok(bits) if bits.clone().any(|bit| item.has_bit(bit)) => {}
                Ok(bits) => bits.filter(|&bit| other.has_bit(bit)).for_each(|bit| item.set_bit(bit)),
                Err(slot) if item.texts[slot].is_none() => item.texts[slot].clone_from(&other.texts[slot]),
                Err(_) => {}
            }
        }
    }

    /// The values that `item` has of `feature`. A raised flag has `yes`.
    pub fn values<'a>(&'a self, item: &'a Item, feature: FeatureId) -> Vec<&'a str> {
        match self.storage(feature) {
            Some(Storage::Choice { first_bit, values }) => {
                let held = values.iter().zip(*first_bit..).filter(|(_, bit)| item.has_bit(*bit));
                held.map(|(value, _)| value.as_str()).collect()
            }
            Some(Storage::Flag { bit }) => item.has_bit(*bit).then_some("yes").into_iter().collect(),
            Some(Storage::Text { slot }) => item.text(*slot).into_iter().collect(),
            None => Vec::new(),
        }
    }

    /// Whether `item` has `value` of `feature`, or has the flag raised.
    pub fn has(&self, item: &Item, feature: FeatureId, value: &str) -> bool {
        match self.storage(feature) {
            Some(Storage::Choice { first_bit, values }) => {
                values.iter().zip(*first_bit..).any(|(declared, bit)| item.has_bit(bit) && declared == value)
            }
            Some(Storage::Flag { bit }) => item.has_bit(*bit),
            Some(Storage::Text { slot }) => item.text(*slot) == Some(value),
            None => false,
        }
    }

    /// Lets the words that conditions and tables list for some text features, and for the texts cut from those, also match
    /// as `spell` writes them. A job passes the spelling that it gives its input, so a list may be typed in any.
    pub fn respell_lists(&mut self, is_respelt: impl Fn(&str) -> bool, spell: impl Fn(&str) -> Cow<'_, str>) {
        let slot = |feature: &Feature| match feature.storage {
            Storage::Text { slot } if is_respelt(&feature.name) => Some(slot),
            _ => None,
        };
        let mut slots: Vec<usize> = self.features.iter().filter_map(slot).collect();
        let other_spelling = |word: &str| Some(spell(word)).filter(|spelt| spelt != word).map(Cow::into_owned);
        for (from, to, rewrite) in &mut self.rewrites {
            match rewrite {
                _ if !slots.contains(from) => {}
                Rewrite::Pattern(_) => slots.push(*to),
                Rewrite::BundledTable(_) => {}
                Rewrite::Table(table) => {
                    let added = table.iter().filter_map(|(word, value)| Some((other_spelling(word)?, value.clone())));
                    for (word, value) in added.collect::<Vec<_>>() {
                        table.entry(word).or_insert(value);
                    }
                }
            }
        }
        for (_, tests) in self.text_tests.iter_mut().enumerate().filter(|(slot, _)| slots.contains(slot)) {
            let added = tests.words.iter().filter_map(|(word, bits)| Some((other_spelling(word)?, bits.clone())));
            for (word, bits) in added.collect::<Vec<_>>() {
                tests.words.entry(word).or_default().extend(bits);
            }
        }
    }

    /// Whether `feature` holds free text, as against declared values or a flag.
    pub fn is_text(&self, feature: FeatureId) -> bool {
        matches!(self.storage(feature), Some(Storage::Text { .. }))
    }

    pub(super) fn storage(&self, feature: FeatureId) -> Option<&Storage> {
        self.features.get(feature.0).map(|feature| &feature.storage)
    }

    /// Reserves `count` bits in a row, within one word if they fit, and gives the first.
    pub(super) fn allocate(&mut self, count: usize) -> usize {
        if count <= 64 && self.bit_count % 64 + count > 64 {
            self.bit_count = self.bit_count.next_multiple_of(64);
        }
        self.bit_count += count;
        self.bit_count - count
    }
}

impl Rewrite {
    fn apply<'a>(&'a self, text: &'a str) -> Option<&'a str> {
        match self {
            Self::Pattern(pattern) if pattern.captures_len() == 1 => pattern.find(text).map(|found| found.as_str()),
            Self::Pattern(pattern) => {
                pattern.captures(text)?.iter().skip(1).flatten().next().map(|found| found.as_str())
            }
            Self::Table(table) => table.get(text).map(String::as_str),
            Self::BundledTable(rows) => rows.of(text).last(),
        }
    }
}

fn set_text(item: &mut Item, slot: usize, value: &str) {
    if let Some(text) = item.texts.get_mut(slot) {
        *text = hashed(value);
    }
}

fn hashed(text: &str) -> Option<HashedText> {
    (!text.is_empty()).then(|| (symbol(text), text.into()))
}
