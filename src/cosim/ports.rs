//! A core's ports in the simulator, what they promise, and its power-up.

use anyhow::Result;
use qrfec_sim::{Port, Simulator};
use rand::Rng;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The bits of a word that goes in.
    pub width: usize,
    pub latency: u64,
    /// No word may be quicker either.
    pub is_exact: bool,
    /// The most cycles with no transfer, while an answer is due.
    pub most_wait: u64,
    pub is_pipelined: bool,
}

impl Limits {
    pub const BREACH: &str = "the answer did not keep to the stated latency";

    #[inline]
    pub fn allows(&self, latency: u64) -> bool {
        latency == self.latency || latency < self.latency && !self.is_exact
    }
}

pub(super) struct Ports {
    reset: Port,
    /// The level of `reset` in a reset, in all lanes.
    asserted: u64,
    /// All of `s_axis_tdata`; `data_in` is without the spare bits.
    whole_data_in: Port,
    pub valid_in: Port,
    pub ready_in: Port,
    pub data_in: Port,
    pub last_in: Port,
    pub valid_out: Port,
    pub ready_out: Port,
    pub data_out: Port,
    pub user_out: Port,
    pub last_out: Port,
}

impl Ports {
    pub fn find(simulator: &Simulator, width: usize) -> Result<Self> {
        let port = |name| simulator.port(name);
        let (whole_data_in, data_out) = (port("s_axis_tdata")?, port("m_axis_tdata")?);
        let (reset, asserted) = port("aresetn")
            .map(|low| (low, 0))
            .or_else(|_| port("rst").map(|high| (high, u64::MAX)))?;
        Ok(Self {
            reset,
            asserted,
            whole_data_in,
            valid_in: port("s_axis_tvalid")?,
            ready_in: port("s_axis_tready")?,
            data_in: whole_data_in.bits(0, width),
            last_in: port("s_axis_tlast")?,
            valid_out: port("m_axis_tvalid")?,
            ready_out: port("m_axis_tready")?,
            data_out,
            user_out: port("m_axis_tuser").unwrap_or(data_out.bits(0, 0)),
            last_out: port("m_axis_tlast")?,
        })
    }

    /// Starts in a random state with random inputs, and runs one cycle of reset.
    pub fn power_up(&self, simulator: &mut Simulator, random: &mut impl Rng) {
        for port in
            [simulator.state(), self.whole_data_in, self.valid_in, self.last_in, self.ready_out]
        {
            simulator.planes_mut(port).fill_with(|| random.next_u64());
        }
        simulator.spread_state_to_rams();
        simulator.planes_mut(self.reset).fill(self.asserted);
        simulator.step();
    }

    pub fn end_reset(&self, simulator: &mut Simulator) {
        simulator.planes_mut(self.reset).fill(!self.asserted);
    }
}
