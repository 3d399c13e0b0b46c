//! The errors of this crate.

use std::path::PathBuf;

/// Why a package could not be made or installed. Each message names the cause and the fix.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no language.
    #[error("'{0}' is no language; use verilog, vhdl or c")]
    UnknownLanguage(String),
    /// C cannot give what was asked for. The text says why, and what would do.
    #[error("{0}")]
    NotInC(String),
    /// The name cannot start the name of a function.
    #[error(
        "{0:?} cannot start a C identifier; use up to 64 letters, digits and underscores, with a letter first"
    )]
    BadCName(String),
    /// The name of the folder is empty.
    #[error("--out is empty; name a folder")]
    NoFolder,
    /// This file is in the way, and no manifest lists it.
    #[error("{0} was not written by qrfec; move it away, or choose another --out")]
    ForeignFile(PathBuf),
    /// This file is in the way, and no longer matches its manifest.
    #[error("{0} has been changed since qrfec wrote it; move it away, or choose another --out")]
    ChangedFile(PathBuf),
    /// This file has the name of a manifest, but not its form.
    #[error("{0} is no manifest that this qrfec can read; choose another --out")]
    BadManifest(PathBuf),
    /// A template is faulty.
    #[error("a template of qrfec is faulty: {0}")]
    Template(String),
    /// There is no such core.
    #[error(transparent)]
    Hdl(#[from] qrfec_hdl::Error),
    /// The vectors of the testbench could not be made.
    #[error(transparent)]
    Cosim(#[from] qrfec_cosim::Error),
    /// A file could not be written.
    #[error(transparent)]
    Host(#[from] qrfec_host::Error),
}
