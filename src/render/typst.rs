//! Tokens as Typst mathematics. A program's names and strings are always inside string literals.

use super::words::{Face, Word, typographic, visible, word};
use crate::figure::fit::Markup;
use crate::print::{Gap, Kind, Line, Token};

pub(super) struct Typst;

impl Markup for Typst {
    fn line(&self, line: &Line) -> String {
        let indent = (line.indent > 0).then(|| format!("#h({}em)", f64::from(line.indent) / 2.0));
        let tokens = line.tokens.iter().filter_map(|token| match *token {
            Token::Gap(Gap::Implied) => None,
            Token::Gap(Gap::Thin) => Some("thin".into()),
            Token::Gap(Gap::Apply) => Some("thick".into()),
            Token::Gap(Gap::Word) => Some("space".into()),
            Token::Atom(kind, text) => Some(atom(kind, text)),
        });
        indent
            .into_iter()
            .chain(tokens)
            .collect::<Vec<String>>()
            .join(" ")
    }

    /// The templates put a judgement between dollars, in a function that takes any number of lines.
    fn stack(&self, lines: &[String]) -> String {
        lines.join("$, $")
    }
}

fn atom(kind: Kind, text: &str) -> String {
    match word(kind, text) {
        Word::Letter(letter) => {
            let base: String = if letter.barred {
                format!("macron({})", letter.base)
            } else {
                letter.base.into()
            };
            let index: String = match &letter.index[..] {
                "" => String::new(),
                index if index.len() == 1 || index.bytes().all(|b| b.is_ascii_digit()) => {
                    format!("_{index}")
                }
                index => format!("_{}", quoted(index)),
            };
            base + &"'".repeat(letter.primes) + &index
        }
        Word::Text(Face::Rule, text) => quoted(text),
        Word::Text(face, text) => format!("tp{}({})", face.name(), quoted(text)),
        Word::Sign(text) => {
            let (class, natural): (&str, &str) = match kind {
                Kind::Number if text.bytes().all(|b| b.is_ascii_digit()) => return text.into(),
                Kind::Relation => ("relation", "⊢:=<>→←↦⇒≠⊑∈∉"),
                Kind::Binary => ("binary", "×+"),
                Kind::Punctuation => ("punctuation", ",;"),
                _ => ("normal", "λΛμ∀∃.…⋯"),
            };
            match text {
                // Escaped, a bracket keeps its size and needs no partner.
                "(" | ")" | "[" | "]" | "{" | "}" => format!("\\{text}"),
                _ if text.chars().count() == 1 && natural.contains(text) => text.into(),
                _ => format!("tpsign(\"{class}\", {})", quoted(&typographic(text))),
            }
        }
    }
}

fn quoted(text: &str) -> String {
    let text: String = text.chars().map(visible).collect();
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
