//! The receiver's last stage: it holds the messages of a frame, and gives the payload if its CRC is right.

use super::crc::CrcRegister;
use crate::Width;
use crate::stream::{Hardware, STATUS_BITS, Side, Stage, Timing, scatter};
use qrfec_circuit::{Instance, Module, Wire, bits_for, concat, mux};
use qrfec_codec::QuantizedDecoder;
use qrfec_codec::frame::FrameFormat;

/// Synthesis makes a smaller RAM of registers, which takes far more logic cells.
const MIN_RAM_BYTES: usize = 32;

/// Returns the stage behind a decoder, which takes soft values if it has a `model`.
pub(super) fn stage(format: &FrameFormat, model: Option<&QuantizedDecoder>) -> Stage<'static> {
    let (k, bytes) = (format.code().k(), format.payload_bytes());
    Stage {
        hardware: Some(Hardware::Module {
            name: "verifier",
            module: verifier(format, model),
            is_idle: |verifier| verifier.output("in_ready"),
        }),
        timing: Timing { latency: k + 4, cycles_per_word: k.max(bytes), is_steady: false },
        max_words: 1,
        recovery: None,
    }
}

fn verifier(format: &FrameFormat, model: Option<&QuantizedDecoder>) -> Module {
    let about = "Takes the messages of a frame, of which in_last marks the last. Their bits pass the CRC, and go into a \
                 RAM. If the CRC is right the payload comes out, and no message goes in meanwhile.";
    let mut m = Module::new("verifier", about);
    let (reset, k) = (m.input("rst", 1), format.code().k());
    let depth = (format.checked_bits() / 8 + 1).next_power_of_two().max(MIN_RAM_BYTES);
    let side = Side { noun: "message", word_bits: k, width: Some(Width::Bit) };
    let verifier = Verifier {
        format,
        ram: m.instance("ram", Module::ram("payload_ram", "The payload and its CRC.", 8, depth)),
        address_bits: bits_for(depth - 1),
        bits: m.instance("bits", scatter("verifier", side, None)),
        is_sending: m.register("is_sending", 1),
        offers: m.register("offers", 1),
        has_verdict: m.register("ends_frame", 1),
        reset,
    };
    let takes = verifier.take(&mut m);
    let (mut is_good, write) = verifier.check(&mut m);
    let status = m.input("in_user", STATUS_BITS);
    let [is_flagged, count] =
        m.fields("word", &status, [("is_flagged", 1), ("count", STATUS_BITS - 1)]);
    if model.is_some_and(|model| model.options().min_confidence.is_some()) {
        let is_doubtful = m.register("is_doubtful", 1);
        let forgets = &verifier.reset | &verifier.has_verdict;
        m.update(
            &is_doubtful,
            &[(&forgets, &Wire::flag(false)), (&(&takes & is_flagged), &Wire::flag(true))],
        );
        is_good = is_good & !is_doubtful;
    }
    let is_good = m.wire("passes", &is_good);
    let is_over = verifier.send(&mut m, &is_good, &write);
    let max_total = format.words() * model.map_or(format.code().t(), |_| format.code().n());
    let count = total(&mut m, &count, max_total, [&takes, &is_over]);
    m.output("out_user", &concat([Wire::flag(false), count]));
    m.output("has_verdict", &verifier.has_verdict);
    m.output("is_good", &is_good);
    m.describe(&[
        ("in_user", "the decoder's status"),
        ("has_verdict", "pulses after a frame's last bit"),
        ("is_good", "with has_verdict: the CRC is right"),
        ("place", "the bits that have passed the CRC"),
        ("is_padding", "the payload and its CRC have passed"),
        ("total", "the bits that were corrected in the frame"),
    ]);
    m.finish()
}

struct Verifier<'a> {
    format: &'a FrameFormat,
    reset: Wire,
    ram: Instance,
    address_bits: usize,
    /// The block that gives a message bit by bit.
    bits: Instance,
    /// Whether the RAM has bytes to read, and whether its output is on offer.
    is_sending: Wire,
    offers: Wire,
    has_verdict: Wire,
}

/// The enable, the address and the data with which the RAM is written.
type Write = [Wire; 3];

