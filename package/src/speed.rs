//! The speed of hardware, in a phrase.

use qrfec_cosim::Side;
use qrfec_hdl::wording::counted;
use qrfec_hdl::{Core, Hardware};

/// Describes the speed of a decoder or a component, as its data sheet does.
pub fn speed(hardware: &Hardware) -> String {
    match hardware {
        Hardware::Cores(core) => speed_of_side(core, Side::Decoder),
        Hardware::Component(_) if hardware.cycles_per_word() == 1 => {
            pace(1, hardware.latency(), true)
        }
        Hardware::Component(_) => {
            format!("at most {} from start to done", counted(hardware.latency(), "cycle"))
        }
    }
}

pub(crate) fn speed_of_side(core: &Core, side: Side) -> String {
    pace(side.cycles_per_word(core), side.latency(core), side.has_fixed_latency(core))
}

fn pace(cycles_per_word: u64, latency: u64, has_fixed_latency: bool) -> String {
    let latency = counted(latency, "cycle");
    match cycles_per_word {
        1 => format!("a word on every clock, at a latency of {latency}"),
        count if has_fixed_latency => {
            format!("a word every {count} cycles, at a latency of {latency}")
        }
        count => format!("a word every {count} cycles at worst, at a latency of at most {latency}"),
    }
}
