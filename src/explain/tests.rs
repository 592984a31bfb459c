//! Each algorithm, with its trace and under each method, gives what the main engine gives.
//!
//! The terms are small and dense in what is hard: shadowing, annotations, rigid variables, state.

use super::{Algorithm, Lesson, Method, explain, solve};
use crate::{Error, ErrorKind, Generalization, Language, Limits, Options, Theorem, syntax};
use clap::ValueEnum;
use quickcheck::Gen;

/// In a template E is a term, X a variable, P a pattern and T a type.
const TERMS: &[&str] = &[
    "(λP. E)",
    "(λX. E)",
    "(λX. E)",
    "(E E)",
    "(X E)",
    "(X E)",
    "(let X = E in E)",
    "(let X = λX. E in E)",
    "(let P = E in E)",
    "(let f = E and x = E in E)",
    "(let rec f = λP. E in E)",
    "(let rec f x = E and y x = E in E)",
    "(let rec f : ∀α. S = λX. E in E)",
    "(let X : ∀α. S = E in E)",
    "(if E = E then E else E)",
    "(E, E)",
    "(E, E)",
    "[E; E]",
    "(E :: E)",
    "(E; E)",
    "(ref E)",
    "(! E)",
    "(E := E)",
    "((=) E)",
    "(succ E)",
    "(E + E)",
    "(E : T)",
    "(∀α. E)",
    "(∃β. E)",
    "(∀α. λ(X : T). E)",
];
const LEAVES: &[&str] = &[
    "X", "X", "X", "X", "X", "X", "1", "true", "[]", "()", "fst", "(ref [])",
];
const PATTERNS: &[&str] = &["X", "_", "(x, y)", "(X : T)", "((f, _) : T)", "()"];
const TYPES: &[&str] = &[
    "α",
    "α",
    "β",
    "_",
    "int",
    "α list",
    "(α -> α)",
    "(α -> β)",
    "(_ * α)",
];
/// In FL/R an expression is F.
const FLR: &[&str] = &[
    "X",
    "X",
    "X",
    "X",
    "X",
    "X",
    "X",
    "1",
    "(null)",
    "(error x)",
    "(lambda (X) F)",
    "(lambda (x y) F)",
    "(F F)",
    "(X F F)",
    "(let ((X F)) F)",
    "(let ((f (lambda (x) F)) (y F)) F)",
    "(letrec ((f (lambda (y) F))) F)",
    "(let () F)",
    "(if (null? F) F F)",
    "(begin F F F)",
    "(tuple F F)",
    "(tuple-ref F 1 2)",
    "(cell F)",
    "(primop cons F F)",
];
const PROGRAMS: &[&str] = &[
    "λx. λy. let f = λz. z in E",
    "let x = [] in let y = λz. z in let f = λz. x in E",
    "let x = ref [] let y = λz. z let f = y let X = E let P = E;; E",
    "E",
    "(flr (x y) (let ((f (lambda (z) z))) (tuple F F)))",
];

fn expand(g: &mut Gen, choices: &[&str], depth: usize) -> String {
    let template = *g.choose(choices).unwrap();
    let part = |c: char| match c {
        'E' if depth == 0 || *g.choose(&[true, false, false]).unwrap() => expand(g, LEAVES, 0),
        'E' => expand(g, TERMS, depth - 1),
        'F' if depth == 0 => expand(g, &["X"], 0),
        'F' => expand(g, FLR, depth - 1),
        'X' => expand(g, &["x", "y", "f"], 0),
        'P' => expand(g, PATTERNS, 0),
        'T' => expand(g, TYPES, 0),
        // The algorithms refuse a wildcard in a polymorphic annotation.
        'S' => expand(g, TYPES, 0).replace('_', "β"),
        _ => c.into(),
    };
    template.chars().map(part).collect()
}

/// The types, with the variables of each line renamed in order of appearance.
fn answer(verdict: Result<Theorem, Error>) -> Result<String, ErrorKind> {
    let text = verdict.map_err(|error| error.kind())?.signature();
    let mut renamed = String::new();
    for line in text.lines() {
        let mut seen = Vec::new();
        for word in line.split_inclusive([' ', '(', ')', ',', '.']) {
            let name = word.trim_end_matches([' ', '(', ')', ',', '.']);
            if !name.starts_with('\'') || name.starts_with("'_") {
                renamed += word;
                continue;
            }
            seen.extend((!seen.contains(&name)).then_some(name));
            let index = seen.iter().position(|other| *other == name).unwrap();
            renamed += &format!("'{index}{}", &word[name.len()..]);
        }
        renamed.push('\n');
    }
    Ok(renamed)
}

#[test]
fn traced_algorithms_agree_with_the_main_engine() {
    use Generalization::*;
    let methods = [None, Some(Method::Rewriting), Some(Method::UnionFind)];
    let (mut g, mut typed, cases) = (Gen::from_size_and_seed(10, 6), 0, 400);
    for _ in 0..cases {
        let source = expand(&mut g, PROGRAMS, 3);
        let is_flr = source.starts_with("(flr");
        let options = Options {
            generalization: Some(*g.choose(&[Always, Values, Relaxed, Never]).unwrap()),
            open: !source.starts_with(['l', 'λ']) && !is_flr,
            language: if is_flr {
                Language::Flr
            } else {
                Language::Paper
            },
            ..Options::default()
        };
        let program = match syntax::parse(&source, &options) {
            Ok(program) => program,
            Err(error) if error.kind() == ErrorKind::IllTyped => continue,
            Err(error) => panic!("{source}: {error}"),
        };
        let expected = answer(crate::api::certify(program.clone(), &options));
        typed += usize::from(expected.is_ok());
        for &algorithm in Algorithm::value_variants() {
            let method = *g.choose(&methods).unwrap();
            let lesson = Lesson::new(algorithm, method);
            let found =
                answer(explain(program.clone(), lesson, options.limits).and_then(|e| e.verdict));
            assert_eq!(
                found, expected,
                "{algorithm:?}, {method:?}, {options:?}: {source}"
            );
        }
    }
    assert!(
        (cases / 4..cases * 3 / 4).contains(&typed),
        "{typed} are well typed"
    );
}

/// A unifier is checked by applying it, so what is left to test is that none is missed.
#[test]
fn the_methods_agree_on_what_has_a_unifier() {
    const SIDES: &[&str] = &["X", "X", "X", "(X -> X)", "(X -> T)", "(T * X)", "X list"];
    let (mut g, mut solved) = (Gen::from_size_and_seed(10, 7), 0);
    for _ in 0..300 {
        let mut equation = || {
            format!(
                "{} = {}",
                expand(&mut g, SIDES, 0),
                expand(&mut g, SIDES, 0)
            )
        };
        let text = [equation(), equation()].join(", ").replace('_', "z");
        let verdicts = [Method::Robinson, Method::Rewriting, Method::UnionFind].map(|method| {
            let equations = syntax::equations(&text).unwrap();
            solve(equations, method, None, Limits::default())
                .unwrap()
                .verdict
                .is_ok()
        });
        assert_eq!(verdicts, [verdicts[0]; 3], "{text}");
        solved += usize::from(verdicts[0]);
    }
    assert!((50..250).contains(&solved), "{solved} have a unifier");
}
