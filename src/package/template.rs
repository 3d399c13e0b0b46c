//! The texts in `templates`, which are written in Jinja.

use minijinja::syntax::SyntaxConfig;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value};
use qrfec_hdl::wording::counted;

macro_rules! with_texts {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("templates/", $name)))),*] };
}

const TEMPLATES: &[(&str, &str)] = with_texts![
    "c/Makefile",
    "c/banner.h",
    "c/coset.c",
    "c/datasheet.md",
    "c/encoder.c",
    "c/header.h",
    "c/kasami.c",
    "c/test.c",
    "c/trap.c",
    "component.md",
    "datasheet.md",
    "formal/claims.v",
    "formal/core.v",
    "formal/handshake.v",
    "formal/netlist.awk",
    "formal/recovery.v",
    "formal/round_trip.v",
    "formal/rules.mk",
    "verilog/Makefile",
    "verilog/banner.v",
    "verilog/component_tb.v",
    "verilog/example.v",
    "verilog/files.md",
    "verilog/fusesoc.core",
    "verilog/ports.v",
    "verilog/soft_example.v",
    "verilog/testbench.v",
    "vhdl/Makefile",
    "vhdl/banner.vhd",
    "vhdl/component_tb.vhd",
    "vhdl/example.vhd",
    "vhdl/files.md",
    "vhdl/fusesoc.core",
    "vhdl/ports.vhd",
    "vhdl/soft_example.vhd",
    "vhdl/testbench.vhd",
];

/// The path and the text of each file, from its path and its template.
pub(super) fn render(
    files: &[(String, impl AsRef<str>)],
    values: &Value,
) -> Result<Vec<(String, String)>, minijinja::Error> {
    let mut syntax = SyntaxConfig::builder();
    syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true);
    let mut environment = Environment::new();
    environment.set_syntax(syntax.build()?);
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.add_filter("counted", |count: u64, noun: &str| counted(count, noun));
    environment.set_loader(|name| {
        Ok(TEMPLATES.iter().find(|template| template.0 == name).map(|template| template.1))
    });
    let render = |template: &str| environment.get_template(template)?.render(values);
    files.iter().map(|(path, template)| Ok((path.clone(), render(template.as_ref())?))).collect()
}
