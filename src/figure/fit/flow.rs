//! Sets boxes in rows, as words are set in lines.

use crate::print::Width;

/// Fills each row in turn up to `room`, and returns how many boxes each holds. A box that is too
/// wide by itself gets a row of its own.
pub(super) fn filled_rows(widths: &[Width], gap: Width, room: Width) -> Vec<usize> {
    let mut rows: Vec<usize> = Vec::new();
    let mut used: Width = 0;
    for &width in widths {
        used = used.saturating_add(gap).saturating_add(width);
        match rows.last_mut() {
            Some(count) if used <= room => *count += 1,
            _ => {
                rows.push(1);
                used = width;
            }
        }
    }
    rows
}

/// As many rows as [`filled_rows`] makes, but of even lengths, so that the last is not left short.
pub(super) fn balanced_rows(widths: &[Width], gap: Width, room: Width) -> Vec<usize> {
    let row_count: usize = filled_rows(widths, gap, room).len();
    // Bisect for the least room that needs no further row.
    let mut too_little: Width = 0;
    let mut enough: Width = room;
    while enough - too_little > gap {
        let middle: Width = too_little.midpoint(enough);
        if filled_rows(widths, gap, middle).len() > row_count {
            too_little = middle;
        } else {
            enough = middle;
        }
    }
    filled_rows(widths, gap, enough)
}

/// Deals `items` into rows of the given lengths.
pub(super) fn into_rows<T>(items: Vec<T>, lengths: &[usize]) -> Vec<Vec<T>> {
    let mut items = items.into_iter();
    lengths
        .iter()
        .map(|length| items.by_ref().take(*length).collect())
        .collect()
}
