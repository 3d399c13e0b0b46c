//! The direct method: one binary search among all correctable patterns.

use super::sorted::SortedTable;
use crate::Word;
use crate::corrector::{Correction, Corrector};
use crate::cyclic::Cyclic;
use crate::simd::Isa;
use crate::step::{Observer, Step};

pub(crate) struct Table {
    code: Cyclic,
    table: SortedTable,
}

impl Table {
    pub fn new(code: &Cyclic) -> Self {
        Self { code: code.clone(), table: SortedTable::new(code, code.t) }
    }
}

impl Corrector for Table {
    const IS_SHORT: bool = true;

    #[inline(always)]
    fn correct(&self, _: impl Isa, word: Word, observer: &mut Observer) -> Correction {
        let remainder = self.code.remainder(word);
        observer.note(|| Step::Remainder(remainder));
        self.table.find(&self.code, remainder, observer).unwrap_or(Correction::FAILED)
    }

    fn table_bytes(&self) -> usize {
        self.table.bytes()
    }
}
