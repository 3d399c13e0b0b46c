//! The crate's one error type.

/// The reason why a core could not be made. Each message names the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no architecture.
    #[error("'{0}' is no architecture; use one of euclid, gao, table, ltd, trap, coset, kasami")]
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
    /// The name cannot start an entity's name.
    #[error(
        "{0:?} cannot start a VHDL identifier; use no underscore first, last or next to another"
    )]
    BadVhdlName(String),
    /// The text names no polarity.
    #[error("'{0}' is no reset; use active-high or active-low")]
    UnknownReset(String),
    /// The text names no kind of ports.
    #[error("'{0}' is no interface; use axis or plain")]
    UnknownProtocol(String),
    /// The text is no width of a narrow port.
    #[error(
        "a port cannot be '{0}' bits wide; use 1 or 8, or leave it out for a word in each transfer"
    )]
    BadWidth(String),
    /// The text names no role of a port.
    #[error("'{name}' is no role; use one of {roles}")]
    UnknownRole {
        /// The text that was given.
        name: String,
        /// The roles that there are.
        roles: String,
    },
    /// The text names no component.
    #[error("'{0}' is no module; use one of gf-multiplier, syndromes, solver, datapath, chien")]
    UnknownPart(String),
    /// A typed block's parameter does not suit the code.
    #[error(
        "the port {port} has {needed} bits for this code, but its type has {given}; correct the type"
    )]
    Width {
        /// The port's name.
        port: String,
        /// The port's width for the code.
        needed: usize,
        /// The width of its type.
        given: usize,
    },
    /// No option of a core has this name.
    #[error("'{0}' is no option of a core")]
    UnknownOption(String),
    /// The text is no value of its option. The message says what would be one.
    #[error("{0}")]
    BadValue(String),
    /// There is no such software decoder for the core to follow.
    #[error(transparent)]
    Codec(#[from] qrfec_codec::Error),
    /// The architecture does not serve this length, or cannot take this shape. The text says why,
    /// and what would do.
    #[error("{0}")]
    Unsupported(String),
}
