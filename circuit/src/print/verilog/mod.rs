//! A module in Verilog-2001.

mod logic;
mod memory;

use super::page::{Page, Phrase};
use super::permutation::Permutation;
use crate::machine::{STATE_ATTRIBUTES, STATE_ATTRIBUTES_REASON};
use crate::module::SignalRole;
use crate::name::literal;
use crate::outline::{Child, Declared, Outline, Section};
use crate::unused::UNUSED;
use logic::{Process, expression, is_case, range, value};
use rust_hdl_core::ast::{VerilogExpression as Expression, VerilogStatement as Statement};

pub(super) fn file(prefix: &str, origin: &str, outline: &Outline) -> String {
    let mut printer = VerilogPrinter { page: Page::new("//"), prefix, outline, has_genvar: false };
    printer.page.header(&outline.module.about, origin);
    printer.page.text += "\n`timescale 1ns / 1ps\n`default_nettype none\n\n";
    printer.ports();
    printer.page.indent();
    printer.declarations();
    outline.module.memory.iter().for_each(|words| memory::print(&mut printer.page, words));
    printer.body();
    printer.page.text + "endmodule\n\n`default_nettype wire\n"
}

struct VerilogPrinter<'a> {
    page: Page,
    prefix: &'a str,
    outline: &'a Outline<'a>,
    has_genvar: bool,
}

