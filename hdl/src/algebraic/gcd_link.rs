//! Joins the solver to a division datapath, which takes the gcd of its nonlinear determinants.

use super::datapath::{Sizes, datapath};
use super::method::Method;
use super::solver::{IfWrong, Program, solver};
use crate::Parallel;
use qrfec_circuit::{Instance, Module, SignalRole, Wire};
use qrfec_codec::plan::{Cyclic, Spectrum};

/// The datapath's outputs that the solver reads under the same names.
const RESULTS: [&str; 4] = ["gcd_is_linear", "gcd_is_constant", "gcd_lead", "gcd_constant"];

/// Drives the inputs of a solver and of its datapath. The caller gives the solver's other inputs,
/// and the pulses that `clear`, `load` and `start` the datapath for T(x).
pub(super) fn connect(
    m: &mut Module,
    sizes: &Sizes,
    (solver, solver_inputs): (&Instance, &[(&str, &Wire)]),
    (datapath, [reset, clear, load, start]): (&Instance, [&Wire; 4]),
) {
    let has_gcd = sizes.gcd_terms > 0;
    let for_gcd = |port: &str| if has_gcd { solver.output(port) } else { Wire::flag(false) };
    let results = RESULTS.iter().filter(|_| has_gcd).map(|&port| (port, datapath.output(port)));
    let results = Vec::from_iter(results.chain([("gcd_done", datapath.output("done"))]));
    let results = results.iter().map(|(port, wire)| (*port, wire));
    m.connect(solver, &Vec::from_iter(solver_inputs.iter().copied().chain(results)));
    let inputs = [
        ("rst", reset),
        ("clear", &(clear | for_gcd("ends_gcd"))),
        ("clear_gcd", &for_gcd("clears_gcd")),
        ("load", &(load | for_gcd("loads_gcd"))),
        ("start", &(start | for_gcd("runs_gcd"))),
        ("coefficient", &solver.output("coefficient")),
    ];
    m.connect(datapath, &inputs);
}

/// Builds the solver by itself, with a datapath of its own if it needs one. Returns it with the
/// most cycles that it takes.
pub(crate) fn solver_component(code: &Cyclic, spectrum: &Spectrum) -> (Module, usize) {
    let program = Program::new(code, spectrum, IfWrong::Emit);
    let sizes = Sizes::new(code, Method::Euclid, Parallel::ONE, program.gcd_terms());
    let cycles = program.paths.iter().map(|paths| paths.longest.latency(&sizes)).max().unwrap_or(0);
    let solver = solver(code, spectrum, &program);
    if sizes.gcd_terms == 0 {
        return (solver, cycles);
    }
    let about = "Solves det S(I,J) = 0 for the unknown syndromes, then emits the coefficients of T(x). Where \
                 the determinants are not linear, a division datapath takes their gcd.";
    let mut m = Module::new("solver", about);
    let ports = Vec::from_iter(solver.ports().filter(|port| !port.name.contains("gcd")).cloned());
    let inputs = ports.iter().filter(|port| port.role == SignalRole::Input && port.name != "clk");
    let inputs =
        Vec::from_iter(inputs.map(|port| (&port.name[..], m.input(&port.name, port.width))));
    let inputs = Vec::from_iter(inputs.iter().map(|(name, wire)| (*name, wire)));
    let (solver, datapath) = (
        m.instance("solver", solver),
        m.instance("datapath", datapath(&spectrum.field, &sizes, 1)),
    );
    let ((_, reset), never) = (inputs[0], &Wire::flag(false));
    connect(&mut m, &sizes, (&solver, &inputs), (&datapath, [reset, never, never, never]));
    for port in &ports {
        if port.role == SignalRole::Output {
            m.output(&port.name, &solver.output(&port.name));
        }
        m.describe(&[(&port.name, &port.about)]);
    }
    (m.finish(), cycles)
}
