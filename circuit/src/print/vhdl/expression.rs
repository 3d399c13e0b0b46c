//! Expressions in VHDL. One bit is a `std_logic`, and more are a `std_logic_vector`.

use super::names::Names;
use crate::bits::mask;
use crate::name::Name;
use crate::outline::{Outline, parts, selection};
use crate::print::chain::operands;
use crate::print::page::Phrase;
use rust_hdl_core::ast::{
    VerilogExpression as Expression, VerilogOp as Op, VerilogOpUnary as Unary,
    VerilogStatement as Statement,
};

pub(super) fn kind(width: usize) -> String {
    if width == 1 {
        "std_logic".into()
    } else {
        format!("std_logic_vector({} downto 0)", width - 1)
    }
}

/// Spells `width` bits of a signal from `low` up.
pub(super) fn bits(name: &str, low: usize, width: usize) -> String {
    if width == 1 {
        format!("{name}({low})")
    } else {
        format!("{name}({} downto {low})", low + width - 1)
    }
}

/// Spells a number. VHDL-93 has hex only for whole digits, so the rest is joined on with `&`, which
/// binds tighter than any logic.
pub(super) fn literal(width: usize, value: u128) -> String {
    let (spare, digits) = (width % 4, width / 4);
    match width {
        1 => format!("'{value}'"),
        ..=11 => format!("\"{value:0width$b}\""),
        33.. if value <= 1 => format!("std_logic_vector(to_unsigned({value}, {width}))"),
        _ if spare == 0 => format!("x\"{value:0digits$x}\""),
        _ => format!(
            "\"{:0spare$b}\" & x\"{:0digits$x}\"",
            value.unbounded_shr(4 * digits as u32),
            value & mask(4 * digits)
        ),
    }
}

fn as_literal(expression: &Expression) -> Option<u128> {
    let Expression::Signal(text) = expression else { return None };
    if let Name::Literal { value, .. } = Name::of(text) { Some(value) } else { None }
}

fn without_parentheses(expression: &Expression) -> &Expression {
    if let Expression::Paren(inner) = expression { inner } else { expression }
}

/// Returns whether an expression compares anything, which makes it a boolean in VHDL.
pub(super) fn compares(expression: &Expression) -> bool {
    match expression {
        Expression::Binary(a, Op::BitAnd | Op::BitOr | Op::BitXor, b) => compares(a) || compares(b),
        Expression::Binary(_, op, _) => matches!(op, Op::Eq | Op::Ne | Op::Lt | Op::Ge),
        Expression::Paren(a) | Expression::Unary(Unary::Not, a) => compares(a),
        _ => false,
    }
}

fn logical(op: &Op) -> &'static str {
    match op {
        Op::BitAnd => " and ",
        Op::BitOr => " or ",
        _ => " xor ",
    }
}

pub(super) struct Speller<'a> {
    pub outline: &'a Outline<'a>,
    pub names: &'a Names,
}

