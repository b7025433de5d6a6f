//! The words and members that a line may have.
//!
//! A first pass knows only the forms of the corpus, each by its count alone, and unknown runs of sounds. It shows
//! which pieces can matter, and where it is worth asking the lexicon for a form that the corpus lacks.

use std::borrow::Cow;
use std::ops::Range;

use super::Model;
use super::contexts::{OUTSIDE, TELLING_SOUNDS};
use super::passage::{Gap, Passage, Style};
use super::vocabulary::{Cursor, Entry};
use crate::morphology::Analyzer;
use crate::morphology::pieces::Tag;
use crate::sanskrit::cuts::{Cut, Cuts};
use crate::sanskrit::junctions::Between;
use crate::sanskrit::sounds::to_iast;

/// No longer word or member is looked for.
pub(super) const LONGEST: usize = 32;
/// The lexicon is asked about a form only if all but so many of its last sounds begin a form of the corpus.
const LONGEST_NEW_ENDING: usize = 5;
/// So many first sounds tell whether a piece may be a form of a stem that someone has listed.
pub(super) const PINNED_SOUNDS: usize = 2;
/// The count of a word that the writer's hyphen makes a member, if it was never seen as one.
const UNSEEN_MEMBER: f32 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Corpus,
    Lexicon,
    Guess,
}

/// A word or a member at one place in the line.
pub(super) struct Piece<'m> {
    /// Places of the line's [`Cuts`].
    pub from: usize,
    pub to: usize,
    /// Its sounds that the line has unchanged, and those that junctions have changed before and after them.
    pub span: Range<usize>,
    pub edges: [&'m str; 2],
    /// In IAST.
    pub form: String,
    pub source: Source,
    /// Its count as a word and as a member, and the cost of each tag that it can have here.
    pub counts: [f32; 2],
    pub tags: Vec<(Tag, f32)>,
    pub entry: Entry<'m>,
    /// In SLP1.
    pub lemma: Cow<'m, str>,
    pub junction: Option<usize>,
    pub gap: Gap,
    /// The sounds on both sides of its end, and the length of the segment that it is in.
    pub joint: [u8; 2],
    pub segment_length: usize,
}

pub(super) struct Lattice<'m> {
    /// In the order of `from`.
    pub pieces: Vec<Piece<'m>>,
    pub places: usize,
    pub style: Style,
}

/// What the first pass knows of a cut.
#[derive(Clone, Copy)]
struct Exit {
    gap: Gap,
    /// Whether a word can end here, and a member.
    allows: [bool; 2],
    cost: f32,
    /// The cost of an unknown piece from the start of the line to here.
    unknown: f32,
}

/// A form of the corpus from one place to one cut.
struct Attested {
    cut: usize,
    cursor: Cursor,
    cost: f32,
}

struct Builder<'a, 'm> {
    model: &'m Model,
    analyzer: &'a Analyzer,
    passage: &'a Passage,
    cuts: &'a Cuts<'a>,
    exits: Vec<Exit>,
    /// For each place: what an unknown piece from there costs beside [`Exit::unknown`], how many sounds from there
    /// begin a form of the corpus, and those forms.
    openings: Vec<f32>,
    depths: Vec<usize>,
    attested: Vec<Vec<Attested>>,
}

impl Model {
    /// `widening` keeps pieces that are so much dearer than usual.
    pub(super) fn lattice(&self, analyzer: &Analyzer, passage: &Passage, widening: f32) -> Lattice<'_> {
        let cuts = Cuts::new(&passage.written, &passage.gaps, &self.undoing);
        let (exits, openings, depths, attested) = Default::default();
        let mut builder = Builder { model: self, analyzer, passage, cuts: &cuts, exits, openings, depths, attested };
        builder.price_cuts();
        (0..cuts.end()).for_each(|place| builder.look_up(place));
        let style = passage.style(&cuts, analyzer.sandhi(), &self.undoing);
        Lattice { pieces: builder.pieces(widening), places: cuts.places.len(), style }
    }
}

