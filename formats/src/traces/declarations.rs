//! The scopes and the signals that a trace declares before its first value.

use super::signals::{Part, Signal};
use std::rc::Rc;

// These limits are far above what a design for an FPGA has, even as a netlist. They keep a refusal quick.
const MAX_DEPTH: usize = 200;
const MAX_SCOPES: usize = 250_000;
const MAX_SIGNALS: usize = 2_000_000;
const MAX_SINGLE_BITS: usize = 65_536;
/// The paths of all scopes and the names of all signals may have so many bytes together.
const MAX_NAME_BYTES: usize = 64 << 20;

/// The trace passes a limit, which this text names.
pub(super) struct TooLarge(pub String);

pub(super) struct Declarations {
    pub signals: Vec<Signal>,
    /// The length of one step of time, as a factor and a unit.
    pub timescale: (u64, String),
    /// The path of each scope that is open.
    open_scopes: Vec<Rc<str>>,
    scope_count: usize,
    name_bytes: usize,
    /// If the last signal is dumped bit by bit, these are the indices of its bits so far, in order.
    bus_indices: Vec<i64>,
}

fn limit(count: usize, max: usize, what: &str) -> Result<(), TooLarge> {
    let fix = "dump only the instance to check, as with $dumpvars(1, instance)";
    if count <= max {
        Ok(())
    } else {
        Err(TooLarge(format!("it has more than {max} {what}; {fix}")))
    }
}

impl Declarations {
    pub fn new() -> Self {
        let (signals, open_scopes, scope_count, name_bytes, bus_indices) = Default::default();
        Self {
            signals,
            timescale: (1, String::new()),
            open_scopes,
            scope_count,
            name_bytes,
            bus_indices,
        }
    }

    pub fn enter(&mut self, name: &str) -> Result<(), TooLarge> {
        let path = self.open_scopes.last().map_or(name.into(), |outer| format!("{outer}.{name}"));
        self.count_name(&path)?;
        self.open_scopes.push(path.into());
        self.scope_count += 1;
        self.bus_indices.clear();
        limit(self.open_scopes.len(), MAX_DEPTH, "levels of scopes")?;
        limit(self.scope_count, MAX_SCOPES, "instances")
    }

    pub fn leave(&mut self) {
        self.open_scopes.pop();
        self.bus_indices.clear();
    }

    /// Adds a variable to the open scope. `reference` is its name, which may end in a range or an
    /// index.
    pub fn declare(
        &mut self,
        reference: &str,
        width: u32,
        variable: usize,
    ) -> Result<(), TooLarge> {
        let (name, indices) = split_reference(reference.trim().trim_start_matches('\\'), width);
        let part = Part { variable, low: 0, width: width as usize, is_inverted: false };
        let index = indices.filter(|_| width == 1).map(|[index, _]| index);
        match (self.signals.last_mut(), index) {
            (Some(bus), Some(index)) if !self.bus_indices.is_empty() && bus.name == name => {
                // The highest index is taken for the highest bit, in whichever order they come.
                let place = self.bus_indices.partition_point(|&other| other < index);
                self.bus_indices.insert(place, index);
                bus.parts.insert(place, part);
                bus.indices = [self.bus_indices[0] + bus.width as i64, self.bus_indices[0]];
                bus.width += 1;
                limit(bus.width, MAX_SINGLE_BITS, "single bits in one bus")?;
            }
            _ => {
                self.bus_indices = Vec::from_iter(index);
                self.signals.push(Signal {
                    scope: self.open_scopes.last().cloned().unwrap_or_default(),
                    name: name.into(),
                    width: part.width,
                    indices: indices.unwrap_or([i64::from(width) - 1, 0]),
                    parts: vec![part],
                });
            }
        }
        self.count_name(name)?;
        limit(self.signals.len(), MAX_SIGNALS, "signals")
    }

    fn count_name(&mut self, name: &str) -> Result<(), TooLarge> {
        self.name_bytes += name.len();
        limit(self.name_bytes, MAX_NAME_BYTES, "bytes of names")
    }
}

/// Returns a variable's name, and the indices of its highest and of its lowest bit if they follow it.
fn split_reference(reference: &str, width: u32) -> (&str, Option<[i64; 2]>) {
    let index = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
    let Some((name, range)) = reference.strip_suffix(']').and_then(|rest| rest.rsplit_once('['))
    else {
        return (reference, None);
    };
    match range.split_once(':') {
        Some((highest, lowest)) => {
            let indices = index(highest).zip(index(lowest)).map(<[i64; 2]>::from);
            let fits =
                |[highest, lowest]: &[i64; 2]| highest.abs_diff(*lowest) + 1 == u64::from(width);
            (name.trim_end(), indices.filter(fits))
        }
        None if width == 1 => (name.trim_end(), index(range).map(|index| [index; 2])),
        None => (reference, None),
    }
}
