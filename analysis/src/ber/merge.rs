//! Adds up the reports of several runs.

use super::row::{MAX_WORDS, Row};
use crate::Error;
use qrfec_cosim::Shard;
use qrfec_formats::words::Source;
use serde_json::Value;
use std::io::{BufReader, Read};
use std::ops::Range;

const MAX_BYTES: u64 = 1 << 28;

/// One run's share in a point.
struct Part {
    file: String,
    seed: u64,
    shard: Shard,
    words: Range<u64>,
}

/// The sum of several reports.
pub struct Merged {
    /// The points of each curve, in rising order.
    pub rows: Vec<Row>,
    /// A warning for each point that lacks a shard.
    pub warnings: Vec<String>,
}

/// Adds up reports of `qrfec ber --json`. It refuses words that would count twice.
pub fn merge(
    sources: impl IntoIterator<Item = Result<Source, qrfec_formats::Error>>,
) -> Result<Merged, Error> {
    let mut sums: Vec<(Row, Vec<Part>)> = Vec::new();
    for source in sources {
        for (row, part) in read(source?)? {
            let is_same = |(sum, _): &&mut (Row, _)| {
                sum.name == row.name && sum.point.ebn0_db == row.point.ebn0_db
            };
            let Some((sum, parts)) = sums.iter_mut().find(is_same) else {
                sums.push((row, vec![part]));
                continue;
            };
            let overlaps = |other: &&Part| {
                other.seed == part.seed
                    && other.words.start.max(part.words.start) < other.words.end.min(part.words.end)
            };
            if let Some(other) = parts.iter().find(overlaps) {
                let (first, second) = (other.file.clone(), part.file);
                return Err(Error::CountedTwice { first, second, point: place(&row) });
            }
            if sum.point.words + row.point.words > MAX_WORDS {
                return Err(Error::TooManyWords { point: place(&row), file: part.file });
            }
            sum.point.add(&row.point);
            parts.push(part);
        }
    }
    let warnings = sums
        .iter()
        .filter_map(|(row, parts)| Some(format!("{} lacks shard {}", place(row), missing(parts)?)))
        .collect();
    let mut rows: Vec<Row> =
        sums.into_iter().map(|sum| sum.0).filter(|row| row.point.words > 0).collect();
    if rows.is_empty() {
        return Err(Error::NothingToMerge);
    } else if rows.iter().any(|row| row.name.payload_bytes != rows[0].name.payload_bytes) {
        return Err(Error::MixedReports);
    }
    let names: Vec<_> = rows.iter().map(|row| row.name.clone()).collect();
    let curve = |row: &Row| {
        let code = names.iter().position(|name| name.code_options == row.name.code_options);
        (code, names.iter().position(|name| *name == row.name))
    };
    rows.sort_by(|a, b| curve(a).cmp(&curve(b)).then(a.point.ebn0_db.total_cmp(&b.point.ebn0_db)));
    Ok(Merged { rows, warnings })
}

fn place(row: &Row) -> String {
    format!("{} at {} dB", row.name.label(), row.point.ebn0_db)
}

/// Returns the first shard that belongs with these parts, and is not among them.
fn missing(parts: &[Part]) -> Option<Shard> {
    let mut have: Vec<_> =
        parts.iter().map(|part| (part.seed, part.shard.count, part.shard.index)).collect();
    have.sort_unstable();
    have.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).find_map(|run| {
        let is_missing = |&index: &u64| run.binary_search_by_key(&index, |part| part.2).is_err();
        Some(Shard { index: (1..=run[0].1).find(is_missing)?, count: run[0].1 })
    })
}

/// Reads all reports of a file. It may hold many, as GNU parallel prints them.
fn read(source: Source) -> Result<Vec<(Row, Part)>, Error> {
    let (file, mut rows) = (source.name.clone(), Vec::new());
    let broken = |source| Error::BrokenReport { file: file.clone(), source };
    let bytes = BufReader::new(source.into_reader().take(MAX_BYTES));
    let mut reports = serde_json::Deserializer::from_reader(bytes).into_iter::<Value>().peekable();
    if reports.peek().is_none() {
        return Err(Error::EmptyReport(file));
    }
    for report in reports {
        let report = report.map_err(|error| broken(Some(error)))?;
        let parse = |point: &Value| {
            let (row, first) = (Row::parse(point)?, report["first_word"].as_u64()?);
            let words = first
                ..first.checked_add(Some(row.point.words).filter(|&words| words <= MAX_WORDS)?)?;
            let shard = report["shard"].as_str()?.parse().ok()?;
            Some((row, Part { file: file.clone(), seed: report["seed"].as_u64()?, shard, words }))
        };
        let points = report["points"]
            .as_array()
            .and_then(|points| points.iter().map(parse).collect::<Option<Vec<_>>>());
        rows.extend(points.ok_or_else(|| broken(None))?);
    }
    Ok(rows)
}
