//! Tests of circuits, in the evaluator, the simulator and other tools.

mod pipelines;
mod ram;
mod rig;
