//! The typeproof command.

/// Inference makes many small allocations, and this takes fresh memory in large pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    typeproof::cli::main()
}
