//! What `qrfec generate` writes: the hardware, and all it takes to use that without Rust or qrfec.

mod c;
pub mod chosen;
mod component;
mod cores;
mod formal;
mod generate;
mod install;
mod layout;
mod ports;
mod selection;
mod steps;
mod syntax;
mod template;
mod timing;
mod vectors;
mod words;

pub use generate::{Generated, Lang, generate};
pub use words::TestWord;

use crate::hardware::{Hardware, Language};
use anyhow::Result;
use minijinja::context;
use qrfec_hdl::Reset;

/// The path and the text of each file.
fn files(hardware: &Hardware, language: Language) -> Result<Vec<(String, String)>> {
    // The folder of a language's templates is also its name in a fenced block of Markdown.
    let (title, option, folder, extension) = match language {
        Language::Verilog => ("Verilog-2001", "", "verilog", "v"),
        Language::Vhdl => ("VHDL (93 or 2008)", " --lang vhdl", "vhdl", "vhd"),
    };
    let (name, reset) = (hardware.name(), hardware.reset());
    let sources = hardware.sources(language)?.into_iter();
    let mut files: Vec<_> = sources.map(|(name, text)| (format!("rtl/{name}"), text)).collect();
    let paths: Vec<String> = files.iter().map(|file| file.0.clone()).collect();
    files.push((format!("{name}.f"), paths.join("\n") + "\n"));

    let source = |template: &str| format!("{folder}/{template}.{extension}");
    let testbench = format!("tb/{name}_tb.{extension}");
    let mut templates = vec![
        (format!("{name}.core"), format!("{folder}/fusesoc.core")),
        ("Makefile".into(), format!("{folder}/Makefile")),
    ];
    let own = match hardware {
        Hardware::Cores(core) => {
            let example = format!("example/{name}_example.{extension}");
            let kind = if core.bit_true_model().is_some() { "soft_example" } else { "example" };
            templates.extend([
                (testbench, source("testbench")),
                (example.clone(), source(kind)),
                (format!("formal/{name}_formal.v"), "formal/claims.v".into()),
                ("README.md".into(), "datasheet.md".into()),
            ]);
            if language == Language::Vhdl {
                templates.push(("formal/netlist.awk".into(), "formal/netlist.awk".into()));
            }
            context! { example, ..cores::values(core, language) }
        }
        Hardware::Component(component) => {
            templates.push((testbench, source("component_tb")));
            templates.push(("README.md".into(), "component.md".into()));
            component::values(component, language)?
        }
    };
    let values = context! {
        name,
        command => format!("qrfec generate {}{option} --name {name}", hardware.options()),
        version => env!("CARGO_PKG_VERSION"),
        language => title,
        fence => folder,
        port_macros => source("ports"),
        code => hardware.code().to_string(),
        speed => hardware.speed(),
        latency => hardware.latency(),
        clk => reset.clock_port(),
        rst => reset.port(),
        asserted => u8::from(reset == Reset::ActiveHigh),
        files => paths,
        ..own
    };
    files.extend(template::render(&templates, &values)?);
    Ok(files)
}
