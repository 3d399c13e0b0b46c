//! The contents of a memory, which a file may write in any order, and more than once.

use super::cell::Cell;
use crate::error::Cause;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// The most values that are held. Beyond that, the lowest addresses are given out and become final.
const MAX_HELD: usize = 1 << 16;

/// A range of addresses, which take the cells in turn.
#[derive(Clone)]
struct Run {
    end: u64,
    /// The address that takes the first value.
    origin: u64,
    cells: Arc<[Cell]>,
}

#[derive(Default)]
pub(super) struct Image {
    /// The runs by their first addresses. None overlaps another.
    runs: BTreeMap<u64, Run>,
    /// The number of cells in all runs.
    held: usize,
    /// The address that is given out next, if that is settled.
    next: Option<u64>,
}

/// An address that has no value, and the line of the first value after it.
pub(super) struct Gap {
    pub address: u64,
    pub line: u64,
}

impl Image {
    /// Makes an image that must have a value for each address from 0 on.
    pub fn from_zero() -> Self {
        Self { next: Some(0), ..Self::default() }
    }

    pub fn is_full(&self) -> bool {
        self.held > MAX_HELD
    }

    /// Returns the address after the last one that was given out.
    pub fn end(&self) -> u64 {
        self.next.unwrap_or(0)
    }

    /// Writes `cells` to the addresses, repeating them as needed. Neither may be empty.
    pub fn write(&mut self, addresses: Range<u64>, cells: Vec<Cell>) -> Result<(), Cause> {
        if addresses.start < self.end() {
            return Err(format!(
                "this address lies more than the limit of {MAX_HELD} values back; list the words in order"
            ));
        }
        while let Some((&start, _)) = self
            .runs
            .range(..addresses.end)
            .next_back()
            .filter(|(_, run)| run.end > addresses.start)
        {
            let run = self.remove(start);
            self.insert(addresses.end, run.clone());
            self.insert(start, Run { end: addresses.start, ..run });
        }
        self.insert(
            addresses.start,
            Run { end: addresses.end, origin: addresses.start, cells: cells.into() },
        );
        Ok(())
    }

    /// Takes the value at the lowest address that is left.
    pub fn take(&mut self) -> Result<Option<Cell>, Gap> {
        let Some(&start) = self.runs.keys().next() else { return Ok(None) };
        let run = self.remove(start);
        let cell = run.cells[((start - run.origin) % run.cells.len() as u64) as usize].clone();
        if let Some(address) = self.next.filter(|&next| next != start) {
            return Err(Gap { address, line: cell.line });
        }
        self.next = Some(start + 1);
        self.insert(start + 1, run);
        Ok(Some(cell))
    }

    fn insert(&mut self, start: u64, run: Run) {
        if start < run.end {
            self.held += run.cells.len();
            self.runs.insert(start, run);
        }
    }

    fn remove(&mut self, start: u64) -> Run {
        let run = self.runs.remove(&start).expect("a run starts there");
        self.held -= run.cells.len();
        run
    }
}
