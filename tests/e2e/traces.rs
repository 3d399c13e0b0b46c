//! Our traces, against those of the emitted text under Icarus and Verilator.

use crate::{Scratch, assert_mentions, tamper};
use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use vcd::{Command, IdCode, ScopeItem, Value, Var, VarType};

/// Every signal of a VCD file, just before each rising clock edge. `None` has unknown bits.
pub struct Samples {
    variables: BTreeMap<String, Var>,
    values: HashMap<IdCode, Vec<Option<u128>>>,
}

fn gather(items: &[ScopeItem], prefix: &str, variables: &mut BTreeMap<String, Var>) {
    for item in items {
        match item {
            ScopeItem::Scope(scope) => {
                gather(&scope.items, &format!("{prefix}{}.", scope.identifier), variables)
            }
            ScopeItem::Var(var) => {
                _ = variables.insert(format!("{prefix}{}", var.reference), var.clone())
            }
            _ => {}
        }
    }
}

fn number(bits: impl IntoIterator<Item = Value>) -> Option<u128> {
    bits.into_iter().try_fold(0, |number, bit| {
        Some(number << 1 | [Value::V0, Value::V1].iter().position(|&v| v == bit)? as u128)
    })
}

impl Samples {
    pub fn read(path: &Path) -> Self {
        let mut parser =
            vcd::Parser::new(std::io::BufReader::new(std::fs::File::open(path).unwrap()));
        let header = parser.parse_header().unwrap();
        let cycle = if header.timescale.unwrap().1 == vcd::TimescaleUnit::PS { 10_000 } else { 10 };
        let mut variables = BTreeMap::new();
        gather(&header.items, "", &mut variables);
        let (mut now, mut values, mut sampled) = (HashMap::new(), HashMap::<_, Vec<_>>::new(), 0);
        for command in parser {
            match command.unwrap() {
                Command::ChangeScalar(code, bit) => _ = now.insert(code, number([bit])),
                Command::ChangeVector(code, bits) => _ = now.insert(code, number(&bits)),
                Command::Timestamp(time) if time / cycle > sampled => {
                    sampled += 1;
                    now.iter()
                        .for_each(|(&code, &value)| values.entry(code).or_default().push(value));
                }
                _ => {}
            }
        }
        Self { variables, values }
    }

    pub fn paths(&self) -> impl Iterator<Item = &String> {
        self.variables.keys()
    }

    pub fn values(&self, path: &str) -> &[Option<u128>] {
        &self.values
            [&self.variables.get(path).unwrap_or_else(|| panic!("the trace has no {path}")).code]
    }

    /// The signals of the design, by their paths below the top.
    fn design(&self) -> impl Iterator<Item = (&str, &Var)> {
        let below_top = self
            .variables
            .iter()
            .filter_map(|(path, var)| Some((path.strip_prefix("core_decoder.")?, var)));
        below_top.filter(|(path, _)| !path.ends_with("_name"))
    }
}

/// Generates a core and traces it. Then writes a testbench that starts the emitted text from the
/// same random power-up state, and gives it the same inputs.
fn prepare(options: &str) -> (Scratch, Samples) {
    let scratch = Scratch::new();
    scratch.run(&format!("qrfec generate {options} --name core --out .; qrfec sim {options} --name core --random 12 --vcd ours.vcd"));
    let ours = Samples::read(&scratch.path("ours.vcd"));
    let at = |path: &str, cycle: usize| {
        format!("'h{:x}", ours.values(&format!("core_decoder.{path}"))[cycle].unwrap())
    };
    let inputs = ["rst", "s_axis_tdata", "s_axis_tvalid", "s_axis_tlast", "m_axis_tready"];
    let cycles = ours.values("core_decoder.rst").len();
    let mut text =
        String::from("`timescale 1ns / 1ps\nmodule replay;\nreg clk = 0;\ninteger cycle;\n");
    let mut drive = String::new();
    for input in inputs {
        let top = ours.variables[&format!("core_decoder.{input}")].size - 1;
        text += &format!("reg [{top}:0] {input}, all_{input} [0:{}];\n", cycles - 1);
        scratch.write(
            &format!("{input}.hex"),
            (0..cycles).map(|cycle| at(input, cycle).replace("'h", "") + "\n").collect::<String>(),
        );
        drive += &format!("{input} = all_{input}[cycle]; ");
    }
    text += &format!(
        "core_decoder dut (.clk(clk){});\ninitial begin\n",
        inputs.map(|input| format!(", .{input}({input})")).concat()
    );
    text.extend(inputs.map(|input| format!("$readmemh(\"{input}.hex\", all_{input});\n")));
    text += "$dumpfile(\"theirs.vcd\"); $dumpvars;\n";
    let remembered =
        ours.design().filter(|(path, var)| var.var_type == VarType::Reg || path.ends_with(".data"));
    text.extend(
        remembered.map(|(path, var)| format!("dut.{path} = {}{};\n", var.size, at(path, 0))),
    );
    text += &format!(
        "for (cycle = 0; cycle < {cycles}; cycle = cycle + 1) begin #1 {drive}#4 clk = 0; #5 clk = 1; end\n#1 $finish;\nend\nendmodule\n"
    );
    scratch.write("replay.v", text);
    (scratch, ours)
}

