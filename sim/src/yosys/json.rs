//! What Yosys's `write_json` writes, as far as it matters here.

use serde::Deserialize;
use std::collections::BTreeMap;

type Map<T> = BTreeMap<String, T>;

#[derive(Deserialize)]
pub(super) struct Design {
    pub modules: Map<Module>,
}

#[derive(Deserialize)]
pub(super) struct Module {
    pub ports: Map<Port>,
    pub cells: Map<Cell>,
    pub netnames: Map<Wire>,
}

#[derive(Deserialize)]
pub(super) struct Port {
    pub direction: String,
    pub bits: Vec<Bit>,
    /// The least index of its range.
    #[serde(default)]
    offset: i64,
    /// This is 1 if the range ascends, as in `[0:7]`.
    #[serde(default)]
    upto: u8,
}

#[derive(Deserialize)]
pub(super) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    parameters: Map<String>,
    pub attributes: Attributes,
    connections: Map<Vec<Bit>>,
}

#[derive(Deserialize)]
pub(super) struct Wire {
    pub bits: Vec<Bit>,
    pub attributes: Attributes,
}

#[derive(Deserialize)]
pub(super) struct Attributes {
    #[serde(default)]
    src: String,
    /// The power-up value, the highest bit first.
    #[serde(default)]
    pub init: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged)]
pub(super) enum Bit {
    Wire(usize),
    /// 0, 1, x or z.
    Constant(char),
}

impl Port {
    /// Returns the indices of its highest and of its lowest bit.
    pub fn indices(&self) -> [i64; 2] {
        let greatest = self.offset + self.bits.len() as i64 - 1;
        if self.upto == 1 { [self.offset, greatest] } else { [greatest, self.offset] }
    }
}

impl Cell {
    /// Returns a port's bits, the lowest first. A port that it lacks has none.
    pub fn port(&self, name: &str) -> &[Bit] {
        self.connections.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn ports(&self) -> impl Iterator<Item = (&str, &[Bit])> {
        self.connections.iter().map(|(name, bits)| (&name[..], &bits[..]))
    }

    /// Returns a parameter's digits, the highest first, or its text.
    pub fn text(&self, name: &str) -> &str {
        self.parameters.get(name).map_or("", String::as_str)
    }

    pub fn number(&self, name: &str) -> usize {
        usize::from_str_radix(self.text(name), 2).unwrap_or(0)
    }

    /// Returns a parameter of 32 bits that may be negative.
    pub fn signed_number(&self, name: &str) -> i64 {
        (self.number(name) as i32).into()
    }
}

impl Attributes {
    /// Returns each `file:line` that it comes from: its own, and those of the instances around it.
    pub fn lines(&self) -> String {
        let line = |range: &str| {
            let (file, position) = range.rsplit_once(':')?;
            let line = position.split('.').next().filter(|&line| line != "0")?;
            Some(format!("{file}:{line}")).filter(|_| !file.ends_with("/techmap.v"))
        };
        let lines = Vec::from_iter(self.src.split('|').filter_map(line));
        if lines.is_empty() { "an unknown line".into() } else { lines.join(", ") }
    }
}
