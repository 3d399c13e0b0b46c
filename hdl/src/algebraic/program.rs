//! The solver's program: det S(I,J) = 0 written out as sums of products.
//!
//! With one unknown entry U, the determinant is cofactor·U + numerator. So U is the numerator
//! times 1/cofactor, and that inverse is the product of the cofactor's other m − 1 conjugates.
//! A zero cofactor gives zero, and leaves U to the next equation.

use qrfec_codec::plan::{Cyclic, Entry, Equation, IndexSets, Spectrum};
use std::collections::BTreeSet;

/// What an operand is a conjugate of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Zero,
    One,
    Numerator,
    Cofactor,
    /// The primary syndrome with this index.
    Syndrome(usize),
}

/// Where the running product goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Nowhere,
    Numerator,
    Cofactor,
    /// To the datapath, as the next coefficient of T(x).
    Output,
    /// The hypothesis is complete.
    Finish,
    Unknown(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub source: Source,
    pub squarings: usize,
    /// The operand starts a product, where otherwise it multiplies it.
    pub starts: bool,
    pub target: Target,
}

impl Instruction {
    pub const WAIT: Self =
        Self { source: Source::Zero, squarings: 0, starts: true, target: Target::Nowhere };
}

type Operand = (Source, usize);

/// The program for v errors. A result can be read `gap` + 1 instructions after it is made.
pub(super) fn hypothesis(
    code: &Cyclic,
    spectrum: &Spectrum,
    sets: &IndexSets,
    v: usize,
    gap: usize,
) -> Vec<Instruction> {
    let doublings = code.powers(2);
    let syndrome = |index: usize| -> Operand {
        let mut primaries = spectrum.known.iter().chain(&spectrum.unknown);
        let conjugate = |&primary: &usize| {
            Some((
                Source::Syndrome(primary),
                doublings.iter().position(|d| primary * d % code.n == index)?,
            ))
        };
        primaries.find_map(conjugate).expect("every nonzero index lies in a class")
    };
    let mut program = Vec::new();
    for unknown in sets.unknowns(v) {
        for equation in &unknown.equations {
            for (has_unknown, factors) in expand(equation, code.n, v % 2 == 1) {
                let operands: Vec<Operand> = factors.into_iter().map(syndrome).collect();
                program.extend(product(
                    &operands,
                    if has_unknown { Target::Cofactor } else { Target::Numerator },
                ));
            }
            program.extend(vec![Instruction::WAIT; gap]);
            let inverse = (1..spectrum.field.m).map(|squarings| (Source::Cofactor, squarings));
            let quotient: Vec<Operand> =
                [(Source::Numerator, 0)].into_iter().chain(inverse).collect();
            program.extend(product(&quotient, Target::Unknown(unknown.index)));
        }
        program.extend(vec![Instruction::WAIT; gap]);
    }
    // T(x) is S(x) for odd v and 1 + S(x) for even v, highest coefficient first.
    let constant = (if v % 2 == 1 { Source::Zero } else { Source::One }, 0);
    program.extend(
        (1..code.n)
            .rev()
            .map(syndrome)
            .chain([constant])
            .flat_map(|operand| product(&[operand], Target::Output)),
    );
    program.push(Instruction { target: Target::Finish, ..Instruction::WAIT });
    program
}

fn product(operands: &[Operand], target: Target) -> Vec<Instruction> {
    let operands = if operands.is_empty() { &[(Source::One, 0)] } else { operands };
    let instruction = |(index, &(source, squarings)): (usize, &Operand)| Instruction {
        source,
        squarings,
        starts: index == 0,
        target: if index + 1 == operands.len() { target } else { Target::Nowhere },
    };
    operands.iter().enumerate().map(instruction).collect()
}

/// Whether a term holds the unknown, and the indices of its other factors.
type Term = (bool, BTreeSet<usize>);

/// The terms of the determinant. Equal terms cancel, S_0 is a constant, and S_i·S_i is S_2i.
fn expand(equation: &Equation, n: usize, s0: bool) -> BTreeSet<Term> {
    let mut partial: Vec<(u32, Term)> = vec![Default::default()];
    for row in equation.rows_by_degree() {
        let extend = |(used, term): &(u32, Term)| -> Vec<(u32, Term)> {
            let free = row.iter().enumerate().filter(|(column, _)| used >> column & 1 == 0);
            free.filter_map(|(column, &entry)| {
                Some((used | 1 << column, times(term.clone(), entry, n, s0)?))
            })
            .collect()
        };
        partial = partial.iter().flat_map(extend).collect();
    }
    let mut terms = BTreeSet::new();
    for (_, term) in partial {
        if !terms.remove(&term) {
            terms.insert(term);
        }
    }
    terms
}

/// `None` is zero.
fn times((has_unknown, mut factors): Term, entry: Entry, n: usize, s0: bool) -> Option<Term> {
    match entry {
        Entry::Unknown { power } => {
            assert!(power == 1 && !has_unknown, "the solver takes linear equations only");
            Some((true, factors))
        }
        Entry::Known(0) => s0.then_some((has_unknown, factors)),
        Entry::Known(mut index) => {
            while factors.remove(&index) {
                index = 2 * index % n;
            }
            factors.insert(index);
            Some((has_unknown, factors))
        }
    }
}
