//! The measured cores, shortened to a user's data width.

use super::measured::{MeasuredCore, WORD_ERROR_RATE};
use qrfec_analysis::ber::threshold;
use qrfec_codec::Code;
use qrfec_hdl::CoreOptions;

/// Returns each core that takes `bits` message bits, as it is or once it is shortened. Where a shortened
/// core was measured, that stands in place of the estimate.
pub fn with_data_bits(cores: &[MeasuredCore], bits: u64) -> Vec<MeasuredCore> {
    let measured = Vec::from_iter(cores.iter().filter(|core| core.k == bits).cloned());
    let is_new = |core: &MeasuredCore| {
        !measured
            .iter()
            .any(|other| (other.n, other.d, kind(other)) == (core.n, core.d, kind(core)))
    };
    let estimated = cores.iter().filter_map(|core| shortened(core, bits)).filter(is_new);
    measured.iter().cloned().chain(estimated).collect()
}

/// Returns the options that follow those of the code.
fn kind(core: &MeasuredCore) -> &str {
    let start = ["--arch", "--soft-bits"].into_iter().find_map(|option| core.options.find(option));
    &core.options[start.expect("each core has one of them")..]
}

/// Returns `None` if the core is too short, or is itself shortened.
pub(super) fn shortened(core: &MeasuredCore, bits: u64) -> Option<MeasuredCore> {
    let whole: Code =
        core.n.to_string().parse().ok().filter(|_| !core.options.contains("--shorten"))?;
    let unsent = core.k.checked_sub(bits).filter(|&unsent| unsent > 0)?;
    let code = whole.clone().shortened(unsent as usize).ok()?;
    let [before, after] =
        [&whole, &code].map(|code| threshold::of_hard_decisions(code, WORD_ERROR_RATE));
    // A soft core is taken to lose as much as a hard one does.
    let ebn0_db = if core.soft_bits.is_some() { core.ebn0_db + after - before } else { after };
    Some(MeasuredCore {
        cycles_per_word: soft_cycles(&code, core).unwrap_or(core.cycles_per_word),
        options: format!("{} {}", code.options(), kind(core)),
        n: code.n() as u64,
        k: bits,
        ebn0_db: (10.0 * ebn0_db).round() / 10.0,
        estimated_from: Some(core.options.clone()),
        ..core.clone()
    })
}

/// Returns the worst case of a soft core in a shortened code. Unlike a hard core's, it can exceed that of
/// the whole code.
fn soft_cycles(code: &Code, core: &MeasuredCore) -> Option<u64> {
    let options: CoreOptions = core.soft_bits.and_then(|_| kind(core).parse().ok())?;
    Some(options.core(code).ok()?.cycles_per_word())
}
