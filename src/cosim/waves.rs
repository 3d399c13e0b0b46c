//! Writes a trace, and its save file.

use super::bench::Traffic;
use super::trace_file::{TraceFile, TraceFormat};
use super::{Bench, Block, Mismatch, recorder, save_file};
use crate::explain::{SCOPE, Signals};
use crate::output::{PendingFile, is_pipe, why_users};
use anyhow::Result;
use qrfec_sim::{Simulator, Trace};
use std::collections::HashMap;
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
        let decoder = bench.decoder.as_ref();
        let mut explained = decoder.and_then(|(code, kind)| Signals::new(code, *kind, &simulator));
        let mut texts = explained.as_ref().map(Signals::declarations).unwrap_or_default();
        let places: HashMap<String, usize> =
            texts.iter().map(|text| text.0.clone()).zip(0..).collect();
        texts.iter_mut().for_each(|(name, _)| *name = format!("{SCOPE}.{name}"));
        let mut trace = Trace::with_texts(waveform, &bench.netlist, &simulator, &extras, &texts)?;
        let signals: Vec<(String, usize)> =
            trace.signals().map(|(path, width)| (path.to_owned(), width)).collect();

        let (mut cycles, mut first_word) = (0, None);
        let handshake = [simulator.port("engine.done"), simulator.port("rst")].map(Result::ok);
        let mut sample = |simulator: &Simulator, lane, values: &[u128]| {
            cycles += 1;
            if let Some(explained) = &mut explained {
                let changes = explained.follow(simulator, lane);
                changes.into_iter().for_each(|(name, text)| trace.show(places[&name], text));
                let [done, reset] =
                    handshake.map(|port| port.map(|port| simulator.get(port, lane)));
                first_word = first_word.or((done > reset && only.is_none()).then_some(cycles));
            }
            Ok(trace.sample(simulator, lane, values)?)
        };
        let mismatch = recorder::record(bench, &mut simulator, block, only, &mut sample)?;
        trace.finish()?;
        file.commit()?;
        if let Some(path) = &self.save_path {
            let mut file = PendingFile::create(path)?;
            let groups = match &bench.traffic {
                Traffic::Script(script) => save_file::component_groups(&script.author.ports),
                _ => save_file::core_groups(),
            };
            let shown = first_word.unwrap_or(cycles);
            let text = save_file::text(&self.path, path, &file.seal(), &groups, &signals, shown);
            file.write_all(text.as_bytes())?;
            file.commit()?;
        }
        Ok(mismatch)
    }
}
