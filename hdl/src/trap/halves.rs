//! The pipeline that takes a word on every clock. It tests both halves of the extended word, each
//! for all its flips.
//!
//! A plain word gets an overall parity bit that gives its errors the parity of t. Then one bit of
//! each half need not be weighed.

use super::weight_tests::{Test, Weighed, weight_tests};
use super::window::found_flips;
use crate::engine::{Answer, Decoding, Describe, count_width};
use qrfec_circuit::{Module, Wire, concat, mux, rows_of};
use qrfec_codec::Word;
use qrfec_codec::bits::{Patterns, from_positions, mask, positions};
use qrfec_codec::plan::{Cyclic, Halves};

pub(super) fn decoding(code: &Cyclic) -> Decoding<'_> {
    let summary = format!("trapping in a pipeline of {} weight tests", test_count(code));
    Decoding::Logic { summary, describe: logic(code) }
}

pub(super) fn test_count(code: &Cyclic) -> u64 {
    let Halves { message_errors, parity_errors, .. } = Halves::new(code);
    Patterns::total(code.k, message_errors) + Patterns::total(code.k, parity_errors)
}

pub(crate) fn logic(code: &Cyclic) -> Describe<'_> {
    Box::new(|m, word, parity_bit| answer(m, code, &Halves::new(code), word, parity_bit))
}

fn answer(
    m: &mut Module,
    code: &Cyclic,
    halves: &Halves,
    word: &Wire,
    parity_bit: Option<&Wire>,
) -> Answer {
    let (k, t, is_extended) = (code.k, code.t, parity_bit.is_some());
    let as_received = m.wire("as_received", &word.bits(code.r..code.n));
    let [syndrome, second_syndrome] = syndromes(m, code, halves, word, parity_bit);
    let weighed = |remainder: &Wire| remainder.bits(0..if is_extended { k } else { code.r });

    // Every second bound and the parity of the count give the count.
    let bounds: Vec<usize> = (t % 2..=t).step_by(2).collect();
    let message = Half::new(m, "message", &weighed(&syndrome), &halves.to_parity, &bounds, 0);
    let parity = Half::new(m, "parity", &weighed(&second_syndrome), &halves.to_message, &bounds, 1);

    m.note("The message as each half would have it. If both trap the word, they agree.");
    let by_message = m.named("by_message_half", &(&as_received ^ &message.flips));
    let implied = m.wire("implied", &(&as_received ^ &second_syndrome));
    let rows = rows_of(k, k, |bit| halves.to_message[bit]);
    let rows: Vec<Word> = rows.iter().zip(k..).map(|(row, bit)| row | 1 << bit).collect();
    let by_parity =
        m.shared_sums("effect_sums", &[parity.flips.split(), implied.split()].concat(), &rows);
    let by_parity = m.named("by_parity_half", &concat(by_parity));
    let corrected =
        m.wire("corrected", &mux(&parity.within[bounds.len() - 1], &by_parity, &by_message));

    m.note("The count. Its parity leaves one of the two values up to the lowest bound that holds.");
    let is_odd = if is_extended {
        message.is_odd
    } else if t == 1 {
        m.wire("is_odd", &weighed(&syndrome).any())
    } else {
        // The error's parity is that of the word, less that of the codeword.
        let odd_rows = from_positions((0..k).filter(|&bit| halves.to_parity[bit] >> code.r == 1));
        let parity_of = |message: &Wire| (message & Wire::constant(k, odd_rows)).parity();
        let word_is_odd = m.wire("word_is_odd", &(message.is_odd ^ parity_of(&as_received)));
        m.wire("is_odd", &(word_is_odd ^ parity_of(&corrected)))
    };
    let within = |index: usize| &message.within[index] | &parity.within[index];
    let within: Vec<Wire> = (0..bounds.len())
        .map(|index| m.named(&format!("within_{}", bounds[index]), &within(index)))
        .collect();
    let up_to = |bound: usize| {
        let value = |count: usize| Wire::constant(count_width(code), count as u128);
        mux(
            &is_odd.inverted_if(bound.is_multiple_of(2)),
            &value(bound),
            &value(bound.saturating_sub(1)),
        )
    };
    let lower = bounds.iter().zip(&within).rev().skip(1);
    let count = m.wire(
        "count",
        &lower.fold(up_to(t), |above, (&bound, within)| mux(within, &up_to(bound), &above)),
    );
    let failed = if code.is_perfect() && !is_extended {
        Wire::flag(false)
    } else {
        !&within[bounds.len() - 1]
    };
    Answer { message: corrected, corrects_in_place: true, count, failed, is_extended }
}

