//! Builds a module: ports, named wires, registers and instances.

use crate::memory::{ListedWord, Memory};
use crate::name::{REGISTER_SUFFIX, instance_port, register_pin};
use crate::wire::{Node, Wire, bits_for, mux};
use std::sync::Arc;

/// What a [`Signal`] is to its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignalRole {
    /// An input port.
    Input,
    /// An output port.
    Output,
    /// A named value inside the module.
    Wire,
    /// A value that changes on the clock edge.
    Register,
    /// A named constant with this value.
    Constant(u128),
}

/// A port, a wire, a register or a constant of a [`Module`].
#[derive(Clone, Debug)]
pub struct Signal {
    /// The signal's name in Verilog.
    pub name: String,
    /// The number of its bits.
    pub width: usize,
    /// Whether it is a port, and of which direction.
    pub role: SignalRole,
    /// The comment beside its declaration, which may be empty.
    pub about: String,
    pub(crate) attributes: Vec<(&'static str, String)>,
    /// For a state register, the names of its values.
    pub(crate) labels: Vec<String>,
}

impl Signal {
    pub(crate) fn new(name: &str, width: usize, role: SignalRole) -> Self {
        Self {
            name: name.into(),
            width,
            role,
            about: String::new(),
            attributes: Vec::new(),
            labels: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Comment(String),
    /// A wire or an output, and its value.
    Assign(String, Wire),
    /// A register and its next value. Where that is the register itself, it holds.
    Update(String, Wire),
    /// An instance, and what drives each of its inputs: a plain signal or a constant.
    Connect(Instance, Vec<(String, Wire)>),
}

/// A module inside another, as [`Module::instance`] and [`Module::place`] return it.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) name: String,
    pub(crate) module: Arc<Module>,
}

impl Instance {
    /// Returns the width of a port, or `None` if the module has no such port.
    pub fn port_width(&self, port: &str) -> Option<usize> {
        self.module.ports().find(|signal| signal.name == port).map(|signal| signal.width)
    }

    /// Returns the value of an output port.
    ///
    /// # Panics
    ///
    /// Panics if the module has no such output.
    pub fn output(&self, port: &str) -> Wire {
        let found = self.module.with_role(SignalRole::Output).find(|signal| signal.name == port);
        let width =
            found.unwrap_or_else(|| panic!("{} has no output {port}", self.module.kind)).width;
        Wire::signal(&instance_port(&self.name, port), width)
    }
}

/// A module of Verilog, or an entity of VHDL. It has one clock, `clk`, which it gains with its
/// first register.
#[derive(Clone, Debug)]
pub struct Module {
    /// The module's name, without the prefix that the printers add. Modules of the same kind in one
    /// design must be equal, as only one of them is printed.
    pub kind: String,
    /// The comment at the head of its file.
    pub about: String,
    pub(crate) signals: Vec<Signal>,
    pub(crate) items: Vec<Item>,
    pub(crate) memory: Option<Memory>,
}

impl Module {
    /// Starts an empty module of this [`kind`](Self::kind), with `about` at the head of its file.
    pub fn new(kind: &str, about: &str) -> Self {
        Self {
            kind: kind.into(),
            about: about.into(),
            signals: Vec::new(),
            items: Vec::new(),
            memory: None,
        }
    }

    /// Returns a ROM. When its input `enable` is set, the clock edge reads `address` into `data`.
    pub fn rom(kind: &str, about: &str, width: usize, contents: Vec<u64>) -> Self {
        Self::memory(
            kind,
            about,
            Memory { width, depth: contents.len(), contents, listing: Vec::new() },
        )
    }

