//! The plain forms of the characters that typesetting puts in a program.

use super::Replacement;
use unicode_normalization::char::decompose_compatible;

/// The plain form of a sign that follows the text `before`.
pub(super) fn symbol(sign: char, before: &str) -> Option<&'static str> {
    Some(match sign {
        // The lexer would take it for one more letter of the name before it.
        'λ' if before.ends_with(|last: char| last.is_ascii_alphanumeric()) => " λ",
        // Where no operator can stand, it is the empty context.
        '·' if ends_with_operand(before) => "*",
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
        // The soft hyphen, and the marks that have no width.
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' => "",
        _ if sign.is_whitespace() => " ",
        _ => return None,
    })
}

fn ends_with_operand(text: &str) -> bool {
    text.trim_end_matches(' ')
        .ends_with(|last: char| last.is_alphanumeric() || last == ')')
}

/// The string in curly quotes that `rest` begins with, in straight ones.
pub(super) fn curly_string(rest: &str) -> Option<Replacement<'static>> {
    let contents: &str = rest.strip_prefix(['“', '„', '”'])?;
    Some(match contents.split_once(['”', '“', '"']) {
        Some((inside, after)) => {
            Replacement::new(rest.len() - after.len(), format!("\"{inside}\""))
        }
        None => Replacement::new(rest.len(), format!("\"{contents}")),
    })
}

/// An italic, bold, wide or subscript letter as the ordinary one, and a ligature as its letters.
pub(super) fn upright(letter: char) -> String {
    let is_styled: bool = matches!(
        letter,
        'µ' | 'ϐ'..='ϵ' | 'ᵢ'..='ᵪ' | '₀'..='ₜ' | '℀'..='⅏' | 'ⱼ' | 'ﬀ'..='ﬆ' | '！'..='～' | '𝐀'..='𝟿'
    );
    if !is_styled {
        return letter.into();
    }
    let mut plain = String::new();
    decompose_compatible(letter, |part| plain.push(part));
    plain
}
