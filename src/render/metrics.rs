//! The widths of tokens in Computer Modern, in thousandths of an em, with TeX's spacing.
//!
//! Kerning is ignored, and an operator always has its space on both sides, so an estimate errs on
//! the wide side. letters.txt has the widths of letters, and symbols.txt those of signs.

use super::words::{Face, Letter, Word, math_symbol};
use crate::print::{Gap, Kind, Metrics, Width};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;
use unicode_width::UnicodeWidthChar;

pub(super) const EM: Width = 1000;

/// TeX's spaces in mathematics, and the space between words.
const THIN_SPACE: Width = 167;
const MEDIUM_SPACE: Width = 222;
const THICK_SPACE: Width = 278;
const WORD_SPACE: Width = 333;

/// Characters that are about as wide in every font.
const TYPEWRITER_CHARACTER: Width = 525;
const DIGIT: Width = 511;
const NARROW_MARK: Width = 360;

/// What is added after a word in sans serif, and after an italic one that does not end in a letter.
const SANS_CORRECTION: Width = 30;
const USUAL_ITALIC_CORRECTION: Width = 100;

/// In the smaller type of an index.
const INDEX_DIGIT: Width = 399;
const INDEX_LETTER: Width = 495;
const INDEX_M: Width = 710;
const PRIME: Width = 230;
const AFTER_INDEX: Width = 50;

/// The columns of letters.txt, in order.
#[derive(Clone, Copy)]
enum WidthTable {
    Roman,
    Italic,
    /// What the slant adds after the last letter of a word.
    ItalicCorrection,
    Sans,
    SmallCapitals,
    MathItalic,
}

impl WidthTable {
    /// Nothing for any character but an ASCII letter.
    fn width_of(self, c: char) -> Option<Width> {
        static LETTERS: LazyLock<FxHashMap<char, Vec<Width>>> = LazyLock::new(|| {
            let rows = include_str!("letters.txt")
                .lines()
                .filter(|line| !line.starts_with('#'));
            rows.filter_map(parse_letter).collect()
        });
        LETTERS.get(&c)?.get(self as usize).copied()
    }
}

fn parse_letter(line: &str) -> Option<(char, Vec<Width>)> {
    let mut fields = line.split_whitespace();
    let letter: char = fields.next()?.parse().ok()?;
    let widths: Option<Vec<Width>> = fields.map(|field| field.parse().ok()).collect();
    Some((letter, widths?))
}

/// Computer Modern, as one program that typesets uses it.
pub(super) struct Fonts {
    /// The size of a rule's name, against that of the text.
    pub rule_size_percent: Width,
    /// The width of a character that is neither ASCII nor mathematics.
    pub foreign_width: fn(char) -> Width,
}

impl Metrics for Fonts {
    fn atom(&self, kind: Kind, text: &str) -> Width {
        let width: Width = match Word::new(kind, text) {
            Word::Letter(letter) => self.letter(&letter),
            Word::Text { face, text } => self.word(face, text),
            Word::Sign(text) => self.characters(WidthTable::MathItalic, text),
        };
        let spaces: Width = match kind {
            Kind::Relation => 2 * THICK_SPACE,
            Kind::Binary => 2 * MEDIUM_SPACE,
            Kind::Punctuation => THIN_SPACE,
            _ => 0,
        };
        width.saturating_add(spaces)
    }

    fn gap(&self, gap: Gap) -> Width {
        match gap {
            Gap::Implied => 0,
            Gap::Thin => THIN_SPACE,
            Gap::Apply => THICK_SPACE,
            Gap::Word => WORD_SPACE,
        }
    }

    fn column(&self) -> Width {
        EM / 2
    }
}

impl Fonts {
    fn letter(&self, letter: &Letter) -> Width {
        let base: Width = self.character(WidthTable::MathItalic, letter.base);
        let index: Width = total(&letter.index, |c| match c {
            'm' => INDEX_M,
            '0'..='9' => INDEX_DIGIT,
            _ => INDEX_LETTER,
        });
        // Primes stand over the index, not after it.
        match index.max((letter.primes as Width).saturating_mul(PRIME)) {
            0 => base,
            scripts => scripts.saturating_add(base + AFTER_INDEX),
        }
    }

    fn word(&self, face: Face, text: &str) -> Width {
        match face {
            Face::Keyword | Face::Constant | Face::Type => self
                .characters(WidthTable::Sans, text)
                .saturating_add(SANS_CORRECTION),
            Face::Variable => {
                let last: Option<char> = text.chars().next_back();
                let correction: Width = last
                    .and_then(|last| WidthTable::ItalicCorrection.width_of(last))
                    .unwrap_or(USUAL_ITALIC_CORRECTION);
                self.characters(WidthTable::Italic, text)
                    .saturating_add(correction)
            }
            Face::Prose => self.characters(WidthTable::Roman, text),
            Face::Rule => {
                let at_full_size: Width = self.characters(WidthTable::SmallCapitals, text);
                at_full_size.saturating_mul(self.rule_size_percent) / 100
            }
            Face::String => total(text, |c| match c {
                ' '..='~' => TYPEWRITER_CHARACTER,
                _ => self.character(WidthTable::Roman, c),
            }),
        }
    }

    fn characters(&self, table: WidthTable, text: &str) -> Width {
        total(text, |c| self.character(table, c))
    }

    fn character(&self, table: WidthTable, c: char) -> Width {
        match c {
            _ if let Some(width) = table.width_of(c) => width,
            '0'..='9' => DIGIT,
            '_' | '\'' | ' ' => NARROW_MARK,
            _ if let Some(symbol) = math_symbol(c) => symbol.width,
            _ if c.is_ascii_graphic() => TYPEWRITER_CHARACTER,
            _ => (self.foreign_width)(c),
        }
    }
}

fn total(text: &str, width_of: impl Fn(char) -> Width) -> Width {
    text.chars().map(width_of).fold(0, Width::saturating_add)
}

/// A generous width for a character that some font of the system supplies.
pub(super) fn width_in_any_font(c: char) -> Width {
    const IDEOGRAPH: Width = 1300;
    const SMALL_LETTER: Width = 700;
    match c.width() {
        Some(0) => 0,
        Some(2) => IDEOGRAPH,
        _ if c.is_lowercase() => SMALL_LETTER,
        _ => EM,
    }
}
