//! Reads words of log-likelihood ratios.

mod fit;
mod rows;
mod twos_complement;

use super::binary::{Scalar, ScalarKind};
use super::feed::{Batches, convert};
use super::notes::Notes;
use super::npy::NpyArray;
use super::reading::{Format, Reading};
use super::source::Source;
use super::text::{Request, Text, Values};
use crate::error::{Error, Place, Result};
pub(super) use fit::signs;
use fit::{Alternation, Fit};
use qrfec_codec::Code;
use std::sync::Arc;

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
    batches: Batches<f64>,
    /// The batch at hand, of which the first `used` values have been read.
    batch: Vec<f64>,
    used: usize,
    columns: usize,
    offset: Option<u64>,
    /// The number of values that `--offset` has yet to skip.
    unskipped: u64,
    /// The value that means surely 1, if values have no sign.
    full_scale: Option<u64>,
    is_inverted: bool,
    /// The least and the greatest value so far.
    min: f64,
    max: f64,
    ratios: Vec<f32>,
    notes: Arc<Notes>,
    fit: Option<Fit>,
    alternation: Option<Alternation>,
}

impl SoftReader {
    /// Makes a reader of a code's words, which also warns of values that fit no codeword.
    pub fn of_code(source: Source, code: &Code, reading: &Reading) -> Result<Self> {
        Ok(Self { fit: Some(Fit::new(code)), ..Self::new(source, code.n(), reading)? })
    }

    /// Makes a reader of words that have `columns` values each.
    pub fn new(source: Source, columns: usize, reading: &Reading) -> Result<Self> {
        reading.check()?;
        let notes = Arc::default();
        let full_scale = reading.soft.unsigned.or(match reading.format {
            Some(Format::U8) => Some(u8::MAX.into()),
            Some(Format::U16) => Some(u16::MAX.into()),
            _ => None,
        });
        Ok(Self {
            name: source.name.clone(),
            batches: values(source, columns, reading, &notes)?,
            batch: Vec::new(),
            used: 0,
            columns,
            offset: reading.offset,
            unskipped: reading.offset.unwrap_or(0),
            full_scale,
            is_inverted: full_scale.is_some() != (reading.soft.positive == Some(1)),
            min: f64::INFINITY,
            max: f64::NEG_INFINITY,
            ratios: Vec::new(),
            notes,
            fit: None,
            alternation: (reading.format.is_some() && !reading.as_is).then(Alternation::default),
        })
    }

    /// Returns the next word, or `None` at the end. No ratio is NaN.
    pub fn read(&mut self) -> Result<Option<&[f32]>> {
        self.read_up_to(self.columns)
    }

    /// Returns the values that are at hand, for a reader of words of one value.
    pub(super) fn read_at_hand(&mut self) -> Result<Option<&[f32]>> {
        self.read_up_to(usize::MAX)
    }

    /// Waits for a word's values, and returns up to `limit` of those that have come.
    fn read_up_to(&mut self, limit: usize) -> Result<Option<&[f32]>> {
        self.ratios.clear();
        while self.ratios.len() < self.columns {
            if self.used == self.batch.len() {
                let Some(batch) = self.batches.next().transpose()? else {
                    return self.end().map(|()| None);
                };
                let skipped = self.unskipped.min(batch.len() as u64);
                (self.batch, self.used) = (batch, skipped as usize);
                self.unskipped -= skipped;
            }
            self.take_values(limit);
        }
        if let Some(alternation) = &mut self.alternation {
            alternation
                .check(&self.ratios)
                .map_err(|cause| Error::remark(&self.name, None, cause))?;
        }
        self.fit.iter_mut().for_each(|fit| fit.note(&self.ratios));
        Ok(Some(&self.ratios))
    }