const ICARUS: (&str, &str) =
    ("iverilog -s replay -o replay replay.v rtl/*.v; vvp -n replay", "replay.dut");
const VERILATOR: (&str, &str) = (
    "verilator --binary --trace -Wno-lint -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' --top-module replay replay.v rtl/*.v; obj_dir/Vreplay",
    "TOP.replay.dut",
);

/// The first signal of the design, at any depth, that differs in any cycle.
fn first_difference(scratch: &Scratch, ours: &Samples, (run, top): (&str, &str)) -> Option<String> {
    scratch.run(run);
    let theirs = Samples::read(&scratch.path("theirs.vcd"));
    assert!(
        ours.design().count() > 30 && ours.values("core_decoder.m_axis_tvalid").contains(&Some(1))
    );
    let differs = |path: &&str| {
        ours.values(&format!("core_decoder.{path}")) != theirs.values(&format!("{top}.{path}"))
    };
    ours.design().map(|(path, _)| path).find(differs).map(String::from)
}

const CORES: [&str; 7] = [
    "--code 41 --arch euclid",
    "--code 31 --extended --arch gao --parallel 3",
    "--code dmr-golay20 --arch table --parallel full",
    "--code 23 --arch ltd",
    "--code 47 --extended --shorten 3 --arch trap",
    "--code 31 --arch trap --parallel 4",
    "--code golay24 --arch trap --parallel full",
];

#[test]
fn icarus_agrees_on_every_signal_in_every_cycle() {
    let more = [
        "--code 17 --arch euclid --parallel full",
        "--code 17 --arch table",
        "--code 17 --arch ltd --parallel full",
        "--code 73 --arch trap",
    ];
    for options in CORES.iter().chain(&more) {
        let (scratch, ours) = prepare(options);
        assert_eq!(first_difference(&scratch, &ours, ICARUS), None, "{options}");
    }
}

#[test]
fn verilator_agrees_on_every_signal_in_every_cycle() {
    // C++ builds are slow, so Verilator gets one core of each architecture.
    for options in &CORES[..5] {
        let (scratch, ours) = prepare(options);
        assert_eq!(first_difference(&scratch, &ours, VERILATOR), None, "{options}");
    }
}

#[test]
fn one_broken_gate_in_the_text_shows_under_both() {
    let (scratch, ours) = prepare("--code 17 --arch euclid");
    tamper(&scratch, "rtl/core_gf_multiplier.v", "term_0 ^", "term_0 |");
    for simulator in [ICARUS, VERILATOR] {
        assert!(first_difference(&scratch, &ours, simulator).is_some());
    }
}

#[test]
fn the_trace_has_real_names_and_the_reference_beside_them() {
    let scratch = Scratch::new();
    scratch.run("qrfec sim --code 41 --arch euclid --word 18c629d9cbb --vcd paper.vcd");
    let trace = Samples::read(&scratch.path("paper.vcd"));
    let takes = |path: &str, value: u128| trace.values(path).contains(&Some(value));
    assert!(
        takes("qr41_decoder.engine.hypothesis", 4)
            && takes("qr41_decoder.engine.chien.position", 36)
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
            "locator_2",
            "position",
            "mismatch",
        ],
    );
}
