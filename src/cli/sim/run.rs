//! Runs `sim`.

use super::arguments::Sim;
use super::summary::Summary;
use crate::cli::progress;
use crate::cli::report::{FAILED, conclude, note, tell};
use anyhow::{Result, ensure};
use qrfec_checks::{Design, Simulation, Waves, reference_model};
use qrfec_codec::Code;
use qrfec_cosim::{Batch, Traced};
use qrfec_cosim::{Report, Side};
use qrfec_hdl::Hardware;
use std::io::Write;
use std::process::ExitCode;
use std::time::Instant;

impl Sim {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let (started, code) = (Instant::now(), self.code.code()?);
        self.words.check()?;
        let design = self.design(&code)?;
        if let Some(hardware @ Hardware::Cores(core)) = design.hardware()
            && core.link().is_some()
        {
            return self.run_link(out, hardware, core);
        }
        let model = reference_model(&code, &self.hardware.0, self.ports.side(), self.reference)?;
        let simulation = Simulation::new(&design, model, self.isa())?;
        let simulation =
            self.stuck.as_deref().into_iter().try_fold(simulation, Simulation::with_stuck_bit)?;
        let setup_seconds = started.elapsed().as_secs_f64();
        let waves = self.waves()?;

        let (mut totals, mut first_words) = self.run_words(&simulation)?;
        let encoder = simulation.run_encoder(self.isa(), self.run.seed)?;
        let encoder_mismatch = encoder.as_ref().filter(|(_, totals)| totals.mismatches > 0);
        if totals.mismatches > 0 {
            self.explain_mismatch(&simulation, &totals, &self.words.options(), waves)?;
        } else if let Some((encoder, totals)) = encoder_mismatch {
            let words = format!("--random {} --weight 0", totals.words);
            self.explain_mismatch(encoder, totals, &words, waves)?;
        } else if let Some(waves) = waves {
            first_words
                .truncate(self.vcd_words.unwrap_or(simulation.traced_words(&totals)) as usize);
            trace_words(&simulation, &waves, &first_words, &mut totals)?;
        }
        if self.words.is_one()
            && totals.mismatches == 0
            && totals.words > 0
            && !design.is_component()
        {
            let result = simulation.testbench.first_result(&first_words);
            tell(format_args!("hardware and reference agree: {result}"));
        }

        totals.mismatches += encoder_mismatch.map_or(0, |(_, totals)| totals.mismatches);
        let verdict = if totals.mismatches == 0 { ExitCode::SUCCESS } else { FAILED };
        let encoder_words = encoder.map_or(0, |(_, totals)| totals.words);
        let summary = Summary { simulation: &simulation, totals, encoder_words, setup_seconds };
        conclude(verdict, summary.print(out, &self))
    }

    fn design(&self, code: &Code) -> Result<Design> {
        let options = &self.hardware.0;
        if let Some(rtl) = self.rtl.rtl() {
            let interface = self.ports.interface(options.shape.latency);
            return Ok(Design::Users(rtl, Box::new(self.rtl.connect(interface))));
        }
        ensure!(
            !self.ports.has_interface(),
            "{} is for a design of your own; give --rtl too",
            self.ports.options().trim_start()
        );
        ensure!(
            options.module.is_none() || self.ports.side() == Side::Decoder,
            "a module is no encoder; leave out --encoder"
        );
        let hardware = options.build(code)?;
        note(hardware.hint());
        Ok(Design::Generated(hardware))
    }

    /// Runs all words. It also returns the first of them, as many as a trace or a result may show.
    fn run_words(&self, simulation: &Simulation) -> Result<(Report, Batch)> {
        let mut stimulus = self.words.stimulus(simulation)?.seed(self.run.seed);
        if self.rtl.no_stress {
            stimulus = stimulus.without_stress();
        }
        let previewed = match self.vcd {
            Some(_) => self.vcd_words.unwrap_or(Simulation::DEFAULT_TRACED_WORDS),
            None => self.words.is_one().into(),
        };
        let first_words = stimulus.preview(previewed, simulation.model())?;
        let bar = progress::bar(stimulus.total(simulation.model())?, "simulating".into());
        let totals =
            simulation.testbench.run_on(stimulus, self.run.threads(), &|words| bar.inc(words))?;
        let may_be_empty = self.words.is_sharded() && simulation.design.hardware().is_some();
        ensure!(
            totals.words > 0 || may_be_empty,
            "there are no words to simulate; check --input, --shard and --batch"
        );
        ensure!(
            totals.cycles > 0 || may_be_empty,
            "none of these words reaches this module; give words with errors that it can find"
        );
        if totals.words > 0 && totals.compared + totals.mismatches == 0 {
            return Err(qrfec_checks::Error::NothingCompared.into());
        }
        Ok((totals, first_words))
    }
}

/// Traces some words. A mismatch that only the traced run shows is added to `totals`.
fn trace_words(
    simulation: &Simulation,
    waves: &Waves,
    words: &Batch,
    totals: &mut Report,
) -> Result<()> {
    let mismatch = waves.write(simulation, Traced::Words(words))?;
    let (traced, path) = (words.inputs.len(), waves.path.display());
    tell(format_args!("traced {traced} of {} words in {path}", totals.words));
    if let Some(mismatch) = mismatch {
        tell(format_args!("mismatch in the traced run\n{mismatch}"));
        totals.mismatches += 1;
    }
    Ok(())
}
