//! Our traces, against those of the emitted VHDL under GHDL.

use qrfec_hdl::{Architecture, Component, Parallel};
use qrfec_sim::{Isa, Netlist, Simulator, Trace};
use qrfec_testing::{Depth, MODULES, Samples, Scratch, at_both_depths, core};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use rust_hdl_core::block::Block;

fn cycles(depth: Depth) -> usize {
    depth.pick(400, 3000)
}

/// Runs a top on random inputs, with a reset now and then, and traces it. Returns a testbench that
/// gives its VHDL the same. Both start from zero, as VHDL cannot set a register from outside.
fn replay(
    depth: Depth,
    scratch: &Scratch,
    top: &str,
    block: &dyn Block,
    ports: &[qrfec_hdl::Port],
) -> String {
    let netlist = Netlist::from_block("dut", block).unwrap();
    let mut simulator = Simulator::with_all_signals(&netlist, Isa::best()).unwrap();
    let file = std::io::BufWriter::new(std::fs::File::create(scratch.path("ours.vcd")).unwrap());
    let mut trace = Trace::new(file, &netlist, &simulator, &[]).unwrap();
    let (mut random, mut statements) = (SplitMix64::seed_from_u64(1), String::new());
    let literal = |width, value: u128| match width {
        1 => format!("'{value}'"),
        _ => format!("\"{value:0width$b}\""),
    };
    for cycle in 0..cycles(depth) {
        for port in ports.iter().filter(|port| port.is_input && port.name != "clk") {
            let value = match &port.name[..] {
                "rst" => u128::from(cycle % 2000 == 0),
                "start" | "clear" => u128::from(random.next_u64() % 200 == 0),
                // Sparse words lie near a codeword.
                "s_axis_tdata" => (0..3).fold(u64::MAX, |word, _| word & random.next_u64()).into(),
                _ => random.next_u64().into(),
            } & qrfec_codec::bits::mask(port.width);
            simulator.set(simulator.port(&port.name).unwrap(), 0, value);
            statements += &format!("{} <= {}; ", port.name, literal(port.width, value));
        }
        statements += "wait for 4 ns; clk <= '0'; wait for 5 ns; clk <= '1'; wait for 1 ns;\n";
        simulator.step();
        trace.sample(&simulator, 0, &[]).unwrap();
    }
    trace.finish().unwrap();
    let signal = |port: &qrfec_hdl::Port| match port.width {
        1 => format!("signal {} : std_logic := '0';", port.name),
        width => format!(
            "signal {} : std_logic_vector({} downto 0) := (others => '0');",
            port.name,
            width - 1
        ),
    };
    let signals: String = ports.iter().filter(|port| port.name != "clk").map(signal).collect();
    let names: Vec<&str> = ports.iter().map(|port| &port.name[..]).collect();
    format!(
        "library ieee; use ieee.std_logic_1164.all; entity replay is end;
        architecture a of replay is signal clk : std_logic := '0'; {signals} begin
        dut : entity work.{top} port map ({});
        process begin wait for 1 ns; {statements} wait; end process; end;",
        names.join(", ")
    )
}

