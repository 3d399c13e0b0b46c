//! Reads the traces of any simulator, VCD or FST, in one pass and in little memory.
//!
//! ```
//! use qrfec_formats::traces::{Trace, Trigger};
//!
//! let vcd = "$timescale 1ns $end $var wire 1 ! clk $end $var wire 4 # data $end
//!     $enddefinitions $end #0 0! b1010 # #5 1! b0011 # #10 0! #15 1!\n";
//! let trace = Trace::read("run.vcd".into(), Box::new(vcd.as_bytes()), None)?;
//! let (columns, mut rows) = (trace.signals().to_vec(), Vec::new());
//! trace.read_rows(&columns, Trigger::Clock(0), |row| {
//!     rows.push((row.time, row.levels[1].value));
//!     Ok::<(), qrfec_formats::Error>(())
//! })?;
//! assert_eq!(rows, [(5, 0b1010), (15, 0b0011)]);
//! # Ok::<(), qrfec_formats::Error>(())
//! ```

mod changes;
mod declarations;
mod fst;
mod progress;
mod rows;
mod signals;
mod vcd;

pub use rows::{Omissions, Row, Trigger};
pub use signals::{Level, Signal};

use crate::error::{Error, Result};
use changes::Stop;
use declarations::Declarations;
use flate2::bufread::MultiGzDecoder;
use progress::{CountingReader, OnProgress};
use rows::{MAX_STEPS, Sampler};
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::Path;
use std::rc::Rc;

/// The reader of the values that follow the declarations.
enum Changes {
    Vcd(vcd::VcdChanges),
    Fst(Box<fst::FstChanges>),
}

/// A VCD, gzipped VCD or FST trace whose declarations have been read.
pub struct Trace {
    /// What errors call the trace.
    pub name: String,
    declarations: Declarations,
    changes: Changes,
}

impl Trace {
    /// Opens a file and reads its declarations. The path `-` is standard input.
    ///
    /// While the trace is read, `progress` is called with the work that is done and with the total,
    /// which a pipe does not have. Both count bytes in a VCD, and steps of time in an FST's values.
    pub fn open(path: &Path, progress: impl Fn(u64, Option<u64>) + 'static) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
        let (input, total): (Box<dyn Read>, _) = if is_stdin {
            if io::stdin().is_terminal() {
                return Err(Error::whole_file(&name, "is a terminal; name a trace"));
            }
            (Box::new(io::stdin()), None)
        } else {
            let file = File::open(path).map_err(|error| Error::cannot_read(&name, error))?;
            let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
            (Box::new(file), metadata.map(|metadata| metadata.len()))
        };
        let on_progress: OnProgress = Rc::new(progress);
        let input = CountingReader { input, done: 0, total, on_progress: on_progress.clone() };
        Self::recognize(name, Box::new(input), Some(path), on_progress)
    }

    /// Opens a trace from its bytes. Errors call it `name`.
    ///
    /// An FST declares its signals at its end, so it is read from `path`, and refused without one.
    pub fn read(name: String, input: Box<dyn Read>, path: Option<&Path>) -> Result<Self> {
        Self::recognize(name, input, path, Rc::new(|_, _| ()))
    }

    /// Tells the format from the first bytes, and reads the declarations.
    fn recognize(
        name: String,
        input: Box<dyn Read>,
        path: Option<&Path>,
        on_progress: OnProgress,
    ) -> Result<Self> {
        let mut input = BufReader::new(input);
        let vcd = |input: Box<dyn Read>| {
            vcd::VcdChanges::open(&name, input)
                .map(|(declarations, reader)| (declarations, Changes::Vcd(reader)))
        };
        let (declarations, changes) = match input
            .fill_buf()
            .map_err(|error| Error::cannot_read(&name, error))?
        {
            [] => Err(Error::whole_file(&name, "is empty; let the simulation dump its signals")),
            // These two bytes begin a gzip stream.
            [0x1f, 0x8b, ..] => vcd(Box::new(MultiGzDecoder::new(input))),
            // An FST begins with the type of its first block: a header, or a compressed wrapper.
            [0 | 254, 0, ..] if let Some(path) = path.filter(|path| path.is_file()) => {
                fst::FstChanges::open(&name, path, on_progress)
                    .map(|(declarations, reader)| (declarations, Changes::Fst(Box::new(reader))))
            }
            [0 | 254, 0, ..] => {
                let cause = "an FST trace cannot be read from a pipe; name its file";
                Err(Error::with_prefix(String::new(), &name, None, cause))
            }
            head if head.starts_with(b"GHDLwave") => {
                Err(Error::whole_file(&name, "is in GHW; run GHDL with --vcd or --fst"))
            }
            _ => vcd(Box::new(input)),
        }?;
        Ok(Self { name, declarations, changes })
    }

    /// Returns the signals, in the order of their declarations. Reals and strings are left out.
    pub fn signals(&self) -> &[Signal] {
        &self.declarations.signals
    }

    /// Returns a function that spells a time in the trace's own unit, such as `50 ns`.
    pub fn clock(&self) -> impl Fn(u64) -> String + use<> {
        let (factor, unit) = self.declarations.timescale.clone();
        move |time| format!("{} {unit}", u128::from(time) * u128::from(factor)).trim_end().into()
    }

    /// Calls `on_row` with the values that `columns` had just before each trigger. Returns what the
    /// trace does not show.
    ///
    /// An error of `on_row` ends the reading, and is returned as it is.
    ///
    /// # Panics
    ///
    /// Panics if the trigger's column is not one of `columns`.
    pub fn read_rows<E: From<Error>>(
        self,
        columns: &[Signal],
        trigger: Trigger,
        mut on_row: impl FnMut(Row) -> Result<(), E>,
    ) -> Result<Omissions, E> {
        let (mut sampler, mut steps) = (Sampler::new(columns, trigger), 0);
        // The sampler gives a row at each change, and that stands for all steps since the last.
        let mut on_row = |row: Row| match trigger {
            Trigger::Step if row.time > MAX_STEPS => {
                let cause = format!("has more than the limit of {MAX_STEPS} steps; name its clock");
                Err(Error::whole_file(&self.name, cause).into())
            }
            Trigger::Step => (std::mem::replace(&mut steps, row.time)..row.time)
                .try_for_each(|time| on_row(Row { time, ..row })),
            _ => on_row(row),
        };
        let (wanted, mut failure) = (sampler.values.variables(), None);
        let mut change = |time: u64, variable: usize, digits: &[u8]| {
            let outcome = sampler.change(time, variable, digits).map_or(Ok(()), &mut on_row);
            outcome.map_err(|error| {
                failure = Some(error);
                Stop::ByCallback
            })
        };
        let end = match self.changes {
            Changes::Vcd(reader) => reader.read(&wanted, &mut change),
            Changes::Fst(reader) => reader.read(&wanted, &mut change),
        };
        let end = end.map_err(|stop| match stop {
            Stop::Unreadable(error) => error.into(),
            Stop::ByCallback => failure.expect("the callback has kept its error"),
        })?;
        let (last_row, omissions) = sampler.finish(end);
        last_row.map_or(Ok(()), on_row)?;
        Ok(omissions)
    }
}
