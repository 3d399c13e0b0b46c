//! Writes a trace, and its save file.

mod save_file;
mod trace_file;

use super::Simulation;
use crate::explain::{SCOPE, Signals};
use crate::hardware::Hardware;
use anyhow::Result;
use qrfec_cosim::Mismatch;
use qrfec_cosim::internal::Traced;
use qrfec_host::interrupt;
use qrfec_host::output::{PendingFile, is_pipe, why_foreign};
use qrfec_sim::{Simulator, Trace};
use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use trace_file::{TraceFile, TraceFormat};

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
            Some(format!("{} {}, so it is kept", path.display(), why_foreign(path)?))
        });
        let save_path = save_path.filter(|_| note.is_none());
        save_path.as_deref().map(PendingFile::check).transpose()?;
        Ok(Self { path: path.to_owned(), format, save_path, note })
    }

    /// Gives the first mismatch of traced words.
    pub fn write(&self, simulation: &Simulation, traced: Traced) -> Result<Option<Mismatch>> {
        let (testbench, hardware) = (&simulation.testbench, simulation.design.own());
        let mut simulator = testbench.with_all_signals()?;
        let references = testbench.reference_signals().into_iter();
        let references =
            Vec::from_iter(references.map(|(name, width)| (format!("reference.{name}"), width)));
        let extras: Vec<_> = references.iter().map(|(name, width)| (&name[..], *width)).collect();
        let mut file = PendingFile::create(&self.path)?;
        let waveform = TraceFile::new(&mut file, self.format)?;
        let core = hardware.filter(|own| matches!(own, Hardware::Cores(_)));
        let mut explained =
            core.and_then(|own| Signals::new(own.code().cyclic(), own.architecture(), &simulator));
        let mut texts = explained.as_ref().map(Signals::declarations).unwrap_or_default();
        let places: HashMap<String, usize> =
            texts.iter().map(|text| text.0.clone()).zip(0..).collect();
        texts.iter_mut().for_each(|(name, _)| *name = format!("{SCOPE}.{name}"));
        let mut trace =
            Trace::with_texts(waveform, testbench.netlist(), &simulator, &extras, &texts)?;
        let signals: Vec<(String, usize)> =
            trace.signals().map(|(path, width)| (path.to_owned(), width)).collect();

        let (mut cycles, mut first_word) = (0, None);
        let handshake = [simulator.port("engine.done"), simulator.port("rst")].map(Result::ok);
        let mut sample = |simulator: &Simulator, lane, values: &[u128]| {
            interrupt::check()?;
            cycles += 1;
            if let Some(explained) = &mut explained {
                let changes = explained.follow(simulator, lane);
                changes.into_iter().for_each(|(name, text)| trace.show(places[&name], text));
                let [done, reset] =
                    handshake.map(|port| port.map(|port| simulator.get(port, lane)));
                first_word = first_word
                    .or((done > reset && matches!(traced, Traced::Words(_))).then_some(cycles));
            }
            Ok(trace.sample(simulator, lane, values)?)
        };
        let mismatch = testbench.trace(&mut simulator, traced, &mut sample)?;
        trace.finish()?;
        file.commit()?;
        if let Some(path) = &self.save_path {
            let mut file = PendingFile::create(path)?;
            let groups = match hardware {
                Some(Hardware::Component(component)) => {
                    save_file::component_groups(&component.ports())
                }
                _ => save_file::stream_groups(&Vec::from_iter(testbench.roles())),
            };
            let shown = first_word.unwrap_or(cycles);
            let text =
                save_file::text(&self.path, path, &file.checksum_field(), &groups, &signals, shown);
            file.write_all(text.as_bytes())?;
            file.commit()?;
        }
        Ok(mismatch)
    }
}
