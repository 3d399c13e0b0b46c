//! The files of a package in Verilog or VHDL.

use crate::speed::speed;
use crate::{Error, component, cores, link_vectors, template};
use minijinja::context;
use minijinja::value::merge_maps;
use qrfec_hdl::{Hardware, Language, Reset};

/// Returns the path and the text of each file.
pub(crate) fn files(
    hardware: &Hardware,
    language: Language,
) -> Result<Vec<(String, String)>, Error> {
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
    let specific = match hardware {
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
        speed => speed(hardware),
        latency => hardware.latency(),
        clk => reset.clock_port(),
        rst => reset.port(),
        asserted => u8::from(reset == Reset::ActiveHigh),
        files => paths,
        ..specific
    };
    files.extend(template::render(&templates, &values)?);
    if let (Hardware::Cores(core), Some(link)) = (hardware, hardware.link()) {
        // The later of two values with one name counts.
        let values = merge_maps([values, link_vectors::values(core, link, language)?]);
        let testbench = (format!("tb/{name}_link_tb.{extension}"), source("testbench"));
        files.extend(template::render(&[testbench], &values)?);
    }
    Ok(files)
}
