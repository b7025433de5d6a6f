//! One spelling of each word for the rules to test, however it was typed.

use regex::Regex;

use super::rules::Rules;
use crate::formats::script::Script;

/// The script that a pack's trees are written in, and the ways in which they depart from it.
pub(super) struct Spelling {
    pub script: Script,
    pub replace: Vec<(Regex, String)>,
}

impl Rules {
    /// The script of a sentence with these words. A pack with no `[spelling]` has none.
    pub(crate) fn script_of<'a>(
        &self,
        mut forms: impl Iterator<Item = &'a str>,
        named: Option<Script>,
    ) -> Option<Script> {
        let usual = self.spelling.as_ref()?.script;
        named.or_else(|| forms.find_map(Script::detect)).or(Some(usual))
    }

    /// The feature `text`: `form` in small letters and, if it has a script, in IAST.
    pub(super) fn text_of(&self, form: &str, script: Option<Script>) -> String {
        let (Some(spelling), Some(script)) = (&self.spelling, script) else { return form.to_lowercase() };
        // In the other Roman schemes a capital is a letter of its own.
        let mut text = if script == Script::Velthuis { form.to_lowercase() } else { form.to_owned() };
        for (pattern, by) in spelling.replace.iter().filter(|_| script == spelling.script) {
            text = pattern.replace_all(&text, by).into_owned();
        }
        script.convert(&script.plain(&text), Script::Iast)
    }

    /// A word of the pack, in the script of the sentence that it is put into.
    pub(super) fn respelt(&self, form: &str, script: Option<Script>) -> String {
        match self.spelling.as_ref().zip(script) {
            Some((spelling, script)) => spelling.script.convert(form, script),
            None => form.to_owned(),
        }
    }
}
