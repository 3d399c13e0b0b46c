//! What a command works on: a pair of cores, or one block by itself.

use qrfec_codec::Code;
use qrfec_hdl::{Architecture, Component, Core, Error, Parallel, Reset};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// Verilog-2001
    #[default]
    Verilog,
    /// VHDL-93, which is also VHDL-2008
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

    /// The decoder's, or the block's.
    pub fn latency(&self) -> u64 {
        either!(self, latency)
    }

    /// The most cycles from one start to the next. A block with no `start` takes one in each.
    pub fn cycles_per_word(&self) -> u64 {
        match self {
            Self::Cores(core) => core.cycles_per_word(),
            Self::Component(block) if block.ports().iter().any(|port| port.name == "start") => {
                block.latency() + 1
            }
            Self::Component(_) => 1,
        }
    }

    pub fn tops(&self) -> Vec<String> {
        match self {
            Self::Cores(core) => {
                ["encoder", "decoder"].map(|side| format!("{}_{side}", core.name())).into()
            }
            Self::Component(block) => vec![block.top()],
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
        let latency = match self.latency() {
            1 => "1 cycle".into(),
            cycles => format!("{cycles} cycles"),
        };
        match (self, self.cycles_per_word()) {
            (_, 1) => format!("a word on every clock, at a latency of {latency}"),
            (Self::Component(_), _) => format!("at most {latency} from start to done"),
            (Self::Cores(_), cycles) => {
                format!("a word every {cycles} cycles at worst, at a latency of at most {latency}")
            }
        }
    }
}

impl From<Core> for Hardware {
    fn from(core: Core) -> Self {
        Self::Cores(Box::new(core))
    }
}
