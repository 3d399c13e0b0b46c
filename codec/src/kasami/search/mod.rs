//! The search that finds the covers. It draws on no chance, so it always finds the same.

mod address;
mod polynomials;

use super::cover::Cover;
use super::decoder::Kasami;
use super::proof::{fold_open_patterns, prove_cover};
use crate::cyclic::Cyclic;
use crate::patterns::Patterns;
use crate::threads;
use crate::word::{Message, Word};
use polynomials::Choices;
use std::ops::ControlFlow;

/// How often the polynomials are chosen anew before the search gives up.
const ROUNDS: usize = 24;
/// The most patterns that join in each round.
const PATTERNS_PER_ROUND: usize = 60_000;
/// A pattern that more windows trap is unlikely to lose them all to a new choice.
const FEW_HITS: usize = 2;

/// Returns a proved cover with 2^`address_width` polynomials and this many passes, if the search
/// finds one.
///
/// Every single error in the window gets an address of its own. The other addresses get those
/// polynomials that together trap all the patterns which that leaves open.
pub fn search_cover(
    code: &Cyclic,
    address_width: usize,
    multiplier: usize,
    passes: usize,
) -> Option<Cover> {
    let address_bits = address::search(code, address_width)?;
    let (polynomials, hardest) = (Vec::new(), Vec::new());
    let mut cover =
        Cover { generator: code.generator, multiplier, passes, address_bits, polynomials, hardest };
    cover.polynomials = lightest_polynomials(code, &cover);
    let keep = |kept: &mut Vec<Word>, error| {
        kept.push(error);
        ControlFlow::Continue(())
    };
    let open = fold_open_patterns(code, &cover, passes, keep).ok()?;
    let mut choices = Choices::new(code, &cover);
    for _ in 0..ROUNDS {
        let missed = with_few_hits(code, &cover, &open, 0);
        if missed.is_empty() {
            return Some(Cover { hardest: prove_cover(code, &cover).ok()?, ..cover });
        }
        for patterns in [missed, with_few_hits(code, &cover, &open, FEW_HITS)] {
            let stride = patterns.len().div_ceil(PATTERNS_PER_ROUND);
            patterns.into_iter().step_by(stride).for_each(|error| choices.require(error));
        }
        cover.polynomials = choices.improve(&cover.polynomials)?;
    }
    None
}

/// Returns, for each address, the polynomial that supposes the fewest errors inside the window.
fn lightest_polynomials(code: &Cyclic, cover: &Cover) -> Vec<Message> {
    let with_address =
        |terms: Word| (terms as Message, cover.address(code.parity(terms as Message)));
    let all = Vec::from_iter(Patterns::new(code.k, Cover::MAX_TERMS).map(with_address));
    let lightest = |address: usize| {
        let weight = |&&(terms, of_terms): &&(Message, usize)| {
            terms.count_ones() + (of_terms ^ address).count_ones()
        };
        all.iter().min_by_key(weight).map_or(0, |polynomial| polynomial.0)
    };
    (0..1 << cover.address_bits.len()).map(lightest).collect()
}

/// Returns the patterns that at most `hits` windows trap.
fn with_few_hits(code: &Cyclic, cover: &Cover, patterns: &[Word], hits: usize) -> Vec<Word> {
    let decoder = Kasami::new(code, cover);
    let has_few = |&error: &Word| decoder.later_hit(error, hits).is_none();
    let parts = Vec::from_iter(patterns.chunks(4096));
    threads::map(&parts, |part| Vec::from_iter(part.iter().copied().filter(has_few))).concat()
}
