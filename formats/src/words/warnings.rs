//! The warnings of a parser about a file that it could read.

use std::sync::{Arc, OnceLock};

#[derive(Clone, Debug)]
pub(super) struct Warning {
    pub text: String,
    /// The values of `--where` that would settle the warning.
    pub conditions: Vec<String>,
}

/// Keeps the first warning about a file. All clones share it.
#[derive(Clone, Default)]
pub(super) struct Warnings(Arc<OnceLock<Warning>>);

impl Warnings {
    pub fn warn(&self, text: String) {
        self.add(Warning { text, conditions: Vec::new() });
    }

    pub fn add(&self, warning: Warning) {
        _ = self.0.set(warning);
    }

    pub fn text(&self) -> Option<String> {
        self.0.get().map(|warning| warning.text.clone())
    }

    pub fn conditions(&self) -> &[String] {
        self.0.get().map_or(&[], |warning| &warning.conditions)
    }
}
