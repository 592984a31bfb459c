//! Principal types by union-find and levels, with the derivation recorded.
