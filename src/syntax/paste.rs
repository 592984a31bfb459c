//! Makes pasted text plain: typography from a PDF, and markup from LaTeX source.
//!
//! The contents of strings, character literals and comments stay as written, and every place in
//! the plain text maps back to the original.

use super::verbatim::{is_tag, verbatim};
use crate::base::error::Error;
use crate::base::span::Span;
use std::borrow::Cow;
use unicode_normalization::char::{compose, decompose_compatible};

pub(crate) struct Plain<'s> {
    pub text: Cow<'s, str>,
    /// Where the two texts agree again after each change: the plain offset and the original one.
    anchors: Vec<(u32, u32)>,
}

#[rustfmt::skip]
const COMMANDS: [(&str, &str); 62] = [
    ("lambda", "λ"), ("Lambda", "Λ"), ("forall", "∀"), ("exists", "∃"), ("vdash", "⊢"),
    ("to", "->"), ("rightarrow", "->"), ("longrightarrow", "->"), ("mapsto", "->"),
    ("Rightarrow", "=>"), ("leftarrow", "<-"), ("gets", "<-"), ("times", "*"), ("ast", "*"),
    ("cdot", "*"), ("colon", ":"), ("coloneqq", ":="), ("le", "<="), ("leq", "<="), ("ge", ">="),
    ("geq", ">="), ("ne", "<>"), ("neq", "<>"), ("land", "&&"), ("wedge", "&&"), ("lor", "||"),
    ("vee", "||"), ("neg", "not "), ("lnot", "not "), ("langle", "("), ("rangle", ")"),
    ("mid", "|"), ("ldotp", "."), ("prime", "'"), ("emptyset", "∅"), ("varnothing", "∅"),
    ("quad", " "), ("qquad", " "), ("left", ""), ("right", ""), ("big", ""), ("bigl", ""),
    ("bigr", ""), ("Big", ""), ("Bigl", ""), ("Bigr", ""), ("displaystyle", ""),
    ("Gamma", "Γ"), ("Delta", "Δ"), ("alpha", "α"), ("beta", "β"), ("gamma", "γ"),
    ("delta", "δ"), ("epsilon", "ε"), ("varepsilon", "ε"), ("eta", "η"), ("theta", "θ"),
    ("mu", "μ"), ("rho", "ρ"), ("sigma", "σ"), ("tau", "τ"), ("omega", "ω"),
];

/// Commands that no one means as a `\x` binder, so that one of them shows a text to be LaTeX.
const TELLTALES: [&str; 7] = [
    "lambda",
    "Lambda",
    "forall",
    "exists",
    "vdash",
    "to",
    "rightarrow",
];

fn is_font(command: &str) -> bool {
    command.starts_with("math") || command.starts_with("text") || command == "operatorname"
}

fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '→' | '⟶' | '↦' | '⟼' | '➔' => "->",
        '⇒' | '⟹' => "=>",
        '←' | '⟵' => "<-",
        '×' | '∗' | '⋅' | '✕' | '⨯' => "*",
        '−' | '–' | '‐' | '‑' => "-",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "<>",
        '∧' => "&&",
        '∨' => "||",
        '¬' => "not ",
        '≔' => ":=",
        '∷' => "::",
        '∶' => ":",
        '∣' => "|",
        'ˆ' => "^",
        '⟨' | '〈' => "(",
        '⟩' | '〉' => ")",
        '‘' | '’' | '′' | '´' | 'ʼ' => "'",
        '″' => "''",
        'ℕ' => "Nat",
        'ℤ' => "Int",
        '𝔹' => "Bool",
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' => "",
        _ if c.is_whitespace() && !c.is_ascii() => " ",
        _ => return None,
    })
}

/// Whether some `}` may end a string such as `{sql|…|sql}`.
fn may_have_tags(source: &str) -> bool {
    source.match_indices('}').any(|(at, _)| {
        let before: &str = source[..at].trim_end_matches(is_tag);
        before.len() < at && before.ends_with('|')
    })
}

/// `{tag|…|tag}` as an ordinary string, if it is closed.
fn untagged(quoted: &str) -> Option<Cow<'_, str>> {
    let (tag, rest) = quoted[1..].split_once('|')?;
    let is_closed: bool = rest.strip_suffix('}')?.strip_suffix(tag)?.ends_with('|');
    super::literals::quoted(is_closed.then_some(quoted)?, Span::default()).ok()
}

fn command(rest: &str) -> &str {
    let letters: usize = rest[1..]
        .bytes()
        .take_while(u8::is_ascii_alphabetic)
        .count();
    &rest[1..=letters]
}

fn is_latex(source: &str) -> bool {
    let mut rest: &str = source;
    while let Some(at) = rest.find(['\\', '"', '\'', '(', '{', '“']) {
        rest = &rest[at..];
        if let Some(after) = rest.strip_prefix('\\') {
            let name: &str = command(rest);
            let font = is_font(name) && after[name.len()..].starts_with('{');
            if font || TELLTALES.contains(&name) || after.starts_with([',', ';']) {
                return true;
            }
        }
        let skipped: usize = curly_string(rest).map_or(verbatim(rest), |(length, _)| length);
        rest = &rest[rest.ceil_char_boundary(skipped.max(1))..];
    }
    false
}

/// A string in curly quotes: its length, and the same in straight ones.
fn curly_string(rest: &str) -> Option<(usize, String)> {
    let body: &str = rest.strip_prefix(['“', '„', '”'])?;
    let (end, closer) = match body.match_indices(['”', '“', '"']).next() {
        Some((end, closer)) => (end, closer),
        None => return Some((rest.len(), format!("\"{body}"))),
    };
    Some((
        rest.len() - body.len() + end + closer.len(),
        format!("\"{}\"", &body[..end]),
    ))
}

