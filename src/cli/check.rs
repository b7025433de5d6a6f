//! `yojana check`

use crate::cli::Status;
use crate::cli::common::console::{print, say};
use crate::cli::common::load_pack;
use crate::error::Error;
use crate::rules::condition::Vocabulary;
use crate::rules::examples::Report;
use crate::rules::features::Kind;
use crate::rules::items::Sort;
use crate::rules::{Compiler, JobKind, Pack};
use crate::sanskrit::sandhi::{self, Sandhi};

/// Load a rule pack and report every fault in it
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  yojana check my-rules")]
pub(super) struct Args {
    /// A folder, or the name of a pack under ./rules/ or built in
    pack: String,
    /// Fail if an example does, or if one loses that is not marked `(proposed)`
    #[arg(long)]
    strict: bool,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = load_pack(&args.pack, None)?.inspected(false);
    let summary = summary(&pack);
    // A condition that failed to compile would make these wrong.
    if summary.is_ok() {
        pack.warnings().iter().for_each(|warning| say(&warning.report(true)));
    }
    let (summary, mut examples) = summary?;
    if args.strict {
        examples.be_strict();
    }
    examples.failures.iter().for_each(|failure| say(&failure.report(!args.strict)));
    pack.advice().iter().for_each(|advice| say(&format!("advice: {advice}")));
    print(&format!("{} is a sound {} pack: {summary}\n{}", pack.name, pack.job, examples.wins()))?;
    Ok(if args.strict && !examples.failures.is_empty() { Status::Failed } else { Status::Done })
}

/// Compiles the pack for its job, and says what it holds.
pub(super) fn summary(pack: &Pack) -> Result<(String, Report), Error> {
    if pack.job != JobKind::Shared {
        let job = crate::jobs::load(pack)?;
        let examples = pack.run_examples(&|rule, example| job.try_example(rule, example));
        return Ok((job.summary(pack, &examples)?, examples));
    }
    let given = ["form", "lemma"].map(|name| (name, Sort::Node, Kind::Text));
    let mut compiler = Compiler::new(pack, &sandhi::SECTIONS, &Vocabulary::NONE, given.into());
    let (classes, sandhi) = (compiler.classes.len(), Sandhi::load(&mut compiler));
    compiler.finish()?;
    let examples = pack.run_examples(&|rule, example| sandhi.try_example(rule, example));
    Ok((format!("{classes} classes, {} junction rules", sandhi.junctions.rules.len()), examples))
}
