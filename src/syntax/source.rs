//! A source text, with an index from byte offsets to the lines, columns and UTF-16 offsets that editors use.

use super::Span;

/// Bytes between two entries of the UTF-16 index.
const STRIDE: usize = 128;

/// A span as JavaScript counts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The UTF-16 offset of the first character.
    pub start: u32,
    /// The UTF-16 offset past the last character.
    pub end: u32,
    /// The line of the start, from 1. LF, CRLF and CR each end a line.
    pub line: u32,
    /// The column of the start, from 1, in UTF-16 units. A byte-order mark takes none.
    pub column: u32,
}

/// A text in which any place is found in logarithmic time, however long its lines.
#[derive(Clone, Debug)]
pub struct SourceText {
    text: String,
    /// The first byte of each line.
    lines: Vec<u32>,
    /// The UTF-16 units before each multiple of [`STRIDE`].
    units: Vec<u32>,
}

/// The UTF-16 units of the characters that begin in `bytes`.
fn units_in(bytes: &[u8]) -> u32 {
    bytes.iter().map(|&byte| u32::from(byte & 0xc0 != 0x80) + u32::from(byte >= 0xf0)).sum()
}

impl SourceText {
    pub fn new(text: impl Into<String>) -> Self {
        let text: String = text.into();
        let bytes = text.as_bytes();
        let mut lines = vec![if text.starts_with('\u{feff}') { 3 } else { 0 }];
        for (at, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n')) {
                lines.push(at as u32 + 1);
            }
        }
        let mut units = vec![0];
        let mut total = 0;
        for chunk in bytes.chunks_exact(STRIDE) {
            total += units_in(chunk);
            units.push(total);
        }
        Self { text, lines, units }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of a span; empty if the span is not of this text.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.start as usize..span.end as usize).unwrap_or("")
    }

    /// The line, from 1, that holds a byte.
    pub fn line_of(&self, byte: u32) -> u32 {
        self.lines.partition_point(|&start| start <= byte).max(1) as u32
    }

    /// Where an editor would show a span.
    pub fn locate(&self, span: Span) -> Location {
        let line = self.line_of(span.start);
        let start = self.offset_of(span.start);
        let column = start.saturating_sub(self.offset_of(self.lines[line as usize - 1])) + 1;
        Location { start, end: self.offset_of(span.end), line, column }
    }

    /// The byte at a UTF-16 offset, or the text's length if that is past the end.
    pub fn byte_of(&self, offset: u32) -> u32 {
        let chunk = self.units.partition_point(|&units| units <= offset) - 1;
        let (mut at, mut units) = (chunk * STRIDE, self.units[chunk]);
        while let Some(&byte) = self.text.as_bytes().get(at) {
            units += units_in(&[byte]);
            if units > offset {
                break;
            }
            at += 1;
        }
        at as u32
    }

    fn offset_of(&self, byte: u32) -> u32 {
        let byte = (byte as usize).min(self.text.len());
        let chunk = byte / STRIDE;
        self.units[chunk] + units_in(&self.text.as_bytes()[chunk * STRIDE..byte])
    }
}
