//! The ML language, from text to types, through the library and `typeproof infer`.

#[path = "../common/mod.rs"]
mod common;

mod audit;
mod claims;
mod diagnostics;
mod disambiguation;
mod grammar;
mod limits;
mod long_files;
mod manual;
mod ocaml;
mod pasted;
mod signatures;
mod tables;
