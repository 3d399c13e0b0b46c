//! The AXI4-Stream ports that both tops have, and the control of a pipeline between them.

use crate::Reset;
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
        m.describe(&[
            ("s_axis_tready", "low from the first clock edge of a reset"),
            ("m_axis_tuser", "bit 0: uncorrectable; above it: the errors"),
            ("m_axis_tlast", "travels with its word"),
        ]);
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

        m.note("When the sink stalls, the word on offer moves to the skid registers and the pipeline stops. A reset stops it too, so that it takes no word.");
        let (is_full, skid_valid) = (occupied.bit(stages - 1), m.register("skid_valid", 1));
        let valid = m.wire("offering", &mux(advance, &is_full, &skid_valid));
        let never = Wire::flag(false);
        m.update_always(advance, &mux(&self.reset, &never, &(&self.sink_ready | !&valid)));
        m.update_always(&skid_valid, &mux(&self.reset, &never, &valid));
        m.describe(&[
            ("advance", "all stages move"),
            ("occupied", "bit i: stage i + 1 holds a word"),
        ]);
        let values =
            [("data", Some(&beat.data)), ("user", beat.user.as_ref()), ("last", Some(&beat.last))];
        let caught = values.map(|(name, value)| {
            value.map(|value| (name, value, m.stage(&format!("skid_{name}"), value, advance)))
        });
        let [Some(data), user, Some(last)] = caught.map(|entry| {
            entry.map(|(name, value, caught)| {
                m.wire(&format!("offered_{name}"), &mux(advance, value, &caught))
            })
        }) else {
            unreachable!("a beat has data and tlast")
        };
        let offered = Beat { data, user, last };
        Self::drive(m, advance, &valid, &offered);
    }
}

/// `m_axis_tuser`: the flag, then the count.
pub(super) fn status(correctable: &Wire, errors: &Wire) -> Wire {
    concat([!correctable].into_iter().chain(errors.split().iter().map(|bit| correctable & bit)))
}

/// A top with the attributes by which Vivado's IP integrator knows its streams, its clock and its
/// reset (UG994, "Inferring Control Signals in a RTL Module").
pub(crate) fn with_attributes(mut top: Module, reset: Reset) -> Module {
    const INFO: &str = "X_INTERFACE_INFO";
    const PARAMETER: &str = "X_INTERFACE_PARAMETER";
    let (clock_port, reset_port) = (reset.clock_port(), reset.port());
    let polarity = if reset == Reset::ActiveLow { "LOW" } else { "HIGH" };
    top.attribute(clock_port, INFO, format!("xilinx.com:signal:clock:1.0 {clock_port} CLK"));
    top.attribute(
        clock_port,
        PARAMETER,
        format!("ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET {reset_port}"),
    );
    top.attribute(reset_port, INFO, format!("xilinx.com:signal:reset:1.0 {reset_port} RST"));
    top.attribute(reset_port, PARAMETER, format!("POLARITY ACTIVE_{polarity}"));
    for stream in ["s_axis", "m_axis"] {
        for signal in ["tdata", "tuser", "tvalid", "tready", "tlast"] {
            let info = format!("xilinx.com:interface:axis:1.0 {stream} {}", signal.to_uppercase());
            top.attribute(&format!("{stream}_{signal}"), INFO, info);
        }
    }
    top
}
