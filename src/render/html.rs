//! Tokens as HTML, each in an element whose class the page's style sheet knows.

use super::words::{Face, Word, typographic, visible, word};
use crate::figure::fit::Markup;
use crate::print::{Kind, Line, Token};

pub(super) struct Html;

impl Markup for Html {
    fn line(&self, line: &Line) -> String {
        let mut out: String = "\u{2002}".repeat(line.indent as usize);
        for token in &line.tokens {
            match *token {
                Token::Gap(_) => out.push(' '),
                Token::Atom(kind, text) => atom(&mut out, kind, text),
            }
        }
        out
    }

    fn stack(&self, lines: &[String]) -> String {
        lines.join("<br>")
    }
}

fn atom(out: &mut String, kind: Kind, text: &str) {
    let (class, inner): (&str, String) = match word(kind, text) {
        Word::Letter(letter) => {
            let mut inner: String = letter.base.into();
            inner.extend(letter.barred.then_some('\u{304}'));
            inner += &"′".repeat(letter.primes);
            if !letter.index.is_empty() {
                inner.extend(["<sub>", &letter.index, "</sub>"]);
            }
            let is_italic: bool = letter.base.is_lowercase() || letter.base.is_ascii();
            (if is_italic { "var" } else { "capital" }, inner)
        }
        // Small capitals would turn a rule named λ into another letter.
        Word::Text(Face::Rule, text) if !text.is_ascii() => (Face::Variable.name(), escaped(text)),
        Word::Text(Face::Rule | Face::Prose, text) => return *out += &escaped(text),
        Word::Sign(text) => return *out += &escaped(&typographic(text)),
        Word::Text(face, text) => (face.name(), escaped(text)),
    };
    let role: &str = match kind {
        Kind::TypeVariable => " tyvar",
        Kind::Letter => " name",
        _ => "",
    };
    out.extend(["<span class=\"", class, role, "\">", &inner, "</span>"]);
}

fn escaped(text: &str) -> String {
    let text: String = text.chars().map(visible).collect();
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
