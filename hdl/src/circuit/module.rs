//! Builds a module: ports, named wires, registers and instances.

use super::wire::{Node, Wire, bits_for, mux};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Input,
    Output,
    Wire,
    Register,
}

#[derive(Clone, Debug)]
pub(super) struct Signal {
    pub name: String,
    pub width: usize,
    pub role: Role,
    /// For a state register, the names of its values.
    pub labels: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Comment(String),
    /// A wire, an output, or an instance's input as `instance$port`.
    Assign(String, Wire),
    /// A register and its next value. Where that is the register itself, it holds.
    Update(String, Wire),
    /// An instance, and what drives each of its inputs: a plain signal or a constant.
    Connect(Instance, Vec<(String, Wire)>),
}

/// A module inside another.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(super) name: String,
    pub(super) module: Rc<Module>,
}

impl Instance {
    pub fn output(&self, port: &str) -> Wire {
        let found = self.module.with_role(Role::Output).find(|signal| signal.name == port);
        let width =
            found.unwrap_or_else(|| panic!("{} has no output {port}", self.module.kind)).width;
        Wire::signal(&format!("{}${port}", self.name), width)
    }
}

/// A Verilog module. Modules of the same `kind` in one design must be the same.
#[derive(Clone, Debug)]
pub struct Module {
    pub(super) kind: String,
    pub(super) about: String,
    pub(super) signals: Vec<Signal>,
    pub(super) items: Vec<Item>,
    /// What `data` reads at each `address`, if this is a ROM.
    pub(super) rom: Option<Vec<u64>>,
}

impl Module {
    pub fn new(kind: &str, about: &str) -> Self {
        Self {
            kind: kind.into(),
            about: about.into(),
            signals: Vec::new(),
            items: Vec::new(),
            rom: None,
        }
    }

