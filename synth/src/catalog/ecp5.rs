//! The `euclid` and `gao` decoders at `--parallel 1` on an ECP5, as `make bench ONLY=algebraic`
//! stores them in `ecp5.csv`.

use qrfec_hdl::Architecture;
use std::fmt;

/// The first line of `ecp5.csv`.
pub const HEADER: &str = "n,architecture,luts,flip_flops,brams";

/// Each part stands with its LUTs, which are as many as its flip-flops, and its block RAMs.
const PARTS: [(&str, u64, u64); 4] = [
    ("LFE5U-12F", 12_144, 32),
    ("LFE5U-25F", 24_288, 56),
    ("LFE5U-45F", 43_848, 108),
    ("LFE5U-85F", 83_640, 208),
];

/// The share of a part's logic that the plain decoder may take. The rest is room for a layout, a
/// shape and routing.
const MAX_PERCENT: u64 = 85;

/// The area of the decoder of one plain code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ecp5Core {
    /// The length of the code.
    pub n: usize,
    /// The architecture, which is `euclid` or `gao`.
    pub architecture: Architecture,
    /// The look-up tables.
    pub luts: u64,
    /// The flip-flops.
    pub flip_flops: u64,
    /// The block RAMs, of 18 Kbit each.
    pub brams: u64,
}

impl Ecp5Core {
    /// Returns the stored figures of a decoder, if it was measured.
    pub fn of(n: usize, architecture: Architecture) -> Option<Self> {
        let mut entries = include_str!("ecp5.csv").lines().filter_map(Self::parse);
        entries.find(|entry| (entry.n, entry.architecture) == (n, architecture))
    }

    fn parse(row: &str) -> Option<Self> {
        let mut fields = row.split(',');
        Some(Self {
            n: fields.next()?.parse().ok()?,
            architecture: fields.next()?.parse().ok()?,
            luts: fields.next()?.parse().ok()?,
            flip_flops: fields.next()?.parse().ok()?,
            brams: fields.next()?.parse().ok()?,
        })
    }

    /// Returns the smallest part that has room for the decoder, if any has.
    pub fn smallest_part(&self) -> Option<&'static str> {
        let holds = |&&(_, luts, brams): &&(&str, u64, u64)| {
            100 * self.luts.max(self.flip_flops) <= MAX_PERCENT * luts && self.brams <= brams
        };
        PARTS.iter().find(holds).map(|part| part.0)
    }
}

/// A decoder prints as its row under [`HEADER`].
impl fmt::Display for Ecp5Core {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { n, architecture, luts, flip_flops, brams } = self;
        write!(f, "{n},{architecture},{luts},{flip_flops},{brams}")
    }
}
