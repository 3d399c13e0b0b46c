//! The program as words of a ROM, with names for their fields and a comment on each.

use super::instruction::{Action, Addend, Arithmetic, Instruction, Line, ONE, Source, Target};
use super::program::Program;
use qrfec_circuit::{ListedWord, Module, RomField, Wire, bits_for};
use std::collections::BTreeSet;

const ABOUT: &str = "The solver's program. A word that starts with SET, ADD or SQUARE multiplies a source by a \
    value, and adds zero, the sum or the square of the sum. That is the new sum. Its other fields are the \
    source, where a copy of the sum goes, the index of the syndrome that is read or written, and the address \
    of the value. Value 0 is one, and V1, V2 and so on are stored in turn.\n\
    A word that starts with CONTROL ends with an action, and the address that it may jump to.";

/// What a field of a word can hold.
pub(super) trait Choice: Copy + Ord {
    fn name(self) -> String;
}

/// The addend of an arithmetic word. `None` marks a control word.
pub(super) type Operation = Option<Addend>;

/// The choices that a program makes in one field, which are numbered in their order.
pub(super) struct Choices<C>(pub Vec<C>);

impl<C: Choice> Choices<C> {
    fn new(made: impl IntoIterator<Item = C>) -> Self {
        Self(BTreeSet::from_iter(made).into_iter().collect())
    }

    fn width(&self) -> usize {
        bits_for(self.0.len() - 1)
    }

    fn field(&self, choice: C) -> RomField {
        let value = self.0.binary_search(&choice).expect("the program makes this choice");
        RomField { width: self.width(), value, name: Some(choice.name()) }
    }

    pub fn constant(&self, m: &mut Module, choice: C) -> Wire {
        let RomField { width, value, .. } = self.field(choice);
        m.constant(&choice.name(), width, value)
    }

    /// Returns whether the field holds this choice, which it never does if the program lacks it.
    pub fn is(&self, m: &mut Module, field: &Wire, choice: C) -> Wire {
        match self.0.contains(&choice) {
            true => field.equals(&self.constant(m, choice)),
            false => Wire::flag(false),
        }
    }
}

pub(super) struct Encoding {
    pub operations: Choices<Operation>,
    pub sources: Choices<Source>,
    pub targets: Choices<Target>,
    pub actions: Choices<Action>,
    pub syndrome_bits: usize,
    pub value_bits: usize,
    pub address_bits: usize,
}

impl Encoding {
    pub fn new(n: usize, program: &Program) -> Self {
        let (mut arithmetic, mut actions) = (vec![Arithmetic::WAIT], Vec::new());
        for line in &program.lines {
            match line.instruction {
                Instruction::Arithmetic(word) => arithmetic.push(word),
                Instruction::Control(action, _) => actions.push(action),
            }
        }
        Self {
            operations: Choices::new(arithmetic.iter().map(|word| Some(word.addend)).chain([None])),
            sources: Choices::new(arithmetic.iter().map(|word| word.source)),
            targets: Choices::new(arithmetic.iter().map(|word| word.target)),
            actions: Choices::new(actions),
            syndrome_bits: bits_for(n - 1),
            value_bits: bits_for(program.max_values),
            address_bits: bits_for(program.lines.len()),
        }
    }

    pub fn rom(&self, program: &Program) -> Module {
        let fetched_in_vain = Line {
            heading: Some("This is fetched behind the last word, and never run.".into()),
            instruction: Instruction::Arithmetic(Arithmetic::WAIT),
        };
        let mut last_value = ONE;
        let listed = |Line { heading, instruction }: &Line| ListedWord {
            heading: heading.clone(),
            fields: self.encode(instruction),
            comment: match *instruction {
                Instruction::Arithmetic(word) => formula(word, &mut last_value),
                Instruction::Control(action, _) => meaning(action).into(),
            },
        };
        let listing = program.lines.iter().chain([&fetched_in_vain]).map(listed).collect();
        Module::listed_rom("solver_program", ABOUT, listing)
    }

