//! `typeproof explain`, `unify` and `repl`, as their users run them.

#[path = "../common/mod.rs"]
mod common;
mod failures;
mod refusals;
mod repl;
mod results;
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
const PAIRS: &str = "let f = λx.(x,x) in (f 3, f true)";

/// On lines so long that no step is broken.
fn explain(algorithm: &str, term: &str, flags: &[&str]) -> Run {
    typeproof(
        &[
            &["explain", "--width", "500", "-a", algorithm, "-e", term],
            flags,
        ]
        .concat(),
    )
}

fn unify(method: &str, equations: &str) -> Run {
    typeproof(&["unify", "--width", "500", "--method", method, equations])
}

/// Requires lines that begin with each of `steps`, in that order. Runs of spaces count as one.
#[track_caller]
fn has_steps(trace: &str, steps: &[&str]) {
    let mut lines = trace
        .lines()
        .map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
    for step in steps {
        assert!(
            lines.any(|line| line.starts_with(step)),
            "no step {step:?} in its place:\n{trace}"
        );
    }
}
