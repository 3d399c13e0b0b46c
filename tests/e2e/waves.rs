//! What the traces of `sim` show, and how GTKWave opens them.

use qrfec_testing::{Samples, Scratch, assert_mentions};

#[test]
fn the_trace_has_real_names_and_the_reference_beside_them() {
    let scratch = Scratch::new();
    scratch.run("qrfec sim --code 41 --arch euclid --word 18c629d9cbb --vcd paper.vcd");
    let trace = Samples::read(&scratch.path("paper.vcd"));
    let takes = |path: &str, value: u128| trace.values(path).contains(&Some(value));
    assert!(
        takes("qr41_decoder.engine.hypothesis_reg", 4)
            && takes("qr41_decoder.engine.chien.position_reg", 36)
    );
    assert!(takes(
        "qr41_decoder.engine.state_name",
        u128::from_be_bytes(*b"\0\0\0\0\0\0\0\0\0\0DIVIDE")
    ));
    assert!(
        takes("qr41_decoder.m_axis_tdata", 0x19c621) && takes("reference.expected_tdata", 0x19c621)
    );
    assert!(takes("reference.expected_errors", 4) && !takes("reference.mismatch", 1));
}

#[test]
fn gtkwave_opens_the_save_file_from_anywhere_with_its_groups() {
    let scratch = Scratch::new();
    scratch.write("list.tcl", "puts [gtkwave::getDisplayedSignals]\ngtkwave::/File/Quit\n");
    scratch.run("mkdir waves; qrfec sim --code 17 --arch euclid --random 3 --vcd 'waves/my trace.vcd'; mv waves moved");
    let shown = scratch.run("timeout 120 xvfb-run -a gtkwave -S list.tcl 'moved/my trace.gtkw'");
    assert_mentions(
        &shown,
        &[
            "syndromes",
            "state_name",
            "syndrome_1",
            "syndrome_3",
            "hypothesis",
            "sigma_2",
            "position",
            "mismatch",
        ],
    );
}

#[test]
fn the_trace_shows_the_weakest_positions_the_candidates_and_the_best() {
    let scratch = Scratch::new();
    let word = "1,1,-1,1,4,-4,-4,-4,-4,4,4,4,-4,4,4,4,4,4,4,4,-4,-4,-4,-2";
    scratch.run(&format!("qrfec sim --code golay24 --soft-bits 4 --word {word} --vcd chase.vcd"));
    let trace = Samples::read(&scratch.path("chase.vcd"));
    let values = |name: &str| trace.values(&format!("qr24_decoder.engine.{name}"));
    let after =
        |pulse: &str| 1 + values(pulse).iter().skip(1).position(|&level| level == Some(1)).unwrap();
    let sorted =
        [0, 1, 2, 3, 4].map(|place| values(&format!("sorter.weakest_{place}"))[after("launches")]);
    assert_eq!(sorted, [23, 22, 21, 20, 0].map(Some));
    let [best, cost] = ["best_reg", "best_cost"].map(|name| values(name)[after("done")].unwrap());
    assert_eq!((best & 0xfff, cost), (0xd78, 4));
    assert_mentions(
        &scratch.read("chase.gtkw"),
        &["weakest_4", "engine.candidate", "engine.cost", "engine.best_cost"],
    );
}

