//! The areas and clock rates of the cores, measured. They are held to their targets, and the stored
//! tables of `qrfec-synth` are held to them.

use qrfec_codec::Code;
use qrfec_hdl::Architecture;
use qrfec_synth::catalog::ecp5::Ecp5Core;
use qrfec_synth::catalog::{self, MeasuredCore};
use qrfec_testing::{Depth, Scratch, at_both_depths, core};
use serde_json::Value;

fn synthesize(options: &str, target: &str, seeds: u8) -> Value {
    Scratch::new().json(&format!(
        "ulimit -v 16000000; qrfec synth {options} --target {target} --seeds {seeds}"
    ))
}

fn count(report: &Value, field: &str) -> u64 {
    report[field].as_u64().unwrap()
}

/// Measures a core of the catalog anew, and asserts that its row is not stale. If it is, `make bench
/// ONLY=catalog` renews the table.
#[track_caller]
fn measure_row(options: &str, seeds: u8) -> Value {
    let options = core(options).options();
    let row: MeasuredCore =
        catalog::cores().into_iter().find(|row| row.options == options).unwrap();
    let report = synthesize(&options, "ice40", seeds);
    assert_eq!(
        ["logic_cells", "brams", "cycles_per_word"].map(|field| count(&report, field)),
        [row.logic_cells, row.brams, row.cycles_per_word],
        "{row}"
    );
    // The placer's choices may differ between processors.
    assert!(
        seeds == 0 || (report["fmax_mhz"].as_f64().unwrap() / row.fmax_mhz - 1.0).abs() < 0.15,
        "{row}"
    );
    report
}

fn the_catalog_is_not_stale(depth: Depth) {
    let sampled = [
        "7",
        "17 --arch coset --parallel full",
        "golay24 --arch trap",
        "31 --parallel 2",
        "7 --soft-bits 4",
    ];
    for code in depth.first(1, sampled) {
        measure_row(&format!("--code {code}"), 3);
    }
}

fn the_long_kasami_cores_are_small_and_fast(depth: Depth) {
    for (n, cycles, cells) in depth.first(1, [(79, 800, 450), (103, 4400, 600), (127, 5800, 700)]) {
        let report = measure_row(&format!("--code {n} --arch kasami"), depth.pick(0, 3));
        assert!(
            count(&report, "cycles_per_word") <= cycles && count(&report, "logic_cells") <= cells,
            "{report}"
        );
        assert!(count(&report, "brams") <= 8, "{report}");
        assert!(depth == Depth::Quick || report["fmax_mhz"].as_f64() >= Some(120.0), "{report}");
    }
}

/// Each limit lies just above what Debian 12's Yosys 0.23 gives. Unlike clock rates, these do not vary.
fn small_cores_do_not_grow_or_slow_down(depth: Depth) {
    for (core, cells, brams, cycles) in depth.first(
        1,
        [
            ("hamming7", 35, 0, 1),
            ("golay24", 360, 0, 1),
            ("dmr-qr16", 200, 0, 1),
            ("golay24 --arch coset", 106, 7, 1),
            ("41 --arch trap", 230, 0, 493),
            ("47 --arch trap", 262, 0, 1052),
            ("47 --arch kasami", 200, 2, 147),
            ("79", 430, 3, 774),
            ("41 --arch euclid", 2100, 11, 8300),
            ("17 --arch gao", 660, 6, 430),
            ("hamming7 --soft-bits 4", 300, 0, 7),
            ("golay24 --soft-bits 4", 1250, 0, 24),
            ("golay24 --soft-bits 4 --parallel 1", 590, 0, 4200),
            ("48 --soft-bits 4", 2250, 13, 770),
        ],
    ) {
        let report = synthesize(&format!("--code {core}"), "ice40", 0);
        let [found_cells, found_brams, found_cycles] =
            ["logic_cells", "brams", "cycles_per_word"].map(|field| count(&report, field));
        assert!(
            (cells / 2..=cells).contains(&found_cells)
                && found_brams <= brams
                && found_cycles <= cycles,
            "{core}: {report}"
        );
    }
}

