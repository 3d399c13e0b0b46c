//! A top to measure, and the harness around it.

use qrfec_hdl::{Component, Core, Link, Port, Reset};

/// Verilog, with the name and the ports of its top.
pub struct Design {
    /// The name and the text of each file.
    pub files: Vec<(String, String)>,
    /// The module to measure.
    pub top: String,
    /// The ports of that module.
    pub ports: Vec<Port>,
    /// The polarity of its reset, which also names its clock.
    pub reset: Reset,
}

impl Design {
    /// Takes the decoder of a core.
    pub fn decoder(core: &Core) -> Self {
        let top = format!("{}_decoder", core.name());
        Self { files: core.verilog(), top, ports: core.decoder_ports(), reset: core.reset() }
    }

    /// Takes the encoder of a core.
    pub fn encoder(core: &Core) -> Self {
        let top = format!("{}_encoder", core.name());
        Self { top, ports: core.encoder_ports(), ..Self::decoder(core) }
    }

    /// Takes the receiver of `link`, which is a part of `core`.
    pub fn receiver(core: &Core, link: &Link) -> Self {
        Self {
            top: format!("{}_receiver", core.name()),
            ports: link.receiver_ports(),
            ..Self::decoder(core)
        }
    }

    /// Takes its transmitter.
    pub fn transmitter(core: &Core, link: &Link) -> Self {
        Self {
            top: format!("{}_transmitter", core.name()),
            ports: link.transmitter_ports(),
            ..Self::decoder(core)
        }
    }

    /// Takes a component by itself.
    pub fn component(component: &Component) -> Self {
        Self {
            files: component.verilog(),
            top: component.top(),
            ports: component.ports(),
            reset: component.reset(),
        }
    }

    pub(super) fn harness(&self) -> String {
        // Control bits come first, so that they lie together in the chain.
        let mut ports: Vec<&Port> = self.ports.iter().collect();
        ports.sort_by_key(|port| port.width > 1);
        let (mut inputs, mut outputs) = (0, 0);
        let mut connect = |port: &Port| {
            if port.name == self.reset.clock_port() {
                return format!(".{}(clk)", port.name);
            }
            let (bus, used) =
                if port.is_input { ("inputs", &mut inputs) } else { ("outputs", &mut outputs) };
            *used += port.width;
            format!(".{}({bus}[{}:{}])", port.name, *used - 1, *used - port.width)
        };
        let connections: Vec<String> = ports.into_iter().map(&mut connect).collect();
        include_str!("harness.v")
            .replace("@IN@", &inputs.to_string())
            .replace("@OUT@", &outputs.to_string())
            .replace("@PORTS@", &connections.join(",\n        "))
            .replace("@TOP@", &self.top)
    }
}
