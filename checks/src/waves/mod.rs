//! Writes a trace, and its save file.

mod algebraic;
mod link;
mod ordered;
mod polynomials;
mod save_file;
mod texts;
mod trace_file;

use crate::{Error, Simulation};
use algebraic::AlgebraicTexts;
use link::LinkTexts;
use ordered::OrderedTexts;
use qrfec_cosim::link::{LinkBench, LinkReport, Run};
use qrfec_cosim::{Mismatch, Sampler, Side, Traced};
use qrfec_hdl::Hardware;
use qrfec_host::interrupt;
use qrfec_host::output::{PendingFile, is_pipe, why_foreign};
use qrfec_sim::{Netlist, Simulator, Trace};
use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use texts::{SCOPE, TextSignals};
use trace_file::{TraceFile, TraceFormat};

/// Where a trace and its save file go.
pub struct Waves {
    /// The path of the trace.
    pub path: PathBuf,
    format: TraceFormat,
    save_path: Option<PathBuf>,
    /// Why the save file is left as it is, if it is. People arrange their signals there, and then run again.
    pub note: Option<String>,
}

impl Waves {
    /// Checks that a trace can be written at `path`. Its ending chooses the format.
    pub fn at(path: &Path) -> Result<Self, Error> {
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

    /// Runs what is `traced` again, and writes its trace. For words, it returns their first mismatch.
    pub fn write(
        &self,
        simulation: &Simulation,
        traced: Traced,
    ) -> Result<Option<Mismatch>, Error> {
        let (testbench, hardware) = (&simulation.testbench, simulation.design.hardware());
        let simulator = testbench.with_all_signals()?;
        let subject = Subject {
            netlist: testbench.netlist(),
            references: testbench.reference_signals(),
            texts: hardware.and_then(|hardware| text_signals(hardware, &simulator)),
            groups: match hardware {
                Some(Hardware::Component(component)) => {
                    save_file::component_groups(&component.ports())
                }
                _ => save_file::stream_groups(&Vec::from_iter(testbench.roles())),
            },
            first_result: matches!(traced, Traced::Words(_)).then_some("engine.done"),
            simulator,
        };
        self.record(subject, |simulator, sample| testbench.trace(simulator, traced, sample))
    }

    /// Plays a run on one top of a link, writes its trace, and returns its report.
    pub fn write_link(
        &self,
        hardware: &Hardware,
        bench: &LinkBench,
        side: Side,
        run: &Run,
    ) -> Result<LinkReport, Error> {
        let (simulator, sync) = (bench.with_all_signals(side)?, bench.model().format().sync());
        let texts = LinkTexts::new(sync, &simulator, text_signals(hardware, &simulator));
        let subject = Subject {
            netlist: bench.netlist(side),
            references: vec![("mismatch".into(), 1)],
            texts: texts.map(|texts| Box::new(texts) as _),
            groups: save_file::link_groups(),
            first_result: None,
            simulator,
        };
        self.record(subject, |simulator, sample| bench.trace(side, simulator, run, sample))
    }

    /// Writes each cycle that `run` shows to its sampler, and then the save file.
    fn record<Outcome>(
        &self,
        subject: Subject,
        run: impl FnOnce(&mut Simulator, Sampler) -> Result<Outcome, qrfec_cosim::Error>,
    ) -> Result<Outcome, Error> {
        let Subject {
            netlist,
            mut simulator,
            references,
            texts: mut explained,
            groups,
            first_result,
        } = subject;
        let references = Vec::from_iter(
            references.into_iter().map(|(name, width)| (format!("reference.{name}"), width)),
        );
        let extras: Vec<_> = references.iter().map(|(name, width)| (&name[..], *width)).collect();
        let mut file = PendingFile::create(&self.path)?;
        let cannot_write = qrfec_host::Error::writing(&self.path);
        let waveform = TraceFile::new(&mut file, self.format).map_err(&cannot_write)?;
        let mut texts = explained.as_ref().map(|texts| texts.declarations()).unwrap_or_default();
        let places: HashMap<String, usize> =
            texts.iter().map(|text| text.0.clone()).zip(0..).collect();
        texts.iter_mut().for_each(|(name, _)| *name = format!("{SCOPE}.{name}"));
        let mut trace = Trace::with_texts(waveform, netlist, &simulator, &extras, &texts)
            .map_err(&cannot_write)?;
        let signals: Vec<(String, usize)> =
            trace.signals().map(|(path, width)| (path.to_owned(), width)).collect();

        let (mut cycles, mut first_word) = (0, None);
        let handshake = [first_result, Some("rst")].map(|name| simulator.port(name?).ok());
        let mut sample = |simulator: &Simulator, lane, values: &[u128]| {
            interrupt::check()?;
            cycles += 1;
            if let Some(explained) = &mut explained {
                let changes = explained.follow(simulator, lane);
                changes.into_iter().for_each(|(name, text)| trace.show(places[&name], text));
                let [done, reset] =
                    handshake.map(|port| port.map(|port| simulator.get(port, lane)));
                first_word = first_word.or((done > reset).then_some(cycles));
            }
            Ok(trace.sample(simulator, lane, values)?)
        };
        let outcome = run(&mut simulator, &mut sample)?;
        trace.finish().map_err(&cannot_write)?;
        file.commit()?;
        if let Some(path) = &self.save_path {
            let mut file = PendingFile::create(path)?;
            let shown = first_word.unwrap_or(cycles);
            let text =
                save_file::text(&self.path, path, &file.checksum_field(), &groups, &signals, shown);
            file.write_all(text.as_bytes()).map_err(qrfec_host::Error::writing(path))?;
            file.commit()?;
        }
        Ok(outcome)
    }
}

/// A design that is traced, and what is shown of it.
struct Subject<'a> {
    netlist: &'a Netlist,
    /// It has all signals of the netlist.
    simulator: Simulator,
    /// The name and the width of each signal that stands beside the design.
    references: Vec<(String, usize)>,
    texts: Option<Box<dyn TextSignals>>,
    groups: Vec<(&'static str, String)>,
    /// If the design has texts, the save file opens on the cycles until this signal is first set.
    first_result: Option<&'static str>,
}

/// Returns the signals of text that a core's trace gets, if its architecture has any.
fn text_signals(hardware: &Hardware, simulator: &Simulator) -> Option<Box<dyn TextSignals>> {
    let Hardware::Cores(core) = hardware else { return None };
    Some(match core.bit_true_model() {
        Some(model) => Box::new(OrderedTexts::new(model, simulator)?),
        None => {
            Box::new(AlgebraicTexts::new(core.code().cyclic(), core.architecture(), simulator)?)
        }
    })
}
