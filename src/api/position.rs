//! Lines and columns, for readers and editors who do not count in bytes.

/// The bytes between two recorded counts of characters.
const BLOCK_BYTES: usize = 1024;

/// A place in a text. Both numbers count from 1, and a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// Finds the position of any byte of a text without reading the text again.
pub(crate) struct LineIndex<'t> {
    text: &'t str,
    line_starts: Vec<usize>,
    /// How many characters begin before each block. Without it, placing every definition of a
    /// program that is one long line would take quadratic time.
    characters_before_block: Vec<usize>,
}

impl<'t> LineIndex<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut line_starts: Vec<usize> = vec![0];
        for (offset, _) in text.match_indices(['\n', '\r']) {
            if ends_line(&text[offset..]) {
                line_starts.push(offset + 1);
            }
        }
        let mut characters_before_block: Vec<usize> = vec![0];
        let mut characters: usize = 0;
        for block in text.as_bytes().chunks(BLOCK_BYTES) {
            characters += characters_beginning_in(block);
            characters_before_block.push(characters);
        }
        Self {
            text,
            line_starts,
            characters_before_block,
        }
    }

    /// The position of the character that holds a byte, or that of the end of the text.
    pub fn position(&self, offset: usize) -> Position {
        let offset: usize = self.text.floor_char_boundary(offset);
        let line: usize = self.line_starts.partition_point(|start| *start <= offset);
        let line_start: usize = self.line_starts[line - 1];
        let column: usize = self.characters_before(offset) - self.characters_before(line_start) + 1;
        Position { line, column }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block: usize = offset / BLOCK_BYTES;
        let rest: &[u8] = &self.text.as_bytes()[block * BLOCK_BYTES..offset];
        self.characters_before_block[block] + characters_beginning_in(rest)
    }
}

/// Whether the first character of `rest` is the last of its line. A line ends in `\n`, in `\r\n`,
/// or in `\r` alone.
pub(crate) fn ends_line(rest: &str) -> bool {
    rest.starts_with(['\n', '\r']) && !rest.starts_with("\r\n")
}

/// In UTF-8, every byte begins a character except those of the form `10xxxxxx`.
fn characters_beginning_in(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte >> 6 != 0b10).count()
}
