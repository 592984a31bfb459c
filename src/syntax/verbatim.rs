//! Where the parts of ML end whose contents are no code: strings, characters, comments and
//! attributes. The rules are those of OCaml's lexer.
//!
//! Each function takes the rest of a text, and gives the length of what it begins with.

/// A string, a comment or an attribute that reaches the end of the text.
#[derive(Debug)]
pub(super) struct Unclosed;

/// The string, character or comment that `rest` begins with, or 0 if there is none.
pub(super) fn verbatim_length(rest: &str) -> Result<usize, Unclosed> {
    if rest.starts_with("(*") {
        comment_length(rest)
    } else {
        quotation_length(rest)
    }
}

/// The verbatim part, the name or else the one character that `rest` begins with. A name is taken
/// whole, since a prime in it, as in `x'`, begins no character literal.
pub(super) fn step_length(rest: &str) -> Result<usize, Unclosed> {
    Ok(verbatim_length(rest)?.max(name_or_character_length(rest)))
}

/// `[@ … ]`
pub(super) fn attribute_length(rest: &str) -> Result<usize, Unclosed> {
    let mut length: usize = 0;
    let mut open_brackets: usize = 0;
    loop {
        match rest.as_bytes().get(length).ok_or(Unclosed)? {
            b'[' => open_brackets += 1,
            b']' if open_brackets == 1 => return Ok(length + 1),
            b']' => open_brackets -= 1,
            _ => {}
        }
        length += step_length(&rest[length..])?;
    }
}

/// Whether a character may follow the first one of a name.
pub(super) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

fn name_or_character_length(rest: &str) -> usize {
    if rest.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return rest.len() - rest.trim_start_matches(continues_name).len();
    }
    rest.ceil_char_boundary(1)
}

/// Comments nest, and a `*)` in a string inside one does not end it.
fn comment_length(rest: &str) -> Result<usize, Unclosed> {
    let mut length: usize = 0;
    let mut open_comments: usize = 0;
    loop {
        let inside: &str = &rest[length..];
        length += match inside.as_bytes() {
            [] => return Err(Unclosed),
            [b'(', b'*', ..] => {
                open_comments += 1;
                2
            }
            [b'*', b')', ..] if open_comments == 1 => return Ok(length + 2),
            [b'*', b')', ..] => {
                open_comments -= 1;
                2
            }
            // The second of two ticks begins no character.
            [b'\'', b'\'', ..] => 2,
            _ => quotation_length(inside)?.max(name_or_character_length(inside)),
        };
    }
}

fn quotation_length(rest: &str) -> Result<usize, Unclosed> {
    match rest.as_bytes().first() {
        Some(b'"') => string_length(rest),
        Some(b'\'') => Ok(character_length(rest)),
        Some(b'{') => quoted_string_length(rest),
        _ => Ok(0),
    }
}

/// `"…"`
fn string_length(rest: &str) -> Result<usize, Unclosed> {
    let mut length: usize = 1;
    loop {
        length += match rest.as_bytes().get(length).ok_or(Unclosed)? {
            b'"' => return Ok(length + 1),
            b'\\' => 2,
            _ => 1,
        };
    }
}

/// `'a'` or `'\n'`. It is 0 for a tick that begins a type variable.
fn character_length(rest: &str) -> usize {
    let contents_length: usize = match rest.as_bytes()[1..] {
        [b'\\', b'o', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', ..] => 5,
        [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 4,
        [b'\\', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => 4,
        [b'\\', escaped, ..] if b"\\'\"ntbr ".contains(&escaped) => 2,
        [b'\r', b'\n', ..] => 2,
        [] | [b'\\' | b'\'', ..] => return 0,
        _ => rest[1..].ceil_char_boundary(1),
    };
    if rest[1 + contents_length..].starts_with('\'') {
        contents_length + 2
    } else {
        0
    }
}

/// `{tag|…|tag}`, or `{%extension tag|…|tag}`. It is 0 for any other brace.
fn quoted_string_length(rest: &str) -> Result<usize, Unclosed> {
    let mut tagged: &str = &rest[1..];
    if tagged.starts_with('%') {
        tagged = tagged
            .trim_start_matches('%')
            .trim_start_matches(|c: char| continues_name(c) || c == '.')
            .trim_start_matches([' ', '\t']);
    }
    let after_tag: &str = tagged.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_');
    let Some(contents) = after_tag.strip_prefix('|') else {
        return Ok(0);
    };
    let closer: String = format!("|{}}}", &tagged[..tagged.len() - after_tag.len()]);
    let contents_length: usize = contents.find(&closer).ok_or(Unclosed)?;
    Ok(rest.len() - contents.len() + contents_length + closer.len())
}
