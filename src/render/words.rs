//! Tokens as a typesetter sees them: letters with their decorations, words in a face, and signs.
//!
//! symbols.txt lists the characters of mathematics, each with its width in thousandths of an em
//! and its LaTeX.

use crate::print::formula::subscript;
use crate::print::{Kind, Width};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy)]
pub(super) struct Symbol {
    pub width: Width,
    pub latex: &'static str,
}

pub(super) fn symbol(c: char) -> Option<Symbol> {
    fn row(line: &'static str) -> Option<(char, Symbol)> {
        let mut fields = line.split(' ');
        let c: char = fields.next()?.chars().next()?;
        let (width, latex) = (fields.next()?.parse().ok()?, fields.next()?);
        Some((c, Symbol { width, latex }))
    }
    static SYMBOLS: LazyLock<FxHashMap<char, Symbol>> = LazyLock::new(|| {
        include_str!("symbols.txt")
            .lines()
            .filter_map(row)
            .collect()
    });
    SYMBOLS.get(&c).copied()
}

/// A style of words, which a document may redefine under this name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Face {
    Keyword,
    Variable,
    Constant,
    Type,
    String,
    Prose,
    /// The name of a rule, which templates wrap themselves.
    Rule,
}

impl Face {
    pub fn name(self) -> &'static str {
        match self {
            Self::Keyword => "kw",
            Self::Variable => "var",
            Self::Constant => "con",
            Self::Type => "type",
            Self::String => "string",
            Self::Prose => "text",
            Self::Rule => "rule",
        }
    }
}

/// Such as `x`, `Γ₁`, `ᾱ` or `τ′`.
pub(super) struct Letter {
    pub base: char,
    pub barred: bool,
    pub index: String,
    pub primes: usize,
}

pub(super) enum Word<'t> {
    Letter(Letter),
    Text(Face, &'t str),
    /// A number, an operator or a bracket.
    Sign(&'t str),
}

pub(super) fn word(kind: Kind, text: &str) -> Word<'_> {
    let face = match kind {
        Kind::Variable | Kind::TypeVariable | Kind::Letter => {
            return letter(text).map_or(Word::Text(Face::Variable, text), Word::Letter);
        }
        Kind::Number if !text.bytes().all(|b| b.is_ascii_digit() || b == b'.') => Face::String,
        Kind::Number | Kind::Symbol | Kind::Relation | Kind::Binary | Kind::Punctuation => {
            return Word::Sign(match text {
                "->" => "→",
                "<-" => "←",
                "[]" => "[\u{2009}]",
                _ => text,
            });
        }
        Kind::Keyword => Face::Keyword,
        Kind::Constant => Face::Constant,
        Kind::TypeName => Face::Type,
        Kind::Verbatim => Face::String,
        Kind::Prose => Face::Prose,
        Kind::Rule => Face::Rule,
    };
    Word::Text(face, text)
}

fn letter(text: &str) -> Option<Letter> {
    let mut chars = text.chars().peekable();
    let (base, barred) = match chars.next()? {
        'ᾱ' => ('α', true),
        base => (base, chars.next_if_eq(&'\u{304}').is_some()),
    };
    if !(base.is_ascii_alphabetic() || base.is_alphabetic() && symbol(base).is_some()) {
        return None;
    }
    let (mut index, mut primes) = (String::new(), 0);
    for c in chars {
        match c {
            '′' | '\'' => primes += 1,
            '0'..='9' if primes == 0 => index.push(c),
            _ => index.push(subscript(c)?),
        }
    }
    Some(Letter {
        base,
        barred,
        index,
        primes,
    })
}

/// A character as it is safe to show: one that would move a cursor or turn the text is replaced.
pub(super) fn visible(c: char) -> char {
    let turns = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if c.is_control() || turns {
        char::REPLACEMENT_CHARACTER
    } else {
        c
    }
}

/// A sign with the minus and the star of mathematics, which TeX would choose by itself.
pub(super) fn typographic(sign: &str) -> String {
    sign.replace('-', "−").replace('*', "∗")
}
