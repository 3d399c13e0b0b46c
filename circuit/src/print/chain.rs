//! Flattens the chains that the syntax tree nests, and that both languages write as one list.

use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogCase, VerilogConditional,
    VerilogExpression as Expression, VerilogOp as Op, VerilogStatement as Statement,
};
use std::mem::discriminant;

/// Returns the arms of `if … else if … else`, each with its condition. The `else` has none.
pub(super) fn arms(conditional: &VerilogConditional) -> Vec<(Option<&Expression>, &[Statement])> {
    let rest = match &conditional.otherwise {
        Otherwise::Conditional(statement) => match &**statement {
            Statement::If(chained) => arms(chained),
            other => vec![(None, std::slice::from_ref(other))],
        },
        Otherwise::Block(block) => vec![(None, &block[..])],
        Otherwise::None => Vec::new(),
    };
    [vec![(Some(&conditional.test), &conditional.then[..])], rest].concat()
}

/// Returns the operands of `a op b op c`.
pub(super) fn operands<'a>(expression: &'a Expression, op: &Op) -> Vec<&'a Expression> {
    match expression {
        Expression::Binary(a, inner_op, b) if discriminant(inner_op) == discriminant(op) => {
            [operands(a, op), operands(b, op)].concat()
        }
        _ => vec![expression],
    }
}

/// Returns the label that a default case stands for, which is empty in any other case, and the
/// case's statements.
pub(super) fn body(case: &VerilogCase) -> (&str, &[Statement]) {
    match &case.block[..] {
        [Statement::Comment(label), rest @ ..] => (label, rest),
        all => ("", all),
    }
}
