//! From the types that an algorithm found to a derivation in the kernel's rules.
//!
//! Nothing is inferred here. `derivation` gives each term the type that the algorithm found, which
//! `types` solves and imports. So if an algorithm is wrong, the kernel rejects the derivation.

mod derivation;
mod types;

pub(super) use derivation::certify;
