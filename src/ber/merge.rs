//! Adds up the reports of several runs.

use super::Row;
use crate::shard::Shard;
use anyhow::{Context, Result, bail, ensure};
use qrfec_formats::words::Source;
use serde_json::Value;
use std::io::{BufReader, Read};
use std::ops::Range;

const MAX_BYTES: u64 = 1 << 28;
/// Keeps every count of a sum within 64 bits.
const MAX_WORDS: u64 = 1 << 50;

/// One run's share in a point.
struct Part {
    file: String,
    seed: u64,
    shard: Shard,
    words: Range<u64>,
}

/// The points of each curve in rising order, and a warning for each point that lacks a shard.
pub fn merge(sources: impl Iterator<Item = Result<Source>>) -> Result<(Vec<Row>, Vec<String>)> {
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
                bail!(
                    "{} and {} have the same words of {}, which would count twice; leave one out, or run it with another --seed",
                    other.file,
                    part.file,
                    place(&row)
                );
            }
            ensure!(
                sum.point.words + row.point.words <= MAX_WORDS,
                "{} has more than 2^50 words; check {}",
                place(&row),
                part.file
            );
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
    ensure!(!rows.is_empty(), "the reports hold no words; merge those of runs that have finished");
    let names: Vec<_> = rows.iter().map(|row| row.name.clone()).collect();
    let curve = |row: &Row| {
        let code = names.iter().position(|name| name.code_options == row.name.code_options);
        (code, names.iter().position(|name| *name == row.name))
    };
    rows.sort_by(|a, b| curve(a).cmp(&curve(b)).then(a.point.ebn0_db.total_cmp(&b.point.ebn0_db)));
    Ok((rows, warnings))
}

fn place(row: &Row) -> String {
    format!("{} at {} dB", row.name.label(), row.point.ebn0_db)
}

/// The first shard that belongs with these, and is not among them.
fn missing(parts: &[Part]) -> Option<Shard> {
    let mut have: Vec<_> =
        parts.iter().map(|part| (part.seed, part.shard.count, part.shard.index)).collect();
    have.sort_unstable();
    have.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).find_map(|run| {
        let is_missing = |&index: &u64| run.binary_search_by_key(&index, |part| part.2).is_err();
        Some(Shard { index: (1..=run[0].1).find(is_missing)?, count: run[0].1 })
    })
}

/// A file may hold many reports, as GNU parallel prints them.
fn read(source: Source) -> Result<Vec<(Row, Part)>> {
    let (file, mut rows) = (source.name.clone(), Vec::new());
    let fix = format!(
        "{file} is no whole report of `ber --json`, of up to 256 MiB and with `first_word`; run that shard again"
    );
    let bytes = BufReader::new(source.into_reader().take(MAX_BYTES));
    let mut reports = serde_json::Deserializer::from_reader(bytes).into_iter::<Value>().peekable();
    ensure!(reports.peek().is_some(), "{file} is empty; run that shard again with --json");
    for report in reports {
        let report = report.with_context(|| fix.clone())?;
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
        rows.extend(points.with_context(|| fix.clone())?);
    }
    Ok(rows)
}
