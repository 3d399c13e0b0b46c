//! The signals of a trace, and their values.

use qrfec_codec::bits::mask;
use qrfec_cosim::internal::Level;
use std::rc::Rc;

/// Only so many of a signal's bits are kept.
const MAX_BITS: usize = 128;

#[derive(Clone, Debug)]
pub struct Signal {
    /// With dots between the levels.
    pub scope: Rc<str>,
    pub name: String,
    pub width: usize,
    /// The variables that hold its bits, the highest first: the number and the width of each, and its
    /// index if it is a single bit. Some simulators dump a vector bit by bit.
    parts: Vec<(usize, usize, Option<i64>)>,
}

impl Signal {
    /// Whether the trace holds the two as one, under two names.
    pub fn is_alias_of(&self, other: &Self) -> bool {
        self.parts == other.parts
    }
}

pub(super) struct Header {
    pub signals: Vec<Signal>,
    /// One step of time is so many of this unit.
    pub timescale: (u64, String),
    /// The path of each scope that is open.
    scopes: Vec<Rc<str>>,
}

impl Header {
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

    /// `reference` is a name, which may end in a range or an index.
    pub fn declare(&mut self, reference: &str, width: usize, variable: usize) {
        let reference = reference.trim().trim_start_matches('\\');
        let (name, index) = match reference.strip_suffix(']').and_then(|rest| rest.rsplit_once('['))
        {
            Some((name, range)) if range.contains(':') => (name.trim_end(), None),
            Some((name, index)) if width == 1 => (name.trim_end(), index.parse().ok()),
            _ => (reference, None),
        };
        let (scope, part) =
            (self.scopes.last().cloned().unwrap_or_default(), (variable, width, index));
        match self.signals.last_mut() {
            Some(last)
                if index.is_some()
                    && last.parts[0].2.is_some()
                    && (&last.scope, &last.name[..]) == (&scope, name) =>
            {
                last.width += 1;
                last.parts.insert(last.parts.partition_point(|own| own.2 > index), part);
            }
            _ => self.signals.push(Signal { scope, name: name.into(), width, parts: vec![part] }),
        }
    }
}

/// The values of some signals, which start undefined.
pub(super) struct Values {
    pub levels: Vec<Level>,
    /// For each variable, where its bits go: the signal, the lowest bit, and how many.
    places: Vec<Vec<(usize, usize, usize)>>,
}

impl Values {
    pub fn new(signals: &[Signal]) -> Self {
        let mut places = Vec::new();
        for (column, signal) in signals.iter().enumerate() {
            for (low, &(variable, width, _)) in (0..MAX_BITS).zip(signal.parts.iter().rev()) {
                places.resize(places.len().max(variable + 1), Vec::new());
                places[variable].push((column, low, width.min(MAX_BITS)));
            }
        }
        let undefined =
            |signal: &Signal| Level { value: 0, undefined: mask(signal.width.min(MAX_BITS)) };
        Self { levels: signals.iter().map(undefined).collect(), places }
    }

    pub fn variables(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&variable| !self.places[variable].is_empty()).collect()
    }

    /// The digits are Verilog's or VHDL's, the highest first. If they are too few, zeros come before
    /// them, or before an undefined one more of those.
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
        for &(column, low, width) in &self.places[variable] {
            let (own, bits) = (&mut self.levels[column], mask(width) << low);
            own.value = own.value & !bits | value << low & bits;
            own.undefined = own.undefined & !bits | undefined << low & bits;
        }
    }
}
