//! The signals that say in a trace what `explain` prints.

use qrfec_codec::plan::{Element, Field, Spectrum};
use qrfec_codec::{Code, Poly};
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
        let mut divisions = shown(&trace, "division");
        divisions.retain(|label| label.contains("leaves"));
        assert_eq!(divisions, quoted(&text, "division, in degrees: ", "\n"));
        assert_shows(
            &trace,
            "divisor",
            quoted(&text, "gcd of degree ", "\n")[0].split_once(": ").unwrap().1,
            0,
        );
    }
}

/// The signals of the datapath in a trace of the Euclid core of length 41.
struct Datapath<'a> {
    trace: &'a Samples,
    lanes: usize,
}

impl Datapath<'_> {
    fn signal(&self, name: &str) -> Vec<Element> {
        let values = self.trace.values(&format!("qr41_decoder.engine.datapath.{name}"));
        values.into_iter().map(|value| value.unwrap() as Element).collect()
    }

    /// Returns the polynomial of so many terms that a leading register and the RAMs hold in a cycle.
    fn held(&self, cycle: usize, lead: &str, rams: &str, terms: Element) -> Poly {
        let mut falling = vec![self.signal(lead)[cycle]; 64 * self.lanes + 1];
        for lane in 0..self.lanes {
            let [enable, address, data] = ["enable", "address", "data"]
                .map(|port| self.signal(&format!("lane_{lane}.{rams}.write_{port}")));
            for earlier in (0..cycle).filter(|&earlier| enable[earlier] == 1) {
                falling[1 + address[earlier] as usize * self.lanes + lane] = data[earlier];
            }
        }
        Poly::new(falling[..terms as usize].iter().rev().copied().collect())
    }
}

/// The remainders that are expected come from the injected error, by long division.
fn a_divisions_label_is_true_of_the_rams_at_the_same_instant(depth: Depth) {
    let spectrum = Spectrum::new(Code::new(41).unwrap().cyclic());
    let (field, error) = (&spectrum.field, 1 << 1 | 1 << 7 | 1 << 23 | 1 << 36);
    let t = (0..41).map(|index| spectrum.evaluate(error, index) ^ Element::from(index == 0));
    let mut sequence = vec![Poly::x_to_n_minus_one(41), Poly::new(t.collect())];
    while let [.., dividend, divisor] = &sequence[..]
        && divisor.degree().is_some()
    {
        let mut remainder = dividend.clone();
        remainder.reduce(field, divisor, |_, _| ());
        sequence.push(remainder.normalized(field));
    }
    for lanes in depth.first(1, [3, 1, 14]) {
        let scratch = Scratch::new();
        scratch.run(&format!(
            "qrfec sim --code 41 --arch euclid --parallel {lanes} --errors 1,7,23,36 --vcd t.vcd"
        ));
        let trace = &Samples::read(&scratch.path("t.vcd"));
        let (datapath, labels) = (Datapath { trace, lanes }, trace.texts("explain.division"));
        let [terms, degree] =
            ["dividend_terms_reg", "divisor_degree_reg"].map(|name| datapath.signal(name));
        let spelled = |family: &str, cycle: usize| {
            let text = |power| trace.texts(&format!("explain.{family}_{power}")).swap_remove(cycle);
            let element = |text: String| match text.strip_prefix("a^") {
                Some(log) => field.pow(Field::ALPHA, log.parse().unwrap()),
                None => text.parse().unwrap_or(0),
            };
            Poly::new((0..=41).map(text).map(element).collect())
        };
        let mut divisions = sequence.windows(3).peekable();
        for cycle in (1..labels.len()).filter(|&cycle| !labels[cycle].is_empty()) {
            let words = Vec::from_iter(labels[cycle].split(' '));
            assert_eq!(words[2], degree[cycle].to_string(), "cycle {cycle}");
            assert_eq!(words.len() > 3, terms[cycle] <= degree[cycle], "cycle {cycle}");
            if labels[cycle] == labels[cycle - 1] {
                continue;
            }
            let [dividend, divisor, remainder] = divisions.peek().unwrap() else { unreachable!() };
            assert_eq!(words[0], dividend.degree().unwrap().to_string());
            let held = datapath.held(cycle, "divisor_lead_reg", "divisor", degree[cycle] + 1);
            assert_eq!(
                [held.normalized(field), spelled("divisor", cycle)],
                [0; 2].map(|_| divisor.normalized(field))
            );
            if let Some(&left) = words.get(4) {
                let held = datapath.held(cycle, "next_lead_reg", "dividend", terms[cycle]);
                assert_eq!([&held.normalized(field), &spelled("dividend", cycle)], [remainder; 2]);
                assert_eq!(left.parse().ok(), remainder.degree());
                divisions.next();
            }
        }
        assert!(divisions.next().is_none());
        // Halfway through the long division, most of the dividend is not yet scaled in its RAM.
        let halfway = (0..labels.len()).find(|&at| labels[at] == "37 by 4" && terms[at] == 20);
        let mut partial = spelled("dividend", halfway.unwrap());
        assert_eq!(partial.degree(), Some(19));
        partial.reduce(field, &sequence[5], |_, _| ());
        assert_eq!(partial.degree(), None);
        let inputs = trace.values("qr41_decoder.s_axis_tdata");
        assert!(
            inputs.iter().all(|input| input.unwrap() >> 41 == 0) && inputs.contains(&Some(error))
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
    // 200 pixels show 2^zoom ns, and a cycle takes 10 ns.
    let pixels = 2000.0 * first_word as f64 / zoom.exp2();
    assert!((1200.0..1400.0).contains(&pixels) && valid.len() > (words - 1) * first_word);
    // Below its tool bar, GTKWave has room for 42 rows on a screen of 1080 lines.
    let (mut is_hidden, mut rows) = (false, 0);
    for line in saved.lines().skip_while(|line| !line.starts_with('@')) {
        match line {
            "@800200" => is_hidden = false,
            "@c00200" => (is_hidden, rows) = (true, rows + 1),
            "@1001200" => is_hidden = true,
            _ => rows += usize::from(!is_hidden && !line.starts_with('@')),
        }
    }
    assert!((35..=42).contains(&rows), "{rows}");
}

#[test]
fn the_save_file_shows_what_a_table_or_a_soft_search_has_found() {
    for (options, signal) in [
        ("--arch coset", "engine.entry_error["),
        ("--arch table --parallel full", "engine.found_error["),
        ("--soft-bits 4", "engine.best_count_reg["),
    ] {
        let scratch = Scratch::new();
        scratch.run(&format!("qrfec sim --code golay24 {options} --random 1 --vcd t.vcd"));
        assert_mentions(&scratch.read("t.gtkw"), &[signal]);
    }
}

at_both_depths! {
    verify_tools:
    a_euclid_trace_has_each_line_of_explain,
    a_divisions_label_is_true_of_the_rams_at_the_same_instant,
    the_save_file_has_them_in_groups_and_opens_on_the_first_word,
}