/// The markup that `rest` begins with: its length, and what it stands for.
fn markup(rest: &str, before: Option<char>) -> Option<(usize, Cow<'_, str>)> {
    let spaced = |text: &str| -> Cow<str> {
        let joins =
            before.is_some_and(char::is_alphanumeric) && text.starts_with(char::is_alphabetic);
        format!("{}{text}", if joins { " " } else { "" }).into()
    };
    match rest.as_bytes() {
        [b'\\', b'_' | b'{' | b'}' | b'&' | b'%' | b'$', ..] => Some((2, rest[1..2].into())),
        [
            b'\\',
            b',' | b';' | b':' | b'!' | b' ' | b'\n' | b'\\' | b'(' | b')' | b'[' | b']',
            ..,
        ] => Some((2, if &rest[1..2] == "\n" { "\n" } else { " " }.into())),
        [b'\\', ..] if is_font(command(rest)) => Some((command(rest).len() + 1, " ".into())),
        [b'\\', ..] => {
            let (name, text) = COMMANDS.iter().find(|(name, _)| *name == command(rest))?;
            Some((name.len() + 1, spaced(text)))
        }
        [b'}', b'_' | b'\'', ..] | [b'{', ..] => Some((1, "".into())),
        [b'$' | b'~' | b'}', ..] => Some((1, " ".into())),
        _ => None,
    }
}

impl<'s> Plain<'s> {
    pub fn new(source: &'s str) -> Self {
        let latex: bool = source.contains('\\') && is_latex(source);
        if !latex && source.is_ascii() && !may_have_tags(source) {
            return Self {
                text: source.into(),
                anchors: Vec::new(),
            };
        }
        let (mut text, mut anchors) = (String::with_capacity(source.len()), Vec::new());
        let mut rest: &str = source;
        while let Some(c) = rest.chars().next() {
            let before: Option<char> = text.chars().next_back();
            let primed = c == '\'' && before.is_some_and(char::is_alphanumeric);
            let kept: usize = if primed { 0 } else { verbatim(rest) };
            let change: Option<(usize, Cow<str>)> = match c {
                '{' if kept > 0 => untagged(&rest[..kept]).map(|string| (kept, string)),
                _ if kept > 0 => None,
                // The grammar would take it for one more letter of the name before it.
                'λ' if before.is_some_and(|b| b.is_ascii_alphanumeric()) => Some((2, " λ".into())),
                '·' if is_operand_end(&text) => Some((2, "*".into())),
                _ if c.is_ascii() => latex.then(|| markup(rest, before)).flatten(),
                _ => Some(
                    match (
                        curly_string(rest),
                        symbol(c),
                        before.and_then(|b| compose(b, c)),
                    ) {
                        (Some((length, string)), _, _) => (length, string.into()),
                        (_, Some(symbol), _) => (c.len_utf8(), symbol.into()),
                        (_, _, Some(accented)) => {
                            text.pop();
                            (c.len_utf8(), accented.to_string().into())
                        }
                        _ => (c.len_utf8(), upright(c).into()),
                    },
                ),
            };
            let (length, plain) =
                change.unwrap_or_else(|| (kept.max(1), rest[..kept.max(1)].into()));
            text += &plain;
            rest = &rest[length..];
            if length != plain.len() || !plain.is_ascii() {
                anchors.push((text.len() as u32, (source.len() - rest.len()) as u32));
            }
        }
        Self {
            text: text.into(),
            anchors,
        }
    }

    /// Where a span of the plain text stands in the original.
    pub fn original(&self, span: Span) -> Span {
        let offset = |at: u32| {
            let index = self.anchors.partition_point(|(plain, _)| *plain <= at);
            let (plain, original) = index.checked_sub(1).map_or((0, 0), |i| self.anchors[i]);
            let next: u32 = self.anchors.get(index).map_or(u32::MAX, |anchor| anchor.1);
            (original + at - plain).min(next)
        };
        Span {
            start: offset(span.start),
            end: offset(span.end),
        }
    }

    pub fn relocate_all(&self, spans: &mut [Span]) {
        if !self.anchors.is_empty() {
            (spans.iter_mut()).for_each(|span| *span = self.original(*span));
        }
    }

    /// Makes an error in the plain text point into the original.
    pub fn relocate(&self, mut error: Error) -> Error {
        if error.0.source.is_none() {
            error
                .0
                .labels
                .iter_mut()
                .for_each(|(span, _)| *span = self.original(*span));
        }
        error
    }
}

/// Whether an operator could follow on this line. Elsewhere `·` is the empty context.
fn is_operand_end(text: &str) -> bool {
    (text.trim_end_matches(' ')).ends_with(|c: char| c.is_alphanumeric() || c == ')')
}

/// An italic, bold, wide or subscript letter as the ordinary one, and a ligature as its letters.
fn upright(c: char) -> String {
    let mut letters = String::new();
    match c {
        'µ'
        | 'ϐ'..='ϵ'
        | 'ᵢ'..='ᵪ'
        | '₀'..='ₜ'
        | '℀'..='⅏'
        | 'ⱼ'
        | 'ﬀ'..='ﬆ'
        | '！'..='～'
        | '𝐀'..='𝟿' => {
            decompose_compatible(c, |letter| letters.push(letter));
        }
        _ => letters.push(c),
    }
    letters
}
