//! Typed-in derivations.
