//! Strings and characters as a certificate holds them: on one line, in ordinary quotes.

use crate::base::error::Error;
use crate::base::span::Span;
use std::borrow::Cow;

/// A string or a character, with control characters escaped and `{|…|}` as an ordinary string.
pub(crate) fn quoted(text: &str, span: Span) -> Result<Cow<'_, str>, Error> {
    if let Some(contents) = raw_contents(text) {
        return Ok(from_raw(&contents.replace("\r\n", "\n")).into());
    }
    if !text.contains(|c: char| c == '\\' || c.is_control()) {
        return Ok(text.into());
    }
    Ok(on_one_line(&text.replace("\r\n", "\n"), span)?.into())
}

/// What stands between `{tag|` and `|tag}`.
fn raw_contents(text: &str) -> Option<&str> {
    let (tag, rest) = text.strip_prefix('{')?.split_once('|')?;
    rest.strip_suffix('}')?.strip_suffix(tag)?.strip_suffix('|')
}

/// Quotes the contents of a raw string, escaping backslashes, quotes and control characters.
fn from_raw(contents: &str) -> String {
    let mut string = String::from('"');
    for character in contents.chars() {
        if matches!(character, '\\' | '"') {
            string.push('\\');
        }
        push_visibly(&mut string, character);
    }
    string.push('"');
    string
}

/// The same literal, with its escapes kept as they are written.
fn on_one_line(text: &str, span: Span) -> Result<String, Error> {
    let mut line = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            push_visibly(&mut line, character);
            continue;
        }
        let escape: &str = characters.as_str();
        if let Some(next_line) = escape.strip_prefix('\n') {
            // A backslash at the end of a line joins it to the next, less its indentation.
            characters = next_line.trim_start_matches([' ', '\t']).chars();
        } else if escape.starts_with(char::is_control) {
            // It escapes nothing, and must not seem to once that character is written as `\t`.
            line += "\\\\";
        } else {
            check_decimal_escape(escape, span)?;
            line.push('\\');
            line.extend(characters.next());
        }
    }
    Ok(line)
}

fn check_decimal_escape(escape: &str, span: Span) -> Result<(), Error> {
    let code: Option<u32> = escape.get(..3).and_then(|digits| digits.parse().ok());
    match code {
        Some(code @ 256..) => Err(Error::syntax(
            span,
            format!("the escape \\{code} is above 255"),
        )),
        _ => Ok(()),
    }
}

fn push_visibly(line: &mut String, character: char) {
    match character {
        '\n' => *line += "\\n",
        '\t' => *line += "\\t",
        _ if character.is_control() => *line += &format!("\\{:03}", u32::from(character)),
        _ => line.push(character),
    }
}
