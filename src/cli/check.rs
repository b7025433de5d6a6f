//! `yojana check`

use crate::cli::common::console::{print, say};
use crate::cli::{Status, analyze, compound, convert, parse, project};
use crate::error::Error;
use crate::rules::condition::Vocabulary;
use crate::rules::features::Kind;
use crate::rules::items::Sort;
use crate::rules::{Compiler, Job, Pack};
use crate::sanskrit::sandhi::{self, Sandhi};

/// Load a rule pack and report every fault in it
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana check my-rules")]
pub(super) struct Args {
    /// A folder, or the name of a pack under ./rules/ or built in
    pack: String,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = Pack::load(&args.pack)?.inspected(false);
    let summary = summary(&pack);
    // A condition that failed to compile would make these wrong.
    if summary.is_ok() {
        pack.warnings().iter().for_each(|warning| say(&warning.report(true)));
    }
    let summary = summary?;
    print(&format!("{} is a sound {} pack: {summary}\n", pack.name, pack.job))?;
    Ok(Status::Done)
}

/// Compiles the pack for its job, and says what it holds.
pub(super) fn summary(pack: &Pack) -> Result<String, Error> {
    match pack.job {
        Job::Parse => parse::check(pack),
        Job::Convert => convert::check(pack),
        Job::Compound => compound::check(pack),
        Job::Project => project::check(pack),
        Job::Morphology => analyze::check(pack),
        Job::Shared => {
            let given = ["form", "lemma"].map(|name| (name, Sort::Node, Kind::Text));
            let mut compiler = Compiler::new(pack, &sandhi::SECTIONS, &Vocabulary::NONE, given.into());
            let (classes, junctions) = (compiler.classes.len(), Sandhi::load(&mut compiler).junctions);
            compiler.finish()?;
            junctions.run_examples(pack).1.iter().for_each(|failure| say(&failure.report(true)));
            Ok(format!("{classes} classes, {} junction rules", junctions.rules.len()))
        }
    }
}
