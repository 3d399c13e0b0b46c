/// Why a core could not be made. Each message names the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no architecture.
    #[error("'{0}' is no architecture; use one of euclid, gao, table, ltd, trap")]
    UnknownArchitecture(String),
    /// The text is no degree of parallelism.
    #[error(
        "'{0}' is no degree of parallelism; use a number from 1 (smallest) up, or full (fastest)"
    )]
    BadParallel(String),
    /// The name cannot start a module's name.
    #[error(
        "{0:?} is no Verilog identifier; use up to 64 letters, digits and underscores, \
         with no digit first and no keyword"
    )]
    BadName(String),
    /// The architecture does not serve this length. The text says why, and what does.
    #[error("{0}")]
    Unsupported(String),
}