impl Speller<'_> {
    /// Spells the value that an assignment assigns.
    pub fn assigned(&self, statement: &Statement) -> Phrase {
        let part = |part: &&Expression| match part {
            Expression::Binary(_, Op::BitAnd | Op::BitOr | Op::BitXor, _) => {
                self.value(part).between("(", ")")
            }
            _ if self.outline.width(part) == 1
                && matches!(part, Expression::Binary(_, Op::Add | Op::Sub, _)) =>
            {
                self.value(part).between("(", ")")
            }
            _ => self.value(part),
        };
        match &parts(statement).expect("an assignment").1[..] {
            [only] if as_literal(only) == Some(0) && self.outline.width(only) > 1 => {
                "(others => '0')".into()
            }
            [only] => self.value(only),
            parts => Phrase::list(parts.iter().map(part), " & "),
        }
    }

    /// Spells an expression as a `std_logic` or a `std_logic_vector`.
    pub fn value(&self, whole: &Expression) -> Phrase {
        let width = self.outline.width(whole);
        match (whole, selection(whole)) {
            (Expression::Signal(name), _) => as_literal(whole)
                .map_or_else(|| self.names.get(name).into(), |value| literal(width, value).into()),
            (_, Some((name, low))) => bits(self.names.get(name), low, width).into(),
            (Expression::Paren(a), _) => match **a {
                Expression::Binary(
                    _,
                    Op::BitAnd | Op::BitOr | Op::BitXor | Op::Add | Op::Sub,
                    _,
                )
                | Expression::Unary(Unary::Not, _) => self.value(a).between("(", ")"),
                _ => self.value(a),
            },
            (Expression::Cast(a, _), _) => self
                .value(a)
                .between(&format!("({} & ", literal(width - self.outline.width(a), 0)), ")"),
            (Expression::Unary(Unary::Not, a), _) => self.value(a).between("not ", ""),
            (Expression::Unary(Unary::Any, a), _) => {
                self.value(without_parentheses(a)).between("or_of(", ")")
            }
            (Expression::Unary(Unary::Xor, a), _) => {
                self.value(without_parentheses(a)).between("xor_of(", ")")
            }
            (Expression::Binary(_, Op::Eq | Op::Ne | Op::Lt | Op::Ge, _), _) => {
                self.condition(whole).between("to_logic(", ")")
            }
            (Expression::Binary(_, Op::Add | Op::Sub, _), _) if width > 1 => {
                self.number(whole).between("std_logic_vector(", ")")
            }
            (Expression::Binary(_, op, _), _) => {
                Phrase::list(operands(whole, op).into_iter().map(|a| self.value(a)), logical(op))
            }
            _ => unreachable!("{whole:?} is not of our syntax"),
        }
    }

    /// Spells an expression as an `unsigned`, or a small literal as a natural.
    fn number(&self, whole: &Expression) -> Phrase {
        let width = self.outline.width(whole);
        match (whole, as_literal(whole)) {
            (_, Some(value)) if value < 1 << 16 => value.to_string().into(),
            (_, Some(value)) => format!("unsigned'({})", literal(width, value)).into(),
            (Expression::Cast(a, _), _) => {
                self.number(a).between("resize(", &format!(", {width})"))
            }
            _ if width == 1 => self.value(whole).between("unsigned'(0 => ", ")"),
            (Expression::Binary(a, Op::Add, b), _) => {
                Phrase::list([self.number(a), self.number(b)], " + ")
            }
            (Expression::Binary(a, Op::Sub, b), _) => {
                Phrase::list([self.number(a), self.number(b)], " - ")
            }
            _ => self.value(without_parentheses(whole)).between("unsigned(", ")"),
        }
    }

    /// Spells one bit as a boolean.
    pub fn condition(&self, whole: &Expression) -> Phrase {
        let pair = |a, symbol, b, spell: fn(&Self, &Expression) -> Phrase| {
            Phrase::list([spell(self, a), spell(self, b)], symbol)
        };
        match whole {
            Expression::Paren(a) => match **a {
                Expression::Binary(_, Op::BitAnd | Op::BitOr | Op::BitXor, _) => {
                    self.condition(a).between("(", ")")
                }
                _ => self.condition(a),
            },
            Expression::Unary(Unary::Not, a) => match without_parentheses(a) {
                inner @ Expression::Binary(..) => self.condition(inner).between("not (", ")"),
                inner => self.value(inner).between("", " = '0'"),
            },
            Expression::Binary(a, Op::Eq, b) => pair(a, " = ", b, Self::value),
            Expression::Binary(a, Op::Ne, b) => pair(a, " /= ", b, Self::value),
            Expression::Binary(a, Op::Lt, b) => pair(a, " < ", b, Self::number),
            Expression::Binary(a, Op::Ge, b) => pair(a, " >= ", b, Self::number),
            Expression::Binary(_, op, _) => Phrase::list(
                operands(whole, op).into_iter().map(|a| self.condition(a)),
                logical(op),
            ),
            _ => self.value(whole).between("", " = '1'"),
        }
    }
}
