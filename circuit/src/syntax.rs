//! A module's logic as rust-hdl's syntax tree.
//!
//! The tree has no `?:` and no `{,}`. A choice is an `if` or a `match`, and a concatenation is a
//! macro of assignments to slices, from the top down. A macro also holds each run of registers,
//! which starts as rust-hdl's `dff_setup!` does, and the inputs of each instance.

use crate::module::{Item, Module};
use crate::name::{instance_port, literal, register_pin};
use crate::wire::{Node, Op, Wire};
use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogCase, VerilogConditional,
    VerilogExpression as Expression, VerilogMatch, VerilogOp, VerilogOpUnary,
    VerilogStatement as Statement,
};

pub(crate) const DEFAULT_CASE: &str = "default";

/// A signal that is to get a value. Where the value is `held`, it is left alone.
#[derive(Clone, Copy)]
struct Drive<'a> {
    target: &'a str,
    value: &'a Wire,
    held: Option<&'a Wire>,
}

pub(crate) fn statements(module: &Module) -> Vec<Statement> {
    let is_update = |item: &Item| matches!(item, Item::Update(..));
    let run = |items: &[Item]| match &items[0] {
        Item::Comment(text) => vec![Statement::Comment(text.clone())],
        Item::Assign(target, value) => drive(&[Drive { target, value, held: None }]),
        Item::Update(..) => vec![Statement::Macro(registers(module.clock(), items))],
        Item::Connect(instance, inputs) => {
            let connect = |(port, value): &(String, Wire)| {
                Statement::Assignment(
                    Expression::Signal(instance_port(&instance.name, port)),
                    expression(value),
                )
            };
            vec![Statement::Macro(inputs.iter().map(connect).collect())]
        }
    };
    module.items.chunk_by(|a, b| is_update(a) && is_update(b)).flat_map(run).collect()
}

/// Returns the statement `target = source`.
pub(crate) fn connection(target: &str, source: &str) -> Statement {
    Statement::Assignment(Expression::Signal(target.into()), Expression::Signal(source.into()))
}

fn registers(clock: &str, updates: &[Item]) -> Vec<Statement> {
    let (mut setup, mut pins) = (Vec::new(), Vec::new());
    for item in updates {
        let Item::Update(name, next) = item else { continue };
        let [clk, d, q] = ["clk", "d", "q"].map(|pin| register_pin(name, pin));
        setup.extend([connection(&clk, clock), connection(&d, &q)]);
        pins.push((d, next, Wire::signal(&q, next.width)));
    }
    let drives: Vec<Drive> = pins
        .iter()
        .map(|(target, value, held)| Drive { target, value, held: Some(held) })
        .collect();
    setup.extend(drive(&drives));
    setup
}

/// Returns the statements that assign these values. Neighbours that choose on the same condition
/// share an `if`.
fn drive(drives: &[Drive]) -> Vec<Statement> {
    let drives: Vec<Drive> =
        drives.iter().copied().filter(|drive| drive.held != Some(drive.value)).collect();
    let shares = |a: &Drive, b: &Drive| {
        a.value.as_mux().zip(b.value.as_mux()).is_some_and(|(a, b)| a[0] == b[0])
    };
    drives.chunk_by(shares).map(statement).collect()
}

