//! Which devices a figure uses. That the result stays on the page is for `typesetting` to say.

use crate::{PAIR, PREDECESSOR, PROGRAM, derive, figures, judgements, run};

/// Each device, and the LaTeX that shows that it was used.
const DEVICES: [(&str, &str); 5] = [
    ("contexts", r"\Gamma_"),
    ("types", r"\tau_"),
    ("elision", r"\cdots"),
    ("lifting", r"\mathcal{D}"),
    ("breaking", r"{@{}l@{}}"),
];

/// The numbers that follow `letter` in some LaTeX, in order.
fn numbers(latex: &str, letter: &str) -> Vec<usize> {
    let number = |rest: &str| match rest.strip_prefix('{') {
        Some(rest) => rest.split('}').next().unwrap().parse().unwrap(),
        None => rest[..1].parse::<usize>().unwrap(),
    };
    latex.split(letter).skip(1).map(number).collect()
}

#[test]
fn a_tree_that_fits_is_left_whole() {
    for (term, width) in [("λx. λy. x", 345), (PREDECESSOR, 3000)] {
        let latex = derive(term, &format!("-f latex --width {width}pt"));
        assert!(
            DEVICES.iter().all(|(_, sign)| !latex.contains(sign)),
            "{latex}"
        );
    }
}

/// As the page narrows, contexts are named first, and then the tree is cut and its terms elided.
#[test]
fn a_narrower_page_takes_more_devices() {
    let at = |width: u32| {
        figures(
            &["λf. λx. f (f x)"],
            &format!("-f latex --package ebproof --width {width}pt"),
            0,
        )
    };
    insta::assert_snapshot!([600, 345, 200, 120].map(at).concat());
}

#[test]
fn each_device_can_be_turned_off() {
    let flags = "--lang ocaml -f latex --width 200pt";
    let all = derive(PROGRAM, flags);
    for (device, sign) in DEVICES {
        let without = derive(PROGRAM, &format!("{flags} --without {device}"));
        assert!(all.contains(sign) && !without.contains(sign), "{device}");
        assert_eq!(judgements(&without), judgements(&all));
    }
}

#[test]
fn a_tree_that_cannot_be_fitted_comes_with_a_warning() {
    run(PAIR, "-f latex --without lifting").assert_fails(0, "wider than the page");
    assert_eq!(run(PAIR, "-f latex").err, "");
}

#[test]
fn pieces_are_defined_once_in_the_order_of_their_mention() {
    let latex = derive(PROGRAM, "--lang ocaml -f latex --only insert --width 240pt");
    let (defining, mentioning): (Vec<_>, Vec<_>) = latex
        .lines()
        .partition(|line| line.starts_with(r"$\mathcal{D}"));
    let [defined, mentioned] =
        [defining, mentioning].map(|lines| numbers(&lines.concat(), r"\mathcal{D}_"));
    assert!(defined.len() > 3);
    assert_eq!(defined, (1..=defined.len()).collect::<Vec<_>>());
    assert_eq!(mentioned, defined);
}

#[test]
fn every_name_is_defined_in_the_legend() {
    let latex = derive(PROGRAM, "--lang ocaml -f latex --only tally --width 200pt");
    for letter in [r"\Gamma_", r"\tau_"] {
        for number in numbers(&latex, letter) {
            let index = if number > 9 {
                format!("{{{number}}}")
            } else {
                number.to_string()
            };
            assert_eq!(
                latex.matches(&format!("{letter}{index} &=")).count(),
                1,
                "{letter}{number}"
            );
        }
    }
}

#[test]
fn a_name_never_hides_a_bound_variable() {
    let latex = derive(
        "let twice = λf. λx. f (f x) in twice twice succ",
        "-f latex --width 200pt",
    );
    assert!(
        latex.contains(r"\tau_") && !latex.contains(r".\,\tau_") && !latex.contains(r".\,(\tau_"),
        "{latex}"
    );
}

#[test]
fn a_term_that_the_root_elides_is_listed_in_full() {
    let latex = derive(PROGRAM, "--lang ocaml -f latex --only tally");
    let listing = &latex[..latex.find(r"\centering").unwrap()];
    for word in ["for", "while", "assert", "lazy"] {
        assert!(listing.contains(&format!(r"\tpkw{{{word}}}")), "{word}");
    }
}

