use super::identity::Identity;
use super::options::{CodeOptions, HardwareArguments};
use super::report::{FAILED, conclude, joined, note, report, tell};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use qrfec_analysis::pace::usual_mean_cycles;
use qrfec_hdl::wording::counted;
use qrfec_hdl::{Hardware, Link};

use anyhow::{Context, Result, ensure};
use qrfec_host::tool::TemporaryFolder;
use qrfec_synth::{Design, Flow, Placement, Target};
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Measure a core's area and clock rate with Yosys and nextpnr
#[derive(clap::Args)]
#[command(after_help = "Examples:
  qrfec synth --code 41 --arch trap --target ice40
  qrfec synth --code golay24 --soft-bits 4 --frame 8 --target up5k
  qrfec synth --code 47 --extended --arch trap --parallel full --target ecp5 --json")]
pub struct Synth {
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    hardware: HardwareArguments,
    /// The device
    #[arg(long, value_parser = targets())]
    target: Target,
    /// Measure the encoder, not the decoder; with --frame, the transmitter, not the receiver
    #[arg(long, conflicts_with = "module")]
    encoder: bool,
    /// Place and route this many times, and report the median clock rate; 0 gives the area alone
    #[arg(long, value_name = "N", default_value_t = 1)]
    seeds: u8,
    /// Keep the netlist, the routed design and the logs in this new folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn targets() -> impl TypedValueParser<Value = Target> {
    let names = [
        PossibleValue::new("ice40").help("Lattice iCE40 HX8K"),
        PossibleValue::new("up5k").help("Lattice iCE40 UltraPlus UP5K"),
        PossibleValue::new("ecp5").help("Lattice ECP5 85F, slowest speed grade"),
        PossibleValue::new("xilinx").help("Xilinx 7-series, area alone"),
    ];
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Target>())
}

impl Synth {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let hardware = self.hardware.0.build(&self.code.code()?)?;
        note(hardware.hint());
        let flow = Flow::find(self.target, self.seeds)?;
        let scratch = TemporaryFolder::new()?;
        if let Some(folder) = &self.keep {
            std::fs::create_dir_all(folder).map_err(qrfec_host::Error::writing(folder))?;
            ensure!(
                folder.read_dir()?.next().is_none(),
                "{} is not empty; give --keep a new folder",
                folder.display()
            );
        }
        let design = self.design(&hardware);
        tell(format_args!("synthesizing {} for {}", design.top, self.target.device()));
        let (area, placement) = flow
            .run(&design, self.keep.as_deref().unwrap_or(scratch.path()))
            .context("synthesis stopped; --keep DIR saves its logs")?;

