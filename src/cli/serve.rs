//! `yojana serve`

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::common::console::{print, say};
use crate::cli::common::open_all;
use crate::error::Error;
use crate::formats::lattices::EXTENSIONS;
use crate::formats::script::Script;
use crate::workbench::{self, Cutting, Workbench};

/// Open the workbench in a browser: read a chapter, correct a treebank, edit rules
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  yojana serve\n  yojana serve --rules my-rules --dir my-treebank chapter-1/")]
pub(super) struct Args {
    /// Files or folders of sentences to add to the work
    #[arg(value_name = "INPUT")]
    paths: Vec<PathBuf>,
    /// A pack to use for its job; can be repeated [default: each job's usual pack]
    #[arg(long, value_name = "PACK")]
    rules: Vec<String>,
    /// The folder that keeps the work; nothing else is written but the rules that you edit in a pack named with --rules
    #[arg(long, value_name = "DIR", default_value = "yojana-work")]
    dir: PathBuf,
    /// The port on this machine; 0 picks a free one
    #[arg(long, default_value_t = 7474)]
    port: u16,
    /// The script of INPUT, where it cannot be detected
    #[arg(long)]
    script: Option<Script>,
    /// What a sentence of plain text is
    #[arg(long, value_name = "UNIT", default_value = "auto")]
    sentences: Cutting,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let cannot_listen =
        |cause| Error::Usage(format!("cannot listen on port {}: {cause}; choose another with --port", args.port));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).map_err(cannot_listen)?;
    let port = listener.local_addr().map_err(cannot_listen)?.port();
    let mut bench = Workbench::open(&args.dir, &args.rules)?;
    for input in open_all(&args.paths, &EXTENSIONS) {
        match input.and_then(|input| bench.add(input, args.script, args.sentences)) {
            Ok(added) => added.faults.iter().for_each(|fault| say(&format!("error: {fault}"))),
            Err(fault) => say(&fault.report(false)),
        }
    }
    print(&format!("http://127.0.0.1:{port}/\n"))?;
    say(&format!("open that address in a browser; the work is kept in {}; press Ctrl-C to stop", args.dir.display()));
    workbench::serve(listener, bench).map_err(|cause| Error::Usage(format!("the server stopped: {cause}")))?;
    Ok(Status::Done)
}