    /// Returns the names and the bits of an arithmetic word's fields. The operation is the first.
    pub fn arithmetic_fields(&self, word: &Wire) -> [(&'static str, Wire); 5] {
        let target = self.value_bits + self.syndrome_bits;
        let source = target + self.targets.width();
        [
            ("operation", word.width - self.operations.width()..word.width),
            ("source", source..source + self.sources.width()),
            ("target", target..source),
            ("syndrome_index", self.value_bits..target),
            ("value_address", 0..self.value_bits),
        ]
        .map(|(name, range)| (name, word.bits(range)))
    }

    pub fn control_fields(&self, word: &Wire) -> [(&'static str, Wire); 2] {
        let action = self.address_bits..self.address_bits + self.actions.width();
        [("destination", 0..action.start), ("action", action)]
            .map(|(name, range)| (name, word.bits(range)))
    }

    /// Returns an instruction's fields from the top down. Zeros behind the operation make both
    /// kinds of word equally long.
    fn encode(&self, instruction: &Instruction) -> Vec<RomField> {
        let number = |width, value| RomField { width, value, name: None };
        let arithmetic = |word: Arithmetic| {
            vec![
                self.sources.field(word.source),
                self.targets.field(word.target),
                number(self.syndrome_bits, word.syndrome),
                number(self.value_bits, word.value),
            ]
        };
        let control = |action, to| vec![self.actions.field(action), number(self.address_bits, to)];
        let bits = |fields: &[RomField]| fields.iter().map(|field| field.width).sum::<usize>();
        let longest = bits(&arithmetic(Arithmetic::WAIT)).max(bits(&control(Action::Finish, 0)));
        let (operation, rest) = match *instruction {
            Instruction::Arithmetic(word) => (Some(word.addend), arithmetic(word)),
            Instruction::Control(action, destination) => (None, control(action, destination)),
        };
        let padding = Some(number(longest - bits(&rest), 0)).filter(|padding| padding.width > 0);
        [self.operations.field(operation)].into_iter().chain(padding).chain(rest).collect()
    }
}

/// Returns the comment on an arithmetic word. `last_value` follows the addresses at which values
/// are stored.
fn formula(word: Arithmetic, last_value: &mut usize) -> String {
    let syndrome =
        if word.syndrome == 0 { "(1 + S0)".into() } else { format!("S{}", word.syndrome) };
    let addend = match word.addend {
        Addend::Zero => None,
        Addend::Sum => Some("sum".into()),
        Addend::SquaredSum => Some("sum^2".into()),
    };
    let factor = match word.source {
        Source::Zero => None,
        Source::One => Some("1".into()),
        Source::Syndrome => Some(syndrome.clone()),
        Source::Sum => Some("sum".into()),
        Source::Known(_) => Some("known".into()),
        Source::GcdLead => Some("gcd_lead".into()),
        Source::GcdConstant => Some("gcd_constant".into()),
    };
    let product = factor.map(|factor| match (word.value, word.source) {
        (ONE, _) => factor,
        (value, Source::One) => format!("V{value}"),
        (value, _) => format!("{factor} * V{value}"),
    });
    let terms = Vec::from_iter(addend.into_iter().chain(product));
    let result = if terms.is_empty() { "0".into() } else { terms.join(" + ") };
    match word.target {
        Target::Nowhere if result == "sum" => "wait".into(),
        Target::Nowhere => result,
        Target::FirstValue | Target::NextValue => {
            *last_value = if word.target == Target::FirstValue { 1 } else { *last_value + 1 };
            format!("V{last_value} = {result}")
        }
        Target::Syndrome => format!("{syndrome} = {result}"),
        Target::Output => format!("emit {result}"),
        Target::Gcd => format!("send {result}"),
    }
}

fn meaning(action: Action) -> &'static str {
    match action {
        Action::Dispatch => "go to word v",
        Action::Jump => "go on there",
        Action::JumpIfZero => "a zero cofactor",
        Action::RejectIfNonzero => "v is wrong",
        Action::Finish => "done",
        Action::ClearGcd => "gcd = 0",
        Action::RunGcd => "take it into the gcd",
        Action::JumpIfBusy => "wait for the datapath",
        Action::JumpIfLinear => "one root is left",
        Action::RejectIfConstant => "no root is left",
        Action::Reject => "too many roots are left",
        Action::EndGcd => "release the datapath",
    }
}

impl Choice for Operation {
    fn name(self) -> String {
        match self {
            Some(Addend::Zero) => "SET",
            Some(Addend::Sum) => "ADD",
            Some(Addend::SquaredSum) => "SQUARE",
            None => "CONTROL",
        }
        .into()
    }
}

impl Choice for Source {
    fn name(self) -> String {
        match self {
            Self::Zero => "FROM_ZERO".into(),
            Self::One => "FROM_ONE".into(),
            Self::Syndrome => "FROM_S".into(),
            Self::Sum => "FROM_SUM".into(),
            Self::Known(index) => format!("FROM_KNOWN_{index}"),
            Self::GcdLead => "FROM_LEAD".into(),
            Self::GcdConstant => "FROM_CONSTANT".into(),
        }
    }
}

impl Choice for Target {
    fn name(self) -> String {
        match self {
            Self::Nowhere => "KEEP",
            Self::FirstValue => "TO_V1",
            Self::NextValue => "TO_NEXT_V",
            Self::Syndrome => "TO_S",
            Self::Output => "TO_OUTPUT",
            Self::Gcd => "TO_GCD",
        }
        .into()
    }
}

impl Choice for Action {
    fn name(self) -> String {
        match self {
            Self::Dispatch => "DISPATCH",
            Self::Jump => "JUMP",
            Self::JumpIfZero => "JUMP_IF_ZERO",
            Self::RejectIfNonzero => "REJECT_IF_NONZERO",
            Self::Finish => "FINISH",
            Self::ClearGcd => "CLEAR_GCD",
            Self::RunGcd => "RUN_GCD",
            Self::JumpIfBusy => "JUMP_IF_BUSY",
            Self::JumpIfLinear => "JUMP_IF_LINEAR",
            Self::RejectIfConstant => "REJECT_IF_CONSTANT",
            Self::Reject => "REJECT_ALWAYS",
            Self::EndGcd => "END_GCD",
        }
        .into()
    }
}
