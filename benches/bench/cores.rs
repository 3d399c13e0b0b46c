//! Area and clock rate, as the median of three placer seeds.

use crate::measured::Measured;
use crate::plot;
use crate::report::table;
use crate::support::{ROOT, Scratch, core};
use qrfec::synth::{Design, Flow, Placement, Target};
use qrfec_hdl::Core;

const ICE40_CORES: [&str; 23] = [
    "golay24 trap 1",
    "golay24 trap 2",
    "golay24 trap 8",
    "golay24 trap full",
    "golay24 table 1",
    "golay24 table full",
    "golay24 ltd 1",
    "golay24 ltd full",
    "golay24 euclid 1",
    "golay24 euclid 8",
    "golay24 gao 1",
    "golay24 gao 8",
    "41 trap 1",
    "41 trap 2",
    "41 trap 8",
    "41+ trap full",
    "41 euclid 1",
    "41 gao 1",
    "47 trap 1",
    "47+ trap full",
    "71 trap 1",
    "127 trap 1",
    "dmr-qr16 trap full",
];

fn measure(label: &str, core: Core, design: &Design, target: Target) -> Measured {
    let scratch = Scratch::new();
    let (area, placement) = Flow::find(target, 3).unwrap().run(design, &scratch.path(".")).unwrap();
    let (megahertz, clock) = match placement {
        Placement::Routed(megahertz) => (Some(megahertz), format!("{megahertz:.0}")),
        Placement::DoesNotFit => (None, "does not fit".into()),
        Placement::NotTried => (None, String::new()),
    };
    let measured = Measured { core, area, megahertz };
    let mbits = measured
        .words()
        .map_or(String::new(), |words| format!("{:.3}", words * measured.core.code().k() as f64));
    let cycles = measured.core.cycles_per_word();
    println!(
        "| {label} | {} | {} | {} | {} | {clock} | {cycles} | {mbits} |",
        target.device(),
        area.luts,
        area.flip_flops,
        area.brams
    );
    measured
}

fn ours(choice: &str, target: Target) -> Measured {
    let core = core(choice);
    let design = Design::decoder(&core);
    measure(choice, core, &design, target)
}

pub fn area_and_clock() {
    table(
        "Decoders",
        "core | device | LUTs | flip-flops | block RAMs | MHz | cycles a word, at worst | Mbit/s",
    );
    let golay = core("golay24 trap full");
    let files = vec![("baseline.v".into(), include_str!("golay_baseline.v").into())];
    let design = Design { files, ..Design::decoder(&golay) };
    let baseline = measure("golay24 textbook baseline", golay, &design, Target::Ice40);
    let measured = ICE40_CORES.map(|choice| ours(choice, Target::Ice40));
    std::fs::create_dir_all(format!("{ROOT}/build")).unwrap();
    plot::draw(&format!("{ROOT}/build/area-throughput.svg"), &measured).unwrap();
    for target in [Target::Ecp5, Target::Xilinx] {
        ["41 trap 1", "golay24 trap full"].into_iter().for_each(|choice| _ = ours(choice, target));
    }
    ours("47+ trap full", Target::Ecp5);
    let golay = measured.iter().find(|m| m.core.options() == baseline.core.options()).unwrap();
    println!(
        "\ngolay24, words a second per LUT: {:.2} times the baseline",
        golay.per_lut() / baseline.per_lut()
    );

    println!("The plot is build/area-throughput.svg");
}
