//! `--interface plain`.

use crate::simulate;
use qrfec_testing::{Depth, EVERY_KIND, at_both_depths, core};

fn ports(options: &str) -> [String; 2] {
    let core = core(options);
    [core.encoder_ports(), core.decoder_ports()].map(|ports| {
        Vec::from_iter(ports.iter().map(|port| format!("{}:{}", port.name, port.width))).join(" ")
    })
}

#[test]
fn the_ports_are_those_of_the_contract() {
    assert_eq!(
        ports("--code golay24 --interface plain"),
        [
            "clk:1 rst:1 in_data:12 in_valid:1 out_data:24 out_valid:1",
            "clk:1 rst:1 in_data:24 in_valid:1 out_data:12 out_count:2 out_uncorrectable:1 out_valid:1"
        ]
    );
    assert_eq!(
        ports("--code 41 --arch trap --interface plain --emit error --reset active-low"),
        [
            "aclk:1 aresetn:1 in_data:21 in_valid:1 out_data:41 out_valid:1",
            "aclk:1 aresetn:1 in_data:41 in_valid:1 in_ready:1 out_data:41 out_count:3 out_uncorrectable:1 out_valid:1"
        ]
    );
    assert_eq!(
        ports("--code 7 --interface plain --latency 0"),
        ["in_data:4 out_data:7", "in_data:7 out_data:4 out_count:1 out_uncorrectable:1"]
    );
}

fn every_kind_of_core_passes_co_simulation(depth: Depth) {
    for kind in EVERY_KIND {
        simulate::all_inputs(&format!(
            "--code {} {kind} --interface plain",
            depth.pick("8", "dmr-qr16")
        ));
    }
    for core in [
        "41 --arch kasami",
        "41 --arch kasami --parallel 2",
        "7 --soft-bits 4",
        "17 --soft-bits 3 --parallel 1 --reset active-low",
        "31 --soft-bits 3 --order 1",
    ] {
        simulate::random(&format!("--code {core} --interface plain"), 1000);
    }
}

#[test]
fn each_latency_is_kept_in_any_layout() {
    for (latency, code) in (0..10)
        .zip(["golay24", "gomspace --emit codeword", "teletext --emit error"].into_iter().cycle())
    {
        let outcome =
            simulate::random(&format!("--code {code} --interface plain --latency {latency}"), 4096);
        assert_eq!(outcome.report.latency, Some((latency, latency)));
    }
}

at_both_depths! {
    verify_simulation:
    every_kind_of_core_passes_co_simulation,
}
