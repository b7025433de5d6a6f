//! The analyses that a word gets from the lexicon, alone or beside those of the input.

use std::sync::{Arc, OnceLock};

use super::{Analyses, Analysis, MAX_ANALYSES, Origin, WordReader, bare_item, complete, set};
use crate::formats::script::Script;
use crate::parse::lexicon::Lexicon;
use crate::rules::items::{Item, Schema};

impl WordReader {
    /// `word` with what the lexicon knows of it, if its analyses came from the input.
    pub fn with_second_opinion(&self, word: &Arc<Analyses>, schema: &Schema) -> Result<Arc<Analyses>, String> {
        let Some(lexicon) = self.lexicon.as_ref().filter(|_| word.origin == Origin::Input) else {
            return Ok(Arc::clone(word));
        };
        if let Some(known) = word.second_opinion.get() {
            return Ok(Arc::clone(known));
        }
        let (form, is_supplied, mut complaints) = (word.form.clone(), word.is_supplied, word.complaints.clone());
        let as_given = |own: &Analysis| Analysis {
            item: schema.as_given(&own.item),
            tag: own.tag.clone(),
            lexicon_tag: own.lexicon_tag.clone(),
            row: own.row.clone(),
            ..*own
        };
        let mut list: Vec<Analysis> = word.list.iter().map(as_given).collect();
        let found = self.look_up(&form, &bare_item(&form, is_supplied, schema), schema, &mut complaints)?;
        merge(&mut list, found, lexicon, schema);
        let is_settled = word.is_settled;
        if is_settled {
            list.truncate(1);
        }
        let (any, origin) = (complete(&mut list, &word.list, schema), Origin::Input);
        let merged =
            Analyses { list, any, origin, complaints, form, is_supplied, is_settled, second_opinion: OnceLock::new() };
        Ok(Arc::clone(word.second_opinion.get_or_init(|| Arc::new(merged))))
    }

    pub(super) fn look_up(
        &self,
        form: &str,
        bare: &Item,
        schema: &Schema,
        complaints: &mut Vec<String>,
    ) -> Result<Vec<Analysis>, String> {
        let Some(lexicon) = &self.lexicon else { return Ok(Vec::new()) };
        let script = self.script.unwrap_or(Script::Iast);
        let analyzer = lexicon.analyzer().map_err(|_| "the pack's lexicon is broken")?;
        let mut found = analyzer.analyze(form, script);
        found.truncate(MAX_ANALYSES);
        if script != Script::Iast {
            found.iter_mut().for_each(|analysis| analysis.tag = Script::Iast.convert(&analysis.tag, script));
        }
        let tags = found.iter().map(|analysis| (analysis.tag.as_str(), None, analysis.share, analysis.is_guessed));
        let mut list = self.distinct(tags, bare, schema, complaints);
        let mut previous = (String::new(), "");
        for Analysis { item, .. } in &mut list {
            let lemma = schema
                .feature("lemma")
                .and_then(|lemma| schema.values(item, lemma).first().copied())
                .unwrap_or_default();
            let stem = lemma.rsplit('-').next().unwrap_or_default();
            if stem != previous.0 {
                let usage = analyzer.usage(&script.convert(stem, Script::Slp1));
                let bound = if usage.last > 0.0 { "bound" } else { "" };
                previous =
                    (stem.to_owned(), if usage.is_adjective { "several" } else { usage.gender.unwrap_or(bound) });
            }
            set(schema, item, "usual_gender", previous.1);
        }
        Ok(list)
    }
}

/// Fills in what the lexicon knows of the input's analyses, and adds the likely ones that the input lacks.
fn merge(given: &mut Vec<Analysis>, mut found: Vec<Analysis>, lexicon: &Lexicon, schema: &Schema) {
    let mut is_given = vec![false; found.len()];
    for own in given.iter_mut() {
        let same: Vec<usize> = (0..found.len()).filter(|&at| lexicon.are_same(&own.item, &found[at].item)).collect();
        own.share = same.iter().map(|&at| found[at].share).sum();
        same.iter().for_each(|&at| is_given[at] = true);
        let Some(&likeliest) = same.first() else {
            set(schema, &mut own.item, "unconfirmed", "");
            continue;
        };
        schema.fill_gaps(&mut own.item, &found[likeliest].item);
    }
    let mut is_given = is_given.into_iter();
    found.retain(|analysis| is_given.next() == Some(false) && analysis.share >= lexicon.least_share);
    found.iter_mut().for_each(|analysis| set(schema, &mut analysis.item, "added", ""));
    given.append(&mut found);
}
