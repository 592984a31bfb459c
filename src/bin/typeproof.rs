//! The typeproof command.

/// Inference makes many small allocations, for which this is quicker than the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    typeproof::cli::main()
}
