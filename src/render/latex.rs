//! Tokens as LaTeX mathematics. Whatever a program's names and strings hold, it stays text.

use super::metrics::EM;
use super::words::{Face, Letter, Word, symbol, visible, word};
use crate::figure::fit::Markup;
use crate::print::formula::subscript;
use crate::print::{Gap, Kind, Line, Token, Width};
use unicode_normalization::UnicodeNormalization;

pub(super) struct Latex;

impl Markup for Latex {
    fn line(&self, line: &Line) -> String {
        let mut out = String::with_capacity(8 * line.tokens.len());
        if line.indent > 0 {
            out += &format!("\\hspace*{{{}em}}", f64::from(line.indent) / 2.0);
        }
        // At the end of a line, an operator needs something beside it to keep its spacing.
        let beside = |token: Option<&Token>| match token {
            Some(Token::Atom(Kind::Binary, _) | Token::Atom(Kind::Relation, "|")) => "{}",
            _ => "",
        };
        out += beside(line.tokens.first());
        let mut tokens = line.tokens.iter().copied().peekable();
        while let Some(token) = tokens.next() {
            match token {
                Token::Gap(Gap::Implied) => out.push(' '),
                Token::Gap(Gap::Thin) => out += "\\,",
                Token::Gap(Gap::Apply) => out += "\\;",
                Token::Gap(Gap::Word) => out += "\\ ",
                Token::Atom(Kind::Prose, first) => {
                    let mut sentence: String = first.into();
                    let joins = |next: &Token| {
                        matches!(next, Token::Gap(Gap::Word) | Token::Atom(Kind::Prose, _))
                    };
                    while let Some(next) = tokens.next_if(joins) {
                        sentence += next.text();
                    }
                    styled(&mut out, Face::Prose, &sentence);
                }
                Token::Atom(kind, text) => match word(kind, text) {
                    Word::Letter(own) => letter(&mut out, &own),
                    Word::Text(face, text) => styled(&mut out, face, text),
                    Word::Sign(text) => sign(&mut out, kind, text),
                },
            }
        }
        out + beside(line.tokens.last())
    }

    /// mathpartir would take a `\\` for its own.
    fn stack(&self, lines: &[String]) -> String {
        format!(
            "{{\\begin{{array}}[b]{{@{{}}l@{{}}}} {} \\end{{array}}}}",
            lines.join(" \\cr ")
        )
    }
}

/// Appends a character of mathematics, apart from a command that ends just before it.
fn math(out: &mut String, c: char) {
    let own: &str = &c.to_string();
    let latex: &str = match symbol(c) {
        Some(symbol) => symbol.latex,
        None if c.is_ascii_alphanumeric() => own,
        None if c.is_ascii() => return styled(out, Face::String, own),
        None => return styled(out, Face::Prose, own),
    };
    if latex.starts_with(char::is_alphabetic) && out.ends_with(char::is_alphabetic) {
        out.push(' ');
    }
    *out += latex;
}

fn letter(out: &mut String, letter: &Letter) {
    *out += if letter.barred { "\\bar{" } else { "" };
    math(out, letter.base);
    *out += if letter.barred { "}" } else { "" };
    match letter.index.len() {
        0 => {}
        1 => out.extend(["_", &letter.index]),
        _ => out.extend(["_{", &letter.index, "}"]),
    }
    out.extend(std::iter::repeat_n('\'', letter.primes));
}

/// A sign, with the spacing of its kind if that is not the spacing that TeX would give it.
fn sign(out: &mut String, kind: Kind, text: &str) {
    const RELATIONS: &str = "⊢:=<>→←↦⇒⟹≠≡≼⊑≤≥∈∉⊆";
    let is_ordinary = |c: char| c.is_alphanumeric() || "()[]{}|.∀∃\u{2009}".contains(c);
    let single = |among: &str| text.chars().count() == 1 && among.contains(text);
    let class: &str = match kind {
        Kind::Relation if text == ":=" || single(RELATIONS) => "",
        Kind::Relation if text == "|" => return *out += "\\mid",
        Kind::Relation => "\\mathrel",
        Kind::Binary if single("×+-*∘∪∧") => "",
        Kind::Binary => "\\mathbin",
        Kind::Punctuation if single(",;") => "",
        Kind::Punctuation => "\\mathpunct",
        _ if text.chars().all(is_ordinary) => "",
        _ => "\\mathord",
    };
    if class.is_empty() {
        return text.chars().for_each(|c| math(out, c));
    }
    let apart: bool = text.chars().nth(1).is_some();
    out.extend([class, "{"]);
    for c in text.chars() {
        *out += if apart { "{" } else { "" };
        math(out, c);
        *out += if apart { "}" } else { "" };
    }
    out.push('}');
}

fn styled(out: &mut String, face: Face, text: &str) {
    if face == Face::Rule {
        return running(out, face, text);
    }
    out.extend(["\\tp", face.name(), "{"]);
    if matches!(face, Face::String | Face::Prose) {
        running(out, face, text);
        return out.push('}');
    }
    let rest: &str = text.strip_prefix('\'').unwrap_or(text);
    if rest.len() < text.len() {
        *out += "\\tptick ";
    }
    if rest
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "._'".contains(c))
    {
        *out += &rest.replace('_', "\\tpunderscore ");
    } else {
        *out += match face {
            Face::Variable => "\\textit{",
            _ => "\\textsf{",
        };
        running(out, face, rest);
        out.push('}');
    }
    out.push('}');
}

