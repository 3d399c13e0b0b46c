//! The names that a block's code can use.

use super::literal;
use crate::gates::Bits;
use crate::netlist::Signal;
use rust_hdl_core::prelude::{TypeDescriptor, TypeKind};
use rustc_hash::FxHashMap;

/// A block that is being visited.
#[derive(Default)]
pub(super) struct Scope {
    pub name: String,
    /// The path of this block with a final dot; empty for the top.
    pub prefix: String,
    pub namespaces: Vec<String>,
    /// What its code can name: its own atoms, its children's ports as `child$port`, enum values.
    pub names: FxHashMap<String, Bits>,
    /// The block's signals, without those of its children.
    pub signals: Vec<Signal>,
}

impl Scope {
    pub fn learn_enums(&mut self, descriptor: &TypeDescriptor) {
        match &descriptor.kind {
            TypeKind::Enum(labels) => {
                for (label, value) in labels.iter().zip(0..) {
                    self.names.insert(label.replace("::", "$"), literal::bits(value, 32));
                }
            }
            TypeKind::Composite(fields) => {
                fields.iter().for_each(|field| self.learn_enums(&field.kind))
            }
            TypeKind::Bits(_) | TypeKind::Signed(_) => {}
        }
    }

    pub fn port(&self, name: &str) -> Result<&Bits, String> {
        self.names.get(name).ok_or_else(|| format!("the undeclared name '{name}'"))
    }
}
