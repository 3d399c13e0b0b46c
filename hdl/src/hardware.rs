//! Either kind of hardware: a pair of cores, or one component by itself.

use crate::{Architecture, Component, Core, Error, Link, Parallel, Reset};
use qrfec_codec::{Code, QuantizedDecoder};

/// A hardware description language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// Verilog-2001.
    #[default]
    Verilog,
    /// VHDL-93, which is also VHDL-2008.
    Vhdl,
}

/// What a set of [`CoreOptions`](crate::CoreOptions) builds.
#[derive(Debug)]
pub enum Hardware {
    /// An encoder and a decoder.
    Cores(Box<Core>),
    /// One component of an algebraic decoder.
    Component(Box<Component>),
}

/// Calls a method that both kinds have.
macro_rules! either {
    ($hardware:expr, $method:ident) => {
        match $hardware {
            Self::Cores(core) => core.$method(),
            Self::Component(component) => component.$method(),
        }
    };
}

impl Hardware {
    /// Returns what the name of every module starts with.
    pub fn name(&self) -> &str {
        either!(self, name)
    }

    /// Returns the code.
    pub fn code(&self) -> &Code {
        either!(self, code)
    }

    /// Returns the software that gives the decoder's answers, if the decoder takes soft values.
    pub fn bit_true_model(&self) -> Option<&QuantizedDecoder> {
        if let Self::Cores(core) = self { core.bit_true_model() } else { None }
    }

    /// Returns the transmitter and the receiver, if it has frames.
    pub fn link(&self) -> Option<&Link> {
        if let Self::Cores(core) = self { core.link() } else { None }
    }

    /// Returns a hint, if the degree of parallelism asked for more than it gave.
    pub fn hint(&self) -> Option<String> {
        if let Self::Cores(core) = self { core.hint() } else { None }
    }

    /// Returns the decoder's architecture.
    pub fn architecture(&self) -> Architecture {
        either!(self, architecture)
    }

    /// Returns the degree of parallelism that was asked for.
    pub fn parallel(&self) -> Parallel {
        either!(self, parallel)
    }

    /// Returns the polarity of the reset.
    pub fn reset(&self) -> Reset {
        either!(self, reset)
    }

    /// Returns the options of the `qrfec` command that select this hardware.
    pub fn options(&self) -> String {
        either!(self, options)
    }

    /// Returns the longest latency of the decoder or the component, in cycles.
    pub fn latency(&self) -> u64 {
        either!(self, latency)
    }

    /// Returns the most cycles from one word to the next. A component with no `start` port takes a
    /// word in each cycle.
    pub fn cycles_per_word(&self) -> u64 {
        match self {
            Self::Cores(core) => core.cycles_per_word(),
            Self::Component(component)
                if component.ports().iter().any(|port| port.name == "start") =>
            {
                component.latency() + 1
            }
            Self::Component(_) => 1,
        }
    }

    /// Returns the names of the top modules.
    pub fn tops(&self) -> Vec<String> {
        match self {
            Self::Cores(core) => {
                let link = core.link().into_iter().flat_map(|_| ["transmitter", "receiver"]);
                let kinds = ["encoder", "decoder"].into_iter().chain(link);
                kinds.map(|kind| format!("{}_{kind}", core.name())).collect()
            }
            Self::Component(component) => vec![component.top()],
        }
    }

    /// Returns the name and the text of each file, after those that it uses.
    pub fn sources(&self, language: Language) -> Result<Vec<(String, String)>, Error> {
        match language {
            Language::Verilog => Ok(either!(self, verilog)),
            Language::Vhdl => either!(self, vhdl),
        }
    }
}

impl From<Core> for Hardware {
    fn from(core: Core) -> Self {
        Self::Cores(Box::new(core))
    }
}
