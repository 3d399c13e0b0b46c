//! Evaluates a module cycle by cycle, as the `update()` of a rust-hdl block must.

use crate::evaluate::{Compiler, Operation, Place, Places, run};
use crate::module::{Module, SignalRole};
use crate::name::{instance_port, register_pin};
use crate::outline::{Child, Outline, Section};
use crate::syntax::connection;
use crate::tree::{Values, show};
use rust_hdl_core::prelude::{Block, Logic, Probe, Verilog};
use rust_hdl_core::verilog_visitor::VerilogVisitor;
use std::collections::HashMap;
use std::sync::Arc;

/// Copies of values, each from the first place to the second.
type Moves = Vec<(Place, Place)>;

/// What all instances of one kind of module share.
struct Program {
    places: Places,
    /// The values at power-up, which are zeros but for the constants.
    start: Vec<u128>,
    operations: Vec<Operation>,
    /// The copies that a clock edge makes, from each register's `d` to its `q`.
    registers: Moves,
    children: Vec<ChildProgram>,
    /// The words that a memory starts with.
    memory: Option<Vec<u64>>,
}

/// An instance of another module, and the copies across its ports.
struct ChildProgram {
    name: String,
    program: Arc<Program>,
    inputs: Moves,
    outputs: Moves,
}

fn moves(from: Place, to: Place) -> impl Iterator<Item = (Place, Place)> {
    from.pieces().zip(to.pieces())
}

impl Program {
    fn of(module: &Module, known: &mut HashMap<String, Arc<Self>>) -> Arc<Self> {
        if let Some(program) = known.get(&module.kind) {
            return Arc::clone(program);
        }
        let outline = Outline::of(module);
        let places = Places::new(&outline);
        let (mut start, mut registers) = (vec![0; places.words], Vec::new());
        for signal in &outline.signals {
            match signal.role {
                SignalRole::Constant(value) => _ = places.of[&signal.name].write(&mut start, value),
                SignalRole::Register => {
                    let [d, q] = ["d", "q"].map(|pin| places.of[&register_pin(&signal.name, pin)]);
                    registers.extend(moves(d, q));
                }
                _ => {}
            }
            signal
                .labels
                .iter()
                .zip(0..)
                .for_each(|(label, value)| _ = places.of[label].write(&mut start, value));
        }
        let linked = |child: &Child| {
            let program = Self::of(outline.module_of(child), known);
            let ends = |role| {
                let ports = child.ports.iter().filter(move |port| port.role == role);
                ports.map(|port| {
                    (
                        places.of[&instance_port(&child.name, &port.name)],
                        program.places.of[&port.name],
                    )
                })
            };
            let inputs = ends(SignalRole::Input)
                .flat_map(|(outside, inside)| moves(outside, inside))
                .collect();
            let outputs = ends(SignalRole::Output)
                .flat_map(|(outside, inside)| moves(inside, outside))
                .collect();
            ChildProgram { name: child.name.clone(), program, inputs, outputs }
        };
        let (children, operations) =
            (outline.children.iter().map(linked).collect(), operations(&outline, &places));
        let memory = module.memory.as_ref().map(|memory| {
            memory.contents.iter().copied().chain(std::iter::repeat(0)).take(memory.depth).collect()
        });
        let program = Arc::new(Self { places, start, operations, registers, children, memory });
        known.insert(module.kind.clone(), Arc::clone(&program));
        program
    }
}

fn operations(outline: &Outline, places: &Places) -> Vec<Operation> {
    let mut compiler = Compiler { outline, places, operations: Vec::new() };
    for register in outline.with_role(SignalRole::Register) {
        let [clk, d, q] = ["clk", "d", "q"].map(|pin| register_pin(&register.name, pin));
        compiler.visit_statement(&connection(&clk, outline.module.clock()));
        compiler.visit_statement(&connection(&d, &q));
    }
    for section in &outline.sections {
        match section {
            Section::Comment(_) => {}
            Section::Wire(_, statement) => compiler.visit_statement(statement),
            Section::Clocked(statements) => compiler.visit_block(statements),
            Section::Instance(index, values) => {
                let child = &outline.children[*index];
                for (port, value) in
                    child.ports.iter().filter(|port| port.role == SignalRole::Input).zip(values)
                {
                    compiler.assign(&instance_port(&child.name, &port.name), &[value]);
                }
            }
        }
    }
    compiler.operations
}

