//! Runs a module in `qrfec-sim`, which shares no code with this crate's evaluator.

use qrfec_circuit::Module;
use qrfec_sim::{Isa, Netlist, Simulator};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use rust_hdl_core::prelude::check_all;

pub struct Rig(Simulator);

impl Rig {
    /// Holds the module to rust-hdl's own checks, and powers it up in a random state.
    pub fn new(module: &Module) -> Self {
        check_all(module).unwrap();
        let netlist = Netlist::from_block("top", module).unwrap();
        let mut simulator = Simulator::new(&netlist, Isa::best()).unwrap();
        let mut random = SplitMix64::seed_from_u64(1);
        simulator.planes_mut(simulator.state()).fill_with(|| random.next_u64());
        Self(simulator)
    }

    /// Sets these inputs, and runs one cycle.
    pub fn step(&mut self, inputs: &[(&str, u128)]) {
        inputs.iter().for_each(|&(name, value)| self.0.set(self.0.port(name).unwrap(), 0, value));
        self.0.step();
    }

    /// Returns an output's value in the cycle that has just ended.
    pub fn get(&self, name: &str) -> u64 {
        self.0.get(self.0.port(name).unwrap(), 0) as u64
    }
}
