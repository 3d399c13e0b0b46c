//! The evaluator, the simulator and both printers agree on a RAM between awkward names.

use crate::rig::Rig;
use qrfec_circuit::{Module, Running, print};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::process::Command;

const DEPTH: usize = 256;

/// Builds a RAM between signals whose names VHDL reserves, or cannot tell apart.
fn design() -> Module {
    let mut m = Module::new("top", "A RAM.");
    let inputs = m.input("stimulus", 34);
    let (read, write) = (m.wire("next", &inputs.bit(0)), m.wire("Next", &inputs.bit(1)));
    let (address, data) =
        (m.wire("range", &inputs.bits(2..10)), m.wire("resize", &inputs.bits(18..34)));
    let ports = [
        ("enable", &read),
        ("write_enable", &write),
        ("address", &address),
        ("write_address", &inputs.bits(10..18)),
        ("write_data", &data),
    ];
    let ram = m.place("buffer", Module::ram("ram", "Some words.", 16, DEPTH), &ports);
    m.output("response", &ram.output("data"));
    m.finish()
}

/// Returns each cycle's input, and the output after its clock edge. The RAM is filled first. Then
/// it is read and written in few places, so that both often meet.
fn script() -> Vec<(u64, Option<u64>)> {
    let (mut random, mut words, mut output) = (SplitMix64::seed_from_u64(1), [0; DEPTH], None);
    let cycle = |cycle: u64| {
        let (data, few) =
            (random.next_u64() & 0xffff, random.next_u64() & (3 | 0x81 << 2 | 0x81 << 10));
        let input = data << 18 | if cycle < DEPTH as u64 { cycle << 10 | 2 } else { few };
        output = if input & 1 == 1 { Some(words[(input >> 2) as usize % DEPTH]) } else { output };
        if input & 2 == 2 {
            words[(input >> 10) as usize % DEPTH] = data;
        }
        (input, output)
    };
    (0..500).map(cycle).collect()
}

fn shell(files: Vec<(String, String)>, script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let output = Command::new("sh").args(["-ec", script]).current_dir(&folder).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
fn a_ram_reads_the_old_word_in_the_evaluator_and_in_the_simulator() {
    let (mut running, mut rig) = (Running::new(design().into()), Rig::new(&design()));
    let mut before = None;
    for (input, output) in script() {
        running.set("stimulus", input.into());
        running.tick();
        rig.step(&[("stimulus", input.into())]);
        assert!(output.is_none_or(|word| running.get("response") == word.into()));
        assert!(
            std::mem::replace(&mut before, output).is_none_or(|word| rig.get("response") == word)
        );
    }
}

#[test]
fn a_ram_in_verilog_does_the_same_and_becomes_block_ram() {
    let cycle = |(input, output): (u64, Option<u64>)| {
        let check =
            output.map(|word| format!("if (response !== {word}) $fatal;")).unwrap_or_default();
        format!("stimulus = 34'd{input}; #1 clk = 1; #1 clk = 0; {check}\n")
    };
    let testbench = format!(
        "module tb; reg clk = 0; reg [33:0] stimulus; wire [15:0] response; t_top top(clk, stimulus, response);
        initial begin {} $display(\"PASS\"); end endmodule",
        script().into_iter().map(cycle).collect::<String>()
    );
    let files = [print::verilog("t", "", &[&design()]), vec![("tb.v".into(), testbench)]].concat();
    let script =
        "iverilog -o tb *.v; vvp -N tb; verilator --lint-only -Wall --top-module t_top t_*.v
        yosys -q -p 'synth_ice40 -top t_top; select -assert-count 1 t:SB_RAM40_4K' t_*.v";
    assert!(shell(files, script).contains("PASS"));
}

#[test]
fn a_ram_in_vhdl_does_the_same_and_is_inferred() {
    let cycle = |(input, output): (u64, Option<u64>)| {
        let check = output
            .map(|word| format!("assert response = x\"{word:04x}\" severity failure;"))
            .unwrap_or_default();
        format!(
            "stimulus <= \"{input:034b}\"; wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0'; {check}\n"
        )
    };
    let testbench = format!(
        "library ieee; use ieee.std_logic_1164.all; entity tb is end; architecture a of tb is
        signal clk : std_logic := '0'; signal stimulus : std_logic_vector(33 downto 0); signal response : std_logic_vector(15 downto 0);
        begin top : entity work.t_top port map (clk, stimulus, response); process begin {} report \"PASS\"; wait; end process; end;",
        script().into_iter().map(cycle).collect::<String>()
    );
    let files = [print::vhdl("t", "", &[&design()]), vec![("tb.vhd".into(), testbench)]].concat();
    let printed = shell(
        files,
        "ghdl -a --std=93 -Werror t_functions.vhd t_ram.vhd t_top.vhd tb.vhd; ghdl -r --std=93 tb; ghdl --synth --std=93 t_top > netlist",
    );
    assert!(printed.contains("PASS") && printed.contains("found RAM"), "{printed}");
}
