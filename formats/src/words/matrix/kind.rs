//! The two kinds of matrix that define a code.

use qrfec_codec::{Code, Word};

/// What the rows of a matrix are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixKind {
    /// Each row is the codeword of one message bit, the highest first (`--matrix`).
    Generator,
    /// The same, even if the matrix looks like a parity-check matrix (`--as-generator`).
    SureGenerator,
    /// Each row is a parity check that all codewords meet (`--parity-check`).
    ParityCheck,
}

impl MatrixKind {
    pub(super) fn is_generator(self) -> bool {
        self != Self::ParityCheck
    }

    pub(super) fn option(self) -> &'static str {
        if self.is_generator() { "--matrix" } else { "--parity-check" }
    }

    pub(super) fn other(self) -> Self {
        if self.is_generator() { Self::ParityCheck } else { Self::Generator }
    }

    pub(super) fn code(self, n: usize, rows: &[Word]) -> Result<Code, qrfec_codec::Error> {
        if self.is_generator() {
            Code::from_matrix(n, rows)
        } else {
            Code::from_parity_check(n, rows)
        }
    }

    /// Returns the advice for a matrix that is of this kind, but was given as the other.
    pub(super) fn advice(self, code: &Code) -> String {
        let noun = if self.is_generator() { "generator" } else { "parity-check" };
        format!(
            "probably the {noun} matrix of the {code} code. If so, give it as {}",
            self.option()
        )
    }
}
