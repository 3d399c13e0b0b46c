//! What the templates say of frames, and of a transmitter and a receiver.

use crate::ports;
use minijinja::{Value, context};
use qrfec_codec::bits::hex;
use qrfec_codec::frame::FrameFormat;
use qrfec_cosim::Side;
use qrfec_cosim::channel::Channel;
use qrfec_cosim::link::top_name;
use qrfec_hdl::{Core, Link, Pace};

/// A data sheet says how often the sync word is missed at these Eb/N0.
const DECIBELS: [f64; 5] = [2.0, 3.0, 3.5, 4.0, 6.0];

/// Describes the frames, for a package in any language.
pub(crate) fn frames(format: &FrameFormat) -> Value {
    let (sync, crc) = (format.sync(), format.crc());
    let missed =
        |db| format!("{:.1e}", sync.miss_rate(Channel::new(format.code(), db).bit_error_rate()));
    context! {
        options => format.to_string(),
        bytes => format.payload_bytes(),
        words => format.words(),
        body => format.body_length(),
        length => format.length(),
        padding => format.words() * format.code().k() - format.checked_bits(),
        burst => format.words() * format.code().t(),
        rate => format!("{:.3}", format.rate()),
        crc => crc.bits(),
        crc_polynomial => hex(crc.polynomial(), crc.bits()),
        crc_is_inverted => crc.is_inverted(),
        sync => sync.to_string(),
        sync_length => sync.length(),
        tolerance => sync.tolerance(),
        false_rate => format!("{:.1e}", sync.false_rate()),
        decibels => Vec::from(DECIBELS.map(|db| format!("{db} dB"))),
        miss_rates => Vec::from(DECIBELS.map(missed)),
    }
}

/// Describes both tops of a link, and the receiver's pace.
pub(crate) fn values(core: &Core, link: &Link) -> Value {
    let Pace { cycles_per_symbol, false_syncs, cycles_per_frame, buffered_symbols, .. } =
        link.pace();
    context! {
        cycles_per_symbol, false_syncs, cycles_per_frame, buffered_symbols,
        stretch => Pace::STRETCH * link.format().length() as u64,
        transmitter => top(core, link, Side::Encoder),
        receiver => top(core, link, Side::Decoder),
    }
}

pub(crate) fn top(core: &Core, link: &Link, side: Side) -> Value {
    let ports =
        if side == Side::Encoder { link.transmitter_ports() } else { link.receiver_ports() };
    context! {
        claims => context! { kind => "narrow", watchdog => true, needs_no_reset => true },
        ..ports::top(&format!("{}_{}", core.name(), top_name(side)), &ports)
    }
}
