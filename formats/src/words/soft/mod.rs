//! Reads words of log-likelihood ratios.

mod fit;
mod rows;
mod twos_complement;

use super::appearance::Appearance;
use super::binary::{Number, Scalar, ScalarKind};
use super::contents::Contents;
use super::error_policy::ErrorPolicy;
use super::feed::{Feed, feed};
use super::npy::NpyArray;
use super::reading::{Format, Reading};
use super::source::Source;
use super::text::{Request, Text, Values};
use super::warnings::Warnings;
use crate::error::{Error, Place, Result};
use fit::Fit;
use qrfec_codec::Code;

/// A suggested `--unsigned` is worked out from at most this value, so that it fits in 32 bits.
const MAX_FULL_SCALE: f64 = 1e9;

/// Reads soft words: a log-likelihood ratio for each bit, highest bit first, positive meaning 0.
///
/// ```
/// use qrfec_formats::words::{Reading, SoftReader, Source};
///
/// let source = Source::new("llr.csv", "b2,b1,b0\n-0.5,3,inf\n".as_bytes());
/// let mut reader = SoftReader::new(source, 3, &Reading::default().as_soft(None))?;
/// assert_eq!(reader.read()?, Some(&[-0.5, 3.0, f32::INFINITY][..]));
/// assert_eq!(reader.read()?, None);
/// # Ok::<(), qrfec_formats::Error>(())
/// ```
pub struct SoftReader {
    name: String,
    values: Feed<f64>,
    error_policy: ErrorPolicy,
    columns: usize,
    /// The number of values that `--offset` has yet to skip.
    unskipped: u64,
    /// A ratio is (value − centre) · sign.
    centre: f64,
    sign: f64,
    /// The least and the greatest value so far.
    min: f64,
    max: f64,
    is_unsigned: bool,
    ratios: Vec<f32>,
    pub(super) warnings: Warnings,
    fit: Option<Fit>,
    is_binary: bool,
}

impl SoftReader {
    /// Makes a reader of a code's words, which also warns of values that fit no codeword.
    pub fn of_code(source: Source, code: &Code, reading: &Reading) -> Result<Self> {
        Ok(Self { fit: Some(Fit::new(code)), ..Self::new(source, code.n(), reading)? })
    }

    /// Makes a reader of words that have `columns` values each.
    pub fn new(mut source: Source, columns: usize, reading: &Reading) -> Result<Self> {
        reading.check()?;
        let (name, appearance) = (source.name.clone(), Appearance::of(&mut source)?);
        let error_policy =
            ErrorPolicy::new(&name, appearance, Contents::words_of(columns), reading);
        let warnings = Warnings::default();
        let values = values(source, appearance, columns, reading, &warnings)
            .map_err(|error| error_policy.advise(error))?;
        let max = reading.soft.unsigned.or(match reading.format {
            Some(Format::U8) => Some(u8::MAX.into()),
            Some(Format::U16) => Some(u16::MAX.into()),
            _ => None,
        });
        let is_inverted = max.is_some() != (reading.soft.positive == Some(1));
        Ok(Self {
            name,
            values,
            error_policy,
            columns,
            unskipped: reading.offset.unwrap_or(0),
            centre: max.map_or(0.0, |max| max as f64 / 2.0),
            sign: if is_inverted { -1.0 } else { 1.0 },
            min: f64::INFINITY,
            max: f64::NEG_INFINITY,
            is_unsigned: max.is_some(),
            ratios: Vec::new(),
            warnings,
            fit: None,
            is_binary: reading.format.is_some(),
        })
    }

    /// Returns the next word, or `None` at the end. No ratio is NaN.
    pub fn read(&mut self) -> Result<Option<&[f32]>> {
        self.ratios.clear();
        while self.ratios.len() < self.columns {
            let Some(value) = self.error_policy.settle(self.values.next())? else {
                return self.end().map(|()| None);
            };
            if self.unskipped > 0 {
                self.unskipped -= 1;
                continue;
            }
            (self.min, self.max) = (self.min.min(value), self.max.max(value));
            let ratio = (value - self.centre) * self.sign;
            // However small a ratio, it keeps its sign.
            let is_tiny = ratio != 0.0 && ratio as f32 == 0.0;
            self.ratios.push(if is_tiny {
                f32::MIN_POSITIVE.copysign(ratio as f32)
            } else {
                ratio as f32
            });
        }
        self.fit.iter_mut().for_each(|fit| fit.note(&self.ratios));
        Ok(Some(&self.ratios))
    }

