//! The figure of a long chain grows in proportion to the chain.

use crate::{derive, judgements};

/// `let r = BEFORE LINK LINK … AFTER`
struct Chain {
    before: &'static str,
    link: &'static str,
    after: &'static str,
    /// What closes each link, at the very end.
    closer: &'static str,
}

impl Chain {
    const fn new(before: &'static str, link: &'static str, after: &'static str) -> Self {
        Self {
            before,
            link,
            after,
            closer: "",
        }
    }

    const fn nested(link: &'static str, closer: &'static str) -> Self {
        Self {
            before: "",
            link,
            after: "1",
            closer,
        }
    }

    fn program(&self, links: usize) -> String {
        let Self {
            before,
            link,
            after,
            closer,
        } = self;
        format!(
            "let r = {before}{}{after}{}",
            link.repeat(links),
            closer.repeat(links)
        )
    }

    #[track_caller]
    fn assert_grows_in_proportion(&self, flags: &str) {
        let size =
            |links: usize| derive(&self.program(links), &format!("--lang ocaml {flags}")).len();
        let (short, long) = (size(60), size(600));
        assert!(
            long <= 15 * short,
            "{}: {short} bytes, then {long}",
            self.link
        );
    }
}

const PIPE: Chain = Chain::new("1", " |> succ", "");
const LETS: Chain = Chain::new("", "let x = 1 in ", "x");

const CHAINS: [Chain; 11] = [
    PIPE,
    LETS,
    Chain::new("1", "+1", ""),
    Chain::new("", "();", "()"),
    Chain::new("", "1::", "[]"),
    Chain::new("", "if true then 1 else ", "0"),
    Chain::new("fun f -> f", " 1", ""),
    Chain::new("", "fun x -> ", "x"),
    Chain::new("function ", "_::", "_ -> 1"),
    Chain::nested("succ (", ")"),
    Chain::nested("[", "]"),
];

#[test]
fn text_is_in_proportion() {
    for chain in CHAINS {
        chain.assert_grows_in_proportion("-f text");
    }
}

#[test]
fn typeset_formats_are_in_proportion() {
    for format in ["latex", "typst", "html"] {
        for chain in [PIPE, LETS] {
            chain.assert_grows_in_proportion(&format!("-f {format}"));
        }
    }
}

#[test]
fn a_tree_that_is_never_cut_is_in_proportion_too() {
    Chain::nested("(", " : int)").assert_grows_in_proportion("-f latex --without lifting");
}

#[test]
fn an_abridged_outline_lists_its_term_and_goes_on_in_pieces() {
    insta::assert_snapshot!(derive(
        &Chain::nested("succ (", ")").program(41),
        "--width 70"
    ));
}

#[test]
fn an_abridged_outline_has_every_step_of_the_complete_one() {
    for chain in CHAINS {
        let steps = |format: &str| judgements(&derive(&chain.program(60), &format!("-f {format}")));
        assert_eq!(steps("text"), steps("outline"), "{}", chain.link);
    }
}

#[test]
fn text_is_abridged_only_for_a_deep_tree_and_only_by_the_devices_allowed() {
    let (shallow, deep) = (PIPE.program(40), PIPE.program(41));
    let has_complete_outline = |program: &str, flags: &str| {
        let outline: String = derive(program, "-f outline");
        let (_heading, steps) = outline.split_once('\n').unwrap();
        derive(program, flags).ends_with(steps)
    };
    assert!(has_complete_outline(&shallow, ""));
    assert!(!has_complete_outline(&deep, ""));
    assert!(has_complete_outline(&deep, "--without elision,lifting"));
}
