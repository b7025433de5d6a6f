//! Paraphrasing an analysed compound from the inside out. All words here are in SLP1.

pub(super) mod context;
mod rules;

pub(super) use self::rules::Paraphrases;
use self::rules::{Inflection, Piece, Rule, Value, Who};
use super::Compounder;
use super::grammar::Grammar;
use super::members::Member;
use super::types::{TypeId, UNFINISHED, UNTYPED};
use super::world::{Origin, Scene};
use crate::formats::compound::notation::Flaw;
use crate::formats::script::Script;
use crate::model::compound::{Compound, Part};
use crate::rules::condition::Ref;

/// A stem is taken for another noun only if that is this many times as frequent.
const RESTORING_ODDS: f32 = 4.0;
/// Stands for the paraphrase of a bracket for which the pack has no template.
const UNKNOWN: &str = "?";

/// A member or a group, ready to be inflected.
#[derive(Debug, Clone, Default)]
struct Noun {
    /// The members before the last, in their compounding forms.
    front: Vec<String>,
    /// The last member.
    written: String,
    stem: String,
    /// Its case, number and gender.
    inflection: [String; 3],
    /// Those that `written` has, if it is the inflected end of the word.
    as_written: Option<[String; 3]>,
    /// The lexicon has it before other members, so it is already what it is by itself.
    is_listed: bool,
    /// It takes no other gender than its own.
    keeps_gender: bool,
    node: Ref,
}

/// The paraphrase of one compound.
struct Writer<'a, 'n> {
    grammar: &'a Grammar,
    word: Noun,
    note: &'n mut dyn FnMut(&'a str),
}

impl Compounder {
    /// One step for each bracket with two parts or more, in `script`. `note` is told each rule that is used.
    pub(crate) fn steps<'a>(
        &'a self,
        compound: &Compound,
        script: Script,
        note: &mut dyn FnMut(&'a str),
    ) -> Result<Vec<String>, Flaw> {
        let members = self.members(&compound.to_string(), compound, script)?;
        let mut scene = Scene::new(&self.grammar, &members, self.fitted.counts());
        let mut writer = Writer { grammar: &self.grammar, word: Noun::default(), note };
        let nouns: Vec<Noun> =
            members.iter().zip(0..).map(|(it, at)| writer.noun(it, at, at + 1 == members.len())).collect();
        writer.word = nouns.last().cloned().unwrap_or_default();
        let (mut groups, mut steps): (Vec<Noun>, _) = (Vec::new(), Vec::new());
        for (bracket, parts) in compound.brackets.iter().zip(compound.parts()) {
            let noun = |part: &Part| match *part {
                Part::Member(at) => nouns[at].clone(),
                Part::Bracket(at) => groups[at].clone(),
            };
            let parts: Vec<Noun> = parts.iter().map(noun).collect();
            let kind = bracket.tag.as_deref().and_then(|tag| self.grammar.types.find(tag)).unwrap_or(UNTYPED);
            let (group, step) = writer.bracket(&mut scene, parts, kind, bracket.members.len() == members.len());
            groups.push(group);
            let spelt =
                |words: &String| if words == UNKNOWN { words.clone() } else { Script::Slp1.convert(words, script) };
            steps.extend(step.map(|sides| sides.each_ref().map(spelt).join(" = ")));
        }
        Ok(steps)
    }
}

