//! A morphology pack's word lists.

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::priors::Priors;
use super::tags::{GENDERS, place};
use super::verb_forms::{self, Hit, VerbForms};
use crate::error::{Error, Fault};
use crate::rules::classes::rows;
use crate::rules::{Pack, Text};
use crate::sanskrit::generator::Root;

/// More roots than this would make every start slow, and must be stored by `yojana tune`.
const MAX_UNSTORED_ROOTS: usize = 50;

/// How often the corpus has a word.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Count {
    pub seen: f32,
    /// It is in a list with no count, so someone wants it whatever the corpus says.
    pub is_pinned: bool,
}

impl Count {
    fn add(&mut self, written: Option<&str>) -> Result<(), String> {
        self.is_pinned |= written.is_none();
        self.seen += written.map_or(Ok(1.0), number)?;
        Ok(())
    }
}

pub(super) fn number(written: &str) -> Result<f32, String> {
    let count = written.parse().ok().filter(|count| (0.0..1e12).contains(count));
    count.ok_or_else(|| format!("`{written}` is not a count"))
}

#[derive(Debug, Clone, Default)]
pub(super) struct Stem {
    /// As a word of its own, in each gender and in none.
    pub free: [Count; GENDERS + 1],
    /// As the last member of a compound.
    pub last: [f32; GENDERS + 1],
    pub declension: Option<usize>,
    /// The verb and the suffix that it is made from.
    pub origin: Option<Box<(String, String)>>,
}

#[derive(Default)]
pub(super) struct Lexicon {
    pub stems: FxHashMap<String, Stem>,
    pub indeclinables: FxHashMap<String, Count>,
    /// Forms with their whole analyses.
    pub irregular: FxHashMap<String, Vec<(String, Count)>>,
    /// Forms that stand before another member of a compound, with their stems.
    pub members: FxHashMap<String, (String, f32)>,
    pub member_total: f64,
    pub roots: Vec<Root>,
    /// Each root's name, by that name and by any other.
    pub root_names: FxHashMap<String, String>,
    /// By [`Conjugation::listed_name`](super::conjugation::Conjugation::listed_name).
    pub verbs: FxHashMap<String, Count>,
    /// The counts of `verbs` without their prefixes.
    pub verb_totals: FxHashMap<String, f32>,
    /// For the verbs that a corpus has, its count of each recipe.
    pub verb_rows: FxHashMap<String, Vec<(usize, f32)>>,
    pub forms: Vec<VerbForms>,
    pub priors: Priors,
}

/// Hands each row of `files` to `take`, and notes what it refuses.
fn read_lists(pack: &Pack, files: &[Text], faults: &mut Vec<Fault>, mut take: impl FnMut(&str) -> Result<(), String>) {
    for file in files {
        match pack.file(file) {
            Ok(file) => {
                let text = if file.text.contains('ṁ') { file.text.replace('ṁ', "ṃ").into() } else { file.text };
                faults.extend(
                    rows(&text).filter_map(|(line, row)| Some(Fault::at_line(&file.name, line, take(row).err()?))),
                );
            }
            Err(fault) => faults.push(fault),
        }
    }
}

/// The first field of a row, and the others.
fn fields(row: &str) -> (&str, std::str::SplitAsciiWhitespace<'_>) {
    let mut fields = row.split_ascii_whitespace();
    (fields.next().unwrap_or_default(), fields)
}

pub(super) fn bare_root(verb: &str) -> &str {
    verb.rsplit('_').next().unwrap_or(verb)
}

