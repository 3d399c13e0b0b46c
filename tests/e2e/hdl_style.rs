//! The conventions of the generated HDL.

use crate::support::core;
use crate::{SHAPES, Scratch};

/// Each file of many cores, with the choice that made it.
fn files() -> impl Iterator<Item = (String, String)> {
    let others = [
        "golay24 trap full",
        "41 trap full plain",
        "41 euclid 1",
        "23 table 1",
        "23 ltd full",
        "127 kasami 1",
    ];
    let of_core = |choice| {
        core(choice)
            .verilog()
            .into_iter()
            .map(move |(file, text)| (format!("{choice}: {file}"), text))
    };
    SHAPES.into_iter().chain(others).flat_map(of_core)
}

#[test]
fn each_flip_flop_and_nothing_else_is_named_reg_and_each_is_read() {
    for (file, text) in files() {
        let statements = || text.split(';').map(|own| own.rsplit("//").next().unwrap());
        for (before, _) in statements().filter_map(|own| own.split_once(" <= ")) {
            assert!(
                before.ends_with("_reg") || before.ends_with("mem[write_address]"),
                "{file}: {before}"
            );
        }
        for (before, value) in statements().filter_map(|own| own.split_once(" =")) {
            assert!(!before.ends_with("_reg") || value.starts_with('='), "{file}: {before}");
            assert!(!before.ends_with(" unused") || !value.contains("_reg"), "{file}: {value}");
        }
    }
}

#[test]
fn each_state_has_its_label_and_the_default_leads_to_the_first() {
    for (file, text) in files().filter(|file| file.1.contains("case (state_reg)")) {
        let constants = text.split_once("    localparam").unwrap().1.split_once("\n\n").unwrap().0;
        let states = Vec::from_iter(
            constants
                .lines()
                .map(|line| line.split_once("] ").unwrap().1.split_once(' ').unwrap().0),
        );
        assert!(states.iter().all(|state| text.contains(&format!(" {state}: "))), "{file}");
        assert!(text.contains(&format!("default: state_reg <= {};", states[0])), "{file}");
    }
}

#[test]
fn the_ports_of_each_stream_stand_together() {
    let names =
        Vec::from_iter(core("golay24 trap full").decoder_ports().into_iter().map(|port| port.name));
    let prefixes = Vec::from_iter(names.chunk_by(|a, b| a[..3] == b[..3]).map(|run| &run[0][..3]));
    assert_eq!(prefixes, ["clk", "rst", "s_a", "m_a"]);
}

#[test]
fn permutations_are_loops_and_no_vector_of_the_golay_core_takes_30_lines() {
    for (file, text) in core("golay24 trap full").verilog() {
        for vector in text.split(" {\n").skip(1).map(|rest| rest.split_once(';').unwrap().0) {
            assert!(vector.lines().count() < 30, "{file}: {vector}");
        }
    }
    let (_, serial) = &core("127 trap 1").verilog()[1];
    assert!(serial.contains("multiplied[i] = permuted_reg[(113 * i) % 127]"), "{serial}");
}

#[test]
fn the_command_in_each_header_can_be_pasted_and_the_version_is_there() {
    for lang in ["verilog", "vhdl"] {
        Scratch::new().run(&format!(
            "qrfec generate --matrix 70,4c,2a,69 --mask 55 --max-errors 0 --interface plain --reset active-low --name core --lang {lang} --out first
            for file in first/{{rtl,tb,example,formal}}/*.v*; do
                $(grep -o 'qrfec generate.*' $file) > log; diff -r first core; rm -r core; grep -q \"$(qrfec --version)\" $file
            done"
        ));
    }
}

#[test]
fn a_count_of_one_has_a_singular_noun() {
    for options in [
        "7 --shorten 3",
        "7 --arch euclid",
        "7 --arch trap --max-errors 0",
        "7 --shorten 3 --lang c",
        "golay24 --max-errors 1 --interface plain --latency 1 --lang vhdl",
    ] {
        let plurals = Scratch::new().run(&format!(
            "qrfec generate --code {options} --out core > log
            grep -rhP '(?<![+-] )\\b1 (error|bit|cycle|word|value)s' core log || test $? = 1"
        ));
        assert_eq!(plurals, "", "{options}");
    }
}
