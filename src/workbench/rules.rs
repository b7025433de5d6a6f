//! Rules in the page: opening one, checking it as it is typed, keeping it, and asking why an arc is missing.

use std::ops::Range;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Workbench;
use super::packs::Loaded;
use super::rule_file::RuleFile;
use crate::error::{Error, Fault};
use crate::job::{Sources, why_not};
use crate::parse::Parser;
use crate::rules::condition::trace;
use crate::rules::{JobKind, Pack};

const MAX_RULE_BYTES: usize = 100_000;

/// A rule of an offered pack, and what the editor has made of it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RuleEdit {
    pub job: JobKind,
    pub pack: Option<String>,
    /// The id with which it was opened. A new rule has none.
    rule: Option<String>,
    #[serde(default)]
    text: String,
    /// The fingerprint of its file when it was opened.
    #[serde(default)]
    base: String,
    /// The sentence from which a trial goes on.
    #[serde(default)]
    pub from: usize,
    /// The sentence that is open in the page, which a trial takes first.
    pub sentence: Option<usize>,
}

/// An edited rule in its file, before that is written.
pub(super) struct Draft {
    file: RuleFile,
    pub text: String,
    lines: Range<usize>,
    manifest: String,
}

impl Draft {
    pub fn pack(&self) -> Result<Pack, Error> {
        self.file.drafted(self.text.clone(), self.manifest.clone())
    }

    pub fn path(&self) -> String {
        self.file.path().display().to_string()
    }

    /// The line of the editor that `fault` is on, counted from 1.
    pub fn line_of(&self, fault: &Fault) -> Option<usize> {
        let line = fault.line().filter(|line| self.lines.contains(line) && fault.file() == self.path())?;
        Some(line - self.lines.start + 1)
    }

    pub fn mark(&self, fault: &Fault, severity: &str) -> Value {
        let (line, columns) = (self.line_of(fault), fault.columns().unwrap_or(0..0));
        let message = match (line, fault.help()) {
            (Some(_), Some(help)) => format!("{}; {help}", fault.message()),
            (Some(_), None) => fault.message().to_owned(),
            (None, _) => fault.to_string(),
        };
        json!({ "severity": severity, "line": line, "from": columns.start, "to": columns.end, "message": message })
    }
}

impl Workbench {
    fn rule_file(&mut self, edit: &RuleEdit) -> Result<(RuleFile, String), Error> {
        self.packs.refresh();
        let (folder, manifest) = self.packs.writable(edit.job, edit.pack.as_deref())?;
        let loaded = self.packs.get(edit.job, edit.pack.as_deref())?;
        let missing = |id| Error::Usage(format!("the pack has no rule `{id}` that can be edited here"));
        let rule = edit.rule.as_ref().map(|id| loaded.rule(id).ok_or_else(|| missing(id))).transpose()?;
        Ok((RuleFile::of(&loaded.pack, rule, &folder)?, manifest))
    }

    pub(super) fn draft(&mut self, edit: &RuleEdit) -> Result<Draft, Error> {
        if edit.text.len() > MAX_RULE_BYTES {
            return Err(Error::Usage(format!("the editor takes {MAX_RULE_BYTES} bytes; edit the file for more")));
        }
        let (file, manifest) = self.rule_file(edit)?;
        // Keys above any header would go to whatever stands before them in the file.
        let first = edit.text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        if first.is_some_and(|line| !line.starts_with('[')) && !file.rule.starts_with('{') {
            return Err(Error::Usage("a rule begins with its header, such as [[arc]]".into()));
        }
        let (text, lines) = file.with(&edit.text);
        Ok(Draft { file, text, lines, manifest })
    }

    pub(super) fn open_rule(&mut self, edit: &RuleEdit) -> Result<Value, Error> {
        let (file, _) = self.rule_file(edit)?;
        Ok(json!({ "text": file.rule, "base": file.fingerprint(), "path": file.path() }))
    }

    /// What `yojana check` would say of the edit, but for its examples.
    pub(super) fn check_rule(&mut self, edit: &RuleEdit) -> Result<Value, Error> {
        let draft = self.draft(edit)?;
        let warnings = draft.pack().map(|pack| pack.inspected(false)).and_then(|pack| {
            // The weights and the lexicon are slow to load, and no rule can break them.
            if pack.job == JobKind::Parse {
                Parser::new(&pack, false).map(drop)
            } else {
                crate::jobs::load(&pack).map(drop)
            }?;
            Ok(pack.warnings())
        });
        let marks: Vec<Value> = match warnings {
            Ok(all) => {
                all.iter().filter(|it| draft.line_of(it).is_some()).map(|it| draft.mark(it, "warning")).collect()
            }
            Err(Error::Pack(faults)) => faults.iter().map(|fault| draft.mark(fault, "error")).collect(),
            Err(error) => return Err(error),
        };
        Ok(json!({ "marks": marks }))
    }

    /// Writes the edit, if it leaves a sound pack, and gives the id that the rule now has.
    pub(super) fn keep_rule(&mut self, edit: &RuleEdit) -> Result<Value, Error> {
        let draft = self.draft(edit)?;
        if draft.file.fingerprint() != edit.base {
            return Err(draft.file.changed());
        }
        let kept = Loaded::new(draft.pack()?, edit.job)?;
        let is_edited =
            |rule: &&crate::job::WrittenRule| draft.line_of(&kept.pack.fault(rule.span.clone(), "")).is_some();
        let id = kept.rules.iter().filter(is_edited).min_by_key(|rule| rule.span.start).map(|rule| rule.id.clone());
        if self.packs.is_kept_in_the_work(edit.job, edit.pack.as_deref())? {
            self.store.claim()?;
        }
        draft.file.write(&draft.text, &draft.manifest)?;
        self.packs.reload(edit.job, edit.pack.as_deref())?;
        Ok(json!({ "rule": id, "path": draft.path(), "version": self.packs.version() }))
    }

    /// The answer of `explain --why-not`, which is about the rules and not the reader's choices.
    pub(super) fn why_not(&mut self, number: usize, question: &str) -> Result<Value, Error> {
        let (stored, work) = self.store.get(number)?;
        let (pack, parser) = self.packs.parser()?.1.traced()?;
        let unit = parser.unit(stored.read(parser, work)?);
        let (case, log) = trace::record(true, || unit.case());
        let (mut lines, remedy) = why_not(&*unit, (&case?, log), question, &Sources::new(pack))?;
        lines.extend(remedy.as_ref().map(|remedy| remedy.advice()));
        Ok(json!({ "lines": lines, "rule": remedy.map(|remedy| remedy.rule()) }))
    }
}
