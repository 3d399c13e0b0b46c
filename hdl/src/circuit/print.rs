//! Verilog text. rust-hdl prints each module's frame and each statement; this file decides what
//! goes into which process, and restores the notation that rust-hdl's syntax tree lacks.
//!
//! Left to itself, rust-hdl would print a module for every instance and every register, and all
//! logic as one `always` block.

use super::block::{DynamicAtom, Leaf};
use super::module::{Instance, Item, Module, Role};
use super::syntax::{assignment, literal};
use super::wire::{Node, Wire};
use regex::{Captures, Regex};
use rust_hdl_core::ast::{VerilogBlockOrConditional as Otherwise, VerilogStatement as Statement};
use rust_hdl_core::prelude::{AtomKind, Block, ModuleDefines, Verilog};
use rust_hdl_core::verilog_gen::verilog_combinatorial;
use std::collections::HashSet;
use std::sync::LazyLock;

const COLUMNS: usize = 100;

/// A file for each distinct module under `tops`, children first.
pub fn files(prefix: &str, origin: &str, tops: &[&Module]) -> Vec<(String, String)> {
    fn gather<'a>(module: &'a Module, distinct: &mut Vec<&'a Module>) {
        if distinct.iter().all(|known| known.kind != module.kind) {
            module.instances().for_each(|instance| gather(&instance.module, distinct));
            distinct.push(module);
        }
    }
    let mut distinct = Vec::new();
    tops.iter().for_each(|top| gather(top, &mut distinct));
    let file = |module: &Module| {
        let header = comment(&format!("{}\n\n{origin}", module.about));
        let body = definition(prefix, module);
        let text = format!(
            "{header}\n`timescale 1ns / 1ps\n`default_nettype none\n\n{body}\n`default_nettype wire\n"
        );
        (format!("{prefix}_{}.v", module.kind), text.lines().map(wrapped).collect())
    };
    distinct.into_iter().map(file).collect()
}

fn comment(text: &str) -> String {
    text.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}

fn definition(prefix: &str, module: &Module) -> String {
    let code = module
        .rom
        .as_ref()
        .map_or_else(|| body(prefix, module), |contents| module.rom_text(contents));
    let mut defines = ModuleDefines::default();
    Leaf { atoms: declarations(module), code: Verilog::Custom(code) }
        .accept(&format!("{prefix}_{}", module.kind), &mut defines);
    let tidy = |line: &str| match line.trim() {
        "// Module arguments" => "    // Ports\n".to_owned(),
        "// Stub signals" => "    // Wires\n".to_owned(),
        "// Local signals" => {
            "    // Registers, and values that an always block chooses\n".to_owned()
        }
        "// Update code (custom)" => String::new(),
        _ if line.starts_with("module") => line.replace(',', ", ").replace('(', " (") + "\n",
        _ => line.trim_end().replace("wire  ", "wire ").replace("reg  ", "reg ") + "\n",
    };
    defines.defines().trim().lines().map(tidy).collect()
}

fn declarations(module: &Module) -> Vec<(String, DynamicAtom<'static>)> {
    let chosen = module.items.iter().filter_map(|item| match item {
        Item::Assign(name, value) if matches!(*value.node, Node::Mux { .. }) => Some(name),
        Item::Update(name, _) => Some(name),
        _ => None,
    });
    let procedural: HashSet<&String> = chosen.collect();
    let outputs: HashSet<&String> =
        module.with_role(Role::Output).map(|signal| &signal.name).collect();
    let atom = |kind, width| DynamicAtom { kind, width, labels: &[] };
    let own = module.signals.iter().filter_map(|signal| {
        let kind = match (signal.role, procedural.contains(&signal.name) || module.rom.is_some()) {
            (Role::Input, _) => AtomKind::InputParameter,
            (Role::Output, true) => AtomKind::OutputParameter,
            (Role::Output, false) => AtomKind::OutputPassthrough,
            (Role::Register, _) if outputs.contains(&signal.name) => return None,
            (_, true) => AtomKind::LocalSignal,
            (_, false) => AtomKind::StubOutputSignal,
        };
        Some((signal.name.clone(), atom(kind, signal.width)))
    });
    let from_instances = module.instances().flat_map(|Instance { name, module }| {
        module.with_role(Role::Output).map(move |port| {
            (format!("{name}_{}", port.name), atom(AtomKind::StubOutputSignal, port.width))
        })
    });
    own.chain(from_instances).collect()
}

