//! Encoders and decoders for the binary quadratic residue (QR) codes of length 7 to 127.
//!
//! A word of a plain code is an integer whose bit i is the coefficient of x^i. Encoding is
//! systematic, with the message in the high bits. An extended word is one bit higher, above its
//! overall parity bit. [`Code::from_matrix`] takes any other layout.
//!
//! ```
//! use qrfec_codec::{Code, Decoded, Decoder};
//!
//! let code: Code = "golay24".parse()?;
//! let sent = code.encode(0xd78);
//! assert_eq!(sent, 0xd7880f);
//!
//! let decoder = Decoder::fastest(&code);
//! assert_eq!(decoder.decode(sent ^ 0x100101), Decoded { message: 0xd78, errors: Some(3) });
//! assert_eq!(decoder.decode(sent ^ 0x00000f).errors, None);
//! # Ok::<(), qrfec_codec::Error>(())
//! ```

mod algebraic;
mod algorithm;
mod basis;
mod code;
mod cyclic;
mod decoder;
mod error;
mod field;
mod form;
mod layout;
mod linear_map;
mod lookup;
mod options;
mod patterns;
mod poly;
mod presets;
mod simd;
mod soft;
mod step;
mod trap;
mod wiring;
mod word;

pub use algorithm::Algorithm;
pub use code::Code;
pub use decoder::{Decoded, Decoder};
pub use error::Error;
pub use soft::SoftDecoder;
pub use word::{Message, Word};

/// What the other qrfec crates need to build and check hardware. No stable interface: they pin
/// this crate's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::algebraic::index_sets::{Entry, Equation, IndexSets, Unknown};
    pub use crate::algebraic::search::search_index_sets;
    pub use crate::algebraic::syndromes::Spectrum;
    pub use crate::basis::{BasisRow, eliminate};
    pub use crate::cyclic::Cyclic;
    pub use crate::field::{Element, Field};
    pub use crate::layout::weights::distance;
    pub use crate::lookup::SortedTable;
    pub use crate::options::options;
    pub use crate::patterns::{Patterns, binomial, random_pattern};
    pub use crate::poly::Poly;
    pub use crate::step::Step;
    pub use crate::trap::proof::{Window, find_missed_pattern};
    pub use crate::trap::schedule::{Halves, Schedule};
    pub use crate::trap::search::search_schedule;
    pub use crate::wiring::Wiring;
    pub use crate::word::{from_positions, gather, mask, positions, scatter};
}
