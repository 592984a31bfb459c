//! Each algorithm, with its trace and under each method, gives what the main engine gives.
//!
//! The programs are drawn from a small grammar that is dense in what is hard: shadowing,
//! annotations, rigid variables and state. A failure prints the program.

use super::{Algorithm, Lesson, Method, explain, solve};
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::base::options::{Language, Options};
use crate::infer;
use crate::ir::Program;
use crate::kernel::{Generalization, Theorem};
use crate::syntax;
use quickcheck::Gen;

/// A program with holes, and how to read it.
struct ProgramTemplate {
    text: &'static str,
    language: Language,
    /// Whether it leaves variables unbound.
    is_open: bool,
}

const PROGRAMS: &[ProgramTemplate] = &[
    closed("λx. λy. let f = λz. z in E"),
    closed("let x = [] in let y = λz. z in let f = λz. x in E"),
    closed("let x = ref [] let y = λz. z let f = y let X = E let P = E;; E"),
    ProgramTemplate {
        is_open: true,
        ..closed("E")
    },
    ProgramTemplate {
        language: Language::Flr,
        ..closed("(flr (x y) (let ((f (lambda (z) z))) (tuple F F)))")
    },
];

const fn closed(text: &'static str) -> ProgramTemplate {
    ProgramTemplate {
        text,
        language: Language::Paper,
        is_open: false,
    }
}

