//! Formulas written as format strings: `"{} ⊢ {} : {}"`, `"S₁ = mgu({}, {})"`.
//!
//! `{}` is the next part, and `{{` and `}}` are braces. In mathematics, a word of several ASCII
//! letters, or anything in backquotes, is a keyword, and a single letter takes its subscripts, bars
//! and primes with it. A line may break before a relation, after a comma, and at any other space if
//! it must.

use super::formula::{Formula, Formulas, Kind, Piece, Sort, joined, subscript};

const RELATIONS: &str = "⊢⊨:=≠≡≐≼⊑≤≥<>∈∉⊆↦→←⇒⟹⇝|#";
const BINARIES: &str = "×+∘∪∩∖∧∨⊕*";
/// Relations that bind tightly enough to stay on the line of their left side.
const TIGHT: [&str; 5] = ["⊢", "→", "↦", "<", ">"];

impl Formulas {
    /// Mathematics, with `parts` in its holes.
    pub fn math(&mut self, template: &str, parts: &[Formula]) -> Formula {
        self.math_of(Sort::Plain, template, parts)
    }

    /// As [`Formulas::math`], for a formula that may be named or elided.
    pub fn math_of(&mut self, sort: Sort, template: &str, parts: &[Formula]) -> Formula {
        let mut pieces: Vec<Piece> = vec![Piece::Open(2)];
        let mut parts = parts.iter().copied();
        let mut rest = template;
        while !rest.is_empty() {
            let (piece, after) = match rest.strip_prefix("{}") {
                Some(after) => (parts.next().map(Piece::Part), after),
                None => token(rest),
            };
            rest = after;
            match (piece, pieces.last()) {
                (Some(Piece::Soft), Some(Piece::Atom(Kind::Relation, _))) => {
                    pieces.push(Piece::Space)
                }
                (Some(sign @ Piece::Atom(Kind::Relation, text)), Some(Piece::Soft))
                    if !TIGHT.contains(&text) =>
                {
                    pieces.pop();
                    pieces.extend([Piece::Close, Piece::Open(1), Piece::Line, sign]);
                }
                _ => pieces.extend(piece),
            }
        }
        pieces.push(Piece::Close);
        self.add(sort, &pieces)
    }

    /// Running text, with `parts` in its holes. Every other character stands for itself.
    pub fn prose(&mut self, template: &str, parts: &[Formula]) -> Formula {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut parts = parts.iter().copied();
        for word in template.split_whitespace() {
            pieces.extend((!pieces.is_empty()).then_some(Piece::Soft));
            for (i, text) in word.split("{}").enumerate() {
                if i > 0 {
                    let hole = Piece::Atom(Kind::Prose, "{}");
                    pieces.push(parts.next().map_or(hole, Piece::Part));
                }
                pieces.extend((!text.is_empty()).then_some(Piece::Atom(Kind::Prose, text)));
            }
        }
        self.add(Sort::Plain, &pieces)
    }

    /// One line of text as it was typed, which may break at its spaces.
    pub fn verbatim(&mut self, text: &str) -> Formula {
        let words = text
            .split(' ')
            .map(|word| Piece::Atom(Kind::Verbatim, word));
        let spaced: Vec<Piece> = joined(words, &[Piece::Soft]);
        self.add(
            Sort::Plain,
            &[&[Piece::Open(4)], &spaced[..], &[Piece::Close]].concat(),
        )
    }
}

/// The first token of some mathematics, and what follows it.
fn token(text: &str) -> (Option<Piece<'_>>, &str) {
    let Some(first) = text.chars().next() else {
        return (None, text);
    };
    let run = |from: usize, within: fn(char) -> bool| {
        from + text[from..]
            .find(|c| !within(c))
            .unwrap_or(text.len() - from)
    };
    let starts = |signs: [&str; 3]| signs.iter().any(|sign| text.starts_with(sign));
    let decoration = |c: char| subscript(c).is_some() || matches!(c, '′' | '\u{304}');
    let word = run(0, |c| c.is_ascii_alphabetic() || c == '_');
    let (kind, end) = match first {
        ' ' => return (Some(Piece::Soft), &text[1..]),
        '{' | '}' if text[1..].starts_with(first) => {
            return (Some(Piece::Atom(Kind::Symbol, &text[..1])), &text[2..]);
        }
        '`' if let Some((word, rest)) = text[1..].split_once('`') => {
            return (Some(Piece::Atom(Kind::Keyword, word)), rest);
        }
        _ if text.starts_with("::") => (Kind::Binary, 2),
        _ if starts([":=", "->", "<-"]) => (Kind::Relation, 2),
        _ if starts(["[|", "|]", "[]"]) => (Kind::Symbol, 2),
        '_' => (Kind::Variable, 1),
        _ if word > 1 => (Kind::Keyword, word),
        '0'..='9' => (Kind::Number, run(0, |c| c.is_ascii_digit())),
        'λ' | 'Λ' | 'μ' => (Kind::Symbol, first.len_utf8()),
        _ if first.is_alphabetic() => (Kind::Letter, run(first.len_utf8(), decoration)),
        ',' | ';' => (Kind::Punctuation, 1),
        _ if RELATIONS.contains(first) => (Kind::Relation, first.len_utf8()),
        _ if BINARIES.contains(first) => (Kind::Binary, first.len_utf8()),
        _ => (Kind::Symbol, first.len_utf8()),
    };
    (Some(Piece::Atom(kind, &text[..end])), &text[end..])
}
