//! Formulas written as format strings: `"{} ⊢ {} : {}"`, `"S₁ = mgu({}, {})"`.
//!
//! `{}` is the next part, and `{{` and `}}` are braces. In mathematics, a word of several ASCII
//! letters, or anything in backquotes, is a keyword, and a single letter takes its subscripts, bars
//! and primes with it. A line may break before a relation, after a comma, and at any other space if
//! it must.

use super::piece::Piece::{Atom, Close, Line, Open, Part, Soft, Space};
use super::piece::{Kind, Piece, joined, keyword, symbol};
use super::subscripts::subscript;
use super::{Formula, Formulas, Sort};

const HOLE: &str = "{}";
const RELATIONS: &str = "⊢⊨:=≠≡≐≼⊑≤≥<>∈∉⊆↦→←⇒⟹⇝|#";
const BINARY_OPERATORS: &str = "×+∘∪∩∖∧∨⊕*";
/// Relations that bind tightly enough to stay on the line of their left side.
const TIGHT_RELATIONS: [&str; 5] = ["⊢", "→", "↦", "<", ">"];
const COMBINING_BAR: char = '\u{304}';

impl Formulas {
    /// Mathematics, with `parts` in its holes.
    pub fn math(&mut self, template: &str, parts: &[Formula]) -> Formula {
        self.math_of(Sort::Plain, template, parts)
    }

    /// As [`Formulas::math`], for a formula that may be named or elided.
    pub fn math_of(&mut self, sort: Sort, template: &str, parts: &[Formula]) -> Formula {
        let mut pieces: Vec<Piece> = vec![Open(2)];
        let mut parts = parts.iter().copied();
        let mut rest: &str = template;
        while let Some(first) = rest.chars().next() {
            if let Some(after) = rest.strip_prefix(HOLE) {
                pieces.extend(parts.next().map(Part));
                rest = after;
                continue;
            }
            let (piece, after) = split_token(first, rest);
            push_with_breaks(&mut pieces, piece);
            rest = after;
        }
        pieces.push(Close);
        self.add(sort, &pieces)
    }

    /// Running text, with `parts` in its holes. Every other character stands for itself.
    pub fn prose(&mut self, template: &str, parts: &[Formula]) -> Formula {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut parts = parts.iter().copied();
        for word in template.split_whitespace() {
            if !pieces.is_empty() {
                pieces.push(Soft);
            }
            for (position, text) in word.split(HOLE).enumerate() {
                if position > 0 {
                    // The text may quote a program, whose own `{}` has no part to stand for.
                    pieces.push(parts.next().map_or(Atom(Kind::Prose, HOLE), Part));
                }
                if !text.is_empty() {
                    pieces.push(Atom(Kind::Prose, text));
                }
            }
        }
        self.add(Sort::Plain, &pieces)
    }

    /// One line of text as it was typed, which may break at its spaces.
    pub fn verbatim(&mut self, text: &str) -> Formula {
        let words = text.split(' ').map(|word| Atom(Kind::Verbatim, word));
        let mut pieces: Vec<Piece> = vec![Open(4)];
        pieces.extend(joined(words, &[Soft]));
        pieces.push(Close);
        self.add(Sort::Plain, &pieces)
    }
}

/// Appends a token of mathematics, so that a line breaks before a relation and never after one.
fn push_with_breaks<'t>(pieces: &mut Vec<Piece<'t>>, piece: Piece<'t>) {
    match (pieces.last(), piece) {
        (Some(Atom(Kind::Relation, _)), Soft) => pieces.push(Space),
        (Some(Soft), Atom(Kind::Relation, sign)) if !TIGHT_RELATIONS.contains(&sign) => {
            pieces.pop();
            pieces.extend([Close, Open(1), Line, piece]);
        }
        _ => pieces.push(piece),
    }
}

/// The first token of some mathematics, which begins with `first`, and the text after it.
fn split_token(first: char, text: &str) -> (Piece<'_>, &str) {
    let (own, rest) = text.split_at(first.len_utf8());
    match first {
        ' ' => (Soft, rest),
        '{' | '}' if let Some(after) = rest.strip_prefix(first) => (symbol(own), after),
        '`' if let Some((word, after)) = rest.split_once('`') => (keyword(word), after),
        _ => {
            let (kind, length) = classify_atom(first, text);
            let (atom, after) = text.split_at(length);
            (Atom(kind, atom), after)
        }
    }
}

/// The kind of the atom that a text begins with, and its length in bytes.
fn classify_atom(first: char, text: &str) -> (Kind, usize) {
    match text.get(..2) {
        Some("::") => return (Kind::Binary, 2),
        Some(":=" | "->" | "<-") => return (Kind::Relation, 2),
        Some("[|" | "|]" | "[]") => return (Kind::Symbol, 2),
        _ => {}
    }
    let one: usize = first.len_utf8();
    let word: usize = run_length(text, |c| c.is_ascii_alphabetic() || c == '_');
    match first {
        '_' => (Kind::Variable, one),
        _ if word > 1 => (Kind::Keyword, word),
        '0'..='9' => (Kind::Number, run_length(text, |c| c.is_ascii_digit())),
        'λ' | 'Λ' | 'μ' => (Kind::Symbol, one),
        _ if first.is_alphabetic() => (Kind::Letter, one + run_length(&text[one..], is_decoration)),
        ',' | ';' => (Kind::Punctuation, one),
        _ if RELATIONS.contains(first) => (Kind::Relation, one),
        _ if BINARY_OPERATORS.contains(first) => (Kind::Binary, one),
        _ => (Kind::Symbol, one),
    }
}

/// How many bytes at the start of a text are characters that `belong`.
fn run_length(text: &str, belong: fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(belong).len()
}

fn is_decoration(character: char) -> bool {
    subscript(character).is_some() || matches!(character, '′' | COMBINING_BAR)
}