    /// Returns a [ROM](Self::rom) whose words are printed field by field, each with its comment.
    pub fn listed_rom(kind: &str, about: &str, listing: Vec<ListedWord>) -> Self {
        let width = listing[0].fields.iter().map(|field| field.width).sum();
        let contents = listing.iter().map(ListedWord::value).collect();
        let mut m = Self::memory(
            kind,
            about,
            Memory { width, depth: listing.len(), contents, listing: listing.clone() },
        );
        // The named constants are declared field by field. The first field is common to all words.
        // Any later one is identified by its place and by how many fields its word has.
        let mut named = Vec::new();
        for ListedWord { fields, .. } in &listing {
            named.extend(
                fields
                    .iter()
                    .enumerate()
                    .map(|(at, field)| ((at.min(1) * fields.len(), at), field)),
            );
        }
        named.sort_by_key(|(place, field)| (*place, field.value));
        for (_, field) in named {
            field.name.iter().for_each(|name| _ = m.constant(name, field.width, field.value));
        }
        m
    }

    /// Returns a RAM, which is read as a [ROM](Self::rom) is. When `write_enable` is set, the clock
    /// edge also writes `write_data` to `write_address`. A read of that word on the same edge is
    /// undefined.
    pub fn ram(kind: &str, about: &str, width: usize, depth: usize) -> Self {
        Self::memory(
            kind,
            about,
            Memory { width, depth, contents: Vec::new(), listing: Vec::new() },
        )
    }

    fn memory(kind: &str, about: &str, memory: Memory) -> Self {
        let (mut m, address_bits) = (Self::new(kind, about), bits_for(memory.depth - 1));
        m.need_clock();
        if memory.is_ram() {
            m.input("write_enable", 1);
            m.input("write_address", address_bits);
            m.input("write_data", memory.width);
        }
        m.input("enable", 1);
        m.input("address", address_bits);
        m.declare("data", memory.width, SignalRole::Output);
        m.describe(&[("enable", "read on this clock edge")]);
        Self { memory: Some(memory), ..m }
    }

    /// Returns the inputs and the outputs, in the order of their declaration.
    pub fn ports(&self) -> impl Iterator<Item = &Signal> {
        self.signals
            .iter()
            .filter(|signal| matches!(signal.role, SignalRole::Input | SignalRole::Output))
    }

    /// Returns the clock's name. Where there is a clock, it is the first port.
    pub(crate) fn clock(&self) -> &str {
        &self.signals[0].name
    }

    pub(crate) fn with_role(&self, role: SignalRole) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(move |signal| signal.role == role)
    }

    pub(crate) fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.items.iter().filter_map(|item| {
            if let Item::Connect(instance, _) = item { Some(instance) } else { None }
        })
    }

    pub(crate) fn declare(&mut self, name: &str, width: usize, role: SignalRole) {
        self.signals.push(Signal::new(name, width, role));
    }

    /// Gives the module the port `clk`, even if it has no register.
    pub fn need_clock(&mut self) {
        if self.signals.first().is_none_or(|signal| signal.name != "clk") {
            self.declare("clk", 1, SignalRole::Input);
            self.signals.rotate_right(1);
        }
    }

    /// Gives signals their comments, each as a name and a text. A name that the module lacks is
    /// passed over, so one list serves all variants of a module.
    pub fn describe(&mut self, comments: &[(&str, &str)]) {
        for &(name, about) in comments {
            self.signals
                .iter_mut()
                .filter(|signal| signal.name.trim_end_matches(REGISTER_SUFFIX) == name)
                .for_each(|signal| signal.about = about.into());
        }
    }

    /// Declares the ports in this order, after the clock.
    pub fn order_ports(&mut self, names: &[&str]) {
        let place = |signal: &Signal| names.iter().position(|name| *name == signal.name);
        self.signals
            .sort_by_key(|signal| (signal.name != "clk", place(signal).unwrap_or(names.len())));
    }

    /// Gives a port an attribute for the synthesis tool.
    pub fn attribute(&mut self, port: &str, name: &'static str, value: String) {
        let found = self.signals.iter_mut().find(|signal| signal.name == port);
        found.into_iter().for_each(|signal| signal.attributes.push((name, value.clone())));
    }