/// If a row is stale, `make bench ONLY=algebraic` renews the table.
fn assert_fit_an_ecp5_as_stored(architecture: Architecture, lengths: impl Iterator<Item = usize>) {
    let measure = |n: usize| {
        let report = synthesize(&format!("--code {n} --arch {architecture}"), "ecp5", 0);
        let [luts, flip_flops, brams] =
            ["luts", "flip_flops", "brams"].map(|field| count(&report, field));
        Ecp5Core { n, architecture, luts, flip_flops, brams }
    };
    // All rows are printed before any is judged.
    for measured in Vec::from_iter(lengths.map(measure).inspect(|row| println!("{row}"))) {
        let (Ecp5Core { luts, brams, .. }, stored) =
            (measured, Ecp5Core::of(measured.n, architecture).unwrap());
        assert!(
            measured.smallest_part().is_some()
                && measured.smallest_part() == stored.smallest_part(),
            "{measured}"
        );
        assert!(
            luts.abs_diff(stored.luts) <= stored.luts / 10 && brams == stored.brams,
            "{measured} against {stored}"
        );
    }
}

mod verify_ecp5 {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn every_euclid_core_fits_an_ecp5_as_stored() {
        assert_fit_an_ecp5_as_stored(Architecture::Euclid, Code::lengths());
    }

    #[test]
    #[ignore = "long"]
    fn every_gao_core_fits_an_ecp5_as_stored() {
        assert_fit_an_ecp5_as_stored(Architecture::Gao, Code::lengths());
    }
}

mod verify_synthesis {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_euclid_cores_keep_their_clock_rates() {
        for (core, megahertz) in
            [("41 --arch euclid", 95.0), ("golay24 --arch euclid --parallel 8", 110.0)]
        {
            let report = measure_row(&format!("--code {core}"), 3);
            assert!(report["fmax_mhz"].as_f64().unwrap() >= megahertz, "{core}: {report}");
        }
    }

    #[test]
    #[ignore = "long"]
    fn a_shortened_core_is_about_as_large_as_choose_estimates() {
        let best = Scratch::new()
            .json("qrfec choose --data-bits 32 --errors 6 --hard --max-cells 450")["cores"][0]
            .take();
        let built = synthesize(best["options"].as_str().unwrap(), "ice40", 0);
        ["n", "k", "d", "brams", "cycles_per_word"]
            .iter()
            .for_each(|&field| assert_eq!(built[field], best[field]));
        let ratio = count(&built, "logic_cells") as f64 / count(&best, "logic_cells") as f64;
        assert!((0.85..1.15).contains(&ratio), "{built}");
    }

    #[test]
    #[ignore = "long"]
    fn a_lower_limit_on_corrections_makes_a_core_smaller() {
        for (code, limits) in [
            ("golay24", &[3, 2, 1, 0][..]),
            ("golay24 --arch coset", &[3, 1]),
            ("47 --arch kasami", &[5, 3]),
        ] {
            let area = |limit: &usize| {
                let report = synthesize(&format!("--code {code} --max-errors {limit}"), "ice40", 0);
                ["brams", "logic_cells"].map(|field| count(&report, field))
            };
            let areas = Vec::from_iter(limits.iter().map(area));
            assert!(areas.is_sorted_by(|larger, smaller| larger > smaller), "{code}: {areas:?}");
        }
    }

    #[test]
    #[ignore = "long"]
    fn a_permutation_costs_a_core_no_logic() {
        let area = |code: &str| {
            let report = synthesize(&format!("--code {code}"), "ice40", 0);
            ["luts", "flip_flops"].map(|field| count(&report, field))
        };
        let (ours, permuted) = (area("golay23"), area("dcs"));
        // The mapper's result moves by a few LUTs with the order of its inputs.
        assert!(
            permuted[0] <= ours[0] + ours[0] / 30 && permuted[1] == ours[1],
            "{permuted:?}, {ours:?}"
        );
    }
}