fn statement(alike: &[Drive]) -> Statement {
    let first = alike[0];
    let target = || Expression::Signal(first.target.into());
    match &*first.value.node {
        Node::Mux { select, .. } => {
            let arm = |index: usize| {
                let arms = alike
                    .iter()
                    .filter_map(|each| Some(Drive { value: each.value.as_mux()?[index], ..*each }));
                drive(&Vec::from_iter(arms))
            };
            let otherwise = match <[Statement; 1]>::try_from(arm(2)) {
                Ok([chained @ Statement::If(_)]) => Otherwise::Conditional(Box::new(chained)),
                Ok(only) => Otherwise::Block(only.into()),
                Err(none) if none.is_empty() => Otherwise::None,
                Err(several) => Otherwise::Block(several),
            };
            Statement::If(VerilogConditional { test: expression(select), then: arm(1), otherwise })
        }
        Node::Select { selector, arms } => {
            let case = |(index, (label, value)): (usize, &(Wire, Wire))| {
                let (condition, block) = (spelling(label), drive(&[Drive { value, ..first }]));
                if index + 1 < arms.len() {
                    return VerilogCase { condition, block };
                }
                VerilogCase {
                    condition: DEFAULT_CASE.into(),
                    block: [vec![Statement::Comment(condition)], block].concat(),
                }
            };
            Statement::Match(VerilogMatch {
                test: expression(selector),
                cases: arms.iter().enumerate().map(case).collect(),
            })
        }
        Node::Concat(parts) => {
            let mut low = first.value.width;
            let slice = |part: &Wire| {
                low -= part.width;
                Statement::SliceAssignment {
                    base: target(),
                    width: part.width,
                    offset: index(low),
                    replacement: expression(part),
                }
            };
            Statement::Macro(parts.iter().rev().map(slice).collect())
        }
        _ => Statement::Assignment(target(), expression(first.value)),
    }
}

fn index(value: usize) -> Expression {
    Expression::Signal(value.to_string())
}

/// Spells a constant or a whole signal.
fn spelling(wire: &Wire) -> String {
    match &*wire.node {
        Node::Constant(value) => literal(wire.width, *value),
        Node::Signal { name, .. } => name.to_string(),
        _ => panic!("{wire:?} has no name"),
    }
}

fn expression(wire: &Wire) -> Expression {
    match &*wire.node {
        Node::Constant(_) => Expression::Signal(spelling(wire)),
        Node::Signal { whole, low, .. } => {
            let signal = Expression::Signal(spelling(wire));
            match wire.width {
                width if width == *whole => signal,
                1 => Expression::Index(Box::new(signal), Box::new(index(*low))),
                width => Expression::Slice(Box::new(signal), width, Box::new(index(*low))),
            }
        }
        Node::Widen(a) => Expression::Cast(Box::new(expression(a)), wire.width),
        Node::Not(a) => match &*a.node {
            Node::Binary(a, Op::Equal, b) => binary(a, VerilogOp::Ne, b, Op::Equal),
            Node::Binary(a, Op::Less, b) => binary(a, VerilogOp::Ge, b, Op::Less),
            _ => Expression::Unary(VerilogOpUnary::Not, operand(a, None)),
        },
        Node::Reduce(Op::Or, a) => Expression::Unary(VerilogOpUnary::Any, operand(a, None)),
        Node::Reduce(_, a) => Expression::Unary(VerilogOpUnary::Xor, operand(a, None)),
        Node::Binary(a, op, b) => {
            let symbol = match op {
                Op::And => VerilogOp::BitAnd,
                Op::Or => VerilogOp::BitOr,
                Op::Xor => VerilogOp::BitXor,
                Op::Add => VerilogOp::Add,
                Op::Subtract => VerilogOp::Sub,
                Op::Equal => VerilogOp::Eq,
                Op::Less => VerilogOp::Lt,
            };
            binary(a, symbol, b, *op)
        }
        Node::Concat(_) | Node::Mux { .. } | Node::Select { .. } => {
            unreachable!("a module gives these wires of their own")
        }
    }
}

fn binary(a: &Wire, symbol: VerilogOp, b: &Wire, op: Op) -> Expression {
    Expression::Binary(operand(a, Some(op)), symbol, operand(b, Some(op)))
}

/// Returns an operand of the operator `of`, with any parentheses that it needs. rust-hdl's printer
/// adds none.
fn operand(wire: &Wire, of: Option<Op>) -> Box<Expression> {
    let expression = expression(wire);
    let is_bare = match (&*wire.node, &expression) {
        (Node::Binary(_, op @ (Op::And | Op::Or | Op::Xor), _), _) => of == Some(*op),
        (Node::Reduce(..), _) | (_, Expression::Binary(..)) => false,
        (Node::Not(_), _) => of.is_some(),
        _ => true,
    };
    Box::new(if is_bare { expression } else { Expression::Paren(Box::new(expression)) })
}
