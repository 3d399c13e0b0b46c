//! The account of one word of soft values: their order, the exchanges, the candidates and the result.

use super::notation::set;
use crate::Error;
use qrfec_codec::bits::{hex, positions};
use qrfec_codec::plan::SearchPlan;
use qrfec_codec::{Decoded, QuantizedDecoder, SoftMethod, Step, Word, hard_decisions};
use std::fmt::{self, Write};

/// Of a long list, only so many candidates are shown, and then those that beat the best.
const CANDIDATES_SHOWN: usize = 16;

/// A word of quantized values, as the bit-true model of a soft core decodes it. It prints as its steps.
///
/// ```
/// use qrfec_analysis::explain::SoftExplanation;
/// use qrfec_codec::QuantizedDecoder;
///
/// let decoder = QuantizedDecoder::new(&"48".parse()?, 4)?;
/// let mut values = [5; 48];
/// values[0] = -1;
/// let text = SoftExplanation::new(&decoder, &values, None)?.to_string();
/// assert!(text.contains("exchange 1: position 47 (magnitude 1) enters the basis"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SoftExplanation(String);

impl SoftExplanation {
    /// Explains n values, that of the highest bit first. If the codeword that was `sent` is known, it
    /// is shown too.
    pub fn new(
        decoder: &QuantizedDecoder,
        values: &[i8],
        sent: Option<Word>,
    ) -> Result<Self, Error> {
        let mut steps = Vec::new();
        let decoded = decoder.observe(values, &mut |step| steps.push(step))?;
        let is_ordered = decoder.method() == SoftMethod::OrderedStatistics;
        let plan =
            is_ordered.then(|| SearchPlan::new(decoder.code(), &decoder.options())).transpose()?;
        let mut narrator = SoftNarrator {
            decoder,
            values,
            plain_at: plan.and_then(|plan| plan.plain_at).map(|confidence| confidence.bits()),
            is_in_list: !is_ordered,
            text: String::new(),
            counts: Counts::default(),
            best_cost: u32::MAX,
        };
        narrator.tell_all(sent, &steps, decoded).expect("a string takes any text");
        Ok(Self(narrator.text))
    }
}

impl fmt::Display for SoftExplanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

struct SoftNarrator<'a> {
    decoder: &'a QuantizedDecoder,
    values: &'a [i8],
    /// The confidence at which an answer is plain by now, if there is any such.
    plain_at: Option<f64>,
    /// Whether the candidates come from sets of flips, and no longer from the exchanges.
    is_in_list: bool,
    text: String,
    counts: Counts,
    best_cost: u32,
}

#[derive(Default)]
struct Counts {
    exchanges: usize,
    rounds: usize,
    candidates: usize,
    /// The candidates of the list, and those since the last that was shown.
    listed: usize,
    hidden: usize,
}

