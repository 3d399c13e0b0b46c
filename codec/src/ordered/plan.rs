//! All that is settled before a word arrives.

use super::flips::{FlipList, MAX_FLIPS};
use crate::basis::eliminate;
use crate::linear_map::LinearMap;
use crate::patterns::binomial;
use crate::soft_options::MAX_CANDIDATES;
use crate::word::gather;
use crate::{Code, Confidence, Error, SoftOptions};

/// The bases on the way are weighed only if they take at most one in this many of the candidates.
const CANDIDATES_PER_BASIS: usize = 4;
/// For real values there are so many times the candidates of a core.
const SOFTWARE_EFFORT: usize = 3;

/// The default settings of one length. They come from simulations near a word error rate of 1e-4.
struct Tuning {
    plain_length: usize,
    candidates: usize,
    key_bits: usize,
    offset: usize,
    window: usize,
    /// The confidence, in bits, at which an answer is plain before the first round. It is higher where
    /// the minimum distance is small for the length, since a wrong codeword can lie nearer there.
    plain_at: f64,
}

#[rustfmt::skip]
static TUNINGS: [Tuning; 11] = [
    Tuning { plain_length:  31, candidates:   128, key_bits: 0, offset: 24, window:  8, plain_at:  7.0 },
    Tuning { plain_length:  41, candidates:   256, key_bits: 0, offset: 32, window: 16, plain_at:  8.0 },
    Tuning { plain_length:  47, candidates:   288, key_bits: 0, offset: 32, window: 16, plain_at:  7.0 },
    Tuning { plain_length:  71, candidates:   768, key_bits: 8, offset: 40, window:  8, plain_at: 19.0 },
    Tuning { plain_length:  73, candidates:  1024, key_bits: 8, offset: 40, window:  8, plain_at: 16.0 },
    Tuning { plain_length:  79, candidates:  1216, key_bits: 8, offset: 40, window:  8, plain_at: 14.0 },
    Tuning { plain_length:  89, candidates:  4096, key_bits: 8, offset: 48, window: 16, plain_at: 14.0 },
    Tuning { plain_length:  97, candidates:  6144, key_bits: 8, offset: 56, window: 16, plain_at: 20.0 },
    Tuning { plain_length: 103, candidates:  8704, key_bits: 8, offset: 56, window: 16, plain_at: 15.0 },
    Tuning { plain_length: 113, candidates: 12288, key_bits: 8, offset: 64, window: 16, plain_at: 26.0 },
    Tuning { plain_length: 127, candidates: 18432, key_bits: 8, offset: 64, window: 16, plain_at: 18.0 },
];

impl Tuning {
    fn of(code: &Code) -> Result<&'static Self, Error> {
        let found = TUNINGS.iter().find(|tuning| tuning.plain_length == code.plain_length());
        let shortest = TUNINGS[0].plain_length;
        found
            .ok_or_else(|| Error::Unsupported(format!("a search plan starts at length {shortest}")))
    }
}

/// How ordered statistics go about the words of one code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchPlan {
    /// The position in each row of the first basis, from the lowest up.
    pub row_positions: Vec<usize>,
    /// The other positions, from the lowest up. Each has a *slot* for its column.
    pub slot_positions: Vec<usize>,
    /// The parity checks that each slot's position takes part in, as a set of rows.
    pub columns: Vec<u64>,
    /// Gives the parity checks that a word fails.
    pub(super) syndromes: LinearMap,
    /// The number of rows whose bits are the *key* of a column. A candidate gets one more flip if a
    /// column clears its key. With zero, no flip is added.
    pub key_bits: usize,
    /// The sets of flips. Their lowest ranks stand for the rows of the key, and the others for the
    /// trusted positions.
    pub flips: FlipList,
    /// The confidence at which an answer is plain, which falls by one bit with each round. With
    /// `None`, every set is tried.
    pub plain_at: Option<Confidence>,
    /// Whether an answer can be plain before the last exchange.
    pub weighs_each_basis: bool,
    /// The most codewords that are weighed for a word.
    pub candidates: usize,
}

impl SearchPlan {
    /// Returns the plan for a code. With an order it has every set of up to that many flips, as far
    /// as the candidates allow, and nothing else.
    pub fn new(code: &Code, options: &SoftOptions) -> Result<Self, Error> {
        options.check(MAX_FLIPS, 1)?;
        let tuning = Tuning::of(code)?;
        let (k, has_order) = (code.k(), options.order.is_some());
        let usual = if has_order { MAX_CANDIDATES } else { tuning.candidates };
        let allowed = options.candidates.unwrap_or(usual);

        // The last basis is always weighed, and with a key once more with the flip that it gets.
        let key_bits = if has_order || allowed == 1 { 0 } else { tuning.key_bits };
        let weighs_each_basis = !has_order && allowed >= CANDIDATES_PER_BASIS * k;
        let unlisted = 1 + usize::from(key_bits > 0) + if weighs_each_basis { k } else { 0 };
        let (ranks, max_flips) = (key_bits + k, options.order.unwrap_or(MAX_FLIPS));
        let all_sets = (1..=max_flips).map(|flips| binomial(ranks, flips) as usize).sum();
        let sets = (allowed - unlisted).min(all_sets);
        let flips = match has_order && sets == all_sets {
            // The order of the sets hardly matters then, and one round is the quickest.
            true => FlipList::new(
                ranks,
                max_flips,
                0,
                (max_flips * ranks).next_power_of_two().max(2),
                sets,
            ),
            false => FlipList::new(ranks, max_flips, tuning.offset, tuning.window, sets),
        };

        let mut systematic = eliminate(&code.matrix(), (0..code.n()).rev());
        systematic.reverse();
        let slot_positions = Vec::from_iter(systematic.iter().map(|row| row.pivot));
        let row_positions = Vec::from_iter((0..code.n()).filter(|at| !slot_positions.contains(at)));
        let columns = systematic.iter().map(|row| gather(row.codeword, &row_positions) as u64);
        let columns = Vec::from_iter(columns);
        let mut checks = vec![0; code.n()];
        row_positions.iter().enumerate().for_each(|(row, &at)| checks[at] = 1 << row);
        slot_positions.iter().zip(&columns).for_each(|(&at, &column)| checks[at] = column);
        Ok(Self {
            columns,
            syndromes: LinearMap::new(&checks),
            row_positions,
            slot_positions,
            key_bits,
            flips,
            plain_at: if has_order { None } else { Some(Confidence::new(tuning.plain_at)?) },
            weighs_each_basis,
            candidates: unlisted + sets,
        })
    }

    /// Returns the plan for real values. Software has no worst case to keep low, so its list is longer.
    pub(crate) fn for_software(code: &Code) -> Result<Self, Error> {
        let candidates = Some(SOFTWARE_EFFORT * Tuning::of(code)?.candidates);
        Self::new(code, &SoftOptions { candidates, ..SoftOptions::default() })
    }

    /// Returns the most trusted bits that a candidate flips.
    pub fn order(&self) -> usize {
        self.flips.max_flips + usize::from(self.key_bits > 0)
    }
}
