//! What a word of the solver's program can do.

/// The address that reads as the value 1. No word of the RAM is stored there.
pub(super) const ONE: usize = 0;

/// What the product is added to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Addend {
    Zero,
    Sum,
    SquaredSum,
}

/// The factor that multiplies a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    Zero,
    One,
    /// A word of the syndromes' RAM.
    Syndrome,
    Sum,
    /// The primary known syndrome with this index, from the evaluator.
    Known(usize),
    /// The two coefficients of a linear gcd.
    GcdLead,
    GcdConstant,
}

/// Where a copy of the new sum goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target {
    Nowhere,
    /// The sum becomes the first value. Values are stored one after the other, so this starts their
    /// list anew.
    FirstValue,
    NextValue,
    Syndrome,
    /// The sum goes to the datapath, as the next coefficient of T(x).
    Output,
    /// The sum goes to the datapath, as the next coefficient of a determinant.
    Gcd,
}

/// The instruction sum ← addend + source · value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arithmetic {
    pub addend: Addend,
    pub source: Source,
    pub target: Target,
    /// The index of the syndrome that is read, or else written.
    pub syndrome: usize,
    /// An address in the values' RAM, or [`ONE`].
    pub value: usize,
}

impl Arithmetic {
    pub const WAIT: Self = Self {
        addend: Addend::Sum,
        source: Source::Zero,
        target: Target::Nowhere,
        syndrome: 0,
        value: ONE,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Action {
    /// Jumps to the word whose address is the hypothesis.
    Dispatch,
    Jump,
    JumpIfZero,
    RejectIfNonzero,
    Finish,
    /// Makes the gcd zero, so that the first determinant becomes it.
    ClearGcd,
    /// The datapath replaces the gcd by its gcd with the determinant that it was sent.
    RunGcd,
    JumpIfBusy,
    JumpIfLinear,
    RejectIfConstant,
    Reject,
    /// Makes the datapath ready for T(x) again.
    EndGcd,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Arithmetic(Arithmetic),
    /// An action, and the address that it may jump to.
    Control(Action, usize),
}

/// A word of the program.
#[derive(Clone, Debug)]
pub(super) struct Line {
    /// The comment on the part of the program that begins with this word.
    pub heading: Option<String>,
    pub instruction: Instruction,
}
