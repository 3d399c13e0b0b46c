//! One module as rust-hdl's tree shows it: its signals, its children's ports, and its statements in
//! sections. The printers and the evaluator see no other logic than this.

use crate::module::{Module, SignalRole};
use crate::name::{Name, instance_port, register_of_block, register_pin};
use rust_hdl_core::ast::{
    VerilogExpression as Expression, VerilogOp as Op, VerilogOpUnary as Unary,
    VerilogStatement as Statement,
};
use rust_hdl_core::prelude::{Atom, AtomKind, Block, Constraint, Probe, TypeKind, Verilog};
use std::collections::HashMap;

pub(crate) struct Declared {
    pub name: String,
    pub width: usize,
    pub role: SignalRole,
    pub about: String,
    pub attributes: Vec<(String, String)>,
    /// For a state register, the names of its values.
    pub labels: Vec<String>,
}

pub(crate) struct Child {
    pub name: String,
    pub ports: Vec<Declared>,
}

pub(crate) enum Section {
    Comment(String),
    /// A wire or an output, and the statement that drives it.
    Wire(String, Statement),
    /// What happens to some registers on the clock edge.
    Clocked(Vec<Statement>),
    /// One of the children, and the value of each of its inputs.
    Instance(usize, Vec<Expression>),
}

pub(crate) struct Outline<'a> {
    /// The module itself, which has what the tree has no place for: its kind, its description, and
    /// a memory's words.
    pub module: &'a Module,
    pub signals: Vec<Declared>,
    pub children: Vec<Child>,
    pub sections: Vec<Section>,
    /// The width of everything that the statements can name.
    pub widths: HashMap<String, usize>,
    depth: usize,
    /// The register whose block is being visited.
    register: Option<String>,
}

impl<'a> Outline<'a> {
    pub fn of(module: &'a Module) -> Self {
        let (signals, children, sections, widths) = Default::default();
        let mut outline =
            Self { module, signals, children, sections, widths, depth: 0, register: None };
        module.accept(&module.kind, &mut outline);
        outline
    }

    pub fn with_role(&self, role: SignalRole) -> impl Iterator<Item = &Declared> {
        self.signals.iter().filter(move |signal| signal.role == role)
    }

    pub fn ports(&self) -> impl Iterator<Item = &Declared> {
        self.signals
            .iter()
            .filter(|signal| matches!(signal.role, SignalRole::Input | SignalRole::Output))
    }

    pub fn is_output(&self, name: &str) -> bool {
        self.with_role(SignalRole::Output).any(|output| output.name == name)
    }

    /// Returns the module that a child is an instance of.
    pub fn module_of(&self, child: &Child) -> &'a Module {
        let found = self.module.instances().find(|instance| instance.name == child.name);
        &found.expect("a child is an instance").module
    }

    pub fn width(&self, expression: &Expression) -> usize {
        match expression {
            Expression::Signal(text) => match Name::of(text) {
                Name::Literal { width, .. } => width,
                _ => self.widths[text],
            },
            Expression::Cast(_, width) | Expression::Slice(_, width, _) => *width,
            Expression::Paren(a)
            | Expression::Unary(Unary::Not, a)
            | Expression::Binary(a, Op::Add | Op::Sub | Op::BitAnd | Op::BitOr | Op::BitXor, _) => {
                self.width(a)
            }
            _ => 1,
        }
    }

    fn section(&self, statement: Statement) -> Section {
        if let Statement::Comment(text) = statement {
            return Section::Comment(text);
        }
        let name = target(&statement).to_owned();
        match (Name::of(&name), statement) {
            (Name::Register { .. }, Statement::Macro(statements)) => Section::Clocked(
                statements.into_iter().filter(|statement| !is_setup(statement)).collect(),
            ),
            (Name::Port { instance, .. }, Statement::Macro(inputs)) => {
                let index = self.children.iter().position(|child| child.name == instance);
                let values = inputs.iter().filter_map(parts).flat_map(|(_, parts)| parts).cloned();
                Section::Instance(index.expect("an instance is a child"), values.collect())
            }
            (_, statement) => Section::Wire(name, statement),
        }
    }
}