at_both_depths! {
    verify_areas:
    the_catalog_is_not_stale,
    the_long_kasami_cores_are_small_and_fast,
    small_cores_do_not_grow_or_slow_down,
}

mod verify_soft_areas {
    use super::*;
    use qrfec_analysis::pace::mean_cycles;

    #[test]
    #[ignore = "long"]
    fn the_long_soft_cores_are_small_and_fast() {
        let cores = [
            (48, 4.0, 11.0, 800, 2500),
            (80, 3.5, 7.0, 2500, 4000),
            (104, 3.25, 6.0, 12_000, 5000),
            (128, 3.25, 5.0, 24_000, 6000),
        ];
        for (n, ebn0_db, mbits, cycles, cells) in cores {
            let options = format!("--code {n} --soft-bits 4");
            let (core, report) = (qrfec_testing::core(&options), measure_row(&options, 3));
            let mean = report["fmax_mhz"].as_f64().unwrap() * (n / 2) as f64
                / mean_cycles(&core, Some(ebn0_db)).unwrap();
            assert!(
                mean >= mbits && core.cycles_per_word().max(core.latency()) <= cycles,
                "{report}"
            );
            assert!(
                count(&report, "logic_cells") <= cells && count(&report, "brams") <= 28,
                "{report}"
            );
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_smallest_soft_cores_of_48_and_80_bits_fit_a_up5k() {
        for n in [48, 80] {
            assert_eq!(
                synthesize(&format!("--code {n} --soft-bits 4 --parallel 1"), "up5k", 1)["fits"],
                true
            );
        }
    }
}

mod verify_link_areas {
    use super::*;
    use qrfec_synth::catalog::EstimatedLink;
    use qrfec_testing::select;

    #[test]
    #[ignore = "long"]
    fn a_receiver_takes_at_most_700_cells_more_than_its_decoder_and_about_what_choose_says() {
        let links = [
            ("7", "--frame 8"),
            ("golay24", "--frame 8"),
            ("golay24 --soft-bits 4", "--frame 8"),
            ("48 --soft-bits 4", "--frame 8"),
            ("128", "--frame 8"),
            ("47 --arch kasami", "--frame 256 --crc 16 --sync 1acffc1d"),
        ];
        for (decoder, frames) in links {
            let (options, row) = (
                format!("--code {decoder} {frames}"),
                core(&format!("--code {decoder}")).options(),
            );
            let row = catalog::cores().into_iter().find(|known| known.options == row).unwrap();
            let report = synthesize(&options, "ice40", 1);
            assert!(count(&report, "logic_cells") <= row.logic_cells + 700, "{report}");
            let estimate = EstimatedLink::around(row, &select(&options).1.frames).unwrap().unwrap();
            assert!(
                estimate.logic_cells.abs_diff(count(&report, "logic_cells")) <= 80,
                "{estimate:?} {report}"
            );
            assert_eq!(estimate.brams, count(&report, "brams"), "{report}");
            assert!(report["fmax_mhz"].as_f64().unwrap() >= 0.9 * estimate.fmax_mhz, "{report}");
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_receiver_of_104_bits_fits_an_hx8k_and_the_soft_golay_receiver_a_up5k() {
        let options = "--code 104 --soft-bits 4";
        let row = catalog::cores()
            .into_iter()
            .find(|row| row.options == core(options).options())
            .unwrap();
        let report = synthesize(&format!("{options} --frame 8"), "ice40", 1);
        assert!(
            report["fits"] == true && count(&report, "logic_cells") <= row.logic_cells + 700,
            "{report}"
        );
        assert_eq!(synthesize("--code golay24 --soft-bits 4 --frame 8", "up5k", 1)["fits"], true);
    }
}
