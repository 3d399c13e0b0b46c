//! A layout that explains a view.

use super::views::View;
use qrfec_codec::Code;
use qrfec_formats::words::Reading;

pub(super) struct Fit {
    pub code: Code,
    pub description: String,
    pub reading: Reading,
    pub is_recovered: bool,
    /// The bits by which this layout explains the words better than chance does.
    pub evidence: f64,
    /// The bits that it took to choose this layout and this reading. Of two fits with equal evidence,
    /// the cheaper one wins.
    pub cost: f64,
}

impl Fit {
    pub fn new(code: Code, description: String, view: &View, evidence: f64, cost: f64) -> Self {
        Self {
            code,
            description,
            reading: view.reading.clone(),
            is_recovered: false,
            evidence,
            cost,
        }
    }
}
