//! The words that `sim` runs.

use crate::cli::input_warning::InputWarning;
use crate::cli::options::{CaptureOptions, ErrorOptions, ScaleOptions, decibel, soft_values};
use indicatif::HumanCount;
use qrfec_checks::Simulation;
use qrfec_cosim::Shard;

use anyhow::{Context, Error, Result, ensure};
use qrfec_codec::hard_decisions;
use qrfec_codec::{Decoder, QuantizedDecoder};
use qrfec_cosim::{Capture, Captured};
use qrfec_cosim::{ReferenceModel, Side, Stimulus, Sweep};
use qrfec_formats::words::{
    Contents, Reading, SoftReader, Source, WordReader, parse_count, parse_value, quoted,
};
use std::path::{Path, PathBuf};

const SECONDS_IN_A_DAY: f64 = 86_400.0;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("words").required(true).arg("errors"))]
#[command(mut_arg("errors", |errors| errors.conflicts_with_all(["encoder", "frame"])))]
#[command(mut_arg("message", |message| message.conflicts_with_all(["exhaustive", "all_words", "random", "input", "word"])))]
pub struct WordOptions {
    /// Every error pattern of weight 0 to t, each on a random codeword
    #[arg(long, group = "words", conflicts_with = "frame")]
    exhaustive: bool,
    /// All 2^n inputs
    #[arg(long, group = "words", conflicts_with = "frame")]
    all_words: bool,
    /// N random codewords, with 0 to t+1 errors in turn; with --frame, N random frames
    #[arg(long, group = "words", value_name = "N", value_parser = parse_count::<1, { u64::MAX }>)]
    pub random: Option<u64>,
    /// The received words of a file, or with --frame its stream; `-` is standard input
    #[arg(long, group = "words", value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// One received word; for a soft core, its values with commas between them; with --frame, one payload
    #[arg(long, group = "words", value_name = "HEX", allow_hyphen_values = true)]
    pub word: Option<String>,
    #[command(flatten)]
    errors: ErrorOptions,
    /// Give every word of --random this many errors
    #[arg(long, value_name = "W", conflicts_with_all = ["exhaustive", "all_words", "input", "word", "errors", "frame"])]
    weight: Option<usize>,
    /// Send the words of --random to a soft core, or its frames to any receiver, through a noisy channel, and count the errors
    #[arg(long, value_name = "DB", conflicts_with_all = ["weight", "encoder", "exhaustive", "all_words", "input"],
        allow_hyphen_values = true, value_parser = decibel)]
    pub ebn0: Option<f64>,
    #[command(flatten)]
    pub scale: ScaleOptions,
    /// Run part I of N equal parts, with I from 1 to N
    #[arg(long, value_name = "I/N", conflicts_with_all = ["input", "word", "errors", "frame"])]
    shard: Option<Shard>,
    /// Run only this batch of the words, as a mismatch's replay command does
    #[arg(long, value_name = "B")]
    pub batch: Option<u64>,
    #[command(flatten)]
    pub capture: CaptureOptions,
}

impl WordOptions {
    pub fn is_one(&self) -> bool {
        self.word.is_some() || self.errors.options().is_some()
    }

    pub fn is_sharded(&self) -> bool {
        self.shard.is_some()
    }

    /// Returns the options as they were given.
    pub fn options(&self) -> String {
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
            self.errors.options(),
            self.shard.map(|shard| format!("--shard {shard}")),
        ];
        options.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    pub fn stimulus(&self, simulation: &Simulation) -> Result<Stimulus> {
        Ok(self.all_batches(simulation)?.only_batch(self.batch))
    }

    /// Refuses the options that have no effect on these words.
    pub fn check(&self) -> Result<()> {
        let reading = self.capture.reading();
        ensure!(
            self.input.is_some() || reading == Reading::default(),
            "{} is for --input; leave it out",
            reading.arguments().join(" ")
        );
        ensure!(
            self.scale == ScaleOptions::default() || self.input.is_some() || self.ebn0.is_some(),
            "--soft-scale is for --input and --ebn0; leave it out"
        );
        Ok(())
    }

    fn all_batches(&self, simulation: &Simulation) -> Result<Stimulus> {
        let (model, reading) = (simulation.model(), self.capture.reading());
        let bit_true = model.soft();
        ensure!(
            self.ebn0.is_none() || bit_true.is_some() && self.random.is_some(),
            "--ebn0 needs --random and --soft-bits, or --frame; give those too"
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
                let word = match &self.word {
                    Some(text) => Some(word(text, model)?),
                    None => self.is_one().then(|| with_errors(&self.errors, model)).transpose()?,
                };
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
            refuse_days(simulation, total)?;
        }
        Ok(Stimulus::part_of(sweep, self.shard.unwrap_or(Shard::WHOLE).of(total)))
    }
}

fn refuse_days(simulation: &Simulation, words: u64) -> Result<()> {
    let days = simulation.testbench.guess_seconds(words) / SECONDS_IN_A_DAY;
    ensure!(
        days <= 1.0,
        "this sweep has {} words, which would take about {} days of processor time. Sample it with \
         --random N, or spread it with --shard I/N under GNU parallel or a Slurm job array",
        HumanCount(words),
        HumanCount(days.ceil() as u64)
    );
    Ok(())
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
    let values: Vec<i8> = soft_values(text).unwrap_or_default();
    _ = bit_true
        .decode(&values)
        .context("--word takes whole numbers for a soft core, as in 3,-4,0,7")?;
    Ok((hard_decisions(&values), values))
}

fn with_errors(errors: &ErrorOptions, model: &ReferenceModel) -> Result<Captured> {
    Ok(match model.soft() {
        Some(bit_true) => {
            errors.soft_values(bit_true).map(|values| (hard_decisions(&values), values))?
        }
        None => (errors.word(model.code())?, Vec::new()),
    })
}

/// Reads the words of a file. Its first words are decoded here too, to see whether it draws a warning.
fn capture(path: &Path, model: &ReferenceModel, reading: &Reading) -> Result<Capture> {
    let mut reader = WordReader::new(Source::open(Some(path))?, contents(model), reading)?;
    let code = model.code().clone();
    let decoder = (model.side() == Side::Decoder).then(|| Decoder::fastest(&code));
    let mut warning = InputWarning::default();
    Ok(until_none(move || {
        let word = reader.read()?;
        match word {
            Some(word) => {
                let decoded = decoder
                    .as_ref()
                    .filter(|_| warning.is_early())
                    .map(|decoder| decoder.decode(word));
                warning.after_word(decoded, |verdicts| reader.warning(&code, verdicts));
            }
            None => warning.print(|verdicts| reader.warning(&code, verdicts)),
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
        let values = reader.read()?.map(|ratios| bit_true.quantize_word(ratios, scale.soft_scale));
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
