//! A module's statements, compiled into operations on plain numbers.

use crate::bits::mask;
use crate::name::Name;
use crate::outline::{Outline, parts, selection};
use crate::syntax::DEFAULT_CASE;
use rust_hdl_core::ast::{
    VerilogBlock, VerilogBlockOrConditional as Otherwise, VerilogConditional,
    VerilogExpression as Expression, VerilogMatch, VerilogOp as Op, VerilogOpUnary as Unary,
    VerilogStatement as Statement,
};
use rust_hdl_core::verilog_visitor::{VerilogVisitor, walk_statement};
use std::collections::HashMap;

const WORD: usize = u128::BITS as usize;

/// A range of bits among all the values of a module. One that is wider than a word can only be
/// moved, in pieces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub low: usize,
    pub width: usize,
}

impl Place {
    pub fn read(self, words: &[u128]) -> u128 {
        let (index, shift) = (self.low / WORD, self.low % WORD);
        let above = if shift + self.width > WORD { words[index + 1] << (WORD - shift) } else { 0 };
        (words[index] >> shift | above) & mask(self.width)
    }

    /// Writes the value, and returns whether that changed anything.
    pub fn write(self, words: &mut [u128], value: u128) -> bool {
        let (index, shift) = (self.low / WORD, self.low % WORD);
        let change = (self.read(words) ^ value) & mask(self.width);
        words[index] ^= change << shift;
        if shift + self.width > WORD {
            words[index + 1] ^= change >> (WORD - shift);
        }
        change != 0
    }

    /// Returns the place in pieces of up to a word.
    pub fn pieces(self) -> impl Iterator<Item = Self> {
        (0..self.width)
            .step_by(WORD)
            .map(move |low| Self { low: self.low + low, width: WORD.min(self.width - low) })
    }
}

/// The place of each name among a module's values. Each starts a word of its own.
pub(crate) struct Places {
    pub of: HashMap<String, Place>,
    pub words: usize,
}

impl Places {
    pub fn new(outline: &Outline) -> Self {
        let mut words = 0;
        let place = |(name, &width): (&String, &usize)| {
            let low = WORD * words;
            words += width.div_ceil(WORD);
            (name.clone(), Place { low, width })
        };
        Self { of: outline.widths.iter().map(place).collect(), words }
    }
}

pub(crate) enum Term {
    Constant(u128),
    Read(Place),
    Unary(Unary, Box<Self>, usize),
    Binary(Box<Self>, Op, Box<Self>, usize),
}

impl Term {
    fn value(&self, words: &[u128]) -> u128 {
        match self {
            Self::Constant(value) => *value,
            Self::Read(place) => place.read(words),
            Self::Unary(Unary::Not, a, width) => !a.value(words) & mask(*width),
            Self::Unary(Unary::Any, a, _) => (a.value(words) != 0).into(),
            Self::Unary(Unary::Xor, a, _) => (a.value(words).count_ones() % 2).into(),
            Self::Unary(op, ..) => unreachable!("{op:?} is not of our syntax"),
            Self::Binary(a, op, b, width) => {
                let (a, b) = (a.value(words), b.value(words));
                match op {
                    Op::BitAnd => a & b,
                    Op::BitOr => a | b,
                    Op::BitXor => a ^ b,
                    Op::Add => a.wrapping_add(b) & mask(*width),
                    Op::Sub => a.wrapping_sub(b) & mask(*width),
                    Op::Eq => (a == b).into(),
                    Op::Ne => (a != b).into(),
                    Op::Lt => (a < b).into(),
                    Op::Ge => (a >= b).into(),
                    _ => unreachable!("{op:?} is not of our syntax"),
                }
            }
        }
    }
}

pub(crate) enum Operation {
    Set(Place, Term),
    /// Runs the first arm whose label equals the term. An arm without a label matches any value.
    Choose(Term, Vec<(Option<Term>, Vec<Self>)>),
}

