//! What a split costs: the chances that the counts give, and the features on which fitted weights correct them.

use super::Model;
use super::contexts::Context;
use super::lattice::{Piece, Source};
use super::passage::{Gap, Style};
use crate::morphology::Analyzer;
use crate::morphology::pieces::Tag;
use crate::rules::symbol::{Symbol, add_part, symbol};
use crate::rules::templates::Key;
use crate::sanskrit::cuts::Undoing;
use crate::sanskrit::sounds::to_iast;

/// A cost that is itself a feature is scaled down by this, so that its weight moves no faster than others.
const SCALE: f32 = 0.2;
const NUMBERS: [&str; 16] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15"];
const NUMBER_VALUES: [Value<'static>; NUMBERS.len()] = {
    let (mut values, mut at) = ([Value::of(""); NUMBERS.len()], 0);
    while at < NUMBERS.len() {
        values[at] = Value::of(NUMBERS[at]);
        at += 1;
    }
    values
};

/// The name of a feature, or one of its values.
#[derive(Debug, Clone, Copy)]
pub(super) struct Value<'t> {
    symbol: Symbol,
    pub text: &'t str,
}

impl<'t> Value<'t> {
    pub const fn of(text: &'t str) -> Self {
        Self { symbol: symbol(text), text }
    }

    /// `number`, kept between 0 and 15.
    fn number(number: f32) -> Self {
        NUMBER_VALUES[(number as usize).min(NUMBERS.len() - 1)]
    }
}

macro_rules! name {
    ($text:literal) => {
        const { Value::of($text) }
    };
}

#[inline]
pub(super) fn key<'t>(values: impl IntoIterator<Item = Value<'t>>) -> Key {
    let mut symbols = values.into_iter().map(|value| value.symbol);
    let name = symbols.next().unwrap_or_default();
    symbols.enumerate().fold(name, |key, (place, value)| add_part(key, place, value))
}

/// Is told the parts of a cost.
pub(super) trait Tally {
    fn cost(&mut self, cost: f32);
    fn feature(&mut self, values: &[Value<'_>], amount: f32);
}

/// Texts with their symbols.
pub(super) struct Names(Vec<(Symbol, String)>);

impl Names {
    fn new(texts: impl Iterator<Item = String>) -> Self {
        Self(texts.map(|text| (symbol(&text), text)).collect())
    }

    #[inline]
    fn get(&self, at: impl Into<usize>) -> Value<'_> {
        self.0.get(at.into()).map_or(name!("?"), |(symbol, text)| Value { symbol: *symbol, text })
    }
}

/// What weights call tags, their roles, junctions and sounds.
pub(super) struct Labels([Names; 4]);

impl Labels {
    pub fn new(analyzer: &Analyzer, undoing: &Undoing) -> Self {
        let tags = || (0..Tag::COUNT as u8).map(Tag);
        let junctions = undoing.junctions.iter().enumerate();
        Self([
            Names::new(tags().map(|tag| analyzer.tag_name(tag))),
            Names::new(tags().map(|tag| tag.role().to_owned())),
            Names::new(
                junctions
                    .map(|(at, it)| format!("{}{}", if at < undoing.first_final { "" } else { "final " }, it.join)),
            ),
            Names::new((0..128_u8).map(|sound| to_iast(&char::from(sound).to_string()))),
        ])
    }
}

/// A piece, with the values that many of its features share.
#[derive(Clone, Copy)]
pub(super) struct Seen<'a> {
    pub piece: &'a Piece<'a>,
    /// A rare form has no weights of its own.
    form: Option<Value<'a>>,
    ending: Value<'a>,
    source: Value<'a>,
}

impl Model {
    pub(super) fn seen<'a>(&self, piece: &'a Piece<'a>) -> Seen<'a> {
        let is_frequent = piece.source == Source::Corpus && piece.counts[0] + piece.counts[1] >= self.settings.frequent;
        let ending = piece.form.char_indices().rev().nth(2).map_or(&*piece.form, |(at, _)| &piece.form[at..]);
        let source = match piece.source {
            Source::Corpus => name!("corpus"),
            Source::Lexicon => name!("lexicon"),
            Source::Guess => name!("guess"),
        };
        Seen { piece, form: is_frequent.then(|| Value::of(&piece.form)), ending: Value::of(ending), source }
    }

    pub(super) fn junction_cost(&self, junction: Option<usize>, gap: Gap) -> f32 {
        junction.map_or(0.0, |at| self.junction_costs[at][usize::from(gap == Gap::Pause)])
    }

