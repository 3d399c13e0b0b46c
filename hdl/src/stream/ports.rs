//! The ports of a top, in either protocol, and the stages that lie next to them.

use super::chain::Chained;
use super::gather::{self, Rest};
use super::side::Side;
use super::stage::{Stage, StageInputs, Stream};
use super::{axis, plain, scatter};
use crate::{Error, Port, Protocol, Role, Shape};
use qrfec_circuit::{Module, Wire};

/// What a top's ports depend on, beside the core's shape.
pub(crate) struct PortSpec {
    /// The name of the top's module, without the core's name.
    pub kind: &'static str,
    pub input: Side,
    pub output: Side,
    /// The width of a decoder's count of errors, or `None` for a top that gives no status.
    pub count_bits: Option<usize>,
    /// Whether the top takes a word on every clock, so that plain ports need no `in_ready`.
    pub is_pipeline: bool,
}

/// The ports of a top.
pub(crate) struct Ports {
    spec: PortSpec,
    /// Every port but the clock and the reset, in the order of their declaration.
    list: Vec<Port>,
}

impl Ports {
    pub fn new(spec: PortSpec, shape: &Shape) -> Result<Self, Error> {
        let sides = [spec.input, spec.output];
        let list = match shape.interface {
            Protocol::Axis => axis::ports(sides, spec.count_bits.is_some()),
            Protocol::Plain if shape.channel_width.or(shape.message_width).is_some() => {
                return Err(Error::Unsupported(
                    "plain ports carry whole words, as they have no tlast to mark a boundary; leave \
                     out the widths, or use --interface axis"
                        .into(),
                ));
            }
            Protocol::Plain => {
                plain::ports(sides, spec.count_bits, shape.latency != Some(0), !spec.is_pipeline)
            }
        };
        Ok(Self { spec, list })
    }

    /// Returns the ports of a transmitter, or with a count those of a receiver.
    pub fn of_frames(spec: PortSpec) -> Self {
        Self {
            list: axis::ports_of_frames([spec.input, spec.output], spec.count_bits.is_some()),
            spec,
        }
    }

    /// Returns the stage that makes whole words of the input's transfers.
    pub fn input_stage(&self) -> Stage<'static> {
        let rest = if self.spec.count_bits.is_some() { Rest::IsPadding } else { Rest::IsData };
        gather::stage(self.spec.kind, self.spec.input, rest)
    }

    /// Returns the stage that makes the output's transfers of whole words.
    pub fn output_stage(&self) -> Stage<'static> {
        let status_bits = self.spec.count_bits.map(|_| axis::STATUS_BITS);
        scatter::stage(self.spec.kind, self.spec.output, status_bits)
    }

    /// Returns whether the sink can hold a result back.
    pub(super) fn can_stall(&self) -> bool {
        self.find(Role::OutReady).is_some()
    }

    fn find(&self, role: Role) -> Option<&Port> {
        self.list.iter().find(|port| port.role == Some(role))
    }

    /// Starts the top's module with its input ports. An input that the ports lack is a constant.
    pub(super) fn start_module(&self) -> (Module, StageInputs) {
        let mut m = Module::new(self.spec.kind, "");
        let mut reset = Wire::flag(false);
        if self.find(Role::InValid).is_some() {
            m.need_clock();
            reset = m.input("rst", 1);
        }
        let mut input = |role, if_absent| {
            self.find(role).map_or(Wire::flag(if_absent), |port| m.input(&port.name, port.width))
        };
        let data = input(Role::InData, false).bits(0..self.spec.input.transfer_bits());
        let (valid, last) = (input(Role::InValid, true), input(Role::InLast, false));
        let sink_ready = input(Role::OutReady, true);
        (m, StageInputs { reset, stream: Stream { data, user: None, last, valid }, sink_ready })
    }

    /// Finishes the top's module with its output ports. A port with no role is the side signal of its name.
    pub(super) fn finish_module(&self, mut m: Module, chained: &Chained) -> Module {
        let Chained { outputs, side_signals } = chained;
        let Stream { data, user: status, last, valid } = &outputs.stream;
        for port in &self.list {
            let driver = match port.role {
                Some(Role::InReady) => Some(outputs.ready.clone()),
                Some(Role::OutData) => Some(data.clone()),
                Some(Role::OutStatus) => status.clone(),
                Some(Role::OutCount) => status.as_ref().map(|status| status.bits(1..status.width)),
                Some(Role::OutUncorrectable) => status.as_ref().map(|status| status.bit(0)),
                Some(Role::OutValid) => Some(valid.clone()),
                Some(Role::OutLast) => Some(last.clone()),
                Some(_) => None,
                None => Some(side_signals[&port.name].clone()),
            };
            driver.into_iter().for_each(|wire| m.output(&port.name, &wire.widened(port.width)));
            m.describe(&[(&port.name, &port.about)]);
        }
        let names = self.list.iter().map(|port| &port.name[..]);
        m.order_ports(&Vec::from_iter(["rst"].into_iter().chain(names)));
        m.finish()
    }
}
