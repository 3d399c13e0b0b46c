//! Writes a package.

use crate::code::Code;
use crate::error::raised;
use anyhow::{Result, ensure};
use pyo3::prelude::*;
use qrfec_hdl::{CoreOption, CoreOptions};
use qrfec_package::{Design, Lang, Package};
use std::collections::HashMap;
use std::path::PathBuf;

/// Takes each keyword's value as text. Returns the report as JSON, and any hint.
#[pyfunction]
pub fn generate(
    py: Python<'_>,
    code: &Code,
    out: PathBuf,
    keywords: HashMap<String, String>,
) -> PyResult<(String, Option<String>)> {
    let (mut options, mut lang) = (CoreOptions::default(), Lang::default());
    for (keyword, text) in &keywords {
        set(&mut options, &mut lang, keyword, text)
            .map_err(|error| raised(error.context(keyword.clone())))?;
    }
    let write = || -> Result<_> {
        let package = Package::new(&code.0, &options, lang)?;
        let report = qrfec::generate_json(&package, &package.install(&out)?);
        let hint =
            if let Design::Hardware(hardware) = &package.design { hardware.hint() } else { None };
        Ok((report.to_string(), hint))
    };
    py.detach(write).map_err(raised)
}

fn set(options: &mut CoreOptions, lang: &mut Lang, keyword: &str, text: &str) -> Result<()> {
    match &keyword.replace('_', "-")[..] {
        "lang" => *lang = text.parse()?,
        // The report is JSON in any case.
        "json" => {}
        name => {
            let keywords = CoreOption::all().iter().map(|option| option.name.replace('-', "_"));
            ensure!(
                CoreOption::named(name).is_ok(),
                "there is no such keyword; there are lang, {}",
                Vec::from_iter(keywords).join(", ")
            );
            options.set(name, text)?;
        }
    }
    Ok(())
}
