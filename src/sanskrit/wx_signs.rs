//! Telling whether a table in plain ASCII is in WX, as it is taken to be, by how it spells the pack's tags.

use rustc_hash::FxHashSet;

use crate::error::Fault;
use crate::formats::script::Script;
use crate::model::lattice::Lattice;

/// The spellings of tags that only WX has, and those that only SLP1 has. The other schemes share most of the latter.
pub(crate) struct WxSigns {
    in_favour: FxHashSet<String>,
    against: FxHashSet<String>,
}

impl WxSigns {
    /// `own` is the script that the tags are written in.
    pub fn of(tags: &[&str], own: Script) -> Self {
        let spelt = |script| tags.iter().map(|tag| own.convert_words(tag, script)).collect::<FxHashSet<_>>();
        let (wx, slp1) = (spelt(Script::Wx), spelt(Script::Slp1));
        Self { in_favour: &wx - &slp1, against: &slp1 - &wx }
    }

    /// Fails if the table speaks against WX, and gives a warning if nothing speaks for it.
    pub fn check(&self, lattice: &Lattice) -> Result<Option<Fault>, Fault> {
        let fault = |message: String| {
            Fault::at_line(&lattice.file, lattice.line, message).with_help("name the script with --script")
        };
        let words = || lattice.slots.iter().map(|slot| &slot.description);
        let tags = || words().flat_map(|word| word.tags.split(|c: char| !c.is_alphanumeric()));
        let in_favour = tags().filter(|tag| self.in_favour.contains(*tag)).count();
        // Of other schemes only SLP1 has these letters, and uses them seldom.
        let has_own_letters = words().any(|word| word.form.contains(['w', 'W', 'x', 'X']));
        let tolerated = in_favour.saturating_sub(1) + usize::from(has_own_letters);
        match tags().filter(|tag| self.against.contains(*tag)).nth(tolerated) {
            Some(tag) => Err(fault(format!("a table in plain ASCII is read as WX, and the tag `{tag}` is not WX"))),
            None if in_favour > 0 || has_own_letters => Ok(None),
            None => {
                Ok(Some(fault("a table in plain ASCII is read as WX, and this one could be in another script".into())))
            }
        }
    }
}
