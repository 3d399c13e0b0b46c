//! Reads NumPy's `.npy` files.

use super::binary::{Number, Scalar, ScalarKind};
use super::feed::{Batches, feed, unbatched};
use super::reading::Reading;
use super::source::Source;
use crate::error::{Error, Result};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER_BYTES: usize = 4096;
/// The most values of an array in Fortran order, which must be held whole to be read row by row.
const MAX_TRANSPOSED: u64 = 1 << 21;

/// An array, of whose numbers a `Part` is kept.
pub(super) struct NpyArray<Part = Number> {
    pub name: String,
    /// The length of the last axis, or 1 if the array has only one axis.
    pub columns: u64,
    pub scalar: Scalar,
    pub is_boolean: bool,
    /// The elements, row by row.
    pub values: Batches<Part>,
}

impl NpyArray {
    /// Returns whether the source is an `.npy` file. For text, it waits for one byte only.
    pub fn starts(source: &mut Source) -> Result<bool> {
        Ok(source.peek(1)?.starts_with(&MAGIC[..1]) && source.peek(MAGIC.len())?.starts_with(MAGIC))
    }
}

impl<Part: Copy + Send + 'static> NpyArray<Part> {
    pub fn open(
        mut source: Source,
        part: impl Fn(Number) -> Part + Send + 'static,
    ) -> Result<Self> {
        let name = source.name.clone();
        let (header, header_bytes) = header(&mut source)?;
        let (scalar, is_boolean) = scalar(&header.dtype()).ok_or_else(|| {
            let cause = format!(
                "holds {}; convert it with astype to integers or floats",
                header.dtype().descr()
            );
            Error::whole_file(&name, cause)
        })?;
        source.skip(header_bytes);
        let stored = scalar.read(name.clone(), source.into_batches(), scalar.bytes, part);
        let mut values = exactly(header.len(), name.clone(), stored);
        let shape = header.shape();
        if header.order() == Order::Fortran && shape.iter().filter(|&&axis| axis > 1).count() > 1 {
            if header.len() > MAX_TRANSPOSED {
                let cause = format!(
                    "is stored column by column, and has more than the limit of {MAX_TRANSPOSED} \
                 values for that; save np.ascontiguousarray of it"
                );
                return Err(Error::whole_file(&name, cause));
            }
            values = Box::new(std::iter::once(Ok(by_rows(
                &unbatched(values).collect::<Result<Vec<_>>>()?,
                &header,
            ))));
        }
        let columns = if let [_, .., last] = *shape { last } else { 1 };
        Ok(Self { name, columns, scalar, is_boolean, values })
    }

    /// Refuses rows that hold neither one value nor the `width` values of a word, unless they are a
    /// stream.
    pub fn check_rows(&self, width: usize, reading: &Reading) -> Result<()> {
        if [1, width as u64].contains(&self.columns) || reading.offset.is_some() {
            return Ok(());
        }
        let cause = format!(
            "has rows of {} values where this code needs {width}; check --code, choose a --column, \
             or pass --offset 0 for a stream, or --input-format dec for a word in each element",
            self.columns
        );
        Err(Error::whole_file(&self.name, cause))
    }

    /// Keeps only the column that the reading chooses, if it chooses one.
    pub fn column(self, reading: &Reading) -> Result<Self> {
        let (name, columns) = (&self.name, self.columns);
        reading
            .refuse_any(&["--where", "--clock"], format_args!("{name} is no table and no trace"))?;
        let Some(column) = &reading.column else { return Ok(self) };
        let number = column.parse::<u64>().ok().filter(|number| (1..=columns).contains(number));
        let number = number.ok_or_else(|| {
            let cause = format!(
                "the columns of {name} have no names; give --column a number from 1 to {columns}"
            );
            Error::option("--column", cause)
        })?;
        let mut numbers = (1..=columns).cycle();
        let chosen = self.values.map(move |batch| {
            batch.map(|mut batch| {
                batch.retain(|_| numbers.next() == Some(number));
                batch
            })
        });
        Ok(Self { columns: 1, values: Box::new(chosen), ..self })
    }
}

