//! Logic that several values have in common, built once.

use super::module::Module;
use super::vectorize::order_by_formula;
use super::wire::{Wire, any, concat, parity};
use qrfec_codec::bits::{from_positions, positions};
use std::cmp::Reverse;
use std::collections::HashMap;

/// The inputs of a LUT.
const LUT: u32 = 4;

impl Module {
    /// Names these one-bit values, as one vector that holds each distinct one once. A value and its
    /// inverse are the same.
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

    /// For each list, the OR of its bits, with a name for each level of LUTs, so that a pipeline can
    /// be cut between them.
    pub fn any_in_steps(&mut self, name: &str, mut lists: Vec<Vec<Wire>>) -> Wire {
        for level in 1.. {
            if lists.iter().all(|list| list.len() <= LUT as usize) {
                break;
            }
            let fours = |list: &Vec<Wire>| {
                list.chunks(LUT as usize).map(|four| any(four.to_vec())).collect()
            };
            lists = self
                .shared_lists(&format!("{name}_part_{level}"), lists.iter().map(fours).collect());
        }
        self.named(name, &concat(lists.into_iter().map(any)))
    }

    /// As [`shared`](Self::shared), for values that come in lists.
    pub fn shared_lists(&mut self, name: &str, lists: Vec<Vec<Wire>>) -> Vec<Vec<Wire>> {
        let mut named = self.shared(name, &lists.concat()).into_iter();
        lists.iter().map(|list| named.by_ref().take(list.len()).collect()).collect()
    }

    /// For each row, the XOR of the `bits` that it selects. Sums that several rows hold are built
    /// once, in the vector `name`, as synthesis tools seldom find them.
    pub fn shared_sums(&mut self, name: &str, bits: &[Wire], rows: &[u128]) -> Vec<Wire> {
        let live = from_positions((0..bits.len()).filter(|&bit| bits[bit].value() != Some(0)));
        let mut rows: Vec<Row> =
            rows.iter().map(|row| Row { bits: row & live, sums: Vec::new() }).collect();
        let mut sums = Vec::new();
        while let Some(sum) = best_sum(&rows) {
            for row in rows.iter_mut().filter(|row| row.holds(sum) && row.saving(sum)[1] > 0) {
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

    /// As [`Wire::linear_map`], with [shared sums](Self::shared_sums).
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

/// What a row has still to add.
struct Row {
    bits: u128,
    sums: Vec<usize>,
}

impl Row {
    fn holds(&self, sum: u128) -> bool {
        self.bits & sum == sum
    }

    /// How many LUTs a sum that it holds would save it, and how many terms down to those that fit one LUT.
    fn saving(&self, sum: u128) -> [u32; 2] {
        let terms = self.bits.count_ones() + self.sums.len() as u32;
        let saved = terms.saturating_sub(LUT).min(sum.count_ones() - 1);
        let luts = |terms: u32| terms.saturating_sub(1).div_ceil(LUT - 1);
        [luts(terms) - luts(terms - saved), saved]
    }
}

/// The sum of up to a LUT's inputs that saves most, if that is worth its own LUT. From each of the
/// best pairs of bits, it takes on the best further bit in turn.
fn best_sum(rows: &[Row]) -> Option<u128> {
    // Few rows hold a given sum, and the others save nothing.
    let rows_with_bit = Vec::from_iter(
        (0..u128::BITS).map(|bit| Vec::from_iter(rows.iter().filter(|row| row.holds(1 << bit)))),
    );
    let total = |sum: u128| {
        let holders =
            rows_with_bit[sum.trailing_zeros() as usize].iter().filter(|row| row.holds(sum));
        holders.map(|row| row.saving(sum)).fold([0; 2], |a, b| [a[0] + b[0], a[1] + b[1]])
    };
    let saving = |sum: &u128| {
        let [luts, terms] = total(*sum);
        (terms, luts, Reverse(sum.count_ones()))
    };
    let all = rows.iter().fold(0, |all, row| all | row.bits);
    let grown = |sum: &u128| {
        positions(all & !sum)
            .map(|bit| sum | 1 << bit)
            .max_by_key(saving)
            .filter(|_| sum.count_ones() < LUT)
    };
    let mut pairs: Vec<u128> = positions(all)
        .flat_map(|a| positions(all).take_while(move |&b| b < a).map(move |b| 1 << a | 1 << b))
        .collect();
    pairs.sort_by_cached_key(|pair| Reverse(saving(pair)));
    let candidates =
        pairs.into_iter().take(32).flat_map(|pair| std::iter::successors(Some(pair), grown));
    candidates.filter(|&sum| total(sum)[0] > 0).max_by_key(saving)
}

/// The rows of a matrix over GF(2).
pub fn rows_of(rows: usize, columns: usize, column: impl Fn(usize) -> u64) -> Vec<u128> {
    (0..rows)
        .map(|row| from_positions((0..columns).filter(|&i| column(i) >> row & 1 == 1)))
        .collect()
}
