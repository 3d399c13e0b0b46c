//! Random words of up to 32 bits, which stay in vectors from their making to their planes.

use super::cargo::{Cargo, USER_BITS};
use crate::cosim::random_words::{RandomWords, Recipe};
use crate::framing::status;
use qrfec_codec::{Decoder, NarrowDecoded};
use qrfec_sim::LANES;

/// As [`Cargo::load`], for a decoder of messages and the batch that starts with word `first`.
#[inline(always)]
pub fn load_narrow(cargo: &mut Cargo, recipe: &Recipe, first: u64, reference: &Decoder) -> bool {
    let RandomWords { messages: [messages, _], words: [words], weights } =
        &RandomWords::new(recipe, first / LANES as u64);
    let (code, t) = (recipe.code, recipe.code.t() as u32);
    let (mut decoded, mut answers) = ([NarrowDecoded::default(); LANES], [0; LANES]);
    reference.decode_narrow_batch(words, &mut decoded);
    let (packed, mut differences) = (|message: u32, user: u32| message << USER_BITS | user, 0);
    for place in 0..LANES {
        answers[place] =
            packed(decoded[place].message().into(), status(decoded[place].errors()).into());
        differences |= if weights[place] <= t {
            answers[place] ^ packed(messages[place], 2 * weights[place])
        } else {
            0
        };
    }
    if recipe.weights.contains(&(code.t() + 1)) && code.is_extended() {
        for place in (0..LANES).filter(|&place| weights[place] == t + 1) {
            differences |= answers[place] ^ packed(code.message_of(words[place].into()) as u32, 1);
        }
    }
    cargo.load_narrow(words, &answers);
    differences == 0
}
