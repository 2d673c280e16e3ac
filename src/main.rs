//! The `bygone` command.

fn main() -> std::process::ExitCode {
    bygone::run_command(std::env::args_os())
}
