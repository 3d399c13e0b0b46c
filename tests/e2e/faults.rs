//! `faults --prove`, which needs ABC.

use qrfec_testing::Scratch;

#[test]
fn no_fault_that_a_longer_run_detects_is_proved_undetectable() {
    let [short, long] = [16, 4096].map(|words| {
        Scratch::new().json(&format!(
            "qrfec faults --code 7 --shorten 2 --arch trap --reset active-low --prove --random {words}"
        ))
    });
    assert!(short["detected"].as_u64() < long["detected"].as_u64());
    assert_eq!(short["undetectable"], long["undetectable"]);
    assert!(!long["undetectable"].as_array().unwrap().is_empty());
}

mod verify_faults {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn co_simulation_detects_98_percent_of_the_bit_serial_cores_faults_that_can_show() {
        let report = Scratch::new().json("qrfec faults --code 41 --arch trap --prove");
        assert!(report["coverage"].as_f64().unwrap() >= 0.98, "{report}");
    }
}
