//! The shorthand in which the kernel's tests write derivations and types, and helpers that add rows
//! to a certificate. A derivation is nested square brackets of words, and no word holds a space.

use serde_json::{Value, json};

/// A word, or the items between a pair of square brackets.
#[derive(Debug)]
pub enum Item {
    Word(String),
    Node(Vec<Item>),
}

impl Item {
    /// Its text, which is empty for a bracket.
    pub fn word(&self) -> &str {
        match self {
            Item::Word(word) => word,
            Item::Node(_) => "",
        }
    }
}

/// Reads a text into its outermost items.
pub fn items(text: &str) -> Vec<Item> {
    let mut current: Vec<Item> = Vec::new();
    let mut enclosing: Vec<Vec<Item>> = Vec::new();
    let spaced: String = text.replace('[', " [ ").replace(']', " ] ");
    for word in spaced.split_whitespace() {
        match word {
            "[" => enclosing.push(std::mem::take(&mut current)),
            "]" => {
                let outer: Vec<Item> = enclosing.pop().expect("a `]` closes a `[`");
                let inner: Vec<Item> = std::mem::replace(&mut current, outer);
                current.push(Item::Node(inner));
            }
            _ => current.push(Item::Word(word.into())),
        }
    }
    assert!(enclosing.is_empty(), "an unclosed bracket in {text}");
    current
}

/// Splits at each `separator` that no parenthesis encloses, and drops the empty parts.
pub fn split(text: &str, separator: char) -> Vec<&str> {
    let mut depth: i32 = 0;
    let is_outer_separator = |character: char| {
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        depth == 0 && character == separator
    };
    text.split(is_outer_separator)
        .filter(|part| !part.is_empty())
        .collect()
}

/// The constructor and the arguments of a type: `∀a,b.T`, the arrow `T>T`, `(T)`, `name(T,T)` or
/// `name`. The constructor of the first is `∀a,b`.
pub fn constructor(ty: &str) -> (&str, Vec<&str>) {
    if ty.starts_with('∀') {
        let (binder, body) = ty.split_once('.').expect("a dot ends the quantifiers");
        return (binder, vec![body]);
    }
    let parameter: &str = split(ty, '>')[0];
    if let Some(result) = ty[parameter.len()..].strip_prefix('>') {
        return ("arrow", vec![parameter, result]);
    }
    match ty.strip_suffix(')').and_then(|open| open.split_once('(')) {
        Some(("", inner)) => constructor(inner),
        Some((name, arguments)) => (name, split(arguments, ',')),
        None => (ty, Vec::new()),
    }
}

pub fn is_literal(word: &str) -> bool {
    let begins_literal = |first: char| first.is_ascii_digit() || "-'\"`".contains(first);
    matches!(word, "true" | "false" | "()") || word.starts_with(begins_literal)
}

/// Appends a row to a table and returns its index.
pub fn push(certificate: &mut Value, table: &str, row: Value) -> usize {
    let rows: &mut Vec<Value> = certificate[table].as_array_mut().unwrap();
    rows.push(row);
    rows.len() - 1
}

/// As [`push`], unless the table has the row already.
pub fn share(certificate: &mut Value, table: &str, row: Value) -> usize {
    let rows: &Vec<Value> = certificate[table].as_array().unwrap();
    match rows.iter().position(|known| *known == row) {
        Some(index) => index,
        None => push(certificate, table, row),
    }
}

/// The row of a name.
pub fn name(certificate: &mut Value, text: &str) -> usize {
    share(certificate, "names", json!(text))
}

/// The rows of names that commas separate.
pub fn names(certificate: &mut Value, texts: &str) -> Vec<usize> {
    let texts = split(texts, ',').into_iter();
    texts.map(|text| name(certificate, text)).collect()
}
