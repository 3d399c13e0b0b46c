//! A decoder's steps in the notation of the papers.
//!
//! ```
//! use qrfec_analysis::explain::Explanation;
//! use qrfec_codec::{Algorithm, Code, Decoder};
//!
//! let decoder = Decoder::new(&Code::new(41)?, Algorithm::Euclid)?;
//! let text = Explanation::of_errors(&decoder, 0, &[1, 7, 23, 36])?.to_string();
//! assert!(text.contains("roots β^-1, β^-7, β^-23, β^-36"));
//! # Ok::<(), qrfec_analysis::Error>(())
//! ```

mod explanation;
mod narrator;
pub mod notation;
mod soft;
mod wrap;

pub use explanation::{Explanation, error_at};
pub use soft::SoftExplanation;
pub use wrap::wrapped;
