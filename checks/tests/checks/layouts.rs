//! Cores with another order of bits, another message, or a mask.

use crate::simulate;
use qrfec_testing::{Depth, EVERY_KIND, at_both_depths};

/// This is the (16,7,6) code with its bits shuffled and its rows mixed, so that it is not systematic.
const MIXED: &str = "--matrix 0fc9,937d,2cd0,9858,c270,fbf4,084f --mask 5aa5";

fn every_core_answers_all_inputs_of_a_layout(depth: Depth) {
    for kind in depth.one_in(3, EVERY_KIND) {
        simulate::all_inputs(&format!("{MIXED} {kind}"));
        for preset in ["teletext", "textbook7"] {
            simulate::all_inputs(&format!("--code {preset} {kind}"));
        }
        simulate::random(&format!("--code gomspace --shorten 3 {kind}"), 3000);
    }
    // This plain code flags words, and its message is not the one that its engine corrects.
    let multiples: Vec<String> = (0..9).map(|shift| format!("{:x}", 0x1d7 << shift)).collect();
    simulate::all_inputs(&format!("--matrix {} --arch trap", multiples.join(",")));
    // This is a long code backwards. Its rows are sums, so that its message is no part of its words.
    let rows = "48".parse::<qrfec_codec::Code>().unwrap().matrix();
    let sums = rows.iter().scan(0, |sum, row| Some(std::mem::replace(sum, *row) ^ row));
    let backwards = Vec::from_iter(sums.map(|row| format!("{:048b}", row.reverse_bits() >> 80)));
    for degree in ["1", "2"] {
        let options = format!("--matrix {} --arch kasami --parallel {degree}", backwards.join(","));
        simulate::random(&format!("{options} --mask 5aa5"), 3000);
    }
    simulate::random("--code 127 --extended --mask ffffffffffffffffffffffffffffffff", 64);
}

at_both_depths! {
    verify_simulation:
    every_core_answers_all_inputs_of_a_layout,
}
