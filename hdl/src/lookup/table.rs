//! The sorted table of error patterns, and what both searches do around it.

use crate::engine::{count_width, permuted_remainder, remainder_of};
use qrfec_circuit::{Module, Wire, bits_for};
use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::Cyclic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Table,
    Ltd,
}

pub(super) struct Table<'a> {
    pub code: &'a Cyclic,
    /// The entries in ascending order. From its top bit down, each has a remainder, a count, and
    /// the error in the message.
    pub entries: Vec<u64>,
    /// The number of bits that shift-search tries. Of t errors, one lies in the lowest n − t + 1
    /// bits.
    pub flips: usize,
}

impl<'a> Table<'a> {
    pub fn new(code: &'a Cyclic, method: Method) -> Self {
        let (weight, flips) = match method {
            Method::Table => (code.t, 0),
            Method::Ltd => (code.t - 1, code.n - code.t + 1),
        };
        let entry = |error| {
            (code.remainder(error) << count_width(code) | u64::from(error.count_ones())) << code.k
                | code.message_part(error)
        };
        let mut entries: Vec<u64> = Patterns::new(code.n, weight).map(entry).collect();
        entries.sort_unstable();
        Self { code, entries, flips }
    }

    /// Returns the number of an entry's bits below its remainder.
    pub fn value_width(&self) -> usize {
        self.code.k + count_width(self.code)
    }

    /// Returns the depth of the search.
    pub fn levels(&self) -> usize {
        bits_for(self.entries.len())
    }

    pub fn rom(&self, kind: &str, what: &str, entries: Vec<u64>) -> Module {
        let (code, count) = (self.code, count_width(self.code));
        let about = format!(
            "{what}, sorted. From the top: remainder ({} bits), count ({count}), error in the message ({}).",
            code.r, code.k
        );
        Module::rom(kind, &about, code.r + self.value_width(), entries)
    }

    /// Returns an entry's value and its remainder, as wires whose names start with `name`.
    pub fn split(&self, m: &mut Module, name: &str, entry: &Wire) -> [Wire; 2] {
        m.fields(name, entry, [("value", self.value_width()), ("remainder", self.code.r)])
    }

    /// Returns the error in the message and the count, which make up the value of the entry found.
    pub fn found(&self, m: &mut Module, value: &Wire) -> [Wire; 2] {
        m.fields("found", value, [("error", self.code.k), ("count", count_width(self.code))])
    }

    /// Returns the remainder to look up. At first that is the remainder of `word`, and each `next`
    /// makes it that of the word with another bit flipped.
    pub fn candidates(&self, m: &mut Module, word: &Wire, idle: &Wire, next: &Wire) -> Wire {
        let remainder = m.stage("remainder", &remainder_of(self.code, word), idle);
        if self.flips == 0 {
            return remainder;
        }
        m.note("Shift-search: flipping bit p adds x^p mod g to the remainder.");
        let column = m.register("column", self.code.r);
        let shifted = m.wire("column_times_x", &permuted_remainder(self.code, &column, 1, 1));
        let stepped = shifted | m.wire("starts_column", &column.is(0)).widened(column.width);
        m.update(&column, &[(idle, &column.like(0)), (next, &stepped)]);
        m.wire("candidate", &(remainder ^ column))
    }

    /// Drives the results from the `value` of the entry found. `next` is set when a candidate is
    /// given up. Returns whether the present candidate is the last.
    pub fn results(&self, m: &mut Module, value: &Wire, idle: &Wire, next: &Wire) -> Wire {
        let code = self.code;
        let [error, count] = self.found(m, value);
        if self.flips == 0 {
            m.output("message_error", &error);
            m.output("count", &count);
            return Wire::flag(true);
        }
        let (flip, is_flipped) = (m.register("flip", self.flips), m.register("is_flipped", 1));
        m.update(&flip, &[(idle, &flip.like(0)), (next, &flip.shifted_in(&!&is_flipped))]);
        m.update(&is_flipped, &[(idle, &Wire::flag(false)), (next, &Wire::flag(true))]);
        m.output("message_error", &(error ^ flip.bits(code.r..self.flips).widened(code.k)));
        m.output("count", &(&count + is_flipped.widened(count.width)));
        flip.bit(self.flips - 1)
    }
}
