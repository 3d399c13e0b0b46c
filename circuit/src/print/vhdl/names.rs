//! VHDL reserves many words, ignores case, and before 2008 cannot read an output. So some names
//! differ from the Verilog's.

use crate::module::SignalRole;
use crate::name::{instance_port, register_pin};
use crate::outline::Outline;
use std::collections::{HashMap, HashSet};

/// The reserved words of VHDL-2008, and the names that our files use for themselves.
const TAKEN: &str = "abs access after alias all and architecture array assert assume \
    assume_guarantee attribute begin block body buffer bus case component configuration constant \
    context cover default disconnect downto else elsif end entity exit fairness file for force \
    function generate generic group guarded if impure in inertial inout is label library linkage \
    literal loop map mod nand new next nor not null of on open or others out package parameter \
    port postponed procedure process property protected pure range record register reject release \
    rem report restrict restrict_guarantee return rol ror select sequence severity shared signal \
    sla sll sra srl strong subtype then to transport type unaffected units until use variable \
    vmode vprop vunit wait when while with xnor xor \
    ieee std work rtl std_logic std_logic_vector unsigned string resize to_integer to_unsigned rising_edge \
    to_logic or_of xor_of";

/// Returns whether VHDL allows a Verilog identifier as the prefix of an entity's name. It must
/// start with a letter, and have no underscore last or next to another.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && !name.ends_with('_')
        && !name.contains("__")
}

/// The VHDL spelling of each name in the syntax tree.
pub(super) struct Names {
    spelled: HashMap<String, String>,
    /// The spellings that are in use, in lower case.
    taken: HashSet<String>,
}

impl Names {
    /// Spells the ports. They come first, so they keep their names wherever they can, and do not
    /// depend on what else the module holds.
    pub fn of_ports<'a>(ports: impl Iterator<Item = &'a str>) -> Self {
        let mut names = Self {
            spelled: HashMap::new(),
            taken: TAKEN.split_whitespace().map(String::from).collect(),
        };
        ports.for_each(|port| names.add(port.into(), port.into(), "port"));
        names
    }

    pub fn of(outline: &Outline) -> Self {
        let mut names = Self::of_ports(outline.ports().map(|port| &port.name[..]));
        for signal in &outline.signals {
            let name = &signal.name;
            match signal.role {
                SignalRole::Input | SignalRole::Output => {}
                SignalRole::Wire => names.add(name.clone(), name.clone(), "wire"),
                SignalRole::Constant(_) => names.add(name.clone(), name.clone(), "VALUE"),
                SignalRole::Register => {
                    let q = register_pin(name, "q");
                    names.add(q.clone(), name.clone(), "reg");
                    names.spelled.insert(register_pin(name, "d"), names.spelled[&q].clone());
                }
            }
            // States get a prefix, since `DONE` and `done` are one name in VHDL.
            signal
                .labels
                .iter()
                .for_each(|label| names.add(label.clone(), format!("ST_{label}"), "STATE"));
        }
        for child in &outline.children {
            names.add(instance_port(&child.name, ""), child.name.clone(), "inst");
            for port in child.ports.iter().filter(|port| port.role == SignalRole::Output) {
                names.add(
                    instance_port(&child.name, &port.name),
                    format!("{}_{}", child.name, port.name),
                    "wire",
                );
            }
        }
        names
    }

    fn add(&mut self, name: String, mut spelling: String, suffix: &str) {
        while !self.taken.insert(spelling.to_ascii_lowercase()) {
            spelling = format!("{spelling}_{suffix}");
        }
        self.spelled.insert(name, spelling);
    }

    pub fn get(&self, name: &str) -> &str {
        &self.spelled[name]
    }

    /// Returns the label of an instance.
    pub fn instance(&self, name: &str) -> &str {
        self.get(&instance_port(name, ""))
    }
}
