//! `retired` and `[renamed]`: names that a pack once had, and that the packs which extend it may still use.

use std::collections::BTreeMap;

use crate::error::Fault;
use crate::rules::{Pack, Text};
use crate::sorting::Sorting;

/// What became of a name: the pack that says so, as its layer, and the new name unless it is retired.
pub(super) type FormerNames = BTreeMap<String, (usize, Option<String>)>;

/// The name of a rule or a class, or that of a definition without its parameters.
pub(super) fn bare(name: &str) -> &str {
    name.split('(').next().unwrap_or_default().trim()
}

impl Pack {
    pub(super) fn read_former_names(&self) -> Result<FormerNames, Fault> {
        let mut names = FormerNames::new();
        for (layer, list) in self.values("retired") {
            names.extend(self.deserialize::<Vec<String>>(list)?.into_iter().map(|name| (name, (layer, None))));
        }
        for (layer, table) in self.values("renamed") {
            let renamed = self.deserialize::<BTreeMap<String, String>>(table)?;
            names.extend(renamed.into_iter().map(|(old, new)| (old, (layer, Some(new)))));
        }
        Ok(names)
    }

    /// What `name` is called now, through any number of renamings.
    pub fn present_name<'a>(&'a self, name: &'a str) -> &'a str {
        let names = std::iter::successors(Some(name), |name| self.former_names.get(*name)?.1.as_deref());
        names.take(self.former_names.len() + 1).last().unwrap_or(name)
    }

    /// `name` as the pack at `layer` means it.
    pub(super) fn as_now_named(&self, layer: usize, name: Text) -> Text {
        let old = bare(name.get_ref());
        match self.former_names.get(old) {
            Some((since, Some(_))) if *since < layer => {
                Text::new(name.span(), name.get_ref().replacen(old, self.present_name(old), 1))
            }
            _ => name,
        }
    }

    pub fn is_retired(&self, name: &str) -> bool {
        self.former_names.get(name).is_some_and(|(_, new)| new.is_none())
    }

    /// Whether this very thing is retired, and is not one of that name which a later pack has made.
    pub(super) fn has_retired(&self, name: &Text) -> bool {
        self.former_names
            .get(name.get_ref())
            .is_some_and(|(since, new)| new.is_none() && self.layer_of(&name.span()) <= *since)
    }

    /// A warning for each use of a former name.
    pub fn uses_of_former_names(&self) -> Vec<Fault> {
        let earliest = self.former_names.values().map(|(layer, _)| *layer).min().unwrap_or(usize::MAX);
        let mut warnings = Vec::new();
        for entry in self.entries.iter().filter(|entry| entry.layer > earliest) {
            for name in self.names_in(entry, true) {
                let Some((since, new)) = self.former_names.get(name.get_ref()).filter(|it| it.0 < entry.layer) else {
                    continue;
                };
                let (pack, old) = (self.sources()[*since].name(), name.get_ref());
                warnings.push(match new {
                    Some(_) => self
                        .fault(name.span(), format!("{pack} has renamed `{old}`"))
                        .with_help(format!("write `{}`", self.present_name(old))),
                    None => self.fault(name.span(), format!("{pack} has retired `{old}`")),
                });
            }
        }
        warnings.order_by_key(Fault::to_string);
        warnings.dedup();
        warnings
    }
}
