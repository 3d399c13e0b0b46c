//! The natural ways for the same codewords to carry a message, which words alone cannot tell apart.

use qrfec_codec::bits::{eliminate, mask};
use qrfec_codec::{Code, Word};

/// Returns each order with a phrase that says where its message lies: in the highest or the lowest bits, either
/// way round, and in the code's own bits the other way round.
pub(super) fn natural(code: &Code) -> Vec<(Code, &'static str)> {
    let (n, k, rows) = (code.n(), code.k(), code.matrix());
    let on = |positions: Vec<usize>| {
        let basis = eliminate(&rows, positions);
        // The message stands in the word as it is, unless the whole word is inverted.
        let setting =
            basis.iter().filter(|row| code.mask() >> row.pivot & 1 == 1 && code.mask() != mask(n));
        let pattern = setting.fold(code.mask(), |pattern, row| pattern ^ row.codeword);
        (basis.len() == k).then(|| (Vec::from_iter(basis.iter().map(|row| row.codeword)), pattern))
    };
    let orders = [
        (on((n - k..n).rev().collect()), "the message in the high bits"),
        (on((0..k).rev().collect()), "the message in the low bits"),
        (on((n - k..n).collect()), "the message reversed in the high bits"),
        (on((0..k).collect()), "the message reversed in the low bits"),
        (Some((rows.iter().rev().copied().collect(), code.mask())), "the message reversed"),
    ];
    let built = |(order, phrase): (Option<(Vec<Word>, Word)>, _)| {
        let (ordered_rows, pattern) = order
            .filter(|(ordered_rows, pattern)| (ordered_rows, *pattern) != (&rows, code.mask()))?;
        Some((Code::from_matrix(n, &ordered_rows).ok()?.with_mask(pattern).ok()?, phrase))
    };
    orders.into_iter().filter_map(built).collect()
}