#[test]
fn the_trace_of_ordered_statistics_tells_the_exchanges_and_the_candidates_that_explain_does() {
    let (scratch, core) = (Scratch::new(), "--code 72 --shorten 20 --soft-bits 4 --candidates 80");
    let told = scratch.run(&format!("qrfec explain {core} --ebn0 0 --seed 4"));
    let word = told.split_once("first: ").unwrap().1.lines().next().unwrap();
    scratch.run(&format!("qrfec sim {core} --word {word} --vcd osd.vcd"));
    let trace = Samples::read(&scratch.path("osd.vcd"));
    let texts = |name: &str| {
        let mut texts = trace.texts(&format!("explain.{name}"));
        texts.dedup();
        texts
            .into_iter()
            .skip_while(String::is_empty)
            .take_while(|text| !text.is_empty())
            .collect::<Vec<_>>()
    };
    let exchange = |line: &str| {
        let [_, entering, leaving] = line.split("position ").collect::<Vec<_>>()[..] else {
            return None;
        };
        let [entering, leaving] = [entering, leaving].map(|text| text.split(' ').next().unwrap());
        Some(format!("{entering} enters, {leaving} leaves"))
    };
    let exchanges = Vec::from_iter(told.lines().filter_map(exchange));
    assert!(exchanges.len() > 3 && texts("exchange") == exchanges, "{told}");
    let flipped = |line: &str| {
        let (flips, rest) = line.split_once(": flips ")?.1.split_once(", errors")?;
        Some(format!("flips {flips}, cost {}", rest.split_once("cost ")?.1.split(',').next()?))
    };
    let (candidates, traced) =
        (Vec::from_iter(told.lines().filter_map(flipped)), texts("candidate"));
    assert!(
        candidates.len() > 3 && candidates.iter().all(|text| traced.contains(text)),
        "{told}{traced:?}"
    );
    assert_eq!(
        texts("stop") == ["the answer is plain"],
        told.contains("the best candidate is plain")
    );
    assert_eq!(texts("ranked").iter().filter(|text| text.starts_with("trusted")).count(), 16);
    assert_mentions(
        &scratch.read("osd.gtkw"),
        &["explain.ranked", "explain.exchange", "explain.candidate", "explain.stop"],
    );
}

#[test]
fn fst_and_gzip_hold_the_same_trace_in_a_fraction_of_the_bytes() {
    const SIM: &str = "qrfec sim --code 17 --arch euclid --random 3 --vcd";
    let scratch = Scratch::new();
    scratch.run(&format!(
        "{SIM} plain.vcd; {SIM} f.fst; {SIM} g.vcd.gz; fst2vcd f.fst > f.vcd; zcat g.vcd.gz > g.vcd"
    ));
    let [plain, fst, gzip] =
        ["plain.vcd", "f.vcd", "g.vcd"].map(|name| Samples::read(&scratch.path(name)));
    assert!(plain.paths().count() > 100);
    for path in plain.paths() {
        assert!(
            plain.values(path) == fst.values(path) && plain.values(path) == gzip.values(path),
            "{path}"
        );
    }
    let size = |name| std::fs::metadata(scratch.path(name)).unwrap().len();
    assert!(3 * size("f.fst") < size("plain.vcd") && 3 * size("g.vcd.gz") < size("plain.vcd"));
    scratch.write("list.tcl", "puts [gtkwave::getDisplayedSignals]\ngtkwave::/File/Quit\n");
    for save_file in ["f.gtkw", "g.gtkw"] {
        assert_mentions(
            &scratch.run(&format!("timeout 120 xvfb-run -a gtkwave -S list.tcl {save_file}")),
            &["syndrome_1", "mismatch"],
        );
    }
    assert_mentions(&scratch.fail(2, &format!("{SIM} t.vcd.xz")), &[".vcd, .vcd.gz or .fst"]);
}

mod verify_tools {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn a_trace_has_the_papers_values_with_the_softwares_beside_them() {
        let scratch = Scratch::new();
        scratch.run("qrfec sim --code 41 --module datapath --word 18c629d9cbb --vcd paper.vcd");
        let trace = Samples::read(&scratch.path("paper.vcd"));
        let when_done = |path: &str| {
            let cycles = trace.values(path).into_iter().zip(trace.values("qr41_datapath.done"));
            Vec::from_iter(cycles.filter_map(|(value, done)| value.filter(|_| done == Some(1))))
        };
        assert_eq!(when_done("qr41_datapath.degree"), [23, 24, 17, 4]);
        assert_eq!(when_done("reference.expected_degree"), [23, 24, 17, 4]);
        assert_mentions(
            &scratch.read("paper.gtkw"),
            &["qr41_datapath.locator_4", "state_name", "expected_degree"],
        );
    }
}
