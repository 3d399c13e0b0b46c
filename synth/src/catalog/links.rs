//! The receivers that can be built around the measured decoders.

use super::budget::{Candidate, Figures};
use super::measured::{MeasuredCore, WORD_ERROR_RATE};
use super::shorten::shortened;
use crate::Target;
use qrfec_analysis::ber::threshold;
use qrfec_codec::frame::{FrameFormat, FrameOptions};
use qrfec_codec::{Code, Error};
use qrfec_hdl::Pace;

/// Links are compared by the signal that they need to lose no more than this share of their frames.
pub const FRAME_LOSS: f64 = 1e-3;

/// The catalog has no latencies. None exceeds the cycles for a word by more than the length and this.
const MAX_PIPELINE_STAGES: u64 = 40;
/// The stages around a decoder run at about this clock rate on an HX8K.
const STAGES_MHZ: f64 = 110.0;
/// Those stages take so many logic cells for each bit of the sync word, and their counters so many for each
/// bit of an address in the ring. Each bit of the CRC, of a message and of a hard word takes one more.
const CELLS_PER_SYNC_BIT: u64 = 3;
const CELLS_PER_ADDRESS_BIT: u64 = 27;
/// A UP5K reaches about this share of an HX8K's clock rate.
const UP5K_SPEED: f64 = 0.38;
const BRAM_BITS: u64 = 4096;

/// A receiver on an iCE40. Its figures are estimated from those of its decoder.
#[derive(Clone, Debug, PartialEq)]
pub struct EstimatedLink {
    /// The options of `qrfec generate` that select it.
    pub options: String,
    /// Its decoder.
    pub decoder: MeasuredCore,
    /// Its frames.
    pub format: FrameFormat,
    /// The logic cells of the whole receiver.
    pub logic_cells: u64,
    /// Its block RAMs.
    pub brams: u64,
    /// Its highest clock rate.
    pub fmax_mhz: f64,
    /// The clock cycles for each symbol at which it keeps up. The data sheet has no more.
    pub cycles_per_symbol: u64,
    /// The Es/N0 at which it loses [`FRAME_LOSS`] of its frames, where Es is the energy of a symbol.
    pub esn0_db: f64,
}

/// Returns a link around each core. Where shortening the code saves padding, that link is there too.
/// The `target` is one of the two iCE40s.
pub fn links(
    cores: &[MeasuredCore],
    options: &FrameOptions,
    target: Target,
) -> Result<Vec<EstimatedLink>, Error> {
    let mut links = Vec::new();
    for core in cores {
        let Some(link) = EstimatedLink::around(core.clone(), options)? else { continue };
        let needed = link.format.checked_bits().div_ceil(link.format.words()) as u64;
        let fitted = shortened(core, needed)
            .filter(|fitted| cores.iter().all(|core| core.options != fitted.options));
        links.push(link);
        links
            .extend(fitted.map(|core| EstimatedLink::around(core, options)).transpose()?.flatten());
    }
    if target == Target::Up5k {
        links.iter_mut().for_each(|link| link.fmax_mhz = (UP5K_SPEED * link.fmax_mhz).round());
    }
    Ok(links)
}

impl EstimatedLink {
    /// Returns the link around a decoder, or `None` if the options ask for no frames.
    pub fn around(decoder: MeasuredCore, options: &FrameOptions) -> Result<Option<Self>, Error> {
        let MeasuredCore { n, k, d, cycles_per_word, soft_bits, .. } = decoder;
        let code: Code = format!("{n},{k},{d}").parse()?;
        let Some(format) = options.format(&code)? else { return Ok(None) };
        let word_error_rate = |db: f64| match soft_bits {
            Some(_) => {
                threshold::soft_word_error_rate(&code, (decoder.ebn0_db, WORD_ERROR_RATE), db)
            }
            None => threshold::hard_word_error_rate(&code, db),
        };
        let esn0_db = threshold::of_frames(&format, word_error_rate, FRAME_LOSS)
            + 10.0 * decoder.rate().log10();
        let pace = Pace::new(&format, cycles_per_word, cycles_per_word + n + MAX_PIPELINE_STAGES);
        let registers = format.crc().bits() as u64 + k + if soft_bits.is_some() { 0 } else { n };
        let stages = CELLS_PER_SYNC_BIT * format.sync().length() as u64
            + CELLS_PER_ADDRESS_BIT * u64::from(pace.buffered_symbols.ilog2());
        let ring_bits = pace.buffered_symbols * soft_bits.unwrap_or(1).next_power_of_two();
        let given = [
            options.crc.map(|crc| format!(" --crc {crc}")),
            options.sync.map(|sync| format!(" --sync {sync}")),
        ];
        Ok(Some(Self {
            options: format!("{} --frame {}", decoder.options, format.payload_bytes())
                + &String::from_iter(given.into_iter().flatten()),
            logic_cells: decoder.logic_cells + stages + registers,
            // One more holds the payload.
            brams: decoder.brams + ring_bits.div_ceil(BRAM_BITS) + 1,
            fmax_mhz: decoder.fmax_mhz.min(STAGES_MHZ),
            cycles_per_symbol: pace.cycles_per_symbol,
            decoder,
            format,
            esn0_db,
        }))
    }

    /// Returns the Eb/N0 that it needs, where Eb is the energy of a whole frame for each bit of its
    /// payload. So the sync word, the CRC and the padding all count.
    pub fn ebn0_db(&self) -> f64 {
        self.esn0_db - 10.0 * self.format.rate().log10()
    }
}

impl Candidate for EstimatedLink {
    fn figures(&self) -> Figures {
        let &Self { logic_cells, brams, fmax_mhz, cycles_per_symbol, .. } = self;
        let symbols_per_cycle = (cycles_per_symbol as f64).recip();
        let (ebn0_db, bits_per_cycle) = (self.ebn0_db(), symbols_per_cycle * self.format.rate());
        Figures {
            ebn0_db,
            logic_cells,
            brams,
            fmax_mhz,
            bits_per_cycle,
            symbols_per_cycle,
            ..self.decoder.figures()
        }
    }
}
