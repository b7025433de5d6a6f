//! What a form may be, out of context: what the treebank had, and what its ending and the lexicon suggest.

use std::sync::Arc;

use super::Tagger;
use super::vocabulary::{Entry, Vocabulary, total, upos};
use crate::parse::words::{Analysis, Candidate};
use crate::parse::{Analyses, Parser};
use crate::sorting::Sorting;

/// No word has more candidates.
const MOST: usize = 8;
/// A word that was seen so often is given no guesses.
const WELL_KNOWN: f32 = 30.0;
/// So many guesses are laid before the lexicon.
const CHECKED: usize = 40;
/// A candidate with a smaller share is left out.
const LEAST_SHARE: f32 = 0.004;
/// By how much a guess is likelier if the treebank has its lemma.
const KNOWN_LEMMA: f32 = 12.0;
/// The share that a guess has in the lexicon if that lacks it.
const UNCONFIRMED: f32 = 0.02;

impl Tagger {
    /// `form` is in the pack's script. A candidate must have each part of `given`, unless none has.
    pub(super) fn candidates(
        &self,
        parser: &Parser,
        vocabulary: &Vocabulary,
        form: &str,
        given: &str,
    ) -> Result<Arc<Analyses>, String> {
        let (reader, schema) = (&parser.reader, &parser.grammar.schema);
        let fits = |entry: &Entry| {
            let has = |part: &str| match part.strip_prefix('!') {
                Some(lacked) => entry.tag.split('|').all(|own| own != lacked),
                None => part.is_empty() || part.ends_with('=') || entry.tag.split('|').any(|own| own == part),
            };
            given.split('|').all(has)
        };
        let seen: Vec<Entry> = vocabulary.seen(form).iter().filter(|entry| fits(entry)).cloned().collect();
        let (mut guesses, mut found) = (Vec::new(), Vec::new());
        if total(&seen) < WELL_KNOWN {
            guesses = by_tag(vocabulary.guesses(form).into_iter().filter(fits), vocabulary);
            found = reader.found(form, schema)?;
        }
        if seen.is_empty() && guesses.is_empty() {
            let mut parts: Vec<&str> = given.split('|').filter(|part| !part.starts_with('!')).collect();
            parts.extend((!given.contains("UPOS=")).then_some("UPOS="));
            guesses.push(Entry { lemma: String::new(), tag: parts.join("|").into(), count: 1.0 });
        }
        let confirming = |entry: &Entry| -> Vec<&Analysis> {
            let Some(lexicon) = reader.lexicon.as_ref().filter(|_| !found.is_empty()) else { return Vec::new() };
            let item = self.tag_items.get(&entry.tag, || reader.item_of_row("", "", &entry.tag, schema));
            found.iter().filter(|it| lexicon.are_same(&item, &it.item)).collect()
        };
        for guess in &mut guesses {
            let same = confirming(guess);
            guess.count *= UNCONFIRMED + same.iter().map(|it| it.share as f32).sum::<f32>();
            if let Some(known) = same.iter().find(|it| !it.is_guessed).filter(|_| !vocabulary.has_lemma(guess)) {
                guess.lemma = self.lemma_of(known, parser).unwrap_or_else(|| guess.lemma.clone());
                guess.count *= if vocabulary.has_lemma(guess) { KNOWN_LEMMA.sqrt() } else { 1.0 };
            }
        }
        // All guesses together count as one more sight of the word.
        let (guessed, known, mut all) = (total(&guesses), seen.len(), seen);
        for guess in guesses.into_iter().map(|guess| Entry { count: guess.count / guessed, ..guess }) {
            match all[..known].iter_mut().find(|entry| entry.tag == guess.tag) {
                Some(entry) => entry.count += guess.count,
                None => all.push(guess),
            }
        }
        let sum = total(&all);
        let mut all: Vec<(usize, Entry)> = all.into_iter().enumerate().collect();
        all.order_by(|a, b| b.1.count.total_cmp(&a.1.count));
        let kept = all.iter().take(MOST).filter(|(_, entry)| entry.count >= LEAST_SHARE * sum);
        let candidate = |(place, entry): &(usize, Entry)| {
            let (same, is_added) = (confirming(entry), *place >= known);
            let is_listed = !is_added || vocabulary.has_lemma(entry) || same.iter().any(|it| !it.is_guessed);
            let lacks_lemma = entry.lemma.is_empty() && is_added && !upos(&entry.tag).is_empty();
            let lemma = if lacks_lemma { form } else { &entry.lemma };
            let row = Arc::new((lemma.to_owned(), entry.tag.to_string()));
            let is_unconfirmed = same.is_empty() && !found.is_empty();
            Candidate { row, share: entry.count / sum, is_added, is_guessed: !is_listed, is_unconfirmed }
        };
        Ok(reader.of_candidates(form, kept.map(candidate), schema))
    }

    /// The lemma of an analysis from the lexicon, as the treebank would spell it.
    fn lemma_of(&self, found: &Analysis, parser: &Parser) -> Option<String> {
        let values = self.lemma_from.iter().flat_map(|&feature| parser.grammar.schema.values(&found.item, feature));
        let lemma = values.into_iter().next()?.to_owned();
        Some(self.respell.iter().fold(lemma, |lemma, (pattern, by)| pattern.replace_all(&lemma, by).into_owned()))
    }
}

/// One guess for each tag, with its likeliest lemma. The likeliest tags come first.
fn by_tag(guesses: impl Iterator<Item = Entry>, vocabulary: &Vocabulary) -> Vec<Entry> {
    let weighed =
        |it: Entry| Entry { count: it.count * if vocabulary.has_lemma(&it) { KNOWN_LEMMA } else { 1.0 }, ..it };
    let mut guesses: Vec<Entry> = guesses.map(weighed).collect();
    guesses.order_by(|a, b| {
        (&a.tag, a.lemma.is_empty()).cmp(&(&b.tag, b.lemma.is_empty())).then(b.count.total_cmp(&a.count))
    });
    let mut merged: Vec<Entry> =
        guesses.chunk_by(|a, b| a.tag == b.tag).map(|run| Entry { count: total(run), ..run[0].clone() }).collect();
    merged.order_by(|a, b| b.count.total_cmp(&a.count));
    merged.truncate(CHECKED);
    merged
}
