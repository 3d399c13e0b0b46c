//! `sim --rtl` fails each broken design however few words it gets, and passes each sound one.

use crate::rtl::{replay, with_designs};
use qrfec_testing::{Depth, assert_mentions, at_both_depths};

fn sim(file: &str, top_and_options: &str) -> String {
    format!("qrfec sim --code 8 --rtl hamming8.v {file}.v --timeout 300 --top {top_and_options}")
}

/// Each fault of `buffered.v`, and what the report on it says.
const FAULTS: [(&str, &str); 34] = [
    ("IGNORES_RESET", "from before a reset"),
    ("STOPS_AFTER=200", "stopped answering"),
    ("ALWAYS_READY --parameter DEPTH=1024", "reference"),
    ("ANSWERS_ONCE", "stopped answering"),
    ("STOPS_AFTER=1", "stopped answering"),
    ("STICKY_FLAG", "uncorrectable"),
    ("ALWAYS_READY --parameter DEPTH=1", "reference"),
    ("POINTERS_OVERRUN --parameter DEPTH=200", "undefined"),
    ("STICKY_COUNT", "reference"),
    ("FLAG_LAGS", "reference"),
    ("LAST_BYPASSES_BUFFER", "tlast"),
    ("READY_UNDEFINED_WHEN_FULL", "handshake is undefined"),
    ("VALID_WAITS_WHEN_FULL", "changed while the sink stalled"),
    ("ONLY_ON_RISING_VALID", "reference"),
    ("DROPS_REPEATED_WORD", "reference"),
    ("LOADS_WHILE_UNREADY", "reference"),
    ("LOADS_WHILE_INVALID", "reference"),
    ("MISCOUNTS_WHEN_NEARLY_FULL", "reference"),
    ("MISCOUNTS_WHEN_NEARLY_EMPTY", "reference"),
    ("WRONG_AT_POWER_UP", "reference"),
    ("WRONG_IN_BURST=256", "reference"),
    ("WRONG_ON_WORD=4097", "reference"),
    ("WRONG_ON_WORD=65536", "reference"),
    ("GIVES_UP_IN_STALL=1000", "changed while the sink stalled"),
    ("GIVES_UP_IN_STALL=65535", "changed while the sink stalled"),
    ("FALLS_ASLEEP=1024", "reference"),
    ("FALLS_ASLEEP=65535", "reference"),
    ("GHOST_AFTER_IDLING=1000", "extra result"),
    ("RESET_KEEPS_HEAD", "reference"),
    ("RESET_KEEPS_WORD", "from before a reset"),
    ("RESET_WAITS_FOR_SINK", "from before a reset"),
    ("DEAD_AFTER_SECOND_RESET", "stopped answering"),
    ("DEAF_AFTER_RESET", "reference"),
    ("STOPS_AFTER=4096", "stopped answering"),
];

fn one_word_is_enough_to_fail_each_broken_design(depth: Depth) {
    let scratch = with_designs();
    let buffered = FAULTS.map(|(fault, phrase)| (format!("buffered --define {fault}"), phrase));
    let pipelines = [
        ("pipeline --parameter RESET_STAGES=0", "from before a reset"),
        ("pipeline --parameter RESET_STAGES=1 --reset-cycles 1", "reference"),
        ("pipeline --define STRANDS_LAST_WORDS", "stopped answering"),
    ];
    let pipelines = pipelines.map(|(design, phrase)| (design.to_owned(), phrase));
    for (design, phrase) in depth.first(3, buffered.into_iter().chain(pipelines)) {
        let report = scratch.fail(1, &sim("buffered", &format!("{design} --word 00")));
        assert_mentions(&report, &[phrase]);
        if depth == Depth::Full {
            assert_mentions(&scratch.fail(1, replay(&report)), &[phrase]);
        }
    }
}

