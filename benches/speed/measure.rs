//! Running one command and printing its row.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

/// A command is run again until it has had this much time or this many runs, and the median run is shown.
const TIME: Duration = Duration::from_secs(4);
const MOST_RUNS: usize = 15;
const OWN: &str = env!("CARGO_BIN_EXE_yojana");

/// Flags with spaces between them, and further arguments.
type Arguments<'a> = (&'a str, &'a [&'a str]);

pub struct Bench {
    /// Only rows whose names have one of these are measured, unless there are none.
    filters: Vec<String>,
    folder: tempfile::TempDir,
}

impl Bench {
    pub fn new(filters: Vec<String>) -> io::Result<Self> {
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

    fn command(&self, binary: &Path, flags: &str, paths: &[&str]) -> Command {
        let mut command = Command::new(binary);
        command.args(flags.split_whitespace()).args(paths).arg("--threads=1");
        command.current_dir(self.folder.path()).stderr(Stdio::null());
        command
    }

    /// How many lines of the output start with each of `starts`.
    pub fn count<const N: usize>(&self, flags: &str, paths: &[&str], starts: [&str; N]) -> io::Result<[usize; N]> {
        let (mut child, mut counts) =
            (self.command(Path::new(OWN), flags, paths).stdout(Stdio::piped()).spawn()?, [0; N]);
        for line in child.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines()) {
            let line = line?;
            counts.iter_mut().zip(starts).for_each(|(count, start)| *count += usize::from(line.starts_with(start)));
        }
        child.wait().map(|_| counts)
    }

    /// Runs each binary with its flags and paths, by turns so that all meet the same load, and gives the time and the peak
    /// memory of its median run.
    fn medians<const N: usize>(
        &self,
        name: &str,
        commands: [(&Path, Arguments<'_>); N],
    ) -> io::Result<[(Duration, u64); N]> {
        let (mut runs, begun) = ([const { Vec::new() }; N], Instant::now());
        while runs[0].len() < MOST_RUNS && (runs[0].is_empty() || begun.elapsed() < TIME * (N * N) as u32) {
            for (runs, (binary, (flags, paths))) in runs.iter_mut().zip(commands) {
                let started = Instant::now();
                let used = self.command(binary, flags, paths).stdout(Stdio::null()).spawn()?.wait4()?;
                if !used.status.success() {
                    return Err(io::Error::other(format!(
                        "{name}: `{} {flags}` ended with {}",
                        binary.display(),
                        used.status
                    )));
                }
                runs.push((started.elapsed(), used.rusage.maxrss));
            }
        }
        Ok(runs.map(|mut runs| {
            runs.sort();
            runs[runs.len() / 2]
        }))
    }

    /// Times `baseline` with the first arguments, and `yojana` with the second.
    pub fn ratio(&self, name: &str, baseline: &Path, [theirs, ours]: [Arguments<'_>; 2]) -> io::Result<()> {
        if !self.wants(name) {
            return Ok(());
        }
        let [old, new] =
            self.medians(name, [(baseline, theirs), (Path::new(OWN), ours)])?.map(|(time, _)| time.as_secs_f64());
        writeln!(io::stdout(), "{name:44}{old:11.3}{new:11.3}{:15.2}", old / new)
    }

    /// Times `yojana` with `flags` on `paths`, which hold `items`.
    pub fn row(&self, name: &str, items: usize, flags: &str, paths: &[&str]) -> io::Result<()> {
        let [(time, memory)] = self.medians(name, [(Path::new(OWN), (flags, paths))])?;
        let (seconds, megabytes) = (time.as_secs_f64(), memory as f64 / 1e6);
        writeln!(io::stdout(), "{name:44}{items:10}{seconds:11.3}{:11.0}{megabytes:8.0}", items as f64 / seconds)
    }
}
