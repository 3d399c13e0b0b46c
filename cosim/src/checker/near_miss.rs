//! Looks for other options under which some cycles of a design pass.

use super::cycle::Cycle;
use super::follower::{Answers, Follower};
use crate::interface::Connection;
use crate::{ReferenceModel, Side};
use qrfec_codec::{Code, Emit, Word};
use qrfec_hdl::Role;
use std::fmt;

/// For a design with no `out_valid`, each latency up to this is tried.
const MAX_LATENCY: u64 = 128;
/// Fewer right words than this prove nothing.
const MIN_WORDS: u64 = 8;

/// What must change for a design to pass. It prints as the options of the command.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearMiss {
    /// The code that an encoder's own answers show.
    pub code: Option<Code>,
    /// What a decoder gives.
    pub emit: Option<Emit>,
    /// The cycles from a word to its result.
    pub latency: Option<u64>,
    /// Whether the design must answer a word before it gets the next.
    pub is_one_at_a_time: bool,
}

impl fmt::Display for NearMiss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = [
            self.code.as_ref().map(Code::options),
            self.emit.map(|emit| format!("--emit {emit}")),
            self.latency.map(|cycles| format!("--latency {cycles}")),
            self.is_one_at_a_time.then(|| "--one-at-a-time".into()),
        ];
        f.write_str(&Vec::from_iter(options.into_iter().flatten()).join(" "))
    }
}

/// A way to hold a design, and how it differs from the one that was asked for.
#[derive(Clone)]
pub(crate) struct Variant {
    pub connection: Connection,
    pub model: ReferenceModel,
    pub near_miss: NearMiss,
}

/// Returns `start`, or a variant of it, under which the cycles pass.
pub(crate) fn search(start: &Variant, cycles: &[Cycle]) -> Option<Variant> {
    let timed =
        start.other_latencies(cycles).into_iter().map(|latency| start.with_latency(latency));
    let of_results = |timed: Variant| {
        let others = timed.other_results(cycles);
        [timed].into_iter().chain(others)
    };
    [start.clone()]
        .into_iter()
        .chain(timed)
        .flat_map(of_results)
        .find(|variant| variant.passes(cycles))
}

impl Variant {
    fn passes(&self, cycles: &[Cycle]) -> bool {
        let mut follower = Follower::new(&self.connection, &self.model);
        let is_right = |cycle| {
            follower.follow(cycle);
            follower.verdict.mismatches == 0
        };
        cycles.iter().all(is_right) && follower.verdict.compared >= MIN_WORDS
    }

    fn with_latency(&self, cycles: u64) -> Self {
        let mut variant = self.clone();
        (variant.connection.latency, variant.near_miss.latency) = (cycles..=cycles, Some(cycles));
        variant
    }

    fn other_latencies(&self, cycles: &[Cycle]) -> Vec<u64> {
        let stated = &self.connection.latency;
        let candidates = match self.connection.has(Role::OutValid) {
            true if stated.start() == stated.end() => Vec::from_iter(self.first_latency(cycles)),
            false if self.connection.has(Role::Clock) => (0..=MAX_LATENCY).collect(),
            _ => Vec::new(),
        };
        candidates.into_iter().filter(|latency| !stated.contains(latency)).collect()
    }

    /// Returns the cycles from the first word to the first result.
    fn first_latency(&self, cycles: &[Cycle]) -> Option<u64> {
        let is_taken = |cycle: &Cycle| {
            [cycle.is_reset.map(|is_reset| !is_reset), cycle.in_valid, cycle.in_ready]
                == [Some(true); 3]
        };
        let after = &cycles[cycles.iter().position(is_taken)?..];
        after.iter().position(|cycle| cycle.out_valid == Some(true)).map(|latency| latency as u64)
    }

    /// Returns a variant for each other thing that a decoder may give, or for the code of an encoder.
    fn other_results(&self, cycles: &[Cycle]) -> Vec<Self> {
        if self.model.side() == Side::Encoder {
            let with_code = |code: Code| Self {
                connection: self.connection.clone(),
                model: self.model.encoder_of(&code),
                near_miss: NearMiss { code: Some(code), ..self.near_miss.clone() },
            };
            return Vec::from_iter(self.shown_code(cycles).map(with_code));
        }
        let with_emit = |emit: Emit| {
            let mut variant = Self { model: self.model.with_emit(emit), ..self.clone() };
            let bits = variant.model.streams()[1].transfer_bits;
            (variant.connection.comparison.data_bits, variant.near_miss.emit) = (bits, Some(emit));
            (bits <= self.connection.ports[&Role::OutData].1).then_some(variant)
        };
        let others = [Emit::Message, Emit::Codeword, Emit::Error]
            .into_iter()
            .filter(|&emit| emit != self.model.emit());
        others.filter_map(with_emit).collect()
    }

    /// Returns the code that explains all answers of an encoder, if it is a quadratic residue code.
    fn shown_code(&self, cycles: &[Cycle]) -> Option<Code> {
        let mut follower = Follower::new(&self.connection, &self.model);
        follower.answers = Some(Answers::default());
        let (n, k) = (self.model.code().n(), self.model.code().k());
        for cycle in cycles {
            follower.follow(cycle);
        }
        let (rows, mask) = affine_map(k, &follower.answers?.pairs)?;
        Code::from_matrix(n, &rows).and_then(|code| code.with_mask(mask)).ok()
    }
}

/// Returns the matrix, the highest message bit's row first, and the mask that give all these codewords.
fn affine_map(k: usize, pairs: &[(Word, Word)]) -> Option<(Vec<Word>, Word)> {
    // The mask is the row of one more message bit, which is always one.
    let mut basis: Vec<Option<(Word, Word)>> = vec![None; k + 1];
    let reduce = |basis: &[Option<(Word, Word)>], (mut message, mut codeword): (Word, Word)| {
        while let Some((row, image)) = message.checked_ilog2().and_then(|top| basis[top as usize]) {
            (message, codeword) = (message ^ row, codeword ^ image);
        }
        (message, codeword)
    };
    for &(message, codeword) in pairs {
        match reduce(&basis, (message | 1 << k, codeword)) {
            (0, 0) => {}
            (0, _) => return None,
            new => basis[new.0.ilog2() as usize] = Some(new),
        }
    }
    let image = |bit: usize| {
        Some(reduce(&basis, (1 << bit, 0))).filter(|(left, _)| *left == 0).map(|(_, row)| row)
    };
    Some(((0..k).rev().map(image).collect::<Option<_>>()?, image(k)?))
}