impl VerilogPrinter<'_> {
    fn ports(&mut self) {
        let outline = self.outline;
        let is_reg = |name: &str| {
            let is_chosen = |section: &Section| matches!(section, Section::Wire(wire, statement) if wire == name && is_case(statement));
            outline.sections.iter().any(is_chosen)
        };
        let ports: Vec<&Declared> = outline.ports().collect();
        let range_width = ports.iter().map(|port| range(port.width).len()).max().unwrap_or(0);
        let declare = |(index, port): (usize, &&Declared)| {
            let kind = match port.role {
                SignalRole::Input => "input  wire",
                _ if is_reg(&port.name) => "output reg ",
                _ => "output wire",
            };
            format!(
                "{kind} {:range_width$}{}{}",
                range(port.width),
                port.name,
                if index + 1 < ports.len() { "," } else { "" }
            )
        };
        let lines: Vec<String> = ports.iter().enumerate().map(declare).collect();
        let width = lines.iter().map(String::len).max().unwrap_or(0);
        self.page.line(format!("module {}_{} (", self.prefix, outline.module.kind));
        self.page.indent();
        for (port, line) in ports.iter().zip(lines) {
            port.attributes
                .iter()
                .for_each(|(name, value)| self.page.line(format!("(* {name} = \"{value}\" *)")));
            self.page.remarked(&line, width, &port.about);
        }
        self.page.outdent();
        self.page.line(");");
    }

    fn declarations(&mut self) {
        let outline = self.outline;
        let parameter = |name: &str, width, value| {
            format!("localparam [{}:0] {name} = {};", width - 1, literal(width, value))
        };
        let labels = outline.signals.iter().flat_map(|signal| {
            signal
                .labels
                .iter()
                .zip(0..)
                .map(|(label, value)| (parameter(label, signal.width, value), ""))
        });
        let constants = outline.signals.iter().filter_map(|signal| match signal.role {
            SignalRole::Constant(value) => {
                Some((parameter(&signal.name, signal.width, value), &signal.about[..]))
            }
            _ => None,
        });
        let attributes =
            STATE_ATTRIBUTES.map(|(name, value)| format!("{name} = \"{value}\"")).join(", ");
        let registers = outline.with_role(SignalRole::Register).flat_map(|register| {
            let is_state = !register.labels.is_empty();
            let above = is_state.then(|| (format!("(* {attributes} *)"), STATE_ATTRIBUTES_REASON));
            let declaration = format!("reg {}{};", range(register.width), register.name);
            above.into_iter().chain([(declaration, &register.about[..])])
        });
        let from_children = outline.children.iter().flat_map(|child| {
            let outputs = child.ports.iter().filter(|port| port.role == SignalRole::Output);
            outputs.map(|port| {
                (format!("wire {}{}_{};", range(port.width), child.name, port.name), "")
            })
        });
        let tables: [Vec<_>; 4] =
            [labels.collect(), constants.collect(), registers.collect(), from_children.collect()];
        for rows in tables.iter().filter(|rows| !rows.is_empty()) {
            self.page.gap();
            self.page.table(rows);
        }
    }

    fn body(&mut self) {
        let outline = self.outline;
        // A comment stays with what follows it, and continuous assignments stay together.
        let (mut follows_comment, mut follows_assignment) = (false, false);
        for section in &outline.sections {
            let is_assignment = match section {
                Section::Wire(name, statement) => {
                    name != UNUSED
                        && !is_case(statement)
                        && Permutation::of(outline, statement).is_none()
                }
                _ => false,
            };
            if !(follows_comment || follows_assignment && is_assignment) {
                self.page.gap();
            }
            (follows_comment, follows_assignment) =
                (matches!(section, Section::Comment(_)), is_assignment);
            match section {
                Section::Comment(text) => self.page.comment(text),
                Section::Wire(name, statement) => self.wire(name, statement),
                Section::Clocked(statements) => {
                    let head = format!("always @(posedge {})", outline.module.clock());
                    Process { page: &mut self.page, outline }.print(&head, statements);
                }
                Section::Instance(index, inputs) => {
                    self.instance(&outline.children[*index], inputs)
                }
            }
        }
    }

    fn wire(&mut self, name: &str, statement: &Statement) {
        let (outline, range) = (self.outline, range(self.outline.widths[name]));
        if name == UNUSED {
            self.page.comment("What this variant does not need. The name tells lint tools so.");
        }
        if is_case(statement) {
            if !outline.is_output(name) {
                self.page.line(format!("reg {range}{name};"));
            }
            return Process { page: &mut self.page, outline }
                .print("always @(*)", std::slice::from_ref(statement));
        }
        if let Some(permutation) = Permutation::of(outline, statement) {
            if !outline.is_output(name) {
                self.page.line(format!("wire {range}{name};"));
            }
            return self.permute(name, &permutation);
        }
        let head = if outline.is_output(name) {
            format!("assign {name} = ")
        } else {
            format!("wire {range}{name} = ")
        };
        self.page.line(value(outline, statement).between(&head, ";"));
    }

    fn permute(&mut self, name: &str, permutation: &Permutation) {
        let (source, length) =
            (expression(self.outline, permutation.source).flat(), permutation.length);
        if !std::mem::replace(&mut self.has_genvar, true) {
            self.page.line("genvar i;");
        }
        self.page
            .line(format!("generate for (i = 0; i < {length}; i = i + 1) begin : {name}_bits"));
        self.page.line(format!(
            "    assign {name}[i] = {source}[({}) % {length}];",
            permutation.index()
        ));
        self.page.line("end endgenerate");
    }

    fn instance(&mut self, child: &Child, inputs: &[Expression]) {
        let mut inputs = inputs.iter();
        let mut connect = |port: &Declared| {
            let input = inputs.by_ref().take(usize::from(port.role == SignalRole::Input)).next();
            let signal = input
                .map_or(Phrase::from(format!("{}_{}", child.name, port.name)), |input| {
                    expression(self.outline, input)
                });
            format!(".{}({})", port.name, signal.flat())
        };
        let connections: Vec<String> = child.ports.iter().map(&mut connect).collect();
        self.page.line(format!(
            "{}_{} {} (",
            self.prefix,
            self.outline.module_of(child).kind,
            child.name
        ));
        self.page.indent();
        connections.join(",\n").lines().for_each(|line| self.page.line(line));
        self.page.outdent();
        self.page.line(");");
    }
}
