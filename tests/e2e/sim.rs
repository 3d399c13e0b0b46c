//! The `sim` command itself.

use crate::simulate;
use qrfec_sim::Isa;
use qrfec_testing::{Samples, Scratch, assert_mentions};

#[test]
fn results_do_not_depend_on_the_threads() {
    let [one, three] = [1, 3].map(|threads| {
        simulate(
            &Scratch::new(),
            &format!("--code 23 --arch trap --random 50000 --threads {threads}"),
            50_000,
        )
    });
    for field in ["cycles", "latency_min", "latency_max"] {
        assert_eq!(one[field], three[field]);
    }
}

#[test]
fn every_instruction_set_writes_the_same_trace_and_finds_no_mismatch() {
    let scratch = Scratch::new();
    for isa in Isa::available() {
        simulate(&Scratch::new(), &format!("--code 23 --arch gao --exhaustive --isa {isa}"), 2048);
        scratch.run(&format!("qrfec sim --code 23 --arch gao --random 5 --isa {isa} --vcd {isa}.vcd; cmp portable.vcd {isa}.vcd"));
    }
}

#[test]
fn gnu_parallel_spreads_a_sweep_exactly() {
    let script = "HOME=. parallel qrfec sim --code 41 --arch trap --exhaustive --threads 1 --json --shard {}/7 ::: $(seq 7)";
    let printed = Scratch::new().run(script);
    let reports: Vec<serde_json::Value> =
        serde_json::Deserializer::from_str(&printed).into_iter().map(Result::unwrap).collect();
    assert_eq!(reports.len(), 7);
    assert_eq!(
        reports.iter().map(|report| report["words"].as_u64().unwrap()).sum::<u64>(),
        112_792
    );
}

#[test]
fn a_sweep_of_days_runs_in_shards() {
    simulate(&Scratch::new(), "--code 127 --exhaustive --shard 10000000000/100000000000", 192);
}

#[test]
fn input_comes_through_the_common_reader() {
    let scratch = Scratch::new();
    scratch.write("words", "\u{feff}24'hd7_880e, 0xD78800 // two\r\n");
    assert_eq!(scratch.json("qrfec sim --code golay24 --input words")["words"], 2);
    assert_mentions(
        &scratch.fail(2, "printf '1\\nxyz\\n' | qrfec sim --code golay24 --input -"),
        &["line 2", "bad digit"],
    );
}

#[test]
fn one_word_gives_its_whole_result_on_either_side_and_on_narrow_ports() {
    for (options, result) in [
        ("--word d78808", "d78 3"),
        ("--encoder --word d78", "d7880f"),
        ("--message d78 --errors 0,23", "d78 2"),
    ] {
        for widths in ["", "--channel-width 1 --message-width 8"] {
            let printed =
                Scratch::new().run(&format!("qrfec sim --code golay24 {options} {widths} 2>&1"));
            assert_mentions(&printed, &[&format!("agree: {result}\n")]);
        }
    }
}

#[test]
fn memory_stays_flat_when_the_words_grow_tenfold() {
    let [few, many] = [1_000_000, 10_000_000].map(|words| {
        Scratch::new().peak_memory("", &format!("qrfec sim --code 41 --random {words} --threads 2"))
    });
    assert!(many < few + few / 4 && many < 200_000, "{few} KB, then {many} KB");
}

/// Breaks a core, and checks the report, the trace, and that the replay fails on the same word.
fn mismatch(options: &str) -> String {
    let scratch = Scratch::new();
    let report = scratch.fail(1, &format!("qrfec sim {options}"));
    let line = |text: &str, label: &str| {
        text.lines()
            .find_map(|line| line.strip_prefix("  ")?.strip_prefix(label))
            .unwrap()
            .trim()
            .to_owned()
    };
    let trace = Samples::read(&scratch.path(&line(&report, "trace ")));
    assert_eq!(trace.values("reference.mismatch").last(), Some(&Some(1)), "{report}");
    let replayed = scratch.fail(1, &line(&report, "replay "));
    for label in ["word ", "reference "] {
        assert_eq!(line(&replayed, label), line(&report, label));
    }
    report
}

#[test]
fn a_wrong_answer_is_reported_traced_and_replayed() {
    let report = mismatch(
        "--code 17 --arch euclid --exhaustive --stuck 'engine.solver.multiplier.product[3]=0'",
    );
    assert_mentions(&report, &["hardware ", "reference ", "injected ", "--word "]);
}