    /// Declares a constant with a name, or returns the one that has this name already.
    ///
    /// # Panics
    ///
    /// Panics if the name is taken by anything but the same constant.
    pub fn constant(&mut self, name: &str, width: usize, value: usize) -> Wire {
        let role = SignalRole::Constant(Wire::constant(width, value as u128).value().unwrap_or(0));
        match self.signals.iter().find(|signal| signal.name == name) {
            Some(known) => assert_eq!((known.width, known.role), (width, role), "{name}"),
            None => self.declare(name, width, role),
        }
        Wire::signal(name, width)
    }

    /// Returns whether `wire` equals `value`, which is printed as a constant with this name.
    pub fn is(&mut self, wire: &Wire, name: &str, value: usize) -> Wire {
        wire.equals(&self.constant(name, wire.width, value))
    }

    /// Returns whether a counter has reached `value`, provided that it is not yet past it. That is
    /// cheaper than [`is`](Self::is), as only the ones of the constant need a look.
    pub fn has_counted_to(&mut self, counter: &Wire, name: &str, value: usize) -> Wire {
        let goal = self.constant(name, counter.width, value);
        (counter & &goal).equals(&goal)
    }

    /// Renames the input `clk` to `clock`, and replaces the input `rst` by an active-low one called
    /// `reset`.
    pub fn with_inverted_reset(mut self, clock: &str, reset: &str) -> Self {
        let rename = |wire: &mut Wire| {
            *wire = wire.map_signals(&|name, _| (name == "clk").then(|| Wire::signal(clock, 1)));
        };
        for item in &mut self.items {
            match item {
                Item::Connect(_, inputs) => {
                    inputs.iter_mut().for_each(|input| rename(&mut input.1))
                }
                Item::Assign(_, value) => rename(value),
                _ => {}
            }
        }
        self.signals
            .iter_mut()
            .filter(|signal| signal.name == "clk")
            .for_each(|signal| signal.name = clock.into());
        if let Some(input) = self.signals.iter_mut().find(|signal| signal.name == "rst") {
            input.name = reset.into();
            self.declare("rst", 1, SignalRole::Wire);
            self.items.insert(0, Item::Assign("rst".into(), !Wire::signal(reset, 1)));
        }
        self
    }

    /// Puts a comment into the HDL, above whatever comes next.
    pub fn note(&mut self, text: &str) {
        self.items.push(Item::Comment(text.into()));
    }

    /// Declares an input port, and returns its value.
    pub fn input(&mut self, name: &str, width: usize) -> Wire {
        self.declare(name, width, SignalRole::Input);
        Wire::signal(name, width)
    }

    /// Declares an output port that has this value.
    pub fn output(&mut self, name: &str, value: &Wire) {
        self.assign(name, value, SignalRole::Output);
    }

    /// Gives a value a name, and returns the named value. A constant is returned as it is.
    pub fn wire(&mut self, name: &str, value: &Wire) -> Wire {
        if value.value().is_some() {
            return value.clone();
        }
        self.assign(name, value, SignalRole::Wire);
        Wire::signal(name, value.width)
    }

    /// Gives a value a name, unless it is a signal's bits already.
    pub fn named(&mut self, name: &str, value: &Wire) -> Wire {
        if matches!(*value.node, Node::Signal { .. }) {
            value.clone()
        } else {
            self.wire(name, value)
        }
    }

    /// Takes a signal apart into fields, each a name and a width, the lowest first. Each gets the wire
    /// `<name>_<field>`.
    pub fn fields<const N: usize>(
        &mut self,
        name: &str,
        value: &Wire,
        fields: [(&str, usize); N],
    ) -> [Wire; N] {
        let mut end = 0;
        fields.map(|(field, width)| {
            end += width;
            self.wire(&format!("{name}_{field}"), &value.bits(end - width..end))
        })
    }

