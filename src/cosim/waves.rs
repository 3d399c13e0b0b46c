//! Writes a trace, and its save file.

use super::bench::Traffic;
use super::trace_file::{TraceFile, TraceFormat};
use super::{Bench, Block, Mismatch, recorder, save_file};
use crate::output::{PendingFile, is_pipe, why_users};
use anyhow::Result;
use qrfec_sim::{Simulator, Trace};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Where a trace and its save file go.
pub struct Waves {
    pub path: PathBuf,
    format: TraceFormat,
    save_path: Option<PathBuf>,
    /// Why the save file is left as it is. People arrange their signals there, and then run again.
    pub note: Option<String>,
}

impl Waves {
    pub fn at(path: &Path) -> Result<Self> {
        let (format, save_path) = TraceFormat::of(path)?;
        PendingFile::check(path)?;
        let save_path = Some(save_path).filter(|_| !is_pipe(path));
        let note = save_path.as_ref().and_then(|path| {
            Some(format!("{} {}, so it is kept", path.display(), why_users(path)?))
        });
        let save_path = save_path.filter(|_| note.is_none());
        save_path.as_deref().map(PendingFile::check).transpose()?;
        Ok(Self { path: path.to_owned(), format, save_path, note })
    }

    /// Traces the words of a block through one lane, from reset. Returns the first mismatch.
    pub fn of_block(self, bench: &Bench, block: &Block) -> Result<Option<Mismatch>> {
        self.write(bench, block, None)
    }

    /// Runs a block again just as it failed, and traces the failing word's stay in its lane.
    pub fn of_mismatch(self, bench: &Bench, block: &Block, index: usize) -> Result<()> {
        self.write(bench, block, Some(index)).map(drop)
    }

    fn write(self, bench: &Bench, block: &Block, only: Option<usize>) -> Result<Option<Mismatch>> {
        let mut simulator = Simulator::with_all_signals(&bench.netlist, bench.isa)?;
        let references = recorder::references(bench)?;
        let extras: Vec<_> = references.iter().map(|(name, width)| (&name[..], *width)).collect();
        let mut file = PendingFile::create(&self.path)?;
        let waveform = TraceFile::new(&mut file, self.format)?;
        let mut trace = Trace::new(waveform, &bench.netlist, &simulator, &extras)?;
        let signals: Vec<(String, usize)> =
            trace.signals().map(|(path, width)| (path.to_owned(), width)).collect();

        let mut cycles = 0;
        let mut sample = |simulator: &Simulator, lane, values: &[u128]| {
            cycles += 1;
            Ok(trace.sample(simulator, lane, values)?)
        };
        let mismatch = recorder::record(bench, &mut simulator, block, only, &mut sample)?;
        trace.finish()?;
        file.commit()?;
        if let Some(path) = &self.save_path {
            let mut file = PendingFile::create(path)?;
            let groups = save_file::groups(match &bench.traffic {
                Traffic::Script(script) => Some(&script.author.ports),
                _ => None,
            });
            let text = save_file::text(&self.path, path, &file.seal(), &groups, &signals, cycles);
            file.write_all(text.as_bytes())?;
            file.commit()?;
        }
        Ok(mismatch)
    }
}