/// Appends text for TeX's text mode, in a way that every font encoding and engine reads alike.
fn running(out: &mut String, face: Face, text: &str) {
    let typewriter: bool = face == Face::String;
    let mut chars = text.nfc().map(visible).peekable();
    while let Some(c) = chars.next() {
        match c {
            ' ' if typewriter => *out += "\\ ",
            '%' | '&' | '#' => out.extend(['\\', c]),
            '\'' if typewriter => *out += "\\tpquote{}",
            '_' if !typewriter => *out += "\\tpunderscore{}",
            _ if c.is_ascii_alphanumeric() || " .,()[]+-*/=@'".contains(c) => out.push(c),
            // Babel makes these active in some languages.
            ':' | ';' | '!' | '?' if !typewriter => out.push(c),
            _ if typewriter && c.is_ascii() => *out += &format!("\\symbol{{{}}}", c as u32),
            _ if let Some(symbol) = symbol(c) => out.extend(["\\ensuremath{", symbol.latex, "}"]),
            _ if c.is_ascii() => {
                *out += &format!("\\textup{{\\tpstring{{\\symbol{{{}}}}}}}", c as u32)
            }
            _ => *out += &spelling(c).0,
        }
        // Such pairs would become a dash, a guillemet or an inverted mark.
        if "-,<>!?'`".contains(c) && chars.peek().is_some_and(|next| [c, '`'].contains(next)) {
            *out += "{}";
        }
    }
}

/// Combining marks and their commands. The last three need the T1 encoding.
const ACCENTS: [(char, &str); 13] = [
    ('\u{300}', "`"),
    ('\u{301}', "'"),
    ('\u{302}', "^"),
    ('\u{303}', "~"),
    ('\u{304}', "="),
    ('\u{306}', "u"),
    ('\u{308}', "\""),
    ('\u{30a}', "r"),
    ('\u{30c}', "v"),
    ('\u{327}', "c"),
    ('\u{307}', "."),
    ('\u{30b}', "H"),
    ('\u{328}', "k"),
];
const LATIN: &str = "ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ı i";
const LATIN_IN_T1: &str = "ł l Ł L ð dh Ð DH þ th Þ TH đ dj Đ DJ ŋ ng « guillemotleft » guillemotright \
    “ textquotedblleft ” textquotedblright „ quotedblbase ‘ textquoteleft ’ textquoteright – textendash \
    — textemdash ¿ textquestiondown ¡ textexclamdown £ pounds § S € texteuro ° textdegree";
/// The Cyrillic letters, and where the AMS fonts have them.
const CYRILLIC: &str = "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдеёжзийклмнопрстуфхцчшщъыьэюяІіЄє";
const CYRILLIC_SLOTS: &[u8] = b"ABVGDE\x13\x11ZI\x12KLMNOPRSTUFHCQXW_Y^\x03\x10\x17abvgde\x1b\x19zi\x1aklmnoprstufhcqxw\x7fy~\x0b\x18\x1f\x04\x0c\x05\x0d";

/// How to write a character that is neither ASCII nor mathematics, and how wide it may be.
fn spelling(c: char) -> (String, Width) {
    let own: &str = &c.to_string();
    let command = |table: &'static str| table.split(' ').skip_while(|word| *word != own).nth(1);
    let in_t1 = |latex: String| format!("{{\\fontencoding{{T1}}\\selectfont{latex}}}");
    let width: Width = if c.is_lowercase() && !"æœжмшщюыф".contains(c) {
        600
    } else {
        1150
    };
    let parts: Vec<char> = own.nfd().collect();
    let accent = |mark: char| ACCENTS.iter().position(|(other, _)| *other == mark);
    let latex: String = match parts[..] {
        [base, mark]
            if base.is_ascii_alphabetic()
                && let Some(i) = accent(mark) =>
        {
            let latex = format!("\\{}{{{base}}}", ACCENTS[i].1);
            if i < ACCENTS.len() - 3 {
                latex
            } else {
                in_t1(latex)
            }
        }
        [base, '\u{301}'] if let Some(greek) = symbol(base) => {
            format!("\\ensuremath{{\\acute{{{}}}}}", greek.latex)
        }
        _ if let Some(index) = subscript(c) => format!("\\ensuremath{{_{index}}}"),
        _ if let Some(name) = command(LATIN) => format!("\\{name}{{}}"),
        _ if let Some(name) = command(LATIN_IN_T1) => in_t1(format!("\\{name}")),
        _ if let Some(i) = CYRILLIC.chars().position(|other| other == c) => {
            format!("\\tpchar{{{c}}}{{\\tpcyrillic{{{}}}}}", CYRILLIC_SLOTS[i])
        }
        _ => {
            let code = format!("{:04X}", c as u32);
            return (
                format!("\\tpchar{{{c}}}{{\\tpcode{{{code}}}}}"),
                code.len() as Width * 375 + EM * 2 / 3,
            );
        }
    };
    (latex, width)
}

pub(super) fn foreign_width(c: char) -> Width {
    spelling(visible(c)).1
}
