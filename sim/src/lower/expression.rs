//! Expressions as gates, with Verilog's rules for widths.

use super::literal;
use super::statement::Execution;
use crate::arithmetic::bit;
use crate::gates::{Bits, Gates, Net};
use rust_hdl_core::ast::{
    VerilogExpression as Expression, VerilogOp as Op, VerilogOpUnary as Unary,
};

fn resized(mut bits: Bits, width: usize) -> Bits {
    bits.resize(width, Net::ZERO);
    bits
}

impl Execution<'_> {
    /// Returns the value at its own width, or at that of its `context` if that is wider.
    pub fn evaluate(&mut self, expression: &Expression, context: usize) -> Result<Bits, String> {
        let width = self.width(expression)?.max(context);
        self.at_width(expression, width)
    }

    pub fn truth(&mut self, expression: &Expression) -> Result<Net, String> {
        let bits = self.evaluate(expression, 0)?;
        Ok(self.gates.reduce(&bits, Gates::or))
    }

    fn width(&self, expression: &Expression) -> Result<usize, String> {
        Ok(match expression {
            Expression::Signal(name) => self.read(name)?.len(),
            Expression::Literal(number) => self.read(&number.to_string())?.len(),
            Expression::Cast(_, width) | Expression::Slice(_, width, _) => *width,
            Expression::Paren(a)
            | Expression::Unsigned(a)
            | Expression::Signed(a)
            | Expression::IndexReplace(a, ..)
            | Expression::Unary(Unary::Not | Unary::Neg, a)
            | Expression::Binary(a, Op::Shl | Op::Shr, _) => self.width(a)?,
            Expression::Binary(
                a,
                Op::Add | Op::Sub | Op::Mul | Op::BitAnd | Op::BitOr | Op::BitXor,
                b,
            ) => self.width(a)?.max(self.width(b)?),
            Expression::Binary(..) | Expression::Unary(..) | Expression::Index(..) => 1,
        })
    }

    fn at_width(&mut self, expression: &Expression, width: usize) -> Result<Bits, String> {
        let bits = match expression {
            Expression::Signal(name) => self.read(name)?,
            Expression::Literal(number) => self.read(&number.to_string())?,
            Expression::Paren(a) | Expression::Unsigned(a) => self.at_width(a, width)?,
            Expression::Signed(_) => return Err("signed arithmetic".into()),
            Expression::Cast(a, kept) => resized(self.evaluate(a, *kept)?, *kept),
            Expression::Index(a, offset) => self.slice(a, 1, offset)?,
            Expression::Slice(a, kept, offset) => self.slice(a, *kept, offset)?,
            Expression::IndexReplace(a, index, value) => {
                let (a, index) = (self.at_width(a, width)?, self.evaluate(index, 0)?);
                let value = self.truth(value)?;
                self.replace(&a, &index, &[value])
            }
            Expression::Unary(op, a) => self.unary(op, a, width)?,
            Expression::Binary(a, op, b) => self.binary(a, op, b, width)?,
        };
        Ok(resized(bits, width))
    }

    fn unary(&mut self, op: &Unary, a: &Expression, width: usize) -> Result<Bits, String> {
        let a = self.evaluate(a, if matches!(op, Unary::Not | Unary::Neg) { width } else { 0 })?;
        Ok(match op {
            Unary::Not => a.iter().map(|&net| !net).collect(),
            Unary::Neg => self.gates.subtract(&vec![Net::ZERO; width], &a).0,
            Unary::All => vec![self.gates.reduce(&a, Gates::and)],
            Unary::Any => vec![self.gates.reduce(&a, Gates::or)],
            Unary::Xor => vec![self.gates.reduce(&a, Gates::xor)],
        })
    }

    fn binary(
        &mut self,
        a: &Expression,
        op: &Op,
        b: &Expression,
        width: usize,
    ) -> Result<Bits, String> {
        let (a_width, b_width) = match op {
            Op::Add | Op::Sub | Op::Mul | Op::BitAnd | Op::BitOr | Op::BitXor => (width, width),
            Op::Shl | Op::Shr => (width, self.width(b)?),
            Op::LogicalAnd | Op::LogicalOr => (self.width(a)?, self.width(b)?),
            _ => [self.width(a)?.max(self.width(b)?); 2].into(),
        };
        let (a, b) = (self.at_width(a, a_width)?, self.at_width(b, b_width)?);
        Ok(match op {
            Op::BitAnd => self.gates.bitwise(&a, &b, Gates::and),
            Op::BitOr => self.gates.bitwise(&a, &b, Gates::or),
            Op::BitXor => self.gates.bitwise(&a, &b, Gates::xor),
            Op::Add => self.gates.add(&a, &b, Net::ZERO).0,
            Op::Sub => self.gates.subtract(&a, &b).0,
            Op::Mul => self.multiply(&a, &b),
            Op::Shl => self.shift(a, &b, usize::checked_sub),
            Op::Shr => self.shift(a, &b, usize::checked_add),
            Op::LogicalAnd | Op::LogicalOr => {
                let truths = [self.gates.reduce(&a, Gates::or), self.gates.reduce(&b, Gates::or)];
                vec![self.gates.reduce(
                    &truths,
                    if matches!(op, Op::LogicalAnd) { Gates::and } else { Gates::or },
                )]
            }
            Op::Eq => vec![self.gates.equal(&a, &b)],
            Op::Ne => vec![!self.gates.equal(&a, &b)],
            Op::Ge => vec![self.gates.subtract(&a, &b).1],
            Op::Lt => vec![!self.gates.subtract(&a, &b).1],
            Op::Le => vec![self.gates.subtract(&b, &a).1],
            Op::Gt => vec![!self.gates.subtract(&b, &a).1],
        })
    }

    fn multiply(&mut self, a: &[Net], b: &[Net]) -> Bits {
        b.iter().enumerate().fold(vec![Net::ZERO; a.len()], |product, (place, &digit)| {
            let shifted = |i: usize| i.checked_sub(place).map_or(Net::ZERO, |from| a[from]);
            let term: Bits = (0..a.len()).map(|i| self.gates.and(digit, shifted(i))).collect();
            self.gates.add(&product, &term, Net::ZERO).0
        })
    }

    /// Builds a barrel shifter. `source` says where bit i comes from after a shift by some
    /// distance.
    fn shift(
        &mut self,
        mut bits: Bits,
        amount: &[Net],
        source: fn(usize, usize) -> Option<usize>,
    ) -> Bits {
        for (stage, &select) in amount.iter().enumerate().filter(|&(_, &net)| net != Net::ZERO) {
            let moved =
                |i| source(i, 1 << stage.min(30)).map_or(Net::ZERO, |from| bit(&bits, from));
            bits = (0..bits.len()).map(|i| self.gates.mux(select, moved(i), bits[i])).collect();
        }
        bits
    }

    fn slice(&mut self, a: &Expression, width: usize, offset: &Expression) -> Result<Bits, String> {
        let (a, offset) = (self.evaluate(a, 0)?, self.evaluate(offset, 0)?);
        Ok(match literal::value(&offset) {
            Some(low) => (0..width).map(|i| bit(&a, low as usize + i)).collect(),
            None => resized(self.shift(a, &offset, usize::checked_add), width),
        })
    }

    /// `old` with `part` written over it at `offset`.
    pub fn replace(&mut self, old: &[Net], offset: &[Net], part: &[Net]) -> Bits {
        let mut placed = |bits| self.shift(resized(bits, old.len()), offset, usize::checked_sub);
        let (covered, part) = (placed(vec![Net::ONE; part.len()]), placed(part.to_vec()));
        (0..old.len()).map(|i| self.gates.mux(covered[i], part[i], old[i])).collect()
    }
}
