//! Wires as rust-hdl's syntax tree.

use super::wire::{Node, Op, Wire};
use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogConditional, VerilogExpression as Expression,
    VerilogOp, VerilogOpUnary, VerilogStatement as Statement,
};

/// Statements that give `target` this value. Where the value is `held`, they leave it alone.
pub(super) fn assignment(target: &str, value: &Wire, held: Option<&Wire>) -> Vec<Statement> {
    let signal = || Expression::Signal(target.into());
    match &*value.node {
        _ if held == Some(value) => Vec::new(),
        Node::Mux { select, one, zero } => {
            let otherwise = assignment(target, zero, held);
            let otherwise = match &otherwise[..] {
                [] => Otherwise::None,
                [chained @ Statement::If(_)] => Otherwise::Conditional(Box::new(chained.clone())),
                _ => Otherwise::Block(otherwise),
            };
            vec![Statement::If(VerilogConditional {
                test: expression(select),
                then: assignment(target, one, held),
                otherwise,
            })]
        }
        Node::Concat(parts) => {
            let mut low = value.width;
            let slice = |part: &Wire| {
                low -= part.width;
                Statement::SliceAssignment {
                    base: signal(),
                    width: part.width,
                    offset: number(low),
                    replacement: expression(part),
                }
            };
            parts.iter().rev().map(slice).collect()
        }
        _ => vec![Statement::Assignment(signal(), expression(value))],
    }
}

/// rust-hdl's literals have widths fixed at compile time. So numbers stand in the tree as text,
/// as its own loop indices and case labels do.
fn number(value: usize) -> Expression {
    Expression::Signal(value.to_string())
}

pub(super) fn literal(width: usize, value: u128) -> String {
    match width {
        1 => format!("1'b{value}"),
        _ if width <= 8 || value == 0 => format!("{width}'d{value}"),
        _ => format!("{width}'h{value:x}"),
    }
}

pub(super) fn expression(wire: &Wire) -> Expression {
    match &*wire.node {
        Node::Constant(value) => Expression::Signal(literal(wire.width, *value)),
        Node::Signal { name, whole, low } => {
            let signal = Expression::Signal(name.to_string());
            match wire.width {
                width if width == *whole => signal,
                1 => Expression::Index(Box::new(signal), Box::new(number(*low))),
                width => Expression::Slice(Box::new(signal), width, Box::new(number(*low))),
            }
        }
        Node::Not(a) => Expression::Unary(VerilogOpUnary::Not, operand(a, None)),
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
            Expression::Binary(operand(a, Some(*op)), symbol, operand(b, Some(*op)))
        }
        Node::Concat(_) | Node::Mux { .. } => {
            unreachable!("a module gives these wires of their own")
        }
    }
}

/// rust-hdl's printer adds no parentheses, so the tree holds all that are needed.
fn operand(wire: &Wire, of: Option<Op>) -> Box<Expression> {
    let is_bare = match &*wire.node {
        Node::Binary(_, op @ (Op::And | Op::Or | Op::Xor), _) => of == Some(*op),
        Node::Binary(..) | Node::Reduce(..) => false,
        Node::Not(_) => of.is_some(),
        _ => true,
    };
    Box::new(if is_bare { expression(wire) } else { Expression::Paren(Box::new(expression(wire))) })
}
