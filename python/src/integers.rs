//! Arrays of unsigned integers of any size, as rows of 1, 2, 4, 8 or 16 little-endian bytes.

use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use qrfec_codec::Word;

/// Calls a function that is compiled for each size, so that its loop becomes vector code.
macro_rules! for_size {
    ($size:expr, $function:ident $arguments:tt) => {
        match $size {
            1 => $function::<1> $arguments,
            2 => $function::<2> $arguments,
            4 => $function::<4> $arguments,
            8 => $function::<8> $arguments,
            _ => $function::<16> $arguments,
        }
    };
}

pub struct Integers<'a> {
    bytes: &'a [u8],
    size: usize,
}

impl<'a> Integers<'a> {
    pub fn of(rows: &'a PyReadonlyArray2<'_, u8>) -> PyResult<Self> {
        Ok(Self { bytes: rows.as_slice()?, size: rows.shape()[1] })
    }

    pub fn count(&self) -> usize {
        self.bytes.len() / self.size
    }

    /// Fills `into` with those from `start` on.
    pub fn read<T>(&self, start: usize, into: &mut [T], convert: impl Fn(Word) -> T) {
        let places = into.iter_mut().map(|place| |value| *place = convert(value));
        for_size!(self.size, read(&self.bytes[start * self.size..], places));
    }
}

fn read<const SIZE: usize>(bytes: &[u8], places: impl Iterator<Item = impl FnOnce(Word)>) {
    for (store, row) in places.zip(bytes.as_chunks::<SIZE>().0) {
        let mut padded = [0; 16];
        padded[..SIZE].copy_from_slice(row);
        store(Word::from_le_bytes(padded));
    }
}

pub struct IntegersMut<'a> {
    bytes: &'a mut [u8],
    size: usize,
}

impl<'a> IntegersMut<'a> {
    pub fn of(rows: &'a mut PyReadwriteArray2<'_, u8>) -> PyResult<Self> {
        Ok(Self { size: rows.shape()[1], bytes: rows.as_slice_mut()? })
    }

    pub fn write(&mut self, start: usize, values: impl Iterator<Item = Word>) {
        for_size!(self.size, write(&mut self.bytes[start * self.size..], values));
    }
}

fn write<const SIZE: usize>(bytes: &mut [u8], values: impl Iterator<Item = Word>) {
    for (row, value) in bytes.as_chunks_mut::<SIZE>().0.iter_mut().zip(values) {
        row.copy_from_slice(&value.to_le_bytes()[..SIZE]);
    }
}

/// The two arrays that a decoder fills.
pub type AnswerArrays<'py> = (PyReadwriteArray2<'py, u8>, PyReadwriteArray1<'py, i8>);

pub struct Answers<'a> {
    pub emitted: IntegersMut<'a>,
    counts: &'a mut [i8],
}

impl<'a> Answers<'a> {
    pub fn of((emitted, counts): &'a mut AnswerArrays<'_>) -> PyResult<Self> {
        Ok(Self { emitted: IntegersMut::of(emitted)?, counts: counts.as_slice_mut()? })
    }

    pub fn write_counts(&mut self, start: usize, errors: impl Iterator<Item = Option<u8>>) {
        for (count, errors) in self.counts[start..].iter_mut().zip(errors) {
            *count = errors.map_or(-1, u8::cast_signed);
        }
    }
}
