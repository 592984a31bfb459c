//! Subscripts. A formula holds them as Unicode's characters, which each format writes in its way.

use std::fmt::Display;

const ORDINARY: &str = "0123456789ijkmn";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₘₙ";

/// `letter` with a number below the line, as in `Γ₁₂`.
pub(crate) fn indexed(letter: &str, index: impl Display) -> String {
    let mut name: String = letter.to_owned();
    for character in index.to_string().chars() {
        name.push(counterpart(character, ORDINARY, LOWERED).unwrap_or(character));
    }
    name
}

/// The character that this one is the subscript form of.
pub(crate) fn subscript(character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    counterpart(character, LOWERED, ORDINARY)
}

fn counterpart(character: char, from: &str, to: &str) -> Option<char> {
    let position: usize = from.chars().position(|other| other == character)?;
    to.chars().nth(position)
}
