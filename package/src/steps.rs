//! A component's cases as the statements of its testbench.

use crate::syntax::literal;
use qrfec_cosim::components::{Case, ExpectedOutput, TestStep};
use qrfec_hdl::Language::{self, Verilog, Vhdl};
use qrfec_hdl::{Port, Reset};

/// The statements of a step share a line if it is no longer than this.
const LINE: usize = 92;

pub(crate) struct Steps<'a> {
    pub language: Language,
    pub ports: &'a [Port],
}

impl Steps<'_> {
    /// Writes a cycle of reset, if the component has one, and then the cases.
    pub fn of(&self, reset: Reset, cases: &[Case]) -> String {
        let reset = self.ports.iter().position(|port| port.name == reset.port()).map(|port| {
            let asserted = u128::from(reset == Reset::ActiveHigh);
            format!("{} tick; {}", self.set(port, asserted), self.set(port, 1 - asserted))
        });
        let case = |(case, number): (&Case, usize)| {
            let steps = case.iter().map(|step| self.step(step));
            [self.count("number", number)].into_iter().chain(steps).collect::<Vec<_>>().join("\n")
        };
        reset.into_iter().chain(cases.iter().zip(1..).map(case)).collect::<Vec<_>>().join("\n\n")
    }

    fn step(&self, step: &TestStep) -> String {
        let mut statements: Vec<String> =
            step.inputs.iter().map(|&(port, value)| self.set(port, value)).collect();
        statements.extend(step.is_start.then(|| self.count("elapsed", 0)));
        if !step.inputs.is_empty() && !step.expected.is_empty() {
            statements.push(if self.language == Vhdl { "wait for 1 ns;" } else { "#1;" }.into());
        }
        statements.extend(step.awaited.map(|port| match (self.language, &self.ports[port].name) {
            (Verilog, name) => format!("while ({name} !== 1'b1) linger;"),
            (Vhdl, name) => format!("await({name});"),
        }));
        statements.extend(step.expected.iter().map(|expected| self.check(expected)));
        statements.push("tick;".into());
        let line = statements.join(" ");
        if line.len() <= LINE { line } else { statements.join("\n") }
    }

    fn count(&self, variable: &str, value: usize) -> String {
        format!("{variable} {} {value};", if self.language == Vhdl { ":=" } else { "=" })
    }

    fn set(&self, port: usize, value: u128) -> String {
        let Port { name, width, .. } = &self.ports[port];
        let operator = if self.language == Vhdl { "<=" } else { "=" };
        format!("{name} {operator} {};", literal(self.language, *width, value))
    }

    fn check(&self, &ExpectedOutput { port, value, factor }: &ExpectedOutput) -> String {
        let Port { name, width, .. } = &self.ports[port];
        let mut value = literal(self.language, *width, value);
        if let Some(factor) = factor {
            value = format!("scaled({}, {value})", self.ports[factor].name);
        }
        match self.language {
            Verilog => format!("`CHECK({name}, {value});"),
            Vhdl => format!("check({name} = {value}, \"{name}\");"),
        }
    }
}
