//! A layout that explains a view.

use super::views::View;
use qrfec_codec::Code;
use qrfec_formats::words::Reading;

pub(super) struct Fit {
    pub code: Code,
    pub description: String,
    pub reading: Reading,
    pub is_recovered: bool,
    /// In bits, as is what it took to choose this layout and this reading.
    pub evidence: f64,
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
