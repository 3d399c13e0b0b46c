//! The signals of a trace, and their values.

use qrfec_codec::bits::mask;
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

/// A wire or a bus that a trace declares.
#[derive(Clone, Debug)]
pub struct Signal {
    /// The path of the instance that holds the signal, with dots between the levels.
    pub scope: Rc<str>,
    /// The name, without a range such as `[7:0]`.
    pub name: String,
    /// The number of bits.
    pub width: usize,
    /// The variables that hold the bits, the highest first. Some simulators dump a bus bit by bit.
    parts: Vec<Part>,
}

/// A variable of the trace that holds some or all bits of a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Part {
    variable: usize,
    width: usize,
    /// The index of the bit, if the variable is one bit of a bus.
    index: Option<i64>,
}

impl Signal {
    /// Returns whether the two signals are one wire under two names.
    pub fn is_alias_of(&self, other: &Self) -> bool {
        self.parts == other.parts
    }
}

/// What a trace declares before its first value.
pub(super) struct Declarations {
    pub signals: Vec<Signal>,
    /// The length of one step of time, as a factor and a unit.
    pub timescale: (u64, String),
    /// The path of each scope that is open.
    scopes: Vec<Rc<str>>,
}

impl Declarations {
    pub fn new() -> Self {
        Self { signals: Vec::new(), timescale: (1, String::new()), scopes: Vec::new() }
    }

    pub fn enter(&mut self, name: &str) {
        let path = self.scopes.last().map_or(name.into(), |outer| format!("{outer}.{name}"));
        self.scopes.push(path.into());
    }

    pub fn leave(&mut self) {
        self.scopes.pop();
    }

    /// Adds a variable to the open scope. `reference` is its name, which may end in a range or an
    /// index.
    pub fn declare(&mut self, reference: &str, width: usize, variable: usize) {
        let reference = reference.trim().trim_start_matches('\\');
        let (name, index) = match reference.strip_suffix(']').and_then(|rest| rest.rsplit_once('['))
        {
            Some((name, range)) if range.contains(':') => (name.trim_end(), None),
            Some((name, index)) if width == 1 => (name.trim_end(), index.parse().ok()),
            _ => (reference, None),
        };
        let (scope, part) =
            (self.scopes.last().cloned().unwrap_or_default(), Part { variable, width, index });
        match self.signals.last_mut() {
            Some(last)
                if index.is_some()
                    && last.parts[0].index.is_some()
                    && (&last.scope, &last.name[..]) == (&scope, name) =>
            {
                last.width += 1;
                last.parts.insert(last.parts.partition_point(|other| other.index > index), part);
            }
            _ => self.signals.push(Signal { scope, name: name.into(), width, parts: vec![part] }),
        }
    }
}

/// The current values of the signals that are read. All start undefined.
pub(super) struct Levels {
    pub levels: Vec<Level>,
    /// For each variable, the places that its bits go to.
    places: Vec<Vec<BitRange>>,
}

/// Some adjacent bits of one of the signals that are read.
#[derive(Clone, Copy)]
struct BitRange {
    column: usize,
    low: usize,
    width: usize,
}

impl Levels {
    pub fn new(signals: &[Signal]) -> Self {
        let mut places = Vec::new();
        for (column, signal) in signals.iter().enumerate() {
            for (low, &Part { variable, width, .. }) in (0..MAX_BITS).zip(signal.parts.iter().rev())
            {
                places.resize(places.len().max(variable + 1), Vec::new());
                places[variable].push(BitRange { column, low, width: width.min(MAX_BITS) });
            }
        }
        let undefined =
            |signal: &Signal| Level { value: 0, undefined: mask(signal.width.min(MAX_BITS)) };
        Self { levels: signals.iter().map(undefined).collect(), places }
    }

    /// Returns the numbers of the variables that hold these signals.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&variable| !self.places[variable].is_empty()).collect()
    }

    /// Sets a variable from Verilog's or VHDL's digits, the highest first. Missing high bits are
    /// zeros, or undefined if the first digit is.
    pub fn change(&mut self, variable: usize, digits: &[u8]) {
        let (mut value, mut undefined) = (0u128, 0u128);
        for (place, digit) in digits.iter().enumerate() {
            let is_defined = matches!(digit, b'0' | b'1' | b'L' | b'H' | b'l' | b'h');
            undefined = if place == 0 && !is_defined {
                u128::MAX
            } else {
                undefined << 1 | u128::from(!is_defined)
            };
            value = value << 1 | u128::from(matches!(digit, b'1' | b'H' | b'h'));
        }
        for &BitRange { column, low, width } in &self.places[variable] {
            let (level, bits) = (&mut self.levels[column], mask(width) << low);
            level.value = level.value & !bits | value << low & bits;
            level.undefined = level.undefined & !bits | undefined << low & bits;
        }
    }
}