impl Lexicon {
    /// Reads those word lists whose path `is_wanted`, which leaves it without verb forms and priors.
    pub fn read(pack: &Pack, grammar: &Grammar, is_wanted: impl Fn(&str) -> bool) -> Result<Self, Error> {
        let (mut lexicon, mut faults, lists) = (Self::default(), Vec::new(), &grammar.lists);
        type Add = fn(&mut Lexicon, &str, &Grammar) -> Result<(), String>;
        let readers: [(_, Add); 6] = [
            (&lists.roots, Self::add_root),
            (&lists.stems, Self::add_stem),
            (&lists.indeclinables, Self::add_indeclinable),
            (&lists.irregular, Self::add_irregular),
            (&lists.members, Self::add_member),
            (&lists.verbs, Self::add_verb),
        ];
        for (files, add) in readers {
            let files: Vec<_> = files.iter().filter(|file| is_wanted(file.get_ref())).cloned().collect();
            read_lists(pack, &files, &mut faults, |row| add(&mut lexicon, row, grammar));
        }
        for declension in &grammar.declensions.all {
            for stem in declension.whole_stems() {
                let stem = lexicon.stems.entry(stem.clone()).or_default();
                if !declension.kind.is_empty() || stem.free.iter().all(|count| count.seen == 0.0) {
                    let total: f32 = stem.free.iter().map(|count| count.seen).sum();
                    declension.genders.iter().for_each(|&gender| stem.free[gender].seen += 1.0 + total / 100.0);
                }
            }
        }
        if faults.is_empty() { Ok(lexicon) } else { Err(Error::Pack(faults)) }
    }

    pub fn load(pack: &Pack, grammar: &Grammar) -> Result<Self, Error> {
        let mut lexicon = Self::read(pack, grammar, |_| true)?;
        lexicon.priors = Priors::load(pack, grammar).map_err(|fault| Error::Pack(vec![fault]))?;
        lexicon.load_forms(pack, grammar).map_err(|fault| Error::Pack(vec![fault]))?;
        Ok(lexicon)
    }

    /// Reads the stored forms, and conjugates the roots that they lack.
    pub fn load_forms(&mut self, pack: &Pack, grammar: &Grammar) -> Result<(), Fault> {
        const ADVICE: &str = "`yojana tune` writes the forms of the roots anew";
        let mut is_stored = vec![false; self.roots.len()];
        for path in [verb_forms::FILE, verb_forms::FILE_OF_NEW_ROOTS] {
            let mut lacking = None;
            // A pack that was tuned before the one that it extends got more verbs has those from there.
            for file in pack.files_at(path) {
                let file = file?;
                let fault = |cause| Fault::in_file(&file.name, cause).with_help(ADVICE);
                let forms = VerbForms::read(file.text, &self.roots, grammar).map_err(fault)?;
                lacking = forms.missing_recipe.as_ref().map(|recipe| fault(format!("it has no forms for `{recipe}`")));
                forms.roots().for_each(|root| is_stored[root] = true);
                self.forms.push(forms);
                if lacking.is_none() && is_stored.iter().all(|&is| is) {
                    break;
                }
            }
            lacking.map_or(Ok(()), Err)?;
        }
        let new: Vec<_> = self.roots.iter().zip(is_stored).filter(|(_, is)| !is).map(|(root, _)| root).collect();
        if new.len() > MAX_UNSTORED_ROOTS {
            let cause = format!("{} roots have no stored forms; the limit is {MAX_UNSTORED_ROOTS}", new.len());
            return Err(pack.general_fault(cause).with_help(ADVICE));
        }
        if !new.is_empty() {
            let text = generate(&new, pack, grammar)?;
            self.forms
                .push(VerbForms::read(text.into(), &self.roots, grammar).map_err(|cause| pack.general_fault(cause))?);
        }
        Ok(())
    }

    pub fn find_verb(&self, form: &str, mut take: impl FnMut(Hit)) {
        self.forms.iter().for_each(|forms| forms.find(form, &mut take));
    }

