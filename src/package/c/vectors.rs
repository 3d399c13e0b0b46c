//! The vectors of the self-test.

use super::syntax::literal;
use qrfec_codec::bits::{mask, random_pattern};
use qrfec_codec::{Code, Decoded, Decoder, Message};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// For each number of errors, from none to one too many.
const WORDS: usize = 6;

/// Message, codeword, received word, and what the reference decoder makes of that.
pub(super) fn rows(code: &Code) -> String {
    let (n, k, reference) = (code.n(), code.k(), Decoder::fastest(code));
    let mut random = SplitMix64::seed_from_u64(0);
    let row = |index: usize| {
        let sent = random.next_u64() & mask(k) as Message;
        let codeword = code.encode(sent);
        let received = codeword ^ random_pattern(n, index / WORDS, || random.next_u64());
        let Decoded { message, errors } = reference.decode(received);
        let fields = [(sent.into(), k), (codeword, n), (received, n), (message.into(), k)];
        let fields = fields.map(|(value, bits)| literal(value, bits));
        format!("    {{{}, {}}}", fields.join(", "), errors.map_or(-1, i32::from))
    };
    (0..WORDS * (code.t() + 2)).map(row).collect::<Vec<_>>().join(",\n")
}
