//! An encoder and a decoder for one code.

mod link;
mod top;

pub use link::Link;

use crate::architecture::ParallelLimit;
use crate::engine::Decoding;
use crate::port::ports_of;
use crate::recovery::Recovery;
use crate::stream::DecoderTop;
use crate::{Architecture, Error, Parallel, Port, Reset, Shape, files, name, soft, stream};
use qrfec_circuit::Module;
use qrfec_codec::{Code, QuantizedDecoder};
use rust_hdl_core::block::Block;
use std::fmt;
use top::CoreTop;

/// An encoder and a decoder, both with AXI4-Stream ports unless their [`Shape`] says otherwise.
///
/// ```
/// use qrfec_codec::Code;
/// use qrfec_hdl::{Architecture, Core, Parallel};
///
/// let core = Core::new(&Code::new(41)?, Architecture::Trap, Parallel::Full)?;
/// assert_eq!((core.name(), core.cycles_per_word()), ("qr41", 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Core {
    code: Code,
    architecture: Architecture,
    parallel: Parallel,
    bit_true_model: Option<QuantizedDecoder>,
    name: String,
    summary: String,
    shape: Shape,
    mean_latencies: Vec<u64>,
    cycles_for: Option<soft::CyclesFor>,
    /// The encoder's recovery, and the decoder's.
    recoveries: [Recovery; 2],
    engine_message_port: Option<&'static str>,
    reset: Reset,
    pub(crate) encoder: CoreTop,
    pub(crate) decoder: CoreTop,
    link: Option<Link>,
}

impl Core {
    /// Builds the cores, if the architecture [serves](Architecture::serves) the code.
    pub fn new(code: &Code, architecture: Architecture, parallel: Parallel) -> Result<Self, Error> {
        Self::shaped(code, architecture, parallel, Shape::default())
    }

    /// Builds the cores in another shape, if the architecture can take it.
    pub fn shaped(
        code: &Code,
        architecture: Architecture,
        parallel: Parallel,
        shape: Shape,
    ) -> Result<Self, Error> {
        let decoding = architecture.decoding(code, parallel)?;
        let cycles_saved: Vec<usize> = match &decoding {
            Decoding::Iterative(engine) if !shape.has_fixed_latency => {
                engine.mean_latencies.iter().map(|mean| engine.latency - mean).collect()
            }
            _ => Vec::new(),
        };
        let engine_message_port = match &decoding {
            Decoding::Iterative(engine) => Some(engine.message_port()),
            Decoding::Logic { .. } => None,
        };
        let decoder = stream::decoder(code, decoding, &shape)?;
        let core = Self::around(code, architecture, parallel, shape, decoder)?;
        let mean_latencies =
            cycles_saved.iter().map(|&saved| core.latency() - saved as u64).collect();
        Ok(Self { mean_latencies, engine_message_port, ..core })
    }

