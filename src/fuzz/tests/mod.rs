//! Tests of the fuzzer as a whole.
//!
//! `properties` has typeproof pass every property. `planted` shows that the fuzzer would notice if
//! it did not, with a `textbook` checker that makes one classic mistake at a time. `evaluation`
//! does the same for the evaluator.

mod evaluation;
mod planted;
mod properties;
mod textbook;
