//! Places in a program's text, as bytes and as people count them.

use std::{fmt, ops::Range};

/// A range of bytes in [a program's text](crate::Program::source).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The bytes, for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// A line and a column, both from 1. Each character is one column, a tab too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns byte offsets into [`Position`]s, each in logarithmic time however long the line is.
///
/// A line ends at LF, CRLF or CR. A byte-order mark takes no column.
///
/// ```
/// use spa_lang::LineIndex;
/// assert_eq!(LineIndex::new("a = 1;\r\nπ = 3;").position(11).to_string(), "2:3");
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    /// The number of characters before each multiple of `STRIDE` bytes.
    characters: Vec<usize>,
}

const STRIDE: usize = 256;

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl<'a> LineIndex<'a> {
    /// Indexes `text` in linear time.
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let mut line_starts =
            vec![text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len()];
        line_starts.extend((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        let mut characters = vec![0];
        for chunk in bytes.chunks(STRIDE) {
            characters.push(characters[characters.len() - 1] + count_characters(chunk));
        }
        Self { text, line_starts, characters }
    }

    /// The position of the byte at `offset`, or of the end if the text is shorter.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.clamp(self.line_starts[0], self.text.len());
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = |at: usize| {
            self.characters[at / STRIDE]
                + count_characters(&self.text.as_bytes()[at - at % STRIDE..at])
        };
        Position { line, column: before(offset) - before(self.line_starts[line - 1]) + 1 }
    }

    /// Where `span` begins.
    pub fn start(&self, span: Span) -> Position {
        self.position(span.range().start)
    }

    /// The bytes of each line, without its line end.
    pub fn lines(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = self.line_starts[1..].iter().copied().chain([self.text.len()]);
        let lines = self.line_starts.iter().zip(ends).filter(|&(&start, end)| start < end);
        lines.map(|(&start, end)| {
            start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len()
        })
    }
}
