//! Text as it is printed: its tokens become words, and the syntax chooses among splits that are close.

use crate::error::Fault;
use crate::formats::lattices::Read;
use crate::formats::script::Script;
use crate::formats::text::Token;
use crate::model::lattice::{Description, Lattice, PlainForm, Slot};
use crate::model::sentence::{Sentence, Word};
use crate::parse::Parser;
use crate::sanskrit::sounds::spelt;
use crate::solver::beam::Beam;
use crate::split::close::Division;

/// No more ways to divide a line are parsed.
const MOST_DIVISIONS: usize = 3;
/// The cost of a parse counts for little beside that of its split, so a good parse serves as well as the best.
const ROUGH_STEPS: u64 = 60_000;

impl Parser {
    /// Replaces the tokens of a sentence of text by its words, if the pack's lexicon can split.
    pub(super) fn split(&self, read: &mut Read) -> Result<(), Fault> {
        let Some((lexicon, script)) = self.reader.lexicon.as_ref().zip(read.script).filter(|_| !read.tokens.is_empty())
        else {
            return Ok(());
        };
        let broken = |_| Fault::at_line(&read.lattice.file, read.lattice.line, "the pack's lexicon is broken");
        let Some((analyzer, model)) = lexicon.splitter().map_err(broken)? else { return Ok(()) };
        let divisions = model.divisions(analyzer, &read.tokens, script);
        let divide = |division| self.divided(read, division, script);
        let mut lattices: Vec<Lattice> = divisions.iter().take(MOST_DIVISIONS).map(divide).collect();
        let words = lattices.first().map_or(0, |first| first.slots.len()) as f32;
        let judged = lattices.iter().zip(&divisions).filter(|_| lattices.len() > 1).map(|(lattice, division)| {
            let Some((fragments, cost)) = self.best_parse(lattice.clone(), script) else { return f32::INFINITY };
            // Each word adds to a parse's cost, so parses of different lengths are compared by their mean.
            let syntax = lexicon.syntax * cost * words / lattice.slots.len() as f32;
            division.cost + syntax + model.settings.close * fragments as f32
        });
        let best = judged.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at);
        if best < lattices.len() {
            read.lattice = lattices.swap_remove(best);
        }
        Ok(())
    }

    /// The lattice of `read`, which is not split yet, with the words of `division`.
    pub(super) fn divided(&self, read: &Read, division: &Division, script: Script) -> Lattice {
        let member_feats = Some(&*self.reader.treebank.member_feats).filter(|_| self.reader.treebank.members_are_words);
        divided(&read.lattice, &read.tokens, division, script, member_feats)
    }

    /// How many words the best parse leaves without an arc, and its cost.
    fn best_parse(&self, lattice: Lattice, script: Script) -> Option<(usize, f32)> {
        let prepared = self.prepare(lattice, Some(script)).ok()?;
        let beam = self.options.beam.map(|beam| Beam { budget: beam.budget.min(ROUGH_STEPS), ..beam });
        let tree = self.ranker(&self.chart(&prepared).ok()?).with_beam(beam).best();
        Some((tree.words.iter().filter(|(_, arc)| arc.is_none()).count(), tree.cost as f32))
    }
}

/// `whole`, which has a word for each of `tokens`, with the words of `division`. A token of several is a range.
/// With `member_feats`, the members of compounds are words too.
fn divided(
    whole: &Lattice,
    tokens: &[Token],
    division: &Division,
    script: Script,
    member_feats: Option<&str>,
) -> Lattice {
    let mut sentence = Sentence { comments: whole.sentence.comments.clone(), ..Sentence::default() };
    let (mut slots, mut rest) = (Vec::new(), &division.words[..]);
    for (at, (token, printed)) in tokens.iter().zip(&whole.sentence.words).enumerate() {
        let words;
        (words, rest) = rest.split_at(rest.iter().take_while(|forms| forms[0].0.token == at).count());
        let mut word = printed.clone();
        if let Some(feats) = member_feats.filter(|_| !words.is_empty()) {
            push_members(&mut sentence, &mut slots, word, words.iter().map(|forms| forms[0].0.form.as_str()), feats);
            continue;
        }
        if words.len() > 1 {
            sentence.open_range(words.len(), &mut word);
        } else if words.is_empty() {
            let description = Description { is_supplied: token.is_supplied, ..Description::new(&token.bare, "") };
            slots.extend((!token.is_punctuation).then_some(Slot { token: sentence.words.len(), description }));
            sentence.words.push(word.clone());
        }
        for forms in words {
            let plain = |(word, cost): &(crate::split::Word, f32)| PlainForm {
                form: word.form.clone(),
                in_range: (words.len() > 1).then(|| spelt(&word.joined, script)),
                halves: (2.0 * cost).round() as u8,
                is_guessed: word.is_guessed(),
            };
            let plain: Vec<PlainForm> = forms.iter().map(plain).collect();
            let (in_range, token_at) = (plain[0].in_range.clone(), sentence.words.len());
            let bare = Description::new(in_range.as_ref().unwrap_or(&token.bare), "");
            slots.push(Slot {
                token: token_at,
                description: Description { is_supplied: token.is_supplied, plain, ..bare },
            });
            sentence.words.push(Word { form: in_range.unwrap_or_else(|| word.form.clone()), ..word.clone() });
        }
    }
    Lattice { sentence, slots, file: whole.file.clone(), line: whole.line }
}

/// Adds a row for each member of the `words` that the token `printed` has. All but the last of a word have `feats`.
fn push_members<'a>(
    sentence: &mut Sentence,
    slots: &mut Vec<Slot>,
    mut printed: Word,
    words: impl Iterator<Item = &'a str>,
    feats: &str,
) {
    let mut members: Vec<(&str, bool)> = Vec::new();
    for word in words {
        members.extend(word.split('-').filter(|member| !member.is_empty()).map(|member| (member, false)));
        members.last_mut().into_iter().for_each(|(_, is_last)| *is_last = true);
    }
    if members.len() > 1 {
        sentence.open_range(members.len(), &mut printed);
    }
    for &(form, is_last) in &members {
        let mut word =
            Word { form: if members.len() > 1 { form } else { &printed.form }.to_owned(), ..printed.clone() };
        word.note("Unsandhied", form);
        let features = Some((String::new(), format!("{}{feats}|UPOS=", if is_last { "!" } else { "" })));
        slots.push(Slot {
            token: sentence.words.len(),
            description: Description { features, ..Description::new(form, "") },
        });
        sentence.words.push(word);
    }
}
