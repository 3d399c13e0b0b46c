mod decibels;
mod table;

use super::options::{FrameArguments, RunOptions, ScaleOptions, SoftArguments, VariantOptions};
use super::report::{note, tell, warn};
use crate::cli::progress;
use qrfec_analysis::ber::{Goal, Link, Merged, Point, Progress, Row, merge, plot};
use qrfec_cosim::Shard;

use anyhow::{Result, ensure};
use decibels::{Decibels, decibels};
use qrfec_codec::frame::SyncWord;
use qrfec_codec::{Code, Error, QuantizedDecoder};
use qrfec_formats::words::{Source, parse_count};
use qrfec_host::interrupt;
use qrfec_host::output::PendingFile;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::PathBuf;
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
  qrfec ber --code 104 --soft-bits 4 --frame 8 --fade 16 --ebn0 2:0.5:5 --plot frames.svg
  parallel qrfec ber --code 47 --ebn0 6:9 --max-words 1e9 --threads 1 --json --shard {}/8 ::: $(seq 8) > shards.json
  qrfec ber --merge shards.json --plot ber.svg

Ctrl-C, SIGTERM and SIGHUP keep the points that are finished.")]
pub struct Ber {
    /// A length, a triple or a preset. Repeat it for more curves
    #[arg(long, required_unless_present_any = ["matrix", "parity_check", "merge"])]
    code: Vec<Code>,
    /// A generator matrix, as for `decode`. Repeat it for more curves
    #[arg(long, value_name = "FILE", conflicts_with = "generator")]
    matrix: Vec<PathBuf>,
    /// A parity-check matrix, as for `decode`. Repeat it for more curves
    #[arg(long, value_name = "FILE", conflicts_with = "generator")]
    parity_check: Vec<PathBuf>,
    #[command(flatten)]
    variant: VariantOptions,
    /// Eb/N0 in dB: a range, FROM:TO in steps of 1, or one value
    #[arg(long, value_name = "FROM:STEP:TO", allow_hyphen_values = true, value_parser = decibels, required_unless_present = "merge")]
    ebn0: Option<Decibels>,
    /// Decode soft decisions
    #[arg(long, group = "softness")]
    soft: bool,
    /// Round them to 2 to 8 bits, and decode them as that soft core does
    #[arg(id = "soft-bits", long, value_name = "B", group = "softness")]
    soft_bits: Option<usize>,
    #[command(flatten)]
    scale: ScaleOptions,
    /// Add a curve of the errors that maximum likelihood makes too, on real values
    #[arg(long, conflicts_with = "frame")]
    ml: bool,
    /// Decode hard decisions, as without --soft; with it, draw both curves
    #[arg(long)]
    hard: bool,
    #[command(flatten)]
    effort: SoftArguments,
    #[command(flatten)]
    frames: FrameArguments,
    /// Each frame has one run of L symbols that are noise alone, anywhere in it
    #[arg(long, value_name = "L", requires = "frame")]
    fade: Option<usize>,
    /// End a point at this many word errors, or lost frames [default: 100, or with --shard never]
    #[arg(long, value_name = "N", value_parser = parse_count::<1, { u64::MAX }>)]
    word_errors: Option<u64>,
    /// End a point at this many words, or frames
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = parse_count::<1, { u64::MAX }>)]
    max_words: u64,
    /// Run part I of N of each point's --max-words, with I from 1 to N. Save it with --json
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Simulate nothing, and add up these reports of --json; `-` is standard input
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = [
        "code", "matrix", "parity_check", "VariantOptions", "ebn0", "softness", "SoftArguments", "ml", "hard", "frame", "word_errors", "max_words", "shard", "seed",
    ])]
    merge: Vec<PathBuf>,
    /// Draw the curves, with uncoded BPSK for reference
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Also draw the limit for any code of the same n and k, by the normal approximation
    #[arg(long, requires = "plot", conflicts_with = "frame")]
    limit: bool,
    #[command(flatten)]
    run: RunOptions,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Ber {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let is_svg = |path: &PathBuf| {
            path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"))
        };
        ensure!(self.plot.iter().all(is_svg), "--plot writes SVG; end the name in .svg");
        self.plot.as_deref().map(PendingFile::check).transpose()?;
        match &self.ebn0 {
            Some(Decibels(decibels)) => self.simulate(out, decibels)?,
            None => self.add_up(out)?,
        }
        Ok(ExitCode::SUCCESS)
    }

    fn links(&self) -> Result<Vec<Arc<Link>>> {
        let mut links = Vec::new();
        let layouts = self.variant.codes_of_matrices(&self.matrix, &self.parity_check)?;
        for code in self.code.iter().chain(&layouts) {
            // A limit on corrections is for the hard curve alone.
            let limited = self.variant.apply(code)?;
            let code = limited.clone().with_max_errors((limited.d() - 1) / 2)?;
            let soft = match self.soft_bits {
                Some(bits) => {
                    let bit_true =
                        QuantizedDecoder::with_options(&code, bits, self.effort.for_code(&code))?;
                    Some(Link::quantized(self.scale.of_channel(&bit_true), bit_true))
                }
                None if self.soft => Some(Link::soft(&code, self.effort.for_code(&code))?),
                None => self.effort.refuse("--soft").map(|()| None)?,
            };
            let is_hard = self.hard || soft.is_none() && !self.ml;
            ensure!(is_hard || limited == code, Error::LimitOfSoftValues);
            links.extend(is_hard.then(|| Link::hard(&limited)));
            links.extend(soft);
            links.extend(self.ml.then(|| Link::maximum_likelihood(&code)));
        }
        note(self.frames.0.frames.sync.and_then(SyncWord::hint));
        let framed = |link: Link| match self.frames.0.frames.format(link.code())? {
            Some(format) => Ok(Arc::new(link.with_frames(&format, self.fade.unwrap_or(0))?)),
            None => Ok(Arc::new(link)),
        };
        links.into_iter().map(framed).collect()
    }

    fn simulate(&self, out: &mut impl Write, decibels: &[f64]) -> Result<()> {
        let goal = Goal {
            word_errors: self.word_errors.unwrap_or(self.shard.map_or(100, |_| u64::MAX)),
            max_words: self.max_words,
            seed: self.run.seed,
            shard: self.shard.unwrap_or(Shard::WHOLE),
        };
        ensure!(
            !goal.words().is_empty(),
            "shard {} would get no words; give each 256 or more of --max-words",
            goal.shard
        );
        let (links, pool, _deferral) = (self.links()?, self.run.pool()?, interrupt::defer());
        let (mut rows, mut printed) = (Vec::new(), Ok(()));
        for (link, &db) in links.iter().flat_map(|link| decibels.iter().map(move |db| (link, db))) {
            let Some(point) = measure(&pool, link, db, goal) else { break };
            let row = Row { name: link.name().clone(), point };
            printed = printed.and_then(|()| self.print_row(out, &row, rows.is_empty()));
            // The plot is wanted even if nobody reads the table.
            if self.plot.is_none() {
                std::mem::replace(&mut printed, Ok(()))?;
            }
            rows.push(row);
        }
        self.draw(&rows)?;
        printed?;
        let is_cut_short = rows.len() < links.len() * decibels.len();
        if is_cut_short {
            tell(format_args!("interrupted; finished points kept: {}", rows.len()));
        }
        let head = json!({
            "seed": goal.seed, "interrupted": is_cut_short, "shard": goal.shard.to_string(), "first_word": goal.words().start,
        });
        Ok(self.print_json(out, head, &rows)?)
    }

    fn add_up(&self, out: &mut impl Write) -> Result<()> {
        let Merged { rows, warnings } =
            merge(self.merge.iter().map(|path| Source::open(Some(path))))?;
        warnings.iter().for_each(warn);
        self.draw(&rows)?;
        rows.iter()
            .enumerate()
            .try_for_each(|(index, row)| self.print_row(out, row, index == 0))?;
        Ok(self.print_json(out, json!({ "complete": warnings.is_empty() }), &rows)?)
    }

    fn print_row(&self, out: &mut impl Write, row: &Row, is_first: bool) -> io::Result<()> {
        match (self.json, self.csv) {
            (true, _) => Ok(()),
            (_, true) => table::csv(out, row, is_first),
            _ if row.name.payload_bytes.is_some() => table::frames(out, row, is_first),
            _ => table::text(out, row, is_first, self.effort.flags_words()),
        }
    }

    fn print_json(&self, out: &mut impl Write, mut head: Value, rows: &[Row]) -> io::Result<()> {
        head["points"] = rows.iter().map(Row::json).collect();
        if self.json { writeln!(out, "{head:#}") } else { Ok(()) }
    }

    fn draw(&self, rows: &[Row]) -> Result<()> {
        let Some(path) = self.plot.as_deref().filter(|_| !rows.is_empty()) else { return Ok(()) };
        let mut file = PendingFile::create(path)?;
        let limits = if self.limit { plot::Reference::limits(rows) } else { Vec::new() };
        let checksum = format!("\n<!-- {} -->\n", file.checksum_field());
        let text = plot::svg(rows, &limits)?.replacen('\n', &checksum, 1);
        file.write_all(text.as_bytes())?;
        Ok(file.commit()?)
    }
}

/// Measures a point, or returns `None` after Ctrl-C. The work is then left behind, as one word of it can take hours.
fn measure(pool: &rayon::ThreadPool, link: &Arc<Link>, db: f64, goal: Goal) -> Option<Point> {
    let bar = progress::bar(Some(goal.max_words), format!("{} at {db} dB", link.name().label()));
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
