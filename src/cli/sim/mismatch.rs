//! What `sim` does about a mismatch: report it, trace it, and say how to replay it.

use super::Sim;
use crate::cli::ports::suggest_layout;
use crate::cli::report::{note, tell};
use crate::simulation::{Design, Simulation, Waves};
use anyhow::Result;
use qrfec_cosim::internal::Traced;
use qrfec_cosim::{Failure, Report, Side};
use qrfec_formats::words::quoted;
use std::path::PathBuf;

impl Sim {
    /// This command, on other words.
    fn command(&self, simulation: &Simulation, words: &str) -> String {
        let (model, shape) = (simulation.model(), self.hardware.choice().shape);
        let design = match simulation.design {
            Design::Own(hardware) => hardware.options(),
            Design::Users(rtl, _) => {
                let soft = model.soft().map(|soft| format!(" --soft-bits {}", soft.bits()));
                let order = self.hardware.choice().order.map(|order| format!(" --order {order}"));
                let streams =
                    String::from_iter([soft, order, Some(shape.options())].into_iter().flatten());
                format!(
                    "{}{streams} {}{}{}",
                    model.code().options(),
                    rtl.options(),
                    self.ports.options(),
                    self.rtl.tie_options()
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

    /// The options that chose this run's words.
    pub(super) fn words_options(&self) -> String {
        let options = [
            self.exhaustive.then(|| "--exhaustive".to_owned()),
            self.all_words.then(|| "--all-words".to_owned()),
            self.random.map(|words| format!("--random {words}")),
            self.weight.map(|weight| format!("--weight {weight}")),
            self.ebn0.map(|db| format!("--ebn0 {db}")),
            self.scale.soft_scale.map(|scale| format!("--soft-scale {scale}")),
            self.input.as_ref().map(|path| format!("--input {}", quoted(&path.to_string_lossy()))),
            Some(self.capture.reading().arguments().join(" "))
                .filter(|options| !options.is_empty()),
            self.word.as_ref().map(|word| format!("--word {}", quoted(word))),
            self.shard.map(|shard| format!("--shard {shard}")),
        ];
        options.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// `words` are the options that chose the run's words. The trace goes to `--vcd`, or else under a
    /// name that is not taken.
    pub(super) fn explain_mismatch(
        &self,
        simulation: &Simulation,
        report: &Report,
        words: &str,
        waves: Option<Waves>,
    ) -> Result<()> {
        let Some(mismatch) = &report.first else { return Ok(()) };
        let alone = simulation.alone(mismatch, self.run.seed)?;
        let words = match &alone {
            Some(alone) => format!("--word {}", alone.input()),
            None => format!("{words} --batch {}", mismatch.origin().0),
        };
        let replay = self.command(simulation, &words);
        tell(format_args!(
            "mismatch in the {}\n{mismatch}  replay     {replay}",
            simulation.noun()
        ));

        let name = simulation.design.name().replace(|own: char| !own.is_alphanumeric(), "_");
        let names = (1..).map(|number| PathBuf::from(format!("{name}_mismatch_{number}.vcd")));
        let mut unused =
            names.filter(|path| !path.exists() && !path.with_extension("gtkw").exists());
        let waves = waves.map_or_else(|| Waves::at(&unused.next().unwrap_or_default()), Ok);
        let traced = Traced::Mismatch(alone.as_ref().unwrap_or(mismatch));
        match waves.and_then(|waves| waves.write(simulation, traced).map(|_| waves.path)) {
            Ok(path) => tell(format_args!("  trace      {}", path.display())),
            Err(error) => tell(format_args!("  no trace: {error:#}")),
        }
        if simulation.design.own().is_none() {
            suggest_layout(simulation.model(), mismatch.failure(), report.mismatches, report.words);
            let has_stopped = matches!(mismatch.failure(), Failure::Timeout(_));
            note(has_stopped.then_some("if the design needs longer for a word, raise --timeout"));
        }
        Ok(())
    }
}