impl SoftNarrator<'_> {
    fn tell_all(&mut self, sent: Option<Word>, steps: &[Step], decoded: Decoded) -> fmt::Result {
        let (code, hard) = (self.decoder.code(), hard_decisions(self.values));
        self.introduce(sent)?;
        steps.iter().try_for_each(|step| self.tell(step))?;

        let corrected = code.encode(decoded.message);
        let (cost, confidence) = self.weigh(corrected ^ hard);
        writeln!(self.text, "\nerrors at: {:?}", Vec::from_iter(positions(corrected ^ hard)))?;
        writeln!(self.text, "cost {cost}, confidence {confidence:.1} bits")?;
        writeln!(self.text, "corrected word: {}", hex(corrected, code.n()))?;
        let verdict = decoded.errors.map_or("uncorrectable".into(), |count| count.to_string());
        writeln!(self.text, "result: {} {verdict}", hex(decoded.message, code.k()))
    }

    fn introduce(&mut self, sent: Option<Word>) -> fmt::Result {
        let (decoder, hard) = (self.decoder, hard_decisions(self.values));
        let (code, bits) = (decoder.code(), decoder.bits());
        writeln!(
            self.text,
            "{code} code, decoded as the core of --soft-bits {bits}{} does",
            decoder.options()
        )?;
        let values = Vec::from_iter(self.values.iter().map(i8::to_string)).join(",");
        writeln!(self.text, "values, that of position {} first: {values}", code.n() - 1)?;
        writeln!(self.text, "hard decisions: {}", hex(hard, code.n()))?;
        if let Some(sent) = sent {
            let wrong = set(positions(sent ^ hard));
            writeln!(
                self.text,
                "codeword sent: {}, which differs at {wrong}",
                hex(sent, code.n())
            )?;
        }
        writeln!(self.text, "\norder of reliability, the weakest first:")?;
        let mut ranked = Vec::from_iter((0..code.n()).map(|at| (self.weigh(1 << at).0, at)));
        ranked.sort_unstable();
        for equals in ranked.chunk_by(|a, b| a.0 == b.0) {
            writeln!(
                self.text,
                "  magnitude {}: {}",
                equals[0].0,
                set(equals.iter().map(|at| at.1))
            )?;
        }
        writeln!(self.text)?;
        self.plain_at.map_or(Ok(()), |bits| {
            writeln!(self.text, "an answer is plain at {bits} bits of confidence")
        })
    }

    fn tell(&mut self, step: &Step) -> fmt::Result {
        let position = |at: usize| format!("position {at} (magnitude {})", self.weigh(1 << at).0);
        let line = match *step {
            Step::Exchange { entering, leaving } => {
                let (entering, leaving) = (position(entering), position(leaving));
                self.counts.exchanges += 1;
                format!(
                    "exchange {}: {entering} enters the basis, and {leaving} leaves",
                    self.counts.exchanges
                )
            }
            Step::Dependent(at) => {
                format!("{} depends on weaker ones, and stays out", position(at))
            }
            Step::FlipsBegin => {
                self.is_in_list = true;
                "\nthe basis has the weakest independent positions; sets of the others are flipped"
                    .into()
            }
            Step::Round => {
                self.counts.rounds += 1;
                self.plain_at = self.plain_at.map(|bits| bits - 1.0);
                format!(
                    "round {}: an answer is plain at {} bits",
                    self.counts.rounds,
                    self.plain_at.unwrap_or(0.0)
                )
            }
            Step::Candidate { flips, error } => match self.candidate(flips, error) {
                Some(line) => line,
                None => return Ok(()),
            },
            Step::SearchEnds { is_plain: true } => {
                "the search stopped: the best candidate is plain".into()
            }
            Step::SearchEnds { is_plain: false } => {
                "the search stopped: no candidates are left".into()
            }
            _ => return Ok(()),
        };
        match std::mem::take(&mut self.counts.hidden) {
            0 => writeln!(self.text, "{line}"),
            hidden => writeln!(self.text, "  ... {hidden} more, and none is cheaper\n{line}"),
        }
    }

    /// Returns the line of a candidate, if it is shown.
    fn candidate(&mut self, flips: Word, error: Word) -> Option<String> {
        let (cost, confidence) = self.weigh(error);
        // Each exchange leaves the candidates before it behind.
        let is_best = cost < self.best_cost || !self.is_in_list;
        self.best_cost = if is_best { cost } else { self.best_cost };
        self.counts.candidates += 1;
        self.counts.listed += usize::from(self.is_in_list);
        if !is_best && self.counts.listed > CANDIDATES_SHOWN {
            self.counts.hidden += 1;
            return None;
        }
        let flips =
            if flips == 0 { String::new() } else { format!("flips {}, ", set(positions(flips))) };
        Some(format!(
            "  candidate {}: {flips}errors at {}, cost {cost}, confidence {confidence:.1} bits{}",
            self.counts.candidates,
            set(positions(error)),
            if is_best && self.is_in_list { ", the best so far" } else { "" }
        ))
    }

    fn weigh(&self, error: Word) -> (u32, f64) {
        self.decoder.weigh(self.values, error).expect("the values have been decoded")
    }
}
