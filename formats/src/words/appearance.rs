//! What a file's first bytes look like. Only the mark of `.npy` decides how a file is read. The
//! other appearances only choose the advice in an error.

use super::source::Source;
use crate::error::Result;

pub(super) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
pub(super) const TRACE_ADVICE: &str =
    "is a trace; name its clock with --clock, and its words with --column";

/// Fewer bytes than this say too little about what a binary file holds.
pub(super) const MIN_TELLING_BYTES: usize = 16;
/// Soft values lie in this range, and random bytes that are read as floats seldom do.
const PLAUSIBLE_MAGNITUDES: std::ops::Range<f32> = 1e-9..1e9;

/// The first bytes of files that must be converted before they can be read, each with its advice.
const CONTAINERS: [(&[u8], &str); 8] = [
    // An FST begins with the type and the length of its header block.
    (b"\0\0\0\0\0\0\0\x01\x49", TRACE_ADVICE),
    (b"\x1f\x8b\x08", "is compressed with gzip; pipe it through zcat"),
    (b"PK\x03\x04", "is a zip file, such as .xlsx or .npz; save it as CSV, or with np.save"),
    (b"\xd0\xcf\x11\xe0", "is an .xls workbook; save it as CSV"),
    (b"MATLAB 5.0", "is a MATLAB file; save it with writematrix"),
    (b"RIFF", "is a recording; demodulate it first"),
    (b"\xff\xfe\0\0", "is UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "is UTF-32 text; save it as UTF-8"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Appearance {
    Text,
    Npy,
    /// Each byte is 0 or 1.
    Unpacked,
    Floats,
    /// The file is one of the [`CONTAINERS`], with this advice.
    Container(&'static str),
    Binary,
}

impl Appearance {
    pub fn of(source: &mut Source) -> Result<Self> {
        let first = source.peek(1)?.first().copied();
        let head = source.peek(if first == Some(NPY_MAGIC[0]) { NPY_MAGIC.len() } else { 1 })?;
        let is_control = |byte: &&u8| matches!(byte, 0..=8 | 0x0e..=0x19);
        let controls = head.iter().filter(is_control).count();
        let high = head.iter().filter(|byte| !byte.is_ascii()).count();
        let is_in_lines =
            head.contains(&b'\n') || head.contains(&b'\r') || str::from_utf8(head).is_ok();
        let is_plausible = |value: f32| value == 0.0 || PLAUSIBLE_MAGNITUDES.contains(&value.abs());
        let floats = head.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
        // Text may have up to a quarter of odd bytes, as in a comment in a legacy code page.
        Ok(if head.starts_with(NPY_MAGIC) {
            Self::Npy
        } else if let Some((_, advice)) =
            CONTAINERS.iter().find(|(magic, _)| head.starts_with(magic))
        {
            Self::Container(advice)
        } else if controls == 0 && is_in_lines
            || 4 * (controls + high) < head.len()
            || is_utf16(head)
        {
            Self::Text
        } else if head.iter().all(|&byte| byte <= 1) {
            Self::Unpacked
        } else if head.len() >= MIN_TELLING_BYTES && floats.clone().all(is_plausible) {
            Self::Floats
        } else {
            Self::Binary
        })
    }

    /// Returns the advice for a file of this appearance that could not be read as text.
    pub fn advice(self, are_messages: bool) -> Option<&'static str> {
        match self {
            Self::Text | Self::Npy => None,
            Self::Container(advice) => Some(advice),
            Self::Unpacked => Some(
                "is no UTF-8 or UTF-16 text, but has a bit in each byte; pass --input-format unpacked",
            ),
            _ if are_messages => Some(
                "is no UTF-8 or UTF-16 text; to send its bytes, pass --input-format raw, and \
                 --no-padding if they are whole messages",
            ),
            Self::Floats => Some(
                "is no UTF-8 or UTF-16 text, but looks like floats; pass --soft --input-format f32, \
                 or cf32 for complex ones, and --positive 1 if a positive value means 1, as in GNU Radio",
            ),
            Self::Binary => Some(
                "is no UTF-8 or UTF-16 text; for packed bytes pass --input-format raw, and with raw \
                 output --no-padding unless qrfec encoded them. For soft values pass --input-format \
                 i8, u8 or i16",
            ),
        }
    }
}

/// Returns whether a source should be read with no binary [`Format`](crate::words::Format): it
/// looks like text, an `.npy` file, or a container that the reader has advice for. No byte is
/// consumed.
pub fn is_text(source: &mut Source) -> Result<bool> {
    Ok(matches!(
        Appearance::of(source)?,
        Appearance::Text | Appearance::Npy | Appearance::Container(_)
    ))
}

/// Returns whether the bytes begin with a byte-order mark, or are mostly ASCII in two bytes each.
fn is_utf16(head: &[u8]) -> bool {
    let units = head.as_chunks().0;
    let is_ascii_text = |unit: u16| matches!(unit, 0x09 | 0x0a | 0x0d | 0x20..0x7f);
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().any(|unit| {
        units.first().is_some_and(|&first| unit(first) == 0xfeff)
            || 2 * units.iter().filter(|&&bytes| is_ascii_text(unit(bytes))).count() > units.len()
    })
}