        let fmax = if let Placement::Routed(mhz) = placement {
            Some((mhz * 100.0).round() / 100.0)
        } else {
            None
        };
        let (speed, speed_rows) = match hardware.link() {
            Some(link) => self.speed_of_link(link, fmax),
            None => self.speed_of_words(&hardware, fmax),
        };
        let fits = (placement != Placement::NotTried).then_some(fmax.is_some());
        let json = joined(
            json!({
                "top": design.top, "device": self.target.device(), "fits": fits,
                "logic_cells": area.logic_cells, "luts": area.luts, "flip_flops": area.flip_flops, "brams": area.brams,
                "distributed_rams": area.distributed_rams, "fmax_mhz": fmax, "cycles_per_word": self.cycles_per_word(&hardware),
            }),
            speed,
        );
        let identity = Identity::of_hardware(&hardware);
        let mut rows = vec![identity.row.clone(), ("device", self.target.device().to_owned())];
        rows.extend(area.logic_cells.map(|cells| ("logic cells", cells.to_string())));
        rows.extend([
            ("LUTs", area.luts.to_string()),
            ("flip-flops", area.flip_flops.to_string()),
            ("block RAMs", area.brams.to_string()),
        ]);
        let distributed = Some(area.distributed_rams).filter(|&count| count > 0);
        rows.extend(distributed.map(|count| {
            ("LUT RAMs", format!("{count} cells of distributed RAM, whose LUTs are counted above"))
        }));
        rows.extend(speed_rows);
        let printed = report(out, self.json.then(|| identity.json(json)), &rows);
        if fits == Some(false) {
            tell(format_args!(
                "{} does not fit the {}: it needs {area}. \
                 Try a lower --parallel, another --arch or a larger --target",
                design.top,
                self.target.device()
            ));
        }
        conclude(if fits == Some(false) { FAILED } else { ExitCode::SUCCESS }, printed)
    }

    fn design(&self, hardware: &Hardware) -> Design {
        match (hardware, hardware.link()) {
            (Hardware::Cores(core), Some(link)) if self.encoder => Design::transmitter(core, link),
            (Hardware::Cores(core), Some(link)) => Design::receiver(core, link),
            (Hardware::Cores(core), None) if self.encoder => Design::encoder(core),
            (Hardware::Cores(core), None) => Design::decoder(core),
            (Hardware::Component(component), _) => Design::component(component),
        }
    }

    fn cycles_per_word(&self, hardware: &Hardware) -> u64 {
        match hardware {
            Hardware::Cores(core) if self.encoder => core.encoder_cycles_per_word(),
            _ => hardware.cycles_per_word(),
        }
    }

    fn speed_of_words(&self, hardware: &Hardware, fmax: Option<f64>) -> Speed {
        // A component by itself decodes no message.
        let fmax_of_core = fmax.filter(|_| matches!(hardware, Hardware::Cores(_)));
        let mbits = |cycles: f64| fmax_of_core.map(|mhz| mhz * hardware.code().k() as f64 / cycles);
        let cycles = self.cycles_per_word(hardware);
        let least = mbits(cycles as f64);
        let mut rows = vec![("cycles/word", format!("{cycles} at most"))];
        rows.extend(fmax.map(clock_row));
        rows.extend(
            least.map(|mbits| ("throughput", format!("{mbits:.3} Mbit/s of messages, at least"))),
        );
        let means = match hardware {
            Hardware::Cores(core) if !self.encoder => usual_mean_cycles(core),
            _ => Vec::new(),
        };
        for &(ebn0_db, cycles) in &means {
            let channel = ebn0_db.map_or("on noise alone".into(), |db| format!("at {db} dB"));
            let rate =
                mbits(cycles).map(|mbits| format!(", {mbits:.3} Mbit/s")).unwrap_or_default();
            rows.push(("mean", format!("{cycles:.0} cycles{rate} {channel}")));
        }
        let mean = |&(db, cycles): &(Option<f64>, f64)| json!({ "ebn0_db": db, "cycles_per_word": cycles.round() });
        (json!({ "mbit_per_second": least, "means": Vec::from_iter(means.iter().map(mean)) }), rows)
    }

    fn speed_of_link(&self, link: &Link, fmax: Option<f64>) -> Speed {
        let cycles = if self.encoder { 1 } else { link.pace().cycles_per_symbol };
        let rates = fmax
            .map(|mhz| mhz / cycles as f64)
            .map(|symbols| (symbols, symbols * link.format().rate()));
        let mut rows = vec![("pace", format!("{} for each symbol", counted(cycles, "cycle")))];
        rows.extend(fmax.map(clock_row));
        rows.extend(rates.map(|(symbols, mbits)| {
            (
                "throughput",
                format!(
                    "{symbols:.3} million symbols a second, with {mbits:.3} Mbit/s of payloads"
                ),
            )
        }));
        let (symbols, mbits) =
            rates.map(|(symbols, mbits)| ((symbols * 1e6).round(), mbits)).unzip();
        (
            json!({ "cycles_per_symbol": cycles, "symbols_per_second": symbols, "mbit_per_second": mbits }),
            rows,
        )
    }
}

/// What a report says of speed: its fields in JSON, and its rows.
type Speed = (Value, Vec<(&'static str, String)>);

fn clock_row(megahertz: f64) -> (&'static str, String) {
    ("clock", format!("{megahertz:.1} MHz"))
}