    /// Builds cores whose decoder takes soft values, and gives exactly the answers of `model`.
    ///
    /// ```
    /// use qrfec_codec::QuantizedDecoder;
    /// use qrfec_hdl::{Core, Parallel, Shape};
    ///
    /// let model = QuantizedDecoder::new(&"golay24".parse()?, 4)?;
    /// assert_eq!(Core::soft(&model, Parallel::Full, Shape::default())?.cycles_per_word(), 24);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn soft(model: &QuantizedDecoder, parallel: Parallel, shape: Shape) -> Result<Self, Error> {
        let (architecture, engine) = Architecture::for_soft_method(model.method())?;
        let (decoder, cycles_for) = soft::decoder(model, engine, parallel, &shape)?;
        let core = Self::around(model.code(), architecture, parallel, shape, decoder)?;
        Ok(Self { bit_true_model: Some(model.clone()), cycles_for, ..core })
    }

    /// Adds an encoder to a decoder.
    fn around(
        code: &Code,
        architecture: Architecture,
        parallel: Parallel,
        shape: Shape,
        DecoderTop { top: decoder, summary }: DecoderTop,
    ) -> Result<Self, Error> {
        shape.refuse_made_up_words(code)?;
        let encoder = stream::encoder(code, &shape)?;
        let (name, reset) = (format!("qr{}", code.n()), Reset::default());
        Ok(Self {
            code: code.clone(),
            architecture,
            parallel,
            bit_true_model: None,
            name,
            summary,
            shape,
            mean_latencies: Vec::new(),
            cycles_for: None,
            recoveries: [encoder.recovery.clone(), decoder.recovery.clone()],
            engine_message_port: None,
            reset,
            encoder: CoreTop::new(encoder, reset, shape.interface),
            decoder: CoreTop::new(decoder, reset, shape.interface),
            link: None,
        })
    }

    /// Sets the name that every module's name starts with.
    pub fn named(self, name: &str) -> Result<Self, Error> {
        Ok(Self { name: name::checked(name)?, ..self })
    }

    /// Sets the reset's polarity, and with it the names of the clock and the reset.
    #[must_use]
    pub fn with_reset(self, reset: Reset) -> Self {
        let encoder = self.encoder.with_reset(reset, self.shape.interface);
        let decoder = self.decoder.with_reset(reset, self.shape.interface);
        Self { reset, encoder, decoder, link: self.link.map(|link| link.with_reset(reset)), ..self }
    }

    /// Returns the reset's polarity.
    pub fn reset(&self) -> Reset {
        self.reset
    }

    /// Returns the name that every module's name starts with. The tops are `<name>_encoder` and
    /// `<name>_decoder`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the code that it encodes and decodes.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Returns the decoder's architecture.
    pub fn architecture(&self) -> Architecture {
        self.architecture
    }

    /// Returns the software that gives the decoder's answers, if the decoder takes soft values.
    pub fn bit_true_model(&self) -> Option<&QuantizedDecoder> {
        self.bit_true_model.as_ref()
    }

    /// Returns the degree of parallelism that was asked for.
    pub fn parallel(&self) -> Parallel {
        self.parallel
    }

    /// Returns a hint for the user, if the degree of parallelism is higher than the core can use, if it
    /// flags every word, or if its sync word is a poor one.
    pub fn hint(&self) -> Option<String> {
        self.link
            .as_ref()
            .and_then(|link| link.format().sync().hint())
            .or_else(|| self.decoders_hint())
    }

    fn decoders_hint(&self) -> Option<String> {
        if let Some(model) = &self.bit_true_model {
            return model.options().min_confidence?.hint(&self.code);
        }
        let ParallelLimit { max, full_is_a_pipeline } =
            self.architecture.parallel_limit(self.code.cyclic())?;
        let advice =
            if full_is_a_pipeline { "; --parallel full takes a word on every clock" } else { "" };
        matches!(self.parallel, Parallel::By(steps) if steps.get() > max).then(|| {
            format!(
                "this core can use no more than --parallel {max}, and takes {} cycles for a word{advice}",
                self.cycles_per_word()
            )
        })
    }

    /// Returns a one-line summary of how the decoder works, for a data sheet.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Returns the shape of its ports and its timing.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Returns the most cycles from the decoder taking a word to offering its result, without
    /// stalls. On narrow ports that is from the word's last transfer to the result's first.
    pub fn latency(&self) -> u64 {
        self.decoder.latency
    }

    /// Returns the mean [latency](Self::latency) of a word with 0, 1 and so on up to t errors. It
    /// is empty if the latency is fixed, or if the architecture has no model of its mean.
    pub fn mean_latencies(&self) -> &[u64] {
        &self.mean_latencies
    }

    /// Returns the most cycles for a word with one error, if all such words take the same steps.
    pub fn one_error_latency(&self) -> Option<u64> {
        let is_algebraic = matches!(self.architecture, Architecture::Euclid | Architecture::Gao);
        self.mean_latencies.get(1).copied().filter(|_| is_algebraic)
    }

    /// Returns the most cycles from the decoder taking a word to taking the next, without stalls.
    pub fn cycles_per_word(&self) -> u64 {
        self.decoder.cycles_per_word
    }

    /// Returns about how many cycles an `osd` core takes for this word of soft values, until it takes
    /// the next. That is `None` for other cores, with a fixed latency, or if the values are no word.
    pub fn cycles_for(&self, values: &[i8]) -> Option<u64> {
        let work = self.bit_true_model.as_ref()?.work(values).ok()??;
        Some(self.cycles_for.as_ref()?(work) as u64)
    }

    /// Returns whether every word takes the decoder's whole [latency](Self::latency).
    pub fn has_fixed_latency(&self) -> bool {
        self.decoder.has_fixed_latency
    }

    /// Returns the encoder's latency.
    pub fn encoder_latency(&self) -> u64 {
        self.encoder.latency
    }

    /// Returns the encoder's cycles for each word, which are one unless a port is narrow.
    pub fn encoder_cycles_per_word(&self) -> u64 {
        self.encoder.cycles_per_word
    }

    /// Returns how the encoder and the decoder, in that order, get back to their idle states after
    /// an upset. A formal proof of that can be written from it.
    pub fn recoveries(&self) -> &[Recovery; 2] {
        &self.recoveries
    }

    /// Returns the name of the output by which the instance `engine` in the decoder gives its
    /// answer: `message` if it corrects the message itself, and `message_error` if it gives the
    /// error. This is `None` for a pipeline, and for a decoder of soft values.
    pub fn engine_message_port(&self) -> Option<&'static str> {
        self.engine_message_port
    }

    /// Returns the encoder as a rust-hdl block, for `qrfec-sim`.
    pub fn encoder(&self) -> &dyn Block {
        &self.encoder.module
    }

    /// Returns the decoder as a rust-hdl block, for `qrfec-sim`.
    pub fn decoder(&self) -> &dyn Block {
        &self.decoder.module
    }

    /// Returns the encoder's ports.
    pub fn encoder_ports(&self) -> Vec<Port> {
        ports_of(&self.encoder.module)
    }

    /// Returns the decoder's ports.
    pub fn decoder_ports(&self) -> Vec<Port> {
        ports_of(&self.decoder.module)
    }

    /// Returns the options of the `qrfec` command that select this code, this decoder and any frames.
    pub fn options(&self) -> String {
        let frames = self.link.as_ref().map(|link| format!(" {}", link.format()));
        self.options_of_decoder() + &frames.unwrap_or_default()
    }

    /// Returns those options, but for the frames.
    pub fn options_of_decoder(&self) -> String {
        let model = self.bit_true_model.as_ref();
        let mut soft = model.map(QuantizedDecoder::options).unwrap_or_default();
        soft.order.take_if(|_| self.architecture == Architecture::Correlator);
        let options = crate::CoreOptions {
            architecture: model.is_none().then_some(self.architecture),
            soft_bits: model.map(QuantizedDecoder::bits),
            soft,
            parallel: Some(self.parallel),
            shape: self.shape,
            reset: self.reset,
            ..Default::default()
        };
        format!("{} {options}", self.code.options())
    }

    /// Returns the name and the text of a Verilog file for each distinct module, each after those
    /// that it uses.
    pub fn verilog(&self) -> Vec<(String, String)> {
        files::verilog(&self.name, &self.options(), &self.tops())
    }

    /// Returns the files as [`verilog`](Self::verilog) does, but in VHDL. That fails if VHDL does
    /// not allow the core's name.
    pub fn vhdl(&self) -> Result<Vec<(String, String)>, Error> {
        files::vhdl(&self.name, &self.options(), &self.tops())
    }

    fn tops(&self) -> Vec<&Module> {
        let link = self.link.iter().flat_map(|link| [&link.transmitter, &link.receiver]);
        [&self.encoder, &self.decoder].into_iter().chain(link).map(|top| &top.module).collect()
    }
}

impl fmt::Debug for Core {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Core({} {})", self.name, self.options())
    }
}
