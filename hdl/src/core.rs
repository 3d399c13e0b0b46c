//! An encoder and a decoder for one code.

use crate::circuit::Module;
use crate::engine::Decoding;
use crate::port::ports_of;
use crate::recovery::Recovery;
use crate::{
    Architecture, Error, Parallel, Port, Protocol, Reset, Shape, files, kasami, name, soft, stream,
    trap,
};
use qrfec_codec::{Code, QuantizedDecoder};
use rust_hdl_core::block::Block;
use std::fmt;
use std::sync::Arc;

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
    /// Of the encoder, and of the decoder.
    latencies: [usize; 2],
    cycles_per_word: [usize; 2],
    has_fixed_latency: bool,
    mean_latencies: Vec<u64>,
    recoveries: [Recovery; 2],
    engine_message_port: Option<&'static str>,
    reset: Reset,
    /// The encoder and the decoder, with `clk` and `rst`.
    pub(crate) described: [Arc<Module>; 2],
    /// The same with the ports that were asked for.
    tops: [Module; 2],
}

impl Core {
    /// Builds the cores, if the architecture [serves](Architecture::serves) the code.
    pub fn new(code: &Code, architecture: Architecture, parallel: Parallel) -> Result<Self, Error> {
        Self::shaped(code, architecture, parallel, Shape::default())
    }

    /// The same in another shape, if the architecture can take it.
    pub fn shaped(
        code: &Code,
        architecture: Architecture,
        parallel: Parallel,
        shape: Shape,
    ) -> Result<Self, Error> {
        if !architecture.serves(code) {
            return Err(architecture.refusal(code));
        }
        let decoding = architecture.decoding(code.cyclic(), parallel);
        let cycles_saved: Vec<usize> = match &decoding {
            Decoding::Machine(engine) if !shape.has_fixed_latency => {
                engine.mean_latencies.iter().map(|mean| engine.latency - mean).collect()
            }
            _ => Vec::new(),
        };
        let engine_message_port = match &decoding {
            Decoding::Machine(engine) => Some(engine.message_port()),
            Decoding::Logic { .. } => None,
        };
        let decoder = stream::decoder(code, decoding, &shape)?;
        let core = Self::around(code, architecture, parallel, shape, decoder)?;
        let mean_latencies =
            cycles_saved.iter().map(|&saved| core.latency() - saved as u64).collect();
        Ok(Self { mean_latencies, engine_message_port, ..core })
    }

