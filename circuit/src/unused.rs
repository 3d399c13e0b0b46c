//! Finishes a module. One description often serves many variants, so some of it goes unread in some
//! of them.

use crate::module::{Item, Module, SignalRole};
use crate::name::{Name, instance_port, register_pin};
use crate::wire::{Node, Wire, concat};
use std::collections::HashMap;

/// The wire that takes the bits which nothing else reads.
pub(crate) const UNUSED: &str = "unused";

/// For each signal, the bits that something reads.
#[derive(Default)]
struct Reads {
    bits: HashMap<String, Vec<bool>>,
    newly_read: Vec<String>,
}

impl Reads {
    fn add(&mut self, wire: &Wire) {
        match &*wire.node {
            Node::Constant(_) => {}
            Node::Signal { name, low, whole } => {
                let bits = self.bits.entry(name.to_string()).or_insert_with(|| {
                    self.newly_read.push(name.to_string());
                    vec![false; *whole]
                });
                bits[*low..low + wire.width].fill(true);
            }
            Node::Not(a) | Node::Widen(a) | Node::Reduce(_, a) => self.add(a),
            Node::Binary(a, _, b) => [a, b].into_iter().for_each(|side| self.add(side)),
            Node::Concat(parts) => parts.iter().for_each(|part| self.add(part)),
            Node::Mux { select, one, zero } => {
                [select, one, zero].into_iter().for_each(|arm| self.add(arm))
            }
            Node::Select { selector, arms } => {
                self.add(selector);
                // The last label is only a comment.
                arms[..arms.len() - 1].iter().for_each(|(label, _)| self.add(label));
                arms.iter().for_each(|(_, arm)| self.add(arm));
            }
        }
    }

    /// Adds the reads of a register's next value. That it holds does not count as a read.
    fn add_next(&mut self, register: &Wire, next: &Wire) {
        match &*next.node {
            Node::Mux { select, one, zero } => {
                self.add(select);
                [one, zero].into_iter().for_each(|arm| self.add_next(register, arm));
            }
            _ if next == register => {}
            _ => self.add(next),
        }
    }
}

impl Module {
    /// Drops the wires and registers that no output depends on. Bits that remain unread, such as
    /// the spare bits of `tdata`, go into a wire called `unused`, as lint tools expect.
    pub fn finish(mut self) -> Self {
        self.vectorize();
        let reads = self.reads();
        let is_output =
            |name: &str| self.with_role(SignalRole::Output).any(|signal| signal.name == name);
        let is_live = |item: &&Item| match item {
            Item::Assign(name, _) => reads.contains_key(name) || is_output(name),
            Item::Update(name, _) => reads.contains_key(&register_pin(name, "q")),
            Item::Comment(_) | Item::Connect(..) => true,
        };
        self.items = self.items.iter().filter(is_live).cloned().collect();

        let is_comment = |item: &Item| matches!(item, Item::Comment(_));
        // A comment goes too if all that it stood above is gone.
        self.items.reverse();
        let is_heading =
            |item: &Item| matches!(item, Item::Comment(text) if text.ends_with("----"));
        self.items.dedup_by(|earlier, later| {
            is_comment(earlier) && is_comment(later) && (is_heading(later) || !is_heading(earlier))
        });
        self.items.reverse();
        self.items.pop_if(|item| is_comment(item));

        let is_clocked =
            self.memory.is_some() || self.items.iter().any(|item| matches!(item, Item::Update(..)));
        let mut readable = Vec::new();
        self.signals.retain(|signal| {
            let name = if signal.role == SignalRole::Register {
                register_pin(&signal.name, "q")
            } else {
                signal.name.clone()
            };
            let is_kept = matches!(signal.role, SignalRole::Input | SignalRole::Output)
                || reads.contains_key(&name);
            if is_kept && signal.role != SignalRole::Output && (name != "clk" || !is_clocked) {
                readable.push((name, signal.width));
            }
            is_kept
        });
        for instance in self.instances() {
            let outputs = instance.module.with_role(SignalRole::Output);
            readable.extend(
                outputs.map(|port| (instance_port(&instance.name, &port.name), port.width)),
            );
        }
        let unread = |(name, width): &(String, usize)| {
            let (signal, read) = (Wire::signal(name, *width), reads.get(name));
            (0..*width)
                .filter(move |&bit| read.is_none_or(|read| !read[bit]))
                .map(move |bit| signal.bit(bit))
        };
        let unread: Vec<Wire> = readable.iter().flat_map(unread).collect();
        if !unread.is_empty() {
            self.wire(UNUSED, &concat(unread));
        }
        self
    }

    fn reads(&self) -> HashMap<String, Vec<bool>> {
        let (mut reads, mut definitions) = (Reads::default(), HashMap::new());
        for item in &self.items {
            match item {
                Item::Assign(name, value) => _ = definitions.insert(name.clone(), value),
                Item::Update(name, next) => _ = definitions.insert(register_pin(name, "q"), next),
                Item::Connect(_, inputs) => inputs.iter().for_each(|input| reads.add(&input.1)),
                Item::Comment(_) => {}
            }
        }
        self.with_role(SignalRole::Output).for_each(|output| reads.add(definitions[&output.name]));
        while let Some(name) = reads.newly_read.pop() {
            match definitions.get(&name) {
                Some(value) => reads.add_next(&Wire::signal(&name, value.width), value),
                None => assert!(
                    !matches!(Name::of(&name), Name::Register { .. }),
                    "{}: {name} is never updated",
                    self.kind
                ),
            }
        }
        reads.bits
    }
}
