//! The verdicts on traces of a decoder of the extended Hamming code.

use qrfec_checks::{CheckedTrace, Doubt, Error, check_trace};
use qrfec_codec::Code;
use qrfec_cosim::{Failure, Interface, ReferenceModel};
use qrfec_formats::traces::Trace;
use qrfec_hdl::Role;
use qrfec_testing::assert_mentions;
use std::collections::VecDeque;

const PORTS: [(&str, usize); 7] = [
    ("rst", 1),
    ("in_valid", 1),
    ("in_ready", 1),
    ("in_data", 8),
    ("out_valid", 1),
    ("out_data", 4),
    ("out_uncorrectable", 1),
];

fn code() -> Code {
    "8".parse().unwrap()
}

/// Writes the trace of a pipeline, cycle by cycle. Each word is a message with 0, 1 or 2 errors in turn.
struct Recorder {
    text: String,
    cycles: u64,
    words: u64,
    /// The message and the flag in each stage.
    stages: VecDeque<Option<(u64, bool)>>,
    is_dumping: bool,
}

impl Recorder {
    fn new(latency: usize) -> Self {
        let variables =
            PORTS.map(|(name, width)| format!("$var wire {width} {name} {name} $end\n")).concat();
        let text = format!(
            "$scope module dut $end $var wire 1 c clk $end\n{variables}$upscope $end $enddefinitions $end\n"
        );
        Self { text, cycles: 0, words: 0, stages: vec![None; latency].into(), is_dumping: true }
            .reset()
    }

    /// Adds cycles in which the `forced` ports have other digits than a sound design and source would give.
    fn run(mut self, cycles: u64, is_offering: bool, forced: &[(&str, &str)]) -> Self {
        for _ in 0..cycles {
            let (message, weight) = (self.words * 7 % 16, self.words % 3);
            let word = code().encode(message) ^ ((1 << weight) - 1) << (self.words % 7);
            self.stages.push_back(is_offering.then_some((message, weight == 2)));
            let result = self.stages.pop_front().unwrap();
            let (answer, flag) = result.unwrap_or_default();
            let values = [
                0,
                is_offering.into(),
                1,
                word,
                result.is_some().into(),
                answer.into(),
                flag.into(),
            ];
            let change = |((name, _), value): ((&str, usize), u128)| {
                let digits =
                    forced.iter().find(|forced| forced.0 == name).map(|forced| forced.1.to_owned());
                format!("b{} {name} ", digits.unwrap_or(format!("{value:b}")))
            };
            let changes = String::from_iter(PORTS.into_iter().zip(values).map(change));
            self.cycles += 1;
            self.words += u64::from(is_offering);
            if self.is_dumping {
                self.text += &format!("#{0}0 0c {changes}#{0}5 1c\n", self.cycles);
            }
        }
        self
    }

    fn words(self, count: u64) -> Self {
        self.run(count, true, &[])
    }

    fn idle(self, cycles: u64) -> Self {
        self.run(cycles, false, &[])
    }

    fn reset(mut self) -> Self {
        self.stages.iter_mut().for_each(|stage| *stage = None);
        self.run(1, false, &[("rst", "1")])
    }

    /// Adds a word that the design takes and forgets.
    fn lost_word(self) -> Self {
        self.run(1, false, &[("in_valid", "1")])
    }

    /// Sends words that the trace does not show.
    fn gap(mut self, words: u64) -> Self {
        self.text += &format!("#{}7 $dumpoff $end\n", self.cycles);
        Self { is_dumping: true, ..Self { is_dumping: false, ..self }.words(words) }
    }

    fn check_as(&self, interface: &Interface) -> CheckedTrace {
        check(self.text.clone(), interface).unwrap()
    }

    fn check(&self) -> CheckedTrace {
        self.check_as(&Interface::default())
    }

    fn failure(&self) -> Option<Failure> {
        self.check().verdict.first.map(|first| first.failure)
    }
}

fn check(text: String, interface: &Interface) -> Result<CheckedTrace, Error> {
    let trace = Trace::read("run.vcd".into(), Box::new(std::io::Cursor::new(text)), None)?;
    check_trace(trace, None, interface, &ReferenceModel::decoder(&code()))
}

#[track_caller]
fn assert_passes(checked: CheckedTrace, [words, compared]: [u64; 2]) {
    let CheckedTrace { verdict, doubt, .. } = checked;
    assert!(doubt.is_none() && verdict.mismatches == 0, "{doubt:?} {verdict:?}");
    assert_eq!([verdict.words, verdict.compared], [words, compared]);
}

fn begun() -> Recorder {
    Recorder::new(1).words(3).idle(2)
}

#[test]
fn a_hang_fails_at_the_end_before_a_reset_and_in_a_trace_that_is_cut_off() {
    let hangs = [
        begun().run(1000, false, &[("in_valid", "1"), ("in_ready", "0")]),
        begun().run(1000, false, &[("in_ready", "0")]),
        begun().lost_word().run(1000, false, &[("in_ready", "0")]),
    ];
    for mut hang in hangs {
        assert!(matches!(hang.failure(), Some(Failure::Hang { waited: 1000.., longest: 1 })));
        assert_passes(hang.check_as(&Interface::default().timeout(2000)), [3, 3]);
        let whole = hang.text.clone();
        hang.text = format!("{whole}#9");
        assert!(matches!(hang.failure(), Some(Failure::Hang { .. })));
        hang.text = whole;
        assert!(matches!(hang.reset().words(9).idle(1).failure(), Some(Failure::Hang { .. })));
    }
}

