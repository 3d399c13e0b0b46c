//! The vectors of the shipped testbench.

use super::syntax::literal;
use crate::hardware::Language;
use qrfec_codec::bits::{mask, random_pattern};
use qrfec_codec::{Decoded, Decoder, Message, Word};
use qrfec_hdl::Core;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// About as many cycles as an event-driven simulator should be asked to run.
const CYCLES: u64 = 60_000;

/// A line for each vector.
pub(super) fn of(core: &Core, language: Language) -> Vec<String> {
    let (code, reference) = (core.code(), Decoder::fastest(core.code()));
    let (n, k, t) = (code.n(), code.k(), code.t());
    let mut random = SplitMix64::seed_from_u64(0);
    let mut pattern = |bits, weight| random_pattern(bits, weight, || random.next_u64());

    // Errors in the parity bits alone, at both ends of the word, and then of each weight in turn.
    let mut errors: Vec<Word> = vec![mask(t), 1 << (n - 1) | mask(t - 1)];
    let count = (CYCLES / core.cycles_per_word()).clamp(t as u64 + 2, 512) as usize;
    for weight in (0..t + 2).cycle().take(count) {
        // Past t, look for an uncorrectable word. A perfect code has none.
        let tries: Vec<Word> =
            (0..if weight > t { 8 } else { 1 }).map(|_| pattern(n, weight)).collect();
        errors.push(
            *tries
                .iter()
                .find(|&&error| reference.decode(error).errors.is_none())
                .unwrap_or(&tries[0]),
        );
    }
    let [short, long] = [k, n].map(|bits| bits.next_multiple_of(8));
    let line = |error: Word| {
        let message = random.next_u64() & mask(k) as Message;
        let word = code.encode(message) ^ error;
        let expected = match error.count_ones() {
            weight if weight as usize <= t => Decoded { message, errors: Some(weight as u8) },
            _ => reference.decode(word),
        };
        let user = expected.errors.map_or(1, |count| count << 1);
        let fields = [
            (short, message.into()),
            (long, code.encode(message)),
            (long, word),
            (short, expected.message.into()),
            (8, user.into()),
        ];
        let fields = fields.map(|(width, value)| literal(language, width, value)).join(", ");
        match language {
            Language::Verilog => format!("vector({fields});"),
            Language::Vhdl => format!("({fields})"),
        }
    };
    errors.into_iter().map(line).collect()
}
