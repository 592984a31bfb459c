//! Pieces of English that many messages share.

/// `1 argument`, `2 arguments`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending: &str = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// Of the `known` names, the one that `name` most likely misspells.
pub(crate) fn near_miss<'n>(name: &str, known: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    // A very short name is close to everything, and a very long one is slow to compare. Either
    // may differ only in its capitals.
    let edits_allowed: usize = match name.chars().count() {
        0..=2 | 200.. => 0,
        3..=4 => 1,
        5..=8 => 2,
        _ => 3,
    };
    let edits_to = |other: &str| -> usize {
        if other.eq_ignore_ascii_case(name) {
            0
        } else {
            strsim::osa_distance(name, other)
        }
    };
    known
        .filter(|other| *other != name && other.len().abs_diff(name.len()) <= edits_allowed)
        .map(|other| (edits_to(other), other))
        .filter(|(edits, _)| *edits <= edits_allowed)
        .min()
        .map(|(_, other)| other)
}
