//! What the testbench's template needs: the transfers that go in and must come out, and its timing.

use crate::listing::Listing;
use crate::selection::{self, Selection};
use crate::soft_words;
use crate::test_words::TestWord;
use minijinja::{Value, context};
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_codec::hard_decisions;
use qrfec_cosim::{Packet, Received};
use qrfec_cosim::{ReferenceModel, Side};
use qrfec_hdl::Language;
use qrfec_hdl::{Core, Protocol};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

/// The packets have so many words, in turn.
const PACKETS: [usize; 4] = [3, 1, 2, 9];
/// A slow core is reset this many cycles into its first word, at the latest.
pub(crate) const LATEST_RESET: u64 = 2000;
/// The encoder is linear, so beside each single bit it needs few messages.
const RANDOM_MESSAGES: usize = 64;
/// On a narrow port the random messages are fewer, so that they take no more transfers than this.
const MAX_ENCODER_TRANSFERS: usize = 2048;

pub(crate) fn values(core: &Core, language: Language) -> Value {
    let code = core.code();
    let models = [Side::Encoder, Side::Decoder].map(|side| ReferenceModel::of_core(core, side));
    let transfers =
        |model: &ReferenceModel| model.streams().map(|stream| stream.transfers_per_word());
    let Selection { quick, slow, chosen } =
        selection::of(core, transfers(&models[1]).into_iter().fold(1, usize::max));
    let bits = [0, 1].map(|end| {
        let [encoder, decoder] = models.each_ref().map(|model| model.streams()[end].transfer_bits);
        encoder.max(decoder).next_multiple_of(8)
    });
    let has_last = core.shape().interface == Protocol::Axis;
    let mut listing = Listing::new(language, bits, has_last);

    // On a narrow port each message takes many lines, so there the single bits are left to the random ones.
    let single_bits = (0..code.k()).filter(|_| !models[0].is_narrow()).map(|bit| 1 << bit);
    let count = RANDOM_MESSAGES.min(MAX_ENCODER_TRANSFERS / transfers(&models[0])[1]);
    let random = (0..count).map(|seed| TestWord::with_error(code, seed as Word).message.into());
    let messages =
        Vec::from_iter(random.chain([0, mask(code.k())]).chain(single_bits).map(Received::from));
    let encoder = list(&mut listing, "The encoder.", packets(&models[0], &messages, has_last), 0);

    let mut decode = |title: &str, words: &[TestWord], is_first: bool| {
        let values = core
            .bit_true_model()
            .map(|bit_true| soft_values(core, bit_true.bits(), words, is_first));
        let received = match &values {
            Some(values) => Vec::from_iter(
                values.iter().map(|values| Received { word: hard_decisions(values), values }),
            ),
            None => words.iter().map(|word| word.received(code).into()).collect(),
        };
        let packets = packets(&models[1], &received, is_first && has_last);
        (received.len(), list(&mut listing, title, packets, encoder[0]))
    };
    let (words, usual) = decode("The decoder.", &quick, true);
    let (slow_words, all) = decode("The decoder's slow words.", &slow, false);

    let timing = |side: Side, model: &ReferenceModel| {
        let (latency, input) = (side.latency(core), transfers(model)[0] as u64);
        let wait = model.max_wait(latency, side.cycles_per_word(core));
        let until = |cycles: u64| cycles.min(LATEST_RESET);
        context! {
            wait,
            least => if side.has_fixed_latency(core) && !model.is_narrow() { latency } else { 0 },
            resets => vec![6 + input / 2, 9 + input + until(wait / 2), 24 + 2 * input + until(wait)],
        }
    };
    let [inputs, outputs] = listing.texts();
    context! {
        words, slow_words, chosen, inputs, outputs,
        testbench => format!("{}_tb", core.name()),
        messages => messages.len(),
        in_bits => bits[0],
        out_bits => bits[1],
        encoder_ends => encoder.to_vec(),
        usual_ends => usual.to_vec(),
        all_ends => all.to_vec(),
        encoder_timing => timing(Side::Encoder, &models[0]),
        decoder_timing => timing(Side::Decoder, &models[1]),
    }
}

/// Lists the packets of a top whose inputs begin at `first_input`, and returns how many lines each list
/// then has.
fn list(
    listing: &mut Listing,
    title: &str,
    packets: Vec<Packet>,
    first_input: usize,
) -> [usize; 2] {
    listing.title(title);
    for Packet { inputs, outputs, .. } in packets {
        let before = listing.lengths()[0] - first_input;
        outputs.iter().for_each(|due| listing.output(due.transfer, before + due.after));
        inputs.into_iter().for_each(|transfer| listing.input(transfer));
    }
    listing.lengths()
}

/// Makes values for the words, weak where they are wrong. With `extremes`, a word of erasures follows, one
/// of the most negative value, and those that only a whole search or the flag gets right.
fn soft_values(core: &Core, bits: usize, words: &[TestWord], extremes: bool) -> Vec<Vec<i8>> {
    let (code, full_scale, mut random) =
        (core.code(), i8::MAX >> (8 - bits), SplitMix64::seed_from_u64(1));
    let soften = |word: &TestWord| {
        let received = word.received(code);
        let value = |bit: usize| {
            let magnitude = random.random_range(if word.error >> bit & 1 == 1 {
                0..=full_scale / 2 + full_scale % 2
            } else {
                full_scale / 4..=full_scale
            });
            if received >> bit & 1 == 1 { -magnitude } else { magnitude }
        };
        (0..code.n()).rev().map(value).collect()
    };
    let mut values = Vec::from_iter(words.iter().map(soften));
    if extremes {
        values.extend([0, -full_scale - 1].map(|value| vec![value; code.n()]));
        values.extend(soft_words::telling(core));
    }
    values
}

/// On a narrow input, a packet that `cuts_a_word` short follows the first. Zeros make that word a
/// correctable one, so only its being cut can flag it.
fn packets(model: &ReferenceModel, words: &[Received], cuts_a_word: bool) -> Vec<Packet> {
    let (mut packets, mut rest, input) = (Vec::new(), words, model.streams()[0]);
    for length in PACKETS.into_iter().cycle() {
        let Some(packet) =
            rest.split_off(..length.min(rest.len())).filter(|words| !words.is_empty())
        else {
            break;
        };
        packets.push(model.packet(packet, 0));
    }
    if cuts_a_word && input.is_narrow() {
        let cut = if words[0].values.is_empty() {
            Received::from(1 << (input.word_bits - 1))
        } else {
            words[0]
        };
        packets.insert(1, model.packet(&[words[0], cut], input.word_bits / 2));
    }
    packets
}
