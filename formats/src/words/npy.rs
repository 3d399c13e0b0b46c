//! NumPy's `.npy` files.

use super::appearance::NPY_MAGIC;
use super::binary::{Kind, Number, Scalar};
use super::reading::Reading;
use super::source::{Feed, Source, feed};
use anyhow::{Context, Result, anyhow, bail, ensure};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

const MAX_HEADER_BYTES: usize = 4096;
/// An array that is stored column by column must be held whole to be read row by row.
const MAX_TRANSPOSED: u64 = 1 << 21;

pub(super) struct Array {
    pub name: String,
    /// The length of the last axis, if there are several. Else 1.
    pub columns: u64,
    pub scalar: Scalar,
    pub is_boolean: bool,
    /// Row by row.
    pub values: Feed<Number>,
}

impl Array {
    pub fn starts(head: &[u8]) -> bool {
        head.starts_with(NPY_MAGIC)
    }

    pub fn open(mut source: Source) -> Result<Self> {
        let name = source.name.clone();
        let (header, header_bytes) = header(&mut source).with_context(|| {
            format!("{name} is no npy file of plain numbers; write it with np.save")
        })?;
        let (scalar, is_boolean) = scalar(&header.dtype()).with_context(|| {
            format!(
                "{name} holds {}; convert it with astype to integers or floats",
                header.dtype().descr()
            )
        })?;
        let mut bytes = source.into_bytes();
        bytes.nth(header_bytes - 1).transpose()?;
        let (mut stored, mut left) = (scalar.read(name.clone(), bytes), header.len());
        let own_name = name.clone();
        let mut values = feed(move || match (stored.next().transpose()?, left) {
            (None, 0) => Ok(None),
            (None, _) => bail!("{own_name} is cut short by {left} values; save it again"),
            (Some(_), 0) => bail!("{own_name} goes on after its array; save one array in a file"),
            (value, _) => {
                left -= 1;
                Ok(value)
            }
        });
        let shape = header.shape();
        if header.order() == Order::Fortran && shape.iter().filter(|&&axis| axis > 1).count() > 1 {
            ensure!(
                header.len() <= MAX_TRANSPOSED,
                "{name} is stored column by column, and has more than the limit of {MAX_TRANSPOSED} \
                 values for that; save np.ascontiguousarray of it"
            );
            values = by_rows(values.collect::<Result<_>>()?, &header);
        }
        let columns = if let [_, .., last] = *shape { last } else { 1 };
        Ok(Self { name, columns, scalar, is_boolean, values })
    }

    /// Keeps one column, whose number counts from 1.
    pub fn column(self, reading: &Reading) -> Result<Self> {
        let (name, columns) = (&self.name, self.columns);
        ensure!(
            reading.conditions.is_empty() && reading.clock.is_none(),
            "{name} is no table and no trace; leave out --where and --clock"
        );
        let Some(column) = &reading.column else { return Ok(self) };
        let number = column.parse::<u64>().ok().filter(|number| (1..=columns).contains(number));
        let number = number.with_context(|| {
            format!(
                "the columns of {name} have no names; give --column a number from 1 to {columns}"
            )
        })?;
        let numbered = self.values.zip((1..=columns).cycle());
        let chosen = numbered.filter(move |(value, at)| *at == number || value.is_err());
        Ok(Self { columns: 1, values: Box::new(chosen.map(|(value, _)| value)), ..self })
    }
}

/// The header, and how many bytes it takes.
fn header(source: &mut Source) -> Result<(NpyHeader, usize)> {
    let length = match *source.peek(12)? {
        [_, _, _, _, _, _, 1, _, a, b, ..] => 10 + usize::from(u16::from_le_bytes([a, b])),
        [_, _, _, _, _, _, _, _, a, b, 0, 0, ..] => 12 + usize::from(u16::from_le_bytes([a, b])),
        _ => usize::MAX,
    };
    ensure!(length <= MAX_HEADER_BYTES, "its header is too long");
    let bytes = source.peek(length)?.get(..length).context("it ends inside its header")?;
    // The parser trusts its input: nesting takes it exponential time, and huge shapes overflow.
    let text = String::from_utf8_lossy(&bytes[10..]);
    ensure!(text.matches(['(', '[', '{']).count() <= 2, "its elements are records");
    let shape = text.split_once('(').map_or("", |(_, shape)| shape.split(')').next().unwrap_or(""));
    let mut axes = shape.split(',').map(str::trim).filter(|axis| !axis.is_empty());
    axes.try_fold(1u64, |size, axis| size.checked_mul(axis.parse::<u64>().ok()?.max(1)))
        .context("its shape is impossible")?;
    let header = NpyHeader::from_reader(bytes).map_err(|_| anyhow!("its header is damaged"))?;
    Ok((header, length))
}

fn scalar(dtype: &DType) -> Option<(Scalar, bool)> {
    let DType::Plain(name) = dtype else { return None };
    let kind = match name.type_char() {
        TypeChar::Bool | TypeChar::Uint => Kind::Unsigned,
        TypeChar::Int => Kind::Signed,
        TypeChar::Float => Kind::Float,
        _ => return None,
    };
    let bytes = name.num_bytes().filter(|&bytes| bytes <= 8)?;
    let scalar = Scalar { kind, bytes, is_big_endian: name.endianness() == Endianness::Big };
    Some((scalar, name.type_char() == TypeChar::Bool))
}

fn by_rows(stored: Vec<Number>, header: &NpyHeader) -> Feed<Number> {
    let axes: Vec<(u64, u64)> =
        header.shape().iter().copied().zip(header.strides().iter().copied()).collect();
    Box::new((0..header.len()).map(move |index| {
        let step = |(rest, at): (u64, u64), &(size, stride): &(u64, u64)| {
            (rest / size, at + rest % size * stride)
        };
        Ok(stored[axes.iter().rev().fold((index, 0), step).1 as usize])
    }))
}
