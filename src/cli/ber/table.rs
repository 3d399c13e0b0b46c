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

pub fn text(out: &mut dyn Write, Row { name, point }: &Row, is_first: bool) -> io::Result<()> {
    let mut line = |[code, db, words, errors, wer, ber]: [&str; 6]| {
        writeln!(out, "{code:<18} {db:>6} {words:>11} {errors:>11}  {wer:<30}  {ber}")
    };
    if is_first {
        line([
            "code",
            "Eb/N0",
            "words",
            "word errors",
            "word error rate (95%)",
            "bit error rate (95%)",
        ])?;
    }
    let [wer, ber] = [point.word_error_rate(), point.bit_error_rate()]
        .map(|Rate { estimate, low, high }| format!("{estimate:.2e} ({low:.2e} to {high:.2e})"));
    line([
        &name.label(),
        &point.ebn0_db.to_string(),
        &point.words.to_string(),
        &point.word_errors.to_string(),
        &wer,
        &ber,
    ])
}
