//! What `sim` does about a mismatch: report it, trace it, and say how to replay it.

use super::arguments::Sim;
use crate::cli::hints::suggest_options;
use crate::cli::report::{note, tell};
use anyhow::Result;
use qrfec_checks::{Design, Simulation, Waves};
use qrfec_cosim::Traced;
use qrfec_cosim::{Failure, Report, Side};
use qrfec_formats::words::quoted;
use qrfec_hdl::CoreOptions;
use std::path::PathBuf;

impl Sim {
    /// Spells this command with other words.
    fn command(&self, simulation: &Simulation, words: &str) -> String {
        let model = simulation.model();
        let design = match simulation.design {
            Design::Generated(hardware) => hardware.options(),
            Design::Users(rtl, _) => {
                let mut streams = CoreOptions::default();
                streams.soft_bits = model.soft().map(|soft| soft.bits());
                streams.soft = model.soft().map(|_| self.hardware.0.soft).unwrap_or_default();
                streams.shape = self.hardware.0.shape;
                format!(
                    "{} {}{}{}",
                    format!("{} {streams}", model.code().options()).trim_end(),
                    rtl.options(),
                    self.ports.options(),
                    self.rtl.interface_options()
                )
            }
        };
        let stuck = self.stuck.as_deref().filter(|_| model.side() == self.ports.side());
        let more = [
            (model.side() == Side::Encoder).then(|| " --encoder".to_owned()),
            self.reference.map(|algorithm| format!(" --reference {algorithm}")),
            stuck.map(|stuck| format!(" --stuck {}", quoted(stuck))),
        ];
        let more = String::from_iter(more.into_iter().flatten());
        format!("qrfec sim {design} {words} --seed {} --isa {}{more}", self.run.seed, self.isa())
    }

    /// Reports the first mismatch. `words` are the options that chose the run's words.
    pub(super) fn explain_mismatch(
        &self,
        simulation: &Simulation,
        report: &Report,
        words: &str,
        waves: Option<Waves>,
    ) -> Result<()> {
        let Some(mismatch) = &report.first else { return Ok(()) };
        let alone = simulation.rerun_alone(mismatch, self.run.seed)?;
        let words = match &alone {
            Some(alone) => format!("--word {}", alone.input()),
            // The stress tests depend on the seed alone.
            None if mismatch.is_under_stress() => "--random 1".into(),
            None => format!("{words} --batch {}", mismatch.batch_number()),
        };
        let replay = self.command(simulation, &words);
        let side = simulation.model().side().to_string();
        let noun = if simulation.design.is_component() { "module" } else { &side };
        let when = if mismatch.is_under_stress() {
            ", in the stress tests that follow the words"
        } else {
            ""
        };
        tell(format_args!("mismatch in the {noun}{when}\n{mismatch}  replay     {replay}"));
        let traced = Traced::Mismatch(alone.as_ref().unwrap_or(mismatch));
        trace_mismatch(simulation.design.name(), waves, |waves| {
            waves.write(simulation, traced).map(drop)
        });
        if simulation.design.hardware().is_none() {
            let testbench = &simulation.testbench;
            testbench
                .undriven_outputs()
                .iter()
                .for_each(|name| note(Some(format!("nothing drives {name}, or a bit of it"))));
            let (near_miss, failure) = (testbench.near_miss(mismatch)?, mismatch.failure());
            suggest_options(
                simulation.model(),
                near_miss.as_ref(),
                failure,
                [report.mismatches, report.words],
            );
            let has_stopped =
                matches!(mismatch.failure(), Failure::Timeout(_)) && near_miss.is_none();
            note(has_stopped.then_some("if the design needs longer for a word, raise --timeout"));
        }
        Ok(())
    }
}

/// Writes the trace of a mismatch to `--vcd`, or else under a name that is not taken, and says where.
pub(super) fn trace_mismatch(
    design: &str,
    waves: Option<Waves>,
    write: impl FnOnce(&Waves) -> Result<(), qrfec_checks::Error>,
) {
    let name = design.replace(|c: char| !c.is_alphanumeric(), "_");
    let names = (1..).map(|number| PathBuf::from(format!("{name}_mismatch_{number}.vcd")));
    let mut unused = names.filter(|path| !path.exists() && !path.with_extension("gtkw").exists());
    let waves = waves.map_or_else(|| Waves::at(&unused.next().unwrap_or_default()), Ok);
    match waves.and_then(|waves| write(&waves).map(|()| waves.path)) {
        Ok(path) => tell(format_args!("  trace      {}", path.display())),
        Err(error) => tell(format_args!("  no trace: {:#}", anyhow::Error::new(error))),
    }
}
