//! Other ways to split a printed sentence than the parser's: those that the splitter offers, and one that a reader gives.

use crate::error::Fault;
use crate::formats::input::Line;
use crate::formats::lattices::Read;
use crate::formats::script::Script;
use crate::formats::text;
use crate::parse::Parser;
use crate::sanskrit::sounds::sounds_of;
use crate::solver::chart::MAX_WORDS;
use crate::split::Word;
use crate::split::close::Division;

/// The splits of a whole sentence that are searched for those of its tokens, and how many of these are offered.
const SEARCHED: usize = 60;
const OFFERED: usize = 6;
/// The most words that are looked for in one printed token.
const MOST_IN_A_TOKEN: usize = 24;

impl Parser {
    /// Each printed word of `read`, which is not split yet, with the likeliest ways to write it as words apart.
    pub(crate) fn other_splits(&self, read: &Read) -> Vec<(String, Vec<String>)> {
        let splitter = self.reader.lexicon.as_ref().and_then(|lexicon| lexicon.splitter().ok()?).zip(read.script);
        let splits = splitter.map(|((analyzer, model), script)| model.best(analyzer, &read.tokens, script, SEARCHED));
        let tokens = read.tokens.iter().enumerate().filter(|(_, token)| !token.is_punctuation);
        let offered = tokens.map(|(at, token)| {
            let mut ways = Vec::new();
            for split in splits.iter().flatten() {
                let words = split.words.iter().filter(|word| word.token == at).map(|word| word.form.as_str());
                let way = words.collect::<Vec<_>>().join(" ");
                if !way.is_empty() && !ways.contains(&way) && ways.len() < OFFERED {
                    ways.push(way);
                }
            }
            (token.bare.clone(), ways)
        });
        offered.collect()
    }

    /// Replaces the tokens of `read` by `words`, which are in its script and have their sandhi undone.
    pub(crate) fn split_as(&self, read: &mut Read, words: &[String]) -> Result<(), Fault> {
        let fault = |cause: String| Fault::at_line(&read.lattice.file, read.lattice.line, cause);
        let script = read.script.filter(|_| !read.tokens.is_empty());
        let script = script.ok_or_else(|| fault("only a sentence of printed text can be split anew".into()))?;
        let sounds = |word: &String| {
            let tokens = text::read("split", &Line { number: 1, text: word.clone() }, script).unwrap_or_default();
            let is_one_word = matches!(&tokens[..], [only] if only.form == *word && !only.is_punctuation);
            let sounds = sounds_of(word, script).filter(|it| is_one_word && !it.split('-').any(str::is_empty));
            sounds
                .ok_or_else(|| fault(format!("`{word}` is no word; write words with spaces and members with hyphens")))
        };
        let sounds = words.iter().map(sounds).collect::<Result<Vec<_>, _>>()?;
        let tokens = tokens_of(read, &sounds, script).ok_or_else(|| {
            fault(format!("the split needs a word for each printed one, and at most {MAX_WORDS}"))
                .with_help("to join or drop printed words, edit the sentence")
        })?;
        let word = |((form, joined), token): ((&String, String), usize)| {
            vec![(Word { form: form.clone(), members: Vec::new(), token, joined }, 0.0)]
        };
        let division = Division { cost: 0.0, words: words.iter().zip(sounds).zip(tokens).map(word).collect() };
        read.lattice = self.divided(read, &division, script);
        Ok(())
    }
}

/// The printed token that each word stands in: of all ways to deal them out in order, the one that changes fewest sounds.
fn tokens_of(read: &Read, words: &[String], script: Script) -> Option<Vec<usize>> {
    // By the number of words dealt out so far: the sounds changed, and the token of each.
    let mut best: Vec<Option<(usize, Vec<usize>)>> = vec![None; Some(words.len()).filter(|&it| it <= MAX_WORDS)? + 1];
    best[0] = Some((0, Vec::new()));
    for (at, token) in read.tokens.iter().enumerate().filter(|(_, token)| !token.is_punctuation) {
        let printed = sounds_of(&token.bare, script).unwrap_or_default();
        let ending_at = |end: usize| {
            let ways = (end.saturating_sub(MOST_IN_A_TOKEN)..end).filter_map(|start| {
                let ((changed, tokens), joined) = (best[start].as_ref()?, words[start..end].concat());
                // Words far too long for the token are not worth comparing.
                let is_near = end - start == 1 || joined.len() <= 2 * printed.len() + 8;
                is_near.then(|| (changed + strsim::levenshtein(&printed, &joined), tokens))
            });
            let (changed, mut tokens) = ways.min().map(|(changed, tokens)| (changed, tokens.clone()))?;
            tokens.resize(end, at);
            Some((changed, tokens))
        };
        best = (0..best.len()).map(ending_at).collect();
    }
    best.pop()?.map(|(_, tokens)| tokens)
}
