//! What `qrfec generate` writes: the hardware, and all it takes to use that without Rust or qrfec.

pub mod c;
mod component;
mod cores;
mod install;
mod layout;
mod steps;
mod syntax;
mod template;
mod timing;
mod vectors;

pub use install::install;

use crate::hardware::{Hardware, Language};
use anyhow::Result;
use qrfec_hdl::Reset;
use template::{Values, fill};

/// What differs between the languages.
struct Templates {
    title: &'static str,
    option: &'static str,
    /// For a fenced block of Markdown.
    fence: &'static str,
    extension: &'static str,
    testbench: &'static str,
    component_testbench: &'static str,
    example: &'static str,
    soft_example: &'static str,
    fusesoc: &'static str,
    makefile: &'static str,
    file_rows: &'static str,
}

const VERILOG: Templates = Templates {
    title: "Verilog-2001",
    option: "",
    fence: "verilog",
    extension: "v",
    testbench: include_str!("templates/verilog/testbench.v"),
    component_testbench: include_str!("templates/verilog/component_tb.v"),
    example: include_str!("templates/verilog/example.v"),
    soft_example: include_str!("templates/verilog/soft_example.v"),
    fusesoc: include_str!("templates/verilog/fusesoc.core"),
    makefile: include_str!("templates/verilog/Makefile"),
    file_rows: include_str!("templates/verilog/files.md"),
};

const VHDL: Templates = Templates {
    title: "VHDL (93 or 2008)",
    option: " --lang vhdl",
    fence: "vhdl",
    extension: "vhd",
    testbench: include_str!("templates/vhdl/testbench.vhd"),
    component_testbench: include_str!("templates/vhdl/component_tb.vhd"),
    example: include_str!("templates/vhdl/example.vhd"),
    soft_example: include_str!("templates/vhdl/soft_example.vhd"),
    fusesoc: include_str!("templates/vhdl/fusesoc.core"),
    makefile: include_str!("templates/vhdl/Makefile"),
    file_rows: include_str!("templates/vhdl/files.md"),
};

/// The path and the text of each file.
pub fn files(hardware: &Hardware, language: Language) -> Result<Vec<(String, String)>> {
    let templates = if language == Language::Vhdl { VHDL } else { VERILOG };
    let sources = hardware.sources(language)?.into_iter();
    let mut files: Vec<_> = sources.map(|(name, text)| (format!("rtl/{name}"), text)).collect();
    let mut others = vec![
        ("@NAME@.f", "@FILES@\n"),
        ("@NAME@.core", templates.fusesoc),
        ("Makefile", templates.makefile),
    ];
    let testbench = "tb/@NAME@_tb.@EXTENSION@";
    let mut values = match hardware {
        Hardware::Cores(core) => {
            others.extend([
                (testbench, templates.testbench),
                (
                    "example/@NAME@_example.@EXTENSION@",
                    if core.twin().is_some() { templates.soft_example } else { templates.example },
                ),
                ("README.md", include_str!("templates/datasheet.md")),
            ]);
            cores::values(core, language)
        }
        Hardware::Component(block) => {
            others.extend([
                (testbench, templates.component_testbench),
                ("README.md", include_str!("templates/component.md")),
            ]);
            component::values(block, language)?
        }
    };
    let paths: Vec<&str> = files.iter().map(|file| &file.0[..]).collect();
    values.extend(shared_values(hardware, &templates, &paths.join("\n")));
    files.extend(others.iter().map(|(path, text)| (fill(path, &values), fill(text, &values))));
    Ok(files)
}

fn shared_values(hardware: &Hardware, templates: &Templates, paths: &str) -> Values {
    let (name, reset) = (hardware.name(), hardware.reset());
    let (asserted, level) = if reset == Reset::ActiveLow { ("0", "low") } else { ("1", "high") };
    vec![
        ("FILE_ROWS", templates.file_rows.trim_end().into()),
        ("NAME", name.into()),
        (
            "COMMAND",
            format!("qrfec generate {}{} --name {name}", hardware.options(), templates.option),
        ),
        ("VERSION", env!("CARGO_PKG_VERSION").into()),
        ("LANGUAGE", templates.title.into()),
        ("FENCE", templates.fence.into()),
        ("EXTENSION", templates.extension.into()),
        ("CODE", hardware.code().to_string()),
        ("SPEED", hardware.speed()),
        ("LATENCY", hardware.latency().to_string()),
        ("CLK", reset.clock_port().into()),
        ("RST", reset.port().into()),
        ("ASSERTED", asserted.into()),
        ("LEVEL", level.into()),
        ("FILES", paths.into()),
        ("FILES_YAML", syntax::indented("      - ", paths)),
    ]
}
