//! The solver's instructions as words of a ROM, with names for their fields and a comment on each.

use super::program::{Instruction, Source, Target};
use crate::circuit::{Field, Listed, Module, Wire, bits_for};
use qrfec_codec::plan::{Cyclic, Spectrum};

/// Sources and targets are numbered by their place in these lists.
pub(super) struct Format {
    sources: Vec<Source>,
    targets: Vec<Target>,
    squaring_bits: usize,
}

fn source_name(source: Source) -> String {
    match source {
        Source::Zero => "FROM_ZERO".into(),
        Source::One => "FROM_ONE".into(),
        Source::Numerator => "FROM_NUMERATOR".into(),
        Source::Cofactor => "FROM_COFACTOR".into(),
        Source::Syndrome(index) => format!("FROM_S{index}"),
    }
}

fn target_name(target: Target) -> String {
    match target {
        Target::Nowhere => "KEEP".into(),
        Target::Numerator => "TO_NUMERATOR".into(),
        Target::Cofactor => "TO_COFACTOR".into(),
        Target::Output => "TO_OUTPUT".into(),
        Target::Finish => "FINISH".into(),
        Target::Unknown(index) => format!("TO_S{index}"),
    }
}

fn field<Item: PartialEq + Copy>(all: &[Item], item: Item, name: fn(Item) -> String) -> Field {
    let value = all.iter().position(|&listed| listed == item).expect("all are listed");
    Field { width: bits_for(all.len() - 1), value, name: Some(name(item)) }
}

fn constant(m: &mut Module, Field { width, value, name }: Field) -> Wire {
    m.constant(&name.unwrap_or_default(), width, value)
}

impl Format {
    pub const ABOUT: &str = "The solver's programs. From the top, a word says where the product goes, whether \
        its operand starts a NEW product or is multiplied in (MUL), how often that operand is squared, and where \
        it comes from. Squaring S_i gives S_2i.\n\
        A determinant with one unknown U is numerator + cofactor * U. The inverse of the cofactor is the product \
        of its other conjugates.";

    pub fn new(spectrum: &Spectrum) -> Self {
        let mut sources = vec![Source::Zero, Source::One, Source::Numerator, Source::Cofactor];
        sources.extend(
            spectrum.known.iter().chain(&spectrum.unknown).map(|&index| Source::Syndrome(index)),
        );
        let mut targets = vec![
            Target::Nowhere,
            Target::Numerator,
            Target::Cofactor,
            Target::Output,
            Target::Finish,
        ];
        targets.extend(spectrum.unknown.iter().map(|&index| Target::Unknown(index)));
        Self { sources, targets, squaring_bits: bits_for(spectrum.field.m - 1) }
    }

    pub fn source(&self, m: &mut Module, source: Source) -> Wire {
        constant(m, field(&self.sources, source, source_name))
    }

    pub fn target(&self, m: &mut Module, target: Target) -> Wire {
        constant(m, field(&self.targets, target, target_name))
    }

    /// From the top down.
    fn encode(&self, instruction: &Instruction) -> [Field; 4] {
        [
            field(&self.targets, instruction.target, target_name),
            field(&[false, true], instruction.starts, |starts| {
                if starts { "NEW" } else { "MUL" }.into()
            }),
            Field { width: self.squaring_bits, value: instruction.squarings, name: None },
            field(&self.sources, instruction.source, source_name),
        ]
    }

    /// The fields of a word, from the top down.
    pub fn fields(&self, m: &mut Module, word: &Wire) -> [Wire; 4] {
        let (mut top, mut names) =
            (word.width, ["target", "starts", "squarings", "source"].into_iter());
        self.encode(&Instruction::WAIT).map(|Field { width, .. }| {
            top -= width;
            m.wire(names.next().unwrap_or_default(), &word.bits(top..top + width))
        })
    }

    /// The programs for one error, two errors and so on, one after the other.
    pub fn listing(&self, code: &Cyclic, programs: &[Vec<Instruction>]) -> Vec<Listed> {
        let mut listing = Vec::new();
        for (v, program) in (1..).zip(programs) {
            let mut power = code.n;
            for (index, instruction) in program.iter().enumerate() {
                power -= usize::from(instruction.target == Target::Output);
                let heading = (index == 0).then(|| format!("The program for v = {v}."));
                let comment = comment(code, instruction, power);
                listing.push(Listed { heading, fields: self.encode(instruction).into(), comment });
            }
        }
        listing
    }
}

/// `power` is that of the coefficient, if the instruction emits one.
fn comment(
    code: &Cyclic,
    &Instruction { source, squarings, starts, target }: &Instruction,
    power: usize,
) -> String {
    let operand = match source {
        Source::Zero => "0".into(),
        Source::One => "1".into(),
        Source::Numerator => "numerator".into(),
        Source::Cofactor => format!("cofactor^(2^{squarings})"),
        Source::Syndrome(index) => {
            format!("S{}", (0..squarings).fold(index, |index, _| 2 * index % code.n))
        }
    };
    let product = if starts { operand.clone() } else { format!("term * {operand}") };
    match target {
        Target::Nowhere if source == Source::Zero => "wait for the pipeline".into(),
        Target::Nowhere => format!("term = {product}"),
        Target::Numerator => format!("numerator += {product}"),
        Target::Cofactor => format!("cofactor += {product}"),
        Target::Unknown(index) => format!("S{index} = {product}"),
        Target::Output => format!("x^{power} of T(x): {product}"),
        Target::Finish => "done".into(),
    }
}
