//! `starter`: files of rules for a pack that is starting out, which a pack that has outgrown them does not inherit.
//!
//! A grammar that is complete, or weights that were fitted without these rules, would only be upset by them.

use toml::de::DeValue;

use crate::error::Fault;
use crate::rules::{Pack, weights};

impl Pack {
    /// Leaves out the inherited files that say `starter = "SECTION"`, if the pack is past needing them.
    pub(super) fn drop_outgrown_files(&mut self) -> Result<(), Fault> {
        let (mut files, mut is_complete) = (Vec::new(), false);
        for entry in self.entries.iter().filter(|entry| entry.section == "starter") {
            let Some(value) = self.value_of(entry) else { continue };
            let section: String = self.deserialize(value)?;
            if entry.layer + 1 < self.sources().len() {
                files.push(entry.file);
                is_complete = is_complete || self.has_rule_for_everything(&section, entry.layer);
            }
        }
        if !files.is_empty() && (is_complete || self.is_fitted_without(&files)) {
            self.entries.retain(|entry| !files.contains(&entry.file));
        }
        Ok(())
    }

    /// Whether a pack above `layer` has a rule of `section` with no condition.
    fn has_rule_for_everything(&self, section: &str, layer: usize) -> bool {
        let later = self.entries.iter().filter(|entry| entry.section == section && entry.layer > layer);
        later.filter_map(|entry| self.value_of(entry)).any(|rules| match rules.get_ref() {
            DeValue::Array(rules) => rules.iter().any(|rule| rule.get_ref().get("when").is_none()),
            _ => false,
        })
    }

    /// Whether the pack has weights, and none on a template of these files.
    fn is_fitted_without(&self, files: &[usize]) -> bool {
        // Weights that cannot be read are reported when the job loads them.
        let (fitted, mut has_weights) = (weights::files(self, weights::FILE).unwrap_or_default(), false);
        fitted.iter().for_each(|file| _ = weights::each_line(file, |_, _| has_weights = true));
        let own = self.entries.iter().filter(|entry| entry.section == "templates" && files.contains(&entry.file));
        has_weights
            && !own.filter_map(|entry| self.value_of(entry)).any(|templates| match templates.get_ref() {
                DeValue::Table(table) => table.keys().any(|name| weights::has_template(&fitted, name.get_ref())),
                _ => false,
            })
    }
}
