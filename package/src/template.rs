//! The texts in `templates`, which are written in Jinja.

use crate::Error;
use minijinja::syntax::SyntaxConfig;
use minijinja::{AutoEscape, Environment, ErrorKind, Output, State, UndefinedBehavior, Value};
use qrfec_hdl::wording::counted;

macro_rules! with_texts {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("templates/", $name)))),*] };
}

const TEMPLATES: &[(&str, &str)] = with_texts![
    "c/Makefile",
    "c/banner.h",
    "c/bits.c",
    "c/coset.c",
    "c/datasheet.md",
    "c/encoder.c",
    "c/frames.c",
    "c/frames.h",
    "c/frames.md",
    "c/frames_test.c",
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
    "formal/progress.v",
    "formal/recovery.v",
    "formal/round_trip.v",
    "formal/rules.mk",
    "frames.md",
    "link.md",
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

/// Takes the path and the template of each file, and returns its path and its text.
pub(crate) fn render(
    files: &[(String, impl AsRef<str>)],
    values: &Value,
) -> Result<Vec<(String, String)>, Error> {
    render_all(files, values).map_err(|error| Error::Template(error.to_string()))
}

fn render_all(
    files: &[(String, impl AsRef<str>)],
    values: &Value,
) -> Result<Vec<(String, String)>, minijinja::Error> {
    let mut syntax = SyntaxConfig::builder();
    syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true);
    let mut environment = Environment::new();
    environment.set_syntax(syntax.build()?);
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.set_formatter(refuse_none);
    environment.add_filter("counted", |count: u64, noun: &str| counted(count, noun));
    environment.set_loader(|name| {
        Ok(TEMPLATES.iter().find(|template| template.0 == name).map(|template| template.1))
    });
    let render = |template: &str| environment.get_template(template)?.render(values);
    files.iter().map(|(path, template)| Ok((path.clone(), render(template.as_ref())?))).collect()
}

/// Jinja would print an absent value as a word, in the middle of a package's code.
fn refuse_none(out: &mut Output, state: &mut State, value: &Value) -> Result<(), minijinja::Error> {
    if value.is_none() {
        return Err(minijinja::Error::new(ErrorKind::UndefinedError, "it prints an absent value"));
    }
    minijinja::escape_formatter(out, state, value)
}

#[test]
fn a_template_that_prints_a_missing_or_an_absent_value_is_refused() {
    let makefile = |values: Value| render(&[("Makefile".into(), "c/Makefile")], &values);
    let filled = makefile(minijinja::context! { command => "qrfec", name => "codec" }).unwrap();
    assert!(filled[0].1.contains("./codec_test"));
    assert!(makefile(minijinja::context! { command => "qrfec" }).is_err());
    assert!(makefile(minijinja::context! { command => "qrfec", name => None::<&str> }).is_err());
}
