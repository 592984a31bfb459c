//! Tokens as HTML, each in an element whose class the page's style sheet knows.

use super::words::{Face, Letter, MACRON, Word, typographic, visible};
use crate::figure::fit::page::Markup;
use crate::print::{Kind, Line, Token};

/// Half an em, which is one column, and which a browser does not collapse.
const EN_SPACE: &str = "\u{2002}";

pub(super) struct Html;

impl Markup for Html {
    fn line(&self, line: &Line) -> String {
        let mut html: String = EN_SPACE.repeat(line.indent as usize);
        for token in &line.tokens {
            match *token {
                Token::Gap(_) => html.push(' '),
                Token::Atom(kind, text) => html.push_str(&atom(kind, text)),
            }
        }
        html
    }

    fn stack(&self, lines: &[&str]) -> String {
        lines.join("<br>")
    }
}

fn atom(kind: Kind, text: &str) -> String {
    match Word::new(kind, text) {
        Word::Letter(letter) => {
            // As in TeX, Greek capitals are upright.
            let is_italic: bool = letter.base.is_lowercase() || letter.base.is_ascii();
            let class: &str = if is_italic {
                Face::Variable.name()
            } else {
                "capital"
            };
            span(class, kind, &decorated(&letter))
        }
        Word::Sign(sign) => escaped(&typographic(sign)),
        Word::Text { face, text } => match face {
            // Small capitals would turn a rule named λ into another letter.
            Face::Rule if !text.is_ascii() => span(Face::Variable.name(), kind, &escaped(text)),
            Face::Rule | Face::Prose => escaped(text),
            _ => span(face.name(), kind, &escaped(text)),
        },
    }
}

fn decorated(letter: &Letter) -> String {
    let mut html = String::from(letter.base);
    if letter.has_bar {
        html.push(MACRON);
    }
    html.push_str(&"′".repeat(letter.primes));
    if !letter.index.is_empty() {
        html.extend(["<sub>", &letter.index, "</sub>"]);
    }
    html
}

fn span(class: &str, kind: Kind, contents: &str) -> String {
    // By these classes the page's script finds the other uses of what the pointer is on.
    let role: &str = match kind {
        Kind::TypeVariable => " tyvar",
        Kind::Letter => " name",
        _ => "",
    };
    format!("<span class=\"{class}{role}\">{contents}</span>")
}

fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '"' => html.push_str("&quot;"),
            _ => html.push(visible(c)),
        }
    }
    html
}