/// The values of one instance.
struct State {
    program: Arc<Program>,
    words: Vec<u128>,
    children: Vec<Self>,
    memory: Vec<u64>,
    is_settled: bool,
}

impl State {
    fn new(program: &Arc<Program>) -> Self {
        Self {
            words: program.start.clone(),
            children: program.children.iter().map(|linked| Self::new(&linked.program)).collect(),
            memory: program.memory.clone().unwrap_or_default(),
            program: Arc::clone(program),
            is_settled: false,
        }
    }

    /// Runs the logic until nothing changes. A module's statements are in order, but a child's
    /// outputs can feed earlier ones.
    fn settle(&mut self) {
        let copy = |moves: &Moves, from: &[u128], to: &mut [u128]| {
            moves.iter().fold(false, |changed, (source, target)| {
                target.write(to, source.read(from)) | changed
            })
        };
        while !std::mem::replace(&mut self.is_settled, true) {
            run(&self.program.operations, &mut self.words);
            for (linked, child) in self.program.children.iter().zip(&mut self.children) {
                child.is_settled &= !copy(&linked.inputs, &self.words, &mut child.words);
                child.settle();
                self.is_settled &= !copy(&linked.outputs, &child.words, &mut self.words);
            }
        }
    }

    fn tick(&mut self) {
        for (d, q) in &self.program.registers {
            let next = d.read(&self.words);
            self.is_settled &= !q.write(&mut self.words, next);
        }
        for child in &mut self.children {
            child.tick();
            self.is_settled &= child.is_settled;
        }
        let port = |name: &str| {
            self.program.places.of.get(name).map_or(0, |place| place.read(&self.words))
        };
        if self.program.memory.is_some() {
            let read = (port("enable") == 1)
                .then(|| self.memory.get(port("address") as usize).map_or(0, |&word| word));
            if let Some(word) = self
                .memory
                .get_mut(port("write_address") as usize)
                .filter(|_| port("write_enable") == 1)
            {
                *word = port("write_data") as u64;
            }
            read.into_iter().for_each(|word| self.set("data", word.into()));
        }
    }

    fn set(&mut self, name: &str, value: u128) {
        self.is_settled &= !self.program.places.of[name].write(&mut self.words, value);
    }
}

impl Values for State {
    fn bits(&self, name: &str) -> Vec<bool> {
        let Place { low, width } = self.program.places.of[name];
        (low..low + width).map(|low| Place { low, width: 1 }.read(&self.words) == 1).collect()
    }

    fn id(&self, name: &str) -> usize {
        std::ptr::from_ref(&self.words[self.program.places.of[name].low / u128::BITS as usize])
            .addr()
    }

    fn instance(&self, name: &str) -> &dyn Values {
        let index = self.program.children.iter().position(|linked| linked.name == name);
        &self.children[index.expect("an instance is a child")]
    }
}

/// A rust-hdl block that evaluates a module's own syntax tree. Registers start at zero.
pub struct Running {
    module: Arc<Module>,
    state: State,
}

impl Running {
    /// Prepares a module for evaluation, with all its inputs at zero.
    pub fn new(module: Arc<Module>) -> Self {
        Self { state: State::new(&Program::of(&module, &mut HashMap::new())), module }
    }

    /// Runs a rising edge of the clock, on the inputs as they were last set.
    pub fn tick(&mut self) {
        self.state.settle();
        self.state.tick();
    }

    /// Sets an input port.
    ///
    /// # Panics
    ///
    /// Panics if the module has no signal of this name.
    pub fn set(&mut self, input: &str, value: u128) {
        self.state.set(input, value);
    }

    /// Returns an output port of up to 128 bits, once the logic has settled.
    ///
    /// # Panics
    ///
    /// Panics if the module has no signal of this name.
    pub fn get(&mut self, output: &str) -> u128 {
        self.update();
        self.state.program.places.of[output].read(&self.state.words)
    }
}

impl Logic for Running {
    fn update(&mut self) {
        self.state.settle();
    }

    fn hdl(&self) -> Verilog {
        self.module.hdl()
    }
}

impl Block for Running {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.update();
    }

    /// The module settles at once, so its owner's signals show every change.
    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        show(&self.module, Some(&self.state), name, probe);
    }
}
