//! The brackets and the types in which the tests write derivations. No word holds a space.

use serde_json::{Value, json};

#[derive(Debug)]
pub enum Item {
    Word(String),
    Node(Vec<Item>),
}

impl Item {
    pub fn word(&self) -> &str {
        match self {
            Item::Word(word) => word,
            Item::Node(_) => "",
        }
    }
}

pub fn items(text: &str) -> Vec<Item> {
    let mut open = vec![Vec::new()];
    let spaced = text.replace('[', " [ ").replace(']', " ] ");
    for word in spaced.split_whitespace() {
        let item = match word {
            "[" => {
                open.push(Vec::new());
                continue;
            }
            "]" => Item::Node(open.pop().unwrap()),
            _ => Item::Word(word.into()),
        };
        open.last_mut().unwrap().push(item);
    }
    assert_eq!(open.len(), 1, "unbalanced brackets in {text}");
    open.pop().unwrap()
}

/// Splits at each `separator` that no parenthesis encloses.
pub fn split(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let outside = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && c == separator
    };
    text.split(outside)
        .filter(|part| !part.is_empty())
        .collect()
}

/// The constructor and the arguments of `∀a,b.T`, `T>T`, `(T)`, `name(T,T)` or `name`.
pub fn constructor(ty: &str) -> (&str, Vec<&str>) {
    let domain = split(ty, '>')[0];
    match ty.split_once(if ty.starts_with('∀') { '.' } else { '(' }) {
        Some((binder, body)) if ty.starts_with('∀') => (binder, vec![body]),
        _ if domain != ty => ("arrow", vec![domain, &ty[domain.len() + 1..]]),
        Some(("", rest)) => constructor(&rest[..rest.len() - 1]),
        Some((name, rest)) => (name, split(&rest[..rest.len() - 1], ',')),
        None => (ty, Vec::new()),
    }
}

pub fn is_literal(word: &str) -> bool {
    ["true", "false", "()"].contains(&word) || word.starts_with(|c| "0123456789-'\"`".contains(c))
}

/// Appends a row to a table and returns its index.
pub fn push(certificate: &mut Value, table: &str, row: Value) -> usize {
    let rows = certificate[table].as_array_mut().unwrap();
    rows.push(row);
    rows.len() - 1
}

/// As `push`, unless the table has the row already.
pub fn share(certificate: &mut Value, table: &str, row: Value) -> usize {
    let rows = certificate[table].as_array().unwrap();
    let known = rows.iter().position(|known| *known == row);
    known.unwrap_or_else(|| push(certificate, table, row))
}

pub fn name(certificate: &mut Value, text: &str) -> usize {
    share(certificate, "names", json!(text))
}

pub fn names(certificate: &mut Value, texts: &str) -> Vec<usize> {
    let texts = split(texts, ',').into_iter();
    texts.map(|text| name(certificate, text)).collect()
}
