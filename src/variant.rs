//! What can be changed about a code once it is named.

use anyhow::{Context, Error, Result, ensure};
use qrfec_codec::Code;
use qrfec_formats::words::{Contents, parse_value};

#[derive(Clone, Debug, Default)]
pub struct Variant {
    pub generator: Option<u64>,
    pub extended: bool,
    pub shorten: Option<usize>,
    /// As the user spelled it, since its width depends on the rest.
    pub mask: Option<String>,
    pub max_errors: Option<usize>,
}

impl Variant {
    pub fn apply(&self, code: &Code) -> Result<Code> {
        ensure!(
            self.shorten.is_none() || code.shortening() == 0,
            "this code is shortened by {} already; give the full code and the whole --shorten",
            code.shortening()
        );
        let code = code.clone().with_generator(self.generator.unwrap_or(code.generator()))?;
        let code = if self.extended { code.extended() } else { code }
            .shortened(self.shorten.unwrap_or(0))?;
        let mask = self.mask.as_deref().map(|mask| parse_value(mask, Contents::words(&code)));
        let mask = mask.transpose().map_err(Error::msg).context("--mask")?;
        Ok(self
            .max_errors
            .into_iter()
            .try_fold(code.with_mask(mask.unwrap_or(0))?, Code::with_max_errors)?)
    }
}
