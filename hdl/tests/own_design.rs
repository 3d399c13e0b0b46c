//! Runs the example design in rust-hdl's simulator, in ours, and as rust-hdl's Verilog under
//! Icarus.

#[path = "../examples/link.rs"]
mod link;

use link::{Answer, Link};
use qrfec_codec::Code;
use qrfec_codec::plan::Spectrum;
use qrfec_hdl::blocks::{ChienSearch, Decoder, GfMultiplier};
use qrfec_hdl::{Architecture, Core, Error, Parallel};
use qrfec_sim::{Isa, Netlist, Simulator};
use rust_hdl_core::prelude::*;
use std::process::Command;

/// The errors that the channel adds. The first is that of the paper on Gao's algorithm.
const ERRORS: [u64; 4] = [0x04002, 0x10100, 0x00003, 0x08080];

fn link() -> Link {
    Link::new(&Code::new(17).unwrap()).unwrap()
}

/// Returns the answers that follow from the errors that were injected.
fn expected() -> Vec<Answer> {
    let spectrum = Spectrum::new(Code::new(17).unwrap().cyclic());
    (1..)
        .zip(ERRORS)
        .map(|(message, error)| [message, 4, error >> 8, spectrum.evaluate(error.into(), 2)])
        .collect()
}

#[test]
fn it_gives_the_right_answers_in_rust_hdls_simulator_and_traces_the_blocks_insides() {
    check_all(&link()).unwrap();
    let (answers, trace) = link::simulate(link(), ERRORS[..1].into()).unwrap();
    assert_eq!(answers, expected()[..1]);
    let trace = String::from_utf8(trace).unwrap();
    assert!(trace.contains("sPREPARE ") && trace.contains("dividend_lead_reg$reg"));
}

#[test]
fn it_gives_the_right_answers_in_our_simulator() {
    let mut sim =
        Simulator::new(&Netlist::from_block("link", &link()).unwrap(), Isa::best()).unwrap();
    let [reset, error, done] = ["reset", "error", "done"].map(|name| sim.port(name).unwrap());
    let mut answers = Vec::new();
    for cycle in 0..2000 {
        sim.set(reset, 0, (cycle == 0).into());
        sim.set(error, 0, ERRORS[answers.len() % ERRORS.len()].into());
        sim.step();
        let answer = ["message", "status", "message_error", "s2"]
            .map(|name| sim.get(sim.port(name).unwrap(), 0) as u64);
        answers.extend((sim.get(done, 0) == 1).then_some(answer));
    }
    assert_eq!(answers[..ERRORS.len()], expected());
}