    /// A piece by itself, as a word or as a member, with its junction.
    pub(super) fn of_piece(&self, seen: Seen<'_>, is_member: bool, style: Style, tally: &mut impl Tally) {
        let ([_, _, junctions, sounds], Seen { piece, source, ending, .. }) = (&self.labels.0, seen);
        let kind = if is_member { name!("member") } else { name!("word") };
        let gap = [name!("joined"), name!("hyphen"), name!("space"), name!("pause")][piece.gap as usize];
        let style = [name!("joined"), name!("spaced"), name!("lax"), name!("apart")][style as usize];
        let junction = piece.junction.map_or(name!("none"), |at| junctions.get(at));
        let (last, next) = (sounds.get(piece.joint[0]), sounds.get(piece.joint[1]));
        let count = Value::number((piece.counts[usize::from(is_member)].ln() + 5.0).max(0.0));
        let length = Value::number((piece.span.len() + piece.edges[0].len() + piece.edges[1].len()) as f32);
        let is_shared = Value::number(f32::from(
            piece.junction.is_some_and(|at| !self.undoing.junctions[at].join.right.is_empty()),
        ));
        tally.cost(self.junction_cost(piece.junction, piece.gap));
        tally.feature(&[name!("count"), source, kind, count], 1.0);
        tally.feature(&[name!("length"), source, kind, length], 1.0);
        tally.feature(&[name!("length-count"), source, kind, length, count], 1.0);
        tally
            .feature(&[name!("lemma-count"), source, kind, count, Value::number(piece.entry.lemma_count.ln_1p())], 1.0);
        tally.feature(&[name!("junction"), junction, gap, kind], 1.0);
        tally.feature(&[name!("junction-style"), junction, last, gap, kind, style], 1.0);
        tally.feature(&[name!("junction-source"), junction, source, kind], 1.0);
        tally.feature(&[name!("joint"), junction, last, next, gap, kind], 1.0);
        tally.feature(
            &[name!("spacing"), gap, kind, style, is_shared, Value::number(f32::from(piece.junction.is_some()))],
            1.0,
        );
        tally.feature(&[name!("run"), gap, kind, last, Value::number((piece.segment_length as f32).log2() * 2.0)], 1.0);
        match seen.form {
            Some(form) => {
                tally.feature(&[name!("form"), form, kind], 1.0);
                tally.feature(&[name!("form-junction"), form, kind, junction, gap], 1.0);
            }
            None => {
                let start = piece.form.char_indices().nth(2).map_or(&*piece.form, |(at, _)| &piece.form[..at]);
                tally.feature(&[name!("ending"), source, kind, ending], 1.0);
                tally.feature(&[name!("start"), source, Value::of(start)], 1.0);
            }
        }
    }

    /// A piece in one tag, which costs `cost` by the counts.
    pub(super) fn of_tag(&self, seen: Seen<'_>, (tag, cost): (Tag, f32), tally: &mut impl Tally) {
        let [tags, roles, junctions, _] = &self.labels.0;
        tally.cost(cost);
        tally.feature(&[name!("chance"), seen.source], SCALE * cost);
        tally.feature(&[name!("tag"), seen.source, tags.get(tag.0)], 1.0);
        if let Some(junction) = seen.piece.junction {
            tally.feature(&[name!("junction-role"), junctions.get(junction), roles.get(tag.0)], 1.0);
        }
    }

    /// Two pieces in a row.
    pub(super) fn of_pair(&self, first: Seen<'_>, is_member: bool, second: Seen<'_>, tally: &mut impl Tally) {
        let (own, next) = (first.piece, second.piece);
        let kind = if is_member { name!("member") } else { name!("word") };
        let count = own.entry.followed_by(&next.lemma, is_member);
        let by_chance = own.counts[usize::from(is_member)] * next.entry.lemma_count.max(1.0) * self.one_in_total;
        let surprise = ((by_chance + 0.3) / (count + 0.3)).ln();
        let [count, by_chance] = [count.ln_1p() * 1.5, by_chance.ln() + 8.0].map(|it| Value::number(it.max(0.0)));
        tally.cost(self.settings.pairs * surprise);
        tally.feature(&[name!("surprise"), kind], SCALE * surprise);
        tally.feature(&[name!("pair"), kind, count, by_chance], 1.0);
        tally.feature(&[name!("sources"), kind, first.source, second.source], 1.0);
        match (first.form, second.form) {
            (Some(first), Some(second)) => tally.feature(&[name!("forms"), first, kind, second], 1.0),
            (Some(first), None) => tally.feature(&[name!("form-source"), first, kind, second.source], 1.0),
            (None, Some(second)) => tally.feature(&[name!("source-form"), first.source, kind, second], 1.0),
            (None, None) => {}
        }
    }

    /// A tag after a context, where `first` is the piece before and `second` the one that has the tag.
    #[inline]
    pub(super) fn of_step(
        &self,
        context: Context,
        tag: Tag,
        [first, second]: [Option<Seen<'_>>; 2],
        tally: &mut impl Tally,
    ) {
        let ([tags, roles, ..], cost) = (&self.labels.0, self.contexts.step(context, tag));
        tally.cost(cost);
        tally.feature(&[name!("context"), roles.get(context.last.0)], SCALE * cost);
        tally.feature(&[name!("tags"), tags.get(context.last.0), tags.get(tag.0)], 1.0);
        if let Some(form) = first.and_then(|it| it.form) {
            tally.feature(&[name!("form-tag"), form, roles.get(context.last.0), tags.get(tag.0)], 1.0);
        }
        if let Some(form) = second.and_then(|it| it.form) {
            tally.feature(&[name!("tag-form"), tags.get(context.last.0), form], 1.0);
        }
    }
}
