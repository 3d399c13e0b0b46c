//! The contents of a memory, which a file may write in any order, and more than once.

use super::cell::{Cell, Row};
use crate::error::{Cause, Error};
use rangemap::RangeMap;
use std::ops::Range;
use std::sync::Arc;

/// The most values that are held. Beyond that, the lowest addresses are given out and become final.
pub(super) const MAX_HELD: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Image {
    /// Each range of addresses has the address that took its first cell, and the cells that repeat in it.
    runs: RangeMap<u64, (u64, Arc<[Cell]>)>,
    /// The address that is given out next, if that is settled.
    pub next: Option<u64>,
    /// The number of cells that have been written in ranges, beyond the first of each.
    repeating: usize,
}

impl Image {
    pub fn is_full(&self) -> bool {
        self.runs.len() + self.repeating > MAX_HELD && !self.runs.is_empty()
    }

    /// Writes `cells` to the addresses, repeating them as needed. Neither may be empty.
    pub fn write(&mut self, addresses: Range<u64>, cells: Vec<Cell>) -> Result<(), Cause> {
        if Some(addresses.start) < self.next {
            return Err(format!(
                "this address lies more than the limit of {MAX_HELD} values back; list the words in order"
            ));
        } else if addresses.end - addresses.start == cells.len() as u64 {
            addresses
                .zip(cells)
                .for_each(|(at, cell)| self.runs.insert(at..at + 1, (at, [cell].into())));
        } else {
            self.repeating += cells.len() - 1;
            self.runs.insert(addresses.clone(), (addresses.start, cells.into()));
        }
        Ok(())
    }

    /// Takes the value at the lowest address that is left, and refuses a gap below it.
    pub fn take(&mut self, file: &str) -> Result<Option<Row>, Error> {
        let Some((&Range { start, .. }, (origin, cells))) = self.runs.first_range_value() else {
            return Ok(None);
        };
        let cell = cells[(start - origin) as usize % cells.len()].clone();
        if let Some(next) = self.next.replace(start + 1).filter(|&next| next != start) {
            let cause = format!(
                "this address is not the next one, {next:#x}, which has no word; fill the gap"
            );
            return Err(Error::at(file, cell.place, cause));
        }
        self.runs.remove(start..start + 1);
        Ok(Some(Row { cells: vec![cell], ..Row::default() }))
    }
}
