//! The typeproof command.

fn main() -> std::process::ExitCode {
    typeproof::cli::main()
}