    /// Builds cores whose decoder takes soft values, and gives the very answers of `model`.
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
        let decoder = soft::decoder(model, parallel, &shape)?;
        let core =
            Self::around(model.code(), Architecture::of(model.method()), parallel, shape, decoder)?;
        Ok(Self { bit_true_model: Some(model.clone()), ..core })
    }

    fn around(
        code: &Code,
        architecture: Architecture,
        parallel: Parallel,
        shape: Shape,
        (decoder, summary): (stream::Top, String),
    ) -> Result<Self, Error> {
        let has_fixed_latency = decoder.is_steady;
        let both = [stream::encoder(code, &shape)?, decoder];
        let (latencies, cycles_per_word) = (
            both.each_ref().map(|top| top.latency),
            both.each_ref().map(|top| top.cycles_per_word),
        );
        let (name, reset) = (format!("qr{}", code.n()), Reset::default());
        let recoveries = both.each_ref().map(|top| top.recovery.clone());
        let described = both.map(|top| Arc::new(top.module));
        Ok(Self {
            code: code.clone(),
            architecture,
            parallel,
            bit_true_model: None,
            name,
            summary,
            shape,
            latencies,
            cycles_per_word,
            has_fixed_latency,
            mean_latencies: Vec::new(),
            recoveries,
            engine_message_port: None,
            reset,
            tops: tops(&described, reset, shape),
            described,
        })
    }

    /// Sets the name that every module's name starts with.
    pub fn named(self, name: &str) -> Result<Self, Error> {
        Ok(Self { name: name::checked(name)?, ..self })
    }

    /// Sets the reset's polarity, and with it the names of the clock and the reset.
    #[must_use]
    pub fn with_reset(self, reset: Reset) -> Self {
        Self { reset, tops: tops(&self.described, reset, self.shape), ..self }
    }

    /// The reset's polarity.
    pub fn reset(&self) -> Reset {
        self.reset
    }

    /// The tops are `<name>_encoder` and `<name>_decoder`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The decoder's architecture.
    pub fn architecture(&self) -> Architecture {
        self.architecture
    }

    /// If the decoder takes soft values, the software that gives its answers.
    pub fn bit_true_model(&self) -> Option<&QuantizedDecoder> {
        self.bit_true_model.as_ref()
    }

    /// The name under which [`bit_true_model`](Self::bit_true_model) was released.
    #[doc(hidden)]
    pub fn twin(&self) -> Option<&QuantizedDecoder> {
        self.bit_true_model()
    }

    /// The degree of parallelism that was asked for.
    pub fn parallel(&self) -> Parallel {
        self.parallel
    }

    /// A hint, if the degree of parallelism asked for more than it gave.
    pub fn hint(&self) -> Option<String> {
        let (most, advice) = match self.architecture {
            _ if self.code.t() == 0 => return None,
            Architecture::Trap => (
                trap::most_steps_short_of_full(self.code.cyclic())?,
                "; --parallel full takes a word on every clock",
            ),
            Architecture::Kasami => (kasami::MAX_WINDOWS, ""),
            _ => return None,
        };
        matches!(self.parallel, Parallel::By(steps) if steps.get() > most).then(|| {
            format!(
                "this core can use no more than --parallel {most}, and takes {} cycles for a word{advice}",
                self.cycles_per_word()
            )
        })
    }

    /// How the decoder works, in a phrase.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Its shape.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The most cycles from the decoder taking a word to offering its result, without stalls. On
    /// narrow ports that is from the word's last transfer to the result's first.
    pub fn latency(&self) -> u64 {
        self.latencies[1] as u64
    }

    /// The mean [latency](Self::latency) of a word with 0, 1 and so on up to t errors. It is empty
    /// if the latency is fixed, or if the architecture has no model of its mean.
    pub fn mean_latencies(&self) -> &[u64] {
        &self.mean_latencies
    }

    /// The most cycles from the decoder taking a word to taking the next, without stalls.
    pub fn cycles_per_word(&self) -> u64 {
        self.cycles_per_word[1] as u64
    }

    /// Whether every word takes the decoder's whole [latency](Self::latency).
    pub fn has_fixed_latency(&self) -> bool {
        self.has_fixed_latency
    }

    /// The encoder's latency.
    pub fn encoder_latency(&self) -> u64 {
        self.latencies[0] as u64
    }

    /// The encoder's cycles for each word, which are one unless a port is narrow.
    pub fn encoder_cycles_per_word(&self) -> u64 {
        self.cycles_per_word[0] as u64
    }

    /// How the encoder and the decoder get back to their idle states after an upset.
    #[doc(hidden)]
    pub fn recoveries(&self) -> &[Recovery; 2] {
        &self.recoveries
    }

    /// Whether either core has a state machine, whose unused states synthesis must be told to keep.
    #[doc(hidden)]
    pub fn has_state_machine(&self) -> bool {
        self.tops.iter().any(Module::has_state_machine)
    }

    /// If a hard decoder takes one word at a time, the output by which its engine answers.
    #[doc(hidden)]
    pub fn engine_message_port(&self) -> Option<&'static str> {
        self.engine_message_port
    }

    /// The encoder as a rust-hdl block, for `qrfec-sim`.
    pub fn encoder(&self) -> &dyn Block {
        &self.tops[0]
    }

    /// The decoder as a rust-hdl block, for `qrfec-sim`.
    pub fn decoder(&self) -> &dyn Block {
        &self.tops[1]
    }

    /// The encoder's ports.
    pub fn encoder_ports(&self) -> Vec<Port> {
        ports_of(&self.tops[0])
    }

    /// The decoder's ports.
    pub fn decoder_ports(&self) -> Vec<Port> {
        ports_of(&self.tops[1])
    }

    /// The options of the `qrfec` command that select this code and decoder.
    pub fn options(&self) -> String {
        let code = self.code.options();
        let kind = match &self.bit_true_model {
            None => format!("--arch {}", self.architecture),
            Some(model) if self.architecture == Architecture::Correlator => {
                format!("--soft-bits {}", model.bits())
            }
            Some(model) => format!("--soft-bits {} --order {}", model.bits(), model.order()),
        };
        format!(
            "{code} {kind} --parallel {}{}{}",
            self.parallel,
            self.shape.options(),
            self.reset.option()
        )
    }

    /// The name and the text of a file for each distinct module, each after those that it uses.
    pub fn verilog(&self) -> Vec<(String, String)> {
        files::verilog(&self.name, &self.options(), &self.tops.each_ref())
    }

    /// The same in VHDL, if the name suits that.
    pub fn vhdl(&self) -> Result<Vec<(String, String)>, Error> {
        files::vhdl(&self.name, &self.options(), &self.tops.each_ref())
    }
}

fn tops(described: &[Arc<Module>; 2], reset: Reset, shape: Shape) -> [Module; 2] {
    described.each_ref().map(|top| reset.apply(Module::clone(top))).map(|top| {
        match shape.interface {
            Protocol::Axis => stream::with_attributes(top, reset),
            Protocol::Plain => top,
        }
    })
}

impl fmt::Debug for Core {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Core({} {})", self.name, self.options())
    }
}