impl<'m> Builder<'_, 'm> {
    fn price_cuts(&mut self) {
        let (model, text) = (self.model, self.passage.respelt.as_bytes());
        let before = |at: usize| [2, 1].map(|back| at.checked_sub(back).map_or(OUTSIDE, |at| text[at]));
        let mut sums = vec![0.0];
        (0..text.len()).for_each(|at| sums.push(sums[at] + model.contexts.sound(before(at), text[at])));
        let exit = |cut: &Cut<'_>| {
            let (gap, is_final) = (self.passage.gap(cut), cut.junction >= Some(model.undoing.first_final));
            let rule = cut.junction.filter(|_| !is_final).map(|at| model.undoing.junctions[at].rule);
            let is_between =
                |parts| rule.is_none_or(|rule| self.analyzer.sandhi().junctions.rules[rule].is_between(parts));
            let allows = match gap {
                // Two sounds that are respelt together belong to one word, unless a junction parts them.
                _ if cut.junction.is_none() && text[cut.at - 1] != self.cuts.text.as_bytes()[cut.at - 1] => [false; 2],
                Gap::None => [is_between(Between::Words), is_between(Between::Members)],
                Gap::Hyphen => [false, true],
                Gap::Space => [is_between(Between::Words), false],
                Gap::Pause => [rule.is_none(), false],
            };
            let cost = if allows == [false; 2] { f32::INFINITY } else { model.junction_cost(cut.junction, gap) };
            Exit {
                gap,
                allows,
                cost,
                unknown: cost + sums[cut.at] + model.contexts.ending_in(before(cut.at), cut.left),
            }
        };
        self.exits = self.cuts.cuts.iter().map(exit).collect();
        let opening = |place: usize| {
            let (at, restored) = (self.cuts.places[place].at, self.cuts.places[place].restored);
            let first = restored.bytes().chain(text[at..].iter().copied().take(1));
            let add =
                |(before, cost): ([u8; 2], f32), next| ([before[1], next], cost + model.contexts.sound(before, next));
            model.settings.unknown + first.fold(([OUTSIDE; 2], 0.0), add).1 - sums[(at + 1).min(text.len())]
        };
        self.openings = (0..self.cuts.end()).map(opening).collect();
    }

    fn look_up(&mut self, place: usize) {
        let (words, text) = (&self.model.vocabulary, self.passage.respelt.as_bytes());
        let (mut at, mut found) = (self.cuts.places[place].at, Vec::new());
        let (mut cursor, mut depth) = (words.walk(Cursor::default(), self.cuts.places[place].restored.as_bytes()), 0);
        for (number, cut) in self.cuts.after(place, LONGEST) {
            (cursor, at) = (cursor.and_then(|cursor| words.walk(cursor, &text[at..cut.at])), cut.at);
            let (Some(reached), exit) = (cursor, &self.exits[number]) else { break };
            depth = reached.depth;
            let Some(cursor) = words.walk(reached, cut.left.as_bytes()).filter(|_| exit.cost.is_finite()) else {
                continue;
            };
            let Some(counts) = words.counts(cursor) else { continue };
            let member = if exit.gap == Gap::Hyphen { counts[1].max(UNSEEN_MEMBER) } else { counts[1] };
            let count = f32::from(exit.allows[0]) * counts[0] + f32::from(exit.allows[1]) * member;
            let cost = exit.cost + self.model.contexts.log_total - count.ln();
            found.extend((count > 0.0).then_some(Attested { cut: number, cursor, cost }));
        }
        self.depths.push(depth);
        self.attested.push(found);
    }

    /// Calls `take` with the place that each piece of the first pass from `place` leads to, and its cost.
    #[inline]
    fn each_step(&self, place: usize, mut take: impl FnMut(usize, f32)) {
        self.attested[place].iter().for_each(|it| take(self.cuts.cuts[it.cut].to, it.cost));
        let least = self.model.settings.unknown;
        for (number, cut) in self.cuts.after(place, LONGEST) {
            take(cut.to, (self.openings[place] + self.exits[number].unknown).max(least));
        }
    }

    fn pieces(&self, widening: f32) -> Vec<Piece<'m>> {
        let (settings, end) = (&self.model.settings, self.cuts.end());
        let (mut before, mut behind) = (vec![f32::INFINITY; end + 1], vec![f32::INFINITY; end + 1]);
        (before[0], behind[end]) = (0.0, 0.0);
        for place in 0..end {
            self.each_step(place, |to, cost| before[to] = before[to].min(before[place] + cost));
        }
        for place in (0..end).rev() {
            self.each_step(place, |to, cost| behind[place] = behind[place].min(behind[to] + cost));
        }
        let (mut pieces, mut form, most_pinned) = (Vec::new(), String::new(), settings.pinned.ln());
        // No piece worth keeping begins where the line cannot be cut at a fair cost.
        for place in
            (0..end).filter(|&it| before[it] + behind[it] <= behind[0] + widening + settings.width + settings.unknown)
        {
            let mut attested = self.attested[place].iter().peekable();
            for (number, cut) in self.cuts.after(place, LONGEST) {
                // What a piece may cost for the line to cost no more than it does at best.
                let room = behind[0] - before[place] - behind[cut.to] + widening;
                let (exit, attested) = (&self.exits[number], attested.next_if(|it| it.cut == number));
                let known = attested.filter(|it| it.cost <= room + settings.width);
                let is_likely =
                    (self.openings[place] + exit.unknown).max(settings.unknown) <= room + settings.unknown_width;
                // The logarithm of the count that a form of the lexicon would need in order to matter.
                let needed = exit.cost + self.model.contexts.log_total - room - settings.lexicon_width;
                if known.is_none() && !is_likely && needed > most_pinned {
                    continue;
                }
                self.cuts.spell(&self.passage.respelt, place, cut, &mut form);
                pieces.extend(known.and_then(|it| self.of_corpus(place, it, &form)));
                pieces.extend(self.of_lexicon(place, number, &form, attested.is_some(), needed));
                pieces.extend((is_likely && known.is_none()).then(|| self.guessed(place, number, &form)));
            }
        }
        pieces
    }

    fn of_corpus(&self, place: usize, found: &Attested, form: &str) -> Option<Piece<'m>> {
        let words = &self.model.vocabulary;
        let (entry, counts) = (words.entry(found.cursor), words.counts(found.cursor)?);
        let forced =
            (self.exits[found.cut].gap == Gap::Hyphen && counts[1] == 0.0).then_some((Tag::MEMBER, UNSEEN_MEMBER));
        let piece = self.counted(place, found.cut, form, entry.tags().chain(forced))?;
        let lemma = if entry.lemma.is_empty() { form.to_owned().into() } else { entry.lemma.into() };
        Some(Piece { source: Source::Corpus, entry, counts, lemma, ..piece })
    }

    fn of_lexicon(&self, place: usize, cut: usize, form: &str, is_attested: bool, needed: f32) -> Option<Piece<'m>> {
        let (model, exit) = (self.model, &self.exits[cut]);
        let may_be_pinned = model.may_be_pinned(form) && needed <= model.settings.pinned.ln();
        let at = self.cuts.places[place].at;
        let is_whole = || exit.gap != Gap::None && self.passage.segment(at).start + 2 > at;
        let is_near = || {
            form.len() <= self.depths[place] + LONGEST_NEW_ENDING.min(self.depths[place])
                && model
                    .contexts
                    .tags_of_ending(&form.as_bytes()[form.len().saturating_sub(TELLING_SOUNDS)..])
                    .is_some()
        };
        let is_new = !is_attested && needed <= 0.0 && (is_near() || is_whole() || model.vocabulary.len() == 0);
        if !is_new && !may_be_pinned {
            return None;
        }
        let expected = self.analyzer.expected(form, is_new, model.settings.pinned);
        let least = if is_attested { model.settings.pinned } else { (needed - model.settings.width).exp() };
        let counts = expected.tags.iter().copied().filter(|(_, count)| *count >= least);
        // A form that should be frequent and was never seen is not.
        let counts = counts
            .map(|(tag, count)| (tag, if count == model.settings.pinned { count } else { count / (1.0 + count) }));
        Some(Piece { lemma: expected.stem.clone().into(), ..self.counted(place, cut, form, counts)? })
    }

    /// A piece with those of the counted `tags` that its cut allows, if there are any.
    fn counted(
        &self,
        place: usize,
        cut: usize,
        form: &str,
        tags: impl Iterator<Item = (Tag, f32)>,
    ) -> Option<Piece<'m>> {
        let (mut counts, mut costs) = ([0.0; 2], Vec::new());
        for (tag, count) in tags.filter(|(tag, _)| self.exits[cut].allows[usize::from(*tag == Tag::MEMBER)]) {
            counts[usize::from(tag == Tag::MEMBER)] += count;
            costs.push((tag, self.model.contexts.log_total - count.ln()));
        }
        (!costs.is_empty()).then(|| Piece { counts, ..self.piece(place, cut, form, Source::Lexicon, costs) })
    }

    fn guessed(&self, place: usize, cut: usize, form: &str) -> Piece<'m> {
        let (contexts, allows) = (&self.model.contexts, self.exits[cut].allows);
        let cost = self.model.settings.unknown + contexts.ending_in([OUTSIDE; 2], form);
        let mut starts = form.len().saturating_sub(TELLING_SOUNDS)..form.len();
        let likely = starts.find_map(|start| contexts.tags_of_ending(&form.as_bytes()[start..])).unwrap_or_default();
        let likely = likely.iter().filter(|(tag, _)| allows[usize::from(*tag == Tag::MEMBER)]);
        let mut tags: Vec<(Tag, f32)> = likely.map(|(tag, own)| (*tag, cost + own)).collect();
        if tags.is_empty() {
            tags.push((if allows[0] { Tag::INDECLINABLE } else { Tag::MEMBER }, cost + self.model.settings.unknown));
        }
        self.piece(place, cut, form, Source::Guess, tags)
    }

    fn piece(&self, from: usize, number: usize, form: &str, source: Source, tags: Vec<(Tag, f32)>) -> Piece<'m> {
        let (place, cut, model) = (self.cuts.places[from], &self.cuts.cuts[number], self.model);
        let (next, junction) = (self.cuts.places[cut.to], cut.junction.map(|at| &model.undoing.junctions[at].join));
        let following = next.restored.bytes().chain(self.cuts.text.as_bytes().get(next.at).copied()).next();
        let restored = model.undoing.junctions.iter().map(|it| it.join.right.as_str());
        let restored =
            if place.restored.is_empty() { None } else { restored.into_iter().find(|it| *it == place.restored) };
        Piece {
            from,
            to: cut.to,
            span: place.at..cut.at,
            edges: [restored.unwrap_or_default(), junction.map_or("", |join| &join.left)],
            form: to_iast(form),
            source,
            counts: [0.0; 2],
            tags,
            entry: Entry::default(),
            lemma: "".into(),
            junction: cut.junction,
            gap: self.exits[number].gap,
            joint: [form.bytes().last().unwrap_or(OUTSIDE), following.unwrap_or(OUTSIDE)],
            segment_length: self.cuts.bound(from) - self.passage.segment(place.at).start,
        }
    }
}