impl<'a> Writer<'a, '_> {
    fn noun(&self, member: &Member, at: usize, is_last: bool) -> Noun {
        let facts = self.grammar.facts(&member.sounds, is_last, true);
        // A stem that ends the word with no inflection is read like an earlier member.
        let stem =
            if facts.inflection.is_some() { facts.stem } else { self.grammar.facts(&member.sounds, false, true).stem };
        let given = (!is_last).then(|| self.earlier_stem(&member.sounds, &stem)).flatten();
        let stem = given.clone().unwrap_or_else(|| spelt_like(stem, &member.sounds));
        let is_listed = !is_last && (facts.count > 0.0 || given.is_some());
        let mut inflection = self.cited(&stem);
        if let Some([_, number, gender]) = facts.inflection.clone() {
            (inflection[1], inflection[2]) = (number, gender);
        }
        let as_written = facts.inflection.or_else(|| is_last.then(|| inflection.clone()));
        Noun {
            front: Vec::new(),
            written: member.sounds.clone(),
            stem,
            inflection,
            as_written,
            is_listed,
            keeps_gender: false,
            node: Ref(at as u32),
        }
    }

    /// The stem that the pack gives a `form` before another member, for which the lexicon has `stem`.
    fn earlier_stem(&self, form: &str, stem: &str) -> Option<String> {
        let Paraphrases { earlier_stems, earlier_endings, .. } = &self.grammar.paraphrases;
        let count = |stem: &str| {
            let usage = self.grammar.lexicon.usage(stem);
            usage.free + usage.last
        };
        let others = earlier_endings.iter().filter_map(|pair| pair.at_end(form));
        let likeliest =
            || others.max_by(|a, b| count(a).total_cmp(&count(b))).filter(|it| count(it) > 0.0 && count(stem) == 0.0);
        earlier_stems.iter().find(|pair| pair.0 == form).map(|pair| pair.1.clone()).or_else(likeliest)
    }

    /// The lexicon's first case, the first number that the stem has, and its own gender.
    fn cited(&self, stem: &str) -> [String; 3] {
        let lexicon = &self.grammar.lexicon;
        let [case, number, gender] = lexicon.categories().map(|names| names.first().cloned().unwrap_or_default());
        let has =
            |number: &&String| lexicon.inflect(stem, Script::Slp1, None, &case, number).is_ok_and(|it| !it.is_empty());
        let number = lexicon.categories()[1].iter().find(has).cloned().unwrap_or(number);
        [case, number, lexicon.gender(stem, Script::Slp1).map_or(gender, str::to_owned)]
    }

    /// The noun that a bracket makes, and the two sides of its step.
    fn bracket(
        &mut self,
        scene: &mut Scene<'_>,
        parts: Vec<Noun>,
        kind: TypeId,
        is_top: bool,
    ) -> (Noun, Option<[String; 2]>) {
        let [first, middle @ .., right] = &parts[..] else {
            return (parts.into_iter().next().unwrap_or_default(), None);
        };
        let left = middle.iter().fold(first.clone(), |left, next| self.combine(scene, &left, next, (kind, UNFINISHED)));
        let mut whole = self.combine(scene, &left, right, (kind, kind));
        let applies = |rule: &&Rule| rule.types >> kind & 1 == 1 && rule.when.holds(scene, &[left.node, right.node]);
        let rule = self.grammar.paraphrases.rules.iter().find(applies);
        let own = |noun: &Noun| self.by_itself(noun, rule.is_some_and(|rule| rule.restores));
        let (left, right, each) = (own(&left), own(right), parts.iter().map(own).collect::<Vec<_>>());
        let mut cast = Cast { left: &left, right: &right, each: &right, whole: &whole, parts: parts.len() };
        let inflection = match (&whole.as_written, rule) {
            (Some(inflection), _) if is_top => inflection.clone(),
            (_, Some(rule)) => self.inflection(&whole, &rule.whole, &cast),
            _ => whole.inflection.clone(),
        };
        let inflected = Noun { inflection: inflection.clone(), ..whole.clone() };
        cast.whole = &inflected;
        let phrase = rule.map_or(UNKNOWN.to_owned(), |rule| {
            (self.note)(&rule.id);
            let repeats =
                rule.pieces.iter().any(|it| matches!(it, Piece::Inflected(Who::Each, _) | Piece::AsWritten(Who::Each)));
            let casts = each.iter().take(if repeats { each.len() } else { 1 }).map(|each| Cast { each, ..cast });
            let words = casts.flat_map(|cast| rule.pieces.iter().map(move |piece| (piece, cast)));
            words.map(|(piece, cast)| self.fill(piece, &cast)).collect::<Vec<_>>().join(" ")
        });
        let word = self.inflect(&inflected, &inflection);
        whole.inflection = inflection;
        (whole, Some([phrase, word]))
    }

    /// `left` and `right` as one noun. Of `kinds`, the first chooses the form of `left`, and rules see the second.
    fn combine(&mut self, scene: &mut Scene<'_>, left: &Noun, right: &Noun, kinds: (TypeId, TypeId)) -> Noun {
        let sandhi = &self.grammar.sandhi;
        let (form, rule) = sandhi.form(&left.written, right.front.first().unwrap_or(&right.written), Some(kinds.0));
        rule.into_iter().for_each(|rule| (self.note)(rule));
        let front = left.front.iter().cloned().chain([form.into_owned()]).chain(right.front.iter().cloned()).collect();
        let node = scene.group([left.node, right.node], kinds.1, Origin::Unproposed(None), 0.0);
        Noun { front, node: scene.add(node), ..right.clone() }
    }

    /// `noun` as a part of a phrase. A group keeps its stem: `mahārājaḥ` is a word, though `rājaḥ` is none.
    fn by_itself(&self, noun: &Noun, restores: bool) -> Noun {
        let last_stems = &self.grammar.paraphrases.last_stems;
        let Some(pair) = last_stems.iter().find(|pair| noun.front.is_empty() && pair.0 == noun.stem) else {
            return if restores { self.restored(noun) } else { noun.clone() };
        };
        let (stem, inflection) = (pair.1.clone(), self.cited(&pair.1));
        Noun { stem, inflection, as_written: None, keeps_gender: true, ..noun.clone() }
    }

    /// `noun` with the stem and gender that it has outside a compound.
    fn restored(&self, noun: &Noun) -> Noun {
        let count = |stem: &str| self.grammar.lexicon.usage(stem).free;
        let others = self
            .grammar
            .paraphrases
            .restored
            .iter()
            .filter(|_| !noun.is_listed)
            .filter_map(|pair| pair.at_end(&noun.stem));
        let likeliest = others.max_by(|a, b| count(a).total_cmp(&count(b)));
        let stem =
            likeliest.filter(|it| count(it) > RESTORING_ODDS * count(&noun.stem)).unwrap_or_else(|| noun.stem.clone());
        // A group keeps the number and gender that its own type gave it, unless they are those of the word's ending.
        let is_settled = !noun.front.is_empty() && noun.as_written.is_none();
        let inflection = if is_settled { noun.inflection.clone() } else { self.cited(&stem) };
        Noun { inflection, stem, as_written: None, ..noun.clone() }
    }

    fn fill(&mut self, piece: &Piece, cast: &Cast<'_>) -> String {
        match piece {
            Piece::Word(word) => word.clone(),
            Piece::AsWritten(who) => {
                let noun = self.find(who, cast);
                self.join(&noun, &noun.written)
            }
            Piece::Inflected(who, values) => {
                let noun = self.find(who, cast);
                self.inflect(&noun, &self.inflection(&noun, values, cast))
            }
        }
    }

    fn find(&self, who: &Who, cast: &Cast<'_>) -> Noun {
        match who {
            Who::Left => cast.left.clone(),
            Who::Right => cast.right.clone(),
            Who::Each => cast.each.clone(),
            Who::Whole => cast.whole.clone(),
            Who::Word => self.word.clone(),
            Who::Stem(stem) => {
                Noun { written: stem.clone(), stem: stem.clone(), inflection: self.cited(stem), ..Noun::default() }
            }
        }
    }

    fn inflection(&self, noun: &Noun, values: &Inflection, cast: &Cast<'_>) -> [String; 3] {
        let numbers = self.grammar.lexicon.categories()[1];
        std::array::from_fn(|category| match &values[category] {
            _ if category == 2 && noun.keeps_gender => noun.inflection[category].clone(),
            Value::Own => noun.inflection[category].clone(),
            Value::Named(name) => name.clone(),
            Value::Of(who) => std::mem::take(&mut self.find(who, cast).inflection[category]),
            Value::Parts => numbers.get(cast.parts - 1).or(numbers.last()).cloned().unwrap_or_default(),
        })
    }

    /// A numeral has only one number and a pronoun may have no gender, so those give way. What has no forms stays.
    fn inflect(&mut self, noun: &Noun, wanted: &[String; 3]) -> String {
        let ([case, number, gender], lexicon) = (wanted, &self.grammar.lexicon);
        let numbers = || std::iter::once(number).chain(lexicon.categories()[1]);
        // A stem of no gender, such as pañcan, would be declined like a noun if it were given one.
        let gender = lexicon.gender(&noun.stem, Script::Slp1).and(Some(gender.as_str()));
        let mut tries = [gender, None].into_iter().flat_map(|gender| numbers().map(move |it| (gender, it)));
        let form = |(gender, number): (_, &String)| {
            lexicon.inflect(&noun.stem, Script::Slp1, gender, case, number).ok()?.into_iter().next()
        };
        let is_fixed = self.grammar.paraphrases.uninflected.iter().any(|word| word.0 == noun.written);
        let last = if is_fixed || noun.as_written.as_ref() == Some(wanted) { None } else { tries.find_map(form) };
        self.join(noun, last.as_ref().unwrap_or(&noun.written))
    }

    fn join(&mut self, noun: &Noun, last: &str) -> String {
        let sandhi = &self.grammar.sandhi;
        sandhi.join_noting(noun.front.iter().map(String::as_str).chain([last]), |rule| {
            (self.note)(&sandhi.junctions.rules[rule].id)
        })
    }
}

/// `stem` with each anusvāra that is `written` inside it, where the lexicon spells the nasal out.
fn spelt_like(stem: String, written: &str) -> String {
    let written = written.chars().take(stem.len().saturating_sub(1)).map(Some).chain(std::iter::repeat(None));
    stem.chars()
        .zip(written)
        .map(|(own, written)| written.filter(|&it| it == 'M' && "NYRnm".contains(own)).unwrap_or(own))
        .collect()
}

/// The nouns that the slots of one template can name.
#[derive(Clone, Copy)]
struct Cast<'a> {
    left: &'a Noun,
    right: &'a Noun,
    each: &'a Noun,
    whole: &'a Noun,
    parts: usize,
}
