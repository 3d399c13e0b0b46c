//! The AXI4-Stream ports that both tops have, and the control of a pipeline between them.

use crate::circuit::{Module, Wire, concat, mux};

pub(super) struct Ports {
    pub reset: Wire,
    /// The bits of `s_axis_tdata` that are in use.
    pub data: Wire,
    pub valid: Wire,
    pub last: Wire,
    pub sink_ready: Wire,
}

/// What leaves a core.
pub(super) struct Beat {
    pub data: Wire,
    pub user: Option<Wire>,
    pub last: Wire,
}

impl Ports {
    pub fn new(m: &mut Module, data_width: usize) -> Self {
        let reset = m.input("rst", 1);
        let data = m.input("s_axis_tdata", data_width.next_multiple_of(8)).bits(0..data_width);
        let [valid, last, sink_ready] =
            ["s_axis_tvalid", "s_axis_tlast", "m_axis_tready"].map(|name| m.input(name, 1));
        Self { reset, data, valid, last, sink_ready }
    }

    pub fn drive(m: &mut Module, ready: &Wire, valid: &Wire, beat: &Beat) {
        m.output("s_axis_tready", ready);
        m.output("m_axis_tdata", &beat.data.widened(beat.data.width.next_multiple_of(8)));
        if let Some(user) = &beat.user {
            m.output("m_axis_tuser", &user.widened(8));
        }
        m.output("m_axis_tvalid", valid);
        m.output("m_axis_tlast", &beat.last);
    }

    /// Ends a pipeline of `stages` stages that move on the register `advance`. A skid register
    /// catches the last stage when the sink stalls, so no path leads from an input to an output.
    pub fn drive_pipeline(&self, m: &mut Module, advance: &Wire, stages: usize, beat: &Beat) {
        m.note("Which stages hold a word.");
        let occupied = m.register("occupied", stages);
        m.update(
            &occupied,
            &[(&self.reset, &occupied.like(0)), (advance, &occupied.shifted_in(&self.valid))],
        );

        m.note("When the sink stalls, the word on offer moves to the skid registers and the pipeline stops.");
        let valid = m.wire("offering", &(!advance | occupied.bit(stages - 1)));
        m.update_always(advance, &(&self.reset | &self.sink_ready | !&valid));
        let mut skid = |name: &str, value: &Wire| {
            let caught = m.stage(&format!("skid_{name}"), value, advance);
            m.wire(&format!("offered_{name}"), &mux(advance, value, &caught))
        };
        let offered = Beat {
            data: skid("data", &beat.data),
            user: beat.user.as_ref().map(|user| skid("user", user)),
            last: skid("last", &beat.last),
        };
        Self::drive(m, advance, &valid, &offered);
    }
}

/// `m_axis_tuser`: the flag, then the count.
pub(super) fn status(correctable: &Wire, errors: &Wire) -> Wire {
    concat([!correctable].into_iter().chain(errors.split().iter().map(|bit| correctable & bit)))
}
