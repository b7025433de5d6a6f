//! The `yojana` command.

// Sentences are read on one thread and freed on another, which is slow in the system allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    yojana::run_command_line()
}