#[test]
fn a_fault_that_needs_a_stall_is_replayed_with_its_batch() {
    let report = mismatch("--code golay24 --random 5000 --stuck 'skid_data[2]=0'");
    assert_mentions(&report, &["changed while the sink stalled", "--batch 0"]);
}

#[test]
fn a_core_that_hangs_or_loses_tlast_fails() {
    assert_mentions(
        &mismatch("--code 23 --arch trap --random 100 --stuck engine.wraps=0"),
        &["no answer", "stopped answering"],
    );
    assert_mentions(&mismatch("--code 23 --arch trap --random 100 --stuck last=0"), &["tlast"]);
}

#[test]
fn a_fault_in_a_narrow_port_is_reported_traced_and_replayed() {
    for (stuck, complaint) in [
        ("gather.is_filled=0", "uncorrectable"),
        ("scatter.is_ending=0", "a result was lost"),
        ("m_axis_tlast=0", "tlast 1"),
        ("gather.is_awake=1", "in reset"),
        ("gather.shifts=0", "stopped answering"),
    ] {
        let options = format!(
            "--code golay24 --channel-width 1 --message-width 8 --random 5000 --stuck {stuck}"
        );
        assert_mentions(&mismatch(&options), &[complaint]);
    }
}

#[test]
fn a_fault_in_a_soft_core_is_replayed_with_its_values() {
    let report =
        mismatch("--code golay24 --soft-bits 4 --ebn0 2 --random 5000 --stuck 'engine.cost[2]=0'");
    assert!(report.contains("--soft-bits 4") && report.matches(',').count() >= 23, "{report}");
}

#[test]
fn a_broken_module_is_reported_traced_and_replayed() {
    for (module, stuck, port) in [
        ("gf-multiplier", "term_2[3]=0", "product"),
        ("syndromes", "syndrome_1[0]=1", "known"),
        ("solver", "multiplier.product[3]=0", "coefficient"),
        ("datapath", "locator_1[0]=0", "locator_"),
        ("chien", "ends=0", "still 0"),
    ] {
        let report =
            mismatch(&format!("--code 17 --module {module} --exhaustive --stuck '{stuck}'"));
        assert_mentions(&report, &["mismatch in the module", port]);
    }
}

#[test]
fn a_long_run_shows_a_progress_bar_on_a_terminal() {
    let printed = Scratch::new().run("TERM=xterm script -qec 'stty cols 80; qrfec sim --code 41 --arch trap --exhaustive' typescript");
    assert_mentions(&printed, &["simulating [", "left"]);
}

#[test]
fn a_batch_is_a_part_of_the_words() {
    let words = |option: &str| {
        Scratch::new().json(&format!("qrfec sim --code 17 --random 1e5 {option}"))["words"]
            .as_u64()
            .unwrap()
    };
    assert!((1..words("")).contains(&words("--batch 1")));
}

#[test]
fn each_option_of_the_words_reaches_the_simulation() {
    let scratch = Scratch::new();
    simulate(&scratch, "--code 17 --all-words --reference table", 1 << 17);
    let cycles = |weight: u8| {
        simulate(&scratch, &format!("--code 17 --arch euclid --random 64 --weight {weight}"), 64)["cycles"].as_u64()
    };
    assert!(cycles(0) < cycles(2));
    let noisy = simulate(&scratch, "--code 7 --soft-bits 4 --ebn0 3 --random 10000", 10_000);
    assert!(
        noisy["word_errors"].as_f64() == noisy["wer"].as_f64().map(|rate| (rate * 1e4).round())
            && noisy["ml_errors"].as_u64() > Some(0)
    );
    let module = simulate(&scratch, "--code 17 --module chien --exhaustive", 154);
    assert!(module["module"] == "chien" && module["cases"].as_u64() >= Some(153));
}

#[test]
fn a_result_before_its_fixed_latency_and_a_fault_behind_plain_ports_are_found() {
    let hasty = "qrfec sim --code 17 --arch trap --fixed-latency --random 99 --stuck is_due=1";
    assert_mentions(&Scratch::new().fail(1, hasty), &["stated latency"]);
    let plain =
        "qrfec sim --code golay24 --interface plain --exhaustive --stuck 'engine.syndrome[3]=0'";
    assert_mentions(&Scratch::new().fail(1, plain), &["--interface plain"]);
}
