//! The words of a treebank with their analyses, and what their endings say of other words.

use crate::sorting::Sorting;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// No longer ending is looked at, in letters.
const LONGEST_ENDING: usize = 6;
/// Only words that are seen so seldom are like those that have not been seen.
const RARE: f32 = 12.0;
/// So many of the patterns with one ending are kept.
const PATTERNS: usize = 48;
/// What is known of a shorter ending counts as so many words with the longer one.
const BACK_OFF: f32 = 3.0;

/// A row of CoNLL-U as a description has it: FEATS, and then `|UPOS=` and that.
pub(super) type Tag = Arc<str>;

/// One analysis of a form, and how much speaks for it.
#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub lemma: String,
    pub tag: Tag,
    pub count: f32,
}

/// A tag, and how its form becomes the lemma: by so many bytes off its end, and this in their place.
type Pattern = (Tag, Option<(usize, String)>);

#[derive(Default)]
pub(super) struct Vocabulary {
    forms: FxHashMap<String, Vec<Entry>>,
    /// The parts of speech of each lemma.
    lemmas: FxHashMap<String, Vec<Tag>>,
    patterns: Vec<Pattern>,
    /// How many words have each ending, and how many of them each of its commonest patterns.
    endings: FxHashMap<String, (f32, Vec<(u32, f32)>)>,
}

pub(super) fn upos(tag: &str) -> &str {
    tag.rsplit_once("|UPOS=").map_or("", |(_, upos)| upos)
}

/// The line of a vocabulary file for a word, without its count. A lemma that is the form itself is not repeated.
pub(super) fn label(form: &str, lemma: &str, tag: &str) -> String {
    let (feats, upos) = tag.rsplit_once("|UPOS=").unwrap_or((tag, ""));
    // A line that starts with `#` would be a comment.
    let cells = [upos, feats, form, if lemma == form { "=" } else { lemma }];
    cells.map(|cell| if cell.is_empty() { "_" } else { cell }).join("\t")
}

/// The endings of `form`, from the empty one on. That of a word with a capital is told from that of one without.
fn endings(form: &str) -> impl Iterator<Item = (usize, String)> {
    let mark = if form.starts_with(char::is_uppercase) { "A" } else { "a" };
    let starts = [form.len()].into_iter().chain(form.char_indices().rev().map(|(start, _)| start));
    starts.take(LONGEST_ENDING + 1).map(move |start| (form.len() - start, [mark, &form[start..]].concat()))
}

