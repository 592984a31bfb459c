//! Tokens as Typst mathematics. A program's names and strings are always inside string literals.

use super::words::{Face, Letter, Word, is_one_of, typographic, visible};
use crate::figure::fit::page::Markup;
use crate::print::{Gap, Kind, Line, Token};

pub(super) struct Typst;

impl Markup for Typst {
    fn line(&self, line: &Line) -> String {
        let mut words: Vec<String> = Vec::with_capacity(line.tokens.len());
        if line.indent > 0 {
            words.push(format!("#h({}em)", f64::from(line.indent) / 2.0));
        }
        for token in &line.tokens {
            match *token {
                Token::Gap(Gap::Implied) => {}
                Token::Gap(Gap::Thin) => words.push("thin".into()),
                Token::Gap(Gap::Apply) => words.push("thick".into()),
                Token::Gap(Gap::Word) => words.push("space".into()),
                Token::Atom(kind, text) => words.push(atom(kind, text)),
            }
        }
        words.join(" ")
    }

    /// The templates put a judgement between dollars, in a function that takes any number of lines.
    fn stack(&self, lines: &[&str]) -> String {
        lines.join("$, $")
    }
}

fn atom(kind: Kind, text: &str) -> String {
    match Word::new(kind, text) {
        Word::Letter(letter) => decorated(&letter),
        Word::Text {
            face: Face::Rule,
            text,
        } => quoted(text),
        Word::Text { face, text } => format!("tp{}({})", face.name(), quoted(text)),
        Word::Sign(text) => sign(kind, text),
    }
}

fn decorated(letter: &Letter) -> String {
    let mut typst: String = if letter.has_bar {
        format!("macron({})", letter.base)
    } else {
        letter.base.into()
    };
    typst.push_str(&"'".repeat(letter.primes));
    match letter.index.as_str() {
        "" => {}
        index if index.len() == 1 || is_number(index) => typst.extend(["_", index]),
        // Bare, several letters would be taken for the name of a variable.
        index => typst.extend(["_", &quoted(index)]),
    }
    typst
}

/// A sign, with the spacing of its kind if that is not the spacing that Typst would give it.
fn sign(kind: Kind, text: &str) -> String {
    if kind == Kind::Number && is_number(text) {
        return text.into();
    }
    // Escaped, a bracket keeps its size and needs no partner.
    if is_one_of(text, "()[]{}") {
        return format!("\\{text}");
    }
    let (class, already_in_class): (&str, &str) = match kind {
        Kind::Relation => ("relation", "⊢:=<>→←↦⇒≠⊑∈∉"),
        Kind::Binary => ("binary", "×+"),
        Kind::Punctuation => ("punctuation", ",;"),
        _ => ("normal", "λΛμ∀∃.…⋯"),
    };
    if is_one_of(text, already_in_class) {
        return text.into();
    }
    format!("tpsign(\"{class}\", {})", quoted(&typographic(text)))
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}

/// A string literal.
fn quoted(text: &str) -> String {
    let text: String = text.chars().map(visible).collect();
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
