//! What a user can change about a code once it is named.

use crate::words::{Contents, parse_value};
use qrfec_codec::Code;

/// The options that vary a code, as the command and the Python module take them.
///
/// ```
/// use qrfec_formats::Variant;
///
/// let variant = Variant { extended: true, mask: Some("0xff".into()), ..Variant::default() };
/// assert_eq!(variant.apply(&"23".parse()?)?.encode(0xd78), 0xd7880f ^ 0xff);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Variant {
    /// One of the length's two generator polynomials.
    pub generator: Option<u64>,
    /// Whether an overall parity bit is appended.
    pub extended: bool,
    /// The number of message bits that are zero and not sent.
    pub shorten: Option<usize>,
    /// The word that is XORed onto every codeword. It stays text until its width is known.
    pub mask: Option<String>,
    /// The most errors that are corrected.
    pub max_errors: Option<usize>,
}

/// Why a [`Variant`] does not suit a code.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum VariantError {
    /// The code is shortened by so many bits already.
    #[error("this code is shortened by {0} already; give the full code and the whole --shorten")]
    ShortenedTwice(usize),
    /// The mask is no word of the code.
    #[error("--mask")]
    Mask(#[source] crate::Error),
    /// There is no such code.
    #[error(transparent)]
    Codec(#[from] qrfec_codec::Error),
}

impl Variant {
    /// Returns this variant of `code`.
    pub fn apply(&self, code: &Code) -> Result<Code, VariantError> {
        if self.shorten.is_some() && code.shortening() > 0 {
            return Err(VariantError::ShortenedTwice(code.shortening()));
        }
        let code = code.clone().with_generator(self.generator.unwrap_or(code.generator()))?;
        let code = if self.extended { code.extended() } else { code }
            .shortened(self.shorten.unwrap_or(0))?;
        let mask = self.mask.as_deref().map(|mask| parse_value(mask, Contents::words(&code)));
        let mask = mask.transpose().map_err(VariantError::Mask)?;
        let code = code.with_mask(mask.unwrap_or(0))?;
        Ok(self.max_errors.into_iter().try_fold(code, Code::with_max_errors)?)
    }
}