    /// A ROM that, when `enable` is set, reads `address` into `data` on the clock edge.
    pub fn rom(kind: &str, about: &str, width: usize, contents: Vec<u64>) -> Self {
        let mut m = Self::new(kind, about);
        m.need_clock();
        m.input("enable", 1);
        m.input("address", bits_for(contents.len() - 1));
        m.declare("data", width, Role::Output);
        Self { rom: Some(contents), ..m }
    }

    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(move |signal| signal.role == role)
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.items.iter().filter_map(|item| {
            if let Item::Connect(instance, _) = item { Some(instance) } else { None }
        })
    }

    pub(super) fn declare(&mut self, name: &str, width: usize, role: Role) {
        self.signals.push(Signal { name: name.into(), width, role, labels: Vec::new() });
    }

    fn need_clock(&mut self) {
        if self.signals.first().is_none_or(|signal| signal.name != "clk") {
            self.declare("clk", 1, Role::Input);
            self.signals.rotate_right(1);
        }
    }

    /// A comment in the Verilog, above whatever comes next.
    pub fn note(&mut self, text: &str) {
        self.items.push(Item::Comment(text.into()));
    }

    pub fn input(&mut self, name: &str, width: usize) -> Wire {
        self.declare(name, width, Role::Input);
        Wire::signal(name, width)
    }

    /// An output. It may be a register of the same name.
    pub fn output(&mut self, name: &str, value: &Wire) {
        self.assign(name, value, Role::Output);
    }

    /// Gives a value a name.
    pub fn wire(&mut self, name: &str, value: &Wire) -> Wire {
        if value.value().is_some() {
            return value.clone();
        }
        self.assign(name, value, Role::Wire);
        Wire::signal(name, value.width)
    }

    fn assign(&mut self, name: &str, value: &Wire, role: Role) {
        let value = self.as_statement(name, value);
        self.declare(name, value.width, role);
        self.items.push(Item::Assign(name.into(), value));
    }

    /// A register with no reset and no power-up value. It must be [updated](Self::update).
    pub fn register(&mut self, name: &str, width: usize) -> Wire {
        self.need_clock();
        self.declare(name, width, Role::Register);
        Wire::signal(&format!("{name}$q"), width)
    }

    /// On the clock edge, the register takes the value of the first case whose condition is set.
    /// If none is, it holds.
    pub fn update(&mut self, register: &Wire, cases: &[(&Wire, &Wire)]) {
        let next = cases.iter().rev().fold(register.clone(), |otherwise, (condition, value)| {
            mux(condition, value, &otherwise)
        });
        self.update_always(register, &next);
    }

    pub fn update_always(&mut self, register: &Wire, next: &Wire) {
        let Node::Signal { name, .. } = &*register.node else {
            panic!("{register:?} is no register")
        };
        let name = name.strip_suffix("$q").expect("only a register is updated");
        assert_eq!(register.width, next.width, "the next value of {name}");
        let next = self.as_statement(name, next);
        self.items.push(Item::Update(name.into(), next));
    }

    /// A register that takes `value` whenever `enable` is set.
    pub fn stage(&mut self, name: &str, value: &Wire, enable: &Wire) -> Wire {
        if value.value().is_some() {
            return value.clone();
        }
        let register = self.register(name, value.width);
        self.update(&register, &[(enable, value)]);
        register
    }

    /// `value` after this many stages, which are called `name_1` and up.
    pub fn delay(&mut self, name: &str, value: &Wire, stages: usize, enable: &Wire) -> Wire {
        (1..=stages).fold(value.clone(), |value, stage| {
            self.stage(&format!("{name}_{stage}"), &value, enable)
        })
    }

    /// A register that counts up to at least `most` while `count` is set, unless `clear` is.
    pub fn counter(&mut self, name: &str, most: usize, clear: &Wire, count: &Wire) -> Wire {
        let counter = self.register(name, bits_for(most));
        self.update(&counter, &[(clear, &counter.like(0)), (count, &counter.plus(1))]);
        counter
    }

    /// An instance whose outputs can be used before it is [connected](Self::connect).
    pub fn instance(&mut self, name: &str, module: impl Into<Rc<Self>>) -> Instance {
        Instance { name: name.into(), module: module.into() }
    }

    /// Drives all inputs of an instance but its clock.
    pub fn connect(&mut self, instance: &Instance, inputs: &[(&str, &Wire)]) {
        let mut connections = Vec::new();
        for Signal { name: port, width, .. } in instance.module.with_role(Role::Input) {
            let value = match inputs.iter().find(|input| input.0 == port) {
                Some(&(_, value))
                    if matches!(*value.node, Node::Signal { .. } | Node::Constant(_)) =>
                {
                    value.clone()
                }
                Some(&(_, value)) => self.wire(&format!("{}_{port}", instance.name), value),
                None if port == "clk" => {
                    self.need_clock();
                    Wire::signal("clk", 1)
                }
                None => panic!("nothing drives {}.{port}", instance.name),
            };
            assert_eq!(value.width, *width, "{}.{port}", instance.name);
            connections.push((port.clone(), value));
        }
        self.items.push(Item::Connect(instance.clone(), connections));
    }

    /// An instance, connected at once.
    pub fn place(
        &mut self,
        name: &str,
        module: impl Into<Rc<Self>>,
        inputs: &[(&str, &Wire)],
    ) -> Instance {
        let instance = self.instance(name, module);
        self.connect(&instance, inputs);
        instance
    }

    /// rust-hdl has no `?:` and no `{,}`; they become `if` statements and assignments to slices.
    /// So they may stand only at the top of a value, and those further down get wires of their own.
    fn as_statement(&mut self, name: &str, value: &Wire) -> Wire {
        let node = match &*value.node {
            Node::Mux { select, one, zero } => Node::Mux {
                select: self.as_expression(name, select),
                one: self.as_statement(name, one),
                zero: self.as_statement(name, zero),
            },
            Node::Concat(parts) => {
                Node::Concat(parts.iter().map(|part| self.as_expression(name, part)).collect())
            }
            _ => return self.as_expression(name, value),
        };
        Wire::new(value.width, node)
    }

    fn as_expression(&mut self, name: &str, value: &Wire) -> Wire {
        let node = match &*value.node {
            Node::Constant(_) | Node::Signal { .. } => return value.clone(),
            Node::Not(a) => Node::Not(self.as_expression(name, a)),
            Node::Reduce(op, a) => Node::Reduce(*op, self.as_expression(name, a)),
            Node::Binary(a, op, b) => {
                Node::Binary(self.as_expression(name, a), *op, self.as_expression(name, b))
            }
            Node::Mux { .. } | Node::Concat(_) => {
                let prefix = format!("{name}_term_");
                let taken =
                    self.signals.iter().filter(|signal| signal.name.starts_with(&prefix)).count();
                return self.wire(&format!("{prefix}{taken}"), value);
            }
        };
        Wire::new(value.width, node)
    }
}