    /// Adds values of the batch to the word, until it has `limit`.
    fn take_values(&mut self, limit: usize) {
        let count = (limit - self.ratios.len()).min(self.batch.len() - self.used);
        let values = &self.batch[self.used..][..count];
        self.used += count;
        // Few words widen the range, and this test vectorizes.
        if values.iter().fold(false, |any, &value| any | (value < self.min) | (value > self.max)) {
            self.min = values.iter().copied().fold(self.min, f64::min);
            self.max = values.iter().copied().fold(self.max, f64::max);
        }
        let (centre, is_inverted) = (self.full_scale.unwrap_or(0) as f64 / 2.0, self.is_inverted);
        self.ratios.extend(values.iter().map(|value| {
            let ratio = if is_inverted { centre - value } else { value - centre };
            // However small a ratio, it keeps its sign.
            let is_tiny = (ratio != 0.0) & (ratio as f32 == 0.0);
            if is_tiny { f32::MIN_POSITIVE.copysign(ratio as f32) } else { ratio as f32 }
        }));
    }

    fn end(&self) -> Result<()> {
        let (name, unskipped, filled) = (&self.name, self.unskipped, self.ratios.len());
        if unskipped > 0 {
            let cause =
                format!("{name} ends {unskipped} values before --offset; give a smaller one");
            return Err(Error::option("--offset", cause));
        }
        let ending = format!("ends {filled} values into a word of {}", self.columns);
        if filled == 0 { Ok(()) } else { self.notes.partial_word(name, &ending, self.offset) }
    }

    /// Returns the likely value of `--unsigned`, if none is given and no value so far is negative.
    pub fn unsigned_scale(&self) -> Option<u64> {
        (self.full_scale.is_none() && self.min >= 0.0 && self.max > 0.0)
            .then(|| (self.max.ceil().min(MAX_FULL_SCALE) as u64 + 1).next_power_of_two() - 1)
    }

    /// Returns a reason to doubt the values so far, of the kind that right data can show too.
    pub fn warning(&self) -> Option<String> {
        let Self { min, max, .. } = *self;
        if let Some(full_scale) = self.full_scale.filter(|&scale| min < 0.0 || max > scale as f64) {
            Some(format!(
                "the soft values run from {min} to {max}, not from 0 to {full_scale}; check --unsigned"
            ))
        } else if let Some(full_scale) = self.unsigned_scale() {
            Some(format!(
                "no soft value is negative, so every bit was read as the same. If they run from 0 (surely 0) \
                 to {full_scale} (surely 1), pass --unsigned {full_scale}"
            ))
        } else {
            self.fit.as_ref().and_then(Fit::warning).or_else(|| self.notes.warning.get().cloned())
        }
    }
}

/// Returns the numbers of a file of any format, as they are stored.
fn values(
    mut source: Source,
    columns: usize,
    reading: &Reading,
    notes: &Arc<Notes>,
) -> Result<Batches<f64>> {
    let name = source.name.clone();
    let numbers = if NpyArray::starts(&mut source)? {
        let array = NpyArray::open(source, |number| number.0)?.column(reading)?;
        array.check_rows(columns, reading)?;
        array.values
    } else if let Some(format) = reading.format {
        // Of a complex value, only the real part is read.
        let (kind, bytes, stride) = match format {
            Format::F32 => (ScalarKind::Float, 4, 4),
            Format::Cf32 => (ScalarKind::Float, 4, 8),
            Format::I16 => (ScalarKind::Signed, 2, 2),
            Format::U16 => (ScalarKind::Unsigned, 2, 2),
            Format::I8 => (ScalarKind::Signed, 1, 1),
            _ => (ScalarKind::Unsigned, 1, 1),
        };
        Scalar { kind, bytes, is_big_endian: false }.read(
            name.clone(),
            source.into_batches(),
            stride,
            |number| number.0,
        )
    } else {
        let (values, reading, notes) = (Values::Soft(columns), reading.clone(), notes.clone());
        return rows::values(Text::open(source, Request { values, reading, notes })?, columns);
    };
    let cause = "this is NaN; write 0 for an erasure, or check --input-format";
    Ok(convert(numbers, move |value, index| match value.is_nan() {
        true => Err(Error::at(&name, Place::Value(index), cause)),
        false => Ok(value),
    }))
}
