//! Where the pieces of ML end whose contents are no code: strings, characters, comments and
//! attributes.

/// The length of the string, character literal or comment that `rest` begins with, or 0.
/// One that is never closed takes all the rest.
pub(super) fn verbatim(rest: &str) -> usize {
    closed(rest).unwrap_or(rest.len())
}

/// As `verbatim`, but nothing for one that is never closed.
pub(super) fn closed(rest: &str) -> Option<usize> {
    let (mut at, mut comments): (usize, usize) = (0, 0);
    loop {
        at += match &rest.as_bytes()[at..] {
            [] if comments > 0 => return None,
            [b'(', b'*', ..] => {
                comments += 1;
                2
            }
            [b'*', b')', ..] if comments > 0 => {
                comments -= 1;
                2
            }
            [b'"' | b'\'' | b'{', ..] => quotation(&rest[at..])?.max(comments.min(1)),
            _ => comments.min(1),
        };
        if comments == 0 {
            return Some(at);
        }
    }
}

/// The length of the `[@ … ]` that `rest` begins with, if it is closed.
pub(super) fn attribute(rest: &str) -> Option<usize> {
    let (mut at, mut brackets): (usize, usize) = (0, 0);
    loop {
        let next: char = rest[at..].chars().next()?;
        at += closed(&rest[at..])?.max(next.len_utf8());
        match next {
            '[' => brackets += 1,
            ']' if brackets == 1 => return Some(at),
            ']' => brackets -= 1,
            _ => {}
        }
    }
}

fn quotation(rest: &str) -> Option<usize> {
    let mut characters = rest.char_indices();
    match characters.next()? {
        (_, '"') => loop {
            match characters.next()? {
                (at, '"') => return Some(at + 1),
                (_, '\\') => drop(characters.next()),
                _ => {}
            }
        },
        (_, '\'') => {
            // An escape such as `\o101` has at most three characters after its second.
            let is_escape: bool = rest[1..].starts_with('\\');
            let mut tail = characters.skip(1 + usize::from(is_escape)).take(4);
            let closer = tail.find(|(_, c)| !(is_escape && c.is_ascii_hexdigit()));
            Some(
                closer
                    .filter(|(_, c)| *c == '\'')
                    .map_or(0, |(at, _)| at + 1),
            )
        }
        _ => {
            let after: &str = rest[1..].trim_start_matches(is_tag);
            let Some(body) = after.strip_prefix('|') else {
                return Some(0);
            };
            let closer: String = format!("|{}}}", &rest[1..rest.len() - after.len()]);
            Some(rest.len() - body.len() + body.find(&closer)? + closer.len())
        }
    }
}

/// Whether a character may be in the tag of `{tag|…|tag}`.
pub(super) fn is_tag(c: char) -> bool {
    c.is_ascii_lowercase() || c == '_'
}