    pub fn add_stem(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        let (written, notes) = fields(row);
        let sounds = grammar.listed(written)?;
        let (genders, declensions) = (&grammar.categories.genders, &grammar.declensions);
        let mut stem = self.stems.remove(&sounds).unwrap_or_default();
        let mut uncounted = Vec::new();
        for note in notes {
            if let Some(id) = note.strip_prefix("class=") {
                let found = declensions.all.iter().position(|it| it.id == id && sounds.ends_with(&it.ending));
                stem.declension = Some(found.ok_or_else(|| format!("no declension `{id}` has this stem's ending"))?);
            } else if let Some(origin) = note.strip_prefix("from=") {
                let (verb, suffix) = origin.split_once(';').ok_or("write `from=verb;suffix`")?;
                stem.origin = Some(Box::new((verb.to_owned(), suffix.to_owned())));
            } else {
                let (name, counts) = note.split_once(':').map_or((note, None), |(name, counts)| (name, Some(counts)));
                let gender = place(genders, name).or((name == "-").then_some(GENDERS));
                let gender = gender.ok_or_else(|| format!("`{name}` is none of the genders {}", genders.join(", ")))?;
                let counts = counts.map(|counts| counts.split_once('+').unwrap_or((counts, "0")));
                stem.free[gender].add(counts.map(|(free, _)| free))?;
                stem.last[gender] += counts.map_or(Ok(0.0), |(_, last)| number(last))?;
                uncounted.extend(counts.is_none().then_some(gender));
            }
        }
        if row.len() == written.len() {
            return Err(format!("`{written}` needs a gender: {}", genders.join(", ")));
        }
        let lacks_forms = |gender: &&usize| {
            stem.declension.is_none()
                && declensions.of(&sounds, **gender).is_none()
                && declensions.derived(&sounds, **gender).next().is_none()
        };
        if let Some(&gender) = uncounted.iter().find(lacks_forms) {
            return Err(format!("no declension fits `{written}` as {}", grammar.categories.gender(gender)));
        }
        self.stems.insert(sounds, stem);
        Ok(())
    }

    pub fn add_indeclinable(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        let (word, mut rest) = fields(row);
        self.indeclinables.entry(grammar.sandhi.in_pause(&grammar.listed(word)?)).or_default().add(rest.next())
    }

    pub fn add_irregular(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        let ((word, mut rest), mut count) = (fields(row), Count::default());
        let tag = rest.next().ok_or("an irregular form needs its analysis after it")?;
        count.add(rest.next())?;
        self.irregular.entry(grammar.sandhi.in_pause(&grammar.listed(word)?)).or_default().push((tag.into(), count));
        Ok(())
    }

    pub fn add_member(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        let (stem, mut rest) = fields(row);
        let (stem, count) = (grammar.listed(stem)?, rest.next().map_or(Ok(1.0), number)?);
        self.member_total += f64::from(count);
        let (commonest, total) = self.members.entry(grammar.member_form(&stem)).or_default();
        if count >= *total {
            *commonest = stem;
        }
        *total += count;
        Ok(())
    }

    pub fn add_verb(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        let (verb, mut rest) = fields(row);
        let (verb, written) = (self.renamed(verb), rest.next());
        self.verbs.entry(verb.clone()).or_default().add(written)?;
        *self.verb_totals.entry(bare_root(&verb).to_owned()).or_default() += written.map_or(Ok(1.0), number)?;
        for field in rest {
            let (name, count) = field.split_once(':').ok_or("after a verb's count, write `row:count`")?;
            if let Some(recipe) = grammar.verbs.recipes.iter().position(|recipe| recipe.name == name) {
                self.verb_rows.entry(verb.clone()).or_default().push((recipe, number(count)?));
            }
        }
        Ok(())
    }

    pub fn add_root(&mut self, row: &str, _: &Grammar) -> Result<(), String> {
        let root = Root::parse(row)?;
        let name = bare_root(&root.name);
        if let Some(other) = &root.other_name {
            self.root_names.entry(bare_root(other).to_owned()).or_insert_with(|| name.to_owned());
        }
        self.root_names.insert(name.to_owned(), name.to_owned());
        self.roots.push(root);
        Ok(())
    }

    /// `verb` with the name by which the list of roots knows its root.
    pub fn renamed(&self, verb: &str) -> String {
        let root = bare_root(verb).split('+').next().unwrap_or_default();
        let (prefixes, rest) = verb.split_at(verb.len() - bare_root(verb).len());
        [prefixes, self.root_names.get(root).map_or(root, String::as_str), &rest[root.len()..]].concat()
    }
}

/// The stored text for `roots`.
pub(super) fn generate(roots: &[&Root], pack: &Pack, grammar: &Grammar) -> Result<String, Fault> {
    verb_forms::generate(roots, grammar)
        .map_err(|at| pack.general_fault(format!("the root `{}` cannot be conjugated", roots[at].key())))
}
