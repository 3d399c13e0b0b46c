//! `faults --prove`, which needs ABC.

use qrfec_testing::Scratch;

/// `few` words must leave faults that more words detect.
fn assert_proves_only_what_a_longer_run_misses_too(options: &str, few: u64) {
    let [short, long] = [few, 4096].map(|words| {
        Scratch::new().json(&format!("qrfec faults {options} --prove --random {words}"))
    });
    assert!(short["detected"].as_u64() < long["detected"].as_u64());
    assert_eq!(short["undetectable"], long["undetectable"]);
    assert!(!long["undetectable"].as_array().unwrap().is_empty());
}

#[test]
fn no_fault_that_a_longer_run_detects_is_proved_undetectable() {
    assert_proves_only_what_a_longer_run_misses_too("--code 7 --shorten 2 --arch table", 32);
}

mod verify_faults {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn none_of_the_many_faults_that_16_words_miss_is_proved_undetectable_wrongly() {
        assert_proves_only_what_a_longer_run_misses_too(
            "--code 7 --arch trap --reset active-low",
            16,
        );
    }

    #[test]
    #[ignore = "long"]
    fn co_simulation_detects_98_percent_of_the_bit_serial_cores_faults_that_can_show() {
        let report = Scratch::new().json("qrfec faults --code 41 --arch trap --prove");
        assert!(report["coverage"].as_f64().unwrap() >= 0.98, "{report}");
    }
}
