//! The transmitter's last stage: it turns the codewords of a payload into a frame.
//!
//! A RAM has two banks. One takes the bits of the codewords, each at its place in the body. The other
//! is read in order, behind the sync word and through the scrambler.

use super::scrambler::Scrambler;
use crate::stream::{Hardware, Stage, Timing};
use crate::wording::counted;
use qrfec_circuit::{Module, Wire, bits_for, concat, mux, select};
use qrfec_codec::bits::mask;
use qrfec_codec::frame::{FrameFormat, SyncWord};

pub(super) fn stage(format: &FrameFormat) -> Stage<'static> {
    Stage {
        hardware: Some(Hardware::Module {
            name: "interleaver",
            module: interleaver(format),
            is_idle: |interleaver| interleaver.output("is_empty"),
        }),
        timing: Timing { latency: 2, cycles_per_word: format.length(), is_steady: true },
        max_words: 2,
        recovery: None,
    }
}

/// The steps through a body from one bit to the next, as the words pass one after the other.
pub(super) struct Strides {
    /// The step within a word.
    pub bit: isize,
    /// The step from a word's last bit back to the first of the next.
    pub word: isize,
}

impl Strides {
    pub fn of(format: &FrameFormat) -> Self {
        let (n, words) = (format.code().n() as isize, format.words() as isize);
        Self { bit: words, word: 1 - (n - 1) * words }
    }

    /// Returns the step for an address of this width, which wraps.
    pub fn choose(&self, m: &mut Module, width: usize, ends_word: &Wire) -> Wire {
        let [bit, word] = [("TO_NEXT_BIT", self.bit), ("TO_NEXT_WORD", self.word)]
            .map(|(name, step)| m.constant(name, width, step as usize & mask(width) as usize));
        mux(ends_word, &word, &bit)
    }
}

fn interleaver(format: &FrameFormat) -> Module {
    let about = format!(
        "Takes the bits of {}, and gives a frame of {}: the sync word, and then the interleaved and scrambled body.",
        counted(format.words(), "codeword"),
        format.length()
    );
    let mut m = Module::new("interleaver", &about);
    let reset = m.input("rst", 1);
    let [stored, sent] = ["stored", "sent"].map(|name| m.register(name, 2));
    let offset_bits = bits_for(format.body_length() - 1);
    let about = "Two bodies, before they are scrambled.";
    let ram = m.instance("ram", Module::ram("interleaver_ram", about, 1, 2 << offset_bits));
    let waiting = m.wire("waiting", &(&stored - &sent));

    m.note("The bits of each word go to their places in the body.");
    let [data, valid, last] = ["in_data", "in_valid", "in_last"].map(|name| m.input(name, 1));
    let ready = m.wire("ready", &!waiting.bit(1));
    let takes = m.wire("takes", &(valid & &ready));
    let is_stored = m.wire("is_stored", &(&takes & last));
    let offset = write_offset(&mut m, format, &takes, &(&reset | &is_stored));
    m.update(&stored, &[(&reset, &stored.like(0)), (&is_stored, &stored.plus(1))]);

    m.note("A frame is sent once its whole body is stored, so it has no gap.");
    let (sink_ready, offers) = (m.input("out_ready", 1), m.register("offers", 1));
    let (moves, has_frame) =
        (m.wire("moves", &(!&offers | sink_ready)), m.wire("has_frame", &waiting.any()));
    let sends = m.wire("sends", &(&moves & &has_frame));
    let (is_body, place) = (m.register("is_body", 1), m.register("place", place_bits(format)));
    let ends_sync =
        !&is_body & m.has_counted_to(&place, "LAST_OF_SYNC", format.sync().length() - 1);
    let ends_body = &is_body & m.has_counted_to(&place, "LAST_OF_BODY", format.body_length() - 1);
    let ends_body = m.wire("ends_body", &ends_body);
    let ends_part = m.wire("ends_part", &(&sends & (ends_sync | &ends_body)));
    m.update(&place, &[(&(&reset | &ends_part), &place.like(0)), (&sends, &place.plus(1))]);
    m.update(&is_body, &[(&reset, &Wire::flag(false)), (&ends_part, &!&is_body)]);
    m.update(&sent, &[(&reset, &sent.like(0)), (&(&sends & &ends_body), &sent.plus(1))]);
    m.update(&offers, &[(&reset, &Wire::flag(false)), (&moves, &has_frame)]);
    let inputs = [
        ("write_enable", &takes),
        ("write_address", &concat([offset, stored.bit(0)])),
        ("write_data", &data),
        ("enable", &(&sends & &is_body)),
        ("address", &concat([place.bits(0..offset_bits), sent.bit(0)])),
    ];
    m.connect(&ram, &inputs);

    let scrambler = Scrambler::new(&mut m);
    scrambler.update(&mut m, &!&is_body, &sends, &scrambler.moved(1));
    let sync_bit = sync_bit(&mut m, format.sync(), &place);
    let overlay = m.stage("overlay", &mux(&is_body, &scrambler.bit(), &sync_bit), &moves);
    let (was_body, is_last) =
        (m.stage("was_body", &is_body, &moves), m.stage("is_last", &ends_body, &moves));
    m.output("in_ready", &ready);
    m.output("out_data", &((ram.output("data") & was_body) ^ overlay));
    m.output("out_valid", &offers);
    m.output("out_last", &is_last);
    m.output("is_empty", &(!has_frame & !offers));
    m.describe(&[
        ("stored", "the frames that were stored, modulo 4; bit 0 is the bank that is written"),
        ("sent", "the frames that were sent, modulo 4; bit 0 is the bank that is read"),
        ("place", "of the next bit, in the sync word or in the body"),
        ("overlay", "the bit of the sync word, or of the scrambler"),
    ]);
    m.finish()
}

fn place_bits(format: &FrameFormat) -> usize {
    bits_for(format.body_length().max(format.sync().length()) - 1)
}

/// Returns the place in the body of the bit that is taken next.
fn write_offset(m: &mut Module, format: &FrameFormat, takes: &Wire, restarts: &Wire) -> Wire {
    let (n, restarts) = (format.code().n(), m.wire("restarts", restarts));
    let index = m.register("bit_index", bits_for(n - 1));
    let offset = m.register("offset", bits_for(format.body_length() - 1));
    let ends_word = m.has_counted_to(&index, "LAST_OF_WORD", n - 1);
    let ends_word = m.wire("ends_word", &ends_word);
    m.update(
        &index,
        &[(&(&restarts | (takes & &ends_word)), &index.like(0)), (takes, &index.plus(1))],
    );
    let stride = Strides::of(format).choose(m, offset.width, &ends_word);
    let stride = m.wire("stride", &stride);
    m.update(&offset, &[(&restarts, &offset.like(0)), (takes, &(&offset + stride))]);
    offset
}

/// Returns the bit of the sync word at a place. It picks a hex digit first, and then a bit of that.
fn sync_bit(m: &mut Module, sync: SyncWord, place: &Wire) -> Wire {
    let digits = sync.length() / 4;
    let index = m.wire("digit_index", &place.bits(2..2 + bits_for(digits - 1)));
    let digit = |at: usize| {
        (index.like(at), Wire::constant(4, sync.bits() >> (4 * (digits - 1 - at)) & 0xf))
    };
    let digit = m.wire("sync_digit", &select(&index, (0..digits).map(digit).collect()));
    let index = m.wire("index_in_digit", &place.bits(0..2));
    m.wire(
        "sync_bit",
        &select(&index, (0..4).map(|at| (index.like(at), digit.bit(3 - at))).collect()),
    )
}
