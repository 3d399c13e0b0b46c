use super::options::{RunOptions, ScaleOptions, VariantOptions, decibel, twin};
use super::report::tell;
use crate::ber::{Goal, Link, Point, Progress, plot};
use crate::interrupt;
use crate::output::PendingFile;
use crate::progress;
use crate::words::{parse_count, read_matrix};
use anyhow::{Result, ensure};
use qrfec_codec::Code;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Simulate error rates of BPSK on an AWGN channel
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("softness").multiple(true), after_help = "Examples:
  qrfec ber --code golay24 --ebn0 0:1:7
  qrfec ber --code golay24 --code 47 --soft --hard --ebn0 0:0.5:6 --plot ber.svg
  qrfec ber --code golay24 --hard --soft-bits 4 --ml --ebn0 0:6

Ctrl-C keeps the points that are finished.")]
pub struct Ber {
    /// A length, a triple or a preset. Repeat it for more curves
    #[arg(long, required_unless_present = "matrix")]
    code: Vec<Code>,
    /// A generator matrix, as for `decode`. Repeat it for more curves
    #[arg(long, value_name = "FILE", conflicts_with = "generator")]
    matrix: Vec<PathBuf>,
    #[command(flatten)]
    variant: VariantOptions,
    /// Eb/N0 in dB: a range, FROM:TO in steps of 1, or one value
    #[arg(long, value_name = "FROM:STEP:TO", allow_hyphen_values = true, value_parser = decibels)]
    ebn0: Decibels,
    /// Decode soft decisions
    #[arg(long, group = "softness")]
    soft: bool,
    /// Round them to 2 to 8 bits, and decode them as that soft core does
    #[arg(long, value_name = "B", group = "softness")]
    soft_bits: Option<usize>,
    #[command(flatten)]
    scale: ScaleOptions,
    /// Add a curve of the errors that maximum likelihood makes too, on real values
    #[arg(long)]
    ml: bool,
    /// Decode hard decisions, as without --soft; with it, draw both curves
    #[arg(long)]
    hard: bool,
    /// The effort of --soft [default: 2, or 3 above length 47], or of the soft core
    #[arg(long, requires = "softness")]
    order: Option<usize>,
    /// End a point at this many word errors
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = parse_count::<1, { u64::MAX }>)]
    word_errors: u64,
    /// End a point at this many words
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = parse_count::<1, { u64::MAX }>)]
    max_words: u64,
    /// Draw the curves, with uncoded BPSK for reference
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    run: RunOptions,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Clone)]
struct Decibels(Vec<f64>);

fn decibels(text: &str) -> Result<Decibels, &'static str> {
    let numbers = text.split(':').map(decibel).collect::<Result<Vec<f64>, _>>();
    let numbers = numbers.map_err(|_| "use numbers from -100 to 100, as in 0:0.5:6")?;
    let (from, step, to) = match numbers[..] {
        [only] => (only, 1.0, only),
        [from, to] if from <= to => (from, 1.0, to),
        [from, step, to] if step > 0.0 && from <= to => (from, step, to),
        _ => {
            return Err(
                "give FROM:STEP:TO with a positive STEP and FROM at most TO, as in 0:0.5:6",
            );
        }
    };
    let steps = ((to - from) / step + 1e-9).floor();
    if steps >= 1000.0 {
        return Err("that is more than 1000 points; take a larger STEP");
    }
    // Rounded, so that 0.1 steps print as such and a point's seed does not depend on its range.
    Ok(Decibels(
        (0..=steps as u32)
            .map(|i| ((from + step * f64::from(i)) * 1e9).round() / 1e9 + 0.0)
            .collect(),
    ))
}

impl Ber {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let mut links = Vec::new();
        let layouts =
            self.matrix.iter().map(|matrix| read_matrix(matrix)).collect::<Result<Vec<_>>>()?;
        for code in self.code.iter().chain(&layouts) {
            let code = self.variant.apply(code)?;
            let soft = match self.soft_bits {
                Some(bits) => {
                    let twin = twin(&code, bits, self.order)?;
                    Some(Link::quantized(self.scale.of_channel(&twin), twin))
                }
                None => self.soft.then(|| Link::soft(&code, self.order)),
            };
            links.extend((self.hard || soft.is_none() && !self.ml).then(|| Link::hard(&code)));
            links.extend(soft);
            links.extend(self.ml.then(|| Link::likeliest(&code)));
        }
        let is_svg = |path: &PathBuf| {
            path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"))
        };
        ensure!(self.plot.iter().all(is_svg), "--plot writes SVG; end the name in .svg");
        self.plot.as_deref().map(PendingFile::check).transpose()?;
        let (pool, goal) = (
            self.run.pool()?,
            Goal { word_errors: self.word_errors, most_words: self.max_words, seed: self.run.seed },
        );
        let (links, _deferral) =
            (Vec::from_iter(links.into_iter().map(Arc::new)), interrupt::defer());

