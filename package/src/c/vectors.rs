//! The vectors of the self-test.

use super::syntax::literal;
use crate::test_words::{TestWord, TestWords};
use qrfec_codec::{Code, Decoded};
use qrfec_hdl::Architecture;

/// Each number of errors gets so many random words.
const WORDS: usize = 6;
/// The self-test also tries each rotation of an error, so it needs few of the chosen ones.
const CHOSEN: usize = 128;
/// Up to this many correctable errors, the self-test tries them all.
pub(super) const MAX_PATTERNS: u64 = 120_000;

/// Writes a row for each vector: the message, its codeword, the received word, and the reference
/// decoder's answer.
pub(super) fn rows(code: &Code) -> String {
    let (n, k, mut words) = (code.n(), code.k(), TestWords::new(code));
    let mut all = words.of_weights((0..words.weights()).flat_map(|weight| [weight; WORDS]));
    all.extend(words.bursts(code.t()));
    all.extend(words.extremes());
    all.extend(words.chosen(Architecture::Trap).into_iter().take(CHOSEN));
    let row = |word: TestWord| {
        let (sent, received) = (word.message, word.received(code));
        let Decoded { message, errors } = words.reference.decode(received);
        let fields = [(sent.into(), k), (code.encode(sent), n), (received, n), (message.into(), k)];
        let fields = fields.map(|(value, bits)| literal(value, bits));
        format!("    {{{}, {}}}", fields.join(", "), errors.map_or(-1, i32::from))
    };
    all.into_iter().map(row).collect::<Vec<_>>().join(",\n")
}