/// Returns two syndromes. The first is how the parity half differs from what the message half
/// implies, and the second is the same with the halves exchanged.
fn syndromes(
    m: &mut Module,
    code: &Cyclic,
    halves: &Halves,
    word: &Wire,
    parity_bit: Option<&Wire>,
) -> [Wire; 2] {
    let (n, k, r) = (code.n, code.k, code.r);
    // Each row selects among the word's bits, and the overall parity bit above them.
    let mut syndrome = rows_of(k, n + 1, |bit| match bit {
        _ if bit == n => 1 << r,
        _ if bit < r => 1 << bit,
        _ => halves.to_parity[bit - r],
    });
    if parity_bit.is_none() {
        syndrome[r] ^= mask(n + 1);
    }
    let to_message = rows_of(k, k, |bit| halves.to_message[bit]);
    let second_syndrome =
        to_message.iter().map(|&row| positions(row).fold(0, |sum, bit| sum ^ syndrome[bit]));
    let rows: Vec<Word> = syndrome.iter().copied().chain(second_syndrome).collect();

    m.note("The two syndromes: how each half differs from what the other implies. Their bits share these sums.");
    let bits: Vec<Wire> = word.split().into_iter().chain(parity_bit.cloned()).collect();
    let bits = m.shared_sums("sums", &bits, &rows);
    let inverts = parity_bit.is_none() && code.t % 2 == 1;
    [("syndrome", &bits[..k], 1 << r), ("second_syndrome", &bits[k..], halves.to_message[r])].map(
        |(name, bits, column)| {
            let bit =
                |(index, bit): (usize, &Wire)| bit.inverted_if(inverts && column >> index & 1 == 1);
            m.wire(name, &concat(bits.iter().enumerate().map(bit)))
        },
    )
}

/// What the tests of one half find.
struct Half {
    /// The errors in this half if it traps the word, and zero otherwise.
    flips: Wire,
    /// For each bound, whether it finds an error of at most that weight.
    within: Vec<Wire>,
    /// The parity of what was weighed.
    is_odd: Wire,
}

impl Half {
    /// Adds the tests of one half. Under each bound it tries up to half as many flips, after
    /// `spared` is taken off the bound.
    fn new(
        m: &mut Module,
        name: &str,
        remainder: &Wire,
        columns: &[u64],
        bounds: &[usize],
        spared: usize,
    ) -> Self {
        let tests = |&bound: &usize| -> Vec<Test> {
            let flips =
                bound.checked_sub(spared).map(|errors| Patterns::new(columns.len(), errors / 2));
            flips
                .into_iter()
                .flatten()
                .map(|flips| Test::new(flips as u64, columns, bound))
                .collect()
        };
        let tests: Vec<Vec<Test>> = bounds.iter().map(tests).collect();
        m.note(&format!("The {name} half: is its syndrome light after one of these flips?"));
        let Weighed { hits, is_odd } =
            weight_tests(m, &format!("{name}_"), remainder, &tests.concat());
        let mut hits = hits.into_iter();
        let hits: Vec<Vec<Wire>> =
            tests.iter().map(|tests| hits.by_ref().take(tests.len()).collect()).collect();

        m.note("At most one test hits under each bound.");
        let last = bounds.len() - 1;
        let flips =
            found_flips(m, &format!("{name}_flips"), columns.len(), &tests[last], &hits[last]);
        let mut within = |index: usize| {
            let name = format!("{name}_within_{}", bounds[index]);
            let traps = match index == last && hits[last].len() > 1 {
                true => [vec![hits[last][0].clone()], flips.split()].concat(),
                false => hits[index].clone(),
            };
            m.any_in_steps(&name, vec![traps])
        };
        Self { within: (0..bounds.len()).map(&mut within).collect(), flips, is_odd }
    }
}