#[test]
fn a_tall_tree_is_cut_to_the_height() {
    let term = format!("{}1{}", "[".repeat(9), "]".repeat(9));
    let pieces = |height| {
        derive(&term, &format!("-f latex --height {height}pt"))
            .matches(r"\DisplayProof")
            .count()
    };
    assert_eq!([pieces(550), pieces(150)], [1, 2]);
}

#[test]
fn a_type_with_astronomically_many_leaves_is_drawn_with_its_parts_named() {
    let doubling: String = (1..=7)
        .map(|i| format!("let f{i} = λy. f{0} (f{0} y) in ", i - 1))
        .collect();
    let term = format!("let f0 = λx. (x, x) in {doubling} f7 1");
    for format in crate::FORMATS {
        assert!(
            derive(&term, &format!("-f {format}")).len() < 1 << 20,
            "{format}"
        );
    }
    run(&term, "-f latex --without types").assert_fails(2, "output limit");
    // Here only the contexts hold the type, so the tree fits and their names are weighed.
    let program = term
        .replace(" in ", " ")
        .replace(" f7 1", "let g = λa. λb. (1, 2, ignore f7)");
    run(&program, "-f latex --without types --only g --depth 5").assert_fails(2, "output limit");
}

#[test]
fn a_pattern_keeps_its_variables_in_its_own_judgement() {
    for width in [160, 229, 345] {
        let flags = format!("--lang ocaml -f latex --only insert --width {width}pt");
        let latex = derive(PROGRAM, &flags);
        let patterns = Vec::from_iter(latex.lines().filter(|line| line.contains(r"\tprule{P-")));
        assert!(patterns.len() > 2);
        for line in patterns {
            assert!(!line.contains(r"\cdots"), "{width}pt: {line}");
        }
    }
}

#[test]
fn a_broken_root_leaves_neither_a_function_nor_a_type_alone_on_a_line() {
    let term = "fix (λlen. λxs. if null xs then 0 else 1 + len (tl xs))";
    let latex = derive(term, "-f latex --width 229pt");
    let root = latex.lines().find(|line| line.contains(r"\tpcon{fix}\;("));
    let lines = Vec::from_iter(root.unwrap().split(r"\cr"));
    assert_eq!(lines.len(), 2, "{lines:#?}");
    assert!(lines[1].contains(r"\tpkw{else}") && lines[1].contains(" : "));
}

#[test]
fn a_short_legend_is_kept_whole_and_a_long_one_keeps_its_last_two_rows() {
    let ends = |latex: &str| {
        let rows = latex.lines().filter(|line| line.starts_with("  &"));
        Vec::from_iter(rows.map(|row| row.ends_with(r"\\*")))
    };
    let short = derive("λf.λg.λx. f x (g x)", "-f latex --width 229pt");
    assert_eq!(ends(&short), [true, true, false]);
    assert!(short.contains("\\nobreak\n\\begin{alignat*}"));
    let lets: String = (0..30).map(|i| format!("let name{i} = 1 in ")).collect();
    let long = ends(&derive(&format!("{lets} 1"), "-f latex --width 229pt"));
    let (others, last) = long.split_at(long.len() - 2);
    assert!(others.len() > 8 && !others.contains(&true) && last == [true, false]);
    let typst = derive("λf.λg.λx. f x (g x)", "-f typst --width 229pt");
    assert!(typst.contains("breakable: false, sticky: true") && typst.contains("false, grid("));
}

#[test]
fn neighbouring_elisions_stand_apart() {
    let sum = "(primop + (primop * 1000 2000) (primop * 3000 4000))";
    let term = format!("(if (primop < {sum} {sum}) {sum} {sum})");
    let latex = derive(&term, "--lang flr -f latex --width 229pt");
    assert!(latex.contains(r"\mathord{\cdots}\ \;\mathord{\cdots}"));
    assert!(!latex.contains(r"\mathord{\cdots}\;\mathord{\cdots}"));
}
