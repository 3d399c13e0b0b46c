//! Drives one lane of a module, by the names of its signals.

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
        let mut simulator = Simulator::with_all_signals(&netlist, Isa::best()).unwrap();
        let mut random = SplitMix64::seed_from_u64(1);
        simulator.planes_mut(simulator.state()).fill_with(|| random.next_u64());
        Self(simulator)
    }

    /// Sets inputs, and runs this many cycles.
    pub fn run(&mut self, cycles: usize, inputs: &[(&str, u128)]) {
        inputs.iter().for_each(|&(name, value)| self.0.set(self.0.port(name).unwrap(), 0, value));
        (0..cycles).for_each(|_| self.0.step());
    }

    /// Sets one input for one cycle.
    pub fn pulse(&mut self, name: &str) {
        self.run(1, &[(name, 1)]);
        self.run(0, &[(name, 0)]);
    }

    /// Returns a signal's value in the cycle that has just ended.
    pub fn get(&self, name: &str) -> u64 {
        self.0.get(self.0.port(name).unwrap(), 0) as u64
    }

    /// Runs until `done`, which must come within `limit` cycles. Shows each cycle to `watch`.
    pub fn finish(&mut self, limit: usize, mut watch: impl FnMut(&Self)) {
        for _ in 0..limit {
            self.run(1, &[]);
            watch(self);
            if self.get("done") == 1 {
                return;
            }
        }
        panic!("not done after {limit} cycles");
    }
}
