//! Cuts logic into the stages of a pipeline.
//!
//! Each named wire of the logic is one vertex (`graph`). The pass gives every vertex a stage
//! (`schedule`): it finds the least depth of LUTs that fits the stages, and within that depth the
//! cuts that cost the fewest logic cells (`solver`). Then it writes the logic out with its registers
//! (`write`).

mod graph;
mod schedule;
mod solver;
mod write;

use super::module::Module;
use super::wire::Wire;
use graph::Graph;

pub use schedule::{StageCount, TooFewStages};

/// The outputs of a pipeline, and how late they come.
#[derive(Clone, Debug)]
pub struct Pipelined {
    /// The values that the logic returned, delayed by the pipeline.
    pub outputs: Vec<Wire>,
    /// The number of registers on each path from an input to an output.
    pub stages: usize,
}

impl Module {
    /// Adds what `describe` builds as a pipeline, whose stages move when `advance` is set.
    ///
    /// `describe` gets a module for wires and ROMs, but no registers. It may read this module's
    /// signals, and it treats a ROM as if its data came at once. A register can go behind each named
    /// wire, so name a value at about every level of LUTs.
    ///
    /// Each ROM on a path needs a stage, so an [exact](StageCount::Exactly) count may be too low.
    ///
    /// ```
    /// use qrfec_circuit::{Module, StageCount, Wire, concat};
    ///
    /// let mut m = Module::new("parity", "The parity of 16 bits.");
    /// let word = m.input("word", 16);
    /// let pipeline = m.pipelined(StageCount::OfDepth(1), &Wire::flag(true), |m| {
    ///     let nibbles = m.wire("nibbles", &concat(word.elements(4).iter().map(Wire::parity)));
    ///     vec![m.wire("is_odd", &nibbles.parity())]
    /// })?;
    /// m.output("odd", &pipeline.outputs[0]);
    /// assert_eq!(pipeline.stages, 2);
    /// # Ok::<(), qrfec_circuit::TooFewStages>(())
    /// ```
    pub fn pipelined(
        &mut self,
        stages: StageCount,
        advance: &Wire,
        describe: impl FnOnce(&mut Self) -> Vec<Wire>,
    ) -> Result<Pipelined, TooFewStages> {
        let mut logic = Self::new(&self.kind, "");
        let outputs = describe(&mut logic);
        let graph = Graph::new(&logic, &outputs);
        let schedule = schedule::of(&graph, stages)?;
        let outputs = write::into(self, &logic, &graph, &schedule, advance);
        Ok(Pipelined { outputs, stages: schedule.stages })
    }

    /// Adds a [pipeline](Self::pipelined) with at most `depth` LUTs in a row in each stage. That
    /// cannot fail, as it takes the stages that it needs.
    pub fn pipelined_at(
        &mut self,
        depth: usize,
        advance: &Wire,
        describe: impl FnOnce(&mut Self) -> Vec<Wire>,
    ) -> Pipelined {
        self.pipelined(StageCount::OfDepth(depth), advance, describe)
            .expect("it takes the stages that it needs")
    }
}
