//! The errors of this crate.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

/// Why a file could not be written, or a tool could not be run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to write a file.
    #[error("cannot write {path}; choose a place that exists and that you may write to")]
    CannotWrite {
        /// The file, or its folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The name of an output file is that of a folder.
    #[error("{0} is a folder; name a file")]
    IsFolder(PathBuf),
    /// A file of the user's is in the way.
    #[error("{path} {reason}; delete it or move it away, or choose another name")]
    InTheWay {
        /// The user's file.
        path: PathBuf,
        /// Why it counts as the user's.
        reason: Foreign,
    },
    /// The system refused to make a temporary folder.
    #[error("cannot make a temporary folder; check TMPDIR")]
    NoTemporaryFolder(#[source] io::Error),
    /// No program of this name is installed.
    #[error(
        "{0} is not on PATH; install it with `apt-get install {0}` or `pip install yowasp-{0}`"
    )]
    MissingTool(String),
    /// The system refused to start a tool, or lost track of it.
    #[error("cannot start {tool}")]
    CannotStart {
        /// The program's path.
        tool: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// A tool ended with a failure.
    #[error("{tool} failed ({status}); its log ends:\n{log_tail}")]
    ToolFailed {
        /// The program's path.
        tool: PathBuf,
        /// How it ended.
        status: ExitStatus,
        /// The last lines that it printed.
        log_tail: String,
    },
    /// A file that a tool should have written cannot be read.
    #[error("the tool did not write {path}")]
    MissingOutput {
        /// The path of the file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// A signal asked the process to end.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    /// Returns a function for `map_err` that blames a failed write on `path`.
    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::CannotWrite { path: path.to_owned(), source }
    }
}

/// Why an existing file counts as the user's, so that it must not be replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Foreign {
    /// Another program wrote it, or it went through a pipe, where no checksum can be filled in.
    #[error("was not written by qrfec, or not with a checksum")]
    NoChecksum,
    /// Its checksum no longer matches.
    #[error("has been changed since qrfec wrote it")]
    Changed,
}
