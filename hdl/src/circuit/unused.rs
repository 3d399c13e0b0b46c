//! Finishes a module. One description serves all lengths and variants, so some of it goes unread
//! in some of them.

use super::module::{Item, Module, Role};
use super::wire::{Node, Wire, concat};
use qrfec_codec::bits::{mask, positions};
use std::collections::HashMap;

/// For each signal, the bits that something reads.
#[derive(Default)]
struct Reads {
    bits: HashMap<String, u128>,
    newly_read: Vec<String>,
}

impl Reads {
    fn add(&mut self, wire: &Wire) {
        match &*wire.node {
            Node::Constant(_) => {}
            Node::Signal { name, low, .. } => {
                let bits = self.bits.entry(name.to_string()).or_insert_with(|| {
                    self.newly_read.push(name.to_string());
                    0
                });
                *bits |= mask(wire.width) << low;
            }
            Node::Not(a) | Node::Reduce(_, a) => self.add(a),
            Node::Binary(a, _, b) => [a, b].into_iter().for_each(|side| self.add(side)),
            Node::Concat(parts) => parts.iter().for_each(|part| self.add(part)),
            Node::Mux { select, one, zero } => {
                [select, one, zero].into_iter().for_each(|arm| self.add(arm))
            }
        }
    }

    /// The same for a register's next value, where holding is no read.
    fn add_next(&mut self, own: &Wire, next: &Wire) {
        match &*next.node {
            Node::Mux { select, one, zero } => {
                self.add(select);
                [one, zero].into_iter().for_each(|arm| self.add_next(own, arm));
            }
            _ if next == own => {}
            _ => self.add(next),
        }
    }
}

impl Module {
    /// Drops the wires and registers that no output depends on. Bits that remain unread, such as
    /// the spare bits of `tdata`, go into a wire called `unused`, as lint tools expect.
    pub fn finish(mut self) -> Self {
        let reads = self.reads();
        let is_output = |name: &str| self.with_role(Role::Output).any(|signal| signal.name == name);
        let is_live = |item: &&Item| match item {
            Item::Assign(name, _) => reads.contains_key(name) || is_output(name),
            Item::Update(name, _) => reads.contains_key(&format!("{name}$q")),
            Item::Comment(_) | Item::Connect(..) => true,
        };
        self.items = self.items.iter().filter(is_live).cloned().collect();

        let mut readable = Vec::new();
        self.signals.retain(|signal| {
            let name = if signal.role == Role::Register {
                format!("{}$q", signal.name)
            } else {
                signal.name.clone()
            };
            let is_kept =
                matches!(signal.role, Role::Input | Role::Output) || reads.contains_key(&name);
            if is_kept && signal.role != Role::Output && name != "clk" {
                readable.push((name, signal.width));
            }
            is_kept
        });
        for instance in self.instances() {
            let outputs = instance.module.with_role(Role::Output);
            readable.extend(
                outputs.map(|port| (format!("{}${}", instance.name, port.name), port.width)),
            );
        }
        let unread = |(name, width): &(String, usize)| {
            let (signal, read) = (Wire::signal(name, *width), reads.get(name).unwrap_or(&0));
            positions(mask(*width) & !read).map(move |bit| signal.bit(bit))
        };
        let unread: Vec<Wire> = readable.iter().flat_map(unread).collect();
        for (index, bits) in unread.chunks(128).enumerate() {
            self.note("Not needed here.");
            self.wire(&format!("unused{}", "_too".repeat(index)), &concat(bits.to_vec()));
        }
        self
    }

    fn reads(&self) -> HashMap<String, u128> {
        let (mut reads, mut definitions) = (Reads::default(), HashMap::new());
        for item in &self.items {
            match item {
                Item::Assign(name, value) => _ = definitions.insert(name.clone(), value),
                Item::Update(name, next) => _ = definitions.insert(format!("{name}$q"), next),
                Item::Connect(_, inputs) => inputs.iter().for_each(|input| reads.add(&input.1)),
                Item::Comment(_) => {}
            }
        }
        self.with_role(Role::Output).for_each(|output| reads.add(definitions[&output.name]));
        while let Some(name) = reads.newly_read.pop() {
            match definitions.get(&name) {
                Some(value) => reads.add_next(&Wire::signal(&name, value.width), value),
                None => assert!(!name.ends_with("$q"), "{}: {name} is never updated", self.kind),
            }
        }
        reads.bits
    }
}