#[test]
fn a_lost_word_fails_at_the_end_and_before_a_reset() {
    assert_eq!(begun().lost_word().idle(20).failure(), Some(Failure::Unanswered));
    assert_eq!(
        begun().lost_word().idle(20).reset().words(9).idle(1).failure(),
        Some(Failure::Unanswered)
    );
    assert_eq!(begun().run(256, true, &[("out_valid", "0")]).failure(), Some(Failure::Unanswered));
    // Only the words after the reset show how quick the design is.
    assert_eq!(
        Recorder::new(1).lost_word().idle(20).reset().words(9).idle(1).failure(),
        Some(Failure::Unanswered)
    );
}

#[test]
fn a_word_on_its_way_and_a_wait_that_ends_are_no_failures() {
    assert_passes(
        Recorder::new(30).words(40).idle(10).reset().words(40).idle(10).check(),
        [40, 40],
    );
    assert_passes(
        begun()
            .run(1000, false, &[("in_valid", "1"), ("in_ready", "0")])
            .words(1)
            .idle(1000)
            .check(),
        [4, 4],
    );
    assert_passes(begun().lost_word().run(20, false, &[("in_ready", "0")]).check(), [3, 3]);
}

#[test]
fn a_trace_that_is_mostly_unknown_or_whose_reset_turns_unknown_gets_no_pass() {
    let doubt = |recorder: Recorder| recorder.idle(1).check().doubt;
    assert!(matches!(
        doubt(begun().run(1, false, &[("rst", "x")]).words(99)),
        Some(Doubt::UnknownReset(_))
    ));
    assert!(matches!(
        doubt(begun().run(99, true, &[("in_data", "x")])),
        Some(Doubt::UnknownWords { skipped: 99, words: 3 })
    ));
    assert!(matches!(
        doubt(begun().run(99, false, &[("in_valid", "x")])),
        Some(Doubt::UnknownControl)
    ));
    let stopped_clock = check(begun().text + "#100 xc #9999\n", &Interface::default());
    assert!(matches!(stopped_clock.unwrap().doubt, Some(Doubt::UnknownControl)));
    assert_passes(begun().run(2, true, &[("in_data", "x")]).idle(1).check(), [3, 3]);
}

#[test]
fn a_signal_that_may_be_the_flag_must_be_named_or_ignored() {
    let renamed = |recorder: Recorder| Recorder {
        text: recorder.text.replace("out_uncorrectable", "bad"),
        ..recorder
    };
    let (mixed, ignoring) = (renamed(begun()), Interface::default().ignore("bad"));
    assert_mentions(&mixed.check().doubt.unwrap().to_string(), &["--ignore bad"]);
    assert_passes(mixed.check_as(&ignoring), [3, 2]);
    assert_passes(
        mixed.check_as(&Interface::default().port(Role::OutUncorrectable, "bad")),
        [3, 3],
    );
    let uncorrectable = renamed(Recorder::new(1).run(9, true, &[("in_data", "11")]).idle(1));
    assert!(matches!(uncorrectable.check_as(&ignoring).doubt, Some(Doubt::NothingCompared)));
}

#[test]
fn the_words_after_a_gap_are_checked_however_many_are_inside() {
    for latency in [1, 40] {
        let resumed = || Recorder::new(latency).words(1).idle(40).gap(50).words(30);
        let checked = resumed().idle(40).check();
        assert_eq!(
            (checked.omissions.gaps, checked.omissions.first_gap.clone()),
            (1, Some(427..930))
        );
        assert_passes(checked, [31, 31]);
        let wrong = resumed().run(1, true, &[("in_data", "0")]).words(30).idle(40).check().verdict;
        assert_eq!((wrong.mismatches, wrong.compared), (1, 62));
    }
    assert_passes(begun().words(1).gap(99).check(), [3, 3]);
}

#[test]
fn roles_are_slices_concatenations_and_inverses_by_the_declared_indices() {
    let mut recorder = Recorder::new(1).words(30).idle(1);
    recorder.text = recorder
        .text
        .replace("in_data in_data", "in_data word [3:-4]")
        .replace("out_data out_data", "out_data answer [0:3]");
    let interface = |word| {
        let data = Interface::default()
            .port(Role::InData, word)
            .port(Role::OutData, "{answer[0], ~~answer[1:3]}");
        data.port(Role::ResetLow, "~rst").port(Role::OutValid, "out_uncorrectable|out_valid[0]")
    };
    assert_passes(recorder.check_as(&interface("{word[3:0],word[-1:-4]}")), [30, 30]);
    assert!(recorder.check_as(&interface("word[-4:3]")).verdict.mismatches > 0);
}

#[test]
fn a_near_miss_of_the_latency_is_named() {
    let recorder = Recorder::new(3).words(30).idle(3);
    for interface in [Interface::default(), Interface::default().ignore("out_valid")] {
        let near_miss = recorder.check_as(&interface.latency(2)).verdict.near_miss;
        assert_eq!(near_miss.unwrap().to_string(), "--latency 3");
    }
}

#[test]
fn too_many_scopes_are_refused_and_many_instances_are_not_compared_in_pairs() {
    let refusal = |declarations: String| {
        check(declarations + "$enddefinitions $end\n", &Interface::default())
            .err()
            .unwrap()
            .to_string()
    };
    assert_mentions(&refusal("$scope module a $end ".repeat(201)), &["more than 200 levels"]);
    assert_mentions(
        &refusal("$scope module a $end $upscope $end ".repeat(250_001)),
        &["more than 250000 instances"],
    );
    let instance = |number| {
        format!(
            "$scope module u{number} $end $var wire 8 i{number} in_data $end $var wire 4 o out_data $end $upscope $end "
        )
    };
    assert_mentions(
        &refusal((0..5000).map(instance).collect()),
        &["several instances", "and 4980 more"],
    );
}
