//! `yojana init`

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::cli::Status;
use crate::cli::common::console::say;
use crate::error::{Error, Fault};
use crate::regression::corpora;
use crate::rules::Pack;
use crate::rules::source::MANIFEST;

/// Start a rule pack of your own from an existing one
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  yojana init my-rules --from sa-karaka\n  yojana init my-changes --from sa-karaka --extend"
)]
pub(super) struct Args {
    /// The folder to make; it must not exist, or be empty
    dir: PathBuf,
    /// The pack to start from
    #[arg(long, value_name = "PACK")]
    from: String,
    /// Make an empty pack that extends PACK, in place of a copy
    #[arg(long)]
    extend: bool,
}

pub(super) fn run(args: &Args) -> Result<Status, Error> {
    let pack = Pack::load(&args.from)?;
    let dir = &args.dir;
    if dir.exists() && !fs::read_dir(dir).is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(Error::Usage(format!("{} exists and is not an empty folder; nothing was written", dir.display())));
    }
    let Some(source) = pack.source() else { return Ok(Status::Failed) };
    let schema = super::schema::of_job(pack.job)?;
    let fill = |draft: &Path| {
        if args.extend { extend(&pack, args, draft) } else { source.copy_to(draft) }?;
        point_editors_to(&schema, draft)?;
        corpora::copy(source, &draft.join(corpora::FOLDER))
    };
    make_folder(dir, fill).map_err(|cause| Fault::in_file(dir.display(), format!("cannot write: {cause}")))?;
    // A copy may name packs that stood beside the original.
    Pack::load(&dir.to_string_lossy())?;
    let job = pack.job;
    say(&format!(
        "made the {job} pack {0}; edit it, see what changes with `yojana test {0}`, and use it with `--rules {0}`",
        dir.display()
    ));
    Ok(Status::Done)
}

/// Fills a hidden folder and then renames it, so that the pack is there whole or not at all.
fn make_folder(dir: &Path, fill: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
    let dir = std::path::absolute(dir)?;
    let parent = dir.parent().unwrap_or(&dir);
    fs::create_dir_all(parent)?;
    let scratch = tempfile::Builder::new().prefix(".yojana-").tempdir_in(parent)?;
    let draft = scratch.path().join("pack");
    fs::create_dir(&draft)?;
    fill(&draft)?;
    if !dir.exists() {
        return fs::rename(draft, dir);
    }
    // The empty folder may be where the user's shell stands, so it is kept.
    fs::read_dir(draft)?
        .try_for_each(|entry| entry.and_then(|entry| fs::rename(entry.path(), dir.join(entry.file_name()))))
}

/// Editors that check TOML find the schema by a comment on a file's first line.
fn point_editors_to(schema: &str, draft: &Path) -> io::Result<()> {
    const POINTER: &str = "#:schema ./schema.json\n";
    for path in fs::read_dir(draft)?.map(|entry| entry.map(|entry| entry.path())).collect::<io::Result<Vec<_>>>()? {
        let text =
            path.extension().filter(|extension| *extension == "toml").and_then(|_| fs::read_to_string(&path).ok());
        if let Some(text) = text.filter(|text| !text.starts_with("#:schema")) {
            fs::write(&path, POINTER.to_owned() + text.trim_start_matches('\u{feff}'))?;
        }
    }
    fs::write(draft.join("schema.json"), schema)
}

fn extend(pack: &Pack, args: &Args, draft: &Path) -> io::Result<()> {
    let is_path = Path::new(&args.from).join(MANIFEST).is_file();
    let parent = if is_path { fs::canonicalize(&args.from)?.to_string_lossy().into_owned() } else { args.from.clone() };
    fs::write(draft.join(MANIFEST), Pack::extending(pack.job, &parent))
}
