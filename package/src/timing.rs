//! What the data sheet says of a core's time for a word, and of an algebraic core's size.

use minijinja::{Value, context};
use qrfec_analysis::pace::usual_mean_cycles;
use qrfec_codec::plan::{Attempt, Cover};
use qrfec_hdl::wording::counted;
use qrfec_hdl::{Architecture, Core, Parallel};
use qrfec_synth::catalog::ecp5::Ecp5Core;

pub(crate) fn is_algebraic(core: &Core) -> bool {
    core.code().t() > 0 && matches!(core.architecture(), Architecture::Euclid | Architecture::Gao)
}

pub(crate) fn values(core: &Core) -> Value {
    let mean_latencies = core.mean_latencies().to_vec();
    if is_algebraic(core) {
        let (ecp5, shift_search) = (smallest_ecp5(core), shift_search(core));
        context! { algebraic => true, mean_latencies, ecp5, shift_search }
    } else if core.architecture() == Architecture::Kasami && core.code().t() > 0 {
        context! { mean_latencies, passes => Cover::stored(core.code().cyclic()).passes }
    } else {
        let (channels, cycles): (Vec<String>, Vec<u64>) = usual_mean_cycles(core)
            .into_iter()
            .map(|(ebn0_db, cycles)| {
                (
                    ebn0_db.map_or("noise alone".into(), |db| format!("{db} dB")),
                    cycles.round() as u64,
                )
            })
            .unzip();
        context! { soft_channels => channels, soft_cycles => cycles, worst_cycles => core.cycles_per_word() }
    }
}

fn smallest_ecp5(core: &Core) -> String {
    let is_as_measured = core.parallel() == Parallel::ONE && core.code().max_errors().is_none();
    let measured =
        Ecp5Core::of(core.code().plain_length(), core.architecture()).filter(|_| is_as_measured);
    match measured.and_then(|measured| Some((measured.smallest_part()?, measured))) {
        Some((part, Ecp5Core { n, luts, flip_flops, brams, .. })) => format!(
            "the smallest part is the {part}; for the plain code of length {n}, `synth_ecp5 -nowidelut` in Yosys 0.23 gives about {luts} LUTs, \
             {flip_flops} flip-flops and {brams} block RAMs"
        ),
        None => "`qrfec synth --target ecp5` with the same options counts its LUTs".into(),
    }
}

fn shift_search(core: &Core) -> String {
    let attempts = Attempt::all(core.code().cyclic());
    let flipping =
        |bits| attempts.iter().filter(|attempt| attempt.flips.count_ones() == bits).count();
    let solved = flipping(0);
    let mut text = format!(
        "Determinants give the unknown syndromes of every pattern of up to {}",
        counted(solved, "error")
    );
    text += &match (flipping(1), flipping(2)) {
        (0, _) => ",\nso the core needs no shift-search.".into(),
        (singles, _) => format!(
            ".\nFor {} errors, shift-search flips one of {singles} bits in turn, and supposes {solved} more.",
            solved + 1
        ),
    };
    if flipping(2) > 0 {
        text += &format!("\nFor {} errors it flips one of {} pairs.", solved + 2, flipping(2));
    }
    text
}
