//! The words that `sim` runs.

use super::Sim;
use crate::cli::input_warning::InputWarning;
use crate::cli::options::ScaleOptions;
use crate::shard::Shard;
use crate::simulation::Simulation;
use crate::soft::quantized;
use anyhow::{Context, Error, Result, ensure};
use qrfec_codec::{Decoder, QuantizedDecoder};
use qrfec_cosim::channel::hard_decisions;
use qrfec_cosim::internal::{Capture, Captured};
use qrfec_cosim::{ReferenceModel, Side, Stimulus, Sweep};
use qrfec_formats::words::{Contents, Reading, SoftReader, Source, WordReader, parse_value};
use std::path::Path;

impl Sim {
    pub(super) fn stimulus(&self, simulation: &Simulation) -> Result<Stimulus> {
        Ok(self.words(simulation)?.seed(self.run.seed).only_batch(self.batch))
    }

    fn words(&self, simulation: &Simulation) -> Result<Stimulus> {
        let (model, reading) = (simulation.model(), self.capture.reading());
        let bit_true = model.soft();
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
            Some(words) => match self.ebn0.zip(bit_true) {
                Some((ebn0_db, bit_true)) => {
                    Sweep::Noisy { words, ebn0_db, scale: self.scale.of_channel(bit_true) }
                }
                None => Sweep::Random { words, weight: self.weight },
            },
            None if self.exhaustive => Sweep::Correctable,
            None if self.all_words => Sweep::AllWords,
            None => {
                let word = self.word.as_deref().map(|text| word(text, model)).transpose()?;
                let open = |path| match bit_true {
                    Some(bit_true) => soft_capture(path, bit_true.clone(), self.scale, reading),
                    None => capture(path, model, &reading),
                };
                let file = self.input.as_deref().map(open).transpose()?;
                return Ok(Stimulus::listed(Vec::from_iter(word), file));
            }
        };
        let total = sweep.words(model)?;
        if self.random.is_none() && self.shard.is_none() {
            simulation.refuse_days(total)?;
        }
        Ok(Stimulus::part_of(sweep, self.shard.unwrap_or(Shard::WHOLE).of(total)))
    }
}

fn contents(model: &ReferenceModel) -> Contents {
    if model.side() == Side::Encoder {
        Contents::messages(model.code())
    } else {
        Contents::words(model.code())
    }
}

fn word(text: &str, model: &ReferenceModel) -> Result<Captured> {
    let Some(bit_true) = model.soft() else {
        return Ok((parse_value(text, contents(model)).map_err(Error::msg)?, Vec::new()));
    };
    let values = text.split([',', ' ']).filter(|value| !value.is_empty()).map(str::parse);
    let values: Vec<i8> = values.collect::<Result<_, _>>().unwrap_or_default();
    _ = bit_true
        .decode(&values)
        .context("--word takes whole numbers for a soft core, as in 3,-4,0,7")?;
    Ok((hard_decisions(&values), values))
}

/// The words of a file. Its first words are decoded here too, to see whether it draws a warning.
fn capture(path: &Path, model: &ReferenceModel, reading: &Reading) -> Result<Capture> {
    let mut reader = WordReader::new(Source::open(Some(path))?, contents(model), reading)?;
    let decoder = (model.side() == Side::Decoder).then(|| Decoder::fastest(model.code()));
    let mut warning = InputWarning::default();
    Ok(until_none(move || {
        let word = reader.read()?;
        match word {
            Some(word) => {
                let decoded =
                    decoder.as_ref().filter(|_| warning.is_early()).map(|own| own.decode(word));
                warning.after_word(decoded, |verdicts| reader.warning(verdicts));
            }
            None => warning.print(|verdicts| reader.warning(verdicts)),
        }
        Ok(word.map(|word| (word, Vec::new())))
    }))
}

fn soft_capture(
    path: &Path,
    bit_true: QuantizedDecoder,
    scale: ScaleOptions,
    reading: Reading,
) -> Result<Capture> {
    let reading = reading.as_soft(Some(bit_true.bits()));
    let mut reader = SoftReader::of_code(Source::open(Some(path))?, bit_true.code(), &reading)?;
    let mut warning = InputWarning::default();
    Ok(until_none(move || {
        let values = reader.read()?.map(|ratios| quantized(&bit_true, ratios, scale.soft_scale));
        match values {
            Some(_) => warning.after_word(None, |_| reader.warning()),
            None => warning.print(|_| reader.warning()),
        }
        Ok(values.map(|values| (hard_decisions(&values), values)))
    }))
}

fn until_none(mut next: impl FnMut() -> Result<Option<Captured>> + Send + 'static) -> Capture {
    Box::new(std::iter::from_fn(move || next().map_err(Into::into).transpose()))
}
