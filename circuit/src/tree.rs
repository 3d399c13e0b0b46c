//! A [`Module`] as a tree of rust-hdl blocks.

use crate::module::{Module, Signal, SignalRole};
use crate::name::{register_block, register_pin};
use crate::syntax;
use rust_hdl_core::prelude::*;

/// The values in a module that is running, for rust-hdl's traces.
pub(crate) trait Values {
    /// Returns a signal's value, the lowest bit first.
    fn bits(&self, name: &str) -> Vec<bool>;
    /// Returns a number that no other signal has.
    fn id(&self, name: &str) -> usize;
    fn instance(&self, name: &str) -> &dyn Values;
}

/// A signal whose width is known at run time. Its comment stands as the name of its type, and its
/// attributes as constraints.
struct DynamicAtom<'a> {
    signal: &'a Signal,
    kind: AtomKind,
    /// The signal's name in its module's code, and that module's values if it is running.
    source: (&'a str, Option<&'a dyn Values>),
}

impl Atom for DynamicAtom<'_> {
    fn bits(&self) -> usize {
        self.signal.width
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        self.kind
    }

    fn descriptor(&self) -> TypeDescriptor {
        let Signal { labels, width, about, .. } = self.signal;
        let kind =
            if labels.is_empty() { TypeKind::Bits(*width) } else { TypeKind::Enum(labels.clone()) };
        TypeDescriptor { name: about.clone(), kind }
    }

    fn vcd(&self) -> VCDValue {
        let (name, values) = self.source;
        let bits = values.map_or(vec![false; self.signal.width], |values| values.bits(name));
        if self.signal.labels.is_empty() {
            return VCDValue::Vector(bits.into_iter().rev().map(Into::into).collect());
        }
        let value = bits.iter().rev().fold(0, |value, &bit| value << 1 | usize::from(bit));
        VCDValue::String(self.signal.labels.get(value).map_or("?".into(), String::clone))
    }

    fn id(&self) -> usize {
        self.source.1.map_or(0, |values| values.id(self.source.0))
    }

    fn verilog(&self) -> VerilogLiteral {
        if let SignalRole::Constant(value) = self.signal.role { value.into() } else { 0u128.into() }
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        let custom = |(name, value): &(&str, String)| Constraint::Custom(format!("{name}={value}"));
        self.signal
            .attributes
            .iter()
            .map(|attribute| PinConstraint { index: 0, constraint: custom(attribute) })
            .collect()
    }
}

/// rust-hdl's `DFF` at a run-time width, and without its power-up value.
struct FlipFlops<'a> {
    register: &'a Signal,
    values: Option<&'a dyn Values>,
}

impl Logic for FlipFlops<'_> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Custom("always @(posedge clk) q <= d;".into())
    }
}

impl Logic for Module {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        match &self.memory {
            Some(memory) => Verilog::Custom(memory.primitive()),
            None => Verilog::Combinatorial(syntax::statements(self)),
        }
    }
}

/// These blocks only show themselves. They hold no values: a [`Running`](super::Running) does.
macro_rules! description {
    ($block:ty, $accept:expr) => {
        impl Block for $block {
            fn connect_all(&mut self) {}

            fn update_all(&mut self) {}

            fn has_changed(&self) -> bool {
                false
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                $accept(self, name, probe);
            }
        }
    };
}

description!(FlipFlops<'_>, FlipFlops::show);
description!(Module, |module, name, probe| show(module, None, name, probe));

impl FlipFlops<'_> {
    fn show(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        let clock = Signal::new("clk", 1, SignalRole::Input);
        for (pin, kind, signal) in [
            ("clk", AtomKind::InputParameter, &clock),
            ("d", AtomKind::InputParameter, self.register),
            ("q", AtomKind::OutputParameter, self.register),
        ] {
            let source = (&register_pin(&self.register.name, pin)[..], self.values);
            probe.visit_atom(pin, &DynamicAtom { signal, kind, source });
        }
        probe.visit_end_scope(name, self);
    }
}

pub(crate) fn show(
    module: &Module,
    values: Option<&dyn Values>,
    name: &str,
    probe: &mut dyn Probe,
) {
    probe.visit_start_scope(name, module);
    for signal in &module.signals {
        let kind = match signal.role {
            SignalRole::Input => AtomKind::InputParameter,
            SignalRole::Output => AtomKind::OutputParameter,
            SignalRole::Wire => AtomKind::LocalSignal,
            SignalRole::Constant(_) => AtomKind::Constant,
            SignalRole::Register => {
                FlipFlops { register: signal, values }.accept(&register_block(&signal.name), probe);
                continue;
            }
        };
        probe.visit_atom(
            &signal.name,
            &DynamicAtom { signal, kind, source: (&signal.name, values) },
        );
    }
    for instance in module.instances() {
        show(
            &instance.module,
            values.map(|values| values.instance(&instance.name)),
            &instance.name,
            probe,
        );
    }
    probe.visit_end_scope(name, module);
}
