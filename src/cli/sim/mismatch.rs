//! What `sim` does about a mismatch: report it, trace it, and say how to replay it.

use super::Sim;
use crate::cli::report::tell;
use crate::cosim::{Bench, Block, Mismatch, Reference, Stimulus, Waves};
use crate::hardware::Hardware;
use crate::words::quoted;
use anyhow::Result;
use indicatif::ProgressBar;
use std::path::PathBuf;

impl Sim {
    /// This command, on other words.
    pub(super) fn command(&self, hardware: &Hardware, words: &str) -> String {
        let reference =
            self.reference.map(|algorithm| format!(" --reference {algorithm}")).unwrap_or_default();
        let stuck = self
            .stuck
            .as_deref()
            .map(|stuck| format!(" --stuck {}", quoted(stuck)))
            .unwrap_or_default();
        format!(
            "qrfec sim {} {words} --seed {} --isa {}{reference}{stuck}",
            hardware.options(),
            self.run.seed,
            self.isa()
        )
    }

    /// The options that chose this run's words.
    fn words_options(&self) -> String {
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

    pub(super) fn explain_mismatch(
        &self,
        hardware: &Hardware,
        bench: &Bench,
        reference: &Reference,
        mismatch: &Mismatch,
        block: &Block,
        waves: Option<Waves>,
    ) -> Result<()> {
        // If the word fails by itself, that is the shorter replay. Else stalls or neighbours matter.
        let received = block.received(mismatch.index);
        let word = (received.word, received.values.to_vec());
        let alone = Stimulus::listed(hardware.code(), vec![word], None, self.run.seed, 1);
        let alone = bench.run(alone, reference, 1, &ProgressBar::hidden())?.first;
        let (words, index, block) = match &alone {
            Some((_, alone)) => (format!("--word {}", alone.spelled(0)), 0, alone),
            None => (
                format!("{} --block {}", self.words_options(), block.number),
                mismatch.index,
                block,
            ),
        };
        let top = match hardware {
            Hardware::Cores(_) => "decoder",
            Hardware::Component(_) => "module",
        };
        tell(format_args!(
            "mismatch in the {top}\n{}  replay     {}",
            mismatch.report,
            self.command(hardware, &words)
        ));
        self.trace_to(hardware, waves, |waves| waves.of_mismatch(bench, block, index));
        Ok(())
    }

    /// Writes a mismatch's trace to `--vcd`, or else under a name that is not taken.
    pub(super) fn trace_to(
        &self,
        hardware: &Hardware,
        waves: Option<Waves>,
        write: impl FnOnce(Waves) -> Result<()>,
    ) {
        let names =
            (1..).map(|number| PathBuf::from(format!("{}_mismatch_{number}.vcd", hardware.name())));
        let mut unused =
            names.filter(|path| !path.exists() && !path.with_extension("gtkw").exists());
        let waves = waves.map_or_else(|| Waves::at(&unused.next().unwrap_or_default()), Ok);
        let written = waves.and_then(|waves| {
            let path = waves.path.clone();
            write(waves).map(|()| path)
        });
        match written {
            Ok(path) => tell(format_args!("  trace      {}", path.display())),
            Err(error) => tell(format_args!("  no trace: {error:#}")),
        }
    }
}
