//! Finds the values that are best written as a loop.

use crate::outline::{Outline, parts, selection};
use rust_hdl_core::ast::{VerilogExpression as Expression, VerilogStatement as Statement};

/// Up to this many pieces of a signal, a list is as clear as a loop.
const MAX_LISTED_PIECES: usize = 8;

/// A value whose bit i is bit (factor·i + offset) mod `length` of one signal.
pub(super) struct Permutation<'a> {
    pub source: &'a Expression,
    pub length: usize,
    factor: usize,
    offset: usize,
}

impl<'a> Permutation<'a> {
    pub fn of(outline: &Outline, statement: &'a Statement) -> Option<Self> {
        let (_, pieces) =
            parts(statement).filter(|(_, pieces)| pieces.len() > MAX_LISTED_PIECES)?;
        let Expression::Index(source, _) = pieces[0] else { return None };
        let (name, length) = (selection(source)?.0, outline.width(source));
        let bit = |piece: &&Expression| {
            selection(piece)
                .filter(|&(signal, _)| signal == name && outline.width(piece) == 1)
                .map(|(_, bit)| bit)
        };
        let bits: Vec<usize> = pieces.iter().rev().map(bit).collect::<Option<_>>()?;
        let (factor, offset) = ((bits[1] + length - bits[0]) % length, bits[0]);
        let is_affine = (0..length).map(|i| (factor * i + offset) % length).eq(bits);
        is_affine.then_some(Self { source, length, factor, offset })
    }

    /// Returns the formula for the source's bit, before it is taken modulo the length.
    pub fn index(&self) -> String {
        match self.offset {
            0 => format!("{} * i", self.factor),
            offset => format!("{} * i + {offset}", self.factor),
        }
    }
}