pub(crate) fn run(operations: &[Operation], words: &mut [u128]) {
    for operation in operations {
        match operation {
            Operation::Set(place, term) => _ = place.write(words, term.value(words)),
            Operation::Choose(term, arms) => {
                let value = term.value(words);
                let arm = arms.iter().find(|(label, _)| {
                    label.as_ref().is_none_or(|label| label.value(words) == value)
                });
                arm.into_iter().for_each(|(_, operations)| run(operations, words));
            }
        }
    }
}

/// Turns statements into operations.
pub(crate) struct Compiler<'a> {
    pub outline: &'a Outline<'a>,
    pub places: &'a Places,
    pub operations: Vec<Operation>,
}

impl Compiler<'_> {
    /// Assigns a concatenation, whose `parts` are listed from the top down.
    pub fn assign(&mut self, target: &str, parts: &[&Expression]) {
        let mut low = self.places.of[target].low;
        for part in parts.iter().rev() {
            let (width, term) = (self.outline.width(part), self.term(part));
            let to = Place { low, width }.pieces();
            match term {
                Term::Read(from) if from.width == width => {
                    self.operations.extend(
                        to.zip(from.pieces())
                            .map(|(to, from)| Operation::Set(to, Term::Read(from))),
                    );
                }
                lowest => {
                    let terms =
                        [lowest].into_iter().chain(std::iter::repeat_with(|| Term::Constant(0)));
                    self.operations
                        .extend(to.zip(terms).map(|(to, term)| Operation::Set(to, term)));
                }
            }
            low += width;
        }
    }

    fn term(&self, expression: &Expression) -> Term {
        let (width, boxed) = (self.outline.width(expression), |a| Box::new(self.term(a)));
        match (expression, selection(expression)) {
            (_, Some((name, low))) => match Name::of(name) {
                Name::Literal { value, .. } => Term::Constant(value),
                _ => Term::Read(Place { low: self.places.of[name].low + low, width }),
            },
            (Expression::Paren(a) | Expression::Cast(a, _), _) => self.term(a),
            (Expression::Unary(op, a), _) => Term::Unary(op.clone(), boxed(a), width),
            (Expression::Binary(a, op, b), _) => {
                Term::Binary(boxed(a), op.clone(), boxed(b), width)
            }
            _ => unreachable!("{expression:?} is not of our syntax"),
        }
    }

    fn branch(&mut self, visit: impl FnOnce(&mut Self)) -> Vec<Operation> {
        let outer = std::mem::take(&mut self.operations);
        visit(self);
        std::mem::replace(&mut self.operations, outer)
    }

    fn block(&mut self, block: &VerilogBlock) -> Vec<Operation> {
        self.branch(|compiler| compiler.visit_block(block))
    }
}

impl VerilogVisitor for Compiler<'_> {
    fn visit_statement(&mut self, statement: &Statement) {
        match parts(statement) {
            Some((target, parts)) => self.assign(target, &parts),
            None => walk_statement(self, statement),
        }
    }

    fn visit_conditional(&mut self, conditional: &VerilogConditional) {
        let then = self.block(&conditional.then);
        let otherwise: &Otherwise = &conditional.otherwise;
        let otherwise = self.branch(|compiler| compiler.visit_block_or_conditional(otherwise));
        let arms = vec![(Some(Term::Constant(1)), then), (None, otherwise)];
        self.operations.push(Operation::Choose(self.term(&conditional.test), arms));
    }

    fn visit_match(&mut self, matching: &VerilogMatch) {
        let mut arms = Vec::new();
        for case in &matching.cases {
            let label = (case.condition != DEFAULT_CASE)
                .then(|| self.term(&Expression::Signal(case.condition.clone())));
            arms.push((label, self.block(&case.block)));
        }
        self.operations.push(Operation::Choose(self.term(&matching.test), arms));
    }
}
