//! The two kinds of matrix that define a code.

use qrfec_codec::{Code, Word};

/// What the rows of a matrix are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixKind {
    /// Each row is the codeword of one message bit, the highest first (`--matrix`).
    Generator,
    /// Each row is a parity check that all codewords meet (`--parity-check`).
    ParityCheck,
}

impl MatrixKind {
    pub(super) fn option(self) -> &'static str {
        if self == Self::Generator { "--matrix" } else { "--parity-check" }
    }

    pub(super) fn other(self) -> Self {
        if self == Self::Generator { Self::ParityCheck } else { Self::Generator }
    }

    pub(super) fn code(self, n: usize, rows: &[Word]) -> Result<Code, qrfec_codec::Error> {
        if self == Self::Generator {
            Code::from_matrix(n, rows)
        } else {
            Code::from_parity_check(n, rows)
        }
    }

    /// Returns the advice for a matrix that is of this kind, but was given as the other.
    pub(super) fn advice(self, code: &Code) -> String {
        let noun = if self == Self::Generator { "generator" } else { "parity-check" };
        format!(
            "probably the {noun} matrix of the {code} code. If so, give it as {}",
            self.option()
        )
    }
}