        let (mut curves, mut rows): (Vec<plot::Curve>, Vec<Value>) = Default::default();
        let mut printed = Ok(());
        for link in &links {
            let mut points = Vec::new();
            for &db in &self.ebn0.0 {
                let Some(point) = measure(&pool, link, db, goal) else { break };
                rows.push(fields(link, &point));
                printed = printed.and_then(|()| self.print_row(out, link, &point, rows.len() == 1));
                // The plot is wanted even if nobody reads the table.
                if self.plot.is_none() {
                    std::mem::replace(&mut printed, Ok(()))?;
                }
                points.push(point);
            }
            curves.extend((!points.is_empty()).then(|| plot::Curve::new(link, points)));
        }
        let is_cut_short = rows.len() < links.len() * self.ebn0.0.len();
        if let Some(path) = self.plot.as_deref().filter(|_| !curves.is_empty()) {
            draw(path, &curves)?;
        }
        printed?;
        if is_cut_short {
            tell(format_args!("interrupted; finished points kept: {}", rows.len()));
        }
        if self.json {
            writeln!(
                out,
                "{:#}",
                json!({ "seed": goal.seed, "interrupted": is_cut_short, "points": rows })
            )?;
        }
        Ok(ExitCode::SUCCESS)
    }

    fn print_row(
        &self,
        out: &mut impl Write,
        link: &Link,
        point: &Point,
        is_first: bool,
    ) -> io::Result<()> {
        if self.csv {
            let fields = fields(link, point);
            let columns = || fields.as_object().into_iter().flatten();
            if is_first {
                writeln!(
                    out,
                    "{}",
                    columns().map(|(name, _)| &name[..]).collect::<Vec<_>>().join(",")
                )?;
            }
            // Only the code's triple is text, and its JSON quotes serve CSV too.
            let cell =
                |value: &Value| if value.is_null() { String::new() } else { value.to_string() };
            writeln!(
                out,
                "{}",
                columns().map(|(_, value)| cell(value)).collect::<Vec<_>>().join(",")
            )?;
        } else if !self.json {
            let mut line = |[code, db, words, errors, wer, ber]: [&str; 6]| {
                writeln!(out, "{code:<18} {db:>6} {words:>11} {errors:>11}  {wer:<30}  {ber}")
            };
            if is_first {
                line([
                    "code",
                    "Eb/N0",
                    "words",
                    "word errors",
                    "word error rate (95%)",
                    "bit error rate (95%)",
                ])?;
            }
            let [wer, ber] = [point.word_error_rate(), point.bit_error_rate()]
                .map(|[rate, low, high]| format!("{rate:.2e} ({low:.2e} to {high:.2e})"));
            line([
                &link.label(),
                &point.ebn0_db.to_string(),
                &point.words.to_string(),
                &point.word_errors.to_string(),
                &wer,
                &ber,
            ])?;
        }
        Ok(())
    }
}

/// `None` after Ctrl-C. The work is then left behind, as one word of it can take hours.
fn measure(pool: &rayon::ThreadPool, link: &Arc<Link>, db: f64, goal: Goal) -> Option<Point> {
    let bar = progress::bar(Some(goal.most_words), format!("{} at {db} dB", link.label()));
    let (progress, (sender, receiver)) = (Arc::new(Progress::default()), mpsc::channel());
    let (link, shared) = (Arc::clone(link), Arc::clone(&progress));
    interrupt::check().ok()?;
    pool.spawn(move || _ = sender.send(link.measure(db, goal, &shared)));
    loop {
        match receiver.recv_timeout(Duration::from_millis(50)) {
            Err(RecvTimeoutError::Timeout) if !interrupt::is_pending() => {
                let (done, all) = progress.words(goal);
                bar.set_length(all);
                bar.set_position(done);
            }
            point => return point.ok(),
        }
    }
}

fn draw(path: &Path, curves: &[plot::Curve]) -> Result<()> {
    let mut file = PendingFile::create(path)?;
    let text = plot::svg(curves)?.replacen('\n', &format!("\n<!-- {} -->\n", file.seal()), 1);
    file.write_all(text.as_bytes())?;
    file.commit()
}

fn fields(link: &Link, point: &Point) -> Value {
    let ([wer, wer_low, wer_high], [ber, ber_low, ber_high]) =
        (point.word_error_rate(), point.bit_error_rate());
    json!({
        "code": link.code.to_string(), "soft": link.is_soft(), "ebn0_db": point.ebn0_db,
        "words": point.words, "word_errors": point.word_errors, "bit_errors": point.bit_errors,
        "wer": wer, "wer_low": wer_low, "wer_high": wer_high,
        "ber": ber, "ber_low": ber_low, "ber_high": ber_high,
        "ml_errors": link.is_soft().then_some(point.ml_errors),
        "soft_bits": link.soft_bits(), "ml": link.is_bound(),
    })
}
