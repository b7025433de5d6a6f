//! Speed of `yojana parse`: start-up, throughput on one core, and growth with the length of a sentence.
//!
//! `YOJANA_BENCH_PROSE` and `YOJANA_BENCH_VERSE` name folders of analysis tables to use in place of the bundled ones.

mod common;

use std::io;
use std::path::Path;
use std::process::Command;

const LONG: &str = "ayodhyāyāḥ rājñaḥ daśarathasya jyeṣṭhaḥ putraḥ vīraḥ rāmaḥ pituḥ ājñām śrutvā priyayā bhāryayā saha ghoram vanam \
                    gatvā tatra munīnām āśrameṣu uṣitvā mahāntam samudram tīrtvā laṅkāyām tīkṣṇaiḥ bāṇaiḥ duṣṭam rāvaṇam hatvā";

fn parsed(input: &Path) -> io::Result<String> {
    let done = Command::new(env!("CARGO_BIN_EXE_yojana")).arg("parse").arg(input).output()?;
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}

fn main() -> io::Result<()> {
    let scratch = tempfile::tempdir()?;
    let file =
        |name: &str, text: &str| std::fs::write(scratch.path().join(name), text).map(|()| scratch.path().join(name));
    let parse =
        |name: &str, items: usize, input: &Path| common::measure(name, items, &[&"parse", &"--threads=1", &input]);
    let table = "index\tword\tmorph_analysis\n1\trāmaḥ\trāma{puṃ;1;eka}\n2\tgacchati\tgam1{kartari;laṭ;pra;eka}\n";
    parse("parse: start-up, one table", 1, &file("one.tsv", table)?)?;
    parse("parse: start-up, one line of text", 1, &file("one.txt", "rāmaḥ vanam gacchati")?)?;
    for (name, variable, repeats) in
        [("prose", "YOJANA_BENCH_PROSE", [1, 10, 100]), ("verse", "YOJANA_BENCH_VERSE", [1, 3, 10])]
    {
        let corpus = common::data(variable, &format!("corpora/sa-karaka/{name}.tsv"));
        let out = parsed(&corpus)?;
        let (sentences, unproven) = (out.matches("# sent_id").count(), out.matches("# unproven").count());
        println!("parse: {name} tables, {} of {sentences} proven best", sentences - unproven);
        for times in repeats {
            let arguments: Vec<&dyn AsRef<std::ffi::OsStr>> =
                [&"parse" as _, &"--threads=1" as _].into_iter().chain((0..times).map(|_| &corpus as _)).collect();
            common::measure(&format!("parse: {name} tables, {times} times"), times * sentences, &arguments)?;
        }
        let texts = out.lines().filter_map(|line| line.strip_prefix("# text = "));
        let texts: Vec<&str> = texts.filter(|text| !text.is_ascii()).collect();
        // Some tables have words with signs that plain text does not take.
        let readable = parsed(&file("all.txt", &texts.join("\n"))?)?;
        let texts: Vec<&str> = readable.lines().filter_map(|line| line.strip_prefix("# text = ")).collect();
        parse(&format!("parse: {name} as plain text"), texts.len(), &file("text.txt", &texts.join("\n"))?)?;
    }
    for words in [5, 15, 25, 50, 100] {
        let sentence: Vec<&str> = LONG.split_whitespace().cycle().take(words - 1).chain(["āgacchat"]).collect();
        let sentence = file("long.txt", &sentence.join(" "))?;
        parse(&format!("parse: one sentence of {words} words"), 1, &sentence)?;
        if words == 15 {
            let twenty = file("twenty.txt", &(std::fs::read_to_string(sentence)? + "\n").repeat(20))?;
            common::measure("parse: --summary of 15 words", 20, &[&"parse", &"--threads=1", &"--summary", &twenty])?;
        }
    }
    Ok(())
}
