//! A design with all that checks it.

mod batches;
mod near_miss;
mod stress;
mod tracing;

pub use tracing::Traced;

use crate::components::Cases;
use crate::interface::{Connection, Wired};
use crate::{Error, Interface, ReferenceModel, Side};
use qrfec_hdl::{Component, Core};
use qrfec_sim::{Isa, Netlist, Simulator};

/// Runs words through a design, and compares its results with a [`ReferenceModel`].
///
/// Each of 512 lanes is a copy of the design. It powers up in a random state, is reset, and is then
/// stalled at random on both sides.
pub struct Testbench {
    pub(crate) netlist: Netlist,
    pub(crate) simulator: Simulator,
    pub(crate) model: ReferenceModel,
    connection: Connection,
    /// The test cases, if the design is a component by itself, which has no streams.
    cases: Option<Cases>,
    /// Whether the design may take a word on every clock. If so, lockstep is tried.
    may_be_pipelined: bool,
    undriven: Vec<String>,
}

impl Testbench {
    /// Returns a testbench for any design, which is held to the model's answers and to the
    /// handshake of AXI4-Stream. Of an uncorrectable word, only the flag is compared. After its words,
    /// each run has [stress tests](crate::Stress).
    pub fn new(
        netlist: Netlist,
        interface: &Interface,
        model: ReferenceModel,
    ) -> Result<Self, Error> {
        let Wired { netlist, connection, undriven } = interface.wire(netlist, &model)?;
        Ok(Self { undriven, ..Self::around(netlist, connection, model)? })
    }

    /// Returns a testbench for the side of a core that the model is of. The core is also held to
    /// all that its data sheet says.
    pub fn of_core(core: &Core, model: ReferenceModel) -> Result<Self, Error> {
        let side = model.side();
        let block = if side == Side::Encoder { core.encoder() } else { core.decoder() };
        let netlist = Netlist::from_block(&format!("{}_{side}", core.name()), block)?;
        let testbench = Self::around(netlist, Connection::of_core(core, &model), model)?;
        Ok(Self { may_be_pipelined: side.cycles_per_word(core) == 1, ..testbench })
    }

    /// Returns a testbench for a component by itself, which must repeat each step of its kind that
    /// the software decoder takes.
    pub fn of_component(component: &Component) -> Result<Self, Error> {
        let netlist = Netlist::from_block(&component.top(), component.block())?;
        let connection =
            Connection::of_ports(&component.ports(), 0..=component.latency(), component.latency());
        let testbench =
            Self::around(netlist, connection, ReferenceModel::decoder(component.code()))?;
        Ok(Self { cases: Some(Cases::new(component)?), may_be_pipelined: false, ..testbench })
    }

    fn around(
        netlist: Netlist,
        connection: Connection,
        model: ReferenceModel,
    ) -> Result<Self, Error> {
        let simulator = Simulator::new(&netlist, Isa::best())?;
        Ok(Self {
            netlist,
            simulator,
            model,
            connection,
            cases: None,
            may_be_pipelined: true,
            undriven: Vec::new(),
        })
    }

    /// Runs on other instructions than the best that this processor has.
    pub fn with_isa(mut self, isa: Isa) -> Result<Self, Error> {
        if isa != self.simulator.isa() {
            self.simulator = Simulator::new(&self.netlist, isa)?;
        }
        Ok(self)
    }

    /// Breaks the design: holds one bit of a signal, such as `engine.remainder`, at `value`.
    pub fn with_stuck_bit(self, signal: &str, bit: usize, value: bool) -> Result<Self, Error> {
        let netlist = self.netlist.with_stuck(self.netlist.fault_at(signal, bit, value)?);
        Ok(Self { simulator: Simulator::new(&netlist, self.simulator.isa())?, netlist, ..self })
    }

    /// Returns the netlist of the design.
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    /// Returns the outputs that have a role, and a bit that nothing in the design drives.
    pub fn undriven_outputs(&self) -> &[String] {
        &self.undriven
    }

    /// Returns what it is compared with.
    pub fn model(&self) -> &ReferenceModel {
        &self.model
    }
}
