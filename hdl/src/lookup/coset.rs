//! One ROM that the remainder addresses.
//!
//! Under a lower limit on corrections, fewer bits tell the errors apart. Those make the address, and
//! each entry holds the other bits of its remainder, to compare with the word's.

use crate::engine::{Answer, Decoding, count_width, shared_remainder_of};
use qrfec_circuit::{Module, Wire, bits_for, concat};
use qrfec_codec::Word;
use qrfec_codec::bits::{Patterns, gather};
use qrfec_codec::plan::Cyclic;
use std::collections::HashSet;

pub(crate) fn decoding(code: &Cyclic) -> Decoding<'_> {
    let addressing = Addressing::shortest(code);
    let entries = 1 << addressing.address_bits.len();
    let summary = format!("a ROM of {entries} entries that the remainder addresses");
    Decoding::Logic {
        summary,
        describe: Box::new(move |m, word, _| answer(m, code, &addressing, word)),
    }
}

/// A linear map that gives each correctable error an address of its own.
struct Addressing {
    /// The remainders that it sends to zero. Each clears its highest bit, which the address then lacks.
    kernel: Vec<u64>,
    address_bits: Vec<usize>,
}

impl Addressing {
    /// Finds a short address. It drops one bit after the other, while that makes no two errors
    /// share an address.
    fn shortest(code: &Cyclic) -> Self {
        let mut addressing = Self { kernel: Vec::new(), address_bits: (0..code.r).collect() };
        loop {
            let errors = Patterns::new(code.n, code.t);
            let used: HashSet<u64> =
                errors.map(|error| addressing.reduced(code.remainder(error))).collect();
            let is_free = |&step: &u64| {
                addressing.reduced(step) == step
                    && used.iter().all(|used_one| !used.contains(&(used_one ^ step)))
            };
            let Some(step) = (1..1 << code.r).find(is_free) else { return addressing };
            addressing.kernel.push(step);
            addressing.address_bits.retain(|&bit| bit != step.ilog2() as usize);
        }
    }

    fn reduced(&self, remainder: u64) -> u64 {
        self.kernel.iter().fold(remainder, |rest, step| rest ^ (step * (rest >> step.ilog2() & 1)))
    }

    fn address(&self, remainder: u64) -> Word {
        gather(self.reduced(remainder).into(), &self.address_bits)
    }
}

fn answer(m: &mut Module, code: &Cyclic, addressing: &Addressing, word: &Wire) -> Answer {
    let dropped = Vec::from_iter((0..code.r).filter(|bit| !addressing.address_bits.contains(bit)));
    let (k, size) = (code.k, 1 << addressing.address_bits.len());
    // A count with all bits set marks an address that has no error.
    let has_gaps = Patterns::total(code.n, code.t) < size as u64;
    let count_bits = bits_for(code.t + usize::from(has_gaps));
    let (no_error, top) = ((1 << count_bits) - 1, k + count_bits);
    let mut entries = vec![(no_error as u64) << k; size];
    for error in Patterns::new(code.n, code.t) {
        let remainder = code.remainder(error);
        let rest = gather(remainder.into(), &dropped) as u64;
        entries[addressing.address(remainder) as usize] =
            rest << top | u64::from(error.count_ones()) << k | code.message_part(error);
    }
    let mut about = format!(
        "The error of each address. From the bottom: its part in the message ({k} bits), and its count ({count_bits})."
    );
    if has_gaps {
        about += &format!(" A count of {no_error} means that there is none.");
    }
    if !dropped.is_empty() {
        about += &format!(" Above those are the bits {dropped:?} of its remainder.");
    }
    let rom = Module::rom("coset_rom", &about, top + dropped.len(), entries);
    let remainder = shared_remainder_of(m, code, word);
    let address =
        remainder.linear_map(addressing.address_bits.len(), |bit| addressing.address(1 << bit));
    let address = m.named("address", &address);
    let entry = m
        .place("cosets", rom, &[("enable", &Wire::flag(true)), ("address", &address)])
        .output("data");
    let [message, count] = m.fields("entry", &entry, [("error", k), ("count", count_bits)]);
    let mut failed = match has_gaps {
        true if count_bits > count_width(code) => count.bit(count_bits - 1),
        true => count.is(no_error),
        false => Wire::flag(false),
    };
    if !dropped.is_empty() {
        let rest = m.wire("dropped_bits", &concat(dropped.iter().map(|&bit| remainder.bit(bit))));
        failed =
            failed | !m.wire("entry_dropped_bits", &entry.bits(top..entry.width)).equals(&rest);
    }
    Answer {
        message,
        corrects_in_place: false,
        count: count.bits(0..count_width(code)),
        failed: m.wire("failed", &failed),
        is_extended: false,
    }
}
