//! The `ber` command: its tables, plots and shards.

use qrfec_testing::{Scratch, assert_mentions};
use serde_json::Value;

fn number(point: &Value, field: &str) -> f64 {
    point[field].as_f64().unwrap()
}

#[test]
fn it_prints_csv_and_draws_all_curves_with_a_legend() {
    let scratch = Scratch::new();
    scratch.run(
        "qrfec ber --code 7 --code golay24 --ebn0 0:0.1:0.3 --csv --plot rates.svg > rates.csv",
    );
    let check = "import csv, xml.etree.ElementTree as x; x.parse('rates.svg'); print([(r['code'], r['ebn0_db']) for r in csv.DictReader(open('rates.csv'))][-1])";
    assert_eq!(scratch.run(&format!("python3 -c \"{check}\"")), "('(24,12,8)', '0.3')\n");
    assert_mentions(
        &scratch.read("rates.svg"),
        &["uncoded BPSK", "(7,4,3) hard", "(24,12,8) hard", "1e-2", "Eb/N0 (dB)"],
    );
    scratch.run("qrfec ber --code 7 --ebn0 100 --max-words 10 --plot none.svg");
}

#[test]
fn the_plot_is_whole_when_the_table_goes_unread() {
    let scratch = Scratch::new();
    let ber = "qrfec ber --code 7 --code 23 --ebn0 0:6";
    scratch.run(&format!(
        "{ber} --plot all.svg; {ber} --plot cut.svg | head -c 0; cmp all.svg cut.svg"
    ));
}

const SHARDED: &str =
    "qrfec ber --code golay24 --code 71 --hard --soft --order 1 --ebn0 2:3 --max-words 5001 --json";

#[test]
fn shards_under_gnu_parallel_merge_into_the_table_and_the_plot_of_one_run() {
    let scratch = Scratch::new();
    scratch.run(&format!(
        "{SHARDED} --word-errors 1e9 --plot whole.svg > whole.json
        HOME=$PWD parallel --will-cite {SHARDED} --threads 1 --shard {{}}/7 ::: 7 1 2 3 4 5 6 > shards.json"
    ));
    let whole: Value = serde_json::from_str(&scratch.read("whole.json")).unwrap();
    let merged = scratch.json("qrfec ber --merge - --plot merged.svg < shards.json");
    assert!(merged["points"] == whole["points"] && merged["complete"] == true, "{merged}");
    assert!(
        merged["points"][7]["words"] == 5001 && number(&merged["points"][7], "word_errors") > 0.0
    );
    scratch.run("cmp whole.svg merged.svg");
}

#[test]
fn the_stored_shards_merge_with_each_other_and_with_new_ones() {
    Scratch::new().run(
        "cp $ROOT/tests/data/released/6619959/{shard_*,merged.csv} .
        qrfec ber --code golay24 --code 7 --hard --soft --ebn0 3 --max-words 2000 --json --shard 2/2 > new.json
        for second in shard_2.json new.json; do qrfec ber --merge shard_1.json $second --csv | sed -E 's/(,[^,]*){2}$//' | cmp - merged.csv; done",
    );
}

#[test]
fn a_merge_refuses_words_twice_or_a_broken_report_and_names_a_missing_shard() {
    let scratch = Scratch::new();
    scratch.run(&format!(
        "for i in 1 3; do {SHARDED} --shard $i/3 > $i.json; done; {SHARDED} --shard 1/2 > half.json
        {SHARDED} --shard 1/3 --seed 2 > seed.json; head -c 900 3.json > cut.json; touch empty.json
        sed 's/\"words\": [0-9]*/\"words\": 1/' 1.json > edited.json"
    ));
    assert_mentions(
        &scratch.run("qrfec ber --merge 1.json 3.json seed.json 2>&1"),
        &["lacks shard 2/3", "4745"],
    );
    for (arguments, cause) in [
        ("--merge 1.json 1.json", "count twice"),
        ("--merge 1.json half.json", "count twice"),
        ("--merge 1.json cut.json", "cut.json is no whole report"),
        ("--merge edited.json", "no whole report"),
        ("--merge empty.json", "is empty"),
        ("--merge 1.json --code 7", "cannot be used"),
        ("--code 7 --ebn0 1 --max-words 100 --shard 1/2", "no words"),
    ] {
        assert_mentions(&scratch.fail(2, &format!("qrfec ber {arguments}")), &[cause]);
    }
}

#[test]
fn ber_counts_a_word_with_more_errors_as_lost_and_keeps_the_curves_apart() {
    let scratch = Scratch::new();
    let options = "--code golay24 --ebn0 5 --max-words 100000 --word-errors 100000";
    let rate = scratch.json(&format!("qrfec ber {options} --max-errors 1"))["points"][0]["wer"]
        .as_f64()
        .unwrap();
    // At 5 dB and half rate, Q(1.778) of the bits are wrong.
    let p: f64 = 0.037_679;
    let expected = 1.0 - (1.0 - p).powi(24) - 24.0 * p * (1.0 - p).powi(23);
    assert!((rate / expected - 1.0).abs() < 0.03, "{rate} {expected}");
    let merged = scratch.run(&format!(
        "for limit in 1 3; do qrfec ber {options} --max-errors $limit --json; done | qrfec ber --merge -
        qrfec ber --code 7 --ebn0 0 --max-errors 0 --hard --soft"
    ));
    assert_mentions(&merged, &["(24,12,8) t=1", "(24,12,8) hard", "(7,4,3) t=0", "(7,4,3) soft"]);
}

#[test]
fn the_options_of_a_run_reach_the_simulation() {
    let point = |options: &str| {
        Scratch::new().json(&format!("qrfec ber --code golay24 --ebn0 1 {options}"))["points"][0]
            .take()
    };
    assert_eq!(point("--threads 1"), point("--threads 5"));
    assert_ne!(point("--seed 1"), point("--seed 2"));
    assert!((500.0..756.0).contains(&number(&point("--word-errors 500"), "word_errors")));
    assert!(
        number(&point("--soft --order 0"), "wer") > 1.2 * number(&point("--soft-bits 4"), "wer")
    );
}

#[test]
fn flags_are_counted_and_the_plot_can_show_the_limit() {
    let (scratch, ber) =
        (Scratch::new(), "qrfec ber --code 48 --ebn0 1:2 --soft --min-confidence 4");
    let table = scratch.run(&format!("{ber} --plot rates.svg --limit"));
    assert_mentions(&table, &["flagged undetected"]);
    assert_mentions(&scratch.read("rates.svg"), &["(48,24) limit"]);
    let point = scratch.json(ber)["points"][0].take();
    let [flagged, undetected, errors] =
        ["flagged", "undetected", "word_errors"].map(|name| number(&point, name));
    assert!(flagged > 10.0 * undetected && flagged + undetected == errors, "{point}");
    // A shard from before these counts leaves them unknown.
    let stored = scratch.json("qrfec ber --merge $ROOT/tests/data/released/6619959/shard_*");
    assert!(
        stored["points"][0]["flagged"].is_null() && stored["points"][0]["undetected"].is_null()
    );
}
