//! The estimates of `choose --frame`, against simulations and against the cores themselves.

use qrfec_analysis::ber::{Link, threshold};
use qrfec_codec::frame::FrameOptions;
use qrfec_synth::Target;
use qrfec_synth::catalog::{self, Budget, EstimatedLink, FRAME_LOSS};
use qrfec_testing::{Depth, at_both_depths, core};

fn links(bytes: usize, target: Target) -> Vec<EstimatedLink> {
    let mut options = FrameOptions::default();
    options.payload_bytes = Some(bytes);
    catalog::links(&catalog::cores(), &options, target).unwrap()
}

#[test]
fn the_sync_word_the_crc_and_the_padding_count_in_the_signal_that_a_link_needs() {
    let golay =
        |bytes| links(bytes, Target::Ice40).into_iter().find(|link| link.decoder.n == 24).unwrap();
    // Eight bytes take 256 symbols, and 256 bytes take 64 + 174 × 24.
    let overheads = [8, 256].map(golay).map(|link| link.ebn0_db() - link.esn0_db);
    assert!(
        (overheads[0] - 6.02).abs() < 0.01 && (overheads[1] - 3.16).abs() < 0.01,
        "{overheads:?}"
    );
    // Two words of 104 bits have room for 104 bits, of which a payload and its CRC need 96.
    assert!(
        links(8, Target::Ice40)
            .iter()
            .any(|link| link.options.starts_with("--code 103 --extended --shorten 4 "))
    );
}

#[test]
fn a_link_fits_its_device_and_keeps_up_at_the_clock_that_it_reaches_there() {
    let budget = Budget { symbol_rate: Some(1e6), ..Budget::default() };
    let [large, small] =
        [Target::Ice40, Target::Up5k].map(|target| budget.within(target).fitting(links(8, target)));
    assert!(
        small
            .iter()
            .all(|link| link.logic_cells <= 5280 && link.fmax_mhz >= link.cycles_per_symbol as f64)
    );
    assert!(
        large.is_sorted_by_key(EstimatedLink::ebn0_db) && large[0].ebn0_db() < small[0].ebn0_db()
    );
}

fn no_receiver_is_slower_than_its_estimate(depth: Depth) {
    let is_quick = |link: &EstimatedLink| {
        link.decoder.n <= depth.pick(8, 48)
            || link.decoder.soft_bits.is_some() && depth == Depth::Full
    };
    for link in links(8, Target::Ice40).into_iter().filter(is_quick) {
        let pace = core(&link.options).link().unwrap().pace();
        assert!(pace.cycles_per_symbol <= link.cycles_per_symbol, "{}", link.options);
    }
}

at_both_depths! {
    verify_link_areas: no_receiver_is_slower_than_its_estimate,
}

mod verify_links {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_estimated_signal_is_within_half_a_decibel_of_a_simulation() {
        let cases = [
            (8, 1, true),
            (23, 8, false),
            (24, 8, true),
            (48, 64, true),
            (100, 8, true),
            (112, 8, true),
            (47, 64, false),
        ];
        for (n, bytes, is_soft) in cases {
            let is_it = |link: &EstimatedLink| {
                link.decoder.n == n && link.decoder.soft_bits.is_some() == is_soft
            };
            let estimate = links(bytes, Target::Ice40).into_iter().find(is_it).unwrap();
            let core = core(&estimate.options);
            let link = core
                .bit_true_model()
                .map_or(Link::hard(core.code()), |model| Link::quantized(4.0, model.clone()));
            let simulated = threshold::simulated(
                &link.with_frames(core.link().unwrap().format(), 0).unwrap(),
                FRAME_LOSS,
            );
            let esn0_db = simulated + 10.0 * estimate.decoder.rate().log10();
            println!("{}: {esn0_db:.2} dB, estimated {:.2}", estimate.options, estimate.esn0_db);
            assert!((esn0_db - estimate.esn0_db).abs() < 0.5, "{}: {esn0_db}", estimate.options);
        }
    }
}
