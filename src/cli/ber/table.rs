//! Points as lines of a table.

use qrfec_analysis::ber::{Rate, Row};
use serde_json::Value;
use std::io::{self, Write};

pub fn csv(out: &mut dyn Write, row: &Row, is_first: bool) -> io::Result<()> {
    let fields = row.fields();
    let columns = || fields.as_object().into_iter().flatten();
    if is_first {
        writeln!(out, "{}", columns().map(|(name, _)| &name[..]).collect::<Vec<_>>().join(","))?;
    }
    // Only the code's triple is text, and its JSON quotes serve CSV too.
    let cell = |value: &Value| if value.is_null() { String::new() } else { value.to_string() };
    writeln!(out, "{}", columns().map(|(_, value)| cell(value)).collect::<Vec<_>>().join(","))
}

/// With `shows_flags`, it also says how many of the word errors were flagged.
pub fn text(
    out: &mut dyn Write,
    Row { name, point }: &Row,
    is_first: bool,
    shows_flags: bool,
) -> io::Result<()> {
    let [wer, ber] = [point.word_error_rate(), point.bit_error_rate()].map(with_interval);
    let counts = [point.words, point.word_errors, point.flagged, point.undetected];
    let [words, errors, flagged, undetected] = counts.map(|count| count.to_string());
    let mut line = |[code, db, words, errors, wer, ber, flagged, undetected]: [&str; 8]| {
        write!(out, "{code:<18} {db:>6} {words:>11} {errors:>11}  {wer:<30}  ")?;
        match shows_flags {
            true => writeln!(out, "{ber:<31} {flagged:>10} {undetected:>10}"),
            false => writeln!(out, "{ber}"),
        }
    };
    if is_first {
        let [wer, ber] = ["word error rate (95%)", "bit error rate (95%)"];
        line(["code", "Eb/N0", "words", "word errors", wer, ber, "flagged", "undetected"])?;
    }
    line([
        &name.label(),
        &point.ebn0_db.to_string(),
        &words,
        &errors,
        &wer,
        &ber,
        &flagged,
        &undetected,
    ])
}

pub fn frames(out: &mut dyn Write, Row { name, point }: &Row, is_first: bool) -> io::Result<()> {
    let mut line = |[code, db, frames, lost, loss, wrong]: [&str; 6]| {
        writeln!(out, "{code:<18} {db:>6} {frames:>11} {lost:>11}  {loss:<31} {wrong:>6}")
    };
    if is_first {
        line(["code", "Eb/N0", "frames", "lost", "share lost (95%)", "wrong"])?;
    }
    let [frames, lost, wrong] =
        [point.words, point.word_errors, point.undetected].map(|count| count.to_string());
    line([
        &name.label(),
        &point.ebn0_db.to_string(),
        &frames,
        &lost,
        &with_interval(point.word_error_rate()),
        &wrong,
    ])
}

fn with_interval(Rate { estimate, low, high }: Rate) -> String {
    format!("{estimate:.2e} ({low:.2e} to {high:.2e})")
}
