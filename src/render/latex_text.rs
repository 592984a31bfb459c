//! Any text at all, spelt for TeX's text mode so that every engine and font encoding reads it alike.
//!
//! A fragment is pasted into a document whose preamble we do not know. So nothing here relies on
//! `inputenc`, `fontenc` or `babel`, and no character of a program is ever read as a command.

use super::metrics::EM;
use super::words::{math_symbol, visible};
use crate::print::Width;
use crate::print::formula::subscript;
use unicode_normalization::UnicodeNormalization;

/// Only the typewriter font has every ASCII character at its own code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Font {
    Typewriter,
    Proportional,
}

/// Besides letters and digits, the characters that stand for themselves in any font.
const HARMLESS: &str = " .,()[]+-*/=@'";

/// Doubled, or before a backquote, these would become a dash, a guillemet or an inverted mark.
const FORM_LIGATURES: &str = "-,<>!?'`";

pub(super) fn write(latex: &mut String, font: Font, text: &str) {
    let mut chars = text.nfc().map(visible).peekable();
    while let Some(c) = chars.next() {
        write_character(latex, font, c);
        let next: Option<char> = chars.peek().copied();
        if FORM_LIGATURES.contains(c) && (next == Some(c) || next == Some('`')) {
            latex.push_str("{}");
        }
    }
}

fn write_character(latex: &mut String, font: Font, c: char) {
    let code = c as u32;
    match (font, c) {
        (_, '%' | '&' | '#') => latex.extend(['\\', c]),
        (Font::Typewriter, ' ') => latex.push_str("\\ "),
        (Font::Typewriter, '\'') => latex.push_str("\\tpquote{}"),
        (Font::Proportional, '_') => latex.push_str("\\tpunderscore{}"),
        _ if c.is_ascii_alphanumeric() || HARMLESS.contains(c) => latex.push(c),
        // Babel puts a space before these in French. That suits prose, but a string must not change.
        (Font::Proportional, ':' | ';' | '!' | '?') => latex.push(c),
        (Font::Typewriter, _) if c.is_ascii() => latex.push_str(&format!("\\symbol{{{code}}}")),
        _ if let Some(symbol) = math_symbol(c) => {
            latex.extend(["\\ensuremath{", symbol.latex, "}"])
        }
        _ if c.is_ascii() => {
            latex.push_str(&format!("\\textup{{\\tpstring{{\\symbol{{{code}}}}}}}"))
        }
        _ => latex.push_str(&known_spelling(c).unwrap_or_else(|| as_code_point(c))),
    }
}

/// How wide a character may be that is neither ASCII nor mathematics, in thousandths of an em.
pub(super) fn foreign_width(c: char) -> Width {
    const SMALL_LETTER: Width = 600;
    const ANY_LETTER: Width = 1150;
    const WIDE_SMALL_LETTERS: &str = "æœжмшщюыф";
    const CODE_DIGIT: Width = 375;
    const CODE_BRACKETS: Width = EM * 2 / 3;

    let c: char = visible(c);
    if known_spelling(c).is_none() {
        code_point(c).len() as Width * CODE_DIGIT + CODE_BRACKETS
    } else if c.is_lowercase() && !WIDE_SMALL_LETTERS.contains(c) {
        SMALL_LETTER
    } else {
        ANY_LETTER
    }
}

/// How to write a character outside ASCII with the fonts that every TeX has, if they have it.
fn known_spelling(c: char) -> Option<String> {
    accented_letter(c)
        .or_else(|| subscript(c).map(|index| format!("\\ensuremath{{_{index}}}")))
        .or_else(|| latin_command(c))
        .or_else(|| cyrillic_letter(c))
}

/// The character itself if the engine can show it, and otherwise ⟨540D⟩.
fn as_code_point(c: char) -> String {
    format!("\\tpchar{{{c}}}{{\\tpcode{{{}}}}}", code_point(c))
}

fn code_point(c: char) -> String {
    format!("{:04X}", c as u32)
}

fn accented_letter(c: char) -> Option<String> {
    const ACUTE: char = '\u{301}';
    let decomposed: Vec<char> = c.nfd().collect();
    let [base, mark] = decomposed[..] else {
        return None;
    };
    if !base.is_ascii_alphabetic() {
        // A Greek letter is set as mathematics, and so must its accent be.
        let greek = math_symbol(base).filter(|_| mark == ACUTE)?;
        return Some(format!("\\ensuremath{{\\acute{{{}}}}}", greek.latex));
    }
    let with_accent = |command: char| format!("\\{command}{{{base}}}");
    Some(match mark {
        '\u{300}' => with_accent('`'),
        ACUTE => with_accent('\''),
        '\u{302}' => with_accent('^'),
        '\u{303}' => with_accent('~'),
        '\u{304}' => with_accent('='),
        '\u{306}' => with_accent('u'),
        '\u{308}' => with_accent('"'),
        '\u{30a}' => with_accent('r'),
        '\u{30c}' => with_accent('v'),
        '\u{327}' => with_accent('c'),
        '\u{307}' => in_t1_encoding(&with_accent('.')),
        '\u{30b}' => in_t1_encoding(&with_accent('H')),
        '\u{328}' => in_t1_encoding(&with_accent('k')),
        _ => return None,
    })
}

/// A letter or a mark that has a command of its own.
fn latin_command(c: char) -> Option<String> {
    // Each character, and then its command.
    const IN_ANY_ENCODING: &str = "ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ı i";
    const IN_T1_ENCODING: &str = "ł l Ł L ð dh Ð DH þ th Þ TH đ dj Đ DJ ŋ ng \
        « guillemotleft » guillemotright “ textquotedblleft ” textquotedblright „ quotedblbase \
        ‘ textquoteleft ’ textquoteright – textendash — textemdash ¿ textquestiondown \
        ¡ textexclamdown £ pounds § S € texteuro ° textdegree";

    let command_in = |table: &'static str| {
        table
            .split(' ')
            .skip_while(|word| !word.starts_with(c))
            .nth(1)
    };
    if let Some(command) = command_in(IN_ANY_ENCODING) {
        return Some(format!("\\{command}{{}}"));
    }
    let command: &str = command_in(IN_T1_ENCODING)?;
    Some(in_t1_encoding(&format!("\\{command}")))
}

/// The character itself if the engine can show it, and otherwise its glyph in the AMS fonts.
fn cyrillic_letter(c: char) -> Option<String> {
    const LETTERS: &str = "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдеёжзийклмнопрстуфхцчшщъыьэюяІіЄє";
    // Where those fonts have each letter.
    const SLOTS: &[u8] = b"ABVGDE\x13\x11ZI\x12KLMNOPRSTUFHCQXW_Y^\x03\x10\x17\
        abvgde\x1b\x19zi\x1aklmnoprstufhcqxw\x7fy~\x0b\x18\x1f\x04\x0c\x05\x0d";

    let (_, slot) = LETTERS
        .chars()
        .zip(SLOTS)
        .find(|(letter, _)| *letter == c)?;
    Some(format!("\\tpchar{{{c}}}{{\\tpcyrillic{{{slot}}}}}"))
}

/// For what TeX's original encoding lacks, or lacks in its typewriter font.
fn in_t1_encoding(latex: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{latex}}}")
}
