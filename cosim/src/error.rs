/// Why a design could not be checked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The design's ports do not suit their roles. The text says why, and what would do.
    #[error("{0}")]
    Ports(String),
    /// The design has no flag for uncorrectable words, and these outputs have no role.
    #[error(
        "no port is the flag for an uncorrectable word, and {} may be it; give --port out_uncorrectable=NAME, or {}",
        .0.join(" or "),
        Vec::from_iter(.0.iter().map(|name| format!("--ignore {name}"))).join(" ")
    )]
    MayBeTheFlag(Vec<String>),
    /// A sweep of all inputs of this many bits would never end.
    #[error("2^{0} words are too many; sample them with --random N")]
    TooManyWords(usize),
    /// A word of this many bits cannot have as many errors as were asked for.
    #[error("a word has {0} bits; give a --weight of {0} at most")]
    TooManyErrors(usize),
    /// The text names no [`Shard`](crate::Shard).
    #[error("a shard is I/N with I from 1 to N, such as 3/8")]
    BadShard,
    /// The simulator cannot run the design.
    #[error(transparent)]
    Simulator(#[from] qrfec_sim::Error),
    /// There is no such code or decoder.
    #[error(transparent)]
    Codec(#[from] qrfec_codec::Error),
    /// Reading the words failed, or writing a trace.
    #[error(transparent)]
    File(#[from] Box<dyn std::error::Error + Send + Sync>),
}