fn a_sound_design_passes_and_the_report_says_what_was_tried(depth: Depth) {
    let scratch = with_designs();
    let report = scratch.json(&sim("buffered", "buffered --random 7"));
    assert_eq!([&report["words"], &report["compared"]], [7, 7]);
    let tried = |field: &str| report["stress"][field].as_u64().unwrap();
    assert!(
        tried("words_in_a_row") > 4096
            && tried("stall_cycles") > 1024
            && tried("idle_cycles") > 1024,
        "{report}"
    );
    assert!(tried("resets") > 1 && report["stress"]["shortened"] == false, "{report}");
    let unstressed = sim("buffered", "buffered --define IGNORES_RESET --random 7 --no-stress");
    assert_mentions(&scratch.run(&unstressed), &["stress       not tried"]);
    // A long reset gives the last two the time that they need.
    let others = [
        "buffered --parameter DEPTH=1024",
        "pipeline",
        "synchronized",
        "pipeline --parameter RESET_STAGES=1",
    ];
    for design in depth.first(0, others) {
        scratch.run(&sim("buffered", &format!("{design} --all-words")));
    }
}

const START_DONE: &str = "start_done --port in_valid=start --port out_valid=done";

fn ports_of_each_style_pass_with_their_options(depth: Depth) {
    let scratch = with_designs();
    let pins = "pin_buses --port 'clk=pins_in[0]' --port 'in_valid=pins_in[1]' --port 'in_data=pins_in[9:2]' \
        --port 'out_valid=pins_out[0]' --port 'out_uncorrectable=pins_out[1]' --port 'out_data=pins_out[5:2]'";
    // Of the 256 words, 16 are codewords, and 8 more lie one error from each.
    let cases = [
        (format!("{pins} --tie 'pins_in[10]=1'"), 256),
        ("either_flag --port 'out_valid=is_good|is_bad' --port out_uncorrectable=is_bad".into(), 256),
        (format!("{START_DONE} --one-at-a-time"), 256),
        (format!("{START_DONE} --one-at-a-time --parameter DONE_CYCLES=0"), 256),
        ("two_halves --port 'in_data={high,low}'".into(), 256),
        ("two_halves --port 'in_data={high[3], {high[2:0], low}}'".into(), 256),
        ("status_bus --port 'out_uncorrectable=status[1]' --port 'out_count=status[0]'".into(), 256),
        ("status_bus --ignore status".into(), 16 * 9),
        ("negative_table --latency 1".into(), 16 * 9),
        (
            "active_low --port 'clk=~clock_n' --port 'in_data=~word_n' --port 'out_data=~message_n' \
            --port 'out_uncorrectable=!is_good' --latency 1".into(),
            256,
        ),
        (
            "odd_ranges --port 'in_data=word[2:-5]' --tie '{word[3],word[-6]}=2' --port 'out_data=answer[0:3]' \
            --port 'out_uncorrectable=answer[4]'".into(),
            256,
        ),
    ];
    for (design, compared) in depth.first(3, cases) {
        let report = scratch.json(&sim("port_styles", &format!("{design} --all-words")));
        assert_eq!([&report["words"], &report["compared"]], [256, compared], "{design}");
    }
    scratch.run("qrfec sim --code 7 --encoder --channel-width 1 --rtl port_styles.v --top endless_serial --random 99");
    let wrong = [
        format!("{pins} --tie 'pins_in[10]=0'"),
        "two_halves --port 'in_data={low,high}'".into(),
        "two_halves --port 'in_data={high[0:3],low}'".into(),
        format!("{START_DONE} --one-at-a-time --parameter DONE_CYCLES=2"),
    ];
    for design in depth.first(1, wrong) {
        scratch.fail(1, &sim("port_styles", &format!("{design} --all-words")));
    }
}

