#![doc = include_str!("../README.md")]

mod algebraic;
mod algorithm;
mod basis;
mod batch;
mod code;
pub mod confidence;
mod corrector;
mod cyclic;
mod decoded;
mod decoder;
mod emit;
mod error;
mod field;
mod form;
pub mod frame;
mod index_sets;
mod kasami;
mod layout;
mod limits;
mod linear_map;
mod lookup;
mod names;
mod options;
mod orbits;
mod ordered;
mod patterns;
mod poly;
mod presets;
mod quantized;
mod receiver;
mod simd;
mod soft;
mod soft_options;
mod step;
mod threads;
mod trap;
mod wiring;
mod word;

pub use algorithm::Algorithm;
pub use code::Code;
pub use confidence::Confidence;
pub use decoded::{Decoded, NarrowDecoded};
pub use decoder::Decoder;
pub use emit::Emit;
pub use error::Error;
pub use poly::Poly;
pub use quantized::{QuantizedDecoder, SoftMethod};
pub use receiver::SoftReceiver;
pub use soft::SoftDecoder;
pub use soft_options::SoftOptions;
pub use step::Step;
pub use word::{Message, Word, hard_decisions};

/// Words as sets of positions, and as vectors over GF(2).
pub mod bits {
    pub use crate::basis::{BasisRow, eliminate};
    pub use crate::layout::weights::distance;
    pub use crate::patterns::{Patterns, binomial, random_pattern};
    pub use crate::word::{from_positions, gather, hex, mask, positions, scatter};
}

/// What a decoder is built from, in hardware as in software.
///
/// A decoder works on the plain [`Cyclic`](plan::Cyclic) code, and a [`Wiring`](plan::Wiring)
/// relates that to the words as they are sent. Trapping follows a [`Schedule`](plan::Schedule), or
/// tests both [`Halves`](plan::Halves). The algebraic decoders evaluate a
/// [`Spectrum`](plan::Spectrum) in its [`Field`](plan::Field), and solve the equations of the
/// [`IndexSets`](plan::IndexSets). A correlator sums the values of each [`Pair`](plan::Pair), and
/// ordered statistics follow a [`SearchPlan`](plan::SearchPlan).
///
/// ```
/// use qrfec_codec::Code;
/// use qrfec_codec::plan::{Schedule, Spectrum};
///
/// let code = Code::new(41)?;
/// assert_eq!(Spectrum::new(code.cyclic()).field.m, 20);
/// assert_eq!(Schedule::stored(41).passes, 5);
/// # Ok::<(), qrfec_codec::Error>(())
/// ```
pub mod plan {
    pub use crate::algebraic::attempts::Attempt;
    pub use crate::algebraic::determinant::{Expansion, Term};
    pub use crate::algebraic::syndromes::Spectrum;
    pub use crate::cyclic::Cyclic;
    pub use crate::field::Logarithms;
    pub use crate::field::{Element, Field};
    pub use crate::index_sets::{Entry, Equation, IndexSets, Unknown};
    pub use crate::kasami::{
        cover::Cover,
        decoder::{Hit, Kasami},
    };
    pub use crate::ordered::{FlipList, SearchPlan, Work};
    pub use crate::quantized::Pair;
    pub use crate::trap::schedule::{Halves, Schedule};
    pub use crate::wiring::Wiring;
}

/// The searches that found the stored [plans](plan), and the proof of a schedule.
pub mod search {
    pub use crate::algebraic::rare::{Rarity, find_rare_patterns};
    pub use crate::algebraic::search::search_index_sets;
    pub use crate::kasami::{proof::prove_cover, search::search_cover};
    pub use crate::limits::search::search_limit;
    pub use crate::trap::proof::{Window, find_missed_pattern};
    pub use crate::trap::search::search_schedule;
}
