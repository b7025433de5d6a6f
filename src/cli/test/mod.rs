//! `yojana test`

mod review;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::cli::Status;
use crate::cli::common::console::{print, say};
use crate::cli::common::{Outcome, Workers};
use crate::error::{Error, Fault};
use crate::formats::input::Input;
use crate::formats::script::Script;

use crate::job::{Corpus, Unit, counted};
use crate::regression::corpora;
use crate::regression::snapshot::{self, Snapshot};
use crate::rules::Pack;
use crate::rules::source::{Source, Stamp};
use review::Pending;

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
    let source = Source::find(&args.pack).map_err(Error::Usage)?;
    let folder = match (&args.corpus, &source) {
        (Some(folder), _) if !folder.is_dir() => {
            return Err(Error::Usage(format!("the corpus {} is not a folder", folder.display())));
        }
        (Some(folder), _) => folder.clone(),
        (None, Source::Folder(pack)) => corpora::folder_of(pack),
        (None, Source::BuiltIn(_)) => return built_in(args, source),
    };
    if !args.watch {
        return test(args, &Pack::from_source(source)?, &folder);
    }
    let mut watched = vec![source.clone(), Source::Folder(folder.clone())];
    loop {
        // Taken first, so that a save during the run is not missed.
        let stamp = Stamp::of(&watched);
        let pack = Pack::from_source(source.clone());
        let inherited: Vec<Source> = pack
            .iter()
            .flat_map(Pack::sources)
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
        if let Err(error) = pack.and_then(|pack| test(args, &pack, &folder)) {
            say(&error.report());
        }
        say("watching for changes; press Ctrl-C to stop");
        while Stamp::of(&watched) == stamp {
            std::thread::sleep(WATCH_INTERVAL);
        }
    }
}

fn built_in(args: &Args, source: Source) -> Result<Status, Error> {
    if args.review || args.accept || args.watch {
        return Err(Error::Usage(format!(
            "`{0}` is built in and cannot change; copy it with `yojana init DIR --from {0}`",
            args.pack
        )));
    }
    let scratch = tempfile::tempdir().and_then(|scratch| corpora::copy(&source, scratch.path()).map(|()| scratch));
    let scratch =
        scratch.map_err(|cause| Fault::in_file(std::env::temp_dir().display(), format!("cannot write: {cause}")))?;
    test(args, &Pack::from_source(source)?, scratch.path())
}

fn test(args: &Args, pack: &Pack, folder: &Path) -> Result<Status, Error> {
    pack.uses_of_former_names().iter().for_each(|warning| say(&warning.report(true)));
    let job = crate::jobs::load(pack)?;
    let mut examples = pack.run_examples(&|rule, example| job.try_example(rule, example));
    if args.strict {
        examples.be_strict();
    }
    let failures = &examples.failures;
    failures.iter().for_each(|failure| say(&failure.report(false)));
    let file = folder.join(snapshot::FILE);
    let accepted = if file.exists() { Snapshot::read(Input::open(&file)?)? } else { Snapshot::default() };
    let paths = Vec::from_iter(folder.is_dir().then(|| folder.to_owned()));
    let corpus = Corpus { paths, script: args.script, ..Corpus::default() };
    let mut current = Snapshot::default();
    let case = |unit: Box<dyn Unit + '_>| {
        unit.case().map_or_else(Outcome::failed, |case| Outcome::of([snapshot::storable(case)]))
    };
    let read = args.workers.run(job.read(&corpus), case, |case| {
        current.0.entry(case.key()).or_insert(case);
        Ok(())
    })?;
    let inputs = current.0.len();
    // An input that could not be read is not gone, and its accepted result must be kept.
    let mut pending = Pending::new(file, accepted, current, read == Status::Done);
    pending.filter(args.filter.as_deref());
    let summary = pending.summary();
    if args.review {
        pending.review()?;
    } else {
        print(&pending.reports(args.rule_changes || args.filter.is_some()))?;
    }
    if args.accept {
        pending.accept_all()?;
    }
    let mut lines = examples.wins() + &format!("examples: {} passed, {} failed\n", examples.passed(), failures.len());
    lines += &match inputs {
        0 if summary.is_empty() => format!("corpus: no inputs; put some in {}\n", folder.display()),
        _ if summary.is_empty() => format!("corpus: {}, as accepted\n", counted(inputs, "input")),
        _ => format!("corpus: {}; {summary}; {}\n", counted(inputs, "input"), pending.outcome()),
    };
    print(&lines)?;
    Ok(if failures.is_empty() && pending.is_settled() { read } else { Status::Failed })
}
