//! Area and clock rate from Yosys and nextpnr.
//!
//! The area is that of the core alone. For the clock rate, the core sits in a harness that needs
//! three pins and puts a register on every port, so paths through the ports count too.

use crate::{Area, Design, Error, Target};
use qrfec_host::tool::{Tool, read_output};
use rayon::prelude::*;
use serde_json::Value;
use std::fs;
use std::path::Path;

/// Above this share of a kind of cells, a placer that fails is taken to have run out of room.
const NEARLY_FULL: f64 = 0.8;
/// A newer Yosys leaves marks of the flattened hierarchy, which an older nextpnr cannot place.
const TIDY: &str = "delete t:$scopeinfo";

/// What came of placing and routing a design.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    /// No placer ran.
    NotTried,
    /// The device is too small.
    DoesNotFit,
    /// The design was routed. The number is the median clock rate in MHz.
    Routed(f64),
}

/// The installed tools for one target.
pub struct Flow {
    target: Target,
    yosys: Tool,
    nextpnr: Option<Tool>,
    seeds: u8,
}

impl Flow {
    /// Finds the tools. A design will be placed once for each of the `seeds`.
    ///
    /// With no seeds, or for a target without a placer, Yosys is enough. But only nextpnr can count
    /// logic cells.
    pub fn find(target: Target, seeds: u8) -> Result<Self, Error> {
        let yosys = Tool::find("yosys")?;
        let nextpnr = target.placer().map(|placer| Tool::find(placer.tool));
        let nextpnr = if seeds > 0 { nextpnr.transpose()? } else { nextpnr.and_then(Result::ok) };
        Ok(Self { target, yosys, nextpnr, seeds })
    }

    /// Measures a design. All files go into `folder` under relative names, which the WebAssembly tools
    /// need.
    pub fn run(&self, design: &Design, folder: &Path) -> Result<(Area, Placement), Error> {
        for (name, text) in design.files.iter().chain([&("harness.v".to_owned(), design.harness())])
        {
            fs::write(folder.join(name), text).map_err(qrfec_host::Error::writing(folder))?;
        }
        let sources: Vec<&str> = design.files.iter().map(|file| &file.0[..]).collect();
        let (synth, top) = (self.target.synthesis(), &design.top);
        let script = format!(
            "read_verilog {}; {synth} -top {top}; {TIDY}; tee -q -o area.json stat -json; write_json core.json; write_verilog -noattr netlist.v",
            sources.join(" ")
        );
        self.yosys.run(folder, "yosys.log", &["-p", &script])?;
        let mut area =
            Area::count(&read_json(&folder.join("area.json"))?["design"]["num_cells_by_type"])
                .ok_or(Error::NoCellCounts)?;

        let (Some(nextpnr), Some(placer)) = (&self.nextpnr, self.target.placer()) else {
            return Ok((area, Placement::NotTried));
        };
        if self.target.has_logic_cells() {
            nextpnr.run(
                folder,
                "pack.log",
                &[placer.options, &["--json", "core.json", "--pack-only"]].concat(),
            )?;
            let packed = logic_cells(&read_output(&folder.join("pack.log"))?);
            area.logic_cells = Some(packed.ok_or(Error::NoLogicCells)?);
        }
        if self.seeds == 0 {
            return Ok((area, Placement::NotTried));
        } else if !area.fits(&placer.capacity) {
            return Ok((area, Placement::DoesNotFit));
        }
        // The core is mapped already, so this maps only the harness.
        let script = format!(
            "read_verilog netlist.v harness.v; {synth} -top harness; {TIDY}; write_json harness.json"
        );
        self.yosys.run(folder, "harness.log", &["-p", &script])?;
        let route = |seed: u8| -> Result<Option<f64>, Error> {
            let (log, report, routed) = (
                format!("nextpnr_{seed}.log"),
                format!("timing_{seed}.json"),
                format!("routed_{seed}.{}", placer.extension),
            );
            let files = [
                "--json",
                "harness.json",
                "--seed",
                &seed.to_string(),
                "--report",
                &report,
                placer.output_option,
                &routed,
            ];
            match nextpnr.run(
                folder,
                &log,
                &[placer.options, &["--freq", "100", "--timing-allow-fail"], &files].concat(),
            ) {
                Err(_) if is_overfull(&read_output(&folder.join(log))?) => Ok(None),
                outcome => {
                    outcome?;
                    clock_rate(&read_json(&folder.join(report))?).map(Some)
                }
            }
        };
        let rates: Option<Vec<f64>> =
            (1..=self.seeds).into_par_iter().map(route).collect::<Result<_, Error>>()?;
        let median = |mut rates: Vec<f64>| {
            rates.sort_by(f64::total_cmp);
            Placement::Routed(rates[(rates.len() - 1) / 2])
        };
        Ok((area, rates.map_or(Placement::DoesNotFit, median)))
    }
}

fn read_json(path: &Path) -> Result<Value, Error> {
    serde_json::from_str(&read_output(path)?)
        .map_err(|source| Error::BadReport { path: path.into(), source })
}

fn logic_cells(log: &str) -> Option<u64> {
    log.split_once("ICESTORM_LC:")?.1.split_once('/')?.0.trim().parse().ok()
}

fn clock_rate(report: &Value) -> Result<f64, Error> {
    let clock = report["fmax"].as_object().and_then(|clocks| clocks.values().next());
    clock.and_then(|clock| clock["achieved"].as_f64()).ok_or(Error::NoClockRate)
}

/// Says whether nextpnr gave up for lack of room: its table of cells shows a kind that is overused, or
/// the placer failed on a device that is nearly full.
fn is_overfull(log: &str) -> bool {
    let share = |line: &str| {
        let (used, rest) = line.strip_suffix('%')?.rsplit_once(':')?.1.split_once('/')?;
        let [used, all] = [used.trim(), rest.split_whitespace().next()?].map(str::parse::<f64>);
        Some(used.ok()? / all.ok().filter(|&all| all > 0.0)?)
    };
    let fullest = log.lines().filter_map(share).fold(0.0, f64::max);
    let signs = ["Unable to find legal placement", "Failed to expand region"];
    fullest > 1.0 || fullest > NEARLY_FULL && signs.iter().any(|sign| log.contains(sign))
}

#[test]
fn only_a_lack_of_room_is_overfull() {
    let log = |cells: u32, error: &str| {
        format!("Info: \t ICESTORM_LC: {cells}/ 7680 {}%\nERROR: {error}\n", cells / 77)
    };
    assert!(is_overfull(&log(7681, "Unable to place cell 'a', no BELs remaining")));
    assert!(is_overfull(&log(7500, "Unable to find legal placement for all cells")));
    assert!(!is_overfull(&log(
        150,
        "Unable to place cell 'core', no BELs remaining for '$scopeinfo'"
    )));
    assert!(!is_overfull(&log(150, "Unable to find legal placement for all cells")));
}
