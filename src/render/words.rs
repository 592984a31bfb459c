//! Tokens as a typesetter sees them: letters with their decorations, words in a face, and signs.

use crate::print::formula::subscript;
use crate::print::{Kind, Width};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// The accent of `ᾱ`, as a combining character.
pub(super) const MACRON: char = '\u{304}';

/// A token, sorted by how it is set.
pub(super) enum Word<'t> {
    Letter(Letter),
    Text {
        face: Face,
        text: &'t str,
    },
    /// A number, an operator or a bracket.
    Sign(&'t str),
}

impl<'t> Word<'t> {
    pub fn new(kind: Kind, text: &'t str) -> Self {
        let face: Face = match kind {
            Kind::Variable | Kind::TypeVariable | Kind::Letter => match Letter::parse(text) {
                Some(letter) => return Self::Letter(letter),
                None => Face::Variable,
            },
            // As mathematics, `0x1F` or `1e-3` would read as a product or a difference.
            Kind::Number if !text.bytes().all(|b| b.is_ascii_digit() || b == b'.') => Face::String,
            Kind::Number | Kind::Symbol | Kind::Relation | Kind::Binary | Kind::Punctuation => {
                return Self::Sign(match text {
                    "->" => "→",
                    "<-" => "←",
                    // With a thin space, so that it does not look like a box.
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
        Self::Text { face, text }
    }
}

/// The look of a kind of word, which a document may redefine.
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
    /// Its class in HTML. After `tp`, it is a macro in LaTeX and a function in Typst.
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

/// A name that is set as one letter of mathematics, such as `x`, `Γ₁`, `ᾱ` or `τ′`.
pub(super) struct Letter {
    pub base: char,
    pub has_bar: bool,
    /// What stands below the line, in ordinary letters and digits.
    pub index: String,
    pub primes: usize,
}

impl Letter {
    fn parse(text: &str) -> Option<Self> {
        let mut chars = text.chars().peekable();
        let (base, has_bar) = match chars.next()? {
            'ᾱ' => ('α', true),
            base => (base, chars.next_if_eq(&MACRON).is_some()),
        };
        let is_in_math_fonts: bool = base.is_ascii() || math_symbol(base).is_some();
        if !base.is_alphabetic() || !is_in_math_fonts {
            return None;
        }
        let mut letter = Self {
            base,
            has_bar,
            index: String::new(),
            primes: 0,
        };
        for c in chars {
            match c {
                '′' | '\'' => letter.primes += 1,
                // `x1'` is x₁′, so `x'1` must look different from it, and is no letter.
                '0'..='9' if letter.primes == 0 => letter.index.push(c),
                _ => letter.index.push(subscript(c)?),
            }
        }
        Some(letter)
    }
}

/// A character of mathematics.
#[derive(Clone, Copy)]
pub(super) struct MathSymbol {
    /// In thousandths of an em.
    pub width: Width,
    pub latex: &'static str,
}

/// Looks a character up in symbols.txt, where a line is a character, its width and its LaTeX.
pub(super) fn math_symbol(c: char) -> Option<MathSymbol> {
    static SYMBOLS: LazyLock<FxHashMap<char, MathSymbol>> = LazyLock::new(|| {
        include_str!("symbols.txt")
            .lines()
            .filter_map(parse_symbol)
            .collect()
    });
    SYMBOLS.get(&c).copied()
}

fn parse_symbol(line: &'static str) -> Option<(char, MathSymbol)> {
    let mut fields = line.split(' ');
    let c: char = fields.next()?.chars().next()?;
    let width: Width = fields.next()?.parse().ok()?;
    let latex: &str = fields.next()?;
    Some((c, MathSymbol { width, latex }))
}

/// A character as it is safe to show. One that could move the cursor, end the line or change the
/// direction of the text is replaced, or a certificate's names could forge what a figure says.
pub(super) fn visible(c: char) -> char {
    let reorders_text: bool = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if c.is_control() || reorders_text {
        char::REPLACEMENT_CHARACTER
    } else {
        c
    }
}

/// Whether a text is a single one of these characters.
pub(super) fn is_one_of(text: &str, characters: &str) -> bool {
    text.chars().count() == 1 && characters.contains(text)
}

/// A sign with the minus and the star of mathematics, which TeX would choose by itself.
pub(super) fn typographic(sign: &str) -> String {
    sign.replace('-', "−").replace('*', "∗")
}