// What may go in each hole. An entry that is repeated is chosen more often.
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
const VARIABLES: &[&str] = &["x", "y", "f"];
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
const FLR_TERMS: &[&str] = &[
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

fn choose<T: Copy>(random: &mut Gen, choices: &[T]) -> T {
    *random.choose(choices).unwrap()
}

/// Fills the holes of a template. E is a term, F a term of FL/R, X a variable, P a pattern, T a
/// type, and S a type with no `_`, which the algorithms refuse in a polymorphic annotation.
fn fill(random: &mut Gen, template: &str, depth: usize) -> String {
    let mut text = String::new();
    for character in template.chars() {
        text += &match character {
            'E' if depth == 0 || choose(random, &[true, false, false]) => one_of(random, LEAVES, 0),
            'E' => one_of(random, TERMS, depth - 1),
            'F' if depth == 0 => one_of(random, VARIABLES, 0),
            'F' => one_of(random, FLR_TERMS, depth - 1),
            'X' => one_of(random, VARIABLES, 0),
            'P' => one_of(random, PATTERNS, 0),
            'T' => one_of(random, TYPES, 0),
            'S' => one_of(random, TYPES, 0).replace('_', "β"),
            _ => character.into(),
        };
    }
    text
}

fn one_of(random: &mut Gen, templates: &[&str], depth: usize) -> String {
    let template: &str = choose(random, templates);
    fill(random, template, depth)
}

/// The signature up to the names of variables, or the kind of error.
fn answer(verdict: Result<Theorem, Error>) -> Result<Vec<String>, ErrorKind> {
    let signature: String = verdict.map_err(|error| error.kind())?.signature();
    Ok(signature.lines().map(with_numbered_variables).collect())
}

/// Renames the variables of a line, but for the weak ones, in order of appearance.
fn with_numbered_variables(line: &str) -> String {
    const DELIMITERS: [char; 5] = [' ', '(', ')', ',', '.'];
    let mut seen: Vec<&str> = Vec::new();
    let mut renamed = String::new();
    for word in line.split_inclusive(DELIMITERS) {
        let name: &str = word.trim_end_matches(DELIMITERS);
        if !name.starts_with('\'') || name.starts_with("'_") {
            renamed += word;
            continue;
        }
        if !seen.contains(&name) {
            seen.push(name);
        }
        let number: usize = seen.iter().position(|other| *other == name).unwrap();
        renamed += &format!("'{number}{}", &word[name.len()..]);
    }
    renamed
}

fn main_engine(program: Program, options: &Options) -> Result<Theorem, Error> {
    let certificate = infer::derive(program, options).map_err(|failure| failure.error)?;
    Ok(certificate.check().unwrap())
}

#[test]
fn traced_algorithms_agree_with_the_main_engine() {
    const CASES: usize = 400;
    let methods = [None, Some(Method::Rewriting), Some(Method::UnionFind)];
    let generalizations = [
        Generalization::Always,
        Generalization::Values,
        Generalization::Relaxed,
        Generalization::Never,
    ];
    let mut random = Gen::from_size_and_seed(10, 6);
    let mut well_typed: usize = 0;
    for _ in 0..CASES {
        let template: &ProgramTemplate = random.choose(PROGRAMS).unwrap();
        let source: String = fill(&mut random, template.text, 3);
        let options = Options {
            generalization: Some(choose(&mut random, &generalizations)),
            open: template.is_open,
            ..Options::new(template.language)
        };
        let program: Program = match syntax::parse(&source, &options) {
            Ok(program) => program,
            Err(error) if error.kind() == ErrorKind::IllTyped => continue,
            Err(error) => panic!("{source}: {error}"),
        };
        let expected = answer(main_engine(program.clone(), &options));
        well_typed += usize::from(expected.is_ok());
        for algorithm in Algorithm::ALL {
            let method: Option<Method> = choose(&mut random, &methods);
            let explanation = explain(
                program.clone(),
                Lesson::new(algorithm, method),
                options.limits,
            );
            let found = answer(explanation.and_then(|explanation| explanation.verdict));
            assert_eq!(
                found, expected,
                "{algorithm}, {method:?}, {options:?}: {source}"
            );
        }
    }
    // Agreement would mean little if nearly all the programs had the same verdict.
    let balanced = CASES / 4..CASES * 3 / 4;
    assert!(
        balanced.contains(&well_typed),
        "{well_typed} are well typed"
    );
}

/// A unifier is checked by applying it, so what is left to test is that none is missed.
#[test]
fn the_methods_agree_on_what_has_a_unifier() {
    const SIDES: &[&str] = &["X", "X", "X", "(X -> X)", "(X -> T)", "(T * X)", "X list"];
    let mut random = Gen::from_size_and_seed(10, 7);
    let mut solvable: usize = 0;
    for _ in 0..300 {
        let mut side = || one_of(&mut random, SIDES, 0).replace('_', "z");
        let text = format!("{} = {}, {} = {}", side(), side(), side(), side());
        let has_unifier = |method: Method| {
            let equations = syntax::equations(&text).unwrap();
            let explanation = solve(equations, method, None, Limits::default()).unwrap();
            explanation.verdict.is_ok()
        };
        let expected: bool = has_unifier(Method::Robinson);
        assert_eq!(has_unifier(Method::Rewriting), expected, "{text}");
        assert_eq!(has_unifier(Method::UnionFind), expected, "{text}");
        solvable += usize::from(expected);
    }
    assert!((50..250).contains(&solvable), "{solvable} have a unifier");
}

/// The library cannot ask clap for the names, so it has a second list of them.
#[cfg(feature = "cli")]
#[test]
fn the_library_and_the_command_line_have_the_same_names() {
    use clap::ValueEnum;
    assert_eq!(Algorithm::value_variants(), Algorithm::ALL);
    assert_eq!(Method::value_variants(), Method::ALL);
    for algorithm in Algorithm::ALL {
        for name in algorithm
            .to_possible_value()
            .unwrap()
            .get_name_and_aliases()
        {
            assert_eq!(Algorithm::from_name(name), Some(algorithm));
            assert_eq!(Algorithm::from_name(&name.to_uppercase()), Some(algorithm));
        }
    }
    for method in Method::ALL {
        let value = method.to_possible_value().unwrap();
        assert_eq!(Method::from_name(value.get_name()), Some(method));
    }
}