fn ports_that_allow_no_verdict_are_refused_with_the_fix(depth: Depth) {
    let scratch = with_designs();
    let cases = [
        ("stuck_flag --all-words", "--port out_uncorrectable=NAME, or --ignore failed"),
        ("stuck_flag --ignore failed --random 99 --weight 2", "no result was compared"),
        ("stuck_flag --all-words --ignore absent", "there is no port 'absent'"),
        ("stuck_flag --all-words --ignore in_data", "no port has the role in_data"),
        (
            "stuck_flag --all-words --port 'out_uncorrectable=failed[1]'",
            "failed[0:0] has no bit '1'",
        ),
        ("stuck_flag --all-words --port 'out_valid=failed|out_data'", "must be one bit"),
        ("stuck_flag --all-words --port 'in_data={in_data'", "has no }"),
        ("two_halves --all-words --port 'in_data={high,high}'", "high has more than one role"),
        (
            "odd_ranges --all-words --port 'in_data=word[2:-5]' --port out_data=answer",
            "word[-6] has no role",
        ),
        (
            "active_low --all-words --port in_data=word_n --port out_data=message_n --latency 1",
            "--port 'clk=~clock_n'",
        ),
    ];
    for (design, phrase) in depth.first(2, cases) {
        assert_mentions(&scratch.fail(2, &sim("port_styles.v near_misses", design)), &[phrase]);
    }
}

fn a_near_miss_is_named_and_passes(depth: Depth) {
    let scratch = with_designs();
    let command = |options: &str| {
        format!(
            "qrfec sim --rtl hamming8.v buffered.v port_styles.v near_misses.v --all-words --timeout 300 --top {options}"
        )
    };
    // The rows are those of the message bits in `checks_first`, and the mask is its inverted check.
    let matrix = "--matrix 68,34,72,51 --mask 20 --latency 2";
    let cases = [
        ("checks_first --encoder", "--code 7 --latency 1", matrix),
        ("three_cycles --code 8", "--latency 1", "--latency 3"),
        ("pipeline --code 8", "--latency 5", "--latency 3"),
        ("corrects_in_place --code 8", "", "--emit codeword"),
        (&format!("{START_DONE} --code 8"), "", "--one-at-a-time"),
    ];
    for (design, wrong, right) in depth.first(1, cases) {
        let report = scratch.fail(1, &command(&format!("{design} {wrong}")));
        assert_mentions(&report, &[&format!("note: {right} passes")]);
        scratch.run(&command(&format!("{design} {right}")));
    }
    let report = scratch.fail(1, &command("loose_flag --code 8"));
    assert!(
        report.contains("nothing drives out_uncorrectable") && !report.contains("passes"),
        "{report}"
    );
}

fn a_name_with_the_characters_of_a_pattern_is_that_very_file(depth: Depth) {
    let scratch = with_designs();
    scratch.run("cp near_misses.v d1.v");
    scratch.tamper("near_misses.v", ".word(in_data), .codeword", ".word(~in_data), .codeword");
    for name in depth.first(1, ["d[1]", "d?", "d*", "d\\1"]) {
        scratch.write(&format!("{name}.v"), scratch.read("near_misses.v"));
        scratch
            .fail(1, &sim(&format!("'{name}'"), "corrects_in_place --emit codeword --all-words"));
    }
    scratch.run(&format!(
        "cp d1.v 'd[1].v'; {}",
        sim("'d[1]'", "corrects_in_place --emit codeword --all-words")
    ));
}

mod verify_clients {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn a_slow_design_gets_fewer_words_and_the_report_says_so() {
        let scratch = with_designs();
        scratch.run("qrfec generate --code 41 --arch euclid --out slow");
        let report =
            scratch.run("qrfec sim --code 41 --rtl slow/rtl/*.v --top qr41_decoder --random 1");
        assert_mentions(&report, &["words in a row", "fewer than usual"]);
    }
}

at_both_depths! {
    verify_tools:
    one_word_is_enough_to_fail_each_broken_design,
    a_sound_design_passes_and_the_report_says_what_was_tried,
    ports_of_each_style_pass_with_their_options,
    ports_that_allow_no_verdict_are_refused_with_the_fix,
    a_near_miss_is_named_and_passes,
    a_name_with_the_characters_of_a_pattern_is_that_very_file,
}
