//! What a core does after an upset, and after a lost transfer.

use qrfec_codec::{Message, Word};
use qrfec_hdl::Core;
use qrfec_package::{Lang, Package};
use qrfec_sim::{Isa, LANES, Netlist, Simulator};
use qrfec_testing::{assert_mentions, core, select};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

fn data_sheet(options: &str) -> String {
    let (code, options) = select(options);
    Package::new(&code, &options, Lang::Verilog).unwrap().file("README.md").unwrap().into()
}

/// A decoder whose lanes each start in a random state, with a sink that never stalls.
struct Decoder(Simulator);

impl Decoder {
    fn new(core: &Core) -> Self {
        let netlist = Netlist::from_block("top", core.decoder()).unwrap();
        let (mut decoder, mut random) =
            (Self(Simulator::new(&netlist, Isa::best()).unwrap()), SplitMix64::seed_from_u64(1));
        decoder.0.planes_mut(decoder.0.state()).fill_with(|| random.next_u64());
        decoder.set("m_axis_tready", 1);
        decoder
    }

    fn set(&mut self, name: &str, value: Word) {
        let port = self.0.port(name).unwrap();
        (0..LANES).for_each(|lane| self.0.set(port, lane, value));
    }

    fn get(&self, name: &str, lane: usize) -> Word {
        self.0.get(self.0.port(name).unwrap(), lane)
    }

    /// Returns the message and the status that a lane has shown in the last cycle.
    fn result(&self, lane: usize) -> Option<(Message, Word)> {
        (self.get("m_axis_tvalid", lane) == 1)
            .then(|| (self.get("m_axis_tdata", lane) as Message, self.get("m_axis_tuser", lane)))
    }
}

/// The proofs give the bound. This shows that the idle state is one from which words decode rightly.
#[test]
fn from_any_state_a_core_is_idle_within_the_data_sheets_cycles_and_then_decodes_rightly() {
    for options in [
        "--code golay24",
        "--code golay24 --arch trap",
        "--code golay24 --arch trap --parallel 4",
        "--code golay24 --arch trap --fixed-latency",
        "--code 73 --arch kasami",
        "--code 47 --arch kasami --parallel 2",
        "--code 17 --arch euclid",
        "--code 23 --arch gao",
        "--code 17 --arch table",
        "--code 17 --arch ltd",
        "--code 17 --arch ltd --parallel full",
    ] {
        let core = core(options);
        let sheet = data_sheet(options);
        let stated = sheet.split_once("the decoder within ").unwrap().1.split_once('.').unwrap().0;
        let mut decoder = Decoder::new(&core);
        (0..=stated.parse().unwrap()).for_each(|_| decoder.0.step());
        let is_idle =
            |lane| decoder.get("s_axis_tready", lane) == 1 && decoder.result(lane).is_none();
        assert!((0..LANES).all(is_idle), "{options}");

        decoder.set("s_axis_tdata", core.code().encode(0x5a) ^ 0x1010);
        decoder.set("s_axis_tvalid", 1);
        decoder.0.step();
        decoder.set("s_axis_tvalid", 0);
        let mut results = Vec::new();
        for _ in 0..core.latency() {
            decoder.0.step();
            results.extend((0..LANES).filter_map(|lane| decoder.result(lane)));
        }
        assert_eq!(results, [(0x5a, 2 << 1); LANES], "{options}");
    }
}

const WORDS: usize = 40;
/// This word loses a transfer.
const SPOILED: usize = 3;

/// Says for each result whether it is right, and whether it is flagged.
fn after_a_lost_transfer(core: &Core, has_last: bool) -> Vec<(bool, bool)> {
    let (code, mut decoder, mut random) =
        (core.code(), Decoder::new(core), SplitMix64::seed_from_u64(2));
    let messages = Vec::from_iter((0..WORDS).map(|_| random.next_u64() >> (64 - code.k())));
    let bits = core.shape().channel_width.map_or(1, |width| width.bits());
    let mut transfers = Vec::new();
    for (index, &message) in messages.iter().enumerate() {
        for place in (0..code.n() / bits).rev().filter(|&place| (index, place) != (SPOILED, 1)) {
            let data = code.encode(message) >> (bits * place) & ((1 << bits) - 1);
            // As soft values, 0 is +5 and 1 is −5.
            let data =
                if core.bit_true_model().is_some() { [5, 16 - 5][data as usize] } else { data };
            transfers.push((data, has_last && place == 0));
        }
    }
    decoder.set("rst", 1);
    decoder.0.step();
    decoder.set("rst", 0);
    let (mut transfers, mut results) = (transfers.into_iter().peekable(), Vec::new());
    for _ in 0..WORDS * 2 * code.n() {
        let (data, is_last) = transfers.peek().copied().unwrap_or_default();
        let is_valid = transfers.peek().is_some();
        for (port, value) in [
            ("s_axis_tdata", data),
            ("s_axis_tlast", is_last.into()),
            ("s_axis_tvalid", is_valid.into()),
        ] {
            decoder.set(port, value);
        }
        decoder.0.step();
        transfers.next_if(|_| decoder.get("s_axis_tready", 0) == 1);
        results.extend(decoder.result(0));
    }
    results
        .into_iter()
        .zip(messages)
        .map(|((message, status), sent)| (message == sent, status == 1))
        .collect()
}

#[test]
fn a_lost_transfer_shifts_every_later_word_unless_tlast_ends_each() {
    for options in [
        "--code 23 --channel-width 1",
        "--code golay24 --channel-width 8",
        "--code golay24 --soft-bits 4",
    ] {
        let core = core(options);
        let shifted = after_a_lost_transfer(&core, false);
        let unflagged = shifted.iter().filter(|&&verdict| verdict == (false, false)).count();
        assert!(unflagged > WORDS / 4, "{options}: {unflagged}");

        let mut cured = after_a_lost_transfer(&core, true);
        assert!(cured.remove(SPOILED).1, "{options}: the spoiled word is flagged");
        assert_eq!(cured, [(true, false); WORDS - 1], "{options}");
        let sheet = data_sheet(options);
        assert_mentions(&sheet, &["wrong with no flag", "`tlast` is the cure"]);
    }
}
