//! The typeproof command.

/// Inference makes many small allocations and touches fresh memory, and this is quicker at both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    typeproof::cli::main()
}
