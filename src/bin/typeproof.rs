//! The typeproof command.

/// Inference makes many small allocations and touches fresh memory, and this is quicker at both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let exit_code: u8 = typeproof::cli::run();
    // `run` has flushed all that it wrote, so the process can end at once. The usual way out
    // would first have the allocator return its pages one by one, which a short run would feel.
    signal_hook::low_level::exit(exit_code.into())
}
