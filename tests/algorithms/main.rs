//! `typeproof explain`, `unify` and `repl`, as their users run them.

#[path = "../common/mod.rs"]
mod common;
mod failures;
mod refusals;
mod repl;
mod results;
mod rule_names;
mod typesetting;
mod worked_examples;

use common::{Run, typeproof};

const ALGORITHMS: [&str; 7] = [
    "w",
    "j",
    "m",
    "constraints",
    "schematic",
    "constraint-language",
    "let-expansion",
];
const METHODS: [&str; 3] = ["robinson", "rewriting", "union-find"];

/// One definition that is used at two types.
const PAIRS: &str = "let f = λx.(x,x) in (f 3, f true)";

/// A width at which no step is broken over lines.
const WIDE: &str = "500";

/// Draws trees as indented lists, which a snapshot shows better than bars.
const AS_OUTLINE: &[&str] = &["--format", "outline"];

fn explain(algorithm: &str, term: &str, flags: &[&str]) -> Run {
    let command = ["explain", "--width", WIDE, "-a", algorithm, "-e", term];
    typeproof(&[&command, flags].concat())
}

fn unify(method: &str, equations: &str) -> Run {
    typeproof(&["unify", "--width", WIDE, "--method", method, equations])
}

fn last_line(text: &str) -> &str {
    text.lines().last().unwrap_or_default()
}
