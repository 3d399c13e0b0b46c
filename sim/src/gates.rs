//! A graph of one-bit gates that folds constants and shares equal gates as it grows.

use rustc_hash::FxHashMap;
use std::ops::Not;

/// The output of a gate, perhaps inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Net(u32);

/// The nets of a word, the lowest bit first.
pub(crate) type Bits = Vec<Net>;

impl Net {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn of(gate: usize) -> Self {
        Self((gate as u32) << 1)
    }

    pub fn gate(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }

    pub fn constant(self) -> Option<bool> {
        (self.gate() == 0).then_some(self.is_inverted())
    }
}

impl Not for Net {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    Zero,
    /// An input, or the output of a register or a ROM.
    Source,
    /// A named bit during lowering, when its driver may not be known yet.
    Alias([Net; 1]),
    And([Net; 2]),
    Xor([Net; 2]),
    /// Select, the value if it is one, the value if it is zero.
    Mux([Net; 3]),
}

impl Gate {
    pub fn inputs(&self) -> &[Net] {
        match self {
            Self::Zero | Self::Source => &[],
            Self::Alias(inputs) => inputs,
            Self::And(inputs) | Self::Xor(inputs) => inputs,
            Self::Mux(inputs) => inputs,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Gates {
    pub list: Vec<Gate>,
    shared: FxHashMap<Gate, Net>,
}

impl Gates {
    pub fn new() -> Self {
        Self { list: vec![Gate::Zero], shared: FxHashMap::default() }
    }

    pub fn source(&mut self) -> Net {
        self.list.push(Gate::Source);
        Net::of(self.list.len() - 1)
    }

    /// Returns a bit that stands for itself until it is [driven](Self::drive).
    pub fn alias(&mut self) -> Net {
        let net = Net::of(self.list.len());
        self.list.push(Gate::Alias([net]));
        net
    }

    pub fn drive(&mut self, alias: Net, driver: Net) {
        self.list[alias.gate()] = Gate::Alias([driver]);
    }

    fn share(&mut self, gate: Gate) -> Net {
        *self.shared.entry(gate).or_insert_with(|| {
            self.list.push(gate);
            Net::of(self.list.len() - 1)
        })
    }

    pub fn and(&mut self, a: Net, b: Net) -> Net {
        match (a.min(b), a.max(b)) {
            (a, b) if a == Net::ZERO || a == !b => Net::ZERO,
            (a, b) if a == Net::ONE || a == b => b,
            (a, b) => self.share(Gate::And([a, b])),
        }
    }

    pub fn or(&mut self, a: Net, b: Net) -> Net {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Net, b: Net) -> Net {
        let plain = match (Net::of(a.min(b).gate()), Net::of(a.max(b).gate())) {
            (a, b) if a == b => Net::ZERO,
            (Net::ZERO, b) => b,
            (a, b) => self.share(Gate::Xor([a, b])),
        };
        plain.inverted_if(a.is_inverted() != b.is_inverted())
    }

    pub fn mux(&mut self, select: Net, one: Net, zero: Net) -> Net {
        match (one.constant(), zero.constant()) {
            _ if select.is_inverted() => self.mux(!select, zero, one),
            _ if select == Net::ZERO || one == zero => zero,
            _ if one == !zero => self.xor(select, zero),
            (Some(false), _) => self.and(!select, zero),
            (Some(true), _) => self.or(select, zero),
            (_, Some(false)) => self.and(select, one),
            (_, Some(true)) => self.or(!select, one),
            _ => self.share(Gate::Mux([select, one, zero])),
        }
    }

    /// Visits the gates that `root` depends on and that `seen` lacks, inputs first. On a loop,
    /// returns the gates that lead into it.
    pub fn walk(
        &self,
        root: Net,
        seen: &mut Seen,
        mut visit: impl FnMut(usize),
    ) -> Result<(), Vec<usize>> {
        let mut path = vec![root.gate()];
        while let Some(&gate) = path.last().filter(|&&gate| !seen.done[gate]) {
            seen.entered[gate] = true;
            match self.list[gate].inputs().iter().find(|input| !seen.done[input.gate()]) {
                Some(input) if seen.entered[input.gate()] => return Err(path),
                Some(input) => path.push(input.gate()),
                None => {
                    seen.done[gate] = true;
                    visit(gate);
                    path.pop();
                }
            }
        }
        Ok(())
    }
}

/// What a series of [walks](Gates::walk) has covered.
pub(crate) struct Seen {
    entered: Vec<bool>,
    pub done: Vec<bool>,
}

impl Seen {
    pub fn nothing(gates: &Gates) -> Self {
        Self { entered: vec![false; gates.list.len()], done: vec![false; gates.list.len()] }
    }
}
