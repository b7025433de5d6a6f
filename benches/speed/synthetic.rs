//! Made-up input for what a corpus does not show: start-up, words that never repeat, and long sentences.

use std::io;

use crate::measure::Bench;

/// A job's name, its flags, and what makes its files for one sentence of so many words, each with a prefix.
type Job = (&'static str, &'static str, fn(usize, &str) -> Vec<String>);

const FILES: [&str; 3] = ["first", "second", "third"];
const JOBS: [Job; 4] = [
    ("parse", "parse first", sanskrit),
    ("convert", "convert --rules=en-ud first", penn_tree),
    ("compound", "compound first", compound),
    ("project", "project --source=first --target=second --align=third", sentence_pair),
];

/// The first `count` words of `text`, which is repeated if need be.
fn words(text: &str, count: usize, prefix: &str) -> Vec<String> {
    text.split_whitespace().cycle().take(count).map(|word| [prefix, word].concat()).collect()
}

pub fn sanskrit(length: usize, prefix: &str) -> Vec<String> {
    const TEXT: &str = "daśarathasya jyeṣṭhaḥ putraḥ vīraḥ rāmaḥ pituḥ ājñām śrutvā priyayā bhāryayā saha ghoram vanam gatvā \
                        tatra munīnām āśrameṣu uṣitvā mahāntam samudram tīrtvā laṅkāyām tīkṣṇaiḥ bāṇaiḥ duṣṭam rāvaṇam hatvā";
    vec![words(TEXT, length - 1, prefix).join(" ") + " āgacchat\n"]
}

fn penn_tree(length: usize, prefix: &str) -> Vec<String> {
    let phrase = |noun: &String| format!("(PP (IN near) (NP (NP (NN {noun})) ");
    let phrases: String = words("wall harbour town", (length - 2) / 2, prefix).iter().map(phrase).collect();
    vec![format!("(S (NP (NNS {prefix}gulls)) (VP (VBP sit) {phrases}{}))\n", "))".repeat((length - 2) / 2))]
}

fn compound(length: usize, prefix: &str) -> Vec<String> {
    vec![words("mahā rāja putra nīla kamala vana", length - 1, prefix).join("-") + "-gṛham\n"]
}

/// A chain of genitives, which Hindi has in the opposite order. `length` is odd.
fn sentence_pair(length: usize, prefix: &str) -> Vec<String> {
    let row = |(at, word): (usize, &String)| match at {
        0 => format!("1\t{word}\t_\tNOUN\t_\t_\t0\troot\t_\t_\n"),
        _ if at % 2 == 1 => format!("{}\tof\t_\tADP\t_\t_\t{}\tcase\t_\t_\n", at + 1, at + 2),
        _ => format!("{}\t{word}\t_\tNOUN\t_\t_\t{}\tnmod\t_\t_\n", at + 1, at - 1),
    };
    let source: String = words("door house friend", length, prefix).iter().enumerate().map(row).collect();
    let nouns = words("मित्र घर द्वार", length, prefix).into_iter().enumerate();
    let target: Vec<String> = nouns.map(|(at, noun)| if at % 2 == 1 { "के".to_owned() } else { noun }).collect();
    let links: String = (0..length).map(|at| format!("{at}-{} ", length - 1 - at)).collect();
    vec![source + "\n", target.join(" ") + "\n", links + "\n"]
}

/// Times `job` on `count` sentences of `length` words. The words of sentence `n` start with `prefix(n)`.
fn row(
    bench: &Bench,
    name: &str,
    job: Job,
    (count, length): (usize, usize),
    prefix: fn(usize) -> String,
) -> io::Result<()> {
    let (_, flags, make) = job;
    if !bench.wants(name) {
        return Ok(());
    }
    for (file, name) in FILES.into_iter().enumerate().take(make(length, "").len()) {
        bench.write(name, (0..count).map(|number| make(length, &prefix(number)).swap_remove(file)))?;
    }
    bench.row(name, count, flags, &[])
}

pub fn start_up(bench: &Bench) -> io::Result<()> {
    let table = |_, _: &str| vec!["index\tword\tmorph_analysis\n1\tyāti\tyā1{kartari;laṭ;pra;eka}\n".to_owned()];
    let mut jobs = [("parse a table", "parse first", table as _), ("analyze", "analyze first", sanskrit as _)]
        .into_iter()
        .chain(JOBS);
    jobs.try_for_each(|job| row(bench, &format!("start-up: {}", job.0), job, (1, 5), |_| String::new()))
}

/// Each job remembers words, so only ever new ones show that its memory stays flat.
pub fn new_words(bench: &Bench) -> io::Result<()> {
    let syllables = |number: usize| {
        let syllable =
            |digit: u8| ["ka", "ti", "pu", "go", "de", "bā", "mī", "nu", "so", "le"][usize::from(digit - b'0')];
        format!("{number:05}").bytes().map(syllable).collect()
    };
    for job in JOBS {
        for count in [500, 5_000, 50_000] {
            row(bench, &format!("new words: {} {count} items", job.0), job, (count, 5), syllables)?;
        }
    }
    Ok(())
}

/// The same sentence 20 times, so that start-up does not hide its cost.
pub fn sentence_length(bench: &Bench) -> io::Result<()> {
    for job in JOBS {
        for length in [5, 15, 25, 51, 101] {
            row(bench, &format!("length: {} {length} words", job.0), job, (20, length), |_| String::new())?;
        }
    }
    let summary = ("parse", "parse --summary first", sanskrit as _);
    row(bench, "length: parse --summary 15 words", summary, (20, 15), |_| String::new())
}
