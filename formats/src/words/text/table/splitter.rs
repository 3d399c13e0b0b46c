//! Splits a row into cells: CSV with any delimiter, or columns between spaces.

use csv_core::{ReadRecordResult, ReaderBuilder};

pub struct Splitter(Option<csv_core::Reader>);

/// Returns the first of tab, `;`, `,` and `|` that a line has outside its quotes.
fn delimiter(line: &str) -> Option<u8> {
    let unquoted = || line.split('"').step_by(2).flat_map(str::bytes);
    (*b"\t;,|").into_iter().find(|&delimiter| unquoted().any(|byte| byte == delimiter))
}

/// Returns the number of cells without the empty ones at the end.
pub fn filled(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

impl Splitter {
    /// Makes a splitter for the given delimiter, or else for that of `line`, or else for spaces.
    pub fn new(given: Option<u8>, line: &str) -> Self {
        Self(
            given
                .or_else(|| delimiter(line))
                .map(|byte| ReaderBuilder::new().delimiter(byte).build()),
        )
    }

    pub fn has_delimiter(line: &str) -> bool {
        delimiter(line).is_some()
    }

    /// Returns the cells of a line, or `None` if a quoted cell goes on in the next line.
    pub fn split(&mut self, line: &str) -> Option<Vec<String>> {
        let unquoted = |cell: &str| {
            cell.strip_prefix('"').map_or(cell, |rest| rest.trim_end_matches('"')).to_owned()
        };
        let Some(reader) = &mut self.0 else {
            return Some(line.split_whitespace().map(unquoted).collect());
        };
        let input = [line.as_bytes(), b"\r"].concat();
        let (mut bytes, mut ends) = (vec![0; input.len()], vec![0; input.len()]);
        reader.reset();
        let (result, _, _, count) = reader.read_record(&input, &mut bytes, &mut ends);
        let starts = [0].into_iter().chain(ends.iter().copied());
        let cell = |(start, &end)| String::from_utf8_lossy(&bytes[start..end]).trim().to_owned();
        (result == ReadRecordResult::Record || line.is_empty())
            .then(|| starts.zip(&ends[..count]).map(cell).collect())
    }
}
