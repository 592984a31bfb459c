//! The typeproof command.

/// Inference makes many small allocations and touches fresh memory, and this is quicker at both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    // All output is flushed. The usual exit would have the allocator return its pages one by one.
    signal_hook::low_level::exit(typeproof::cli::run().into())
}