impl Verifier<'_> {
    /// Takes the messages, and returns whether one comes in.
    fn take(&self, m: &mut Module) -> Wire {
        let [valid, last] = ["in_valid", "in_last"].map(|name| m.input(name, 1));
        let is_free = m.wire("is_free", &!(&self.is_sending | &self.offers));
        let inputs = [
            ("rst", &self.reset),
            ("in_data", &m.input("in_data", self.format.code().k())),
            ("in_valid", &(&valid & &is_free)),
            ("in_last", &last),
            ("out_ready", &Wire::flag(true)),
        ];
        m.connect(&self.bits, &inputs);
        let ready = m.wire("ready", &(is_free & self.bits.output("in_ready")));
        m.output("in_ready", &ready);
        m.wire("takes", &(valid & ready))
    }

    /// Passes the bits through the CRC. Returns whether it is right, and the writes of whole bytes.
    fn check(&self, m: &mut Module) -> (Wire, Write) {
        let Self { format, reset, bits, has_verdict, .. } = self;
        let [bit, valid, last] =
            ["out_data", "out_valid", "out_last"].map(|port| bits.output(port));
        m.note("The CRC takes its own bits too, which leaves the same residue behind every good payload.");
        let (is_padding, restarts) =
            (m.register("is_padding", 1), m.wire("restarts", &(reset | has_verdict)));
        let steps = m.wire("steps", &(&valid & !&is_padding));
        let place = m.counter("place", format.checked_bits() - 1, &restarts, &steps);
        let ends_crc = m.has_counted_to(&place, "LAST_OF_CRC", format.checked_bits() - 1);
        m.update(&is_padding, &[(&restarts, &Wire::flag(false)), (&steps, &ends_crc)]);
        m.update_always(has_verdict, &(!reset & valid & last));
        let crc = CrcRegister::new(m, format.crc());
        crc.update(m, &restarts, &steps, &(crc.highest() ^ &bit));
        let is_right = m.is(&crc.value, "CRC_RESIDUE", format.crc().residue() as usize);

        m.note("Each byte is written again with each of its bits, and so is whole after the last.");
        let earlier = m.register("earlier_bits", 7);
        m.update(&earlier, &[(&steps, &earlier.shifted_in(&bit))]);
        let address = place.bits(3..place.width).widened(self.address_bits);
        (is_right, [steps, address, concat([bit, earlier])])
    }

    /// Sends a good payload. Returns whether a frame is over, by being sent or by being bad.
    fn send(
        &self,
        m: &mut Module,
        is_good: &Wire,
        [writes, write_address, write_data]: &Write,
    ) -> Wire {
        let Self { format, reset, is_sending, offers, has_verdict, .. } = self;
        let (last_byte, never) = (format.payload_bytes() - 1, Wire::flag(false));
        m.note("The RAM's output holds the byte that is on offer.");
        let sink_ready = m.input("out_ready", 1);
        let moves = m.wire("moves", &(!offers | &sink_ready));
        let reads = m.wire("reads", &(&moves & is_sending));
        let index = m.counter("byte_index", last_byte, &!is_sending, &reads);
        let reads_last = m.has_counted_to(&index, "LAST_BYTE", last_byte);
        let reads_last = m.wire("reads_last", &reads_last);
        m.update(
            is_sending,
            &[
                (reset, &never),
                (&reads, &!&reads_last),
                (&(has_verdict & is_good), &Wire::flag(true)),
            ],
        );
        m.update(offers, &[(reset, &never), (&moves, is_sending)]);
        let is_last = m.stage("is_last", &reads_last, &moves);
        let inputs = [
            ("write_enable", writes),
            ("write_address", write_address),
            ("write_data", write_data),
            ("enable", &reads),
            ("address", &index.widened(self.address_bits)),
        ];
        m.connect(&self.ram, &inputs);
        m.output("out_data", &self.ram.output("data"));
        m.output("out_valid", offers);
        m.output("out_last", &is_last);
        let is_through = mux(offers, &(sink_ready & is_last), &(has_verdict & !is_good));
        let is_through = m.wire("is_sent_or_dropped", &is_through);
        m.wire("is_over", &(reset | is_through))
    }
}

/// Returns the sum of the counts of a frame's words. If that can exceed the width of a count, it stops at
/// the greatest value that fits.
fn total(m: &mut Module, count: &Wire, max_total: usize, [adds, clears]: [&Wire; 2]) -> Wire {
    let bits = bits_for(max_total).min(count.width);
    let total = m.register("total", bits);
    let next = if bits_for(max_total) == bits {
        &total + count.bits(0..bits)
    } else {
        let sum = m.wire("next_total", &(total.widened(bits + 1) + count.widened(bits + 1)));
        concat(sum.bits(0..bits).split().iter().map(|bit| bit | sum.bit(bits)))
    };
    m.update(&total, &[(clears, &total.like(0)), (adds, &next)]);
    total
}
