//! How raw messages show where their bytes end.

/// These bytes end a file. Their bits are irregular, so that no shift of them resembles them, and
/// the last is a one.
const MARK: &[u8] = b"\xe5qrfec\x9c\x3b\xd0\x4e\xa8\x17";
/// The mark is still found with so many wrong bits, as an uncorrectable word may leave. Random
/// bytes come so near to it less than once in 10^14 times.
const MAX_WRONG_BITS: u32 = 12;
/// This byte is a one and then zeros.
const ONE: u8 = 0x80;

/// What follows the bytes of a file that is sent as raw messages. Zeros then fill the last message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Padding {
    /// A mark of twelve bytes follows, which other data does not have by chance.
    #[default]
    Mark,
    /// A single one follows (`--bit-padding`). Other data can end in the same way.
    OneBit,
    /// Nothing follows (`--no-padding`).
    None,
}

impl Padding {
    pub(super) fn bytes(self) -> &'static [u8] {
        match self {
            Self::Mark => MARK,
            Self::OneBit => &[ONE],
            Self::None => &[],
        }
    }

    /// Returns where this padding starts, if messages of `width` bits end in it. Unless `is_end`
    /// is set, more bytes may follow, and so its beginning is enough.
    pub(super) fn find(self, bytes: &[u8], width: usize, is_end: bool) -> Option<usize> {
        // Zeros fill a message, and those that fill the codewords' last byte can add one more.
        let max_filling = (width + 14) / 8;
        let mut starts = bytes.len().saturating_sub(self.bytes().len() + max_filling)..bytes.len();
        starts.find(|&start| match (self, &bytes[start..]) {
            (Self::Mark, tail) => {
                let wrong_bits = tail.iter().zip(MARK).map(|(got, sent)| (got ^ sent).count_ones());
                (tail.len() >= MARK.len() || !is_end) && wrong_bits.sum::<u32>() <= MAX_WRONG_BITS
            }
            (Self::OneBit, [ONE, filling @ ..]) => filling.iter().all(|&byte| byte == 0),
            _ => false,
        })
    }
}
