//! The transmitter's first stage: the bits of each payload, and behind them its CRC.

use super::crc::CrcRegister;
use crate::stream::{Hardware, Stage, Timing};
use qrfec_circuit::{Module, Wire, bits_for, mux};
use qrfec_codec::frame::FrameFormat;

pub(super) fn stage(format: &FrameFormat) -> Stage<'static> {
    Stage {
        hardware: Some(Hardware::Module {
            name: "sealer",
            module: sealer(format),
            is_idle: |sealer| sealer.output("in_ready"),
        }),
        // Each byte takes one more cycle to come in.
        timing: Timing {
            latency: 1,
            cycles_per_word: format.checked_bits() + format.payload_bytes(),
            is_steady: true,
        },
        max_words: 1,
        recovery: None,
    }
}

fn sealer(format: &FrameFormat) -> Module {
    let (crc, payload_bits) = (format.crc(), 8 * format.payload_bytes());
    let about = format!(
        "Gives the {payload_bits} bits of each payload, the highest first, and then the {crc} bits of its CRC."
    );
    let mut m = Module::new("sealer", &about);
    let (reset, data) = (m.input("rst", 1), m.input("in_data", 8));
    let [valid, sink_ready] = ["in_valid", "out_ready"].map(|name| m.input(name, 1));
    let (always, never) = (Wire::flag(true), Wire::flag(false));
    let (held, register) = (m.register("held", 8), CrcRegister::new(&mut m, crc));
    let [offers, is_crc, is_awake] =
        ["offers", "is_crc", "is_awake"].map(|name| m.register(name, 1));
    let place = m.register("place", bits_for(format.checked_bits() - 1));

    let ready = m.wire("ready", &(&is_awake & !&offers));
    let (takes, gives) =
        (m.wire("takes", &(valid & &ready)), m.wire("gives", &(&offers & sink_ready)));
    let ends_payload = m.is(&place, "LAST_OF_PAYLOAD", payload_bits - 1);
    let ends_payload = m.wire("ends_payload", &ends_payload);
    let is_last = m.has_counted_to(&place, "LAST_OF_CRC", format.checked_bits() - 1);
    let is_last = m.wire("is_last", &is_last);
    let restarts = m.wire("restarts", &(&reset | (&gives & &is_last)));
    let needs_byte = m.wire("needs_byte", &(place.bits(0..3).is(7) & !&ends_payload & !&is_crc));
    m.update_always(&is_awake, &!reset);
    m.update(&offers, &[(&restarts, &never), (&takes, &always), (&gives, &!needs_byte)]);
    m.update(&is_crc, &[(&restarts, &never), (&(&gives & ends_payload), &always)]);
    m.update(&place, &[(&restarts, &place.like(0)), (&gives, &place.plus(1))]);
    m.update(&held, &[(&takes, &data), (&gives, &held.shifted_in(&never))]);

    m.note("While the CRC is sent, it leaves its register with no feedback.");
    register.update(&mut m, &restarts, &gives, &(!&is_crc & (register.highest() ^ held.bit(7))));
    m.output("in_ready", &ready);
    m.output(
        "out_data",
        &mux(&is_crc, &register.highest().inverted_if(crc.is_inverted()), &held.bit(7)),
    );
    m.output("out_valid", &offers);
    m.output("out_last", &is_last);
    m.describe(&[
        ("held", "what is unsent of a byte, at the top"),
        ("place", "the bits that are sent"),
    ]);
    m.finish()
}