/// Returns whether a statement is one that `dff_setup!` writes, by which a register gets its clock
/// and holds unless it is told otherwise.
fn is_setup(statement: &Statement) -> bool {
    let Statement::Assignment(Expression::Signal(target), Expression::Signal(source)) = statement
    else {
        return false;
    };
    matches!(Name::of(target), Name::Register { name, pin } if pin == "clk" || *source == register_pin(name, "q"))
}

/// Returns the first signal that a statement assigns.
fn target(statement: &Statement) -> &str {
    match statement {
        Statement::Assignment(Expression::Signal(name), _)
        | Statement::SliceAssignment { base: Expression::Signal(name), .. } => name,
        Statement::If(conditional) => target(&conditional.then[0]),
        Statement::Match(matching) => target(&matching.cases[0].block[0]),
        Statement::Macro(block) => target(&block[0]),
        _ => unreachable!("{statement:?} is not of our syntax"),
    }
}

/// If the statement is an assignment, returns its target and the parts of its value from the top
/// down.
pub(crate) fn parts(statement: &Statement) -> Option<(&str, Vec<&Expression>)> {
    let values = match statement {
        Statement::Assignment(_, value) | Statement::SliceAssignment { replacement: value, .. } => {
            vec![value]
        }
        Statement::Macro(slices) => {
            slices.iter().filter_map(parts).flat_map(|(_, parts)| parts).collect()
        }
        _ => return None,
    };
    Some((target(statement), values))
}

/// If the expression is a signal or some of its bits, returns its name and the lowest of those
/// bits.
pub(crate) fn selection(expression: &Expression) -> Option<(&str, usize)> {
    match expression {
        Expression::Signal(name) => Some((name, 0)),
        Expression::Index(signal, low) | Expression::Slice(signal, _, low) => {
            Some((selection(signal)?.0, selection(low)?.0.parse().ok()?))
        }
        _ => None,
    }
}

impl Probe for Outline<'_> {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.depth += 1;
        if self.depth == 2 {
            self.register = register_of_block(name).map(String::from);
            self.children.extend(
                self.register.is_none().then(|| Child { name: name.into(), ports: Vec::new() }),
            );
        }
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let width = atom.bits();
        match (self.depth, &self.register, self.children.last_mut()) {
            (1, ..) => {
                self.widths.insert(name.into(), width);
                self.signals.push(declared(name, atom));
            }
            (2, Some(register), _) => {
                self.widths.insert(register_pin(register, name), width);
                if name == "q" {
                    let signal =
                        Declared { role: SignalRole::Register, ..declared(register, atom) };
                    self.widths.extend(signal.labels.iter().map(|label| (label.clone(), width)));
                    self.signals.push(signal);
                }
            }
            (2, None, Some(child)) if atom.kind().is_parameter() => {
                self.widths.insert(instance_port(&child.name, name), width);
                child.ports.push(declared(name, atom));
            }
            _ => {}
        }
    }

    fn visit_end_scope(&mut self, _: &str, block: &dyn Block) {
        self.depth -= 1;
        if self.depth == 0
            && self.module.memory.is_none()
            && let Verilog::Combinatorial(code) = block.hdl()
        {
            self.sections = code.into_iter().map(|statement| self.section(statement)).collect();
        }
    }
}

fn declared(name: &str, atom: &dyn Atom) -> Declared {
    let role = match (atom.kind(), Name::of(&atom.verilog().to_string())) {
        (AtomKind::InputParameter, _) => SignalRole::Input,
        (AtomKind::OutputParameter, _) => SignalRole::Output,
        (AtomKind::Constant, Name::Literal { value, .. }) => SignalRole::Constant(value),
        _ => SignalRole::Wire,
    };
    let attributes = atom.constraints().into_iter().filter_map(|pin| match pin.constraint {
        Constraint::Custom(text) => {
            text.split_once('=').map(|(name, value)| (name.into(), value.into()))
        }
        _ => None,
    });
    let descriptor = atom.descriptor();
    let labels = if let TypeKind::Enum(labels) = descriptor.kind { labels } else { Vec::new() };
    Declared {
        name: name.into(),
        width: atom.bits(),
        role,
        about: descriptor.name,
        attributes: attributes.collect(),
        labels,
    }
}
