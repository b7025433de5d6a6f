//! The entries of one kind of word list, and how rows add up to them.
//!
//! A user's lists are read at start-up, which finds their faults. Of a bundled list only the rows are read that are asked for.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::tags::{GENDERS, place};
use crate::rules::bundled::Rows;
use crate::rules::classes::{cut_at, rows};

/// What the rows of one word add up to.
pub(super) trait Entry: Default + Clone {
    /// What a word, as a list writes it, is looked up by.
    fn key(written: &str, grammar: &Grammar) -> Result<String, String>;

    /// `notes` are the fields of a row after its first.
    fn add(&mut self, key: &str, notes: &str, grammar: &Grammar) -> Result<(), String>;
}

#[derive(Clone, Default)]
pub(super) struct WordList<T> {
    /// Each with what `bundled` has of it.
    pub read: FxHashMap<String, T>,
    pub bundled: Option<Rows>,
}

/// The first field of a row, and the others.
pub(super) fn first_field(row: &str) -> (&str, &str) {
    row.split_once(|sign: char| sign.is_ascii_whitespace()).unwrap_or((row, ""))
}

impl<T: Entry> WordList<T> {
    #[inline]
    pub fn get(&self, key: &str, grammar: &Grammar) -> Option<Cow<'_, T>> {
        self.read.get(key).map(Cow::Borrowed).or_else(|| self.as_bundled(key, grammar).map(Cow::Owned))
    }

    pub fn has(&self, key: &str) -> bool {
        self.read.contains_key(key) || self.bundled.as_ref().is_some_and(|rows| rows.has(key))
    }

    pub fn len(&self) -> usize {
        let Some(rows) = &self.bundled else { return self.read.len() };
        rows.count + self.read.keys().filter(|key| !rows.has(key)).count()
    }

    #[inline]
    pub fn as_bundled(&self, key: &str, grammar: &Grammar) -> Option<T> {
        let mut rows = self.bundled.as_ref()?.of(key);
        let (first, mut entry) = (rows.next()?, T::default());
        [first].into_iter().chain(rows).try_for_each(|notes| entry.add(key, notes, grammar)).ok()?;
        Some(entry)
    }

    /// The entry of `key`, to be changed.
    pub fn entry(&mut self, key: &str, grammar: &Grammar) -> &mut T {
        let bundled = (!self.read.contains_key(key)).then(|| self.as_bundled(key, grammar)).flatten();
        self.read.entry(key.to_owned()).or_insert_with(|| bundled.unwrap_or_default())
    }

    pub fn add_row(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        let (written, notes) = first_field(row);
        let key = T::key(written, grammar)?;
        self.entry(&key, grammar).add(&key, notes, grammar).map_err(|cause| cause.replace(WORD, written))
    }

    /// Takes a bundled list after those that have been read.
    pub fn add_bundled(&mut self, rows: Rows, grammar: &Grammar) -> Result<(), String> {
        for (key, entry) in &mut self.read {
            rows.of(key).try_for_each(|notes| entry.add(key, notes, grammar))?;
        }
        self.bundled = Some(rows);
        Ok(())
    }

    /// Reads the bundled rows too.
    pub fn read_all(&mut self, grammar: &Grammar) -> &mut FxHashMap<String, T> {
        let keys = rows(self.bundled.as_ref().map_or("", |rows| rows.text));
        keys.filter_map(|(_, row)| T::key(first_field(row).0, grammar).ok())
            .for_each(|key| _ = self.entry(&key, grammar));
        self.bundled = None;
        &mut self.read
    }
}

/// Stands in a message for the word as its row writes it.
const WORD: &str = "<word>";

/// How often the corpus has a word. By itself it is the entry of an indeclinable.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Count {
    pub seen: f32,
    /// It is in a list with no count, so someone wants it whatever the corpus says.
    pub is_pinned: bool,
}

impl Count {
    fn count(&mut self, written: Option<&str>) -> Result<(), String> {
        self.is_pinned |= written.is_none();
        self.seen += written.map_or(Ok(1.0), number)?;
        Ok(())
    }
}

pub(super) fn number(written: &str) -> Result<f32, String> {
    let count = written.parse::<u32>().map(|whole| whole as f32).or_else(|_| written.parse());
    count.ok().filter(|count| (0.0..1e12).contains(count)).ok_or_else(|| format!("`{written}` is not a count"))
}

/// The count with which `notes` begin, or 1.
pub(super) fn first_count(notes: &str) -> Result<f32, String> {
    notes.split_ascii_whitespace().next().map_or(Ok(1.0), number)
}

impl Entry for Count {
    fn key(written: &str, grammar: &Grammar) -> Result<String, String> {
        Ok(grammar.sandhi.in_pause(&grammar.listed(written)?))
    }

