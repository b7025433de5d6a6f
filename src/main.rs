//! The `yojana` command.

fn main() -> std::process::ExitCode {
    yojana::run_command_line()
}