/// Returns the `count` elements of a file, and then an error if it has fewer or more.
fn exactly<Part: 'static>(
    mut count: u64,
    file: String,
    mut stored: Batches<Part>,
) -> Batches<Part> {
    let mut has_surplus = false;
    feed(move || {
        let refusal =
            |fault| Err(Error::at_end(&file, format!("{fault}; save one whole array in it")));
        if has_surplus {
            return refusal("goes on after its array");
        }
        let Some(mut batch) = stored.next().transpose()? else {
            return if count > 0 { refusal("is cut short") } else { Ok(None) };
        };
        has_surplus = batch.len() as u64 > count;
        batch.truncate(count.min(batch.len() as u64) as usize);
        count -= batch.len() as u64;
        Ok(Some(batch))
    })
}

/// Parses the header, and returns it with its length in bytes.
fn header(source: &mut Source) -> Result<(NpyHeader, usize)> {
    let name = source.name.clone();
    let refusal = |detail: &str| {
        Error::whole_file(
            &name,
            format!("is no npy file of plain numbers, as np.save writes: {detail}"),
        )
    };
    // The magic and the version take 8 bytes. The header's length follows, in 2 bytes in version 1
    // and in 4 later.
    let length = match *source.peek(12)? {
        [_, _, _, _, _, _, 1, _, a, b, ..] => 10 + usize::from(u16::from_le_bytes([a, b])),
        [_, _, _, _, _, _, _, _, a, b, 0, 0, ..] => 12 + usize::from(u16::from_le_bytes([a, b])),
        _ => usize::MAX,
    };
    if length > MAX_HEADER_BYTES {
        return Err(refusal("its header is too long"));
    }
    let head = source.peek(length)?;
    let bytes = head.get(..length).ok_or_else(|| refusal("it ends inside its header"))?;
    // The parser trusts its input: nesting takes it exponential time, and huge shapes overflow.
    let text = String::from_utf8_lossy(&bytes[10..]);
    if text.matches(['(', '[', '{']).count() > 2 {
        return Err(refusal("its elements are records"));
    }
    let shape = text.split_once('(').map_or("", |(_, shape)| shape.split(')').next().unwrap_or(""));
    let mut axes = shape.split(',').map(str::trim).filter(|axis| !axis.is_empty());
    axes.try_fold(1u64, |size, axis| size.checked_mul(axis.parse::<u64>().ok()?.max(1)))
        .ok_or_else(|| refusal("its shape is impossible"))?;
    let header = NpyHeader::from_reader(bytes).map_err(|_| refusal("its header is damaged"))?;
    Ok((header, length))
}

/// Returns the type of the elements and whether they are booleans, unless they are no plain
/// numbers.
fn scalar(dtype: &DType) -> Option<(Scalar, bool)> {
    let DType::Plain(name) = dtype else { return None };
    let kind = match name.type_char() {
        TypeChar::Bool | TypeChar::Uint => ScalarKind::Unsigned,
        TypeChar::Int => ScalarKind::Signed,
        TypeChar::Float => ScalarKind::Float,
        _ => return None,
    };
    let bytes = name.num_bytes().filter(|&bytes| bytes <= 8)?;
    let scalar = Scalar { kind, bytes, is_big_endian: name.endianness() == Endianness::Big };
    Some((scalar, name.type_char() == TypeChar::Bool))
}

/// Returns the elements of an array in Fortran order, row by row.
fn by_rows<Part: Copy>(stored: &[Part], header: &NpyHeader) -> Vec<Part> {
    let axes = || header.shape().iter().zip(header.strides()).rev();
    let step = |(rest, at): (u64, u64), (&size, &stride): (&u64, &u64)| {
        (rest / size, at + rest % size * stride)
    };
    (0..header.len()).map(|index| stored[axes().fold((index, 0), step).1 as usize]).collect()
}
