//! Rows of log-likelihood ratios.

use super::excerpt;
use super::lines::{Lines, Source, check_length};
use anyhow::Result;

/// Whether the first row names the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Header {
    Yes,
    No,
}

pub struct SoftReader {
    lines: Lines,
    line: String,
    columns: usize,
    decimal_comma: bool,
    header: Option<Header>,
    ratios: Vec<f32>,
}

/// What stands between values, apart from commas.
fn is_gap(character: char) -> bool {
    matches!(character, ' ' | '\t' | ';' | '"' | '[' | ']' | '{' | '}')
}

impl SoftReader {
    /// With no `header` given, a first row of names is passed over.
    pub fn new(
        source: Source,
        columns: usize,
        decimal_comma: bool,
        header: Option<Header>,
    ) -> Result<Self> {
        Ok(Self {
            lines: Lines::new(source)?,
            line: String::new(),
            columns,
            decimal_comma,
            header,
            ratios: Vec::new(),
        })
    }

    pub fn is_drained(&self) -> bool {
        self.lines.is_drained()
    }

    /// The next row, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<&[f32]>> {
        while self.lines.next(&mut self.line)? {
            // Excel notes its separator in a line of its own.
            if self.line.chars().all(|c| is_gap(c) || c == ',')
                || self.line.trim_start().starts_with("sep=")
            {
                continue;
            }
            let header = self.header.replace(Header::No);
            if header == Some(Header::Yes) || header.is_none() && self.is_row_of_names() {
                continue;
            }
            self.parse_row().map_err(|cause| self.lines.error(cause))?;
            if header.is_none() && self.counts_its_columns() {
                return Err(self.lines.error("this row could be data or the numbers of the columns; say which with --header yes or no"));
            }
            return Ok(Some(&self.ratios));
        }
        Ok(None)
    }

    fn is_row_of_names(&self) -> bool {
        [';', '\t', ',', ' '].into_iter().any(|separator| {
            let fields = || {
                self.line
                    .split(separator)
                    .map(|field| field.trim_matches(is_gap))
                    .filter(|field| !field.is_empty())
            };
            let is_name = |field: &str| {
                field.starts_with(char::is_alphabetic) && field.parse::<f64>().is_err()
            };
            fields().count() == self.columns && fields().all(is_name)
        })
    }

    /// Whether the row is 0, 1, 2, … or 1, 2, 3, …, either way round.
    fn counts_its_columns(&self) -> bool {
        let ratios = &self.ratios;
        let is_run = |step: f32| ratios.windows(2).all(|pair| pair[1] - pair[0] == step);
        (is_run(1.0) || is_run(-1.0))
            && [0.0, 1.0].contains(&ratios[0].min(ratios[ratios.len() - 1]))
    }

    fn parse_row(&mut self) -> Result<(), String> {
        self.ratios.clear();
        let groups = || {
            self.line
                .split(is_gap)
                .map(|group| group.trim_matches(','))
                .filter(|group| !group.is_empty())
        };
        let has_one_comma = |group: &&str| group.matches(',').count() == 1 && !group.contains('.');
        let doubtful =
            groups().find(has_one_comma).filter(|_| !self.decimal_comma && groups().count() > 1);
        if let Some(group) = doubtful {
            return Err(format!(
                "{} could be two values or have a decimal comma; for the latter, pass --decimal-comma",
                excerpt(group)
            ));
        }
        let splits = |character: char| character == ',' && !self.decimal_comma;
        for field in groups().flat_map(|group| group.split(splits)) {
            self.ratios.push(ratio(field, self.decimal_comma)?);
        }
        let (found, columns) = (self.ratios.len(), self.columns);
        if found == columns {
            return Ok(());
        }
        let fix = if found > columns && self.line.contains(',') {
            "check --code, or pass --decimal-comma"
        } else {
            "check --code, and keep each word on one line"
        };
        Err(format!("found {found} values where a word of this code has {columns}; {fix}"))
    }
}

fn ratio(field: &str, decimal_comma: bool) -> Result<f32, String> {
    check_length(field)?;
    if field.is_empty() {
        return Err("a value is missing between two commas; write 0 for an erasure".into());
    } else if decimal_comma && field.contains('.') {
        return Err(format!(
            "{} has a point, though --decimal-comma was given; use one or the other",
            excerpt(field)
        ));
    }
    let value = field
        .parse()
        .or_else(|_| field.replace(',', ".").replace('−', "-").replace('∞', "inf").parse::<f64>());
    match value {
        Err(_) => Err(format!(
            "{} is no number; write it like -1.5 or inf, or for a first row of names pass --header yes",
            excerpt(field)
        )),
        Ok(value) if value.is_nan() => {
            Err(format!("{} is NaN; write 0 for an erasure", excerpt(field)))
        }
        // However small a ratio, it keeps its sign.
        Ok(value) if value != 0.0 && value as f32 == 0.0 => {
            Ok(f32::MIN_POSITIVE.copysign(value as f32))
        }
        Ok(value) => Ok(value as f32),
    }
}
