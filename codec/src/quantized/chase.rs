//! Chase's second algorithm.

use super::received::Received;
use super::search::CodewordSearch;
use crate::step::{Observer, Step};
use crate::{Code, Decoder, Error, SoftOptions, Word};

const MAX_ORDER: usize = 6;

/// Gives a hard decoder 2^order test words, whose flips follow a Gray code.
///
/// An extended code needs only the test words whose weight has the parity of t, since the others
/// decode to nothing new. So its weakest bit is flipped whenever that parity needs it. An
/// uncorrectable test word gives the codeword of its own message bits.
pub(super) struct Chase {
    hard_decoder: Decoder,
    order: usize,
}

impl Chase {
    /// The order is the highest that the options allow. With none given, it is t + 1.
    pub fn new(code: &Code, options: &SoftOptions) -> Result<Self, Error> {
        options.check(MAX_ORDER, 1)?;
        let allowed = options.candidates.map(|candidates| candidates.ilog2() as usize);
        let order = options.order.into_iter().chain(allowed).min().unwrap_or(code.t() + 1);
        Ok(Self { hard_decoder: Decoder::fastest(code), order: order.min(MAX_ORDER) })
    }
}

impl CodewordSearch for Chase {
    fn best(&self, code: &Code, received: &Received, observer: &mut Observer) -> Word {
        let order = self.order;
        let mut weakest = received.weakest_first().map(|position| (1 as Word) << position);
        let balance = if code.is_extended() { weakest.next().unwrap_or(0) } else { 0 };
        let mut flips = [0; MAX_ORDER];
        flips[..order].iter_mut().zip(weakest).for_each(|(flip, bit)| *flip = bit);

        let is_balanced = (received.hard ^ code.mask()).count_ones() as usize % 2 == code.t() % 2;
        let mut test = received.hard ^ if is_balanced { 0 } else { balance };
        let (mut best, mut best_cost) = (0, u32::MAX);
        for step in 0..1u32 << order {
            if step > 0 {
                test ^= balance ^ flips[step.trailing_zeros() as usize];
            }
            let candidate = code.encode(self.hard_decoder.decode(test).message);
            observer.note(|| Step::Candidate {
                flips: test ^ received.hard,
                error: candidate ^ received.hard,
            });
            let cost = received.cost(candidate ^ received.hard);
            if cost < best_cost {
                (best, best_cost) = (candidate, cost);
            }
        }
        observer.note(|| Step::SearchEnds { is_plain: false });
        best
    }

    fn effort(&self) -> SoftOptions {
        SoftOptions { order: Some(self.order), ..SoftOptions::default() }
    }

    fn order(&self) -> usize {
        self.order
    }

    fn candidates(&self) -> usize {
        1 << self.order
    }
}
