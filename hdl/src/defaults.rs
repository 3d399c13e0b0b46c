//! Builds what a user asks for, with a default for all that is left out.

use crate::{Architecture, Component, Core, CoreOptions, Error, Hardware, Parallel, Part, Shape};
use qrfec_codec::{Code, QuantizedDecoder, SoftOptions};

/// Up to this length, a core that takes a word on every clock fits a small FPGA.
const LONGEST_SMALL_PIPELINE: usize = 47;

impl CoreOptions {
    /// Builds the component if one was asked for, and else the encoder and the decoder.
    pub fn build(&self, code: &Code) -> Result<Hardware, Error> {
        Ok(match self.module {
            Some(part) => Hardware::Component(Box::new(self.component(code, part)?)),
            None => self.core(code)?.into(),
        })
    }

    /// Builds the encoder and the decoder, whatever `module` says.
    pub fn core(&self, code: &Code) -> Result<Core, Error> {
        let frames = self.frames.format(code)?;
        let core = match self.bit_true_model(code)? {
            Some(model) => self.soft_core(&model)?,
            None => self.hard_core(code)?,
        };
        let core = frames.iter().try_fold(core, Core::with_frames)?;
        let name = self.name.clone().unwrap_or_else(|| core.name().to_owned());
        core.with_reset(self.reset).named(&name)
    }

    /// Returns the software that gives the decoder's answers, if the decoder takes soft values.
    pub fn bit_true_model(&self, code: &Code) -> Result<Option<QuantizedDecoder>, Error> {
        match self.soft_bits {
            Some(bits) => Ok(Some(QuantizedDecoder::with_options(code, bits, self.soft)?)),
            None if self.soft == SoftOptions::default() => Ok(None),
            None => Err(Error::Unsupported(format!(
                "{} is for a soft core; give --soft-bits too",
                self.soft.to_string().trim_start()
            ))),
        }
    }

    fn hard_core(&self, code: &Code) -> Result<Core, Error> {
        let is_small = code.plain_length() <= LONGEST_SMALL_PIPELINE;
        let is_pipeline = self.architecture.is_none() && is_small || self.shape.latency.is_some();
        // A degree with no architecture means `trap`. At 1 that needs no block RAM, and at the other
        // degrees its latency is fixed.
        let is_trap = is_pipeline || self.parallel.is_some();
        let usual = if is_trap { Architecture::Trap } else { Architecture::Kasami };
        let parallel =
            self.parallel.unwrap_or(if is_pipeline { Parallel::Full } else { Parallel::ONE });
        Core::shaped(code, self.architecture.unwrap_or(usual), parallel, self.shape)
    }

    fn soft_core(&self, model: &QuantizedDecoder) -> Result<Core, Error> {
        let core = Core::soft(model, self.parallel.unwrap_or(Parallel::Full), self.shape)?;
        if self.architecture.is_some_and(|asked| asked != core.architecture()) {
            return Err(Error::Unsupported(format!(
                "the soft core of this length is {}; leave out --arch",
                core.architecture()
            )));
        }
        Ok(core)
    }

    fn component(&self, code: &Code, part: Part) -> Result<Component, Error> {
        if self.shape != Shape::default()
            || self.bit_true_model(code)?.is_some()
            || self.frames.format(code)?.is_some()
        {
            return Err(Error::Unsupported(
                "a module has no streams to shape; leave out --interface, --soft-bits, --frame, --emit, \
                 --latency, --fixed-latency and the widths"
                    .into(),
            ));
        }
        let architecture = self.architecture.unwrap_or(Architecture::Euclid);
        let component =
            Component::new(code, part, architecture, self.parallel.unwrap_or(Parallel::ONE))?;
        let name = self.name.clone().unwrap_or_else(|| component.name().to_owned());
        component.with_reset(self.reset).named(&name)
    }
}
