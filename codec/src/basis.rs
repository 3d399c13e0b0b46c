//! Gaussian elimination on words.

use crate::word::Word;

/// The codeword that has a one at `pivot` and zeros at all other pivots.
#[derive(Clone, Copy)]
pub struct BasisRow {
    /// The position at which only this row has a one.
    pub pivot: usize,
    /// The bits of the row.
    pub codeword: Word,
}

/// Returns a basis of what `words` span. It is systematic on the first independent positions of
/// `ranking`, and in their order.
pub fn eliminate(words: &[Word], ranking: impl IntoIterator<Item = usize>) -> Vec<BasisRow> {
    let mut codewords = words.to_vec();
    let mut pivots = Vec::with_capacity(codewords.len());
    for position in ranking {
        let (done, bit) = (pivots.len(), 1 << position);
        let Some(found) = (done..codewords.len()).find(|&i| codewords[i] & bit != 0) else {
            continue;
        };
        codewords.swap(done, found);
        let pivot = codewords[done];
        for codeword in &mut codewords {
            *codeword ^= std::hint::select_unpredictable(*codeword & bit != 0, pivot, 0);
        }
        codewords[done] = pivot;
        pivots.push(position);
    }
    pivots
        .into_iter()
        .zip(codewords)
        .map(|(pivot, codeword)| BasisRow { pivot, codeword })
        .collect()
}

pub(crate) fn rank(words: &[Word]) -> usize {
    eliminate(words, 0..128).len()
}
