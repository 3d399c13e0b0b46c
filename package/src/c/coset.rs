//! The fast decoder: a table holds the answer for each syndrome.

use super::matrices::{generator_rows, message_rows};
use super::syntax::{elements, unsigned};
use minijinja::{Value, context};
use qrfec_codec::bits::{Patterns, gather, positions};
use qrfec_codec::{Code, Word};

pub(super) fn summary(code: &Code) -> String {
    format!("a table of {} syndromes, and no branch", 1 << (code.n() - code.k()))
}

pub(super) fn values(code: &Code) -> Value {
    let (n, k, t) = (code.n(), code.k(), code.t());
    let (generator, messages) = (generator_rows(code), message_rows(code));
    // A word differs from the codeword of its own message only in the bits that are not read for it.
    let checks: Vec<usize> = (0..n).filter(|&bit| messages[bit] == 0).collect();
    let syndrome = |bit: usize| gather(1 << bit ^ combine(&generator, messages[bit]), &checks);
    let syndromes: Vec<Word> = (0..n).map(syndrome).collect();
    let mut answers = vec![0; 1 << (n - k)];
    for error in Patterns::new(n, t) {
        answers[combine(&syndromes, error) as usize] =
            Word::from(error.count_ones() + 1) << k | combine(&messages, error);
    }
    let answer_bits = k + (t + 1).ilog2() as usize + 1;
    context! {
        codeword_of => by_bytes("codeword_of", "message", &generator, n),
        message_of => by_bytes("message_of", "word", &messages, k),
        syndrome_of => by_bytes("syndrome_of", "word", &syndromes, n - k),
        answer_type => unsigned(answer_bits),
        answer_count => answers.len(),
        answers => elements(&answers, answer_bits, 4),
    }
}

/// Returns the XOR of the rows that the ones of `bits` select.
fn combine(rows: &[Word], bits: Word) -> Word {
    positions(bits).fold(0, |sum, bit| sum ^ rows[bit])
}

/// Writes a function that combines rows of `bits` bits, with a table for each byte of its argument.
fn by_bytes(function: &str, argument: &str, rows: &[Word], bits: usize) -> String {
    let (mut tables, mut terms) = (String::new(), Vec::new());
    for (byte, rows) in rows.chunks(8).enumerate() {
        let sums: Vec<Word> =
            (0..1 << rows.len()).map(|selected| combine(rows, selected)).collect();
        let (kind, size) = (unsigned(bits), sums.len());
        tables += &format!(
            "    static const {kind} BYTE{byte}[{size}] = {{\n{}\n    }};\n",
            elements(&sums, bits, 8)
        );
        let shift = if byte == 0 { String::new() } else { format!(" >> {}", 8 * byte) };
        terms.push(format!("BYTE{byte}[{argument}{shift} & {:#x}u]", size - 1));
    }
    format!(
        "static uint32_t {function}(uint32_t {argument})\n{{\n{tables}    return (uint32_t){};\n}}",
        terms.join("\n        ^ ")
    )
}