impl Vocabulary {
    /// `lines` are [`label`]s with their counts. Others are passed over.
    pub fn of<'a>(lines: impl Iterator<Item = (&'a str, f32)>) -> Self {
        let (mut own, mut tags) = (Self::default(), FxHashMap::<[&str; 2], Tag>::default());
        for (label, count) in lines.filter(|(_, count)| *count > 0.0) {
            let [upos, feats, form, lemma] = label.split('\t').collect::<Vec<_>>()[..] else { continue };
            let filled = |cell: &'a str| if cell == "_" { "" } else { cell };
            let tag = tags.entry([upos, feats]).or_insert_with(|| [filled(feats), "|UPOS=", upos].concat().into());
            let lemma = if lemma == "=" { form } else { filled(lemma) };
            let entries = own.forms.entry(form.to_owned()).or_default();
            match entries.iter_mut().find(|known| known.tag == *tag && known.lemma == lemma) {
                Some(known) => known.count += count,
                None => entries.push(Entry { lemma: lemma.to_owned(), tag: Arc::clone(tag), count }),
            }
        }
        own.learn_endings();
        own
    }

    fn learn_endings(&mut self) {
        let mut forms: Vec<(&String, &Vec<Entry>)> = self.forms.iter().collect();
        forms.sort_unstable_by_key(|(form, _)| *form);
        let (mut numbers, mut seen) = (FxHashMap::<Pattern, u32>::default(), FxHashMap::<String, Vec<u32>>::default());
        let has_rare_words = forms.iter().any(|(_, entries)| total(entries) <= RARE);
        for (form, entries) in forms {
            for Entry { lemma, tag, .. } in entries {
                let parts_of_speech = self.lemmas.entry(lemma.clone()).or_default();
                if parts_of_speech.iter().all(|known| upos(known) != upos(tag)) {
                    parts_of_speech.push(Arc::clone(tag));
                }
                if total(entries) > RARE && has_rare_words {
                    continue;
                }
                let alike = form.chars().zip(lemma.chars()).take_while(|(a, b)| a == b);
                let stem: usize = alike.map(|(letter, _)| letter.len_utf8()).sum();
                let is_regular = stem > 0 && form[stem..].chars().count() <= LONGEST_ENDING;
                let edit = is_regular.then(|| (form.len() - stem, lemma[stem..].to_owned()));
                let mut number = |edit: Option<(usize, String)>| {
                    *numbers.entry((Arc::clone(tag), edit)).or_insert_with_key(|pattern| {
                        self.patterns.push(pattern.clone());
                        self.patterns.len() as u32 - 1
                    })
                };
                let (cut, [short, long]) = (edit.as_ref().map_or(0, |(cut, _)| *cut), [None, edit].map(&mut number));
                for (length, ending) in endings(form) {
                    seen.entry(ending).or_default().push(if length < cut { short } else { long });
                }
            }
        }
        let counted = |(ending, mut all): (String, Vec<u32>)| {
            all.sort_unstable();
            let mut counts: Vec<(u32, f32)> = all.chunk_by(u32::eq).map(|run| (run[0], run.len() as f32)).collect();
            counts.order_by(|a, b| b.1.total_cmp(&a.1));
            counts.truncate(PATTERNS);
            (ending, (all.len() as f32, counts))
        };
        self.endings = seen.into_iter().map(counted).collect();
    }

    pub fn is_empty(&self) -> bool {
        self.forms.is_empty()
    }

    /// The analyses that `form` was seen with, or else those of the same in small letters.
    pub fn seen(&self, form: &str) -> &[Entry] {
        self.forms.get(form).or_else(|| self.forms.get(&form.to_lowercase())).map_or(&[], Vec::as_slice)
    }

    /// Whether the treebank has the lemma of `entry` with its part of speech.
    pub fn has_lemma(&self, entry: &Entry) -> bool {
        let tags = self.lemmas.get(&entry.lemma).filter(|_| !entry.lemma.is_empty());
        tags.is_some_and(|tags| tags.iter().any(|tag| upos(tag) == upos(&entry.tag)))
    }

    /// What `form` may be by its ending, each with its share. The lemma is empty where the ending does not tell it.
    pub fn guesses(&self, form: &str) -> Vec<Entry> {
        let mut shares = FxHashMap::<u32, f32>::default();
        let mut known: Vec<_> = endings(form).filter_map(|(_, ending)| self.endings.get(&ending)).collect();
        if known.is_empty() {
            known.extend(["a", "A"].iter().filter_map(|empty| self.endings.get(*empty)));
        }
        let mut left = 1.0;
        for (all, patterns) in known.into_iter().rev() {
            patterns.iter().for_each(|(it, count)| *shares.entry(*it).or_default() += left * count / (all + BACK_OFF));
            left *= BACK_OFF / (all + BACK_OFF);
        }
        let mut shares: Vec<(u32, f32)> = shares.into_iter().collect();
        shares.sort_unstable_by_key(|(pattern, _)| *pattern);
        let guess = |(pattern, count): (u32, f32)| {
            let (tag, edit) = &self.patterns[pattern as usize];
            let lemma =
                edit.as_ref().and_then(|(cut, end)| Some([form.get(..form.len().checked_sub(*cut)?)?, end].concat()));
            Entry { lemma: lemma.unwrap_or_default(), tag: Arc::clone(tag), count }
        };
        shares.into_iter().map(guess).collect()
    }
}

pub(super) fn total(entries: &[Entry]) -> f32 {
    entries.iter().map(|entry| entry.count).sum()
}
