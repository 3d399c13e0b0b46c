//! Wires a list of stages together, each to the next.

use super::stage::{Hardware, StageInputs, StageOutputs, Stream};
use qrfec_circuit::{Instance, Module, SignalRole, Wire, all};
use std::collections::BTreeMap;

/// What a list of stages drives as a whole.
pub(super) struct Chained {
    pub outputs: StageOutputs,
    /// The outputs of its modules that belong to no stream, by their names.
    pub side_signals: BTreeMap<String, Wire>,
}

/// The signals between two neighbours, as far as they are known yet.
#[derive(Clone, Default)]
struct Link {
    stream: Option<Stream>,
    ready: Option<Wire>,
}

impl Link {
    const UNKNOWN: &str = "two stages of inline logic are never neighbours";

    fn stream(&self) -> Stream {
        self.stream.clone().expect(Self::UNKNOWN)
    }

    fn ready(&self) -> Wire {
        self.ready.clone().expect(Self::UNKNOWN)
    }
}

/// Adds the hardware of the stages to a top.
///
/// A stage depends on the stream of the one before it, and on the `ready` of the one behind it. The
/// outputs of a module can be named before it is connected, which breaks that circle.
pub(super) fn chain(m: &mut Module, inputs: &StageInputs, stages: Vec<Hardware>) -> Chained {
    // Stage i lies between the links i and i + 1.
    let (mut links, end) = (vec![Link::default(); stages.len() + 1], stages.len());
    links[0].stream = Some(inputs.stream.clone());
    links[end].ready = Some(inputs.sink_ready.clone());

    let (mut instances, mut inline, mut idle_modules) = (Vec::new(), Vec::new(), Vec::new());
    let mut side_signals = BTreeMap::new();
    for (place, hardware) in stages.into_iter().enumerate() {
        match hardware {
            Hardware::Module { name, module, is_idle } => {
                let side_outputs = side_outputs(&module);
                let instance = m.instance(name, module);
                side_signals
                    .extend(side_outputs.iter().map(|port| (port.clone(), instance.output(port))));
                links[place].ready = Some(instance.output("in_ready"));
                links[place + 1].stream = Some(stream_from(&instance));
                idle_modules.push(is_idle(&instance));
                instances.push((place, instance));
            }
            Hardware::Inline(build) => inline.push((place, build)),
        }
    }

    let inputs_of = |links: &[Link], place: usize| StageInputs {
        reset: inputs.reset.clone(),
        stream: links[place].stream(),
        sink_ready: links[place + 1].ready(),
    };
    let mut is_idle = all(idle_modules);
    for (place, build) in inline {
        let outputs = build(m, &inputs_of(&links, place));
        links[place].ready = Some(outputs.ready);
        links[place + 1].stream = Some(outputs.stream);
        is_idle = is_idle & outputs.is_idle;
    }
    for (place, instance) in instances {
        connect(m, &instance, &inputs_of(&links, place), &side_signals);
    }
    let outputs = StageOutputs { ready: links[0].ready(), stream: links[end].stream(), is_idle };
    Chained { outputs, side_signals }
}

fn side_outputs(module: &Module) -> Vec<String> {
    let outputs = module.ports().filter(|port| port.role == SignalRole::Output);
    let names = outputs.map(|port| port.name.clone());
    names.filter(|name| !name.starts_with("in_") && !name.starts_with("out_")).collect()
}

fn stream_from(instance: &Instance) -> Stream {
    let [data, last, valid] =
        ["out_data", "out_last", "out_valid"].map(|port| instance.output(port));
    let user = instance.port_width("out_user").map(|_| instance.output("out_user"));
    Stream { data, user, last, valid }
}

fn connect(
    m: &mut Module,
    instance: &Instance,
    inputs: &StageInputs,
    side_signals: &BTreeMap<String, Wire>,
) {
    let Stream { data, user, last, valid } = &inputs.stream;
    let user = user.as_ref().zip(instance.port_width("in_user"));
    let user = user.map(|(user, width)| user.widened(width));
    let mut ports = vec![
        ("rst", &inputs.reset),
        ("in_data", data),
        ("in_valid", valid),
        ("in_last", last),
        ("out_ready", &inputs.sink_ready),
    ];
    ports.extend(user.iter().map(|user| ("in_user", user)));
    ports.extend(side_signals.iter().map(|(name, signal)| (&name[..], signal)));
    m.connect(instance, &ports);
}
