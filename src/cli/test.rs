//! `yojana test`

use std::io::{BufRead, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use crate::cli::Status;
use crate::cli::common::Workers;
use crate::cli::common::console::{print, say};
use crate::error::Error;
use crate::formats::script::Script;
use crate::pack::Pack;
use crate::regression::pending::Pending;
use crate::rules;
use crate::rules::source::{Source, Stamp};

/// How often `--watch` looks at the files.
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// Run a pack's examples, and compare its corpus with the accepted snapshot
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  yojana test my-rules --watch\n  yojana test my-rules --review\n  yojana test my-rules --accept --filter fixed"
)]
pub(super) struct Args {
    /// A folder, or the name of a pack under ./rules/ or built in
    pack: String,
    /// The folder with the inputs and their snapshot [default: corpus/ in the pack]
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Ask about each changed input whether to accept it
    #[arg(long, group = "action")]
    review: bool,
    /// Accept every change
    #[arg(long, group = "action")]
    accept: bool,
    /// Run again whenever a file of the pack or the corpus is saved
    #[arg(long, group = "action")]
    watch: bool,
    /// Show and accept only the inputs whose report has this text: a word, a rule, a relation, `fixed`, `new`
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// An example that loses is a failure, unless it is marked `(proposed)`
    #[arg(long)]
    strict: bool,
    /// Also list the arcs that have only changed their rule
    #[arg(long)]
    rule_changes: bool,
    /// The script of the corpus, where it cannot be detected
    #[arg(long)]
    script: Option<Script>,
    #[command(flatten)]
    workers: Workers,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = args.workers.pack(&args.pack)?;
    let folder = pack.corpus_folder(args.corpus.as_deref())?;
    if folder.is_none() && (args.review || args.accept || args.watch) {
        pack.folder()?;
    }
    let Some(folder) = folder.filter(|_| args.watch) else { return test(args, &pack) };
    let mut watched = vec![pack.source.clone(), Source::Folder(folder)];
    loop {
        // Taken first, so that a save during the run is not missed.
        let stamp = Stamp::of(&watched);
        let inherited: Vec<Source> = rules::Pack::from_source(pack.source.clone())
            .iter()
            .flat_map(rules::Pack::sources)
            .filter(|layer| !watched.iter().any(|known| known.is(layer)))
            .cloned()
            .collect();
        if !inherited.is_empty() {
            watched.extend(inherited);
            continue;
        }
        if std::io::stdout().is_terminal() {
            print("\x1b[2J\x1b[H")?;
        }
        if let Err(error) = test(args, &pack) {
            say(&error.report());
        }
        say("watching for changes; press Ctrl-C to stop");
        while Stamp::of(&watched) == stamp {
            std::thread::sleep(WATCH_INTERVAL);
        }
    }
}

fn test(args: &Args, pack: &Pack) -> Result<Status, Error> {
    let mut test = pack.test_in_script(args.corpus.as_deref(), args.script)?;
    if args.strict {
        test.examples.be_strict();
    }
    test.examples.failures.iter().for_each(|failure| say(&failure.report(false)));
    test.pending.filter(args.filter.as_deref());
    if args.review {
        review(&mut test.pending)?;
    } else {
        print(&test.pending.reports(args.rule_changes || args.filter.is_some()))?;
    }
    if args.accept {
        test.accept()?;
    }
    print(&test.sum())?;
    Ok(if test.is_passed() { Status::Done } else { Status::Failed })
}

/// Each answer is saved at once, so that a review can be broken off at any point.
fn review(pending: &mut Pending) -> Result<(), Error> {
    let mut answers = std::io::stdin().lock().lines().map_while(Result::ok);
    let count = pending.count();
    for at in 0..count {
        print(&pending.report(at))?;
        loop {
            print(&format!("{} of {count}: accept? [y]es, [n]o, [a]ll the rest, [q]uit ", at + 1))?;
            let answer = answers.next().map_or("q".to_owned(), |answer| answer.trim().to_lowercase());
            print("\n")?;
            match answer.as_str() {
                "y" | "yes" => pending.accept(at..at + 1)?,
                "n" | "no" => {}
                "a" | "all" => return pending.accept(at..count),
                "q" | "quit" => return Ok(()),
                _ => continue,
            }
            break;
        }
    }
    Ok(())
}
