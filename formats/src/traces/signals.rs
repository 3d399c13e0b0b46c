//! The signals of a trace, and their values.

use qrfec_codec::bits::mask;
use std::ops::Range;
use std::rc::Rc;

/// The number of a signal's lowest bits that are kept.
const MAX_BITS: usize = 128;

/// The value of a signal, or of its lowest 128 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level {
    /// The bits that are 1.
    pub value: u128,
    /// The bits that are neither 0 nor 1, such as `x` and `z`.
    pub undefined: u128,
}

/// A wire or a bus that a trace declares, or one that is [made of their slices](Self::joined).
#[derive(Clone, Debug)]
pub struct Signal {
    /// The path of the instance that holds the signal, with dots between the levels.
    pub scope: Rc<str>,
    /// The name, without a range such as `[7:0]`.
    pub name: String,
    /// The number of bits.
    pub width: usize,
    /// The indices of the highest and of the lowest bit.
    pub indices: [i64; 2],
    /// Where the bits are, the lowest first. Some simulators dump a bus bit by bit.
    pub(super) parts: Vec<Part>,
}

/// Some adjacent bits of a variable of the trace.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub variable: usize,
    /// The number of the variable's bits below these.
    pub low: usize,
    pub width: usize,
    pub is_inverted: bool,
}

impl Signal {
    /// Returns whether the two signals are one wire under two names.
    pub fn is_alias_of(&self, other: &Self) -> bool {
        self.parts == other.parts
    }

    /// Returns a signal that is made of slices, the lowest first. Each is a signal, its bits counted
    /// from the lowest, and whether they are inverted.
    pub fn joined<'a>(slices: impl IntoIterator<Item = (&'a Self, Range<usize>, bool)>) -> Self {
        let mut parts = Vec::new();
        for (signal, bits, is_inverted) in slices {
            let mut first = 0;
            for part in &signal.parts {
                let [start, end] =
                    [bits.start, bits.end].map(|bit| bit.saturating_sub(first).min(part.width));
                let (low, width) = (part.low + start, end - start);
                parts.extend((width > 0).then_some(Part {
                    low,
                    width,
                    is_inverted: is_inverted != part.is_inverted,
                    ..*part
                }));
                first += part.width;
            }
        }
        let width = parts.iter().map(|part| part.width).sum();
        Self { scope: "".into(), name: String::new(), width, indices: [width as i64 - 1, 0], parts }
    }
}

/// The current values of the signals that are read. All start undefined.
pub(super) struct Levels {
    pub levels: Vec<Level>,
    /// For each variable, the places that its bits go to.
    places: Vec<Vec<Place>>,
}

/// Where a part goes: a column, and the lowest bit in it.
#[derive(Clone)]
struct Place {
    part: Part,
    column: usize,
    low: usize,
}

impl Levels {
    pub fn new(signals: &[Signal]) -> Self {
        let mut places = Vec::new();
        for (column, signal) in signals.iter().enumerate() {
            let mut low = 0;
            for part in &signal.parts {
                places.resize(places.len().max(part.variable + 1), Vec::new());
                places[part.variable].extend((low < MAX_BITS).then(|| Place {
                    part: part.clone(),
                    column,
                    low,
                }));
                low += part.width;
            }
        }
        let undefined =
            |signal: &Signal| Level { value: 0, undefined: mask(signal.width.min(MAX_BITS)) };
        Self { levels: signals.iter().map(undefined).collect(), places }
    }

    /// Returns the numbers of the variables that hold these signals, in order.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&variable| !self.places[variable].is_empty()).collect()
    }

    /// Sets a variable from Verilog's or VHDL's digits, the highest first.
    pub fn change(&mut self, variable: usize, digits: &[u8]) {
        for Place { part, column, low } in &self.places[variable] {
            let Level { value, undefined } = level_above(digits, part.low);
            let value = if part.is_inverted { !(value | undefined) } else { value };
            let (level, bits) = (&mut self.levels[*column], mask(part.width.min(MAX_BITS)) << low);
            level.value = level.value & !bits | value << low & bits;
            level.undefined = level.undefined & !bits | undefined << low & bits;
        }
    }
}

/// Returns the value of some digits without the `skipped` lowest. Missing high bits are zeros, or
/// undefined if the first digit is.
fn level_above(digits: &[u8], skipped: usize) -> Level {
    let is_undefined = |digit: &u8| !matches!(digit, b'0' | b'1' | b'L' | b'H' | b'l' | b'h');
    let undefined = if digits.first().is_some_and(is_undefined) { u128::MAX } else { 0 };
    let append = |level: Level, digit: &u8| Level {
        value: level.value << 1 | u128::from(matches!(digit, b'1' | b'H' | b'h')),
        undefined: level.undefined << 1 | u128::from(is_undefined(digit)),
    };
    digits[..digits.len().saturating_sub(skipped)]
        .iter()
        .fold(Level { value: 0, undefined }, append)
}
