//! Cores that correct fewer errors than their code could.

use crate::simulate;
use qrfec_codec::Code;
use qrfec_testing::{Depth, EVERY_KIND, at_both_depths, core};

fn every_kind_of_core_gives_the_contracts_answer_under_each_limit(depth: Depth) {
    for kind in depth.first(7, EVERY_KIND) {
        for limit in depth.first(1, [1, 0]) {
            simulate::all_inputs(&format!("--code dmr-qr16 {kind} --max-errors {limit}"));
        }
        for code in depth.first(
            1,
            [
                "gomspace --max-errors 0",
                "23 --max-errors 2",
                "gomspace --max-errors 1",
                "31 --max-errors 2",
            ],
        ) {
            simulate::random(&format!("--code {code} {kind}"), 8192);
        }
    }
}

fn the_long_cores_keep_each_limit(depth: Depth) {
    for whole in depth.first(2, Code::lengths().filter(|&n| n >= 41)).map(|n| Code::new(n).unwrap())
    {
        for limit in 1..whole.t() {
            let kind = ["trap", "kasami", "kasami --parallel 2", "trap --parallel 8"]
                [(whole.n() / 2 + limit) % 4];
            simulate::random(
                &format!("--code {} --arch {kind} --max-errors {limit}", whole.n()),
                512,
            );
        }
    }
    for options in depth.first(
        0,
        [
            "--code 127 --extended --arch trap --parallel full --max-errors 3",
            "--code 73 --arch gao --max-errors 3",
            "--code 103 --arch euclid --max-errors 2",
        ],
    ) {
        simulate::random(options, 512);
    }
}

#[test]
fn a_lower_limit_makes_a_core_faster() {
    for (options, limit) in [
        ("--code 41 --arch trap", 3),
        ("--code 41 --arch trap --parallel 4", 2),
        ("--code 41 --arch euclid", 3),
        ("--code 23 --arch table", 2),
        ("--code 23 --arch ltd", 2),
        ("--code 127 --arch kasami", 8),
    ] {
        let (whole, limited) = (core(options), core(&format!("{options} --max-errors {limit}")));
        assert!(limited.cycles_per_word() < whole.cycles_per_word(), "{options}");
    }
}

at_both_depths! {
    verify_simulation:
    every_kind_of_core_gives_the_contracts_answer_under_each_limit,
    the_long_cores_keep_each_limit,
}
