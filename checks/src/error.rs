//! The errors of this crate.

use std::fmt;
use std::io;
use std::path::PathBuf;

pub(crate) const NOTHING_COMPARED: &str = "no result was compared, as all words are uncorrectable and the design has \
    no flag for that; give --port out_uncorrectable=NAME, or words that can be corrected";

/// Why a design or a trace could not be checked. A design that fails its check is no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A user's Verilog cannot be read without Yosys.
    #[error("--rtl needs Yosys")]
    NoYosys(#[source] qrfec_host::Error),
    /// Faults cannot be proved undetectable without ABC.
    #[error("yosys-abc is not on PATH; it comes with `apt-get install yosys`")]
    NoProver,
    /// A folder was named in place of a file of Verilog.
    #[error("{0} is a folder; give --rtl its files")]
    RtlIsFolder(PathBuf),
    /// A file of Verilog cannot be opened.
    #[error("cannot read {path}; check --rtl")]
    UnreadableRtl {
        /// The path of the file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// This file is in VHDL.
    #[error(
        "{0} is VHDL, which Yosys does not read; convert it with `ghdl --synth --out=verilog`, or give a trace of it to `qrfec check`"
    )]
    RtlIsVhdl(PathBuf),
    /// This text would not stay one word in a script of Yosys.
    #[error(
        "{0:?} cannot be passed to Yosys; leave out spaces, quotes, semicolons and #, and do not begin with -"
    )]
    NotOneWord(String),
    /// The Verilog has no module of this name.
    #[error("these files have no module {0}; check --top and --rtl")]
    NoSuchTop(String),
    /// Yosys refuses the Verilog, with this message.
    #[error(
        "Yosys cannot read the design: {0}\nIf other tools take it, try a newer Yosys, or simulate it with Verilator \
         and give its trace to `qrfec check`"
    )]
    RefusedByYosys(String),
    /// A simulation has found no failure, but has compared no result.
    #[error("{NOTHING_COMPARED}")]
    NothingCompared,
    /// The text of a stuck bit has the wrong form.
    #[error("--stuck takes the form engine.remainder[3]=0")]
    BadStuckBit,
    /// The design lacks the bit that should be stuck.
    #[error("--stuck takes a name as a trace shows it, without the top's own")]
    NoSuchStuckBit(#[source] qrfec_cosim::Error),
    /// A trace was given the name of its own save file.
    #[error("{0} is the name of the save file; end the trace's name in .vcd")]
    TraceNamedAsSaveFile(PathBuf),
    /// The name of a trace asks for a format that cannot be written.
    #[error("{0} names a format that qrfec does not write; end it in .vcd, .vcd.gz or .fst")]
    UnknownTraceFormat(PathBuf),
    /// These scopes of a trace all have the ports, and differ.
    #[error("several instances have these ports; give --scope with one of:{}", Listed(.0))]
    SeveralScopes(Vec<String>),
    /// A trace lacks the scope that was asked for.
    #[error("{trace} has no scope {wanted}. These have the ports:{}", Listed(.with_ports))]
    NoSuchScope {
        /// The name of the trace.
        trace: String,
        /// The scope that was asked for.
        wanted: String,
        /// The scopes that could be checked.
        with_ports: Vec<String>,
    },
    /// No scope of a trace has the ports.
    #[error(
        "no scope of {trace} has the ports of the {wanted}. Name them with --port in_data=NAME --port out_data=NAME, \
         or give --scope to see the signals of one of:{}",
        Listed(.scopes)
    )]
    NoScopeHasPorts {
        /// The name of the trace.
        trace: String,
        /// The code and the side, and why the likeliest scope does not suit them.
        wanted: String,
        /// All scopes of the trace.
        scopes: Vec<String>,
    },
    /// The signals of a scope do not suit their roles.
    #[error("{scope}")]
    UnsuitableScope {
        /// The path of the scope.
        scope: String,
        /// What is wrong with its signals.
        source: qrfec_cosim::Error,
    },
    /// A trace could not be read.
    #[error(transparent)]
    Formats(#[from] qrfec_formats::Error),
    /// There is no such core.
    #[error(transparent)]
    Hdl(#[from] qrfec_hdl::Error),
    /// There is no such software decoder.
    #[error(transparent)]
    Codec(#[from] qrfec_codec::Error),
    /// The design does not suit a testbench.
    #[error(transparent)]
    Cosim(#[from] qrfec_cosim::Error),
    /// The simulator cannot run the design.
    #[error(transparent)]
    Simulator(#[from] qrfec_sim::Error),
    /// A tool has failed, or a file could not be written.
    #[error(transparent)]
    Host(#[from] qrfec_host::Error),
}

/// The first scopes of a list, each on a line of its own.
struct Listed<'a>(&'a [String]);

impl fmt::Display for Listed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_LISTED: usize = 20;
        for scope in self.0.iter().take(MAX_LISTED) {
            write!(f, "\n  {}", scope.escape_debug())?;
        }
        match self.0.len() {
            0 => write!(f, " none"),
            1..=MAX_LISTED => Ok(()),
            count => write!(f, "\n  and {} more", count - MAX_LISTED),
        }
    }
}
