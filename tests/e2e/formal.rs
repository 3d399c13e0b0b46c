//! Proofs about the emitted Verilog, each shown to fail on a broken core.

use crate::support::core;
use crate::{Scratch, tamper};
use qrfec_hdl::Core;

fn emit(choice: &str) -> (Scratch, Core) {
    let (scratch, core) = (Scratch::new(), core(choice).named("core").unwrap());
    core.verilog().iter().for_each(|(name, text)| scratch.write(name, text));
    (scratch, core)
}

fn yosys(defines: &str, proof: &str, steps: &str) -> String {
    let script = format!(
        "read_verilog core_*.v; read_verilog -formal {defines} $ROOT/tests/formal/{proof}; prep -flatten -top proof; memory_map; {steps}"
    );
    format!("ulimit -v 8000000; timeout 1800 yosys -p \"{script}\"")
}

/// Whether the output has the words for a proof. Without them, it must have those for a refutation.
fn verdict(printed: &str, proved: &str, refuted: &str) -> bool {
    assert_ne!(printed.contains(proved), printed.contains(refuted), "{printed}");
    printed.contains(proved)
}

/// By Yosys's SAT solver, over all cycles from the reset to the result.
fn decodes_rightly(scratch: &Scratch, core: &Core) -> bool {
    let (code, latency) = (core.code(), core.latency());
    let defines = format!(
        "-DN={} -DK={} -DT={} -DEXTENDED={} -DLATENCY={latency}",
        code.n(),
        code.k(),
        code.t(),
        u8::from(code.is_extended())
    );
    let printed = scratch.run(&yosys(
        &defines,
        "decodes.v",
        &format!("opt -keepdc; sat -seq {} -prove-asserts", latency + 3),
    ));
    verdict(&printed, "no model found: SUCCESS", "model found: FAIL")
}

/// For all time, by the property-directed reachability of Yosys's ABC. `-zinit` leaves the
/// power-up value of every register free.
fn keeps_the_protocol(scratch: &Scratch, defines: &str) -> bool {
    let to_gates =
        "setundef -anyseq; techmap; dffunmap; aigmap; opt_clean; write_aiger -zinit proof.aig";
    scratch.run(&yosys(defines, "stream.v", to_gates));
    let printed = scratch
        .run("ulimit -v 8000000; timeout 300 yosys-abc -c 'read proof.aig; fold; strash; pdr'");
    verdict(&printed, "Property proved", "was asserted in frame")
}

fn prove_decoding(code: &str) {
    let (scratch, core) = emit(&format!("{code} trap full"));
    assert!(decodes_rightly(&scratch, &core));
    let breakage = if core.code().is_extended() {
        ("is_odd_1 <= ^", "is_odd_1 <= |")
    } else {
        ("errors <= engine_count", "errors <= 1'b1")
    };
    tamper(&scratch, "core_decoder.v", breakage.0, breakage.1);
    assert!(!decodes_rightly(&scratch, &core));

    let (scratch, core) = emit(&format!("{code} trap full"));
    tamper(&scratch, "core_message_half.v", "trapped <= is_clean", "trapped <= 1'b0 & is_clean");
    assert!(!decodes_rightly(&scratch, &core));
}

#[test]
fn hamming7_and_dmr_qr16_decode_every_message_with_every_error() {
    ["hamming7", "dmr-qr16"].into_iter().for_each(prove_decoding);
}

#[test]
#[ignore = "long"]
fn golay24_decodes_every_message_with_every_error() {
    prove_decoding("golay24");
}

#[test]
fn each_architecture_holds_its_outputs_and_makes_up_no_word() {
    let drops_a_word = ("if (taken) state <= IDLE", "state <= IDLE");
    let resets_badly = ("if (rst) state <= IDLE", "if (rst && state != DONE) state <= IDLE");
    let iterative = |choice, module| (choice, module, drops_a_word, resets_badly);
    for (choice, module, breaks_hold, breaks_reset) in [
        iterative("7+ euclid 1", "euclid"),
        iterative("7+ gao 1", "gao"),
        iterative("7+ table 1", "table_search"),
        iterative("7+ ltd full", "shift_search"),
        iterative("7+ trap 1", "trap_serial"),
        iterative("7+ trap 2", "trap_sweep"),
        (
            "7+ trap full",
            "decoder",
            ("skid_last <= last", "skid_last <= ~last"),
            ("if (rst) occupied", "if (rst & advance) occupied"),
        ),
    ] {
        for (defines, (from, to)) in [("-DHOLDS", breaks_hold), ("", breaks_reset)] {
            let (scratch, _) = emit(choice);
            assert!(keeps_the_protocol(&scratch, defines), "{choice} {defines}");
            tamper(&scratch, &format!("core_{module}.v"), from, to);
            assert!(!keeps_the_protocol(&scratch, defines), "{choice} {defines}, broken");
        }
    }
}
