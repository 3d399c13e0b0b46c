//! A [`Module`] as a tree of rust-hdl blocks.
//!
//! These blocks describe hardware but do not execute it: `qrfec-sim` runs their syntax trees, and
//! rust-hdl's own event simulator cannot.

use super::module::{Item, Module, Role, Signal};
use super::syntax::{assignment, literal};
use super::wire::Wire;
use rust_hdl_core::prelude::*;

/// A signal whose width is known at run time.
pub(super) struct DynamicAtom<'a> {
    pub kind: AtomKind,
    pub width: usize,
    pub labels: &'a [String],
}

impl Atom for DynamicAtom<'_> {
    fn bits(&self) -> usize {
        self.width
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
        let kind = if self.labels.is_empty() {
            TypeKind::Bits(self.width)
        } else {
            TypeKind::Enum(self.labels.to_vec())
        };
        TypeDescriptor { name: String::new(), kind }
    }

    fn vcd(&self) -> VCDValue {
        VCDValue::Vector(Vec::new())
    }

    fn id(&self) -> usize {
        0
    }

    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}

/// A block with no children: some atoms, and its code.
pub(super) struct Leaf<'a> {
    pub atoms: Vec<(String, DynamicAtom<'a>)>,
    pub code: Verilog,
}

impl Logic for Leaf<'_> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        self.code.clone()
    }
}

impl Block for Leaf<'_> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.atoms.iter().for_each(|(name, atom)| probe.visit_atom(name, atom));
        probe.visit_end_scope(name, self);
    }
}

/// rust-hdl's `DFF` at a run-time width, and without its power-up value.
fn flip_flops(register: &Signal) -> Leaf<'_> {
    let atom =
        |name: &str, kind, width, labels| (name.to_owned(), DynamicAtom { kind, width, labels });
    let atoms = vec![
        atom("clk", AtomKind::InputParameter, 1, &[]),
        atom("d", AtomKind::InputParameter, register.width, &[]),
        atom("q", AtomKind::OutputParameter, register.width, &register.labels),
    ];
    Leaf { atoms, code: Verilog::Custom("always @(posedge clk) q <= d;".into()) }
}

impl Module {
    /// The form that synthesis tools infer as block RAM.
    pub(super) fn rom_text(&self, contents: &[u64]) -> String {
        let width = self.with_role(Role::Output).map(|data| data.width).sum();
        let mut text = format!("reg [{}:0] mem [0:{}];\n\n", width - 1, contents.len() - 1);
        // Yosys takes quadratic time over one long block.
        for (block, words) in contents.chunks(64).enumerate() {
            text += "initial begin\n";
            for (address, &word) in (64 * block..).zip(words) {
                text += &format!("    mem[{address}] = {};\n", literal(width, word.into()));
            }
            text += "end\n";
        }
        text + "\nalways @(posedge clk) if (enable) data <= mem[address];\n"
    }
}

impl Logic for Module {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        if let Some(contents) = &self.rom {
            return Verilog::Custom(self.rom_text(contents));
        }
        let statements = |item: &Item| match item {
            Item::Comment(_) => Vec::new(),
            Item::Assign(name, value) => assignment(name, value, None),
            Item::Update(name, next) => {
                let (d, q) = (format!("{name}$d"), Wire::signal(&format!("{name}$q"), next.width));
                let clock = assignment(&format!("{name}$clk"), &Wire::signal("clk", 1), None);
                [clock, assignment(&d, &q, None), assignment(&d, next, Some(&q))].concat()
            }
            Item::Connect(instance, inputs) => inputs
                .iter()
                .flat_map(|(port, value)| {
                    assignment(&format!("{}${port}", instance.name), value, None)
                })
                .collect(),
        };
        Verilog::Combinatorial(self.items.iter().flat_map(statements).collect())
    }
}

impl Block for Module {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        for signal in &self.signals {
            let atom = |kind| DynamicAtom { kind, width: signal.width, labels: &[] };
            match signal.role {
                Role::Input => probe.visit_atom(&signal.name, &atom(AtomKind::InputParameter)),
                Role::Output => probe.visit_atom(&signal.name, &atom(AtomKind::OutputParameter)),
                Role::Wire => probe.visit_atom(&signal.name, &atom(AtomKind::LocalSignal)),
                Role::Register => flip_flops(signal).accept(&signal.name, probe),
            }
        }
        self.instances().for_each(|instance| instance.module.accept(&instance.name, probe));
        probe.visit_end_scope(name, self);
    }
}
