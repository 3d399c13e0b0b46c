//! The AXI4-Stream ports that both tops have, and what makes them narrow.

use super::gather::{Rest, gather};
use super::link::{Beat, Intake, Outlet, Side};
use super::scatter::scatter;
use crate::circuit::{Instance, Module, Wire};
use crate::wording::counted;
use crate::{Error, Reset};

pub(crate) struct Top {
    pub module: Module,
    /// The most cycles from a word's last transfer in to its first transfer out.
    pub latency: usize,
    pub cycles_per_word: usize,
    /// Every word takes as long.
    pub is_steady: bool,
}

/// Puts ports around a `core` that takes a word in each transfer.
pub(crate) fn top(
    kind: &str,
    [input, output]: [Side; 2],
    rest: Rest,
    core: impl FnOnce(&mut Module, &Intake) -> Result<Outlet, Error>,
) -> Result<Top, Error> {
    let mut m = Module::new(kind, "");
    m.need_clock();
    let reset = m.input("rst", 1);
    let data = m
        .input("s_axis_tdata", input.transfer_bits().next_multiple_of(8))
        .bits(0..input.transfer_bits());
    let [valid, last, sink_ready] =
        ["s_axis_tvalid", "s_axis_tlast", "m_axis_tready"].map(|name| m.input(name, 1));
    let outer_cycles = usize::from(input.is_narrow()) + usize::from(output.is_narrow());
    let ports =
        Intake { reset, beat: Beat { data, user: None, last }, valid, sink_ready, outer_cycles };

    let gatherer = input.is_narrow().then(|| m.instance("gather", gather(kind, input, rest)));
    let (beat, valid) = match &gatherer {
        Some(gatherer) => stream_from(gatherer, rest == Rest::IsPadding),
        None => (ports.beat.clone(), ports.valid.clone()),
    };
    // The scatterer depends on what the core gives, and the core on whether that is taken.
    let status_bits = (rest == Rest::IsPadding).then_some(8);
    let scatterer =
        output.is_narrow().then(|| m.instance("scatter", scatter(kind, output, status_bits)));
    let sink_ready =
        scatterer.as_ref().map_or(ports.sink_ready.clone(), |own| own.output("in_ready"));
    let inner = core(
        &mut m,
        &Intake { reset: ports.reset.clone(), beat, valid, sink_ready, outer_cycles },
    )?;

    let mut connect = |adapter: &Instance, beat: &Beat, valid: &Wire, ready: &Wire| {
        let user = beat.user.as_ref().map(|user| user.widened(8));
        let mut inputs = vec![
            ("rst", &ports.reset),
            ("in_data", &beat.data),
            ("in_valid", valid),
            ("in_last", &beat.last),
            ("out_ready", ready),
        ];
        inputs.extend(user.iter().map(|user| ("in_user", user)));
        m.connect(adapter, &inputs);
    };
    gatherer.iter().for_each(|own| connect(own, &ports.beat, &ports.valid, &inner.ready));
    scatterer.iter().for_each(|own| connect(own, &inner.beat, &inner.valid, &ports.sink_ready));
    let ready = gatherer.map_or(inner.ready, |own| own.output("in_ready"));
    let (beat, valid) =
        scatterer.map_or((inner.beat, inner.valid), |own| stream_from(&own, status_bits.is_some()));
    drive(&mut m, &ready, &valid, &beat);
    m.describe(&[("s_axis_tdata", &contents(input)), ("m_axis_tdata", &contents(output))]);

    let transfers = [input, output].map(|side| side.word_bits.div_ceil(side.transfer_bits()));
    Ok(Top {
        module: m.finish(),
        latency: inner.latency + outer_cycles,
        cycles_per_word: inner.cycles_per_word.max(transfers[0]).max(transfers[1]),
        is_steady: inner.is_steady,
    })
}

/// What an adapter offers, and whether it does.
fn stream_from(adapter: &Instance, has_user: bool) -> (Beat, Wire) {
    let [data, last, valid] =
        ["out_data", "out_last", "out_valid"].map(|port| adapter.output(port));
    (Beat { data, user: has_user.then(|| adapter.output("out_user")), last }, valid)
}

fn drive(m: &mut Module, ready: &Wire, valid: &Wire, beat: &Beat) {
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
        ("m_axis_tlast", "ends a packet, as s_axis_tlast did"),
    ]);
}

fn contents(side: Side) -> String {
    match side.transfer_bits() {
        bits if !side.is_narrow() => format!("the {}, in bits {} to 0", side.noun, bits - 1),
        1 => format!("in bit 0, each {}'s bits, the highest first", side.noun),
        _ => format!("the {}s' bits with no gaps, the highest first", side.noun),
    }
}

impl Top {
    /// Heads its file with what it is, then its speed, then `more`.
    pub(crate) fn introduced(mut self, title: &str, more: &str) -> Self {
        let is_steady = self.is_steady;
        let pace = match self.cycles_per_word {
            1 => "on every clock".into(),
            cycles => format!("every {cycles} cycles{}", if is_steady { "" } else { " at worst" }),
        };
        let (bound, latency) =
            (if is_steady { "" } else { "at most " }, counted(self.latency, "cycle"));
        self.module.about =
            format!("{title}.\nIt takes a word {pace}; the latency is {bound}{latency}.{more}");
        self
    }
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
