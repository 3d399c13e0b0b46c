//! The AXI4-Stream ports of a top.

use super::side::Side;
use crate::port::ports_of;
use crate::{Port, Reset, Role};
use qrfec_circuit::Module;

/// The width of `m_axis_tuser`.
pub(crate) const STATUS_BITS: usize = 8;

/// Returns the ports of both streams, in the order of their declaration.
pub(super) fn ports([input, output]: [Side; 2], has_status: bool) -> Vec<Port> {
    let whole_bytes = |side: Side| side.transfer_bits().next_multiple_of(8);
    let rows = [
        (Role::InData, whole_bytes(input), &contents(input)[..]),
        (Role::InValid, 1, ""),
        (Role::InReady, 1, "low from the first clock edge of a reset"),
        (Role::InLast, 1, ""),
        (Role::OutData, whole_bytes(output), &contents(output)),
        (Role::OutStatus, STATUS_BITS, "bit 0: uncorrectable; above it: the errors"),
        (Role::OutValid, 1, ""),
        (Role::OutReady, 1, ""),
        (Role::OutLast, 1, "ends a packet, as s_axis_tlast did"),
    ];
    let port =
        |(role, width, about): (Role, usize, &str)| Port::new(role, role.axis_name(), width, about);
    rows.into_iter().filter(|(role, ..)| has_status || *role != Role::OutStatus).map(port).collect()
}

/// Returns the ports of a transmitter or a receiver. No `tlast` goes in, as the frames set the
/// boundaries. Only a receiver has a status.
pub(super) fn ports_of_frames(sides: [Side; 2], is_receiver: bool) -> Vec<Port> {
    let mut ports = ports(sides, is_receiver);
    ports.retain(|port| port.role != Some(Role::InLast));
    for Port { role, about, .. } in &mut ports {
        match (role, is_receiver) {
            (Some(Role::OutLast), true) => *about = "ends a payload".into(),
            (Some(Role::OutLast), false) => *about = "ends a frame".into(),
            (Some(Role::OutStatus), _) => {
                *about = "bit 0: zero; above it: the bits corrected in the frame, up to 127".into()
            }
            _ => {}
        }
    }
    ports.extend(is_receiver.then(|| Port {
        name: "dropped".into(),
        width: 1,
        is_input: false,
        about: "high for one cycle for each dropped frame".into(),
        role: None,
    }));
    ports
}

fn contents(side: Side) -> String {
    match side.transfer_bits() {
        1 if !side.is_narrow() => format!("the {}, in bit 0", side.noun),
        bits if !side.is_narrow() => format!("the {}, in bits {} to 0", side.noun, bits - 1),
        1 => format!("in bit 0, each {}'s bits, the highest first", side.noun),
        _ => format!("the {}s' bits with no gaps, the highest first", side.noun),
    }
}

/// Gives a top the attributes by which Vivado's IP integrator knows its streams, its clock and its
/// reset (UG994, "Inferring Control Signals in a RTL Module").
pub(crate) fn with_attributes(mut top: Module, reset: Reset) -> Module {
    let polarity = if reset == Reset::ActiveLow { "LOW" } else { "HIGH" };
    for Port { name, role, .. } in ports_of(&top).into_iter().filter(|port| port.role.is_some()) {
        let (info, parameter) = match name.split_once("_t") {
            Some((stream, signal)) => {
                (format!("interface:axis:1.0 {stream} T{}", signal.to_uppercase()), None)
            }
            None if role == Some(Role::of_reset(reset)) => (
                format!("signal:reset:1.0 {name} RST"),
                Some(format!("POLARITY ACTIVE_{polarity}")),
            ),
            None => (
                format!("signal:clock:1.0 {name} CLK"),
                Some(format!("ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET {}", reset.port())),
            ),
        };
        top.attribute(&name, "X_INTERFACE_INFO", format!("xilinx.com:{info}"));
        parameter.into_iter().for_each(|text| top.attribute(&name, "X_INTERFACE_PARAMETER", text));
    }
    top
}
