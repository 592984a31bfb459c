//! Changes to a certificate, of the kinds that a faulty or a dishonest checker might make.
//!
//! `derivations` alters what is proved, to put the kernel to the test. `disguises` leaves the proof
//! as it is and changes what surrounds it, to put the audit and the printer to the test. Both work
//! on the raw rows, as a forger would, with the help of `rows`. Every index stays within its table.

pub(super) mod derivations;
pub(super) mod disguises;
mod rows;
