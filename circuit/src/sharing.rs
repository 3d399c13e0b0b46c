//! Logic that several values have in common, built once.

use crate::bits::{from_positions, positions};
use crate::module::Module;
use crate::vectorize::order_by_formula;
use crate::wire::{Wire, any, concat, parity};
use std::cmp::Reverse;
use std::collections::HashMap;

/// The number of a LUT's inputs.
const LUT_INPUTS: u32 = 4;
/// The search for a shared sum starts from this many of the best pairs of bits, which bounds its time.
const MAX_SEEDS: usize = 32;

impl Module {
    /// Gives these one-bit values names, as the bits of one vector that holds each distinct value
    /// once. A value and its inverse share a bit.
    pub fn shared(&mut self, name: &str, values: &[Wire]) -> Vec<Wire> {
        let (mut places, mut distinct) = (HashMap::new(), Vec::new());
        let mut place = |value: &Wire| {
            *places.entry(value.inverted_if(value.is_inverted())).or_insert_with_key(|plain| {
                distinct.push(plain.clone());
                distinct.len() - 1
            })
        };
        let places: Vec<_> =
            values.iter().map(|value| (!value.is_literal()).then(|| place(value))).collect();
        if distinct.is_empty() {
            return values.to_vec();
        }
        let order = order_by_formula(&distinct);
        let vector = self.wire(name, &concat(order.iter().map(|&place| distinct[place].clone())));
        let bits: HashMap<usize, Wire> = order.into_iter().zip(vector.split()).collect();
        let named = |(value, place): (&Wire, Option<usize>)| {
            place.map_or(value.clone(), |place| bits[&place].inverted_if(value.is_inverted()))
        };
        values.iter().zip(places).map(named).collect()
    }

    /// Returns a vector with the OR of each list of bits. Each level of LUTs gets a name, so that a
    /// pipeline can be cut between them.
    pub fn any_in_steps(&mut self, name: &str, mut lists: Vec<Vec<Wire>>) -> Wire {
        for level in 1.. {
            if lists.iter().all(|list| list.len() <= LUT_INPUTS as usize) {
                break;
            }
            let fours = |list: &Vec<Wire>| {
                list.chunks(LUT_INPUTS as usize).map(|four| any(four.to_vec())).collect()
            };
            lists = self
                .shared_lists(&format!("{name}_part_{level}"), lists.iter().map(fours).collect());
        }
        self.named(name, &concat(lists.into_iter().map(any)))
    }

    /// Does what [`shared`](Self::shared) does for values that come in lists.
    pub fn shared_lists(&mut self, name: &str, lists: Vec<Vec<Wire>>) -> Vec<Vec<Wire>> {
        let mut named = self.shared(name, &lists.concat()).into_iter();
        lists.iter().map(|list| named.by_ref().take(list.len()).collect()).collect()
    }

    /// Returns for each row the XOR of the `bits` that it selects. Sums that several rows hold are
    /// built once, in the vector `name`, as synthesis tools seldom find them.
    pub fn shared_sums(&mut self, name: &str, bits: &[Wire], rows: &[u128]) -> Vec<Wire> {
        let live = from_positions((0..bits.len()).filter(|&bit| bits[bit].value() != Some(0)));
        let mut rows: Vec<Row> =
            rows.iter().map(|row| Row { bits: row & live, sums: Vec::new() }).collect();
        let mut sums = Vec::new();
        while let Some(sum) = best_sum(&rows) {
            for row in rows.iter_mut().filter(|row| row.holds(sum) && row.saving(sum).terms > 0) {
                row.bits ^= sum;
                row.sums.push(sums.len());
            }
            sums.push(sum);
        }
        let selected = |row: u128| positions(row).map(|bit| bits[bit].clone());
        let sums =
            self.shared(name, &Vec::from_iter(sums.into_iter().map(|sum| parity(selected(sum)))));
        let whole = |row: &Row| {
            parity(row.sums.iter().map(|&sum| sums[sum].clone()).chain(selected(row.bits)))
        };
        rows.iter().map(whole).collect()
    }

    /// Does what [`Wire::linear_map`] does, with [shared sums](Self::shared_sums).
    pub fn shared_map(
        &mut self,
        name: &str,
        value: &Wire,
        width: usize,
        column: impl Fn(usize) -> u64,
    ) -> Wire {
        concat(self.shared_sums(name, &value.split(), &rows_of(width, value.width, column)))
    }
}

/// The terms of a row's XOR: single bits, and the numbers of shared sums.
struct Row {
    bits: u128,
    sums: Vec<usize>,
}

#[derive(Default)]
struct Saving {
    luts: u32,
    /// The terms that are saved, down to as many as fit one LUT.
    terms: u32,
}

impl Row {
    fn holds(&self, sum: u128) -> bool {
        self.bits & sum == sum
    }

    /// Returns what the row would save if this sum of its bits were shared.
    fn saving(&self, sum: u128) -> Saving {
        let terms = self.bits.count_ones() + self.sums.len() as u32;
        let saved = terms.saturating_sub(LUT_INPUTS).min(sum.count_ones() - 1);
        let luts = |terms: u32| terms.saturating_sub(1).div_ceil(LUT_INPUTS - 1);
        Saving { luts: luts(terms) - luts(terms - saved), terms: saved }
    }
}

/// Returns the sum of up to a LUT's inputs that saves most, if that is worth its own LUT. The
/// search starts from each of the best pairs of bits, and adds the best further bit in turn.
fn best_sum(rows: &[Row]) -> Option<u128> {
    // Few rows hold a given sum, and the others save nothing.
    let rows_with_bit = Vec::from_iter(
        (0..u128::BITS).map(|bit| Vec::from_iter(rows.iter().filter(|row| row.holds(1 << bit)))),
    );
    let total = |sum: u128| {
        let holders =
            rows_with_bit[sum.trailing_zeros() as usize].iter().filter(|row| row.holds(sum));
        holders.map(|row| row.saving(sum)).fold(Saving::default(), |a, b| Saving {
            luts: a.luts + b.luts,
            terms: a.terms + b.terms,
        })
    };
    let saving = |sum: &u128| {
        let Saving { luts, terms } = total(*sum);
        (terms, luts, Reverse(sum.count_ones()))
    };
    let all = rows.iter().fold(0, |all, row| all | row.bits);
    let grown = |sum: &u128| {
        positions(all & !sum)
            .map(|bit| sum | 1 << bit)
            .max_by_key(saving)
            .filter(|_| sum.count_ones() < LUT_INPUTS)
    };
    let mut pairs: Vec<u128> = positions(all)
        .flat_map(|a| positions(all).take_while(move |&b| b < a).map(move |b| 1 << a | 1 << b))
        .collect();
    pairs.sort_by_cached_key(|pair| Reverse(saving(pair)));
    let candidates =
        pairs.into_iter().take(MAX_SEEDS).flat_map(|pair| std::iter::successors(Some(pair), grown));
    candidates.filter(|&sum| total(sum).luts > 0).max_by_key(saving)
}

/// Returns the rows of a matrix over GF(2) that is given by its columns. Bit i of a row is in
/// column i.
pub fn rows_of(rows: usize, columns: usize, column: impl Fn(usize) -> u64) -> Vec<u128> {
    (0..rows)
        .map(|row| from_positions((0..columns).filter(|&i| column(i) >> row & 1 == 1)))
        .collect()
}
