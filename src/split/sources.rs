//! Reading the frequency lists, tables and treebanks from which a lexicon's lists and its splitter are computed.

use std::path::PathBuf;

use crate::error::{Error, Fault};
use crate::formats::conllu;
use crate::formats::input::{Input, Line};
use crate::formats::script::Script;
use crate::formats::table::{self, Column};
use crate::job::{Content, Files, Task};
use crate::learner::Schedule;
use crate::morphology::corpus::Corpus;
use crate::morphology::learn::{Learner, Place};
use crate::rules::{Pack, weights};
use crate::split;

/// The lists whose rows add up.
const ADDED: [&str; 3] = ["computed/stems.txt", "computed/indeclinables.txt", "computed/members.txt"];
/// A list of analyses in which at least one row in so many is an earlier member is a list of compound members.
const MEMBER_LIST_RATIO: usize = 10;

pub(super) fn schedule(pack: &Pack) -> Result<Schedule, Error> {
    let mut faults = Vec::new();
    let schedule = Schedule::read(pack, "tune", &mut faults);
    if faults.is_empty() { Ok(schedule) } else { Err(Error::Pack(faults)) }
}

pub(super) fn fit(pack: &Pack, paths: &[&PathBuf], task: &Task<'_>) -> Result<Files, Error> {
    let (settings, schedule) = (split::Settings::load(pack)?, schedule(pack)?);
    let mut learner = Learner::new(pack, || (task.say)("conjugating every root; this takes a minute or two"))?;
    let (mut items, mut corpus) = (0, Corpus::default());
    for input in paths.iter().filter_map(|path| task.keep(task.corpus.open(path))) {
        items += read(&mut learner, &mut corpus, input, task.corpus.script)
            .into_iter()
            .filter_map(|it| task.keep(it))
            .count();
    }
    if items == 0 {
        return Err(task.corpus.fault("no data could be read, so the word lists stay as they were").into());
    }
    let unusable = |cause| Fault::in_file(&pack.name, cause);
    let ((mut lists, analyzer), mut files) = (learner.finish(&corpus).map_err(unusable)?, Files::new());
    if !task.options.no_weights && pack.file_if_any(ADDED[0]).is_some() {
        (task.say)(
            "adding to the counts of stems, indeclinables and members; those of verbs and of the splitter need --fresh",
        );
        let added = |(name, text): (String, String)| {
            let old = pack.file_if_any(&name).transpose()?.map(|file| file.text.trim_end().to_owned() + "\n");
            Ok((name, Content::Text(old.unwrap_or_default() + &text)))
        };
        return lists.into_iter().filter(|(name, _)| ADDED.contains(&name.as_str())).map(added).collect();
    }
    let printed = corpus.lines.iter().filter(|line| !line.text.is_empty()).count();
    if let Some(settings) = settings.filter(|_| printed > 0) {
        (task.say)(&format!("fitting the splitter to {printed} printed lines"));
        let (counts, fitted) =
            split::learn::learn(&corpus, analyzer, (settings, schedule), task.plan).map_err(unusable)?;
        lists.extend(counts);
        files.push((weights::FILE.into(), Content::Numbers(fitted.labelled())));
    }
    files.extend(lists.into_iter().map(|(name, text)| (name, Content::Text(text))));
    Ok(files)
}

/// Hands one input to the learner, and says of each table, sentence or row whether it could be read.
fn read(
    learner: &mut Learner,
    corpus: &mut Corpus,
    mut input: Input,
    stated: Option<Script>,
) -> Vec<Result<(), Fault>> {
    if input.peek(20).any(|line| table::header_separator(line).is_some()) {
        return table::split(input).map(|raw| raw?.read().map(|table| add_table(learner, &table, stated))).collect();
    }
    let is_treebank = input.peek(20).any(conllu::is_row);
    let word = |line: &str| Script::detect(line.split('\t').nth(usize::from(is_treebank))?);
    let default = if is_treebank { learner.treebank_script() } else { learner.list_script() };
    let Some(script) = stated.or(input.peek(100).find_map(word)).or(default) else {
        return vec![Err(Fault::in_file(&input.name, "its script cannot be told; name it with --script"))];
    };
    if is_treebank {
        let sentences = conllu::read(input).map(|sentence| {
            let (_, sentence) = sentence?;
            match Corpus::takes(&sentence) {
                true => corpus.add(&sentence, script, learner.analyzer()),
                false => sentence
                    .words
                    .iter()
                    .for_each(|it| learner.add_treebank_word(&it.form, &it.lemma, &it.xpos, script)),
            }
            Ok(())
        });
        return sentences.collect();
    }
    let name = input.name.clone();
    let lines: Vec<_> = input.filter(|line| !line.as_ref().is_ok_and(|line| line.text.trim().is_empty())).collect();
    let is_member = |line: &&Line| line.text.split('\t').nth(1).is_some_and(|tag| learner.is_member_tag(tag));
    let is_of_members = lines.iter().flatten().filter(is_member).count() * MEMBER_LIST_RATIO >= lines.len();
    let place = if is_of_members { Place::LastMember } else { Place::Free };
    let rows = lines.into_iter().map(|line| {
        let line = line?;
        add_row(learner, &line.text, script, place).ok_or_else(|| {
            let expected = "expected `word, count` or `lemma, tag, root, kind of participle, count`, separated by tabs";
            Fault::at_line(&name, line.number, expected)
        })
    });
    rows.collect()
}

fn add_row(learner: &mut Learner, row: &str, script: Script, place: Place) -> Option<()> {
    let (cells, count) = row.trim_end().rsplit_once('\t')?;
    let count = f64::from(count.trim().parse::<u32>().ok()?);
    match cells.split('\t').collect::<Vec<_>>()[..] {
        [word] => learner.add_form(word, script, count),
        [lemma, tag, _, kind] => {
            // A class in brackets, as in `pr. [1] ac.`, is no case.
            let parts = tag.split(' ').chain(kind.split(' ')).filter(|part| !part.starts_with('['));
            learner.add_listed(lemma, script, &parts.collect::<Vec<_>>().join(" "), place, count);
        }
        _ => return None,
    }
    Some(())
}

fn add_table(learner: &mut Learner, table: &table::Table, stated: Option<Script>) {
    let script = stated.unwrap_or_else(|| table.script());
    for entry in &table.entries {
        for row in entry.rows.clone() {
            let word = table.cell(row, Column::Word);
            let place = match (row + 1 == entry.rows.end, entry.form.contains('-')) {
                (false, _) => Place::EarlierMember,
                (true, true) => Place::LastMember,
                (true, false) => Place::Free,
            };
            let last = word.trim_end_matches('-').rsplit('-').next().unwrap_or(word);
            learner.add_annotated(last, table.cell(row, Column::Chosen), script, place);
        }
    }
}
