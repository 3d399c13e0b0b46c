//! What a file's first bytes look like. Only `npy` is trusted to say what it is; the rest is for
//! advice.

use super::source::Source;
use anyhow::Result;

pub(super) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
pub(super) const TRACE_ADVICE: &str =
    "is a trace; name its clock with --clock, and its words with --column";

/// How files begin that hold words only after some step of the user's, and that step.
const CONTAINERS: [(&[u8], &str); 8] = [
    // The block that an FST begins with, and its length.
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
    /// A bit in each byte.
    Unpacked,
    Floats,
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
        let is_plausible = |value: f32| value == 0.0 || (1e-9..1e9).contains(&value.abs());
        let floats = head.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
        Ok(if head.starts_with(NPY_MAGIC) {
            Self::Npy
        } else if let Some((_, step)) = CONTAINERS.iter().find(|kind| head.starts_with(kind.0)) {
            Self::Container(step)
        } else if controls == 0 && is_in_lines
            || 4 * (controls + high) < head.len()
            || is_utf16(head)
        {
            Self::Text
        } else if head.iter().all(|&byte| byte <= 1) {
            Self::Unpacked
        } else if head.len() >= 16 && floats.clone().all(is_plausible) {
            Self::Floats
        } else {
            Self::Binary
        })
    }

    /// What to say of a file that could not be read as text.
    pub fn advice(self, are_messages: bool) -> Option<&'static str> {
        match self {
            Self::Text | Self::Npy => None,
            Self::Container(step) => Some(step),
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

/// Whether the readers of text, which take `npy` too, are the ones to try.
pub fn is_text(source: &mut Source) -> Result<bool> {
    Ok(matches!(
        Appearance::of(source)?,
        Appearance::Text | Appearance::Npy | Appearance::Container(_)
    ))
}

fn is_utf16(head: &[u8]) -> bool {
    let units = head.as_chunks().0;
    let is_ascii_text = |unit: u16| matches!(unit, 9 | 10 | 13 | 32..127);
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().any(|unit| {
        units.first().is_some_and(|&first| unit(first) == 0xfeff)
            || 2 * units.iter().filter(|&&bytes| is_ascii_text(unit(bytes))).count() > units.len()
    })
}
