//! What the testbench's template needs for a transmitter and a receiver.

use crate::listing::Listing;
use crate::timing::is_algebraic;
use crate::vectors::LATEST_RESET;
use crate::{Error, link};
use minijinja::{Value, context};
use qrfec_codec::frame::FrameFormat;
use qrfec_cosim::link::{ReceiverModel, Script};
use qrfec_cosim::{Side, Transfer};
use qrfec_hdl::{Core, Language, Link};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

/// An event-driven simulator should spend about so many cycles on bodies that are no codewords.
const MAX_CYCLES: u64 = 30_000;
/// A testbench counts twice its longest wait in 32 bits with a sign.
const MAX_WAIT: u64 = 1 << 29;
const TRANSMITTED_FRAMES: usize = 4;
const FIRST_GAP: usize = 9;

pub(crate) fn values(core: &Core, link: &Link, language: Language) -> Result<Value, Error> {
    let (format, model) = (link.format(), ReceiverModel::new(core, link)?);
    let mut stream = Stream { format, samples: Vec::new(), random: SplitMix64::seed_from_u64(1) };
    let payloads = Vec::from_iter((0..TRANSMITTED_FRAMES).map(|_| stream.payload()));
    let sending = Script::of_transmitter(format, &payloads)?;

    // With many errors, an algebraic decoder may take millions of cycles.
    stream.add_usual_frames(format.code().t().min(if is_algebraic(core) { 1 } else { usize::MAX }));
    let troubles = [format.length() / 2, format.sync().length()];
    let affordable = (MAX_CYCLES / link.pace().cycles_per_frame).min(troubles.len() as u64);
    let (quick, slow) = troubles.split_at(affordable as usize);
    let [usual, all] = [quick, slow].map(|lengths| {
        lengths.iter().for_each(|&length| stream.add_cut_frame(length));
        model.script(&model.rounded(&stream.samples, None))
    });

    let mut listing = Listing::new(language, [8, 8], true);
    for (title, script) in [("The transmitter.", &sending), ("The receiver.", &all)] {
        listing.title(title);
        script
            .inputs
            .iter()
            .for_each(|&data| listing.input(Transfer { data: data.into(), ..Transfer::default() }));
        script.outputs.iter().for_each(|due| listing.output(due.transfer, due.after));
    }
    let ends = |script: &Script| {
        vec![
            sending.inputs.len() + script.inputs.len(),
            sending.outputs.len() + script.outputs.len(),
        ]
    };
    let (length, cycles_per_frame) = (format.length() as u64, link.pace().cycles_per_frame);
    // The source gives about two symbols in three cycles.
    let first_frame = 3 * (length + FIRST_GAP as u64) / 2;
    let backlog = all.found.len() as u64 * cycles_per_frame + 2 * all.inputs.len() as u64;
    let [inputs, outputs] = listing.texts();
    Ok(context! {
        inputs, outputs,
        framed => true,
        testbench => format!("{}_link_tb", core.name()),
        encoder => link::top(core, link, Side::Encoder),
        decoder => link::top(core, link, Side::Decoder),
        in_bits => 8,
        out_bits => 8,
        message_used => 8,
        word_used => all.input_bits,
        messages => payloads.len(),
        words => usual.found.len(),
        slow_words => all.found.len() - usual.found.len(),
        drops => vec![usual.drops.len(), all.drops.len()],
        encoder_ends => vec![sending.inputs.len(), sending.outputs.len()],
        usual_ends => ends(&usual),
        all_ends => ends(&all),
        encoder_timing => context! { least => 0, wait => sending.patience, resets => vec![6, length, 3 * length] },
        decoder_timing => context! {
            least => 0,
            wait => MAX_WAIT.min(all.patience + backlog),
            resets => vec![length / 2, first_frame + 16, first_frame + 2 * length + cycles_per_frame.min(LATEST_RESET)],
        },
    })
}

/// The samples for a receiver, in which a clean symbol is ±1.
struct Stream<'a> {
    format: &'a FrameFormat,
    samples: Vec<f32>,
    random: SplitMix64,
}

impl Stream<'_> {
    /// After a gap, a clean frame. Then with no gaps: one whose sync word has too many wrong bits, one
    /// with a wrong CRC, and an inverted one with as many wrong bits as can be, of which each word has
    /// `errors`.
    fn add_usual_frames(&mut self, errors: usize) {
        let (format, sync) = (self.format, self.format.sync());
        let gap = Vec::from_iter((0..FIRST_GAP).map(|_| self.random.random_range(0..2)));
        self.add(&gap, false, |_| false);
        self.add_frame(false, |_| false);
        self.add_frame(false, |place| place <= sync.tolerance());
        let payload = self.payload();
        self.add(&format.with_wrong_crc(&payload, 0), false, |_| false);
        let burst = sync.length() - sync.tolerance()..sync.length() + errors * format.words();
        self.add_frame(true, |place| burst.contains(&place));
    }

    /// Adds the start of a frame, and a whole one right behind it.
    fn add_cut_frame(&mut self, length: usize) {
        let bits = self.frame();
        self.add(&bits[..length.max(self.format.sync().length())], true, |_| false);
        self.add_frame(false, |_| false);
    }

    fn add_frame(&mut self, is_inverted: bool, is_wrong: impl Fn(usize) -> bool) {
        let bits = self.frame();
        self.add(&bits, is_inverted, is_wrong);
    }

    /// A wrong symbol is weak, and a right one reaches up to beyond full scale.
    fn add(&mut self, bits: &[u8], is_inverted: bool, is_wrong: impl Fn(usize) -> bool) {
        for (place, &bit) in bits.iter().enumerate() {
            let level = if is_wrong(place) { -0.5 } else { self.random.random_range(0.75..2.25) };
            self.samples.push(if (bit == 1) == is_inverted { level } else { -level });
        }
    }

    fn frame(&mut self) -> Vec<u8> {
        let payload = self.payload();
        self.format.encode(&payload).expect("the payload has the format's length")
    }

    fn payload(&mut self) -> Vec<u8> {
        (0..self.format.payload_bytes()).map(|_| self.random.random()).collect()
    }
}
