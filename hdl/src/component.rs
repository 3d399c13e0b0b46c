//! One component of the algebraic decoders, by itself.

use crate::algebraic::datapath::{Sizes, datapath};
use crate::algebraic::gcd_link::solver_component;
use crate::algebraic::{Method, chien, multiplier, syndromes};
use crate::port::ports_of;
use crate::{Architecture, Error, Parallel, Part, Port, Reset, files, name};
use qrfec_circuit::Module;
use qrfec_codec::Code;
use qrfec_codec::plan::Spectrum;
use rust_hdl_core::block::Block;
use std::fmt;
use std::sync::Arc;

/// One component as a top of its own. It works on the plain code, whatever the variant. For a component
/// to place in a rust-hdl design, see [`blocks`](crate::blocks).
///
/// ```
/// use qrfec_codec::Code;
/// use qrfec_hdl::{Architecture, Component, Parallel, Part};
///
/// let chien = Component::new(&Code::new(41)?, Part::Chien, Architecture::Euclid, Parallel::ONE)?;
/// assert_eq!((chien.top(), chien.latency()), ("qr41_chien".into(), 42));
/// assert!(chien.verilog()[0].1.contains("module qr41_chien ("));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Component {
    code: Code,
    part: Part,
    architecture: Architecture,
    parallel: Parallel,
    name: String,
    reset: Reset,
    latency: usize,
    /// The module as it was described, with the ports `clk` and `rst`.
    pub(crate) described: Arc<Module>,
    /// The module with the clock and the reset that were asked for.
    top: Module,
}

impl Component {
    /// Builds a component of the `Euclid` or the `Gao` architecture. Only the datapath has a degree
    /// of parallelism.
    pub fn new(
        code: &Code,
        part: Part,
        architecture: Architecture,
        parallel: Parallel,
    ) -> Result<Self, Error> {
        if code.max_errors().is_some() {
            return Err(Error::Unsupported(
                "a module is for all the errors that its code can correct; leave out --max-errors"
                    .into(),
            ));
        }
        let method = match architecture {
            Architecture::Euclid => Method::Euclid,
            Architecture::Gao => Method::Gao,
            _ => {
                return Err(Error::Unsupported(format!(
                    "the {architecture} core has no {part} module; use euclid or gao"
                )));
            }
        };
        let (plain, spectrum) = (code.cyclic(), Spectrum::new(code.cyclic()));
        let (mut module, latency) = match part {
            Part::GfMultiplier => (multiplier::multiplier(&spectrum.field), 0),
            Part::Syndromes => syndromes::evaluator(plain, &spectrum, method),
            Part::Solver => solver_component(plain, &spectrum),
            Part::Datapath => {
                let sizes = Sizes::new(plain, method, parallel, 0);
                (datapath(&spectrum.field, &sizes, plain.t), sizes.max_division_cycles())
            }
            Part::Chien => (chien::search(plain, &spectrum, plain.t), chien::cycles(plain)),
        };
        module.kind = part.to_string().replace('-', "_");
        let (name, reset) = (format!("qr{}", code.n()), Reset::default());
        let (top, described) = (reset.apply(module.clone()), Arc::new(module));
        Ok(Self {
            code: code.clone(),
            part,
            architecture,
            parallel,
            name,
            reset,
            latency,
            described,
            top,
        })
    }

    /// Sets the name that every module's name starts with.
    pub fn named(self, name: &str) -> Result<Self, Error> {
        Ok(Self { name: name::checked(name)?, ..self })
    }

    /// Sets the reset's polarity, and with it the names of the clock and the reset.
    #[must_use]
    pub fn with_reset(self, reset: Reset) -> Self {
        Self { reset, top: reset.apply(Module::clone(&self.described)), ..self }
    }

    /// Returns the name that every module's name starts with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the name of the top module.
    pub fn top(&self) -> String {
        format!("{}_{}", self.name, self.top.kind)
    }

    /// Returns the code that it was built for.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns which component it is.
    pub fn part(&self) -> Part {
        self.part
    }

    /// Returns the architecture that it is a component of.
    pub fn architecture(&self) -> Architecture {
        self.architecture
    }

    /// Returns the degree of parallelism that was asked for.
    pub fn parallel(&self) -> Parallel {
        self.parallel
    }

    /// Returns the reset's polarity.
    pub fn reset(&self) -> Reset {
        self.reset
    }

    /// Returns what the component does, as the header of its file says.
    pub fn description(&self) -> &str {
        &self.top.about
    }

    /// Returns the most cycles from `start` to `done`, or else from its inputs to its outputs.
    pub fn latency(&self) -> u64 {
        self.latency as u64
    }

    /// Returns the ports of its top, in the order of their declaration.
    pub fn ports(&self) -> Vec<Port> {
        ports_of(&self.top)
    }

    /// Returns the component as a rust-hdl block, for `qrfec-sim`.
    pub fn block(&self) -> &dyn Block {
        &self.top
    }

    /// Returns the options of the `qrfec` command that select it.
    pub fn options(&self) -> String {
        let options = crate::CoreOptions {
            module: Some(self.part),
            architecture: Some(self.architecture),
            parallel: Some(self.parallel),
            reset: self.reset,
            ..Default::default()
        };
        format!("{} {options}", self.code.options())
    }

    /// Returns the name and the text of a Verilog file for each distinct module, each after those
    /// that it uses.
    pub fn verilog(&self) -> Vec<(String, String)> {
        files::verilog(&self.name, &self.options(), &[&self.top])
    }

    /// Returns the files as [`verilog`](Self::verilog) does, but in VHDL. That fails if VHDL does
    /// not allow the component's name.
    pub fn vhdl(&self) -> Result<Vec<(String, String)>, Error> {
        files::vhdl(&self.name, &self.options(), &[&self.top])
    }
}

impl fmt::Debug for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Component({} {})", self.name, self.options())
    }
}
