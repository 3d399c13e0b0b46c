//! The words that `sim` runs.

use super::Sim;
use crate::channel::hard_decisions;
use crate::cli::doubt::Doubt;
use crate::cli::options::ScaleOptions;
use crate::cosim::{Bench, Capture, Captured, Stimulus, Sweep};
use crate::hardware::Hardware;
use crate::shard::Shard;
use crate::soft::quantized;
use crate::words::{Contents, Reading, SoftReader, Source, WordReader, parse_value};
use anyhow::{Context, Error, Result, bail, ensure};
use indicatif::HumanCount;
use qrfec_codec::{Code, Decoder, QuantizedDecoder};
use std::path::Path;

const MOST_SECONDS: f64 = 86_400.0;

impl Sim {
    /// The words, and how many there are if that is known.
    pub(super) fn stimulus(
        &self,
        hardware: &Hardware,
        bench: &Bench,
    ) -> Result<(Stimulus, Option<u64>)> {
        let (code, twin) = (hardware.code(), hardware.twin());
        let (seed, reading) = (self.run.seed, self.capture.reading());
        ensure!(
            self.input.is_some() || reading == Reading::default(),
            "{} is for --input; leave it out",
            reading.arguments().join(" ")
        );
        ensure!(
            self.scale == ScaleOptions::default() || self.input.is_some() || self.ebn0.is_some(),
            "--soft-scale is for --input and --ebn0; leave it out"
        );
        let sweep = match self.random {
            Some(words) => match self.ebn0.zip(twin) {
                Some((ebn0_db, twin)) => {
                    Sweep::Noisy { words, ebn0_db, scale: self.scale.of_channel(twin) }
                }
                None => Sweep::Random { words, weight: self.weight },
            },
            None if self.exhaustive => Sweep::Correctable,
            None if self.all_words => Sweep::AllWords,
            None => {
                let word = self.word.as_deref().map(|text| word(text, code, twin)).transpose()?;
                let open = |path| match twin {
                    Some(twin) => soft_capture(path, twin.clone(), self.scale, reading),
                    None => capture(path, code, &reading),
                };
                let file = self.input.as_deref().map(open).transpose()?;
                let stimulus = Stimulus::listed(
                    code,
                    Vec::from_iter(word),
                    file,
                    seed,
                    bench.block_size(None),
                );
                return Ok((stimulus.only_block(self.block), None));
            }
        };
        ensure!(
            self.weight.unwrap_or(0) <= code.n(),
            "a word has {0} bits; give a --weight of {0} at most",
            code.n()
        );
        let total = sweep.words(code).with_context(|| {
            format!("2^{} words are too many; sample them with --random N", code.n())
        })?;
        let seconds = bench.guess_seconds(total);
        if self.random.is_none() && self.shard.is_none() && seconds > MOST_SECONDS {
            bail!(
                "this sweep has {} words, which would take about {} days of processor time. Sample it with \
                 --random N, or spread it with --shard I/N under GNU parallel or a Slurm job array",
                HumanCount(total),
                HumanCount((seconds / 86_400.0).ceil() as u64)
            );
        }
        let range = self.shard.unwrap_or(Shard::WHOLE).of(total);
        let words = Some(range.end - range.start);
        Ok((
            Stimulus::sweep(code, sweep, range, seed, bench.block_size(words))
                .only_block(self.block),
            words,
        ))
    }
}

fn word(text: &str, code: &Code, twin: Option<&QuantizedDecoder>) -> Result<Captured> {
    let Some(twin) = twin else {
        return Ok((parse_value(text, Contents::words(code)).map_err(Error::msg)?, Vec::new()));
    };
    let values = text.split([',', ' ']).filter(|value| !value.is_empty()).map(str::parse);
    let values: Vec<i8> = values.collect::<Result<_, _>>().unwrap_or_default();
    _ = twin
        .decode(&values)
        .context("--word takes whole numbers for a soft core, as in 3,-4,0,7")?;
    Ok((hard_decisions(&values), values))
}

/// The words of a file. Its first words are decoded here too, to see whether it is in doubt.
fn capture(path: &Path, code: &Code, reading: &Reading) -> Result<Capture> {
    let mut reader = WordReader::new(Source::open(Some(path))?, Contents::words(code), reading)?;
    let (decoder, mut doubt) = (Decoder::fastest(code), Doubt::default());
    Ok(Box::new(move || {
        let word = reader.read()?;
        match word {
            Some(word) => {
                let decoded = doubt.is_early().then(|| decoder.decode(word));
                doubt.after_word(decoded, |verdicts| reader.doubt(verdicts));
            }
            None => doubt.voice(|verdicts| reader.doubt(verdicts)),
        }
        Ok(word.map(|word| (word, Vec::new())))
    }))
}

fn soft_capture(
    path: &Path,
    twin: QuantizedDecoder,
    scale: ScaleOptions,
    reading: Reading,
) -> Result<Capture> {
    let mut reader =
        SoftReader::new(Source::open(Some(path))?, twin.code().n(), &reading.as_soft())?;
    let mut doubt = Doubt::default();
    Ok(Box::new(move || {
        let values = reader.read()?.map(|ratios| quantized(&twin, ratios, scale.soft_scale));
        match values {
            Some(_) => doubt.after_word(None, |_| reader.doubt()),
            None => doubt.voice(|_| reader.doubt()),
        }
        Ok(values.map(|values| (hard_decisions(&values), values)))
    }))
}