    fn assign(&mut self, name: &str, value: &Wire, role: SignalRole) {
        let value = self.unnested(name, value, true);
        let value = self.as_statement(name, &value);
        self.declare(name, value.width, role);
        self.items.push(Item::Assign(name.into(), value));
    }

    /// Declares a register with no reset and no power-up value, and returns its present value. It
    /// must be [updated](Self::update). Its name gets the suffix `_reg`, which no other signal may
    /// have.
    pub fn register(&mut self, name: &str, width: usize) -> Wire {
        let name = format!("{name}{REGISTER_SUFFIX}");
        self.need_clock();
        self.declare(&name, width, SignalRole::Register);
        Wire::signal(&register_pin(&name, "q"), width)
    }

    /// On the clock edge, the register takes the value of the first case whose condition is set.
    /// If none is, it holds.
    pub fn update(&mut self, register: &Wire, cases: &[(&Wire, &Wire)]) {
        let next = cases.iter().rev().fold(register.clone(), |otherwise, (condition, value)| {
            mux(condition, value, &otherwise)
        });
        self.update_always(register, &next);
    }

    /// Makes the register take `next` on every clock edge.
    ///
    /// # Panics
    ///
    /// Panics if `register` is no register, or if the widths differ.
    pub fn update_always(&mut self, register: &Wire, next: &Wire) {
        let name = register.register_name();
        assert_eq!(register.width, next.width, "the next value of {name}");
        let next = self.as_statement(name.trim_end_matches(REGISTER_SUFFIX), next);
        self.items.push(Item::Update(name.into(), next));
    }

    /// Returns a register that takes `value` whenever `enable` is set. A constant is returned as it
    /// is.
    pub fn stage(&mut self, name: &str, value: &Wire, enable: &Wire) -> Wire {
        if value.value().is_some() {
            return value.clone();
        }
        let register = self.register(name, value.width);
        self.update(&register, &[(enable, value)]);
        register
    }

    /// Returns `value` behind this many registers, which all move when `enable` is set. The result
    /// is called `<name>_<stages>`. Several stages are one wide register, `<name>_line`, that
    /// shifts up.
    pub fn delay(&mut self, name: &str, value: &Wire, stages: usize, enable: &Wire) -> Wire {
        let last = format!("{name}_{stages}");
        match stages {
            0 => return value.clone(),
            _ if stages == 1 || value.value().is_some() => return self.stage(&last, value, enable),
            _ => {}
        }
        let is_simple = matches!(*value.node, Node::Signal { .. })
            || value.width == 1 && value.as_mux().is_none();
        let value = if is_simple { value.clone() } else { self.wire(&format!("{name}_0"), value) };
        let line = self.register(&format!("{name}_line"), stages * value.width);
        self.update(&line, &[(enable, &line.shifted_in(&value))]);
        self.wire(&last, &line.bits(line.width - value.width..line.width))
    }

    /// Returns a list whose element i is `value` as it was i cycles ago, up to `cycles`. The past
    /// values are called `<name>_<i>`. They are one wide register, `<name>_line`, that shifts up.
    pub fn taps(&mut self, name: &str, value: &Wire, cycles: usize) -> Vec<Wire> {
        let line = self.register(&format!("{name}_line"), cycles * value.width);
        self.update_always(&line, &line.shifted_in(value));
        let past = line.elements(value.width).into_iter().rev().zip(1..);
        let past = past.map(|(wire, ago)| self.wire(&format!("{name}_{ago}"), &wire));
        [value.clone()].into_iter().chain(past).collect()
    }

    /// Returns a register that `clear` sets to zero, and that otherwise counts up while `count` is
    /// set. It is wide enough for `max`.
    pub fn counter(&mut self, name: &str, max: usize, clear: &Wire, count: &Wire) -> Wire {
        let counter = self.register(name, bits_for(max));
        self.update(&counter, &[(clear, &counter.like(0)), (count, &counter.plus(1))]);
        counter
    }