/// Returns the first signal, at any depth, that differs in any cycle.
fn first_difference(depth: Depth, scratch: &Scratch) -> Option<String> {
    scratch.run(
        r#"sed -E -i "s/^( *(signal .*: |data *: out )std_logic_vector\([0-9a-z ]*\))/\1 := (others => '0')/
            s/^( *signal mem *: .*);/\1 := (others => (others => '0'));/
            s/^( *signal .*: std_logic);/\1 := '0';/" $(cat *.f)
        ghdl -a $(cat *.f) replay.vhd; ghdl -r replay --vcd=theirs.vcd --vcd-4states --ieee-asserts=disable"#,
    );
    let [ours, theirs] = ["ours.vcd", "theirs.vcd"].map(|file| Samples::read(&scratch.path(file)));
    // VHDL needs no sink for unused bits, and a name that it reserves has a suffix.
    let mut paths = ours
        .below("dut")
        .map(|(path, _)| path)
        .filter(|path| !path.ends_with("unused") && !path.ends_with("clk"));
    let differs = |path: &&str| {
        let spellings =
            ["", "_reg", "_wire", "_port"].map(|suffix| format!("replay.dut.{path}{suffix}"));
        let found = spellings.iter().find(|path| theirs.variables.contains_key(*path));
        ours.digits(&format!("dut.{path}")) != theirs.digits(found.unwrap_or(&spellings[0]))
    };
    assert_eq!(
        ours.digits(&format!("dut.{}", ours.below("dut").next().unwrap().0)).len(),
        cycles(depth)
    );
    paths.find(differs).map(String::from)
}

fn prepare(
    depth: Depth,
    options: &str,
    top: &str,
    block: &dyn Block,
    ports: &[qrfec_hdl::Port],
) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("qrfec generate {options} --name core --lang vhdl --out ."));
    scratch.write("replay.vhd", replay(depth, &scratch, &format!("core_{top}"), block, ports));
    scratch
}

fn prepare_decoder(depth: Depth, options: &str) -> Scratch {
    let core = core(options);
    prepare(depth, &core.options(), "decoder", core.decoder(), &core.decoder_ports())
}

fn ghdl_agrees_on_every_signal_of_the_cores_in_every_cycle(depth: Depth) {
    for options in depth.one_in(8, [
        "--code 41 --arch euclid --parallel 8",
        "--code 17 --extended --arch gao --parallel 3",
        "--code dmr-golay20 --arch table --parallel full",
        "--code 17 --arch table",
        "--code 23 --arch ltd",
        "--code 17 --arch ltd --parallel full",
        "--code 47 --extended --arch trap",
        "--code 31 --arch trap --parallel 4",
        "--code 73 --extended --arch kasami",
        "--code 41 --arch kasami --parallel 2",
        "--code gomspace",
        "--code 23 --arch euclid",
        "--code 7 --extended --soft-bits 4",
        "--code golay24 --soft-bits 4",
        "--code 17 --soft-bits 4 --parallel 2",
        "--code 31 --extended --soft-bits 3",
        "--code 17 --arch coset --parallel full --channel-width 8 --message-width 8 --emit error",
    ]) {
        assert_eq!(first_difference(depth, &prepare_decoder(depth, options)), None, "{options}");
    }
    let core = core("--code gomspace --arch trap");
    let scratch = prepare(depth, &core.options(), "encoder", core.encoder(), &core.encoder_ports());
    assert_eq!(first_difference(depth, &scratch), None);
}

fn ghdl_agrees_on_every_signal_of_the_modules_in_every_cycle(depth: Depth) {
    for module in depth.one_in(3, MODULES) {
        let (code, part) = ("17".parse().unwrap(), module.parse().unwrap());
        let component = Component::new(&code, part, Architecture::Gao, Parallel::ONE).unwrap();
        let scratch = prepare(
            depth,
            &component.options(),
            &module.replace('-', "_"),
            component.block(),
            &component.ports(),
        );
        assert_eq!(first_difference(depth, &scratch), None, "{module}");
    }
}

fn one_broken_gate_in_the_text_shows_under_ghdl(depth: Depth) {
    let scratch = prepare_decoder(depth, "--code 17 --arch euclid");
    scratch.tamper("rtl/core_gf_multiplier.vhd", "term_0 xor term_1", "(term_0 or term_1)");
    assert!(first_difference(depth, &scratch).is_some());
}

at_both_depths! {
    verify_tools:
    ghdl_agrees_on_every_signal_of_the_cores_in_every_cycle,
    ghdl_agrees_on_every_signal_of_the_modules_in_every_cycle,
    one_broken_gate_in_the_text_shows_under_ghdl,
}
