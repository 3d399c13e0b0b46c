//! What a command works on: a pair of cores, or one component by itself.

mod choice;
mod identity;

pub use choice::Choice;
pub use identity::Identity;

use qrfec_codec::{Code, QuantizedDecoder};
use qrfec_cosim::Side;
use qrfec_hdl::wording::counted;
use qrfec_hdl::{Architecture, Component, Core, Error, Parallel, Reset};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    Verilog,
    Vhdl,
}

pub enum Hardware {
    Cores(Box<Core>),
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
    pub fn name(&self) -> &str {
        either!(self, name)
    }

    pub fn code(&self) -> &Code {
        either!(self, code)
    }

    /// That of a decoder of soft values.
    pub fn bit_true_model(&self) -> Option<&QuantizedDecoder> {
        if let Self::Cores(core) = self { core.bit_true_model() } else { None }
    }

    /// If the degree of parallelism asked for more than it gave.
    pub fn hint(&self) -> Option<String> {
        if let Self::Cores(core) = self { core.hint() } else { None }
    }

    pub fn architecture(&self) -> Architecture {
        either!(self, architecture)
    }

    pub fn parallel(&self) -> Parallel {
        either!(self, parallel)
    }

    pub fn reset(&self) -> Reset {
        either!(self, reset)
    }

    /// The options that select it.
    pub fn options(&self) -> String {
        either!(self, options)
    }

    /// The decoder's, or the component's.
    pub fn latency(&self) -> u64 {
        either!(self, latency)
    }

    /// The most cycles from one start to the next. A component with no `start` takes one in each.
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

    pub fn tops(&self) -> Vec<String> {
        match self {
            Self::Cores(core) => {
                ["encoder", "decoder"].map(|side| format!("{}_{side}", core.name())).into()
            }
            Self::Component(component) => vec![component.top()],
        }
    }

    /// The name and the text of each file, after those that it uses.
    pub fn sources(&self, language: Language) -> Result<Vec<(String, String)>, Error> {
        match language {
            Language::Verilog => Ok(either!(self, verilog)),
            Language::Vhdl => either!(self, vhdl),
        }
    }

    /// Its speed, in a sentence.
    pub fn speed(&self) -> String {
        match self {
            Self::Cores(core) => speed(core, Side::Decoder),
            Self::Component(_) if self.cycles_per_word() == 1 => pace(1, self.latency(), true),
            Self::Component(_) => {
                format!("at most {} from start to done", counted(self.latency(), "cycle"))
            }
        }
    }
}

/// One side's speed, in a sentence.
pub fn speed(core: &Core, side: Side) -> String {
    pace(side.cycles_per_word(core), side.latency(core), side.has_fixed_latency(core))
}

fn pace(cycles_per_word: u64, latency: u64, is_steady: bool) -> String {
    let latency = counted(latency, "cycle");
    match cycles_per_word {
        1 => format!("a word on every clock, at a latency of {latency}"),
        count if is_steady => format!("a word every {count} cycles, at a latency of {latency}"),
        count => format!("a word every {count} cycles at worst, at a latency of at most {latency}"),
    }
}

impl From<Core> for Hardware {
    fn from(core: Core) -> Self {
        Self::Cores(Box::new(core))
    }
}
