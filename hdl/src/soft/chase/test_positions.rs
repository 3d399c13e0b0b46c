//! The bits of a word that the test words flip.

use crate::soft::engine::Feed;
use crate::soft::weakest::sorter;
use qrfec_circuit::{Module, Wire, mux};
use qrfec_codec::QuantizedDecoder;

/// The positions that a word's test words flip. All wires are valid from the cycle after the word's
/// last value, until the next word's first.
pub(super) struct TestPositions {
    /// The least reliable positions. Those after the first `balancing` follow a Gray code.
    pub weakest: Vec<Wire>,
    /// The number of positions that only keep the parity, which is 1 for an extended code and else
    /// 0. Such a code needs only the test words whose weight has the parity of t, since the others
    /// decode to nothing new.
    pub balancing: usize,
    /// Whether the weight of the received word differs in parity from t.
    pub is_unbalanced: Wire,
}

impl TestPositions {
    pub fn new(m: &mut Module, model: &QuantizedDecoder, feed: &Feed, takes: &Wire) -> Self {
        let (code, balancing) = (model.code(), usize::from(model.code().is_extended()));
        let is_unbalanced = m.register("is_unbalanced", 1);
        let start = Wire::flag((code.mask().count_ones() as usize + code.t()) % 2 == 1);
        let so_far = m.wire("parity_so_far", &mux(&feed.is_first, &start, &is_unbalanced));
        m.update(&is_unbalanced, &[(takes, &(so_far ^ &feed.sign))]);
        m.describe(&[("is_unbalanced", "the word's weight differs in parity from t")]);

        let (places, mut weakest) = (balancing + model.order(), Vec::new());
        if places > 0 {
            let inputs = [
                ("enable", takes),
                ("is_first", &feed.is_first),
                ("magnitude", &feed.magnitude),
                ("position", &feed.position),
            ];
            let sorter = m.place(
                "sorter",
                sorter(places, feed.magnitude.width, feed.position.width),
                &inputs,
            );
            weakest.extend((0..places).map(|place| sorter.output(&format!("weakest_{place}"))));
        }
        Self { weakest, balancing, is_unbalanced }
    }
}

pub(super) fn summary(model: &QuantizedDecoder) -> String {
    format!("Chase's algorithm with {}", crate::wording::counted(1 << model.order(), "test word"))
}
