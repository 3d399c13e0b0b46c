//! The claim that a fault changes nothing, as a circuit for a model checker.

use crate::gates::{Gate, Net};
use crate::netlist::Role;
use crate::{Error, Fault, Netlist};
use std::fmt::Write;

/// A circuit in BLIF. The sound logic's nets are `g0` up, and the faulty logic's `f0` up.
struct Blif(String);

impl Blif {
    /// `rows` are the values of the inputs for which the output is one. A `true` inverts an input.
    fn gate(&mut self, output: &str, inputs: &[(String, bool)], rows: &[&str]) {
        let names: String = inputs.iter().map(|input| format!("{} ", input.0)).collect();
        _ = writeln!(self.0, ".names {names}{output}");
        for row in rows {
            let value = |(value, input): (char, &(String, bool))| match value {
                '0' | '1' if input.1 => char::from(value as u8 ^ 1),
                _ => value,
            };
            _ = writeln!(self.0, "{} 1", row.chars().zip(inputs).map(value).collect::<String>());
        }
    }

    fn input(&mut self, name: String) -> (String, bool) {
        _ = writeln!(self.0, ".inputs {name}");
        (name, false)
    }
}

const MUX: &[&str] = &["11-", "0-1"];
impl Netlist {
    /// Returns a circuit in BLIF whose one output never rises if the fault can never show.
    ///
    /// It powers up in any state, with the input `reset` at `level`, where the registers that have
    /// a reset must still take their values. All others then get arbitrary ones. From there on the
    /// faulty logic must give every register, memory and output just what the sound logic does.
    /// What a memory reads is arbitrary too.
    pub fn miter(&self, fault: Fault, reset: &str, level: bool) -> Result<String, Error> {
        let asserted = self.fault_at(reset, 0, level)?;
        let in_reset = self.with_stuck(asserted);
        let net = |copy: char, net: Net| (format!("{copy}{}", net.gate()), net.is_inverted());
        let started = || ("started".to_owned(), false);
        let mut blif =
            Blif(".model miter\n.outputs shows\n.latch one started 0\n.names one\n1\n".into());

        for (index, gate) in self.gates.list.iter().enumerate() {
            let (output, held) =
                (Net::of(index), self.flip_flops.iter().position(|f| f.q.gate() == index));
            let rows: &[&str] = match gate {
                Gate::Zero => &[],
                Gate::Source | Gate::Alias(_) => &["1"],
                Gate::And(_) => &["11"],
                Gate::Xor(_) => &["01", "10"],
                Gate::Mux(_) => MUX,
            };
            let inputs = |copy: char| match gate {
                Gate::Source => vec![net('g', output)],
                _ => gate.inputs().iter().map(|&input| net(copy, input)).collect(),
            };
            let name = net('g', output).0;
            if *gate == Gate::Source {
                let free = blif.input(format!("free{index}"));
                match held {
                    Some(held) => {
                        blif.gate(&name, &[started(), (format!("q{held}"), false), free], MUX)
                    }
                    None if index != asserted.net.gate() => blif.gate(&name, &[free], &["1"]),
                    None => blif.gate(
                        &name,
                        &[started(), free],
                        if level { &["0-", "-1"] } else { &["11"] },
                    ),
                }
            } else {
                blif.gate(&name, &inputs('g'), rows);
            }
            match index == fault.net.gate() {
                true => blif.gate(
                    &net('f', output).0,
                    &[net('g', Net::ZERO.inverted_if(fault.net.is_inverted()))],
                    &["1"],
                ),
                false => blif.gate(&net('f', output).0, &inputs('f'), rows),
            }
        }

        let mut watched = Vec::new();
        for (index, (held, reset)) in self.flip_flops.iter().zip(&in_reset.flip_flops).enumerate() {
            let has_reset = reset.d.constant().is_some();
            let first =
                if has_reset { net('g', held.d) } else { blif.input(format!("first{index}")) };
            blif.gate(&format!("d{index}"), &[started(), net('g', held.d), first], MUX);
            _ = writeln!(blif.0, ".latch d{index} q{index} 0");
            watched.push((held.d, has_reset));
        }
        let outputs = self.with_role(Role::Output).flat_map(|signal| signal.nets.clone());
        let others = outputs.chain(self.memories.iter().flat_map(|memory| memory.inputs()));
        let mut so_far = net('g', Net::ZERO);
        for (index, (sink, always)) in
            watched.into_iter().chain(others.map(|net| (net, false))).enumerate()
        {
            let counts = if always { net('g', Net::ONE) } else { started() };
            let inputs = [so_far, counts, net('g', sink), net('f', sink)];
            so_far = (format!("differs{index}"), false);
            blif.gate(&so_far.0, &inputs, &["1---", "-101", "-110"]);
        }
        blif.gate("shows", &[so_far], &["1"]);
        Ok(blif.0 + ".end\n")
    }
}
