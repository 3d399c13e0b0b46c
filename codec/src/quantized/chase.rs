//! Chase's second algorithm.

use super::received::Received;
use crate::{Code, Decoder, Word};

/// The test words follow a Gray code. An extended code needs only those whose weight has the parity
/// of t, since the others decode to nothing new; so its weakest bit is spent on that parity.
///
/// An uncorrectable test word gives the codeword of its own message bits.
pub(super) fn cheapest(code: &Code, hard: &Decoder, order: usize, received: &Received) -> Word {
    let mut weakest = received.weakest_first().map(|position| (1 as Word) << position);
    let balance = if code.is_extended() { weakest.next().unwrap_or(0) } else { 0 };
    let mut flips = [0; 6];
    flips[..order].iter_mut().zip(weakest).for_each(|(flip, bit)| *flip = bit);

    let is_balanced = (received.hard ^ code.mask()).count_ones() as usize % 2 == code.t() % 2;
    let mut test = received.hard ^ if is_balanced { 0 } else { balance };
    let mut best = (u32::MAX, 0);
    for step in 0..1u32 << order {
        if step > 0 {
            test ^= balance ^ flips[step.trailing_zeros() as usize];
        }
        let candidate = code.encode(hard.decode(test).message);
        let cost = received.cost(candidate ^ received.hard);
        if cost < best.0 {
            best = (cost, candidate);
        }
    }
    best.1
}