    fn end(&mut self) -> Result<()> {
        let (name, unskipped, filled) = (&self.name, self.unskipped, self.ratios.len());
        if unskipped > 0 {
            let cause =
                format!("{name} ends {unskipped} values before --offset; give a smaller one");
            return Err(Error::option("--offset", cause));
        } else if filled == 0 {
            return Ok(());
        }
        let ending = format!("ends {filled} values into a word of {}", self.columns);
        self.error_policy.settle::<()>(Some(Err(Error::partial_word(name, ending)))).map(drop)
    }

    /// Returns the likely full scale, if the values were taken as signed but are never negative.
    pub(super) fn unsigned_scale(&self) -> Option<u64> {
        let Self { min, max, .. } = *self;
        (!self.is_unsigned && min >= 0.0 && max > 0.0)
            .then(|| (max.ceil().min(MAX_FULL_SCALE) as u64 + 1).next_power_of_two() - 1)
    }

    /// Returns a reason to think that the values so far were not meant as they were read.
    pub fn warning(&self) -> Option<String> {
        let Self { min, max, .. } = *self;
        if let Some(warning) = self.warnings.text() {
            Some(warning)
        } else if self.is_unsigned && (min < 0.0 || max > 2.0 * self.centre) {
            Some(format!(
                "the soft values run from {min} to {max}, not from 0 to {}; check --unsigned",
                2.0 * self.centre
            ))
        } else if let Some(full_scale) = self.unsigned_scale() {
            Some(format!(
                "no soft value is negative, so every bit was read as the same. If they run from 0 (surely 0) \
                 to {full_scale} (surely 1), pass --unsigned {full_scale}"
            ))
        } else {
            let misfit = self.fit.as_ref().and_then(|fit| fit.warning(self.is_binary));
            misfit.or_else(|| self.error_policy.left_over.clone())
        }
    }
}

/// Returns the numbers of a file of any format, as they are stored.
fn values(
    source: Source,
    appearance: Appearance,
    columns: usize,
    reading: &Reading,
    warnings: &Warnings,
) -> Result<Feed<f64>> {
    let name = source.name.clone();
    let numbers = if appearance == Appearance::Npy {
        let array = NpyArray::open(source)?.column(reading)?;
        if ![1, columns as u64].contains(&array.columns) && reading.offset.is_none() {
            let cause = format!(
                "has rows of {} values where a word of this code has {columns}; check --code, or for a stream pass --offset 0",
                array.columns
            );
            return Err(Error::whole_file(&name, cause));
        }
        array.values
    } else {
        let scalar = match reading.format {
            Some(Format::F32 | Format::Cf32) => Scalar::little(ScalarKind::Float, 4),
            Some(Format::I16) => Scalar::little(ScalarKind::Signed, 2),
            Some(Format::U16) => Scalar::little(ScalarKind::Unsigned, 2),
            Some(Format::I8) => Scalar::little(ScalarKind::Signed, 1),
            Some(_) => Scalar::little(ScalarKind::Unsigned, 1),
            None => {
                let (values, warnings) = (Values::Soft(columns), warnings.clone());
                let text =
                    Text::open(source, Request { values, reading: reading.clone(), warnings })?;
                return Ok(rows::values(text, columns, reading));
            }
        };
        let numbers = scalar.read(name.clone(), source.into_bytes());
        if reading.format == Some(Format::Cf32) {
            real_parts(name.clone(), numbers)
        } else {
            numbers
        }
    };
    Ok(Box::new(numbers.zip(0u64..).map(move |(number, index)| {
        let value = number.map(Number::as_float)?;
        if value.is_nan() {
            let cause = "this is NaN; write 0 for an erasure, or check --input-format";
            return Err(Error::at(&name, Place::Value(index), cause));
        }
        Ok(value)
    })))
}

fn real_parts(name: String, mut parts: Feed<Number>) -> Feed<Number> {
    feed(move || {
        let Some(real) = parts.next().transpose()? else { return Ok(None) };
        if parts.next().transpose()?.is_none() {
            let cause =
                "ends inside a complex value; it is cut short, or of another --input-format";
            return Err(Error::at_end(&name, cause));
        }
        Ok(Some(real))
    })
}
