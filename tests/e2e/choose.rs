//! `qrfec choose`, and its table.

use crate::support::core;
use crate::{Scratch, assert_mentions};
use qrfec::catalog;
use serde_json::Value;

fn cores(options: &str, list: &str) -> Vec<Value> {
    Scratch::new().json(&format!("qrfec choose {options}"))[list].as_array().unwrap().clone()
}

#[test]
fn it_lists_all_that_meet_the_budget_with_the_strongest_first() {
    let found = cores("--max-cells 350 --min-mbit 20", "cores");
    let meets = |entry: &&catalog::Entry| {
        entry.logic_cells <= 350
            && entry.fmax_mhz * entry.k as f64 >= 20.0 * entry.cycles_per_word as f64
    };
    assert_eq!(found.len(), catalog::entries().iter().filter(meets).count());
    assert!(found.is_sorted_by_key(|core| -core["d"].as_i64().unwrap()));
    assert!(found[0]["t"] == 3 && found[found.len() - 1]["t"] == 1);
    let options = found[0]["options"].as_str().unwrap();
    assert_mentions(
        &Scratch::new().run("qrfec choose --max-cells 350 --min-mbit 20"),
        &[options, "Mbit/s"],
    );
    let sheet = Scratch::new().run(&format!("qrfec generate {options} --out .; cat README.md"));
    assert_mentions(&sheet, &[&format!("{} logic cells", found[0]["logic_cells"])]);
}

#[test]
fn a_clock_sets_the_pace_and_rules_out_slower_cores() {
    let found = cores("--clock 160 --max-brams 0", "cores");
    assert!((10..catalog::entries().len()).contains(&found.len()));
    for core in found {
        let [fmax, k, cycles, mbits] = ["fmax_mhz", "k", "cycles_per_word", "mbit_per_second"]
            .map(|field| core[field].as_f64().unwrap());
        assert!(fmax >= 160.0 && core["brams"] == 0 && (mbits * cycles - 160.0 * k).abs() < 1e-6);
    }
}

#[test]
fn if_nothing_fits_it_shows_the_nearest() {
    assert!(cores("--max-cells 10", "cores").is_empty());
    assert_eq!(cores("--max-cells 10", "nearest")[0]["n"], 7);
    assert_mentions(
        &Scratch::new().run("qrfec choose --max-cells 10"),
        &["No core fits", "--code 7", "misses: cells"],
    );
    for options in ["--clock 0", "--min-mbit nan", "--max-cells 0"] {
        Scratch::new().fail(2, &format!("qrfec choose {options}"));
    }
}

#[test]
fn a_soft_core_needs_about_two_decibels_less_and_ber_confirms_both() {
    let golay = |kind: &str| cores(kind, "cores").into_iter().find(|core| core["n"] == 24).unwrap();
    let (hard, soft) = (golay("--hard"), golay("--soft"));
    assert!(hard["soft_bits"].is_null() && soft["soft_bits"] == 4 && golay("") == soft);
    let [hard_db, soft_db] = [hard, soft].map(|core| core["ebn0_db"].as_f64().unwrap());
    assert!((1.8..2.8).contains(&(hard_db - soft_db)), "{hard_db} and {soft_db}");
    for options in [format!("--ebn0 {hard_db}"), format!("--soft-bits 4 --ebn0 {soft_db}")] {
        let report = Scratch::new()
            .json(&format!("qrfec ber --code golay24 {options} --max-words 1e7 --seed 5"));
        assert!(
            (0.6e-4..1.6e-4).contains(&report["points"][0]["wer"].as_f64().unwrap()),
            "{report}"
        );
    }
}

/// If this fails, `make bench ONLY=catalog` renews the table.
#[test]
fn the_table_is_not_stale() {
    let sampled = ["7 trap full", "17 coset full", "golay24 trap 1", "31 trap 2", "7 soft=4 full"]
        .map(|choice| core(choice).options());
    assert_eq!(
        catalog::entries().iter().filter(|entry| sampled.contains(&entry.options)).count(),
        5
    );
    for entry in catalog::entries() {
        let is_sampled = sampled.contains(&entry.options);
        let command =
            if is_sampled { "synth --target ice40 --seeds 3" } else { "generate --out ." };
        let report = Scratch::new().json(&format!("qrfec {command} {}", entry.options));
        let mut stored = vec![
            ("n", entry.n),
            ("k", entry.k),
            ("d", entry.d),
            ("cycles_per_word", entry.cycles_per_word),
        ];
        if is_sampled {
            stored.extend([("logic_cells", entry.logic_cells), ("brams", entry.brams)]);
            // The placer's choices may differ between processors.
            assert!(
                (report["fmax_mhz"].as_f64().unwrap() / entry.fmax_mhz - 1.0).abs() < 0.15,
                "{entry}"
            );
        }
        stored
            .iter()
            .for_each(|&(field, value)| assert_eq!(report[field], value, "{field} of {entry}"));
    }
}