/// Returns what Icarus prints for rust-hdl's Verilog of a block, inside a testbench.
fn icarus(block: &impl Block, testbench: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.v"), generate_verilog(block) + testbench).unwrap();
    let script = "iverilog -g2005 -o all all.v && timeout 100 vvp -n all";
    let output = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn rust_hdls_own_verilog_of_it_gives_the_right_answers_under_icarus() {
    let errors: String = ERRORS.iter().rev().map(|error| format!("{error:06x}")).collect();
    let testbench = format!(
        "module tb;
            reg clock = 0, reset;
            reg [95:0] errors;
            wire done;
            wire [15:0] message;
            wire [8:0] message_error;
            wire [7:0] status, s2;
            top link(clock, reset, errors[23:0], done, message, status, message_error, s2);
            always #5 clock = !clock;
            initial #1 {{reset, errors}} = {{1'b1, 96'h{errors}}};
            always @(posedge clock) begin
                reset <= 0;
                if (done) $display(\"[%0d, %0d, %0d, %0d]\", message, status, message_error, s2);
                if (done) errors <= errors >> 24;
                if (errors == 0) $finish;
            end
        endmodule"
    );
    assert_eq!(
        icarus(&link(), &testbench),
        expected().iter().map(|answer| format!("{answer:?}\n")).collect::<String>()
    );
}

/// Sends a word with two errors through a decoder whose `tdata` ports have these widths.
fn assert_runs_in_rust_hdl_and_as_its_verilog<const IN: usize, const OUT: usize>(core: &Core) {
    let word = core.code().encode(0xd78) as u64 ^ 0x800200;
    let testbench = format!(
        "module tb;
            reg clk = 0, rst, valid;
            wire done;
            wire [{OUT}-1:0] message;
            wire [7:0] status;
            top core(.clk(clk), .rst(rst), .s_axis_tdata({IN}'h{word:x}), .s_axis_tvalid(valid), .s_axis_tlast(1'b0),
                .m_axis_tdata(message), .m_axis_tuser(status), .m_axis_tvalid(done), .m_axis_tready(1'b0));
            always #5 clk = !clk;
            initial #1 {{rst, valid}} = 3;
            always @(posedge clk) begin
                rst <= 0;
                if (done) begin $display(\"%0h %h\", message, status); $finish; end
            end
        endmodule"
    );
    let mut decoder = Decoder::<IN, OUT>::new(core).unwrap();
    decoder.connect_all();
    assert_eq!(icarus(&decoder, &testbench), "d78 04\n", "{core:?}");
    (decoder.s_axis_tdata.next, decoder.s_axis_tvalid.next) = (word.into(), true);
    for half in 0..2 * (core.latency() + 2) {
        (decoder.rst.next, decoder.clk.next) = (half < 2, (half % 2 == 1).into());
        assert!(simulate(&mut decoder, 10));
    }
    assert!(decoder.m_axis_tvalid.val(), "{core:?}");
    assert_eq!(
        (decoder.m_axis_tdata.val(), decoder.m_axis_tuser.val()),
        (0xd78.into(), 4.into()),
        "{core:?}"
    );
}

fn assert_decoders_run_in_rust_hdl_and_as_their_verilog(
    kinds: impl Iterator<Item = (Architecture, &'static str)>,
) {
    for (architecture, parallel) in kinds {
        let core = |code: &str| {
            Core::new(&code.parse().unwrap(), architecture, parallel.parse().unwrap()).unwrap()
        };
        match architecture {
            Architecture::Kasami => {
                assert_runs_in_rust_hdl_and_as_its_verilog::<48, 24>(&core("41"))
            }
            _ => assert_runs_in_rust_hdl_and_as_its_verilog::<24, 16>(&core("golay24")),
        }
    }
}

#[test]
fn a_pipeline_and_a_state_machine_run_in_rust_hdl_and_as_their_verilog() {
    let kinds = [(Architecture::Trap, "full"), (Architecture::Table, "1")];
    assert_decoders_run_in_rust_hdl_and_as_their_verilog(kinds.into_iter());
}

#[test]
fn a_type_of_the_wrong_width_is_refused() {
    let (code, width) = (Code::new(41).unwrap(), |port: &str, needed, given| {
        Some(Error::Width { port: port.into(), needed, given })
    });
    assert_eq!(GfMultiplier::<21>::new(&code).err(), width("a", 20, 21));
    assert_eq!(ChienSearch::<20, 20>::new(&code).err(), width("message_error", 21, 20));
    let core = Core::new(&code, Architecture::Trap, Parallel::ONE).unwrap();
    assert_eq!(Decoder::<41, 24>::new(&core).err(), width("s_axis_tdata", 48, 41));
}

mod verify_cores {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn rust_hdls_simulator_gives_the_right_answer_to_each_word_in_turn() {
        assert_eq!(link::simulate(link(), ERRORS.into()).unwrap().0, expected());
    }

    #[test]
    #[ignore = "long"]
    fn every_kind_of_decoder_runs_in_rust_hdl_and_as_its_verilog() {
        let kinds = Architecture::all().flat_map(|a| ["1", "3", "full"].map(|p| (a, p)));
        assert_decoders_run_in_rust_hdl_and_as_their_verilog(kinds);
    }
}
