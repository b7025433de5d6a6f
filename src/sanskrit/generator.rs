//! The adapter to `vidyut-prakriya`, which conjugates roots by Pāṇini's rules.

use std::str::FromStr;

use serde::Deserialize;
use vidyut_prakriya::args::{
    BaseKrt, Dhatu, DhatuPada, Gana, Krdanta, Lakara, Prayoga, Purusha, Sanadi, Tinanta, Vacana,
};
use vidyut_prakriya::dhatupatha::create_dhatu;
use vidyut_prakriya::{Prakriya, Vyakarana};

use crate::sanskrit::sounds::{from_iast, has_vowel};

/// One of the generator's own names, such as a lakāra.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String", bound = "T: FromStr")]
pub(crate) struct Named<T>(T);

impl<T: FromStr> TryFrom<String> for Named<T> {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse().map(Self).map_err(|_| format!("vidyut-prakriya has no `{name}` of this kind"))
    }
}

/// A row of the list of roots.
pub(crate) struct Root {
    /// In IAST, with any prefixes and a number: `sam_gam1`.
    pub name: String,
    /// Counted from 0.
    pub class: usize,
    /// Its place in the class, which decides some of its forms.
    place: u16,
    as_taught: String,
    /// Its name where that follows the Dhātupāṭha and not the dictionary, as in older lists and in tables.
    pub other_name: Option<String>,
}

impl Root {
    pub fn parse(row: &str) -> Result<Self, String> {
        let fields: Vec<_> = row.split_whitespace().collect();
        let ([name, code, as_taught] | [name, code, as_taught, _]) = fields[..] else {
            return Err("a root needs a name, a class and its form as taught, as in `gam1 1 ga\\mx~`".to_owned());
        };
        from_iast(name.trim_end_matches(|c: char| c.is_ascii_digit()))?;
        let (class, place) = code.split_once('.').unwrap_or((code, "0"));
        let class = class.parse::<usize>().ok().filter(|class| (1..=10).contains(class));
        let (Some(class), Ok(place)) = (class, place.parse()) else {
            return Err(format!("`{code}` is not a class from 1 to 10, or a place in one such as 01.1137"));
        };
        let is_slp1 = as_taught.bytes().all(|sound| sound.is_ascii_alphabetic() || b"~\\^".contains(&sound));
        if !is_slp1 || !has_vowel(as_taught) || as_taught.len() > 24 {
            return Err(format!("`{as_taught}` is not a root in SLP1"));
        }
        let other_name = fields.get(3).map(|name| name.to_string());
        Ok(Self { name: name.to_owned(), class: class - 1, place, as_taught: as_taught.to_owned(), other_name })
    }

    /// All that its forms depend on.
    pub fn key(&self) -> String {
        format!("{} {}.{} {}", self.name, self.class + 1, self.place, self.as_taught)
    }

    /// Whether `key` is its [`Root::key`], which this does not make.
    pub fn has_key(&self, key: &str) -> bool {
        let code = key.strip_prefix(&self.name).and_then(|rest| rest.strip_suffix(&self.as_taught));
        let numbers = code.and_then(|code| code.strip_prefix(' ')?.strip_suffix(' ')?.split_once('.'));
        numbers.is_some_and(|(class, place)| class.parse() == Ok(self.class + 1) && place.parse() == Ok(self.place))
    }

    fn dhatu(&self) -> Option<Dhatu> {
        let dhatu = create_dhatu(&self.as_taught, Gana::iter().nth(self.class)?, self.place).ok()?;
        let Some((prefixes, _)) = self.name.rsplit_once('_') else { return Some(dhatu) };
        let prefixes = from_iast(prefixes).ok()?;
        // The generator's rules know this prefix only with d.
        Some(dhatu.with_prefixes(&prefixes.split('_').map(|it| if it == "ut" { "ud" } else { it }).collect::<Vec<_>>()))
    }
}

/// The forms of one recipe: nine cells for a tense, and one for a derivation.
pub(crate) type Cells = Vec<Vec<String>>;

/// How a stem or an indeclinable is made from a root.
#[derive(Clone, Copy)]
pub(crate) struct Suffix {
    pub krt: Named<BaseKrt>,
    pub lakara: Option<Named<Lakara>>,
    pub passive: bool,
    /// Whether the verb must have a prefix, or must have none.
    pub prefixed: Option<bool>,
}

/// Makes the forms of one root. It trusts the root, and may panic on one that is none.
pub(crate) struct Generator(Dhatu, Vyakarana);

impl Generator {
    pub fn of(root: &Root) -> Option<Self> {
        Some(Self(root.dhatu()?, Vyakarana::builder().log_steps(false).build()))
    }

    fn secondary(&self, sanadi: Option<Named<Sanadi>>) -> Dhatu {
        self.0.clone().with_sanadi(sanadi.map(|it| it.0).as_slice())
    }

    pub fn derived(&self, sanadi: Option<Named<Sanadi>>, suffix: Suffix) -> Cells {
        vec![derive(&self.1, self.secondary(sanadi), suffix)]
    }

    pub fn finite(&self, sanadi: Option<Named<Sanadi>>, lakara: Named<Lakara>, is_passive: bool, pada: usize) -> Cells {
        let dhatu = self.secondary(sanadi);
        let cells = Purusha::iter().flat_map(|person| Vacana::iter().map(move |number| (person, number)));
        let forms = cells.map(|(person, number)| {
            let verb = Tinanta::builder().dhatu(dhatu.clone()).lakara(lakara.0);
            let verb = verb.prayoga(voice(is_passive)).purusha(person).vacana(number);
            let verb = verb.pada([DhatuPada::Parasmai, DhatuPada::Atmane][pada]).build();
            verb.map(|verb| texts(&self.1.derive_tinantas(&verb))).unwrap_or_default()
        });
        // A root that lacks the first form of a pada lacks the others too.
        forms.take_while(|forms| !forms.is_empty()).collect()
    }
}

fn voice(is_passive: bool) -> Prayoga {
    if is_passive { Prayoga::Karmani } else { Prayoga::Kartari }
}

fn derive(grammar: &Vyakarana, dhatu: Dhatu, rule: Suffix) -> Vec<String> {
    let forms = |dhatu: Dhatu| {
        let mut word = Krdanta::builder().dhatu(dhatu).krt(rule.krt.0);
        if let Some(lakara) = rule.lakara {
            word = word.lakara(lakara.0).prayoga(voice(rule.passive));
        }
        word.build().map(|word| texts(&grammar.derive_krdantas(&word))).unwrap_or_default()
    };
    match (rule.prefixed, dhatu.prefixes().is_empty()) {
        (Some(false), false) => Vec::new(),
        // What follows a prefix is found by lending the root one that leaves its first sound alone.
        (Some(true), true) => {
            let after = |prefix: &str| -> Vec<String> {
                let forms = forms(dhatu.clone().with_prefixes(&[prefix]));
                let rests = forms.iter().filter_map(|form| form.strip_prefix(prefix));
                rests
                    .map(|rest| rest.strip_prefix('c').filter(|it| it.starts_with('C')).unwrap_or(rest).into())
                    .collect()
            };
            Some(after("apa")).filter(|forms| !forms.is_empty()).unwrap_or_else(|| after("sam"))
        }
        _ => forms(dhatu),
    }
}

fn texts(derivations: &[Prakriya]) -> Vec<String> {
    derivations.iter().map(Prakriya::text).collect()
}
