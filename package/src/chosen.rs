//! The error patterns that fault simulation has chosen for the testbenches. `chosen.txt` holds them.

use qrfec_codec::bits::from_positions;
use qrfec_codec::plan::Wiring;
use qrfec_codec::{Code, Word};
use qrfec_hdl::Architecture;

/// Returns the text that heads the patterns of a core in `chosen.txt`.
pub fn heading(code: &Code, architecture: Architecture) -> String {
    format!("\n\n{} {architecture}\n", code.plain_length() + usize::from(code.is_extended()))
}

/// Returns the patterns of a core that corrects all it can. Those with a bit that is not sent are left out.
pub(crate) fn stored(code: &Code, architecture: Architecture) -> Vec<Word> {
    let section = include_str!("chosen.txt").split_once(&heading(code, architecture));
    let Some((_, rest)) = section.filter(|_| code.max_errors().is_none()) else {
        return Vec::new();
    };
    let fields = rest.lines().take_while(|line| !line.is_empty()).flat_map(str::split_whitespace);
    let (wiring, extension) = (Wiring::of(code), usize::from(code.is_extended()));
    let overall_parity = from_positions(wiring.overall_parity_bit());
    let as_sent = |pattern: Word| {
        Some(wiring.as_sent(pattern >> extension)? | (overall_parity * (pattern & 1)))
    };
    fields.filter_map(|field| as_sent(Word::from_str_radix(field, 16).ok()?)).collect()
}
