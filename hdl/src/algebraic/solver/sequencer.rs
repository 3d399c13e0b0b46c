//! Fetches the solver's program, runs its control words, and hands on the arithmetic ones.

use super::encoding::Encoding;
use super::instruction::Action;
use super::program::{IfWrong, Program};
use qrfec_circuit::{Module, Wire, any, bits_for, mux};

/// The inputs by which a program with gcds watches the datapath.
pub(super) const GCD_INPUTS: [&str; 3] = ["gcd_done", "gcd_is_linear", "gcd_is_constant"];
/// The outputs by which it drives the datapath, each with the action that pulses it.
pub(super) const GCD_PULSES: [(&str, Action); 3] =
    [("clears_gcd", Action::ClearGcd), ("runs_gcd", Action::RunGcd), ("ends_gcd", Action::EndGcd)];

pub(super) fn sequencer(program: &Program, encoding: &Encoding) -> Module {
    let about =
        "Steps through the solver's program. It runs the control words, and hands on the others.";
    let mut m = Module::new("solver_sequencer", about);
    let (always, never) = (Wire::flag(true), Wire::flag(false));
    let [reset, start, is_zero] = ["rst", "start", "is_zero"].map(|name| m.input(name, 1));
    let hypothesis = m.input("hypothesis", bits_for(program.paths.len()));
    let [running, fetched] = ["running", "fetched"].map(|name| m.register(name, 1));

    m.note("The word that runs in this cycle.");
    let rom = m.instance("instruction", encoding.rom(program));
    let word = rom.output("data");
    let fields = encoding.arithmetic_fields(&word);
    let [destination, action] =
        encoding.control_fields(&word).map(|(name, bits)| m.wire(name, &bits));
    let [(_, operation), ..] = &fields;
    let is_control = encoding.operations.is(&mut m, operation, None);
    fields.iter().for_each(|(name, bits)| m.output(name, bits));
    m.output("computes", &(&fetched & !&is_control));
    let acts = m.wire("acts", &(&fetched & is_control));
    let does = |m: &mut Module, name: &str, cases: &[(Action, &Wire)]| {
        let case = |&(wanted, condition): &(Action, &Wire)| {
            encoding.actions.is(m, &action, wanted) & condition
        };
        let holds = &acts & any(cases.iter().map(case));
        m.wire(name, &holds)
    };
    let pulse = |m: &mut Module, name: &str, condition: &Wire| {
        let pulse = m.stage(name, &(!&reset & condition), &always);
        m.output(name, &pulse);
    };

    m.note("What a control word does.");
    let [mut is_busy, mut is_linear, mut is_constant] = [(); 3].map(|()| never.clone());
    if program.gcd_terms() > 0 {
        let is_done;
        [is_done, is_linear, is_constant] = GCD_INPUTS.map(|name| m.input(name, 1));
        let [_, runs, _] = GCD_PULSES.map(|(name, action)| {
            let is_due = does(&mut m, &format!("{name}_next"), &[(action, &always)]);
            pulse(&mut m, name, &is_due);
            is_due
        });
        is_busy = m.register("is_busy", 1);
        m.update(&is_busy, &[(&runs, &always), (&is_done, &never)]);
    }
    let jumps = [
        (Action::Dispatch, &always),
        (Action::Jump, &always),
        (Action::JumpIfZero, &is_zero),
        (Action::JumpIfBusy, &is_busy),
        (Action::JumpIfLinear, &is_linear),
    ];
    let jumps = does(&mut m, "jumps", &jumps);
    let tests = does(&mut m, "tests", &[(Action::RejectIfNonzero, &always)]);
    let gcd_fails = [(Action::RejectIfConstant, &is_constant), (Action::Reject, &always)];
    let is_wrong = (tests & !is_zero) | does(&mut m, "gcd_fails", &gcd_fails);
    let is_wrong = m.wire("is_wrong", &is_wrong);
    let finishes = does(&mut m, "finishes", &[(Action::Finish, &always)]);
    pulse(&mut m, "done", &finishes);
    if program.if_wrong == IfWrong::Reject {
        pulse(&mut m, "rejects", &is_wrong);
    }

    m.note("The next word. The one behind a jump is fetched too, but does not run.");
    let address = m.register("address", encoding.address_bits);
    let supposed = m.stage("supposed", &hypothesis, &start);
    let first = m.constant("FIRST_ADDRESS", address.width, 1 << supposed.width);
    let entry = supposed.widened(address.width);
    let dispatches = encoding.actions.is(&mut m, &action, Action::Dispatch);
    let destination = mux(&dispatches, &entry, &destination);
    m.update(&address, &[(&start, &first), (&jumps, &destination), (&running, &address.plus(1))]);
    m.connect(&rom, &[("enable", &running), ("address", &address)]);
    let goes_on = m.wire("goes_on", &(&running & !finishes & !is_wrong));
    m.update_always(&running, &(!&reset & (&start | &goes_on)));
    m.update_always(&fetched, &(!&reset & goes_on & !jumps));
    m.describe(&[
        ("is_zero", "the sum was zero a cycle ago"),
        ("computes", "the fields above are those of an arithmetic word"),
        ("fetched", "the word from the ROM is valid"),
        ("supposed", "the hypothesis"),
    ]);
    m.finish()
}
