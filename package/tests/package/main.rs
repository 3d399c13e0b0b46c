//! What a package holds, and what it does to a folder. These tests start no process. Those in
//! `tests/e2e` give packages to simulators, linters and provers.

mod data_sheets;
mod hdl_style;
mod install;
mod refusals;
mod test_words;

use qrfec_package::{Lang, Package};

#[track_caller]
fn package(options: &str, lang: Lang) -> Package {
    let (code, options) = qrfec_testing::select(options);
    Package::new(&code, &options, lang).unwrap()
}

#[track_caller]
fn data_sheet(options: &str) -> String {
    package(options, Lang::Verilog).file("README.md").unwrap().into()
}
