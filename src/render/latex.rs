//! Tokens as LaTeX mathematics. The words inside it are spelt by `latex_text`.

use super::latex_text::{self, Font};
use super::words::{Face, Letter, Word, is_one_of, math_symbol};
use crate::figure::fit::page::Markup;
use crate::print::{Gap, Kind, Line, Token};

/// The signs that TeX already spaces as relations, as binary operators, and as punctuation.
const TEX_RELATIONS: &str = "⊢:=<>→←↦⇒⟹≠≡≼⊑≤≥∈∉⊆";
const TEX_BINARIES: &str = "×+-*∘∪∧";
const TEX_PUNCTUATION: &str = ",;";

/// Besides letters and digits, the signs around which TeX puts no space.
const TEX_ORDINARY: &str = "()[]{}|.∀∃\u{2009}";

pub(super) struct Latex;

impl Markup for Latex {
    fn line(&self, line: &Line) -> String {
        let mut latex = String::with_capacity(8 * line.tokens.len());
        if line.indent > 0 {
            latex.push_str(&format!("\\hspace*{{{}em}}", f64::from(line.indent) / 2.0));
        }
        if line.tokens.first().is_some_and(needs_neighbour) {
            latex.push_str("{}");
        }
        let mut rest: &[Token] = &line.tokens;
        while let [token, after @ ..] = rest {
            rest = match *token {
                Token::Atom(Kind::Prose, _) => write_sentence(&mut latex, rest),
                Token::Atom(kind, text) => {
                    write_atom(&mut latex, kind, text);
                    after
                }
                Token::Gap(gap) => {
                    latex.push_str(space(gap));
                    after
                }
            };
        }
        if line.tokens.last().is_some_and(needs_neighbour) {
            latex.push_str("{}");
        }
        latex
    }

    /// The rows end in `\cr`, since mathpartir would take a `\\` for its own.
    fn stack(&self, lines: &[&str]) -> String {
        let rows: String = lines.join(" \\cr ");
        format!("{{\\begin{{array}}[b]{{@{{}}l@{{}}}} {rows} \\end{{array}}}}")
    }
}

/// Whether a token loses its spacing at either end of a line, unless something stands beside it.
fn needs_neighbour(token: &Token) -> bool {
    matches!(
        token,
        Token::Atom(Kind::Binary, _) | Token::Atom(Kind::Relation, "|")
    )
}

fn space(gap: Gap) -> &'static str {
    match gap {
        Gap::Implied => " ",
        Gap::Thin => "\\,",
        Gap::Apply => "\\;",
        Gap::Word => "\\ ",
    }
}

/// Writes the prose with which `tokens` begin as one text, and returns the tokens after it.
fn write_sentence<'a, 't>(latex: &mut String, tokens: &'a [Token<'t>]) -> &'a [Token<'t>] {
    let is_prose =
        |token: &&Token| matches!(token, Token::Gap(Gap::Word) | Token::Atom(Kind::Prose, _));
    let (words, rest) = tokens.split_at(tokens.iter().take_while(is_prose).count());
    let sentence: String = words.iter().map(Token::text).collect();
    write_in_face(latex, Face::Prose, &sentence);
    rest
}

fn write_atom(latex: &mut String, kind: Kind, text: &str) {
    match Word::new(kind, text) {
        Word::Letter(letter) => write_letter(latex, &letter),
        Word::Text { face, text } => write_in_face(latex, face, text),
        Word::Sign(text) => write_sign(latex, kind, text),
    }
}

fn write_letter(latex: &mut String, letter: &Letter) {
    if letter.has_bar {
        latex.push_str("\\bar{");
        write_math_character(latex, letter.base);
        latex.push('}');
    } else {
        write_math_character(latex, letter.base);
    }
    match letter.index.len() {
        0 => {}
        1 => latex.extend(["_", &letter.index]),
        _ => latex.extend(["_{", &letter.index, "}"]),
    }
    latex.push_str(&"'".repeat(letter.primes));
}

fn write_sign(latex: &mut String, kind: Kind, sign: &str) {
    if kind == Kind::Relation && sign == "|" {
        latex.push_str("\\mid");
        return;
    }
    let Some(class) = class_to_impose(kind, sign) else {
        for c in sign.chars() {
            write_math_character(latex, c);
        }
        return;
    };
    // In braces of their own, the characters of `|>` or `<>` get no space between them.
    let has_several: bool = sign.chars().count() > 1;
    let (open, close) = if has_several { ("{", "}") } else { ("", "") };
    latex.extend([class, "{"]);
    for c in sign.chars() {
        latex.push_str(open);
        write_math_character(latex, c);
        latex.push_str(close);
    }
    latex.push('}');
}

/// The command that gives a sign the spacing of its kind, unless TeX would do so by itself.
fn class_to_impose(kind: Kind, sign: &str) -> Option<&'static str> {
    let is_ordinary = |c: char| c.is_alphanumeric() || TEX_ORDINARY.contains(c);
    let (class, is_in_class): (&str, bool) = match kind {
        Kind::Relation => ("\\mathrel", sign == ":=" || is_one_of(sign, TEX_RELATIONS)),
        Kind::Binary => ("\\mathbin", is_one_of(sign, TEX_BINARIES)),
        Kind::Punctuation => ("\\mathpunct", is_one_of(sign, TEX_PUNCTUATION)),
        _ => ("\\mathord", sign.chars().all(is_ordinary)),
    };
    if is_in_class { None } else { Some(class) }
}

fn write_math_character(latex: &mut String, c: char) {
    let mut buffer = [0; 4];
    let itself: &str = c.encode_utf8(&mut buffer);
    let spelling: &str = match math_symbol(c) {
        Some(symbol) => symbol.latex,
        None if c.is_ascii_alphanumeric() => itself,
        None if c.is_ascii() => return write_in_face(latex, Face::String, itself),
        None => return write_in_face(latex, Face::Prose, itself),
    };
    // Without a space, `\lambda` and `x` would be one command.
    if spelling.starts_with(char::is_alphabetic) && latex.ends_with(char::is_alphabetic) {
        latex.push(' ');
    }
    latex.push_str(spelling);
}

/// Writes a word inside the macro of its face, such as `\tpkw{let}`.
fn write_in_face(latex: &mut String, face: Face, text: &str) {
    if face == Face::Rule {
        latex_text::write(latex, Font::Proportional, text);
        return;
    }
    latex.extend(["\\tp", face.name(), "{"]);
    match face {
        Face::String => latex_text::write(latex, Font::Typewriter, text),
        Face::Prose => latex_text::write(latex, Font::Proportional, text),
        _ => write_identifier(latex, face, text),
    }
    latex.push('}');
}

/// Writes a name in math mode if its fonts have every character, and otherwise in text mode.
fn write_identifier(latex: &mut String, face: Face, mut name: &str) {
    if let Some(bare) = name.strip_prefix('\'') {
        latex.push_str("\\tptick ");
        name = bare;
    }
    if name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "._'".contains(c))
    {
        latex.push_str(&name.replace('_', "\\tpunderscore "));
        return;
    }
    latex.push_str(if face == Face::Variable {
        "\\textit{"
    } else {
        "\\textsf{"
    });
    latex_text::write(latex, Font::Proportional, name);
    latex.push('}');
}
