//! Splits a row into cells: CSV with any delimiter, or columns between spaces.

use crate::words::text::comments::is_spreadsheet_error;
use crate::words::text::token::Values;
use csv_core::{ReadRecordResult, ReaderBuilder};

pub struct Splitter(Option<csv_core::Reader>);

impl Splitter {
    /// Makes a splitter for the given delimiter. Without one, it takes the first of tab, `;`, `,`
    /// and `|` that `line` has, or else spaces.
    pub fn new(given: Option<u8>, line: &str) -> Self {
        let unquoted = || line.split('"').step_by(2).flat_map(str::bytes);
        let found =
            || (*b"\t;,|").into_iter().find(|&delimiter| unquoted().any(|byte| byte == delimiter));
        Self(
            given.or_else(found).map(|delimiter| ReaderBuilder::new().delimiter(delimiter).build()),
        )
    }

    /// Returns the cells of a line, or `None` if a quoted cell goes on in the next line.
    pub fn split(&mut self, line: &str) -> Option<Vec<String>> {
        let Some(reader) = &mut self.0 else {
            return Some(
                line.split_whitespace().map(|cell| cell.trim_matches('"').to_owned()).collect(),
            );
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

    /// Returns whether a line that begins with `#` is a row, and not a comment. Its first cell is
    /// then a failed formula, or a number like `#12`, or a label like `#a` in a whole row that has
    /// a value.
    pub fn is_row_with_hash(&mut self, line: &str, columns: usize, values: Values) -> bool {
        let line = line.trim_start();
        if !line.starts_with('#') {
            return false;
        }
        // A quoted cell may go on in the next line.
        let cells =
            self.split(line).or_else(|| self.split(&format!("{line}\""))).unwrap_or_default();
        let Some((first, rest)) = cells.split_first() else { return false };
        let (label, is_whole) = (first.get(1..).unwrap_or(""), cells.len() == columns);
        let is_label = !label.is_empty() && !label.starts_with([' ', '#']);
        is_spreadsheet_error(line)
            || label.parse::<u64>().is_ok() && (is_whole || self.0.is_some() && !rest.is_empty())
            || is_label && is_whole && rest.iter().any(|cell| values.is_surely_value(cell))
    }
}
