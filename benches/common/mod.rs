//! Timing the release binary as users run it: a cold process, from start to exit.

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

const RUNS: usize = 5;

/// The path in the environment variable `variable`, or else `bundled`, which is relative to the package.
pub fn data(variable: &str, bundled: &str) -> PathBuf {
    std::env::var_os(variable).map_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join(bundled), PathBuf::from)
}

/// Runs `yojana` with `arguments` several times, and prints the median run. The input holds `items`.
pub fn measure(name: &str, items: usize, arguments: &[&dyn AsRef<OsStr>]) -> io::Result<()> {
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        let started = Instant::now();
        let mut command = Command::new(env!("CARGO_BIN_EXE_yojana"));
        let used = command.args(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
        if !used.status.success() {
            return Err(io::Error::other(format!("{name}: {command:?} ended with {}", used.status)));
        }
        runs.push((started.elapsed(), used.rusage.utime + used.rusage.stime, used.rusage.maxrss));
    }
    runs.sort();
    let (wall, processor, memory) = runs[RUNS / 2];
    let (wall, processor, megabytes) = (wall.as_secs_f64(), processor.as_secs_f64(), memory as f64 / 1e6);
    let rate = items as f64 / wall;
    writeln!(
        io::stdout(),
        "{name:44} {items:8} items {wall:8.3} s ({processor:.3} s CPU) {rate:9.0} a second {megabytes:6.1} MB"
    )
}
