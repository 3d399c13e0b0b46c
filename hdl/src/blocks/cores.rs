//! The encoder and the decoder of a [`Core`]. Their reset is `rst`, whatever the core's own.

use super::pins::{Pin, typed_block};
use crate::{Core, Error};
use qrfec_circuit::{Module, Running};
use rust_hdl_core::prelude::*;

typed_block! {
    /// A core's encoder. `MESSAGE` and `WORD` are the bits of its two `tdata`: whole bytes.
    ///
    /// ```
    /// use qrfec_hdl::{Architecture, Core, Parallel, blocks::Encoder};
    /// use rust_hdl_core::prelude::*;
    ///
    /// let core = Core::new(&"golay24".parse()?, Architecture::Trap, Parallel::Full)?;
    /// let mut encoder = Encoder::<16, 24>::new(&core)?;
    /// (encoder.s_axis_tdata.next, encoder.s_axis_tvalid.next) = (0xd78.into(), true);
    /// for cycle in 0..3 {
    ///     encoder.rst.next = cycle == 0;
    ///     for level in [false, true] {
    ///         encoder.clk.next = level.into();
    ///         simulate(&mut encoder, 10);
    ///     }
    /// }
    /// assert!(encoder.m_axis_tvalid.val() && encoder.m_axis_tdata.val() == 0xd7880f);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct Encoder<const MESSAGE, const WORD> {
        /// The clock.
        pub clk: Signal<In, Clock>,
        /// The reset, which is synchronous and active high.
        pub rst: Signal<In, Bit>,
        /// The message, in the low bits.
        pub s_axis_tdata: Signal<In, Bits<MESSAGE>>,
        /// The source offers a message.
        pub s_axis_tvalid: Signal<In, Bit>,
        /// The incoming transfer ends a packet.
        pub s_axis_tlast: Signal<In, Bit>,
        /// The encoder can take a message.
        pub s_axis_tready: Signal<Out, Bit>,
        /// The codeword, in the low bits.
        pub m_axis_tdata: Signal<Out, Bits<WORD>>,
        /// The encoder offers a codeword.
        pub m_axis_tvalid: Signal<Out, Bit>,
        /// The outgoing transfer ends a packet.
        pub m_axis_tlast: Signal<Out, Bit>,
        /// The sink can take a codeword.
        pub m_axis_tready: Signal<In, Bit>,
    }
    counts: [];
}

impl<const MESSAGE: usize, const WORD: usize> Encoder<MESSAGE, WORD> {
    /// Returns the encoder of a core.
    pub fn new(core: &Core) -> Result<Self, Error> {
        Self::around(&core.encoder.described)
    }
}

typed_block! {
    /// A core's decoder. `WORD` and `MESSAGE` are the bits of its two `tdata`: whole bytes.
    ///
    /// ```
    /// use qrfec_hdl::{Architecture, Core, Parallel, blocks::Decoder};
    /// use rust_hdl_core::prelude::*;
    ///
    /// let core = Core::new(&"golay24".parse()?, Architecture::Trap, Parallel::Full)?;
    /// let mut decoder = Decoder::<24, 16>::new(&core)?;
    /// (decoder.s_axis_tdata.next, decoder.s_axis_tvalid.next) = (0xd78808.into(), true);
    /// for cycle in 0..2 + core.latency() {
    ///     decoder.rst.next = cycle == 0;
    ///     for level in [false, true] {
    ///         decoder.clk.next = level.into();
    ///         simulate(&mut decoder, 10);
    ///     }
    /// }
    /// assert!(decoder.m_axis_tvalid.val() && decoder.m_axis_tdata.val() == 0xd78);
    /// assert_eq!(decoder.m_axis_tuser.val(), 3 << 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct Decoder<const WORD, const MESSAGE> {
        /// The clock.
        pub clk: Signal<In, Clock>,
        /// The reset, which is synchronous and active high.
        pub rst: Signal<In, Bit>,
        /// The received word, in the low bits.
        pub s_axis_tdata: Signal<In, Bits<WORD>>,
        /// The source offers a word.
        pub s_axis_tvalid: Signal<In, Bit>,
        /// The incoming transfer ends a packet.
        pub s_axis_tlast: Signal<In, Bit>,
        /// The decoder can take a word.
        pub s_axis_tready: Signal<Out, Bit>,
        /// The message, in the low bits.
        pub m_axis_tdata: Signal<Out, Bits<MESSAGE>>,
        /// Bit 0 flags an uncorrectable word, and the others count the errors.
        pub m_axis_tuser: Signal<Out, Bits<8>>,
        /// The decoder offers a message.
        pub m_axis_tvalid: Signal<Out, Bit>,
        /// The outgoing transfer ends a packet.
        pub m_axis_tlast: Signal<Out, Bit>,
        /// The sink can take a message.
        pub m_axis_tready: Signal<In, Bit>,
    }
    counts: [];
}

impl<const WORD: usize, const MESSAGE: usize> Decoder<WORD, MESSAGE> {
    /// Returns the decoder of a core.
    pub fn new(core: &Core) -> Result<Self, Error> {
        Self::around(&core.decoder.described)
    }
}