    /// Returns an instance of a module, whose outputs can be used before it is
    /// [connected](Self::connect).
    pub fn instance(&mut self, name: &str, module: impl Into<Arc<Self>>) -> Instance {
        Instance { name: name.into(), module: module.into() }
    }

    /// Drives all inputs of an instance but its clock. A name that is no input of it is passed
    /// over.
    ///
    /// # Panics
    ///
    /// Panics if an input is left out, or gets a value of another width.
    pub fn connect(&mut self, instance: &Instance, inputs: &[(&str, &Wire)]) {
        let mut connections = Vec::new();
        for Signal { name: port, width, .. } in instance.module.with_role(SignalRole::Input) {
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

    /// Makes an [instance](Self::instance), and [connects](Self::connect) it at once.
    pub fn place(
        &mut self,
        name: &str,
        module: impl Into<Arc<Self>>,
        inputs: &[(&str, &Wire)],
    ) -> Instance {
        let instance = self.instance(name, module);
        self.connect(&instance, inputs);
        instance
    }

    /// Gives nested choices wires of their own. Outside a process, VHDL can put no `when` inside a
    /// `select`, nor a `select` inside anything.
    fn unnested(&mut self, name: &str, value: &Wire, is_outermost: bool) -> Wire {
        let node = match &*value.node {
            Node::Mux { select, one, zero } => {
                let [one, zero] = [one, zero].map(|arm| self.unnested(name, arm, false));
                Node::Mux { select: select.clone(), one, zero }
            }
            Node::Select { selector, arms } if is_outermost => {
                let mut plain = |(label, arm): &(Wire, Wire)| match *arm.node {
                    Node::Mux { .. } | Node::Select { .. } => {
                        (label.clone(), self.as_expression(name, arm))
                    }
                    _ => (label.clone(), arm.clone()),
                };
                Node::Select {
                    selector: selector.clone(),
                    arms: arms.iter().map(&mut plain).collect(),
                }
            }
            Node::Select { .. } => return self.as_expression(name, value),
            _ => return value.clone(),
        };
        Wire::new(value.width, node)
    }

    /// Returns the value in a form that rust-hdl can assign. It has no `?:` and no `{,}`, which
    /// become `if` statements and assignments to slices. So they may stand only at the top of a
    /// value, and those further down get wires of their own.
    fn as_statement(&mut self, name: &str, value: &Wire) -> Wire {
        let node = match &*value.node {
            Node::Mux { select, one, zero } => Node::Mux {
                select: self.as_expression(name, select),
                one: self.as_statement(name, one),
                zero: self.as_statement(name, zero),
            },
            Node::Select { selector, arms } => Node::Select {
                selector: selector.clone(),
                arms: arms
                    .iter()
                    .map(|(label, arm)| (label.clone(), self.as_statement(name, arm)))
                    .collect(),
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
            Node::Constant(_) | Node::Signal { .. } | Node::Widen(_) => return value.clone(),
            Node::Concat(parts) if matches!(&parts[..], [low, high] if matches!(*low.node, Node::Signal { .. }) && high.value() == Some(0)) => {
                Node::Widen(parts[0].clone())
            }
            Node::Not(a) => Node::Not(self.as_expression(name, a)),
            Node::Reduce(op, a) => Node::Reduce(*op, self.as_expression(name, a)),
            Node::Binary(a, op, b) => {
                Node::Binary(self.as_expression(name, a), *op, self.as_expression(name, b))
            }
            Node::Mux { .. } | Node::Select { .. } | Node::Concat(_) => {
                let prefix = format!("{name}_term_");
                let taken =
                    self.signals.iter().filter(|signal| signal.name.starts_with(&prefix)).count();
                return self.wire(&format!("{prefix}{taken}"), value);
            }
        };
        Wire::new(value.width, node)
    }
}
