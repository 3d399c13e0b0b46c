//! Traces: a VCD file with the expected values beside the design, and a GTKWave save file.

use super::block::{Block, Side, on_ports};
use super::driver::{Driver, Lanes, Log, SINGLE_LANE};
use super::{Bench, Mismatch};
use crate::files::{PendingFile, is_pipe};
use anyhow::{Result, ensure};
use qrfec_codec::{Message, Word};
use qrfec_sim::{Simulator, Trace};
use std::io::Write;
use std::path::{Path, PathBuf};

/// The groups that GTKWave opens with. A name is the end of a path below the top; one that a
/// design lacks is left out.
const GROUPS: [(&str, &str); 7] = [
    ("input", "clk rst s_axis_tvalid s_axis_tready s_axis_tdata"),
    (
        "control",
        "engine.state_name engine.hypothesis engine.pass engine.offset engine.flip engine.probe engine.cycle advance occupied",
    ),
    (
        "syndromes",
        "engine.remainder engine.syndromes.remainder engine.syndromes.syndrome_1 engine.solver.syndrome_3 engine.solver.syndrome_5 \
         engine.solver.syndrome_7 engine.candidate",
    ),
    (
        "locator",
        "engine.datapath.degree engine.datapath.locator_0 engine.datapath.locator_1 engine.datapath.locator_2 \
         engine.datapath.locator_3 engine.datapath.locator_4",
    ),
    (
        "search",
        "engine.chien.position engine.chien.is_root engine.chien.roots engine.permuted engine.hit engine.is_found engine.message_error",
    ),
    ("output", "m_axis_tvalid m_axis_tready m_axis_tdata m_axis_tuser"),
    ("reference", "expected_tdata expected_errors expected_uncorrectable mismatch"),
];

/// Signals that read best in decimal.
const COUNTERS: [&str; 9] = [
    "hypothesis",
    "pass",
    "offset",
    "probe",
    "cycle",
    "degree",
    "position",
    "roots",
    "expected_errors",
];

/// Where a VCD file and its save file go.
pub struct Waves {
    pub path: PathBuf,
    save_path: Option<PathBuf>,
}

impl Waves {
    pub fn at(path: &Path) -> Result<Self> {
        let save_path = (!is_pipe(path)).then(|| path.with_extension("gtkw"));
        PendingFile::check(path)?;
        save_path.as_deref().map(PendingFile::check).transpose()?;
        ensure!(
            save_path.as_deref() != Some(path),
            "{} is the name of the save file; end the trace's name in .vcd",
            path.display()
        );
        Ok(Self { path: path.to_owned(), save_path })
    }

    /// Traces the words of a block through one lane, from reset. Returns the first mismatch.
    pub fn of_block(self, bench: &Bench, block: &Block) -> Result<Option<Mismatch>> {
        let log = self.write(bench, block, Lanes::Single, SINGLE_LANE, None)?;
        Ok(block.judge(&log).first.map(|first| first.0))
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
        let mut vcd = PendingFile::create(&self.path)?;
        let mut trace = Trace::new(&mut vcd, &bench.netlist, &simulator, &extras)?;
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
            if !driver.cycle() {
                break;
            }
        }
        trace.finish()?;
        vcd.commit()?;
        if let Some(path) = &self.save_path {
            let mut file = PendingFile::create(path)?;
            file.write_all(save_file(&self.path, &signals, cycles).as_bytes())?;
            file.commit()?;
        }
        Ok(log)
    }
}

fn save_file(vcd: &Path, signals: &[(String, usize)], cycles: u64) -> String {
    let quoted = |path: &Path| {
        path.file_name().unwrap_or_default().to_string_lossy().replace(['"', '\n', '\r'], "_")
    };
    // GTKWave finds the trace from where the two files lay when they were saved.
    let mut text = format!(
        "[dumpfile] \"{}\"\n[savefile] \"{}\"\n",
        quoted(vcd),
        quoted(&vcd.with_extension("gtkw"))
    );
    // GTKWave shows 2^-zoom ns in 200 pixels. This fits the whole trace into about a thousand.
    let zoom = -(2.0 * cycles as f64).log2().max(0.0);
    text += &format!(
        "[timestart] 0\n[size] 1500 1120\n[sst_expanded] 0\n[signals_width] 300\n*{zoom:.6} {}{}\n",
        10 * cycles.saturating_sub(1),
        " -1".repeat(26)
    );
    for (group, names) in GROUPS {
        let find = |name: &str| {
            signals
                .iter()
                .find(|(path, _)| path.split_once('.').is_some_and(|(_, rest)| rest == name))
        };
        let line = |(path, width): &(String, usize)| {
            let name = path.rsplit('.').next().unwrap_or(path);
            // GTKWave's flags for ASCII, decimal, binary and hex, each with 0x20 to right-justify.
            let flags = match width {
                _ if name.ends_with("_name") => "820",
                _ if COUNTERS.contains(&name) => "24",
                1 => "28",
                _ => "22",
            };
            format!(
                "@{flags}\n{path}{}\n",
                if *width > 1 { format!("[{}:0]", width - 1) } else { String::new() }
            )
        };
        let lines: String = names.split_whitespace().filter_map(find).map(line).collect();
        if !lines.is_empty() {
            text += &format!("@800200\n-{group}\n{lines}@1000200\n-{group}\n");
        }
    }
    text
}