fn body(prefix: &str, module: &Module) -> String {
    let mut paragraphs: Vec<String> = Vec::new();
    for state in module.signals.iter().filter(|signal| !signal.labels.is_empty()) {
        let parameter = |(label, value)| {
            format!(
                "localparam [{}:0] {label} = {};\n",
                state.width - 1,
                literal(state.width, value)
            )
        };
        paragraphs.push(state.labels.iter().zip(0..).map(parameter).collect());
    }
    let is_update = |item: &Item| matches!(item, Item::Update(..));
    for items in module.items.chunk_by(|a, b| is_update(a) && is_update(b)) {
        paragraphs.push(match &items[0] {
            Item::Comment(text) => comment(text),
            Item::Assign(name, value)
                if *value == Wire::signal(&format!("{name}$q"), value.width) =>
            {
                continue;
            }
            Item::Assign(name, value) if matches!(*value.node, Node::Mux { .. }) => {
                process(assignment(name, value, None))
            }
            Item::Assign(name, value) => format!("assign {name} = {};\n", text_of(value)),
            Item::Update(..) => clocked(items),
            Item::Connect(instance, inputs) => instantiation(prefix, instance, inputs),
        });
    }
    // A comment stays with what follows it, and continuous assignments stay together.
    let together = |a: &String, b: &String| {
        a.starts_with("//") || a.starts_with("assign") && b.starts_with("assign")
    };
    paragraphs.chunk_by(together).map(<[String]>::concat).collect::<Vec<_>>().join("\n")
}

/// One process for a run of registers. Neighbours with the same enable share an `if`.
fn clocked(updates: &[Item]) -> String {
    let mut statements: Vec<Statement> = Vec::new();
    for item in updates {
        let Item::Update(name, next) = item else { continue };
        let held = Wire::signal(&format!("{name}$q"), next.width);
        for statement in assignment(&format!("{name}$d"), next, Some(&held)) {
            match (statements.last_mut(), statement) {
                (Some(Statement::If(last)), Statement::If(this))
                    if matches!(
                        (&last.otherwise, &this.otherwise),
                        (Otherwise::None, Otherwise::None)
                    ) && format!("{:?}", last.test) == format!("{:?}", this.test) =>
                {
                    last.then.extend(this.then);
                }
                (_, statement) => statements.push(statement),
            }
        }
    }
    process(statements).replacen("@(*)", "@(posedge clk)", 1)
}

fn instantiation(
    prefix: &str,
    Instance { name, module }: &Instance,
    inputs: &[(String, Wire)],
) -> String {
    let inputs = inputs.iter().map(|(port, value)| format!("    .{port}({})", text_of(value)));
    let outputs =
        module.with_role(Role::Output).map(|port| format!("    .{0}({name}_{0})", port.name));
    format!(
        "{prefix}_{} {name} (\n{}\n);\n",
        module.kind,
        inputs.chain(outputs).collect::<Vec<_>>().join(",\n")
    )
}

/// A value that is no multiplexer, as an expression.
fn text_of(value: &Wire) -> String {
    let text = process(assignment("value", value, None));
    text.split_once(" = ")
        .and_then(|(_, rest)| rest.split(';').next())
        .expect("one assignment")
        .to_owned()
}

/// Prints statements as an `always` block.
fn process(statements: Vec<Statement>) -> String {
    type Rewrite = (Regex, fn(&Captures) -> String);
    static REWRITES: LazyLock<[Rewrite; 5]> = LazyLock::new(|| {
        let pattern = |text| Regex::new(text).expect("a valid pattern");
        [
            // Assignments to slices always run from the top bit down to bit 0: a concatenation.
            (
                pattern(
                    r"(?:\S+\[\([1-9]\d*\)\+:\(\d+\)\] = [^;]+;\s+)+(\S+)\[\(0\)\+:\(\d+\)\] = [^;]+;",
                ),
                |found| {
                    let parts: Vec<&str> = found[0]
                        .split(';')
                        .filter_map(|part| Some(part.split_once(" = ")?.1))
                        .collect();
                    format!("{} = {{{}}};", &found[1], parts.join(", "))
                },
            ),
            (pattern(r"\[\((\d+)\)\+:\((\d+)\)\]"), |found| {
                let [low, width] = [1, 2].map(|group| found[group].parse::<usize>().unwrap_or(0));
                format!("[{}:{low}]", low + width - 1)
            }),
            // A register is one name, whether read or written.
            (pattern(r"\$d =|\$q\b|\$"), |found| match &found[0] {
                "$d =" => " <=".into(),
                "$q" => String::new(),
                _ => "_".into(),
            }),
            (pattern(r"begin\n +([^\n]*;)\n *end\b"), |found| found[1].to_owned()),
            (pattern(r"end\n +else"), |_| "end else".into()),
        ]
    });
    let text = verilog_combinatorial(&statements).trim_end().to_owned() + "\n";
    REWRITES
        .iter()
        .fold(text, |text, (pattern, rewrite)| pattern.replace_all(&text, rewrite).into_owned())
}

/// Breaks a long line at spaces.
fn wrapped(line: &str) -> String {
    let indent = &line[..line.len() - line.trim_start().len()];
    let continuation =
        format!("{indent}{}", if line.trim_start().starts_with("//") { "// " } else { "    " });
    let (mut text, mut column) = (indent.to_owned(), indent.len());
    for (index, word) in line[indent.len()..].split(' ').enumerate() {
        if index > 0 && column + 1 + word.len() > COLUMNS {
            text += &format!("\n{continuation}");
            column = continuation.len();
        } else if index > 0 {
            text.push(' ');
            column += 1;
        }
        text += word;
        column += word.len();
    }
    text + "\n"
}
