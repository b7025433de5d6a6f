//! Running one command and printing its row.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

/// A command is run again until it has had this much time or this many runs, and the median run is shown.
const TIME: Duration = Duration::from_secs(4);
const MOST_RUNS: usize = 15;

pub struct Bench {
    /// Only rows whose names have one of these are measured, unless there are none.
    filters: Vec<String>,
    folder: tempfile::TempDir,
}

impl Bench {
    pub fn new(filters: Vec<String>) -> io::Result<Self> {
        println!("{:44}{:>10}{:>11}{:>11}{:>8}", "", "items", "seconds", "a second", "MB");
        Ok(Self { filters, folder: tempfile::tempdir()? })
    }

    pub fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }

    /// Writes a file where the commands run. It is never held whole, since a child's peak memory starts from this process's.
    pub fn write(&self, name: &str, pieces: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(self.folder.path().join(name))?);
        pieces.into_iter().try_for_each(|piece| file.write_all(piece.as_ref().as_bytes()))?;
        file.flush()
    }

    fn command(&self, flags: &str, paths: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_yojana"));
        command.args(flags.split_whitespace()).arg("--threads=1").args(paths);
        command.current_dir(self.folder.path()).stderr(Stdio::null());
        command
    }

    /// How many lines of the output start with each of `starts`.
    pub fn count<const N: usize>(&self, flags: &str, paths: &[&str], starts: [&str; N]) -> io::Result<[usize; N]> {
        let (mut child, mut counts) = (self.command(flags, paths).stdout(Stdio::piped()).spawn()?, [0; N]);
        for line in child.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines()) {
            let line = line?;
            counts.iter_mut().zip(starts).for_each(|(count, start)| *count += usize::from(line.starts_with(start)));
        }
        child.wait().map(|_| counts)
    }

    /// Times `yojana` with `flags` on `paths`, which hold `items`.
    pub fn row(&self, name: &str, items: usize, flags: &str, paths: &[&str]) -> io::Result<()> {
        let (mut runs, begun) = (Vec::new(), Instant::now());
        while runs.len() < MOST_RUNS && (runs.is_empty() || begun.elapsed() < TIME) {
            let started = Instant::now();
            let used = self.command(flags, paths).stdout(Stdio::null()).spawn()?.wait4()?;
            if !used.status.success() {
                return Err(io::Error::other(format!("{name}: `yojana {flags}` ended with {}", used.status)));
            }
            runs.push((started.elapsed(), used.rusage.maxrss));
        }
        runs.sort();
        let (time, memory) = runs[runs.len() / 2];
        let (seconds, megabytes) = (time.as_secs_f64(), memory as f64 / 1e6);
        writeln!(io::stdout(), "{name:44}{items:10}{seconds:11.3}{:11.0}{megabytes:8.0}", items as f64 / seconds)
    }
}