    fn add(&mut self, _: &str, notes: &str, _: &Grammar) -> Result<(), String> {
        self.count(notes.split_ascii_whitespace().next())
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Stem {
    /// As a word of its own, in each gender and in none.
    pub free: [Count; GENDERS + 1],
    /// As the last member of a compound.
    pub last: [f32; GENDERS + 1],
    pub declension: Option<usize>,
    /// The verb and the suffix that it is made from.
    pub origin: Option<Box<(String, String)>>,
}

impl Entry for Stem {
    fn key(written: &str, grammar: &Grammar) -> Result<String, String> {
        grammar.listed(written)
    }

    fn add(&mut self, sounds: &str, notes: &str, grammar: &Grammar) -> Result<(), String> {
        let (genders, declensions) = (&grammar.categories.genders, &grammar.declensions);
        let mut uncounted = Vec::new();
        for note in notes.split_ascii_whitespace() {
            if let Some(id) = note.strip_prefix("class=") {
                let found = declensions.all.iter().position(|it| it.id == id && sounds.ends_with(&it.ending));
                self.declension = Some(found.ok_or_else(|| format!("no declension `{id}` has this stem's ending"))?);
            } else if let Some(origin) = note.strip_prefix("from=") {
                let (verb, suffix) = cut_at(origin, b';').ok_or("write `from=verb;suffix`")?;
                self.origin = Some(Box::new((verb.to_owned(), suffix.to_owned())));
            } else {
                let (name, counts) = cut_at(note, b':').map_or((note, None), |(name, counts)| (name, Some(counts)));
                let gender = place(genders, name).or((name == "-").then_some(GENDERS));
                let gender = gender.ok_or_else(|| format!("`{name}` is none of the genders {}", genders.join(", ")))?;
                let counts = counts.map(|counts| cut_at(counts, b'+').unwrap_or((counts, "0")));
                self.free[gender].count(counts.map(|(free, _)| free))?;
                self.last[gender] += counts.map_or(Ok(0.0), |(_, last)| number(last))?;
                uncounted.extend(counts.is_none().then_some(gender));
            }
        }
        if notes.is_empty() {
            return Err(format!("`{WORD}` needs a gender: {}", genders.join(", ")));
        }
        let lacks_forms = |gender: &&usize| {
            self.declension.is_none()
                && declensions.of(sounds, **gender).is_none()
                && declensions.derived(sounds, **gender).next().is_none()
        };
        match uncounted.iter().find(lacks_forms) {
            Some(&gender) => Err(format!("no declension fits `{WORD}` as {}", grammar.categories.gender(gender))),
            None => Ok(()),
        }
    }
}

/// The whole analyses of a form that nothing generates.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Irregular(pub Vec<(String, Count)>);

impl Entry for Irregular {
    fn key(written: &str, grammar: &Grammar) -> Result<String, String> {
        Count::key(written, grammar)
    }

    fn add(&mut self, _: &str, notes: &str, _: &Grammar) -> Result<(), String> {
        let (mut notes, mut count) = (notes.split_ascii_whitespace(), Count::default());
        let tag = notes.next().ok_or("an irregular form needs its analysis after it")?;
        count.count(notes.next())?;
        self.0.push((tag.to_owned(), count));
        Ok(())
    }
}

/// How often a stem stands before another member of a compound.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Member(pub f32);

impl Entry for Member {
    fn key(written: &str, grammar: &Grammar) -> Result<String, String> {
        grammar.listed(written)
    }

    fn add(&mut self, _: &str, notes: &str, _: &Grammar) -> Result<(), String> {
        first_count(notes).map(|count| self.0 += count)
    }
}

/// How often the corpus has a verb, and each of its recipes.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct VerbUse {
    pub count: Count,
    /// As `recipe:count`, with white space between. A look-up wants only one of them.
    rows: String,
}

impl VerbUse {
    /// `None` if the verb's recipes are not counted.
    pub fn count_of_row(&self, recipe: &str) -> Option<f32> {
        let rows = self.rows.split_ascii_whitespace().filter(|row| row.as_bytes().get(recipe.len()) == Some(&b':'));
        let mut counts = rows.filter_map(|row| row.strip_prefix(recipe)?.get(1..));
        (!self.rows.is_empty()).then(|| counts.next().and_then(|count| number(count).ok()).unwrap_or(0.0))
    }

    /// The fault, if any, of the counts of recipes in `notes`.
    pub fn check_rows(notes: &str) -> Result<(), String> {
        notes.split_ascii_whitespace().skip(1).try_for_each(|row| {
            number(cut_at(row, b':').ok_or("after a verb's count, write `row:count`")?.1).map(|_| ())
        })
    }
}

impl Entry for VerbUse {
    fn key(written: &str, _: &Grammar) -> Result<String, String> {
        Ok(written.to_owned())
    }

    fn add(&mut self, _: &str, notes: &str, _: &Grammar) -> Result<(), String> {
        let (count, rows) = first_field(notes.trim_ascii_start());
        self.rows.extend([rows, if rows.is_empty() { "" } else { " " }]);
        self.count.count(Some(count).filter(|count| !count.is_empty()))
    }
}
