//! Words of log-likelihood ratios.

mod fit;
mod rows;
mod twos_complement;

use super::appearance::Appearance;
use super::binary::{Kind, Number, Scalar};
use super::contents::Contents;
use super::npy::Array;
use super::reading::{Format, Reading};
use super::source::{Feed, Source, feed};
use super::stream::CutShort;
use super::tail::Tail;
use super::text::{Request, Text, Values};
use super::warnings::Warnings;
use anyhow::{Result, ensure};
use fit::Fit;
use qrfec_codec::Code;

pub struct SoftReader {
    name: String,
    values: Feed<f64>,
    tail: Tail,
    columns: usize,
    unskipped: u64,
    /// A ratio is (value − centre) · sign.
    centre: f64,
    sign: f64,
    /// The least and the greatest value so far.
    range: (f64, f64),
    is_unsigned: bool,
    ratios: Vec<f32>,
    pub(super) warnings: Warnings,
    fit: Option<Fit>,
    is_binary: bool,
}

impl SoftReader {
    /// One that also warns of values which fit no word of the code.
    pub fn of_code(source: Source, code: &Code, reading: &Reading) -> Result<Self> {
        Ok(Self { fit: Some(Fit::new(code)), ..Self::new(source, code.n(), reading)? })
    }

    pub fn new(mut source: Source, columns: usize, reading: &Reading) -> Result<Self> {
        reading.check()?;
        let (name, appearance) = (source.name.clone(), Appearance::of(&mut source)?);
        let tail = Tail::new(&name, appearance, Contents::words_of(columns), reading);
        let warnings = Warnings::default();
        let values = values(source, appearance, columns, reading, &warnings)
            .map_err(|error| tail.advise(error))?;
        let most = reading.soft.unsigned.or((reading.format == Some(Format::U8)).then_some(255));
        let is_inverted = most.is_some() != (reading.soft.positive == Some(1));
        Ok(Self {
            name,
            values,
            tail,
            columns,
            unskipped: reading.offset.unwrap_or(0),
            centre: most.map_or(0.0, |most| most as f64 / 2.0),
            sign: if is_inverted { -1.0 } else { 1.0 },
            range: (f64::INFINITY, f64::NEG_INFINITY),
            is_unsigned: most.is_some(),
            ratios: Vec::new(),
            warnings,
            fit: None,
            is_binary: reading.format.is_some(),
        })
    }

    /// The next word, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<&[f32]>> {
        self.ratios.clear();
        while self.ratios.len() < self.columns {
            let Some(value) = self.tail.settle(self.values.next())? else {
                return self.end().map(|()| None);
            };
            if self.unskipped > 0 {
                self.unskipped -= 1;
                continue;
            }
            self.range = (self.range.0.min(value), self.range.1.max(value));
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
        ensure!(
            unskipped == 0,
            "{name} ends {unskipped} values before --offset; give a smaller one"
        );
        let place = format!("{name} ends {filled} values into a word of {}", self.columns);
        self.tail.settle((filled > 0).then(|| Err::<(), _>(CutShort(place).into()))).map(drop)
    }

    /// The likely full scale of values that were taken as signed, but are never negative.
    pub(super) fn unsigned_scale(&self) -> Option<u64> {
        let (least, most) = self.range;
        (!self.is_unsigned && least >= 0.0 && most > 0.0)
            .then(|| (most.ceil().min(1e9) as u64 + 1).next_power_of_two() - 1)
    }

    /// A reason to think that the values so far were not meant as they were read.
    pub fn warning(&self) -> Option<String> {
        let (least, most) = self.range;
        if let Some(warning) = self.warnings.text() {
            Some(warning)
        } else if self.is_unsigned && (least < 0.0 || most > 2.0 * self.centre) {
            Some(format!(
                "the soft values run from {least} to {most}, not from 0 to {}; check --unsigned",
                2.0 * self.centre
            ))
        } else if let Some(full_scale) = self.unsigned_scale() {
            Some(format!(
                "no soft value is negative, so every bit was read as the same. If they run from 0 (surely 0) \
                 to {full_scale} (surely 1), pass --unsigned {full_scale}"
            ))
        } else {
            let misfit = self.fit.as_ref().and_then(|fit| fit.warning(self.is_binary));
            misfit.or_else(|| self.tail.left_over.clone())
        }
    }
}

fn values(
    source: Source,
    appearance: Appearance,
    columns: usize,
    reading: &Reading,
    warnings: &Warnings,
) -> Result<Feed<f64>> {
    let name = source.name.clone();
    let numbers = if appearance == Appearance::Npy {
        let array = Array::open(source)?.column(reading)?;
        ensure!(
            [1, columns as u64].contains(&array.columns) || reading.offset.is_some(),
            "{name} has rows of {} values where a word of this code has {columns}; check --code, or for a stream pass --offset 0",
            array.columns
        );
        array.values
    } else {
        let scalar = match reading.format {
            Some(Format::F32 | Format::Cf32) => Scalar::little(Kind::Float, 4),
            Some(Format::I16) => Scalar::little(Kind::Signed, 2),
            Some(Format::I8) => Scalar::little(Kind::Signed, 1),
            Some(_) => Scalar::little(Kind::Unsigned, 1),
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
        ensure!(
            !value.is_nan(),
            "{name}, value {index}: this is NaN; write 0 for an erasure, or check --input-format"
        );
        Ok(value)
    })))
}

fn real_parts(name: String, mut parts: Feed<Number>) -> Feed<Number> {
    feed(move || {
        let Some(real) = parts.next().transpose()? else { return Ok(None) };
        let is_whole = parts.next().transpose()?.is_some();
        ensure!(
            is_whole,
            "{name} ends inside a complex value; it is cut short, or of another --input-format"
        );
        Ok(Some(real))
    })
}
