//! The features in a tag of annotated data, whose brackets and order cannot be relied on.

use crate::morphology::Analyzer;
use crate::morphology::tags::{Gender, place};

#[derive(Debug, Default)]
pub(crate) struct Features {
    pub(in crate::morphology) lemma: String,
    pub(in crate::morphology) gender: Option<Gender>,
    pub(in crate::morphology) case: Option<usize>,
    pub(in crate::morphology) number: Option<usize>,
    pub(in crate::morphology) person: Option<usize>,
    pub(in crate::morphology) voice: Option<usize>,
    /// A root of the lexicon with its prefixes, as a list of verbs names it.
    pub(in crate::morphology) verb: Option<String>,
    pub(in crate::morphology) noun_suffix: Option<String>,
    pub(in crate::morphology) is_participle: bool,
    pub(in crate::morphology) is_indeclinable: bool,
    pub(in crate::morphology) is_member: bool,
}

impl Features {
    /// Whether it has case and number, or person and number.
    pub fn is_inflected(&self) -> bool {
        self.number.is_some() && (self.case.is_some() || self.person.is_some())
    }

    pub fn is_indeclinable(&self) -> bool {
        self.is_indeclinable && !self.is_inflected()
    }

    /// Whether `found` has this one's case, number and gender, or its person, number and voice.
    /// A gender counts only where both name one, as *aham* and *pañca* have none.
    pub fn is_met_by(&self, found: &Self) -> bool {
        let agrees = |a: Option<usize>, b: Option<usize>| a.zip(b).is_none_or(|(a, b)| a == b);
        match (self.is_inflected(), self.case) {
            (false, _) => found.is_indeclinable(),
            (true, Some(_)) => {
                (self.case, self.number) == (found.case, found.number) && agrees(self.gender, found.gender)
            }
            (true, None) => {
                (self.person, self.number) == (found.person, found.number) && agrees(self.voice, found.voice)
            }
        }
    }
}

impl Analyzer {
    /// The features of a tag in IAST. Of several analyses with `/` between them, those of the first.
    pub(crate) fn features(&self, tag: &str) -> Features {
        let (names, sources) = (&self.grammar.categories, &self.grammar.sources);
        let tag = tag.split('/').next().unwrap_or_default().trim_start_matches(['(', ' ']);
        let lemma = tag.find(['{', '(', '[']).map(|end| &tag[..end]);
        let mut features = Features { lemma: lemma.unwrap_or(tag).trim().to_owned(), ..Features::default() };
        let mut secondary = None;
        for (at, token) in tag.split(|c: char| "{}()[];:.,".contains(c) || c.is_whitespace()).enumerate() {
            features.verb = features.verb.or_else(|| self.verb_named(token));
            if at == 0 && lemma.is_some() {
                continue;
            }
            let token = self.grammar.spellings.get(token).map_or(token, String::as_str);
            let has = |list: &[String]| place(list, token).is_some();
            features.gender = features.gender.or(place(&names.genders, token));
            features.case = features.case.or(place(&names.cases, token));
            features.number = features.number.or(place(&names.numbers, token));
            features.person = features.person.or(place(&names.persons, token));
            features.voice = features.voice.or(place(&names.voices, token));
            features.noun_suffix = features.noun_suffix.or(has(&sources.noun_suffixes).then(|| token.to_owned()));
            features.is_participle |= has(&sources.participle);
            features.is_indeclinable |= has(&sources.indeclinable);
            features.is_member |= has(&sources.member);
            secondary = secondary.or(self.grammar.verbs.secondaries.iter().find(|rule| rule.tag == token));
        }
        if let Some((verb, secondary)) = features.verb.as_mut().zip(secondary) {
            verb.extend(["+", &secondary.id]);
        }
        features
    }

    fn verb_named(&self, token: &str) -> Option<String> {
        let mut parts: Vec<&str> = token.split(['_', '-']).collect();
        let root = parts.pop().filter(|root| root.len() > 1 && root.ends_with(|c: char| c.is_ascii_digit()))?;
        let root = self.lexicon.root_names.get(root)?;
        let mut name = String::new();
        for part in parts {
            let part = self.grammar.lemmas.get(part).map_or(part, String::as_str);
            self.grammar.verbs.prefixes.iter().find(|(prefix, _)| prefix == part)?;
            name.extend([part, "_"]);
        }
        Some(name + root)
    }
}
