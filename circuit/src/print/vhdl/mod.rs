//! A module in VHDL, which is both VHDL-93 and VHDL-2008.

mod expression;
mod memory;
mod names;
mod process;

pub use names::is_identifier;

use super::page::Page;
use crate::machine::{STATE_ATTRIBUTES, STATE_ATTRIBUTES_REASON};
use crate::module::SignalRole;
use crate::name::{instance_port, register_pin};
use crate::outline::{Child, Declared, Outline, Section};
use crate::unused::UNUSED;
use expression::{Speller, kind, literal};
use names::Names;
use process::Statements;
use rust_hdl_core::ast::VerilogExpression as Expression;

/// Returns the name and the text of the package that every entity uses.
pub(super) fn package(prefix: &str, origin: &str) -> (String, String) {
    let (mut page, name) = (Page::new("--"), format!("{prefix}_functions"));
    page.header("The operators that VHDL-93 lacks.", origin);
    (
        format!("{name}.vhd"),
        format!("{}\n{}", page.text, include_str!("functions.vhd").replace("@NAME@", &name)),
    )
}

pub(super) fn file(prefix: &str, origin: &str, outline: &Outline) -> String {
    let (names, entity) = (&Names::of(outline), format!("{prefix}_{}", outline.module.kind));
    let mut printer = VhdlPrinter { page: Page::new("--"), prefix, outline, names };
    printer.page.header(&outline.module.about, origin);
    printer.page.text += &format!(
        "\nlibrary ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\nuse work.{prefix}_functions.all;\n\n\
         entity {entity} is\n"
    );
    printer.page.indent();
    printer.ports();
    printer.page.text += &format!("end entity;\n\narchitecture rtl of {entity} is\n");
    printer.declarations();
    outline.module.memory.iter().for_each(|words| memory::declare(&mut printer.page, words, names));
    printer.page.text += "begin\n";
    outline.module.memory.iter().for_each(|words| memory::access(&mut printer.page, words));
    printer.body();
    printer.page.text + "end architecture;\n"
}

struct VhdlPrinter<'a> {
    page: Page,
    prefix: &'a str,
    outline: &'a Outline<'a>,
    names: &'a Names,
}

impl VhdlPrinter<'_> {
    /// Prints the ports without their attributes, as GHDL 2.0 cannot synthesize an input that has
    /// one.
    fn ports(&mut self) {
        let (ports, names): (Vec<&Declared>, _) = (self.outline.ports().collect(), self.names);
        let widest = ports.iter().map(|port| names.get(&port.name).len()).max().unwrap_or(0);
        let declare = |(index, port): (usize, &&Declared)| {
            let (mode, end) = (
                if port.role == SignalRole::Input { "in " } else { "out" },
                if index + 1 < ports.len() { ";" } else { "" },
            );
            format!("{:widest$} : {mode} {}{end}", names.get(&port.name), kind(port.width))
        };
        self.page.line("port (");
        self.page.indent();
        self.page.table(&Vec::from_iter(
            ports.iter().enumerate().map(|(index, port)| (declare((index, port)), &port.about[..])),
        ));
        self.page.outdent();
        self.page.line(");");
    }

    fn declarations(&mut self) {
        let (outline, names) = (self.outline, self.names);
        let constant = |name: &str, width, value| {
            format!("constant {} : {} := {};", names.get(name), kind(width), literal(width, value))
        };
        let signal = |name: &str, width| format!("signal {} : {};", names.get(name), kind(width));
        let labels = outline.signals.iter().flat_map(|state| {
            state
                .labels
                .iter()
                .zip(0..)
                .map(|(label, value)| (constant(label, state.width, value), ""))
        });
        let constants = outline.signals.iter().filter_map(|declared| match declared.role {
            SignalRole::Constant(value) => {
                Some((constant(&declared.name, declared.width, value), &declared.about[..]))
            }
            _ => None,
        });
        let registers = outline.with_role(SignalRole::Register).map(|declared| {
            (signal(&register_pin(&declared.name, "q"), declared.width), &declared.about[..])
        });
        let wires = outline
            .with_role(SignalRole::Wire)
            .filter(|declared| declared.name != UNUSED)
            .map(|declared| (signal(&declared.name, declared.width), ""));
        let from_children = outline.children.iter().flat_map(|child| {
            let outputs = child.ports.iter().filter(|port| port.role == SignalRole::Output);
            outputs.map(|port| (signal(&instance_port(&child.name, &port.name), port.width), ""))
        });
        let tables: [Vec<_>; 5] = [
            labels.collect(),
            constants.collect(),
            registers.collect(),
            wires.collect(),
            from_children.collect(),
        ];
        for rows in tables.iter().filter(|rows| !rows.is_empty()) {
            self.page.gap();
            self.page.table(rows);
        }
        for state in outline.signals.iter().filter(|signal| !signal.labels.is_empty()) {
            let register = names.get(&register_pin(&state.name, "q"));
            self.page.gap();
            self.page.comment(STATE_ATTRIBUTES_REASON);
            for (name, value) in STATE_ATTRIBUTES {
                self.page.line(format!("attribute {name} : string;"));
                self.page.line(format!("attribute {name} of {register} : signal is \"{value}\";"));
            }
        }
    }

    fn body(&mut self) {
        let (outline, names) = (self.outline, self.names);
        let (speller, mut previous) = (&Speller { outline, names }, None);
        for section in outline
            .sections
            .iter()
            .filter(|section| !matches!(section, Section::Wire(name, _) if name == UNUSED))
        {
            // A comment stays with what follows it, and concurrent assignments stay together.
            if !matches!(
                (previous.replace(section), section),
                (Some(Section::Comment(_)), _) | (Some(Section::Wire(..)), Section::Wire(..))
            ) {
                self.page.gap();
            }
            let mut statements = Statements { page: &mut self.page, speller };
            match section {
                Section::Comment(text) => self.page.comment(text),
                Section::Wire(name, statement) => statements.concurrent(name, statement),
                Section::Clocked(updates) => {
                    statements.process(names.get(outline.module.clock()), updates)
                }
                Section::Instance(index, inputs) => {
                    self.instance(speller, &outline.children[*index], inputs)
                }
            }
        }
    }

    fn instance(&mut self, speller: &Speller, child: &Child, inputs: &[Expression]) {
        let (formals, mut inputs) =
            (Names::of_ports(child.ports.iter().map(|port| &port.name[..])), inputs.iter());
        let widest =
            child.ports.iter().map(|port| formals.get(&port.name).len()).max().unwrap_or(0);
        let mut connect = |port: &Declared| {
            let output = Expression::Signal(instance_port(&child.name, &port.name));
            let actual = inputs
                .by_ref()
                .take(usize::from(port.role == SignalRole::Input))
                .next()
                .unwrap_or(&output);
            format!("    {:widest$} => {}", formals.get(&port.name), speller.value(actual).flat())
        };
        let connections: Vec<String> = child.ports.iter().map(&mut connect).collect();
        let kind = &self.outline.module_of(child).kind;
        self.page.line(format!(
            "{} : entity work.{}_{kind} port map (",
            self.names.instance(&child.name),
            self.prefix
        ));
        connections.join(",\n").lines().for_each(|line| self.page.line(line));
        self.page.line(");");
    }
}
