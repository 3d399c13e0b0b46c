//! The errors of this crate.

use std::path::PathBuf;

/// Why a design could not be measured.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no target.
    #[error("'{0}' is no target; use ice40, up5k, ecp5 or xilinx")]
    UnknownTarget(String),
    /// The report of Yosys lacks the numbers of cells.
    #[error("Yosys gave no cell counts; it may be too old")]
    NoCellCounts,
    /// The log of nextpnr lacks the number of logic cells.
    #[error("nextpnr gave no count of logic cells")]
    NoLogicCells,
    /// The report of nextpnr lacks the clock rate.
    #[error("nextpnr reported no clock rate")]
    NoClockRate,
    /// A tool wrote a report that is no JSON.
    #[error("{path} is no JSON")]
    BadReport {
        /// The report's file.
        path: PathBuf,
        /// Where its text goes wrong.
        source: serde_json::Error,
    },
    /// A tool is missing or has failed, or a file could not be written.
    #[error(transparent)]
    Host(#[from] qrfec_host::Error),
}
