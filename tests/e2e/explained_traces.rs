//! The signals that say in a trace what `explain` prints.

use qrfec_testing::{Depth, Samples, Scratch, assert_mentions, at_both_depths};

/// Returns what `explain` prints of the steps that the core takes, in ASCII, and the core's trace.
fn explain_and_trace(
    n: usize,
    kind: &str,
    options: &str,
    word: &str,
) -> (String, Samples, Scratch) {
    let scratch = Scratch::new();
    let text = scratch.run(&format!(
        "qrfec explain --code {n} --algorithm {kind} --word {word} | grep -v skipped:"
    ));
    scratch.run(&format!("qrfec sim --code {n} --arch {kind} {options} --word {word} --vcd t.vcd"));
    (text.replace('α', "a").replace('β', "b"), Samples::read(&scratch.path("t.vcd")), scratch)
}

/// Returns what follows `start` on each line that has it, up to `end`.
fn quoted<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.lines().filter_map(|line| line.split_once(start)?.1.split(end).next()).collect()
}

/// Returns the texts that a signal shows, in turn.
fn shown(trace: &Samples, name: &str) -> Vec<String> {
    let mut texts = trace.texts(&format!("explain.{name}"));
    texts.dedup();
    texts.retain(|text| !text.is_empty());
    texts
}

/// In some cycle, the signals of a family show these terms of a polynomial in x.
fn assert_shows(trace: &Samples, family: &str, polynomial: &str, lowest_power: usize) {
    let mut matching = vec![true; trace.digits("explain.sum").len()];
    for term in polynomial.split(" + ") {
        let (coefficient, power) = match term.split_once('x') {
            None => (term, 0),
            Some((coefficient, power)) => {
                (coefficient.trim(), power.trim_start_matches('^').parse().unwrap_or(1))
            }
        };
        let texts = trace.texts(&format!("explain.{family}_{power}"));
        let expected = if coefficient.is_empty() { "1" } else { coefficient };
        matching
            .iter_mut()
            .zip(texts)
            .for_each(|(all, text)| *all &= power < lowest_power || text == expected);
    }
    assert!(matching.contains(&true), "no {family} = {polynomial}");
}

fn assert_shows_the_shared_steps(text: &str, trace: &Samples) {
    assert_eq!(
        shown(trace, "hypothesis"),
        quoted(text, "hypothesis ", ",")
            .into_iter()
            .filter(|v| v.starts_with("v ="))
            .collect::<Vec<_>>()
    );
    for line in quoted(text, "known syndromes: ", "\n").iter().chain(&quoted(
        text,
        "unknown syndrome: ",
        "\n",
    )) {
        for syndrome in line.split(", ") {
            let (index, value) =
                (syndrome[1..].split(' ').next().unwrap(), syndrome.rsplit(' ').next().unwrap());
            assert!(
                shown(trace, &format!("syndrome_{index}")).contains(&value.into()),
                "{syndrome}"
            );
        }
    }
    quoted(text, "S(x) = ", "\n").iter().for_each(|all| assert_shows(trace, "syndrome", all, 0));
    let tests = text
        .lines()
        .filter(|line| line.contains(", so the hypothesis"))
        .collect::<Vec<_>>()
        .join("\n");
    assert_eq!(shown(trace, "early_test"), quoted(&tests, "det S(I,J) = ", ","));
    assert_shows(trace, "sigma", quoted(text, "σ = ", "\n")[0], 0);
    assert_eq!(
        shown(trace, "roots").last().unwrap(),
        quoted(text, "Chien search: roots ", "\n")[0]
    );
}

fn a_euclid_trace_has_each_line_of_explain(depth: Depth) {
    for (n, options, word) in depth.first(
        1,
        [
            (17, "--parallel full", "04002"),
            (41, "", "18c629d9cbb"),
            (71, "--parallel 3", "400000000040000023"),
        ],
    ) {
        let (text, trace, _) = explain_and_trace(n, "euclid", options, word);
        assert_shows_the_shared_steps(&text, &trace);
        assert_eq!(shown(&trace, "division"), quoted(&text, "division, in degrees: ", "\n"));
        assert_shows(
            &trace,
            "divisor",
            quoted(&text, "gcd of degree ", "\n")[0].split_once(": ").unwrap().1,
            0,
        );
    }
}

#[test]
fn a_gao_trace_has_each_line_of_explain() {
    let (text, trace, _) = explain_and_trace(41, "gao", "", "40000405");
    assert_shows_the_shared_steps(&text, &trace);
    let rows = quoted(&text, "(deg P, deg W) = ", ", the last");
    assert_eq!(shown(&trace, "row"), [&rows[..3], &["(<31, 4)"]].concat());
    quoted(&text, "  W = ", "\n").iter().for_each(|w| assert_shows(&trace, "w", w, 0));
    // The core holds only the top of P.
    quoted(&text, "  P = ", "\n")[..3].iter().for_each(|p| assert_shows(&trace, "p", p, 25));
}

fn the_save_file_has_them_in_groups_and_opens_on_the_first_word(depth: Depth) {
    let scratch = Scratch::new();
    let words = depth.pick(1, 8);
    scratch
        .run(&format!("qrfec sim --code 41 --arch euclid --random {words} --weight 4 --vcd t.vcd"));
    let (saved, trace) = (scratch.read("t.gtkw"), Samples::read(&scratch.path("t.vcd")));
    assert_mentions(
        &saved,
        &[
            "-syndromes\n",
            "@820\nexplain.syndrome_3[",
            "explain.syndrome_40[",
            "explain.divisor_41[",
            "explain.sigma_4[",
            "explain.roots[",
        ],
    );
    let zoom: f64 = quoted(&saved, "*-", " ")[0].parse().unwrap();
    let valid = trace.values("qr41_decoder.m_axis_tvalid");
    let first_word = 10 + valid[10..].iter().position(|&valid| valid == Some(1)).unwrap();
    // The window is five times 2^zoom ns wide, and a cycle takes 10 ns.
    assert!(
        (zoom.exp2() / 2.0 / first_word as f64 - 1.0).abs() < 0.05
            && valid.len() > (words - 1) * first_word
    );
}

at_both_depths! {
    verify_tools:
    a_euclid_trace_has_each_line_of_explain,
    the_save_file_has_them_in_groups_and_opens_on_the_first_word,
}
