//! Traces: the design in one lane, with the expected values beside it.

use super::block::{Block, Side, on_ports};
use super::driver::{Driver, Lanes, SINGLE_LANE};
use super::log::Log;
use super::trace_file::{TraceFile, TraceFormat};
use super::{Bench, Mismatch, Tally, save_file};
use crate::interrupt;
use crate::output::{PendingFile, is_pipe, why_users};
use anyhow::Result;
use qrfec_codec::{Message, Word};
use qrfec_sim::{Simulator, Trace};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Where a trace and its save file go.
pub struct Waves {
    pub path: PathBuf,
    format: TraceFormat,
    save_path: Option<PathBuf>,
    /// Why the save file is left as it is. People arrange their signals there, and then run again.
    pub note: Option<String>,
}

impl Waves {
    pub fn at(path: &Path) -> Result<Self> {
        let (format, save_path) = TraceFormat::of(path)?;
        PendingFile::check(path)?;
        let save_path = Some(save_path).filter(|_| !is_pipe(path));
        let note = save_path.as_ref().and_then(|path| {
            Some(format!("{} {}, so it is kept", path.display(), why_users(path)?))
        });
        let save_path = save_path.filter(|_| note.is_none());
        save_path.as_deref().map(PendingFile::check).transpose()?;
        Ok(Self { path: path.to_owned(), format, save_path, note })
    }

    /// Traces the words of a block through one lane, from reset. Returns the first mismatch.
    pub fn of_block(self, bench: &Bench, block: &Block) -> Result<Option<Mismatch>> {
        let log = self.write(bench, block, Lanes::Single, SINGLE_LANE, None)?;
        Ok(Tally::of(block, &log).first.map(|first| first.0))
    }

    /// Runs a block again just as it failed, and traces the failing word's stay in its lane.
    pub fn of_mismatch(self, bench: &Bench, block: &Block, index: usize) -> Result<()> {
        let (mut simulator, mut log) = (bench.simulator.clone(), Log::default());
        let mut driver = Driver::new(&mut simulator, bench.limits, block, Lanes::All, &mut log)?;
        let mut lane = None;
        while lane.is_none() && driver.cycle() {
            lane = driver
                .log
                .breaches
                .iter()
                .find(|breach| breach.job == index)
                .map(|breach| breach.lane)
                .or(driver.lane_with(index));
        }
        self.write(bench, block, Lanes::All, lane.unwrap_or(0), Some(index)).map(drop)
    }

    fn write(
        self,
        bench: &Bench,
        block: &Block,
        lanes: Lanes,
        lane: usize,
        only: Option<usize>,
    ) -> Result<Log> {
        let mut simulator = Simulator::with_all_signals(&bench.netlist, bench.isa)?;
        let (valid, data) = (simulator.port("m_axis_tvalid")?, simulator.port("m_axis_tdata")?);
        let user = simulator.port("m_axis_tuser").unwrap_or(data.bits(0, 0));
        let extras = [
            ("reference.input", bench.limits.width),
            ("reference.expected_tdata", data.width()),
            ("reference.expected_errors", 7),
            ("reference.expected_uncorrectable", 1),
            ("reference.mismatch", 1),
        ];
        let mut file = PendingFile::create(&self.path)?;
        let mut trace = Trace::new(
            TraceFile::new(&mut file, self.format)?,
            &bench.netlist,
            &simulator,
            &extras,
        )?;
        let signals: Vec<(String, usize)> =
            trace.signals().map(|(path, width)| (path.to_owned(), width)).collect();

        let mut log = Log::default();
        let mut driver = Driver::new(&mut simulator, bench.limits, block, lanes, &mut log)?;
        let (mut cycles, mut has_begun) = (0u64, only.is_none());
        loop {
            let job = driver.job_in_view(lane);
            let breach = driver.log.breaches.iter().find(|breach| breach.lane == lane);
            has_begun |=
                only.is_some_and(|only| driver.lane_with(only) == Some(lane) || breach.is_some());
            if has_begun {
                let shown =
                    (driver.simulator.get(data, lane), driver.simulator.get(user, lane) as u8);
                let is_wrong = job.is_some_and(|job| {
                    driver.simulator.get(valid, lane) == 1 && !block.accepts(job, shown)
                });
                let input = job.map_or(0, |job| block.inputs[job]);
                let (tdata, tuser) = job.map_or((0, 0), |job| match bench.side {
                    Side::Encoder => (block.code().encode(input as Message), 0),
                    Side::Decoder => on_ports(block.reference[job]),
                });
                let mismatch = is_wrong || breach.is_some();
                trace.sample(
                    driver.simulator,
                    lane,
                    &[input, tdata, Word::from(tuser >> 1), Word::from(tuser & 1), mismatch.into()],
                )?;
                cycles += 1;
                if only.is_some() && (breach.is_some() || is_wrong && job == only) {
                    break;
                }
            }
            interrupt::check()?;
            if !driver.cycle() {
                break;
            }
        }
        trace.finish()?;
        file.commit()?;
        if let Some(path) = &self.save_path {
            let mut file = PendingFile::create(path)?;
            let text = save_file::text(&self.path, path, &file.seal(), &signals, cycles);
            file.write_all(text.as_bytes())?;
            file.commit()?;
        }
        Ok(log)
    }
}
