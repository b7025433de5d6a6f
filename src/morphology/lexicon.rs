//! A morphology pack's word lists.

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::priors::Priors;
use super::verb_forms::{self, Hit, VerbForms};
use super::word_list::{Count, Entry, Irregular, Member, Stem, VerbUse, WordList, first_count, first_field};
use crate::error::{Error, Fault};
use crate::rules::Pack;
use crate::rules::bundled::Rows;
use crate::rules::classes::rows;
use crate::rules::pack::PackFile;
use crate::rules::symbol::symbol;
use crate::sanskrit::generator::Root;

/// More roots than this would make every start slow, and must be stored by `yojana tune`.
const MAX_UNSTORED_ROOTS: usize = 50;

/// The sections by which the words of a list are spelt and their notes are read.
const READING_SECTIONS: [&str; 3] = ["spelling", "final", "categories"];

#[derive(Default)]
pub(super) struct Lexicon {
    pub stems: WordList<Stem>,
    pub indeclinables: WordList<Count>,
    pub irregular: WordList<Irregular>,
    /// Stems that stand before another member of a compound.
    pub members: WordList<Member>,
    pub member_total: f64,
    pub roots: Vec<Root>,
    /// Each root's name, by that name and by any other.
    pub root_names: FxHashMap<String, String>,
    /// By [`Conjugation::listed_name`](super::conjugation::Conjugation::listed_name).
    pub verbs: WordList<VerbUse>,
    /// The counts of the verbs that were read, without their prefixes.
    pub verb_totals: FxHashMap<String, f32>,
    pub forms: Vec<VerbForms>,
    pub priors: Priors,
}

pub(super) fn bare_root(verb: &str) -> &str {
    verb.rsplit('_').next().unwrap_or(verb)
}

impl Lexicon {
    /// Reads those word lists whose path `is_wanted`, which leaves it without verb forms and priors.
    pub fn read(pack: &Pack, grammar: &Grammar, is_wanted: impl Fn(&str) -> bool) -> Result<Self, Error> {
        let (mut lexicon, mut faults, lists) = (Self::default(), Vec::new(), &grammar.lists);
        type Add = fn(&mut Lexicon, &str, &Grammar) -> Result<(), String>;
        let readers: [(_, &str, Add); 6] = [
            (&lists.roots, "roots", Self::add_root),
            (&lists.stems, "stems", Self::add_stem),
            (&lists.indeclinables, "indeclinables", Self::add_indeclinable),
            (&lists.irregular, "irregular", Self::add_irregular),
            (&lists.members, "members", Self::add_member),
            (&lists.verbs, "verbs", Self::add_verb),
        ];
        let reads_as_bundled = READING_SECTIONS.iter().all(|section| pack.has_as_bundled(section));
        for (paths, kind, add) in readers {
            let mut is_indexed = reads_as_bundled;
            for path in paths.iter().filter(|path| is_wanted(path.get_ref())) {
                let Ok(PackFile { name, text, rows: bundled }) = pack.file(path).map_err(|fault| faults.push(fault))
                else {
                    continue;
                };
                let is_own_kind = *path.get_ref() == format!("computed/{kind}.txt");
                let bundled = bundled.filter(|_| is_own_kind && std::mem::take(&mut is_indexed));
                if let Some(added) = bundled.and_then(|rows| lexicon.add_bundled(kind, rows, grammar)) {
                    faults.extend(added.err().map(|cause| Fault::in_file(&name, cause)));
                    continue;
                }
                let text = if text.contains('ṁ') { text.replace('ṁ', "ṃ").into() } else { text };
                let fault = |(line, row)| Some(Fault::at_line(&name, line, add(&mut lexicon, row, grammar).err()?));
                faults.extend(rows(&text).filter_map(fault));
            }
        }
        for declension in &grammar.declensions.all {
            for stem in declension.whole_stems() {
                let stem = lexicon.stems.entry(stem, grammar);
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
                let forms = VerbForms::read(file.text, file.rows, &self.roots, grammar).map_err(fault)?;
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
            self.forms.push(
                VerbForms::read(text.into(), None, &self.roots, grammar).map_err(|cause| pack.general_fault(cause))?,
            );
        }
        Ok(())
    }

    pub fn find_verb(&self, form: &str, mut take: impl FnMut(Hit)) {
        self.forms.iter().for_each(|forms| forms.find(form, &mut take));
    }

    /// `None` if the list has to be read row by row.
    fn add_bundled(&mut self, kind: &str, rows: Rows, grammar: &Grammar) -> Option<Result<(), String>> {
        let is_renamed = |(old, new): (&String, &String)| old != new && rows.sums.get(symbol(old)) != 0.0;
        Some(match kind {
            "stems" => self.stems.add_bundled(rows, grammar),
            "indeclinables" => self.indeclinables.add_bundled(rows, grammar),
            "irregular" => self.irregular.add_bundled(rows, grammar),
            "members" => {
                self.member_total += f64::from(rows.sums.get(symbol("")));
                self.members.add_bundled(rows, grammar)
            }
            "verbs" if !self.root_names.iter().any(is_renamed) => self.verbs.add_bundled(rows, grammar),
            _ => return None,
        })
    }

    /// The count of `root` with any prefixes.
    pub fn verb_total(&self, root: &str) -> f32 {
        let bundled = self.verbs.bundled.as_ref().map_or(0.0, |rows| rows.sums.get(symbol(root)));
        self.verb_totals.get(root).map_or(bundled, |read| read + bundled)
    }

    /// How often `form` stands before another member of a compound, and its commonest stem there.
    pub fn member(&self, form: &str, grammar: &Grammar) -> Option<(String, f32)> {
        let (mut commonest, mut total) = (None::<(String, f32)>, 0.0);
        grammar.each_stem_of_member(form, |stem| {
            let Some(count) = self.members.get(stem, grammar).map(|member| member.0) else { return };
            if grammar.member_form(stem) == form {
                total += count;
                commonest =
                    commonest.take().filter(|(_, most)| *most > count).or_else(|| Some((stem.to_owned(), count)));
            }
        });
        commonest.map(|(stem, _)| (stem, total))
    }

    pub fn add_stem(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        self.stems.add_row(row, grammar)
    }

    pub fn add_indeclinable(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        self.indeclinables.add_row(row, grammar)
    }

    pub fn add_irregular(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        self.irregular.add_row(row, grammar)
    }

    pub fn add_member(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        self.members.add_row(row, grammar)?;
        first_count(first_field(row).1).map(|count| self.member_total += f64::from(count))
    }

    pub fn add_verb(&mut self, row: &str, grammar: &Grammar) -> Result<(), String> {
        let (verb, notes) = first_field(row);
        let verb = self.renamed(verb);
        self.verbs.entry(&verb, grammar).add(&verb, notes, grammar)?;
        *self.verb_totals.entry(bare_root(&verb).to_owned()).or_default() += first_count(notes)?;
        VerbUse::check_rows(notes)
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
