//! The widths of tokens in Computer Modern, in thousandths of an em, with TeX's spacing.
//!
//! Kerning is ignored, and an operator always has its space on both sides, so an estimate errs on
//! the wide side.

use super::words::{Face, Word, symbol, word};
use crate::print::{Gap, Kind, Metrics, Width};

pub(super) const EM: Width = 1000;

/// The widths of `A` to `Z` and `a` to `z`, as in a font's TFM file.
type Alphabet = [Width; 52];

/// cmr10
#[rustfmt::skip]
const ROMAN: Alphabet = [
    750, 708, 722, 764, 681, 653, 785, 750, 361, 514, 778, 625, 917,
    750, 778, 681, 778, 736, 556, 722, 750, 750, 1028, 750, 750, 611,
    500, 556, 444, 556, 444, 306, 500, 556, 278, 306, 528, 278, 833,
    556, 500, 556, 528, 392, 394, 389, 556, 528, 722, 528, 528, 444,
];
/// cmti10
#[rustfmt::skip]
const ITALIC: Alphabet = [
    743, 704, 716, 755, 678, 653, 774, 743, 386, 525, 769, 627, 897,
    743, 767, 678, 767, 729, 562, 716, 743, 743, 999, 743, 743, 613,
    511, 460, 460, 511, 460, 307, 460, 511, 307, 307, 460, 256, 818,
    562, 511, 511, 460, 422, 409, 332, 537, 460, 664, 464, 486, 409,
];
/// What cmti10 adds after the last letter of a word.
#[rustfmt::skip]
const ITALIC_CORRECTION: Alphabet = [
    0, 103, 145, 94, 120, 133, 87, 164, 158, 140, 145, 0, 164,
    164, 94, 103, 94, 39, 120, 133, 164, 184, 184, 158, 194, 145,
    77, 63, 57, 103, 75, 212, 88, 77, 102, 145, 108, 103, 77,
    77, 63, 63, 88, 108, 82, 95, 77, 108, 108, 120, 88, 123,
];
/// cmss10
#[rustfmt::skip]
const SANS: Alphabet = [
    667, 667, 639, 722, 597, 569, 667, 708, 278, 472, 694, 542, 875,
    708, 736, 639, 736, 646, 556, 681, 688, 667, 944, 667, 667, 611,
    481, 517, 444, 517, 444, 306, 500, 517, 239, 267, 489, 239, 794,
    517, 500, 517, 517, 342, 383, 361, 517, 461, 683, 461, 461, 435,
];
/// cmcsc10
#[rustfmt::skip]
const CAPITALS: Alphabet = [
    814, 771, 786, 829, 742, 712, 851, 814, 406, 567, 843, 683, 989,
    814, 844, 742, 844, 800, 611, 786, 814, 814, 1106, 814, 814, 669,
    613, 580, 591, 624, 558, 536, 641, 613, 302, 424, 636, 513, 747,
    613, 636, 558, 636, 602, 458, 591, 613, 613, 836, 613, 613, 502,
];
/// cmmi10, with its italic corrections.
#[rustfmt::skip]
const MATH: Alphabet = [
    750, 809, 786, 856, 796, 782, 786, 912, 518, 651, 921, 681, 1079,
    912, 791, 781, 791, 767, 671, 723, 792, 806, 1083, 907, 803, 754,
    529, 429, 433, 520, 466, 597, 513, 576, 345, 469, 552, 318, 878,
    600, 485, 503, 482, 479, 469, 361, 572, 521, 743, 572, 526, 509,
];
const TYPEWRITER: Width = 525;
const THIN: Width = 167;
const MEDIUM: Width = 222;
const THICK: Width = 278;
const SPACE: Width = 333;

pub(super) struct Fonts {
    /// The size of a rule's name, in hundredths of the text's.
    pub rule: Width,
    /// The width of a character that is neither ASCII nor mathematics.
    pub foreign: fn(char) -> Width,
}

fn position(c: char) -> Option<usize> {
    match c {
        'A'..='Z' => Some(c as usize - 'A' as usize),
        'a'..='z' => Some(c as usize - 'a' as usize + 26),
        _ => None,
    }
}

fn sum(widths: impl Iterator<Item = Width>) -> Width {
    widths.fold(0, Width::saturating_add)
}

impl Fonts {
    fn character(&self, alphabet: &Alphabet, c: char) -> Width {
        match (position(c), c) {
            (Some(position), _) => alphabet[position],
            (_, '0'..='9') => 511,
            (_, '_' | '\'' | ' ') => 360,
            _ => match symbol(c) {
                Some(symbol) => symbol.width,
                None if c.is_ascii_graphic() => TYPEWRITER,
                None => (self.foreign)(c),
            },
        }
    }

    fn text(&self, face: Face, text: &str) -> Width {
        let all = |alphabet: &Alphabet| sum(text.chars().map(|c| self.character(alphabet, c)));
        match face {
            Face::Keyword | Face::Constant | Face::Type => all(&SANS).saturating_add(30),
            Face::Variable => {
                let last = text.chars().next_back().and_then(position);
                all(&ITALIC).saturating_add(last.map_or(100, |last| ITALIC_CORRECTION[last]))
            }
            Face::Prose => all(&ROMAN),
            Face::Rule => all(&CAPITALS).saturating_mul(self.rule) / 100,
            Face::String => sum(text.chars().map(|c| match c {
                ' '..='~' => TYPEWRITER,
                _ => self.character(&ROMAN, c),
            })),
        }
    }
}

impl Metrics for Fonts {
    fn atom(&self, kind: Kind, text: &str) -> Width {
        let own: Width = match word(kind, text) {
            Word::Letter(letter) => {
                let index = letter.index.chars().map(|c| match c {
                    'm' => 710,
                    '0'..='9' => 399,
                    _ => 495,
                });
                let script: Width = sum(index).max(letter.primes as Width * 230);
                self.character(&MATH, letter.base).saturating_add(script)
                    + if script > 0 { 50 } else { 0 }
            }
            Word::Text(face, text) => self.text(face, text),
            Word::Sign(text) => sum(text.chars().map(|c| self.character(&MATH, c))),
        };
        own.saturating_add(match kind {
            Kind::Relation => 2 * THICK,
            Kind::Binary => 2 * MEDIUM,
            Kind::Punctuation => THIN,
            _ => 0,
        })
    }

    fn gap(&self, gap: Gap) -> Width {
        match gap {
            Gap::Implied => 0,
            Gap::Thin => THIN,
            Gap::Apply => THICK,
            Gap::Word => SPACE,
        }
    }

    fn column(&self) -> Width {
        EM / 2
    }
}

/// The width of a foreign character where the system's fonts supply it.
pub(super) fn from_any_font(c: char) -> Width {
    match unicode_width::UnicodeWidthChar::width(c) {
        Some(0) => 0,
        Some(2) => 1300,
        _ if c.is_lowercase() => 700,
        _ => EM,
    }
}
